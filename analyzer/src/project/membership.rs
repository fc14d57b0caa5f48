//! Which component a file belongs to, if any.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::members::Origin;
use super::package::{Claim, Package};
use super::packages::Packages;
use super::repository;
use super::unit::{Owner, Unit};
use crate::files::FileSystem;

/// The files of Bazel and Buck, which set extensions in ways that pslint does not read.
const FOREIGN_BUILD_FILES: [&str; 6] = ["BUILD", "BUILD.bazel", "MODULE.bazel", "WORKSPACE", "WORKSPACE.bazel", "BUCK"];

/// A folder whose name has one of these in it holds input to tests or tools, which need not compile.
const DATA_FOLDER_WORDS: [&str; 5] = ["test", "fixture", "golden", "template", "skeleton"];

/// The same, for the files that no package holds.
const SIDE_FOLDER_WORDS: [&str; 4] = ["example", "doc", "bench", "script"];

/// A component that lays claim to a file, by its package and index.
pub(super) type Claimant = (Claim, Arc<Package>, usize);

/// Takes a canonical path.
pub(super) fn owner(packages: &Packages<'_>, file: &Path) -> Owner {
    let nearest = packages.nearest(file);
    let own = best_claim(file, nearest.iter().cloned());
    if let Some((claim, package, component)) = &own
        && claim.is_listed()
    {
        return Owner::Component(package.clone(), *component);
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
    match (listing.or(own).or(other), nearest.first(), project) {
        (Some((_, package, component)), ..) => Owner::Component(package, component),
        (None, Some(package), _) => Owner::Package(package.clone()),
        (None, None, project) => project.map_or(Owner::Nobody, Owner::Project),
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

/// Whether the project or lone package in `root` lies deep in the tests of another, as in `tests/golden/hello`.
pub(super) fn is_test_data(packages: &Packages<'_>, root: &Path) -> bool {
    // What lies above a checkout has nothing to do with it.
    let in_checkout = root.ancestors().position(|folder| packages.reader().holds(folder, ".git")).unwrap_or(usize::MAX);
    let above = root.ancestors().skip(1).take(in_checkout);
    above
        .skip_while(|folder| !is_named_like(folder, &DATA_FOLDER_WORDS))
        .skip(1)
        .any(|folder| !packages.files.package_files(folder).is_empty() || has_project_file(packages, folder))
}

/// Whether a file lies in a repository of packages, and either that is set up as one project or the file is in a folder
/// such as `examples`. Without git the repository is just the current folder, which may hold unrelated things.
pub(super) fn is_beside_packages(packages: &Packages<'_>, file: &Path) -> bool {
    let folder = file.parent().unwrap_or(file);
    let Some(root) = repository::root_of(packages.reader(), folder) else { return false };
    let is_aside =
        |folder: &Path| is_named_like(folder, &DATA_FOLDER_WORDS) || is_named_like(folder, &SIDE_FOLDER_WORDS);
    (has_project_file(packages, &root) || folder.ancestors().take_while(|above| *above != root).any(is_aside))
        && packages.repository(folder).is_some_and(|repository| repository.has_packages())
}

fn is_named_like(folder: &Path, words: &[&str]) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).any(|part| words.iter().any(|word| part.starts_with(word)))
}

/// Variants that pslint does not read count too, such as `cabal-ci.project` and `stack-9.8.yaml`, and so does Nix.
fn has_project_file(packages: &Packages<'_>, folder: &Path) -> bool {
    packages.reader().names(folder).iter().any(|name| {
        name.starts_with("cabal.project")
            || (name.contains("cabal") && name.ends_with(".project"))
            || (name.starts_with("stack") && name.ends_with(".yaml"))
            || matches!(name.as_str(), "flake.nix" | "default.nix")
    })
}

/// The package file nearest to a file, if some of what it says about the build could not be read.
pub(super) fn damaged_package_file(packages: &Packages<'_>, file: &Path) -> Option<PathBuf> {
    let mut around = file.ancestors().skip(1).map(|folder| (folder, packages.files.package_files(folder)));
    let (folder, package_files) = around.find(|(_, files)| !files.is_empty())?;
    if is_test_data(packages, folder) {
        return None;
    }
    let readable = packages.local_packages(folder);
    match readable.iter().find(|package| package.is_damaged) {
        Some(package) => Some(package.description.file.clone()),
        None => package_files.into_iter().next().filter(|_| readable.is_empty()),
    }
}
