//! The C preprocessor as GHC runs it: `gcc -E -undef -traditional -x assembler-with-cpp`.
//!
//! This file copies text and expands the macros in it; `directive` handles the lines that start with `#`.

mod condition;
mod directive;
mod expand;
mod include;
mod macros;
mod predefined;
mod scan;
mod shipped;

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use self::directive::Conditional;
use self::expand::{Mode, expand};
use self::include::Search;
use self::macros::Macros;
use self::scan::{Kind, next_mark, spliced_name};
use super::SourceError;
use super::flags::{CppFlag, Flags};
use super::generators::Generator;
use super::map::SourceMap;
use super::options::Preprocessing;
use super::problem::{Problem, add_problem};
use crate::files::FileSystem;
use crate::span::Span;

/// The text that macros and includes may produce for one file, counting what is expanded further.
pub const MAX_EXPANSION_BYTES: usize = 32 << 20;
pub const MAX_MACRO_DEPTH: usize = 256;
pub const MAX_INCLUDE_DEPTH: usize = 64;
/// For conditionals inside one another, and for the operators inside one condition.
pub const MAX_CONDITION_DEPTH: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Output {
    pub code: String,
    pub map: SourceMap,
    pub inactive: Vec<Span>,
    pub macro_names: FxHashSet<Box<str>>,
    pub missing_includes: Vec<String>,
    pub error_directive: Option<String>,
    pub problems: Vec<Problem>,
}

pub(super) fn run(
    path: &Path,
    text: &str,
    options: &Preprocessing<'_>,
    flags: &Flags<'_>,
    files: &dyn FileSystem,
) -> Result<Output, SourceError> {
    let mut preprocessor = Preprocessor {
        macros: Macros::new(options),
        search: Search { files, module: path, folders: options.include_folders, flags: &flags.cpp },
        keeps_string_gaps: flags.cpp_program.is_some_and(|program| program.contains("cpphs")),
        has_hashes: flags.has_hashes,
        budget: Budget(MAX_EXPANSION_BYTES),
        conditionals: vec![],
        included_once: vec![],
        output: Output { code: String::with_capacity(text.len()), ..Output::default() },
    };
    preprocessor.macros.lacks_header |= Generator::of(path).is_some_and(Generator::reads_c);
    for define in options.defines {
        preprocessor.macros.define_from_option(define);
    }
    for flag in &flags.cpp {
        match *flag {
            CppFlag::Define(define) => preprocessor.macros.define_from_option(define),
            CppFlag::Undefine(name) => preprocessor.macros.set(name, None),
            CppFlag::IncludeFolder(_) | CppFlag::Include(_) => {}
        }
    }
    let mut input = Input::new(path, text, preprocessor.search);
    for flag in &flags.cpp {
        if let CppFlag::Include(name) = *flag {
            preprocessor.include(name, preprocessor.search.find_forced(name), &input, Span::default())?;
        }
    }
    preprocessor.output.map.preamble_length = preprocessor.output.code.len() as u32;
    preprocessor.file(&mut input)?;
    Ok(Output { macro_names: preprocessor.macros.into_names(), ..preprocessor.output })
}

struct Budget(usize);

impl Budget {
    fn spend(&mut self, bytes: usize) -> Result<(), SourceError> {
        self.0 = self.0.checked_sub(bytes).ok_or(SourceError::ExpansionTooLarge)?;
        Ok(())
    }
}

/// The module or a file that it includes.
struct Input<'t> {
    path: &'t Path,
    text: &'t str,
    search: Search<'t>,
    at: usize,
    /// In an included file, the module's `#include` line, to which all of the file maps.
    include_line: Option<Span>,
    include_depth: usize,
    /// How many conditionals were open when the file began.
    outer_conditionals: usize,
    /// An offset and its line number.
    counted: (usize, usize),
}

