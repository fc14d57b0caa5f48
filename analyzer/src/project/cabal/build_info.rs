//! Settles a package's conditionals and common stanzas for one compiler and one choice of flags.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::condition::{Branches, Environment, Flags};
use super::dependency::{Dependency, Mixin, Reexport, parse_dependency};
use super::description::{Description, Flag, Kind, Stanza, is_true, limit};
use super::fields::Item;
use super::scanner::{MAX_LIST_LENGTH, MAX_NESTING, entries, options, without_placeholders, words};
use crate::project::problem::Problem;
use crate::syntax::extensions;
use crate::version::{GhcVersion, Range, is_tied_to_compiler};

/// The most bytes that the components of a package may hold once common stanzas are copied into them.
pub const MAX_EXPANDED_SIZE: usize = 4 * 1024 * 1024;

/// How many automatic flags are tried the other way when the defaults rule out the compiler.
const MAX_FLAG_TRIALS: usize = 8;

/// Stands in `exposed-modules` or `other-modules` for every module that is not listed, as hpack fills those fields.
pub const ALL_UNLISTED_MODULES: &str = "*";

/// A field of pslint's own, for the modules that hpack neither lists nor infers.
pub const OMITTED_MODULES: &str = "x-omitted-modules";

#[derive(Debug, Default)]
pub struct Sources {
    pub folders: Vec<String>,
    pub modules: FxHashSet<String>,
    pub main_files: FxHashSet<PathBuf>,
}

#[derive(Debug, Default)]
pub struct BuildInfo {
    pub unbuildable: bool,
    pub sources: Sources,
    /// What is named under conditions that do not hold.
    pub excluded: Sources,
    pub exposed: FxHashSet<String>,
    omitted: FxHashSet<String>,
    pub reexports: Vec<Reexport>,
    /// Empty if it is left to GHC, as in a stack script.
    pub language: Option<String>,
    pub extensions: Vec<String>,
    /// Those that single modules turn on. The compiler must have them.
    other_extensions: Vec<String>,
    pub ghc_options: Vec<String>,
    pub cpp_options: Vec<String>,
    pub include_folders: Vec<String>,
    pub dependencies: Vec<Dependency>,
    pub mixins: Vec<Mixin>,
}

impl BuildInfo {
    pub fn exposes(&self, module: &str) -> bool {
        self.exposed.contains(module) || self.exposes_unlisted(module)
    }

    pub fn exposes_unlisted(&self, module: &str) -> bool {
        self.exposed.contains(ALL_UNLISTED_MODULES) && self.infers(module)
    }

    /// Whether hpack would list the module by itself, as exposed or not.
    pub fn infers(&self, module: &str) -> bool {
        self.sources.modules.contains(ALL_UNLISTED_MODULES)
            && !matches!(module, "Main" | "Setup")
            && !self.sources.modules.contains(module)
            && !self.excluded.modules.contains(module)
            && !self.omitted.contains(module)
    }

    fn obstacles(&self, ghc: GhcVersion) -> usize {
        if self.unbuildable {
            return 0;
        }
        let is_unmet = |Dependency { name, range }: &&Dependency| match is_tied_to_compiler(&name.package) {
            true => !ghc.can_provide(&name.package, range),
            // `unbuildable < 0` is the usual way to rule a configuration out.
            false => range.intersect(&Range::at_least(&[0])).is_empty(),
        };
        let is_too_new = |name: &&String| ghc.series() < extensions::first_series(name);
        let too_new = self.language.iter().chain(&self.extensions).chain(&self.other_extensions).filter(is_too_new);
        self.dependencies.iter().filter(is_unmet).count() + too_new.count()
    }
}

pub struct Configured {
    /// In the order of the description's components.
    pub components: Vec<BuildInfo>,
    /// How many of their bounds, languages and extensions rule the compiler out.
    pub obstacles: usize,
    /// Whether the main library is buildable or, if there is none, any component.
    pub is_buildable: bool,
    pub problems: Vec<Problem>,
}

