//! The build that cabal has planned, and where it keeps the sources of each package in it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry::{Occupied, Vacant};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::archive::has_archive_name;
use super::cabal::condition::Flags;
use super::problem::Problem;
use super::reader::Reader;
use crate::files::FileSystem;
use crate::version::GhcVersion;
use crate::version::{Version, parse_version};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct PlanFile {
    compiler_id: String,
    install_plan: Vec<Entry>,
}

/// One component, or one whole package.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Entry {
    id: String,
    pkg_name: String,
    pkg_version: String,
    #[serde(default)]
    flags: Flags,
    pkg_src: Option<Source>,
    pkg_src_sha256: Option<String>,
    #[serde(default)]
    depends: Vec<String>,
    #[serde(default)]
    components: FxHashMap<String, EntryComponent>,
    component_name: Option<String>,
}

#[derive(Deserialize)]
struct EntryComponent {
    #[serde(default)]
    depends: Vec<String>,
}

#[derive(Debug, Deserialize)]
struct Source {
    #[serde(rename = "type")]
    kind: String,
    path: Option<PathBuf>,
    repo: Option<Repository>,
}

#[derive(Debug, Deserialize)]
struct Repository {
    /// Only a `file+noindex` repository has one.
    path: Option<PathBuf>,
}

#[derive(Debug)]
pub(super) struct Planned {
    name: String,
    pub version: Version,
    /// As it stands in file names.
    version_text: String,
    pub flags: Flags,
    /// `None` for a package that is installed with the compiler.
    source: Option<Source>,
    sha256: Option<String>,
    /// The version of each package that it is built against.
    depends: FxHashMap<String, Version>,
}

#[derive(Debug, Default)]
pub(super) struct Plan {
    pub compiler: Option<GhcVersion>,
    /// Set-up scripts and build tools can bring a second version of a package into a plan.
    packages: FxHashMap<String, BTreeMap<Version, Planned>>,
}

impl Plan {
    /// An empty plan if the project has none.
    pub fn read(reader: &Reader<'_>, root: &Path) -> Plan {
        let file = root.join("dist-newstyle/cache/plan.json");
        if !reader.is_file(&file) {
            return Plan::default();
        }
        let bytes = reader.read(&file).map_err(|error| Problem::new(None, error.to_string()));
        let unreadable = |error: serde_json::Error| {
            Problem::new(u32::try_from(error.line()).ok(), format!("the plan is ignored: {error}"))
        };
        match bytes.and_then(|bytes| serde_json::from_slice(&bytes).map_err(unreadable)) {
            Ok(plan) => Plan::new(plan),
            Err(problem) => {
                reader.warn(&file, [problem]);
                Plan::default()
            }
        }
    }

    fn new(file: PlanFile) -> Plan {
        let identify =
            |entry: &Entry| Some((entry.id.clone(), (entry.pkg_name.clone(), parse_version(&entry.pkg_version)?)));
        let identities: FxHashMap<String, (String, Version)> = file.install_plan.iter().filter_map(identify).collect();
        let mut packages: FxHashMap<String, BTreeMap<Version, Planned>> = FxHashMap::default();
        for mut entry in file.install_plan {
            let Some(version) = parse_version(&entry.pkg_version) else { continue };
            if entry.component_name.as_deref() == Some("setup") {
                continue;
            }
            entry.components.remove("setup");
            let nested = entry.components.values().flat_map(|component| &component.depends);
            let depends = entry.depends.iter().chain(nested).filter_map(|id| identities.get(id).cloned());
            let versions = packages.entry(entry.pkg_name.clone()).or_default();
            match versions.entry(version.clone()) {
                Occupied(known) => known.into_mut().depends.extend(depends),
                Vacant(place) => {
                    place.insert(Planned {
                        name: entry.pkg_name,
                        version,
                        version_text: entry.pkg_version,
                        flags: entry.flags,
                        source: entry.pkg_src,
                        sha256: entry.pkg_src_sha256,
                        depends: depends.collect(),
                    });
                }
            }
        }
        Plan { compiler: GhcVersion::of_compiler(&file.compiler_id), packages }
    }

    /// The package at this version, or else at its newest.
    pub fn package(&self, name: &str, version: Option<&Version>) -> Option<&Planned> {
        let versions = self.packages.get(name)?;
        version.and_then(|version| versions.get(version)).or(versions.values().next_back())
    }

    pub fn dependency(&self, dependent: Option<&Planned>, name: &str) -> Option<&Planned> {
        self.package(name, dependent.and_then(|planned| planned.depends.get(name)))
    }
}

impl Planned {
    pub fn is_preinstalled(&self) -> bool {
        self.source.is_none()
    }

    /// The folder or archive with the package's sources, if cabal has fetched them.
    pub fn locate(&self, reader: &Reader<'_>, root: &Path, caches: &[PathBuf]) -> Option<PathBuf> {
        let source = self.source.as_ref()?;
        let archive = format!("{}-{}.tar.gz", self.name, self.version_text);
        let entries = |folder: &PathBuf| reader.names(folder).iter().map(|name| folder.join(name)).collect::<Vec<_>>();
        let downloads = || entries(&root.join("dist-newstyle/src")).into_iter();
        let repository = source.repo.as_ref().and_then(|repository| repository.path.as_ref());
        let mut candidates: Vec<PathBuf> = match (source.kind.as_str(), repository) {
            ("local" | "local-tar", _) => return reader.canonical(&root.join(source.path.as_ref()?)).ok(),
            ("repo-tar", Some(repository)) => vec![root.join(repository).join(archive)],
            ("repo-tar", None) => {
                let place = Path::new(&self.name).join(&self.version_text).join(archive);
                caches.iter().flat_map(entries).map(|repository| repository.join(&place)).collect()
            }
            ("source-repo", _) => {
                let suffix = format!("-{archive}");
                downloads().filter(|path| path.to_string_lossy().ends_with(&suffix)).collect()
            }
            ("remote-tar", _) => downloads().filter(|path| has_archive_name(path)).collect(),
            _ => return None,
        };
        candidates.retain(|path| reader.is_file(path));
        // There can be several candidates: cabal keeps the checkouts of earlier commits, and two repositories can
        // hold a package of one name.
        if candidates.len() > 1 || source.kind == "remote-tar" {
            candidates.retain(|path| self.has_checksum_of(reader, path));
        }
        reader.canonical(candidates.first()?).ok()
    }

    fn has_checksum_of(&self, reader: &Reader<'_>, archive: &Path) -> bool {
        let checksum = |bytes: Vec<u8>| format!("{:x}", Sha256::digest(bytes));
        self.sha256.is_none() || reader.read(archive).ok().map(checksum) == self.sha256
    }
}
