//! Which file an import means.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::autogen;
use super::libraries::{Library, Provider};
use super::located::{Located, Query};
use super::members::Origin;
use super::memo::Memo;
use super::package::{Package, is_module_part};
use super::unit::{Owner, Unit};
use super::workspace::Workspace;
use crate::files::FileSystem;
use crate::library::boot_module;
use crate::symbol::Symbol;
use crate::version::boot_libraries;

/// Haskell, and then the inputs of those preprocessors whose Haskell parts can be read.
const SOURCE_SUFFIXES: &[&str] = &["hs", "lhs", "hsc", "x", "y", "ly", "chs"];
const BOOT_SUFFIXES: &[&str] = &["hs-boot", "lhs-boot"];

/// The inputs of cabal's other preprocessors, and Backpack's signatures.
const GENERATOR_SUFFIXES: [&str; 4] = ["cpphs", "gc", "hsig", "lhsig"];

/// The re-exports followed so far, by unit and module. A broken project can have a cycle of them.
type Visited = FxHashSet<(usize, String)>;

/// What the modules under one folder are, by their names and by whether their boot files are meant.
pub(super) type UnderRoot = Memo<(Symbol, bool), Option<Located>>;

/// A file whose imports are being resolved.
pub struct Importer<'i> {
    unit: &'i Arc<Unit>,
    path: &'i Path,
    /// For a file of no component, the folder under which it looks first.
    root: Option<(&'i Path, &'i UnderRoot)>,
}

enum Found {
    Source(PathBuf),
    Generator,
}

