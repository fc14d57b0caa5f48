//! Names the extension that a broken declaration lacks, when that extension changes the tokens.
//!
//! Without `Arrows`, `proc` is a variable, and without `MagicHash`, `x#` is two tokens. Both are often valid, so
//! the lexer cannot complain. An extension is blamed only if turning it on mends a declaration and breaks none.

use super::error::{SyntaxError, SyntaxErrorKind};
use super::extensions::Extension::{self, *};
use super::extensions::Extensions;
use super::lexer::lex;
use super::parser::{Attempt, parse};
use super::token::{Kind, Token};
use super::{Arena, Bodies};
use crate::span::Span;

#[rustfmt::skip]
const LEXICAL: [Extension; 15] = [
    Arrows, ForeignFunctionInterface, ImplicitParams, LambdaCase, LinearTypes, MagicHash, MultilineStrings,
    OverloadedLabels, QuasiQuotes, RecursiveDo, StaticPointers, TemplateHaskell, TransformListComp, UnboxedTuples,
    UnicodeSyntax,
];

/// A token that an extension would bring about.
struct Clue {
    extension: Extension,
    form: &'static str,
    span: Span,
    declaration: Span,
}

pub fn with_missing_extensions<'a>(
    first: Attempt<'a>,
    text: &str,
    extensions: Extensions,
    arena: &Arena<'a>,
) -> Attempt<'a> {
    let clues: Vec<Clue> = first.broken.iter().flat_map(|&span| clues(text, span, extensions)).collect();
    let hinted = |extension: &Extension| clues.iter().any(|clue| clue.extension == *extension);
    let mut blamed: Vec<Extension> = LEXICAL.into_iter().filter(hinted).collect();
    if blamed.is_empty() {
        return first;
    }
    // Trial trees are dropped with their own arena.
    let broken_with = |added: &[Extension]| {
        let herd = bumpalo_herd::Herd::new();
        parse(text, with_all(extensions, added), Bodies::Parsed, &herd.get()).broken
    };
    let mut broken = broken_with(&blamed);
    for suspect in blamed.clone() {
        let others: Vec<Extension> = blamed.iter().copied().filter(|&other| other != suspect).collect();
        let without = broken_with(&others);
        if without.len() <= broken.len() {
            (blamed, broken) = (others, without);
        }
    }
    if blamed.is_empty() || !broken.iter().all(|&span| overlaps(&first.broken, span)) {
        return first;
    }
    let mut mended = clues;
    mended.retain(|clue| blamed.contains(&clue.extension) && !overlaps(&broken, clue.declaration));
    if mended.is_empty() {
        return first;
    }
    // Some declarations parse by accident: under `TemplateHaskell`, a clause that lacks its `=` is a splice.
    // They keep their first error.
    let explained: Vec<Span> = mended.iter().map(|clue| clue.declaration).collect();
    let mut accidental = first.broken;
    accidental.retain(|&span| !overlaps(&broken, span) && !overlaps(&explained, span));
    let is_kept =
        |error: &SyntaxError| overlaps(&accidental, Span::new(error.span.start.saturating_sub(1), error.span.end));
    let mut second = parse(text, with_all(extensions, &blamed), Bodies::Parsed, arena);
    second.parsed.errors.extend(mended.iter().map(Clue::error).chain(first.parsed.errors.into_iter().filter(is_kept)));
    second
}

impl Clue {
    fn error(&self) -> SyntaxError {
        let kind = SyntaxErrorKind::MissingExtension { form: self.form, extension: self.extension.name() };
        SyntaxError { span: self.span, kind }
    }
}

fn with_all(extensions: Extensions, added: &[Extension]) -> Extensions {
    added.iter().copied().fold(extensions, Extensions::with)
}

fn overlaps(sorted: &[Span], span: Span) -> bool {
    let index = sorted.partition_point(|other| other.end <= span.start);
    sorted.get(index).is_some_and(|other| other.start < span.end)
}

/// The first clue to each extension that is off.
fn clues(text: &str, declaration: Span, extensions: Extensions) -> Vec<Clue> {
    let text = &text[declaration.range()];
    let mut clues: Vec<Clue> = Vec::new();
    for token in lex(text, with_all(extensions, &LEXICAL)).tokens {
        if let Some((extension, form)) = cause(token, &text[token.span.range()])
            && !extensions.has(extension)
            && clues.iter().all(|clue| clue.extension != extension)
        {
            let span = Span::new(declaration.start + token.span.start, declaration.start + token.span.end);
            clues.push(Clue { extension, form, span, declaration });
        }
    }
    clues
}

fn cause(token: Token, text: &str) -> Option<(Extension, &'static str)> {
    use Kind::*;
    Some(match token.kind {
        _ if token.hashed => (MagicHash, "a `#` at the end of a name or literal"),
        Proc => (Arrows, "`proc`"),
        Foreign => (ForeignFunctionInterface, "a foreign declaration"),
        ImplicitVariable => (ImplicitParams, "an implicit parameter"),
        Cases => (LambdaCase, "`\\cases`"),
        Percent => (LinearTypes, "a multiplicity"),
        MultilineString => (MultilineStrings, "a multi-line string"),
        Label => (OverloadedLabels, "a label"),
        QuasiQuote => (QuasiQuotes, "a quasi-quote"),
        Mdo => (RecursiveDo, "`mdo`"),
        Rec => (RecursiveDo, "`rec`"),
        Static => (StaticPointers, "`static`"),
        Splice => (TemplateHaskell, "a splice"),
        OpenExpressionQuote | OpenPatternQuote | OpenTypeQuote | OpenDeclarationQuote => {
            (TemplateHaskell, "a quotation")
        }
        Then => (TransformListComp, "`then` in a comprehension"),
        OpenUnboxed => (UnboxedTuples, "an unboxed tuple or sum"),
        DoubleColon | Arrow | LeftArrow | FatArrow | UnicodeForall | Lollipop if !text.is_ascii() => {
            (UnicodeSyntax, "Unicode punctuation")
        }
        _ => return None,
    })
}
