//! Finds the project, package and component of a file, and remembers them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::description::Description;
use super::given::Given;
use super::lookup::{Located, Query};
use super::memo::Memo;
use super::package::{Claim, Origin, Package, Project};
use super::project_file::{CABAL_PROJECT, STACK_PROJECT};
use super::reader::Reader;
use super::unit::Unit;
use super::{ProjectError, Settings};
use crate::files::FileSystem;
use crate::version::Version;

/// Of Bazel and Buck, which set extensions in ways that pslint does not read.
const FOREIGN_BUILD_FILES: [&str; 4] = ["BUILD.bazel", "MODULE.bazel", "WORKSPACE.bazel", "BUCK"];

/// Everything on disk that a run may read. As a file system, it also leads into archives:
/// `foo-1.0.tar.gz/foo-1.0/src/Foo.hs`.
pub struct Workspace<'f> {
    pub(super) reader: Reader<'f>,
    pub(super) settings: &'f Settings,
    pub(super) given: Given,
    pub(super) lookups: Memo<Query, Located>,
    projects: Memo<PathBuf, Arc<Project>>,
    /// By project root and package file.
    packages: Memo<(PathBuf, PathBuf, Origin), Arc<Package>>,
    /// By project root, name and version.
    planned: Memo<(PathBuf, String, Version), Option<Arc<Package>>>,
    /// The packages whose files lie in a folder.
    local_packages: Memo<PathBuf, Arc<[Arc<Package>]>>,
    /// Whether a folder holds a package file, or that of another build system.
    build_folders: Memo<PathBuf, bool>,
    /// By package id and component.
    units: Memo<(Option<usize>, Option<usize>), Arc<Unit>>,
    next_id: AtomicUsize,
}

impl<'f> Workspace<'f> {
    pub fn new(files: &'f dyn FileSystem, settings: &'f Settings) -> Result<Workspace<'f>, ProjectError> {
        let reader = Reader::new(files);
        Ok(Workspace {
            given: Given::read(&reader, &settings.dependencies)?,
            reader,
            settings,
            lookups: Memo::default(),
            projects: Memo::default(),
            packages: Memo::default(),
            planned: Memo::default(),
            local_packages: Memo::default(),
            build_folders: Memo::default(),
            units: Memo::default(),
            next_id: AtomicUsize::new(0),
        })
    }

    /// The unit that a file belongs to. The file need not exist.
    pub fn unit_of(&self, canonical_file: &Path) -> Arc<Unit> {
        let folders = || canonical_file.ancestors().skip(1);
        let mut around = folders().map(|folder| self.local_packages(folder));
        let nearest = around.find(|packages| !packages.is_empty()).unwrap_or_default();
        let own = best_claim(canonical_file, nearest.iter().cloned());
        if let Some((Claim::Listed, package, component)) = &own {
            return self.unit(Some(package), Some(*component));
        }
        // A source folder may lie outside its package, as in `hs-source-dirs: ../common`.
        let project = match nearest.first() {
            Some(package) => Some(package.project.clone()),
            None => self.projects_above(folders()).next(),
        };
        let siblings = project
            .iter()
            .flat_map(|project| project.members.iter().map(|member| self.package(project, member, Origin::Local)));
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
            && (folders().any(|folder| self.has_build_file(folder)) || self.projects_above(folders()).next().is_some())
    }

    fn has_build_file(&self, folder: &Path) -> bool {
        self.build_folders.get(folder, || {
            FOREIGN_BUILD_FILES.iter().any(|name| self.reader.holds(folder, name))
                || !self.reader.package_files(folder).is_empty()
        })
    }

    /// What could not be understood in the project files read so far, sorted by path and line.
    pub fn warnings(&self) -> Vec<String> {
        self.reader.warnings()
    }

    pub fn refused_archives(&self) -> &[ProjectError] {
        &self.given.refused
    }

    fn local_packages(&self, folder: &Path) -> Arc<[Arc<Package>]> {
        self.local_packages.get(folder, || {
            let package = |description: &Arc<Description>| {
                self.package(&self.project_of(description), description, Origin::Local)
            };
            self.reader.packages_at(folder).iter().map(package).collect()
        })
    }

    fn project_of(&self, description: &Description) -> Arc<Project> {
        let lists = |project: &Arc<Project>| project.members.iter().any(|member| member.file == description.file);
        let listing = self.projects_above(description.folder().ancestors()).find(lists);
        listing.unwrap_or_else(|| self.project(description.folder()))
    }

    /// Cabal's projects from the nearest outward, then stack's.
    fn projects_above<'p>(
        &self,
        folders: impl Iterator<Item = &'p Path> + Clone,
    ) -> impl Iterator<Item = Arc<Project>> {
        let roots = move |name| folders.clone().filter(move |folder| self.reader.holds(folder, name));
        [CABAL_PROJECT, STACK_PROJECT].into_iter().flat_map(roots).map(|root| self.project(root))
    }

    fn project(&self, root: &Path) -> Arc<Project> {
        self.projects.get(root, || Arc::new(Project::read(&self.reader, root, self.settings)))
    }

    pub(super) fn package(
        &self,
        project: &Arc<Project>,
        description: &Arc<Description>,
        origin: Origin,
    ) -> Arc<Package> {
        self.packages.get(&(project.root.clone(), description.file.clone(), origin), || {
            Arc::new(Package::new(
                self.fresh_id(),
                project.clone(),
                description.clone(),
                origin,
                &self.reader,
                self.settings,
            ))
        })
    }

    pub(super) fn planned_package(
        &self,
        project: &Arc<Project>,
        name: &str,
        version: &Version,
    ) -> Option<Arc<Package>> {
        self.planned.get(&(project.root.clone(), name.to_owned(), version.clone()), || {
            let planned = project.plan.package(name, Some(version))?;
            let path = planned.locate(&self.reader, &project.root, &self.settings.package_caches)?;
            let descriptions = self.reader.packages_named_by(&path);
            let description = descriptions.iter().find(|description| description.name == name)?;
            Some(self.package(project, description, Origin::Planned))
        })
    }

    pub(super) fn unit(&self, package: Option<&Arc<Package>>, component: Option<usize>) -> Arc<Unit> {
        let key = (package.map(|package| package.id), component);
        self.units.get(&key, || Arc::new(Unit::new(self.fresh_id(), self, package, component)))
    }

    fn fresh_id(&self) -> usize {
        self.next_id.fetch_add(1, Ordering::Relaxed)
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
        self.reader.read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.reader.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.reader.is_folder(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        self.reader.list(folder)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.reader.canonical(path)
    }
}
