//! The `pslint` command: arguments, configuration, file discovery, reports and fixes.

mod arguments;
mod atomic;
mod baseline;
mod commands;
mod diff;
mod error;
mod fixing;
mod input;
mod linting;
mod memory;
mod panics;
mod paths;
mod progress;
mod report;
mod server;
mod session;
mod terminal;
mod text;
mod undecided_limit;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Arguments, Command};
use crate::error::Error;
use crate::terminal::Stream;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    /// No error or warning; notes pass.
    Clean = 0,
    Findings = 1,
    /// pslint could not do all of its job.
    Failed = 2,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    panics::silence();
    let outcome = panics::catch(|| run(&arguments)).unwrap_or_else(|message| Err(Error::new(message)));
    let status = outcome.unwrap_or_else(|error| {
        terminal::tell(&error.render(Stream::Error.look(arguments.color)));
        Status::Failed
    });
    ExitCode::from(status as u8)
}

fn run(arguments: &Arguments) -> Result<Status, Error> {
    let color = arguments.color;
    match &arguments.command {
        None => commands::check::run(&arguments.check, color),
        Some(Command::Synonyms(options)) => commands::synonyms::run(options, color),
        Some(Command::Index(options)) => commands::index::run(options),
        Some(Command::Server(options)) => server::run(options),
        Some(Command::Rules(options)) => commands::rules::list(options, color),
        Some(Command::Explain { rule }) => commands::rules::explain(rule, color),
        Some(Command::Completions { shell }) => commands::completions::run(*shell),
    }
}
