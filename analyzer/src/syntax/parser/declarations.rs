//! Blocks of declarations, and the small declarations that need no file of their own.

use super::layout::{Block, Step};
use super::lookahead::LeftSide;
use super::{List, Parse, Parser};
use crate::span::Span;
use crate::syntax::Number;
use crate::syntax::ast::{Associativity, Clause, Completeness, Decl, DeclKind, Fixity, Function, Literal, Name};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

const MAX_PRECEDENCE: u8 = 9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    TopLevel,
    Class,
    Instance,
    Local,
    /// The `where` block of a synonym.
    Builder,
}

pub(super) enum Declaration<'a> {
    Clause(Name, Clause<'a>),
    /// A clause that was not parsed.
    Passed {
        name: Name,
        has_patterns: bool,
        why: Completeness,
    },
    Whole(DeclKind<'a>),
}

/// Gathers a block's declarations, joining the adjacent clauses of each function.
#[derive(Default)]
pub(super) struct Declarations<'a> {
    finished: List<Decl<'a>>,
    function: Option<OpenFunction>,
    clauses: List<Clause<'a>>,
    has_sound_one: bool,
}

/// The function to which the next clause may belong.
#[derive(Clone, Copy)]
struct OpenFunction {
    name: Name,
    span: Span,
    has_patterns: bool,
    completeness: Completeness,
}

impl Declarations<'_> {
    pub(super) fn has_sound_one(&self) -> bool {
        self.has_sound_one
    }
}