/// Flags that are not `assigned` keep their defaults, unless flipping one removes an obstacle, as in cabal's solver.
pub fn configure(description: &Description, ghc: GhcVersion, assigned: &Flags) -> Configured {
    let value = |flag: &Flag| (flag.name.clone(), assigned.get(&flag.name).copied().unwrap_or(flag.default));
    let mut flags: Flags = description.flags.iter().map(value).collect();
    let mut best = evaluate(description, Environment { ghc, flags: &flags });
    let automatic = description.flags.iter().filter(|flag| !flag.manual && !assigned.contains_key(&flag.name));
    for flag in automatic.take(MAX_FLAG_TRIALS) {
        if best.obstacles == 0 {
            break;
        }
        flags.insert(flag.name.clone(), !flag.default);
        let flipped = evaluate(description, Environment { ghc, flags: &flags });
        if flipped.obstacles < best.obstacles {
            best = flipped;
        } else {
            flags.insert(flag.name.clone(), flag.default);
        }
    }
    best
}

fn evaluate(description: &Description, environment: Environment<'_>) -> Configured {
    let mut evaluator =
        Evaluator { description, environment, size: 0, imported: FxHashSet::default(), problems: Vec::new() };
    let components: Vec<BuildInfo> = description.components.iter().map(|stanza| evaluator.component(stanza)).collect();
    let mut problems = evaluator.problems;
    if evaluator.size > MAX_EXPANDED_SIZE {
        let message = format!("the components expand past the limit of {} MiB", MAX_EXPANDED_SIZE >> 20);
        problems.push(Problem::new(None, message));
    }
    let obstacles = components.iter().map(|info| info.obstacles(environment.ghc)).sum();
    let has_library = description.components.first().is_some_and(|stanza| stanza.kind == Kind::MainLibrary);
    let essential = if has_library { &components[..1] } else { &components[..] };
    let is_buildable = essential.is_empty() || essential.iter().any(|info| !info.unbuildable);
    Configured { components, obstacles, is_buildable, problems }
}

struct Branch<'d> {
    body: &'d [Item],
    taken: bool,
    depth: usize,
}

struct Evaluator<'d> {
    description: &'d Description,
    environment: Environment<'d>,
    size: usize,
    /// The common stanzas that the current component has taken in, and whether under conditions that hold.
    imported: FxHashSet<(&'d str, bool)>,
    problems: Vec<Problem>,
}

impl<'d> Evaluator<'d> {
    fn component(&mut self, stanza: &'d Stanza) -> BuildInfo {
        let mut info = BuildInfo::default();
        self.imported = FxHashSet::default();
        self.items(&stanza.items, true, 0, &mut info);
        if info.sources.folders.is_empty() {
            info.sources.folders.push(".".to_owned());
        }
        for folders in [&mut info.sources.folders, &mut info.excluded.folders, &mut info.include_folders] {
            limit(folders, "folders", &mut self.problems);
        }
        for options in [&mut info.ghc_options, &mut info.cpp_options] {
            limit(options, "options", &mut self.problems);
        }
        limit(&mut info.dependencies, "dependencies", &mut self.problems);
        limit(&mut info.mixins, "mixins", &mut self.problems);
        info
    }

    fn items(&mut self, items: &'d [Item], active: bool, depth: usize, info: &mut BuildInfo) {
        // Cabal appends what is conditional to what is not, wherever it stands.
        for Branch { body, taken, depth } in self.plain_fields(items, active, depth, info) {
            self.items(body, active && taken, depth, info);
        }
    }

