//! The options under which a file is compiled, and the libraries that it may import.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cabal::description::{BuildType, Kind};
use super::libraries::{Finder, Libraries, Provider, Requirement};
use super::members::{Origin, Project};
use super::options::Options;
use super::package::{Claim, Component, Package};
use super::packages::Packages;
use crate::library::{LibraryModule, Selection, boot_module};
use crate::source::{Build, CabalBuild};
use crate::version::{GhcVersion, Snapshot};

/// What a file belongs to, from the most that can be known to the least.
pub(super) enum Owner {
    /// By its index in the package.
    Component(Arc<Package>, usize),
    Package(Arc<Package>),
    Project(Arc<Project>),
    Nobody,
}

/// A component of a package, or the loose files of one package, of one project, or of neither.
#[derive(Debug)]
pub struct Unit {
    /// Tells units apart. It depends on the order in which threads ask, so nothing may be sorted by it.
    pub id: usize,
    /// The language edition, `default-extensions`, the `-X` among `ghc_options`, then `Settings::extensions`.
    pub extensions: Vec<String>,
    /// Without `-X`, `-D`, `-U`, `-I` and `-i`, which are sorted into the other fields.
    pub ghc_options: Vec<String>,
    /// `NAME` or `NAME=VALUE`; later ones win.
    pub defines: Vec<String>,
    pub include_folders: Vec<PathBuf>,
    pub ghc_version: GhcVersion,
    /// Nothing names the compiler, so `ghc_version` is only the likeliest that the bounds allow.
    pub ghc_is_assumed: bool,
    /// If the compiler is assumed, the oldest and the newest that the unit's bounds allow as well.
    pub other_ghc_versions: Vec<GhcVersion>,
    /// The assumptions about a replacement Prelude and about unseen types may be used.
    pub makes_assumptions: bool,
    /// See `Settings::closed_types`.
    pub closed_types: Vec<String>,
    pub(super) source_folders: Vec<PathBuf>,
    pub(super) project: Arc<Project>,
    pub(super) package: Option<Arc<Package>>,
    /// An index into the package's components; `None` for loose files.
    component: Option<usize>,
    pub(super) libraries: Libraries,
    selection: Selection,
}

impl Unit {
    /// The version that `MIN_VERSION_<macro_name>` tests; `None` if the unit does not depend on that package.
    pub fn package_version(&self, macro_name: &str) -> Option<Vec<u32>> {
        self.libraries.versions.get(macro_name).cloned()
    }

    /// The packages that the unit depends on, in the order of `build-depends`.
    pub fn requirements(&self) -> &[Requirement] {
        &self.libraries.requirements
    }

    pub fn requirement(&self, package: &str) -> Option<&Requirement> {
        self.requirements().iter().find(|requirement| requirement.package == package)
    }

    /// The name and folder of the unit's package.
    pub fn package_name(&self) -> Option<(&str, &Path)> {
        self.package.as_ref().map(|package| (package.description.name.as_str(), package.description.folder()))
    }

    pub fn is_test(&self) -> bool {
        let component = self.package.as_ref().zip(self.component);
        component.is_some_and(|(package, component)| package.description.components[component].kind == Kind::Test)
    }

    /// Whether a dependency is the unit's own package, one of its libraries, or another package at hand.
    pub fn has_sources_of(&self, dependency: &str) -> bool {
        self.libraries.has_sources_of(dependency)
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The facts of a module, by its name alone. The libraries that ship with GHC are always searched. Others are if the
    /// unit depends on them, or if its dependencies are not known and only one package has such a module.
    pub fn library_module(&self, name: &str) -> Option<LibraryModule> {
        if !self.selection.may_offer(name) {
            return None;
        }
        let in_dependency = self.requirements().iter().find_map(|it| self.selection.offered_by(&it.package, name));
        in_dependency
            .or_else(|| boot_module(name))
            .or_else(|| self.selection.only_module(name).filter(|_| self.is_loose()))
    }

    /// The Stackage snapshot that the project builds with.
    pub fn snapshot(&self) -> Option<Snapshot> {
        self.project.file.snapshot
    }

    /// Whether the unit is no component, so that it may import packages beyond its requirements.
    pub fn is_loose(&self) -> bool {
        self.component.is_none()
    }

    /// The folder of the project file, or of the package if it stands alone.
    pub fn project_root(&self) -> Option<&Path> {
        Some(self.project.root.as_path()).filter(|root| !root.as_os_str().is_empty())
    }

    /// Whether both units belong to one package, or both to none.
    pub fn shares_package(&self, other: &Unit) -> bool {
        self.package.as_ref().map(Arc::as_ptr) == other.package.as_ref().map(Arc::as_ptr)
    }

    /// What builds the unit, as far as that decides which macros are defined.
    pub fn build(&self) -> Build<'_> {
        let (Some(package), Some(component)) = (&self.package, self.component) else { return Build::Unknown };
        Build::Cabal(CabalBuild {
            package: &package.description.name,
            is_library: package.description.components[component].kind < Kind::Program,
            is_simple: package.description.build_type == BuildType::Simple,
            may_define_more: package.has_build_script || package.is_damaged,
        })
    }

    /// False if the package builds the file only under conditions that do not hold.
    pub fn builds(&self, file: &Path) -> bool {
        self.component().and_then(|component| component.claim(file)).is_none_or(Claim::builds)
    }

