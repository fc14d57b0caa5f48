//! `cabal.project` and `stack.yaml`: which packages are built together, and how.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use glob::Pattern;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cabal::bounds::parse_range;
use super::cabal::condition::{Branches, Environment, Flags};
use super::cabal::fields::{self, Item};
use super::cabal::scanner::{Scanner, entries, options, words};
use super::locations;
use super::reader::Reader;
use super::yaml::Yaml;
use super::yaml_file::read_yaml;
use crate::files::FileSystem;
use crate::version::{GhcVersion, Range, Snapshot, parse_version};

pub(super) const CABAL_PROJECT: &str = "cabal.project";
pub(super) const STACK_PROJECT: &str = "stack.yaml";

/// How many of stack's custom snapshots may build on one another.
const MAX_SNAPSHOT_FILES: usize = 16;

/// The packages that a setting is for, from general to specific. Both tools apply settings in this order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Scope {
    All,
    Local,
    /// Stack's `$targets`, which are the local packages in a plain build.
    Targets,
    Package(String),
}

impl Scope {
    pub fn covers(&self, package: &str, is_local: bool) -> bool {
        match self {
            Scope::Local | Scope::Targets => is_local,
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
    /// The compiler of a `stack.yaml` that stands beside a `cabal.project`, which need not use the same.
    pub likely_compiler: Option<GhcVersion>,
    /// Stack's `allow-newer`, under which bounds say nothing against a snapshot.
    pub ignores_bounds: bool,
    /// Cabal's `allow-newer` covers `base`, so that upper bounds say nothing against a compiler.
    pub ignores_upper_bounds: bool,
    pub flags: Vec<(Scope, Flags)>,
    pub ghc_options: Vec<(Scope, Vec<String>)>,
    pub constraints: FxHashMap<String, Range>,
}

impl ProjectFile {
    /// Reads whichever project files `root` holds. Where both tools have one, stack's adds packages and hints at the
    /// compiler.
    pub fn read(reader: &Reader<'_>, root: &Path, ghc: GhcVersion) -> ProjectFile {
        let mut project = ProjectFile::default();
        let stack_file = root.join(STACK_PROJECT);
        let stack = reader.holds(root, STACK_PROJECT).then(|| read_yaml(reader, &stack_file, &Cell::new(0))).flatten();
        if let Some(stack) = &stack {
            project.add_stack_settings(reader, &stack_file, stack, 0);
        }
        if reader.holds(root, CABAL_PROJECT) {
            let likely_compiler = project.compiler.or(project.snapshot.map(Snapshot::compiler));
            project = ProjectFile { likely_compiler, ..ProjectFile::default() };
        }
        let mut cabal = CabalReader::new(reader, ghc, &mut project);
        for name in [CABAL_PROJECT, "cabal.project.freeze", "cabal.project.local"] {
            if reader.holds(root, name) {
                cabal.file(&root.join(name));
            }
        }
        cabal.finish();
        if let Some(stack) = stack {
            project.add_stack_packages(&stack);
        }
        if project.locations.is_empty() {
            project.locations.push(".".to_owned());
        }
        project
    }

    /// Reads the project settings in the header of a script.
    pub fn of_script(reader: &Reader<'_>, script: &Path, items: &[Item]) -> ProjectFile {
        let mut project = ProjectFile::default();
        let mut cabal = CabalReader::new(reader, GhcVersion::DEFAULT, &mut project);
        cabal.items(script, items, &Scope::Local);
        cabal.finish();
        project
    }

    /// The canonical folders, package files and archives that the project lists.
    pub fn package_paths(&self, reader: &Reader<'_>, root: &Path) -> Vec<PathBuf> {
        locations::expand(reader, &root.join(CABAL_PROJECT), &self.locations)
    }

    fn add_stack_packages(&mut self, stack: &Yaml) {
        match stack.get("packages") {
            Yaml::Null => self.locations.push(".".to_owned()),
            packages => {
                let paths = packages.list().iter().filter_map(|entry| entry.text().or(entry.get("location").text()));
                self.locations.extend(paths.map(Pattern::escape));
            }
        }
        // Those that name a published package are no paths, and so match nothing.
        self.locations.extend(stack.get("extra-deps").texts().map(Pattern::escape));
    }

    /// `stack` is a `stack.yaml`, or at a greater `depth` a custom snapshot that it builds on.
    fn add_stack_settings(&mut self, reader: &Reader<'_>, file: &Path, stack: &Yaml, depth: usize) {
        let base = ["snapshot", "resolver"].into_iter().map(|key| stack.get(key));
        if let Some(name) = base.filter_map(|base| base.text().or(base.get("url").text())).next() {
            let custom = file.with_file_name(name);
            if !reader.is_file(&custom) {
                self.set_snapshot(name);
            } else if depth < MAX_SNAPSHOT_FILES
                && let Some(parent) = read_yaml(reader, &custom, &Cell::new(0))
            {
                self.add_stack_settings(reader, &custom, &parent, depth + 1);
            }
        }
        let compiler = stack.get("compiler").text().or(stack.get("resolver").get("compiler").text());
        self.compiler = compiler.and_then(GhcVersion::of_compiler).or(self.compiler);
        self.ignores_bounds = stack.get("allow-newer").is_true();
        for entry in stack.get(if depth == 0 { "extra-deps" } else { "packages" }).list() {
            entry.text().or(entry.get("hackage").text()).inspect(|package| self.add_pin(package));
        }
        for (package, flags) in stack.get("flags").entries() {
            let assign = |(name, value): (&str, &Yaml)| (name.to_lowercase(), value.is_true());
            self.flags.push((Scope::Package(package.to_owned()), flags.entries().into_iter().map(assign).collect()));
        }
        for (target, values) in stack.get("ghc-options").entries() {
            let scope = match target {
                "$everything" | "*" => Scope::All,
                "$locals" => Scope::Local,
                "$targets" => Scope::Targets,
                package => Scope::Package(package.to_owned()),
            };
            self.ghc_options.push((scope, values.texts().flat_map(options).collect()));
        }
    }

    /// Takes the name or address of a Stackage snapshot, or a bare compiler such as `ghc-9.8.4`.
    pub fn set_snapshot(&mut self, name: &str) {
        self.snapshot = Snapshot::parse(name);
        self.compiler = self.snapshot.is_none().then(|| GhcVersion::of_compiler(name)).flatten();
    }

    /// Adds `name-1.2.3`, which may end in `@sha256:...` or `@rev:0`.
    fn add_pin(&mut self, package: &str) {
        let identifier = package.split('@').next().unwrap_or_default();
        if let Some((name, version)) = identifier.rsplit_once('-')
            && let Some(version) = parse_version(version)
        {
            self.constraints.insert(name.to_owned(), Range::exactly(&version));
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
}

fn parse_flags(value: &str) -> Flags {
    let assign = |word: &String| (word.trim_start_matches(['+', '-']).to_lowercase(), !word.starts_with('-'));
    words(value).iter().map(assign).collect()
}

struct CabalReader<'r> {
    reader: &'r Reader<'r>,
    ghc: GhcVersion,
    seen: FxHashSet<PathBuf>,
    /// The branches whose conditions hold, each with its file. Cabal applies them after all that is unconditional.
    branches: Vec<(PathBuf, Vec<Item>, Scope)>,
    project: &'r mut ProjectFile,
}

impl<'r> CabalReader<'r> {
    fn new(reader: &'r Reader<'r>, ghc: GhcVersion, project: &'r mut ProjectFile) -> CabalReader<'r> {
        CabalReader { reader, ghc, seen: FxHashSet::default(), branches: Vec::new(), project }
    }

    fn file(&mut self, file: &Path) {
        let file = self.reader.resolve(file);
        if self.seen.insert(file.clone()) {
            let mut problems = Vec::new();
            let items = fields::parse(&self.reader.text(&file).unwrap_or_default(), &mut problems);
            self.reader.warn(&file, problems);
            self.items(&file, &items, &Scope::Local);
        }
    }

    fn finish(mut self) {
        self.apply_branches();
        self.project.flags.sort_by(|left, right| left.0.cmp(&right.0));
        self.project.ghc_options.sort_by(|left, right| left.0.cmp(&right.0));
    }

    fn apply_branches(&mut self) {
        for (file, items, scope) in std::mem::take(&mut self.branches) {
            self.items(&file, &items, &scope);
            crate::with_stack(|| self.apply_branches());
        }
    }

    fn items(&mut self, file: &Path, items: &[Item], scope: &Scope) {
        let (no_flags, mut problems) = (Flags::default(), Vec::new());
        let mut branches = Branches::default();
        for item in items {
            let taken = branches.takes(item, Environment { ghc: self.ghc, flags: &no_flags }, &mut problems);
            match (&item.body, item.name.as_str(), item.value.as_str()) {
                (None, ..) => self.field(file, item, scope),
                (Some(body), "package", "*") => self.items(file, body, &Scope::All),
                (Some(body), "package", name) => self.items(file, body, &Scope::Package(name.to_owned())),
                (Some(body), "program-options", _) => self.items(file, body, &Scope::Local),
                (Some(body), ..) if taken == Some(true) => {
                    self.branches.push((file.to_owned(), body.clone(), scope.clone()))
                }
                (Some(_), ..) => {}
            }
        }
        self.reader.warn(file, problems);
    }

    fn field(&mut self, file: &Path, item: &Item, scope: &Scope) {
        let value = item.value.trim();
        match item.name.as_str() {
            "packages" | "optional-packages" => self.project.locations.extend(words(value)),
            "with-compiler" => self.project.compiler = GhcVersion::of_compiler(value),
            "allow-newer" => {
                let covers_base =
                    |entry: &String| matches!(entry.rsplit([':', '^']).next(), Some("base" | "all" | "*" | "True"));
                self.project.ignores_upper_bounds |= words(value).iter().any(covers_base);
            }
            "flags" => self.project.flags.push((scope.clone(), parse_flags(value))),
            "ghc-options" => self.project.ghc_options.push((scope.clone(), options(value))),
            "constraints" => entries(value).for_each(|constraint| self.project.add_constraint(constraint)),
            // Stackage serves each snapshot's constraints as `lts-22.43/cabal.config`.
            "import" if value.contains("://") => {
                self.project.snapshot = value.split('/').find_map(Snapshot::parse).or(self.project.snapshot);
            }
            "import" => crate::with_stack(|| self.file(&file.with_file_name(value))),
            _ => {}
        }
    }
}
