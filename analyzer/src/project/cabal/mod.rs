//! Cabal's file format, from text to the options of each component. Nothing here touches a file.
//!
//! [`fields`] reads the outline of a file, [`description`] sorts it into components, and [`build_info`] settles their
//! conditionals for one compiler and one choice of flags.

pub mod bounds;
pub mod build_info;
pub mod condition;
pub mod dependency;
pub mod description;
pub mod fields;
pub mod scanner;

use std::path::PathBuf;

use self::build_info::configure;
use self::condition::Flags;
use self::description::Description;
use crate::version::GhcVersion;

/// Reads the text of a `.cabal` file as far as the options of its components, and says what it could not understand.
/// It touches no file, so it suits a fuzzer.
pub fn cabal_problems(text: &str) -> Vec<String> {
    let mut problems = Vec::new();
    let items = fields::parse(text, &mut problems);
    let description = Description::new(PathBuf::new(), items, &mut problems);
    problems.extend(configure(&description, GhcVersion::DEFAULT, &Flags::default()).problems);
    problems.into_iter().map(|problem| problem.message).collect()
}
