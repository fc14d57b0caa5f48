//! Which patterns on one unseen name are the same test.
//!
//! ```haskell
//! kind (Vendor.Is @Int) = "whole"
//! kind (Vendor.Is @Double) = "fraction"    -- perhaps not redundant
//!
//! name (Vendor.Project (Variable text)) = text
//! name (Vendor.Project (Call text _)) = text    -- perhaps not redundant, if `Variable` and `Call` build two types
//! ```
//!
//! An unseen name is taken for a constructor, which gives the same answer each time. But it may be a synonym with a
//! required context, which runs another instance at each type. So patterns that show different types are different tests.

use std::fmt::Write;

use super::Lowerer;
use crate::coverage::catalogue::{Alternative, Kind};
use crate::coverage::variables::Var;
use crate::resolve::DefId;
use crate::resolve::hir::{Constructed, FieldKey, Pattern, PatternKind};
use crate::syntax::ast;

/// A field of an unseen constructor, in the value of a variable.
pub(super) type UnseenField = (Var, DefId, FieldKey);

/// What a pattern shows of its type.
enum Shown<'t> {
    Signature(&'t ast::Type<'t>),
    Constructor(DefId),
    Nothing,
}

impl<'t> Lowerer<'_, 't> {
    pub(super) fn alternative_of(&mut self, used: &'t Constructed<'t, Pattern<'t>>, var: Var) -> &'t Alternative<'t> {
        let alternative = self.catalogue.alternative(used.constructor);
        let Kind::Unknown(def) = alternative.kind else { return alternative };
        let (engine, module) = (self.engine, self.module());
        let mut types: String = used.type_arguments.iter().map(|ty| engine.text(module, ty.span)).collect();
        for (key, field) in used.fields {
            match shown_by(field) {
                Shown::Signature(ty) => types.push_str(engine.text(module, ty.span)),
                Shown::Constructor(constructor) => {
                    if let Some(first) = first_of_its_type(self.catalogue.alternative(constructor))
                        && *self.unseen_fields.entry((var, def, *key)).or_insert(first) != first
                    {
                        _ = write!(types, " {first:?}");
                    }
                }
                Shown::Nothing => {}
            }
        }
        if types.is_empty() { alternative } else { self.catalogue.unknown_at(def, types) }
    }
}

/// The first constructor of the type that a known constructor builds.
fn first_of_its_type(alternative: &Alternative<'_>) -> Option<DefId> {
    match alternative.kind {
        Kind::Newtype(def) => Some(def),
        Kind::Constructor(_) => alternative.sets.first()?.members.first().copied(),
        _ => None,
    }
}

fn shown_by<'t>(mut pattern: &'t Pattern<'t>) -> Shown<'t> {
    loop {
        pattern = match pattern.kind {
            PatternKind::Typed(_, ty) | PatternKind::Type(ty) => return Shown::Signature(ty),
            PatternKind::Constructor(used) => return Shown::Constructor(used.constructor),
            PatternKind::List(_) => return Shown::Constructor(DefId::NIL),
            PatternKind::As(_, inner) | PatternKind::Bang { inner, .. } | PatternKind::Lazy(inner) => inner,
            _ => return Shown::Nothing,
        }
    }
}
