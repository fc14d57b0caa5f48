//! The `LANGUAGE` and `OPTIONS_GHC` pragmas before a file's first token.

use super::flags::extension_of;

#[derive(Debug, Default)]
pub(super) struct Header {
    /// From both kinds of pragma, in order.
    pub extensions: Vec<String>,
    pub options: Vec<String>,
}

/// Reads what it can; a malformed pragma is for the parser to report.
pub(super) fn read(code: &str) -> Header {
    let mut header = Header::default();
    let mut rest = skip_trivia(code);
    while let Some(pragma) = rest.strip_prefix("{-#") {
        let (name, body) = split_word(pragma.trim_start());
        let after = if name.eq_ignore_ascii_case("LANGUAGE") {
            header.read_extensions(body)
        } else if name.eq_ignore_ascii_case("OPTIONS_GHC") || name.eq_ignore_ascii_case("OPTIONS") {
            header.read_options(body)
        } else {
            after_comment(pragma)
        };
        rest = skip_trivia(after);
    }
    header
}

/// Whether a file holds no more than pragmas, comments and a line that names its module.
pub(super) fn is_bare(code: &str) -> bool {
    let mut rest = skip_trivia(code);
    while let Some(pragma) = rest.strip_prefix("{-#") {
        rest = skip_trivia(after_comment(pragma));
    }
    let body = rest.strip_prefix("module ").and_then(|header| header.split_once("where"));
    skip_trivia(body.map_or(rest, |(_, body)| body)).is_empty()
}

impl Header {
    fn read_extensions<'t>(&mut self, mut rest: &'t str) -> &'t str {
        loop {
            let (name, after) = split_word(skip_trivia(rest));
            if !name.is_empty() {
                self.extensions.push(name.to_owned());
            }
            let after = skip_trivia(after);
            match after.strip_prefix(',') {
                Some(more) => rest = more,
                None => return after_comment(after),
            }
        }
    }

    fn read_options<'t>(&mut self, body: &'t str) -> &'t str {
        let Some((inside, after)) = body.split_once("#-}") else { return "" };
        for option in split_options(inside) {
            self.extensions.extend(extension_of(&option).map(str::to_owned));
            self.options.push(option);
        }
        after
    }
}

/// GHC takes words, with double quotes around any part, or a Haskell list of strings.
fn split_options(text: &str) -> Vec<String> {
    let is_list = text.trim_start().starts_with('[');
    let mut words = vec![];
    let mut word = String::new();
    let mut is_quoted = false;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => word.extend(characters.next()),
            _ if is_quoted || !(is_list || character.is_whitespace()) => word.push(character),
            _ if word.is_empty() => {}
            _ => words.push(std::mem::take(&mut word)),
        }
    }
    words.extend((!word.is_empty()).then_some(word));
    words
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// Skips white space, comments, and the `#` lines that GHC's lexer ignores.
fn skip_trivia(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start();
        if rest.starts_with("--") || is_ignored_line(rest) {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        } else if rest.starts_with("{-") && !rest.starts_with("{-#") {
            rest = after_comment(&rest[2..]);
        } else {
            return rest;
        }
    }
}

fn is_ignored_line(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| {
        rest.starts_with('!')
            || matches!(split_word(rest).0, "line" | "pragma")
            || rest.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit())
    })
}

/// What follows the nested comment whose inside starts `text`.
pub(super) fn after_comment(text: &str) -> &str {
    let bytes = text.as_bytes();
    let mut depth = 1usize;
    let mut at = 0;
    while let Some(found) = memchr::memchr2(b'{', b'-', &bytes[at..]) {
        at += found;
        match bytes[at..] {
            [b'{', b'-', ..] => (depth, at) = (depth + 1, at + 2),
            [b'-', b'}', ..] if depth == 1 => return &text[at + 2..],
            [b'-', b'}', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    ""
}
