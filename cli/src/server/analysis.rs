//! The files that the server reports on, and their latest findings. It knows nothing of messages.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pslint_analyzer::driver::{Questions, Store};
use pslint_analyzer::facts::{GhcOptions, ModuleFacts};
use pslint_analyzer::files::FileSystem;
use pslint_analyzer::project::Settings;
use pslint_lints::finding::Fix;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::documents::{Document, Documents};
use super::notices::Notices;
use super::protocol::{Severity, Uri};
use super::uris;
use super::watch::WatchedDisk;
use crate::arguments::ServerOptions;
use crate::error::Error;
use crate::input::Input;
use crate::input::discovery::{self, Exclusions};
use crate::linting::Lint;
use crate::paths;
use crate::report::FileReport;
use crate::session::{self, Done, Job, Session};

/// What stays the same for as long as the server runs.
pub struct Setup<'o> {
    pub options: &'o ServerOptions,
    pub working_folder: PathBuf,
    /// What the options say about projects.
    pub settings: Settings,
    pub disk: WatchedDisk,
}

pub struct Analysis<'s> {
    setup: &'s Setup<'s>,
    /// Its targets are `files`.
    pub store: Store<'s>,
    pub lint: Lint<'s>,
    pub documents: Documents,
    folders: Vec<PathBuf>,
    /// What the command line would check in the folders.
    discovered: Vec<Input>,
    /// Those, and the other open documents.
    files: Vec<File>,
    by_real_path: FxHashMap<PathBuf, usize>,
    outdated: Outdated,
    /// The files whose findings may have changed since they were last taken, by real path.
    news: BTreeSet<PathBuf>,
    pub notices: Notices,
}

pub struct File {
    pub input: Input,
    pub real_path: PathBuf,
    pub result: Option<Done<Checked>>,
}

pub struct Checked {
    pub report: FileReport,
    /// For each finding, the comment that would silence it.
    pub ignores: Vec<Option<Fix>>,
}

/// How much has to be done again before a check. Each level takes in those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outdated {
    Nothing,
    Texts,
    OpenDocuments,
    Folders,
}

