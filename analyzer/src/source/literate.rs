//! Literate Haskell: prose becomes blanks, byte for byte, so that offsets stay those of the file.

use std::ffi::OsStr;
use std::path::Path;

use super::problem::{Problem, add_problem};
use crate::span::Span;

const BEGIN: &str = "\\begin{code}";
const END: &str = "\\end{code}";

pub fn is_literate(path: &Path) -> bool {
    matches!(path.extension().and_then(OsStr::to_str), Some("lhs" | "lhs-boot" | "lhsig" | "ly"))
}

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Bird,
    Prose,
    /// Code between `\begin{code}` and `\end{code}`, or a line for CPP.
    Kept,
    /// An empty line, a shebang, or the marker of a code block.
    Neutral,
}

pub(super) fn unlit(text: &str, problems: &mut Vec<Problem>) -> String {
    let mut code = String::with_capacity(text.len());
    let mut open_block: Option<Span> = None;
    let mut previous = (Line::Neutral, Span::default());
    for whole_line in text.split_inclusive('\n') {
        let line = whole_line.trim_end_matches(['\r', '\n']);
        let span = Span::new(code.len() as u32, (code.len() + line.len()) as u32);
        let kind = match line.trim_ascii() {
            _ if open_block.is_some() && line.starts_with(END) => {
                open_block = None;
                Line::Neutral
            }
            _ if open_block.is_some() => Line::Kept,
            _ if line.starts_with('>') => Line::Bird,
            _ if line.starts_with("#!") => Line::Neutral,
            _ if line.starts_with('#') => Line::Kept,
            "" => Line::Neutral,
            // GHC 9.6 wants the marker alone on its line; later versions ignore what follows it.
            marker if marker.starts_with(BEGIN) => {
                open_block = Some(span);
                Line::Neutral
            }
            END => {
                add_problem(problems, span, "`\\end{code}` has no `\\begin{code}`");
                Line::Neutral
            }
            _ => Line::Prose,
        };
        if let ((Line::Bird, bird), (Line::Prose, _)) | ((Line::Prose, _), (Line::Bird, bird)) =
            (previous, (kind, span))
        {
            add_problem(problems, bird, "a blank line must separate `>` code from prose");
        }
        let blanks = match kind {
            Line::Bird => 1,
            Line::Kept => 0,
            Line::Prose | Line::Neutral => line.len(),
        };
        code.extend(std::iter::repeat_n(' ', blanks));
        code.push_str(&whole_line[blanks..]);
        previous = (kind, span);
    }
    if let Some(begin) = open_block {
        add_problem(problems, begin, "`\\begin{code}` has no `\\end{code}`");
    }
    code
}
