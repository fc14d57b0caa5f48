//! Stackage's snapshots, and the compiler of each.

use super::GhcVersion;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Snapshot {
    Lts { major: u32, minor: u32 },
    Nightly { year: u32, month: u32, day: u32 },
}

/// The first LTS snapshot with each release of GHC.
#[rustfmt::skip]
const LTS: &[([u32; 2], [u32; 3])] = &[
    ([0, 0], [7, 8, 4]), ([3, 0], [7, 10, 3]), ([7, 0], [8, 0, 2]), ([10, 0], [8, 2, 2]), ([12, 0], [8, 4, 4]),
    ([13, 0], [8, 6, 5]), ([15, 0], [8, 8, 4]),
    ([17, 0], [8, 10, 3]), ([17, 3], [8, 10, 4]), ([18, 7], [8, 10, 6]), ([18, 9], [8, 10, 7]),
    ([19, 0], [9, 0, 2]),
    ([20, 0], [9, 2, 5]), ([20, 12], [9, 2, 6]), ([20, 13], [9, 2, 7]), ([20, 25], [9, 2, 8]),
    ([21, 0], [9, 4, 5]), ([21, 8], [9, 4, 6]), ([21, 12], [9, 4, 7]), ([21, 22], [9, 4, 8]),
    ([22, 0], [9, 6, 3]), ([22, 7], [9, 6, 4]), ([22, 21], [9, 6, 5]), ([22, 28], [9, 6, 6]), ([22, 44], [9, 6, 7]),
    ([23, 0], [9, 8, 4]),
    ([24, 0], [9, 10, 2]), ([24, 12], [9, 10, 3]),
    // A new LTS series starts from the nightly snapshot of its day, so these two follow from the nightly ones.
    ([25, 0], [9, 12, 4]), ([26, 0], [9, 14, 1]),
];

/// The first nightly snapshot with each release of GHC.
#[rustfmt::skip]
const NIGHTLY: &[([u32; 3], [u32; 3])] = &[
    ([0, 0, 0], [8, 4, 4]), ([2018, 9, 29], [8, 6, 5]), ([2019, 9, 26], [8, 8, 4]),
    ([2020, 6, 17], [8, 10, 1]), ([2020, 8, 17], [8, 10, 2]), ([2021, 1, 1], [8, 10, 3]), ([2021, 2, 11], [8, 10, 4]),
    ([2021, 6, 19], [9, 0, 1]), ([2022, 1, 10], [9, 0, 2]),
    ([2022, 3, 19], [9, 2, 2]), ([2022, 6, 8], [9, 2, 3]), ([2022, 8, 1], [9, 2, 4]), ([2022, 11, 14], [9, 2, 5]),
    ([2022, 11, 19], [9, 4, 3]), ([2023, 1, 1], [9, 4, 4]), ([2023, 4, 25], [9, 4, 5]),
    ([2023, 6, 22], [9, 6, 2]), ([2023, 10, 1], [9, 6, 3]),
    ([2023, 12, 27], [9, 8, 1]), ([2024, 3, 8], [9, 8, 2]), ([2024, 10, 22], [9, 8, 3]), ([2024, 12, 5], [9, 8, 4]),
    ([2024, 12, 11], [9, 10, 1]), ([2025, 5, 6], [9, 10, 2]),
    ([2025, 7, 15], [9, 12, 2]), ([2025, 12, 31], [9, 12, 3]), ([2026, 3, 29], [9, 12, 4]),
];

impl Snapshot {
    /// Reads `lts-22.43` or `nightly-2025-01-31`, or the address of such a snapshot, which ends in `lts/22/43.yaml`.
    /// `lts-22` stands for the last snapshot of that series.
    pub fn parse(text: &str) -> Option<Snapshot> {
        let numbers_after = |name: &str| -> Option<Vec<u32>> {
            let (_, rest) = text.trim().trim_end_matches(".yaml").rsplit_once(name)?;
            rest.strip_prefix(['-', '/'])?.split(['-', '.', '/']).map(|part| part.parse().ok()).collect()
        };
        match (numbers_after("lts").as_deref(), numbers_after("nightly").as_deref()) {
            (Some(&[major, minor]), _) => Some(Snapshot::Lts { major, minor }),
            (Some(&[major]), _) => Some(Snapshot::Lts { major, minor: u32::MAX }),
            (_, Some(&[year, month, day])) => Some(Snapshot::Nightly { year, month, day }),
            _ => None,
        }
    }

    /// A snapshot that is newer than the tables gets their last compiler.
    pub fn compiler(self) -> GhcVersion {
        match self {
            Snapshot::Lts { major, minor } => compiler_at(LTS, [major, minor]),
            Snapshot::Nightly { year, month, day } => compiler_at(NIGHTLY, [year, month, day]),
        }
    }
}

fn compiler_at<K: Ord>(table: &[(K, [u32; 3])], snapshot: K) -> GhcVersion {
    let later = table.partition_point(|(first, _)| *first <= snapshot);
    let [major, minor, patch] = table[later.saturating_sub(1)].1;
    GhcVersion { major, minor, patch }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_names_its_compiler() {
        let compiler = |name: &str| Snapshot::parse(name).map(|snapshot| snapshot.compiler().to_string());
        for (name, version) in [
            ("lts-18.23", "8.10.7"),
            ("lts-22.27", "9.6.5"),
            ("lts-22.28", "9.6.6"),
            ("lts-21", "9.4.8"),
            ("nightly-2024-12-10", "9.8.4"),
            ("nightly-2024-12-11", "9.10.1"),
            ("https://example.org/snapshots/master/lts/24/3.yaml", "9.10.2"),
            ("https://example.org/snapshots/master/nightly/2025/8/1.yaml", "9.12.2"),
        ] {
            assert_eq!(compiler(name).as_deref(), Some(version), "{name}");
        }
        for name in ["lts", "nightly", "ghc-9.8.4", "my-results.yaml", "lts-x.1"] {
            assert_eq!(compiler(name), None, "{name}");
        }
    }
}
