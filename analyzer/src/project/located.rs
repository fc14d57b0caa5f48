//! An import, and what it leads to.

use std::path::PathBuf;
use std::sync::Arc;

use super::unit::Unit;
use crate::library::LibraryModule;
use crate::symbol::Symbol;

#[derive(Clone, Debug)]
pub enum Located {
    /// A canonical path, and the unit that compiles it for this importer. One file can be a module of several units.
    Source { path: PathBuf, unit: Arc<Unit> },
    /// The build makes the module from a file that pslint cannot read, such as a Backpack signature.
    Generated,
    /// A package lists the module, but has no file for it.
    WithoutFile,
    /// No source is on hand, but the facts of a dependency are.
    Library(LibraryModule),
    /// No dependency is known to have the module.
    NotFound,
    /// As `NotFound`, for the module of this name, which a mixin or a re-export shows under the imported one.
    Renamed(String),
    /// No source is on hand, and a mixin hides a library's module of this name.
    Hidden,
}

/// An import, as far as its meaning depends on the unit alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Query {
    pub unit: usize,
    pub module: Symbol,
    pub package: Option<Symbol>,
    pub boot: bool,
}
