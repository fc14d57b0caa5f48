//! The outline that `.cabal` files, `cabal.project` and cabal's configuration share: fields and nested sections.

use super::scanner::MAX_NESTING;
use crate::project::problem::Problem;

/// A field, `name: value`, or a section, `name value` with items under it.
#[derive(Clone, Debug)]
pub struct Item {
    /// In lower case.
    pub name: String,
    pub value: String,
    /// `None` for a field.
    pub body: Option<Vec<Item>>,
    /// `None` for an item that was translated from another format.
    pub line: Option<u32>,
}

impl Item {
    pub fn field(name: &str, value: impl Into<String>) -> Item {
        Item { name: name.to_owned(), value: value.into(), body: None, line: None }
    }

    pub fn section(name: &str, value: impl Into<String>, body: Vec<Item>) -> Item {
        Item { body: Some(body), ..Item::field(name, value) }
    }
}

/// The value of the last field of this name.
pub fn field<'i>(items: &'i [Item], name: &str) -> Option<&'i str> {
    items.iter().rfind(|item| item.body.is_none() && item.name == name).map(|item| item.value.trim())
}

/// Reads all that can be understood. A line that cannot be is skipped.
pub fn parse(text: &str, problems: &mut Vec<Problem>) -> Vec<Item> {
    let mut parser = Parser { rest: text, line: 1, indent: Some(0), problems };
    let mut items = parser.items(0, 0);
    while parser.eat('}') {
        parser.report("this `}` closes nothing");
        items.extend(parser.items(0, 0));
    }
    items
}

struct Parser<'t, 'p> {
    rest: &'t str,
    line: u32,
    /// The width of the white space before `rest`, if nothing else precedes it on its line.
    indent: Option<usize>,
    problems: &'p mut Vec<Problem>,
}

impl<'t> Parser<'t, '_> {
    fn report(&mut self, message: impl Into<String>) {
        self.problems.push(Problem::new(Some(self.line), message));
    }

    /// Skips white space, line breaks and comments.
    fn skip_blanks(&mut self) {
        loop {
            let mut characters = self.rest.chars();
            match characters.next() {
                Some('\n') => {
                    self.line += 1;
                    self.indent = Some(0);
                }
                Some(c) if c.is_whitespace() => self.indent = self.indent.map(|width| width + 1),
                Some('-') if self.at_comment() => {
                    self.take_until(|_| false);
                    continue;
                }
                _ => return,
            }
            self.rest = characters.as_str();
        }
    }

    /// After other text on a line, `--make` is an option.
    fn at_comment(&self) -> bool {
        self.rest
            .strip_prefix("--")
            .is_some_and(|after| self.indent.is_some() || !after.starts_with(char::is_alphabetic))
    }

    fn eat(&mut self, c: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(c) else { return false };
        self.rest = rest;
        self.indent = None;
        true
    }

    /// Takes text up to a character that `ends` it, or to the end of the line.
    fn take_until(&mut self, ends: impl Fn(char) -> bool) -> &'t str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| c == '\n' || ends(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        self.indent = None;
        taken
    }

    fn items(&mut self, least_indent: usize, depth: usize) -> Vec<Item> {
        let mut items = Vec::new();
        if depth > MAX_NESTING {
            self.report(format!("sections are nested more than {MAX_NESTING} deep; the rest of the file is ignored"));
            self.rest = "";
        }
        loop {
            self.skip_blanks();
            let outdented = self.indent.is_some_and(|width| width < least_indent);
            if self.rest.is_empty() || self.rest.starts_with('}') || outdented {
                return items;
            }
            items.extend(self.item(depth));
        }
    }

    fn item(&mut self, depth: usize) -> Option<Item> {
        let (indent, line) = (self.indent, Some(self.line));
        let name = self.take_until(|c| !(c.is_alphanumeric() || matches!(c, '-' | '_' | '.'))).to_lowercase();
        if name.is_empty() {
            let text = self.take_until(|_| false);
            self.problems.push(Problem::unreadable(line, "line", text));
            return None;
        }
        self.take_until(|c| !c.is_whitespace());
        if self.eat(':') {
            return Some(Item { name, value: self.value(indent), body: None, line });
        }
        let value = self.section_arguments();
        self.skip_blanks();
        let body = if self.eat('{') {
            let body = self.items(0, depth + 1);
            self.close(line);
            body
        } else {
            self.items(indent.map_or(usize::MAX, |width| width + 1), depth + 1)
        };
        Some(Item { name, value, body: Some(body), line })
    }

    fn section_arguments(&mut self) -> String {
        let mut depth = 0_usize;
        let text = self.rest;
        let ends = |&(offset, c): &(usize, char)| {
            depth = if c == ')' { depth.saturating_sub(1) } else { depth + usize::from(c == '(') };
            c == '\n' || (depth == 0 && (matches!(c, '{' | '}') || text[offset..].starts_with(" --")))
        };
        let end = text.char_indices().find(ends).map_or(text.len(), |(offset, _)| offset);
        self.rest = &text[end..];
        if self.rest.starts_with(" --") {
            self.take_until(|_| false);
        }
        text[..end].trim().to_owned()
    }

    fn close(&mut self, opened: Option<u32>) {
        if !self.eat('}') {
            self.problems.push(Problem::new(opened, "a `{` is never closed"));
        }
    }

    /// The value of a field. One that starts its line goes on through the lines that are indented further.
    fn value(&mut self, field_indent: Option<usize>) -> String {
        let opened = Some(self.line);
        self.skip_blanks();
        let braced = self.eat('{');
        let mut value = String::new();
        loop {
            self.skip_blanks();
            let continues = match (self.indent, field_indent) {
                (Some(width), Some(field_width)) => width > field_width,
                (width, _) => width.is_none(),
            };
            let ends_at_brace = braced || field_indent.is_none();
            if self.rest.is_empty() || !(braced || continues) || (ends_at_brace && self.rest.starts_with('}')) {
                break;
            }
            value.push_str(without_comment(self.take_until(|c| ends_at_brace && c == '}')));
            value.push('\n');
        }
        if braced {
            self.close(opened);
        }
        value
    }
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&(offset, _): &(usize, &str)| {
        let (before, after) = (&line[..offset], &line[offset + 2..]);
        before.ends_with([' ', '\t']) && after.chars().next().is_none_or(char::is_whitespace)
    };
    line.match_indices("--").find(starts_comment).map_or(line, |(offset, _)| &line[..offset])
}
