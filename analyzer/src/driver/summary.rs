//! What an edit changed for the modules that import the edited one.
//!
//! A module's summary is all of it but the bodies of its functions and methods, and the comments between its
//! declarations. Any importer may depend on the summary. Few depend on a body, and each check notes which it read.
//!
//! ```haskell
//! module Queue where                    -- summary
//! pattern Front x <- (peek -> Just x)   -- summary
//! peek :: [a] -> Maybe a                -- summary
//! peek xs = listToMaybe xs              -- a body, read by whoever unfolds `Front`
//! ```

use std::mem::{Discriminant, discriminant};

use crate::resolve::module::SourceModule;
use crate::resolve::program::Read;
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{Decl, DeclKind};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extensions;

/// A part of a module that can change while its summary stays the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Detail {
    /// Functions are counted in the order of the text, which the summary fixes.
    Body(usize),
    /// Where things stand in the file.
    Positions,
}

pub enum Change {
    Nothing,
    Details(Vec<Detail>),
    Summary,
}

/// Compares two versions of a module.
pub fn change<'m>(old: &'m SourceModule<'m>, new: &'m SourceModule<'m>) -> Change {
    if old.text.file.text == new.text.file.text && old.text.code() == new.text.code() {
        return Change::Nothing;
    }
    if Summary::of(old) != Summary::of(new) {
        return Change::Summary;
    }
    let differs = |(before, after): &(Span, Span)| Excerpt::of(old, *before) != Excerpt::of(new, *after);
    let pairs = bodies(old).into_iter().zip(bodies(new)).enumerate();
    let edited = pairs.filter(|(_, pair)| differs(pair)).map(|(number, _)| Detail::Body(number));
    Change::Details(edited.chain([Detail::Positions]).collect())
}

/// The details of a module that these reads touched, some perhaps twice.
pub fn details_read(module: &SourceModule<'_>, reads: impl Iterator<Item = Read>) -> Vec<Detail> {
    let bodies = bodies(module);
    let mut details = Vec::new();
    for read in reads {
        match read {
            Read::Position => details.push(Detail::Positions),
            Read::Code(span) => {
                let first = bodies.partition_point(|body| body.end <= span.start);
                let end = bodies.partition_point(|body| body.start < span.end);
                details.extend((first..end).map(Detail::Body));
            }
        }
    }
    details
}

fn bodies(module: &SourceModule<'_>) -> Vec<Span> {
    let all = module.parsed.module.decls.iter().flat_map(|decl| std::iter::once(decl).chain(decl.members()));
    all.filter(|decl| matches!(decl.kind, DeclKind::Function(_))).map(|decl| decl.span).collect()
}

/// Summaries are compared as text. So whatever is read off a declaration is covered, with no list to keep up.
#[derive(PartialEq)]
struct Summary<'m> {
    extensions: Extensions,
    /// The parser goes on as if these were on, which can change the meaning of the same text.
    missing_extensions: Vec<&'static str>,
    missing_includes: &'m [String],
    /// It may hold constructors or pragmas.
    left_out_on_a_guess: Vec<&'m str>,
    is_partial: bool,
    has_guesses: bool,
    /// The pragmas, the exports and the imports.
    header: Vec<Excerpt<'m>>,
    declarations: Vec<Outline<'m>>,
}

/// A declaration without its function bodies.
#[derive(PartialEq)]
enum Outline<'m> {
    Function(Symbol),
    Other { kind: Discriminant<DeclKind<'m>>, is_guessed: bool, head: Excerpt<'m>, members: Vec<Outline<'m>> },
}

/// A stretch of code, with all else that its meaning hangs on.
#[derive(PartialEq)]
struct Excerpt<'m> {
    code: &'m str,
    /// The same before preprocessing.
    written: &'m str,
    /// What precedes it on its line, if it has more lines to align with the first.
    indentation: &'m str,
    is_guessed: bool,
    in_conditional: bool,
}

impl<'m> Summary<'m> {
    fn of(module: &'m SourceModule<'m>) -> Summary<'m> {
        let tree = &module.parsed.module;
        let header_end = tree.decls.first().map_or(module.text.code().len() as u32, |first| first.span.start);
        let late_imports = tree.imports.iter().map(|import| import.span).filter(|span| span.end > header_end);
        let header = std::iter::once(Span::new(0, header_end)).chain(late_imports);
        let missing_extensions = module.parsed.errors.iter().filter_map(|error| match error.kind {
            SyntaxErrorKind::MissingExtension { extension, .. } => Some(extension),
            _ => None,
        });
        Summary {
            extensions: module.interface.extensions,
            missing_extensions: missing_extensions.collect(),
            missing_includes: &module.text.missing_includes,
            left_out_on_a_guess: module.text.left_out_on_a_guess(None).collect(),
            is_partial: module.is_partial(),
            has_guesses: module.has_guesses(),
            header: header.map(|span| Excerpt::of(module, span)).collect(),
            declarations: tree.decls.iter().map(|decl| Outline::of(module, decl)).collect(),
        }
    }
}

impl<'m> Outline<'m> {
    fn of(module: &SourceModule<'m>, decl: &Decl<'m>) -> Outline<'m> {
        if let DeclKind::Function(function) = decl.kind {
            return Outline::Function(function.name.symbol);
        }
        let head_end = decl.members().first().map_or(decl.span.end, |first| first.span.start);
        Outline::Other {
            kind: discriminant(&decl.kind),
            is_guessed: module.text.is_guessed(decl.span),
            head: Excerpt::of(module, Span::new(decl.span.start, head_end)),
            members: decl.members().iter().map(|member| Outline::of(module, member)).collect(),
        }
    }
}

impl<'m> Excerpt<'m> {
    fn of(module: &SourceModule<'m>, span: Span) -> Excerpt<'m> {
        let text = module.text;
        let code = text.code().get(span.range()).unwrap_or_default();
        let before = text.code().get(..span.start as usize).filter(|_| code.contains('\n')).unwrap_or_default();
        Excerpt {
            code,
            written: &text.file.text[text.to_file(span).range()],
            indentation: before.rsplit('\n').next().unwrap_or_default(),
            is_guessed: text.is_guessed(span),
            in_conditional: text.in_conditional(span.start),
        }
    }
}
