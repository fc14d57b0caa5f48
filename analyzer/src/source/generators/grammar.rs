//! alex and happy, whose inputs hold Haskell in a first and a last block of braces, around the grammar.
//!
//! The types that alex declares by itself are appended, since a lexer's users match on them.

use std::ops::Range;

use super::{end_of_literal, end_of_opaque, overwrite};

const ALEX_RETURN: &str =
    "data AlexReturn a = AlexEOF | AlexError AlexInput | AlexSkip AlexInput Int | AlexToken AlexInput Int a\n";

const ALEX_POSITION: &str = "data AlexPosn = AlexPn !Int !Int !Int deriving (Eq, Ord, Show)\n";

const ALEX_MONAD: &str = "newtype Alex a = Alex { unAlex :: AlexState -> Either String (AlexState, a) }\n";

pub(super) fn from_alex(text: &str) -> String {
    let mut code = code_blocks(text);
    let wrapper = text.lines().find_map(|line| line.trim_start().strip_prefix("%wrapper")).unwrap_or_default();
    let has_monad = wrapper.contains("monad");
    let has_position = has_monad || wrapper.contains("posn") || wrapper.contains("gscan");
    let declared = [(true, ALEX_RETURN), (has_position, ALEX_POSITION), (has_monad, ALEX_MONAD)];
    code.push('\n');
    code.extend(declared.into_iter().filter(|(is_declared, _)| *is_declared).map(|(_, declaration)| declaration));
    code
}

pub(super) fn from_happy(text: &str) -> String {
    code_blocks(text)
}

fn code_blocks(text: &str) -> String {
    let header = header(text);
    let trailer = trailer(text).filter(|trailer| header.as_ref().is_none_or(|header| header.end < trailer.start));
    let mut code = String::with_capacity(text.len());
    for block in header.into_iter().chain(trailer) {
        let gap = code.len()..block.start;
        overwrite(&mut code, text, gap, "");
        code.push_str(&text[block]);
    }
    let rest = code.len()..text.len();
    overwrite(&mut code, text, rest, "");
    code
}

/// The inside of the block that starts the file.
fn header(text: &str) -> Option<Range<usize>> {
    let start = after_blanks(text, 0);
    text[start..].starts_with('{').then(|| inside_of_block(text, start))?
}

/// The inside of the block that ends the file. Its brace starts a line, which that of a rule's action hardly ever does.
fn trailer(text: &str) -> Option<Range<usize>> {
    let mut openings = text.rmatch_indices("\n{").map(|(at, _)| at + 1);
    let inside = inside_of_block(text, openings.find(|&at| !text[at..].starts_with("{-"))?)?;
    (after_blanks(text, inside.end + 1) == text.len()).then_some(inside)
}

/// Like the tools, this counts the braces outside literals, those of comments too.
fn inside_of_block(text: &str, opening: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (opening + 1, 0_usize);
    loop {
        match bytes.get(at)? {
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some(opening + 1..at),
            b'}' => depth -= 1,
            _ => {}
        }
        at = end_of_literal(bytes, at);
    }
}

/// Passes white space and comments.
fn after_blanks(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - text[at..].trim_start().len();
        match text.as_bytes()[at..] {
            [b'-', b'-', ..] => at = super::end_of_line(text, at),
            [b'{', b'-', ..] => at = end_of_opaque(text, at),
            _ => return at,
        }
    }
}
