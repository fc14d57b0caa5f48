//! Turns the path arguments into the files to report on.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use clap::CommandFactory;
use pslint_analyzer::driver::STANDARD_INPUT;
use pslint_analyzer::files::{Disk, MAX_FILE_SIZE, RealPaths};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::config::Configs;
use super::pattern::{PathPattern, WILDCARDS};
use super::{Input, walk};
use crate::arguments::{Arguments, InputOptions};
use crate::error::Error;
use crate::{paths, text};

#[derive(Debug, Default)]
pub struct Discovered {
    /// Sorted by name, with each file once.
    pub inputs: Vec<Input>,
    /// Paths that could not be used. The others are still checked.
    pub failures: Vec<Error>,
    /// How many paths were named, and yet excluded.
    pub excluded: usize,
    /// What standard input held, if it was read.
    pub stdin: Option<Vec<u8>>,
}

/// Which paths are never reported on.
#[derive(Debug)]
pub struct Exclusions {
    working_folder: PathBuf,
    patterns: Vec<PathPattern>,
    dependencies: Vec<PathBuf>,
    configs: Configs,
}

impl Exclusions {
    pub fn new(folder: &Path, options: &InputOptions, dependencies: &[PathBuf]) -> Result<Exclusions, Error> {
        let patterns = options.exclude.iter().map(|text| PathPattern::new(folder, text));
        Ok(Exclusions {
            working_folder: folder.to_owned(),
            patterns: patterns.collect::<Result<Vec<PathPattern>, Error>>()?,
            dependencies: dependencies.to_vec(),
            configs: Configs::new(folder, options.config.as_deref())?,
        })
    }

    /// A file, with the configuration that governs it.
    pub fn input(&self, path: PathBuf, name: &Path) -> Result<Input, Error> {
        let config = self.configs.governing(path.parent().unwrap_or(&path))?;
        Ok(Input { path, name: without_dots(name), is_stdin: false, config })
    }

    pub fn cover(&self, path: &Path) -> Result<bool, Error> {
        self.cover_in(path.parent().unwrap_or(path), path)
    }

