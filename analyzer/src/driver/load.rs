//! Reads files and everything that they import, in parallel.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::Scope;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::{Refusal, guarded};
use super::read::Reader;
use crate::library::LibraryModule;
use crate::project::{Located, Unit};
use crate::resolve::ModuleId;
use crate::resolve::module::{Edge, Imported, OwnedModule, SourceModule};
use crate::span::Span;
use crate::symbol::sym;
use crate::syntax::Bodies;
use crate::syntax::ast::{Import, Name};
use crate::syntax::extensions::Extension;

/// Gives each file its id when it is first met, and keeps it for good.
///
/// Several components can compile one file, each with its own options, and then it has an id for each.
#[derive(Default)]
pub struct Registry {
    by_path: FxHashMap<OsString, Vec<ModuleId>>,
    /// By `ModuleId::source_index`.
    entries: Vec<Registered>,
    /// The files that are or have been targets. In all others, the bodies of functions are skipped.
    parsed_whole: FxHashSet<OsString>,
}

struct Registered {
    unit: Arc<Unit>,
    /// The file has been read, or is being read.
    is_requested: bool,
}

impl Registry {
    pub fn knows(&self, path: &Path) -> bool {
        self.by_path.contains_key(path.as_os_str())
    }

    /// Has the file read again, should it be asked for.
    pub fn release(&mut self, module: ModuleId) {
        self.entry(module).is_requested = false;
    }

    /// Releases the modules of a file, and returns the units of those that had been read.
    fn release_path(&mut self, path: &Path) -> Vec<Arc<Unit>> {
        let ids = self.by_path.get(path.as_os_str()).cloned().unwrap_or_default();
        let release = |id| {
            let entry = self.entry(id);
            std::mem::take(&mut entry.is_requested).then(|| entry.unit.clone())
        };
        ids.into_iter().filter_map(release).collect()
    }

    /// Also returns whether the caller is the one to read the file.
    fn request(&mut self, unit: &Arc<Unit>, path: &Path) -> (ModuleId, bool) {
        let mut known = self.by_path.get(path.as_os_str()).into_iter().flatten().copied();
        let id = known.find(|&id| self.entries[index_of(id)].unit.id == unit.id).unwrap_or_else(|| {
            let id = ModuleId::of_source(self.entries.len());
            self.entries.push(Registered { unit: unit.clone(), is_requested: false });
            self.by_path.entry(path.into()).or_default().push(id);
            id
        });
        (id, !std::mem::replace(&mut self.entry(id).is_requested, true))
    }

    fn entry(&mut self, module: ModuleId) -> &mut Registered {
        &mut self.entries[index_of(module)]
    }
}

pub fn index_of(module: ModuleId) -> usize {
    module.source_index().expect("only files are registered")
}

/// The files that a module leads to. Whether each gives a module is known only when all are read.
#[derive(Default)]
pub struct Links {
    /// With the position of each among the module's imports.
    pub imports: Vec<(usize, ModuleId)>,
    pub implementation: Option<ModuleId>,
}

impl Links {
    pub fn all(&self) -> impl Iterator<Item = ModuleId> {
        self.imports.iter().map(|&(_, file)| file).chain(self.implementation)
    }
}

pub type Loaded = (ModuleId, Result<(OwnedModule, Links), Refusal>);

struct Loader<'l> {
    reader: Reader<'l>,
    registry: Mutex<&'l mut Registry>,
    done: boxcar::Vec<Loaded>,
}

