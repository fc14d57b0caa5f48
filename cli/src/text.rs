//! Small helpers for wording, and for keeping a user's text harmless on a terminal.

use std::borrow::Cow;

/// Escapes each character that could move the cursor, break the line or reorder it.
pub fn line(text: &str) -> Cow<'_, str> {
    escape(text, &[], as_in_rust)
}

/// As [`line`], but tabs stay.
pub fn code(text: &str) -> Cow<'_, str> {
    escape(text, &['\t'], as_in_rust)
}

/// As [`line`], but tabs and line feeds stay.
pub fn lines(text: &str) -> Cow<'_, str> {
    escape(text, &['\t', '\n'], as_in_rust)
}

/// The same JSON, with escapes for the harmful characters that JSON allows bare in a string.
pub fn json(document: &str) -> Cow<'_, str> {
    escape(document, &['\n'], |character| format!("\\u{:04x}", u32::from(character)))
}

fn as_in_rust(character: char) -> String {
    character.escape_default().collect()
}

fn escape<'t>(text: &'t str, kept: &[char], escaped: fn(char) -> String) -> Cow<'t, str> {
    let is_harmful = |character: char| {
        (character.is_control() && !kept.contains(&character))
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_harmful) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_harmful(character) {
            safe.push_str(&escaped(character));
        } else {
            safe.push(character);
        }
    }
    Cow::Owned(safe)
}

/// "1 file", "2 files", "2 matches".
pub fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

/// Suggests the candidate that a mistyped `word` most likely means.
pub fn did_you_mean<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<String> {
    const LEAST_SIMILARITY: f64 = 0.8;
    let word = word.to_lowercase().replace('_', "-");
    let (similarity, best) = candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&word, &candidate.to_lowercase()), candidate))
        .max_by(|left, right| left.0.total_cmp(&right.0))?;
    (similarity >= LEAST_SIMILARITY).then(|| format!("did you mean `{best}`?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(line("a\x1b[2J\n\t\u{9b}\u{202e}é\\"), r"a\u{1b}[2J\n\t\u{9b}\u{202e}é\");
        assert_eq!(lines("a\r\n\tb"), "a\\r\n\tb");
    }

    #[test]
    fn only_a_near_miss_is_suggested() {
        assert_eq!(did_you_mean("ghc_verison", ["exclude", "ghc-version"]).unwrap(), "did you mean `ghc-version`?");
        assert_eq!(did_you_mean("banana", ["exclude", "ghc-version"]), None);
    }
}