impl<'s> Analysis<'s> {
    pub fn new(setup: &'s Setup<'s>, folders: Vec<PathBuf>) -> Analysis<'s> {
        Analysis {
            setup,
            store: Store::new(&setup.disk),
            lint: Lint::new(&setup.options.rules.0),
            documents: Documents::default(),
            folders,
            discovered: Vec::new(),
            files: Vec::new(),
            by_real_path: FxHashMap::default(),
            outdated: Outdated::Folders,
            news: BTreeSet::new(),
            notices: Notices::default(),
        }
    }

    pub fn working_folder(&self) -> &Path {
        &self.setup.working_folder
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn set_folders(&mut self, folders: Vec<PathBuf>) {
        self.folders = folders;
        self.start_over();
    }

    /// Has everything on disk found and read again.
    pub fn start_over(&mut self) {
        self.outdated = Outdated::Folders;
    }

    /// Opens a document, or puts one back that was taken out of `documents` to be edited.
    pub fn put(&mut self, document: Document) {
        let (real_path, is_new) = (document.real_path.clone(), document.is_haskell);
        let is_new = is_new && !self.by_real_path.contains_key(&real_path);
        self.documents.add(document);
        self.text_changed(real_path, if is_new { Outdated::OpenDocuments } else { Outdated::Texts });
    }

    pub fn close(&mut self, uri: &Uri) {
        let Some(document) = self.documents.remove(uri) else { return };
        let stays = self.target(&document.real_path).is_some_and(|target| target < self.discovered.len());
        self.text_changed(document.real_path, if stays { Outdated::Texts } else { Outdated::OpenDocuments });
    }

    fn text_changed(&mut self, real_path: PathBuf, outdated: Outdated) {
        let text = self.documents.of_file(&real_path).map(|document| document.text.clone().into_bytes());
        self.store.set_text(&real_path, text);
        self.outdated = self.outdated.max(outdated);
        // The editor waits for the findings of this version, even if they are the same.
        if let Some(target) = self.target(&real_path) {
            self.files[target].result = None;
        }
        self.news.insert(real_path);
    }

    pub fn file_changed(&mut self, path: &Path) {
        let is_edit = self.store.file_changed(path);
        self.outdated = self.outdated.max(if is_edit { Outdated::Texts } else { Outdated::Folders });
    }

    pub fn is_watching(&self, path: &Path) -> bool {
        self.setup.disk.is_watching(path) || self.setup.disk.is_watching(&self.store.identify(path))
    }

    pub fn look_for_changes_on_disk(&mut self) {
        let roots: Vec<PathBuf> =
            self.folders.iter().flat_map(|folder| [folder.clone(), paths::real(folder)]).collect();
        let changes = self.setup.disk.changes(&roots);
        changes.written.iter().for_each(|path| self.file_changed(path));
        if changes.files_came_or_went {
            self.start_over();
        }
    }

    /// Brings the findings of the open documents up to date, or as many as it can until `should_stop`.
    pub fn check_open(&mut self, should_stop: &(dyn Fn() -> bool + Sync)) -> bool {
        self.update();
        let open = self.documents.iter().rev().filter_map(|document| self.target(&document.real_path));
        self.check(open.collect(), should_stop)
    }

    /// Brings the findings of one file up to date.
    pub fn check_file(&mut self, real_path: Option<&Path>) {
        self.update();
        self.check(real_path.and_then(|path| self.target(path)).into_iter().collect(), &|| false);
    }

    /// As `check_open`, for all files. Both return whether they finished.
    pub fn check_all(&mut self, should_stop: &(dyn Fn() -> bool + Sync)) -> bool {
        self.update();
        self.check((0..self.files.len()).collect(), should_stop)
    }

    fn check(&mut self, mut targets: Vec<usize>, should_stop: &(dyn Fn() -> bool + Sync)) -> bool {
        targets.retain(|&target| !self.is_current(target));
        let job = WithIgnores(&self.lint);
        let check = |&target: &usize| {
            (!should_stop()).then(|| (target, session::check(&self.store, target, &self.files[target].input, &job)))
        };
        let results: Vec<_> = targets.par_iter().with_max_len(1).filter_map(check).collect();
        let is_finished = results.len() == targets.len();
        for (target, result) in results {
            let file = &mut self.files[target];
            if let Done::Skipped(reason) = &result {
                self.notices.add(Severity::Information, format!("{} was skipped: {reason}", file.input.name.display()));
            }
            file.result = Some(result);
            self.news.insert(file.real_path.clone());
        }
        is_finished
    }

    fn is_current(&self, target: usize) -> bool {
        self.files[target].result.is_some() && self.store.is_current(target)
    }

    fn update(&mut self) {
        let outdated = std::mem::replace(&mut self.outdated, Outdated::Nothing);
        if outdated >= Outdated::Folders {
            self.discover();
        }
        if outdated >= Outdated::OpenDocuments {
            self.choose_files();
        }
        if outdated >= Outdated::Texts {
            self.store.update();
        }
        if outdated >= Outdated::OpenDocuments {
            let errors = self.store.error().cloned().into_iter().chain(self.store.refused_archives());
            errors.for_each(|error| self.notices.add(Severity::Error, error.to_string()));
            self.store.warnings().into_iter().for_each(|warning| self.notices.add(Severity::Warning, warning));
        }
    }

    fn discover(&mut self) {
        let Setup { options, settings, disk, .. } = self.setup;
        disk.forget();
        self.notices.start_over();
        self.store.reload();
        self.files.iter_mut().for_each(|file| file.result = None);
        self.discovered.clear();
        for folder in self.folders.clone() {
            // To list a folder before the walk is to know that the walk saw at least as much.
            folder.ancestors().for_each(|above| _ = disk.list(above));
            self.watch_around(&folder);
            if !options.open_files_only {
                let found = discovery::discover(&folder, &options.input, &settings.dependencies);
                let found = self.notices.unless_failed(found).unwrap_or_default();
                found.failures.into_iter().for_each(|error| self.notices.add(Severity::Warning, error.message));
                self.discovered.extend(found.inputs);
            }
        }
        let mut seen = FxHashSet::default();
        self.discovered.retain(|input| seen.insert(self.store.identify(&input.path)));
    }

    fn choose_files(&mut self) {
        let with_real_path = |input: &Input| (self.store.identify(&input.path), input.clone());
        let mut chosen: Vec<(PathBuf, Input)> = self.discovered.iter().map(with_real_path).collect();
        let mut seen: FxHashSet<PathBuf> = chosen.iter().map(|(real_path, _)| real_path.clone()).collect();
        let others = self.documents.iter().filter(|open| open.is_haskell && seen.insert(open.real_path.clone()));
        let others: Vec<_> = others.map(|open| (open.real_path.clone(), open.path.clone())).collect();
        for (real_path, path) in others {
            self.watch_around(path.parent().unwrap_or(&path));
            let input = self.named_input(&path);
            chosen.extend(self.notices.unless_failed(input).flatten().map(|input| (real_path, input)));
        }

        let mut results: FxHashMap<PathBuf, _> =
            self.files.drain(..).map(|file| (file.real_path, file.result)).collect();
        let file = |(real_path, input)| File { result: results.remove(&real_path).flatten(), real_path, input };
        self.files = chosen.into_iter().map(file).collect();
        self.news.extend(results.into_keys());
        self.by_real_path = self.files.iter().enumerate().map(|(at, file)| (file.real_path.clone(), at)).collect();

        let inputs: Vec<Input> = self.files.iter().map(|file| file.input.clone()).collect();
        let folders: FxHashSet<&Path> = inputs.iter().filter_map(|input| input.path.parent()).collect();
        folders.into_iter().for_each(|folder| self.watch_around(folder));
        let baselines = inputs.iter().filter_map(|input| input.config.baseline.as_deref());
        baselines.for_each(|baseline| self.setup.disk.watch_file(baseline));
        let flags = &self.setup.options.rules.0;
        let lint = Lint::new(flags).with_baselines(None, &inputs, &self.setup.working_folder);
        self.lint = self.notices.unless_failed(lint).unwrap_or_else(|| Lint::new(flags));
        self.store.set_targets(session::targets(&inputs, &self.setup.settings));
    }

    /// A document that no walk has found fares as a file that is named on the command line.
    fn named_input(&self, path: &Path) -> Result<Option<Input>, Error> {
        let Setup { options, settings, working_folder, .. } = self.setup;
        let folder = self.folders.iter().find(|folder| path.starts_with(folder)).unwrap_or(working_folder);
        let exclusions = Exclusions::new(folder, &options.input, &settings.dependencies)?;
        let name = paths::name_from(folder, path);
        (!exclusions.cover(path)?).then(|| exclusions.input(path.to_owned(), name)).transpose()
    }

    /// Watches what decides which files of a folder are checked, and by which rules.
    fn watch_around(&self, folder: &Path) {
        let disk = &self.setup.disk;
        self.setup.options.input.config.iter().for_each(|chosen| disk.watch_file(chosen));
        for folder in folder.ancestors() {
            disk.watch_folder(folder);
            [crate::input::config::FILE_NAME, ".gitignore"].iter().for_each(|name| disk.watch_file(&folder.join(name)));
        }
    }

    /// The files with new findings, or that are no longer reported on. One that waits for its check is kept for later.
    pub fn take_news(&mut self) -> BTreeSet<PathBuf> {
        let is_ready = |path: &PathBuf| self.target(path).is_none_or(|target| self.is_current(target));
        let (ready, waiting) = self.news.iter().cloned().partition(is_ready);
        self.news = waiting;
        ready
    }

    pub fn target(&self, real_path: &Path) -> Option<usize> {
        self.by_real_path.get(real_path).copied()
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    pub fn file(&self, real_path: &Path) -> Option<&File> {
        Some(&self.files[self.target(real_path)?])
    }

    pub fn real_path_of(&self, uri: &Uri) -> Option<PathBuf> {
        let open = self.documents.get(uri).map(|document| document.real_path.clone());
        open.or_else(|| Some(self.store.identify(&uris::path_of(uri)?)))
    }

    /// The name under which the editor knows a file, as far as that can be told.
    pub fn uri_of(&self, real_path: &Path) -> Uri {
        match self.documents.of_file(real_path) {
            Some(document) => document.uri.clone(),
            None => uris::uri_of(self.file(real_path).map_or(real_path, |file| &file.input.path)),
        }
    }

    /// A session of its own on the same texts, in which fixes can be tried.
    pub fn scratch_session(&self, inputs: Vec<Input>) -> Session {
        let mut session = Session::new(self.setup.working_folder.clone(), inputs, &self.setup.settings);
        self.documents.iter().for_each(|open| session.set_text(&open.real_path, open.text.clone().into_bytes()));
        session
    }
}

impl File {
    pub fn checked(&self) -> Option<&Checked> {
        match &self.result {
            Some(Done::Answered(checked)) => Some(checked),
            _ => None,
        }
    }
}

/// Lints as the command line does, and works out the ignore comments while the facts are at hand.
struct WithIgnores<'l>(&'l Lint<'l>);

impl Job for WithIgnores<'_> {
    type Answer = Checked;

    fn questions(&self, input: &Input, options: &GhcOptions) -> Questions {
        self.0.questions(input, options)
    }

    fn answer(&self, input: &Input, facts: ModuleFacts) -> Checked {
        let comments = facts.comments.clone();
        let report = self.0.answer(input, facts);
        let ignore = |finding| pslint_lints::ignore_comment(&report.source, &comments, &input.path, finding);
        Checked { ignores: report.findings.iter().map(ignore).collect(), report }
    }
}
