//! Classes, instances, aliases and families.

use super::declarations::Place;
use super::layout::Block;
use super::names::tuple_symbol;
use super::{List, Parse, Parser};
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{Binder, Class, DeclKind, Equation, Family, Head, Name, Type, TypeKind};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn class(&mut self) -> Parse<DeclKind<'a>> {
        self.bump();
        let (context, applied) = self.context_and_type()?;
        let head = self.head(&applied)?;
        let mut dependencies = List::new();
        if self.kind == Kind::Bar {
            self.require_here(FunctionalDependencies, "a functional dependency");
            self.bump();
            dependencies = self.separated(Kind::Comma, Self::dependency)?;
        }
        let members = self.where_block(Place::Class)?;
        Ok(DeclKind::Class(self.alloc(Class { context, head, dependencies: self.slice(&dependencies), members })))
    }

    fn dependency(&mut self) -> Parse<(&'a [Name], &'a [Name])> {
        let determining = self.type_variables()?;
        self.expect(Kind::Arrow, "`->`")?;
        Ok((determining, self.type_variables()?))
    }

    fn type_variables(&mut self) -> Parse<&'a [Name]> {
        let mut names = List::new();
        while self.kind == Kind::VarId {
            names.push(self.variable()?);
        }
        Ok(self.slice(&names))
    }

    pub(super) fn instance(&mut self) -> Parse<DeclKind<'a>> {
        let ty = self.instance_head()?;
        Ok(DeclKind::Instance(ty, self.where_block(Place::Instance)?))
    }

    pub(super) fn standalone_deriving(&mut self) -> Parse<DeclKind<'a>> {
        self.require_here(StandaloneDeriving, "a standalone `deriving`");
        self.bump();
        if !self.via()? {
            self.strategy();
        }
        Ok(DeclKind::Instance(self.instance_head()?, &[]))
    }

    fn instance_head(&mut self) -> Parse<&'a Type<'a>> {
        self.expect(Kind::Instance, "`instance`")?;
        self.skip_pragmas(Kind::WarningPragma)?;
        self.skip_pragmas(Kind::MarkerPragma)?;
        let ty = self.ty()?;
        Ok(self.alloc(ty))
    }

    /// Any declaration that starts with `type`.
    pub(super) fn type_declaration(&mut self, place: Place) -> Parse<DeclKind<'a>> {
        let keyword = self.bump().span;
        let at_top = place == Place::TopLevel;
        if at_top && matches!(self.kind, Kind::Data | Kind::Newtype) {
            self.require(TypeData, "`type data`", keyword.to(self.token().span));
            return self.type_data();
        }
        if at_top && self.eat_word("role") {
            self.require(RoleAnnotations, "a role annotation", self.span_from(keyword.start));
            self.any_name()?;
            while self.eat(Kind::VarId) || self.eat(Kind::Underscore) {}
            return Ok(DeclKind::Other);
        }
        let is_family = place != Place::Instance && self.eat_word("family");
        let is_instance = !is_family && (self.eat(Kind::Instance) || place == Place::Instance || self.at_forall());
        if is_family || is_instance || !at_top {
            self.require(TypeFamilies, "a type family", self.span_from(keyword.start));
        }
        if is_instance {
            let equation = self.equation()?;
            return Ok(DeclKind::FamilyEquation(self.alloc(equation)));
        }
        let left = self.operator_type()?;
        if is_family || (place == Place::Class && self.kind != Kind::Equals) {
            let result = if self.eat(Kind::Equals) { Some(self.atomic_type()?) } else { None };
            return self.family(false, &left, result);
        }
        if self.kind == Kind::DoubleColon {
            return self.kind_signature(&left);
        }
        self.expect(Kind::Equals, "`=`")?;
        let right = self.kinded_type()?;
        match place {
            Place::Class if self.kind == Kind::Bar => self.family(false, &left, Some(right)),
            Place::Class => Ok(DeclKind::FamilyEquation(self.alloc(Equation { left, right }))),
            _ => {
                let head = self.head(&left)?;
                Ok(DeclKind::Alias(self.alloc(head), self.alloc(right)))
            }
        }
    }

    fn kind_signature(&mut self, left: &Type<'a>) -> Parse<DeclKind<'a>> {
        let Head { name, parameters: [] } = self.head(left)? else { return self.unexpected("`=`") };
        self.require_here(StandaloneKindSignatures, "a standalone kind signature");
        self.bump();
        let kind = self.kinded_type()?;
        Ok(DeclKind::KindSignature(name, self.alloc(kind)))
    }

    /// The rest of a family's declaration, after its head and the variable that names its result.
    pub(super) fn family(&mut self, is_data: bool, left: &Type<'a>, result: Option<Type<'a>>) -> Parse<DeclKind<'a>> {
        let head = self.head(left)?;
        let kind = match result {
            Some(result) => self.binder_from(&result)?.kind,
            None if self.kind == Kind::DoubleColon => Some(self.annotation()?),
            None => None,
        };
        let injective = self.kind == Kind::Bar;
        if injective {
            self.require_here(TypeFamilyDependencies, "an injectivity annotation");
            self.bump();
            self.dependency()?;
        }
        let equations = if !is_data && self.eat(Kind::Where) { self.closed_equations()? } else { None };
        Ok(DeclKind::Family(self.alloc(Family { is_data, head, kind, injective, equations })))
    }

    /// `None` for the `..` by which a boot file hides them.
    fn closed_equations(&mut self) -> Parse<Option<&'a [Equation<'a>]>> {
        if self.eat(Kind::DotDot) {
            return Ok(None);
        }
        if self.kind == Kind::OpenBrace && self.peek(1) == Kind::DotDot {
            return self.braced(|parser| parser.expect(Kind::DotDot, "`..`")).map(|()| None);
        }
        let mut equations = List::new();
        self.block(Block::Plain, |parser| {
            equations.push(parser.equation()?);
            Ok(())
        })?;
        Ok(Some(self.slice(&equations)))
    }

    fn equation(&mut self) -> Parse<Equation<'a>> {
        self.optional_forall()?;
        let left = self.operator_type()?;
        self.expect(Kind::Equals, "`=`")?;
        Ok(Equation { left, right: self.kinded_type()? })
    }

    /// `context => T a` or `T a`.
    pub(super) fn context_and_type(&mut self) -> Parse<(&'a [Type<'a>], Type<'a>)> {
        let first = self.operator_type()?;
        if self.eat(Kind::FatArrow) { Ok((self.constraints(first), self.operator_type()?)) } else { Ok((&[], first)) }
    }

    /// Reads a declaration's head out of the type that it was parsed as.
    pub(super) fn head(&mut self, applied: &Type<'a>) -> Parse<Head<'a>> {
        let mut reversed: List<&Type<'a>> = List::new();
        let mut ty = applied;
        let (qualifier, symbol): (Option<Symbol>, Symbol) = loop {
            match ty.kind {
                TypeKind::Constructor(qualifier, symbol) => break (qualifier, symbol),
                TypeKind::Parens(Type { kind: TypeKind::Star, .. }) => break (None, sym::STAR),
                TypeKind::Parens(inner) => ty = inner,
                TypeKind::Apply([function, arguments @ ..]) => {
                    reversed.extend(arguments.iter().rev());
                    ty = function;
                }
                TypeKind::Operators([left, operator, right]) => {
                    reversed.extend([right, left]);
                    ty = operator;
                }
                TypeKind::Tuple(boxity, components) => {
                    reversed.extend(components.iter().rev());
                    break (None, tuple_symbol(boxity, components.len().saturating_sub(1)));
                }
                _ => {
                    return self.malformed(applied.span, "a declaration's head that is not a name with type variables");
                }
            }
        };
        let parameters = reversed.iter().rev().map(|parameter: &&Type<'a>| self.binder_from(parameter));
        let parameters: List<Binder<'a>> = parameters.collect::<Parse<_>>()?;
        Ok(Head { name: Name { qualifier, symbol, span: ty.span }, parameters: self.slice(&parameters) })
    }

    pub(super) fn binder_from(&mut self, written: &Type<'a>) -> Parse<Binder<'a>> {
        let (mut ty, mut kind, mut invisible) = (written, None, false);
        let symbol = loop {
            match ty.kind {
                TypeKind::Variable(symbol) => break symbol,
                TypeKind::Wildcard => break sym::UNDERSCORE,
                TypeKind::Parens(inner) => ty = inner,
                TypeKind::KindArgument(inner) => (ty, invisible) = (inner, true),
                TypeKind::Kinded(inner, annotation) => (ty, kind) = (inner, Some(annotation)),
                _ => return self.malformed(written.span, "a type where a type variable should be"),
            }
        };
        Ok(Binder { name: Name { qualifier: None, symbol, span: ty.span }, kind, invisible })
    }
}
