//! Translates hpack's `package.yaml` into the items of the `.cabal` file that it stands for.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use super::cabal::build_info::{ALL_UNLISTED_MODULES, MAX_EXPANDED_SIZE, OMITTED_MODULES};
use super::cabal::dependency::MAX_NAME_LENGTH;
use super::cabal::fields::{self, Item, field};
use super::cabal::scanner::MAX_NESTING;
use super::problem::Problem;
use super::reader::Reader;
use super::yaml::Yaml;
use super::yaml_file::{MAX_INCLUDED_FILES, read_yaml};

pub(super) struct Translation {
    pub items: Vec<Item>,
    /// Something was left out, with a warning.
    pub is_partial: bool,
}

pub(super) fn translate(reader: &Reader<'_>, file: &Path) -> Option<Translation> {
    let mut translator =
        Translator { reader, file: file.to_owned(), files_read: 0, size: Cell::new(0), depth: 0, is_partial: false };
    let package = translator.load(file)?;
    let folder_name = file.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let name = package.get("name").text().unwrap_or(&folder_name);
    let mut items = package_fields(&package, name);

    let mut shared = vec![Item::field("default-language", "Haskell2010")];
    shared.extend(translator.section(&package));
    let shared_size = size_of_items(&shared);
    for (count, (kind, name, section)) in components(&package, name).into_iter().enumerate() {
        if count * shared_size > MAX_EXPANDED_SIZE {
            translator.warn(format!("the components expand past the limit of {} MiB", MAX_EXPANDED_SIZE >> 20));
            break;
        }
        let mut body = with_overrides([shared.clone(), translator.section(section)].concat());
        add_inferred_modules(&mut body, kind == "library");
        items.push(Item::section(kind, name, with_verbatim(body, section)));
    }
    Some(Translation { items: with_verbatim(items, &package), is_partial: translator.is_partial })
}

/// Whether hpack wrote this `.cabal` file and would write it again. It keeps one whose checksum shows an edit by hand.
pub(super) fn would_overwrite(cabal_text: &str) -> bool {
    let lines: Vec<&str> = cabal_text.lines().collect();
    let is_comment = |line: &&&str| line.starts_with("--");
    let (version, rest) = lines.split_at(lines.iter().take_while(|line| !is_comment(line)).count());
    let (header, body) = rest.split_at(rest.iter().take_while(is_comment).count());
    let body = &body[body.iter().take_while(|line| line.is_empty()).count()..];
    let checksum = |lines: &[&str]| format!("{:x}", Sha256::digest(lines.join("\n") + "\n"));
    // Older versions of hpack leave the `cabal-version` line out of the checksum.
    let is_unedited = |hash: &str| hash == checksum(&[version, body].concat()) || hash == checksum(body);
    header.iter().any(|line| line.starts_with("-- This file has been generated from package.yaml by hpack"))
        && header.iter().find_map(|line| line.strip_prefix("-- hash: ")).is_none_or(is_unedited)
}

fn package_fields(package: &Yaml, name: &str) -> Vec<Item> {
    let mut items = vec![
        Item::field("name", name),
        Item::field("version", package.get("version").text().unwrap_or("0.0.0")),
        Item::field("tested-with", joined(package.get("tested-with"), ",")),
    ];
    items.extend(package.get("build-type").text().map(|build_type| Item::field("build-type", build_type)));
    if let Yaml::Map(_) = package.get("custom-setup") {
        items.push(Item::section("custom-setup", "", Vec::new()));
    }
    items.extend(package.get("flags").entries().into_iter().map(flag));
    items
}

/// The kind of stanza, the name and the section of each component.
fn components<'y>(package: &'y Yaml, name: &'y str) -> Vec<(&'static str, &'y str, &'y Yaml)> {
    let mut components = Vec::new();
    for (key, value) in package.entries() {
        let (kind, sections) = match key {
            "library" => ("library", vec![("", value)]),
            "internal-libraries" => ("library", value.entries()),
            "executable" => ("executable", vec![(name, value)]),
            "executables" | "tests" | "benchmarks" => ("executable", value.entries()),
            _ => continue,
        };
        components.extend(sections.into_iter().map(|(name, section)| (kind, name, section)));
    }
    components
}

