//! Finds names in a text without parsing it.

use super::ast::Name;
use super::extensions::Extensions;
use super::lexer::lex;
use super::token::Kind;
use crate::span::Span;
use crate::symbol::Symbol;

/// The first capitalised name or constructor operator whose span is wanted. Comments and strings hold none.
pub fn find_constructor(text: &str, extensions: Extensions, is_wanted: impl Fn(Span) -> bool) -> Option<Name> {
    let kinds = [Kind::ConId, Kind::QualifiedConId, Kind::ConSym, Kind::QualifiedConSym];
    let tokens = lex(text, extensions).tokens;
    let token = tokens.iter().find(|token| kinds.contains(&token.kind) && is_wanted(token.span))?;
    let (qualifier, name) = text[token.span.range()].split_at(token.link as usize);
    Some(Name { qualifier: qualifier.strip_suffix('.').map(Symbol::new), symbol: Symbol::new(name), span: token.span })
}
