//! Package versions and ranges of them.

use super::scanner::Scanner;

/// Versions order as lists do, so `1.2.0` is the very next version after `1.2`.
pub(super) type Version = Vec<u32>;

/// Stands for "as high as there is" in a version that is guessed from an upper bound.
const HIGHEST: u32 = 9999;

const MAX_VERSION_LENGTH: usize = 64;

/// A range with more gaps than this loses its last ones.
const MAX_INTERVALS: usize = 64;

pub(super) fn parse_version(text: &str) -> Option<Version> {
    let text = Some(text.trim()).filter(|text| text.len() <= MAX_VERSION_LENGTH)?;
    text.split('.').map(|part| part.parse().ok()).collect()
}

/// The versions from `start` up to but without `end`.
#[derive(Clone, Debug)]
struct Interval {
    start: Version,
    end: Version,
}

/// Sorted intervals that are neither empty nor adjacent.
#[derive(Clone, Debug)]
pub(super) struct Range(Vec<Interval>);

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
        Range::between(Vec::new(), infinity())
    }

    /// All the versions that start with `prefix`.
    pub fn series(prefix: &[u32]) -> Range {
        Range::between(prefix.to_vec(), after_prefix(prefix))
    }

    fn between(start: Version, end: Version) -> Range {
        Range::of(vec![Interval { start, end }])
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
        Range(merged)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, version: &[u32]) -> bool {
        self.0.iter().any(|interval| *interval.start <= *version && *version < *interval.end)
    }

    pub fn intersect(&self, other: &Range) -> Range {
        let mut shared = Vec::new();
        let (mut left, mut right) = (self.0.as_slice(), other.0.as_slice());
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

    /// No text at all allows any version.
    pub fn parse(text: &str) -> Option<Range> {
        let mut scanner = Scanner::new(text);
        if scanner.is_done() {
            return Some(Range::any());
        }
        Range::scan(&mut scanner).filter(|_| scanner.is_done())
    }

    pub fn scan(scanner: &mut Scanner<'_>) -> Option<Range> {
        let mut intervals = Vec::new();
        loop {
            let mut range = Range::scan_simple(scanner)?;
            while scanner.eat("&&") {
                range = range.intersect(&Range::scan_simple(scanner)?);
            }
            intervals.extend(range.0);
            if !scanner.eat("||") {
                return Some(Range::of(intervals));
            }
        }
    }

    fn scan_simple(scanner: &mut Scanner<'_>) -> Option<Range> {
        if scanner.eat("(") {
            return scanner.closed(Range::scan);
        }
        if scanner.eat("-any") {
            return Some(Range::any());
        }
        if scanner.eat("-none") {
            return Some(Range(Vec::new()));
        }
        let operator = scanner.take_while(|c| matches!(c, '^' | '<' | '>' | '='));
        if !scanner.eat("{") {
            return Range::scan_bound(operator, scanner);
        }
        let mut intervals = Range::scan_bound(operator, scanner)?.0;
        while scanner.eat(",") {
            intervals.extend(Range::scan_bound(operator, scanner)?.0);
        }
        scanner.expect("}").map(|()| Range::of(intervals))
    }

    fn scan_bound(operator: &str, scanner: &mut Scanner<'_>) -> Option<Range> {
        let text = scanner.take_while(|c| c.is_ascii_digit() || matches!(c, '.' | '*'));
        if let ("==", Some(prefix)) = (operator, text.strip_suffix(".*")) {
            return Some(Range::series(&parse_version(prefix)?));
        }
        let version = parse_version(text)?;
        let next = successor(&version);
        Some(match operator {
            "==" => Range::between(version, next),
            ">=" => Range::between(version, infinity()),
            ">" => Range::between(next, infinity()),
            "<" => Range::between(Vec::new(), version),
            "<=" => Range::between(Vec::new(), next),
            "^>=" => Range::between(version, after_prefix(next.get(..2)?)),
            _ => return None,
        })
    }
}