fn size_of_items(items: &[Item]) -> usize {
    let size = |item: &Item| item.name.len() + item.value.len() + item.body.as_deref().map_or(0, size_of_items);
    items.iter().map(size).sum()
}

/// Where cabal would combine two values of a field, hpack keeps the later one: a section's `buildable` replaces the top
/// level's, and so do its bounds on a package.
fn with_overrides(mut items: Vec<Item>) -> Vec<Item> {
    let mut seen = FxHashSet::default();
    let mut is_overridden = false;
    items.reverse();
    // The mixins of a dependency come just before it.
    items.retain(|item| {
        let subject = match item.name.as_str() {
            "buildable" | "main-is" => "",
            "build-depends" => item.value.split([' ', '<', '>', '=', '^']).next().unwrap_or_default(),
            "mixins" => return !is_overridden,
            _ => return true,
        };
        is_overridden = !seen.insert((item.name.clone(), subject.to_owned()));
        !is_overridden
    });
    items.reverse();
    items
}

/// hpack puts the modules that it finds in the source folders into the first module list that a section leaves out.
fn add_inferred_modules(body: &mut Vec<Item>, is_library: bool) {
    if is_library && field(body, "exposed-modules").is_none() {
        body.push(Item::field("exposed-modules", ALL_UNLISTED_MODULES));
    } else if field(body, "other-modules").is_none() && field(body, "hs-source-dirs").is_some() {
        body.push(Item::field("other-modules", ALL_UNLISTED_MODULES));
    }
    // Generated modules are added afterwards, so naming some does not stop the inference.
    for item in body {
        if let Some(list) = item.name.strip_prefix("generated-") {
            item.name = list.to_owned();
        }
    }
}

struct Translator<'t> {
    reader: &'t Reader<'t>,
    /// The `package.yaml`, or the file of defaults that is being read.
    file: PathBuf,
    files_read: usize,
    size: Cell<usize>,
    /// How many sections enclose the one being translated.
    depth: usize,
    is_partial: bool,
}

impl Translator<'_> {
    fn warn(&mut self, message: impl Into<String>) {
        self.is_partial = true;
        self.reader.warn(&self.file, [Problem::new(None, message)]);
    }

    fn load(&mut self, file: &Path) -> Option<Yaml> {
        self.files_read += 1;
        if self.files_read > MAX_INCLUDED_FILES {
            self.warn(format!("`defaults` pass the limit of {MAX_INCLUDED_FILES} files"));
            return None;
        }
        let yaml = read_yaml(self.reader, file, &self.size);
        self.is_partial |= yaml.is_none();
        yaml
    }

    fn section(&mut self, section: &Yaml) -> Vec<Item> {
        let mut items = Vec::new();
        if self.depth == MAX_NESTING {
            self.warn(format!("sections are nested more than {MAX_NESTING} deep"));
            return items;
        }
        self.depth += 1;
        for defaults in section.get("defaults").list() {
            items.extend(self.defaults(defaults));
        }
        for (key, value) in section.entries() {
            self.entry(key, value, &mut items);
        }
        self.depth -= 1;
        items
    }

    /// A file of defaults names further ones from its own folder.
    fn defaults(&mut self, defaults: &Yaml) -> Vec<Item> {
        let Some(name) = defaults.get("local").text() else {
            self.warn("remote `defaults` are not fetched; run hpack first");
            return Vec::new();
        };
        let file = self.reader.resolve(&self.file.with_file_name(name));
        let Some(section) = self.load(&file) else { return Vec::new() };
        let outer = std::mem::replace(&mut self.file, file);
        let items = self.section(&section);
        self.file = outer;
        items
    }

    /// hpack accepts cabal's names for some of its fields.
    fn entry(&mut self, key: &str, value: &Yaml, items: &mut Vec<Item>) {
        let quoted = || value.texts().map(|path| format!("\"{}\" ", path.replace('\\', "/"))).collect::<String>();
        match key {
            "source-dirs" | "hs-source-dirs" => items.push(Item::field("hs-source-dirs", quoted())),
            "include-dirs" => items.push(Item::field(key, quoted())),
            "language" | "default-language" => items.push(Item::field("default-language", joined(value, " "))),
            "ghc-options" | "cpp-options" => items.push(Item::field(key, joined(value, " "))),
            "buildable" => items.push(Item::field(key, value.is_true().to_string())),
            "default-extensions" | "other-extensions" | "reexported-modules" | "signatures" => {
                items.push(Item::field(key, joined(value, ",")));
            }
            "exposed-modules" | "other-modules" | "generated-exposed-modules" | "generated-other-modules" => {
                items.push(Item::field(key, joined(value, ",")));
            }
            "main" | "main-is" => items.extend(value.text().map(|main| Item::field("main-is", main_file(main)))),
            "dependencies" | "build-depends" => dependencies(value, items),
            "when" => value.list().iter().for_each(|branch| self.conditional(branch, items)),
            _ => {}
        }
    }

    fn conditional(&mut self, conditional: &Yaml, items: &mut Vec<Item>) {
        let condition = conditional.get("condition").text().unwrap_or_default();
        // hpack drops such a conditional. It is the way to keep modules out of the inferred lists.
        if condition == "false" && matches!(conditional.get("then"), Yaml::Null) {
            let lists = ["exposed-modules", "other-modules"].map(|key| joined(conditional.get(key), ","));
            return items.push(Item::field(OMITTED_MODULES, lists.join(",")));
        }
        let taken = if let Yaml::Null = conditional.get("then") { conditional } else { conditional.get("then") };
        for (keyword, condition, section) in [("if", condition, taken), ("else", "", conditional.get("else"))] {
            let mut body = with_overrides(self.section(section));
            add_inferred_modules(&mut body, false);
            items.push(Item::section(keyword, condition, with_verbatim(body, section)));
        }
    }
}

