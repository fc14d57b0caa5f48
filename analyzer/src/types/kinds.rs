//! The little that is needed of kinds, read off declarations as they are written.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::convert::{Variables, find_written, free_variables, parameters, without_parens};
use super::engine::Engine;
use super::givens::Givens;
use super::{Ty, Type, TypeLiteral};
use crate::resolve::definitions::Definition;
use crate::resolve::hir::address;
use crate::resolve::{Bracket, DefId, ModuleId, Namespace};
use crate::syntax::ast::{self, DataHead, TypeKind};
use crate::with_stack;

/// As much of a type's kind as its head shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    /// With how many arguments it still takes.
    Type(usize),
    /// With the address of its data declaration, unless it is a list or a tuple.
    Promoted(Option<usize>),
    Number,
    Text,
}

impl<'t> Engine<'t> {
    /// How many arguments a data type takes, if its kind shows that plainly.
    pub fn data_arity(&self, def: DefId) -> Option<usize> {
        let Definition::Data(data @ ast::Data { head: DataHead::Declaration(head), .. }) = self.definition(def)? else {
            return None;
        };
        let (named, kind) = match (self.kind_signature(def), data.kind) {
            (Some(standalone), _) => (0, standalone),
            (None, Some(result)) => (parameters(head).len(), result),
            (None, None) => return Some(parameters(head).len()),
        };
        let (arguments, result) = split_kind(kind);
        (matches!(result.kind, TypeKind::Star) || head_name(result) == Some("Type")).then_some(named + arguments.len())
    }

    /// The kind variables of a type or class, which type applications fill before its parameters.
    pub fn kind_variables(&self, module: ModuleId, head: &'t ast::Head<'t>) -> Variables {
        let own = parameters(head);
        let mut variables = match self.kind_signature(DefId { module, space: Namespace::Type, name: head.name.symbol })
        {
            Some(ast::Type { kind: TypeKind::Forall(binders, _), .. }) => {
                binders.iter().filter(|binder| !binder.invisible).map(|binder| binder.name.symbol).collect()
            }
            Some(standalone) => free_variables([standalone]),
            None => free_variables(head.parameters.iter().filter_map(|binder| binder.kind)),
        };
        variables.retain(|name| !own.contains(name));
        variables
    }

