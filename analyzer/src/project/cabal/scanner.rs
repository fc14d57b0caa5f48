//! Splits the values of cabal fields.

/// The deepest nesting of sections, imports and parentheses in a project file.
pub const MAX_NESTING: usize = 64;

/// The most components in a package, and the most folders, options, dependencies or mixins in a component.
pub const MAX_LIST_LENGTH: usize = 1024;

/// A cursor that skips white space before each token.
pub struct Scanner<'t> {
    rest: &'t str,
    depth: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Scanner<'t> {
        Scanner { rest: text, depth: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.rest.trim_start().is_empty()
    }

    pub fn sees(&self, token: &str) -> bool {
        self.rest.trim_start().starts_with(token)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let text = self.rest.trim_start();
        let (taken, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        self.rest = rest;
        taken
    }

    /// The name of a package, a component or a flag. `@` marks a template's placeholders.
    pub fn name(&mut self) -> &'t str {
        self.take_while(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '@'))
    }

    pub fn rest(&self) -> &'t str {
        self.rest.trim()
    }

    /// Reads `inside` and a closing parenthesis.
    pub fn closed<T>(&mut self, inside: impl FnOnce(&mut Scanner<'t>) -> Option<T>) -> Option<T> {
        if self.depth == MAX_NESTING {
            return None;
        }
        self.depth += 1;
        let value = inside(self)?;
        self.depth -= 1;
        self.expect(")").map(|()| value)
    }
}

/// The items of a list that commas or white space separate.
pub fn words(value: &str) -> Vec<String> {
    split(value, |c| c.is_whitespace() || c == ',')
}

/// Command-line options, which may hold commas.
pub fn options(value: &str) -> Vec<String> {
    split(value, char::is_whitespace)
}

/// Splits at separators outside quoted items and outside braces, as in the glob `{a,b}/`.
fn split(value: &str, separates: fn(char) -> bool) -> Vec<String> {
    let mut items = Vec::new();
    let mut rest = value.trim_start_matches(separates);
    while !rest.is_empty() {
        let (item, after) = match rest.strip_prefix('"') {
            Some(quoted) => unquote(quoted),
            None => {
                let mut braced = false;
                let ends = |c: char| {
                    braced = (braced || c == '{') && c != '}';
                    separates(c) && !(braced && c == ',')
                };
                let (item, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                (item.to_owned(), after)
            }
        };
        items.push(item);
        rest = after.trim_start_matches(separates);
    }
    items
}

/// The text up to the closing quote, and what follows it.
fn unquote(quoted: &str) -> (String, &str) {
    let mut item = String::new();
    let mut characters = quoted.chars();
    while let Some(c) = characters.next() {
        match c {
            '"' => break,
            '\\' => item.extend(characters.next()),
            _ => item.push(c),
        }
    }
    (item, characters.as_str())
}

/// The entries of a list that commas separate, where an entry may hold commas in brackets.
pub fn entries(value: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let separates = move |c: char| {
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    value.split(separates).map(str::trim).filter(|entry| !entry.is_empty())
}

/// Drops the `@Name@` placeholders of a template such as `ghc.cabal.in`.
pub fn without_placeholders(word: &str) -> String {
    if word.matches('@').count() % 2 == 1 {
        return word.to_owned();
    }
    word.split('@').step_by(2).collect()
}