    /// Whether the unit is a library that keeps this module of its own from other packages.
    pub fn hides(&self, module: &str) -> bool {
        let stanza = self.package.as_ref().zip(self.component).and_then(|(it, at)| it.description.components.get(at));
        stanza.is_some_and(|stanza| stanza.kind != Kind::Program)
            && self.component().is_some_and(|Component { info, .. }| {
                (info.sources.modules.contains(module) || info.infers(module)) && !info.exposes(module)
            })
    }

    /// Whether it is a main library that is checked though it is not buildable, perhaps for another platform.
    pub(super) fn is_unbuildable(&self) -> bool {
        self.component.is_some() && self.package.as_ref().is_some_and(|own| own.unbuildable_library == self.component)
    }

    /// Whether its package has a name such as `$NAME`, which some tool fills in before anything is built.
    pub(super) fn is_skeleton(&self) -> bool {
        self.package.as_ref().is_some_and(|own| own.description.name.contains(['$', '{', '%', '<']))
    }

    pub(super) fn component(&self) -> Option<&Component> {
        self.package.as_ref()?.components.get(self.component?)
    }

    pub(super) fn new(packages: &Packages<'_>, owner: &Owner) -> Unit {
        let settings = packages.settings;
        let (project, package, component) = match owner {
            Owner::Component(package, component) => (package.project.clone(), Some(package), Some(*component)),
            Owner::Package(package) => (package.project.clone(), Some(package), None),
            Owner::Project(project) => (project.clone(), None, None),
            Owner::Nobody => (Arc::new(Project::empty(settings.ghc_version)), None, None),
        };
        let finder = Finder { packages, project: &project, own: package };
        let (mut options, mut libraries) = match package.and_then(|own| Some((own, own.components.get(component?)?))) {
            Some((package, component)) => {
                let libraries = finder.libraries(&component.info.dependencies, &component.info.mixins);
                (options_of(package, component, &libraries), libraries)
            }
            None => {
                (Options { extensions: default_language(project.ghc), ..Options::default() }, finder.loose_libraries())
            }
        };
        let selection = finder.selection(&libraries);
        libraries.take_versions_from(&selection);
        let origin = package.map_or(Origin::Local, |package| package.origin);
        if origin == Origin::Local {
            options.extensions.extend_from_slice(&settings.extensions);
        }
        if origin != Origin::Planned {
            settings.defines.iter().for_each(|definition| options.define(definition));
            options.include_folders.extend_from_slice(&settings.include_folders);
        }
        let Options { extensions, ghc_options, defines, include_folders, source_folders } = options;
        Unit {
            id: packages.fresh_id(),
            extensions,
            ghc_options,
            defines,
            include_folders,
            ghc_version: project.ghc,
            ghc_is_assumed: project.ghc_is_assumed,
            other_ghc_versions: if project.ghc_is_assumed { outermost_compilers(&libraries) } else { Vec::new() },
            makes_assumptions: !settings.assume_nothing,
            closed_types: settings.closed_types.clone(),
            source_folders,
            selection,
            project,
            package: package.cloned(),
            component,
            libraries,
        }
    }
}

fn outermost_compilers(libraries: &Libraries) -> Vec<GhcVersion> {
    let base = libraries.requirements.iter().find(|requirement| requirement.package == "base");
    let allowed = GhcVersion::nearest_first()
        .into_iter()
        .filter(|ghc| base.is_none_or(|base| ghc.can_provide("base", &base.allowed)));
    allowed.clone().min().into_iter().chain(allowed.max()).collect()
}

/// The language when none is named. Before GHC 9.2 that is Haskell 2010 with laxer layout; GHC2021 stands in for it,
/// since it accepts all the same programs.
fn default_language(ghc: GhcVersion) -> Vec<String> {
    let layout = (ghc.series() < [9, 2]).then_some("NondecreasingIndentation");
    ["GHC2021"].into_iter().chain(layout).map(str::to_owned).collect()
}

fn options_of(package: &Package, Component { info, folders, .. }: &Component, libraries: &Libraries) -> Options {
    let folder = package.description.folder();
    let mut options = Options { source_folders: folders.clone(), ..Options::default() };
    options.extensions = match info.language.as_deref() {
        // Cabal passes -XHaskell98 when a component names no language.
        None => vec!["Haskell98".to_owned()],
        Some("") => default_language(package.project.ghc),
        Some(language) => vec![language.to_owned()],
    };
    options.extensions.extend_from_slice(&info.extensions);
    options.include_folders.extend(info.include_folders.iter().map(|include| folder.join(include)));
    options.add_cpp_options(info.cpp_options.iter().map(String::as_str), folder);
    options.add_ghc_options(&info.ghc_options, folder);
    for (scope, ghc_options) in &package.project.file.ghc_options {
        if scope.covers(&package.description.name, package.origin == Origin::Local) {
            options.add_ghc_options(ghc_options, folder);
        }
    }
    // Cabal lets a component include the headers of the libraries that it depends on.
    for library in &libraries.list {
        if let Provider::Sources(provider) = &library.provider
            && let Some(index) = provider.library(library.name.library.as_deref())
        {
            let folders = provider.components[index].info.include_folders.iter();
            options.include_folders.extend(folders.map(|folder| provider.description.folder().join(folder)));
        }
    }
    options
}
