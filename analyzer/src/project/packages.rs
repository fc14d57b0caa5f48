//! Every project and package that a run has met, each configured once.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cabal::description::Description;
use super::given::Given;
use super::members::{Origin, Project};
use super::memo::Memo;
use super::package::Package;
use super::package_files::PackageFiles;
use super::project_file::{CABAL_PROJECT, STACK_PROJECT};
use super::reader::Reader;
use super::repository::{self, Repository};
use super::script::Header;
use super::settings::{ProjectError, Settings};
use crate::version::Version;

pub(super) struct Packages<'f> {
    pub files: PackageFiles<'f>,
    pub settings: &'f Settings,
    pub given: Given,
    projects: Memo<PathBuf, Arc<Project>>,
    /// By project root and package file.
    packages: Memo<(PathBuf, PathBuf, Origin), Arc<Package>>,
    /// By project root, name and version.
    planned: Memo<(PathBuf, String, Version), Option<Arc<Package>>>,
    /// By folder.
    local_packages: Memo<OsString, Vec<Arc<Package>>>,
    /// By root.
    repositories: Memo<PathBuf, Repository>,
    next_id: AtomicUsize,
}

impl<'f> Packages<'f> {
    pub fn new(reader: Reader<'f>, settings: &'f Settings) -> Result<Packages<'f>, ProjectError> {
        let files = PackageFiles::new(reader);
        Ok(Packages {
            given: Given::read(&files, &settings.dependencies)?,
            files,
            settings,
            projects: Memo::default(),
            packages: Memo::default(),
            planned: Memo::default(),
            local_packages: Memo::default(),
            repositories: Memo::default(),
            next_id: AtomicUsize::new(0),
        })
    }

    pub fn reader(&self) -> &Reader<'f> {
        &self.files.reader
    }

    /// The packages whose files lie in this very folder.
    pub fn local_packages(&self, folder: &Path) -> &[Arc<Package>] {
        self.local_packages.get(folder.as_os_str(), || {
            let package = |description: &Arc<Description>| {
                self.package(&self.project_of(description), description, Origin::Local)
            };
            self.files.packages_at(folder).iter().map(package).collect()
        })
    }

    /// The packages in the nearest folder above a file that has a package file.
    pub fn nearest(&self, file: &Path) -> &[Arc<Package>] {
        let mut around = file.ancestors().skip(1).map(|folder| self.local_packages(folder));
        around.find(|packages| !packages.is_empty()).unwrap_or_default()
    }

    /// The repository that a canonical folder lies in. It is searched when first asked for.
    pub fn repository(&self, folder: &Path) -> Option<&Repository> {
        let root = repository::root_of(self.reader(), folder)?;
        Some(self.repositories.get(&root, || Repository::search(&self.files, &root)))
    }

    /// The package that a script stands for. It is not remembered, since the script may be edited.
    pub fn of_script(&self, header: &Header, script: &Path) -> Arc<Package> {
        let (description, file) = header.describe(self.reader(), script);
        let project = Arc::new(Project::of_script(file, description.clone(), self.settings));
        Arc::new(Package::new(self.fresh_id(), project, description, Origin::Local, self.reader(), self.settings))
    }

    pub fn project_of(&self, description: &Description) -> Arc<Project> {
        let lists = |project: &Arc<Project>| project.members.iter().any(|member| member.file == description.file);
        let listing = self.projects_above(description.folder().ancestors()).find(lists);
        listing.unwrap_or_else(|| self.project(description.folder()))
    }

    /// Cabal's projects from the nearest outward, then stack's.
    pub fn projects_above<'p>(
        &self,
        folders: impl Iterator<Item = &'p Path> + Clone,
    ) -> impl Iterator<Item = Arc<Project>> {
        let roots = move |name| folders.clone().filter(move |folder| self.reader().holds(folder, name));
        [CABAL_PROJECT, STACK_PROJECT].into_iter().flat_map(roots).map(|root| self.project(root))
    }

    fn project(&self, root: &Path) -> Arc<Project> {
        self.projects.get(root, || Arc::new(Project::read(&self.files, root, self.settings))).clone()
    }

    pub fn package(&self, project: &Arc<Project>, description: &Arc<Description>, origin: Origin) -> Arc<Package> {
        self.packages
            .get(&(project.root.clone(), description.file.clone(), origin), || {
                Arc::new(Package::new(
                    self.fresh_id(),
                    project.clone(),
                    description.clone(),
                    origin,
                    self.reader(),
                    self.settings,
                ))
            })
            .clone()
    }

    pub fn planned_package(&self, project: &Arc<Project>, name: &str, version: &Version) -> Option<Arc<Package>> {
        self.planned
            .get(&(project.root.clone(), name.to_owned(), version.clone()), || {
                let planned = project.plan.package(name, Some(version))?;
                let path = planned.locate(self.reader(), &project.root, &self.settings.package_caches)?;
                let descriptions = self.files.packages_named_by(&path);
                let description = descriptions.iter().find(|description| description.name == name)?;
                Some(self.package(project, description, Origin::Planned))
            })
            .clone()
    }

    /// An id for a package or a unit.
    pub fn fresh_id(&self) -> usize {
        self.next_id.fetch_add(1, Ordering::Relaxed)
    }
}
