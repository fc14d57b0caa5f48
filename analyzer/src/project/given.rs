//! The dependencies that the user names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cabal::description::Description;
use super::package_files::PackageFiles;
use super::project_file::ProjectFile;
use super::settings::ProjectError;
use crate::files::FileSystem;
use crate::version::GhcVersion;
use crate::version::Range;

/// How far below a named folder packages are looked for.
pub(super) const MAX_SEARCH_DEPTH: usize = 3;

#[derive(Default)]
pub(super) struct Given {
    pub packages: Vec<Arc<Description>>,
    /// Folders of modules that belong to no package.
    pub folders: Vec<PathBuf>,
    /// Archives that are damaged or past a limit. The run goes on without them.
    pub refused: Vec<ProjectError>,
}

impl Given {
    pub fn read(files: &PackageFiles<'_>, paths: &[PathBuf]) -> Result<Given, ProjectError> {
        let mut given = Given::default();
        for path in paths {
            given.add(files, path).map_err(|reason| ProjectError { dependency: path.clone(), reason })?;
        }
        Ok(given)
    }

    fn add(&mut self, files: &PackageFiles<'_>, path: &Path) -> Result<(), String> {
        let reader = &files.reader;
        let path = reader.canonical(path).map_err(|error| error.to_string())?;
        let known = self.packages.len();
        if reader.is_folder(&path) {
            reader.list(&path).map_err(|error| error.to_string())?;
            self.search(files, &path, 0, &mut FxHashSet::default());
            for member in ProjectFile::read(reader, &path, GhcVersion::DEFAULT).package_paths(reader, &path) {
                self.packages.extend(files.packages_named_by(&member));
            }
            if self.packages.len() == known {
                self.folders.extend([path.clone(), path.join("src")]);
            }
        } else if reader.is_archive(&path) {
            match files.try_packages_at(&path) {
                Ok(packages) => self.packages.extend_from_slice(&packages),
                Err(reason) => self.refused.push(ProjectError { dependency: path, reason }),
            }
        } else {
            self.packages.extend(files.packages_named_by(&path));
            if self.packages.len() == known {
                return Err("expected a folder, a .cabal file or a .tar.gz archive".to_owned());
            }
        }
        Ok(())
    }

    fn search(&mut self, files: &PackageFiles<'_>, path: &Path, depth: usize, seen: &mut FxHashSet<PathBuf>) {
        let (reader, packages) = (&files.reader, files.packages_at(path));
        self.packages.extend_from_slice(&packages);
        if !packages.is_empty() || depth == MAX_SEARCH_DEPTH || reader.is_archive(path) {
            return;
        }
        for name in reader.names(path).iter().filter(|name| !name.starts_with('.') && *name != "dist-newstyle") {
            let entry = path.join(name);
            if reader.is_folder(&entry) || reader.is_archive(&entry) {
                let entry = reader.resolve(&entry);
                if seen.insert(entry.clone()) {
                    self.search(files, &entry, depth + 1, seen);
                }
            }
        }
    }

    /// The newest package of this name within `range`, or else the newest.
    pub fn package(&self, name: &str, range: &Range) -> Option<&Arc<Description>> {
        let named = self.packages.iter().rev().filter(|description| description.name == name);
        named.max_by_key(|description| {
            (description.version.as_deref().is_some_and(|version| range.contains(version)), description.version.clone())
        })
    }
}
