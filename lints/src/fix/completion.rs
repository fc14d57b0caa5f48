//! The edit that writes a match's missing cases.

use pslint_analyzer::facts::{Completion, Incomplete, Site};
use pslint_analyzer::span::Span;

use super::{NoFix, clauses};
use crate::finding::Fix;
use crate::missing_cases::{arrow, branch, left_side};
use crate::text::Text;

pub(crate) fn fix(text: &Text<'_>, incomplete: &Incomplete, completion: &Completion) -> Result<Fix, NoFix> {
    let site = completion.site.as_ref().map_err(|obstacle| NoFix::NoEdit(*obstacle))?;
    let placeholder = &completion.placeholder;
    let written = |arrow: &str, column: usize| -> Vec<String> {
        let width = column.saturating_sub(1);
        let clause = |case: &Vec<String>| format!("{:width$} {arrow} {placeholder}", left_side(incomplete, case));
        completion.cases.iter().map(clause).collect()
    };
    let plain_arrow = arrow(&incomplete.kind);
    let edit = match site {
        Site::AfterClauses(existing) => {
            let next = |left: &Span| text.next_code(left.end);
            let is_unicode = existing.left_sides.iter().filter_map(next).any(|start| text.rest(start).starts_with('→'));
            let arrow = if is_unicode { "→" } else { plain_arrow };
            clauses::after_last(text, existing, &written(arrow, clauses::arrow_column(text, existing)))
        }
        Site::AfterGuard { last, condition, open_block } => {
            clauses::after_guard(text, *last, *open_block, &format!("| {condition} {plain_arrow} {placeholder}"))?
        }
        Site::AfterKeyword => clauses::after_keyword(text, incomplete.span, &written(plain_arrow, 0)),
        Site::BetweenBraces(inside) => clauses::between_braces(text, *inside, &written(plain_arrow, 0)),
    };
    let title = match (site, &incomplete.kind, completion.cases.len()) {
        (Site::AfterGuard { .. }, ..) => "Add a last guard".to_owned(),
        (_, kind, 1) => format!("Add the missing {}", branch(kind)),
        (_, kind, count) => format!("Add the {count} missing {}s", branch(kind)),
    };
    let mut edits = clauses::imports(text, &completion.imports)?;
    edits.push(edit);
    Ok(Fix { title, edits })
}
