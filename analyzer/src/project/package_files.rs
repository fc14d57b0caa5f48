//! The packages that a folder or an archive holds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cabal::description::Description;
use super::cabal::fields::Item;
use super::memo::Memo;
use super::problem::Problem;
use super::reader::{Reader, unreadable_archive};
use super::{archive, hpack};
use crate::files::FileSystem;

const HPACK: &str = "package.yaml";

pub(super) type Descriptions = Arc<[Arc<Description>]>;

/// Reads each package file once.
pub(super) struct PackageFiles<'f> {
    pub reader: Reader<'f>,
    descriptions: Memo<PathBuf, Result<Descriptions, String>>,
}

impl<'f> PackageFiles<'f> {
    pub fn new(reader: Reader<'f>) -> PackageFiles<'f> {
        PackageFiles { reader, descriptions: Memo::default() }
    }

    /// The packages that a canonical folder or archive holds directly.
    pub fn packages_at(&self, path: &Path) -> Descriptions {
        self.try_packages_at(path).unwrap_or_else(|reason| {
            self.reader.warn(path, [Problem::new(None, reason)]);
            Descriptions::default()
        })
    }

    /// Fails only for an archive.
    pub fn try_packages_at(&self, path: &Path) -> Result<Descriptions, String> {
        self.descriptions.get(path, || {
            if self.reader.is_archive(path) {
                self.packages_in_archive(path)
            } else {
                Ok(self.packages_in_folder(path))
            }
        })
    }

    /// The packages of a canonical folder or archive, or the one that a package file describes.
    pub fn packages_named_by(&self, path: &Path) -> Vec<Arc<Description>> {
        if self.reader.is_folder(path) || self.reader.is_archive(path) {
            return self.packages_at(path).to_vec();
        }
        let mut packages = self.packages_at(path.parent().unwrap_or(path)).to_vec();
        packages.retain(|description| description.file == path);
        packages
    }

    fn packages_in_archive(&self, path: &Path) -> Result<Descriptions, String> {
        let found = self.reader.read(path).and_then(|packed| archive::cabal_file(&packed));
        let (name, bytes) = found.map_err(unreadable_archive)?.ok_or("the archive holds no .cabal file")?;
        let file = path.join(name);
        let items = self.reader.decode(&file, Ok(bytes)).map(|text| self.reader.parse_outline(&file, &text));
        Ok(self.describe(file, items).into_iter().collect())
    }

    /// The files of the best kind that describe packages in a folder, whether or not they can be read.
    pub fn package_files(&self, folder: &Path) -> Vec<PathBuf> {
        let names = self.reader.names(folder);
        let of_kind = |suffix: &str| -> Vec<PathBuf> {
            let fits = |name: &&String| {
                if suffix == HPACK { *name == suffix } else { name.ends_with(suffix) && !name.starts_with('.') }
            };
            let paths = names.iter().filter(fits).map(|name| folder.join(name));
            paths.filter(|file| self.reader.is_file(file)).collect()
        };
        let mut kinds = [".cabal", HPACK, ".cabal.in"].into_iter().map(of_kind);
        kinds.find(|files| !files.is_empty()).unwrap_or_default()
    }

    fn packages_in_folder(&self, folder: &Path) -> Descriptions {
        let describe = |file: PathBuf| {
            let items =
                if file.ends_with(HPACK) { hpack::translate(&self.reader, &file) } else { self.reader.outline(&file) };
            self.describe(file, items)
        };
        self.package_files(folder).into_iter().filter_map(describe).collect()
    }

    fn describe(&self, file: PathBuf, items: Option<Vec<Item>>) -> Option<Arc<Description>> {
        let mut problems = Vec::new();
        let description = Description::new(file, items?, &mut problems);
        self.reader.warn(&description.file, problems);
        Some(Arc::new(description))
    }
}
