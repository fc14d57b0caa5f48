//! What is known of libraries whose sources are not at hand: their exports and declarations, by package and version.
//!
//! The facts come in an *index*. One is built into the program, and `pslint index` writes others. `docs/libraries.md`
//! describes both. This folder holds text and knows nothing of names in scope; `resolve::library` parses it.

mod changes;
pub mod file;
mod index;
mod selection;
#[cfg(test)]
mod tests;
pub mod text;
mod trust;

pub use changes::Changes;
pub use index::{Index, LibraryModule, MAX_INDEXES, Package, may_be_synonym_or_member};
pub use selection::{Selection, UNSTABLE_PACKAGES};
pub use trust::{Demand, Trust};

/// The name under which checks look for a project's index.
pub const INDEX_FILE_NAME: &str = "pslint.index";

/// The packages that ship with GHC and whose facts are built in.
pub const BOOT_PACKAGES: [&str; 30] = [
    "array",
    "base",
    "binary",
    "bytestring",
    "containers",
    "deepseq",
    "directory",
    "exceptions",
    "filepath",
    "ghc-bignum",
    "ghc-boot",
    "ghc-boot-th",
    "ghc-compact",
    "ghc-heap",
    "ghc-prim",
    "haskeline",
    "hpc",
    "integer-gmp",
    "mtl",
    "parsec",
    "pretty",
    "process",
    "stm",
    "template-haskell",
    "terminfo",
    "text",
    "time",
    "transformers",
    "unix",
    "xhtml",
];

pub fn is_boot_package(name: &str) -> bool {
    BOOT_PACKAGES.binary_search(&name).is_ok()
}

/// The built-in module of this name among the packages that ship with GHC. An exposed one wins over a hidden one.
pub fn boot_module(name: &str) -> Option<LibraryModule> {
    let candidates = Index::BUILT_IN.modules_named(name).filter(|module| module.package().is_boot());
    candidates.min_by_key(|module| !module.is_exposed())
}
