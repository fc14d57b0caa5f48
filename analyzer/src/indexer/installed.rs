//! The installed packages, as `ghc-pkg dump` describes them, and which of them a project uses.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::error::IndexError;
use crate::library::file::show_version;
use crate::version::{Range, Version, parse_version};

/// One build of one library.
#[derive(Clone, Debug, Default)]
pub struct InstalledUnit {
    pub id: String,
    /// For a package's further library, the name of the package.
    pub name: String,
    pub is_main_library: bool,
    pub version: Version,
    pub licence: String,
    /// With whether each is exposed.
    pub modules: Vec<(String, bool)>,
    /// The name under which it offers a module of another unit, that unit's id, and the module's name there.
    pub reexports: Vec<(String, String, String)>,
    pub import_folders: Vec<String>,
    /// By id.
    pub dependencies: Vec<String>,
}

/// A package that a project depends on.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub name: String,
    pub allowed: Range,
    /// Only tests or benchmarks use it, and those are often not built.
    pub is_optional: bool,
}

/// By the name of their package.
pub type Chosen<'u> = BTreeMap<&'u str, Vec<&'u InstalledUnit>>;

/// `None` if the text is not what `ghc-pkg dump` prints.
pub fn read_dump(dump: &str) -> Option<Vec<InstalledUnit>> {
    let mut units = Vec::new();
    let mut fields: FxHashMap<&str, String> = FxHashMap::default();
    let mut current = "";
    for line in dump.lines().chain(["---"]) {
        match line.split_once(':') {
            _ if line == "---" => units.push(read_unit(&std::mem::take(&mut fields))?),
            Some((field, value)) if !line.starts_with(char::is_whitespace) => {
                current = field;
                fields.insert(field, value.to_owned());
            }
            _ => fields.entry(current).or_default().extend([" ", line]),
        }
    }
    Some(units)
}

fn read_unit(fields: &FxHashMap<&str, String>) -> Option<InstalledUnit> {
    let field = |name: &str| fields.get(name).map(|value| value.trim());
    let list = |name: &str| words(field(name).unwrap_or_default());
    let mut unit = InstalledUnit {
        id: field("id")?.to_owned(),
        name: field("package-name").or(field("name"))?.to_owned(),
        is_main_library: field("lib-name").is_none(),
        version: parse_version(field("version")?)?,
        licence: list("license").join(" "),
        modules: list("hidden-modules").into_iter().map(|module| (module, false)).collect(),
        import_folders: list("import-dirs"),
        dependencies: list("depends"),
        reexports: Vec::new(),
    };
    let mut exposed = list("exposed-modules").into_iter().peekable();
    while let Some(module) = exposed.next() {
        match exposed.next_if(|word| word == "from").and_then(|_| exposed.next()) {
            Some(origin) => {
                let (id, original) = origin.rsplit_once(':')?;
                unit.reexports.push((module, id.to_owned(), original.to_owned()));
            }
            None => unit.modules.push((module, true)),
        }
    }
    let is_word = |name: &str| !name.is_empty() && !name.contains(char::is_whitespace);
    (is_word(&unit.name) && unit.modules.iter().all(|(module, _)| is_word(module))).then_some(unit)
}

/// The items of a list, with or without commas. One with a space in it is written as a Haskell string.
fn words(mut text: &str) -> Vec<String> {
    let is_separator = |character: char| character.is_whitespace() || character == ',';
    let mut words = Vec::new();
    loop {
        text = text.trim_start_matches(is_separator);
        let (word, rest) = match text.strip_prefix('"') {
            _ if text.is_empty() => return words,
            Some(quoted) => unquote(quoted),
            None => text.split_once(is_separator).map_or((text.to_owned(), ""), |(word, rest)| (word.to_owned(), rest)),
        };
        words.push(word);
        text = rest;
    }
}

/// The string up to its closing quote, and what follows.
fn unquote(mut text: &str) -> (String, &str) {
    let mut string = String::new();
    while let Some(at) = text.find(['"', '\\']) {
        string.push_str(&text[..at]);
        let rest = &text[at + 1..];
        if text[at..].starts_with('"') {
            return (string, rest);
        }
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let escaped = rest.chars().next().filter(|_| digits == 0);
        string.extend(escaped.filter(|&it| it != '&').or_else(|| char::from_u32(rest[..digits].parse().ok()?)));
        text = &rest[escaped.map_or(digits, char::len_utf8)..];
    }
    (string + text, "")
}

/// The units of the wanted packages and of all that they depend on, by package, and the optional ones not installed.
///
/// Several builds of a package may be installed. Those in `exposed`, which GHC's package environment names, come first,
/// then those that another chosen unit was built against, then the newest that the bounds allow.
pub fn choose<'u>(
    installed: &'u [InstalledUnit],
    exposed: &[String],
    wanted: &[Wanted],
) -> Result<(Chosen<'u>, Vec<String>), IndexError> {
    let by_id: FxHashMap<&str, &InstalledUnit> = installed.iter().map(|unit| (unit.id.as_str(), unit)).collect();
    let mut chosen = Chosen::new();
    let (mut missing, mut passed_over) = (Vec::new(), Vec::new());
    let mut wanted: Vec<&Wanted> = wanted.iter().collect();
    let builds = |name: &str| installed.iter().filter(|unit| unit.name == name && unit.is_main_library).count();
    // A package with one build leaves no choice, and settles the builds of its dependencies.
    wanted.sort_by_cached_key(|package| (builds(&package.name), package.name.clone()));
    for Wanted { name, allowed, is_optional } in wanted {
        let is_chosen = |unit: &InstalledUnit| chosen.get(name.as_str()).is_some_and(|units| units[0].id == unit.id);
        let best = installed.iter().filter(|unit| unit.name == *name).max_by_key(|unit| {
            let is_exposed = exposed.contains(&unit.id);
            (
                unit.is_main_library,
                is_exposed,
                is_chosen(unit),
                allowed.contains(&unit.version),
                &unit.version,
                &unit.id,
            )
        });
        let Some(best) = best else {
            if *is_optional { &mut passed_over } else { &mut missing }.push(name.clone());
            continue;
        };
        // A package's further libraries can be named in `build-depends` too.
        let is_sibling =
            |unit: &&InstalledUnit| !unit.is_main_library && unit.name == *name && exposed.contains(&unit.id);
        let mut pending: Vec<&InstalledUnit> = installed.iter().filter(is_sibling).chain([best]).collect();
        while let Some(unit) = pending.pop() {
            let units = chosen.entry(&unit.name).or_default();
            if let Some(other) = units.iter().find(|other| other.version != unit.version) {
                let versions = [show_version(&other.version), show_version(&unit.version)];
                return Err(IndexError::TwoVersions { package: unit.name.clone(), versions });
            }
            if units.iter().all(|other| other.id != unit.id) {
                units.push(unit);
                pending.extend(unit.dependencies.iter().filter_map(|id| by_id.get(id.as_str())));
            }
        }
    }
    missing.sort();
    passed_over.sort();
    if missing.is_empty() { Ok((chosen, passed_over)) } else { Err(IndexError::NotInstalled(missing)) }
}
