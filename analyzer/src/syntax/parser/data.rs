//! Data declarations and their constructors.
//!
//! A constructor is parsed as a type and then taken apart, since `C a => D a` and `a :+ b` start alike.

use super::declarations::Place;
use super::layout::Block;
use super::names::tuple_symbol;
use super::{List, Parse, Parser};
use crate::syntax::ast::{
    Binder, Constructor, Data, DataHead, DataKeyword, DeclKind, Deriving, Field, Name, Strictness, Type, TypeKind,
};
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn data_declaration(&mut self, place: Place) -> Parse<DeclKind<'a>> {
        let token = self.bump();
        let keyword = if token.kind == Kind::Data { DataKeyword::Data } else { DataKeyword::Newtype };
        let is_family = keyword == DataKeyword::Data && (self.eat_word("family") || place == Place::Class);
        let is_instance = !is_family && (self.eat(Kind::Instance) || place == Place::Instance);
        if is_family || is_instance {
            self.require(TypeFamilies, "a data family", self.span_from(token.span.start));
        }
        if is_family {
            let left = self.operator_type()?;
            return self.family(true, &left, None);
        }
        self.data(keyword, is_instance)
    }

    pub(super) fn type_data(&mut self) -> Parse<DeclKind<'a>> {
        self.bump();
        self.data(DataKeyword::TypeData, false)
    }

    fn data(&mut self, keyword: DataKeyword, is_instance: bool) -> Parse<DeclKind<'a>> {
        self.skip_pragmas(Kind::MarkerPragma)?;
        if is_instance {
            self.optional_forall()?;
        }
        let (context, applied) = self.context_and_type()?;
        if let [first, ..] = context {
            self.require(DatatypeContexts, "a context on a data type", first.span);
        }
        let head = match is_instance {
            true => DataHead::Instance(self.alloc(applied)),
            false => DataHead::Declaration(self.head(&applied)?),
        };
        let kind = if self.kind == Kind::DoubleColon { Some(self.annotation()?) } else { None };
        self.in_fields = true;
        let constructors = self.constructors();
        self.in_fields = false;
        let (constructors, deriving) = (constructors?, self.deriving_clauses()?);
        if keyword == DataKeyword::Newtype && !self.in_quote && !suits_newtype(constructors) {
            return self.malformed(applied.span, "a newtype without exactly one constructor of one field");
        }
        Ok(DeclKind::Data(self.alloc(Data { keyword, head, context, kind, constructors, deriving })))
    }

    fn constructors(&mut self) -> Parse<&'a [Constructor<'a>]> {
        let mut constructors = List::new();
        if self.eat(Kind::Equals) {
            constructors = self.separated(Kind::Bar, Self::plain_constructor)?;
        } else if self.kind == Kind::Where {
            let keyword = self.bump().span;
            self.block(Block::Plain, |parser| parser.gadt_constructors(&mut constructors))?;
            if !constructors.is_empty() && !self.has(GADTSyntax) {
                self.require(GADTs, "a data declaration with `where`", keyword);
            }
        }
        Ok(self.slice(&constructors))
    }

    fn plain_constructor(&mut self) -> Parse<Constructor<'a>> {
        let start = self.start();
        let mut binders: &[Binder<'a>] = &[];
        if self.at_forall() {
            let keyword = self.bump().span;
            binders = self.binders()?;
            self.forall_dot()?;
            if !binders.is_empty() && !self.has(GADTs) {
                self.require(ExistentialQuantification, "`forall` before a constructor", keyword);
            }
        }
        let is_sum = self.kind == Kind::OpenUnboxed
            && [self.peek(1), self.peek(2)].contains(&Kind::Bar)
            && self.peek(3) != Kind::VarId;
        if is_sum || self.kind == Kind::OpenUnboxed && self.peek(1) == Kind::Bar {
            return self.sum_constructor();
        }
        let (context, written) = self.context_and_type()?;
        let (head, arguments) = match written.kind {
            TypeKind::Apply([head, arguments @ ..]) => (*head, List::from_slice(arguments)),
            TypeKind::Operators(&[left, operator, right]) => (operator, List::from_slice(&[left, right])),
            TypeKind::Tuple(boxity, components) => {
                let symbol = tuple_symbol(boxity, components.len().saturating_sub(1));
                (Type { span: written.span, kind: TypeKind::Constructor(None, symbol) }, List::from_slice(components))
            }
            _ => (written, List::new()),
        };
        let has_kind_argument = arguments.iter().any(|ty| matches!(ty.kind, TypeKind::KindArgument(_)));
        let name = match head.kind {
            TypeKind::Constructor(qualifier, symbol) if is_constructor(symbol.as_str()) && !has_kind_argument => {
                Name { qualifier, symbol, span: head.span }
            }
            _ => return self.malformed(written.span, "a type where a constructor and its fields should be"),
        };
        let fields = match self.kind {
            Kind::OpenBrace if arguments.is_empty() => self.record_fields()?,
            _ => arguments.iter().map(|ty| self.field(ty)).collect(),
        };
        Ok(Constructor {
            span: self.span_from(start),
            name,
            binders,
            context,
            fields: self.slice(&fields),
            result: None,
        })
    }

    /// `(# a | #)`, which only the library that defines unboxed sums declares.
    fn sum_constructor(&mut self) -> Parse<Constructor<'a>> {
        let start = self.bump().span.start;
        let before = "|".repeat(self.count(Kind::Bar) as usize);
        let payload = self.ty()?;
        let after = "|".repeat(self.count(Kind::Bar) as usize);
        self.expect(Kind::CloseUnboxed, "`#)`")?;
        let (span, fields) = (self.span_from(start), [self.field(&payload)]);
        let name = Name { qualifier: None, symbol: crate::symbol::Symbol::new(&format!("(#{before}_{after}#)")), span };
        Ok(Constructor { span, name, binders: &[], context: &[], fields: self.slice(&fields), result: None })
    }

    fn gadt_constructors(&mut self, constructors: &mut List<Constructor<'a>>) -> Parse<()> {
        let start = self.start();
        let names = self.separated(Kind::Comma, Self::constructor)?;
        self.expect(Kind::DoubleColon, "`::`")?;
        let (mut binders, mut context, mut fields) = (List::new(), List::new(), List::new());
        let mut rest = loop {
            if self.at_forall() {
                self.require_here(ExplicitForAll, "`forall`");
                self.bump();
                let bound = self.binders()?;
                binders.extend_from_slice(bound);
                if self.eat(Kind::Arrow) {
                    // A required type argument takes a field's place in patterns and applications.
                    fields.extend(bound.iter().map(required_type_field));
                } else {
                    self.forall_dot()?;
                }
            } else if self.kind == Kind::OpenBrace {
                fields = self.record_fields()?;
                self.expect(Kind::Arrow, "`->`")?;
                break self.ty()?;
            } else {
                let first = self.operator_type()?;
                if !self.eat(Kind::FatArrow) {
                    break self.function_type(first)?;
                }
                context.extend_from_slice(self.constraints(first));
            }
        };
        while let TypeKind::Function(argument, result) | TypeKind::LinearFunction(argument, result) = bare(&rest).kind {
            fields.push(self.field(argument));
            rest = *result;
        }
        let (binders, context, fields) = (self.slice(&binders), self.slice(&context), self.slice(&fields));
        let (span, result) = (self.span_from(start), Some(self.alloc(rest)));
        constructors.extend(names.iter().map(|&name| Constructor { span, name, binders, context, fields, result }));
        Ok(())
    }

    fn record_fields(&mut self) -> Parse<List<Field<'a>>> {
        self.require_here(TraditionalRecordSyntax, "record syntax");
        self.braced(|parser| {
            let mut fields = List::new();
            while parser.kind != Kind::CloseBrace || !fields.is_empty() {
                let names = parser.separated(Kind::Comma, Self::variable)?;
                if parser.eat(Kind::Percent) {
                    parser.multiplicity()?;
                }
                let ty = parser.annotation()?;
                let field = parser.field(ty);
                fields.extend(names.iter().map(|&name| Field { name: Some(name), ..field }));
                if !parser.eat(Kind::Comma) {
                    break;
                }
            }
            Ok(fields)
        })
    }

    /// Takes off a strictness mark, which `atomic_type` leaves as `Parens` that start with the mark.
    fn field(&self, ty: &Type<'a>) -> Field<'a> {
        let (strictness, ty) = match (ty.kind, self.text.as_bytes().get(ty.span.start as usize)) {
            (TypeKind::Parens(inner), Some(b'!')) => (Strictness::Strict, *inner),
            (TypeKind::Parens(inner), Some(b'~')) => (Strictness::Lazy, *inner),
            _ => (Strictness::Unmarked, *ty),
        };
        Field { name: None, strictness, ty }
    }

    fn deriving_clauses(&mut self) -> Parse<&'a [Deriving<'a>]> {
        let mut derived = List::new();
        while self.eat(Kind::Deriving) {
            let is_anyclass = self.at_word("anyclass");
            self.strategy();
            let classes = self.atomic_type()?;
            let indirect = self.via()? || is_anyclass;
            derived.extend(self.constraints(classes).iter().map(|&class| Deriving { class, indirect }));
        }
        Ok(self.slice(&derived))
    }

    pub(super) fn strategy(&mut self) {
        if self.kind == Kind::Newtype || self.at_word("stock") || self.at_word("anyclass") {
            self.require_here(DerivingStrategies, "a deriving strategy");
            self.bump();
        }
    }

    /// Passes `via T`, if it is next.
    pub(super) fn via(&mut self) -> Parse<bool> {
        let found = self.at_word("via");
        if found {
            self.require_here(DerivingVia, "`deriving via`");
            self.bump();
            self.kinded_type()?;
        }
        Ok(found)
    }
}

/// Tells a data constructor from a type operator such as `+`.
fn is_constructor(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || matches!(first, ':' | '(' | '['))
}

fn bare<'t, 'a>(mut ty: &'t Type<'a>) -> &'t Type<'a> {
    while let TypeKind::Parens(inner) = ty.kind {
        ty = inner;
    }
    ty
}

fn required_type_field<'a>(binder: &Binder<'a>) -> Field<'a> {
    Field { name: None, strictness: Strictness::Lazy, ty: Type { span: binder.name.span, kind: TypeKind::Wildcard } }
}

/// A boot file may leave the constructor out, and required type arguments do not count as fields.
fn suits_newtype(constructors: &[Constructor<'_>]) -> bool {
    let holds_value = |field: &&Field<'_>| !matches!(field.ty.kind, TypeKind::Wildcard);
    match constructors {
        [only] => only.fields.iter().filter(holds_value).count() == 1,
        _ => constructors.is_empty(),
    }
}
