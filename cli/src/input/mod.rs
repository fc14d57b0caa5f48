//! What to check, and with which settings.

pub mod cabal_cache;
pub mod config;
mod config_file;
pub mod discovery;
pub mod names;
mod pattern;
mod walk;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use config::Config;
use pslint_analyzer::library::INDEX_FILE_NAME;

/// Haskell, and then the inputs of other tools, which are named as skipped.
const EXTENSIONS: [&str; 8] = ["hs", "lhs", "hs-boot", "lhs-boot", "hsc", "x", "y", "chs"];

/// A file to report on.
#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    /// The path as reports show it.
    pub name: PathBuf,
    pub is_stdin: bool,
    pub config: Arc<Config>,
}

pub fn is_source(path: &Path) -> bool {
    path.extension().and_then(OsStr::to_str).is_some_and(|extension| EXTENSIONS.contains(&extension))
}

/// Whether the file says how the modules in its folder are read.
fn is_project_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.ends_with(".cabal")
        || name.starts_with("cabal.project")
        || ["package.yaml", "stack.yaml", config::FILE_NAME, INDEX_FILE_NAME].contains(&&*name)
}

fn holds_package_file(folder: &Path) -> bool {
    let is_package_file = |path: PathBuf| path.extension() == Some("cabal".as_ref()) || path.ends_with("package.yaml");
    folder.read_dir().is_ok_and(|entries| entries.flatten().map(|entry| entry.path()).any(is_package_file))
}

/// Whether pslint would read a file of this name, and so must never write a report over it.
pub fn is_readable_kind(path: &Path) -> bool {
    is_source(path) || is_project_file(path)
}
