//! The types of a model's variables, and of the patterns that are matched against them.

use super::catalogue::{Alternative, Set};
use super::guards::{Origin, Var};
use super::model::Model;
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;
use crate::symbol::Symbol;
use crate::types::givens::Givens;
use crate::types::normal::Fit;
use crate::types::{PatternType, Substitution, Ty, Type};
use crate::with_stack;

impl<'t> Model<'_, 't> {
    pub fn type_of(&self, var: Var) -> Ty<'t> {
        let engine = self.catalogue.engine;
        match self.vars[self.vars[var].typed_like].origin {
            Origin::Root(ty) => ty.unwrap_or(engine.unknown),
            Origin::Field { parent, alternative, key: FieldKey::Position(at) } => {
                let field = self
                    .signature(alternative)
                    .and_then(|signature| Some((signature, *signature.arguments.get(at as usize)?)));
                match field {
                    Some((_, declared @ Type::Con(_, []))) => declared,
                    Some((signature, declared)) if engine.afford_variables(signature.universals.len()) => {
                        engine.substitute(declared, &with_stack(|| self.instantiation(parent, alternative, signature)))
                    }
                    _ => engine.unknown,
                }
            }
            Origin::Field { .. } => engine.unknown,
        }
    }

    pub fn signature(&self, alternative: &Alternative<'t>) -> Option<&'t PatternType<'t>> {
        self.catalogue.engine.pattern_type(alternative.def()?)
    }

    pub fn existentials_of(&self, var: Var, alternative: &Alternative<'t>) -> &'t [Ty<'t>] {
        let engine = self.catalogue.engine;
        let names = self.signature(alternative).map_or(&[][..], |signature| signature.existentials);
        if names.is_empty() {
            return &[];
        }
        // Where the value was built in sight, its arguments tell what it hides.
        let mut found = Substitution::new();
        if let (Some((built, arguments)), Some(signature)) = (self.vars[var].known, self.signature(alternative))
            && built.number == alternative.number
        {
            for (&declared, &argument) in signature.arguments.iter().zip(arguments) {
                engine.fit(declared, self.type_of(argument), &mut found, &self.givens);
            }
        }
        let hidden = |name: Symbol| {
            found.iter().find(|&&(other, ty)| other == name && !matches!(ty, Type::Unknown)).map(|&(_, ty)| ty)
        };
        let create = || engine.list(names.iter().map(|&name| hidden(name).unwrap_or_else(|| engine.rigid(name))));
        self.existentials.borrow_mut().entry((var, alternative.number)).or_insert_with(create)
    }

    pub fn instantiation(
        &self,
        var: Var,
        alternative: &Alternative<'t>,
        signature: &PatternType<'t>,
    ) -> Substitution<'t> {
        let (mut variables, _) = self.universals(signature, self.type_of(var), &self.givens);
        variables
            .extend(signature.existentials.iter().copied().zip(self.existentials_of(var, alternative).iter().copied()));
        variables
    }

    /// Reads a pattern's universals off the type that it matches; those that cannot be read are unknown.
    pub fn universals(&self, signature: &PatternType<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> (Substitution<'t>, Fit) {
        let engine = self.catalogue.engine;
        let mut variables = Substitution::new();
        let fit = engine.fit(signature.result, ty, &mut variables, givens);
        for &name in signature.universals {
            if variables.iter().all(|&(other, _)| other != name) {
                variables.push((name, engine.unknown));
            }
        }
        (variables, fit)
    }

    pub fn provided(&self, var: Var, alternative: &Alternative<'t>) -> &'t [Ty<'t>] {
        let engine = self.catalogue.engine;
        match self.signature(alternative) {
            Some(signature) => {
                engine.substitute_all(signature.provided, &self.instantiation(var, alternative, signature))
            }
            None => engine.list([engine.unknown]),
        }
    }

    /// Whether a constructor or synonym can be written in a pattern of this type.
    pub fn fits(&self, member: DefId, ty: Ty<'t>) -> bool {
        let signature = self.catalogue.engine.pattern_type(member);
        signature
            .is_none_or(|signature| matches!(self.universals(signature, ty, &self.givens).1, Fit::Yes | Fit::Unknown))
    }

    /// What a synonym requires where it matches this type, and nothing in sight supplies.
    pub fn unmet(&self, signature: &PatternType<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> Vec<Ty<'t>> {
        let engine = self.catalogue.engine;
        let at_type = |&required: &Ty<'t>| engine.substitute(required, &self.universals(signature, ty, givens).0);
        signature.required.iter().map(at_type).filter(|&required| !engine.may_hold(required, givens)).collect()
    }

    /// Whether a set's `:: T` admits a type, if that is known.
    pub fn applies(&self, set: &Set<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> Option<bool> {
        let engine = self.catalogue.engine;
        let Some(restriction) = set.restriction else { return Some(true) };
        let family = engine.family_at_head(ty);
        if family == Some(restriction) {
            return Some(true);
        }
        let wanted = engine.head(engine.con(restriction, &[]), givens)?.0;
        let head_of_member = |&member: &DefId| Some(engine.head(engine.pattern_type(member)?.result, &Givens::NONE)?.0);
        match *engine.normal(ty, givens) {
            // GHC reads the type of whichever variable first stood for the value, and does not reduce it.
            Type::Con(head, _) if head == wanted && family.is_some() => None,
            Type::Con(head, _) | Type::Stuck(head, _) => Some(head == wanted),
            Type::Unknown | Type::Meta(_) | Type::Bound(_) => {
                set.members.iter().find_map(head_of_member).map(|head| head == wanted)
            }
            _ => givens.is_clear().then_some(false),
        }
    }

    pub fn cause_of_type(&self, ty: Ty<'t>) -> Cause {
        let engine = self.catalogue.engine;
        match *engine.without_aliases(ty) {
            _ if engine.is_spent() => Cause::Budget,
            Type::Con(def, _) if !def.is_resolved() => engine.cause_of_unknown(def),
            _ => Cause::UnknownType,
        }
    }
}