fn joined(value: &Yaml, separator: &str) -> String {
    value.texts().collect::<Vec<&str>>().join(separator)
}

fn flag((name, flag): (&str, &Yaml)) -> Item {
    Item::section(
        "flag",
        name,
        ["default", "manual"].map(|key| Item::field(key, flag.get(key).is_true().to_string())).into(),
    )
}

/// `main` is a file, a module, or a function in a module.
fn main_file(main: &str) -> String {
    if [".hs", ".lhs", ".hsc"].iter().any(|suffix| main.ends_with(suffix)) {
        return main.to_owned();
    }
    let parts: Vec<&str> = main.split('.').take_while(|part| part.starts_with(char::is_uppercase)).collect();
    format!("{}.hs", parts.join("/"))
}

fn dependencies(value: &Yaml, items: &mut Vec<Item>) {
    let mut add = |name: &str, details: &Yaml| {
        let bounds = details.text().or(details.get("version").text()).unwrap_or_default();
        let operator = if bounds.starts_with(|c: char| c.is_ascii_digit()) { "==" } else { "" };
        let mixins = details.get("mixin").texts().filter(|_| name.len() <= MAX_NAME_LENGTH);
        items.extend(mixins.map(|mixin| Item::field("mixins", format!("{name} {mixin}"))));
        items.push(Item::field("build-depends", format!("{name} {operator}{bounds}")));
    };
    if let Yaml::Map(_) = value {
        return value.entries().into_iter().for_each(|(name, details)| add(name, details));
    }
    for dependency in value.list() {
        match dependency.text() {
            Some(entry) => add(entry, &Yaml::Null),
            None => add(dependency.get("name").text().unwrap_or_default(), dependency),
        }
    }
}

/// A section's `verbatim` is either cabal's text, which is appended, or fields that replace those of the same name.
fn with_verbatim(mut items: Vec<Item>, section: &Yaml) -> Vec<Item> {
    let verbatim = section.get("verbatim").list();
    let fields: Vec<(&str, &Yaml)> = verbatim.iter().flat_map(Yaml::entries).collect();
    let replaced: FxHashSet<&str> = fields.iter().map(|(name, _)| *name).collect();
    items.retain(|item| item.body.is_some() || !replaced.contains(item.name.as_str()));
    items.extend(fields.iter().filter_map(|(name, value)| Some(Item::field(&name.to_lowercase(), value.text()?))));
    items.extend(verbatim.iter().filter_map(Yaml::text).flat_map(|text| fields::parse(text, &mut Vec::new())));
    items
}
