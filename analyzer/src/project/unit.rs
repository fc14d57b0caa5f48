//! The options under which a file is compiled, and the libraries that it may import.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cabal::dependency::{Dependency, LibraryName, Mixin};
use super::cabal::description::Description;
use super::members::{Origin, Project};
use super::package::{Claim, Component, Package};
use super::packages::Packages;
use super::plan::Planned;
use crate::version::GhcVersion;
use crate::version::{Range, Snapshot, Version};
use crate::version::{boot_libraries, is_tied_to_compiler};

/// A component of a package, or the loose files of one package or of none.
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
    /// The assumptions about a replacement Prelude and about unseen types may be used.
    pub makes_assumptions: bool,
    pub(super) source_folders: Vec<PathBuf>,
    pub(super) project: Arc<Project>,
    pub(super) package: Option<Arc<Package>>,
    /// An index into the package's components; `None` for loose files.
    component: Option<usize>,
    pub(super) libraries: Vec<Library>,
    requirements: Vec<Requirement>,
    /// By the name in `MIN_VERSION_` macros.
    versions: FxHashMap<String, Version>,
}

/// What a project says about the version of a package that a unit depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Requirement {
    pub package: String,
    /// What `build-depends` allows, within the project's constraints.
    pub allowed: Range,
    /// The one version that the plan, a constraint or the bounds name.
    pub pinned: Option<Version>,
}

/// A library that a unit depends on.
#[derive(Debug)]
pub(super) struct Library {
    pub name: LibraryName,
    pub provider: Provider,
    pub mixins: Vec<Mixin>,
}

#[derive(Debug)]
pub(super) enum Provider {
    Sources(Arc<Description>, Origin),
    /// This version in cabal's plan, whose archive is opened only when a module is wanted.
    Planned(Version),
    /// It ships with the compiler, or is not on hand.
    Absent,
}

impl Unit {
    /// The version that `MIN_VERSION_<macro_name>` tests; `None` if the unit does not depend on that package.
    pub fn package_version(&self, macro_name: &str) -> Option<Vec<u32>> {
        self.versions.get(macro_name).cloned()
    }

    /// The packages that the unit depends on, in the order of `build-depends`.
    pub fn requirements(&self) -> &[Requirement] {
        &self.requirements
    }

    pub fn requirement(&self, package: &str) -> Option<&Requirement> {
        self.requirements.iter().find(|requirement| requirement.package == package)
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
        self.package.is_some().then_some(&self.project.root)
    }

    /// Whether both units belong to one package, or both to none.
    pub fn shares_package(&self, other: &Unit) -> bool {
        self.package.as_ref().map(Arc::as_ptr) == other.package.as_ref().map(Arc::as_ptr)
    }

    /// False if the package builds the file only under conditions that do not hold.
    pub fn builds(&self, file: &Path) -> bool {
        self.component().and_then(|component| component.claim(file)).is_none_or(Claim::builds)
    }

    pub(super) fn component(&self) -> Option<&Component> {
        self.package.as_ref()?.components.get(self.component?)
    }

    pub(super) fn new(packages: &Packages<'_>, package: Option<&Arc<Package>>, component: Option<usize>) -> Unit {
        let settings = packages.settings;
        let project = match package {
            Some(package) => package.project.clone(),
            None => Arc::new(Project::empty(settings.ghc_version)),
        };
        let mut unit = Unit {
            id: packages.fresh_id(),
            extensions: Vec::new(),
            ghc_options: Vec::new(),
            defines: Vec::new(),
            include_folders: Vec::new(),
            ghc_version: project.ghc,
            ghc_is_assumed: project.ghc_is_assumed,
            makes_assumptions: !settings.assume_nothing,
            source_folders: Vec::new(),
            project,
            package: package.cloned(),
            component,
            libraries: Vec::new(),
            requirements: Vec::new(),
            versions: FxHashMap::default(),
        };
        match package.and_then(|package| Some((package, package.components.get(component?)?))) {
            Some((package, component)) => {
                unit.add_options(package, component);
                unit.add_libraries(packages, &component.info.dependencies, &component.info.mixins);
                unit.add_headers_of_libraries(packages);
            }
            None => {
                unit.extensions.push("GHC2021".to_owned());
                unit.add_libraries(packages, &loose_dependencies(packages, package), &[]);
            }
        }
        if let Some(Description { name, version: Some(version), .. }) = package.map(|package| &*package.description) {
            unit.versions.insert(name.replace('-', "_"), version.clone());
        }
        let origin = package.map_or(Origin::Local, |package| package.origin);
        if origin == Origin::Local {
            unit.extensions.extend_from_slice(&settings.extensions);
        }
        if origin != Origin::Planned {
            unit.defines.extend_from_slice(&settings.defines);
            unit.include_folders.extend_from_slice(&settings.include_folders);
        }
        unit
    }

