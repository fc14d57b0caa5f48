//! The settings of a `pslint.toml`, and which one governs a file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use pslint_analyzer::project::Settings;
use pslint_lints::rules::Rule;
use pslint_lints::selection::Selection;
use rustc_hash::FxHashMap;

use super::config_file;
use super::pattern::PathPattern;
use crate::error::Error;
use crate::paths;
use crate::undecided_limit::UndecidedLimit;

pub const FILE_NAME: &str = "pslint.toml";

#[derive(Debug, Default)]
pub struct Config {
    /// The file that was read, if there is one.
    pub path: Option<PathBuf>,
    pub settings: Settings,
    pub rules: Vec<(&'static Rule, bool)>,
    pub per_path_ignores: Vec<(PathPattern, Vec<&'static Rule>)>,
    pub exclude: Vec<PathPattern>,
    pub baseline: Option<PathBuf>,
    pub max_undecided: Option<UndecidedLimit>,
}

impl Config {
    /// Turns rules on and off, for the file at `path` if one is given.
    pub fn select(&self, selection: &mut Selection, path: Option<&Path>) {
        for (rule, on) in &self.rules {
            selection.set(rule, *on);
        }
        for (pattern, rules) in &self.per_path_ignores {
            if path.is_some_and(|path| pattern.covers(path)) {
                rules.iter().for_each(|rule| selection.set(rule, false));
            }
        }
    }
}

/// Finds and reads each configuration once.
#[derive(Debug)]
pub struct Configs {
    working_folder: PathBuf,
    /// What `--config` named.
    chosen: Option<Arc<Config>>,
    by_folder: Mutex<FxHashMap<OsString, Arc<Config>>>,
}

impl Configs {
    pub fn new(working_folder: &Path, chosen: Option<&Path>) -> Result<Configs, Error> {
        let read = |name: &Path| config_file::read(&paths::absolute(working_folder, name), name).map(Arc::new);
        Ok(Configs {
            working_folder: working_folder.to_owned(),
            chosen: chosen.map(read).transpose()?,
            by_folder: Mutex::default(),
        })
    }

    /// The nearest configuration in the absolute `folder` or above it.
    pub fn governing(&self, folder: &Path) -> Result<Arc<Config>, Error> {
        if let Some(chosen) = &self.chosen {
            return Ok(chosen.clone());
        }
        let mut known = self.by_folder.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut passed, mut found) = (Vec::new(), None);
        for folder in folder.ancestors() {
            if let Some(config) = known.get(folder.as_os_str()) {
                found = Some(config.clone());
                break;
            }
            passed.push(folder);
            let path = folder.join(FILE_NAME);
            if path.symlink_metadata().is_ok() {
                found = Some(Arc::new(config_file::read(&path, paths::name_from(&self.working_folder, &path))?));
                break;
            }
        }
        let config = found.unwrap_or_default();
        known.extend(passed.into_iter().map(|folder| (folder.into(), config.clone())));
        Ok(config)
    }
}
