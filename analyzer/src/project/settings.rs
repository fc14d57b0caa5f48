//! What the user says about a project.

use std::fmt;
use std::path::PathBuf;

use crate::version::GhcVersion;

/// What the user says about a project, on top of what its own files say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub ghc_version: Option<GhcVersion>,
    /// As after `-X`.
    pub extensions: Vec<String>,
    /// `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    pub include_folders: Vec<PathBuf>,
    pub source_folders: Vec<PathBuf>,
    /// Cabal flags.
    pub flags: Vec<(String, bool)>,
    /// Folders or archives of source packages, read for their declarations.
    pub dependencies: Vec<PathBuf>,
    /// COMPLETE sets that a library forgot; members are written `Module.Name`.
    pub complete_sets: Vec<Vec<String>>,
    /// The types whose constructors no wildcard may stand for, each written `Type` or `Module.Type`.
    pub closed_types: Vec<String>,
    /// Turns off the assumptions about a replacement Prelude and about unseen types.
    pub assume_nothing: bool,
    /// Where cabal keeps source archives, best guess first.
    pub package_caches: Vec<PathBuf>,
}

/// A dependency that the user named and that cannot be used.
#[derive(Clone, Debug)]
pub struct ProjectError {
    pub dependency: PathBuf,
    pub reason: String,
}

impl fmt::Display for ProjectError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read the dependency {}: {}", self.dependency.display(), self.reason)
    }
}

impl std::error::Error for ProjectError {}
