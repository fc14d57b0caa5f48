//! Sets of versions, as bounds describe them.

use std::sync::{Arc, LazyLock};

use super::Version;

/// Stands for "as high as there is" in a version that is guessed from an upper bound.
const HIGHEST: u32 = 9999;

/// A range with more gaps than this loses its last ones.
const MAX_INTERVALS: usize = 64;

/// The versions from `start` up to but without `end`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Interval {
    start: Version,
    end: Version,
}

/// Sorted intervals that are neither empty nor adjacent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Range(Arc<[Interval]>);

fn infinity() -> Version {
    vec![u32::MAX]
}

fn successor(version: &[u32]) -> Version {
    [version, &[0]].concat()
}

/// The least version above all that start with `prefix`.
fn after_prefix(prefix: &[u32]) -> Version {
    let mut end = prefix.to_vec();
    if let Some(last) = end.last_mut() {
        *last = last.saturating_add(1);
    }
    end
}

impl Range {
    pub fn any() -> Range {
        static ANY: LazyLock<Range> = LazyLock::new(|| Range::between(Vec::new(), infinity()));
        ANY.clone()
    }

    /// All the versions that start with `prefix`.
    pub fn series(prefix: &[u32]) -> Range {
        Range::between(prefix.to_vec(), after_prefix(prefix))
    }

    pub fn exactly(version: &[u32]) -> Range {
        Range::between(version.to_vec(), successor(version))
    }

    pub fn at_least(version: &[u32]) -> Range {
        Range::between(version.to_vec(), infinity())
    }

    pub fn above(version: &[u32]) -> Range {
        Range::between(successor(version), infinity())
    }

    pub fn at_most(version: &[u32]) -> Range {
        Range::between(Vec::new(), successor(version))
    }

    pub fn below(version: &[u32]) -> Range {
        Range::between(Vec::new(), version.to_vec())
    }

    /// Cabal's `^>=`: from `version` to the end of its major version, which is its first two parts.
    pub fn compatible_with(version: &[u32]) -> Range {
        let major: Version = successor(version).into_iter().take(2).collect();
        Range::between(version.to_vec(), after_prefix(&major))
    }

    pub fn union(ranges: impl IntoIterator<Item = Range>) -> Range {
        Range::of(ranges.into_iter().flat_map(|range| range.0.to_vec()).collect())
    }

    fn between(start: Version, end: Version) -> Range {
        Range(if start < end { Arc::new([Interval { start, end }]) } else { Arc::default() })
    }

    fn of(mut intervals: Vec<Interval>) -> Range {
        intervals.retain(|interval| interval.start < interval.end);
        intervals.sort_by(|left, right| left.start.cmp(&right.start));
        let mut merged: Vec<Interval> = Vec::new();
        for interval in intervals {
            let full = merged.len() == MAX_INTERVALS;
            match merged.last_mut() {
                Some(last) if full || interval.start <= last.end => last.end = interval.end.max(last.end.clone()),
                _ => merged.push(interval),
            }
        }
        Range(merged.into())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, version: &[u32]) -> bool {
        self.0.iter().any(|interval| *interval.start <= *version && *version < *interval.end)
    }

    /// The version that the range pins, if it allows just one.
    pub fn only_version(&self) -> Option<Version> {
        match &*self.0 {
            [Interval { start, end }] if *end == successor(start) => Some(start.clone()),
            _ => None,
        }
    }

    pub fn intersect(&self, other: &Range) -> Range {
        let mut shared = Vec::new();
        let (mut left, mut right) = (&*self.0, &*other.0);
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            shared.push(Interval { start: (&a.start).max(&b.start).clone(), end: (&a.end).min(&b.end).clone() });
            if a.end < b.end {
                left = left_rest;
            } else {
                right = right_rest;
            }
        }
        Range::of(shared)
    }

    /// The version that cabal would choose if every version existed: `< 2.3` gives `2.2.9999`.
    pub fn newest(&self) -> Option<Version> {
        let Interval { start, end } = self.0.last()?;
        let mut below = end.clone();
        while below.pop_if(|part| *part == 0).is_some() {}
        if let Some(last) = below.last_mut() {
            *last -= 1;
        }
        below.push(HIGHEST);
        let newest = if *end == infinity() { vec![HIGHEST] } else { below };
        Some(if self.contains(&newest) { newest } else { start.clone() })
    }
}
