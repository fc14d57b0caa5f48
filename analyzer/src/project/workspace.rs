//! Finds the package and component of a file, and remembers them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::located::{Located, Query};
use super::members::Origin;
use super::memo::Memo;
use super::package::{Claim, Package};
use super::packages::Packages;
use super::reader::Reader;
use super::settings::{ProjectError, Settings};
use super::unit::Unit;
use crate::files::FileSystem;

/// The files of Bazel and Buck, which set extensions in ways that pslint does not read.
const FOREIGN_BUILD_FILES: [&str; 4] = ["BUILD.bazel", "MODULE.bazel", "WORKSPACE.bazel", "BUCK"];

/// Everything on disk that a run may read. As a file system, it also leads into archives:
/// `foo-1.0.tar.gz/foo-1.0/src/Foo.hs`.
pub struct Workspace<'f> {
    pub(super) packages: Packages<'f>,
    pub(super) lookups: Memo<Query, Located>,
    /// Whether a folder holds a package file, or that of another build system.
    build_folders: Memo<PathBuf, bool>,
    /// By package id and component.
    units: Memo<(Option<usize>, Option<usize>), Arc<Unit>>,
}

impl<'f> Workspace<'f> {
    pub fn new(files: &'f dyn FileSystem, settings: &'f Settings) -> Result<Workspace<'f>, ProjectError> {
        Ok(Workspace {
            packages: Packages::new(Reader::new(files), settings)?,
            lookups: Memo::default(),
            build_folders: Memo::default(),
            units: Memo::default(),
        })
    }

    /// The unit that a file belongs to. The file need not exist.
    pub fn unit_of(&self, canonical_file: &Path) -> Arc<Unit> {
        let folders = || canonical_file.ancestors().skip(1);
        let mut around = folders().map(|folder| self.packages.local_packages(folder));
        let nearest = around.find(|packages| !packages.is_empty()).unwrap_or_default();
        let own = best_claim(canonical_file, nearest.iter().cloned());
        if let Some((Claim::Listed, package, component)) = &own {
            return self.unit(Some(package), Some(*component));
        }
        // A source folder may lie outside its package, as in `hs-source-dirs: ../common`.
        let project = match nearest.first() {
            Some(package) => Some(package.project.clone()),
            None => self.packages.projects_above(folders()).next(),
        };
        let siblings = project.iter().flat_map(|project| {
            project.members.iter().map(|member| self.packages.package(project, member, Origin::Local))
        });
        let listed = |(claim, ..): &(Claim, Arc<Package>, usize)| *claim == Claim::Listed;
        let (listing, other) = match best_claim(canonical_file, siblings) {
            Some(claim) if listed(&claim) => (Some(claim), None),
            claim => (None, claim.filter(|_| nearest.is_empty())),
        };
        match listing.or(own).or(other) {
            Some((_, package, component)) => self.unit(Some(&package), Some(component)),
            None => self.unit(nearest.first(), None),
        }
    }

    /// Whether a file lies in a package or project where no component lists it, so that its options are unknown.
    pub fn is_stray(&self, unit: &Unit, canonical_file: &Path) -> bool {
        let folders = || canonical_file.ancestors().skip(1);
        unit.component().and_then(|component| component.claim(canonical_file)) != Some(Claim::Listed)
            && (folders().any(|folder| self.has_build_file(folder))
                || self.packages.projects_above(folders()).next().is_some())
    }

    fn has_build_file(&self, folder: &Path) -> bool {
        self.build_folders.get(folder, || {
            FOREIGN_BUILD_FILES.iter().any(|name| self.packages.reader().holds(folder, name))
                || !self.packages.files.package_files(folder).is_empty()
        })
    }

    /// What could not be understood in the project files read so far, sorted by path and line.
    pub fn warnings(&self) -> Vec<String> {
        self.packages.reader().warnings()
    }

    pub fn refused_archives(&self) -> &[ProjectError] {
        &self.packages.given.refused
    }

    pub(super) fn unit(&self, package: Option<&Arc<Package>>, component: Option<usize>) -> Arc<Unit> {
        let key = (package.map(|package| package.id), component);
        self.units.get(&key, || Arc::new(Unit::new(&self.packages, package, component)))
    }
}

fn best_claim(file: &Path, packages: impl Iterator<Item = Arc<Package>>) -> Option<(Claim, Arc<Package>, usize)> {
    let claims = packages.filter_map(|package| {
        let (claim, component) = package.claim(file)?;
        Some((claim, package, component))
    });
    claims.min_by_key(|(claim, ..)| *claim)
}

impl FileSystem for Workspace<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.packages.reader().read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.packages.reader().is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.packages.reader().is_folder(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.packages.reader().list(folder)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.packages.reader().canonical(path)
    }
}
