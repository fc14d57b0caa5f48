//! Spaces, comments and the heads of pragmas.

use super::Lexer;
use crate::span::Span;
use crate::syntax::token::Kind;

const CPP_DIRECTIVES: [&str; 9] = ["define", "elif", "else", "endif", "if", "ifdef", "ifndef", "include", "undef"];

impl Lexer<'_> {
    #[inline]
    pub(super) fn skip_spaces(&mut self) {
        // Most tokens follow one space or none, and this takes either without a branch.
        self.at += usize::from(self.byte(self.at) == b' ');
        loop {
            match self.byte(self.at) {
                b' ' => self.at += 1,
                b'\n' => {
                    let line = self.at + 1;
                    self.at = self.end_of_spaces(line);
                    self.starts_line = true;
                    self.measured = (self.at, (self.at - line) as u32 + 1);
                }
                _ => return,
            }
        }
    }

    #[inline]
    fn end_of_spaces(&self, mut offset: usize) -> usize {
        while let Some(&bytes) = self.bytes.get(offset..).and_then(<[u8]>::first_chunk::<16>) {
            let count = (u128::from_le_bytes(bytes) ^ u128::from_le_bytes([b' '; 16])).trailing_zeros() as usize / 8;
            offset += count;
            if count < bytes.len() {
                return offset;
            }
        }
        (offset..self.bytes.len()).find(|&at| self.bytes[at] != b' ').unwrap_or(self.bytes.len())
    }

    fn skip_line(&mut self) {
        let rest = &self.bytes[self.at..];
        self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }

    pub(super) fn line_comment(&mut self) {
        let start = self.at;
        self.skip_line();
        let mut span = self.span_from(start);
        span.end -= u32::from(self.byte(self.at - 1) == b'\r');
        self.lexed.comments.push(span);
    }

    /// Passes the line that starts with the `#` ahead, if it is a shebang, a line marker or a directive of CPP.
    pub(super) fn skip_directive(&mut self) -> bool {
        let start = self.at;
        let (before, rest) = (&self.text[..start], &self.text[start + 1..]);
        let is_shebang = rest.starts_with('!');
        let margin = if is_shebang { before.strip_suffix(' ').unwrap_or(before) } else { before };
        if !margin.is_empty() && !margin.ends_with('\n') {
            return false;
        }
        let word = self.text.len() - rest.trim_start_matches(' ').len();
        let word = &self.text[word..self.end_of_identifier(word)];
        let needs_cpp = CPP_DIRECTIVES.contains(&word);
        let is_marker = word.starts_with(|first: char| first.is_ascii_digit()) || matches!(word, "line" | "pragma");
        if !(is_shebang || needs_cpp || is_marker) {
            return false;
        }
        self.skip_line();
        if needs_cpp {
            self.lexed.first_directive.get_or_insert(Span::new(start as u32, self.at as u32));
        }
        true
    }

    /// A pragma that is no part of the grammar is passed like a comment.
    pub(super) fn comment_or_pragma(&mut self) -> Option<Kind> {
        let start = self.at;
        let is_pragma = self.byte(start + 2) == b'#';
        if is_pragma {
            let name = self.text.len() - self.text[start + 3..].trim_start().len();
            let end = self.end_of_identifier(name);
            if let Some(kind) = pragma(&self.text[name..end]) {
                self.at = end;
                return Some(kind);
            }
        }
        let Some(end) = self.end_of_comment(start + 2) else {
            self.at = start + 2;
            let kind = self.invalid("unterminated comment");
            self.push(kind, start);
            self.at = self.bytes.len();
            return None;
        };
        self.at = end;
        self.lexed.comments.push(self.span_from(start));
        if is_pragma && self.needs_column() {
            // If a block or a line starts here, GHC's layout uses the column of the pragma itself.
            let spaces = self.bytes[end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            self.measured = (end + spaces, self.column(start));
        } else if is_pragma && let Some(column) = column_pragma(&self.text[start + 3..end]) {
            self.measured = (end, column);
        }
        None
    }

    fn end_of_comment(&self, mut offset: usize) -> Option<usize> {
        let mut depth = 1usize;
        while depth > 0 {
            offset += memchr::memchr2(b'{', b'-', &self.bytes[offset..])?;
            match (self.byte(offset), self.byte(offset + 1)) {
                (b'{', b'-') => (depth, offset) = (depth + 1, offset + 2),
                (b'-', b'}') => (depth, offset) = (depth - 1, offset + 2),
                _ => offset += 1,
            }
        }
        Some(offset)
    }
}

/// The column that a `COLUMN` pragma gives to what follows it. Layout heeds it, though positions do not.
fn column_pragma(contents: &str) -> Option<u32> {
    let (name, column) = contents.strip_suffix("#-}")?.trim().split_once(' ')?;
    column.trim().parse().ok().filter(|&column| column > 0 && name.eq_ignore_ascii_case("COLUMN"))
}

fn pragma(name: &str) -> Option<Kind> {
    Some(match name.to_ascii_uppercase().as_str() {
        "INLINE" | "NOINLINE" | "NOTINLINE" | "INLINABLE" | "INLINEABLE" | "OPAQUE" => Kind::InlinePragma,
        "COMPLETE" => Kind::CompletePragma,
        "SOURCE" => Kind::SourcePragma,
        "SCC" => Kind::CostCentrePragma,
        "WARNING" | "DEPRECATED" => Kind::WarningPragma,
        "RULES" | "SPECIALISE" | "SPECIALIZE" | "ANN" | "MINIMAL" => Kind::DeclarationPragma,
        "UNPACK" | "NOUNPACK" | "CTYPE" => Kind::MarkerPragma,
        "OVERLAPPING" | "OVERLAPPABLE" | "OVERLAPS" | "INCOHERENT" => Kind::MarkerPragma,
        _ => return None,
    })
}
