//! The modules that are read under one set of settings, and which of their checks still hold.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use self_cell::self_cell;

use super::load::{self, Links, Loaded, Registry, index_of};
use super::outcome::{Outcome, Refusal, guarded};
use super::overlay::Overlay;
use super::read::{Reader, reason_not_to_check, reason_not_to_report};
use super::summary::{self, Change, Detail};
use super::trees::Trees;
use crate::check::{self, Questions};
use crate::facts::{GhcOptions, SynonymInfo};
use crate::project::{ProjectError, Settings, Workspace};
use crate::resolve::module::Imported;
use crate::resolve::modules::Modules;
use crate::resolve::program::Read;
use crate::resolve::scope::Scope;
use crate::resolve::{ModuleId, link};

/// Says what to ask of a module, given its package's `ghc-options` and its own `OPTIONS_GHC`.
pub type Ask<'q> = &'q dyn Fn(&GhcOptions) -> Questions;

struct Surroundings<'f> {
    files: Arc<Overlay<'f>>,
    settings: Arc<Settings>,
}

self_cell!(
    struct OwnedWorkspace<'f> {
        owner: Surroundings<'f>,
        #[covariant]
        dependent: Workspace,
    }
);

pub struct Group<'f> {
    workspace: OwnedWorkspace<'f>,
    registry: Registry,
    modules: Modules,
    /// By `ModuleId::source_index`.
    files: Vec<File>,
    targets: Vec<ModuleId>,
}

#[derive(Default)]
struct File {
    links: Links,
    /// Why there is no module.
    refusal: Option<Refusal>,
    /// Set for as long as the last check holds: what it read of other modules, beyond their summaries.
    checked: OnceLock<FxHashSet<(ModuleId, Detail)>>,
}

/// How the files that were just read differ from their earlier versions.
#[derive(Default)]
struct Changes {
    summaries: Vec<ModuleId>,
    details: FxHashSet<(ModuleId, Detail)>,
}

impl<'f> Group<'f> {
    pub fn new(files: Arc<Overlay<'f>>, settings: Arc<Settings>) -> Result<Group<'f>, ProjectError> {
        let surroundings = Surroundings { files, settings };
        Ok(Group {
            workspace: OwnedWorkspace::try_new(surroundings, |own| Workspace::new(&*own.files, &own.settings))?,
            registry: Registry::default(),
            modules: Modules::default(),
            files: Vec::new(),
            targets: Vec::new(),
        })
    }

    pub fn workspace(&self) -> &Workspace<'_> {
        self.workspace.borrow_dependent()
    }

    pub fn knows(&self, canonical: &Path) -> bool {
        self.registry.knows(canonical)
    }

    /// The module of each target, in the order in which they were given.
    pub fn targets(&self) -> &[ModuleId] {
        &self.targets
    }

    /// Reads what is new or `edited`. Without `targets`, they stay as they are.
    pub fn update(&mut self, trees: &Trees, targets: Option<&[PathBuf]>, edited: &[PathBuf]) {
        let (workspace, files) = (self.workspace.borrow_dependent(), &self.workspace.borrow_owner().files);
        let reader = Reader { workspace, files, trees };
        let (ids, loaded) = load::load(reader, &mut self.registry, targets.unwrap_or_default(), edited);
        let read: Vec<ModuleId> = loaded.iter().map(|&(id, _)| id).collect();
        let mut changes = Changes::default();
        loaded.into_iter().for_each(|file| self.install(file, &mut changes));
        if targets.is_some() {
            self.targets = ids;
        }
        if changes.summaries.is_empty() && targets.is_none() {
            read.into_iter().for_each(|id| self.connect(id));
        } else {
            self.relink(changes.summaries);
        }
        for file in &mut self.files {
            if file.checked.get().is_some_and(|read| !read.is_disjoint(&changes.details)) {
                file.checked.take();
            }
        }
    }

    /// Puts a file that was just read in the place of its earlier version.
    fn install(&mut self, (id, loaded): Loaded, changes: &mut Changes) {
        let (module, links, refusal) = match loaded {
            Ok((module, links)) => (Some(module), links, None),
            Err(refusal) => (None, Links::default(), Some(refusal)),
        };
        let old = self.modules.replace(id, module);
        let change = match (&old, self.modules.get(id)) {
            (Some(old), Some(new)) => summary::change(old.borrow_dependent(), new),
            _ => Change::Summary,
        };
        if index_of(id) >= self.files.len() {
            self.files.resize_with(index_of(id) + 1, File::default);
        }
        let file = &mut self.files[index_of(id)];
        let checked = std::mem::take(&mut file.checked);
        *file = File { links, refusal, checked: OnceLock::new() };
        match change {
            Change::Nothing => file.checked = checked,
            Change::Details(details) => changes.details.extend(details.into_iter().map(|detail| (id, detail))),
            Change::Summary => changes.summaries.push(id),
        }
    }