    fn add_options(&mut self, package: &Package, Component { info, folders, .. }: &Component) {
        let folder = package.description.folder();
        // Cabal passes -XHaskell98 when a component names no language.
        self.extensions.push(info.language.clone().unwrap_or_else(|| "Haskell98".to_owned()));
        self.extensions.extend_from_slice(&info.extensions);
        self.source_folders.clone_from(folders);
        self.include_folders.extend(info.include_folders.iter().map(|include| folder.join(include)));
        let mut cpp_options = info.cpp_options.iter();
        while let Some(option) = cpp_options.next() {
            let argument = matches!(option.as_str(), "-D" | "-U" | "-I").then(|| cpp_options.next()).flatten();
            self.add_cpp_option(&format!("{option}{}", argument.map_or("", String::as_str)), folder);
        }
        info.ghc_options.iter().for_each(|option| self.add_ghc_option(option, folder));
        for (scope, options) in &package.project.file.ghc_options {
            if scope.covers(&package.description.name, package.origin == Origin::Local) {
                options.iter().for_each(|option| self.add_ghc_option(option, folder));
            }
        }
    }

    fn add_ghc_option(&mut self, option: &str, folder: &Path) {
        if let Some(extension) = option.strip_prefix("-X").or((option == "-cpp").then_some("CPP")) {
            self.extensions.push(extension.to_owned());
        } else if let Some(path) = option.strip_prefix("-i").filter(|_| !option.starts_with("-ignore-")) {
            let paths = path.split(':').filter(|path| !path.is_empty());
            self.source_folders.extend(paths.map(|path| folder.join(path)));
        } else if !self.add_cpp_option(option.strip_prefix("-optP").unwrap_or(option), folder) {
            self.ghc_options.push(option.to_owned());
        }
    }

    /// Returns whether the option is one that is understood.
    fn add_cpp_option(&mut self, option: &str, folder: &Path) -> bool {
        match option.split_at_checked(2) {
            Some(("-D", define)) => self.defines.push(define.to_owned()),
            Some(("-U", name)) => self.defines.retain(|define| define.split('=').next() != Some(name)),
            Some(("-I", path)) => self.include_folders.push(folder.join(path)),
            _ => return false,
        }
        true
    }

    fn add_libraries(&mut self, packages: &Packages<'_>, dependencies: &[Dependency], mixins: &[Mixin]) {
        let mut ranges: FxHashMap<&str, Range> = FxHashMap::default();
        for Dependency { name, range } in dependencies {
            let known = ranges.entry(&name.package).or_insert_with(Range::any);
            *known = known.intersect(range);
        }
        let mut added = FxHashSet::default();
        for Dependency { name, .. } in dependencies {
            if !added.insert((&name.package, &name.library)) {
                continue;
            }
            let mixins: Vec<Mixin> = mixins.iter().filter(|mixin| mixin.name == *name).cloned().collect();
            if let Some(internal) = self.internal_library(name, &mixins) {
                self.libraries.push(internal);
            }
            let requirement = self.require(&name.package, &ranges[name.package.as_str()]);
            let (provider, version) = self.provide(packages, &name.package, &requirement.allowed);
            if self.requirement(&name.package).is_none() {
                self.requirements.push(requirement);
            }
            self.versions.extend(version.map(|version| (name.package.replace('-', "_"), version)));
            self.libraries.push(Library { name: name.clone(), provider, mixins });
        }
    }

