//! `cabal.project` and `stack.yaml`: which packages are built together, and how.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cabal::bounds::parse_range;
use super::cabal::condition::{Branches, Environment, Flags};
use super::cabal::description::is_true;
use super::cabal::fields::Item;
use super::cabal::scanner::{Scanner, entries, options, words};
use super::problem::Problem;
use super::reader::Reader;
use super::yaml::Yaml;
use super::yaml_file::read_yaml;
use crate::files::FileSystem;
use crate::version::GhcVersion;
use crate::version::{Range, Snapshot};

pub(super) const CABAL_PROJECT: &str = "cabal.project";
pub(super) const STACK_PROJECT: &str = "stack.yaml";

/// The most paths that the globs of one project may visit.
pub(super) const MAX_GLOB_STEPS: usize = 100_000;

/// Longer locations are no paths on any system.
const MAX_LOCATION_LENGTH: usize = 4096;

/// The packages that a setting is for.
#[derive(Clone, Debug)]
pub(super) enum Scope {
    Local,
    All,
    Package(String),
}

impl Scope {
    pub fn covers(&self, package: &str, is_local: bool) -> bool {
        match self {
            Scope::Local => is_local,
            Scope::All => true,
            Scope::Package(name) => name == package,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct ProjectFile {
    /// Paths and globs of packages, from the project's folder.
    locations: Vec<String>,
    pub compiler: Option<GhcVersion>,
    pub snapshot: Option<Snapshot>,
    pub flags: Vec<(Scope, Flags)>,
    pub ghc_options: Vec<(Scope, Vec<String>)>,
    pub constraints: FxHashMap<String, Range>,
}

impl ProjectFile {
    /// Reads whichever project files `root` holds. Where both tools have one, stack's only adds packages.
    pub fn read(reader: &Reader<'_>, root: &Path, ghc: GhcVersion) -> ProjectFile {
        let mut project = ProjectFile::default();
        let stack = reader
            .holds(root, STACK_PROJECT)
            .then(|| read_yaml(reader, &root.join(STACK_PROJECT), &Cell::new(0)))
            .flatten();
        if let Some(stack) = stack.as_ref().filter(|_| !reader.holds(root, CABAL_PROJECT)) {
            project.add_stack_settings(stack);
        }
        let mut cabal = CabalReader { reader, ghc, seen: FxHashSet::default(), project: &mut project };
        for name in [CABAL_PROJECT, "cabal.project.freeze", "cabal.project.local"] {
            if reader.holds(root, name) {
                cabal.file(&root.join(name));
            }
        }
        if let Some(stack) = stack {
            project.add_stack_packages(&stack);
        }
        if project.locations.is_empty() {
            project.locations.push(".".to_owned());
        }
        project
    }

    fn add_stack_packages(&mut self, stack: &Yaml) {
        match stack.get("packages") {
            Yaml::Null => self.locations.push(".".to_owned()),
            packages => self.locations.extend(packages.texts().map(Pattern::escape)),
        }
        // Those that name a published package are no paths, and so match nothing.
        self.locations.extend(stack.get("extra-deps").texts().map(Pattern::escape));
    }

    fn add_stack_settings(&mut self, stack: &Yaml) {
        let compiler = |key: &str| GhcVersion::of_compiler(stack.get(key).text()?);
        self.compiler = ["compiler", "snapshot", "resolver"].into_iter().find_map(compiler);
        self.snapshot = ["snapshot", "resolver"].into_iter().find_map(|key| Snapshot::parse(stack.get(key).text()?));
        for (package, flags) in stack.get("flags").entries() {
            let assign = |(name, value): (&str, &Yaml)| (name.to_lowercase(), value.text().is_some_and(is_true));
            self.flags.push((Scope::Package(package.to_owned()), flags.entries().into_iter().map(assign).collect()));
        }
        for (target, values) in stack.get("ghc-options").entries() {
            let scope = match target {
                "$locals" | "$targets" => Scope::Local,
                "$everything" | "*" => Scope::All,
                package => Scope::Package(package.to_owned()),
            };
            self.ghc_options.push((scope, values.texts().flat_map(options).collect()));
        }
    }

    /// Adds `package >= 1.2` or `package +flag -flag`. Constraints on set-up scripts and tools are passed over.
    fn add_constraint(&mut self, constraint: &str) {
        let mut scanner = Scanner::new(constraint.strip_prefix("any.").unwrap_or(constraint));
        let package = scanner.name().to_owned();
        if let Some(range) = parse_range(scanner.rest()) {
            let known = self.constraints.entry(package).or_insert_with(Range::any);
            *known = known.intersect(&range);
        } else if scanner.sees("+") || scanner.sees("-") {
            self.flags.push((Scope::Package(package), parse_flags(scanner.rest())));
        }
    }

    /// The canonical folders, package files and archives that the locations name.
    pub fn package_paths(&self, reader: &Reader<'_>, root: &Path) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        let mut steps = 0;
        let mut pending: Vec<String> = self.locations.iter().rev().cloned().collect();
        pending.retain(|location| location.len() <= MAX_LOCATION_LENGTH && !location.contains("://"));
        while let Some(location) = pending.pop() {
            if let Some(choices) = expand_braces(&location) {
                steps += choices.len();
                pending.extend(choices.into_iter().rev());
            } else {
                paths.extend(expand_glob(reader, root, &location, &mut steps));
            }
            if steps > MAX_GLOB_STEPS {
                let message = format!("the package locations expand past the limit of {MAX_GLOB_STEPS} paths");
                reader.warn(&root.join(CABAL_PROJECT), [Problem::new(None, message)]);
                break;
            }
        }
        paths.iter().filter_map(|path| reader.canonical(path).ok()).collect()
    }
}

/// The choices of the first innermost `{a,b}`.
fn expand_braces(location: &str) -> Option<Vec<String>> {
    let (opened, after) = location.split_once('}')?;
    let (before, choices) = opened.rsplit_once('{')?;
    Some(choices.split(',').map(|choice| [before, choice, after].concat()).collect())
}

fn expand_glob(reader: &Reader<'_>, root: &Path, glob: &str, steps: &mut usize) -> Vec<PathBuf> {
    let hidden_are_literal = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let mut paths = vec![root.to_owned()];
    for part in Path::new(glob).iter().filter_map(|part| part.to_str()) {
        // To cabal, `**` is `*`.
        let pattern = Pattern::new(&part.replace("**", "*")).ok();
        let mut matches = Vec::new();
        for folder in &paths {
            match &pattern {
                Some(pattern) if part.contains(['*', '[']) => {
                    let names = reader.names(folder);
                    *steps += names.len();
                    let matching = names.iter().filter(|name| pattern.matches_with(name, hidden_are_literal));
                    matches.extend(matching.map(|name| folder.join(name)));
                }
                _ => matches.push(folder.join(part)),
            }
            *steps += 1;
            if *steps > MAX_GLOB_STEPS {
                return Vec::new();
            }
        }
        paths = matches;
    }
    paths
}

fn parse_flags(value: &str) -> Flags {
    let assign = |word: &String| (word.trim_start_matches(['+', '-']).to_lowercase(), !word.starts_with('-'));
    words(value).iter().map(assign).collect()
}

struct CabalReader<'r> {
    reader: &'r Reader<'r>,
    ghc: GhcVersion,
    seen: FxHashSet<PathBuf>,
    project: &'r mut ProjectFile,
}

impl CabalReader<'_> {
    fn file(&mut self, file: &Path) {
        let file = self.reader.resolve(file);
        if self.seen.insert(file.clone()) {
            let items = self.reader.outline(&file).unwrap_or_default();
            let mut problems = Vec::new();
            self.items(&file, &items, &Scope::Local, &mut problems);
            self.reader.warn(&file, problems);
        }
    }

    fn items(&mut self, file: &Path, items: &[Item], scope: &Scope, problems: &mut Vec<Problem>) {
        let no_flags = Flags::default();
        let mut branches = Branches::default();
        for item in items {
            let taken = branches.takes(item, Environment { ghc: self.ghc, flags: &no_flags }, problems);
            let Some(body) = &item.body else {
                self.field(file, item, scope);
                continue;
            };
            let inner = match (item.name.as_str(), item.value.as_str()) {
                ("package", "*") => Scope::All,
                ("package", name) => Scope::Package(name.to_owned()),
                ("program-options", _) => Scope::Local,
                _ if taken == Some(true) => scope.clone(),
                _ => continue,
            };
            crate::with_stack(|| self.items(file, body, &inner, problems));
        }
    }

    fn field(&mut self, file: &Path, item: &Item, scope: &Scope) {
        let value = item.value.trim();
        match item.name.as_str() {
            "packages" | "optional-packages" => self.project.locations.extend(words(value)),
            "with-compiler" => self.project.compiler = GhcVersion::of_compiler(value),
            "flags" => self.project.flags.push((scope.clone(), parse_flags(value))),
            "ghc-options" => self.project.ghc_options.push((scope.clone(), options(value))),
            "constraints" => entries(value).for_each(|constraint| self.project.add_constraint(constraint)),
            "import" if !value.contains("://") => crate::with_stack(|| self.file(&file.with_file_name(value))),
            _ => {}
        }
    }
}
