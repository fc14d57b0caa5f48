//! Signatures, function clauses, pattern bindings and their right-hand sides.

use super::declarations::{Declaration, Place};
use super::lookahead::LeftSide;
use super::{List, Parse, Parser};
use crate::syntax::ast::{Clause, DeclKind, Guarded, Name, Pattern, PatternKind, Rhs};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn binding_or_signature(&mut self, place: Place) -> Parse<Declaration<'a>> {
        let after_variable = self.after_variable(self.position).map(|next| self.kind_at(next));
        if matches!(after_variable, Some(Kind::DoubleColon | Kind::Comma)) {
            return self.signature(place).map(Declaration::Whole);
        }
        if place == Place::Builder && self.kind == Kind::ConId && self.peek(1) == Kind::DoubleColon {
            let name = self.constructor()?;
            return Ok(Declaration::Whole(DeclKind::SynonymSignature(self.slice(&[name]), self.annotation()?)));
        }
        if self.kind == Kind::ImplicitVariable && self.peek(1) == Kind::Equals {
            self.move_to(self.position + 2);
            let value = self.expression()?;
            return Ok(Declaration::Whole(DeclKind::ImplicitBinding(self.alloc(value))));
        }
        if place == Place::TopLevel && self.at_splice() {
            return self.top_level_splice().map(Declaration::Whole);
        }
        if self.eat(Kind::Percent) {
            self.multiplicity()?;
        } else if !self.kind.starts_argument() && self.kind != Kind::Minus {
            return self.unexpected("a declaration");
        }
        let left_side = self.left_side(self.position);
        if let LeftSide::Pattern = left_side {
            let pattern = self.pattern()?;
            return self.pattern_binding(pattern).map(Declaration::Whole);
        }
        self.function_clause(place, left_side)
    }

    fn at_splice(&self) -> bool {
        if matches!(self.after_pattern(self.position), Kind::Equals | Kind::Bar) || self.kind.ends_block() {
            return false;
        }
        self.has(TemplateHaskell)
            || matches!(self.kind, Kind::Splice | Kind::QuasiQuote)
            || self.scan(self.position, |_, kind| kind == Kind::DoubleTick).1 == Kind::DoubleTick
    }

    fn top_level_splice(&mut self) -> Parse<DeclKind<'a>> {
        let is_quasi_quote = self.kind == Kind::QuasiQuote;
        let errors = self.errors.len();
        let expression = self.expression()?;
        if !is_quasi_quote && !self.has(TemplateHaskell) {
            // Report the splice alone, and not also each quoted name inside it.
            self.errors.truncate(errors);
            self.require(TemplateHaskell, "a splice among the declarations", expression.span);
        }
        Ok(DeclKind::Splice(self.alloc(expression)))
    }

    fn signature(&mut self, place: Place) -> Parse<DeclKind<'a>> {
        let start = self.start();
        let names = self.separated(Kind::Comma, Self::variable)?;
        let ty = self.annotation()?;
        let span = self.span_from(start);
        if let ([name], Kind::Equals | Kind::Bar) = (&names[..], self.kind) {
            self.require(ScopedTypeVariables, "a type in a pattern", span);
            let variable = self.alloc(Pattern { span: name.span, kind: PatternKind::Variable(name.symbol) });
            return self.pattern_binding(Pattern { span, kind: PatternKind::Typed(variable, ty) });
        }
        if place == Place::Instance {
            self.require(InstanceSigs, "a signature in an instance", span);
        }
        Ok(DeclKind::Signature(self.slice(&names), ty))
    }

    fn pattern_binding(&mut self, pattern: Pattern<'a>) -> Parse<DeclKind<'a>> {
        let rhs = self.rhs(Kind::Equals)?;
        Ok(DeclKind::PatternBinding(self.alloc(pattern), self.alloc(rhs)))
    }

    pub(super) fn function_head(&mut self, left_side: LeftSide, patterns: &mut List<Pattern<'a>>) -> Parse<Name> {
        let name = match left_side {
            LeftSide::Prefix => self.variable()?,
            LeftSide::Infix(_) => {
                patterns.push(self.operator_pattern()?);
                let (name, _) = self.operator()?;
                patterns.push(self.operator_pattern()?);
                return Ok(name);
            }
            LeftSide::Parenthesised => self.nested(|parser| parser.parenthesised_head(patterns))?,
            LeftSide::Pattern => return self.unexpected("a function's name"),
        };
        self.parameters(patterns)?;
        Ok(name)
    }

    fn parenthesised_head(&mut self, patterns: &mut List<Pattern<'a>>) -> Parse<Name> {
        self.bump();
        let left_side = match self.left_side(self.position) {
            LeftSide::Pattern if self.kind == Kind::OpenParen => LeftSide::Parenthesised,
            left_side => left_side,
        };
        let name = self.function_head(left_side, patterns)?;
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(name)
    }

    /// The patterns of a function clause or lambda.
    pub(super) fn parameters(&mut self, patterns: &mut List<Pattern<'a>>) -> Parse<()> {
        while self.kind.starts_argument() {
            if self.kind == Kind::TypeAt {
                self.require_here(TypeAbstractions, "a type parameter after `@`");
            }
            patterns.push(self.argument_pattern()?);
        }
        Ok(())
    }

    /// The rest of a clause after its patterns. `separator` is `=` or `->`.
    pub(super) fn clause(&mut self, start: u32, patterns: &[Pattern<'a>], separator: Kind) -> Parse<Clause<'a>> {
        let patterns = self.slice(patterns);
        let rhs = self.rhs(separator)?;
        Ok(Clause { span: self.span_from(start), patterns, rhs })
    }

    fn rhs(&mut self, separator: Kind) -> Parse<Rhs<'a>> {
        let guarded = if self.kind == Kind::Bar { self.guarded_bodies(separator)? } else { self.body(separator)? };
        Ok(Rhs { guarded, bindings: self.where_block(Place::Local)? })
    }

    /// An unguarded right-hand side.
    pub(super) fn body(&mut self, separator: Kind) -> Parse<&'a [Guarded<'a>]> {
        let start = self.start();
        self.separator(separator)?;
        let body = self.expression()?;
        Ok(self.alloc([Guarded { span: self.span_from(start), guards: &[], body }]))
    }

    pub(super) fn guarded_bodies(&mut self, separator: Kind) -> Parse<&'a [Guarded<'a>]> {
        let mut bodies = List::new();
        while bodies.is_empty() || self.kind == Kind::Bar {
            let start = self.start();
            self.expect(Kind::Bar, "`|`")?;
            let guards = self.separated(Kind::Comma, Self::statement)?;
            let guards = self.slice(&guards);
            self.separator(separator)?;
            let body = self.expression()?;
            bodies.push(Guarded { span: self.span_from(start), guards, body });
        }
        Ok(self.slice(&bodies))
    }

    fn separator(&mut self, separator: Kind) -> Parse<()> {
        self.expect(separator, if separator == Kind::Equals { "`=`" } else { "`->`" })
    }
}
