//! A package as its file describes it, with the conditionals still open.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::bounds::scan_range;
use super::fields::{Item, field};
use super::scanner::{MAX_LIST_LENGTH, Scanner, without_placeholders};
use crate::project::problem::Problem;
use crate::version::{Range, Version, parse_version};

#[derive(Debug)]
pub struct Description {
    /// The `.cabal` file or `package.yaml`, in a canonical folder.
    pub file: PathBuf,
    pub name: String,
    pub version: Option<Version>,
    /// The versions of GHC in `tested-with`.
    pub tested_with: Range,
    /// Whether a script of the package's own takes part in the build.
    pub build_type: BuildType,
    /// A part of the file that decides what is built, or how, could not be read.
    pub is_damaged: bool,
    pub flags: Vec<Flag>,
    pub common_stanzas: FxHashMap<String, Vec<Item>>,
    /// The main library, the other libraries, then the rest, each in the order of the file.
    pub components: Vec<Stanza>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildType {
    Simple,
    /// The package's `Setup.hs` builds it.
    Custom,
    /// `Configure`, `Hooks` or `Make`.
    Scripted,
}

#[derive(Debug)]
pub struct Flag {
    pub name: String,
    pub default: bool,
    pub manual: bool,
}

#[derive(Debug)]
pub struct Stanza {
    pub kind: Kind,
    pub name: String,
    pub items: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    MainLibrary,
    NamedLibrary,
    /// An executable or foreign library, which nothing can import.
    Program,
    /// A test suite or benchmark, which is built only on request.
    Test,
}

pub fn is_true(value: &str) -> bool {
    value.trim().eq_ignore_ascii_case("true")
}

pub fn limit<T>(list: &mut Vec<T>, what: &str, problems: &mut Vec<Problem>) {
    if list.len() > MAX_LIST_LENGTH {
        list.truncate(MAX_LIST_LENGTH);
        problems.push(Problem::new(None, format!("{what} past the limit of {MAX_LIST_LENGTH} are ignored")));
    }
}

/// The commas in `GHC == 9.4.8, GHC == 9.6.6` are optional.
fn tested_with(value: &str) -> Range {
    let value = value.to_lowercase();
    Range::union(value.split("ghc").skip(1).filter_map(|entry| scan_range(&mut Scanner::new(entry))))
}

fn build_type(items: &[Item]) -> BuildType {
    match field(items, "build-type").map(str::to_lowercase).as_deref() {
        None if items.iter().any(|item| item.name == "custom-setup") => BuildType::Custom,
        None | Some("simple") => BuildType::Simple,
        Some("custom") => BuildType::Custom,
        Some(_) => BuildType::Scripted,
    }
}

impl Description {
    pub fn new(file: PathBuf, items: Vec<Item>, problems: &mut Vec<Problem>) -> Description {
        let name = field(&items, "name").map(without_placeholders);
        if name.is_none() {
            problems.push(Problem::new(None, "the package has no name"));
        }
        let mut description = Description {
            file,
            name: name.unwrap_or_default(),
            version: field(&items, "version").and_then(parse_version),
            tested_with: tested_with(field(&items, "tested-with").unwrap_or_default()),
            build_type: build_type(&items),
            is_damaged: false,
            flags: Vec::new(),
            common_stanzas: FxHashMap::default(),
            components: Vec::new(),
        };
        let (fields, sections): (Vec<Item>, Vec<Item>) = items.into_iter().partition(|item| item.body.is_none());
        for section in sections {
            description.add(section, problems);
        }
        // Before cabal had sections, a library's fields stood at the top.
        if description.components.is_empty() && field(&fields, "exposed-modules").is_some() {
            description.components.push(Stanza { kind: Kind::MainLibrary, name: String::new(), items: fields });
        }
        description.components.sort_by_key(|stanza| stanza.kind.min(Kind::Program));
        limit(&mut description.components, "components", problems);
        description
    }

    fn add(&mut self, section: Item, problems: &mut Vec<Problem>) {
        let name = section.value.trim_matches('"').to_owned();
        let items = section.body.unwrap_or_default();
        match section.name.as_str() {
            "library" if name.is_empty() => self.components.push(Stanza { kind: Kind::MainLibrary, name, items }),
            "library" => self.components.push(Stanza { kind: Kind::NamedLibrary, name, items }),
            "executable" | "foreign-library" => self.components.push(Stanza { kind: Kind::Program, name, items }),
            "test-suite" | "benchmark" => self.components.push(Stanza { kind: Kind::Test, name, items }),
            "common" => {
                self.common_stanzas.insert(name, items);
            }
            "flag" => self.flags.push(Flag {
                name: name.to_lowercase(),
                default: field(&items, "default").is_none_or(is_true),
                manual: field(&items, "manual").is_some_and(is_true),
            }),
            "source-repository" | "custom-setup" => {}
            other if items.is_empty() => problems.push(Problem::unreadable(section.line, "section", other).minor()),
            other => problems.push(Problem::unreadable(section.line, "section", other)),
        }
    }

    /// A `*.cabal.in` is meant to hold what cannot be read, such as the macros of m4, so it gets no warnings.
    pub fn is_template(&self) -> bool {
        self.file.extension() == Some("in".as_ref())
    }

    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }
}
