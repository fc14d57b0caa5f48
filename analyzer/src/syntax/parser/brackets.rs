//! Expressions in brackets: sections, tuples, lists, records and quotations.

use super::declarations::Place;
use super::{List, Parse, Parser};
use crate::span::Span;
use crate::syntax::ast::{Boxity, Expr, ExprKind, Name, Record};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn parenthesised(&mut self) -> Parse<ExprKind<'a>> {
        self.bump();
        self.take_old_mark_for_operator();
        let kind = match self.kind {
            Kind::PrefixDot => {
                self.bump();
                let labels = self.separated(Kind::FieldDot, Self::variable)?;
                ExprKind::Projection(self.slice(&labels))
            }
            kind if kind.starts_operator() && kind != Kind::Minus => {
                let operator = self.infix_operator()?;
                ExprKind::RightSection(self.alloc(operator), self.allocated_expression()?)
            }
            _ => {
                let first = self.component()?;
                if self.kind == Kind::Comma {
                    self.tuple(Boxity::Boxed, first)?
                } else if self.kind.starts_operator() {
                    let operator = self.infix_operator()?;
                    ExprKind::LeftSection(self.alloc(first), self.alloc(operator))
                } else {
                    ExprKind::Parens(self.alloc(first))
                }
            }
        };
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(kind)
    }

    pub(super) fn unboxed(&mut self) -> Parse<ExprKind<'a>> {
        self.bump();
        if self.eat(Kind::CloseUnboxed) {
            return Ok(ExprKind::Tuple(Boxity::Unboxed, &[]));
        }
        let before = self.count(Kind::Bar);
        let first = if before == 0 { self.component()? } else { self.element()? };
        let kind = match before + self.count(Kind::Bar) {
            0 => self.tuple(Boxity::Unboxed, first)?,
            bars => ExprKind::Sum(before, bars + 1, self.alloc(first)),
        };
        self.expect(Kind::CloseUnboxed, "`#)`")?;
        Ok(kind)
    }

    fn tuple(&mut self, boxity: Boxity, first: Expr<'a>) -> Parse<ExprKind<'a>> {
        let mut components = List::from_slice(&[first]);
        while self.eat(Kind::Comma) {
            components.push(self.component()?);
        }
        if components.iter().any(|component| matches!(component.kind, ExprKind::Missing)) {
            self.require(TupleSections, "a tuple section", self.span_from(first.span.start));
        }
        Ok(ExprKind::Tuple(boxity, self.slice(&components)))
    }

    fn component(&mut self) -> Parse<Expr<'a>> {
        if matches!(self.kind, Kind::Comma | Kind::CloseParen | Kind::CloseUnboxed) {
            return Ok(Expr { span: Span::new(self.start(), self.start()), kind: ExprKind::Missing });
        }
        self.element()
    }

    /// An expression between brackets or commas, where a required type argument may use the syntax of types.
    fn element(&mut self) -> Parse<Expr<'a>> {
        let start = self.start();
        if self.kind == Kind::Type {
            self.require_here(ExplicitNamespaces, "`type` in an expression");
            self.bump();
            self.kinded_type()?;
        } else if !self.has(RequiredTypeArguments) {
            return self.expression();
        } else if self.at_forall() {
            self.kinded_type()?;
        } else {
            let expression = self.expression()?;
            if self.eat(Kind::Percent) {
                self.multiplicity()?;
            }
            if !matches!(self.kind, Kind::Arrow | Kind::FatArrow | Kind::Lollipop) {
                return Ok(expression);
            }
            self.bump();
            self.kinded_type()?;
        }
        Ok(self.expression_from(start, ExprKind::Opaque(&[])))
    }

    pub(super) fn list(&mut self) -> Parse<ExprKind<'a>> {
        self.bump();
        let mut elements = self.separated(Kind::Comma, Self::element)?;
        let kind = match (self.kind, &elements[..]) {
            (Kind::DotDot, [_] | [_, _]) => {
                self.bump();
                if self.kind != Kind::CloseBracket {
                    elements.push(self.expression()?);
                }
                ExprKind::Range(self.slice(&elements))
            }
            (Kind::Bar, &[result]) => {
                let qualifiers = self.qualifiers()?;
                ExprKind::Comprehension(self.alloc((result, qualifiers)))
            }
            _ => ExprKind::List(self.slice(&elements)),
        };
        self.expect(Kind::CloseBracket, "`,` or `]`")?;
        Ok(kind)
    }

    /// `(| operator command … |)`
    pub(super) fn control_operator(&mut self) -> Parse<ExprKind<'a>> {
        self.bump();
        let mut parts = List::new();
        while !self.eat(Kind::CloseBanana) {
            parts.push(self.nested(Self::atom)?);
        }
        Ok(ExprKind::Opaque(self.slice(&parts)))
    }

    pub(super) fn quotation(&mut self) -> Parse<ExprKind<'a>> {
        let outer = (self.in_quote, self.in_fields);
        (self.in_quote, self.in_fields) = (true, false);
        let contents = self.nested(|parser| match parser.bump().kind {
            Kind::OpenPatternQuote => parser.pattern().map(|_| ExprKind::Quote),
            Kind::OpenTypeQuote => parser.kinded_type().map(|_| ExprKind::Quote),
            Kind::OpenDeclarationQuote => parser.declarations(Place::TopLevel).map(ExprKind::QuotedDeclarations),
            _ => parser.element().map(|_| ExprKind::Quote),
        });
        (self.in_quote, self.in_fields) = outer;
        let quote = contents?;
        self.expect(Kind::CloseQuote, "`|]`")?;
        Ok(quote)
    }

    pub(super) fn construction(&mut self, constructor: Name) -> Parse<ExprKind<'a>> {
        let record = self.record(Self::variable, Self::element)?;
        Ok(ExprKind::Construct(self.alloc(constructor), self.alloc(record)))
    }

    pub(super) fn update(&mut self, subject: Expr<'a>) -> Parse<ExprKind<'a>> {
        let start = self.start();
        let mut is_nested = false;
        let path = |parser: &mut Self| {
            let field = parser.variable()?;
            while parser.kind == Kind::FieldDot {
                parser.require_here(OverloadedRecordUpdate, "an update of a nested field");
                parser.bump();
                parser.variable()?;
                is_nested = true;
            }
            Ok(field)
        };
        let record = self.record(path, Self::element)?;
        if record.wildcard || record.fields.is_empty() {
            return self.malformed(self.span_from(start), "a record update that does not name its fields");
        }
        if !is_nested {
            return Ok(ExprKind::Update(self.alloc(subject), self.alloc(record)));
        }
        let mut parts = List::from_slice(&[subject]);
        parts.extend(record.fields.iter().filter_map(|field| field.1));
        Ok(ExprKind::Opaque(self.slice(&parts)))
    }

    /// The braces of a record pattern, construction or update.
    pub(super) fn record<T: Copy>(
        &mut self,
        mut field: impl FnMut(&mut Self) -> Parse<Name>,
        value: impl Fn(&mut Self) -> Parse<T>,
    ) -> Parse<Record<'a, T>> {
        self.require_here(TraditionalRecordSyntax, "record syntax");
        self.braced(|parser| {
            let mut fields = List::new();
            let mut more = parser.kind != Kind::CloseBrace;
            while more && parser.kind != Kind::DotDot {
                let name = field(parser)?;
                let value = if parser.eat(Kind::Equals) { Some(value(parser)?) } else { None };
                if value.is_none() {
                    parser.require(NamedFieldPuns, "a field without `=`", name.span);
                }
                fields.push((name, value));
                more = parser.eat(Kind::Comma);
            }
            if more {
                parser.require_here(RecordWildCards, "`..` in a record");
                parser.bump();
            }
            Ok(Record { fields: parser.slice(&fields), wildcard: more })
        })
    }
}
