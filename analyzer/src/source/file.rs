//! A decoded file and its lines.

use std::sync::OnceLock;

use memchr::{memchr, memchr_iter};

use super::SourceError;
use super::encoding::{self, Encoding};
use crate::span::Span;

/// A decoded file, as its author sees it. Offsets and lines past its end are taken to mean its end.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub text: String,
    encoding: Encoding,
    has_byte_order_mark: bool,
    /// Built on first use, since most files have no findings.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    /// A file of plain UTF-8.
    pub fn new(text: String) -> SourceFile {
        SourceFile::with_encoding(text, Encoding::Utf8, false)
    }

    pub(super) fn with_encoding(text: String, encoding: Encoding, has_byte_order_mark: bool) -> SourceFile {
        SourceFile { text, encoding, has_byte_order_mark, line_starts: OnceLock::new() }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32 + 1)).collect()
        })
    }

    /// The line that holds `offset`, from 0.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|start| *start <= offset) as u32 - 1
    }

    /// The empty line after a last line end counts, so that every offset has a line.
    pub fn line_count(&self) -> u32 {
        self.line_starts().len() as u32
    }

    /// A line, counted from 0, without its line end.
    pub fn line_span(&self, line: u32) -> Span {
        let length = self.text.len() as u32;
        let start = self.line_starts().get(line as usize).copied().unwrap_or(length);
        let end = self.line_starts().get(line as usize + 1).map_or(length, |next| next - 1);
        Span::new(start, end - u32::from(self.text[start as usize..end as usize].ends_with('\r')))
    }

    /// Line and column, both from 1. Each character is one column, a tab too.
    pub fn position(&self, offset: u32) -> (u32, u32) {
        (self.line_of(offset) + 1, self.line_before(offset).chars().count() as u32 + 1)
    }

    /// The column in UTF-16 code units, from 1.
    pub fn utf16_column(&self, offset: u32) -> u32 {
        self.line_before(offset).encode_utf16().count() as u32 + 1
    }

    fn line_before(&self, offset: u32) -> &str {
        let mut end = self.text.len().min(offset as usize);
        while !self.text.is_char_boundary(end) {
            end -= 1;
        }
        &self.text[self.line_starts()[self.line_of(offset) as usize] as usize..end]
    }

    /// How the first line ends: `"\n"` or `"\r\n"`.
    pub fn line_end(&self) -> &'static str {
        match memchr(b'\n', self.text.as_bytes()) {
            Some(at) if self.text[..at].ends_with('\r') => "\r\n",
            _ => "\n",
        }
    }

    /// The bytes of `new_text` in this file's encoding, with its byte-order mark.
    pub fn encode(&self, new_text: &str) -> Result<Vec<u8>, SourceError> {
        encoding::encode(new_text, self.encoding, self.has_byte_order_mark)
    }
}
