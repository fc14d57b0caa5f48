//! The inputs of one command, and the store that holds them from one round of checks to the next.

use std::collections::BTreeSet;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use pslint_analyzer::driver::{self, Outcome, Questions, Store};
use pslint_analyzer::facts::{GhcOptions, ModuleFacts, Skipped};
use pslint_analyzer::files::Disk;
use pslint_analyzer::project::{ProjectError, Settings};
use pslint_lints::describe_skipped;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::arguments::InputOptions;
use crate::error::Error;
use crate::input::discovery::{self, Discovered};
use crate::input::{self, Input, cabal_cache, names};
use crate::report::{Notices, SkippedFile};
use crate::{memory, panics, paths, progress};

/// Only the pages that are used cost memory.
const STACK_BYTES: usize = 16 << 20;

pub struct Session {
    pub working_folder: PathBuf,
    pub inputs: Vec<Input>,
    /// What standard input held, if it was read.
    pub stdin: Option<Vec<u8>>,
    /// Its targets are the inputs.
    store: Store<'static>,
}

/// What a command asks of each file.
pub trait Job: Sync {
    type Answer: Send;

    fn questions(&self, input: &Input, options: &GhcOptions) -> Questions;

    /// Runs in parallel, as each file finishes.
    fn answer(&self, input: &Input, facts: ModuleFacts) -> Self::Answer;
}

pub enum Done<A> {
    Answered(A),
    Skipped(String),
    /// There was nothing to check, and so nothing to say.
    Empty,
    Failed(String),
}

impl Session {
    /// The session of a command, and what there is to say about the path arguments. Freeing it would delay the exit.
    pub fn start(options: &InputOptions) -> Result<(ManuallyDrop<Session>, Notices), Error> {
        memory::keep_freed_pages();
        build_pool(pool(options).use_current_thread())?;
        let (session, notices) = Session::open(paths::working_folder()?, options)?;
        Ok((ManuallyDrop::new(session), notices))
    }

    fn open(working_folder: PathBuf, options: &InputOptions) -> Result<(Session, Notices), Error> {
        let settings = settings(&working_folder, options)?;
        let Discovered { inputs, failures, excluded, stdin } =
            discovery::discover(&working_folder, options, &settings.dependencies)?;
        let mut session = Session { stdin, ..Session::new(working_folder, inputs, &settings) };
        for input in session.inputs.iter().filter(|input| input.is_stdin) {
            session.store.set_text(&input.path, session.stdin.clone());
        }
        Ok((session, Notices { failures, excluded, ..Notices::default() }))
    }

    pub fn new(working_folder: PathBuf, inputs: Vec<Input>, command_line: &Settings) -> Session {
        let mut store = Store::new(&Disk);
        store.set_targets(targets(&inputs, command_line));
        Session { working_folder, inputs, stdin: None, store }
    }

    /// Has the next run take these bytes for a file.
    pub fn set_text(&mut self, path: &Path, bytes: Vec<u8>) {
        self.store.set_text(path, Some(bytes));
    }

    /// One answer for each input. It is `None` for a file that was skipped or failed, which the notices then name, and
    /// for one whose answer from the last run still holds.
    pub fn run<J: Job>(&mut self, job: &J, notices: &mut Notices) -> Result<Vec<Option<J::Answer>>, Error> {
        let finished: Vec<Option<Done<J::Answer>>> = progress::show_during(self.inputs.len(), |counter| {
            self.store.update();
            if let Some(cause) = self.store.error() {
                return Err(Error::new(cause.to_string()));
            }
            let check = |index: usize| {
                let done = (!self.store.is_current(index)).then(|| check(&self.store, index, &self.inputs[index], job));
                counter.fetch_add(1, Ordering::Relaxed);
                (index, done)
            };
            let mut finished: Vec<_> = self.store.schedule().into_iter().par_bridge().map(check).collect();
            finished.sort_unstable_by_key(|&(index, _)| index);
            Ok(finished.into_iter().map(|(_, done)| done).collect())
        })?;
        notices.warnings.extend(self.store.warnings());
        notices.warnings.sort();
        notices.warnings.dedup();
        let refused: BTreeSet<String> = self.store.refused_archives().iter().map(ProjectError::to_string).collect();
        notices.failures.extend(refused.into_iter().map(Error::new));

        let answer = |(Input { path, name, .. }, done): (&Input, Option<Done<J::Answer>>)| {
            match done? {
                Done::Answered(answer) => return Some(answer),
                Done::Skipped(reason) => {
                    notices.skipped.push(SkippedFile { path: path.clone(), name: name.clone(), reason });
                }
                Done::Empty => {}
                Done::Failed(cause) => notices.failures.push(Error::about(name, cause)),
            }
            None
        };
        Ok(self.inputs.iter().zip(finished).map(answer).collect())
    }
}

/// For a caller that stays outside the pool, free to wait for other things.
pub fn start_threads(options: &InputOptions) -> Result<(), Error> {
    build_pool(pool(options))
}

fn pool(options: &InputOptions) -> ThreadPoolBuilder {
    ThreadPoolBuilder::new().num_threads(options.jobs.map_or(0, usize::from)).stack_size(STACK_BYTES)
}

fn build_pool(threads: ThreadPoolBuilder) -> Result<(), Error> {
    threads.build_global().map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?;
    driver::warm_up();
    Ok(())
}

