//! The table of rules. To add one, write its file with `declare_rule!` and give it a row in `RULES`.

use crate::finding::{Finding, Level};
use crate::lint::Context;

/// Declares `RULE`. The doc comment is the manual page, and its first line is the summary.
macro_rules! declare_rule {
    (
        #[doc = $summary:literal]
        $(#[doc = $line:literal])*
        $name:literal {
            level: $level:ident, default_on: $on:literal, fixable: $fixable:literal, ghc_group: $group:expr
            $(, unsafe_fix: $unsafe_fix:literal)? $(,)?
        }
    ) => {
        #[doc = $summary]
        $(#[doc = $line])*
        pub(crate) const RULE: $crate::rules::Rule = $crate::rules::Rule {
            name: $name,
            level: $crate::finding::Level::$level,
            default_on: $on,
            summary: $summary.trim_ascii(),
            fixable: $fixable,
            has_unsafe_fix: false $(|| $unsafe_fix)?,
            ghc_group: $group,
            manual: concat!($($line, "\n"),*),
            check,
        };
    };
}

pub(crate) mod builder_breaks_matcher;
pub(crate) mod builder_type_mismatch;
pub(crate) mod incomplete_patterns;
pub(crate) mod incomplete_record_selectors;
pub(crate) mod incomplete_record_updates;
pub(crate) mod incomplete_uni_patterns;
pub(crate) mod invalid_bundle;
pub(crate) mod invalid_complete;
pub(crate) mod invalid_pattern_signature;
pub(crate) mod invalid_synonym;
pub(crate) mod invalid_synonym_use;
pub(crate) mod looping_builder;
pub(crate) mod matcher_type_mismatch;
pub(crate) mod missing_complete;
pub(crate) mod missing_exported_pattern_synonym_signatures;
pub(crate) mod missing_pattern_synonym_signatures;
pub(crate) mod overlapping_patterns;
pub(crate) mod partial_bundle;
pub(crate) mod redundant_bang_patterns;
pub(crate) mod refutable_do_bind;
pub(crate) mod shadowed_by_synonym;
pub(crate) mod suspicious_bundle;
pub(crate) mod syntax_error;
pub(crate) mod unexported_synonym;
pub(crate) mod unsound_complete;
pub(crate) mod unusable_complete;
pub(crate) mod unused_suppression;
pub(crate) mod wildcard_on_closed_type;

/// In the order of the manual, which is also the order in which they run: `unused-suppression` must be last.
pub static RULES: &[Rule] = &[
    incomplete_patterns::RULE,
    incomplete_uni_patterns::RULE,
    incomplete_record_updates::RULE,
    overlapping_patterns::RULE,
    missing_pattern_synonym_signatures::RULE,
    missing_exported_pattern_synonym_signatures::RULE,
    incomplete_record_selectors::RULE,
    redundant_bang_patterns::RULE,
    syntax_error::RULE,
    invalid_synonym::RULE,
    invalid_pattern_signature::RULE,
    matcher_type_mismatch::RULE,
    builder_type_mismatch::RULE,
    invalid_synonym_use::RULE,
    invalid_bundle::RULE,
    invalid_complete::RULE,
    unsound_complete::RULE,
    unusable_complete::RULE,
    missing_complete::RULE,
    shadowed_by_synonym::RULE,
    builder_breaks_matcher::RULE,
    looping_builder::RULE,
    suspicious_bundle::RULE,
    partial_bundle::RULE,
    unexported_synonym::RULE,
    wildcard_on_closed_type::RULE,
    refutable_do_bind::RULE,
    unused_suppression::RULE,
];

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub level: Level,
    pub default_on: bool,
    /// One sentence.
    pub summary: &'static str,
    /// It has a fix that `--fix` applies.
    pub fixable: bool,
    pub has_unsafe_fix: bool,
    /// The smallest of GHC's groups that holds the warning of this name; `None` if GHC has no such warning.
    pub ghc_group: Option<GhcGroup>,
    /// The doc comment after the summary, each line with the space that follows `///`.
    manual: &'static str,
    pub(crate) check: fn(&Context<'_>) -> Vec<Finding>,
}

/// GHC's groups of warnings. Each holds the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum GhcGroup {
    Default,
    Extra,
    All,
    Everything,
}

impl Rule {
    /// The manual page, in Markdown.
    pub fn page(&self) -> String {
        let default = if self.default_on { "On by default." } else { "Off by default." };
        let flag = if self.ghc_group.is_some() { " GHC has a warning of the same name." } else { "" };
        let fix = match (self.fixable, self.has_unsafe_fix) {
            (true, _) => " Has a fix.",
            (false, true) => " Has a fix that needs `--unsafe-fixes`.",
            (false, false) => "",
        };
        let mut page =
            format!("# {}\n\n{}\n\nLevel: {}. {default}{flag}{fix}\n", self.name, self.summary, self.level_name());
        for line in self.manual.lines() {
            page.push_str(line.strip_prefix(' ').unwrap_or(line));
            page.push('\n');
        }
        page
    }

    pub fn level_name(&self) -> &'static str {
        match self.level {
            Level::Note => "note",
            Level::Warning => "warning",
            Level::Error => "error",
        }
    }
}

pub fn find(name: &str) -> Option<&'static Rule> {
    Some(&RULES[position(name)?])
}

/// A rule's row in the table.
pub(crate) fn position(name: &str) -> Option<usize> {
    RULES.iter().position(|rule| rule.name == name)
}

/// Below this similarity, from 0 to 1, a suggestion would mislead.
const MIN_SIMILARITY: f64 = 0.6;

/// The rule that a mistyped or shortened name most likely means.
pub fn suggest(name: &str) -> Option<&'static Rule> {
    let name = name.to_lowercase().replace('_', "-");
    let similarities = RULES.iter().map(|rule| (strsim::normalized_damerau_levenshtein(&name, rule.name), rule));
    similarities
        .max_by(|(left, _), (right, _)| left.total_cmp(right))
        .filter(|&(similarity, _)| similarity >= MIN_SIMILARITY)
        .map(|(_, rule)| rule)
        .or_else(|| RULES.iter().find(|rule| rule.name.split('-').next() == Some(&name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_fits_a_selection_and_names_are_unique() {
        assert!(RULES.len() <= u64::BITS as usize);
        for rule in RULES {
            assert!(find(rule.name).is_some_and(|found| std::ptr::eq(found, rule)), "{}", rule.name);
        }
        assert_eq!(RULES.last().map(|rule| rule.name), Some(unused_suppression::RULE.name));
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        let suggested = |name: &str| suggest(name).map(|rule| rule.name);
        assert_eq!(suggested("incomplete-pattern"), Some("incomplete-patterns"));
        assert_eq!(suggested("Unsound_Complete"), Some("unsound-complete"));
        assert_eq!(suggested("shadowed"), Some("shadowed-by-synonym"));
        assert_eq!(suggested("tabs"), None);
    }
}
