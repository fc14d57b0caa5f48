//! Runs the stages over a set of files.

mod load;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use bumpalo_herd::Herd;
use rayon::prelude::*;

use crate::check;
use crate::facts::{ModuleFacts, Skipped};
use crate::files::FileSystem;
use crate::project::{ProjectError, Settings, Workspace};
use crate::resolve::ModuleId;
use crate::resolve::library::read_prelude;
use crate::resolve::program::Program;
use crate::resolve::scope::Scope;
use crate::syntax::MAX_NESTING;
use crate::syntax::error::SyntaxErrorKind;

/// A file to report on.
#[derive(Clone, Debug)]
pub struct Target {
    pub path: PathBuf,
    /// Stands in for the file's bytes, as standard input does.
    pub contents: Option<Vec<u8>>,
}

/// Questions that cost time, and so are answered only when asked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Questions {
    pub record_selectors: bool,
    pub bangs: bool,
    /// Fills `ModuleFacts::synonyms`.
    pub describe_synonyms: bool,
}

/// What became of one target.
#[derive(Debug)]
pub enum Outcome {
    Checked(Box<ModuleFacts>),
    /// Not plain Haskell, or not built on this platform; no fault.
    Skipped(Skipped),
    /// Unreadable, past a limit, or a defect in pslint. The text names the cause.
    Failed(String),
}

pub struct Run<R> {
    /// In the order of the targets.
    pub results: Vec<R>,
    /// Project files that could not be understood.
    pub warnings: Vec<String>,
    pub refused_archives: Vec<ProjectError>,
}

/// Says what to ask of a target, given its index, its package's `ghc-options` and its own `OPTIONS_GHC`.
pub type Ask<'q> = &'q (dyn Fn(usize, &[String], &[String]) -> Questions + Sync);

/// Gives an idle thread of the pool work that `check` will need.
pub fn warm_up() {
    rayon::spawn(read_prelude);
}

/// Loads the targets and all that they import, then checks the targets, on the current thread pool.
///
/// `report` is called in parallel, with each target's index, as soon as that target is done.
pub fn check<R: Send>(
    files: &dyn FileSystem,
    settings: &Settings,
    targets: Vec<Target>,
    questions: Ask<'_>,
    report: &(dyn Fn(usize, Outcome) -> R + Sync),
) -> Result<Run<R>, ProjectError> {
    let workspace = Workspace::new(files, settings)?;
    let arenas = Herd::new();
    let (modules, loaded) = load::load(&workspace, &arenas, targets);
    let program = Program::new(modules, &settings.complete_sets);
    let check_one = |(index, loaded): (usize, Result<ModuleId, load::Refusal>)| {
        let outcome = loaded.and_then(|module| guarded(|| outcome_of(&program, module, index, questions)));
        report(index, outcome.unwrap_or_else(load::Refusal::into_outcome))
    };
    let results = loaded.into_par_iter().with_max_len(1).enumerate().map(check_one).collect();
    program.drop_in_parallel();
    Ok(Run { results, warnings: workspace.warnings(), refused_archives: workspace.refused_archives().to_vec() })
}

fn outcome_of(program: &Program<'_>, module: ModuleId, index: usize, questions: Ask<'_>) -> Outcome {
    let Some(scope) = Scope::of(program, module) else { return Outcome::Failed("it was not loaded".to_owned()) };
    let source = scope.module;
    let missing_extension = source.parsed.errors.iter().find_map(|error| match error.kind {
        SyntaxErrorKind::MissingExtension { extension, .. } => Some(extension),
        _ => None,
    });
    match (source.text.missing_includes.first(), missing_extension) {
        _ if !source.unit.builds(&source.path) => Outcome::Skipped(Skipped::NotBuilt),
        _ if source.parsed.too_deep => Outcome::Failed(format!("it nests more than {MAX_NESTING} levels deep")),
        (_, Some(extension)) if source.is_stray => Outcome::Skipped(Skipped::Stray(extension)),
        (Some(include), _) if !source.parsed.errors.is_empty() => {
            Outcome::Skipped(Skipped::MissingInclude(include.clone()))
        }
        _ => {
            let questions = questions(index, &source.unit.ghc_options, &source.text.file_options);
            Outcome::Checked(Box::new(check::module(scope, questions)))
        }
    }
}

/// Keeps a defect that one file brings out from ending the run.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, load::Refusal> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        load::Refusal::Failed(format!("internal error, which is a defect in pslint: {}", message.unwrap_or("a panic")))
    })
}
