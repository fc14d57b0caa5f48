//! The state behind all work on types in the check of one module: caches, the budget, and ways to build types.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::ops::Deref;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::declared::{ClassShape, FamilyInstances, KindScheme, ListedInstance, Telescope, TypeConstructor};
use super::numbered::Numbered;
use super::reductions::Reductions;
use super::{Binder, Fit, Forall, PatternType, Substitution, Ty, Type, Visibility};
use crate::resolve::names::Names;
use crate::resolve::recent::Recent;
use crate::resolve::{DefId, hir, known};
use crate::stack::is_short_of_stack;
use crate::symbol::Symbol;
use crate::with_stack;

/// Steps for the types of one declaration. When they run out, every type looks unknown.
const BASE_FUEL: u32 = 200_000;
const FUEL_PER_SOURCE_BYTE: u32 = 100;
const COMPARISONS_PER_STEP: usize = 256;
/// The ill-formed `type T = T Int` would gather arguments forever.
const MAX_APPLIED_ARGUMENTS: usize = 256;
/// How long a chain of cached answers may be, each needed to compute the one before it.
const MAX_DEMAND_DEPTH: u32 = 200;

const KIND_PREFIX: &str = "k ";

/// Numbered names. A space in the prefix keeps them apart from all that source can write.
struct HiddenNames {
    prefix: &'static str,
    first: [Symbol; 16],
}

impl HiddenNames {
    fn new(prefix: &'static str) -> HiddenNames {
        HiddenNames { prefix, first: std::array::from_fn(|number| Symbol::new(&format!("{prefix}{number}"))) }
    }

    fn get(&self, number: usize) -> Symbol {
        self.first.get(number).copied().unwrap_or_else(|| Symbol::new(&format!("{}{number}", self.prefix)))
    }
}

pub type Cache<K, V> = RefCell<FxHashMap<K, V>>;

/// Spares a cache that is used at all its first few growths.
pub(super) fn reserve_usual<K: Eq + Hash, V>(cache: &Cache<K, V>) {
    const USUAL_ENTRIES: usize = 100;
    if cache.borrow().capacity() == 0 {
        cache.borrow_mut().reserve(USUAL_ENTRIES);
    }
}

#[derive(Default)]
pub struct Caches<'t> {
    pub constructors: Cache<DefId, TypeConstructor<'t>>,
    /// Those of `constructors` that are known, and were asked for last.
    pub recent_constructors: Recent<TypeConstructor<'t>>,
    pub values: Cache<DefId, Ty<'t>>,
    pub patterns: Cache<DefId, Option<&'t PatternType<'t>>>,
    pub synonyms: Cache<DefId, Option<hir::Synonym<'t>>>,
    pub functions: Cache<DefId, Option<&'t hir::Match<'t>>>,
    pub classes: Cache<DefId, Option<&'t ClassShape<'t>>>,
    pub instances: Cache<DefId, &'t [ListedInstance<'t>]>,
    pub families: Cache<DefId, FamilyInstances<'t>>,
    pub kinds: Cache<DefId, Option<&'t KindScheme<'t>>>,
    /// The family application that each cycle breaker stands for, by its number.
    pub cycle_breakers: Cache<u32, Ty<'t>>,
    pub kind_arities: Recent<usize>,
    pub monomorphic: Cache<DefId, bool>,
    /// By the address of a data declaration.
    pub data_heads: Cache<usize, Telescope<'t>>,
    /// By the address of an instance's written head.
    pub instance_heads: Cache<usize, (Telescope<'t>, &'t [Ty<'t>])>,
    /// By the addresses of two equations.
    pub agreements: Cache<(usize, usize), Fit>,
}

pub struct Engine<'t> {
    names: Names<'t>,
    pub caches: Caches<'t>,
    pub(super) reductions: Reductions<'t>,
    pub unknown: Ty<'t>,
    /// The `Unknown` that a written type becomes if it cannot be read. Only a template tells it from the others.
    pub(super) unread: Ty<'t>,
    pub type_kind: Ty<'t>,
    pub constraint_kind: Ty<'t>,
    /// The kinds of rigid variables, by their numbers, as far as they are known.
    variable_kinds: RefCell<Numbered<'t>>,
    fuel: Cell<u32>,
    demand_depth: Cell<u32>,
    pub(super) reduction_depth: Cell<u32>,
}

impl<'t> Deref for Engine<'t> {
    type Target = Names<'t>;

    fn deref(&self) -> &Names<'t> {
        &self.names
    }
}

