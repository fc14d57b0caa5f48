//! Text to tree: lexer, layout and parser.

pub mod ast;
mod constructors;
pub mod error;
pub mod extensions;
mod lexer;
mod literal;
mod number;
mod parser;
mod retry;
#[cfg(test)]
mod tests;
mod token;

pub use self::constructors::find_constructor;
use self::error::SyntaxError;
use self::extensions::Extensions;
pub use self::number::Number;
use crate::span::Span;

/// How deeply expressions, patterns, types and blocks may nest. A declaration that goes deeper is broken.
pub const MAX_NESTING: u32 = 2_000;

pub type Arena<'a> = bumpalo_herd::Member<'a>;

pub struct Parsed<'a> {
    pub module: ast::Module<'a>,
    /// In order of position.
    pub errors: Vec<SyntaxError>,
    /// With the pragmas that are no part of the grammar.
    pub comments: Vec<Span>,
    /// In the order in which they end, so an inner one comes before those around it.
    pub blocks: Vec<ImplicitBlock>,
    /// `MAX_NESTING` was passed. That is no fault of the text, so `errors` does not mention it.
    pub too_deep: bool,
}

/// A block that has no braces, so that indentation decides where it ends.
#[derive(Clone, Copy, Debug)]
pub struct ImplicitBlock {
    /// From the end of its keyword to the end of its last token. It is empty if the block has no token.
    pub span: Span,
    /// The column of its first token, counted from 1.
    pub column: u32,
    /// It is indented no further than the block around it, which `NondecreasingIndentation` allows.
    pub lines_up: bool,
    /// A line at its column may start with `|`.
    pub takes_guards: bool,
    /// Only a parse error keeps the next token out of it, and a new last item might take that token.
    pub is_cut_short: bool,
}

/// What is done with the clauses of top-level functions and of methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bodies {
    Parsed,
    /// Functions may lack clauses, and errors in those go unnoticed. All else is the same, unless only a body would have
    /// shown that the module needs other extensions than it was given.
    Skipped,
}

/// Parses a module whose text is already decoded, unlit and preprocessed.
pub fn parse<'a>(text: &str, extensions: Extensions, arena: &Arena<'a>) -> Parsed<'a> {
    parse_with(text, extensions, Bodies::Parsed, arena)
}

pub fn parse_with<'a>(text: &str, mut extensions: Extensions, bodies: Bodies, arena: &Arena<'a>) -> Parsed<'a> {
    let mut attempt = parser::parse(text, extensions, bodies, arena);
    // The attempts below weigh all errors against each other, those in bodies too.
    if bodies == Bodies::Skipped && !(attempt.parsed.errors.is_empty() && attempt.broken.is_empty()) {
        return parse(text, extensions, arena);
    }
    // A project may be built with a newer compiler than its files name, so an old one's rules never add an error.
    if let Some(modern) = extensions.modernised().filter(|_| !attempt.parsed.errors.is_empty()) {
        let second = parser::parse(text, modern, bodies, arena);
        if second.parsed.errors.len() < attempt.parsed.errors.len() {
            (attempt, extensions) = (second, modern);
        }
    }
    if !attempt.broken.is_empty() {
        attempt = retry::with_missing_extensions(attempt, text, extensions, arena);
    }
    let mut parsed = attempt.parsed;
    parsed.errors.sort_by_key(|error| error.span);
    parsed.errors.dedup_by_key(|error| error.span.start);
    parsed
}
