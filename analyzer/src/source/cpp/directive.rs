//! The lines that start with `#`.

use std::borrow::Cow;
use std::path::PathBuf;

use super::condition::{Verdict, evaluate};
use super::expand::{Mode, expand};
use super::include::{HeaderName, INCLUDE_COST};
use super::macros::Macro;
use super::scan::{Kind, next_mark, skip_blanks, split_name, split_word};
use super::{Input, MAX_CONDITION_DEPTH, MAX_INCLUDE_DEPTH, Preprocessor, shipped};
use crate::source::SourceError;
use crate::span::Span;

const NEEDS_NAME: &str = "the directive needs the name of a macro";

#[derive(Clone, Copy)]
enum Directive {
    If(Test),
    Elif(Test),
    Else,
    Endif,
    Define,
    Undef,
    Include,
    Error,
    Pragma,
    Ignored,
}

#[derive(Clone, Copy)]
enum Test {
    Expression,
    Defined,
    Undefined,
}

impl Directive {
    /// Takes what follows the `#`. Any other line, such as `#-}`, is ordinary text.
    fn parse(line: &str) -> Option<(Directive, &str)> {
        let (name, rest) = split_word(skip_blanks(line));
        let directive = match name {
            "if" => Directive::If(Test::Expression),
            "ifdef" => Directive::If(Test::Defined),
            "ifndef" => Directive::If(Test::Undefined),
            "elif" => Directive::Elif(Test::Expression),
            "elifdef" => Directive::Elif(Test::Defined),
            "elifndef" => Directive::Elif(Test::Undefined),
            "else" => Directive::Else,
            "endif" => Directive::Endif,
            "define" => Directive::Define,
            "undef" => Directive::Undef,
            "include" | "import" => Directive::Include,
            "error" => Directive::Error,
            "pragma" => Directive::Pragma,
            "line" | "warning" | "ident" | "sccs" | "assert" | "unassert" => Directive::Ignored,
            "" if rest.is_empty() || rest.starts_with('\n') => Directive::Ignored,
            _ => return None,
        };
        Some((directive, rest))
    }
}

/// An `#if` whose `#endif` is still to come.
pub(super) struct Conditional {
    opening: Span,
    /// Where the text of the current branch begins.
    branch_start: u32,
    is_active: bool,
    /// The text around the conditional is active.
    is_reached: bool,
    has_taken_branch: bool,
    has_else: bool,
    /// One of its conditions so far was a guess.
    is_guessed: bool,
    /// It lies inside a conditional that is guessed.
    is_under_guess: bool,
    /// One of its conditions so far would go the other way under another version of GHC.
    hangs_on_compiler: bool,
}

