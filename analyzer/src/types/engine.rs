//! The state behind all work on types in the check of one module: caches, the budget, and ways to build types.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::ops::Deref;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::declared::{ClassInstance, ClassShape, FamilyInstances, TypeConstructor};
use super::{Binder, Fit, Forall, PatternType, Ty, Type};
use crate::resolve::names::Names;
use crate::resolve::{DefId, hir};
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

pub type Cache<K, V> = RefCell<FxHashMap<K, V>>;

#[derive(Default)]
pub struct Caches<'t> {
    pub constructors: Cache<DefId, TypeConstructor<'t>>,
    pub values: Cache<DefId, Ty<'t>>,
    pub patterns: Cache<DefId, Option<&'t PatternType<'t>>>,
    pub synonyms: Cache<DefId, Option<hir::Synonym<'t>>>,
    pub functions: Cache<DefId, Option<&'t hir::Match<'t>>>,
    pub classes: Cache<DefId, Option<&'t ClassShape<'t>>>,
    pub instances: Cache<DefId, &'t [ClassInstance<'t>]>,
    pub families: Cache<DefId, FamilyInstances<'t>>,
    /// By the address of a data declaration.
    pub kind_indexed: Cache<usize, bool>,
    /// By the addresses of two equations.
    pub agreements: Cache<(usize, usize), Fit>,
}

