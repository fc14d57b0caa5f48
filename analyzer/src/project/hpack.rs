//! Translates hpack's `package.yaml` into the items of the `.cabal` file that it stands for.

use std::cell::Cell;
use std::path::Path;

use super::cabal::build_info::ALL_UNLISTED_MODULES;
use super::cabal::dependency::MAX_NAME_LENGTH;
use super::cabal::fields::{self, Item};
use super::cabal::scanner::MAX_NESTING;
use super::problem::Problem;
use super::reader::Reader;
use super::yaml::Yaml;
use super::yaml_file::{MAX_INCLUDED_FILES, read_yaml};

/// The common stanza that holds the top-level fields, which every component inherits.
const SHARED: &str = "shared";

pub(super) fn translate(reader: &Reader<'_>, file: &Path) -> Option<Vec<Item>> {
    let mut translator = Translator { reader, file, files_read: 0, size: Cell::new(0), depth: 0 };
    let package = translator.load(file)?;
    let mut shared = vec![Item::field("default-language", "Haskell2010")];
    shared.extend(translator.section(&package));

    let folder_name = file.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let name = package.get("name").text().unwrap_or(&folder_name);
    let mut items = vec![
        Item::field("name", name),
        Item::field("version", package.get("version").text().unwrap_or("0.0.0")),
        Item::section("common", SHARED, shared),
    ];
    for (key, value) in package.entries() {
        let (kind, components) = match key {
            "library" => ("library", vec![("", value)]),
            "internal-libraries" => ("library", value.entries()),
            "executable" => ("executable", vec![(name, value)]),
            "executables" | "tests" | "benchmarks" => ("executable", value.entries()),
            "flags" => {
                items.extend(value.entries().into_iter().map(flag));
                continue;
            }
            _ => continue,
        };
        for (name, component) in components {
            let mut body = vec![Item::field("import", SHARED)];
            body.extend(translator.section(component));
            if kind == "library" && matches!(component.get("exposed-modules"), Yaml::Null) {
                body.push(Item::field("exposed-modules", ALL_UNLISTED_MODULES));
            }
            items.push(Item::section(kind, name, body));
        }
    }
    Some(items)
}

struct Translator<'t> {
    reader: &'t Reader<'t>,
    file: &'t Path,
    files_read: usize,
    size: Cell<usize>,
    /// How many sections enclose the one being translated.
    depth: usize,
}

impl Translator<'_> {
    fn warn(&self, message: impl Into<String>) {
        self.reader.warn(self.file, [Problem::new(None, message)]);
    }

    fn load(&mut self, file: &Path) -> Option<Yaml> {
        self.files_read += 1;
        if self.files_read > MAX_INCLUDED_FILES {
            self.warn(format!("`defaults` pass the limit of {MAX_INCLUDED_FILES} files"));
            return None;
        }
        read_yaml(self.reader, file, &self.size)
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

    fn defaults(&mut self, defaults: &Yaml) -> Vec<Item> {
        let Some(name) = defaults.get("local").text() else {
            self.warn("remote `defaults` are not fetched; run hpack first");
            return Vec::new();
        };
        let loaded = self.load(&self.file.with_file_name(name));
        loaded.map(|section| self.section(&section)).unwrap_or_default()
    }

    fn entry(&mut self, key: &str, value: &Yaml, items: &mut Vec<Item>) {
        let joined = |separator: &str| value.texts().collect::<Vec<&str>>().join(separator);
        let quoted = || value.texts().map(|path| format!("\"{}\" ", path.replace('\\', "/"))).collect::<String>();
        match key {
            "source-dirs" => items.push(Item::field("hs-source-dirs", quoted())),
            "include-dirs" => items.push(Item::field(key, quoted())),
            "language" => items.push(Item::field("default-language", joined(" "))),
            "ghc-options" | "cpp-options" => items.push(Item::field(key, joined(" "))),
            "buildable" => items.push(Item::field(key, boolean(value))),
            "default-extensions" | "exposed-modules" | "other-modules" | "reexported-modules" | "signatures" => {
                items.push(Item::field(key, joined(",")));
            }
            "generated-exposed-modules" => items.push(Item::field("exposed-modules", joined(","))),
            "generated-other-modules" => items.push(Item::field("other-modules", joined(","))),
            "main" => items.extend(value.text().map(|main| Item::field("main-is", main_file(main)))),
            "dependencies" => dependencies(value, items),
            "when" => value.list().iter().for_each(|branch| self.conditional(branch, items)),
            "verbatim" => items.extend(value.list().iter().flat_map(verbatim)),
            _ => {}
        }
    }

    fn conditional(&mut self, conditional: &Yaml, items: &mut Vec<Item>) {
        let condition = conditional.get("condition").text().unwrap_or_default();
        let mut body = self.section(conditional);
        body.extend(self.section(conditional.get("then")));
        items.push(Item::section("if", condition, body));
        items.push(Item::section("else", "", self.section(conditional.get("else"))));
    }
}

/// hpack reads YAML 1.1, where `yes` and `on` are true.
fn boolean(value: &Yaml) -> String {
    matches!(value.text().unwrap_or_default().to_lowercase().as_str(), "true" | "yes" | "on" | "y").to_string()
}

fn flag((name, flag): (&str, &Yaml)) -> Item {
    Item::section("flag", name, ["default", "manual"].map(|key| Item::field(key, boolean(flag.get(key)))).into())
}

/// `main` is a file, a module, or a function in a module.
fn main_file(main: &str) -> String {
    if main.ends_with(".hs") || main.ends_with(".lhs") {
        return main.to_owned();
    }
    let parts: Vec<&str> = main.split('.').take_while(|part| part.starts_with(char::is_uppercase)).collect();
    format!("{}.hs", parts.join("/"))
}

fn dependencies(value: &Yaml, items: &mut Vec<Item>) {
    let mut add = |name: &str, details: &Yaml| {
        let bounds = details.text().or(details.get("version").text()).unwrap_or_default();
        let operator = if bounds.starts_with(|c: char| c.is_ascii_digit()) { "==" } else { "" };
        items.push(Item::field("build-depends", format!("{name} {operator}{bounds}")));
        let mixins = details.get("mixin").texts().filter(|_| name.len() <= MAX_NAME_LENGTH);
        items.extend(mixins.map(|mixin| Item::field("mixins", format!("{name} {mixin}"))));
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

fn verbatim(value: &Yaml) -> Vec<Item> {
    if let Some(text) = value.text() {
        // At the top level this may be any part of a package, so only what a component can hold is kept.
        let mut items = fields::parse(text, &mut Vec::new());
        items.retain(|item| item.body.is_none() || matches!(item.name.as_str(), "if" | "elif" | "else"));
        return items;
    }
    let field = |(name, value): (&str, &Yaml)| Some(Item::field(&name.to_lowercase(), value.text()?));
    value.entries().into_iter().filter_map(field).collect()
}
