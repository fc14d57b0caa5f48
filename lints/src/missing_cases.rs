//! What the rules about incomplete matches share: naming a match, and listing its missing cases.

use pslint_analyzer::facts::{Incomplete, MatchKind, Witness};
use pslint_analyzer::prefix_form;
use pslint_analyzer::span::Span;

use crate::finding::Finding;
use crate::rules::Rule;
use crate::text::Text;
use crate::wording::{MAX_LISTED, complete_pragma, joined, quoted};

/// A finding on the head of the match, with the pragmas that bear on it.
pub(crate) fn finding(rule: &Rule, text: &Text<'_>, incomplete: &Incomplete, message: String, label: &str) -> Finding {
    let finding = Finding::new(rule, head(text, incomplete), message, label)
        .with_places(&incomplete.pragmas, "the COMPLETE set that the missing cases belong to");
    let Some(wanted) = &incomplete.wanted_pragma else { return finding };
    let homes = match wanted.homes.as_slice() {
        [] => "a module that defines one of its members".to_owned(),
        homes => format!("module {}", quoted(homes, "or")),
    };
    finding.with_help(format!(
        "these patterns do cover every value, but GHC does not look inside synonyms; \
         tell it so in {homes} (anywhere else the pragma is an orphan):\n    {}",
        complete_pragma(&wanted.members)
    ))
}

/// The missing cases in a sentence: "`A`, `B _` or more".
pub(crate) fn listed(incomplete: &Incomplete) -> String {
    if has_only_wildcards(incomplete) {
        return "some values".to_owned();
    }
    let phrase = |patterns: &[String]| match patterns {
        [only] => without_parentheses(only).to_owned(),
        // Backticks around the function's name would end the quotation.
        all if incomplete.is_infix && !left_side(incomplete, all).contains('`') => left_side(incomplete, all),
        all => all.join(" "),
    };
    sentence(&incomplete.missing, incomplete.more_missing, "or", phrase)
}

/// Cases of one pattern each in a sentence.
pub(crate) fn listed_cases(cases: &[Witness], has_more: bool, conjunction: &str) -> String {
    sentence(cases, has_more, conjunction, |patterns| patterns.join(" "))
}

fn sentence(cases: &[Witness], has_more: bool, conjunction: &str, write: impl Fn(&[String]) -> String) -> String {
    let phrase = |witness: &Witness| match conditions(witness) {
        Some(conditions) => format!("`{}` (where {conditions})", write(&witness.patterns)),
        None => format!("`{}`", write(&witness.patterns)),
    };
    let mut phrases: Vec<String> = cases.iter().take(MAX_LISTED).map(phrase).collect();
    if has_more || cases.len() > MAX_LISTED {
        phrases.push("other cases".to_owned());
    }
    joined(&phrases, conjunction)
}

/// The first few missing cases as clauses.
pub(crate) fn clauses(incomplete: &Incomplete) -> Vec<String> {
    let arrow = arrow(&incomplete.kind);
    // These differ from the cases that the message names when they need an import or a catch-all.
    if let Some(completion) =
        incomplete.completion.as_ref().filter(|it| !it.imports.is_empty() || !it.hidden.is_empty())
    {
        let clause = |case: &Vec<String>| format!("{} {arrow} undefined", left_side(incomplete, case));
        let more = (completion.cases.len() > incomplete.missing.len()).then(|| "-- and more".to_owned());
        return completion.cases.iter().take(incomplete.missing.len()).map(clause).chain(more).collect();
    }
    let clause = |witness: &Witness| {
        let remark = conditions(witness).map(|conditions| format!("  -- {conditions}")).unwrap_or_default();
        format!("{} {arrow} undefined{remark}", left_side(incomplete, &witness.patterns))
    };
    incomplete.missing.iter().map(clause).chain(incomplete.more_missing.then(|| "-- and more".to_owned())).collect()
}

/// What stands before the arrow of a clause with these patterns.
pub(crate) fn left_side(incomplete: &Incomplete, patterns: &[String]) -> String {
    let MatchKind::Function(name) = incomplete.kind else { return patterns.join(" ") };
    let name = name.as_str();
    match patterns {
        [left, right, others @ ..] if incomplete.is_infix => {
            let operator = if prefix_form(name) == name { format!("`{name}`") } else { name.to_owned() };
            let applied = format!("{} {operator} {}", as_operand(left), as_operand(right));
            if others.is_empty() { applied } else { format!("({applied}) {}", others.join(" ")) }
        }
        _ => format!("{} {}", prefix_form(name), patterns.join(" ")),
    }
}