pub struct Engine<'t> {
    names: Names<'t>,
    pub caches: Caches<'t>,
    pub unknown: Ty<'t>,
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
            names,
            caches: Caches::default(),
            fuel: Cell::new(BASE_FUEL),
            demand_depth: Cell::new(0),
            reduction_depth: Cell::new(0),
        }
    }

    /// Starts the budget afresh for a declaration of this many bytes.
    pub fn refuel(&self, source_bytes: u32) {
        self.fuel.set(BASE_FUEL.saturating_add(source_bytes.saturating_mul(FUEL_PER_SOURCE_BYTE)));
    }

    /// Starts the budget afresh for a question whose size does not follow from any source text.
    pub fn reset_budget(&self) {
        self.refuel(0);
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

    pub fn is_spent(&self) -> bool {
        self.fuel.get() == 0
    }

    /// Computes an answer once, with a budget of its own. A question that depends on itself is answered `unsure`.
    pub fn cached<K: Copy + Eq + Hash, V: Copy>(
        &self,
        cache: &Cache<K, V>,
        key: K,
        unsure: V,
        compute: impl FnOnce() -> V,
    ) -> V {
        if let Some(&known) = cache.borrow().get(&key) {
            return known;
        }
        let depth = self.demand_depth.get();
        if depth >= MAX_DEMAND_DEPTH {
            return unsure;
        }
        cache.borrow_mut().insert(key, unsure);
        let fuel = self.fuel.replace(BASE_FUEL);
        self.demand_depth.set(depth + 1);
        let answer = with_stack(compute);
        self.demand_depth.set(depth);
        self.fuel.set(fuel);
        cache.borrow_mut().insert(key, answer);
        answer
    }

    pub fn alloc<T>(&self, value: T) -> &'t T {
        self.arena.alloc(value)
    }

    pub fn list<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &'t [T] {
        self.arena.alloc_slice_copy(&items.into_iter().collect::<SmallVec<[T; 8]>>())
    }

    pub fn con(&self, def: DefId, arguments: &[Ty<'t>]) -> Ty<'t> {
        self.alloc(Type::Con(def, self.arena.alloc_slice_copy(arguments)))
    }

    pub fn function(&self, arguments: &[Ty<'t>], result: Ty<'t>) -> Ty<'t> {
        arguments.iter().rfold(result, |rest, &argument| self.con(DefId::ARROW, &[argument, rest]))
    }

    pub fn apply(&self, head: Ty<'t>, arguments: &[Ty<'t>]) -> Ty<'t> {
        match *head {
            _ if arguments.is_empty() => head,
            Type::Con(_, earlier) if earlier.len() + arguments.len() > MAX_APPLIED_ARGUMENTS => self.unknown,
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

    /// A name for a type variable that no source can write.
    pub fn hidden_name(&self, number: usize) -> Symbol {
        Symbol::new(&format!("t {number}"))
    }

    pub fn forall(&self, names: &[Symbol], context: &[Ty<'t>], body: Ty<'t>) -> Ty<'t> {
        if names.is_empty() && context.is_empty() {
            return body;
        }
        let binders = self.list(names.iter().map(|&name| Binder { name, specified: true }));
        let context = self.arena.alloc_slice_copy(context);
        self.alloc(Type::Forall(self.alloc(Forall { binders, context, body, explicit: false })))
    }

    /// Rebuilds a type from the top, with the parts replaced for which `replace` has an answer.
    pub fn rewrite(&self, ty: Ty<'t>, replace: &mut dyn FnMut(Ty<'t>) -> Option<Ty<'t>>) -> Ty<'t> {
        let ty = ty.solved();
        if let Some(replacement) = replace(ty) {
            return replacement;
        }
        let mut each = |parts: &[Ty<'t>]| -> &'t [Ty<'t>] {
            with_stack(|| self.arena.alloc_slice_fill_with(parts.len(), |at| self.rewrite(parts[at], replace)))
        };
        match *ty {
            Type::Con(_, []) => ty,
            Type::Con(..) | Type::Stuck(..) | Type::App(..) | Type::Forall(_) if !self.spend() => self.unknown,
            Type::Con(def, arguments) | Type::Stuck(def, arguments) => self.alloc(Type::Con(def, each(arguments))),
            Type::App(function, argument) => {
                let parts = each(&[function, argument]);
                self.apply(parts[0], &parts[1..])
            }
            Type::Forall(forall) => {
                let (context, body) = (each(forall.context), each(&[forall.body])[0]);
                self.alloc(Type::Forall(self.alloc(Forall { context, body, ..*forall })))
            }
            _ => ty,
        }
    }

    /// Later entries win. The replacements must have no free `Bound` variables that `ty` binds.
    pub fn substitute(&self, ty: Ty<'t>, substitution: &[(Symbol, Ty<'t>)]) -> Ty<'t> {
        if substitution.is_empty() {
            return ty;
        }
        let binds = |forall: &Forall<'_>, name: Symbol| forall.binders.iter().any(|binder| binder.name == name);
        self.rewrite(ty, &mut |part| match *part {
            Type::Bound(name) => substitution.iter().rfind(|&&(other, _)| other == name).map(|&(_, ty)| ty),
            Type::Forall(forall) if substitution.iter().any(|&(name, _)| binds(forall, name)) => {
                let free: Vec<(Symbol, Ty<'t>)> =
                    substitution.iter().filter(|&&(name, _)| !binds(forall, name)).copied().collect();
                Some(self.substitute(part, &free))
            }
            _ => None,
        })
    }

    pub fn substitute_all(&self, types: &[Ty<'t>], substitution: &[(Symbol, Ty<'t>)]) -> &'t [Ty<'t>] {
        self.list(types.iter().map(|&ty| self.substitute(ty, substitution)))
    }

    /// Whether any part of a type, as written, passes a test. With no budget left, the rest counts as `Unknown`.
    pub fn any_part(&self, ty: Ty<'t>, test: &mut dyn FnMut(Ty<'t>) -> bool) -> bool {
        let ty = ty.solved();
        if test(ty) {
            return true;
        }
        let mut any = |parts: &[Ty<'t>]| match self.spend() {
            true => with_stack(|| parts.iter().any(|&part| self.any_part(part, test))),
            false => test(self.unknown),
        };
        match *ty {
            Type::Con(_, arguments @ [_, ..]) | Type::Stuck(_, arguments) => any(arguments),
            Type::App(function, argument) => any(&[function, argument]),
            Type::Forall(forall) => any(forall.context) || any(&[forall.body]),
            _ => false,
        }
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

    pub fn has_unknown(&self, ty: Ty<'t>) -> bool {
        self.any_part(ty, &mut |part| match *part {
            Type::Con(def, _) => !def.is_resolved(),
            _ => matches!(part, Type::Unknown),
        })
    }

    pub fn has_metas(&self, ty: Ty<'t>) -> bool {
        self.any_part(ty, &mut |part| matches!(part, Type::Meta(_)))
    }
}
