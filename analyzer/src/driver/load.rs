//! Reads and parses the targets and everything that they import, in parallel.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use bumpalo_herd::Herd;
use rustc_hash::FxHashMap;

use super::{Outcome, Target, guarded};
use crate::facts::Skipped;
use crate::files::FileSystem;
use crate::project::{Located, Unit, Workspace};
use crate::resolve::ModuleId;
use crate::resolve::definitions::Definitions;
use crate::resolve::program::{Edge, Imported, Interface, SourceModule};
use crate::source::{self, Preprocessing};
use crate::span::Span;
use crate::symbol::sym;
use crate::syntax::ast::{Import, Name};
use crate::syntax::extensions::{Extension, Extensions};
use crate::{builtin, syntax};

/// Why a file gave no module.
#[derive(Clone)]
pub enum Refusal {
    Skipped(Skipped),
    Failed(String),
}

impl Refusal {
    pub fn into_outcome(self) -> Outcome {
        match self {
            Refusal::Skipped(reason) => Outcome::Skipped(reason),
            Refusal::Failed(message) => Outcome::Failed(message),
        }
    }
}

/// Numbers files in the order in which threads meet them. Module ids are given out once all are in.
type Ticket = usize;

struct Loaded<'a> {
    module: SourceModule<'a>,
    /// The imports that lead to other files, by position.
    awaited: Vec<(usize, Ticket)>,
    implementation: Option<Ticket>,
}

struct Loader<'l, 'a> {
    workspace: &'l Workspace<'l>,
    arenas: &'a Herd,
    /// One file can belong to several components, with different options.
    tickets: Mutex<FxHashMap<(usize, PathBuf), Ticket>>,
    given: FxHashMap<PathBuf, Vec<u8>>,
    done: boxcar::Vec<(Ticket, Result<Loaded<'a>, Refusal>)>,
}

/// Returns the modules in the order of their ids, and what became of each target.
pub fn load<'a>(
    workspace: &Workspace<'_>,
    arenas: &'a Herd,
    targets: Vec<Target>,
) -> (Vec<SourceModule<'a>>, Vec<Result<ModuleId, Refusal>>) {
    let mut loader =
        Loader { workspace, arenas, tickets: Mutex::default(), given: FxHashMap::default(), done: boxcar::Vec::new() };
    let mut paths = Vec::with_capacity(targets.len());
    for Target { path, contents } in targets {
        loader.given.extend(contents.map(|contents| (identify(workspace, &path), contents)));
        paths.push(path);
    }
    let mut wanted: Vec<Ticket> = vec![0; paths.len()];
    rayon::scope(|scope| {
        for (path, ticket) in paths.iter().zip(&mut wanted) {
            let loader = &loader;
            scope.spawn(move |scope| {
                let path = identify(workspace, path);
                *ticket = loader.request(scope, workspace.unit_of(&path), path);
            });
        }
    });
    let (modules, by_ticket) = link(loader.done.into_iter().collect());
    (modules, wanted.into_iter().map(|ticket| by_ticket[ticket].clone()).collect())
}

