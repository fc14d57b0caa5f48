//! Finds the package and component of a file, and remembers them.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::located::{Located, Query};
use super::lookup::UnderRoot;
use super::memo::Memo;
use super::packages::Packages;
use super::reader::Reader;
use super::script::Header;
use super::settings::{ProjectError, Settings};
use super::unit::{Owner, Unit};
use super::{autogen, membership};
use crate::files::FileSystem;

/// Everything on disk that a run may read. As a file system, it also leads into archives:
/// `foo-1.0.tar.gz/foo-1.0/src/Foo.hs`.
pub struct Workspace<'f> {
    pub(super) packages: Packages<'f>,
    pub(super) lookups: Memo<Query, Located>,
    pub(super) under_roots: Memo<OsString, UnderRoot>,
    /// Whether a folder holds a package file, or that of another build system.
    build_folders: Memo<OsString, bool>,
    /// Whether the root of a project lies in the tests of another.
    test_roots: Memo<OsString, bool>,
    /// By package id and component, or else by project root.
    units: Memo<(Option<usize>, Option<usize>, PathBuf), Arc<Unit>>,
    scripts: Memo<(PathBuf, Header), Arc<Unit>>,
}

impl<'f> Workspace<'f> {
    pub fn new(files: &'f dyn FileSystem, settings: &'f Settings) -> Result<Workspace<'f>, ProjectError> {
        Ok(Workspace {
            packages: Packages::new(Reader::new(files), settings)?,
            lookups: Memo::default(),
            under_roots: Memo::default(),
            build_folders: Memo::default(),
            test_roots: Memo::default(),
            units: Memo::default(),
            scripts: Memo::default(),
        })
    }

    /// The unit that a file belongs to. The file need not exist.
    pub fn unit_of(&self, canonical_file: &Path) -> Arc<Unit> {
        self.unit(membership::owner(&self.packages, canonical_file))
    }

    /// As `unit_of`, for a file that was reached as `path`. A component may list a link to it.
    pub fn unit_of_target(&self, path: &Path, canonical_file: &Path) -> Arc<Unit> {
        let unit = self.unit_of(canonical_file);
        let through_link = (path != canonical_file
            && !membership::is_listed(&self.packages, &unit, canonical_file, ""))
        .then(|| membership::owner_of_link(&self.packages, path));
        through_link.flatten().map_or(unit, |(_, package, component)| self.unit(Owner::Component(package, component)))
    }

    /// The unit of a file whose `text` says how it is run as a script, unless `unit` lists the file.
    pub fn unit_of_script(&self, unit: &Unit, canonical_file: &Path, text: &str) -> Option<Arc<Unit>> {
        let header = Header::of(text).filter(|_| !membership::is_listed(&self.packages, unit, canonical_file, ""))?;
        Some(
            self.scripts
                .get(&(canonical_file.to_owned(), header.clone()), || {
                    Arc::new(Unit::new(
                        &self.packages,
                        &Owner::Component(self.packages.of_script(&header, canonical_file), 0),
                    ))
                })
                .clone(),
        )
    }

    /// Whether a file lies in a package or project where no component lists it, so that its options are unknown.
    /// So do the files of a library that is not buildable, and of a package that is test data or a skeleton.
    pub fn is_stray(&self, unit: &Unit, canonical_file: &Path, module: &str) -> bool {
        let folders = || canonical_file.ancestors().skip(1);
        let has_build_file = |folder: &Path| {
            *self.build_folders.get(folder.as_os_str(), || membership::has_build_file(&self.packages, folder))
        };
        let is_test_data =
            |root: &Path| *self.test_roots.get(root.as_os_str(), || membership::is_test_data(&self.packages, root));
        let is_listed = membership::is_listed(&self.packages, unit, canonical_file, module) && !unit.is_unbuildable();
        (!is_listed || unit.is_skeleton() || unit.project_root().is_some_and(is_test_data))
            && (folders().any(has_build_file) || self.packages.projects_above(folders()).next().is_some())
    }

    /// Whether a file seems to be an example or test data of a repository, though no package around it says so.
    pub fn is_beside_packages(&self, unit: &Unit, canonical_file: &Path) -> bool {
        unit.is_loose() && membership::is_beside_packages(&self.packages, canonical_file)
    }

    /// The package file nearest to a file, if some of what it says about the build could not be read.
    pub fn damaged_package_file(&self, canonical_file: &Path) -> Option<PathBuf> {
        membership::damaged_package_file(&self.packages, canonical_file)
    }

    /// What could not be understood in the project files read so far, sorted by path and line.
    pub fn warnings(&self) -> Vec<String> {
        self.packages.reader().warnings()
    }

    pub fn refused_archives(&self) -> &[ProjectError] {
        &self.packages.given.refused
    }

    pub(super) fn unit(&self, owner: Owner) -> Arc<Unit> {
        let key = match &owner {
            Owner::Component(package, component) => (Some(package.id), Some(*component), PathBuf::new()),
            Owner::Package(package) => (Some(package.id), None, PathBuf::new()),
            Owner::Project(project) => (None, None, project.root.clone()),
            Owner::Nobody => (None, None, PathBuf::new()),
        };
        self.units.get(&key, || Arc::new(Unit::new(&self.packages, &owner))).clone()
    }
}

impl FileSystem for Workspace<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        autogen::text_at(path).map_or_else(|| self.packages.reader().read(path), |text| Ok(text.into_bytes()))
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
