//! Which component a file belongs to, if any.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::members::Origin;
use super::package::{Claim, Package};
use super::packages::Packages;
use super::unit::Unit;
use crate::files::FileSystem;

/// The files of Bazel and Buck, which set extensions in ways that pslint does not read.
const FOREIGN_BUILD_FILES: [&str; 6] = ["BUILD", "BUILD.bazel", "MODULE.bazel", "WORKSPACE", "WORKSPACE.bazel", "BUCK"];

/// A component that lays claim to a file, by its package and index.
pub(super) type Claimant = (Claim, Arc<Package>, usize);

/// The package of a canonical file, and its component if one has a claim on it.
pub(super) fn owner(packages: &Packages<'_>, file: &Path) -> (Option<Arc<Package>>, Option<usize>) {
    let nearest = packages.nearest(file);
    let own = best_claim(file, nearest.iter().cloned());
    if let Some((claim, package, component)) = &own
        && claim.is_listed()
    {
        return (Some(package.clone()), Some(*component));
    }
    // A source folder may lie outside its package, as in `hs-source-dirs: ../common`.
    let project = match nearest.first() {
        Some(package) => Some(package.project.clone()),
        None => packages.projects_above(file.ancestors().skip(1)).next(),
    };
    let siblings = project
        .iter()
        .flat_map(|project| project.members.iter().map(|member| packages.package(project, member, Origin::Local)));
    let (listing, other) = match best_claim(file, siblings) {
        Some(claimant) if claimant.0.is_listed() => (Some(claimant), None),
        claimant => (None, claimant.filter(|_| nearest.is_empty())),
    };
    match listing.or(own).or(other) {
        Some((_, package, component)) => (Some(package), Some(component)),
        None => (nearest.first().cloned(), None),
    }
}

/// The component that lists a file under the path `link`, which leads through a link.
///
/// A component's source folders are canonical, and the link may be one of them or lie anywhere below.
pub(super) fn owner_of_link(packages: &Packages<'_>, link: &Path) -> Option<Claimant> {
    let resolved_up_to =
        |folder: &Path| Some(packages.reader().canonical(folder).ok()?.join(link.strip_prefix(folder).ok()?));
    let mut spellings: Vec<PathBuf> = link.ancestors().skip(1).filter_map(resolved_up_to).collect();
    spellings.dedup();
    let around: Vec<Arc<Package>> = spellings.iter().flat_map(|path| nearest_by_link(packages, path)).collect();
    let claimants = spellings.iter().filter_map(|path| best_claim(path, around.iter().cloned()));
    claimants.filter(|(claim, ..)| claim.is_listed()).min_by_key(|(claim, ..)| *claim)
}

fn nearest_by_link(packages: &Packages<'_>, path: &Path) -> Vec<Arc<Package>> {
    let in_folder = |folder: &Path| packages.local_packages(&packages.reader().resolve(folder)).to_vec();
    path.ancestors().skip(1).map(in_folder).find(|found| !found.is_empty()).unwrap_or_default()
}

fn best_claim(file: &Path, packages: impl Iterator<Item = Arc<Package>>) -> Option<Claimant> {
    let claims = packages.filter_map(|package| {
        let (claim, component) = package.claim(file)?;
        Some((claim, package, component))
    });
    claims.min_by_key(|(claim, ..)| *claim)
}

/// Whether the unit's component lists the canonical `file`, which holds `module`, directly or through a link.
pub(super) fn is_listed(packages: &Packages<'_>, unit: &Unit, file: &Path, module: &str) -> bool {
    let Some(component) = unit.component() else { return false };
    let lists = |path: &Path| component.claim(path).is_some_and(Claim::is_listed);
    if lists(file) {
        return true;
    }
    let mut names: Vec<PathBuf> = component.info.sources.main_files.iter().cloned().collect();
    names.push(module.split('.').collect::<PathBuf>().with_extension(file.extension().unwrap_or_default()));
    let mut paths = component.folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
    paths.any(|path| lists(&path) && packages.reader().canonical(&path).is_ok_and(|real| real == file))
}

/// Whether a folder holds a package file, or a file of another build system.
pub(super) fn has_build_file(packages: &Packages<'_>, folder: &Path) -> bool {
    let reader = packages.reader();
    FOREIGN_BUILD_FILES.iter().any(|name| reader.holds(folder, name) && reader.is_file(&folder.join(name)))
        || !packages.files.package_files(folder).is_empty()
}

/// The package file nearest to a file, if some of what it says about the build could not be read.
pub(super) fn damaged_package_file(packages: &Packages<'_>, file: &Path) -> Option<PathBuf> {
    let mut around = file.ancestors().skip(1).map(|folder| (folder, packages.files.package_files(folder)));
    let (folder, package_files) = around.find(|(_, files)| !files.is_empty())?;
    let readable = packages.local_packages(folder);
    match readable.iter().find(|package| package.is_damaged) {
        Some(package) => Some(package.description.file.clone()),
        None => package_files.into_iter().next().filter(|_| readable.is_empty()),
    }
}