impl<'a> Parser<'_, 'a> {
    /// The block after `let`, `where` or `[d|`.
    pub(super) fn declarations(&mut self, place: Place) -> Parse<&'a [Decl<'a>]> {
        let mut declarations = Declarations::default();
        if matches!(place, Place::Class | Place::Instance) && !self.in_quote {
            self.recovering_block(|parser, step| parser.declaration_step(step, place, &mut declarations))?;
        } else {
            let block = if place == Place::TopLevel { Block::TopLevel } else { Block::Plain };
            self.block(block, |parser| {
                let start = parser.start();
                let declaration = parser.declaration(place)?;
                parser.add(&mut declarations, declaration, start);
                Ok(())
            })?;
        }
        Ok(self.finish(declarations))
    }

    pub(super) fn where_block(&mut self, place: Place) -> Parse<&'a [Decl<'a>]> {
        if self.eat(Kind::Where) { self.declarations(place) } else { Ok(&[]) }
    }

    pub(super) fn declaration_step(&mut self, step: Step, place: Place, into: &mut Declarations<'a>) -> Parse<()> {
        match step {
            Step::ParseItem => {
                let start = self.start();
                let declaration = self.declaration(place)?;
                self.end_of_item()?;
                self.add(into, declaration, start);
                into.has_sound_one = true;
            }
            Step::Broken(first) => {
                let broken = DeclKind::Broken(self.declared_name(first));
                self.add(into, Declaration::Whole(broken), self.tokens[first].span.start);
            }
        }
        Ok(())
    }

    fn add(&self, into: &mut Declarations<'a>, declaration: Declaration<'a>, start: u32) {
        match declaration {
            Declaration::Clause(name, clause) => {
                let (has_patterns, completeness) = (!clause.patterns.is_empty(), Completeness::Whole);
                self.extend_function(into, OpenFunction { name, span: clause.span, has_patterns, completeness });
                into.clauses.push(clause);
            }
            Declaration::Passed { name, has_patterns, why: completeness } => {
                self.extend_function(
                    into,
                    OpenFunction { name, span: self.span_from(start), has_patterns, completeness },
                );
            }
            Declaration::Whole(kind) => {
                self.end_function(into);
                into.finished.push(Decl { span: self.span_from(start), kind });
            }
        }
    }

    fn extend_function(&self, into: &mut Declarations<'a>, clause: OpenFunction) {
        match &mut into.function {
            Some(open) if open.name.symbol == clause.name.symbol && open.has_patterns => {
                open.span = open.span.to(clause.span);
                open.completeness = open.completeness.max(clause.completeness);
            }
            _ => {
                self.end_function(into);
                into.function = Some(clause);
            }
        }
    }

    fn end_function(&self, into: &mut Declarations<'a>) {
        if let Some(OpenFunction { name, span, completeness, .. }) = into.function.take() {
            let function = self.alloc(Function { name, clauses: self.slice(&into.clauses), completeness });
            into.finished.push(Decl { span, kind: DeclKind::Function(function) });
            into.clauses.clear();
        }
    }

    pub(super) fn finish(&self, mut declarations: Declarations<'a>) -> &'a [Decl<'a>] {
        self.end_function(&mut declarations);
        self.slice(&declarations.finished)
    }

    /// The name that the broken declaration at token `first` seems to be about.
    fn declared_name(&self, first: usize) -> Option<Name> {
        let mut index = first;
        let is_word = |index: usize, word: &str| self.text_of(&self.tokens[index]) == word;
        while (Kind::Class..=Kind::Type).contains(&self.kind_at(index))
            || (index > first && is_word(index, "family"))
            || (is_word(index, "pattern") && self.kind_at(index + 1) == Kind::ConId)
        {
            index += 1;
        }
        if index > first {
            let is_infix = self.kind_at(index) == Kind::VarId && self.kind_at(index + 1).starts_operator();
            return if is_infix { self.operator_at(index + 1) } else { Some(self.name_at(index)?.0) };
        }
        loop {
            match self.left_side(index) {
                LeftSide::Infix(operator) if operator > index => return self.operator_at(operator),
                LeftSide::Parenthesised => index += 1,
                _ => return Some(self.name_at(index)?.0),
            }
        }
    }

    pub(super) fn operator_at(&self, index: usize) -> Option<Name> {
        match self.kind_at(index) {
            Kind::Backtick => Some(self.name_at(index + 1)?.0),
            _ => Some(self.name_of(&self.tokens[index])),
        }
    }

    fn declaration(&mut self, place: Place) -> Parse<Declaration<'a>> {
        let at_top = place == Place::TopLevel;
        Ok(Declaration::Whole(match self.kind {
            Kind::Data | Kind::Newtype if !matches!(place, Place::Local | Place::Builder) => {
                self.data_declaration(place)?
            }
            Kind::Type if !matches!(place, Place::Local | Place::Builder) => self.type_declaration(place)?,
            Kind::Class if at_top => self.class()?,
            Kind::Instance if at_top => self.instance()?,
            Kind::Deriving if at_top => self.standalone_deriving()?,
            Kind::Foreign if at_top => self.foreign()?,
            Kind::Default if at_top => self.defaults()?,
            Kind::Default if place == Place::Class => self.default_signature()?,
            Kind::Infix => self.fixity(Associativity::None)?,
            Kind::Infixl => self.fixity(Associativity::Left)?,
            Kind::Infixr => self.fixity(Associativity::Right)?,
            Kind::Pattern => self.synonym()?,
            Kind::VarId if self.at_synonym_without_extension(place) => self.synonym()?,
            Kind::InlinePragma => self.braced(Self::inline_pragma)?,
            Kind::CompletePragma => self.braced(Self::complete_pragma)?,
            Kind::DeclarationPragma | Kind::WarningPragma | Kind::CostCentrePragma => {
                self.skip_pragma()?;
                DeclKind::Other
            }
            _ => return self.binding_or_signature(place),
        }))
    }

    fn fixity(&mut self, associativity: Associativity) -> Parse<DeclKind<'a>> {
        self.bump();
        let number = usize::from(self.kind == Kind::Minus);
        if (self.peek(number), self.peek(number + 1)) == (Kind::Integer, Kind::Arrow) {
            // `infixr -1 ->`, which only GHC's own library may say.
            self.move_to(self.position + number + 2);
            return Ok(DeclKind::Other);
        }
        let mut precedence = MAX_PRECEDENCE;
        if self.kind == Kind::Integer {
            let span = self.token().span;
            precedence = match self.literal() {
                Literal::Integer(&Number::Small(value), _) if (0..=MAX_PRECEDENCE.into()).contains(&value) => {
                    value as u8
                }
                _ => return self.malformed(span, "a precedence that is not between 0 and 9"),
            };
        }
        let namespace = self.namespace();
        let names = self.separated(Kind::Comma, |parser| Ok(parser.operator()?.0))?;
        Ok(DeclKind::Fixity(Fixity { associativity, precedence }, namespace, self.slice(&names)))
    }

    fn foreign(&mut self) -> Parse<DeclKind<'a>> {
        self.bump();
        let is_import = self.eat(Kind::Import);
        if !is_import && !self.eat_word("export") {
            return self.unexpected("`import` or `export`");
        }
        self.expect(Kind::VarId, "a calling convention")?;
        let at_safety = ["safe", "unsafe", "interruptible"].into_iter().any(|word| self.at_word(word));
        if at_safety && self.peek(1) != Kind::DoubleColon {
            self.bump();
        }
        let _ = self.eat(Kind::String) || self.eat(Kind::MultilineString);
        let name = self.variable()?;
        let ty = self.annotation()?;
        Ok(if is_import { DeclKind::Foreign(name, ty) } else { DeclKind::Other })
    }

    fn defaults(&mut self) -> Parse<DeclKind<'a>> {
        self.bump();
        if matches!(self.kind, Kind::ConId | Kind::QualifiedConId) {
            self.require_here(NamedDefaults, "a class in a `default` declaration");
        }
        self.operator_type()?;
        Ok(DeclKind::Other)
    }

    fn default_signature(&mut self) -> Parse<DeclKind<'a>> {
        self.require_here(DefaultSignatures, "a default signature");
        self.bump();
        let names = self.separated(Kind::Comma, Self::variable)?;
        Ok(DeclKind::DefaultSignature(self.slice(&names), self.annotation()?))
    }

    fn inline_pragma(&mut self) -> Parse<DeclKind<'a>> {
        if self.text_of(self.token()).eq_ignore_ascii_case("CONLIKE") && self.peek(1) != Kind::ClosePragma {
            self.bump();
        }
        if self.eat(Kind::OpenBracket) {
            let _ = self.eat(Kind::Tilde) || self.eat(Kind::VarSym);
            self.expect(Kind::Integer, "a phase")?;
            self.expect(Kind::CloseBracket, "`]`")?;
        }
        if self.kind == Kind::Pattern || (self.at_word("pattern") && self.peek(1) != Kind::ClosePragma) {
            let keyword = self.bump().span;
            self.report(keyword, SyntaxErrorKind::Malformed("this pragma names a synonym without the word `pattern`"));
        }
        Ok(DeclKind::Inline(self.any_name()?))
    }

    fn complete_pragma(&mut self) -> Parse<DeclKind<'a>> {
        let members = self.separated(Kind::Comma, Self::constructor)?;
        let ty = if self.eat(Kind::DoubleColon) { Some(self.any_name()?) } else { None };
        Ok(DeclKind::Complete(self.slice(&members), ty.map(|name| self.alloc(name))))
    }
}
