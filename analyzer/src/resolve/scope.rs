//! What a name means at the top level of a source module.
//!
//! No table of everything in scope is built: a module uses few of the names that it imports, so each
//! lookup asks the imports in turn.

use rustc_hash::FxHashMap;

use smallvec::SmallVec;

use super::export_table::{Export, Exports, ImportFilters, NameFilter};
use super::module::{Edge, Imported, SourceModule};
use super::program::Program;
use super::{DefId, ModuleId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{Import, Item, ItemKeyword};

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub program: &'s Program<'s>,
    pub id: ModuleId,
    pub module: &'s SourceModule<'s>,
    /// Stands in for the exports of modules on an import cycle while those are being worked out.
    pub provisional: Option<&'s FxHashMap<ModuleId, Exports>>,
}

impl<'s> Scope<'s> {
    pub fn of(program: &'s Program<'s>, id: ModuleId) -> Option<Scope<'s>> {
        Some(Scope { program, id, module: program.source(id)?, provisional: None })
    }

    pub fn exports_of(self, edge: &Edge<'_>) -> Option<&'s Exports> {
        let Imported::Module(target) = edge.target else { return None };
        if !target.is_source() {
            return Some(super::library::exports(target, self.module.unit.selection().changes));
        }
        let provisional = self.provisional.and_then(|tables| tables.get(&target));
        Some(provisional.unwrap_or_else(|| self.program.exports(target)))
    }

    /// An entity that this module declares. In a boot file, that is the implementation's.
    pub fn own(self, space: Namespace, name: Symbol) -> DefId {
        let def = DefId { module: self.module.implementation.unwrap_or(self.id), space, name };
        if def.module == self.id || self.program.definition(def).is_some() {
            def
        } else {
            DefId { module: self.id, ..def }
        }
    }

    /// The imports that bring names into scope under this qualifier.
    pub fn edges(self, qualifier: Option<Symbol>) -> impl Iterator<Item = &'s Edge<'s>> {
        self.module.imports.iter().filter(move |edge| match qualifier {
            Some(qualifier) => qualifier == alias(&edge.import),
            None => !edge.import.qualified,
        })
    }

    fn declares(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> bool {
        let interface = &self.module.interface;
        qualifier.is_none_or(|qualifier| qualifier == interface.name)
            && interface.definitions.get(space, name).is_some()
    }

    /// For each unqualified import, a filter of the names that it may supply.
    fn filters(self) -> ImportFilters {
        let unqualified = self.module.imports.iter().enumerate().filter(|(_, edge)| !edge.import.qualified);
        let filter = |(at, edge): (usize, &Edge<'_>)| match edge.import.items {
            Some(items) if !edge.import.hiding && !items.iter().any(|item| item.wildcard) => {
                let mut listed = NameFilter::default();
                let children = items.iter().flat_map(|item| item.children.unwrap_or_default());
                items.iter().chain(children).for_each(|item| listed.add(item.name.symbol));
                Some((listed, at))
            }
            _ => Some((self.exports_of(edge)?.filter, at)),
        };
        ImportFilters::new(&unqualified.filter_map(filter).collect::<Vec<_>>())
    }

    /// What the imports supply under this name, once for each import that supplies it.
    pub fn imported(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> SmallVec<[Export; 2]> {
        let mut found = SmallVec::new();
        let mut ask = |edge: &Edge<'_>| {
            let offered = self.exports_of(edge).map_or(&[][..], |exports| exports.named(space, name));
            offered.iter().filter(|export| admits(&edge.import, export)).for_each(|&export| found.push(export));
        };
        match qualifier {
            None if self.provisional.is_none() => {
                if let Some(filters) = self.program.import_filters(self.id, || self.filters()) {
                    filters.candidates(name).for_each(|at| ask(&self.module.imports[at]));
                }
            }
            _ => self.edges(qualifier).for_each(ask),
        }
        found
    }

    /// The distinct entities of that name.
    pub fn candidates(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> SmallVec<[DefId; 2]> {
        let mut found = SmallVec::new();
        if self.declares(qualifier, space, name) {
            found.push(self.own(space, name));
        }
        for export in self.imported(qualifier, space, name) {
            if !found.contains(&export.def) {
                found.push(export.def);
            }
        }
        found
    }

    /// `None` if the name is unknown or ambiguous.
    pub fn lookup(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> Option<DefId> {
        if self.declares(qualifier, space, name) {
            return Some(self.own(space, name));
        }
        let imported = self.imported(qualifier, space, name);
        let first = imported.first()?.def;
        imported.iter().all(|export| export.def == first).then_some(first)
    }
}

pub fn alias(import: &Import<'_>) -> Symbol {
    import.alias.unwrap_or(import.module.symbol)
}

/// The namespaces in which an item of a list may name something.
pub fn namespaces(item: &Item<'_>) -> &'static [Namespace] {
    match item.keyword {
        ItemKeyword::Module => &[],
        ItemKeyword::Type => &[Namespace::Type],
        ItemKeyword::None if item.children.is_some() || item.name.symbol.is_capitalised() => &[Namespace::Type],
        ItemKeyword::None | ItemKeyword::Data => &[Namespace::Value, Namespace::Field],
    }
}

/// Whether an import's list has this very name, as `import M (T (C))` has `T` and `C`.
pub fn lists(import: &Import<'_>, name: Symbol) -> bool {
    let mentions = |item: &Item<'_>| item.name.symbol == name || lists_child(item, name);
    !import.hiding && import.items.is_some_and(|items| items.iter().any(mentions))
}

fn lists_child(item: &Item<'_>, name: Symbol) -> bool {
    item.children.is_some_and(|children| children.iter().any(|child| child.name.symbol == name))
}

/// Whether an import's list, or its `hiding` list, lets an export through.
pub fn admits(import: &Import<'_>, export: &Export) -> bool {
    let Some(items) = import.items else { return true };
    let DefId { space, name, .. } = export.def;
    let names_it = |item: &Item<'_>| {
        // `hiding (C)` hides a constructor as well as a type.
        let hides_any = import.hiding && item.keyword == ItemKeyword::None && item.children.is_none();
        item.name.symbol == name && (namespaces(item).contains(&space) || hides_any && name.is_capitalised())
    };
    let bundles_it = |item: &Item<'_>| {
        export.parent.is_some_and(|parent| parent.name == item.name.symbol)
            && (item.wildcard || lists_child(item, name))
    };
    items.iter().any(|item| names_it(item) || bundles_it(item)) != import.hiding
}
