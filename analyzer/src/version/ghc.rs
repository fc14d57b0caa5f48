//! The releases of GHC and the versions of the libraries that ship with them.

use std::fmt;
use std::str::FromStr;

use super::{Range, Version, parse_version};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GhcVersion {
    pub major: u32,
    pub minor: u32,
    pub patch: u32,
}

const fn release(minor: u32, patch: u32) -> GhcVersion {
    GhcVersion { major: 9, minor, patch }
}

/// One release of each series, in the order of the columns of `BOOT_LIBRARIES`.
const RELEASES: [GhcVersion; 9] = [
    GhcVersion::OLDEST,
    release(0, 2),
    release(2, 8),
    release(4, 8),
    release(6, 6),
    release(8, 4),
    release(10, 3),
    release(12, 2),
    release(14, 1),
];

/// An empty version means that the library does not ship with that release.
#[rustfmt::skip]
const BOOT_LIBRARIES: &[(&str, [&str; RELEASES.len()])] = &[
    ("Cabal",            ["3.2.1",   "3.4.1",   "3.6.3",  "3.8.1",  "3.10.3",  "3.10.3",  "3.12.1", "3.14.1", "3.16.0"]),
    ("Cabal-syntax",     ["",        "",        "",       "3.8.1",  "3.10.3",  "3.10.3",  "3.12.1", "3.14.1", "3.16.0"]),
    ("array",            ["0.5.4",   "0.5.4",   "0.5.4",  "0.5.4",  "0.5.6",   "0.5.8",   "0.5.8",  "0.5.8",  "0.5.8"]),
    ("base",             ["4.14.3",  "4.15.1",  "4.16.4", "4.17.2", "4.18.2",  "4.19.2",  "4.20.2", "4.21.0", "4.22.0"]),
    ("binary",           ["0.8.8",   "0.8.8",   "0.8.9",  "0.8.9",  "0.8.9",   "0.8.9",   "0.8.9",  "0.8.9",  "0.8.9"]),
    ("bytestring",       ["0.10.12", "0.10.12", "0.11.4", "0.11.5", "0.11.5",  "0.12.1",  "0.12.2", "0.12.2", "0.12.2"]),
    ("containers",       ["0.6.5",   "0.6.4",   "0.6.5",  "0.6.7",  "0.6.7",   "0.6.8",   "0.7",    "0.7",    "0.8"]),
    ("deepseq",          ["1.4.4",   "1.4.5",   "1.4.6",  "1.4.8",  "1.4.8",   "1.5.1",   "1.5.0",  "1.5.1",  "1.5.1"]),
    ("directory",        ["1.3.6",   "1.3.6",   "1.3.6",  "1.3.7",  "1.3.8",   "1.3.8",   "1.3.8",  "1.3.9",  "1.3.10"]),
    ("exceptions",       ["0.10.4",  "0.10.4",  "0.10.4", "0.10.5", "0.10.7",  "0.10.7",  "0.10.9", "0.10.9", "0.10.11"]),
    ("filepath",         ["1.4.2",   "1.4.2",   "1.4.2",  "1.4.2",  "1.4.300", "1.4.301", "1.5.4",  "1.5.4",  "1.5.4"]),
    ("ghc-bignum",       ["",        "1.1",     "1.2",    "1.3",    "1.3",     "1.3",     "1.3",    "1.3",    "1.4"]),
    ("ghc-prim",         ["0.6.1",   "0.7.0",   "0.8.0",  "0.9.1",  "0.10.0",  "0.11.0",  "0.12.0", "0.13.0", "0.13.1"]),
    ("haskeline",        ["0.8.2",   "0.8.2",   "0.8.2",  "0.8.2",  "0.8.2",   "0.8.2",   "0.8.2",  "0.8.2",  "0.8.3"]),
    ("hpc",              ["0.6.1",   "0.6.1",   "0.6.1",  "0.6.1",  "0.6.2",   "0.7.0",   "0.7.0",  "0.7.0",  "0.7.0"]),
    ("integer-gmp",      ["1.0.3",   "1.1",     "1.1",    "1.1",    "1.1",     "1.1",     "1.1",    "1.1",    "1.1"]),
    ("mtl",              ["2.2.2",   "2.2.2",   "2.2.2",  "2.2.2",  "2.3.1",   "2.3.1",   "2.3.1",  "2.3.1",  "2.3.1"]),
    ("os-string",        ["",        "",        "",       "",       "",        "",        "2.0.7",  "2.0.7",  "2.0.8"]),
    ("parsec",           ["3.1.14",  "3.1.14",  "3.1.15", "3.1.16", "3.1.16",  "3.1.17",  "3.1.18", "3.1.18", "3.1.18"]),
    ("pretty",           ["1.1.3",   "1.1.3",   "1.1.3",  "1.1.3",  "1.1.3",   "1.1.3",   "1.1.3",  "1.1.3",  "1.1.3"]),
    ("process",          ["1.6.13",  "1.6.13",  "1.6.16", "1.6.18", "1.6.19",  "1.6.25",  "1.6.26", "1.6.25", "1.6.26"]),
    ("stm",              ["2.5.0",   "2.5.0",   "2.5.0",  "2.5.1",  "2.5.1",   "2.5.3",   "2.5.3",  "2.5.3",  "2.5.3"]),
    ("template-haskell", ["2.16.0",  "2.17.0",  "2.18.0", "2.19.0", "2.20.0",  "2.21.0",  "2.22.0", "2.23.0", "2.24.0"]),
    ("text",             ["1.2.4",   "1.2.5",   "1.2.5",  "2.0.2",  "2.0.2",   "2.1.1",   "2.1.3",  "2.1.2",  "2.1.3"]),
    ("time",             ["1.9.3",   "1.9.3",   "1.11.1", "1.12.2", "1.12.2",  "1.12.2",  "1.12.2", "1.14",   "1.15"]),
    ("transformers",     ["0.5.6",   "0.5.6",   "0.5.6",  "0.5.6",  "0.6.1",   "0.6.1",   "0.6.1",  "0.6.1",  "0.6.1"]),
    ("unix",             ["2.7.2",   "2.7.2",   "2.7.2",  "2.7.3",  "2.8.4",   "2.8.6",   "2.8.7",  "2.8.6",  "2.8.8"]),
];