impl Workspace<'_> {
    /// `path` is the canonical path of a file that holds `module`.
    pub fn importer<'i>(&'i self, unit: &'i Arc<Unit>, path: &'i Path, module: &str) -> Importer<'i> {
        let root = unit.component().is_none().then(|| implied_root(path, module)).flatten();
        Importer { unit, path, root: root.map(|root| (root, self.under_roots.get(root.as_os_str(), Memo::default))) }
    }

    /// Resolves `import {-# SOURCE #-} "package" module`.
    pub fn find_module<'i>(
        &'i self,
        importer: &Importer<'i>,
        module: Symbol,
        package: Option<&str>,
        boot: bool,
    ) -> Cow<'i, Located> {
        if let Some((root, found)) = importer.root.filter(|_| package.is_none_or(|name| name == "this")) {
            let search = || Some(self.in_own_unit(self.find_file([root], module.as_str(), boot)?));
            match found.get(&(module, boot), search) {
                Some(Located::Source { path, .. }) if path.as_os_str() == importer.path.as_os_str() => {}
                Some(located) => return Cow::Borrowed(located),
                None => {}
            }
        }
        let unit = importer.unit;
        let query = Query { unit: unit.id, module, package: package.map(Symbol::new), boot };
        match self.lookups.get(&query, || self.search(unit, module.as_str(), package, boot)) {
            Located::NotFound
                if unit.is_loose() && package.is_none() && !boot && boot_module(module.as_str()).is_none() =>
            {
                Cow::Owned(self.in_repository(importer.path, module.as_str()).unwrap_or(Located::NotFound))
            }
            located => Cow::Borrowed(located),
        }
    }

    /// Nothing says what a loose file depends on, so it may import the one module of that name in its repository. A
    /// name with no dot, such as `Utils`, is too common to go by, unless a library exposes it.
    fn in_repository(&self, importer: &Path, module: &str) -> Option<Located> {
        let repository = self.packages.repository(importer.parent()?)?;
        let file_under = |root: &PathBuf| match self.find_file([root.as_path()], module, false)? {
            Found::Source(path) => Some(path).filter(|path| path != importer),
            Found::Generator => None,
        };
        let mut paths: Vec<PathBuf> = repository.source_roots_for(module).iter().filter_map(file_under).collect();
        paths.sort_unstable();
        paths.dedup();
        let [path] = <[PathBuf; 1]>::try_from(paths).ok()?;
        let unit = self.unit_of(&path);
        let is_meant = match unit.component() {
            _ if unit.package.as_ref().is_some_and(|own| boot_libraries().any(|boot| boot == own.description.name)) => {
                false
            }
            Some(component) if module.contains('.') => component.module_at(&path).as_deref() == Some(module),
            Some(component) => component.module_at(&path).as_deref() == Some(module) && component.info.exposes(module),
            None => module.contains('.'),
        };
        is_meant.then_some(Located::Source { path, unit })
    }

    fn search(&self, unit: &Arc<Unit>, module: &str, package: Option<&str>, boot: bool) -> Located {
        let is_planned = unit.package.as_ref().is_some_and(|own| own.origin == Origin::Planned);
        let in_folders = |folders: &[PathBuf]| {
            let found = self.find_file(folders.iter().filter(|_| !is_planned).map(PathBuf::as_path), module, boot)?;
            Some(self.in_own_unit(found))
        };
        let at_home =
            || self.in_unit(unit, module, boot).or_else(|| in_folders(&self.packages.settings.source_folders));
        if let Some(located) = means_home(unit, package).then(at_home).flatten() {
            return located;
        }
        let located =
            if boot { Located::NotFound } else { self.in_libraries(unit, module, package, &mut Visited::default()) };
        match located {
            Located::Source { .. } | Located::Generated | Located::WithoutFile => located,
            Located::Library(_) | Located::Renamed(_) | Located::NotFound | Located::Hidden => {
                in_folders(&self.packages.given.folders).unwrap_or(located)
            }
        }
    }

    fn in_own_unit(&self, found: Found) -> Located {
        match found {
            Found::Source(path) => Located::Source { unit: self.unit_of(&path), path },
            Found::Generator => Located::Generated,
        }
    }

    /// Like GHC, this takes any file in the unit's folders, whether the package lists it or not.
    fn in_unit(&self, unit: &Arc<Unit>, module: &str, boot: bool) -> Option<Located> {
        match self.find_file(unit.source_folders.iter().map(PathBuf::as_path), module, boot) {
            Some(Found::Source(path)) => Some(Located::Source { path, unit: unit.clone() }),
            Some(Found::Generator) => Some(Located::Generated),
            None => {
                let listed = unit.component().is_some_and(|component| component.info.sources.modules.contains(module));
                let written_by_cabal =
                    autogen::path_of(module).map(|path| Located::Source { path, unit: self.unit(Owner::Nobody) });
                written_by_cabal.or(listed.then_some(Located::WithoutFile)).filter(|_| !boot)
            }
        }
    }

    /// The first library that has the module is the right one, since GHC rejects an import that two could satisfy.
    /// Opening an archive is slow, so archives are tried last, starting with those named most like the module.
    fn in_libraries(&self, unit: &Unit, module: &str, package: Option<&str>, visited: &mut Visited) -> Located {
        let mut offers: Vec<(&Library, &str)> = Vec::new();
        let mut hidden = false;
        let is_offered = unit.selection().may_offer(module);
        let in_facts = |library: &Library, name: &str| {
            (is_offered || name != module).then(|| unit.selection().offered_by(&library.name.package, name))?
        };
        for library in &unit.libraries.list {
            let is_named = |name: &str| name == library.name.package || Some(name) == library.name.library.as_deref();
            if package.is_none_or(is_named) {
                let known = offers.len();
                offers.extend(library.mixins.is_empty().then_some((library, module)));
                offers.extend(library.mixins.iter().filter_map(|mixin| Some((library, mixin.original(module)?))));
                hidden |= offers.len() == known && in_facts(library, module).is_some();
            }
        }
        // The facts have no such module, so only sources can supply it.
        offers.retain(|&(library, name)| is_offered || name != module || !matches!(library.provider, Provider::Absent));
        offers.sort_by_cached_key(|(library, _)| match library.provider {
            Provider::Sources(..) => (0, Reverse(0)),
            Provider::Absent => (1, Reverse(0)),
            Provider::Planned(_) => (2, Reverse(resemblance(&library.name.package, &module.to_lowercase()))),
        });
        let mut fallback = if hidden { Located::Hidden } else { Located::NotFound };
        for (library, original) in offers {
            let provider = match &library.provider {
                Provider::Sources(package) => Some(package.clone()),
                Provider::Planned(version) => {
                    self.packages.planned_package(&unit.project, &library.name.package, version)
                }
                Provider::Absent => None,
            };
            let located = match provider {
                Some(provider) => self.exported(&provider, library, original, visited),
                None => in_facts(library, original).map(Located::Library),
            };
            match located {
                Some(located) => return seen_as(located, original, module),
                None if original != module => fallback = Located::Renamed(original.to_owned()),
                None => {}
            }
        }
        fallback
    }

    fn exported(
        &self,
        package: &Arc<Package>,
        library: &Library,
        module: &str,
        visited: &mut Visited,
    ) -> Option<Located> {
        let index = package.library(library.name.library.as_deref())?;
        let info = &package.components[index].info;
        let unit = || self.unit(Owner::Component(package.clone(), index));
        let Some(reexport) = info.reexports.iter().find(|reexport| reexport.module.visible == module) else {
            return info.exposes(module).then(|| self.in_unit(&unit(), module, false))?;
        };
        let (unit, original, source) = (unit(), reexport.module.original.as_str(), reexport.package.as_deref());
        if !visited.insert((unit.id, module.to_owned())) {
            return None;
        }
        let at_home = means_home(&unit, source).then(|| self.in_unit(&unit, original, false)).flatten();
        let located =
            at_home.unwrap_or_else(|| crate::with_stack(|| self.in_libraries(&unit, original, source, visited)));
        Some(seen_as(located, original, module))
    }

    fn find_file<'p>(&self, roots: impl IntoIterator<Item = &'p Path>, module: &str, boot: bool) -> Option<Found> {
        if !module.split('.').all(is_module_part) {
            return None;
        }
        let (parents, stem) = module.rsplit_once('.').unwrap_or(("", module));
        roots.into_iter().find_map(|root| {
            // Most imports are of libraries, for which no folder need be opened.
            if module.split_once('.').is_some_and(|(top, _)| !self.packages.reader().holds(root, top)) {
                return None;
            }
            let mut folder = root.to_owned();
            folder.extend(parents.split_terminator('.'));
            let names = self.packages.reader().names(&folder);
            let prefix = format!("{stem}.");
            let from_stem = &names[names.partition_point(|name| *name < prefix)..];
            let with_suffix = |suffix: &&str| {
                let mut suffixes = from_stem.iter().map_while(|name| name.strip_prefix(&prefix));
                let path = suffixes.any(|found| found == *suffix).then(|| folder.join(format!("{prefix}{suffix}")))?;
                self.packages.reader().canonical_file(&path)
            };
            let source = if boot { BOOT_SUFFIXES } else { SOURCE_SUFFIXES }.iter().find_map(with_suffix);
            source
                .map(Found::Source)
                .or_else(|| GENERATOR_SUFFIXES.iter().find_map(with_suffix).map(|_| Found::Generator))
        })
    }
}

