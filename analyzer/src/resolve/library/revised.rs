//! The modules of a library that ships with GHC, as they are at another version.
//!
//! ```haskell
//! count (AcyclicSCC _) = 1
//! count (NECyclicSCC vs) = length vs   -- complete from containers 0.7 on; before it, no such constructor exists
//! ```
//!
//! A module's recorded changes replace some of its declarations, and every export list follows them. Entities keep
//! their ids, so a source module means the same `SCC` whichever version its own component uses.

use super::parsed::{self, collect, parse};
use crate::library::text::{self, ExportGroup};
use crate::library::{Changes, LibraryModule, boot_module};
use crate::resolve::export_table::{Export, Exports};
use crate::resolve::module::Interface;
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{Decl, DeclKind};

/// `changes` are those to this module.
pub fn interface(module: LibraryModule, changes: Changes) -> &'static Interface<'static> {
    parsed::of(Some(module)).revised_interfaces.get(changes, || {
        // There are few sets of changes, and each is kept for the life of the process.
        let new: &[Decl<'static>] =
            Vec::leak(changes.iter().flat_map(|change| parse(text::declarations(change.text))).copied().collect());
        let unknown: Vec<&str> = changes.iter().flat_map(|change| change.unknown_names()).collect();
        let redeclared = collect(new);
        let drops_pragmas = changes.iter().any(|change| change.drops_pragmas());
        let is_outdated = |decl: &'static Decl<'static>| match collect(std::slice::from_ref(decl)).entries.first() {
            Some(entry) => unknown.contains(&entry.name.as_str()) || redeclared.get(entry.space, entry.name).is_some(),
            None => drops_pragmas && matches!(decl.kind, DeclKind::Complete(..)),
        };
        let old = parse(text::declarations(module.text().unwrap_or_default())).iter().filter(|decl| !is_outdated(decl));
        let decls: &[Decl<'static>] = Vec::leak(new.iter().chain(old).copied().collect());
        Interface { definitions: collect(decls), ..*super::unrevised_interface(Some(module)) }
    })
}

/// `None` if the changes do not touch what the module exports.
pub fn exports(module: LibraryModule, changes: Changes) -> Option<&'static Exports> {
    let revised = parsed::of(Some(module)).revised_exports.get(changes, || {
        let old = super::unrevised_exports(Some(module));
        let groups = changes.iter().flat_map(|change| text::exports(change.text).map(|group| (change.module, group)));
        let added: Vec<Export> = groups.flat_map(|(changed, group)| additions(module, old, changed, group)).collect();
        // A name that lost its declaration stays exported, so that its uses blame the library's version.
        (!added.is_empty()).then(|| {
            let mut exports = Exports::default();
            old.all().iter().chain(&added).for_each(|&export| exports.add(export));
            exports.open = old.open.clone();
            exports
        })
    });
    revised.as_ref()
}

/// A new child is exported wherever another child of its type is. Any other new name comes from the changed module.
fn additions(module: LibraryModule, old: &Exports, changed: LibraryModule, group: ExportGroup<'_>) -> Vec<Export> {
    let entity = |home: &str, space: Namespace, name: &str| {
        Some(DefId { module: ModuleId::of_library(boot_module(home)?), space, name: Symbol::new(name) })
    };
    let parent = group.parent.and_then(|(home, name)| entity(home, Namespace::Type, name));
    let is_exported = match parent {
        Some(parent) => old.all().iter().any(|child| child.parent == Some(parent)),
        None => module == changed,
    };
    let defs = group.names().filter_map(|name| entity(group.home, super::namespace(group.kind), name));
    defs.filter(|_| is_exported).map(|def| Export { def, parent }).collect()
}
