//! Fixes: where their text goes, why some cannot be made, and how they are applied.

pub(crate) mod clauses;
pub(crate) mod completion;
pub(crate) mod expansion;
pub(crate) mod place;

use std::collections::BTreeMap;
use std::fmt;

use pslint_analyzer::facts::{EditObstacle, Obstacle};

use crate::finding::{Edit, Finding, Fix};

/// Applies the findings' safe fixes and counts them. A fix that touches an earlier one waits for the next run.
pub fn apply(text: &str, findings: &[Finding]) -> (String, usize) {
    apply_each(text, findings.iter().filter_map(|finding| finding.fix.as_ref()))
}

/// The same for the unsafe fixes. Apply these last: a safe fix may add a pragma, after which no case is missing.
pub fn apply_unsafe(text: &str, findings: &[Finding]) -> (String, usize) {
    apply_each(text, findings.iter().filter_map(|finding| finding.unsafe_fix.as_ref()))
}

fn apply_each<'a>(text: &str, fixes: impl Iterator<Item = &'a Fix>) -> (String, usize) {
    let mut accepted: BTreeMap<u32, &Edit> = BTreeMap::new();
    let mut applied = 0;
    for fix in fixes {
        applied += usize::from(accept(fix, text, &mut accepted));
    }
    let mut fixed = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in accepted.values() {
        fixed.push_str(&text[copied..edit.span.range().start]);
        fixed.push_str(&edit.replacement);
        copied = edit.span.range().end;
    }
    fixed.push_str(&text[copied..]);
    (fixed, applied)
}

/// Adds all of a fix's edits, or none. An edit that another fix has made already, such as an import, is made once.
fn accept<'a>(fix: &'a Fix, text: &str, accepted: &mut BTreeMap<u32, &'a Edit>) -> bool {
    let is_shared = |edit: &&Edit| accepted.get(&edit.span.start) == Some(edit);
    let mut edits: Vec<&Edit> = fix.edits.iter().collect();
    // The last edit is the fix's own. Nested matches can end at one place and lack the same case.
    let own = edits.pop();
    edits.retain(|edit| !is_shared(edit));
    edits.extend(own);
    for (index, &edit) in edits.iter().enumerate() {
        let nearest = accepted.range(..=edit.span.end).next_back();
        let touches = nearest.is_some_and(|(_, other)| other.span.end >= edit.span.start);
        if touches || text.get(edit.span.range()).is_none() {
            for added in &edits[..index] {
                accepted.remove(&added.span.start);
            }
            return false;
        }
        accepted.insert(edit.span.start, edit);
    }
    true
}

/// Why a finding of a fixable rule has no fix. It reads as the end of "because …".
#[derive(Debug)]
pub(crate) enum NoFix {
    Blocked(Obstacle),
    NoEdit(EditObstacle),
    MovesBlock,
    OpenGuards,
    OtherModule,
    SharedLine,
    ExposesConstructors,
    NothingToAdd,
}

impl NoFix {
    /// Fails if the analyzer found an obstacle.
    pub(crate) fn check(obstacle: Option<&Obstacle>) -> Result<(), NoFix> {
        obstacle.cloned().map(NoFix::Blocked).map_or(Ok(()), Err)
    }
}

impl fmt::Display for NoFix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoFix::Blocked(Obstacle::UnknownType) => write!(out, "the type could not be inferred in full"),
            NoFix::Blocked(Obstacle::NotInScope(name)) => write!(out, "`{name}` is not in scope here"),
            NoFix::Blocked(Obstacle::NeedsExtension(name)) => write!(out, "the text needs the extension {name}"),
            NoFix::Blocked(Obstacle::Kinds) => write!(out, "the signature would need kind annotations"),
            NoFix::Blocked(Obstacle::Ambiguous) => write!(out, "GHC would reject the inferred signature as ambiguous"),
            NoFix::Blocked(Obstacle::Quantifier) => write!(out, "the signature would need an explicit `forall`"),
            NoFix::Blocked(Obstacle::Preprocessor) => write!(out, "the text or its place depends on CPP"),
            NoFix::Blocked(Obstacle::Layout) => write!(out, "the declarations are set apart by braces or semicolons"),
            NoFix::OpenGuards => {
                write!(out, "a block in the last right-hand side would take the new guard for its own")
            }
            NoFix::NoEdit(EditObstacle::OpenBlock) => {
                write!(out, "a block at the end of the clause would take the new text for its own")
            }
            NoFix::NoEdit(EditObstacle::FollowingCode) => write!(out, "a new case would take in the code after it"),
            NoFix::NoEdit(EditObstacle::Preprocessor) => write!(out, "the clauses depend on CPP"),
            NoFix::NoEdit(EditObstacle::ArrowCommand) => write!(out, "the alternatives are arrow commands"),
            NoFix::NoEdit(EditObstacle::LinearTypes) => write!(out, "a linear function may not drop its argument"),
            NoFix::NoEdit(EditObstacle::NoPlaceholder) => write!(out, "the names that it needs are not in scope"),
            NoFix::NoEdit(EditObstacle::UnlistedCases) => write!(out, "not all of its cases could be listed"),
            NoFix::NoEdit(EditObstacle::HiddenConstructor) => write!(out, "this module cannot import all the cases"),
            NoFix::NoEdit(EditObstacle::Strictness) => write!(out, "the cases would evaluate more than the match does"),
            NoFix::NoEdit(EditObstacle::Pun) => write!(out, "the variable is bound by the name of its field"),
            NoFix::MovesBlock => write!(out, "a longer pattern would shift the block that starts on its line"),
            NoFix::OtherModule => write!(out, "the pragma is in another module"),
            NoFix::SharedLine => write!(out, "the declaration shares its line with other text"),
            NoFix::ExposesConstructors => write!(out, "adding a constructor would expose the type's representation"),
            NoFix::NothingToAdd => write!(out, "no synonym in scope completes the set"),
        }
    }
}

#[cfg(test)]
mod tests {
    use pslint_analyzer::span::Span;

    use super::*;
    use crate::rules::missing_complete::RULE;

    fn fixing(edits: &[(u32, u32, &str)]) -> Finding {
        let edit =
            |&(start, end, text): &(u32, u32, &str)| Edit { span: Span::new(start, end), replacement: text.to_owned() };
        Finding::new(&RULE, Span::default(), "", "")
            .with_fix(Ok(Fix { title: String::new(), edits: edits.iter().map(edit).collect() }))
    }

    #[test]
    fn fixes_apply_in_any_order() {
        assert_eq!(
            apply("a b c", &[fixing(&[(4, 5, "C")]), fixing(&[(2, 2, "x"), (0, 1, "")])]),
            (" xb C".to_owned(), 2)
        );
    }

    #[test]
    fn a_fix_that_touches_another_waits_whole() {
        let findings = [fixing(&[(2, 2, "x")]), fixing(&[(5, 5, "y"), (2, 2, "z")]), fixing(&[(0, 3, "")])];
        assert_eq!(apply("a b c", &findings), ("a xb c".to_owned(), 1));
    }

    #[test]
    fn an_edit_outside_the_text_or_inside_a_character_is_dropped() {
        assert_eq!(apply("λ", &[fixing(&[(1, 1, "x")]), fixing(&[(2, 9, "")])]), ("λ".to_owned(), 0));
    }
}