impl<'t> Input<'t> {
    fn new(path: &'t Path, text: &'t str, search: Search<'t>) -> Input<'t> {
        Input {
            path,
            text,
            search,
            at: 0,
            include_line: None,
            include_depth: 0,
            outer_conditionals: 0,
            counted: (0, 1),
        }
    }

    fn is_module(&self) -> bool {
        self.include_line.is_none()
    }

    /// Where a range of this file shows in the module.
    fn span(&self, range: Range<usize>) -> Span {
        self.include_line.unwrap_or(Span::new(range.start as u32, range.end as u32))
    }

    fn line_number(&mut self) -> usize {
        let (offset, line) = self.counted;
        self.counted = (self.at, line + memchr::memchr_iter(b'\n', &self.text.as_bytes()[offset..self.at]).count());
        self.counted.1
    }
}

struct Preprocessor<'p> {
    macros: Macros<'p>,
    search: Search<'p>,
    /// Projects choose `cpphs` so that a backslash at the end of a line of Haskell is left alone.
    keeps_string_gaps: bool,
    has_hashes: bool,
    budget: Budget,
    conditionals: Vec<Conditional>,
    /// The files that have said `#pragma once`.
    included_once: Vec<PathBuf>,
    output: Output,
}

impl Preprocessor<'_> {
    fn file(&mut self, input: &mut Input<'_>) -> Result<(), SourceError> {
        while input.at < input.text.len() {
            if !self.directive(input)? {
                self.text(input)?;
            }
        }
        self.close_conditionals(input);
        Ok(())
    }

    /// Reads at least one line, and stops before the next that starts with `#`.
    fn text(&mut self, input: &mut Input<'_>) -> Result<(), SourceError> {
        let text = input.text;
        let is_active = self.is_active();
        let (mut uncopied, mut at, mut quote) = (input.at, input.at, None);
        loop {
            let mark = next_mark(text, self.macros.landmarks.next(text, at), &mut quote);
            at = mark.end;
            match mark.kind {
                Kind::Name if is_active && quote.is_none() => {
                    let (name, end) = spliced_name(text, mark);
                    let is_spliced = end > mark.end;
                    if !is_spliced && !self.macros.may_define(&name) {
                        continue;
                    }
                    input.at = end;
                    let expanded = expand(&name, Mode::Code, &self.macros, input, &mut self.budget)?;
                    (at, quote) = (input.at, expanded.quote);
                    let span = input.span(mark.start..at);
                    if let Some(problem) = expanded.problem.filter(|_| !expanded.is_guessed) {
                        self.report(span, problem);
                    }
                    if expanded.is_guessed {
                        self.output.map.guessed.add(span);
                    }
                    if expanded.is_changed || is_spliced {
                        self.copy(input, uncopied..mark.start);
                        if input.is_module() {
                            self.output.map.record_replacement(self.output.code.len(), span);
                        }
                        self.output.code.push_str(&expanded.text);
                        uncopied = at;
                    }
                }
                Kind::Splice if self.keeps_string_gaps => {}
                Kind::Splice | Kind::Comment => {
                    self.copy(input, uncopied..mark.start);
                    uncopied = at;
                }
                Kind::UnclosedComment => self.report_unclosed_comment(input, mark.start),
                Kind::Newline if text.as_bytes().get(at) != Some(&b'#') => quote = None,
                Kind::Newline | Kind::End => break,
                Kind::Name | Kind::Open | Kind::Close | Kind::Comma => {}
            }
        }
        self.copy(input, uncopied..at);
        input.at = at;
        Ok(())
    }

    fn copy(&mut self, input: &Input<'_>, range: Range<usize>) {
        if range.is_empty() || !self.is_active() {
            return;
        }
        if input.is_module() {
            self.output.map.record_copy(self.output.code.len(), input.span(range.clone()));
        }
        self.output.code.push_str(&input.text[range]);
    }

    /// Records a problem, unless it lies in a branch that a real build may never read.
    fn report(&mut self, span: Span, message: impl Into<Cow<'static, str>>) {
        if !self.is_guessing() {
            add_problem(&mut self.output.problems, span, message);
        }
    }

    fn report_unclosed_comment(&mut self, input: &Input<'_>, start: usize) {
        self.report(input.span(start..start + 2), "CPP reads `/*` as the start of a C comment, which never ends");
    }
}