impl<'t> Engine<'t> {
    pub fn new(names: Names<'t>) -> Engine<'t> {
        Engine {
            unknown: names.arena.alloc(Type::Unknown),
            unread: names.arena.alloc(Type::Unknown),
            type_kind: names.arena.alloc(Type::Con(known::TYPE.def(), &[])),
            constraint_kind: names.arena.alloc(Type::Con(known::CONSTRAINT.def(), &[])),
            variable_kinds: RefCell::default(),
            names,
            caches: Caches::default(),
            reductions: Reductions::default(),
            fuel: Cell::new(BASE_FUEL),
            demand_depth: Cell::new(0),
            reduction_depth: Cell::new(0),
        }
    }

    /// Starts the budget afresh for a declaration of this many bytes.
    pub fn refuel(&self, source_bytes: u32) {
        self.reductions.trim();
        self.fuel.set(BASE_FUEL.saturating_add(source_bytes.saturating_mul(FUEL_PER_SOURCE_BYTE)));
    }

    /// Starts the budget afresh for a question whose size does not follow from any source text.
    pub fn reset_budget(&self) {
        self.refuel(0);
    }

    /// The steps taken since `reset_budget`.
    pub fn spent(&self) -> u32 {
        BASE_FUEL.saturating_sub(self.fuel.get())
    }

    /// Takes one step from the budget, if there is one left.
    pub fn spend(&self) -> bool {
        self.fuel.replace(self.fuel.get().saturating_sub(1)) > 0
    }

    /// Pays for work that is quadratic in the number of a type's variables, if the budget allows it.
    pub fn afford_variables(&self, count: usize) -> bool {
        let steps = u32::try_from(count.saturating_mul(count) / COMPARISONS_PER_STEP).unwrap_or(u32::MAX);
        self.fuel.set(self.fuel.get().saturating_sub(steps));
        self.spend()
    }

    pub(super) fn spend_all(&self) {
        self.fuel.set(0);
    }

    pub fn is_spent(&self) -> bool {
        self.fuel.get() == 0
    }

    /// Computes an answer once, with a budget of its own. A question that depends on itself is answered `unsure`.
    #[inline]
    pub fn cached<K: Copy + Eq + Hash, V: Copy>(
        &self,
        cache: &Cache<K, V>,
        key: K,
        unsure: V,
        compute: impl FnOnce() -> V,
    ) -> V {
        let known = cache.borrow().get(&key).copied();
        known.unwrap_or_else(|| self.fill(cache, key, unsure, compute))
    }

    #[inline(never)]
    fn fill<K: Copy + Eq + Hash, V: Copy>(
        &self,
        cache: &Cache<K, V>,
        key: K,
        unsure: V,
        compute: impl FnOnce() -> V,
    ) -> V {
        let compute = || {
            reserve_usual(cache);
            cache.borrow_mut().insert(key, unsure);
            let answer = compute();
            cache.borrow_mut().insert(key, answer);
            answer
        };
        self.with_own_budget(compute).unwrap_or(unsure)
    }

    /// While an answer is being computed, a question that leads back to it gets only a stand-in.
    pub(super) fn is_computing_cached(&self) -> bool {
        self.demand_depth() > 0
    }

    pub(super) fn demand_depth(&self) -> u32 {
        self.demand_depth.get()
    }

    /// `None` if too many such computations are under way already.
    pub fn with_own_budget<V>(&self, compute: impl FnOnce() -> V) -> Option<V> {
        let depth = self.demand_depth.get();
        if depth >= MAX_DEMAND_DEPTH {
            return None;
        }
        let fuel = self.fuel.replace(BASE_FUEL);
        self.demand_depth.set(depth + 1);
        let answer = with_stack(compute);
        self.demand_depth.set(depth);
        self.fuel.set(fuel);
        Some(answer)
    }

    pub fn alloc<T>(&self, value: T) -> &'t T {
        self.arena.alloc(value)
    }

