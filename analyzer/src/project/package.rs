//! A package as one project builds it, and which of its components holds a file.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cabal::build_info::{BuildInfo, Sources, configure};
use super::cabal::description::{BuildType, Description, Kind};
use super::members::{Origin, Project};
use super::reader::Reader;
use super::settings::Settings;

#[derive(Debug)]
pub(super) struct Package {
    pub id: usize,
    pub project: Arc<Project>,
    pub description: Arc<Description>,
    pub origin: Origin,
    /// A part of its file that decides what is built, or how, could not be read.
    pub is_damaged: bool,
    /// A script of its own takes part in the build, and may define macros.
    pub has_build_script: bool,
    /// The index of the main library, if it is checked though it is not buildable.
    pub unbuildable_library: Option<usize>,
    /// In the order of the description's components.
    pub components: Vec<Component>,
}

#[derive(Debug)]
pub(super) struct Component {
    pub info: BuildInfo,
    /// The canonical source folders.
    pub folders: Vec<PathBuf>,
    /// The source folders that are named under conditions that do not hold.
    excluded_folders: Vec<PathBuf>,
}

/// How surely a file belongs to a component. The surest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    Listed,
    /// hpack finds it in a source folder of this depth, and lists it.
    Inferred(Reverse<usize>),
    /// Listed, but not built under the conditions that hold.
    Excluded,
    /// Not listed, but in a source folder of this depth.
    Unlisted {
        depth: Reverse<usize>,
        excluded: bool,
    },
}

impl Claim {
    pub fn is_listed(self) -> bool {
        matches!(self, Claim::Listed | Claim::Inferred(_))
    }

    pub fn builds(self) -> bool {
        self.is_listed() || matches!(self, Claim::Unlisted { excluded: false, .. })
    }
}

impl Package {
    pub fn new(
        id: usize,
        project: Arc<Project>,
        description: Arc<Description>,
        origin: Origin,
        reader: &Reader<'_>,
        settings: &Settings,
    ) -> Package {
        let mut configured = configure(&description, project.ghc, &project.flags(&description, origin, settings));
        if description.is_template() {
            configured.problems.clear();
        }
        let is_damaged = description.is_damaged || configured.problems.iter().any(|problem| !problem.is_minor);
        reader.warn(&description.file, configured.problems);
        // `buildable: False` on a main library nearly always means that a flag or a system library is missing.
        // Checking needs neither, so the library is checked all the same.
        let mut unbuildable_library = None;
        for (index, (stanza, info)) in description.components.iter().zip(&mut configured.components).enumerate() {
            if stanza.kind == Kind::MainLibrary && std::mem::take(&mut info.unbuildable) {
                unbuildable_library = Some(index);
            }
        }
        let resolve = |sources: &Sources| -> Vec<PathBuf> {
            let mut seen = FxHashSet::default();
            let distinct = sources.folders.iter().filter(|folder| seen.insert(*folder));
            distinct.map(|folder| reader.resolve(&description.folder().join(folder))).collect()
        };
        let component = |info: BuildInfo| Component {
            folders: resolve(&info.sources),
            excluded_folders: resolve(&info.excluded),
            info,
        };
        let components = configured.components.into_iter().map(component).collect();
        let has_build_script = match description.build_type {
            BuildType::Simple => false,
            BuildType::Custom => !has_standard_setup(reader, description.folder()),
            BuildType::Scripted => true,
        };
        Package { id, project, description, origin, is_damaged, has_build_script, unbuildable_library, components }
    }

    /// The index of the main library, or of the one with this name.
    pub fn library(&self, name: Option<&str>) -> Option<usize> {
        self.description.components.iter().position(|stanza| match name {
            Some(name) => stanza.kind == Kind::NamedLibrary && stanza.name == name,
            None => stanza.kind == Kind::MainLibrary,
        })
    }

    /// The best claim on a file, and the first component that makes it.
    pub fn claim(&self, file: &Path) -> Option<(Claim, usize)> {
        let claims = self.components.iter().map(|component| component.claim(file));
        claims.enumerate().filter_map(|(index, claim)| Some((claim?, index))).min()
    }
}

impl Component {
    pub fn claim(&self, file: &Path) -> Option<Claim> {
        let unbuildable = self.info.unbuildable;
        let built = self.folders.iter().filter_map(|folder| self.claim_through(folder, file, unbuildable));
        let excluded = self.excluded_folders.iter().filter_map(|folder| self.claim_through(folder, file, true));
        built.chain(excluded).min()
    }

    /// The name that a file's place in the source folders gives its module.
    pub fn module_at(&self, file: &Path) -> Option<String> {
        self.folders.iter().find_map(|folder| module_name(file.strip_prefix(folder).ok()?))
    }

    fn claim_through(&self, folder: &Path, file: &Path, excluded: bool) -> Option<Claim> {
        // Most folders do not hold the file, and comparing bytes is quicker than comparing parts.
        let is_inside = file.as_os_str().as_encoded_bytes().starts_with(folder.as_os_str().as_encoded_bytes());
        let module = is_inside.then(|| module_name(file.strip_prefix(folder).ok()?)).flatten();
        let lists = |sources: &Sources| {
            let is_main = || relative_path(folder, file).is_some_and(|path| sources.main_files.contains(&path));
            module.as_ref().is_some_and(|module| sources.modules.contains(module))
                || sources.main_files.iter().any(|main| main.file_name() == file.file_name()) && is_main()
        };
        if lists(&self.info.sources) || module.as_ref().is_some_and(|module| self.info.exposes_unlisted(module)) {
            return Some(if excluded { Claim::Excluded } else { Claim::Listed });
        }
        if lists(&self.info.excluded) {
            return Some(Claim::Excluded);
        }
        let (module, depth) = (module.filter(|module| module != "Setup")?, Reverse(folder.components().count()));
        Some(if self.info.infers(&module) && !excluded {
            Claim::Inferred(depth)
        } else {
            Claim::Unlisted { depth, excluded }
        })
    }
}

/// Whether the package's `Setup.hs` only calls Cabal or cabal-doctest, as most do, and so defines no macro.
fn has_standard_setup(reader: &Reader<'_>, folder: &Path) -> bool {
    let setup = ["Setup.hs", "Setup.lhs"].iter().find_map(|name| reader.text_if_readable(&folder.join(name)));
    setup.is_some_and(|text| {
        let mut imports = text.lines().filter_map(|line| line.trim_start_matches(['>', ' ']).strip_prefix("import "));
        !text.contains("UserHooks")
            && imports.all(|import| {
                ["Distribution.Simple", "Distribution.Extra.Doctest"].iter().any(|name| import.contains(name))
            })
    })
}

/// The shortest way from `folder` to `file`, as `main-is` would write it.
fn relative_path(folder: &Path, file: &Path) -> Option<PathBuf> {
    folder.ancestors().enumerate().find_map(|(steps_up, shared)| {
        let down = file.strip_prefix(shared).ok()?;
        Some(std::iter::repeat_n(Path::new(".."), steps_up).chain([down]).collect())
    })
}

/// `A/B.hs` is `A.B`.
fn module_name(relative: &Path) -> Option<String> {
    let mut name = String::new();
    for part in relative.parent()?.iter().chain(relative.file_stem()) {
        let part = part.to_str().filter(|part| is_module_part(part))?;
        if !name.is_empty() {
            name.push('.');
        }
        name.push_str(part);
    }
    Some(name)
}

pub(super) fn is_module_part(part: &str) -> bool {
    part.starts_with(char::is_uppercase)
        && !part.contains(|c: char| c.is_ascii() && !(c.is_alphanumeric() || c == '_' || c == '\''))
}