    /// Returns the conditionals that it passes over.
    fn plain_fields(&mut self, items: &'d [Item], active: bool, depth: usize, info: &mut BuildInfo) -> Vec<Branch<'d>> {
        let mut branches = Branches::default();
        let mut conditionals = Vec::new();
        for item in items {
            self.size += item.name.len() + item.value.len();
            if self.size > MAX_EXPANDED_SIZE {
                break;
            }
            match (&item.body, branches.takes(item, self.environment, &mut self.problems)) {
                (Some(body), Some(taken)) => conditionals.push(Branch { body, taken, depth: depth + 1 }),
                (Some(_), None) => self.problems.push(Problem::unreadable(item.line, "section", &item.name)),
                (None, _) if item.name == "import" => conditionals.extend(self.import(item, active, depth, info)),
                (None, _) if active => self.field(item, info),
                (None, _) => add_sources(item, &mut info.excluded),
            }
        }
        conditionals
    }

    fn import(&mut self, item: &'d Item, active: bool, depth: usize, info: &mut BuildInfo) -> Vec<Branch<'d>> {
        let mut conditionals = Vec::new();
        for name in words(&item.value) {
            let Some((name, items)) = self.description.common_stanzas.get_key_value(&name) else {
                self.problems.push(Problem::new(item.line, format!("there is no common stanza `{name}`")));
                continue;
            };
            if depth >= MAX_NESTING {
                self.problems.push(Problem::new(item.line, format!("imports are nested more than {MAX_NESTING} deep")));
            } else if self.imported.insert((name, active)) {
                conditionals.extend(self.plain_fields(items, active, depth + 1, info));
            }
        }
        conditionals
    }

    fn field(&mut self, item: &Item, info: &mut BuildInfo) {
        let value = item.value.as_str();
        add_sources(item, &mut info.sources);
        match item.name.as_str() {
            "buildable" => info.unbuildable |= !is_true(value),
            "exposed-modules" => info.exposed.extend(words(value)),
            OMITTED_MODULES => info.omitted.extend(words(value)),
            "default-language" => info.language = Some(words(value).pop().unwrap_or_default()),
            "default-extensions" | "extensions" => info.extensions.extend(words(value)),
            "other-extensions" => info.other_extensions.extend(words(value)),
            "ghc-options" => info.ghc_options.extend(options(value)),
            "cpp-options" => info.cpp_options.extend(options(value)),
            "include-dirs" => info.include_folders.extend(words(value).iter().map(|folder| portable(folder))),
            "reexported-modules" => info.reexports.extend(self.entries(item, "re-export", Reexport::parse)),
            "mixins" => info.mixins.extend(self.entries(item, "mixin", Mixin::parse)),
            "build-depends" => {
                for entry in entries(value) {
                    if info.dependencies.len() > MAX_LIST_LENGTH {
                        break;
                    }
                    let (dependencies, understood) = parse_dependency(entry);
                    info.dependencies.extend(dependencies);
                    if !understood {
                        self.problems.push(Problem::unreadable(item.line, "dependency", entry).minor());
                    }
                }
            }
            _ => {}
        }
    }

    fn entries<T>(&mut self, item: &Item, what: &str, parse: fn(&str) -> Option<T>) -> Vec<T> {
        let mut parsed = Vec::new();
        for entry in entries(&item.value) {
            match parse(entry) {
                Some(value) => parsed.push(value),
                None => self.problems.push(Problem::unreadable(item.line, what, entry).minor()),
            }
        }
        parsed
    }
}

/// A package that is written on Windows may say `src\lib`. It must read the same everywhere.
fn portable(path: &str) -> String {
    path.replace('\\', "/")
}

fn add_sources(item: &Item, sources: &mut Sources) {
    match item.name.as_str() {
        "hs-source-dirs" | "hs-source-dir" => {
            sources.folders.extend(words(&item.value).iter().map(|folder| portable(&without_placeholders(folder))));
        }
        "exposed-modules" | "other-modules" | "autogen-modules" | "signatures" | "test-module" => {
            sources.modules.extend(words(&item.value));
        }
        "main-is" => {
            let file = portable(item.value.trim().trim_matches('"'));
            let file = Path::new(&file);
            sources.main_files.insert(file.strip_prefix(".").unwrap_or(file).to_owned());
        }
        _ => {}
    }
}
