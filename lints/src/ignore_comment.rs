//! Writes the comment that silences one finding.

use std::path::Path;

use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;

use crate::finding::{Edit, Finding, Fix};
use crate::rules::{syntax_error, unused_suppression};
use crate::text::Text;

/// `comments` are those of the module. `None` if no comment can safely go on the finding's line or above it.
pub fn ignore_comment(source: &SourceFile, comments: &[Span], path: &Path, finding: &Finding) -> Option<Fix> {
    if [syntax_error::RULE.name, unused_suppression::RULE.name].contains(&finding.rule) {
        return None;
    }
    let (text, start) = (Text::of(source, comments, path), finding.primary.span.start);
    let comment = format!("-- pslint: ignore {}", finding.rule);
    // At the end of the line it silences that line alone. Above a declaration it would silence all of it.
    let edit = at_line_end(&text, start, &comment).or_else(|| above(&text, start, &comment))?;
    Some(Fix { title: format!("Ignore this finding of {}", finding.rule), edits: vec![edit] })
}

fn at_line_end(text: &Text<'_>, offset: u32, comment: &str) -> Option<Edit> {
    let line = text.line(offset);
    let code = text.slice(Span::new(offset, line.end)).trim_end();
    let end = offset + code.len() as u32;
    let is_blocked =
        is_in_comment(text, end) || code.ends_with('\\') || may_cross_lines(code) || is_directive(text, line);
    (!is_blocked).then(|| Edit { span: Span::new(end, line.end), replacement: format!(" {comment}") })
}

fn above(text: &Text<'_>, offset: u32, comment: &str) -> Option<Edit> {
    let (line, before) = (text.line(offset), text.before(offset));
    let code = text.without_track(before).trim_start();
    let follows_backslash = text.slice(Span::new(0, line.start)).trim_end().ends_with('\\');
    let starts_in_comment = is_in_comment(text, line.start);
    let margin = &before[..before.len() - code.len()];
    (!(starts_in_comment || follows_backslash || may_cross_lines(code) || is_directive(text, line))).then(|| Edit {
        span: Span::new(line.start, line.start),
        replacement: format!("{margin}{comment}{}", text.line_end(offset)),
    })
}

/// Whether a comment starts before the offset and reaches it.
fn is_in_comment(text: &Text<'_>, offset: u32) -> bool {
    let before = &text.comments[..text.comments.partition_point(|comment| comment.start < offset)];
    before.last().is_some_and(|comment| comment.end >= offset)
}

/// Whether a quasi-quote, a multi-line string or a pragma may start or end in this code. A comment would change its text.
fn may_cross_lines(code: &str) -> bool {
    let is_name_part = |character: char| character.is_alphanumeric() || matches!(character, '.' | '_' | '\'');
    let opens_quote = |rest: &str| rest.trim_start_matches(is_name_part).starts_with('|');
    ["|]", "\"\"\"", "{-#", "#-}"].iter().any(|mark| code.contains(mark)) || code.split('[').skip(1).any(opens_quote)
}

fn is_directive(text: &Text<'_>, line: Span) -> bool {
    text.slice(line).starts_with('#')
}
