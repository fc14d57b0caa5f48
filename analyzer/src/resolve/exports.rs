//! Works out what a module exports, and with which type each name is bundled.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::definitions::Entry;
use super::export_table::{Export, Exports};
use super::module::Edge;
use super::program::Program;
use super::scope::{Scope, admits, alias, namespaces};
use super::unseen::{may_admit, unlikelihood};
use super::{DefId, ModuleId, Namespace};
use crate::facts::Cause;
use crate::symbol::Symbol;
use crate::syntax::ast::{Item, ItemKeyword, Name};

/// The exports of modules that import each other are worked out in rounds, until a round adds nothing.
/// If that takes more rounds than this, the modules may export more than was found.
const MAX_CYCLE_ROUNDS: usize = 16;

pub fn of_source(program: &Program<'_>, module: ModuleId) -> Exports {
    Scope::of(program, module).map(|scope| Exporter::new(scope).run()).unwrap_or_default()
}

pub fn of_cycles(program: &Program<'_>, modules: &[ModuleId]) -> FxHashMap<ModuleId, Exports> {
    let mut tables: FxHashMap<ModuleId, Exports> = modules.iter().map(|&id| (id, Exports::default())).collect();
    for _ in 0..MAX_CYCLE_ROUNDS {
        let mut changed = false;
        for scope in modules.iter().filter_map(|&id| Scope::of(program, id)) {
            let table = Exporter::new(Scope { provisional: Some(&tables), ..scope }).run();
            let extent = |table: &Exports| {
                (table.all().len(), table.unseen.len(), table.open.is_some(), table.has_generated, table.ruled_out)
            };
            let new = extent(&table);
            changed |= tables.insert(scope.id, table).is_some_and(|old| extent(&old) != new);
        }
        if !changed {
            return tables;
        }
    }
    tables.values_mut().for_each(|table| table.open = Some(Cause::Budget));
    tables
}

struct Exporter<'s> {
    scope: Scope<'s>,
    own: Exports,
    own_children: FxHashMap<DefId, Vec<Export>>,
    exports: Exports,
}

