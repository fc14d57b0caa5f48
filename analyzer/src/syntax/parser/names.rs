//! Names and literals.

use std::ops::Range;

use super::{Parse, Parser};
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{Boxity, Literal, Name};
use crate::syntax::extensions::Extension;
use crate::syntax::token::{Kind, Token};
use crate::syntax::{Number, literal};

pub(super) fn tuple_symbol(boxity: Boxity, commas: usize) -> Symbol {
    let commas = ",".repeat(commas);
    Symbol::new(&if boxity == Boxity::Boxed { format!("({commas})") } else { format!("(#{commas}#)") })
}

impl<'a> Parser<'_, 'a> {
    /// The name in an identifier or symbol token.
    #[inline]
    pub(super) fn name_of(&self, token: &Token) -> Name {
        let Range { start, end } = token.span.range();
        let name = start + token.link as usize;
        let qualifier = (name > start).then(|| Symbol::within(self.text, start..name - 1));
        Name { qualifier, symbol: Symbol::within(self.text, name..end), span: token.span }
    }

    /// The name at token `index` as a prefix: `x`, `(+)`, `()`, `[]`, `(,)` and so on. Also gives the kind of
    /// identifier that it acts as, and the index after it.
    #[inline]
    pub(super) fn name_at(&self, index: usize) -> Option<(Name, Kind, usize)> {
        let token = self.tokens.get(index)?;
        match token.kind {
            Kind::VarId | Kind::QualifiedVarId => Some((self.name_of(token), Kind::VarId, index + 1)),
            Kind::ConId | Kind::QualifiedConId => Some((self.name_of(token), Kind::ConId, index + 1)),
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenUnboxed => self.bracketed_name_at(index),
            _ => None,
        }
    }

    fn bracketed_name_at(&self, index: usize) -> Option<(Name, Kind, usize)> {
        let (open, close) = (&self.tokens[index], self.tokens[index].link as usize);
        let inside = self.tokens.get(index + 1..close)?;
        let span = open.span.to(self.tokens[close].span);
        let all = |kind: Kind| inside.iter().all(|token| token.kind == kind);
        let symbol = match (open.kind, inside) {
            (Kind::OpenParen, [operator]) if operator.kind.is_symbol() => {
                let kind = if operator.kind.is_constructor() { Kind::ConId } else { Kind::VarId };
                return Some((Name { span, ..self.name_of(operator) }, kind, close + 1));
            }
            (Kind::OpenParen, [arrow]) if arrow.kind == Kind::Arrow => sym::ARROW,
            (Kind::OpenParen, []) => sym::UNIT,
            (Kind::OpenBracket, []) => sym::NIL,
            (Kind::OpenParen, _) if all(Kind::Comma) => tuple_symbol(Boxity::Boxed, inside.len()),
            (Kind::OpenUnboxed, [_, ..]) if all(Kind::Comma) => tuple_symbol(Boxity::Unboxed, inside.len()),
            (Kind::OpenUnboxed, [_, ..]) if all(Kind::Bar) => Symbol::new(&format!("(#{}#)", "|".repeat(inside.len()))),
            _ => return None,
        };
        Some((Name { qualifier: None, symbol, span }, Kind::ConId, close + 1))
    }

    /// Reads a prefix name, if one is next, and says whether it is a `VarId` or a `ConId`.
    #[inline]
    pub(super) fn eat_name(&mut self) -> Option<(Name, Kind)> {
        if !self.kind.starts_atom() {
            return None;
        }
        let (name, kind, next) = self.name_at(self.position)?;
        self.move_to(next);
        Some((name, kind))
    }

    pub(super) fn any_name(&mut self) -> Parse<Name> {
        match self.eat_name() {
            Some((name, _)) => Ok(name),
            None => self.unexpected("a name"),
        }
    }

    pub(super) fn variable(&mut self) -> Parse<Name> {
        self.name_like(Kind::VarId, "a variable")
    }

    pub(super) fn constructor(&mut self) -> Parse<Name> {
        self.name_like(Kind::ConId, "a constructor")
    }

    fn name_like(&mut self, wanted: Kind, expected: &'static str) -> Parse<Name> {
        let first = self.position;
        match self.eat_name() {
            Some((name, kind)) if kind == wanted => Ok(name),
            _ => {
                self.move_to(first);
                self.unexpected(expected)
            }
        }
    }

    /// A symbol or a name in backticks, with the kind of the token that names it.
    pub(super) fn operator(&mut self) -> Parse<(Name, Kind)> {
        self.take_old_mark_for_operator();
        if self.kind.is_symbol() {
            let token = self.bump();
            return Ok((self.name_of(token), if token.kind.is_symbol() { token.kind } else { Kind::VarSym }));
        }
        let start = self.start();
        self.expect(Kind::Backtick, "an operator")?;
        if !(Kind::VarId..=Kind::QualifiedConId).contains(&self.kind) && self.kind != Kind::Underscore {
            return self.unexpected("a name");
        }
        let token = self.bump();
        self.expect(Kind::Backtick, "a closing backtick")?;
        Ok((Name { span: self.span_from(start), ..self.name_of(token) }, token.kind))
    }

    /// Called where no mark of a pattern or a field can stand. See "Marks before GHC 9.0" in the lexer.
    #[inline]
    pub(super) fn take_old_mark_for_operator(&mut self) {
        if matches!(self.kind, Kind::Bang | Kind::Tilde) && self.extensions.is_before([9, 0]) {
            self.kind = Kind::VarSym;
        }
    }

    pub(super) fn module_name(&mut self) -> Parse<Name> {
        if !matches!(self.kind, Kind::ConId | Kind::QualifiedConId) {
            return self.unexpected("a module name");
        }
        let token = self.bump();
        Ok(Name { qualifier: None, symbol: Symbol::new(self.text_of(token)), span: token.span })
    }

    /// Reads the literal that is next.
    pub(super) fn literal(&mut self) -> Literal<'a> {
        let token = self.bump();
        let text = self.text_of(token);
        if matches!(token.kind, Kind::Integer | Kind::Fraction) && text.contains('_') {
            self.require(Extension::NumericUnderscores, "an underscore in a number", token.span);
        }
        let string = |value: &str| Literal::String(self.alloc(&*self.arena.alloc_str(value)), token.hashed);
        match token.kind {
            Kind::Integer => Literal::Integer(self.alloc(Number::read(text, self.arena)), token.hashed),
            Kind::Fraction => Literal::Fraction(self.alloc(Number::read(text, self.arena)), token.hashed),
            Kind::Char => Literal::Char(literal::character(text), token.hashed),
            Kind::MultilineString => string(&literal::multiline_string(text)),
            _ => string(&literal::string(text)),
        }
    }
}
