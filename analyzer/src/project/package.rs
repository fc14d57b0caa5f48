//! Projects, and packages as one project builds them.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::build_info::{BuildInfo, Sources, allows_base, configure};
use super::condition::Flags;
use super::description::{Description, Kind};
use super::plan::{Plan, Planned};
use super::project_file::ProjectFile;
use super::reader::Reader;
use super::{GhcVersion, Problem, Settings, fields};
use crate::version::Range;

/// Packages that are built together. A package that no project lists is a project of its own.
#[derive(Debug)]
pub(super) struct Project {
    pub root: PathBuf,
    pub file: ProjectFile,
    pub members: Vec<Arc<Description>>,
    pub plan: Plan,
    pub ghc: GhcVersion,
}

impl Project {
    pub fn read(reader: &Reader<'_>, root: &Path, settings: &Settings) -> Project {
        let plan = Plan::read(reader, root);
        let stated = settings.ghc_version.or(plan.compiler);
        let mut project = Project { plan, ..Project::empty(stated.unwrap_or(GhcVersion::DEFAULT)) };
        project.root = root.to_owned();
        project.read_members(reader);
        // The files choose the compiler, and their conditionals then depend on it.
        let ghc = stated.or(project.file.compiler).unwrap_or_else(|| project.nearest_fit(settings));
        if ghc != project.ghc {
            project.ghc = ghc;
            project.read_members(reader);
        }
        project
    }

    pub fn empty(ghc: GhcVersion) -> Project {
        Project { root: PathBuf::new(), file: ProjectFile::default(), members: Vec::new(), plan: Plan::default(), ghc }
    }

    fn read_members(&mut self, reader: &Reader<'_>) {
        self.file = ProjectFile::read(reader, &self.root, self.ghc);
        let paths = self.file.package_paths(reader, &self.root);
        self.members = paths.iter().flat_map(|path| reader.packages_named_by(path)).collect();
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

    fn flags(&self, description: &Description, origin: Origin, settings: &Settings) -> Flags {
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

#[derive(Debug)]
pub(super) struct Package {
    pub id: usize,
    pub project: Arc<Project>,
    pub description: Arc<Description>,
    pub origin: Origin,
    /// In the order of the description's components.
    pub components: Vec<Component>,
}

#[derive(Debug)]
pub(super) struct Component {
    pub info: BuildInfo,
    /// The canonical source folders.
    pub folders: Vec<PathBuf>,
    /// Those under conditions that do not hold.
    excluded_folders: Vec<PathBuf>,
}

/// How a component holds a file. The least claim is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    Listed,
    /// Listed, but not built under the conditions that hold.
    Excluded,
    /// In a source folder of this depth.
    Unlisted {
        depth: Reverse<usize>,
        excluded: bool,
    },
}

impl Claim {
    pub fn builds(self) -> bool {
        matches!(self, Claim::Listed | Claim::Unlisted { excluded: false, .. })
    }
}

impl Package {
    pub fn new(
        id: usize,
        project: Arc<Project>,
        description: Arc<Description>,
        origin: Origin,
        reader: &Reader<'_>,
        settings: &Settings,
    ) -> Package {
        let mut configured = configure(&description, project.ghc, &project.flags(&description, origin, settings));
        reader.warn(&description.file, configured.problems);
        // A main library is unbuildable when it wants a flag or a system library, which checking it does not need.
        for (stanza, info) in description.components.iter().zip(&mut configured.components) {
            info.unbuildable &= stanza.kind != Kind::MainLibrary;
        }
        let resolve = |sources: &Sources| -> Vec<PathBuf> {
            let mut seen = FxHashSet::default();
            let distinct = sources.folders.iter().filter(|folder| seen.insert(*folder));
            distinct.map(|folder| reader.resolve(&description.folder().join(folder))).collect()
        };
        let component = |info: BuildInfo| Component {
            folders: resolve(&info.sources),
            excluded_folders: resolve(&info.excluded),
            info,
        };
        let components = configured.components.into_iter().map(component).collect();
        Package { id, project, description, origin, components }
    }

    /// The index of the main library, or of the one with this name.
    pub fn library(&self, name: Option<&str>) -> Option<usize> {
        self.description.components.iter().position(|stanza| match name {
            Some(name) => stanza.kind == Kind::NamedLibrary && stanza.name == name,
            None => stanza.kind == Kind::MainLibrary,
        })
    }

    /// The best claim on a file, and the first component that makes it.
    pub fn claim(&self, file: &Path) -> Option<(Claim, usize)> {
        let claims = self.components.iter().map(|component| component.claim(file));
        claims.enumerate().filter_map(|(index, claim)| Some((claim?, index))).min()
    }
}

impl Component {
    pub fn claim(&self, file: &Path) -> Option<Claim> {
        let unbuildable = self.info.unbuildable;
        let built = self.folders.iter().filter_map(|folder| self.claim_through(folder, file, unbuildable));
        let excluded = self.excluded_folders.iter().filter_map(|folder| self.claim_through(folder, file, true));
        built.chain(excluded).min()
    }

    fn claim_through(&self, folder: &Path, file: &Path, excluded: bool) -> Option<Claim> {
        let module = file.strip_prefix(folder).ok().and_then(module_name);
        let path = relative_path(folder, file)?;
        let lists = |sources: &Sources| {
            module.as_ref().is_some_and(|module| sources.modules.contains(module)) || sources.main_files.contains(&path)
        };
        if lists(&self.info.sources) || module.as_ref().is_some_and(|module| self.info.exposes_unlisted(module)) {
            return Some(if excluded { Claim::Excluded } else { Claim::Listed });
        }
        if lists(&self.info.excluded) {
            return Some(Claim::Excluded);
        }
        (module? != "Setup").then(|| Claim::Unlisted { depth: Reverse(folder.components().count()), excluded })
    }
}

/// The shortest way from `folder` to `file`, as `main-is` would write it.
fn relative_path(folder: &Path, file: &Path) -> Option<PathBuf> {
    folder.ancestors().enumerate().find_map(|(steps_up, shared)| {
        let down = file.strip_prefix(shared).ok()?;
        Some(std::iter::repeat_n(Path::new(".."), steps_up).chain([down]).collect())
    })
}

/// `A/B.hs` is `A.B`.
fn module_name(relative: &Path) -> Option<String> {
    let mut name = String::new();
    for part in relative.parent()?.iter().chain(relative.file_stem()) {
        let part = part.to_str().filter(|part| is_module_part(part))?;
        if !name.is_empty() {
            name.push('.');
        }
        name.push_str(part);
    }
    Some(name)
}

pub(super) fn is_module_part(part: &str) -> bool {
    part.starts_with(char::is_uppercase)
        && !part.contains(|c: char| c.is_ascii() && !(c.is_alphanumeric() || c == '_' || c == '\''))
}

/// Reads the text of a `.cabal` file as far as the options of its components, and says what it could not understand.
/// It touches no file, so it suits a fuzzer.
pub fn cabal_problems(text: &str) -> Vec<String> {
    let mut problems = Vec::new();
    let items = fields::parse(text, &mut problems);
    let description = Description::new(PathBuf::new(), items, &mut problems);
    problems.extend(configure(&description, GhcVersion::DEFAULT, &Flags::default()).problems);
    problems.into_iter().map(|problem| problem.message).collect()
}
