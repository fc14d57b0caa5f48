//! Import and export lists that name a synonym in a way that GHC rejects.

use super::Checker;
use crate::facts::{BundleError, Reason};
use crate::resolve::definitions::Definition;
use crate::resolve::module::Edge;
use crate::resolve::scope::alias;
use crate::resolve::{DefId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{DataHead, Item, ItemKeyword};
use crate::syntax::extensions::Extension;

impl<'t> Checker<'_, 't> {
    pub(super) fn check_lists(&mut self) {
        let module = self.module;
        for item in module.parsed.module.exports.unwrap_or_default() {
            self.reject_item(item, self.export_error(item));
            for child in item.children.unwrap_or_default() {
                self.reject_item(child, self.exported_child_error(item, child.name.symbol));
            }
        }
        // GHC only warns about a `hiding` list, and a boot file exports less than its module.
        for edge in module.imports.iter().filter(|edge| !edge.import.hiding && !edge.import.boot) {
            for item in edge.import.items.unwrap_or_default() {
                self.reject_item(item, self.import_error(edge, item));
                for child in item.children.unwrap_or_default() {
                    self.reject_item(child, self.imported_child_error(edge, item.name.symbol, child.name.symbol));
                }
            }
        }
    }

    fn reject_item(&mut self, item: &Item<'_>, error: Option<BundleError>) {
        if let Some(error) = error.filter(|_| !self.module.text.is_guessed(item.span)) {
            self.reject(item.span, item.name.symbol, Reason::Bundle(error));
        }
    }

    fn export_error(&self, item: &Item<'_>) -> Option<BundleError> {
        let (engine, name) = (self.engine, item.name);
        let lacks = |space: Namespace| engine.here.lacks(name.qualifier, space, name.symbol);
        match item.keyword {
            _ if !name.symbol.is_capitalised() => None,
            ItemKeyword::None if lacks(Namespace::Type) => {
                let value = engine.resolve_name(engine.here.id, Namespace::Value, &name);
                engine.synonym(value).map(|_| BundleError::NoKeyword)
            }
            ItemKeyword::Data => lacks(Namespace::Value).then_some(BundleError::NotInScope),
            _ => None,
        }
    }

    /// GHC looks for the child in `T (.., child)` under every qualifier.
    fn exported_child_error(&self, item: &Item<'_>, child: Symbol) -> Option<BundleError> {
        let (engine, here) = (self.engine, self.engine.here);
        let parent = engine.resolve_name(here.id, Namespace::Type, &item.name);
        let is_data = matches!(engine.definition(parent), Some(Definition::Data(_)));
        if !is_data || parent.module != here.id || !self.module.interface.extensions.has(Extension::PatternSynonyms) {
            return None;
        }
        let is_own_part = |def: DefId| {
            let mut data = std::iter::once(def).chain(engine.owners(def)).filter_map(|owner| engine.data_of(owner));
            data.any(|data| matches!(data.head, DataHead::Declaration(head) if head.name.symbol == parent.name))
        };
        let as_type = engine.definition(parent.sibling(Namespace::Type, child));
        if [Namespace::Value, Namespace::Field].into_iter().any(|space| is_own_part(parent.sibling(space, child)))
            || matches!(as_type, Some(Definition::TypeConstant(..)))
        {
            return None;
        }
        let qualifiers = self.module.imports.iter().map(|edge| Some(alias(&edge.import))).chain([None]);
        let mut is_in_scope = false;
        for qualifier in qualifiers {
            for space in [Namespace::Value, Namespace::Field] {
                let candidates = here.candidates(qualifier, space, child);
                if candidates.iter().any(|&def| self.is_part_of_synonym(def))
                    || candidates.is_empty() && !here.lacks(qualifier, space, child)
                {
                    return None;
                }
                is_in_scope |= !candidates.is_empty();
            }
        }
        Some(if is_in_scope { BundleError::NotASynonym(parent.name.to_string()) } else { BundleError::NotInScope })
    }

    /// Whether an entity is a synonym, or a field of one.
    fn is_part_of_synonym(&self, def: DefId) -> bool {
        let engine = self.engine;
        std::iter::once(def).chain(engine.owners(def)).any(|owner| engine.synonym(owner).is_some())
    }

    fn import_error(&self, edge: &Edge<'_>, item: &Item<'_>) -> Option<BundleError> {
        let (here, name) = (self.engine.here, item.name.symbol);
        let space = if item.keyword == ItemKeyword::Data { Namespace::Value } else { Namespace::Type };
        if !name.is_capitalised() || !here.exports_of(edge)?.named(space, name).is_empty() {
            return None;
        }
        let is_exported = self.engine.synonym_of_import(edge, name)?;
        let module = edge.import.module.symbol.to_string();
        let error = if is_exported { BundleError::NoKeyword } else { BundleError::NotExported(module) };
        here.doubt_about(edge, space, name).is_none().then_some(error)
    }

    fn imported_child_error(&self, edge: &Edge<'_>, parent: Symbol, child: Symbol) -> Option<BundleError> {
        let here = self.engine.here;
        let exports = here.exports_of(edge).filter(|exports| !exports.named(Namespace::Type, parent).is_empty())?;
        let spaces = [Namespace::Value, Namespace::Field, Namespace::Type];
        let mut exported = spaces.iter().flat_map(|&space| exports.named(space, child));
        if exported.clone().any(|export| export.parent.is_some_and(|other| other.name == parent))
            || here.doubt_about(edge, Namespace::Value, child).is_some()
        {
            return None;
        }
        let module = edge.import.module.symbol.to_string();
        if exported.any(|export| export.def.space != Namespace::Type && self.is_part_of_synonym(export.def)) {
            return Some(BundleError::NotBundled { parent: parent.to_string(), module });
        }
        self.engine.synonym_of_import(edge, child).map(|_| BundleError::NotExported(module))
    }
}
