//! `--max-undecided`: how many matches may stay undecided before a run fails.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UndecidedLimit {
    Count(usize),
    /// From 0 to 100, of all the matches that were checked.
    Percent(f64),
}

impl UndecidedLimit {
    pub fn is_exceeded_by(self, undecided: usize, all: usize) -> bool {
        match self {
            UndecidedLimit::Count(most) => undecided > most,
            // Both sides are then rounded once, so a share that equals the limit compares as equal.
            UndecidedLimit::Percent(most) => all > 0 && undecided as f64 * 100.0 / all as f64 > most,
        }
    }
}

impl FromStr for UndecidedLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<UndecidedLimit, &'static str> {
        let limit = match text.strip_suffix('%') {
            Some(share) => {
                share.parse().ok().filter(|share| (0.0..=100.0).contains(share)).map(UndecidedLimit::Percent)
            }
            None => text.parse().ok().map(UndecidedLimit::Count),
        };
        limit.ok_or("expected a number of matches, such as 20, or a share from 0% to 100%, such as 2.5%")
    }
}

impl fmt::Display for UndecidedLimit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            UndecidedLimit::Count(most) => write!(out, "{most}"),
            UndecidedLimit::Percent(most) => write!(out, "{most}%"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_the_most_that_passes() {
        let exceeds =
            |limit: &str, undecided, all| limit.parse::<UndecidedLimit>().unwrap().is_exceeded_by(undecided, all);
        assert!(!exceeds("2", 2, 2) && exceeds("2", 3, 100));
        assert!(!exceeds("0.7%", 7, 1000) && exceeds("0.7%", 8, 1000));
        assert!(!exceeds("0%", 0, 0) && !exceeds("100%", 9, 9));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "%", "-1", "2.5", "101%", "-1%", "NaN%", "inf%", "5 %", "five"] {
            assert!(text.parse::<UndecidedLimit>().is_err(), "{text}");
        }
    }
}