    pub fn list<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &'t [T] {
        let mut items = items.into_iter();
        match items.size_hint() {
            (0, Some(0)) => &[],
            (count, Some(most)) if count == most => {
                self.arena.alloc_slice_fill_with(count, |_| items.next().expect("the iterator knows its length"))
            }
            _ => self.gather(&mut items),
        }
    }

    /// It is compiled once for each type of item, and not for each iterator.
    fn gather<T: Copy>(&self, items: &mut dyn Iterator<Item = T>) -> &'t [T] {
        let mut gathered: SmallVec<[T; 8]> = SmallVec::new();
        for item in items {
            gathered.push(item);
        }
        self.arena.alloc_slice_copy(&gathered)
    }

    pub fn con(&self, def: DefId, arguments: &[Ty<'t>]) -> Ty<'t> {
        self.alloc(Type::Con(def, self.copied(arguments)))
    }

    /// Short lists are spared a call of `memcpy`.
    #[inline]
    fn copied(&self, types: &[Ty<'t>]) -> &'t [Ty<'t>] {
        match *types {
            [] => &[],
            [only] => self.alloc([only]),
            [first, second] => self.alloc([first, second]),
            _ => self.arena.alloc_slice_copy(types),
        }
    }

    pub fn function(&self, arguments: &[Ty<'t>], result: Ty<'t>) -> Ty<'t> {
        arguments.iter().rfold(result, |rest, &argument| self.con(DefId::ARROW, &[argument, rest]))
    }

    pub fn apply(&self, head: Ty<'t>, arguments: &[Ty<'t>]) -> Ty<'t> {
        match *head {
            _ if arguments.is_empty() => head,
            Type::Con(_, earlier) if earlier.len() + arguments.len() > MAX_APPLIED_ARGUMENTS => self.unknown,
            Type::Con(def, []) => self.con(def, arguments),
            Type::Con(def, earlier) => self.alloc(Type::Con(def, self.list(earlier.iter().chain(arguments).copied()))),
            _ => arguments.iter().fold(head, |function, &argument| self.alloc(Type::App(function, argument))),
        }
    }

    pub fn bound(&self, name: Symbol) -> Ty<'t> {
        self.alloc(Type::Bound(name))
    }

    pub fn rigid(&self, name: Symbol) -> Ty<'t> {
        self.alloc(Type::Rigid(name, self.fresh_number()))
    }

    /// Rigid variables for binders, whose kinds may mention the variables in `outer`.
    pub fn rigid_variables(&self, binders: &[Binder<'t>], outer: &[(Symbol, Ty<'t>)]) -> Substitution<'t> {
        let variables: Substitution<'t> = binders.iter().map(|binder| (binder.name, self.rigid(binder.name))).collect();
        self.record_kinds(binders, &variables, outer);
        variables
    }

    /// Gives the new rigid variables that stand for binders the kinds of those.
    pub fn record_kinds(&self, binders: &[Binder<'t>], variables: &[(Symbol, Ty<'t>)], outer: &[(Symbol, Ty<'t>)]) {
        for (binder, (_, variable)) in binders.iter().zip(variables) {
            if let (Some(number), false) = (variable.rigid_number(), matches!(binder.kind, Type::Unknown)) {
                let kind = self.substitute(self.substitute(binder.kind, variables), outer);
                self.variable_kinds.borrow_mut().set(number, Some(kind));
            }
        }
    }

    pub fn kind_of_variable(&self, number: u32) -> Ty<'t> {
        self.variable_kinds.borrow().get(number).unwrap_or(self.unknown)
    }

    /// Whether a kind is written `Type`.
    pub fn is_type_kind(&self, kind: Ty<'t>) -> bool {
        matches!(*kind.solved(), Type::Con(def, []) if def == known::TYPE.def())
    }

    /// A name for a type variable that no source can write.
    pub fn hidden_name(&self, number: usize) -> Symbol {
        static NAMES: LazyLock<HiddenNames> = LazyLock::new(|| HiddenNames::new("t "));
        NAMES.get(number)
    }

    /// A name for a kind variable that no source writes.
    pub fn kind_name(&self, number: usize) -> Symbol {
        static NAMES: LazyLock<HiddenNames> = LazyLock::new(|| HiddenNames::new(KIND_PREFIX));
        NAMES.get(number)
    }

    pub fn is_kind_name(&self, name: Symbol) -> bool {
        name.as_bytes().starts_with(KIND_PREFIX.as_bytes())
    }

    /// A binder of unknown kind.
    pub fn binder(&self, name: Symbol) -> Binder<'t> {
        Binder { name, kind: self.unknown, visibility: Visibility::Specified }
    }

    /// Just the body, if nothing is bound or assumed.
    pub fn quantified(&self, forall: Forall<'t>) -> Ty<'t> {
        if forall.binders.is_empty() && forall.context.is_empty() {
            return forall.body;
        }
        self.alloc(Type::Forall(self.alloc(forall)))
    }

    pub fn forall(&self, names: &[Symbol], context: &[Ty<'t>], body: Ty<'t>) -> Ty<'t> {
        let binders = self.list(names.iter().map(|&name| self.binder(name)));
        self.quantified(Forall { binders, context: self.arena.alloc_slice_copy(context), body, explicit: false })
    }

    /// A copy of a type with its solved metavariables replaced by their solutions.
    pub fn resolved(&self, ty: Ty<'t>) -> Ty<'t> {
        self.rewrite(ty, &mut |_| None)
    }

    /// Rebuilds a type from the top, with the parts replaced for which `replace` has an answer.
    pub fn rewrite(&self, ty: Ty<'t>, replace: &mut dyn FnMut(Ty<'t>) -> Option<Ty<'t>>) -> Ty<'t> {
        let ty = ty.solved();
        if let Some(replacement) = replace(ty) {
            return replacement;
        }
        self.rebuild(ty, |part| self.rewrite(part, replace))
    }

    /// A type with each of its direct parts mapped. If none changes, nothing is copied.
    #[inline]
    fn rebuild(&self, ty: Ty<'t>, mut map: impl FnMut(Ty<'t>) -> Ty<'t>) -> Ty<'t> {
        let mut each = |parts: &'t [Ty<'t>]| with_stack(|| self.mapped(parts, &mut map));
        match *ty {
            Type::Con(_, []) => ty,
            Type::Con(..) | Type::Stuck(..) | Type::App(..) | Type::Forall(_) if !self.spend() => self.unknown,
            Type::Con(def, arguments) | Type::Stuck(def, arguments) => match each(arguments) {
                same if std::ptr::eq(same, arguments) && matches!(ty, Type::Con(..)) => ty,
                mapped => self.alloc(Type::Con(def, mapped)),
            },
            Type::App(function, argument) => {
                let (function, argument) = with_stack(|| (map(function), map(argument)));
                self.apply(function, &[argument])
            }
            Type::Forall(forall) => {
                let (context, body) = (each(forall.context), each(std::slice::from_ref(&forall.body))[0]);
                let is_constant = |binder: &Binder<'t>| matches!(binder.kind, Type::Unknown | Type::Con(_, []));
                let binders = match forall.binders.iter().all(is_constant) {
                    true => forall.binders,
                    false => self.list(
                        forall
                            .binders
                            .iter()
                            .map(|binder| Binder { kind: each(std::slice::from_ref(&binder.kind))[0], ..*binder }),
                    ),
                };
                self.alloc(Type::Forall(self.alloc(Forall { binders, context, body, ..*forall })))
            }
            _ => ty,
        }
    }

    /// The same list if `map` changes no part of it.
    #[inline]
    pub(super) fn mapped(&self, parts: &'t [Ty<'t>], mut map: impl FnMut(Ty<'t>) -> Ty<'t>) -> &'t [Ty<'t>] {
        let mut copy: Option<&'t mut [Ty<'t>]> = None;
        for (at, &part) in parts.iter().enumerate() {
            let new = map(part);
            if !std::ptr::eq(new, part) {
                copy.get_or_insert_with(|| self.arena.alloc_slice_fill_with(parts.len(), |at| parts[at]))[at] = new;
            }
        }
        copy.map_or(parts, |copy| copy)
    }

    /// Later entries win. The replacements must have no free `Bound` variables that `ty` binds.
    pub fn substitute(&self, ty: Ty<'t>, substitution: &[(Symbol, Ty<'t>)]) -> Ty<'t> {
        if substitution.is_empty() {
            return ty;
        }
        self.substitute_part(ty, substitution)
    }

    /// Most parts are leaves, and those need no call.
    #[inline(always)]
    fn substitute_part(&self, ty: Ty<'t>, substitution: &[(Symbol, Ty<'t>)]) -> Ty<'t> {
        let ty = ty.solved();
        match *ty {
            Type::Bound(name) => substitution.iter().rfind(|&&(other, _)| other == name).map_or(ty, |&(_, ty)| ty),
            Type::Con(_, [_, ..]) | Type::Stuck(..) | Type::App(..) | Type::Forall(_) => {
                self.substitute_inside(ty, substitution)
            }
            _ => ty,
        }
    }

    fn substitute_inside(&self, ty: Ty<'t>, substitution: &[(Symbol, Ty<'t>)]) -> Ty<'t> {
        match *ty {
            Type::Con(def, arguments) if self.spend() => match self.substitute_each(arguments, substitution) {
                same if std::ptr::eq(same, arguments) => ty,
                replaced => self.alloc(Type::Con(def, replaced)),
            },
            _ => self.substitute_rare(ty, substitution),
        }
    }

    #[inline(always)]
    fn substitute_each(&self, types: &'t [Ty<'t>], substitution: &[(Symbol, Ty<'t>)]) -> &'t [Ty<'t>] {
        if is_short_of_stack() {
            return self.substitute_on_new_stack(types, substitution);
        }
        self.mapped(types, |part| self.substitute_part(part, substitution))
    }

    #[cold]
    fn substitute_on_new_stack(&self, types: &'t [Ty<'t>], substitution: &[(Symbol, Ty<'t>)]) -> &'t [Ty<'t>] {
        with_stack(|| self.mapped(types, |part| self.substitute(part, substitution)))
    }

    #[inline(never)]
    fn substitute_rare(&self, ty: Ty<'t>, substitution: &[(Symbol, Ty<'t>)]) -> Ty<'t> {
        let binds = |forall: &Forall<'_>, name: Symbol| forall.binders.iter().any(|binder| binder.name == name);
        match *ty {
            Type::Forall(forall) if substitution.iter().any(|&(name, _)| binds(forall, name)) => {
                let free: Substitution<'t> =
                    substitution.iter().filter(|&&(name, _)| !binds(forall, name)).copied().collect();
                self.substitute(ty, &free)
            }
            _ => self.rebuild(ty, |part| self.substitute_part(part, substitution)),
        }
    }

    pub fn substitute_all(&self, types: &[Ty<'t>], substitution: &[(Symbol, Ty<'t>)]) -> &'t [Ty<'t>] {
        match types {
            [] => &[],
            _ => self.arena.alloc_slice_fill_with(types.len(), |at| self.substitute(types[at], substitution)),
        }
    }

    /// Whether any part of a type, as written, passes a test. With no budget left, the rest counts as `Unknown`.
    pub fn any_part(&self, ty: Ty<'t>, test: &mut dyn FnMut(Ty<'t>) -> bool) -> bool {
        self.any_part_inlined(ty, test)
    }

    /// The same, compiled anew for each test. It is for the few that take much of a run.
    #[inline(always)]
    pub(super) fn any_part_inlined<F: FnMut(Ty<'t>) -> bool + ?Sized>(&self, ty: Ty<'t>, test: &mut F) -> bool {
        let ty = ty.solved();
        if let Type::Meta(_) = ty {
            self.reductions.note_unsettled();
        }
        test(ty)
            || match *ty {
                Type::Con(_, arguments @ [_, ..]) | Type::Stuck(_, arguments) => self.any_part_of(arguments, test),
                Type::App(function, argument) => self.any_part_of(&[function, argument], test),
                Type::Forall(forall) => {
                    self.any_part_of(forall.context, test) || self.any_part_of(&[forall.body], test)
                }
                _ => false,
            }
    }

    fn any_part_of<F: FnMut(Ty<'t>) -> bool + ?Sized>(&self, types: &[Ty<'t>], test: &mut F) -> bool {
        match self.spend() {
            true if is_short_of_stack() => self.any_part_on_new_stack(types, &mut |part| test(part)),
            true => types.iter().any(|&ty| self.any_part_inlined(ty, test)),
            false => test(self.unknown),
        }
    }

    #[cold]
    fn any_part_on_new_stack(&self, types: &[Ty<'t>], test: &mut dyn FnMut(Ty<'t>) -> bool) -> bool {
        with_stack(|| types.iter().any(|&ty| self.any_part(ty, test)))
    }

    pub fn for_each_part(&self, ty: Ty<'t>, mut visit: impl FnMut(Ty<'t>)) {
        self.any_part(ty, &mut |part| {
            visit(part);
            false
        });
    }

    pub fn mentions(&self, ty: Ty<'t>, name: Symbol) -> bool {
        self.any_part(ty, &mut |part| matches!(*part, Type::Bound(other) if other == name))
    }

    /// The `Bound` variables that a type does not itself bind, in the order of their first occurrence.
    pub fn free_names(&self, ty: Ty<'t>) -> Vec<Symbol> {
        let (mut free, mut bound) = (Vec::new(), Vec::new());
        self.for_each_part(ty, |part| match *part {
            Type::Bound(name) if !free.contains(&name) && !bound.contains(&name) => free.push(name),
            Type::Forall(forall) => {
                for binder in forall.binders {
                    let in_kind = with_stack(|| self.free_names(binder.kind));
                    free.extend(in_kind.into_iter().filter(|name| !bound.contains(name)));
                    bound.push(binder.name);
                }
            }
            _ => {}
        });
        free
    }

    pub fn has_metas(&self, ty: Ty<'t>) -> bool {
        self.any_part_inlined(ty, &mut |part| matches!(part, Type::Meta(_)))
    }
}
