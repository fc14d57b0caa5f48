//! The facts that hold for one component of a project: which package of each name, and how far it is trusted.

use super::trust::{self, Demand, Trust};
use super::{Changes, Index, LibraryModule, Package, boot_module, is_boot_package};
use crate::version::{GhcVersion, Range, Snapshot, Version, is_tied_to_compiler};

/// The packages that mirror the compiler's own data types, and so change with each release of GHC. A project's index
/// holds its own facts for these, and leaves the other packages that ship with GHC to the built-in facts.
pub const UNSTABLE_PACKAGES: [&str; 4] = ["template-haskell", "ghc-boot-th", "ghc-boot", "ghc-heap"];

#[derive(Debug)]
pub struct Selection {
    /// The project's own index.
    pub index: Option<Index>,
    /// By the position of each package in its index.
    built_in: Box<[Trust]>,
    indexed: Box<[Trust]>,
    /// Those that apply to the packages whose trust is [`Trust::Recorded`].
    pub changes: Changes,
    /// The packages in the project's index whose version the project does not allow, sorted.
    pub misfits: Vec<Package>,
}

impl Selection {
    pub fn new(
        compiler: GhcVersion,
        snapshot: Option<Snapshot>,
        index: Option<Index>,
        demand: &dyn Fn(&str) -> Demand,
    ) -> Selection {
        let in_index = || index.into_iter().flat_map(Index::packages).map(|package| (package, demand(package.name())));
        let misfits = in_index().filter(|(package, demand)| !demand.has_sources && !demand.admits(package.version()));
        let misfits: Vec<Package> = misfits.map(|(package, _)| package).collect();
        // With another compiler, every package was built anew, and any may have another version.
        let is_outdated = misfits.iter().any(|package| is_tied_to_compiler(package.name()));
        let is_trusted = |package: Package| !is_outdated && misfits.binary_search(&package).is_err();
        let trust_in_indexed = |(package, demand): (Package, Demand)| {
            if is_trusted(package) && !demand.has_sources { Trust::Exact } else { Trust::Other }
        };

        let mut changes = Changes::NONE;
        let trust_in_built_in = |package: Package| {
            let mut demand = demand(package.name());
            let installed = index.and_then(|index| index.package(package.name())).filter(|&it| is_trusted(it));
            demand.pinned = demand.pinned.or_else(|| Some(installed?.version().to_vec()));
            if !package.is_boot() {
                return if demand.has_sources {
                    Trust::Other
                } else {
                    trust::of_common_package(package, &demand, snapshot)
                };
            }
            match other_boot_version(package, compiler, &demand) {
                None => Trust::Exact,
                Some(_) if UNSTABLE_PACKAGES.contains(&package.name()) => Trust::Other,
                Some(version) => {
                    changes.add(package, &version);
                    Trust::Recorded
                }
            }
        };
        let built_in = Index::BUILT_IN.packages().map(trust_in_built_in).collect();
        Selection { index, built_in, indexed: in_index().map(trust_in_indexed).collect(), changes, misfits }
    }

    pub fn trust(&self, package: Package) -> Trust {
        match package.index {
            Index::BUILT_IN => self.built_in[package.position()],
            index if Some(index) == self.index => self.indexed[package.position()],
            // It belongs to the index of another project, whose sources this one imports.
            _ => Trust::Allowed,
        }
    }

    /// The facts of a package: those in the project's index if it can be trusted, else the built-in ones.
    pub fn package(&self, name: &str) -> Option<Package> {
        let indexed = self.index.and_then(|index| index.package(name));
        let indexed = indexed.filter(|&package| package.has_facts() && self.trust(package).is_exact());
        indexed.or_else(|| Index::BUILT_IN.package(name))
    }

    /// The version that the facts in use stand for, among those allowed. `None` for a package that ships with GHC and
    /// is not in the index, and for one whose facts are not used.
    pub fn version_of_facts(&self, name: &str, allowed: &Range) -> Option<Version> {
        let indexed = self.index.and_then(|index| index.package(name));
        let built_in = Index::BUILT_IN.package(name).filter(|_| !is_boot_package(name));
        let version =
            indexed.into_iter().chain(built_in).find(|&package| self.trust(package) > Trust::Other)?.version();
        if allowed.contains(version) {
            Some(version.to_vec())
        } else {
            allowed.intersect(&trust::supersets(version)).newest()
        }
    }

    /// False if no package offers a module of this name, as for most imports of unseen ones.
    pub fn may_offer(&self, name: &str) -> bool {
        self.index.into_iter().chain([Index::BUILT_IN]).any(|index| index.mentions_module(name))
    }

    /// The module that a package offers under a name, be it its own or one that it re-exports.
    pub fn offered_by(&self, package: &str, name: &str) -> Option<LibraryModule> {
        let package = self.package(package)?;
        package.module(name).filter(|module| module.is_exposed()).or_else(|| {
            let (origin, original) = package.reexport(name)?;
            self.package(origin)?.module(original).or_else(|| boot_module(original))
        })
    }

    /// For a file whose dependencies are not known: the module of this name, if only one package has it.
    pub fn only_module(&self, name: &str) -> Option<LibraryModule> {
        let modules = self.index.into_iter().chain([Index::BUILT_IN]).flat_map(|index| index.modules_named(name));
        let is_selected = |module: &LibraryModule| self.package(module.package().name()) == Some(module.package());
        let mut exposed = modules.filter(|module| module.is_exposed()).filter(is_selected);
        exposed.next().filter(|_| exposed.next().is_none())
    }
}

/// The version of a package that ships with GHC that the project builds with, unless that is the built-in one.
fn other_boot_version(package: Package, compiler: GhcVersion, demand: &Demand) -> Option<Version> {
    let (name, built_in) = (package.name(), package.version());
    let is_same_compiler = compiler.series() == Index::BUILT_IN.compiler().series();
    // The table of releases leaves out the fourth part of a version.
    let fits =
        |version: &Version| is_tied_to_compiler(name) || !demand.allowed.intersect(&Range::series(version)).is_empty();
    let pinned = demand.pinned.clone().filter(|_| !is_tied_to_compiler(name));
    let shipped = compiler.boot_library(name);
    let version = match pinned.or_else(|| shipped.clone().filter(fits)) {
        Some(version) => version,
        // The table does not have this package.
        None if shipped.is_none() && demand.allowed.contains(built_in) => built_in.to_vec(),
        None => demand.allowed.newest().unwrap_or_else(|| built_in.to_vec()),
    };
    // The releases of one series of GHC differ only in fixes, and so do their libraries.
    let is_same = is_same_compiler && version.iter().take(2).eq(built_in.iter().take(2));
    (!is_same).then_some(version)
}
