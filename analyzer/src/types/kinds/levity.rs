//! Which types are unlifted, and so have no bottom.

use crate::resolve::definitions::Definition;
use crate::resolve::{Bracket, DefId, ModuleId, Namespace, known};
use crate::syntax::ast::{self, DataKeyword, TypeKind};
use crate::syntax::extensions::Extension;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Ty, Type};

impl<'t> Engine<'t> {
    pub fn is_unlifted(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let normal = self.normal(ty, givens);
        let Type::Con(def, _) = *normal else { return self.is_unlifted_kind(self.kind_of(normal, givens), givens) };
        if let Some(bracket) = def.bracket() {
            return !matches!(bracket, Bracket::Tuple { boxed: true, .. });
        }
        match self.definition(def) {
            Some(Definition::Data(data)) if !def.module.is_source() && is_marked_primitive(data) => true,
            Some(Definition::Data(data)) if !self.may_declare_unlifted(def, data) => false,
            Some(_) => self.is_unlifted_kind(self.kind_of(normal, givens), givens),
            None => false,
        }
    }

    /// Whether a field's type is unlifted, or is a variable of an unlifted kind.
    pub fn is_unlifted_field(&self, module: ModuleId, data: &'t ast::Data<'t>, field: &'t ast::Type<'t>) -> bool {
        let TypeKind::Variable(name) = field.kind else {
            return self.is_unlifted(self.convert(module, field), &Givens::NONE);
        };
        let owner = data.constructors.iter().find(|one| one.fields.iter().any(|other| std::ptr::eq(&other.ty, field)));
        let def = |owner: &ast::Constructor<'_>| DefId { module, space: Namespace::Value, name: owner.name.symbol };
        let binders = owner.and_then(|owner| self.pattern_type(def(owner))).map_or(&[][..], |ty| ty.binders);
        binders.iter().any(|binder| binder.name == name && self.is_unlifted_kind(binder.kind, &Givens::NONE))
    }

    /// Spares most data types the inference of their kinds.
    fn may_declare_unlifted(&self, def: DefId, data: &ast::Data<'_>) -> bool {
        data.kind.is_some()
            || self.kind_signature(def).is_some()
            || data.keyword == DataKeyword::Newtype && self.has(def.module, Extension::UnliftedNewtypes)
    }

    /// Whether a kind is `TYPE r` for an `r` that is certainly not `BoxedRep Lifted`.
    fn is_unlifted_kind(&self, kind: Ty<'t>, givens: &Givens<'t>) -> bool {
        let head = |ty: Ty<'t>| self.head(ty, givens);
        if self.is_type_kind(kind) {
            return false;
        }
        match head(kind).filter(|&(def, _)| self.is(def, &known::TYPE_OF_REPRESENTATION)) {
            Some((_, &[representation])) => match head(representation) {
                Some((boxed, &[levity])) if self.is(boxed, &known::BOXED_REPRESENTATION) => {
                    head(levity).is_some_and(|(levity, _)| self.is(levity, &known::UNLIFTED))
                }
                other => other.is_some(),
            },
            _ => false,
        }
    }
}

/// Library facts write a primitive type as `data Int# :: TYPE`.
fn is_marked_primitive(data: &ast::Data<'_>) -> bool {
    let marker = known::TYPE_OF_REPRESENTATION.def().name;
    data.kind.is_some_and(|kind| matches!(kind.kind, TypeKind::Constructor(_, name) if name == marker))
}
