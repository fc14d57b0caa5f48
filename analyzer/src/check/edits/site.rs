//! Finds the place in a match where new cases go.

use super::code::Code;
use crate::facts::{Clauses, EditObstacle, MatchKind, OpenBlock, Site};
use crate::resolve::hir::{Clause, Match, Pattern, PatternKind};
use crate::span::Span;
use crate::syntax::ImplicitBlock;

/// `condition` is a guard that always holds, if the module can write one.
pub fn find(code: Code<'_>, body: &Match<'_>, condition: Option<String>) -> Result<Site, EditObstacle> {
    // The span of a `case` command is that of its `proc`.
    if body.kind == MatchKind::Case && code.slice(body.span).starts_with("proc") {
        return Err(EditObstacle::ArrowCommand);
    }
    let Some(last) = body.clauses.last() else { return in_empty_match(code, body.span) };
    if depends_on_preprocessor(code, body, last) {
        return Err(EditObstacle::Preprocessor);
    }
    match (last_guard(code, last), condition) {
        (Some(guard), Some(condition)) if last.patterns.iter().all(is_irrefutable) => {
            let is_written = code.keeps_column(guard.start) && code.ends_in_file(guard) && code.stays_in_branch(guard);
            let open_block = open_block(code, guard)?;
            let site = Site::AfterGuard { last: code.prepared.to_file(guard), condition, open_block };
            is_written.then_some(site).ok_or(EditObstacle::Preprocessor)
        }
        // A binding with no arguments cannot have a second clause.
        _ if body.arity == 0 => Err(EditObstacle::NoPlaceholder),
        _ => clauses(code, body.clauses, last).map(Site::AfterClauses),
    }
}

/// `last` is the clause that new ones follow.
///
/// # A semicolon must get out of the last clause's blocks
///
/// It does so by standing to their left. That is not possible in the first column, nor after a keyword whose block
/// would start with the semicolon itself:
///
/// ```haskell
/// case flag of { True -> 1 where }
/// ```
pub fn clauses(code: Code<'_>, all: &[Clause<'_>], last: &Clause<'_>) -> Result<Clauses, EditObstacle> {
    let separator = code.previous(last.span.start).filter(|(character, _)| matches!(character, ';' | '{'));
    let traps_semicolon = |block: &ImplicitBlock| block.span.range().is_empty() || block.column == 1;
    if separator.is_some() && code.open_blocks(last.span).any(traps_semicolon) {
        return Err(EditObstacle::OpenBlock);
    }
    if code.block_ending_with(last.span).is_some_and(|block| block.is_cut_short) {
        return Err(EditObstacle::FollowingCode);
    }
    Ok(Clauses {
        left_sides: all.iter().map(|clause| code.prepared.to_file(clause.left)).collect(),
        last: code.prepared.to_file(last.span),
        separator: separator.map(|(_, span)| code.prepared.to_file(span)),
        open_block: open_block(code, last.span)?,
    })
}

/// Fails if the block lines up with the one around it, since no column then lies outside the one and inside the other.
fn open_block(code: Code<'_>, span: Span) -> Result<Option<OpenBlock>, EditObstacle> {
    match code.open_blocks(span).filter(|block| !block.span.range().is_empty()).last() {
        Some(block) if block.lines_up => Err(EditObstacle::OpenBlock),
        Some(block) => Ok(Some(OpenBlock { indentation: block.column as usize - 1, takes_guards: block.takes_guards })),
        None => Ok(None),
    }
}

/// Whether the last clause writes the function between its first two arguments.
pub fn is_infix(code: Code<'_>, body: &Match<'_>) -> bool {
    match (&body.kind, body.clauses.last().map(|clause| clause.patterns)) {
        (MatchKind::Function(name), Some([left, right, ..])) if left.span.end <= right.span.start => {
            code.slice(Span::new(left.span.end, right.span.start)).contains(name.as_str())
        }
        _ => false,
    }
}

fn in_empty_match(code: Code<'_>, span: Span) -> Result<Site, EditObstacle> {
    if !code.prepared.is_verbatim(span) || !code.inactive_lines(span.end, span.end).is_empty() {
        return Err(EditObstacle::Preprocessor);
    }
    let Some(('}', closer)) = code.previous(span.end) else { return Ok(Site::AfterKeyword) };
    let inside = code.previous(closer.start).map_or(closer.start, |(_, opener)| opener.end);
    if code.prepared.crosses_conditional(span) {
        return Err(EditObstacle::Preprocessor);
    }
    Ok(Site::BetweenBraces(code.prepared.to_file(Span::new(inside, closer.start))))
}

/// # New cases and CPP
///
/// A conditional inside one clause does no harm. One that holds clauses does, as the missing case may be among them:
///
/// ```haskell
/// describe Linux = "Linux"
/// #ifdef WINDOWS
/// describe Windows = "Windows"
/// #endif
/// ```
pub fn depends_on_preprocessor(code: Code<'_>, body: &Match<'_>, last: &Clause<'_>) -> bool {
    let hides_clauses = |pair: &[Clause<'_>]| !code.inactive_lines(pair[0].span.end, pair[1].span.start).is_empty();
    let column = || code.prepared.file.position(code.prepared.to_file(last.span).start).1 as usize - 1;
    let continues_match = |line: &&str| {
        let indentation = line.len() - line.trim_start().len();
        let is_clause = || match body.kind {
            MatchKind::Function(name) => {
                !line.trim_start().starts_with("{-") && line.split([' ', '`']).any(|word| word == name.as_str())
            }
            _ => true,
        };
        indentation > column() || indentation == column() && is_clause()
    };
    !code.keeps_column(last.span.start)
        || !code.ends_in_file(last.span)
        || !code.stays_in_branch(body.clauses[0].span.to(last.span))
        || body.clauses.windows(2).any(hides_clauses)
        || code.inactive_lines(last.span.end, last.span.end).iter().any(continues_match)
}

/// From the clause's last bar to the end of its right-hand side.
fn last_guard(code: Code<'_>, clause: &Clause<'_>) -> Option<Span> {
    let branch = clause.branches.last()?;
    let (_, bar) = code.previous(branch.guards.first()?.span.start).filter(|(character, _)| *character == '|')?;
    // The span of an expression leaves out the parentheses around it.
    let mut end = branch.body.span.end;
    while let Some((_, closer)) = code.next(end).filter(|(next, span)| *next == ')' && span.end <= clause.span.end) {
        end = closer.end;
    }
    Some(Span::new(bar.start, end))
}

fn is_irrefutable(mut pattern: &Pattern<'_>) -> bool {
    while let PatternKind::Bang { inner, .. } | PatternKind::As(_, inner) | PatternKind::Typed(inner, _) = pattern.kind
    {
        pattern = inner;
    }
    matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Lazy(_))
}
