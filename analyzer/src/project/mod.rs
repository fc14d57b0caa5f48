//! Which file is which module, with which options.
//!
//! A [`Workspace`] answers two questions: under which [`Unit`] is this file compiled, and which file does this import
//! mean? Each layer uses only those before it:
//!
//! 1. `reader` reads folders, files and archives, each once.
//! 2. `cabal` and `hpack` turn a package file into a description, and `package_files` finds those of a folder.
//! 3. `project_file`, `plan`, `given`, `repository` and `indexes` say which packages are built together, and where their
//!    dependencies are.
//! 4. `members` and `package` settle the compiler, the flags and the conditionals, and `packages` remembers the results.
//! 5. `unit` holds the `options` and `libraries` of one component, and `membership` says which component has a file.
//! 6. `workspace` finds the unit of a file, and `lookup` the file of an import.

mod absent;
mod archive;
mod autogen;
mod cabal;
mod given;
mod hpack;
mod indexes;
mod libraries;
mod located;
mod locations;
mod lookup;
mod members;
mod membership;
mod memo;
mod options;
mod package;
mod package_files;
mod packages;
mod plan;
mod problem;
mod project_file;
mod reader;
mod repository;
mod script;
mod settings;
#[cfg(test)]
mod tests;
mod unit;
mod workspace;
mod yaml;
mod yaml_file;

pub use cabal::cabal_problems;
pub use libraries::Requirement;
pub use located::Located;
pub use settings::{ProjectError, Settings};
pub use unit::Unit;
pub use workspace::Workspace;

pub use crate::version::GhcVersion;
