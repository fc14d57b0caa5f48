//! Pieces of English that many messages share.

use std::fmt::Display;

/// A longer list in a sentence is cut short.
pub(crate) const MAX_LISTED: usize = 4;

/// Longer source text in a sentence is cut short.
const MAX_EXCERPT_CHARS: usize = 60;

pub(crate) fn excerpt(source: &str) -> String {
    match source.char_indices().nth(MAX_EXCERPT_CHARS) {
        Some((end, _)) => format!("{}...", &source[..end]),
        None => source.to_owned(),
    }
}

/// "1 arrow", "2 arrows".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "`A`, `B` and `C`", or "`A`, `B`, `C`, `D` and 2 more".
pub(crate) fn quoted(items: &[impl Display], conjunction: &str) -> String {
    let mut phrases: Vec<String> = Vec::new();
    for item in items.iter().take(MAX_LISTED) {
        phrases.push(format!("`{item}`"));
    }
    if items.len() > MAX_LISTED {
        phrases.push(format!("{} more", items.len() - MAX_LISTED));
    }
    joined(&phrases, conjunction)
}

/// "a, b and c".
pub(crate) fn joined(phrases: &[String], conjunction: &str) -> String {
    match phrases {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

/// Advice that ends in lines of Haskell.
pub(crate) fn with_code(advice: &str, lines: &[impl Display]) -> String {
    let mut text = format!("{advice}:");
    for line in lines {
        text.push_str(&format!("\n    {line}"));
    }
    text
}

/// The end of a claim that holds only at some instances: " at the instance `Stream Text`".
pub(crate) fn at_instances(instances: &[String]) -> String {
    match instances {
        [] => String::new(),
        [only] => format!(" at the instance `{only}`"),
        several => format!(" at the instances {}", quoted(several, "and")),
    }
}

pub(crate) fn complete_pragma(members: &[String]) -> String {
    format!("{{-# COMPLETE {} #-}}", members.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn excerpts_are_cut_at_the_limit() {
        let longest = "λ".repeat(MAX_EXCERPT_CHARS);
        assert_eq!(excerpt(&longest), longest);
        assert_eq!(excerpt(&format!("{longest}x")), format!("{longest}..."));
    }

    #[test]
    fn lists_are_cut_at_the_limit() {
        assert_eq!(quoted(&["A"], "and"), "`A`");
        assert_eq!(quoted(&[1; MAX_LISTED], "or"), "`1`, `1`, `1` or `1`");
        assert_eq!(quoted(&[1; MAX_LISTED + 2], "and"), "`1`, `1`, `1`, `1` and 2 more");
    }
}
