//! The libraries that a unit may import: where each comes from, and at which version.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cabal::dependency::{Dependency, LibraryName, Mixin};
use super::cabal::description::Description;
use super::members::{Origin, Project};
use super::package::Package;
use super::packages::Packages;
use super::plan::Planned;
use crate::library::{Demand, Selection};
use crate::version::{Range, Version, boot_libraries, is_tied_to_compiler};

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
    Sources(Arc<Package>),
    /// This version in cabal's plan, whose archive is opened only when a module is wanted.
    Planned(Version),
    /// It ships with the compiler, or is not on hand.
    Absent,
}

#[derive(Debug, Default)]
pub(super) struct Libraries {
    pub list: Vec<Library>,
    pub requirements: Vec<Requirement>,
    /// By the name in `MIN_VERSION_` macros.
    pub versions: FxHashMap<String, Version>,
}

impl Libraries {
    /// # CPP must see the version that the facts are of
    ///
    /// ```haskell
    /// #if !MIN_VERSION_vendor(2,0,0)
    /// name Legacy = "legacy"   -- not missing, though the newest version would hide this line
    /// #endif
    /// ```
    pub fn take_versions_from(&mut self, selection: &Selection) {
        for Requirement { package, allowed, .. } in self.requirements.iter().filter(|it| it.pinned.is_none()) {
            let version = selection.version_of_facts(package, allowed);
            self.versions.extend(version.map(|version| (package.replace('-', "_"), version)));
        }
    }

    pub fn has_sources_of(&self, dependency: &str) -> bool {
        self.names_with_sources().any(|name| name == dependency)
    }

    fn names_with_sources(&self) -> impl Iterator<Item = &str> {
        let at_hand = self.list.iter().filter(|library| matches!(library.provider, Provider::Sources(_)));
        at_hand.flat_map(|Library { name, .. }| name.library.as_deref().into_iter().chain([name.package.as_str()]))
    }
}

/// Finds the libraries for the files of one package, or of none.
pub(super) struct Finder<'f> {
    pub packages: &'f Packages<'f>,
    pub project: &'f Arc<Project>,
    pub own: Option<&'f Arc<Package>>,
}

