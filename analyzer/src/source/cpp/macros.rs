//! Macro definitions, and the table of those in force.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::predefined::{self, Predefined};
use super::scan::{Kind, Landmarks, next_mark, skip_blanks, split_name};
use crate::source::options::{Build, Preprocessing};

#[derive(Debug)]
pub(super) struct Macro {
    /// Absent for a macro that is used without parentheses.
    pub arity: Option<usize>,
    pub body: Vec<Part>,
}

#[derive(Debug)]
pub(super) enum Part {
    Text(String),
    Parameter { index: usize, is_in_string: bool },
}

impl Macro {
    /// Parses what follows the name in a `#define`.
    pub fn parse(definition: &str) -> Result<Macro, &'static str> {
        let mut parameters = FxHashMap::default();
        let (arity, text) = match definition.strip_prefix('(') {
            Some(list) => {
                let text = parse_parameters(list, &mut parameters).ok_or("the macro's parameter list is malformed")?;
                (Some(parameters.len()), text)
            }
            None => (None, definition),
        };
        let text = skip_blanks(text);
        let mut body = vec![];
        let mut plain = String::new();
        let (mut at, mut quote) = (0, None);
        while at < text.len() {
            let mark = next_mark(text, at, &mut quote);
            plain.push_str(&text[at..mark.start]);
            at = mark.end;
            if let Some(&index) = parameters.get(&text[mark.range()]) {
                body.push(Part::Text(std::mem::take(&mut plain)));
                body.push(Part::Parameter { index, is_in_string: quote == Some(b'"') });
            } else if mark.kind != Kind::Comment {
                // A comment leaves no space behind, which is how `a/**/b` pastes.
                plain.push_str(&text[mark.range()]);
            }
        }
        plain.truncate(plain.trim_ascii_end().len());
        body.push(Part::Text(plain));
        Ok(Macro { arity, body })
    }

    /// Reads `a##b` as pasting and `#a` as a string, which a traditional preprocessor does not.
    pub fn with_hashes(mut self) -> Macro {
        // Text and parameters take turns, and text comes first and last.
        for at in (0..self.body.len()).step_by(2) {
            let [Part::Text(text), rest @ ..] = &mut self.body[at..] else { continue };
            *text = pasted(text);
            if let [Part::Parameter { is_in_string: is_in_string @ false, .. }, Part::Text(after), ..] = rest
                && text.ends_with('#')
            {
                text.replace_range(text.len() - 1.., "\"");
                *is_in_string = true;
                after.insert(0, '"');
            }
        }
        self
    }
}

/// The text without each `##` and the blanks around it.
fn pasted(text: &str) -> String {
    let mut pieces = text.split("##");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |mut joined, piece| {
        joined.truncate(joined.trim_ascii_end().len());
        joined + piece.trim_ascii_start()
    })
}

/// Returns the text after the closing parenthesis.
fn parse_parameters<'t>(mut list: &'t str, parameters: &mut FxHashMap<&'t str, usize>) -> Option<&'t str> {
    if let Some(after) = skip_blanks(list).strip_prefix(')') {
        return Some(after);
    }
    loop {
        let (name, after) = split_name(list)?;
        if parameters.insert(name, parameters.len()).is_some() {
            return None;
        }
        match skip_blanks(after).strip_prefix(',') {
            Some(more) => list = more,
            None => return skip_blanks(after).strip_prefix(')'),
        }
    }
}

pub(super) struct Macros<'p> {
    pub predefined: Predefined<'p>,
    /// `None` records an `#undef`, which hides a predefined macro too.
    written: FxHashMap<Box<str>, Option<Rc<Macro>>>,
    /// For each first byte, the lengths of the names in `written`, as a bit set. It rules out most names without hashing.
    lengths: [u64; 128],
    pub landmarks: Landmarks,
    /// Names that a branch of a guessed conditional defines or undefines.
    doubtful: FxHashSet<Box<str>>,
    /// A header was not found, or a build script was not run, and might have defined anything.
    pub lacks_header: bool,
    /// A header of `configure` results was included, of which only a part is built in.
    pub lacks_configuration: bool,
}

impl<'p> Macros<'p> {
    pub fn new(options: &'p Preprocessing<'p>) -> Macros<'p> {
        Macros {
            predefined: Predefined { options, other_compiler: None },
            written: FxHashMap::default(),
            lengths: [0; 128],
            landmarks: Landmarks::new(),
            doubtful: FxHashSet::default(),
            lacks_header: matches!(options.build, Build::Cabal(build) if build.may_define_more),
            lacks_configuration: false,
        }
    }

    /// Defines a name, or undefines it.
    pub fn set(&mut self, name: &str, definition: Option<Macro>) {
        let (slot, bit) = length_bit(name);
        self.lengths[slot] |= bit;
        self.landmarks.add_macro(name);
        self.doubtful.remove(name);
        self.written.insert(name.into(), definition.map(Rc::new));
    }

    /// Takes the argument of `-D`. A malformed one defines nothing.
    pub fn define_from_option(&mut self, option: &str) {
        let (head, value) = option.split_once('=').unwrap_or((option, "1"));
        if let Some((name, parameters)) = split_name(head)
            && let Ok(definition) = Macro::parse(&format!("{parameters} {value}"))
        {
            self.set(name, Some(definition));
        }
    }

    pub fn doubt(&mut self, name: &str) {
        self.doubtful.insert(name.into());
    }

    /// The names that the file, a header or an option has defined or undefined, in this build or perhaps in the user's.
    pub fn into_names(mut self) -> FxHashSet<Box<str>> {
        self.doubtful.extend(self.written.into_keys());
        self.doubtful
    }

    /// A quick test that is false for nearly every name that is not a macro.
    #[inline]
    pub fn may_define(&self, name: &str) -> bool {
        let (slot, bit) = length_bit(name);
        self.lengths[slot] & bit != 0 || predefined::may_define(name)
    }

    pub fn get(&self, name: &str) -> Option<Rc<Macro>> {
        match self.written.get(name) {
            Some(written) => written.clone(),
            None => Macro::parse(&self.predefined.definition(name)?).ok().map(Rc::new),
        }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.get(name).is_some() || matches!(name, "__LINE__" | "__FILE__")
    }

    /// Whether a real build might define the name otherwise.
    pub fn is_guess(&self, name: &str) -> bool {
        let may_be_in_header = || {
            (self.lacks_header && !predefined::names_platform(name))
                || (self.lacks_configuration && predefined::names_configuration(name))
        };
        self.doubtful.contains(name)
            || (self.predefined.is_guess(name) && !self.written.contains_key(name))
            || (may_be_in_header() && !self.written.contains_key(name) && !self.is_defined(name))
    }
}

#[inline]
fn length_bit(name: &str) -> (usize, u64) {
    (usize::from(name.bytes().next().unwrap_or(0) % 128), 1 << (name.len() % 64))
}
