//! How far the facts of one version of a package hold for the version that a project builds with.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Package;
use crate::version::{GhcVersion, Range, Snapshot, Version, parse_version};

/// What the facts of a package may prove. Each level proves all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    /// The project builds with another version, so every declaration is unknown.
    Other,
    /// The project may build with this version. A constructor that a match leaves out is missing, but another version
    /// may have more, so a catch-all after all of them is not redundant.
    Allowed,
    /// A library that ships with GHC, at another version. Its constructors are known from the recorded changes.
    Recorded,
    /// The project builds with this very version, so a name that is absent or a type that is wrong is an error.
    Exact,
}

impl Trust {
    pub fn has_all_constructors(self) -> bool {
        self >= Trust::Recorded
    }

    pub fn is_exact(self) -> bool {
        self == Trust::Exact
    }
}

/// What a project says about one package, whether it depends on that directly or not.
#[derive(Clone, Debug)]
pub struct Demand {
    pub allowed: Range,
    pub pinned: Option<Version>,
    /// The project has the package's sources, so those are what it builds with.
    pub has_sources: bool,
}

impl Demand {
    pub fn admits(&self, version: &[u32]) -> bool {
        self.pinned.as_ref().map_or_else(|| self.allowed.contains(version), |pinned| pinned == version)
    }
}

/// The versions that have all that `version` has.
///
/// By the Package Versioning Policy, a release of A.B.C.D that adds something raises C, and one that removes or changes
/// something raises A or B. So 2.2.3.1 has what 2.2.3.0 and 2.2.4 has it too, but 2.2.2 and 2.3 may not.
pub(super) fn supersets(version: &[u32]) -> Range {
    let prefix = |length: usize| {
        let mut parts: Version = version.iter().copied().chain([0, 0]).take(length).collect();
        // 1.2 and 1.2.0 are one release as far as additions go.
        parts.pop_if(|last| length == 3 && *last == 0);
        parts
    };
    Range::at_least(&prefix(3)).intersect(&Range::series(&prefix(2)))
}

/// The trust in the built-in facts of a package that does not ship with GHC.
pub(super) fn of_common_package(package: Package, demand: &Demand, snapshot: Option<Snapshot>) -> Trust {
    let supersets = || supersets(package.version());
    match &demand.pinned {
        Some(pinned) if pinned == package.version() => Trust::Exact,
        Some(pinned) if supersets().contains(pinned) => Trust::Allowed,
        Some(_) => Trust::Other,
        None if !demand.allowed.contains(package.version()) && demand.allowed.intersect(&supersets()).is_empty() => {
            Trust::Other
        }
        None => match snapshot.and_then(|snapshot| {
            Some(SNAPSHOTS.get(package.name()).filter(|row| row.version == package.version())?.trust(snapshot))
        }) {
            Some(Trust::Exact) if !demand.allowed.contains(package.version()) => Trust::Allowed,
            trust => trust.unwrap_or(Trust::Allowed),
        },
    }
}

/// The major and minor number of an LTS snapshot.
type Lts = [u32; 2];

/// A row of `libraries/snapshots.txt`.
#[derive(Debug)]
pub(super) struct SnapshotRow {
    pub version: Version,
    /// The snapshots whose version of the package has all that the built-in one has.
    allowed: std::ops::Range<Lts>,
    exact: std::ops::Range<Lts>,
}

pub(super) static SNAPSHOTS: LazyLock<FxHashMap<&'static str, SnapshotRow>> =
    LazyLock::new(|| include_str!("../../libraries/snapshots.txt").lines().filter_map(SnapshotRow::read).collect());

impl SnapshotRow {
    fn read(line: &'static str) -> Option<(&'static str, SnapshotRow)> {
        let lts = |text: &str, open: u32| match text.split_once('.') {
            Some((major, minor)) => Some([major.parse().ok()?, minor.parse().ok()?]),
            None => Some([open; 2]),
        };
        let span = |text: &str| match text.split_once("..") {
            Some((first, end)) => Some(lts(first, 0)?..lts(end, u32::MAX)?),
            None => Some([0; 2]..[0; 2]),
        };
        let mut words = Some(line).filter(|line| !line.starts_with('#'))?.split_ascii_whitespace();
        let (name, version) = (words.next()?, parse_version(words.next()?)?);
        Some((name, SnapshotRow { version, allowed: span(words.next()?)?, exact: span(words.next()?)? }))
    }

    fn trust(&self, snapshot: Snapshot) -> Trust {
        let (is_allowed, is_exact) = match snapshot {
            // `lts-22` is the last of its series, which sorts before the first of the next.
            Snapshot::Lts { major, minor } => {
                (self.allowed.contains(&[major, minor]), self.exact.contains(&[major, minor]))
            }
            // A nightly snapshot lies between the start of the LTS series of its compiler and that of the one before.
            Snapshot::Nightly { .. } => {
                let next = first_lts_with(snapshot.compiler());
                (self.allowed.contains(&[next - 1, u32::MAX]) && self.allowed.contains(&[next, 0]), false)
            }
        };
        match (is_allowed, is_exact) {
            (_, true) => Trust::Exact,
            (true, false) => Trust::Allowed,
            (false, false) => Trust::Other,
        }
    }
}

fn first_lts_with(compiler: GhcVersion) -> u32 {
    const LAST_CONSIDERED: u32 = 99;
    let is_late_enough = |&major: &u32| Snapshot::Lts { major, minor: 0 }.compiler().series() >= compiler.series();
    (1..LAST_CONSIDERED).find(is_late_enough).unwrap_or(LAST_CONSIDERED)
}
