//! Text to tokens, with brackets paired. Layout is left to the parser.

mod characters;
mod literals;
mod names;
mod symbols;
mod trivia;

use self::characters::Class;
use super::extensions::{Extension, Extensions};
use super::token::{Kind, Token};
use crate::span::Span;

const TAB_STOP: u32 = 8;

/// How many unclosed brackets a closing one looks past for its partner.
const UNCLOSED_LOOKBACK: usize = 8;

#[derive(Default)]
pub struct Lexed {
    /// Ends with `Kind::End`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// What is wrong with each `Kind::Invalid`.
    pub complaints: Vec<&'static str>,
    /// Directives of CPP are passed like comments.
    pub first_directive: Option<Span>,
}

pub fn lex(text: &str, extensions: Extensions) -> Lexed {
    let mut lexer = Lexer {
        text,
        bytes: text.as_bytes(),
        extensions,
        at: 0,
        starts_line: true,
        measured: (0, 1),
        link: 0,
        hashed: false,
        previous: Kind::End,
        open: Vec::new(),
        quasi_quotes_can_end: true,
        multiline_strings_can_end: true,
        lexed: Lexed { tokens: Vec::with_capacity(text.len() / 5 + 1), ..Lexed::default() },
    };
    lexer.run();
    lexer.lexed
}

struct Lexer<'t> {
    text: &'t str,
    bytes: &'t [u8],
    extensions: Extensions,
    at: usize,
    starts_line: bool,
    /// An offset and its column, from which later columns are counted.
    measured: (usize, u32),
    /// Fields of the token being read.
    link: u32,
    hashed: bool,
    previous: Kind,
    /// The index and the awaited closer of each open bracket.
    open: Vec<(usize, Kind)>,
    /// Cleared by a search that reached the end of the text, so that it is not repeated.
    quasi_quotes_can_end: bool,
    multiline_strings_can_end: bool,
    lexed: Lexed,
}