impl<'s> Exporter<'s> {
    fn new(scope: Scope<'s>) -> Exporter<'s> {
        let mut own = Exports::with_capacity(scope.module.interface.definitions.entries.len());
        let mut own_children: FxHashMap<DefId, Vec<Export>> = FxHashMap::default();
        for &Entry { space, name, parent } in &scope.module.interface.definitions.entries {
            let parent = parent.map(|(qualifier, name)| parent_named(scope, qualifier, name));
            let export = Export { def: scope.own(space, name), parent };
            own.add(export);
            if let Some(parent) = parent {
                own_children.entry(parent).or_default().push(export);
            }
        }
        let expected = expected_exports(scope).max(own.all().len() / 2);
        Exporter { scope, exports: Exports::with_capacity(expected), own, own_children }
    }

    fn run(mut self) -> Exports {
        let header = &self.scope.module.parsed.module;
        match header.exports {
            Some(items) => items.iter().for_each(|item| self.item(item)),
            None => self.own_definitions(),
        }
        if header.broken_header || self.scope.module.has_guesses() {
            self.note_open(self.scope.own_doubt_about_all());
        }
        self.exports
    }

    fn own_definitions(&mut self) {
        for &export in self.own.all() {
            self.exports.add(export);
            // The constructors of a data instance bring their family along.
            if let Some(family) = export.parent.filter(|parent| parent.module != export.def.module) {
                self.exports.add(Export { def: family, parent: None });
            }
        }
        self.exports.has_generated |= self.scope.module.interface.definitions.has_splice;
        self.note_open(self.scope.own_doubt_about_all());
    }

    fn note_open(&mut self, cause: Option<Cause>) {
        self.exports.open = self.exports.open.take().into_iter().chain(cause).min_by_key(unlikelihood);
    }

    /// Notes an item of the export list whose declaration is not at hand, and returns the reason.
    fn note_unseen(&mut self, space: Namespace, name: Name) -> Cause {
        let cause = self.scope.cause_of_unknown(name.qualifier, space, name.symbol);
        let cause = cause.unwrap_or_else(|| Cause::UnknownName(name.symbol.to_string()));
        self.exports.unseen.insert(name.symbol, cause.clone());
        cause
    }

    fn in_scope(&self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> SmallVec<[Export; 2]> {
        let own = self.own.named(space, name);
        if !own.is_empty() && qualifier.is_none_or(|module| module == self.scope.module.interface.name) {
            return SmallVec::from_slice(own);
        }
        self.scope.imported(qualifier, space, name)
    }

    fn item(&mut self, item: &Item<'_>) {
        let (qualifier, name) = (item.name.qualifier, item.name.symbol);
        if item.keyword == ItemKeyword::Module {
            return self.whole_module(name);
        }
        let named: SmallVec<[Export; 2]> =
            namespaces(item).iter().flat_map(|&space| self.in_scope(qualifier, space, name)).collect();
        if named.is_empty() {
            let cause = self.note_unseen(namespaces(item)[0], item.name);
            self.note_open(item.wildcard.then_some(cause));
        }
        named.into_iter().for_each(|export| self.exports.add(export));
        if item.children.is_some() || item.wildcard {
            self.children(item, parent_named(self.scope, qualifier, name));
        }
    }

    fn children(&mut self, item: &Item<'_>, parent: DefId) {
        let bundled = self.bundled_with(parent);
        if item.wildcard {
            bundled.all().iter().for_each(|&export| self.exports.add(export));
            // An unseen module may have bundled more with a type that is declared elsewhere.
            if parent.module != self.scope.id {
                self.note_unseen_children(item);
            }
        }
        for child in item.children.unwrap_or_default() {
            let name = child.name.symbol;
            let spaces = [Namespace::Value, Namespace::Field, Namespace::Type].into_iter();
            let mut found: SmallVec<[Export; 2]> =
                spaces.flat_map(|space| bundled.named(space, name)).copied().collect();
            if found.is_empty() {
                // Not yet a child of this type: a synonym, or a synonym's field, is being bundled.
                let spaces = [Namespace::Value, Namespace::Field].into_iter();
                found = spaces.flat_map(|space| self.in_scope(child.name.qualifier, space, name)).collect();
            }
            if found.is_empty() {
                self.note_unseen(Namespace::Value, child.name);
            }
            found.into_iter().for_each(|export| self.exports.add(Export { parent: Some(parent), ..export }));
        }
    }

    fn note_unseen_children(&mut self, item: &Item<'_>) {
        let scope = self.scope;
        for edge in scope.edges(item.name.qualifier) {
            let exports = scope.exports_of(edge);
            if exports.is_some_and(|exports| !exports.named(Namespace::Type, item.name.symbol).is_empty()) {
                self.pass_on_unseen(edge, Symbol::is_capitalised);
                self.note_open(scope.doubt_about_all(edge).filter(may_add_children));
            }
        }
    }

    /// Exports those of an import's unseen names that are `wanted`.
    fn pass_on_unseen(&mut self, edge: &Edge<'_>, wanted: impl Fn(Symbol) -> bool) {
        let unseen = self.scope.exports_of(edge).into_iter().flat_map(|exports| &exports.unseen);
        for (&name, cause) in unseen.filter(|&(&name, _)| wanted(name) && may_admit(edge, name)) {
            self.exports.unseen.entry(name).or_insert_with(|| cause.clone());
        }
    }

    /// What may be unknown among the names that an import brings is unknown among those exported.
    fn pass_on_doubts(&mut self, edge: &Edge<'_>) {
        let scope = self.scope;
        self.exports.ruled_out |= scope.ruled_out_by(edge);
        self.exports.has_generated |= scope.exports_of(edge).is_some_and(|exports| exports.has_generated);
        self.pass_on_unseen(edge, |_| true);
        let Some(cause) = scope.doubt_about_all(edge) else { return };
        match edge.import.items.filter(|items| !edge.import.hiding && !items.iter().any(|item| item.wildcard)) {
            Some(items) => {
                let children = items.iter().flat_map(|item| item.children.unwrap_or_default());
                self.exports.unseen.extend(items.iter().chain(children).map(|item| (item.name.symbol, cause.clone())));
            }
            None => self.note_open(Some(cause)),
        }
    }

    /// The children of a type that are in scope, under whatever qualifier.
    fn bundled_with(&self, parent: DefId) -> Exports {
        let mut bundled = Exports::default();
        self.own_children.get(&parent).into_iter().flatten().for_each(|&export| bundled.add(export));
        if parent.is_resolved() && parent.module == self.scope.id {
            return bundled;
        }
        let is_parent = |other: DefId| other == parent || !other.is_resolved();
        for edge in &self.scope.module.imports {
            let offered = self.scope.exports_of(edge).map_or(&[][..], |table| table.children(parent.name));
            let children = offered.iter().filter(|export| export.parent.is_some_and(is_parent));
            children.filter(|export| admits(&edge.import, export)).for_each(|&export| bundled.add(export));
        }
        bundled
    }

    /// `module M` exports what is in scope both as `x` and as `M.x`.
    fn whole_module(&mut self, name: Symbol) {
        let scope = self.scope;
        if name == scope.module.interface.name {
            self.own_definitions();
        }
        for edge in scope.module.imports.iter().filter(|edge| alias(&edge.import) == name) {
            self.pass_on_doubts(edge);
            for export in scope.exports_of(edge).map_or(&[][..], Exports::all) {
                let DefId { space, name, .. } = export.def;
                let unqualified =
                    || !edge.import.qualified || scope.candidates(None, space, name).contains(&export.def);
                if admits(&edge.import, export) && unqualified() {
                    self.exports.add(*export);
                }
            }
        }
    }
}

/// About how many names an export list has. The modules that it passes on overlap, so only the largest counts.
fn expected_exports(scope: Scope<'_>) -> usize {
    let items = scope.module.parsed.module.exports.unwrap_or_default();
    let modules = items.iter().filter(|item| item.keyword == ItemKeyword::Module);
    let edges = modules.flat_map(|item| scope.edges(Some(item.name.symbol)));
    let whole = edges.filter(|edge| !edge.import.qualified && (edge.import.hiding || edge.import.items.is_none()));
    items.len() + whole.filter_map(|edge| Some(scope.exports_of(edge)?.all().len())).max().unwrap_or(0)
}

/// The type in `T (..)`. If it is unknown, its children are still bundled with it, by its name.
fn parent_named(scope: Scope<'_>, qualifier: Option<Symbol>, name: Symbol) -> DefId {
    let unknown = DefId { module: scope.id, space: Namespace::Unresolved, name };
    scope.lookup(qualifier, Namespace::Type, name).unwrap_or(unknown)
}

/// Whether a type that is at hand may have more constructors for this reason.
fn may_add_children(cause: &Cause) -> bool {
    matches!(cause, Cause::LibraryVersion(_) | Cause::Preprocessor)
}