/// Reads the `edited` files again, and those of `targets` and of all imports that have not been read.
///
/// Returns the id of each target, and each file that was read.
pub fn load<'l>(
    reader: Reader<'l>,
    registry: &'l mut Registry,
    targets: &[PathBuf],
    edited: &[PathBuf],
) -> (Vec<ModuleId>, Vec<Loaded>) {
    let canonical: Vec<PathBuf> = targets.par_iter().map(|path| reader.files.identify(path)).collect();
    let promoted: Vec<&PathBuf> = canonical.iter().filter(|&path| registry.parsed_whole.insert(path.into())).collect();
    let edited: Vec<_> =
        edited.iter().chain(promoted).map(|path| (path.clone(), registry.release_path(path))).collect();
    let loader = Loader { reader, registry: Mutex::new(registry), done: boxcar::Vec::new() };
    let mut ids = vec![ModuleId::SYNTAX; targets.len()];
    rayon::scope(|scope| {
        let loader = &loader;
        for (path, units) in edited {
            units.iter().for_each(|unit| _ = loader.request(scope, unit, &path));
        }
        for ((path, canonical), id) in targets.iter().zip(canonical).zip(&mut ids) {
            scope.spawn(move |scope| {
                *id = loader.request(scope, &reader.workspace.unit_of_target(path, &canonical), &canonical);
            });
        }
    });
    (ids, loader.done.into_iter().collect())
}

impl Loader<'_> {
    fn request<'s>(&'s self, scope: &Scope<'s>, unit: &Arc<Unit>, path: &Path) -> ModuleId {
        let mut registry = self.registry.lock().unwrap_or_else(PoisonError::into_inner);
        let (id, is_first) = registry.request(unit, path);
        if is_first {
            let bodies =
                if registry.parsed_whole.contains(path.as_os_str()) { Bodies::Parsed } else { Bodies::Skipped };
            drop(registry);
            let (unit, path) = (unit.clone(), path.to_owned());
            scope.spawn(move |scope| {
                let loaded = guarded(|| {
                    let mut module = self.reader.read(&unit, &path, bodies)?;
                    let links = module.with_dependent_mut(|_, module| self.follow_imports(scope, module));
                    Ok((module, links))
                });
                self.done.push((id, loaded));
            });
        }
        id
    }

    fn follow_imports<'s>(&'s self, scope: &Scope<'s>, module: &mut SourceModule<'_>) -> Links {
        let written = module.parsed.module.imports;
        let has_prelude = written.iter().any(|import| import.module.symbol == sym::PRELUDE);
        let prelude =
            (!has_prelude && module.interface.extensions.has(Extension::ImplicitPrelude)).then_some(IMPLICIT_PRELUDE);
        let (workspace, own_name) = (self.reader.workspace, module.interface.name);
        let importer = workspace.importer(&module.unit, &module.path, own_name.as_str());
        let is_own = |path: &Path| path.as_os_str() == module.path.as_os_str();
        let in_library = |found: LibraryModule| Imported::Module(ModuleId::of_library(found));
        let built_in = |name: &str| module.unit.library_module(name).map_or(Imported::NotFound, in_library);
        let (mut imports, mut links) = (Vec::with_capacity(written.len() + 1), Links::default());
        for import in written.iter().copied().chain(prelude) {
            let name = import.module.symbol;
            let target = match &*workspace.find_module(&importer, name, import.package, import.boot) {
                // A module called Prelude can import the real one.
                Located::Source { path, .. } if is_own(path) => built_in(name.as_str()),
                Located::Source { path, unit } => {
                    links.imports.push((imports.len(), self.request(scope, unit, path)));
                    Imported::Skipped
                }
                Located::Generated => Imported::Skipped,
                Located::WithoutFile => Imported::WithoutFile,
                Located::Library(found) => in_library(*found),
                Located::Hidden => Imported::NotFound,
                Located::Renamed(original) => built_in(original),
                Located::NotFound => built_in(name.as_str()),
            };
            imports.push(Edge { import, target });
        }
        links.implementation =
            match module.is_boot.then(|| workspace.find_module(&importer, own_name, None, false)).as_deref() {
                Some(Located::Source { path, unit }) if !is_own(path) => Some(self.request(scope, unit, path)),
                _ => None,
            };
        module.imports = imports;
        links
    }
}

const IMPLICIT_PRELUDE: Import<'static> = Import {
    span: Span::new(0, 0),
    module: Name { qualifier: None, symbol: sym::PRELUDE, span: Span::new(0, 0) },
    package: None,
    boot: false,
    qualified: false,
    alias: None,
    hiding: false,
    items: None,
};
