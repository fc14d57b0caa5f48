//! A line of GHC's output as words and bracketed groups, which is all the structure that rewriting it needs.

use std::fmt::{self, Write};

use crate::with_stack;

/// GHC's own types nest far less. A deeper line is left out.
const MAX_DEPTH: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// Whether a space comes before it, which tells `!a` from `! a`.
    pub spaced: bool,
    pub kind: TreeKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeKind {
    /// A comma, a literal, or a run of characters up to a space or a bracket.
    Word(String),
    /// The opening bracket, and what stands inside.
    Group(char, Vec<Tree>),
}

impl Tree {
    pub fn word(text: impl Into<String>) -> Tree {
        Tree { spaced: true, kind: TreeKind::Word(text.into()) }
    }

    pub fn parenthesised(mut inner: Vec<Tree>) -> Tree {
        if let Some(first) = inner.first_mut() {
            first.spaced = false;
        }
        Tree { spaced: true, kind: TreeKind::Group('(', inner) }
    }

    /// Empty for a group.
    pub fn text(&self) -> &str {
        match &self.kind {
            TreeKind::Word(text) => text,
            TreeKind::Group(..) => "",
        }
    }

    pub fn is(&self, word: &str) -> bool {
        self.text() == word
    }

    /// What stands inside a group with this opening bracket.
    pub fn inside(&self, bracket: char) -> Option<&[Tree]> {
        match &self.kind {
            TreeKind::Group(opening, inner) if *opening == bracket => Some(inner),
            _ => None,
        }
    }
}

fn closing(opening: char) -> char {
    match opening {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// `None` if the brackets do not match.
pub fn read(line: &str) -> Option<Vec<Tree>> {
    let mut open: Vec<(bool, char, Vec<Tree>)> = Vec::new();
    let mut trees = Vec::new();
    let mut rest = line.trim();
    while !rest.is_empty() {
        let spaced = rest.starts_with(char::is_whitespace);
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let mut length = 1;
        match first {
            '(' | '[' | '{' if open.len() == MAX_DEPTH => return None,
            '(' | '[' | '{' => open.push((spaced, first, std::mem::take(&mut trees))),
            ')' | ']' | '}' => {
                let (spaced, opening, outer) = open.pop().filter(|&(_, opening, _)| closing(opening) == first)?;
                let inner = std::mem::replace(&mut trees, outer);
                trees.push(Tree { spaced, kind: TreeKind::Group(opening, inner) });
            }
            _ => {
                length = word_length(rest)?;
                trees.push(Tree { spaced, kind: TreeKind::Word(rest[..length].to_owned()) });
            }
        }
        rest = &rest[length..];
    }
    open.is_empty().then_some(trees)
}

fn word_length(text: &str) -> Option<usize> {
    let mut characters = text.chars();
    match (characters.next()?, characters.next(), characters.next()) {
        (',', ..) => Some(1),
        ('"', ..) | ('\'', Some('\\'), _) => literal_length(text),
        ('\'', Some(character), Some('\'')) => Some(character.len_utf8() + 2),
        _ => Some(text.find(|c: char| c.is_whitespace() || "()[]{},\"".contains(c)).unwrap_or(text.len())),
    }
}

fn literal_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    loop {
        match characters.next()? {
            (_, '\\') => drop(characters.next()),
            (at, character) if character == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// Calls `visit` on every word, at any depth.
pub fn each_word<'t>(trees: &'t [Tree], visit: &mut dyn FnMut(&'t str)) {
    for tree in trees {
        match &tree.kind {
            TreeKind::Word(text) => visit(text),
            TreeKind::Group(_, inner) => with_stack(|| each_word(inner, visit)),
        }
    }
}

pub fn any_word(trees: &[Tree], test: impl Fn(&str) -> bool) -> bool {
    let mut found = false;
    each_word(trees, &mut |word| found |= test(word));
    found
}

pub fn position(trees: &[Tree], word: &str) -> Option<usize> {
    trees.iter().position(|tree| tree.is(word))
}

pub struct Text<'t>(pub &'t [Tree]);

impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, tree) in self.0.iter().enumerate() {
            if tree.spaced && at > 0 {
                out.write_char(' ')?;
            }
            match &tree.kind {
                TreeKind::Word(text) => out.write_str(text)?,
                TreeKind::Group(opening, inner) => {
                    // Without the spaces, `(#.)` would open an unboxed tuple and `['A]` would hold a character.
                    let first = inner.first().map_or("", Tree::text);
                    let is_hash_operator = inner.len() == 1 && first.starts_with('#') && !is_unboxed_name(first);
                    let before = if is_hash_operator || first.starts_with('\'') { " " } else { "" };
                    let after = if is_hash_operator { " " } else { "" };
                    with_stack(|| write!(out, "{opening}{before}{}{after}{}", Text(inner), closing(*opening)))?;
                }
            }
        }
        Ok(())
    }
}

/// The inside of `(##)`, `(#_#)` or `(#|#)`.
fn is_unboxed_name(word: &str) -> bool {
    let middle = word.strip_prefix('#').and_then(|rest| rest.strip_suffix('#'));
    middle.is_some_and(|middle| !middle.is_empty() && middle.chars().all(|c| c == '|' || c == '_'))
}