    /// Before cabal 3.4, and in hpack, a package's other libraries go by their bare names.
    fn internal_library(&self, name: &LibraryName, mixins: &[Mixin]) -> Option<Library> {
        let package = self.package.as_ref().filter(|_| name.library.is_none())?;
        package.library(Some(&name.package))?;
        Some(Library {
            name: LibraryName { package: package.description.name.clone(), library: Some(name.package.clone()) },
            provider: Provider::Sources(package.description.clone(), package.origin),
            mixins: mixins.to_vec(),
        })
    }

    fn require(&self, name: &str, bounds: &Range) -> Requirement {
        let constrained = self.project.file.constraints.get(name).map(|constraint| constraint.intersect(bounds));
        let allowed = constrained.filter(|range| !range.is_empty()).unwrap_or_else(|| bounds.clone());
        let pinned = self.planned(name).map(|planned| planned.version.clone()).or_else(|| allowed.only_version());
        Requirement { package: name.to_owned(), allowed, pinned }
    }

    /// What the plan says about a dependency. Its boot libraries count only if it is a plan for this compiler.
    fn planned(&self, name: &str) -> Option<&Planned> {
        let plan = &self.project.plan;
        let own = self.package.as_ref().and_then(|package| self.project.planned(&package.description));
        let same_compiler = plan.compiler.is_none_or(|ghc| ghc.series() == self.ghc_version.series());
        plan.dependency(own, name).filter(|planned| same_compiler || !planned.is_preinstalled())
    }

    /// Where a package comes from, and the version that its `MIN_VERSION_` macro tests.
    fn provide(&self, packages: &Packages<'_>, name: &str, range: &Range) -> (Provider, Option<Version>) {
        let guess = || {
            // The table leaves out the fourth part of a version.
            let fits =
                |version: &Version| is_tied_to_compiler(name) || !range.intersect(&Range::series(version)).is_empty();
            self.ghc_version
                .boot_library(name)
                .filter(fits)
                .or_else(|| range.newest())
                .or_else(|| Range::any().newest())
        };
        if let Some((description, origin)) = self.sources(packages, name, range) {
            return (Provider::Sources(description.clone(), origin), description.version.clone().or_else(guess));
        }
        match self.planned(name) {
            Some(planned) if planned.is_preinstalled() => (Provider::Absent, Some(planned.version.clone())),
            Some(planned) => (Provider::Planned(planned.version.clone()), Some(planned.version.clone())),
            None => (Provider::Absent, guess()),
        }
    }

    /// The unit's own package, a sibling, or a package that the user names.
    fn sources<'s>(
        &'s self,
        packages: &'s Packages<'_>,
        name: &str,
        range: &Range,
    ) -> Option<(&'s Arc<Description>, Origin)> {
        if let Some(own) = self.package.as_ref().filter(|package| package.description.name == name) {
            return Some((&own.description, own.origin));
        }
        match self.project.members.iter().find(|member| member.name == name) {
            Some(member) if packages.reader().is_in_archive(&member.file) => Some((member, Origin::Given)),
            Some(member) => Some((member, Origin::Local)),
            None => Some((packages.given.package(name, range)?, Origin::Given)),
        }
    }

    /// Cabal lets a component include the headers of the libraries that it depends on.
    fn add_headers_of_libraries(&mut self, packages: &Packages<'_>) {
        for Library { name, provider, .. } in &self.libraries {
            let Provider::Sources(description, origin) = provider else { continue };
            let package = packages.package(&self.project, description, *origin);
            if let Some(index) = package.library(name.library.as_deref()) {
                let folders = package.components[index].info.include_folders.iter();
                self.include_folders.extend(folders.map(|folder| description.folder().join(folder)));
            }
        }
    }
}

/// Loose files see their package's library and what it depends on, the named packages and the boot libraries.
fn loose_dependencies(packages: &Packages<'_>, package: Option<&Arc<Package>>) -> Vec<Dependency> {
    let unbounded = |package: &str| Dependency {
        name: LibraryName { package: package.to_owned(), library: None },
        range: Range::any(),
    };
    let mut dependencies = Vec::new();
    if let Some(package) = package {
        dependencies.push(unbounded(&package.description.name));
        if let Some(index) = package.library(None) {
            dependencies.extend_from_slice(&package.components[index].info.dependencies);
        }
    }
    dependencies.extend(packages.given.packages.iter().map(|description| unbounded(&description.name)));
    dependencies.extend(boot_libraries().map(unbounded));
    dependencies
}
