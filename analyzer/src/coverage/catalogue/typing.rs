//! How the type of a constructor or synonym meets the type of a value.

use super::{Alternative, Catalogue};
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::types::Fit;
use crate::types::givens::Givens;
use crate::types::{PatternType, Substitution, Ty, Type};

impl<'t> Catalogue<'_, 't> {
    pub fn signature(&self, alternative: &Alternative<'t>) -> Option<&'t PatternType<'t>> {
        self.engine.pattern_type(alternative.def()?)
    }

    /// Reads a pattern's universals off the type that it matches; those that cannot be read are unknown.
    pub fn universals(&self, signature: &PatternType<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> (Substitution<'t>, Fit) {
        let engine = self.engine;
        let mut variables = Substitution::new();
        let fit = engine.fit(signature.result, ty, &mut variables, givens);
        for &name in signature.universals {
            if variables.iter().all(|&(other, _)| other != name) {
                variables.push((name, engine.unknown));
            }
        }
        (variables, fit)
    }

    /// Whether a constructor or synonym can be written in a pattern of this type.
    pub fn fits(&self, member: DefId, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let signature = self.engine.pattern_type(member);
        signature.is_none_or(|signature| matches!(self.universals(signature, ty, givens).1, Fit::Yes | Fit::Unknown))
    }

    /// Whether matching an alternative at a type only says what some variables are, of which nothing else is assumed.
    /// That contradicts nothing, even if they are said to be unseen types.
    ///
    /// ```haskell
    /// data Count n where { None :: Count Vendor.Zero; More :: Count (Vendor.Succ n) }
    /// f :: Count n -> Int    -- both constructors are possible
    /// ```
    pub fn only_fixes_free_variables(&self, alternative: &Alternative<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let engine = self.engine;
        let Some(signature) = self.signature(alternative) else { return false };
        let is_stuck = |class: &Ty<'t>| !matches!(class, Type::Con(..));
        if givens.is_open_ended() || !givens.rewrites.is_empty() || givens.classes.iter().any(is_stuck) {
            return false;
        }
        let (instantiation, _) = self.universals(signature, ty, givens);
        let is_new = |part: Ty<'t>| !signature.universals.iter().any(|&name| engine.mentions(part, name));
        let mut fixed = Vec::new();
        signature.provided.iter().all(|&constraint| match *constraint {
            Type::Con(DefId::EQUAL, &[left @ Type::Bound(_), right]) if !is_new(left) && is_new(right) => {
                let index = engine.substitute(left, &instantiation);
                let variable = engine.normal(index, givens).rigid_number();
                let is_free = self.is_arbitrary(index, givens) && !fixed.contains(&variable);
                fixed.push(variable);
                is_free
            }
            Type::Con(class, _) => class != DefId::EQUAL && is_new(constraint),
            _ => false,
        }) && !engine.is_spent()
    }

    /// Why an alternative, or one of its sets, is unknown.
    pub fn cause_of(&self, unknown: &Alternative<'t>) -> Cause {
        if let Some(cause) = unknown.unseen_set {
            return cause.clone();
        }
        match unknown.def() {
            Some(def) => self.engine.cause_of_unknown(def),
            None => Cause::UnknownType,
        }
    }

    /// Why a question about some types has no answer: the first unseen name in them, if there is one.
    pub fn cause_of_types(&self, types: impl IntoIterator<Item = Ty<'t>>) -> Cause {
        let engine = self.engine;
        if engine.is_spent() {
            return Cause::Budget;
        }
        let mut unseen = None;
        let is_unseen = &mut |part: Ty<'t>| {
            if let Type::Con(def, _) = *engine.without_aliases(part)
                && !def.is_resolved()
            {
                unseen = Some(def);
            }
            unseen.is_some()
        };
        types.into_iter().any(|ty| engine.any_part(ty, is_unseen));
        unseen.map_or(Cause::UnknownType, |def| engine.cause_of_unknown(def))
    }
}
