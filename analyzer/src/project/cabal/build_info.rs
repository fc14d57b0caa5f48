//! Settles a package's conditionals and common stanzas for one compiler and one choice of flags.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::condition::{Branches, Environment, Flags};
use super::dependency::{Dependency, Mixin, Reexport, parse_dependency};
use super::description::{Description, Flag, Stanza, is_true, limit};
use super::fields::Item;
use super::scanner::{MAX_LIST_LENGTH, MAX_NESTING, entries, options, without_placeholders, words};
use crate::project::problem::Problem;
use crate::version::GhcVersion;
use crate::version::Range;

/// The most bytes that the components of a package may hold once common stanzas are copied into them.
pub const MAX_EXPANDED_SIZE: usize = 4 * 1024 * 1024;

/// How many automatic flags are tried the other way when the defaults rule out the compiler.
const MAX_FLAG_TRIALS: usize = 8;

/// Stands in `exposed-modules` for every module that is not listed, which is how hpack fills that field.
pub const ALL_UNLISTED_MODULES: &str = "*";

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
    pub reexports: Vec<Reexport>,
    pub language: Option<String>,
    pub extensions: Vec<String>,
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
        self.exposed.contains(ALL_UNLISTED_MODULES)
            && !matches!(module, "Main" | "Setup")
            && !self.sources.modules.contains(module)
            && !self.excluded.modules.contains(module)
    }

    fn allows(&self, ghc: GhcVersion) -> bool {
        let allows_base =
            |dependency: &Dependency| dependency.name.package != "base" || allows_base(&dependency.range, ghc);
        let first_series = match self.language.as_deref() {
            Some("GHC2024") => [9, 10],
            Some("GHC2021") => [9, 2],
            _ => [0, 0],
        };
        self.unbuildable || (ghc.series() >= first_series && self.dependencies.iter().all(allows_base))
    }
}

/// Whether some release in the series of `ghc` has a `base` in `range`.
pub fn allows_base(range: &Range, ghc: GhcVersion) -> bool {
    let base = ghc.boot_library("base").unwrap_or_default();
    base.get(..2).is_none_or(|series| !range.intersect(&Range::series(series)).is_empty())
}

pub struct Configured {
    /// In the order of the description's components.
    pub components: Vec<BuildInfo>,
    /// Whether the compiler can build them.
    pub fits: bool,
    pub problems: Vec<Problem>,
}

/// Flags that are not `assigned` keep their defaults, unless flipping one lets the compiler build the package.
pub fn configure(description: &Description, ghc: GhcVersion, assigned: &Flags) -> Configured {
    let value = |flag: &Flag| (flag.name.clone(), assigned.get(&flag.name).copied().unwrap_or(flag.default));
    let flags: Flags = description.flags.iter().map(value).collect();
    let preferred = evaluate(description, Environment { ghc, flags: &flags });
    if preferred.fits {
        return preferred;
    }
    let flipped = |flag: &Flag| {
        let mut flags = flags.clone();
        flags.insert(flag.name.clone(), !flag.default);
        evaluate(description, Environment { ghc, flags: &flags })
    };
    let automatic = description.flags.iter().filter(|flag| !flag.manual && !assigned.contains_key(&flag.name));
    automatic.take(MAX_FLAG_TRIALS).map(flipped).find(|configured| configured.fits).unwrap_or(preferred)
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
    let fits = components.iter().all(|info| info.allows(environment.ghc));
    Configured { components, fits, problems }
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
            "default-language" => info.language = words(value).pop(),
            "default-extensions" | "extensions" => info.extensions.extend(words(value)),
            "ghc-options" => info.ghc_options.extend(options(value)),
            "cpp-options" => info.cpp_options.extend(options(value)),
            "include-dirs" => info.include_folders.extend(words(value)),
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
                        self.problems.push(Problem::unreadable(item.line, "dependency", entry));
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
                None => self.problems.push(Problem::unreadable(item.line, what, entry)),
            }
        }
        parsed
    }
}

fn add_sources(item: &Item, sources: &mut Sources) {
    match item.name.as_str() {
        "hs-source-dirs" | "hs-source-dir" => {
            sources.folders.extend(words(&item.value).iter().map(|folder| without_placeholders(folder)));
        }
        "exposed-modules" | "other-modules" | "autogen-modules" | "signatures" | "test-module" => {
            sources.modules.extend(words(&item.value));
        }
        "main-is" => {
            let file = Path::new(item.value.trim().trim_matches('"'));
            sources.main_files.insert(file.strip_prefix(".").unwrap_or(file).to_owned());
        }
        _ => {}
    }
}