impl Lexer<'_> {
    fn run(&mut self) {
        loop {
            self.skip_spaces();
            let start = self.at;
            let Some(&byte) = self.bytes.get(start) else { break };
            if let Some(kind) = self.token(byte) {
                self.push(kind, start);
            }
        }
        let span = self.span_from(self.at);
        self.lexed.tokens.push(Token { kind: Kind::End, starts_line: false, hashed: false, span, column: 0, link: 0 });
    }

    /// Reads a token, or passes a comment.
    #[inline]
    fn token(&mut self, byte: u8) -> Option<Kind> {
        Some(match byte {
            b'a'..=b'z' | b'_' => self.variable(),
            b'A'..=b'Z' => self.constructor(),
            b'0'..=b'9' => self.number(),
            b'(' => self.open_paren(),
            b')' => self.take(1, Kind::CloseParen),
            b'[' => self.open_bracket(),
            b']' => self.take(1, Kind::CloseBracket),
            b'{' if self.byte(self.at + 1) == b'-' => return self.comment_or_pragma(),
            b'{' => self.take(1, Kind::OpenBrace),
            b'}' => self.take(1, Kind::CloseBrace),
            b',' => self.take(1, Kind::Comma),
            b';' => self.take(1, Kind::Semicolon),
            b'`' => self.take(1, Kind::Backtick),
            b'"' => self.string(),
            b'\'' => self.char_or_tick(),
            _ => match self.class(self.at) {
                (Class::Symbol, _) => return self.symbol(),
                (Class::Lower, _) => self.variable(),
                (Class::Upper, _) => self.constructor(),
                (Class::Space, width) => {
                    self.at += width;
                    return None;
                }
                (_, width) => self.unicode_bracket(width),
            },
        })
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, start: usize) {
        let column = if self.needs_column() { self.column(start) } else { 0 };
        if kind.is_opener() {
            self.open.push((self.lexed.tokens.len(), kind.closer()));
        } else if kind.is_closer() {
            self.pair(kind);
        }
        let span = self.span_from(start);
        let (starts_line, hashed, link) = (self.starts_line, self.hashed, self.link);
        self.lexed.tokens.push(Token { kind, starts_line, hashed, span, column, link });
        (self.starts_line, self.hashed, self.link, self.previous) = (false, false, 0, kind);
    }

    fn pair(&mut self, closer: Kind) {
        let mut innermost = self.open.iter().enumerate().rev().take(UNCLOSED_LOOKBACK);
        if let Some((depth, &(index, _))) = innermost.find(|(_, open)| open.1 == closer) {
            self.lexed.tokens[index].link = self.lexed.tokens.len() as u32;
            self.open.truncate(depth);
        }
    }

    fn awaits(&self, closer: Kind) -> bool {
        matches!(self.open.last(), Some(&(_, awaited)) if awaited == closer)
    }

    #[inline]
    fn needs_column(&self) -> bool {
        self.starts_line || self.previous.opens_layout()
    }

    fn column(&mut self, offset: usize) -> u32 {
        let (from, mut column) = self.measured;
        for &byte in &self.bytes[from..offset] {
            column = match byte {
                b'\n' => 1,
                b'\t' => (column - 1).saturating_add(TAB_STOP) / TAB_STOP * TAB_STOP + 1,
                0x80..=0xBF => column,
                _ => column.saturating_add(1),
            };
        }
        self.measured = (offset, column);
        column
    }

    fn open_paren(&mut self) -> Kind {
        let inside = self.at + 1;
        match self.byte(inside) {
            b'#' if self.has(Extension::UnboxedTuples) || self.has(Extension::UnboxedSums) => {
                let end = self.end_of_symbols(inside);
                let unboxed_name = matches!(&self.bytes[inside..end], [b'#', b'#'] | [b'#', b'|', .., b'#']);
                if unboxed_name || self.byte(end) != b')' {
                    return self.take(2, Kind::OpenUnboxed);
                }
            }
            b'|' if self.has(Extension::Arrows) && self.class(inside + 1).0 != Class::Symbol => {
                return self.take(2, Kind::OpenBanana);
            }
            _ => {}
        }
        self.take(1, Kind::OpenParen)
    }

    fn open_bracket(&mut self) -> Kind {
        if self.has(Extension::TemplateHaskellQuotes) {
            match &self.bytes[self.at + 1..] {
                [b'e', b'|', b'|', ..] => return self.take(4, Kind::OpenExpressionQuote),
                [b'e' | b'|', b'|', ..] => return self.take(3, Kind::OpenExpressionQuote),
                [b'|', ..] => return self.take(2, Kind::OpenExpressionQuote),
                [b'p', b'|', ..] => return self.take(3, Kind::OpenPatternQuote),
                [b't', b'|', ..] => return self.take(3, Kind::OpenTypeQuote),
                [b'd', b'|', ..] => return self.take(3, Kind::OpenDeclarationQuote),
                _ => {}
            }
        }
        if self.has(Extension::QuasiQuotes)
            && let Some(bar) = self.end_of_quoter(self.at + 1)
        {
            return self.quasi_quote(bar + 1);
        }
        self.take(1, Kind::OpenBracket)
    }

    fn quasi_quote(&mut self, body: usize) -> Kind {
        self.at = body;
        if self.quasi_quotes_can_end
            && let Some(length) = memchr::memmem::find(&self.bytes[body..], b"|]")
        {
            return self.take(length + 2, Kind::QuasiQuote);
        }
        self.quasi_quotes_can_end = false;
        self.invalid("unterminated quasi-quote")
    }

    fn unicode_bracket(&mut self, width: usize) -> Kind {
        let start = self.at;
        self.at += width;
        let allows = |extension: Extension| self.has(Extension::UnicodeSyntax) && self.has(extension);
        match &self.text[start..self.at] {
            "⟦" if allows(Extension::TemplateHaskellQuotes) => Kind::OpenExpressionQuote,
            "⟧" if allows(Extension::TemplateHaskellQuotes) => Kind::CloseQuote,
            "⦇" if allows(Extension::Arrows) => Kind::OpenBanana,
            "⦈" if allows(Extension::Arrows) => Kind::CloseBanana,
            _ => self.invalid("a character that cannot stand outside a string or comment"),
        }
    }

    fn invalid(&mut self, complaint: &'static str) -> Kind {
        self.link = self.lexed.complaints.len() as u32;
        self.lexed.complaints.push(complaint);
        Kind::Invalid
    }

    fn take(&mut self, length: usize, kind: Kind) -> Kind {
        self.at += length;
        kind
    }

    /// Zero past the end.
    #[inline]
    fn byte(&self, offset: usize) -> u8 {
        self.bytes.get(offset).copied().unwrap_or(0)
    }

    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(start as u32, self.at as u32)
    }
}
