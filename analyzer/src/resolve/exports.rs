//! Works out what a module exports, and with which type each name is bundled.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::definitions::Entry;
use super::export_table::{Export, Exports};
use super::module::{Edge, Imported};
use super::program::Program;
use super::scope::{Scope, admits, alias, lists, namespaces};
use super::{DefId, ModuleId, Namespace};
use crate::facts::Cause;
use crate::symbol::Symbol;
use crate::syntax::ast::{Item, ItemKeyword};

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
            let size = table.all().len();
            changed |= tables.insert(scope.id, table).is_some_and(|old| old.all().len() != size);
        }
        if !changed {
            return tables;
        }
    }
    tables.values_mut().for_each(|table| table.open = Some(Cause::Budget));
    tables
}

/// Why a name is unknown, given the imports that may supply it. If several are missing, the first few are named.
pub fn cause_among(scope: Scope<'_>, imports: &[&Edge<'_>], name: Symbol) -> Option<Cause> {
    const MAX_NAMED: usize = 3;
    let first = imports.first()?;
    let mut missing: Vec<&str> = imports
        .iter()
        .filter(|edge| edge.target == Imported::NotFound)
        .map(|edge| edge.import.module.symbol.as_str())
        .collect();
    missing.dedup();
    match &missing[..] {
        _ if first.target != Imported::NotFound || lists(&first.import, name) => cause_of(scope, first),
        names if names.len() > MAX_NAMED => Some(Cause::ModuleNotFound(names[..MAX_NAMED].join(", ") + " and others")),
        names => Some(Cause::ModuleNotFound(names.join(", "))),
    }
}

/// Why an import may bring unknown names.
fn cause_of(scope: Scope<'_>, edge: &Edge<'_>) -> Option<Cause> {
    let name = || edge.import.module.symbol.to_string();
    match edge.target {
        Imported::NotFound => Some(Cause::ModuleNotFound(name())),
        Imported::Skipped => Some(Cause::ModuleSkipped(name())),
        Imported::Module(target) if target.is_source() => scope.exports_of(edge)?.open.clone(),
        Imported::Module(_) => scope.is_open(edge).then_some(Cause::LibraryVersion),
    }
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
        own.open = scope.module.is_partial().then(|| match scope.module.interface.definitions.has_splice {
            true => Cause::Splice,
            false => Cause::ModuleSkipped(scope.module.interface.name.to_string()),
        });
        let listed = scope.module.parsed.module.exports.map_or(0, <[Item<'_>]>::len);
        Exporter { scope, exports: Exports::with_capacity(listed.max(own.all().len() / 2)), own, own_children }
    }

    fn run(mut self) -> Exports {
        let header = &self.scope.module.parsed.module;
        match header.exports {
            Some(items) => items.iter().for_each(|item| self.item(item)),
            None => self.own_definitions(),
        }
        if header.broken_header {
            self.exports.open = self.own.open;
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
        self.note_open(self.own.open.clone());
    }

    fn note_open(&mut self, cause: Option<Cause>) {
        self.exports.open = self.exports.open.take().or(cause);
    }

    fn note_unknown(&mut self, qualifier: Option<Symbol>, name: Symbol) {
        if self.exports.open.is_none() {
            let import = cause_among(self.scope, &self.scope.unsure_imports(qualifier, name), name);
            let cause = import.or_else(|| self.own.open.clone());
            self.exports.open = Some(cause.unwrap_or_else(|| Cause::UnknownName(name.to_string())));
        }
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
            self.note_unknown(qualifier, name);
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
                self.note_unknown(child.name.qualifier, name);
            }
            found.into_iter().for_each(|export| self.exports.add(Export { parent: Some(parent), ..export }));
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
            self.note_open(cause_of(scope, edge));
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

/// The type in `T (..)`. If it is unknown, its children are still bundled with it, by its name.
fn parent_named(scope: Scope<'_>, qualifier: Option<Symbol>, name: Symbol) -> DefId {
    let unknown = DefId { module: scope.id, space: Namespace::Unresolved, name };
    scope.lookup(qualifier, Namespace::Type, name).unwrap_or(unknown)
}
