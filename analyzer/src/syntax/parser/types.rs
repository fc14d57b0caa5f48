//! Types and kinds.

use super::{List, Parse, Parser};
use crate::symbol::sym;
use crate::syntax::ast::{Binder, Boxity, Name, Type, TypeKind};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    /// `:: T`
    pub(super) fn annotation(&mut self) -> Parse<&'a Type<'a>> {
        self.expect(Kind::DoubleColon, "`::`")?;
        self.allocated_type()
    }

    pub(super) fn allocated_type(&mut self) -> Parse<&'a Type<'a>> {
        let ty = self.ty()?;
        Ok(self.alloc(ty))
    }

    pub(super) fn kinded_type(&mut self) -> Parse<Type<'a>> {
        let ty = self.ty()?;
        if self.kind != Kind::DoubleColon {
            return Ok(ty);
        }
        self.require_here(KindSignatures, "a kind annotation");
        let kind = self.annotation()?;
        Ok(self.type_from(ty.span.start, TypeKind::Kinded(self.alloc(ty), kind)))
    }

    pub(super) fn ty(&mut self) -> Parse<Type<'a>> {
        self.nested(|parser| {
            let start = parser.start();
            if parser.at_forall() {
                return parser.quantified_type();
            }
            if parser.eat(Kind::ImplicitVariable) {
                let ty = parser.annotation()?;
                return Ok(parser.type_from(start, TypeKind::ImplicitParameter(ty)));
            }
            let first = parser.operator_type()?;
            parser.function_type(first)
        })
    }

    /// Continues `first` with any arrow that follows it.
    pub(super) fn function_type(&mut self, first: Type<'a>) -> Parse<Type<'a>> {
        let is_linear = match self.kind {
            Kind::Arrow => false,
            Kind::Lollipop => {
                self.require_here(LinearTypes, "a linear arrow");
                true
            }
            Kind::Percent => {
                self.bump();
                let multiplicity = self.multiplicity()?;
                if self.kind != Kind::Arrow {
                    return self.unexpected("`->`");
                }
                !matches!(multiplicity.kind, TypeKind::Constructor(_, name) | TypeKind::Promoted(_, name)
                    if name.as_str() == "Many")
            }
            Kind::FatArrow => {
                self.bump();
                let kind = TypeKind::Qualified(self.constraints(first), self.allocated_type()?);
                return Ok(self.type_from(first.span.start, kind));
            }
            _ => return Ok(first),
        };
        self.bump();
        let arrow = if is_linear { TypeKind::LinearFunction } else { TypeKind::Function };
        let kind = arrow(self.alloc(first), self.allocated_type()?);
        Ok(self.type_from(first.span.start, kind))
    }

    /// The type after `%`, where `1` needs no `DataKinds`.
    pub(super) fn multiplicity(&mut self) -> Parse<Type<'a>> {
        let declared = self.extensions;
        self.extensions = declared.with(DataKinds);
        let multiplicity = self.atomic_type();
        self.extensions = declared;
        multiplicity
    }

    pub(super) fn constraints(&self, context: Type<'a>) -> &'a [Type<'a>] {
        let mut inner = context;
        loop {
            match inner.kind {
                TypeKind::Parens(ty) => inner = *ty,
                TypeKind::Tuple(Boxity::Boxed, constraints) => return constraints,
                TypeKind::Constructor(None, sym::UNIT) => return &[],
                _ => return self.alloc([inner]),
            }
        }
    }

    #[inline]
    pub(super) fn at_forall(&self) -> bool {
        self.kind == Kind::UnicodeForall || self.at_word("forall")
    }

    fn quantified_type(&mut self) -> Parse<Type<'a>> {
        self.require_here(ExplicitForAll, "`forall`");
        let start = self.bump().span.start;
        let binders = self.binders()?;
        let kind = if self.eat(Kind::Arrow) {
            TypeKind::VisibleForall(binders, self.allocated_type()?)
        } else {
            self.forall_dot()?;
            TypeKind::Forall(binders, self.allocated_type()?)
        };
        Ok(self.type_from(start, kind))
    }

    /// Passes the `forall a.` of a family instance.
    pub(super) fn optional_forall(&mut self) -> Parse<()> {
        if self.at_forall() {
            self.bump();
            self.binders()?;
            self.forall_dot()?;
        }
        Ok(())
    }

    pub(super) fn forall_dot(&mut self) -> Parse<()> {
        if !matches!(self.kind, Kind::VarSym | Kind::PrefixDot | Kind::FieldDot) || self.text_of(self.token()) != "." {
            return self.unexpected("`.`");
        }
        self.bump();
        Ok(())
    }

    pub(super) fn binders(&mut self) -> Parse<&'a [Binder<'a>]> {
        let mut binders = List::new();
        loop {
            let (written, invisible) = match self.kind {
                Kind::VarId | Kind::Underscore | Kind::OpenParen => (self.atomic_type()?, false),
                Kind::OpenBrace => (self.braced(Self::kinded_type)?, true),
                _ => return Ok(self.slice(&binders)),
            };
            binders.push(Binder { invisible, ..self.binder_from(&written)? });
        }
    }

    /// Applications joined by operators.
    pub(super) fn operator_type(&mut self) -> Parse<Type<'a>> {
        let first = self.applied_type()?;
        if !self.at_type_operator() {
            return Ok(first);
        }
        let mut chain = List::from_slice(&[first]);
        while self.at_type_operator() {
            chain.push(self.type_operator()?);
            chain.push(self.applied_type()?);
        }
        Ok(self.type_from(first.span.start, TypeKind::Operators(self.slice(&chain))))
    }

    #[inline]
    fn at_type_operator(&self) -> bool {
        match self.kind {
            Kind::Tick => self.peek(1).starts_operator(),
            kind => kind.starts_operator() && kind != Kind::Star,
        }
    }

    fn type_operator(&mut self) -> Parse<Type<'a>> {
        let start = self.start();
        let promoted = self.eat(Kind::Tick);
        let (Name { qualifier, symbol, span }, token) = self.operator()?;
        if symbol != sym::EQUAL && !(self.in_fields && token.is_constructor()) {
            self.require(TypeOperators, "an operator in a type", span);
        }
        let kind = match token {
            _ if promoted => TypeKind::Promoted(qualifier, symbol),
            Kind::VarId => TypeKind::Variable(symbol),
            _ => TypeKind::Constructor(qualifier, symbol),
        };
        Ok(self.type_from(start, kind))
    }

    fn applied_type(&mut self) -> Parse<Type<'a>> {
        let head = self.atomic_type()?;
        if !self.at_type_argument() {
            return Ok(head);
        }
        let mut parts = List::from_slice(&[head]);
        while self.at_type_argument() {
            let start = self.start();
            let is_kind = self.eat(Kind::TypeAt);
            let argument = self.atomic_type()?;
            parts.push(if is_kind {
                self.type_from(start, TypeKind::KindArgument(self.alloc(argument)))
            } else {
                argument
            });
        }
        Ok(self.type_from(head.span.start, TypeKind::Apply(self.slice(&parts))))
    }

    #[inline]
    fn at_type_argument(&mut self) -> bool {
        if !self.in_fields
            || (self.kind == Kind::Tilde && self.token().span.end < self.tokens[self.position + 1].span.start)
        {
            self.take_old_mark_for_operator();
        }
        match self.kind {
            Kind::Star | Kind::MarkerPragma => true,
            Kind::Tick => !self.peek(1).starts_operator(),
            kind => kind.starts_argument(),
        }
    }

    pub(super) fn atomic_type(&mut self) -> Parse<Type<'a>> {
        self.skip_pragmas(Kind::MarkerPragma)?;
        let start = self.start();
        let kind = match self.kind {
            Kind::VarId if !self.at_forall() => TypeKind::Variable(self.variable()?.symbol),
            Kind::Star | Kind::Underscore => match self.bump().kind {
                Kind::Star => TypeKind::Star,
                _ => TypeKind::Wildcard,
            },
            Kind::OpenParen if self.peek(1) == Kind::Star => self.bracketed_type()?,
            Kind::ConId | Kind::QualifiedConId | Kind::OpenParen | Kind::OpenBracket | Kind::OpenUnboxed => {
                match self.eat_name() {
                    Some((name, _)) => TypeKind::Constructor(name.qualifier, name.symbol),
                    None => self.bracketed_type()?,
                }
            }
            Kind::Tick => self.promoted_type()?,
            Kind::Bang | Kind::Tilde if self.in_fields => {
                self.bump();
                let marked = self.nested(Self::atomic_type)?;
                TypeKind::Parens(self.alloc(marked))
            }
            Kind::Bang | Kind::Tilde => {
                return self.malformed(self.token().span, "a strictness mark outside a constructor's field");
            }
            Kind::Splice | Kind::QuasiQuote => {
                self.splice()?;
                TypeKind::Splice
            }
            kind if kind.is_literal() => {
                self.require_here(DataKinds, "a literal in a type");
                TypeKind::Literal(self.literal())
            }
            _ => return self.unexpected("a type"),
        };
        Ok(self.type_from(start, kind))
    }

    /// GHC allows some promoted constructors, such as `'IntRep`, without `DataKinds`.
    fn promoted_type(&mut self) -> Parse<TypeKind<'a>> {
        self.bump();
        if self.kind == Kind::OpenBracket {
            return Ok(TypeKind::PromotedList(self.types_until(Kind::CloseBracket, "`,` or `]`")?));
        }
        match self.eat_name() {
            Some((name, _)) => Ok(TypeKind::Promoted(name.qualifier, name.symbol)),
            None if self.kind == Kind::OpenParen => {
                Ok(TypeKind::PromotedTuple(self.types_until(Kind::CloseParen, "`,` or `)`")?))
            }
            None => self.unexpected("a constructor"),
        }
    }

    fn bracketed_type(&mut self) -> Parse<TypeKind<'a>> {
        Ok(match self.kind {
            Kind::OpenParen => match self.types_until(Kind::CloseParen, "`,` or `)`")? {
                [inner] => TypeKind::Parens(inner),
                components => TypeKind::Tuple(Boxity::Boxed, components),
            },
            Kind::OpenBracket => match self.types_until(Kind::CloseBracket, "`,` or `]`")? {
                [element] => TypeKind::List(element),
                elements => TypeKind::PromotedList(elements),
            },
            _ if self.after_pattern(self.position + 1) == Kind::Bar => {
                self.bump();
                let alternatives = self.separated(Kind::Bar, Self::kinded_type)?;
                self.expect(Kind::CloseUnboxed, "`|` or `#)`")?;
                TypeKind::Sum(self.slice(&alternatives))
            }
            _ => TypeKind::Tuple(Boxity::Unboxed, self.types_until(Kind::CloseUnboxed, "`,` or `#)`")?),
        })
    }

    /// The types between the bracket ahead and `closer`.
    fn types_until(&mut self, closer: Kind, expected: &'static str) -> Parse<&'a [Type<'a>]> {
        self.bump();
        let types = if self.kind == closer { List::new() } else { self.separated(Kind::Comma, Self::kinded_type)? };
        self.expect(closer, expected)?;
        Ok(self.slice(&types))
    }

    #[inline]
    fn type_from(&self, start: u32, kind: TypeKind<'a>) -> Type<'a> {
        Type { span: self.span_from(start), kind }
    }
}
