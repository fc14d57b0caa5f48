//! The preprocessed text around a match, and what CPP does to the same place in the file.

use crate::resolve::module::SourceModule;
use crate::source::Prepared;
use crate::span::Span;
use crate::syntax::ImplicitBlock;

/// Offsets and spans refer to the preprocessed text, unless a name says `file`.
#[derive(Clone, Copy)]
pub struct Code<'t> {
    pub prepared: &'t Prepared,
    comments: &'t [Span],
    blocks: &'t [ImplicitBlock],
}

impl<'t> Code<'t> {
    pub fn of(module: &'t SourceModule<'t>) -> Code<'t> {
        Code { prepared: module.text, comments: &module.parsed.comments, blocks: &module.parsed.blocks }
    }

    /// Whether a word of some new text is a macro, so that CPP would replace it.
    pub fn has_macro_in<'n>(self, new_text: impl Iterator<Item = &'n str>) -> bool {
        let is_gap = |character: char| !character.is_alphanumeric() && character != '_';
        new_text.flat_map(|text| text.split(is_gap)).any(|word| self.prepared.macro_names.contains(word))
    }

    pub fn slice(self, span: Span) -> &'t str {
        self.prepared.code().get(span.range()).unwrap_or_default()
    }

    /// The last character before the offset that is neither white space nor in a comment, and where it stands.
    pub fn previous(self, mut offset: u32) -> Option<(char, Span)> {
        loop {
            let before = self.slice(Span::new(0, offset)).trim_end();
            let (start, character) = before.char_indices().next_back()?;
            let span = Span::new(start as u32, before.len() as u32);
            match self.comment_around(span.start) {
                Some(comment) => offset = comment.start,
                None => return Some((character, span)),
            }
        }
    }

    /// The first such character at or after the offset.
    pub fn next(self, mut offset: u32) -> Option<(char, Span)> {
        let code = self.prepared.code();
        loop {
            let rest = code.get(offset as usize..)?.trim_start();
            let (start, character) = ((code.len() - rest.len()) as u32, rest.chars().next()?);
            match self.comment_around(start) {
                Some(comment) => offset = comment.end,
                None => return Some((character, Span::new(start, start + character.len_utf8() as u32))),
            }
        }
    }

    /// The implicit blocks that start in the span and are still open at its end, from the inside out.
    pub fn open_blocks(self, span: Span) -> impl Iterator<Item = &'t ImplicitBlock> {
        self.blocks_from(span.end)
            .take_while(move |block| span.start < block.span.start && block.span.start <= span.end)
    }

    /// The implicit block that ends with this item.
    pub fn block_ending_with(self, item: Span) -> Option<&'t ImplicitBlock> {
        let mut ending = self.blocks_from(item.end).take_while(|block| block.span.end == item.end);
        ending.find(|block| block.span.start <= item.start)
    }

    /// Those that end at the offset or later.
    fn blocks_from(self, offset: u32) -> impl Iterator<Item = &'t ImplicitBlock> {
        self.blocks[self.blocks.partition_point(|block| block.span.end < offset)..].iter()
    }

    fn comment_around(self, offset: u32) -> Option<Span> {
        let index = self.comments.partition_point(|comment| comment.end <= offset);
        self.comments.get(index).copied().filter(|comment| comment.start <= offset)
    }

    /// Whether the word occurs in the span, other than as a part of a longer name.
    pub fn has_word(self, span: Span, word: &str) -> bool {
        let is_name_part = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\'');
        let text = self.slice(span);
        text.match_indices(word).any(|(start, _)| {
            !text[..start].ends_with(is_name_part)
                && !text[start + word.len()..].starts_with(is_name_part)
                && self.comment_around(span.start + start as u32).is_none()
        })
    }

    pub fn whole(self) -> Span {
        Span::new(0, self.prepared.code().len() as u32)
    }

    /// Whether the token at the offset has the column in the file that it has in the code.
    pub fn keeps_column(self, offset: u32) -> bool {
        let line_start = self.slice(Span::new(0, offset)).rfind('\n').map_or(0, |index| index + 1);
        self.prepared.is_verbatim(Span::new(line_start as u32, offset + 1))
    }

    /// Whether text written after the span in the file comes right after it in the code. It does not if the span ends
    /// in the middle of a macro.
    pub fn ends_in_file(self, span: Span) -> bool {
        let end = self.prepared.to_file(span).end;
        self.next(span.end).is_none_or(|(_, next)| self.prepared.to_file(next).start >= end)
    }

    /// Whether the span starts and ends in the same branch of every CPP conditional.
    pub fn stays_in_branch(self, span: Span) -> bool {
        if !self.prepared.crosses_conditional(span) {
            return true;
        }
        let mut depth = 0_usize;
        for directive in self.file_text(self.prepared.to_file(span)).lines().filter_map(directive) {
            match directive {
                _ if directive.starts_with("if") => depth += 1,
                _ if depth == 0 && (directive.starts_with("el") || directive.starts_with("endif")) => return false,
                _ if directive.starts_with("endif") => depth -= 1,
                _ => {}
            }
        }
        depth == 0
    }

    /// The first line of code of each branch that CPP left out between two offsets.
    ///
    /// The `#else` of the branch that holds `start` is left out, since it replaces that code and does not continue it.
    pub fn inactive_lines(self, start: u32, end: u32) -> Vec<&'t str> {
        if self.prepared.inactive.is_empty() {
            return Vec::new();
        }
        let file_start = self.prepared.to_file(Span::new(start.saturating_sub(1), start)).end;
        let file_end = match self.next(end) {
            Some((_, next)) => self.prepared.to_file(next).start,
            None => self.prepared.file.text.len() as u32,
        };
        let between = Span::new(file_start, file_end.max(file_start));
        if !self.file_text(between).lines().find_map(directive).is_some_and(|first| first.starts_with("if")) {
            return Vec::new();
        }
        let is_code =
            |line: &&str| !(line.trim().is_empty() || directive(line).is_some() || line.trim_start().starts_with("--"));
        let branches = self.prepared.inactive.iter().filter(|branch| between.contains(**branch));
        branches.filter_map(|&branch| self.file_text(branch).lines().find(is_code)).collect()
    }

    fn file_text(self, file_span: Span) -> &'t str {
        self.prepared.file.text.get(file_span.range()).unwrap_or_default()
    }
}

/// What follows the `#` of a CPP directive.
fn directive(line: &str) -> Option<&str> {
    line.strip_prefix('#').map(str::trim_start)
}