/// The canonical path of a file, which for standard input need not exist.
fn identify(files: &dyn FileSystem, path: &Path) -> PathBuf {
    let in_folder = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Some(identify(files, Some(folder).filter(|&folder| folder != path)?).join(path.file_name()?))
    };
    files.canonical(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// Numbers the modules by path, and points each import at its module.
fn link<'a>(
    done: Vec<(Ticket, Result<Loaded<'a>, Refusal>)>,
) -> (Vec<SourceModule<'a>>, Vec<Result<ModuleId, Refusal>>) {
    let mut by_ticket = vec![Ok(ModuleId::SYNTAX); done.len()];
    let mut loaded = Vec::with_capacity(done.len());
    for (ticket, result) in done {
        match result {
            Ok(module) => loaded.push((ticket, module)),
            Err(refusal) => by_ticket[ticket] = Err(refusal),
        }
    }
    loaded.sort_by_cached_key(|(_, loaded)| loaded.module.path.clone().into_os_string());
    for (index, (ticket, _)) in loaded.iter().enumerate() {
        by_ticket[*ticket] = Ok(ModuleId::of_source(index));
    }
    let finish = |(_, Loaded { mut module, awaited, implementation }): (Ticket, Loaded<'a>)| {
        for (position, ticket) in awaited {
            module.imports[position].target =
                by_ticket[ticket].as_ref().map_or(Imported::Skipped, |&id| Imported::Module(id));
        }
        module.implementation = implementation.and_then(|ticket| by_ticket[ticket].clone().ok());
        module
    };
    (loaded.into_iter().map(finish).collect(), by_ticket)
}

impl<'a> Loader<'_, 'a> {
    fn request<'s>(&'s self, scope: &rayon::Scope<'s>, unit: Arc<Unit>, path: PathBuf) -> Ticket {
        let key = (unit.id, path);
        let mut tickets = self.tickets.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&ticket) = tickets.get(&key) {
            return ticket;
        }
        let (ticket, path) = (tickets.len(), key.1.clone());
        tickets.insert(key, ticket);
        drop(tickets);
        scope.spawn(move |scope| {
            let loaded = guarded(|| self.parse(unit, path).map(|module| self.follow_imports(scope, module)));
            self.done.push((ticket, loaded.and_then(|loaded| loaded)));
        });
        ticket
    }

    fn parse(&self, unit: Arc<Unit>, path: PathBuf) -> Result<SourceModule<'a>, Refusal> {
        let suffix = path.extension().and_then(|suffix| suffix.to_str()).unwrap_or_default();
        let tools = [("hsc", "hsc2hs"), ("x", "alex"), ("y", "happy"), ("ly", "happy"), ("chs", "c2hs")];
        if let Some((_, tool)) = tools.into_iter().find(|&(other, _)| other == suffix) {
            return Err(Refusal::Skipped(Skipped::Preprocessor(tool.to_owned())));
        }
        let is_boot = suffix.ends_with("-boot");
        let failed = |error: &dyn std::fmt::Display| Refusal::Failed(error.to_string());
        let bytes = self
            .given
            .get(&path)
            .cloned()
            .map_or_else(|| self.workspace.read(&path), Ok)
            .map_err(|error| failed(&error))?;
        let options = Preprocessing {
            extensions: &unit.extensions,
            ghc_options: &unit.ghc_options,
            defines: &unit.defines,
            include_folders: &unit.include_folders,
            ghc_version: unit.ghc_version,
            package_version: &|name| unit.package_version(name),
        };
        let text = source::decode(bytes)
            .and_then(|file| source::prepare(&path, file, &options, self.workspace))
            .map_err(|error| failed(&error))?;
        let preprocessor = text.preprocessor.clone().map(Skipped::Preprocessor);
        if let Some(reason) = preprocessor.or_else(|| text.error_directive.clone().map(Skipped::ErrorDirective)) {
            return Err(Refusal::Skipped(reason));
        }
        let extensions = Extensions::from_flags(text.extensions.iter().map(String::as_str));
        let parsed = syntax::parse(text.code(), extensions, &self.arenas.get());
        let name = parsed.module.name.map_or(sym::MAIN, |name| name.symbol);
        let interface = Interface { name, extensions, definitions: Definitions::collect(parsed.module.decls) };
        let (is_stray, imports) = (self.workspace.is_stray(&unit, &path), Vec::new());
        Ok(SourceModule { interface, path, unit, text, parsed, imports, is_boot, is_stray, implementation: None })
    }

    fn follow_imports<'s>(&'s self, scope: &rayon::Scope<'s>, mut module: SourceModule<'a>) -> Loaded<'a> {
        let written = module.parsed.module.imports;
        let has_prelude = written.iter().any(|import| import.module.symbol == sym::PRELUDE);
        let prelude =
            (!has_prelude && module.interface.extensions.has(Extension::ImplicitPrelude)).then_some(IMPLICIT_PRELUDE);
        let own_name = module.interface.name.as_str();
        let find = |name: &str, package: Option<&str>, boot: bool| {
            self.workspace.find_module(&module.unit, &module.path, own_name, name, package, boot)
        };
        let built_in = |name: &str| {
            builtin::find(name).map_or(Imported::NotFound, |id| Imported::Module(ModuleId::of_builtin(id)))
        };
        let (mut imports, mut awaited) = (Vec::with_capacity(written.len() + 1), Vec::new());
        for import in written.iter().copied().chain(prelude) {
            let name = import.module.symbol.as_str();
            let target = match find(name, import.package, import.boot) {
                // A module called Prelude can import the real one.
                Located::Source { path, .. } if path == module.path => built_in(name),
                Located::Source { path, unit } => {
                    awaited.push((imports.len(), self.request(scope, unit, path)));
                    Imported::Skipped
                }
                Located::Generated => Imported::Skipped,
                Located::Hidden => Imported::NotFound,
                Located::Renamed(original) => built_in(&original),
                Located::NotFound => built_in(name),
            };
            imports.push(Edge { import, target });
        }
        let implementation = match module.is_boot.then(|| find(own_name, None, false)) {
            Some(Located::Source { path, unit }) if path != module.path => Some(self.request(scope, unit, path)),
            _ => None,
        };
        module.imports = imports;
        Loaded { module, awaited, implementation }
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
