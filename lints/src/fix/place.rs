//! Insertions that keep comments, Haddock's attachment, indentation, bird tracks and line ends.

use pslint_analyzer::facts::Obstacle;
use pslint_analyzer::span::Span;

use super::NoFix;
use crate::finding::Edit;
use crate::text::Text;

/// A line directly above a declaration, and so below the Haddock comment that leads it.
pub(crate) fn above(text: &Text<'_>, declaration: Span, line: &str) -> Result<Edit, NoFix> {
    let margin = margin(text, declaration)?;
    let line_end = text.line_end(declaration.start);
    Ok(insertion(text.line(declaration.start).start, format!("{margin}{line}{line_end}")))
}

/// A blank line and then `line`, below a declaration and the comments that belong to it.
pub(crate) fn below(text: &Text<'_>, declaration: Span, line: &str) -> Result<Edit, NoFix> {
    let mut edit = directly_below(text, declaration, line)?;
    let blank_line = format!("{}{}", text.line_end(edit.span.start), margin(text, declaration)?.trim_end());
    edit.replacement.insert_str(0, &blank_line);
    Ok(edit)
}

/// The same, without the blank line.
pub(crate) fn directly_below(text: &Text<'_>, declaration: Span, line: &str) -> Result<Edit, NoFix> {
    let margin = margin(text, declaration)?;
    let end = end_of_comments(text, declaration.end, margin.len());
    let rest = Span::new(end, text.line(end).end);
    if !text.slice(rest).trim().is_empty() {
        return Err(NoFix::SharedLine);
    }
    let line_end = text.line_end(end);
    Ok(insertion(rest.end, format!("{line_end}{margin}{line}")))
}

/// More items after the last of a list; one to a line if the last has a line to itself.
pub(crate) fn after_item(text: &Text<'_>, last: Span, items: &[String]) -> Edit {
    let before = text.before(last.start);
    let line_end = text.line_end(last.end);
    let has_comment = text.next_item(last.end).is_some_and(|next| text.comment_at(next).is_some());
    let separator = match text.without_track(before).trim() {
        "," if !has_comment => format!("{line_end}{before}"),
        "" if !has_comment => format!(",{line_end}{before}"),
        _ => ", ".to_owned(),
    };
    insertion(last.end, format!("{separator}{}", items.join(&separator)))
}

/// The indentation for a new line beside the declaration. Between explicit braces the line would also need a
/// semicolon, so there is no fix.
fn margin<'a>(text: &Text<'a>, declaration: Span) -> Result<&'a str, NoFix> {
    let next = text.next_code(declaration.end).map(|start| text.slice(Span::new(start, start + 1)));
    if matches!(next, Some(";" | "}")) {
        return Err(NoFix::Blocked(Obstacle::Layout));
    }
    text.margin(declaration.start).ok_or(NoFix::SharedLine)
}

/// Skips the comments that belong to the code that ends at `end`: those on its line, those indented under it, and
/// Haddock's `-- ^`.
pub(super) fn end_of_comments(text: &Text<'_>, mut end: u32, indentation: usize) -> u32 {
    let mut in_haddock = false;
    while let Some(comment) = text.next_item(end).and_then(|next| text.comment_at(next)) {
        let gap = text.slice(Span::new(end, comment.start));
        if gap.contains('#') {
            break; // A CPP directive, which a fix never crosses.
        }
        let marker = text.slice(comment).trim_start_matches(['{', '-']).trim_start().chars().next();
        let documents_previous = marker == Some('^');
        let continues = in_haddock || text.before(comment.start).len() > indentation;
        let belongs = match gap.matches('\n').count() {
            0 => true,
            1 => documents_previous || continues && marker != Some('|'),
            _ => documents_previous,
        };
        if !belongs {
            break;
        }
        in_haddock |= documents_previous;
        end = comment.start + text.slice(comment).trim_end().len() as u32;
    }
    end
}

pub(super) fn insertion(offset: u32, replacement: String) -> Edit {
    Edit { span: Span::new(offset, offset), replacement }
}
