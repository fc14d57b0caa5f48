//! A module's text as lines of code, comments, bird tracks and prose.

use std::ffi::OsStr;
use std::path::Path;

use pslint_analyzer::facts::ModuleFacts;
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;

/// A span that is outside the text, or splits a character, reads as empty.
pub(crate) struct Text<'a> {
    source: &'a SourceFile,
    /// In the order of the text.
    pub comments: &'a [Span],
    literate: bool,
}

impl<'a> Text<'a> {
    pub fn new(facts: &'a ModuleFacts, path: &Path) -> Text<'a> {
        Text::of(&facts.source, &facts.comments, path)
    }

    pub fn of(source: &'a SourceFile, comments: &'a [Span], path: &Path) -> Text<'a> {
        let extension = path.extension().and_then(OsStr::to_str);
        let literate = matches!(extension, Some("lhs" | "lhs-boot" | "lhsig"));
        Text { source, comments, literate }
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.source.text.len() as u32)
    }

    pub fn slice(&self, span: Span) -> &'a str {
        self.source.text.get(span.range()).unwrap_or_default()
    }

    /// The line that holds the offset, without its line end.
    pub fn line(&self, offset: u32) -> Span {
        self.source.line_span(self.source.line_of(offset))
    }

    pub fn next_line(&self, offset: u32) -> Option<Span> {
        let next = self.source.line_of(offset) + 1;
        (next < self.source.line_count()).then(|| self.source.line_span(next))
    }

    /// How the line at the offset ends; for a last line with no end, how the one before it does.
    pub fn line_end(&self, offset: u32) -> &'static str {
        let line = self.next_line(offset).unwrap_or_else(|| self.line(offset));
        if self.slice(Span::new(0, line.start)).ends_with("\r\n") { "\r\n" } else { "\n" }
    }

    /// What follows the offset on its line.
    pub fn rest(&self, offset: u32) -> &'a str {
        self.slice(Span::new(offset, self.line(offset).end.max(offset)))
    }

    /// What precedes the offset on its line.
    pub fn before(&self, offset: u32) -> &'a str {
        self.slice(Span::new(self.line(offset).start, offset))
    }

    /// The bird track and indentation before the offset, unless something else precedes it on its line.
    pub fn margin(&self, offset: u32) -> Option<&'a str> {
        let before = self.before(offset);
        self.without_track(before).trim().is_empty().then_some(before)
    }

    pub fn without_track(&self, line: &'a str) -> &'a str {
        if self.literate { line.strip_prefix('>').unwrap_or(line) } else { line }
    }

    /// The span if it lies on one line, else its first line without a trailing comment.
    pub fn first_line(&self, span: Span) -> Span {
        let Some((first, _)) = self.slice(span).split_once('\n') else { return span };
        let mut end = span.start + first.trim_end().len() as u32;
        let last_comment = self.comments[..self.comments.partition_point(|comment| comment.start < end)].last();
        if let Some(comment) = last_comment.filter(|comment| comment.start > span.start && comment.end >= end) {
            end = span.start + self.slice(Span::new(span.start, comment.start)).trim_end().len() as u32;
        }
        Span::new(span.start, end)
    }

    pub fn comment_at(&self, offset: u32) -> Option<Span> {
        let index = self.comments.binary_search_by_key(&offset, |comment| comment.start).ok()?;
        self.comments.get(index).copied().filter(|comment| comment.end > offset)
    }

    /// The pragma among the comments that only blanks keep from the offset. It may start on an earlier line.
    pub fn pragma_before(&self, offset: u32) -> Option<Span> {
        let last = *self.comments[..self.comments.partition_point(|comment| comment.start < offset)].last()?;
        let is_adjacent =
            last.end <= offset && self.slice(Span::new(last.end, offset)).trim_matches([' ', '\t']).is_empty();
        (is_adjacent && self.slice(last).starts_with("{-#")).then_some(last)
    }

    /// Where the next code or comment starts, past white space, bird tracks, prose and CPP directives.
    pub fn next_item(&self, offset: u32) -> Option<u32> {
        let mut rest = Span::new(offset, self.line(offset).end);
        let mut in_prose = self.literate && self.slice(self.line(offset)).starts_with('>');
        loop {
            let unread = self.slice(rest).trim_start();
            if !unread.is_empty() {
                return Some(rest.end - unread.len() as u32);
            }
            let line = self.next_line(rest.end)?;
            let content = self.slice(line);
            rest = Span::new(line.end, line.end);
            if self.literate && (content.starts_with("\\begin{code}") || content.starts_with("\\end{code}")) {
                in_prose = content.starts_with("\\end");
            } else if in_prose && content.starts_with('>') {
                rest.start = line.start + 1;
            } else if !in_prose && !content.starts_with('#') {
                rest = line;
            }
        }
    }

    /// Where the next code starts.
    pub fn next_code(&self, offset: u32) -> Option<u32> {
        let mut start = self.next_item(offset)?;
        while let Some(comment) = self.comment_at(start) {
            start = self.next_item(comment.end)?;
        }
        Some(start)
    }
}
