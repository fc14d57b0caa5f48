//! Runs the stages over a set of files: load, link and check. The [`Store`] does so again after an edit.

mod group;
mod load;
mod outcome;
mod overlay;
mod read;
mod store;
mod summary;
#[cfg(test)]
mod tests;
mod trees;

use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

pub use self::outcome::Outcome;
pub use self::read::STANDARD_INPUT;
pub use self::store::Store;
pub use crate::check::Questions;
use crate::facts::GhcOptions;
use crate::files::FileSystem;
use crate::project::{ProjectError, Settings};
use crate::resolve::library;

/// A file to report on.
#[derive(Clone, Debug)]
pub struct Target {
    pub path: PathBuf,
    /// Stands in for the file's bytes, as standard input does.
    pub contents: Option<Vec<u8>>,
}

pub struct Run<R> {
    /// In the order of the targets.
    pub results: Vec<R>,
    /// Project files that could not be understood.
    pub warnings: Vec<String>,
    pub refused_archives: Vec<ProjectError>,
}

/// Says what to ask of a target, given its index, its package's `ghc-options` and its own `OPTIONS_GHC`.
pub type Ask<'q> = &'q (dyn Fn(usize, &GhcOptions) -> Questions + Sync);

/// Gives an idle thread of the pool work that checks will need.
pub fn warm_up() {
    rayon::spawn(library::read_prelude);
}

/// Checks the targets once, on the current thread pool, and keeps nothing.
///
/// `report` is called in parallel, with each target's index, as soon as that target is done.
pub fn check<R: Send>(
    files: &dyn FileSystem,
    settings: &Settings,
    targets: Vec<Target>,
    questions: Ask<'_>,
    report: &(dyn Fn(usize, Outcome) -> R + Sync),
) -> Result<Run<R>, ProjectError> {
    let (mut store, settings, count) = (Store::new(files), Arc::new(settings.clone()), targets.len());
    store.set_targets(targets.iter().map(|target| (target.path.clone(), settings.clone())));
    for Target { path, contents } in targets.into_iter().filter(|target| target.contents.is_some()) {
        store.set_text(&path, contents);
    }
    store.update();
    if let Some(error) = store.error() {
        return Err(error.clone());
    }
    let check_one = |index| report(index, store.check(index, &|options| questions(index, options)));
    let results = (0..count).into_par_iter().with_max_len(1).map(check_one).collect();
    Ok(Run { results, warnings: store.warnings(), refused_archives: store.refused_archives() })
}