impl Finder<'_> {
    pub fn libraries(&self, dependencies: &[Dependency], mixins: &[Mixin]) -> Libraries {
        let mut ranges: FxHashMap<&str, Range> = FxHashMap::default();
        for Dependency { name, range } in dependencies {
            let known = ranges.entry(&name.package).or_insert_with(Range::any);
            *known = known.intersect(range);
        }
        let mut libraries = Libraries::default();
        let (mut added, mut required) = (FxHashSet::default(), FxHashSet::default());
        for Dependency { name, .. } in dependencies {
            if !added.insert((&name.package, &name.library)) {
                continue;
            }
            let mixins: Vec<Mixin> = mixins.iter().filter(|mixin| mixin.name == *name).cloned().collect();
            libraries.list.extend(self.internal_library(name, &mixins));
            let requirement = self.require(&name.package, &ranges[name.package.as_str()]);
            let (provider, version) = self.provide(&requirement);
            libraries.requirements.extend(required.insert(&name.package).then_some(requirement));
            libraries.versions.extend(version.map(|version| (name.package.replace('-', "_"), version)));
            libraries.list.push(Library { name: name.clone(), provider, mixins });
        }
        if let Some(Description { name, version: Some(version), .. }) = self.own.map(|own| &*own.description) {
            libraries.versions.insert(name.replace('-', "_"), version.clone());
        }
        libraries
    }

    /// Loose files see their package's library and what it depends on, the named packages and the boot libraries.
    pub fn loose_libraries(&self) -> Libraries {
        let unbounded = |package: &str| Dependency {
            name: LibraryName { package: package.to_owned(), library: None },
            range: Range::any(),
        };
        let mut dependencies = Vec::new();
        if let Some(own) = self.own {
            dependencies.push(unbounded(&own.description.name));
            if let Some(index) = own.library(None) {
                dependencies.extend_from_slice(&own.components[index].info.dependencies);
            }
        }
        dependencies.extend(self.packages.given.packages.iter().map(|description| unbounded(&description.name)));
        dependencies.extend(boot_libraries().map(unbounded));
        self.libraries(&dependencies, &[])
    }

    /// Which facts stand in for the libraries whose sources are not at hand, and how far they can be trusted.
    pub fn selection(&self, libraries: &Libraries) -> Selection {
        let direct: FxHashMap<&str, &Requirement> =
            libraries.requirements.iter().map(|requirement| (requirement.package.as_str(), requirement)).collect();
        let described = self.project.members.iter().chain(&self.packages.given.packages);
        let with_sources: FxHashSet<&str> =
            libraries.names_with_sources().chain(described.map(|package| package.name.as_str())).collect();
        let demand = |name: &str| {
            let Requirement { allowed, pinned, .. } =
                direct.get(name).map_or_else(|| self.require(name, &Range::any()), |&direct| direct.clone());
            Demand { allowed, pinned, has_sources: with_sources.contains(name) }
        };
        let is_local = |own: &&Arc<Package>| own.origin == Origin::Local;
        let folder = self.own.map(|own| if is_local(&own) { own.description.folder() } else { &self.project.root });
        let index = folder.and_then(|folder| self.packages.files.indexes.nearest(self.packages.reader(), folder));
        let selection = Selection::new(
            self.project.ghc,
            self.project.file.snapshot,
            index.as_ref().map(|found| found.index),
            &demand,
        );
        if let Some((index, own)) = index.zip(self.own.filter(is_local)) {
            index.warn_of_misfits(self.packages.reader(), &own.description.name, &selection.misfits);
        }
        selection
    }

    /// Before cabal 3.4, and in hpack, a package's other libraries go by their bare names.
    fn internal_library(&self, name: &LibraryName, mixins: &[Mixin]) -> Option<Library> {
        let own = self.own.filter(|_| name.library.is_none())?;
        own.library(Some(&name.package))?;
        Some(Library {
            name: LibraryName { package: own.description.name.clone(), library: Some(name.package.clone()) },
            provider: Provider::Sources(own.clone()),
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
        let own = self.own.and_then(|own| self.project.planned(&own.description));
        let same_compiler = plan.compiler.is_none_or(|ghc| ghc.series() == self.project.ghc.series());
        plan.dependency(own, name).filter(|planned| same_compiler || !planned.is_preinstalled())
    }

    /// Where a package comes from, and the version that its `MIN_VERSION_` macro tests.
    fn provide(&self, requirement: &Requirement) -> (Provider, Option<Version>) {
        let Requirement { package: name, allowed, .. } = requirement;
        let guess = || {
            // The table leaves out the fourth part of a version.
            let fits =
                |version: &Version| is_tied_to_compiler(name) || !allowed.intersect(&Range::series(version)).is_empty();
            let shipped = self.project.ghc.boot_library(name).filter(fits);
            shipped.or_else(|| allowed.newest()).or_else(|| Range::any().newest())
        };
        if let Some(package) = self.listed(name, allowed).or_else(|| self.in_repository(requirement)) {
            let version = package.description.version.clone().or_else(guess);
            return (Provider::Sources(package), version);
        }
        match self.planned(name) {
            Some(planned) if planned.is_preinstalled() => (Provider::Absent, Some(planned.version.clone())),
            Some(planned) => (Provider::Planned(planned.version.clone()), Some(planned.version.clone())),
            None => (Provider::Absent, guess()),
        }
    }

    /// The unit's own package, another of its project, or one that the user names.
    fn listed(&self, name: &str, allowed: &Range) -> Option<Arc<Package>> {
        if let Some(own) = self.own.filter(|own| own.description.name == name) {
            return Some(own.clone());
        }
        let (description, origin) = match self.project.members.iter().find(|member| member.name == name) {
            Some(member) if self.packages.reader().is_in_archive(&member.file) => (member, Origin::Given),
            Some(member) => (member, Origin::Local),
            None => (self.packages.given.package(name, allowed)?, Origin::Given),
        };
        Some(self.packages.package(self.project, description, origin))
    }

    /// The nearest package of the right name and version in the same repository. A package named after a boot library
    /// is far more likely a test's stand-in than the library itself.
    fn in_repository(&self, Requirement { package: name, allowed, pinned }: &Requirement) -> Option<Arc<Package>> {
        let own = self.own.filter(|own| own.origin == Origin::Local && own.library(Some(name)).is_none())?;
        if boot_libraries().any(|boot| boot == name) {
            return None;
        }
        let is_allowed =
            |version: &Version| allowed.contains(version) && pinned.as_ref().is_none_or(|pin| pin == version);
        let folder = own.description.folder();
        let repository = self.packages.repository(folder)?;
        let descriptions =
            repository.folders_of(name, folder).into_iter().flat_map(|at| self.packages.files.packages_at(at).to_vec());
        let found = descriptions
            .into_iter()
            .find(|found| found.name == *name && found.version.as_ref().is_none_or(is_allowed))?;
        // Both packages must see the same copy of each dependency that they share, or its types would differ. So the
        // package joins this project if that has dependencies at hand. Else it stays in its own, and is read only once.
        let has_dependencies = self.project.members.len() > 1
            || self.project.plan.compiler.is_some()
            || !self.packages.given.packages.is_empty();
        let project = if has_dependencies { self.project.clone() } else { self.packages.project_of(&found) };
        Some(self.packages.package(&project, &found, Origin::Local))
    }
}
