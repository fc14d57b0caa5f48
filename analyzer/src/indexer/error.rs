//! Why an index could not be made.

use std::path::PathBuf;
use std::{fmt, io};

use crate::library::file::FileError;
use crate::version::GhcVersion;

#[derive(Debug)]
pub enum IndexError {
    /// A program could not be started.
    CannotRun {
        program: PathBuf,
        cause: io::Error,
    },
    /// A command ended in failure, and said this.
    Failed {
        command: String,
        message: String,
    },
    /// A command printed something else than expected, which starts like this.
    NotUnderstood {
        command: String,
        start: String,
    },
    /// A command printed more than this many bytes.
    TooMuchOutput {
        command: String,
        limit: u64,
    },
    TooOld(GhcVersion),
    /// No `ghc-pkg` of the compiler's version lies beside it or on the PATH.
    NoPackageTool(GhcVersion),
    NotInstalled(Vec<String>),
    TwoVersions {
        package: String,
        versions: [String; 2],
    },
    /// The index would be past a limit.
    Unreadable(FileError),
}

impl IndexError {
    pub(super) fn not_understood(command: String, output: &str) -> IndexError {
        const SHOWN: usize = 80;
        let start = output.trim_start().lines().next().unwrap_or_default().chars().take(SHOWN).collect();
        IndexError::NotUnderstood { command, start }
    }
}

impl fmt::Display for IndexError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            IndexError::CannotRun { program, cause } if cause.kind() == io::ErrorKind::NotFound => {
                write!(out, "cannot run `{}`: it was not found", program.display())
            }
            IndexError::CannotRun { program, cause } => write!(out, "cannot run `{}`: {cause}", program.display()),
            IndexError::Failed { command, message } => write!(out, "`{command}` failed: {message}"),
            IndexError::NotUnderstood { command, start } if start.is_empty() => {
                write!(out, "cannot understand the output of `{command}`: it is empty")
            }
            IndexError::NotUnderstood { command, start } => {
                write!(out, "cannot understand the output of `{command}`, such as `{start}`")
            }
            IndexError::TooMuchOutput { command, limit } => {
                write!(out, "`{command}` printed more than {} MiB", limit >> 20)
            }
            IndexError::TooOld(version) => write!(out, "this is GHC {version}, and an index needs GHC 9.0 or later"),
            IndexError::NoPackageTool(version) => {
                write!(out, "cannot find the `ghc-pkg` of GHC {version}, beside the compiler or on the PATH")
            }
            IndexError::NotInstalled(packages) => match &packages[..] {
                [package] => write!(out, "the package {package} is not installed"),
                _ => write!(out, "these packages are not installed: {}", packages.join(", ")),
            },
            IndexError::TwoVersions { package, versions: [one, other] } => {
                write!(out, "the installed dependencies use two versions of {package}, {one} and {other}")
            }
            IndexError::Unreadable(cause) => write!(out, "the index would be unusable, because {cause}"),
        }
    }
}

impl std::error::Error for IndexError {}
