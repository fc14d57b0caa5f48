//! COMPLETE pragmas: those that GHC rejects, and those that can never apply.

use super::Checker;
use crate::coverage::catalogue::{Catalogue, Set};
use crate::facts::{CompleteError, DefinitionError, Reason, Rejection, TypedName, UnusableSet};
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, Namespace, prefix_form};
use crate::syntax::ast::{Decl, DeclKind, Name};
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::normal::TypeConstructor;
use crate::types::print::Printer;
use crate::types::{Fit, Substitution, Ty, Type};

impl<'t> Checker<'_, 't> {
    pub(super) fn check_pragmas(&mut self) {
        let engine = self.engine;
        let is_duplicate =
            |rejection: &Rejection| matches!(rejection.reason, Reason::Definition(DefinitionError::Duplicate(_)));
        let is_accepted = !self.found.rejections.iter().any(is_duplicate);
        for &pragma in &self.module.interface.definitions.pragmas {
            let DeclKind::Complete(names, restriction) = pragma.kind else { continue };
            let set = self.catalogue.pragma_set(engine.here.id, pragma);
            if self.reject_pragma(pragma, names, restriction) || set.members.iter().any(|member| !member.is_resolved())
            {
                continue;
            }
            match self.unusable(pragma, set) {
                Some(unusable) => self.found.unusable_sets.push(unusable),
                None if is_accepted => {
                    let unsound = self.unsound(pragma, set);
                    self.found.unsound_sets.extend(unsound);
                }
                None => {}
            }
        }
    }

    fn reject_pragma(&mut self, pragma: &'t Decl<'t>, names: &[Name], restriction: Option<&Name>) -> bool {
        let (engine, here) = (self.engine, self.engine.here);
        let is_absent = |space: Namespace, name: &Name| {
            !engine.resolve_name(here.id, space, name).is_resolved() && here.lacks(name.qualifier, space, name.symbol)
        };
        let is_foreign = |name: &Name| {
            let member = engine.resolve_name(here.id, Namespace::Value, name);
            if member.is_resolved() { member.module != here.id } else { !self.module.is_partial() }
        };
        let member = names
            .iter()
            .find(|name| is_absent(Namespace::Value, name))
            .map(|name| (name, CompleteError::MemberNotInScope));
        let ty = restriction
            .filter(|name| is_absent(Namespace::Type, name))
            .map(|name| (name, CompleteError::TypeNotInScope));
        let orphan =
            || names.first().filter(|_| names.iter().all(is_foreign)).map(|name| (name, CompleteError::Orphan));
        let Some((name, error)) = member.or(ty).or_else(orphan) else { return false };
        self.reject(pragma.span, name.symbol, Reason::Complete(error));
        true
    }

    fn unusable(&self, pragma: &'t Decl<'t>, set: &Set<'t>) -> Option<UnusableSet> {
        let engine = self.engine;
        let DeclKind::Complete(names, restriction) = pragma.kind else { return None };
        let typed = |member: DefId| {
            let name = names.iter().find(|name| name.symbol == member.name)?;
            let result = engine.pattern_type(member)?.result;
            let ty = Printer::new(engine, &[result]).ty(result);
            Some(TypedName { name: Some(prefix_form(name.symbol.as_str())), span: engine.span(name.span), ty })
        };
        let head = |member: DefId| Some(engine.head(rigid_result(engine, member)?.0, &Givens::NONE)?.0);
        let (member, conflicts_with) = match first_conflict(engine, set.members) {
            Some(at) => {
                let member = set.members[at];
                let clashes = |&other: &DefId| first_conflict(engine, &[other, member]).is_some();
                let other = set.members[..at].iter().copied().find(clashes)?;
                if head(member) == head(other) && [member, other].iter().any(|&def| self.has_indexed_result(def)) {
                    return None;
                }
                (member, typed(other)?)
            }
            None => {
                let (name, wanted) = (restriction?, engine.head(engine.con(set.restriction?, &[]), &Givens::NONE)?.0);
                let is_generative = matches!(engine.type_constructor(wanted), TypeConstructor::Generative);
                let differs = |&member: &DefId| match head(member) {
                    Some(head) => is_generative && head.name != wanted.name,
                    None => is_generative && self.is_only_an_index(member, wanted),
                };
                let member = set.members.iter().copied().find(differs)?;
                (member, TypedName { name: None, span: engine.span(name.span), ty: name.symbol.to_string() })
            }
        };
        Some(UnusableSet { pragma: engine.span(pragma.span), member: typed(member)?, conflicts_with })
    }

    /// Whether a member matches a type family that has an instance for this type, and none whose result it is.
    ///
    /// ```haskell
    /// pattern Ping :: Version v => Message v
    /// {-# COMPLETE Ping :: V1 #-}  -- a match is on `Message V1`, never on `V1`
    /// ```
    fn is_only_an_index(&self, member: DefId, ty: DefId) -> bool {
        let engine = self.engine;
        let Some(family) = engine.pattern_type(member).and_then(|it| engine.family_at_head(it.result)) else {
            return false;
        };
        let head = |part: Ty<'t>| engine.head(part, &Givens::NONE).map(|(def, _)| def);
        let listed = engine.family_instances(family).equations.iter();
        let equations: Vec<_> = listed.filter_map(|equation| engine.read_equation(family, equation)).collect();
        equations.iter().any(|equation| equation.arguments.iter().any(|&argument| head(argument) == Some(ty)))
            && equations.iter().all(|equation| head(equation.result).is_some_and(|result| result != ty))
    }

    /// Whether a member's type holds a GADT or data family, so that one match may meet it at several indices.
    pub(super) fn has_indexed_result(&self, member: DefId) -> bool {
        let engine = self.engine;
        let is_indexed = &mut |part: Ty<'t>| match engine
            .head(part, &Givens::NONE)
            .and_then(|(def, _)| Some((def, engine.definition(def)?)))
        {
            Some((def, Definition::Data(data))) => {
                is_refining(self.catalogue, self.catalogue.data_set(def.module, data))
            }
            Some((_, Definition::Family(_))) => true,
            _ => matches!(engine.normal(part, &Givens::NONE), Type::Unknown | Type::Stuck(..)),
        };
        engine.pattern_type(member).is_none_or(|ty| engine.any_part(ty.result, is_indexed))
    }
}

