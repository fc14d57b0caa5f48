//! Macro expansion, which in a traditional preprocessor works on text: arguments are put in unexpanded, and the
//! result is scanned again together with whatever follows it.

use std::borrow::Cow;
use std::rc::Rc;

use super::condition::GUESS;
use super::include::{HeaderName, INCLUDE_COST};
use super::macros::{Macro, Macros, Part};
use super::scan::{Kind, Quote, next_mark, skip_blanks, split_name};
use super::{Budget, Input, MAX_MACRO_DEPTH};
use crate::source::SourceError;

/// What one use of a macro costs on top of its text, so that empty macros cannot multiply for free.
const USE_COST: usize = 32;
/// Expanding `F(F(x))` meets `F` inside `F` and is no recursion, so gcc reports recursion only from this depth on.
const RECURSION_DEPTH: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// Haskell text, where arguments may be read from the input.
    Code,
    /// An `#if`, where every name ends up as a number.
    Condition,
    HeaderName,
}

#[derive(Default)]
pub(super) struct Expanded {
    pub text: String,
    /// False when the name was no macro after all, or lacked its arguments.
    pub is_changed: bool,
    pub is_guessed: bool,
    /// It used the version of GHC, or that of a package.
    pub tests_version: bool,
    pub problem: Option<Cow<'static, str>>,
    /// A quote that the expansion left open.
    pub quote: Quote,
}

/// Text that is being scanned.
struct Frame {
    text: Rc<str>,
    at: usize,
    source: Option<Rc<Macro>>,
}

struct Expansion<'e, 't> {
    mode: Mode,
    macros: &'e Macros<'e>,
    input: &'e mut Input<'t>,
    budget: &'e mut Budget,
    frames: Vec<Frame>,
    result: Expanded,
}

/// Expands `text`, which stands just before the position of `input`.
pub(super) fn expand(
    text: &str,
    mode: Mode,
    macros: &Macros<'_>,
    input: &mut Input<'_>,
    budget: &mut Budget,
) -> Result<Expanded, SourceError> {
    let frames = vec![Frame { text: text.into(), at: 0, source: None }];
    let mut expansion = Expansion { mode, macros, input, budget, frames, result: Expanded::default() };
    while let Some(frame) = expansion.frames.last_mut() {
        let text = Rc::clone(&frame.text);
        let mark = next_mark(&text, frame.at, &mut expansion.result.quote);
        expansion.result.text.push_str(&text[frame.at..mark.start]);
        frame.at = mark.end;
        match mark.kind {
            Kind::End => drop(expansion.frames.pop()),
            Kind::Comment => {}
            // After a problem the rest is copied, or a recursive macro would use up the budget.
            Kind::Name if expansion.result.quote.is_none() && expansion.result.problem.is_none() => {
                expansion.name(&text[mark.range()])?
            }
            _ => expansion.result.text.push_str(&text[mark.range()]),
        }
    }
    Ok(expansion.result)
}