    /// Takes an unticked name that an unseen import may hide for a constructor, if the kind of its place says so.
    pub fn promote_by_kinds(
        &self,
        module: ModuleId,
        head: Ty<'t>,
        written: &'t [ast::Type<'t>],
        arguments: &'t [Ty<'t>],
    ) -> &'t [Ty<'t>] {
        let is_unresolved = |ty: &Ty<'t>| matches!(ty, Type::Con(def, _) if !def.is_resolved());
        let &Type::Con(owner, []) = head else { return arguments };
        if !owner.is_resolved() || written.len() != arguments.len() || !arguments.iter().any(is_unresolved) {
            return arguments;
        }
        let promoted = |at: usize| {
            let (&Type::Con(_, inner), kind) = (arguments[at], self.parameter_kind(owner, at)?) else { return None };
            let constructor = match head_of(&written[at]).kind {
                TypeKind::Constructor(qualifier, name) => self.resolve(module, qualifier, Namespace::Value, name),
                _ => return None,
            };
            let DataHead::Declaration(data) = &self.data_of(constructor)?.head else { return None };
            (constructor.sibling(Namespace::Type, data.name.symbol) == kind).then(|| self.con(constructor, inner))
        };
        let settle = |(at, ty): (usize, &Ty<'t>)| is_unresolved(ty).then(|| promoted(at)).flatten().unwrap_or(ty);
        self.list(arguments.iter().enumerate().map(settle))
    }

    /// The type constructor at the head of a parameter's declared kind.
    fn parameter_kind(&self, def: DefId, at: usize) -> Option<DefId> {
        let (head, result) = match *self.definition(def)? {
            Definition::Data(ast::Data { head: DataHead::Declaration(head), kind, .. }) => (head, *kind),
            Definition::Family(family) => (&family.head, family.kind),
            Definition::Class(class) => (&class.head, None),
            Definition::Alias(head, _) => (head, None),
            _ => return None,
        };
        let named = || head.parameters.iter().filter(|binder| !binder.invisible);
        let kind = match (self.kind_signature(def), named().nth(at)) {
            (Some(standalone), _) => *split_kind(standalone).0.get(at)?,
            (None, Some(binder)) => binder.kind?,
            (None, None) => *split_kind(result?).0.get(at - named().count())?,
        };
        match head_of(kind).kind {
            TypeKind::Constructor(qualifier, name) => Some(self.resolve(def.module, qualifier, Namespace::Type, name)),
            _ => None,
        }
    }

    /// Whether two constructors put types of visibly different kinds in one place, as `T Int` and `T Maybe` do.
    /// The kind of the value matched then rules some of them out.
    pub fn is_indexed_by_kinds(&self, module: ModuleId, data: &'t ast::Data<'t>) -> bool {
        self.cached(&self.caches.kind_indexed, address(data), false, || {
            let mut sorts = FxHashMap::default();
            let mut results = data.constructors.iter().filter_map(|constructor| constructor.result);
            results.any(|result| {
                self.reset_budget();
                self.clashes(self.convert(module, result), 0, &mut sorts)
            })
        })
    }

    /// `place` is a hash of the path to `ty`, and `sorts` holds what has been seen at each place.
    fn clashes(&self, ty: Ty<'t>, place: u64, sorts: &mut FxHashMap<u64, Sort>) -> bool {
        let normal = self.normal(ty, &Givens::NONE);
        if self.sort(normal).is_some_and(|sort| *sorts.entry(place).or_insert(sort) != sort) {
            return true;
        }
        let Type::Con(def, arguments) = *normal else { return false };
        let place_of = |at: usize| FxBuildHasher.hash_one((place, def, at));
        (0..arguments.len()).any(|at| with_stack(|| self.clashes(arguments[at], place_of(at), sorts)))
    }

    fn sort(&self, normal: Ty<'t>) -> Option<Sort> {
        let (def, given) = match *normal {
            Type::Literal(TypeLiteral::Number(_)) => return Some(Sort::Number),
            Type::Literal(_) => return Some(Sort::Text),
            Type::Con(def, arguments) => (def, arguments.len()),
            _ => return None,
        };
        let arity = match (def, def.bracket()) {
            _ if def.space == Namespace::Value => return Some(Sort::Promoted(self.data_of(def).map(address))),
            (DefId::LIST, _) => 1,
            (DefId::ARROW, _) => 2,
            (_, Some(Bracket::Tuple { arity, .. })) => arity,
            _ => self.data_arity(def)?,
        };
        arity.checked_sub(given).map(Sort::Type)
    }

    pub fn is_unlifted(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let Some((def, _)) = self.head(ty, givens) else { return false };
        match (def.bracket(), self.definition(def)) {
            (Some(bracket), _) => !matches!(bracket, Bracket::Tuple { boxed: true, .. }),
            (_, Some(Definition::Data(data))) => {
                data.kind.into_iter().chain(self.kind_signature(def)).any(ends_unlifted)
            }
            _ => false,
        }
    }

    /// Whether a field's type is unlifted, or is a parameter of an unlifted kind.
    pub fn is_unlifted_field(&self, module: ModuleId, data: &'t ast::Data<'t>, field: &'t ast::Type<'t>) -> bool {
        let (TypeKind::Variable(name), DataHead::Declaration(head)) = (field.kind, &data.head) else {
            return self.is_unlifted(self.convert(module, field), &Givens::NONE);
        };
        let Some(at) = head.parameters.iter().position(|binder| binder.name.symbol == name) else {
            return false;
        };
        let standalone = self.kind_signature(DefId { module, space: Namespace::Type, name: head.name.symbol });
        head.parameters[at].kind.or_else(|| split_kind(standalone?).0.get(at).copied()).is_some_and(ends_unlifted)
    }
}

/// The arguments and the result of a kind.
fn split_kind<'a>(mut kind: &'a ast::Type<'a>) -> (Vec<&'a ast::Type<'a>>, &'a ast::Type<'a>) {
    let mut arguments = Vec::new();
    loop {
        kind = match without_parens(kind).kind {
            TypeKind::Forall(_, rest) => rest,
            TypeKind::Function(argument, rest) => {
                arguments.push(argument);
                rest
            }
            _ => return (arguments, without_parens(kind)),
        };
    }
}

fn ends_unlifted<'a>(kind: &'a ast::Type<'a>) -> bool {
    let (_, result) = split_kind(kind);
    let may_be_lifted = &mut |part: &ast::Type<'_>| {
        (matches!(head_name(part), Some("Lifted" | "LiftedRep")) || matches!(part.kind, TypeKind::Variable(_)))
            .then_some(())
    };
    matches!(head_name(result), Some("TYPE" | "UnliftedType")) && find_written(result, may_be_lifted).is_none()
}

fn head_of<'a>(ty: &'a ast::Type<'a>) -> &'a ast::Type<'a> {
    match without_parens(ty).kind {
        TypeKind::Apply([head, ..]) => without_parens(head),
        _ => without_parens(ty),
    }
}

fn head_name(kind: &ast::Type<'_>) -> Option<&'static str> {
    match kind.kind {
        TypeKind::Constructor(_, name) | TypeKind::Promoted(_, name) => Some(name.as_str()),
        TypeKind::Apply([head, ..]) => head_name(without_parens(head)),
        _ => None,
    }
}
