//! The packages and source trees of a repository, found without any project file that lists them.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::package_files::PackageFiles;
use super::reader::Reader;
use crate::files::FileSystem;

/// How far below its top a repository is searched.
pub(super) const MAX_REPOSITORY_DEPTH: usize = 6;

/// How many folders of a repository are searched, the shallowest first.
pub(super) const MAX_REPOSITORY_FOLDERS: usize = 5_000;

pub(super) struct Repository {
    /// The folders of the packages of each name.
    packages: FxHashMap<String, Vec<PathBuf>>,
    /// The folders that hold a file or folder of each capitalised name, as `src` holds `Data` and `Main.hs`.
    source_roots: FxHashMap<String, Vec<PathBuf>>,
}

/// The top of the git checkout around a folder, or else the current folder if it lies in that.
pub(super) fn root_of(reader: &Reader<'_>, folder: &Path) -> Option<PathBuf> {
    match folder.ancestors().find(|above| reader.holds(above, ".git")) {
        Some(checkout) => Some(checkout.to_owned()),
        None => reader.current_folder().filter(|current| folder.starts_with(current)).map(Path::to_owned),
    }
}

impl Repository {
    /// Reads only the name of each package, so that a broken one which nobody depends on gives no warning.
    pub fn search(files: &PackageFiles<'_>, root: &Path) -> Repository {
        let reader = &files.reader;
        let mut repository = Repository { packages: FxHashMap::default(), source_roots: FxHashMap::default() };
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(root.to_owned(), 0, false)]);
        while let Some((folder, depth, is_in_package)) = pending.pop_front() {
            // A link may lead out of the repository, or to a folder that has been searched.
            let Some(folder) = reader.canonical(&folder).ok().filter(|real| real.starts_with(root)) else { continue };
            if seen.len() == MAX_REPOSITORY_FOLDERS {
                break;
            } else if !seen.insert(folder.clone()) {
                continue;
            }
            let package_files = files.package_files(&folder);
            for name in package_files.iter().filter_map(|file| package_name(reader, file)) {
                repository.packages.entry(name).or_default().push(folder.clone());
            }
            let is_module_folder = is_in_package && package_files.is_empty() && is_capitalised(&folder);
            if is_module_folder {
                continue;
            }
            for name in reader.names(&folder).iter().filter(|name| name.starts_with(char::is_uppercase)) {
                let stem = name.split('.').next().unwrap_or_default();
                repository.source_roots.entry(stem.to_owned()).or_default().push(folder.clone());
            }
            if depth < MAX_REPOSITORY_DEPTH {
                let is_in_package = is_in_package || !package_files.is_empty();
                pending.extend(reader.subfolders(&folder).into_iter().map(|inner| (inner, depth + 1, is_in_package)));
            }
        }
        repository
    }

    pub fn has_packages(&self) -> bool {
        !self.packages.is_empty()
    }

    /// The folders of the packages of this name, starting with the nearest to `from`.
    pub fn folders_of(&self, package: &str, from: &Path) -> Vec<&Path> {
        let mut folders: Vec<&Path> = self.packages.get(package).into_iter().flatten().map(PathBuf::as_path).collect();
        folders
            .sort_by_key(|folder| Reverse(folder.iter().zip(from).take_while(|(left, right)| left == right).count()));
        folders
    }

    /// The folders under which a module of this name could lie. Some may come twice.
    pub fn source_roots_for(&self, module: &str) -> &[PathBuf] {
        self.source_roots.get(module.split('.').next().unwrap_or_default()).map_or(&[], Vec::as_slice)
    }
}

fn is_capitalised(folder: &Path) -> bool {
    folder.file_name().and_then(|name| name.to_str()).is_some_and(|name| name.starts_with(char::is_uppercase))
}

/// Both formats write `name: value`. With no such line, hpack names a package after its folder.
fn package_name(reader: &Reader<'_>, file: &Path) -> Option<String> {
    let text = reader.text_if_readable(file)?;
    let written = text.lines().find_map(|line| {
        let (key, value) = line.split_once(':')?;
        key.trim_end().eq_ignore_ascii_case("name").then(|| value.split_whitespace().next())
    });
    let name = match written.flatten() {
        Some(name) => name.trim_matches(['"', '\'']),
        None if file.extension() == Some("cabal".as_ref()) => file.file_stem()?.to_str()?,
        None => file.parent()?.file_name()?.to_str()?,
    };
    Some(name.to_owned())
}
