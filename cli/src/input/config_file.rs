//! Reads a `pslint.toml`, and shows each fault in place.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use pslint_analyzer::project::{GhcVersion, Settings};
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use toml::Spanned;

use super::config::Config;
use super::names;
use super::pattern::PathPattern;
use crate::error::Error;
use crate::undecided_limit::UndecidedLimit;
use crate::{paths, text};

type Text = Spanned<String>;

/// The keys of [`Document`].
const KEYS: &[&str] = &[
    "assume",
    "baseline",
    "closed-types",
    "complete",
    "defines",
    "dependencies",
    "exclude",
    "extensions",
    "flags",
    "ghc-version",
    "include-dirs",
    "max-undecided",
    "per-path-ignores",
    "rules",
    "source-dirs",
];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Document {
    assume: Option<bool>,
    baseline: Option<PathBuf>,
    closed_types: Vec<Text>,
    complete: Vec<Spanned<Vec<Text>>>,
    defines: Vec<Text>,
    dependencies: Vec<Text>,
    exclude: Vec<Text>,
    extensions: Vec<Text>,
    flags: BTreeMap<String, bool>,
    ghc_version: Option<Text>,
    include_dirs: Vec<PathBuf>,
    /// A number, or a string with a share.
    max_undecided: Option<Spanned<toml::Value>>,
    per_path_ignores: BTreeMap<Text, Vec<Text>>,
    rules: BTreeMap<Text, bool>,
    source_dirs: Vec<PathBuf>,
}

pub fn read(path: &Path, name: &Path) -> Result<Config, Error> {
    let reader = Reader { name, source: paths::read_text(path, name)? };
    let keys: BTreeMap<Text, IgnoredAny> = reader.parse()?;
    reader.each(keys.keys(), known_key)?;
    let document: Document = reader.parse()?;

    let folder = path.parent().unwrap_or(path);
    let absolute = |path: &PathBuf| paths::absolute(folder, path);
    let pattern = |text: &str| PathPattern::new(folder, text);
    let mut config = Config {
        path: Some(path.to_owned()),
        settings: Settings {
            ghc_version: reader.each(&document.ghc_version, ghc_version)?.pop(),
            extensions: reader.each(&document.extensions, names::extension)?,
            defines: reader.each(&document.defines, names::define)?,
            include_folders: document.include_dirs.iter().map(absolute).collect(),
            source_folders: document.source_dirs.iter().map(absolute).collect(),
            flags: document.flags.into_iter().collect(),
            dependencies: reader.each(&document.dependencies, |path| names::dependency(folder, Path::new(path)))?,
            closed_types: reader.each(&document.closed_types, closed_type)?,
            assume_nothing: document.assume == Some(false),
            ..Settings::default()
        },
        exclude: reader.each(&document.exclude, pattern)?,
        baseline: document.baseline.as_ref().map(absolute),
        ..Config::default()
    };
    if let Some(limit) = &document.max_undecided {
        let read = undecided_limit(limit.get_ref()).map_err(|error| reader.locate(error, limit.span()));
        config.max_undecided = Some(read?);
    }
    for set in &document.complete {
        if set.get_ref().is_empty() {
            return Err(reader.locate(Error::new("a COMPLETE set needs at least one member"), set.span()));
        }
        config.settings.complete_sets.push(reader.each(set.get_ref(), set_member)?);
    }
    for (rule, on) in &document.rules {
        config.rules.push((reader.one(rule, names::rule)?, *on));
    }
    for (paths, rules) in &document.per_path_ignores {
        config.per_path_ignores.push((reader.one(paths, pattern)?, reader.each(rules, names::rule)?));
    }
    Ok(config)
}

struct Reader<'n> {
    name: &'n Path,
    source: SourceFile,
}

impl Reader<'_> {
    fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        toml::from_str(&self.source.text).map_err(|fault| {
            let message = fault.message().replace("a sequence", "an array").replace("a map", "a table");
            match fault.span() {
                Some(range) => self.locate(Error::new(message), range),
                None => Error::about(self.name, message),
            }
        })
    }

    fn one<T>(&self, text: &Text, convert: impl Fn(&str) -> Result<T, Error>) -> Result<T, Error> {
        convert(text.get_ref()).map_err(|error| self.locate(error, text.span()))
    }

    fn each<'t, T>(
        &self,
        texts: impl IntoIterator<Item = &'t Text>,
        convert: impl Fn(&str) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        texts.into_iter().map(|text| self.one(text, &convert)).collect()
    }

    fn locate(&self, error: Error, range: Range<usize>) -> Error {
        error.at(self.name, &self.source, Span::new(range.start as u32, range.end as u32))
    }
}

fn known_key(key: &str) -> Result<(), Error> {
    if KEYS.contains(&key) {
        return Ok(());
    }
    let help = match names::rule(key) {
        Ok(_) => "a rule belongs under `[rules]`".to_owned(),
        Err(_) => {
            text::did_you_mean(key, KEYS.iter().copied()).unwrap_or_else(|| format!("the keys are {}", KEYS.join(", ")))
        }
    };
    Err(Error::new(format!("unknown key `{key}`")).with_help(help))
}

fn ghc_version(text: &str) -> Result<GhcVersion, Error> {
    text.parse().map_err(|_| {
        Error::new(format!("`{text}` is not a version of GHC")).with_help("write it as \"9.6\" or \"9.6.6\"".to_owned())
    })
}

fn undecided_limit(value: &toml::Value) -> Result<UndecidedLimit, Error> {
    let text = value.as_str().map(str::to_owned).or_else(|| value.as_integer().map(|count| count.to_string()));
    text.and_then(|text| text.parse().ok()).ok_or_else(|| {
        let help = "write a number of matches, such as 20, or a share in quotes, such as \"2.5%\"";
        Error::new("this is not a limit on undecided matches").with_help(help.to_owned())
    })
}

fn closed_type(entry: &str) -> Result<String, Error> {
    let is_name = |part: &str| {
        part.starts_with(char::is_uppercase) && part.chars().all(|it| it.is_alphanumeric() || "_'#".contains(it))
    };
    let name =
        entry.split_inclusive('.').skip_while(|part| part.strip_suffix('.').is_some_and(is_name)).collect::<String>();
    let is_operator = !name.is_empty() && !name.contains(|it: char| it.is_alphanumeric() || " ()[],".contains(it));
    if is_name(&name) || is_operator {
        return Ok(entry.to_owned());
    }
    let help = "write a type's name, with its module or without, as in `Colour` or `Data.Colour.Colour`";
    Err(Error::new(format!("`{entry}` is not the name of a type")).with_help(help.to_owned()))
}

fn set_member(member: &str) -> Result<String, Error> {
    let is_qualified = member.split_once('.').is_some_and(|(module, name)| {
        module.starts_with(char::is_uppercase) && name.starts_with(|first: char| first.is_uppercase() || first == ':')
    });
    if is_qualified && !member.contains(char::is_whitespace) {
        return Ok(member.to_owned());
    }
    let help = "write its module too, as in `Data.Sequence.Empty` or `Data.Sequence.:<|`";
    Err(Error::new(format!("`{member}` is not a qualified constructor or synonym")).with_help(help.to_owned()))
}
