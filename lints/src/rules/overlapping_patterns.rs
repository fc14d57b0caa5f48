use pslint_analyzer::facts::{MatchKind, Unreachable, UnreachableReason};

use super::GhcGroup;
use crate::finding::Finding;
use crate::lint::Context;
use crate::missing_cases::{branch, subject};

declare_rule! {
    /// A clause or guard can never be chosen.
    ///
    /// ## What it does
    ///
    /// Reports a branch that no value reaches, and points at the earlier branches that match its values first. A
    /// *redundant* branch can be deleted. An *inaccessible* one never runs either, but trying it evaluates an argument,
    /// so deleting it makes the match lazier. A `considerAccessible` guard, from `GHC.Exts`, keeps a branch on purpose.
    ///
    /// There is no fix: GHC counts every synonym as strict, so deleting even a redundant clause can change what a
    /// program does.
    ///
    /// ## Why
    ///
    /// The code was written to run. Usually the clauses are in the wrong order, or one was copied and not changed.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// plural :: Int -> String
    /// plural _ = "files"
    /// plural 1 = "file"
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// plural :: Int -> String
    /// plural 1 = "file"
    /// plural _ = "files"
    /// ```
    "overlapping-patterns" { level: Warning, default_on: true, fixable: false, ghc_group: Some(GhcGroup::Default) }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.unreachable.iter().map(describe).collect()
}

fn describe(dead: &Unreachable) -> Finding {
    let branch = branch(&dead.kind);
    let what = match dead.kind {
        MatchKind::Lambda | MatchKind::PatternBinding | MatchKind::LazyPattern => subject(&dead.kind),
        _ => format!("{} {branch} of {}", if branch.starts_with('a') { "an" } else { "a" }, subject(&dead.kind)),
    };
    let verdict = if dead.inaccessible { "inaccessible" } else { "redundant" };
    let (cause, earlier) = match &dead.reason {
        UnreachableReason::Covered(earlier) if earlier.len() == 1 => ("an earlier one covers it", earlier.as_slice()),
        UnreachableReason::Covered(earlier) => ("earlier ones cover it", earlier.as_slice()),
        UnreachableReason::Enclosing => ("the code around it has ruled its values out", [].as_slice()),
        UnreachableReason::Impossible => ("no value can match it", [].as_slice()),
    };
    let taken = if earlier.len() == 1 { "matches all of its values first" } else { "matches some of its values first" };
    let advice = match (dead.inaccessible, earlier) {
        (true, _) => "it never runs, but trying it evaluates a value; if that is not meant, delete it",
        (false, []) => "delete it, or correct its patterns and guards",
        (false, _) => "delete it, or move it up if it is meant to win",
    };
    Finding::new(&RULE, dead.span, format!("{what} is {verdict}: {cause}"), "never chosen")
        .with_labels(earlier, taken)
        .with_places(&dead.pragmas, "the COMPLETE set that leaves no value over")
        .with_help(advice)
}
