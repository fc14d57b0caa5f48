//! The paths and globs by which a project names its packages, such as `libs/*/` and `{a,b}/**/*.cabal`.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use rustc_hash::FxHashSet;

use super::problem::Problem;
use super::reader::Reader;
use crate::files::FileSystem;

/// The most paths that the globs of one project may visit.
pub(super) const MAX_GLOB_STEPS: usize = 100_000;

/// Longer locations are no paths on any system.
const MAX_LOCATION_LENGTH: usize = 4096;

/// The canonical folders, package files and archives that the locations in a project file name.
pub(super) fn expand(reader: &Reader<'_>, project_file: &Path, locations: &[String]) -> Vec<PathBuf> {
    let root = project_file.parent().unwrap_or(project_file);
    let mut paths = Vec::new();
    let mut steps = 0;
    let mut pending: Vec<String> = locations.iter().rev().cloned().collect();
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
            reader.warn(project_file, [Problem::new(None, message)]);
            break;
        }
    }
    paths.iter().filter_map(|path| reader.canonical(path).ok()).collect()
}

/// The choices of the first innermost `{a,b}`.
fn expand_braces(location: &str) -> Option<Vec<String>> {
    let (opened, after) = location.split_once('}')?;
    let (before, choices) = opened.rsplit_once('{')?;
    Some(choices.split(',').map(|choice| [before, choice, after].concat()).collect())
}

/// Cabal takes both kinds of slash on every system.
fn expand_glob(reader: &Reader<'_>, root: &Path, glob: &str, steps: &mut usize) -> Vec<PathBuf> {
    let hidden_are_literal = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let mut paths = vec![root.to_owned()];
    for part in Path::new(&glob.replace('\\', "/")).iter().filter_map(|part| part.to_str()) {
        // Beside other characters, `**` is just `*`.
        let pattern = Pattern::new(&part.replace("**", "*")).ok();
        let mut matches = Vec::new();
        for folder in &paths {
            match &pattern {
                _ if part == "**" => matches.extend(folders_under(reader, folder, steps)),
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

/// The folder and all below it, each once however links lead to it.
fn folders_under(reader: &Reader<'_>, top: &Path, steps: &mut usize) -> Vec<PathBuf> {
    let mut folders = vec![reader.resolve(top)];
    let mut seen: FxHashSet<PathBuf> = folders.iter().cloned().collect();
    let mut next = 0;
    while next < folders.len() && *steps <= MAX_GLOB_STEPS {
        let inside = reader.subfolders(&folders[next]);
        *steps += inside.len();
        folders.extend(inside.iter().map(|folder| reader.resolve(folder)).filter(|folder| seen.insert(folder.clone())));
        next += 1;
    }
    folders
}
