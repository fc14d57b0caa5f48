//! Runs pslint in this process.

use std::io;
use std::path::{Path, PathBuf};

use pslint_analyzer::driver::{self, Outcome, Target};
use pslint_analyzer::facts::{Declaration, GhcOptions, ModuleFacts};
use pslint_analyzer::files::Memory;
use pslint_analyzer::project::Settings;
use pslint_lints::finding::{Finding, Level};
use pslint_lints::selection::Selection;
use pslint_lints::{Linted, lint};

use super::Batch;
use super::ghc::BANGS;

pub struct Checked {
    pub path: PathBuf,
    pub facts: Box<ModuleFacts>,
    pub linted: Linted,
}

impl Checked {
    pub fn line_at(&self, offset: u32) -> u32 {
        self.facts.source.position(offset).0
    }

    pub fn line_of(&self, finding: &Finding) -> u32 {
        self.line_at(finding.primary.span.start)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.linted.findings.iter().filter(|finding| finding.level == Level::Error)
    }

    /// The first line of the declaration that `line` belongs to, or 0 in the header. A signature and its definition
    /// are one declaration.
    pub fn declaration_at(&self, line: u32) -> u32 {
        let declarations = &self.facts.declarations;
        let start = |declaration: &Declaration| self.line_at(declaration.span.start);
        let Some(own) = declarations.iter().rfind(|declaration| start(declaration) <= line) else {
            return 0;
        };
        let namesake = declarations.iter().find(|other| own.name.is_some() && other.name == own.name);
        start(namesake.unwrap_or(own))
    }
}

/// Checks the targets with the default rules and `redundant-bang-patterns`.
pub fn check(batch: &Batch) -> io::Result<Vec<Checked>> {
    let root = Path::new("/");
    let files = Memory::new(batch.files.iter().map(|(path, text)| (root.join(path), text)));
    let targets = batch.targets.iter().map(|path| Target { path: root.join(path), contents: None }).collect();
    let questions = |_: usize, options: &GhcOptions| select(options).questions();
    let report = |index: usize, outcome: Outcome| {
        let path = batch.targets[index].clone();
        match outcome {
            Outcome::Checked(facts) => {
                let linted = lint(&facts, &path, select(&facts.ghc_options));
                Ok(Checked { path, facts, linted })
            }
            other => Err(io::Error::other(format!("pslint did not check {}: {other:?}", path.display()))),
        }
    };
    let run = driver::check(&files, &Settings::default(), targets, &questions, &report);
    run.map_err(|error| io::Error::other(error.to_string()))?.results.into_iter().collect()
}

fn select(options: &GhcOptions) -> Selection {
    let mut selection = Selection::default();
    for flags in [&options.package, &vec![format!("-W{BANGS}")], &options.file] {
        selection.apply_ghc_options(flags, options.version);
    }
    selection
}
