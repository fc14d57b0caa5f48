//! A project: the packages that are built together, their compiler and their flags.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cabal::build_info::configure;
use super::cabal::condition::Flags;
use super::cabal::description::Description;
use super::package_files::PackageFiles;
use super::plan::{Plan, Planned};
use super::project_file::ProjectFile;
use super::settings::Settings;
use crate::version::{GhcVersion, Range, Snapshot, is_tied_to_compiler};

/// Packages that are built together. A package that no project lists is a project of its own.
#[derive(Debug)]
pub(super) struct Project {
    pub root: PathBuf,
    pub file: ProjectFile,
    pub members: Vec<Arc<Description>>,
    pub plan: Plan,
    pub ghc: GhcVersion,
    pub ghc_is_assumed: bool,
    /// The compiler with which the project's index was made.
    indexed_with: Option<GhcVersion>,
}

impl Project {
    pub fn read(files: &PackageFiles<'_>, root: &Path, settings: &Settings) -> Project {
        let plan = Plan::read(&files.reader, root);
        let stated = settings.ghc_version.or(plan.compiler);
        let indexed_with = files.indexes.nearest(&files.reader, root).map(|found| found.index.compiler());
        let mut project = Project { root: root.to_owned(), plan, indexed_with, ..Project::empty(stated) };
        project.read_members(files);
        // The project files are read twice: they choose the compiler, and their conditionals depend on it.
        let first_guess = project.ghc;
        project.choose_compiler(settings);
        if project.ghc != first_guess {
            project.read_members(files);
        }
        project
    }

    /// A script is a project of one package.
    pub fn of_script(file: ProjectFile, description: Arc<Description>, settings: &Settings) -> Project {
        let root = description.folder().to_owned();
        let mut project = Project { root, file, members: vec![description], ..Project::empty(settings.ghc_version) };
        project.choose_compiler(settings);
        project
    }

    pub fn empty(ghc: Option<GhcVersion>) -> Project {
        Project {
            root: PathBuf::new(),
            file: ProjectFile::default(),
            members: Vec::new(),
            plan: Plan::default(),
            ghc: ghc.unwrap_or(GhcVersion::DEFAULT),
            ghc_is_assumed: ghc.is_none(),
            indexed_with: None,
        }
    }

    fn read_members(&mut self, files: &PackageFiles<'_>) {
        self.file = ProjectFile::read(&files.reader, &self.root, self.ghc);
        let paths = self.file.package_paths(&files.reader, &self.root);
        self.members = paths.iter().flat_map(|path| files.packages_named_by(path)).collect();
        let mut seen = FxHashSet::default();
        self.members.retain(|description| seen.insert(description.file.clone()));
    }

    /// Where nothing names the compiler, it is the likeliest of those that the fewest packages rule out.
    fn choose_compiler(&mut self, settings: &Settings) {
        let snapshot = self.file.snapshot.map(Snapshot::compiler).filter(|ghc| *ghc >= GhcVersion::OLDEST);
        let binding_snapshot = snapshot.filter(|_| self.file.ignores_bounds);
        if let Some(named) = settings.ghc_version.or(self.plan.compiler).or(self.file.compiler).or(binding_snapshot) {
            (self.ghc, self.ghc_is_assumed) = (named, false);
            return;
        }
        if let Some(indexed) = self.indexed_with.filter(|&ghc| self.objections(ghc, settings).1 == 0) {
            (self.ghc, self.ghc_is_assumed) = (indexed, false);
            return;
        }
        let mut best: Option<((usize, usize), GhcVersion)> = None;
        let mut has_rival = false;
        for ghc in self.likely_compilers() {
            let mut objections = self.objections(ghc, settings);
            if self.file.ignores_upper_bounds && objections.1 > 0 {
                let older = GhcVersion::nearest_first().into_iter().filter(|older| *older < ghc);
                objections = older.map(|older| self.objections(older, settings)).fold(objections, Ord::min);
            }
            match best {
                Some((fewest, _)) if objections > fewest => {}
                Some((fewest, chosen)) if objections == fewest => has_rival |= chosen.series() != ghc.series(),
                _ => (best, has_rival) = (Some((objections, ghc)), false),
            }
            if best.is_some_and(|(fewest, chosen)| fewest == (0, 0) && (has_rival || Some(chosen) == snapshot)) {
                break;
            }
        }
        self.ghc = best.map_or(GhcVersion::DEFAULT, |(_, ghc)| ghc);
        self.ghc_is_assumed = has_rival && Some(self.ghc) != snapshot;
    }

    /// The snapshot's compiler, those that the packages are tested with, then the rest from the default outward.
    fn likely_compilers(&self) -> impl Iterator<Item = GhcVersion> {
        let hinted = self.file.snapshot.map(Snapshot::compiler).or(self.file.likely_compiler);
        let tested = Range::union(self.members.iter().map(|member| member.tested_with.clone()));
        let is_tested = |ghc: &GhcVersion| !tested.intersect(&Range::series(&ghc.series())).is_empty();
        let mut releases = GhcVersion::nearest_first();
        releases.sort_by_key(|ghc| !is_tested(ghc));
        hinted.map(|ghc| ghc.max(GhcVersion::OLDEST)).into_iter().chain(releases)
    }

    /// How many constraints and packages speak against a compiler, and how many of them rule it out altogether. The
    /// others are packages that it leaves unbuildable.
    fn objections(&self, ghc: GhcVersion, settings: &Settings) -> (usize, usize) {
        let is_unmet = |(name, range): &(&String, &Range)| is_tied_to_compiler(name) && !ghc.can_provide(name, range);
        let (mut ruled_out, mut unbuildable) = (self.file.constraints.iter().filter(is_unmet).count(), 0);
        for member in &self.members {
            let configured = configure(member, ghc, &self.flags(member, Origin::Local, settings));
            ruled_out += usize::from(configured.obstacles > 0);
            unbuildable += usize::from(!configured.is_buildable);
        }
        (ruled_out + unbuildable, ruled_out)
    }

    pub fn planned(&self, description: &Description) -> Option<&Planned> {
        self.plan.package(&description.name, description.version.as_ref())
    }

    pub fn flags(&self, description: &Description, origin: Origin, settings: &Settings) -> Flags {
        let mut flags = Flags::default();
        let mut assign = |name: &str, value: bool| flags.insert(name.to_lowercase(), value);
        for (scope, assigned) in &self.file.flags {
            for (name, value) in assigned.iter().filter(|_| scope.covers(&description.name, origin == Origin::Local)) {
                assign(name, *value);
            }
        }
        for (name, value) in self.planned(description).into_iter().flat_map(|planned| &planned.flags) {
            assign(name, *value);
        }
        for (name, value) in settings.flags.iter().filter(|_| origin != Origin::Planned) {
            assign(name, *value);
        }
        flags
    }
}

/// How a package came into a project, which decides how far the user's settings reach it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// The user's own code: every setting applies.
    Local,
    /// A dependency that the user names: every setting but the extensions.
    Given,
    /// A dependency from cabal's plan: none.
    Planned,
}