/// The libraries that carry the compiler's own version.
const COMPILER_LIBRARIES: [&str; 5] = ["ghc", "ghc-boot", "ghc-boot-th", "ghc-heap", "ghci"];

/// The other libraries of which cabal cannot install another version.
const WIRED_IN_LIBRARIES: [&str; 5] = ["base", "ghc-bignum", "ghc-prim", "integer-gmp", "template-haskell"];

/// The libraries whose version encodes the compiler's: `9.1002.0` ships with GHC 9.10.2.
const INTERNAL_LIBRARIES: [&str; 2] = ["ghc-experimental", "ghc-internal"];

pub fn is_tied_to_compiler(package: &str) -> bool {
    COMPILER_LIBRARIES.contains(&package)
        || WIRED_IN_LIBRARIES.contains(&package)
        || INTERNAL_LIBRARIES.contains(&package)
}

pub fn boot_libraries() -> impl Iterator<Item = &'static str> {
    BOOT_LIBRARIES.iter().map(|(name, _)| *name).chain(COMPILER_LIBRARIES)
}

impl GhcVersion {
    /// The version that is assumed when nothing names one. The built-in interfaces are of its libraries.
    pub const DEFAULT: GhcVersion = release(6, 6);

    /// The last release of the oldest series that pslint knows.
    pub const OLDEST: GhcVersion = GhcVersion { major: 8, minor: 10, patch: 7 };

    /// The known releases by their distance from the default; of two as near, the newer comes first.
    pub fn nearest_first() -> [GhcVersion; RELEASES.len()] {
        let mut releases = RELEASES;
        releases.reverse();
        releases.sort_by_key(|release| release.column().abs_diff(GhcVersion::DEFAULT.column()));
        releases
    }

    /// The version in a compiler's name or path, such as `ghc-9.8.4` or `ghc/9.8.4/bin/ghc`.
    pub fn of_compiler(name: &str) -> Option<GhcVersion> {
        let (_, after) = name.split_once("ghc")?;
        after.trim_end_matches(".exe").split(['-', '/', '\\', '"']).find_map(|piece| piece.parse().ok())
    }

    pub fn series(self) -> [u32; 2] {
        [self.major, self.minor]
    }

    pub fn parts(self) -> [u32; 3] {
        [self.major, self.minor, self.patch]
    }

    /// The version of a library that ships with this compiler, or with the nearest one that is known.
    pub fn boot_library(self, package: &str) -> Option<Version> {
        if COMPILER_LIBRARIES.contains(&package) {
            return Some(self.parts().to_vec());
        }
        if INTERNAL_LIBRARIES.contains(&package) {
            let encoded = self.minor.saturating_mul(100).saturating_add(self.patch);
            return (self.series() >= [9, 10]).then(|| vec![self.major, encoded, 0]);
        }
        let (_, versions) = BOOT_LIBRARIES.iter().find(|(name, _)| *name == package)?;
        parse_version(versions[self.column()])
    }

    /// Whether some release in this compiler's series ships with a version of a tied library that is in `range`.
    pub fn can_provide(self, package: &str, range: &Range) -> bool {
        let Some(version) = self.boot_library(package) else { return false };
        let shipped = match (package, self.series()) {
            // The only series in which a tied library changed its major version.
            ("ghc-prim", [9, 10]) => Range::union([Range::series(&[0, 11]), Range::series(&[0, 12])]),
            _ if INTERNAL_LIBRARIES.contains(&package) => {
                let first = self.minor.saturating_mul(100);
                Range::at_least(&[self.major, first]).intersect(&Range::below(&[self.major, first.saturating_add(100)]))
            }
            _ => Range::series(&version[..2]),
        };
        !shipped.intersect(range).is_empty()
    }

    /// Its column in `BOOT_LIBRARIES`.
    fn column(self) -> usize {
        RELEASES.iter().rposition(|release| release.series() <= self.series()).unwrap_or(0)
    }
}

impl FromStr for GhcVersion {
    type Err = String;

    /// `X.Y` stands for a late release of that series.
    fn from_str(text: &str) -> Result<GhcVersion, String> {
        match parse_version(text).as_deref() {
            Some(&[major, minor, patch] | &[major, minor, patch, _]) => Ok(GhcVersion { major, minor, patch }),
            Some(&[major, minor]) => {
                let known = RELEASES.into_iter().find(|release| release.series() == [major, minor]);
                Ok(known.unwrap_or(GhcVersion { major, minor, patch: 1 }))
            }
            _ => Err("expected a GHC version such as 9.8 or 9.8.4".to_owned()),
        }
    }
}

impl fmt::Display for GhcVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.major, self.minor, self.patch)
    }
}
