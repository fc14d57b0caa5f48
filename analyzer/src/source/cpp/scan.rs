//! The few things that a traditional C preprocessor sees in text.
//!
//! It knows nothing of Haskell. A prime opens a quote that lasts to the next prime or the end of the line, so
//! `x' = LIMIT` expands nothing, and `/*` opens a comment even inside a Haskell comment.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Also reported inside quotes, where only macro parameters are replaced.
    Name,
    Open,
    Close,
    Comma,
    Comment,
    UnclosedComment,
    /// A backslash that joins two lines.
    Splice,
    Newline,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Mark {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The quotation mark that is open, if any.
pub(super) type Quote = Option<u8>;

/// The bytes at which scanning must stop: those that can start a quote or a comment or end a line, and one byte from
/// the name of each macro. Text that holds none of them is copied unread.
pub(super) struct Landmarks([bool; 256]);

impl Landmarks {
    /// Every predefined macro has an underscore.
    pub fn new() -> Landmarks {
        Landmarks(std::array::from_fn(|byte| b"\n\"'\\/_".contains(&(byte as u8))))
    }

    pub fn add_macro(&mut self, name: &str) {
        if let Some(first) = name.bytes().next().filter(|_| !name.contains('_')) {
            self.0[usize::from(first)] = true;
        }
    }

    /// The next landmark from `at` on, or the start of the word that runs up to it.
    #[inline]
    pub fn next(&self, text: &str, at: usize) -> usize {
        let rest = text.as_bytes().get(at..).unwrap_or_default();
        let passed = rest.iter().position(|byte| self.0[usize::from(*byte)]).unwrap_or(rest.len());
        if rest.get(passed) == Some(&b'\n') {
            return at + passed;
        }
        at + rest[..passed].iter().rposition(|byte| !byte.is_ascii_alphanumeric()).map_or(0, |gap| gap + 1)
    }
}

/// The first mark at or after `at`.
#[inline(always)]
pub(super) fn next_mark(text: &str, mut at: usize, quote: &mut Quote) -> Mark {
    let bytes = text.as_bytes();
    while let Some(&byte) = bytes.get(at) {
        let mark = move |kind: Kind, end: usize| Mark { kind, start: at, end };
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => return mark(Kind::Name, at + name_length(&bytes[at..])),
            b'\n' => return mark(Kind::Newline, at + 1),
            b'"' | b'\'' if quote.is_none() => *quote = Some(byte),
            b'"' | b'\'' if *quote == Some(byte) => *quote = None,
            b'\\' => match splice_end(bytes, at) {
                Some(end) => return mark(Kind::Splice, end),
                None => match bytes.get(at + 1) {
                    Some(b'"' | b'\'') => at += 1,
                    Some(b'\\') if splice_end(bytes, at + 1).is_none() => at += 1,
                    _ => {}
                },
            },
            _ if quote.is_some() => {}
            b'(' => return mark(Kind::Open, at + 1),
            b')' => return mark(Kind::Close, at + 1),
            b',' => return mark(Kind::Comma, at + 1),
            b'/' if bytes.get(at + 1) == Some(&b'*') => {
                return match memchr::memmem::find(&bytes[at + 2..], b"*/") {
                    Some(inside) => mark(Kind::Comment, at + inside + 4),
                    None => mark(Kind::UnclosedComment, bytes.len()),
                };
            }
            _ => {}
        }
        at += 1;
    }
    Mark { kind: Kind::End, start: bytes.len(), end: bytes.len() }
}

/// gcc allows blanks between the backslash and the line end.
fn splice_end(bytes: &[u8], backslash: usize) -> Option<usize> {
    let next = backslash + 1 + bytes[backslash + 1..].iter().position(|byte| !is_blank(*byte))?;
    (bytes[next] == b'\n').then_some(next + 1)
}

/// The whole of a name that may go on after a backslash at the end of the line, and where it ends.
#[inline]
pub(super) fn spliced_name(text: &str, name: Mark) -> (Cow<'_, str>, usize) {
    let bytes = text.as_bytes();
    let (mut whole, mut end, mut at) = (Cow::Borrowed(&text[name.range()]), name.end, name.end);
    while bytes.get(at) == Some(&b'\\')
        && let Some(next_line) = splice_end(bytes, at)
    {
        at = next_line + name_length(&bytes[next_line..]);
        if at > next_line {
            whole.to_mut().push_str(&text[next_line..at]);
            end = at;
        }
    }
    (whole, end)
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | 0x0B | 0x0C)
}

#[inline]
fn name_length(bytes: &[u8]) -> usize {
    const IS_NAME_BYTE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < table.len() {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
            byte += 1;
        }
        table
    };
    bytes.iter().position(|byte| !IS_NAME_BYTE[usize::from(*byte)]).unwrap_or(bytes.len())
}

/// Splits off the leading letters, digits and underscores.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(name_length(text.as_bytes()))
}

/// Splits off the name that follows any blanks.
pub(super) fn split_name(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_word(skip_blanks(text));
    name.starts_with(|c: char| !c.is_ascii_digit()).then_some((name, rest))
}

/// Skips blanks and comments, but no line end.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c| u8::try_from(c).is_ok_and(is_blank));
        match text.strip_prefix("/*").and_then(|inside| inside.split_once("*/")) {
            Some((_, after)) => text = after,
            None => return text,
        }
    }
}
