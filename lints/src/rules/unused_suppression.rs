use super::Rule;
use crate::finding::Finding;
use crate::lint::Context;
use crate::selection::UnknownRule;
use crate::suppression::{Named, Suppression};
use crate::wording::excerpt;

declare_rule! {
    /// An ignore comment silences nothing, or names no rule.
    ///
    /// ## What it does
    ///
    /// `-- pslint: ignore RULE, RULE` silences findings that start on its line or on the next line of code. Above a
    /// declaration, or above its signature, it covers the whole declaration. A comment that follows code on its line
    /// covers the next line only if its own line has no such finding. `-- pslint: ignore-file RULE` covers the file.
    /// Both work as block comments too, and whatever follows a second `--` is free text, where you can give a reason.
    ///
    /// This rule reports a name in such a comment that is not the name of a rule, a name that silenced nothing, and a
    /// comment that has no name. It is silent on rules that are off, and where the comment covers an undecided match, a
    /// syntax error or an inactive CPP branch.
    ///
    /// ## Why
    ///
    /// A stale comment hides the next real finding in its place, and a mistyped one hides nothing.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// -- pslint: ignore incomplete-patterns -- callers pass no empty list
    /// first :: [Int] -> Int
    /// first (x : _) = x
    /// first [] = 0
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// -- pslint: ignore incomplete-patterns -- callers pass no empty list
    /// first :: [Int] -> Int
    /// first (x : _) = x
    /// ```
    "unused-suppression" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

/// To find the rule that a mistyped name means takes milliseconds, so a file gets only so many suggestions.
const MAX_SUGGESTIONS: usize = 50;

fn check(context: &Context<'_>) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    let mut unknown_names: usize = 0;
    for suppression in &context.suppressions.0 {
        if suppression.names.is_empty() {
            findings.push(
                Finding::new(&RULE, suppression.comment, "this ignore comment names no rule", "it silences nothing")
                    .with_help("name the rules to silence, as in `-- pslint: ignore incomplete-patterns`"),
            );
        }
        for named in &suppression.names {
            if let Some(rule) = super::find(named.name) {
                findings.extend(judge(context, suppression, named, rule));
            } else {
                unknown_names += 1;
                findings.push(unknown_rule(named, unknown_names <= MAX_SUGGESTIONS));
            }
        }
    }
    findings
}

fn unknown_rule(named: &Named<'_>, may_suggest: bool) -> Finding {
    let name = excerpt(named.name);
    let unknown = if may_suggest { UnknownRule::new(&name) } else { UnknownRule { name, suggestion: None } };
    Finding::new(&RULE, named.span, unknown.to_string(), "it silences nothing")
        .with_help("separate rules with commas, and put a reason after a second `--`")
}

fn judge(context: &Context<'_>, suppression: &Suppression<'_>, named: &Named<'_>, rule: &Rule) -> Option<Finding> {
    if named.used || !has_run(context, rule) || covers_unchecked_code(context, suppression) {
        return None;
    }
    let message = format!("this comment ignores `{}`, which reports nothing here", rule.name);
    let advice = if suppression.names.len() == 1 { "remove the comment" } else { "remove this name from the comment" };
    Some(Finding::new(&RULE, named.span, message, "it silences nothing").with_help(advice))
}

/// This rule is the last to run, so it cannot know whether a comment will silence its own findings.
fn has_run(context: &Context<'_>, rule: &Rule) -> bool {
    let stood_back = rule.name == super::missing_exported_pattern_synonym_signatures::RULE.name
        && context.selection.is_on(&super::missing_pattern_synonym_signatures::RULE);
    context.selection.is_on(rule) && rule.name != RULE.name && !stood_back
}

fn covers_unchecked_code(context: &Context<'_>, suppression: &Suppression<'_>) -> bool {
    let undecided = context.found.undecided.iter().map(|open| open.span);
    let broken = context.facts.syntax_errors.iter().map(|error| error.span);
    undecided.chain(broken).chain(context.facts.inactive.iter().copied()).any(|unchecked| {
        let mut scopes = suppression.scope.iter().chain(&suppression.line_below);
        scopes.any(|scope| scope.start < unchecked.end && unchecked.start <= scope.end)
    })
}