impl Preprocessor<'_> {
    pub(super) fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|open| open.is_active)
    }

    pub(super) fn is_guessing(&self) -> bool {
        self.conditionals.last().is_some_and(|open| open.is_guessed || open.is_under_guess)
    }

    /// Carries out the directive on the next line, or returns false if there is none.
    pub(super) fn directive(&mut self, input: &mut Input<'_>) -> Result<bool, SourceError> {
        let start = input.at;
        let Some((directive, rest)) = input.text[start..].strip_prefix('#').and_then(Directive::parse) else {
            return Ok(false);
        };
        input.at = input.text.len() - rest.len();
        let operand = self.read_operand(input, if matches!(directive, Directive::Define) { "/**/" } else { " " });
        let line = input.span(start..start + input.text[start..input.at].trim_ascii_end().len());
        let next_line = input.text.len().min(input.at + 1);
        match directive {
            Directive::If(_) | Directive::Elif(_) | Directive::Else | Directive::Endif => {
                self.conditional(directive, &operand, input, line, next_line as u32)?;
            }
            Directive::Define | Directive::Undef => self.definition(directive, &operand, line),
            Directive::Include if !self.is_active() => self.macros.lacks_header |= self.is_guessing(),
            _ if !self.is_active() => {}
            Directive::Include => self.include_directive(&operand, input, line)?,
            Directive::Error => {
                self.output.error_directive.get_or_insert_with(|| operand.trim().to_owned());
            }
            Directive::Pragma if operand.trim() == "once" => {
                self.budget.spend(INCLUDE_COST)?;
                self.included_once.extend(self.search.files.canonical(input.path));
            }
            Directive::Pragma | Directive::Ignored => {}
        }
        input.at = next_line;
        Ok(true)
    }

    /// Reads up to the end of the logical line, with `comment` in place of each comment.
    fn read_operand(&mut self, input: &mut Input<'_>, comment: &str) -> String {
        let mut operand = String::new();
        let mut quote = None;
        loop {
            let mark = next_mark(input.text, input.at, &mut quote);
            operand.push_str(&input.text[input.at..mark.start]);
            match mark.kind {
                Kind::Newline | Kind::End => {
                    input.at = mark.start;
                    return operand;
                }
                Kind::Splice => {}
                Kind::Comment => operand.push_str(comment),
                Kind::UnclosedComment => self.report_unclosed_comment(input, mark.start),
                Kind::Name | Kind::Open | Kind::Close | Kind::Comma => operand.push_str(&input.text[mark.range()]),
            }
            input.at = mark.end;
        }
    }

    fn definition(&mut self, directive: Directive, operand: &str, line: Span) {
        let named = split_name(operand);
        if self.is_active() {
            match (named, directive) {
                (None, _) => self.report(line, NEEDS_NAME),
                (Some((name, _)), Directive::Undef) => self.macros.set(name, None),
                (Some((name, definition)), _) => match Macro::parse(definition) {
                    Ok(definition) if self.has_hashes => self.macros.set(name, Some(definition.with_hashes())),
                    Ok(definition) => self.macros.set(name, Some(definition)),
                    Err(problem) => self.report(line, problem),
                },
            }
        }
        if let Some((name, _)) = named
            && self.is_guessing()
        {
            self.macros.doubt(name);
        }
    }

    fn conditional(
        &mut self,
        directive: Directive,
        operand: &str,
        input: &mut Input<'_>,
        line: Span,
        next_line: u32,
    ) -> Result<(), SourceError> {
        if input.is_module() {
            self.output.map.conditional_lines.add(line);
        }
        let mut open = if let Directive::If(_) = directive {
            Conditional {
                opening: line,
                branch_start: next_line,
                is_active: false,
                is_reached: self.is_active(),
                has_taken_branch: false,
                has_else: false,
                is_guessed: false,
                is_under_guess: self.is_guessing(),
                hangs_on_compiler: false,
            }
        } else if let Some(open) = self.end_branch(input, line.start) {
            open
        } else {
            self.report(line, "the directive has no `#if`");
            return Ok(());
        };
        if let Directive::Endif = directive {
            self.end_conditional(&open, input, line);
            return Ok(());
        }
        if open.has_else {
            self.report(line, "the conditional has already had its `#else`");
        }
        let verdict = match directive {
            _ if !open.is_reached || open.has_taken_branch => Verdict { holds: false, is_guessed: false },
            Directive::If(test) | Directive::Elif(test) => {
                self.test(test, operand, input, &mut open)?.unwrap_or_else(|problem| {
                    if !open.is_guessed {
                        self.report(line, problem);
                    }
                    Verdict { holds: false, is_guessed: true }
                })
            }
            _ => Verdict { holds: true, is_guessed: false },
        };
        open.branch_start = next_line;
        open.is_active = verdict.holds;
        open.has_taken_branch |= verdict.holds;
        open.has_else |= matches!(directive, Directive::Else);
        open.is_guessed |= verdict.is_guessed;
        if self.conditionals.len() == MAX_CONDITION_DEPTH {
            return Err(SourceError::ConditionalsTooDeep);
        }
        self.conditionals.push(open);
        Ok(())
    }

    /// The inner error is a problem with the condition; the outer one ends the file.
    fn test(
        &mut self,
        test: Test,
        operand: &str,
        input: &mut Input<'_>,
        open: &mut Conditional,
    ) -> Result<Result<Verdict, Cow<'static, str>>, SourceError> {
        if let Test::Expression = test {
            let expanded = expand(operand, Mode::Condition, &self.macros, input, &mut self.budget)?;
            let verdict = expanded.problem.map_or_else(|| evaluate(&expanded.text).map_err(Cow::from), Err);
            if let (Ok(verdict), true) = (&verdict, expanded.tests_version) {
                open.hangs_on_compiler |= self.differs_by_compiler(operand, verdict.holds, input)?;
            }
            return Ok(match verdict {
                Err(_) if expanded.is_guessed => Ok(Verdict { holds: false, is_guessed: true }),
                result => result,
            });
        }
        Ok(split_name(operand).ok_or(NEEDS_NAME.into()).map(|(name, _)| Verdict {
            holds: self.macros.is_defined(name) == matches!(test, Test::Defined),
            is_guessed: self.macros.is_guess(name),
        }))
    }

    fn differs_by_compiler(
        &mut self,
        condition: &str,
        holds: bool,
        input: &mut Input<'_>,
    ) -> Result<bool, SourceError> {
        let mut differs = false;
        for &ghc in self.macros.predefined.options.other_ghc_versions {
            self.macros.predefined.other_compiler = Some(ghc);
            let expanded = expand(condition, Mode::Condition, &self.macros, input, &mut self.budget)?;
            differs |= evaluate(&expanded.text).is_ok_and(|verdict| verdict.holds != holds);
        }
        self.macros.predefined.other_compiler = None;
        Ok(differs)
    }

    /// Takes the innermost conditional of this file off the stack.
    fn end_branch(&mut self, input: &Input<'_>, end: u32) -> Option<Conditional> {
        if self.conditionals.len() <= input.outer_conditionals {
            return None;
        }
        let open = self.conditionals.pop()?;
        if input.is_module() && open.is_reached && !open.is_active && open.branch_start < end {
            self.output.inactive.push(Span::new(open.branch_start, end));
        }
        Some(open)
    }

    fn end_conditional(&mut self, open: &Conditional, input: &Input<'_>, last_line: Span) {
        let whole = open.opening.to(last_line);
        if input.is_module() {
            self.output.map.conditionals.add(whole);
        }
        if open.is_guessed {
            self.output.map.guessed.add(whole);
        }
        if open.hangs_on_compiler {
            self.output.map.by_compiler.add(whole);
        }
    }

    /// Ends the conditionals that a file leaves open.
    pub(super) fn close_conditionals(&mut self, input: &Input<'_>) {
        let end = input.span(input.text.len()..input.text.len());
        while let Some(open) = self.end_branch(input, end.start) {
            self.report(open.opening, "the conditional has no `#endif`");
            self.end_conditional(&open, input, end);
        }
    }

    fn include_directive(&mut self, operand: &str, input: &mut Input<'_>, line: Span) -> Result<(), SourceError> {
        let operand = match HeaderName::parse(operand) {
            Some(_) => operand.to_owned(),
            None => expand(operand, Mode::HeaderName, &self.macros, input, &mut self.budget)?.text,
        };
        match (HeaderName::parse(&operand), split_name(&operand)) {
            (Some(header), _) => self.include(header.name, self.search.find(header, input.path), input, line),
            // A macro that the build system would define.
            (None, Some((name, _))) => self.include(name, None, input, line),
            (None, None) => {
                self.report(line, "`#include` needs a file name in quotes or angle brackets");
                Ok(())
            }
        }
    }

    pub(super) fn include(
        &mut self,
        name: &str,
        found: Option<(PathBuf, String)>,
        includer: &Input<'_>,
        line: Span,
    ) -> Result<(), SourceError> {
        self.budget.spend(INCLUDE_COST)?;
        let Some((path, text)) = found else {
            if !shipped::include(name, &mut self.macros) {
                self.macros.lacks_header = true;
                // It may have held clauses or constructors.
                self.output.map.guessed.add(line);
                if !self.output.missing_includes.iter().any(|missing| missing == name) {
                    self.output.missing_includes.push(name.to_owned());
                }
            }
            return Ok(());
        };
        self.budget.spend(text.len())?;
        if !self.included_once.is_empty()
            && self.search.files.canonical(&path).is_ok_and(|file| self.included_once.contains(&file))
        {
            return Ok(());
        }
        if includer.include_depth == MAX_INCLUDE_DEPTH {
            return Err(SourceError::IncludesTooDeep(name.to_owned()));
        }
        if includer.is_module() {
            self.output.map.record_replacement(self.output.code.len(), line);
        }
        self.file(&mut Input {
            include_line: Some(line),
            include_depth: includer.include_depth + 1,
            outer_conditionals: self.conditionals.len(),
            ..Input::new(&path, &text, self.search)
        })?;
        if self.output.code.ends_with(|last| last != '\n') {
            self.output.code.push('\n');
        }
        Ok(())
    }
}
