//! The result of a run as data, and its forms of output.

mod broken;
pub mod card;
mod excerpt;
mod github;
mod gitlab;
pub mod json;
mod line_hash;
mod pretty;
mod sarif;
mod short;
pub mod summary;
pub mod undecided;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pslint_analyzer::facts::{ModuleFacts, Remote, Undecided};
use pslint_analyzer::project::GhcVersion;
use pslint_analyzer::source::SourceFile;
use pslint_lints::finding::{Finding, Level};
use pslint_lints::selection::Selection;
use pslint_lints::{Linted, lint};

use crate::arguments::Format;
use crate::baseline::Identity;
use crate::error::Error;
use crate::input::Input;
use crate::terminal::Look;
use crate::undecided_limit::UndecidedLimit;
use crate::{paths, text};

#[derive(Debug)]
pub struct Report {
    pub working_folder: PathBuf,
    /// Sorted by name.
    pub files: Vec<FileReport>,
    pub notices: Notices,
    /// How many fixes were applied.
    pub fixed: usize,
}

#[derive(Debug)]
pub struct FileReport {
    pub path: PathBuf,
    pub name: PathBuf,
    pub selection: Selection,
    pub source: Arc<SourceFile>,
    pub findings: Vec<Finding>,
    /// One for each finding.
    pub identities: Vec<Identity>,
    pub undecided: Vec<Undecided>,
    /// The `max-undecided` of its configuration, with the path of that file.
    pub undecided_limit: Option<(PathBuf, UndecidedLimit)>,
    pub decided: usize,
    pub assumed_ghc: Option<GhcVersion>,
    pub suppressed: usize,
    pub baselined: usize,
    /// Entries of the baseline that no finding of this file needed, though their rule is on.
    pub stale: usize,
    /// How many errors the file has, including those that are suppressed or turned off.
    pub rejections: usize,
}

/// What there is to say besides findings.
#[derive(Debug, Default)]
pub struct Notices {
    pub skipped: Vec<SkippedFile>,
    pub excluded: usize,
    pub warnings: Vec<String>,
    /// Any of these makes the exit status 2.
    pub failures: Vec<Error>,
}

#[derive(Debug)]
pub struct SkippedFile {
    pub path: PathBuf,
    pub name: PathBuf,
    pub reason: String,
}

impl FileReport {
    /// Runs the selected rules.
    pub fn new(input: &Input, facts: ModuleFacts, selection: Selection) -> FileReport {
        let Linted { findings, suppressed, undecided } = lint(&facts, &input.path, selection);
        FileReport {
            path: input.path.clone(),
            name: input.name.clone(),
            selection,
            identities: Identity::of_each(&findings, &facts),
            source: facts.source,
            findings,
            undecided,
            undecided_limit: input.config.path.clone().zip(input.config.max_undecided),
            assumed_ghc: facts.assumed_ghc,
            decided: facts.found.decided_matches,
            suppressed,
            baselined: 0,
            stale: 0,
            rejections: facts.syntax_errors.len() + facts.found.rejections.len(),
        }
    }
}

impl Report {
    /// Also returns a warning, if the format could not hold everything.
    pub fn render(&self, format: Format, look: Look) -> Result<(String, Option<String>), Error> {
        Ok(match format {
            Format::Pretty => (pretty::render(self, look), None),
            Format::Short => (short::render(self, look), None),
            Format::Json => (json::render(self)?, None),
            Format::Sarif => sarif::render(self)?,
            Format::Github => (github::render(self), None),
            Format::Gitlab => (gitlab::render(self)?, None),
        })
    }

    pub fn findings(&self) -> impl Iterator<Item = (&FileReport, &Finding)> {
        self.files.iter().flat_map(|file| std::iter::repeat(file).zip(&file.findings))
    }

    pub fn count(&self, level: Level) -> usize {
        self.findings().filter(|(_, finding)| finding.level == level).count()
    }

    fn fixable(&self) -> usize {
        self.findings().filter(|(_, finding)| finding.fix.is_some()).count()
    }

    fn unsafe_fixable(&self) -> usize {
        self.findings().filter(|(_, finding)| finding.unsafe_fix.is_some()).count()
    }

    fn total(&self, of: impl Fn(&FileReport) -> usize) -> usize {
        self.files.iter().map(of).sum()
    }

    fn undecided(&self) -> impl Iterator<Item = (&FileReport, &Undecided)> {
        self.files.iter().flat_map(|file| std::iter::repeat(file).zip(&file.undecided))
    }

    fn undecided_that_cannot_crash(&self) -> usize {
        self.undecided().filter(|(_, undecided)| undecided.cannot_crash).count()
    }

    fn name_of<'p>(&self, remote: &'p Remote) -> &'p Path {
        paths::name_from(&self.working_folder, &remote.path)
    }

    /// A related place in another file, in words.
    fn describe(&self, remote: &Remote, what: &str) -> String {
        format!("{}:{}:{}: {}", shown(self.name_of(remote)), remote.start.0, remote.start.1, text::line(what))
    }

    /// The folder from which GitHub and GitLab resolve paths. It is the checkout that holds the working folder, or else
    /// the one that holds all the files. A CI job that has no git leaves no `.git`, so the job's workspace comes next.
    fn repository_root(&self) -> PathBuf {
        let holds_all = |root: &&Path| self.files.iter().all(|file| file.path.starts_with(root));
        let workspace = || {
            let named = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"].into_iter().filter_map(std::env::var_os);
            named
                .map(|folder| paths::real(Path::new(&folder)))
                .find(|folder| folder.is_absolute() && self.working_folder.starts_with(folder))
        };
        let checkout = paths::git_root(&self.working_folder)
            .or_else(|| paths::git_root(&self.files.first()?.path).filter(holds_all));
        checkout.map(Path::to_owned).or_else(workspace).unwrap_or_else(|| self.working_folder.clone())
    }
}

/// The path from the repository's root with links resolved, as GitHub knows it; absolute if it lies outside.
fn in_repository(root: &Path, path: &Path) -> PathBuf {
    let real = paths::real(path);
    real.strip_prefix(root).unwrap_or_else(|_| paths::name_from(root, path)).to_owned()
}

/// A path for a line of text. GitHub's runner would obey a line that starts with `::`.
pub fn shown(name: &Path) -> String {
    let name = name.to_string_lossy();
    let guard = if name.trim_start().starts_with("::") { "./" } else { "" };
    format!("{guard}{}", text::line(&name))
}

/// `file:line:column`.
pub fn position(name: &Path, source: &SourceFile, offset: u32) -> String {
    let (line, column) = source.position(offset);
    format!("{}:{line}:{column}", shown(name))
}

pub fn level_name(level: Level) -> &'static str {
    match level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Note => "note",
    }
}