impl Expansion<'_, '_> {
    fn name(&mut self, name: &str) -> Result<(), SourceError> {
        let is_condition = self.mode == Mode::Condition;
        if is_condition && self.result.text.ends_with(|c: char| c.is_ascii_digit()) {
            // The tail of a number such as `0xFF` or `1UL`.
            self.result.text.push_str(name);
        } else if is_condition && name == "defined" {
            self.defined();
        } else if is_condition && name == "__has_include" {
            self.has_include()?;
        } else if let Some(definition) = self.macros.get(name) {
            if !self.substitute(name, definition)? {
                self.result.text.push_str(if is_condition { " 0 " } else { name });
            }
        } else if name == "__LINE__" {
            let line = self.input.line_number();
            self.put(&line.to_string())?;
        } else if name == "__FILE__" {
            self.put(&format!("\"{}\"", self.input.path.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"")))?;
        } else if is_condition {
            let is_call = self.arguments()?.is_some();
            let is_guess = self.macros.is_guess(name) || (is_call && self.macros.predefined.may_be_called(name));
            if is_call && !is_guess {
                self.result.problem =
                    Some(format!("the condition calls the macro `{name}`, which is not defined").into());
            }
            self.put_truth(false, is_guess);
        } else {
            self.result.text.push_str(name);
        }
        Ok(())
    }

    fn put(&mut self, text: &str) -> Result<(), SourceError> {
        self.result.is_changed = true;
        self.result.text.push_str(text);
        self.budget.spend(text.len())
    }

    fn put_truth(&mut self, truth: bool, is_guess: bool) {
        self.result.text.extend(is_guess.then_some(GUESS));
        self.result.text.push_str(if truth { " 1 " } else { " 0 " });
    }

    /// A header that is not at hand may be one of the system's, or one that the build writes.
    fn has_include(&mut self) -> Result<(), SourceError> {
        let argument = self.arguments()?.unwrap_or_default().concat();
        let found = HeaderName::parse(&argument).and_then(|header| self.input.search.find(header, self.input.path));
        self.budget.spend(found.as_ref().map_or(0, |(_, text)| text.len()) + INCLUDE_COST)?;
        self.put_truth(found.is_some(), found.is_none());
        Ok(())
    }

    fn defined(&mut self) {
        let Some(frame) = self.frames.last_mut() else { return };
        let rest = skip_blanks(&frame.text[frame.at..]);
        let operand = match rest.strip_prefix('(') {
            Some(inside) => {
                split_name(inside).and_then(|(name, after)| Some((name, skip_blanks(after).strip_prefix(')')?)))
            }
            None => split_name(rest),
        };
        let Some((name, after)) = operand else {
            self.result.problem = Some("`defined` needs the name of a macro".into());
            return;
        };
        let (is_defined, is_guess) = (self.macros.is_defined(name), self.macros.is_guess(name));
        frame.at = frame.text.len() - after.len();
        self.put_truth(is_defined, is_guess);
    }

    /// Starts on the macro's body, or returns false if this is no valid use of it.
    fn substitute(&mut self, name: &str, definition: Rc<Macro>) -> Result<bool, SourceError> {
        self.budget.spend(USE_COST + self.frames.len())?;
        let arguments = match definition.arity {
            None => vec![],
            Some(arity) => match self.arguments()? {
                None => return Ok(false),
                Some(arguments) if arguments.len() == arity || (arity == 0 && arguments == [""]) => arguments,
                Some(_) => {
                    self.result.is_changed = true;
                    self.result.problem = Some("the macro is given the wrong number of arguments".into());
                    return Ok(false);
                }
            },
        };
        self.result.is_changed = true;
        let mut outer = self.frames.iter().rev().skip(if definition.arity.is_some() { RECURSION_DEPTH } else { 0 });
        if outer.any(|frame| frame.source.as_ref().is_some_and(|m| Rc::ptr_eq(m, &definition))) {
            self.result.problem = Some("the macro expands to itself".into());
            return Ok(false);
        }
        if self.frames.len() > MAX_MACRO_DEPTH {
            return Err(SourceError::MacrosTooDeep(name.to_owned()));
        }
        self.result.tests_version |= name.starts_with("__GLASGOW_HASKELL") || name.starts_with("MIN_");
        if self.macros.is_guess(name) {
            self.result.is_guessed = true;
            self.result.text.extend((self.mode == Mode::Condition).then_some(GUESS));
        }
        let mut text = String::new();
        for part in &definition.body {
            let length = text.len();
            match *part {
                Part::Text(ref plain) => text.push_str(plain),
                Part::Parameter { index, is_in_string: false } => text.push_str(&arguments[index]),
                Part::Parameter { index, is_in_string: true } => push_escaped(&arguments[index], &mut text),
            }
            self.budget.spend(1 + text.len() - length)?;
        }
        self.frames.push(Frame { text: text.into(), at: 0, source: Some(definition) });
        Ok(true)
    }

    /// Takes the parenthesised arguments that come next, from the frames and then the input, or takes nothing.
    fn arguments(&mut self) -> Result<Option<Vec<String>>, SourceError> {
        let mut reader = ArgumentReader::default();
        let sources = self.frames.iter().rev().map(|frame| (&*frame.text, frame.at));
        let input = (self.mode == Mode::Code).then_some((self.input.text, self.input.at));
        let mut end = None;
        for (finished_frames, (text, start)) in sources.chain(input).enumerate() {
            let (progress, at) = reader.read(text, start);
            self.budget.spend(at - start)?;
            match progress {
                Progress::NoArguments => return Ok(None),
                Progress::Unfinished => {}
                Progress::Finished => {
                    end = Some((finished_frames, at));
                    break;
                }
            }
        }
        let Some((finished_frames, at)) = end else {
            if reader.depth > 0 {
                self.result.problem = Some("the macro's arguments have no closing parenthesis".into());
            }
            return Ok(None);
        };
        self.frames.truncate(self.frames.len() - finished_frames);
        match self.frames.last_mut() {
            Some(frame) => frame.at = at,
            None => self.input.at = at,
        }
        Ok(Some(reader.arguments))
    }
}

/// Keeps a string whole when its parameter is given an argument with quotes.
fn push_escaped(argument: &str, text: &mut String) {
    let (mut is_in_string, mut is_escaped) = (false, false);
    for character in argument.chars() {
        if character == '"' || (character == '\\' && is_in_string) {
            text.push('\\');
        }
        text.push(character);
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
    }
}

enum Progress {
    NoArguments,
    Unfinished,
    Finished,
}

#[derive(Default)]
struct ArgumentReader {
    arguments: Vec<String>,
    current: String,
    depth: usize,
    quote: Quote,
}

impl ArgumentReader {
    /// Reads on in `text`, and says where it stopped.
    fn read(&mut self, text: &str, mut at: usize) -> (Progress, usize) {
        loop {
            let mark = next_mark(text, at, &mut self.quote);
            let plain = &text[at..mark.start];
            at = mark.end;
            if self.depth == 0 {
                match mark.kind {
                    _ if !plain.trim_ascii().is_empty() => return (Progress::NoArguments, at),
                    Kind::Open => self.depth = 1,
                    Kind::Comment | Kind::Splice | Kind::Newline => {}
                    Kind::End => return (Progress::Unfinished, at),
                    _ => return (Progress::NoArguments, at),
                }
                continue;
            }
            self.current.push_str(plain.trim_end_matches('\r'));
            match mark.kind {
                Kind::End | Kind::UnclosedComment => return (Progress::Unfinished, at),
                Kind::Comment | Kind::Splice => {}
                Kind::Newline => self.current.push(' '),
                Kind::Comma | Kind::Close if self.depth == 1 => {
                    self.arguments.push(std::mem::take(&mut self.current));
                    if mark.kind == Kind::Close {
                        return (Progress::Finished, at);
                    }
                }
                Kind::Open | Kind::Close | Kind::Comma | Kind::Name => {
                    self.depth =
                        self.depth + usize::from(mark.kind == Kind::Open) - usize::from(mark.kind == Kind::Close);
                    self.current.push_str(&text[mark.range()]);
                }
            }
        }
    }
}
