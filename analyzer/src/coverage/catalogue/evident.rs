//! The types that evidently have values, as their declarations are written.
//!
//! ```haskell
//! data User = User { name :: !Text, age :: !(Maybe Age) }
//! ```
//!
//! Any strict field could be of an empty type, and so could the strict fields of that type. To convert all those types
//! and infer their kinds would cost more than the match that asks. But nearly always the names at their heads settle it:
//! `Maybe` has `Nothing`. A no from this file proves nothing, and `shape` then looks properly.

use super::Catalogue;
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::syntax::ast::{self, Boxity, DataKeyword, TypeKind};
use crate::syntax::extensions::Extension;
use crate::types::convert::find_written;
use crate::with_stack;

impl<'t> Catalogue<'_, 't> {
    /// Whether each type that is named in a signature is unseen or evidently has values.
    pub fn names_no_empty_type(&self, module: ModuleId, signature: &'t ast::Type<'t>) -> bool {
        let doubtful = find_written(signature, &mut |part| {
            let TypeKind::Constructor(qualifier, name) = part.kind else { return None };
            let def = self.engine.type_name(module, qualifier, name);
            (def.is_resolved() && !self.is_evidently_inhabited(def)).then_some(())
        });
        doubtful.is_none() && self.refining_sets_by_type().is_empty()
    }

    /// Whether a constructor is in every build, fits every index of its type, and has values.
    pub(super) fn is_evidently_possible(
        &self,
        module: ModuleId,
        data: &'t ast::Data<'t>,
        constructor: &'t ast::Constructor<'t>,
    ) -> bool {
        let has_values = |&at: &u32| self.evidently_has_values(module, &constructor.fields[at as usize].ty);
        constructor.result.is_none()
            && constructor.context.is_empty()
            && self.doubt_of_constructor(module, data, constructor).is_none()
            && match data.keyword {
                DataKeyword::Newtype => constructor.fields.len() == 1 && has_values(&0),
                DataKeyword::TypeData => false,
                _ => self.strict_fields(module, data, constructor).iter().all(has_values),
            }
    }

    pub(super) fn evidently_has_values(&self, module: ModuleId, mut ty: &'t ast::Type<'t>) -> bool {
        let (engine, mut is_applied) = (self.engine, false);
        while let TypeKind::Parens(inner) | TypeKind::Apply([inner, ..]) = ty.kind {
            is_applied |= matches!(ty.kind, TypeKind::Apply(_));
            ty = inner;
        }
        let def = match ty.kind {
            TypeKind::Function(..) => DefId::ARROW,
            TypeKind::List(_) if engine.has(module, Extension::ListTuplePuns) => DefId::LIST,
            TypeKind::Tuple(Boxity::Boxed, items) => engine.tuple(Namespace::Type, true, items.len()),
            TypeKind::Constructor(qualifier, name) => engine.type_name(module, qualifier, name),
            _ => return false,
        };
        // The argument of an unseen type may be an index.
        (def.is_resolved() || !is_applied) && self.is_evidently_inhabited(def)
    }

    /// Whether a type constructor gives a type with values, whatever its arguments are.
    pub(super) fn is_evidently_inhabited(&self, def: DefId) -> bool {
        if let Some(&known) = self.evident.borrow().get(&def) {
            return known;
        }
        // A type that leads back to itself shows nothing.
        self.evident.borrow_mut().insert(def, false);
        let is_evident = self.refining_sets(def).is_empty() && with_stack(|| self.declaration_shows_values(def));
        self.evident.borrow_mut().insert(def, is_evident);
        is_evident
    }

    fn declaration_shows_values(&self, def: DefId) -> bool {
        let (engine, module) = (self.engine, def.module);
        if !def.is_resolved() {
            return self.makes_assumptions() && !known::is_named_as_empty(def);
        }
        match engine.definition(def) {
            _ if module == ModuleId::SYNTAX => def.space == Namespace::Type,
            _ if engine.program.source(module).is_some_and(|source| source.is_boot) => false,
            Some(Definition::Alias(_, body)) => self.evidently_has_values(module, body),
            Some(Definition::Class(_)) => true,
            Some(Definition::Data(data)) => {
                super::shape::is_abstract(module, data, def) && !engine.is(def, &known::FUN)
                    || data.constructors.iter().any(|it| self.is_evidently_possible(module, data, it))
            }
            _ => false,
        }
    }
}