/// Whether an import from this package can mean one of the unit's own modules.
fn means_home(unit: &Unit, package: Option<&str>) -> bool {
    let is_own = |name: &str| unit.package.as_ref().is_some_and(|own| own.description.name == name);
    package.is_none_or(|name| name == "this" || is_own(name))
}

fn seen_as(located: Located, original: &str, visible: &str) -> Located {
    match located {
        Located::NotFound if original != visible => Located::Renamed(original.to_owned()),
        Located::Renamed(name) if name == visible => Located::NotFound,
        other => other,
    }
}

/// How many letters of a package's name are in a module's name, less one for each word that is not.
fn resemblance(package: &str, lower_case_module: &str) -> isize {
    let score = |word: &str| if lower_case_module.contains(&word.to_lowercase()) { word.len() as isize } else { -1 };
    package.split('-').map(score).sum()
}

/// `src` for the module `A.B` in `src/A/B.hs`; the file's own folder if its path does not match its module's name.
///
/// The own folder is no second choice, because `A/Prelude.hs` beside `A/B.hs` is `A.Prelude` and not `Prelude`.
fn implied_root<'p>(file: &'p Path, module: &str) -> Option<&'p Path> {
    let folder = file.parent()?;
    let climb = |inner: &'p Path, part: &str| inner.parent().filter(|_| inner.ends_with(part));
    module.rsplit('.').skip(1).try_fold(folder, climb).or(Some(folder))
}
