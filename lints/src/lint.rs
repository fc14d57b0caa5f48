//! Runs the rules on one module.

use std::path::Path;

use pslint_analyzer::facts::{Found, ModuleFacts, Undecided};

use crate::finding::Finding;
use crate::rules;
use crate::selection::Selection;
use crate::suppression::Suppressions;
use crate::text::Text;

/// The most syntax errors that are reported for one file.
const MAX_SYNTAX_ERRORS: usize = 5;

#[derive(Debug)]
pub struct Linted {
    /// Sorted by position, without the suppressed ones.
    pub findings: Vec<Finding>,
    pub suppressed: usize,
    /// Sorted by position; empty when no rule that is on asks about matches.
    pub undecided: Vec<Undecided>,
}

/// All that a rule may look at.
pub(crate) struct Context<'a> {
    pub facts: &'a ModuleFacts,
    pub found: &'a Found,
    pub text: Text<'a>,
    pub selection: Selection,
    pub suppressions: Suppressions<'a>,
}

/// `selection` is final: the caller has already applied the module's GHC options to it.
pub fn lint(facts: &ModuleFacts, path: &Path, selection: Selection) -> Linted {
    let text = Text::new(facts, path);
    let suppressions = Suppressions::read(&text, &facts.declarations);
    let mut context = Context { facts, found: &facts.found, text, selection, suppressions };
    let mut findings: Vec<Finding> = Vec::new();
    let mut suppressed = 0;
    for rule in selection.rules() {
        let mut raised = (rule.check)(&context);
        // A macro that expands to several matches gives them all one place.
        raised.sort_by(|left, right| identity(left).cmp(&identity(right)));
        raised.dedup_by(|left, right| identity(left) == identity(right));
        suppressed += context.suppressions.silence(rule, &mut raised);
        if rule.name == rules::syntax_error::RULE.name {
            keep_first_errors(&mut raised);
        }
        findings.append(&mut raised);
    }
    findings.sort_by_key(|finding| finding.primary.span.start);
    for finding in &mut findings {
        shorten_labels(finding, &context.text);
    }
    if findings.iter().any(|finding| finding.fix.is_some() || finding.unsafe_fix.is_some())
        && facts.source.is_generated()
    {
        findings.iter_mut().for_each(withhold_fix);
    }
    Linted { findings, suppressed, undecided: undecided(&context) }
}

/// After a few syntax errors in one file, more tell the reader nothing: most follow from the first, or the file is
/// not Haskell at all.
fn keep_first_errors(errors: &mut Vec<Finding>) {
    let total = errors.len();
    errors.truncate(MAX_SYNTAX_ERRORS);
    if let Some(last) = errors.last_mut().filter(|_| total > MAX_SYNTAX_ERRORS) {
        last.help.push(format!("only the first {MAX_SYNTAX_ERRORS} of this file's {total} syntax errors are shown"));
    }
}

fn withhold_fix(finding: &mut Finding) {
    if finding.fix.take().or(finding.unsafe_fix.take()).is_some() {
        finding.help.push("there is no fix, because a tool writes this file; change its source instead".to_owned());
    }
}

fn identity(finding: &Finding) -> (u32, &str) {
    (finding.primary.span.start, &finding.message)
}

fn shorten_labels(finding: &mut Finding, text: &Text<'_>) {
    for label in finding.related.iter_mut().chain([&mut finding.primary]) {
        label.span = text.first_line(label.span);
    }
    let primary = finding.primary.span;
    finding.related.retain(|label| label.span != primary);
}

fn undecided(context: &Context<'_>) -> Vec<Undecided> {
    let about_matches = [
        rules::incomplete_patterns::RULE,
        rules::incomplete_uni_patterns::RULE,
        rules::incomplete_record_updates::RULE,
        rules::overlapping_patterns::RULE,
    ];
    if !about_matches.iter().any(|rule| context.selection.is_on(rule)) {
        return Vec::new();
    }
    let shorten = |open: &Undecided| Undecided { span: context.text.first_line(open.span), ..open.clone() };
    let mut undecided: Vec<Undecided> = context.found.undecided.iter().map(shorten).collect();
    undecided.sort_by_key(|open| open.span);
    undecided
}
