//! hsc2hs and c2hs, whose inputs are Haskell with holes that C fills.
//!
//! A hole inside a declaration becomes a quasi-quote, which is unknown whether it stands for a type, a value or a
//! pattern:
//!
//! ```haskell
//! newtype Mode = Mode #{type mode_t}     -- newtype Mode = Mode [c||]
//! pattern ReadOnly = #const O_RDONLY     -- pattern ReadOnly = [c||]
//! ```

use super::{end_of_line, end_of_literal, end_of_opaque, overwrite};

const HOLE: &str = "[c||]";

const CONDITIONALS: [&str; 6] = ["if", "ifdef", "ifndef", "elif", "else", "endif"];

/// The constructs that give no Haskell, or whole declarations.
const STATEMENTS: [&str; 9] = ["include", "define", "undef", "let", "def", "enum", "error", "warning", "pragma"];

pub(super) fn from_hsc2hs(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    while let Some(start) = copy_to_hash(text, &mut code) {
        if text[start..].starts_with("##") {
            // One `#` that is meant for GHC. It must stay beside the name or bracket that it belongs to.
            code.push_str(if text[start + 2..].starts_with(')') { " #" } else { "# " });
            continue;
        }
        let rest = text[start + 1..].trim_start_matches([' ', '\t']);
        let inside = rest.strip_prefix('{').map(str::trim_start);
        let end = end_of_construct(text, text.len() - rest.len() + usize::from(inside.is_some()), inside.is_some());
        let keyword = first_word(inside.unwrap_or(rest));
        if CONDITIONALS.contains(&keyword) && inside.is_none() {
            copy_directive(text, &mut code, start, end);
        } else {
            overwrite(&mut code, text, start..end, if STATEMENTS.contains(&keyword) { "" } else { HOLE });
        }
    }
    code
}

pub(super) fn from_c2hs(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let end_after =
        |start: usize, closer: &str| text[start..].find(closer).map_or(text.len(), |at| start + at + closer.len());
    while let Some(start) = copy_to_hash(text, &mut code) {
        let (before, rest) = (&text[..start], &text[start + 1..]);
        if before.ends_with('{') && code.pop().is_some() {
            let end = end_after(start, "#}");
            let hook = text[start..end].trim_matches(['#', '}', ' ']);
            let replacement = match first_word(hook) {
                "import" => hook,
                "context" | "enum" | "fun" | "pointer" | "class" | "typedef" | "default" => "",
                _ => HOLE,
            };
            overwrite(&mut code, text, start - 1..end, replacement);
        } else if !before.is_empty() && !before.ends_with('\n') {
            code.push('#');
        } else if CONDITIONALS.contains(&first_word(rest.trim_start())) {
            copy_directive(text, &mut code, start, end_of_construct(text, start, false));
        } else {
            let end = if first_word(rest) == "c" {
                end_after(start, "\n#endc")
            } else {
                end_of_construct(text, start, false)
            };
            overwrite(&mut code, text, start..end, "");
        }
    }
    code
}

/// Copies on to the next `#` outside comments and literals, and returns its offset.
fn copy_to_hash(text: &str, code: &mut String) -> Option<usize> {
    let mut at = code.len();
    while at < text.len() && text.as_bytes()[at] != b'#' {
        at = end_of_opaque(text, at);
    }
    code.push_str(&text[code.len()..at]);
    (at < text.len()).then_some(at)
}

/// The tools take a directive anywhere on its line, but CPP wants the `#` first.
fn copy_directive(text: &str, code: &mut String, start: usize, end: usize) {
    let kept = code.trim_end_matches([' ', '\t']).len();
    let indent = code.len() - kept;
    code.truncate(kept);
    code.push_str(&text[start..end]);
    code.extend(std::iter::repeat_n(' ', indent));
}

/// A construct in braces ends after its `}`. Any other ends with its line, or before a bracket that it did not open.
fn end_of_construct(text: &str, mut at: usize, is_braced: bool) -> usize {
    let bytes = text.as_bytes();
    let mut depth = 0_usize;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => return at + usize::from(is_braced),
            b')' | b']' | b'}' => depth -= 1,
            b'\n' if depth == 0 && !is_braced => return at,
            b'\\' if text[at + 1..].starts_with(['\r', '\n']) => at = end_of_line(text, at).min(text.len() - 1),
            _ => {}
        }
        at = end_of_literal(bytes, at);
    }
    text.len()
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default()
}
