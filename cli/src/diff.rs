//! The lines in which two texts differ, and unified diffs that `git apply` and `patch -p1` accept.

use std::ops::Range;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use imara_diff::{Algorithm, Diff, InternedInput};

use crate::terminal::Look;
use crate::text;

const CONTEXT_LINES: usize = 3;

/// The lines `old` of one text became the lines `new` of the other. Lines count from 0.
pub struct Replaced {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

pub fn replaced_lines<Line: AsRef<[u8]>>(old: &[Line], new: &[Line]) -> Vec<Replaced> {
    let mut input = InternedInput::default();
    input.update_before(old.iter().map(Line::as_ref));
    input.update_after(new.iter().map(Line::as_ref));
    let widen = |lines: Range<u32>| lines.start as usize..lines.end as usize;
    let diff = Diff::compute(Algorithm::Myers, &input);
    diff.hunks().map(|hunk| Replaced { old: widen(hunk.before), new: widen(hunk.after) }).collect()
}

/// It works on bytes, so that the patch fits a file with a byte-order mark, CRLF or Latin-1.
pub fn unified(name: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let (old, new) = (lines(old), lines(new));
    let mut patch = format!("--- {}\n+++ {}\n", quoted("a", name), quoted("b", name)).into_bytes();
    let share_context = |earlier: &Replaced, later: &Replaced| later.old.start - earlier.old.end <= 2 * CONTEXT_LINES;
    for hunk in replaced_lines(&old, &new).chunk_by(share_context) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (above, below) = (first.old.start.min(CONTEXT_LINES), (old.len() - last.old.end).min(CONTEXT_LINES));
        let before = first.old.start - above..last.old.end + below;
        let after = first.new.start - above..last.new.end + below;
        patch.extend(format!("@@ -{} +{} @@\n", extent(&before), extent(&after)).bytes());
        let mut unchanged_from = before.start;
        for replaced in hunk {
            push_lines(&mut patch, b' ', &old[unchanged_from..replaced.old.start]);
            push_lines(&mut patch, b'-', &old[replaced.old.clone()]);
            push_lines(&mut patch, b'+', &new[replaced.new.clone()]);
            unchanged_from = replaced.old.end;
        }
        push_lines(&mut patch, b' ', &old[unchanged_from..before.end]);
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
fn extent(lines: &Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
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
    fn changes_share_a_hunk_only_where_their_contexts_touch() {
        let headings = |between: usize| {
            let same: String = (0..between).map(|line| format!("{line}\n")).collect();
            let patch = unified(Path::new("A.hs"), same.as_bytes(), format!("first\n{same}last\n").as_bytes());
            let patch = String::from_utf8(patch).unwrap();
            patch.lines().filter(|line| line.starts_with("@@")).collect::<Vec<&str>>().join(" ")
        };
        assert_eq!(headings(0), "@@ -0,0 +1,2 @@");
        assert_eq!(headings(6), "@@ -1,6 +1,8 @@");
        assert_eq!(headings(7), "@@ -1,3 +1,4 @@ @@ -5,3 +6,4 @@");
    }

    #[test]
    fn a_terminal_gets_no_escape_code_from_the_file() {
        assert_eq!(for_terminal(b"+\x1b[2J\r\n", Look { color: false, unicode: true }), "+\\u{1b}[2J\n");
    }
}
