//! From bytes on disk to the text that the parser reads, and back.
//!
//! [`decode`] gives the text that the author sees. [`prepare`] removes literate prose, runs CPP and reads the
//! file's header; its result maps every span of the code back to that text.

mod cpp;
mod encoding;
mod error;
mod file;
mod flags;
mod generators;
mod header;
mod literate;
mod map;
mod options;
mod prepare;
mod problem;
#[cfg(test)]
mod tests;

pub(crate) use self::flags::plugins;
pub(crate) use self::literate::is_literate;
pub use cpp::{MAX_CONDITION_DEPTH, MAX_EXPANSION_BYTES, MAX_INCLUDE_DEPTH, MAX_MACRO_DEPTH};
pub use encoding::{MAX_FILE_BYTES, decode};
pub use error::SourceError;
pub use file::SourceFile;
pub use generators::Generator;
pub use options::{Build, CabalBuild, Preprocessing};
pub use prepare::{Prepared, prepare};
pub use problem::{MAX_PROBLEMS, Problem};
