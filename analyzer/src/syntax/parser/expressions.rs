//! Operator chains, applications, atoms and the expressions that start with a keyword.

use super::declarations::Place;
use super::layout::Block;
use super::{List, Parse, Parser};
use crate::span::Span;
use crate::syntax::ast::{Clause, Decl, Expr, ExprKind, Rhs};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn expression(&mut self) -> Parse<Expr<'a>> {
        self.nested(|parser| {
            let mut expression = parser.operator_expression()?;
            let start = expression.span.start;
            if parser.kind == Kind::DoubleColon {
                let kind = ExprKind::Typed(parser.alloc(expression), parser.annotation()?);
                expression = parser.expression_from(start, kind);
            }
            if parser.eat(Kind::ArrowTail) {
                let sides = [expression, parser.expression()?];
                expression = parser.expression_from(start, ExprKind::Opaque(parser.alloc(sides)));
            }
            Ok(expression)
        })
    }

    pub(super) fn allocated_expression(&mut self) -> Parse<&'a Expr<'a>> {
        let expression = self.expression()?;
        Ok(self.alloc(expression))
    }

    fn operator_expression(&mut self) -> Parse<Expr<'a>> {
        self.skip_pragmas(Kind::CostCentrePragma)?;
        let start = self.start();
        let mut chain = List::new();
        loop {
            if self.kind == Kind::Minus {
                chain.push(Expr { span: self.bump().span, kind: ExprKind::Minus });
            }
            let operand = self.application()?;
            if !self.kind.starts_operator() || self.at_section_end() {
                if chain.is_empty() {
                    return Ok(operand);
                }
                chain.push(operand);
                return Ok(self.expression_from(start, ExprKind::Operators(self.slice(&chain))));
            }
            chain.push(operand);
            chain.push(self.infix_operator()?);
            self.skip_pragmas(Kind::CostCentrePragma)?;
        }
    }

    /// Whether the operator ahead is the last thing in its parentheses.
    fn at_section_end(&self) -> bool {
        self.peek(if self.kind == Kind::Backtick { 3 } else { 1 }) == Kind::CloseParen
    }

    pub(super) fn infix_operator(&mut self) -> Parse<Expr<'a>> {
        let (name, _) = self.operator()?;
        Ok(Expr { span: name.span, kind: ExprKind::Operator(name.qualifier, name.symbol) })
    }

    #[inline]
    fn at_argument(&mut self) -> bool {
        self.take_old_mark_for_operator();
        self.kind.starts_argument() || self.kind.starts_block_expression()
    }

    fn application(&mut self) -> Parse<Expr<'a>> {
        let first = self.token();
        let head = self.atom()?;
        if !self.at_argument() {
            return Ok(head);
        }
        let mut parts = List::from_slice(&[head]);
        while self.at_argument() {
            let token = self.token();
            if self.eat(Kind::TypeAt) {
                let ty = self.atomic_type()?;
                let argument = self.expression_from(token.span.start, ExprKind::TypeArgument(self.alloc(ty)));
                self.require(TypeApplications, "a type application", argument.span);
                parts.push(argument);
                continue;
            }
            let argument = self.atom()?;
            parts.push(argument);
            // GHC accepts `f if | a -> b` even without `BlockArguments`.
            if token.kind.starts_block_expression() && !matches!(argument.kind, ExprKind::MultiIf(_)) {
                self.require(BlockArguments, "a block argument with no `$` or parentheses", token.span);
            } else if first.kind.starts_block_expression() && parts.len() == 2 {
                self.require(BlockArguments, "an argument after a block", token.span);
            }
        }
        Ok(self.expression_from(head.span.start, ExprKind::Apply(self.slice(&parts))))
    }

    /// An atom with any record braces and field selections after it.
    pub(super) fn atom(&mut self) -> Parse<Expr<'a>> {
        let start = self.start();
        let mut kind = match self.eat_name() {
            Some((name, Kind::ConId)) if self.kind == Kind::OpenBrace => self.construction(name)?,
            Some((name, Kind::ConId)) => ExprKind::Constructor(name.qualifier, name.symbol),
            Some((name, _)) => ExprKind::Variable(name.qualifier, name.symbol),
            None => self.unnamed_atom()?,
        };
        loop {
            let atom = self.expression_from(start, kind);
            kind = match self.kind {
                Kind::OpenBrace => self.update(atom)?,
                Kind::FieldDot => {
                    self.bump();
                    let field = self.variable()?;
                    ExprKind::GetField(self.alloc(atom), self.alloc(field))
                }
                _ => return Ok(atom),
            };
        }
    }

    fn unnamed_atom(&mut self) -> Parse<ExprKind<'a>> {
        match self.kind {
            kind if kind.is_literal() => Ok(ExprKind::Literal(self.literal())),
            Kind::OpenParen => self.parenthesised(),
            Kind::OpenBracket => self.list(),
            Kind::OpenUnboxed => self.unboxed(),
            Kind::OpenBanana => self.control_operator(),
            Kind::OpenExpressionQuote | Kind::OpenPatternQuote | Kind::OpenTypeQuote | Kind::OpenDeclarationQuote => {
                self.quotation()
            }
            Kind::Backslash => self.lambda(),
            Kind::Case => self.case(),
            Kind::Do | Kind::Mdo => self.do_block(),
            Kind::If => self.conditional(),
            Kind::Let => {
                self.bump();
                let bindings = self.declarations(Place::Local)?;
                self.expect(Kind::In, "`in`")?;
                self.let_body(bindings)
            }
            Kind::Proc => {
                self.bump();
                let pattern = self.applied_pattern()?;
                self.expect(Kind::Arrow, "`->`")?;
                Ok(ExprKind::Proc(self.alloc(pattern), self.allocated_expression()?))
            }
            Kind::Underscore | Kind::ImplicitVariable | Kind::Label => {
                self.bump();
                Ok(ExprKind::Opaque(&[]))
            }
            Kind::Static | Kind::Negate => {
                let prefix = self.bump();
                let operand = self.nested(Self::atom)?;
                Ok(match prefix.kind {
                    Kind::Static => ExprKind::Opaque(self.alloc([operand])),
                    _ => self.tight_negation(prefix.span, operand),
                })
            }
            Kind::Splice | Kind::QuasiQuote => self.splice(),
            Kind::Tick | Kind::DoubleTick => self.quoted_name(),
            Kind::Bang | Kind::Tilde => self.malformed(
                self.token().span,
                "`!` or `~` right before a term marks a pattern; to use it as an operator, put a space after it",
            ),
            _ => self.unexpected("an expression"),
        }
    }

    /// `-x` under `LexicalNegation`, which binds tighter than any operator.
    fn tight_negation(&self, minus: Span, operand: Expr<'a>) -> ExprKind<'a> {
        ExprKind::Operators(self.alloc([Expr { span: minus, kind: ExprKind::Minus }, operand]))
    }

    pub(super) fn splice(&mut self) -> Parse<ExprKind<'a>> {
        let token = self.bump();
        if token.kind == Kind::QuasiQuote {
            return Ok(ExprKind::QuasiQuote(self.arena.alloc_str(self.text_of(token))));
        }
        // The braces in `$name { field = x }` are not the spliced expression's.
        let start = self.start();
        let kind = match self.eat_name() {
            Some((name, Kind::ConId)) => ExprKind::Constructor(name.qualifier, name.symbol),
            Some((name, _)) => ExprKind::Variable(name.qualifier, name.symbol),
            None => self.nested(Self::unnamed_atom)?,
        };
        Ok(ExprKind::Splice(self.alloc(self.expression_from(start, kind))))
    }

    fn quoted_name(&mut self) -> Parse<ExprKind<'a>> {
        let start = self.bump().span.start;
        if self.has(RequiredTypeArguments) && self.name_at(self.position).is_none() {
            self.atomic_type()?;
            return Ok(ExprKind::Opaque(&[]));
        }
        let quote = if self.kind == Kind::OpenUnboxed && self.peek(1) == Kind::CloseUnboxed {
            self.move_to(self.position + 2);
            ExprKind::Quote
        } else {
            let name = self.any_name()?;
            ExprKind::QuotedName(self.alloc(name))
        };
        if !self.has(TemplateHaskellQuotes) && !self.has(RequiredTypeArguments) {
            self.require(TemplateHaskell, "a quoted name", self.span_from(start));
        }
        Ok(quote)
    }

    fn lambda(&mut self) -> Parse<ExprKind<'a>> {
        let backslash = self.bump().span;
        let keyword = backslash.to(self.token().span);
        if self.eat(Kind::Case) {
            self.require(LambdaCase, "`\\case`", keyword);
            return Ok(ExprKind::LambdaCase(self.alternatives(keyword)?));
        }
        if self.eat(Kind::Cases) {
            return self.lambda_cases(keyword);
        }
        let mut patterns = List::new();
        self.parameters(&mut patterns)?;
        if patterns.is_empty() {
            return self.unexpected("a pattern");
        }
        let rhs = Rhs { guarded: self.body(Kind::Arrow)?, bindings: &[] };
        let clause = Clause { span: self.span_from(backslash.start), patterns: self.slice(&patterns), rhs };
        Ok(ExprKind::Lambda(self.alloc(clause)))
    }

    fn lambda_cases(&mut self, keyword: Span) -> Parse<ExprKind<'a>> {
        let mut clauses = List::new();
        self.block(Block::Cases, |parser| {
            let (start, mut patterns) = (parser.start(), List::new());
            parser.parameters(&mut patterns)?;
            clauses.push(parser.clause(start, &patterns, Kind::Arrow)?);
            Ok(())
        })?;
        if clauses.is_empty() {
            return self.malformed(keyword, "`\\cases` with no alternatives");
        }
        Ok(ExprKind::LambdaCases(self.slice(&clauses)))
    }

    fn case(&mut self) -> Parse<ExprKind<'a>> {
        let keyword = self.bump().span;
        let scrutinee = self.expression()?;
        self.expect(Kind::Of, "`of`")?;
        let alternatives = self.alternatives(keyword)?;
        Ok(ExprKind::Case(self.alloc((scrutinee, alternatives))))
    }

    /// The rest of a `let` after its `in`.
    pub(super) fn let_body(&mut self, bindings: &'a [Decl<'a>]) -> Parse<ExprKind<'a>> {
        let body = self.expression()?;
        Ok(ExprKind::Let(self.alloc((bindings, body))))
    }

    fn alternatives(&mut self, keyword: Span) -> Parse<&'a [Clause<'a>]> {
        let mut clauses = List::new();
        self.block(Block::Plain, |parser| {
            let first = parser.pattern()?;
            let pattern = parser.or_pattern(first)?;
            clauses.push(parser.clause(pattern.span.start, &[pattern], Kind::Arrow)?);
            Ok(())
        })?;
        if clauses.is_empty() {
            self.require(EmptyCase, "a `case` with no alternatives", keyword);
        }
        Ok(self.slice(&clauses))
    }

    fn conditional(&mut self) -> Parse<ExprKind<'a>> {
        let keyword = self.bump().span;
        if matches!(self.peek(0), Kind::Bar | Kind::OpenBrace) {
            self.require(MultiWayIf, "a multi-way `if`", keyword);
            return self.aligned(|parser| parser.guarded_bodies(Kind::Arrow)).map(ExprKind::MultiIf);
        }
        if self.has(MultiWayIf) {
            // GHC reads the token after `if` to see whether it is a bar, and then ignores its indentation.
            self.settle();
        }
        let parts = [self.expression()?, self.branch(Kind::Then, "`then`")?, self.branch(Kind::Else, "`else`")?];
        Ok(ExprKind::If(self.alloc(parts)))
    }

    fn branch(&mut self, keyword: Kind, expected: &'static str) -> Parse<Expr<'a>> {
        if self.at_semicolon() && self.peek(usize::from(self.kind == Kind::Semicolon)) == keyword {
            self.eat_semicolon();
            self.require_here(DoAndIfThenElse, "`then` or `else` in line with its `if`");
        }
        self.expect(keyword, expected)?;
        self.expression()
    }

    #[inline]
    pub(super) fn expression_from(&self, start: u32, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { span: self.span_from(start), kind }
    }
}
