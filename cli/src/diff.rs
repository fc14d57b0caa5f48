//! Unified diffs that `git apply` and `patch -p1` accept.

use std::ops::Range;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use similar::{Algorithm, DiffOp, DiffTag};

use crate::terminal::Look;
use crate::text;

const CONTEXT_LINES: usize = 3;

/// It works on bytes, so that the patch fits a file with a byte-order mark, CRLF or Latin-1.
pub fn unified(name: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let (old, new) = (lines(old), lines(new));
    let mut patch = format!("--- {}\n+++ {}\n", quoted("a", name), quoted("b", name)).into_bytes();
    // Myers's algorithm takes the square of the number of inserted lines.
    let steps = similar::capture_diff_slices(Algorithm::Patience, &old, &new);
    for hunk in similar::group_diff_ops(steps, CONTEXT_LINES) {
        let (before, after) = (extent(&hunk, DiffOp::old_range), extent(&hunk, DiffOp::new_range));
        patch.extend(format!("@@ -{before} +{after} @@\n").bytes());
        for (tag, old_range, new_range) in hunk.iter().map(DiffOp::as_tag_tuple) {
            if tag == DiffTag::Equal {
                push_lines(&mut patch, b' ', &old[old_range]);
            } else {
                push_lines(&mut patch, b'-', &old[old_range]);
                push_lines(&mut patch, b'+', &new[new_range]);
            }
        }
    }
    patch
}

/// A patch for reading rather than applying: coloured, and with control characters escaped.
pub fn for_terminal(patch: &[u8], look: Look) -> String {
    let paint = |line: &str| {
        let style = match line.as_bytes().first() {
            Some(b'+') => AnsiColor::Green.on_default(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        look.paint(style, text::code(line)) + "\n"
    };
    String::from_utf8_lossy(patch).lines().map(paint).collect()
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|byte| *byte == b'\n').collect()
}

/// "start,length" for one side of a hunk.
fn extent(hunk: &[DiffOp], side: fn(&DiffOp) -> Range<usize>) -> String {
    let start = hunk.first().map_or(0, |first| side(first).start);
    let length: usize = hunk.iter().map(|step| side(step).len()).sum();
    format!("{},{length}", start + usize::from(length > 0))
}

fn push_lines(patch: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        patch.push(sign);
        patch.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            patch.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

/// An odd name goes in quotes with octal escapes, as git writes it.
fn quoted(side: &str, name: &Path) -> String {
    let portable = crate::paths::portable(name);
    let bytes = if cfg!(windows) { portable.as_bytes() } else { name.as_os_str().as_encoded_bytes() };
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\\');
    if bytes.iter().all(is_plain) {
        return format!("{side}/{portable}");
    }
    let spell = |byte: &u8| {
        if is_plain(byte) || *byte == b' ' { char::from(*byte).to_string() } else { format!("\\{byte:03o}") }
    };
    format!("\"{side}/{}\"", bytes.iter().map(spell).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_last_line_end_and_an_odd_name_are_written_as_git_does() {
        let patch = unified(Path::new("é \n.hs"), b"a\nb", b"a\nb\nc\n");
        let expected = "--- \"a/\\303\\251 \\012.hs\"\n+++ \"b/\\303\\251 \\012.hs\"\n\
                        @@ -1,2 +1,3 @@\n a\n-b\n\\ No newline at end of file\n+b\n+c\n";
        assert_eq!(String::from_utf8(patch).unwrap(), expected);
    }

    #[test]
    fn a_terminal_gets_no_escape_code_from_the_file() {
        assert_eq!(for_terminal(b"+\x1b[2J\r\n", Look { color: false, unicode: true }), "+\\u{1b}[2J\n");
    }
}
