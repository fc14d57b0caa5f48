//! Patterns.

use super::{List, Parse, Parser};
use crate::syntax::ast::{Boxity, Literal, Name, Pattern, PatternKind};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn pattern(&mut self) -> Parse<Pattern<'a>> {
        let pattern = if self.at_n_plus_k() { self.n_plus_k()? } else { self.operator_pattern()? };
        if self.kind != Kind::DoubleColon {
            return Ok(pattern);
        }
        self.require_here(ScopedTypeVariables, "a type in a pattern");
        let ty = self.annotation()?;
        Ok(self.pattern_from(pattern.span.start, PatternKind::Typed(self.alloc(pattern), ty)))
    }

    /// Continues `first` with the alternatives that follow it after semicolons, if any do.
    pub(super) fn or_pattern(&mut self, first: Pattern<'a>) -> Parse<Pattern<'a>> {
        if !self.at_semicolon() {
            return Ok(first);
        }
        let mut alternatives = List::from_slice(&[first]);
        while self.at_semicolon() {
            let next = self.peek(usize::from(self.kind == Kind::Semicolon));
            if !next.starts_argument() && next != Kind::Minus {
                return Ok(first);
            }
            self.eat_semicolon();
            alternatives.push(self.pattern()?);
        }
        let pattern = self.pattern_from(first.span.start, PatternKind::Or(self.slice(&alternatives)));
        self.require(OrPatterns, "an or-pattern", pattern.span);
        Ok(pattern)
    }

    /// A pattern between brackets or commas, where a view needs no parentheses of its own.
    fn enclosed_pattern(&mut self) -> Parse<Pattern<'a>> {
        self.nested(|parser| {
            let start = parser.start();
            let is_view = parser.at_view_pattern();
            let is_type = is_view && parser.has(RequiredTypeArguments) && !parser.has(ViewPatterns);
            let kind = if parser.kind == Kind::Type || is_type {
                parser.eat(Kind::Type);
                PatternKind::Type(parser.allocated_type()?)
            } else if is_view {
                let view = parser.expression()?;
                parser.expect(Kind::Arrow, "`->`")?;
                let result = parser.enclosed_pattern()?;
                parser.require(ViewPatterns, "a view pattern", parser.span_from(start));
                PatternKind::View(parser.alloc(view), parser.alloc(result))
            } else {
                return parser.pattern();
            };
            Ok(parser.pattern_from(start, kind))
        })
    }

    fn at_n_plus_k(&self) -> bool {
        (self.kind, self.peek(1), self.peek(2)) == (Kind::VarId, Kind::VarSym, Kind::Integer)
            && self.text_of(&self.tokens[self.position + 1]) == "+"
    }

    fn n_plus_k(&mut self) -> Parse<Pattern<'a>> {
        let name = self.variable()?;
        self.expect(Kind::VarSym, "`+`")?;
        let Some(Literal::Integer(offset, _)) = (self.kind == Kind::Integer).then(|| self.literal()) else {
            return self.unexpected("an integer");
        };
        let pattern = self.pattern_from(name.span.start, PatternKind::NPlusK(self.alloc(name), offset));
        self.require(NPlusKPatterns, "an `n+k` pattern", pattern.span);
        Ok(pattern)
    }

    pub(super) fn operator_pattern(&mut self) -> Parse<Pattern<'a>> {
        let first = self.applied_pattern()?;
        if !self.at_constructor_operator() {
            return Ok(first);
        }
        let mut rest = List::new();
        while self.at_constructor_operator() {
            rest.push((self.operator()?.0, self.applied_pattern()?));
        }
        Ok(self.pattern_from(first.span.start, PatternKind::Operators(self.alloc(first), self.slice(&rest))))
    }

    pub(super) fn applied_pattern(&mut self) -> Parse<Pattern<'a>> {
        if self.kind == Kind::Minus {
            return self.negative_literal();
        }
        let head = self.atomic_pattern()?;
        let PatternKind::Constructor(name, _) = head.kind else { return Ok(head) };
        let mut arguments = List::new();
        while self.kind.starts_argument() && !(self.kind == Kind::Bang && self.bang_is_operator()) {
            arguments.push(self.argument_pattern()?);
        }
        Ok(self.pattern_from(head.span.start, PatternKind::Constructor(name, self.slice(&arguments))))
    }

    fn negative_literal(&mut self) -> Parse<Pattern<'a>> {
        let start = self.bump().span.start;
        let negated = match matches!(self.kind, Kind::Integer | Kind::Fraction).then(|| self.literal()) {
            Some(Literal::Integer(value, primitive)) => Literal::Integer(self.alloc(value.negated()), primitive),
            Some(Literal::Fraction(value, primitive)) => Literal::Fraction(self.alloc(value.negated()), primitive),
            _ => return self.unexpected("a number"),
        };
        Ok(self.pattern_from(start, PatternKind::Literal(negated)))
    }

    pub(super) fn argument_pattern(&mut self) -> Parse<Pattern<'a>> {
        let start = self.start();
        if !self.eat(Kind::TypeAt) {
            return self.atomic_pattern();
        }
        let ty = self.atomic_type()?;
        Ok(self.pattern_from(start, PatternKind::TypeArgument(self.alloc(ty))))
    }

    pub(super) fn atomic_pattern(&mut self) -> Parse<Pattern<'a>> {
        let start = self.start();
        let kind = match self.eat_name() {
            Some((name, Kind::ConId)) if self.kind == Kind::OpenBrace => self.record_pattern(name)?,
            Some((name, Kind::ConId)) => PatternKind::Constructor(self.alloc(name), &[]),
            Some((name, _)) if name.qualifier.is_some() => {
                return self.malformed(name.span, "a qualified variable in a pattern");
            }
            Some((name, _)) if self.kind == Kind::AsAt => PatternKind::As(self.alloc(name), self.marked_pattern()?),
            Some((name, _)) => PatternKind::Variable(name.symbol),
            None => self.unnamed_pattern()?,
        };
        Ok(self.pattern_from(start, kind))
    }

    fn unnamed_pattern(&mut self) -> Parse<PatternKind<'a>> {
        Ok(match self.kind {
            Kind::Underscore => {
                self.bump();
                PatternKind::Wildcard
            }
            Kind::OpenParen => self.parenthesised_pattern()?,
            Kind::OpenBracket => {
                self.bump();
                let elements = self.separated(Kind::Comma, Self::enclosed_pattern)?;
                self.expect(Kind::CloseBracket, "`,` or `]`")?;
                PatternKind::List(self.slice(&elements))
            }
            Kind::OpenUnboxed => self.unboxed_pattern()?,
            Kind::Bang => {
                self.require_here(BangPatterns, "a bang pattern");
                PatternKind::Bang(self.marked_pattern()?)
            }
            Kind::Tilde => PatternKind::Lazy(self.marked_pattern()?),
            Kind::Splice | Kind::QuasiQuote => {
                self.splice()?;
                PatternKind::Splice
            }
            kind if kind.is_literal() => PatternKind::Literal(self.literal()),
            _ => return self.unexpected("a pattern"),
        })
    }

    /// Passes `!`, `~` or `@`, and reads the pattern that it marks.
    fn marked_pattern(&mut self) -> Parse<&'a Pattern<'a>> {
        self.bump();
        let pattern = self.nested(Self::atomic_pattern)?;
        Ok(self.alloc(pattern))
    }

    fn parenthesised_pattern(&mut self) -> Parse<PatternKind<'a>> {
        self.bump();
        let first = self.enclosed_pattern()?;
        let kind = if self.eat(Kind::Comma) {
            let mut components = self.separated(Kind::Comma, Self::enclosed_pattern)?;
            components.insert(0, first);
            PatternKind::Tuple(Boxity::Boxed, self.slice(&components))
        } else {
            // Without the extension, a new line here is far more likely to follow an unclosed parenthesis.
            let may_branch = self.kind == Kind::Semicolon || self.has(OrPatterns);
            let inner = if may_branch { self.or_pattern(first)? } else { first };
            PatternKind::Parens(self.alloc(inner))
        };
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(kind)
    }

    fn unboxed_pattern(&mut self) -> Parse<PatternKind<'a>> {
        self.bump();
        let before = self.count(Kind::Bar);
        let is_empty = before == 0 && self.kind == Kind::CloseUnboxed;
        let components = if is_empty { List::new() } else { self.separated(Kind::Comma, Self::enclosed_pattern)? };
        let bars = before + self.count(Kind::Bar);
        let kind = match components[..] {
            _ if bars == 0 => PatternKind::Tuple(Boxity::Unboxed, self.slice(&components)),
            [payload] => PatternKind::Sum(before, bars + 1, self.alloc(payload)),
            _ => return self.malformed(self.token().span, "both commas and bars in unboxed parentheses"),
        };
        self.expect(Kind::CloseUnboxed, "`#)`")?;
        Ok(kind)
    }

    fn record_pattern(&mut self, constructor: Name) -> Parse<PatternKind<'a>> {
        let record = self.record(Self::variable, Self::enclosed_pattern)?;
        Ok(PatternKind::Record(self.alloc(constructor), self.alloc(record)))
    }

    #[inline]
    fn pattern_from(&self, start: u32, kind: PatternKind<'a>) -> Pattern<'a> {
        Pattern { span: self.span_from(start), kind }
    }
}
