//! Tools for those who work on pslint. `cargo xtask --help` lists them, and `CONTRIBUTING.md` says when to use each.
//!
//! A task is a module with its `Arguments` and a function `run`, which says whether the task passed. The exit status
//! is 0 if it did, 1 if it did not, and 2 if it could not be run.

mod compare;
mod fuzz;
mod libraries;
mod witnesses;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, io};

use clap::{Parser, Subcommand};
use pslint_analyzer::files::normalize;

/// Tools for those who work on pslint
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Arguments {
    /// Build the task with optimisation and debug assertions, which pays for a long run
    #[arg(long, global = true)]
    optimised: bool,
    #[command(subcommand)]
    task: Task,
}

#[derive(Subcommand)]
enum Task {
    /// Compare pslint with the `ghc` on the PATH
    Compare(compare::Arguments),
    /// Feed mutated files to one stage of pslint
    Fuzz(fuzz::Arguments),
    /// Regenerate the built-in facts of libraries from the `ghc` on the PATH
    Libraries(libraries::Arguments),
    /// Have the `ghc` on the PATH run the values that pslint's own rules show
    Witnesses(witnesses::Arguments),
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let status = if arguments.optimised { run_optimised() } else { run(&arguments.task) };
    status.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn run(task: &Task) -> io::Result<ExitCode> {
    let passed = match task {
        Task::Compare(arguments) => compare::run(arguments)?,
        Task::Fuzz(arguments) => fuzz::run(arguments)?,
        Task::Libraries(arguments) => libraries::run(arguments)?,
        Task::Witnesses(arguments) => witnesses::run(arguments)?,
    };
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Has cargo build this program under the `fuzz` profile, and run it with the other arguments.
fn run_optimised() -> io::Result<ExitCode> {
    let status = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(["run", "--profile", "fuzz", "--manifest-path", concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"), "--"])
        .args(env::args_os().skip(1).filter(|argument| argument != "--optimised"))
        .status()?;
    Ok(ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(2)))
}

/// The top folder of pslint's repository.
fn checkout() -> PathBuf {
    normalize(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."))
}
