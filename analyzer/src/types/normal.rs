//! Normal forms, and the comparisons that change nothing: are two types equal, and does one fit a template?

use smallvec::SmallVec;

pub use super::Fit;
use super::convert::{HETEROGENEOUS_EQUAL, parameters};
use super::cycles::BREAKER;
pub use super::declared::TypeConstructor;
use super::engine::Engine;
use super::givens::Givens;
use super::{Substitution, Ty, Type, paired};
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::with_stack;

/// A cycle through more aliases than this is left to the budget.
const MAX_ALIASES_IN_CYCLE: usize = 16;

impl<'t> Engine<'t> {
    #[inline]
    pub fn type_constructor(&self, def: DefId) -> TypeConstructor<'t> {
        self.caches.recent_constructors.get(def).unwrap_or_else(|| {
            let constructor = self.find_type_constructor(def);
            // `Unknown` may be the stand-in for an answer that is being computed.
            if !matches!(constructor, TypeConstructor::Unknown) || !def.is_resolved() {
                self.caches.recent_constructors.set(def, constructor);
            }
            constructor
        })
    }

    /// A quick test, whose no proves nothing.
    #[inline]
    pub fn is_known_generative(&self, def: DefId) -> bool {
        matches!(self.caches.recent_constructors.get(def), Some(TypeConstructor::Generative))
    }

    #[inline(never)]
    fn find_type_constructor(&self, def: DefId) -> TypeConstructor<'t> {
        if !def.is_resolved() {
            return TypeConstructor::Unknown;
        }
        if def.module == ModuleId::SYNTAX && def != HETEROGENEOUS_EQUAL {
            return TypeConstructor::Generative;
        }
        self.cached(&self.caches.constructors, def, TypeConstructor::Unknown, || match self.definition(def) {
            // `FUN m` is an arrow, and arrows are kept without their multiplicities.
            _ if self.is(def, &known::FUN) => TypeConstructor::Unknown,
            _ if def == HETEROGENEOUS_EQUAL => self.heterogeneous_equality(),
            Some(Definition::Alias(..)) if self.contains_itself(def) => TypeConstructor::Unknown,
            Some(Definition::Alias(head, ty)) => {
                let (variables, body) = self.alias_body(def, head, ty);
                TypeConstructor::Alias(variables, body)
            }
            Some(Definition::Family(_)) if self.kind_scheme(def).is_none() => TypeConstructor::Unknown,
            Some(Definition::Family(family)) if !family.is_data => {
                TypeConstructor::Family { arity: self.kind_arity(def) + parameters(&family.head).len() }
            }
            Some(Definition::Synonym(..)) | None => TypeConstructor::Unknown,
            // A boot file's abstract type may be anything.
            Some(_) if self.program.source(def.module).is_some_and(|module| module.is_boot) => TypeConstructor::Unknown,
            Some(_) => TypeConstructor::Generative,
        })
    }

    /// GHC rejects an alias such as `type Tree = Either Tree Bool`. To expand it would spend the budget of each match.
    fn contains_itself(&self, alias: DefId) -> bool {
        let mut reached: SmallVec<[DefId; MAX_ALIASES_IN_CYCLE]> = SmallVec::from_slice(&[alias]);
        let mut is_cyclic = false;
        for at in 0..MAX_ALIASES_IN_CYCLE {
            let Some(Definition::Alias(_, body)) = reached.get(at).and_then(|&def| self.definition(def)) else { break };
            self.for_each_part(self.written_type(alias.module, body), |part| match *part {
                Type::Con(def, _) if def == alias => is_cyclic = true,
                Type::Con(def, _) if def.module == alias.module && reached.len() < MAX_ALIASES_IN_CYCLE => {
                    let is_new = !reached.contains(&def) && matches!(self.definition(def), Some(Definition::Alias(..)));
                    reached.extend(is_new.then_some(def));
                }
                _ => {}
            });
        }
        is_cyclic
    }

    /// `(a :: j) ~~ (b :: k)` means `(j ~ k, a ~ b)`.
    fn heterogeneous_equality(&self) -> TypeConstructor<'t> {
        let names = self.list((0..4).map(|number| self.hidden_name(number)));
        let equal = |pair: &[Symbol]| self.con(DefId::EQUAL, &[self.bound(pair[0]), self.bound(pair[1])]);
        let both = self.tuple(Namespace::Type, true, 2);
        TypeConstructor::Alias(names, self.con(both, self.list(names.chunks(2).map(equal))))
    }

    /// Expands aliases at the head, and nothing else.
    pub fn without_aliases(&self, mut ty: Ty<'t>) -> Ty<'t> {
        while let Type::Con(def, arguments) = *ty.solved()
            && let Some(expansion) = self.expand_alias(self.type_constructor(def), arguments)
        {
            ty = if self.spend() { expansion } else { self.unknown };
        }
        ty.solved()
    }

    /// Whether it is a type family. A data family does not reduce, and is none.
    pub fn is_family(&self, def: DefId) -> bool {
        matches!(self.type_constructor(def), TypeConstructor::Family { .. })
    }

    /// The type family that a type applies as written, whether or not it reduces.
    pub fn family_at_head(&self, ty: Ty<'t>) -> Option<DefId> {
        match *self.without_aliases(ty) {
            Type::Con(def, _) | Type::Stuck(def, _) => self.is_family(def).then_some(def),
            _ => None,
        }
    }

    fn expand_alias(&self, constructor: TypeConstructor<'t>, arguments: &[Ty<'t>]) -> Option<Ty<'t>> {
        let TypeConstructor::Alias(names, body) = constructor else { return None };
        if names.is_empty() {
            return Some(self.apply(body, arguments));
        }
        let (given, extra) = arguments.split_at_checked(names.len())?;
        Some(self.apply(self.substitute(body, &paired(names, given)), extra))
    }

    /// Exposes the head of a type, through metavariables, aliases, families and local equalities.
    pub fn normal(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Ty<'t> {
        let ty = ty.solved();
        let is_normal = match *ty {
            Type::Con(def, _) => self.is_known_generative(def),
            Type::Rigid(name, _) => givens.bindings.is_empty() && name != BREAKER,
            Type::Meta(_) => {
                self.reductions.note_unsettled();
                true
            }
            Type::Unknown | Type::Bound(_) | Type::Forall(_) | Type::Literal(_) => true,
            Type::Generic(_) | Type::Stuck(..) | Type::App(..) => false,
        };
        if is_normal && self.spend() { ty } else { self.remembered_normal(ty, givens) }
    }

    #[inline(never)]
    fn remembered_normal(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Ty<'t> {
        let (mut first_family, mark) = (None, self.reduction_mark());
        let normal = self.normalise(ty, givens, &mut first_family);
        if let Type::Meta(_) = normal {
            self.reductions.note_unsettled();
        }
        first_family.inspect(|application| self.keep_normal_form(application, normal, givens, mark));
        normal
    }

    /// Also gives the first application of a family that it had to reduce.
    fn normalise(&self, mut ty: Ty<'t>, givens: &Givens<'t>, first_family: &mut Option<Ty<'t>>) -> Ty<'t> {
        loop {
            if !self.spend() {
                return self.unknown;
            }
            ty = ty.solved();
            ty = match *ty {
                Type::Rigid(_, number) | Type::Generic(number) => {
                    match givens.binding(number).or_else(|| self.meaning_of_breaker(ty, givens)) {
                        Some(refined) => refined,
                        None => return ty,
                    }
                }
                Type::App(function, argument) => match with_stack(|| self.normal(function, givens)) {
                    Type::Unknown => return self.unknown,
                    head @ Type::Con(..) => self.apply(head, &[argument]),
                    head if std::ptr::eq(head, function) => return ty,
                    head => return self.alloc(Type::App(head, argument)),
                },
                Type::Con(def, arguments) | Type::Stuck(def, arguments) => match self.type_constructor(def) {
                    TypeConstructor::Unknown => return self.unknown,
                    TypeConstructor::Family { arity } if arguments.len() >= arity => {
                        if let Some(normal) = self.known_normal_form(ty, givens) {
                            return normal;
                        }
                        first_family.get_or_insert(ty);
                        let (given, extra) = arguments.split_at(arity);
                        // Arguments that reduce are replaced, so that recursive families do not redo their work.
                        let given = self.within_arguments_of(ty, givens, || {
                            self.mapped(given, |argument| match with_stack(|| self.normal(argument, givens)) {
                                Type::Unknown => argument,
                                normal => normal,
                            })
                        });
                        match self.reduce(def, given, givens) {
                            Some(reduced) => self.apply(reduced, extra),
                            None => return self.apply(self.alloc(Type::Stuck(def, given)), extra),
                        }
                    }
                    constructor => match self.expand_alias(constructor, arguments) {
                        Some(expansion) => expansion,
                        None => return ty,
                    },
                },
                _ => return ty,
            };
        }
    }

    /// Splits off the last argument of a type in normal form.
    pub fn unapply(&self, ty: Ty<'t>) -> Option<(Ty<'t>, Ty<'t>)> {
        match *ty {
            Type::App(function, argument) => Some((function, argument)),
            Type::Con(def, [earlier @ .., last]) if earlier.len() >= self.kind_arity(def) => {
                Some((self.alloc(Type::Con(def, earlier)), last))
            }
            _ => None,
        }
    }

    /// Compares the heads of two types in normal form, neither a variable, and returns the parts left to compare.
    pub fn decompose(&self, left: Ty<'t>, right: Ty<'t>) -> Result<Parts<'t>, Fit> {
        match (*left, *right) {
            (Type::Con(one, these), Type::Con(other, those)) if one == other && these.len() == those.len() => {
                // An unknown kind argument says nothing that the written arguments do not.
                let kinds = if these.is_empty() { 0 } else { self.kind_arity(one) };
                let mut parts = Parts::new();
                for (at, (&this, &that)) in these.iter().zip(those).enumerate() {
                    if at >= kinds || !self.has_unknown(this) && !self.has_unknown(that) {
                        parts.push((this, that));
                    }
                }
                Ok(parts)
            }
            (Type::Con(one, _), Type::Con(other, _)) if one == other && self.kind_arity(one) > 0 => Err(Fit::Unknown),
            // A project may hold its own copy of a library that is also built in, or that a dependency uses.
            (Type::Con(one, _), Type::Con(other, _)) if self.may_be_copies(one, other) => Err(Fit::Unknown),
            (Type::Literal(one), Type::Literal(other)) if one == other => Ok(Parts::new()),
            (Type::Forall(_), _) | (_, Type::Forall(_)) => Err(Fit::Unknown),
            (Type::App(..), _) | (_, Type::App(..)) => match (self.unapply(left), self.unapply(right)) {
                (Some((f, x)), Some((g, y))) => Ok(Parts::from_slice(&[(f, g), (x, y)])),
                _ => Err(Fit::No),
            },
            _ => Err(Fit::No),
        }
    }

    fn may_be_copies(&self, one: DefId, other: DefId) -> bool {
        let module_name = |def: DefId| self.program.interface(def.module).name;
        let is_in_ghc = |def: DefId| def.module.is_source() && module_name(def).as_str().starts_with("GHC.");
        let is_syntax = |def: DefId| def.module == ModuleId::SYNTAX;
        if one.name != other.name {
            // `[]` means a list type that GHC's own libraries define under a name.
            return is_syntax(one) && is_in_ghc(other) || is_syntax(other) && is_in_ghc(one);
        }
        let mixed = one.module.is_source() != other.module.is_source();
        module_name(one) == module_name(other) || mixed && (is_in_ghc(one) || is_in_ghc(other))
    }

    pub fn compare(&self, left: Ty<'t>, right: Ty<'t>, givens: &Givens<'t>) -> Fit {
        let (left, right) = (self.normal(left, givens), self.normal(right, givens));
        let all = |parts: &mut dyn Iterator<Item = (Ty<'t>, Ty<'t>)>| {
            with_stack(|| parts.map(|(one, other)| self.compare(one, other, givens)).max().unwrap_or(Fit::Yes))
        };
        match (*left, *right) {
            (Type::Unknown, _) | (_, Type::Unknown) => Fit::Unknown,
            (Type::Meta(one), Type::Meta(other)) if one.number == other.number => Fit::Yes,
            (Type::Bound(one), Type::Bound(other)) if one == other => Fit::Yes,
            _ if left.rigid_number().is_some() && left.rigid_number() == right.rigid_number() => Fit::Yes,
            (Type::Stuck(one, _), Type::Stuck(other, _)) if one == other && one == known::TYPE_ERROR.def() => Fit::Yes,
            (Type::Stuck(one, these), Type::Stuck(other, those)) if one == other => {
                match all(&mut these.iter().copied().zip(those.iter().copied())) {
                    Fit::No => Fit::Open,
                    fit => fit,
                }
            }
            _ if is_flexible(left) || is_flexible(right) => Fit::Open,
            _ => self.decompose(left, right).map_or_else(|fit| fit, |parts| all(&mut parts.into_iter())),
        }
    }

    /// Matches a type against a template, whose `Bound` variables it fills in. `Unknown` in a template is a wildcard,
    /// unless it stands for a written type that could not be read.
    pub fn fit(&self, template: Ty<'t>, ty: Ty<'t>, found: &mut Substitution<'t>, givens: &Givens<'t>) -> Fit {
        let template = match *template {
            Type::Unknown if std::ptr::eq(template, self.unread) => return Fit::Unknown,
            Type::Unknown => return Fit::Yes,
            Type::Bound(_) | Type::App(..) => template,
            _ => self.normal(template, &Givens::NONE),
        };
        if let Type::Bound(name) = *template {
            return match found.iter_mut().find(|(other, _)| *other == name) {
                // In `Length @k ((:) @k x xs)`, the kinds agree whenever the types fit.
                Some((_, earlier)) if self.is_kind_name(name) => {
                    *earlier = if matches!(earlier.solved(), Type::Unknown) { ty } else { earlier };
                    Fit::Yes
                }
                Some(&mut (_, earlier)) => self.compare(earlier, ty, givens),
                None => {
                    found.push((name, ty));
                    Fit::Yes
                }
            };
        }
        let ty = self.normal(ty, givens);
        match (template, ty) {
            (Type::Unknown | Type::Stuck(..), _) | (_, Type::Unknown) => Fit::Unknown,
            _ if is_flexible(ty) => Fit::Open,
            (&Type::Con(one, these), &Type::Con(other, those)) if one == other && these.len() == those.len() => {
                with_stack(|| self.fit_all(these.iter().copied().zip(those.iter().copied()), found, givens))
            }
            _ => match self.decompose(template, ty) {
                Ok(parts) => with_stack(|| self.fit_all(parts, found, givens)),
                Err(fit) => fit,
            },
        }
    }

    pub fn fit_all(
        &self,
        pairs: impl IntoIterator<Item = (Ty<'t>, Ty<'t>)>,
        found: &mut Substitution<'t>,
        givens: &Givens<'t>,
    ) -> Fit {
        let mut worst = Fit::Yes;
        for (template, ty) in pairs {
            worst = worst.max(self.fit(template, ty, found, givens));
            if worst == Fit::No {
                break;
            }
        }
        worst
    }

    /// The constructor at the head of a type, if it has one.
    pub fn head(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Option<(DefId, &'t [Ty<'t>])> {
        match *self.normal(ty, givens) {
            Type::Con(def, arguments) => Some((def, arguments)),
            _ => None,
        }
    }
}

pub type Parts<'t> = SmallVec<[(Ty<'t>, Ty<'t>); 4]>;

/// Whether a type in normal form might yet turn out to have any head.
fn is_flexible(ty: Ty<'_>) -> bool {
    matches!(ty, Type::Meta(_) | Type::Bound(_) | Type::Rigid(..) | Type::Generic(_) | Type::Stuck(..))
}
