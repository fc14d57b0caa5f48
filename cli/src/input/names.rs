//! Checks the names that both the command line and `pslint.toml` take.

use std::path::{Path, PathBuf};

use pslint_analyzer::syntax::extensions;
use pslint_lints::rules::{self, Rule};
use pslint_lints::selection::{Selection, UnknownRule};

use crate::error::Error;
use crate::paths;

pub fn rule(name: &str) -> Result<&'static Rule, Error> {
    rules::find(name).ok_or_else(|| unknown_rule(UnknownRule::new(name)))
}

/// Applies `-W` and `-w` flags, in order.
pub fn apply_flags(selection: &mut Selection, flags: &[String]) -> Result<(), Error> {
    flags.iter().try_for_each(|flag| selection.apply_flag(flag)).map_err(unknown_rule)
}

fn unknown_rule(unknown: UnknownRule) -> Error {
    Error::new(unknown.to_string())
}

pub fn extension(name: &str) -> Result<String, Error> {
    if extensions::is_known(name) {
        return Ok(name.to_owned());
    }
    Err(Error::new(format!("unknown language extension `{name}`")))
}

pub fn define(definition: &str) -> Result<String, Error> {
    let name = definition.split(['=', '(']).next().unwrap_or_default();
    let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|character| character.is_alphanumeric() || character == '_');
    if is_name && !definition.contains(['\n', '\r']) {
        return Ok(definition.to_owned());
    }
    let help = "write NAME or NAME=VALUE, on one line";
    Err(Error::new(format!("`{definition}` does not define a macro")).with_help(help.to_owned()))
}

pub fn dependency(folder: &Path, written: &Path) -> Result<PathBuf, Error> {
    let path = paths::absolute(folder, written);
    path.metadata().map_err(|cause| Error::cannot("read the dependency", written, &cause))?;
    Ok(path)
}
