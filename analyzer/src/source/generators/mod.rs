//! The plain Haskell in the inputs of hsc2hs, c2hs, alex and happy.
//!
//! Such a file is never checked, but its importers need its declarations. As with literate files, what is not Haskell
//! becomes blanks, byte for byte, so that offsets stay those of the file.

mod foreign;
mod grammar;

use std::ops::Range;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Hsc2hs,
    C2hs,
    Alex,
    Happy,
}

impl Generator {
    pub fn of(path: &Path) -> Option<Generator> {
        Some(match path.extension()?.to_str()? {
            "hsc" => Generator::Hsc2hs,
            "chs" => Generator::C2hs,
            "x" => Generator::Alex,
            "y" | "ly" => Generator::Happy,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Generator::Hsc2hs => "hsc2hs",
            Generator::C2hs => "c2hs",
            Generator::Alex => "alex",
            Generator::Happy => "happy",
        }
    }

    /// Whether the tool runs the C preprocessor, with C's headers.
    pub(super) fn reads_c(self) -> bool {
        matches!(self, Generator::Hsc2hs | Generator::C2hs)
    }

    /// The extensions that the extracted code may need without saying so.
    pub(super) fn extensions(self) -> &'static [&'static str] {
        if self.reads_c() { &["QuasiQuotes", "ForeignFunctionInterface"] } else { &[] }
    }

    pub(super) fn extract(self, text: &str) -> String {
        match self {
            Generator::Hsc2hs => foreign::from_hsc2hs(text),
            Generator::C2hs => foreign::from_c2hs(text),
            Generator::Alex => grammar::from_alex(text),
            Generator::Happy => grammar::from_happy(text),
        }
    }
}

/// Appends `replacement` and blanks in place of a range of the text, keeping its length and its line ends.
fn overwrite(code: &mut String, text: &str, range: Range<usize>, replacement: &str) {
    let bytes = &text.as_bytes()[range];
    let fits = bytes.get(..replacement.len()).is_some_and(|start| !start.contains(&b'\n'));
    let replacement = if fits { replacement } else { "" };
    code.push_str(replacement);
    code.extend(bytes[replacement.len()..].iter().map(|&byte| if byte == b'\n' { '\n' } else { ' ' }));
}

/// The end of the string or character literal that starts at `start`, or of the one byte there if none does.
fn end_of_literal(bytes: &[u8], start: usize) -> usize {
    let follows_name = start > 0 && (bytes[start - 1].is_ascii_alphanumeric() || b"_'".contains(&bytes[start - 1]));
    match bytes[start..] {
        [b'"', ..] => {
            let mut at = start + 1;
            while at < bytes.len() && !matches!(bytes[at], b'"' | b'\n') {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            bytes.len().min(at + 1)
        }
        [b'\'', b'\\', _, b'\'', ..] if !follows_name => start + 4,
        [b'\'', _, b'\'', ..] if !follows_name => start + 3,
        _ => start + 1,
    }
}

/// The end of the comment or literal that starts at `start`, or of the one byte there if none does.
fn end_of_opaque(text: &str, start: usize) -> usize {
    match text.as_bytes()[start..] {
        [b'{', b'-', ..] => text.len() - super::header::after_comment(&text[start + 2..]).len(),
        [b'-', b'-', b'>' | b'|', ..] => start + 3,
        [b'-', b'-', ..] => end_of_line(text, start),
        _ => end_of_literal(text.as_bytes(), start),
    }
}

fn end_of_line(text: &str, start: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[start..]).map_or(text.len(), |length| start + length)
}
