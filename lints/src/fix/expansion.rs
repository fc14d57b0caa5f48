//! The edit that spells out a wildcard: its clause is written once for each case.

use pslint_analyzer::facts::Expansion;
use pslint_analyzer::span::Span;

use super::{NoFix, clauses};
use crate::finding::{Edit, Fix};
use crate::text::Text;

pub(crate) fn fix(text: &Text<'_>, wildcard: Span, expansion: &Expansion) -> Result<Fix, NoFix> {
    let clause = expansion.layout.last;
    if text.line(wildcard.end).end < clause.end && clauses::fixes_column(text.rest(wildcard.end)) {
        return Err(NoFix::MovesBlock);
    }
    let before = text.slice(Span::new(clause.start, wildcard.start));
    let after = text.slice(Span::new(wildcard.end, clause.end));
    // Spaces that line up the arrows make room for the longer pattern.
    let padding = after.len() - after.trim_start_matches(' ').len();
    let width = text.slice(wildcard).chars().count() + padding.saturating_sub(1);
    let after = &after[padding.saturating_sub(1)..];
    let copies: Vec<String> =
        expansion.patterns.iter().map(|pattern| format!("{before}{pattern:width$}{after}")).collect();
    let (first, others) = copies.split_first().ok_or(NoFix::NothingToAdd)?;

    // One edit covers the whole clause, so that a fix inside it waits, and is then made in each copy.
    let added = clauses::after_last(text, &expansion.layout, others);
    let comments = text.slice(Span::new(clause.end, added.span.start));
    let mut edits = clauses::imports(text, &expansion.imports)?;
    edits.push(Edit { span: clause.to(added.span), replacement: format!("{first}{comments}{}", added.replacement) });
    Ok(Fix { title: "Spell out the cases".to_owned(), edits })
}
