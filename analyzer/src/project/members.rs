//! A project: the packages that are built together, their compiler and their flags.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cabal::build_info::{allows_base, configure};
use super::cabal::condition::Flags;
use super::cabal::description::Description;
use super::package_files::PackageFiles;
use super::plan::{Plan, Planned};
use super::project_file::ProjectFile;
use super::settings::Settings;
use crate::version::GhcVersion;

/// Packages that are built together. A package that no project lists is a project of its own.
#[derive(Debug)]
pub(super) struct Project {
    pub root: PathBuf,
    pub file: ProjectFile,
    pub members: Vec<Arc<Description>>,
    pub plan: Plan,
    pub ghc: GhcVersion,
    pub ghc_is_assumed: bool,
}

impl Project {
    pub fn read(files: &PackageFiles<'_>, root: &Path, settings: &Settings) -> Project {
        let plan = Plan::read(&files.reader, root);
        let stated = settings.ghc_version.or(plan.compiler);
        let mut project = Project { plan, ..Project::empty(stated) };
        project.root = root.to_owned();
        project.read_members(files);
        // The project files are read twice: they choose the compiler, and their conditionals depend on it.
        let named = stated.or(project.file.compiler);
        project.ghc_is_assumed = named.is_none();
        let ghc = named.unwrap_or_else(|| project.nearest_fit(settings));
        if ghc != project.ghc {
            project.ghc = ghc;
            project.read_members(files);
        }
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
        }
    }

    fn read_members(&mut self, files: &PackageFiles<'_>) {
        self.file = ProjectFile::read(&files.reader, &self.root, self.ghc);
        let paths = self.file.package_paths(&files.reader, &self.root);
        self.members = paths.iter().flat_map(|path| files.packages_named_by(path)).collect();
        let mut seen = FxHashSet::default();
        self.members.retain(|description| seen.insert(description.file.clone()));
    }

    fn nearest_fit(&self, settings: &Settings) -> GhcVersion {
        let fits = |&ghc: &GhcVersion| {
            let builds =
                |member: &Arc<Description>| configure(member, ghc, &self.flags(member, Origin::Local, settings)).fits;
            self.file.constraints.get("base").is_none_or(|range| allows_base(range, ghc))
                && self.members.iter().all(builds)
        };
        GhcVersion::nearest_first().into_iter().find(fits).unwrap_or(GhcVersion::DEFAULT)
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
