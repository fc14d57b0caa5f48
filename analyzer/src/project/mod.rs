//! Which file is which module, with which options.

mod archive;
mod bounds;
mod build_info;
mod condition;
mod dependency;
mod description;
mod fields;
mod given;
mod hpack;
mod lookup;
mod memo;
mod package;
mod plan;
mod project_file;
mod reader;
mod scanner;
#[cfg(test)]
mod tests;
mod unit;
mod workspace;
mod yaml;
mod yaml_file;

use std::fmt;
use std::path::PathBuf;

pub use crate::version::GhcVersion;
pub use lookup::Located;
pub use package::cabal_problems;
pub use unit::Unit;
pub use workspace::Workspace;

/// What the user says about a project, on top of what its own files say.
#[derive(Clone, Debug, Default)]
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

/// A part of a project file that could not be understood.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Problem {
    line: Option<u32>,
    message: String,
}

impl Problem {
    fn new(line: Option<u32>, message: impl Into<String>) -> Problem {
        Problem { line, message: message.into() }
    }

    /// Says that `text` is not a valid `what`, quoting only its start.
    fn unreadable(line: Option<u32>, what: &str, text: &str) -> Problem {
        let start: String = text.trim().lines().next().unwrap_or_default().chars().take(60).collect();
        Problem::new(line, format!("cannot understand the {what} `{start}`"))
    }
}
