//! What the package and the command line say about a file.

use std::path::PathBuf;

use crate::version::GhcVersion;

#[derive(Clone, Copy)]
pub struct Preprocessing<'p> {
    /// As after `-X`.
    pub extensions: &'p [String],
    pub ghc_options: &'p [String],
    /// `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`.
    pub defines: &'p [String],
    pub include_folders: &'p [PathBuf],
    pub ghc_version: GhcVersion,
    /// If that version is assumed, the oldest and the newest that would do as well.
    pub other_ghc_versions: &'p [GhcVersion],
    /// Takes the name as macros write it, such as `template_haskell`.
    pub package_version: &'p (dyn Fn(&str) -> Option<Vec<u32>> + Sync),
    pub build: Build<'p>,
}

/// What builds a file, as far as that decides which macros are defined.
#[derive(Clone, Copy, Debug)]
pub enum Build<'p> {
    /// Any package may be installed.
    Unknown,
    /// Cabal's library, which stack uses too. It shows GHC only the packages that the component depends on.
    Cabal(CabalBuild<'p>),
}

#[derive(Clone, Copy, Debug)]
pub struct CabalBuild<'p> {
    pub package: &'p str,
    pub is_library: bool,
    /// The `build-type` is `Simple`.
    pub is_simple: bool,
    /// A script of the package's own, or a part of its file that could not be read, may define any macro.
    pub may_define_more: bool,
}
