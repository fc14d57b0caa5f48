//! The instances and COMPLETE pragmas of libraries, and where each of them holds.
//!
//! # Orphans
//!
//! ```haskell
//! import Text.Show.Functions ()   -- only this import, direct or not, brings `instance Show (a -> b)`
//! ```
//!
//! An instance that stands beside its class or one of its types holds wherever that type can be named. An orphan holds
//! only in the modules that import its module. GHC records in each interface which orphan modules it brings along.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::parsed::{self, InstanceGroup, LibraryInstance, Orphans, collect, parse};
use crate::library::text::{self, InstanceLine};
use crate::library::{BOOT_PACKAGES, Index, LibraryModule, Package, Selection, Trust, boot_module};
use crate::resolve::definitions::Instance;
use crate::resolve::{DefId, ModuleId};
use crate::symbol::Symbol;

/// What the imports of a source module bring along from libraries, directly or through other source modules.
#[derive(Debug, Default)]
pub struct LibraryReach {
    /// Sorted. The packages that ship with GHC are always among them, since the language itself refers to base.
    packages: Vec<Package>,
    /// Sorted.
    orphans: Vec<LibraryModule>,
    /// If not, an unseen import may bring any orphan.
    knows_all_imports: bool,
}

impl LibraryReach {
    /// `inherited` is what the imports of source modules bring along.
    pub fn new(imports: &[LibraryModule], inherited: &[&LibraryReach], knows_all_imports: bool) -> LibraryReach {
        static BOOT: LazyLock<Vec<Package>> =
            LazyLock::new(|| BOOT_PACKAGES.into_iter().filter_map(|name| Index::BUILT_IN.package(name)).collect());
        let mut reach = LibraryReach { packages: BOOT.clone(), orphans: Vec::new(), knows_all_imports };
        for other in inherited {
            add_sorted(&mut reach.packages, &other.packages);
            add_sorted(&mut reach.orphans, &other.orphans);
        }
        for package in sorted_set(imports.iter().map(|module| module.package()).collect()) {
            add_sorted(&mut reach.packages, closure(package));
        }
        imports.iter().for_each(|&module| add_sorted(&mut reach.orphans, &orphans(module).modules));
        reach
    }

    pub fn has_package(&self, package: Package) -> bool {
        self.packages.binary_search(&package).is_ok()
    }

    /// The instances that hold here, of a class or family and perhaps of others of its name.
    pub fn instances<'a>(
        &'a self,
        class: DefId,
        selection: &'a Selection,
    ) -> impl Iterator<Item = (ModuleId, Instance<'a>)> {
        let is_used = move |&&package: &&Package| selection.trust(package) > Trust::Other && may_name(package, class);
        let packages = self.packages.iter().filter(is_used);
        packages.flat_map(move |&package| {
            let is_assumed = !self.knows_all_imports && package.is_boot();
            let is_imported = |home: LibraryModule| self.orphans.binary_search(&home).is_ok();
            let holds = move |found: &&LibraryInstance| {
                !found.is_orphan || is_assumed || found.home.as_library().is_some_and(is_imported)
            };
            instances_in(package, class.name).iter().filter(holds).map(|found| (found.home, found.instance))
        })
    }
}

/// Whether a package can have an entity in scope. It spares unpacking base's instances to look for `MonadState`.
fn may_name(package: Package, def: DefId) -> bool {
    let Some(home) = def.module.as_library().map(LibraryModule::package) else { return !def.module.is_source() };
    // Another package may reach it through a dependency whose facts are not at hand.
    package.index != Index::BUILT_IN || !package.is_boot() || closure(package).contains(&home)
}

/// Both lists are sorted, and most often the first has all of the second already.
fn add_sorted<T: Ord + Copy>(all: &mut Vec<T>, more: &[T]) {
    if all == more {
        return;
    }
    let (known, mut at) = (all.len(), 0);
    for &item in more {
        while at < known && all[at] < item {
            at += 1;
        }
        if at == known || all[at] != item {
            all.push(item);
        }
    }
    if all.len() > known {
        all.sort();
    }
}

fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// Whether every instance that an import brings is at hand, and is that of the version in use.
pub fn has_all_instances(module: LibraryModule, selection: &Selection) -> bool {
    let is_known = |&package: &Package| !package.has_facts() || selection.trust(package) >= Trust::Recorded;
    closure(module.package()).iter().all(is_known) && orphans(module).is_whole
}

fn closure(package: Package) -> &'static [Package] {
    parsed::of_package(package).closure.get_or_init(|| sorted_set(package.closure()))
}

fn orphans(module: LibraryModule) -> &'static Orphans {
    parsed::of(Some(module)).orphans.get_or_init(|| {
        let (mut modules, mut is_whole) = (Vec::new(), module.text().is_some());
        for name in text::orphan_modules(module.text().unwrap_or_default()) {
            // From GHC 9.10, base keeps its orphans in modules of another name.
            let in_base = || boot_module(&name.replace("GHC.Internal.", "GHC."));
            let found = super::home_in_index(module.package(), name).or_else(in_base);
            is_whole &= found.is_some() || name.starts_with("GHC.");
            modules.extend(found);
        }
        Orphans { modules: sorted_set(modules), is_whole }
    })
}

/// A package's instances of every class or family of this name.
fn instances_in(package: Package, name: Symbol) -> &'static [LibraryInstance] {
    let groups = parsed::of_package(package).instances.get_or_init(|| group(package.instances().unwrap_or_default()));
    groups.get(name.as_str()).map_or(&[], |group| group.parsed.get_or_init(|| parse_instances(package, group.lines)))
}

fn group(text: &'static str) -> FxHashMap<&'static str, InstanceGroup> {
    let mut groups = FxHashMap::default();
    let mut rest = text;
    while let Some((name, _)) = rest.split_once(' ') {
        let same_name = text::lines(rest).take_while(|line| line.starts_with(&rest[..=name.len()]));
        let (lines, later) = rest.split_at(same_name.map(str::len).sum::<usize>().max(name.len() + 1));
        groups.insert(name, InstanceGroup { lines, parsed: OnceLock::new() });
        rest = later;
    }
    groups
}

fn parse_instances(package: Package, lines: &str) -> Vec<LibraryInstance> {
    let lines: Vec<InstanceLine<'_>> = lines.lines().filter_map(InstanceLine::read).collect();
    let mut instances = Vec::with_capacity(lines.len());
    for same_home in lines.chunk_by(|left, right| (left.home, left.is_orphan) == (right.home, right.is_orphan)) {
        let Some(home) = package.module(same_home[0].home).map(ModuleId::of_library) else { continue };
        let is_orphan = same_home[0].is_orphan;
        let source: String = same_home.iter().flat_map(|line| [line.declaration, "\n"]).collect();
        let declared = collect(parse(&source)).instances;
        instances.extend(declared.into_iter().map(|(_, instance)| LibraryInstance { home, is_orphan, instance }));
    }
    instances
}
