//! Keeps modules loaded from one check to the next, and knows which checks an edit has outdated.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::group::{Ask, Group};
use super::outcome::Outcome;
use super::overlay::Overlay;
use super::trees::Trees;
use crate::facts::SynonymInfo;
use crate::files::FileSystem;
use crate::project::{ProjectError, Settings};
use crate::resolve::ModuleId;

/// Modules up to this size are checked in the order of their names, since neighbours import much the same.
const SMALL_MODULE_BYTES: usize = 16 << 10;

/// The files to report on, called targets, and all that they import.
///
/// Tell it what has changed, call [`Store::update`], and then [`Store::check`] each target that is not current. The
/// findings are the same as a new store would give. Targets are known by their position in the list.
pub struct Store<'f> {
    files: Arc<Overlay<'f>>,
    trees: Trees,
    batches: Vec<Batch<'f>>,
    /// For each target, its batch and its position in that.
    targets: Vec<(usize, usize)>,
    /// The modules to read again, by canonical path.
    edited: Vec<PathBuf>,
}

/// The targets that have the same settings.
struct Batch<'f> {
    settings: Arc<Settings>,
    paths: Vec<PathBuf>,
    has_new_paths: bool,
    /// Absent until the next update.
    group: Option<Result<Group<'f>, ProjectError>>,
}

impl<'f> Store<'f> {
    pub fn new(files: &'f dyn FileSystem) -> Store<'f> {
        let files = Arc::new(Overlay::new(files));
        Store { files, trees: Trees::default(), batches: Vec::new(), targets: Vec::new(), edited: Vec::new() }
    }

    /// Replaces the list of targets. One that was checked before, with the same settings, stays current.
    pub fn set_targets(&mut self, targets: impl IntoIterator<Item = (PathBuf, Arc<Settings>)>) {
        let mut old = std::mem::take(&mut self.batches);
        self.targets.clear();
        for (path, settings) in targets {
            let has_them = |batch: &Batch<'_>| Arc::ptr_eq(&batch.settings, &settings) || batch.settings == settings;
            let batch = self.batches.iter().position(has_them).unwrap_or_else(|| {
                let group = old.iter().position(has_them).and_then(|index| old.swap_remove(index).group);
                self.batches.push(Batch { settings: settings.clone(), paths: Vec::new(), has_new_paths: true, group });
                self.batches.len() - 1
            });
            self.targets.push((batch, self.batches[batch].paths.len()));
            self.batches[batch].paths.push(path);
        }
    }

    /// Has a text stand in for a file, which need not exist. With `None`, the file counts again.
    pub fn set_text(&mut self, path: &Path, text: Option<Vec<u8>>) {
        let (path, has_text) = (self.files.identify(path), text.is_some());
        let comes_or_goes = self.files.set_text(&path, text) != has_text && !self.files.saved.is_file(&path);
        if comes_or_goes || self.files.was_consulted(&path) {
            self.reload();
        } else {
            self.edited.push(path);
        }
    }

    /// Takes note that a file was written, created or deleted. Returns whether that was just an edit of a module.
    pub fn file_changed(&mut self, path: &Path) -> bool {
        let path = self.files.identify(path);
        let is_edit = self.groups().any(|group| group.knows(&path))
            && self.files.saved.is_file(&path)
            && !self.files.was_consulted(&path);
        if is_edit {
            self.edited.push(path);
        } else {
            self.reload();
        }
        is_edit
    }

    /// Forgets all that was read. A module whose code turns out to be the same is not parsed again.
    pub fn reload(&mut self) {
        self.files.forget();
        self.batches.iter_mut().for_each(|batch| batch.group = None);
    }

    /// Reads what is new or has changed, on the current thread pool.
    pub fn update(&mut self) {
        let edited = std::mem::take(&mut self.edited);
        for Batch { settings, paths, has_new_paths, group } in &mut self.batches {
            let needs_targets = std::mem::take(has_new_paths) || group.is_none();
            if let Ok(group) = group.get_or_insert_with(|| Group::new(self.files.clone(), settings.clone())) {
                group.update(&self.trees, needs_targets.then_some(paths), &edited);
            }
        }
        self.trees.sweep();
    }

    /// Whether a target has been checked, and nothing that the check read has changed since.
    pub fn is_current(&self, target: usize) -> bool {
        self.find(target).is_ok_and(|(group, module)| group.is_current(module))
    }

    /// The targets in the order in which to check them. Large ones come first, so that no thread is left alone with one.
    pub fn schedule(&self) -> Vec<usize> {
        let size = |&target: &usize| self.find(target).map_or(0, |(group, module)| group.size(module));
        let mut order: Vec<usize> = (0..self.targets.len()).collect();
        order.sort_by_cached_key(|target| Reverse(size(target).max(SMALL_MODULE_BYTES)));
        order
    }

    /// Many targets can be checked at once, each on its own thread.
    pub fn check(&self, target: usize, ask: Ask<'_>) -> Outcome {
        self.find(target).map_or_else(Outcome::Failed, |(group, module)| group.check(module, ask))
    }

    /// The synonym whose name stands at this offset of a target's file.
    pub fn synonym_at(&self, target: usize, offset: u32) -> Option<SynonymInfo> {
        let (group, module) = self.find(target).ok()?;
        group.synonym_at(module, offset)
    }

    /// The canonical path of a file, which need not exist.
    pub fn identify(&self, path: &Path) -> PathBuf {
        self.files.identify(path)
    }

    /// The first dependency that cannot be used. No target with those settings can be checked.
    pub fn error(&self) -> Option<&ProjectError> {
        self.batches.iter().find_map(|batch| batch.group.as_ref()?.as_ref().err())
    }

    /// What could not be understood in the project files.
    pub fn warnings(&self) -> Vec<String> {
        self.groups().flat_map(|group| group.workspace().warnings()).collect()
    }

    pub fn refused_archives(&self) -> Vec<ProjectError> {
        self.groups().flat_map(|group| group.workspace().refused_archives().to_vec()).collect()
    }

    fn groups(&self) -> impl Iterator<Item = &Group<'f>> {
        self.batches.iter().filter_map(|batch| batch.group.as_ref()?.as_ref().ok())
    }

    fn find(&self, target: usize) -> Result<(&Group<'f>, ModuleId), String> {
        let (batch, position) = self.targets[target];
        match &self.batches[batch] {
            Batch { group: Some(Ok(group)), has_new_paths: false, .. } => Ok((group, group.targets()[position])),
            Batch { group: Some(Err(error)), .. } => Err(error.to_string()),
            _ => Err("it was not loaded".to_owned()),
        }
    }
}
