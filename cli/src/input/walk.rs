//! Finds the source files under a folder, as git would see them.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::{DirEntry, Walk, WalkBuilder};
use rustc_hash::FxHashSet;

use super::discovery::Exclusions;
use crate::paths;

/// Cabal's build folder. Stack's, `.stack-work`, is left out as all hidden ones are.
const BUILD_FOLDER: &str = "dist-newstyle";

#[derive(Debug, Default)]
pub struct Walked {
    pub files: Vec<PathBuf>,
    pub unreadable: Vec<(PathBuf, io::Error)>,
}

/// Links are followed, but each folder is entered once and none above `root`, so no loop of links can trap the walk.
pub fn walk(root: &Path, exclusions: &Arc<Exclusions>) -> Walked {
    let mut walked = Walked::default();
    let real_root = paths::real(root);
    let mut entered: FxHashSet<PathBuf> = real_root.ancestors().map(Path::to_owned).collect();
    let mut pending = VecDeque::from([root.to_owned()]);
    while let Some(folder) = pending.pop_front() {
        for entry in walker(&folder, exclusions) {
            match entry {
                Err(error) => walked.unreadable.extend(unreadable(error, &folder)),
                Ok(entry) if entry.depth() == 0 => {}
                Ok(entry) if entry.path_is_symlink() && entry.path().is_dir() => {
                    let target = paths::real(entry.path());
                    if !target.starts_with(&real_root) && entered.insert(target) {
                        pending.push_back(entry.into_path());
                    }
                }
                Ok(entry) if is_source_file(&entry) => walked.files.push(entry.into_path()),
                Ok(_) => {}
            }
        }
    }
    walked
}

fn walker(folder: &Path, exclusions: &Arc<Exclusions>) -> Walk {
    let exclusions = exclusions.clone();
    WalkBuilder::new(folder)
        .ignore(false)
        // What is checked must not depend on whose machine it is.
        .git_global(false)
        // Inside a checkout, this keeps a `.gitignore` above the checkout from applying.
        .require_git(paths::git_root(folder).is_some())
        .sort_by_file_name(OsStr::cmp)
        .filter_entry(move |entry| {
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir() || kind.is_symlink());
            // A broken configuration is reported when a file that it governs is added.
            !is_folder || (entry.file_name() != BUILD_FOLDER && !exclusions.cover(entry.path()).unwrap_or(false))
        })
        .build()
}

/// A link to nothing counts, so that it is reported as unreadable. A pipe or device does not.
fn is_source_file(entry: &DirEntry) -> bool {
    super::is_source(entry.path()) && entry.file_type().is_some_and(|kind| kind.is_file() || kind.is_symlink())
}

/// The path that could not be read. Any other error is a bad line in a `.gitignore`, which git passes over too.
fn unreadable(error: ignore::Error, path: &Path) -> Option<(PathBuf, io::Error)> {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(*err, &path),
        ignore::Error::WithDepth { err, .. } => unreadable(*err, path),
        ignore::Error::Io(cause) => Some((path.to_owned(), cause.kind().into())),
        _ => None,
    }
}
