//! Equalities in which a type occurs on both sides, once under a family.
//!
//! ```haskell
//! type family Unwrap a where Unwrap (Wrap x) = x
//! f :: a ~ Wrap (Unwrap a) => Tag a -> Int
//! ```
//!
//! Replacing `a` by the right-hand side would never end. Like GHC, we give the family application a name, a *cycle
//! breaker*, and assume `a ~ Wrap b` and `Unwrap a ~ b`. Under givens that did not make `b`, it stands for `Unwrap a`.

use super::engine::Engine;
use super::givens::Givens;
use super::{Binder, Fit, Ty, Type};
use crate::symbol::{Symbol, sym};
use crate::with_stack;

/// `a ~ S (F a)` with `F (S x) = S (F x)` would need new ones forever. Past this many, an equality is doubtful.
const MAX_CYCLE_BREAKERS: usize = 48;

/// No source can give a variable this name.
pub(super) const BREAKER: Symbol = sym::EQUAL;

/// A type with its cyclic family applications replaced, and each of those with the variable that replaces it.
pub(super) struct Broken<'t> {
    pub ty: Ty<'t>,
    pub definitions: Vec<(Ty<'t>, Ty<'t>)>,
}

impl<'t> Engine<'t> {
    /// Replaces the outermost stuck families within `ty` that hold `subject`. `None` if that does not end the cycle.
    pub(super) fn break_cycle(&self, givens: &mut Givens<'t>, subject: Ty<'t>, ty: Ty<'t>) -> Option<Broken<'t>> {
        let mut definitions = Vec::new();
        let ty = self.without_cycles(subject, ty, &mut definitions, givens);
        let numbers = definitions.iter().filter_map(|(_, breaker)| breaker.rigid_number());
        let all = self.list(givens.cycle_breakers.iter().copied().chain(numbers));
        let extended = Givens { cycle_breakers: all, ..*givens };
        if definitions.is_empty() || all.len() > MAX_CYCLE_BREAKERS || self.contains(ty, subject, &extended) {
            return None;
        }
        *givens = extended;
        Some(Broken { ty, definitions })
    }

    fn without_cycles(
        &self,
        subject: Ty<'t>,
        ty: Ty<'t>,
        definitions: &mut Vec<(Ty<'t>, Ty<'t>)>,
        givens: &Givens<'t>,
    ) -> Ty<'t> {
        if !self.contains(ty, subject, givens) {
            return ty;
        }
        let normal = self.normal(ty, givens);
        let mut inner = |part: Ty<'t>| with_stack(|| self.without_cycles(subject, part, definitions, givens));
        match *normal {
            Type::Con(def, arguments) => self.con(def, self.list(arguments.iter().map(|&part| inner(part)))),
            Type::App(function, argument) => self.apply(inner(function), &[inner(argument)]),
            Type::Stuck(..) if self.compare(normal, subject, givens) != Fit::Yes => {
                let breaker = self
                    .rigid_variables(&[Binder { kind: self.kind_of(normal, givens), ..self.binder(BREAKER) }], &[])[0]
                    .1;
                self.caches.cycle_breakers.borrow_mut().extend(breaker.rigid_number().map(|number| (number, normal)));
                definitions.push((normal, breaker));
                breaker
            }
            _ => normal,
        }
    }

    /// Whether a rigid variable or a stuck family occurs in a type.
    pub(super) fn contains(&self, outer: Ty<'t>, subject: Ty<'t>, givens: &Givens<'t>) -> bool {
        if let Some(number) = subject.rigid_number() {
            return self.occurrence(number, outer, givens) != Fit::No;
        }
        let family = |ty: Ty<'t>| match *ty {
            Type::Con(def, _) | Type::Stuck(def, _) => Some(def),
            _ => None,
        };
        self.any_part(outer, &mut |part| match part.rigid_number().and_then(|number| givens.binding(number)) {
            Some(refined) => with_stack(|| self.contains(refined, subject, givens)),
            None => family(part) == family(subject) && self.compare(part, subject, givens) == Fit::Yes,
        })
    }

    /// What a cycle breaker stands for, under givens that did not make it.
    pub(super) fn meaning_of_breaker(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Option<Ty<'t>> {
        match *ty {
            Type::Rigid(BREAKER, number) if !givens.cycle_breakers.contains(&number) => {
                self.caches.cycle_breakers.borrow().get(&number).copied()
            }
            _ => None,
        }
    }
}
