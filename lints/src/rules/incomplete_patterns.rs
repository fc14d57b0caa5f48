use pslint_analyzer::facts::{Completion, Incomplete};

use super::GhcGroup;
use crate::finding::Finding;
use crate::fix::completion;
use crate::lint::Context;
use crate::missing_cases::{self, arrow, branch, clauses, has_only_wildcards, listed, only_guards_fail, subject};
use crate::wording::{quoted, with_code};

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
    /// The fix writes all the missing cases after the last clause, each with `undefined` as its result, and imports the
    /// constructors that they need. That silences GHC while the program still crashes, so `--fix` applies it only
    /// together with `--unsafe-fixes`.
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
    "incomplete-patterns" {
        level: Warning, default_on: true, fixable: false, ghc_group: Some(GhcGroup::Extra), unsafe_fix: true
    }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let finding = |incomplete: &Incomplete| {
        let completion = incomplete.completion.as_ref()?;
        let finding = if only_guards_fail(incomplete) {
            failing_guards(context, incomplete)
        } else {
            missing_clauses(context, incomplete, completion)
        };
        Some(finding.with_unsafe_fix(completion::fix(&context.text, incomplete, completion)))
    };
    context.found.incomplete.iter().filter_map(finding).collect()
}

fn failing_guards(context: &Context<'_>, incomplete: &Incomplete) -> Finding {
    let message = format!("the guards of {} can all fail", subject(&incomplete.kind));
    let guard = format!("| otherwise {} undefined", arrow(&incomplete.kind));
    missing_cases::finding(&RULE, &context.text, incomplete, message, "no guard is sure to succeed")
        .with_help(with_code("add a last guard", &[guard]))
}

fn missing_clauses(context: &Context<'_>, incomplete: &Incomplete, completion: &Completion) -> Finding {
    let (subject, branch) = (subject(&incomplete.kind), branch(&incomplete.kind));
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
    let mut finding = missing_cases::finding(&RULE, &context.text, incomplete, message, label)
        .with_help(with_code(&advice, &clauses(incomplete)));
    for import in &completion.imports {
        finding = finding.with_help(format!("import {} from `{}`", quoted(&import.names, "and"), import.module));
    }
    if !completion.hidden.is_empty() {
        let hidden = quoted(&completion.hidden, "or");
        finding = finding.with_help(format!("this module cannot import {hidden}, so it needs a catch-all"));
    }
    if incomplete.guarded {
        finding =
            finding.with_help("a guard counts as able to fail unless it is `otherwise`, `True` or a total pattern");
    }
    finding
}
