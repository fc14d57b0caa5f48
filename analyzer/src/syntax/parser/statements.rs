//! The statements of `do` blocks, guards and comprehensions.

use super::declarations::Place;
use super::layout::Block;
use super::{List, Parse, Parser};
use crate::syntax::ast::{DoFlavour, ExprKind, Statement, StatementKind};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn do_block(&mut self) -> Parse<ExprKind<'a>> {
        let keyword = self.bump();
        let flavour = DoFlavour { recursive: keyword.kind == Kind::Mdo, qualified: keyword.link > 0 };
        if flavour.qualified {
            self.require(QualifiedDo, "a qualified `do`", keyword.span);
        }
        let statements = self.statements(Block::Do)?;
        match statements.last() {
            Some(Statement { kind: StatementKind::Expr(_), .. }) => {}
            // A stray token that cut the block short is the real fault, and is reported next.
            Some(_) if !self.at_semicolon() && self.kind < Kind::CloseParen && self.kind != Kind::Where => {}
            Some(last) => {
                self.report(last.span, SyntaxErrorKind::Malformed("a `do` block that does not end with an expression"));
            }
            None => return self.unexpected("a statement"),
        }
        Ok(ExprKind::Do(flavour, statements))
    }

    fn statements(&mut self, block: Block) -> Parse<&'a [Statement<'a>]> {
        let mut statements = List::new();
        self.block(block, |parser| {
            statements.push(parser.statement()?);
            Ok(())
        })?;
        Ok(self.slice(&statements))
    }

    pub(super) fn statement(&mut self) -> Parse<Statement<'a>> {
        let start = self.start();
        let kind = if self.eat(Kind::Let) {
            let bindings = self.declarations(Place::Local)?;
            if self.eat(Kind::In) {
                let kind = self.let_body(bindings)?;
                StatementKind::Expr(self.alloc(self.expression_from(start, kind)))
            } else {
                StatementKind::Let(bindings)
            }
        } else if self.eat(Kind::Rec) {
            StatementKind::Rec(self.statements(Block::Plain)?)
        } else if self.after_pattern(self.position) == Kind::LeftArrow {
            let pattern = self.pattern()?;
            self.expect(Kind::LeftArrow, "`<-`")?;
            StatementKind::Bind(self.alloc(pattern), self.allocated_expression()?)
        } else {
            StatementKind::Expr(self.allocated_expression()?)
        };
        Ok(Statement { span: self.span_from(start), kind })
    }

    /// A comprehension's statements, from its first bar on.
    pub(super) fn qualifiers(&mut self) -> Parse<&'a [Statement<'a>]> {
        self.bump();
        let start = self.start();
        let branches = self.separated(Kind::Bar, |parser| {
            let statements = parser.separated(Kind::Comma, Self::qualifier)?;
            Ok(parser.slice(&statements))
        })?;
        if let [only] = branches[..] {
            return Ok(only);
        }
        let span = self.span_from(start);
        self.require(ParallelListComp, "a parallel comprehension", span);
        Ok(self.alloc([Statement { span, kind: StatementKind::Parallel(self.slice(&branches)) }]))
    }

    fn qualifier(&mut self) -> Parse<Statement<'a>> {
        if self.kind != Kind::Then || !self.has(TransformListComp) {
            return self.statement();
        }
        let start = self.bump().span.start;
        let mut expressions = List::new();
        if self.at_word("group") && matches!(self.peek(1), Kind::By | Kind::Using) {
            self.bump();
        } else {
            expressions.push(self.expression()?);
        }
        for keyword in [Kind::By, Kind::Using] {
            if self.eat(keyword) {
                expressions.push(self.expression()?);
            }
        }
        Ok(Statement { span: self.span_from(start), kind: StatementKind::Transform(self.slice(&expressions)) })
    }
}