/// What stands between the patterns or guards of the match and a right-hand side.
pub(crate) fn arrow(kind: &MatchKind) -> &'static str {
    if matches!(kind, MatchKind::Function(_) | MatchKind::BindingGuards) { "=" } else { "->" }
}

/// An operand needs parentheses only around another operator, and a constructor that is one has a colon.
fn as_operand(argument: &str) -> &str {
    if argument.contains(':') { argument } else { without_parentheses(argument) }
}

/// No pattern but `_` describes the missing values, as when they fail only views, guards or synonyms.
pub(crate) fn has_only_wildcards(incomplete: &Incomplete) -> bool {
    incomplete.missing.iter().flat_map(|witness| &witness.patterns).all(|pattern| pattern == "_")
}

/// All that is known of the missing values is that every guard fails on them.
pub(crate) fn only_guards_fail(incomplete: &Incomplete) -> bool {
    has_only_wildcards(incomplete)
        && (incomplete.guarded || incomplete.missing.iter().all(|witness| witness.patterns.is_empty()))
}

/// The match as the subject of a sentence.
pub(crate) fn subject(kind: &MatchKind) -> String {
    let phrase = match kind {
        MatchKind::Function(name) => return format!("`{name}`"),
        MatchKind::Case => "`case`",
        MatchKind::LambdaCase => "`\\case`",
        MatchKind::LambdaCases => "`\\cases`",
        MatchKind::MultiIf => "a multi-way `if`",
        MatchKind::BindingGuards | MatchKind::PatternBinding => "a pattern binding",
        MatchKind::Lambda => "a lambda",
        MatchKind::LazyPattern => "a lazy pattern",
        MatchKind::RecordUpdate => "a record update",
    };
    phrase.to_owned()
}

/// What one of the match's branches is called.
pub(crate) fn branch(kind: &MatchKind) -> &'static str {
    match kind {
        MatchKind::Case | MatchKind::LambdaCase | MatchKind::LambdaCases => "alternative",
        MatchKind::MultiIf | MatchKind::BindingGuards => "guard",
        _ => "clause",
    }
}

fn conditions(witness: &Witness) -> Option<String> {
    let condition = |(variable, literals): &(String, Vec<String>)| {
        let mut shown: Vec<&str> = literals.iter().take(MAX_LISTED).map(String::as_str).collect();
        if literals.len() > MAX_LISTED {
            shown.push("...");
        }
        format!("{variable} is not {}{}", if shown.len() > 1 { "one of " } else { "" }, shown.join(", "))
    };
    let conditions: Vec<String> = witness.exclusions.iter().map(condition).collect();
    (!conditions.is_empty()).then(|| conditions.join("; "))
}

/// Drops the parentheses around an argument, which a tuple, a unit or an operator must keep.
fn without_parentheses(pattern: &str) -> &str {
    let Some(inner) = pattern.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else { return pattern };
    let mut depth: usize = 0;
    for character in inner.chars() {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ',' if depth == 0 => return pattern,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    if inner.contains(' ') && !inner.starts_with('#') { inner } else { pattern }
}

/// The function's name, or the words that open the match.
fn head(text: &Text<'_>, incomplete: &Incomplete) -> Span {
    let line = text.first_line(incomplete.span);
    let written = text.slice(line);
    let through = |word: &str| written.find(word).map(|start| start + word.len());
    let length = match incomplete.kind {
        MatchKind::Function(name) if written.split([' ', '\t', '(']).next() == Some(name.as_str()) => {
            Some(name.as_str().len())
        }
        MatchKind::Case if !written.ends_with(" of") => through(" of ").map(|end| end - 1),
        MatchKind::LambdaCase => through("case"),
        MatchKind::LambdaCases => through("cases"),
        MatchKind::PatternBinding => written.find(" = ").filter(|&end| !written[..end].contains('{')),
        _ => None,
    };
    length.map_or(line, |length| Span::new(line.start, line.start + length as u32))
}
