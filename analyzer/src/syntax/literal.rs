//! The values of character and string literals, from text that the lexer has accepted.

use std::borrow::Cow;

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

/// Moves surrogates, which a `str` cannot hold, to the last private-use code points, where they stay distinct.
const SURROGATE_SHIFT: u32 = 0x10_F800 - 0xD800;

pub enum Escape {
    Char(u32),
    /// `\&` or a gap.
    Empty,
}

/// Reads what follows a backslash, and gives its length.
pub fn escape(text: &str) -> Option<(Escape, usize)> {
    let single = |code: u8| Some((Escape::Char(code.into()), 1));
    match *text.as_bytes() {
        [b'a', ..] => single(7),
        [b'b', ..] => single(8),
        [b't', ..] => single(9),
        [b'n', ..] => single(10),
        [b'v', ..] => single(11),
        [b'f', ..] => single(12),
        [b'r', ..] => single(13),
        [quoted @ (b'\\' | b'"' | b'\''), ..] => single(quoted),
        [b'&', ..] => Some((Escape::Empty, 1)),
        [b'^', control @ b'@'..=b'_', ..] => Some((Escape::Char((control - b'@').into()), 2)),
        [b'x' | b'X', ..] => numeric_escape(text, 1, 16),
        [b'o' | b'O', ..] => numeric_escape(text, 1, 8),
        [b'0'..=b'9', ..] => numeric_escape(text, 0, 10),
        [b'D', b'E', b'L', ..] => Some((Escape::Char(127), 3)),
        // `SOH` comes before `SO`, so the longer name wins.
        [b'A'..=b'Z', ..] => (0..)
            .zip(CONTROL_NAMES)
            .find_map(|(code, name)| text.starts_with(name).then_some((Escape::Char(code), name.len()))),
        _ => {
            let after_gap = text.trim_start().strip_prefix('\\')?;
            Some((Escape::Empty, text.len() - after_gap.len()))
        }
    }
}

fn numeric_escape(text: &str, prefix: usize, radix: u32) -> Option<(Escape, usize)> {
    let end = text.len() - text[prefix..].trim_start_matches(|digit: char| digit.is_digit(radix)).len();
    let code = u32::from_str_radix(&text[prefix..end], radix).ok()?;
    (code <= char::MAX.into()).then_some((Escape::Char(code), end))
}

pub fn character(text: &str) -> u32 {
    let body = &text[1..];
    match body.strip_prefix('\\').and_then(escape) {
        Some((Escape::Char(code), _)) => code,
        _ => body.chars().next().map_or(0, u32::from),
    }
}

pub fn string(text: &str) -> Cow<'_, str> {
    let quoted = text.trim_end_matches('#');
    unescape(&quoted[1..quoted.len() - 1])
}

pub fn multiline_string(text: &str) -> String {
    let body = replace_escapes(&text[3..text.len() - 3], |out, escape, written| {
        // Gaps close first, so that their line breaks do not count.
        out.push('\\');
        out.push_str(if matches!(escape, Escape::Empty) { "&" } else { written });
    });
    let mut lines = body.split('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
    let mut joined = lines.next().unwrap_or("").to_owned();
    let indented = lines.map(split_indentation);
    let common = indented.clone().filter_map(|(width, rest)| (!rest.is_empty()).then_some(width)).min();
    for (width, rest) in indented {
        joined.push('\n');
        if !rest.is_empty() {
            joined.extend(std::iter::repeat_n(' ', width - common.unwrap_or(0)));
            joined.push_str(rest);
        }
    }
    let trimmed = joined.strip_prefix('\n').unwrap_or(&joined);
    unescape(trimmed.strip_suffix('\n').unwrap_or(trimmed)).into_owned()
}

fn split_indentation(line: &str) -> (usize, &str) {
    let rest = line.trim_start_matches([' ', '\t']);
    let indentation = line[..line.len() - rest.len()].bytes();
    (indentation.fold(0, |width, byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 }), rest)
}

fn unescape(body: &str) -> Cow<'_, str> {
    replace_escapes(body, |out, escape, _| {
        if let Escape::Char(code) = escape {
            out.extend(char::from_u32(code).or(char::from_u32(code + SURROGATE_SHIFT)));
        }
    })
}

/// Copies `body`, leaving each escape to `replace`, which also gets its text without the backslash.
fn replace_escapes(mut body: &str, replace: impl Fn(&mut String, Escape, &str)) -> Cow<'_, str> {
    if !body.contains('\\') {
        return Cow::Borrowed(body);
    }
    let mut out = String::with_capacity(body.len());
    while let Some((plain, rest)) = body.split_once('\\') {
        out.push_str(plain);
        let (escape, length) = escape(rest).unwrap_or((Escape::Empty, 0));
        replace(&mut out, escape, &rest[..length]);
        body = &rest[length..];
    }
    Cow::Owned(out + body)
}