fn is_refining<'t>(catalogue: &Catalogue<'_, 't>, set: &Set<'t>) -> bool {
    set.members.iter().any(|&member| catalogue.alternative(member).refines)
}

/// A member's result type with its variables made rigid, and what it requires of them.
fn rigid_result<'t>(engine: &Engine<'t>, member: DefId) -> Option<(Ty<'t>, &'t [Ty<'t>])> {
    let signature = engine.pattern_type(member)?;
    let variables: Substitution<'t> = signature.universals.iter().map(|&name| (name, engine.rigid(name))).collect();
    let is_equality = |constraint: &Ty<'t>| matches!(constraint, Type::Con(DefId::EQUAL, _));
    let required = engine.substitute_all(signature.required, &variables).iter().copied().filter(is_equality);
    Some((engine.substitute(signature.result, &variables), engine.list(required)))
}

/// The position of the first member that cannot be matched at any type that those before it can.
fn first_conflict<'t>(engine: &Engine<'t>, members: &[DefId]) -> Option<usize> {
    let (mut common, mut givens) = (None, Givens::NONE);
    for (at, &member) in members.iter().enumerate() {
        engine.reset_budget();
        let (ty, required) = rigid_result(engine, member)?;
        let common = *common.get_or_insert(ty);
        // Most members add nothing, and assuming nothing keeps a long set linear.
        let fits = |written| engine.fit(written, common, &mut Substitution::new(), &givens) == Fit::Yes;
        if !required.is_empty() || !fits(engine.pattern_type(member)?.result) {
            match engine.assume(&givens, &[&[engine.con(DefId::EQUAL, &[ty, common])], required].concat()) {
                Ok(more) => givens = more,
                Err(_) => return Some(at),
            }
        }
    }
    None
}
