use pslint_analyzer::facts::{Incomplete, MatchKind};

use super::GhcGroup;
use crate::finding::Finding;
use crate::lint::Context;
use crate::missing_cases::{self, clauses, has_only_wildcards, listed, subject};
use crate::wording::with_code;

declare_rule! {
    /// The one pattern of a lambda, a pattern binding or a lazy pattern can fail.
    ///
    /// ## What it does
    ///
    /// Checks the places that have room for only one pattern: `\(Just x) -> ...`, `let Just x = ...` and `~(Just x)`.
    /// Patterns in `do` statements, comprehensions and guards are meant to be able to fail, and are left alone.
    ///
    /// ## Why
    ///
    /// There is no next branch to try, so a failure is a crash. A binding is lazy, so the crash comes later, where one
    /// of its variables is used.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// command :: String -> String
    /// command line = name
    ///   where name : _ = words line
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// command :: String -> String
    /// command line = case words line of
    ///   name : _ -> name
    ///   [] -> "help"
    /// ```
    "incomplete-uni-patterns" { level: Warning, default_on: true, fixable: false, ghc_group: Some(GhcGroup::All) }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.incomplete.iter().filter_map(|incomplete| describe(context, incomplete)).collect()
}

fn describe(context: &Context<'_>, incomplete: &Incomplete) -> Option<Finding> {
    let several_arguments = incomplete.missing.iter().any(|witness| witness.patterns.len() > 1);
    let (replacement, label) = match incomplete.kind {
        MatchKind::Lambda if several_arguments => ("`\\cases`", "this lambda can fail"),
        MatchKind::Lambda => ("`\\case`", "this lambda can fail"),
        MatchKind::PatternBinding | MatchKind::LazyPattern => ("`case`", "this pattern can fail"),
        _ => return None,
    };
    let subject = subject(&incomplete.kind);
    let message = match (has_only_wildcards(incomplete), &incomplete.wanted_pragma) {
        (false, _) => format!("{subject} does not match {}", listed(incomplete)),
        (true, Some(_)) => format!("{subject} counts as incomplete for want of a COMPLETE pragma"),
        (true, None) => format!("{subject} uses a view or a synonym that is not known to match every value"),
    };
    let or = if incomplete.wanted_pragma.is_some() { "or " } else { "" };
    let advice = format!("{or}use {replacement}, and add what is missing");
    let finding = missing_cases::finding(&RULE, &context.text, incomplete, message, label);
    Some(finding.with_help(with_code(&advice, &clauses(incomplete))))
}