    /// Every configuration from the working folder down to `nearest` has a say, so a named file fares as in a walk.
    fn cover_in(&self, nearest: &Path, path: &Path) -> Result<bool, Error> {
        if self.patterns.iter().any(|pattern| pattern.covers(path))
            || is_in_dependency(path, &self.dependencies, &self.working_folder)
        {
            return Ok(true);
        }
        if self.configs.governing(nearest).is_ok_and(|config| config.path.is_none()) {
            return Ok(false);
        }
        let mut folders = vec![nearest];
        folders.extend(nearest.ancestors().skip(1).take_while(|folder| folder.starts_with(&self.working_folder)));
        for folder in folders.into_iter().rev() {
            let config = self.configs.governing(folder)?;
            let Some(home) = &config.path else { continue };
            if config.exclude.iter().any(|pattern| pattern.covers(path))
                || is_in_dependency(path, &config.settings.dependencies, home)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A dependency that holds the project itself, at `home`, hides nothing.
fn is_in_dependency(path: &Path, dependencies: &[PathBuf], home: &Path) -> bool {
    dependencies.iter().any(|dependency| path.starts_with(dependency) && !home.starts_with(dependency))
}

/// Fails only on a bad pattern or configuration.
pub fn discover(folder: &Path, options: &InputOptions, dependencies: &[PathBuf]) -> Result<Discovered, Error> {
    let exclusions = Arc::new(Exclusions::new(folder, options, dependencies)?);
    let mut search = Search { folder, exclusions, walked: FxHashSet::default(), found: Discovered::default() };
    let is_stdin = |argument: &&PathBuf| argument.as_os_str() == "-";
    if options.stdin_filename.is_some() || options.paths.iter().any(|argument| is_stdin(&argument)) {
        search.add_stdin(options.stdin_filename.as_deref())?;
    } else if options.paths.is_empty() {
        search.add_argument(Path::new("."))?;
    }
    for argument in options.paths.iter().filter(|argument| !is_stdin(argument)) {
        search.add_argument(argument)?;
    }
    let mut found = search.found;
    found.inputs = distinct(found.inputs);
    Ok(found)
}

struct Search<'f> {
    folder: &'f Path,
    exclusions: Arc<Exclusions>,
    walked: FxHashSet<PathBuf>,
    found: Discovered,
}

impl Search<'_> {
    fn add_stdin(&mut self, name: Option<&Path>) -> Result<(), Error> {
        let mut bytes = Vec::new();
        let cannot_read = |cause: io::Error| Error::cannot("read", Path::new("standard input"), &cause);
        io::stdin().take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes).map_err(cannot_read)?;
        if bytes.len() as u64 > MAX_FILE_SIZE {
            return Err(Error::new(format!("standard input is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)));
        }
        let path = paths::absolute(self.folder, name.unwrap_or(Path::new(STANDARD_INPUT)));
        if name.is_some() && self.exclusions.cover(&path)? {
            self.found.excluded += 1;
        } else {
            let input = self.exclusions.input(path, name.unwrap_or(Path::new("<stdin>")))?;
            self.found.inputs.push(Input { is_stdin: true, ..input });
        }
        self.found.stdin = Some(bytes);
        Ok(())
    }

    fn add_argument(&mut self, argument: &Path) -> Result<(), Error> {
        let path = paths::absolute(self.folder, argument);
        match self.folder.join(argument).metadata() {
            Err(cause) => match argument.to_str().filter(|text| text.contains(WILDCARDS)) {
                Some(glob) => self.add_glob(glob)?,
                None => self.found.failures.push(missing(argument, &cause)),
            },
            Ok(metadata) if metadata.is_dir() => self.add_folder(argument)?,
            Ok(_) if self.exclusions.cover(&path)? => self.found.excluded += 1,
            Ok(_) if super::is_source(&path) => {
                self.found.inputs.push(self.exclusions.input(paths::with_true_name(path), argument)?)
            }
            // A change to one of these can change the findings of any module beside it.
            Ok(_) if super::is_project_file(&path) => self.add_folder(argument.parent().unwrap_or(argument))?,
            Ok(_) => {
                let help = "pslint reads .hs, .lhs, .hs-boot and .lhs-boot files; pipe any other into `pslint -`";
                self.found.failures.push(Error::about(argument, "not a Haskell file").with_help(help.to_owned()));
            }
        }
        Ok(())
    }

    fn add_folder(&mut self, name: &Path) -> Result<(), Error> {
        let root = paths::absolute(self.folder, name);
        if self.exclusions.cover_in(&root, &root)? {
            self.found.excluded += 1;
        } else if self.walked.insert(root) {
            self.add_files_under(name, |_| true)?;
        }
        Ok(())
    }

    fn add_glob(&mut self, glob: &str) -> Result<(), Error> {
        let (start, pattern) = PathPattern::anchored(self.folder, &paths::portable(Path::new(glob)))?;
        let is_folder = paths::absolute(self.folder, &start).is_dir();
        if !is_folder || self.add_files_under(&start, |path| pattern.covers(path))? == 0 {
            self.found.failures.push(Error::new(format!("no Haskell file matches `{glob}`")));
        }
        Ok(())
    }

    /// Returns how many files were wanted, whether excluded or not.
    fn add_files_under(&mut self, name: &Path, is_wanted: impl Fn(&Path) -> bool) -> Result<usize, Error> {
        let root = paths::absolute(self.folder, name);
        let name_of = |path: &Path| without_dots(&name.join(paths::name_from(&root, path)));
        let mut walked = walk::walk(&root, &self.exclusions);
        for (path, cause) in walked.unreadable {
            self.found.failures.push(Error::cannot("read", &name_of(&path), &cause));
        }
        walked.files.retain(|path| is_wanted(path));
        for path in &walked.files {
            if !self.exclusions.cover(path)? {
                self.found.inputs.push(self.exclusions.input(path.clone(), &name_of(path))?);
            }
        }
        Ok(walked.files.len())
    }
}

fn without_dots(path: &Path) -> PathBuf {
    path.components().filter(|component| *component != Component::CurDir).collect()
}

fn missing(argument: &Path, cause: &io::Error) -> Error {
    let command = Arguments::command();
    let word = argument.to_string_lossy();
    let help = match command.find_subcommand(&*word) {
        Some(_) => Some(format!("a command comes before its options: `pslint {word} ...`")),
        None if word == "check" => Some("checking needs no command: `pslint [PATH]...`".to_owned()),
        None if word.contains(['/', '.']) => None,
        None => text::did_you_mean(&word, command.get_subcommands().map(clap::Command::get_name)),
    };
    Error::cannot("read", argument, cause).with_help(help)
}

/// Of the names of one file, standard input wins, then one in a package, which may list a link, and then the one with
/// no link in it.
fn distinct(inputs: Vec<Input>) -> Vec<Input> {
    let real_paths = RealPaths::default();
    let real = |path: &Path| real_paths.resolve(&Disk, path).unwrap_or_else(|_| path.to_owned());
    let mut inputs: Vec<(PathBuf, Input)> = inputs.into_par_iter().map(|input| (real(&input.path), input)).collect();
    let has_links = inputs.iter().any(|(real, input)| *real != input.path);
    let mut package_folders = FxHashMap::default();
    inputs.sort_by_cached_key(|(real, input)| {
        let mut holds_package = |folder: &Path| {
            *package_folders.entry(folder.to_owned()).or_insert_with(|| super::holds_package_file(folder))
        };
        let is_in_package = has_links && input.path.ancestors().skip(1).any(&mut holds_package);
        (!input.is_stdin, !is_in_package, *real != input.path)
    });
    let mut seen = FxHashSet::default();
    let mut inputs: Vec<Input> =
        inputs.into_iter().filter_map(|(real, input)| seen.insert(real.into_os_string()).then_some(input)).collect();
    inputs.sort_by(|left, right| left.name.as_os_str().cmp(right.name.as_os_str()));
    inputs
}