/// Checks the store's target number `index`, which is `input`.
pub fn check<J: Job>(store: &Store<'_>, index: usize, input: &Input, job: &J) -> Done<J::Answer> {
    match store.check(index, &|options| job.questions(input, options)) {
        Outcome::Checked(facts) => {
            panics::catch(|| job.answer(input, *facts)).map_or_else(Done::Failed, Done::Answered)
        }
        Outcome::Skipped(Skipped::Stub) => Done::Empty,
        Outcome::Skipped(skipped) => Done::Skipped(describe_skipped(&skipped)),
        Outcome::Failed(cause) => Done::Failed(cause),
    }
}

/// Each input with its settings: those of its configuration, and then those of the command line.
pub fn targets(inputs: &[Input], command_line: &Settings) -> Vec<(PathBuf, Arc<Settings>)> {
    let mut by_config: FxHashMap<Option<&Path>, Arc<Settings>> = FxHashMap::default();
    let mut targets = Vec::with_capacity(inputs.len());
    for Input { path, config, .. } in inputs {
        let merge = || Arc::new(merged(&config.settings, command_line));
        targets.push((path.clone(), by_config.entry(config.path.as_deref()).or_insert_with(merge).clone()));
    }
    targets
}

/// Refuses an output file that is a part of the project, as in `--output src/A.hs` or `--output *.hs`.
pub fn check_output(output: Option<&Path>) -> Result<(), Error> {
    match output {
        Some(path) if input::is_readable_kind(path) || input::is_readable_kind(&paths::real(path)) => {
            Err(Error::about(path, "a report is never written over a source or project file"))
        }
        _ => Ok(()),
    }
}

/// What the command line says about the project, as seen from `folder`.
pub fn settings(folder: &Path, options: &InputOptions) -> Result<Settings, Error> {
    let each = |texts: &[String], check: fn(&str) -> Result<String, Error>| {
        texts.iter().map(|text| check(text)).collect::<Result<Vec<String>, Error>>()
    };
    // As in GHC, one flag may list several folders.
    let folders = |lists: &[PathBuf]| {
        lists.iter().flat_map(std::env::split_paths).map(|path| paths::absolute(folder, &path)).collect()
    };
    let dependencies = options.dependencies.iter().map(|path| names::dependency(folder, path));
    Ok(Settings {
        ghc_version: options.ghc_version,
        extensions: each(&options.extensions, names::extension)?,
        defines: each(&options.defines, names::define)?,
        include_folders: folders(&options.include_folders),
        source_folders: folders(&options.source_folders),
        flags: options.flags.clone(),
        dependencies: dependencies.collect::<Result<Vec<PathBuf>, Error>>()?,
        complete_sets: Vec::new(),
        closed_types: Vec::new(),
        assume_nothing: false,
        package_caches: cabal_cache::find(),
    })
}

/// The command line wins: it comes last where the last one counts, and first where the first one found does.
fn merged(config: &Settings, line: &Settings) -> Settings {
    Settings {
        ghc_version: line.ghc_version.or(config.ghc_version),
        extensions: [&config.extensions[..], &line.extensions].concat(),
        defines: [&config.defines[..], &line.defines].concat(),
        flags: [&config.flags[..], &line.flags].concat(),
        include_folders: [&line.include_folders[..], &config.include_folders].concat(),
        source_folders: [&line.source_folders[..], &config.source_folders].concat(),
        dependencies: [&line.dependencies[..], &config.dependencies].concat(),
        complete_sets: config.complete_sets.clone(),
        closed_types: config.closed_types.clone(),
        assume_nothing: config.assume_nothing,
        package_caches: line.package_caches.clone(),
    }
}

#[cfg(test)]
pub mod tests {
    use clap::Parser;
    use pslint_lints::selection::Selection;
    use tempfile::TempDir;

    use super::*;
    use crate::arguments::Arguments;
    use crate::report::FileReport;

    /// Lints each file, and then has the report tampered with, as a defect would.
    pub struct Faulty(pub fn(&mut FileReport));

    impl Job for Faulty {
        type Answer = FileReport;

        fn questions(&self, _: &Input, _: &GhcOptions) -> Questions {
            Questions::default()
        }

        fn answer(&self, input: &Input, facts: ModuleFacts) -> FileReport {
            let mut report = FileReport::new(input, facts, Selection::default());
            self.0(&mut report);
            report
        }
    }

    /// A session on `A.hs` and `B.hs`, which have one finding each.
    pub fn two_files() -> (TempDir, Session) {
        let folder = tempfile::tempdir().unwrap();
        for name in ["A.hs", "B.hs"] {
            std::fs::write(folder.path().join(name), "f True = ()\n").unwrap();
        }
        let (session, _) =
            Session::open(folder.path().to_owned(), &Arguments::parse_from(["pslint"]).check.input).unwrap();
        (folder, session)
    }

    #[test]
    fn a_panic_is_reported_once_by_name_and_costs_one_file() {
        let ((_folder, mut session), mut notices) = (two_files(), Notices::default());
        let job = Faulty(|report| assert!(!report.name.ends_with("A.hs"), "oops"));
        let reports = session.run(&job, &mut notices).unwrap();
        assert!(matches!(reports.as_slice(), [None, Some(other)] if other.findings.len() == 1));
        let failures: Vec<&str> = notices.failures.iter().map(|failure| failure.message.as_str()).collect();
        assert_eq!(failures, ["A.hs: internal error, which is a defect in pslint: oops"]);
    }
}
