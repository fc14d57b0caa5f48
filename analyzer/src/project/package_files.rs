//! The packages that a folder or an archive holds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cabal::description::Description;
use super::cabal::fields;
use super::indexes::Indexes;
use super::memo::Memo;
use super::problem::Problem;
use super::project_file::{CABAL_PROJECT, STACK_PROJECT};
use super::reader::{Reader, unreadable_archive};
use super::{archive, hpack};
use crate::files::FileSystem;

pub(super) const HPACK: &str = "package.yaml";

pub(super) type Descriptions = Arc<[Arc<Description>]>;

/// Reads each package file once.
pub(super) struct PackageFiles<'f> {
    pub reader: Reader<'f>,
    pub indexes: Indexes,
    descriptions: Memo<PathBuf, Result<Descriptions, String>>,
}

impl<'f> PackageFiles<'f> {
    pub fn new(reader: Reader<'f>) -> PackageFiles<'f> {
        PackageFiles { reader, indexes: Indexes::default(), descriptions: Memo::default() }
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
        self.descriptions
            .get(path, || {
                if self.reader.is_archive(path) {
                    self.packages_in_archive(path)
                } else {
                    Ok(self.packages_in_folder(path))
                }
            })
            .clone()
    }

    /// The packages of a canonical folder or archive, or the one that a package file describes.
    pub fn packages_named_by(&self, path: &Path) -> Vec<Arc<Description>> {
        if self.reader.is_folder(path) || self.reader.is_archive(path) {
            return self.packages_at(path).to_vec();
        }
        let mut packages = self.packages_at(path.parent().unwrap_or(path)).to_vec();
        // A project names the `.cabal` file even where hpack is yet to write it.
        let is_cabal_file = path.extension() == Some("cabal".as_ref());
        packages.retain(|description| description.file == path || (is_cabal_file && description.file.ends_with(HPACK)));
        packages
    }

    fn packages_in_archive(&self, path: &Path) -> Result<Descriptions, String> {
        let found = self.reader.read(path).and_then(|packed| archive::cabal_file(&packed));
        let (name, bytes) = found.map_err(unreadable_archive)?.ok_or("the archive holds no .cabal file")?;
        let file = path.join(name);
        Ok(self.reader.decode(&file, Ok(bytes)).map(|text| self.describe_cabal(file, &text)).into_iter().collect())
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
            if file.ends_with(HPACK) {
                return self.describe_hpack(file);
            }
            let text = self.reader.text(&file)?;
            let from_hpack = self.is_rewritten_by_hpack(folder, &text).then(|| self.describe_hpack(folder.join(HPACK)));
            from_hpack
                .flatten()
                .filter(|package| !package.is_damaged)
                .or_else(|| Some(self.describe_cabal(file, &text)))
        };
        self.package_files(folder).into_iter().filter_map(describe).collect()
    }

    /// Stack runs hpack before each build, so a `.cabal` file that hpack wrote may be out of date. Cabal never does.
    fn is_rewritten_by_hpack(&self, folder: &Path, cabal_text: &str) -> bool {
        let is_under = |name: &str| folder.ancestors().any(|above| self.reader.holds(above, name));
        self.reader.holds(folder, HPACK)
            && hpack::would_overwrite(cabal_text)
            && (is_under(STACK_PROJECT) || !is_under(CABAL_PROJECT))
    }

    fn describe_cabal(&self, file: PathBuf, text: &str) -> Arc<Description> {
        let mut problems = Vec::new();
        let items = fields::parse(text, &mut problems);
        Arc::new(self.describe(file, items, problems))
    }

    fn describe_hpack(&self, file: PathBuf) -> Option<Arc<Description>> {
        let translation = hpack::translate(&self.reader, &file)?;
        let description = self.describe(file, translation.items, Vec::new());
        Some(Arc::new(Description { is_damaged: description.is_damaged || translation.is_partial, ..description }))
    }

    fn describe(&self, file: PathBuf, items: Vec<fields::Item>, mut problems: Vec<Problem>) -> Description {
        let mut description = Description::new(file, items, &mut problems);
        if description.is_template() {
            problems.clear();
        }
        description.is_damaged = problems.iter().any(|problem| !problem.is_minor);
        self.reader.warn(&description.file, problems);
        description
    }
}
