//! The places where each part of a library is kept once it has been parsed, for the life of the process.

use std::sync::{LazyLock, OnceLock};

use bumpalo_herd::Herd;
use rustc_hash::FxHashMap;

use crate::library::{Changes, Index, LibraryModule, MAX_INDEXES, Package, text};
use crate::resolve::ModuleId;
use crate::resolve::definitions::{Definition, Definitions, Instance};
use crate::resolve::export_table::Exports;
use crate::resolve::module::Interface;
use crate::symbol::Symbol;
use crate::syntax;
use crate::syntax::ast::{Decl, DeclKind};

struct ParsedIndex {
    modules: Box<[OnceLock<Box<ParsedModule>>]>,
    packages: Box<[ParsedPackage]>,
}

#[derive(Default)]
pub struct ParsedModule {
    pub interface: OnceLock<Interface<'static>>,
    functions: OnceLock<FxHashMap<&'static [u8], Function>>,
    pub exports: OnceLock<Exports>,
    pub orphans: OnceLock<Orphans>,
    pub revised_interfaces: ByChanges<Interface<'static>>,
    pub revised_exports: ByChanges<Option<Exports>>,
}

struct Function {
    signature: &'static str,
    parsed: OnceLock<Option<Definition<'static>>>,
}

#[derive(Default)]
pub struct ParsedPackage {
    /// Sorted.
    pub closure: OnceLock<Vec<Package>>,
    /// By the unqualified name of the class or family.
    pub instances: OnceLock<FxHashMap<&'static str, InstanceGroup>>,
}

/// The modules whose orphan instances an import brings along.
pub struct Orphans {
    /// Sorted.
    pub modules: Vec<LibraryModule>,
    /// There are no others, whose facts are not at hand.
    pub is_whole: bool,
}

pub struct InstanceGroup {
    pub lines: &'static str,
    pub parsed: OnceLock<Vec<LibraryInstance>>,
}

#[derive(Clone, Copy)]
pub struct LibraryInstance {
    pub home: ModuleId,
    pub is_orphan: bool,
    pub instance: Instance<'static>,
}

/// A value for each set of changes. A run has one or two such sets.
pub struct ByChanges<T>(OnceLock<Box<boxcar::Vec<(Changes, T)>>>);

impl<T> Default for ByChanges<T> {
    fn default() -> ByChanges<T> {
        ByChanges(OnceLock::new())
    }
}

impl<T> ByChanges<T> {
    /// Two threads may both compute the value, and then both take the one that was stored first.
    pub fn get(&self, changes: Changes, compute: impl FnOnce() -> T) -> &T {
        let values = self.0.get_or_init(Box::default);
        let find = || values.iter().map(|(_, entry)| entry).find(|(other, _)| *other == changes);
        let (_, value) = find().unwrap_or_else(|| {
            let own = values.push((changes, compute()));
            find().unwrap_or(&values[own])
        });
        value
    }
}

fn of_index(index: Index) -> &'static ParsedIndex {
    static INDEXES: [OnceLock<ParsedIndex>; MAX_INDEXES] = [const { OnceLock::new() }; MAX_INDEXES];
    INDEXES[index.number()].get_or_init(|| ParsedIndex {
        modules: index.modules().map(|_| OnceLock::new()).collect(),
        packages: index.packages().map(|_| ParsedPackage::default()).collect(),
    })
}

/// `None` stands for the home of built-in syntax, which declares nothing.
pub fn of(module: Option<LibraryModule>) -> &'static ParsedModule {
    static SYNTAX: OnceLock<Box<ParsedModule>> = OnceLock::new();
    module.map_or(&SYNTAX, |module| &of_index(module.index).modules[module.position()]).get_or_init(Box::default)
}

pub fn of_package(package: Package) -> &'static ParsedPackage {
    &of_index(package.index).packages[package.position()]
}

static ARENAS: LazyLock<Herd> = LazyLock::new(Herd::new);

pub fn parse(declarations: &str) -> &'static [Decl<'static>] {
    syntax::parse(declarations, text::extensions(), &ARENAS.get()).module.decls
}

pub fn function(module: LibraryModule, name: Symbol) -> Option<&'static Definition<'static>> {
    let functions = of(Some(module)).functions.get_or_init(|| {
        let entry = |line| {
            Some((text::signed_function(line)?.as_bytes(), Function { signature: line, parsed: OnceLock::new() }))
        };
        let lines = text::lines(text::declarations(module.text().unwrap_or_default()));
        // The first signature of a name stands.
        lines.filter_map(entry).collect::<Vec<_>>().into_iter().rev().collect()
    });
    let function = functions.get(name.as_bytes())?;
    let read = || match parse(function.signature) {
        [Decl { kind: DeclKind::Signature(_, ty), .. }] => {
            Some(Definition::Variable { signature: Some(ty), function: None })
        }
        _ => None,
    };
    function.parsed.get_or_init(read).as_ref()
}

pub fn collect(decls: &'static [Decl<'static>]) -> Definitions<'static> {
    Definitions::collect(decls, &ARENAS.get())
}
