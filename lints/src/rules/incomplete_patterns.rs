use pslint_analyzer::facts::{Incomplete, MatchKind};
use pslint_analyzer::prefix_form;

use super::GhcGroup;
use crate::finding::Finding;
use crate::lint::Context;
use crate::missing_cases::{self, branch, clauses, has_only_wildcards, listed, only_guards_fail, subject};
use crate::wording::with_code;

declare_rule! {
    /// A function, `case` or group of guards has no branch for some value.
    ///
    /// ## What it does
    ///
    /// Checks functions, `case`, `\case`, `\cases`, multi-way `if` and the guards of bindings, and lists the missing
    /// cases as clauses that can be pasted in. As in GHC, a pattern synonym counts as an abstract constructor: synonyms
    /// cover a type only when a `COMPLETE` pragma says so. If a pragma is all that the match lacks, the finding says
    /// which one, and in which module it can go.
    ///
    /// ## Why
    ///
    /// A missing case is a crash at run time. It most often appears when a type gains a constructor.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// data Light = Red | Amber | Green
    ///
    /// mayGo :: Light -> Bool
    /// mayGo Red = False
    /// mayGo Green = True
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// data Light = Red | Amber | Green
    ///
    /// mayGo :: Light -> Bool
    /// mayGo Red = False
    /// mayGo Amber = False
    /// mayGo Green = True
    /// ```
    "incomplete-patterns" { level: Warning, default_on: true, fixable: false, ghc_group: Some(GhcGroup::Extra) }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.incomplete.iter().filter_map(|incomplete| describe(context, incomplete)).collect()
}

fn describe(context: &Context<'_>, incomplete: &Incomplete) -> Option<Finding> {
    let (before, arrow) = match incomplete.kind {
        MatchKind::Function(name) => (format!("{} ", prefix_form(name)), "="),
        MatchKind::BindingGuards => (String::new(), "="),
        MatchKind::Case | MatchKind::LambdaCase | MatchKind::LambdaCases | MatchKind::MultiIf => (String::new(), "->"),
        MatchKind::Lambda | MatchKind::PatternBinding | MatchKind::LazyPattern | MatchKind::RecordUpdate => {
            return None;
        }
    };
    let (subject, branch) = (subject(&incomplete.kind), branch(&incomplete.kind));
    if only_guards_fail(incomplete) {
        let message = format!("the guards of {subject} can all fail");
        let finding = missing_cases::finding(&RULE, &context.text, incomplete, message, "no guard is sure to succeed");
        return Some(finding.with_help(with_code("add a last guard", &[format!("| otherwise {arrow} undefined")])));
    }
    let unguarded = if incomplete.guarded { "unguarded " } else { "" };
    let message = match (has_only_wildcards(incomplete), &incomplete.wanted_pragma) {
        (false, _) => format!("{subject} has no {unguarded}{branch} for {}", listed(incomplete)),
        (true, Some(_)) => format!("{subject} counts as incomplete for want of a COMPLETE pragma"),
        (true, None) => format!("{subject} is not known to match every value, and has no catch-all {branch}"),
    };
    let (label, advice) = if incomplete.missing.len() > 1 || incomplete.more_missing {
        ("some cases are missing", format!("add the missing {branch}s"))
    } else {
        ("a case is missing", format!("add the missing {branch}"))
    };
    let advice = if incomplete.wanted_pragma.is_some() { format!("or {advice}") } else { advice };
    let finding = missing_cases::finding(&RULE, &context.text, incomplete, message, label)
        .with_help(with_code(&advice, &clauses(incomplete, &before, arrow)));
    Some(if incomplete.guarded {
        finding.with_help("a guard counts as able to fail unless it is `otherwise`, `True` or a total pattern")
    } else {
        finding
    })
}