    fn relink(&mut self, mut changed: Vec<ModuleId>) {
        self.unload_unused();
        // `link` follows imports to find who is affected, and none leads to a file that has stopped giving a module.
        let refused: FxHashSet<ModuleId> =
            changed.iter().copied().filter(|&id| self.files[index_of(id)].refusal.is_some()).collect();
        for id in (0..self.files.len()).map(ModuleId::of_source) {
            self.connect(id);
            if self.files[index_of(id)].links.all().any(|other| refused.contains(&other)) {
                changed.push(id);
            }
        }
        for id in link::link(&mut self.modules, &changed, &self.workspace.borrow_owner().settings.complete_sets) {
            self.files[index_of(id)].checked.take();
        }
    }

    /// Points a module's imports at the files that gave modules.
    fn connect(&mut self, id: ModuleId) {
        let is_module = |other: &ModuleId| self.files[index_of(*other)].refusal.is_none();
        let links = &self.files[index_of(id)].links;
        let Some(module) = self.modules.get_mut(id) else { return };
        module.with_dependent_mut(|_, module| {
            for &(position, other) in &links.imports {
                module.imports[position].target =
                    if is_module(&other) { Imported::Module(other) } else { Imported::Skipped };
            }
            module.implementation = links.implementation.filter(is_module);
        });
    }

    /// Drops the modules that no target leads to any more. They keep their ids.
    fn unload_unused(&mut self) {
        let mut is_used = vec![false; self.files.len()];
        let mut pending = self.targets.clone();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_used[index_of(id)], true) {
                pending.extend(self.files[index_of(id)].links.all());
            }
        }
        for index in (0..self.files.len()).filter(|&index| !is_used[index]) {
            self.files[index] = File::default();
            self.modules.replace(ModuleId::of_source(index), None);
            self.registry.release(ModuleId::of_source(index));
        }
    }

    pub fn is_current(&self, id: ModuleId) -> bool {
        self.files[index_of(id)].checked.get().is_some()
    }

    /// The length of a module's code in bytes.
    pub fn size(&self, id: ModuleId) -> usize {
        self.modules.get(id).map_or(0, |module| module.text.code().len())
    }

    pub fn check(&self, id: ModuleId, ask: Ask<'_>) -> Outcome {
        let file = &self.files[index_of(id)];
        let program = link::program(&self.modules, id);
        let checked = guarded(|| {
            let unread = || file.refusal.clone().unwrap_or_else(|| Refusal::Failed("it was not loaded".to_owned()));
            let scope = Scope::of(&program, id).ok_or_else(unread)?;
            let source = scope.module;
            if let Some(refusal) = reason_not_to_check(self.workspace(), source) {
                return Err(refusal);
            }
            let facts = check::module(scope, ask(&source.ghc_options()));
            reason_not_to_report(source, &facts).map_or(Ok(facts), Err)
        });
        file.checked.get_or_init(|| self.details_read(program.into_reads()));
        checked.map_or_else(Outcome::from, |facts| Outcome::Checked(Box::new(facts)))
    }

    pub fn synonym_at(&self, id: ModuleId, offset: u32) -> Option<SynonymInfo> {
        let program = link::program(&self.modules, id);
        guarded(|| Ok(Scope::of(&program, id).and_then(|scope| check::synonym_at(scope, offset)))).ok()?
    }

    fn details_read(&self, reads: FxHashSet<(ModuleId, Read)>) -> FxHashSet<(ModuleId, Detail)> {
        let mut by_module: FxHashMap<ModuleId, Vec<Read>> = FxHashMap::default();
        reads.into_iter().for_each(|(id, read)| by_module.entry(id).or_default().push(read));
        let mut details = FxHashSet::default();
        for (id, reads) in by_module {
            let Some(module) = self.modules.get(id) else { continue };
            details.extend(summary::details_read(module, reads.into_iter()).into_iter().map(|detail| (id, detail)));
        }
        details
    }
}
