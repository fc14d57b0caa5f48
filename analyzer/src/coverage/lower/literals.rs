//! Literal and list patterns, whose meaning depends on their types when they are overloaded.

use super::Lowerer;
use crate::coverage::catalogue::{Constant, Exactness};
use crate::coverage::ghc;
use crate::coverage::variables::Var;
use crate::resolve::DefId;
use crate::resolve::hir::{FieldKey, Pattern, address};
use crate::span::Span;
use crate::syntax::Number;
use crate::syntax::ast::Literal;
use crate::syntax::extensions::Extension;
use crate::types::{Ty, Type};

/// How a pattern or an expression treats a value that may be a string.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum StringUse {
    Constant,
    List,
}

impl<'t> Lowerer<'_, 't> {
    pub(super) fn note_string_use(&mut self, var: Var, used: StringUse) {
        if !self.options.strings_as_lists {
            let other = if used == StringUse::List { StringUse::Constant } else { StringUse::List };
            self.string_uses.insert((var, used));
            self.shortcuts.strings_met_lists |= self.string_uses.contains(&(var, other));
        }
    }

    /// The type of a pattern, in normal form.
    fn type_at(&self, pattern: &'t Pattern<'t>, var: Var) -> Ty<'t> {
        let inferred = self.typing.nodes.get(&address(pattern)).map(|&ty| self.engine.normal(ty, &self.givens));
        match inferred {
            Some(ty) if !matches!(ty, Type::Unknown) => ty,
            _ => self.engine.normal(self.variables.type_of(var, &self.givens), &self.givens),
        }
    }

    pub(super) fn list(&mut self, pattern: &'t Pattern<'t>, items: &'t [Pattern<'t>], mut var: Var) {
        if self.engine.has(self.module(), Extension::OverloadedLists) {
            let is_rebound = self.engine.has(self.module(), Extension::RebindableSyntax);
            let written = self.type_of_node(pattern);
            let normal = self.type_at(pattern, var);
            self.shortcuts.lacked_types |= matches!(normal, Type::Unknown | Type::Meta(_));
            if !self.ghc_sees(ghc::sees_list(self.engine, written, normal, is_rebound)) {
                var = self.derived("toList");
            }
        }
        self.cells(var, items.len(), |this, at, item| this.matching(ghc::NAME_OF_PART, &items[at], item));
    }

    fn cells(&mut self, mut var: Var, length: usize, mut item: impl FnMut(&mut Self, usize, Var)) {
        let cons = self.catalogue.alternative(DefId::CONS);
        for at in 0..length {
            self.note_string_use(var, StringUse::List);
            self.test(var, cons, &[]);
            let head = self.variables.field(var, cons, FieldKey::Position(0));
            item(self, at, head);
            var = self.variables.field(var, cons, FieldKey::Position(1));
        }
        self.note_string_use(var, StringUse::List);
        self.test(var, self.catalogue.alternative(DefId::NIL), &[]);
    }

    pub(super) fn literal(&mut self, pattern: &'t Pattern<'t>, literal: Literal<'t>, var: Var) {
        let ty = if self.is_overloaded(literal) { self.type_at(pattern, var) } else { self.engine.unknown };
        let (written, mut exactness) = (self.type_of_node(pattern), self.exactness(literal, ty));
        if exactness == Exactness::Exact && written.is_some_and(|written| !self.is_constant(literal, written, ty)) {
            exactness = Exactness::Overloaded;
        }
        let constant = self.with_suffix(ghc::constant_of(literal, exactness), literal, pattern.span);
        if let (Literal::String(&text, false), Exactness::Exact | Exactness::Unknown) = (literal, exactness) {
            // A string of unknown type may be a list.
            if self.options.strings_as_lists && (exactness == Exactness::Exact || self.suppose_for_want_of_types()) {
                let codes: Vec<u32> = text.chars().map(u32::from).collect();
                return self.cells(var, codes.len(), |this, at, item| {
                    this.test(item, this.catalogue.literal(Constant::Char(codes[at]), Exactness::Exact), &[]);
                });
            }
            self.note_string_use(var, StringUse::Constant);
        }
        let variable = written
            .filter(|_| exactness == Exactness::Overloaded)
            .and_then(|ty| ghc::variable_of_literal(self.engine, ty));
        let alternative = self.catalogue.literal_at(constant, exactness, variable);
        self.test(var, alternative, &[]);
    }

    /// Whether GHC makes a constant of a literal that could be one. `normal` is the normal form of `written`.
    pub(super) fn is_constant(&mut self, literal: Literal<'t>, written: Ty<'t>, normal: Ty<'t>) -> bool {
        let needs_type = self.is_overloaded(literal) && self.exactness(literal, normal) == Exactness::Exact;
        self.ghc_sees(ghc::sees_constant(self.engine, literal, written, normal))
            && (!needs_type || self.ghc_sees(ghc::sees_type_of_literal(self.engine, written)))
    }

    /// Adds the suffix of a primitive literal, which a missing case has to repeat.
    pub(super) fn with_suffix(&self, constant: Constant<'t>, literal: Literal<'t>, span: Span) -> Constant<'t> {
        let suffix = match literal {
            Literal::Char(_, true) | Literal::String(_, true) => "#",
            Literal::Integer(_, true) | Literal::Fraction(_, true) => {
                let text = self.engine.text(self.module(), span).trim_end_matches([')', ' ']);
                text.find('#').map_or("#", |start| &text[start..])
            }
            _ => return constant,
        };
        let suffix = match suffix {
            "#Int" => "#",
            "#Word" => "##",
            other => other,
        };
        Constant::Primitive(self.engine.alloc((constant, suffix)))
    }

    fn is_overloaded(&self, literal: Literal<'t>) -> bool {
        match literal {
            Literal::Integer(_, primitive) | Literal::Fraction(_, primitive) => !primitive,
            Literal::String(_, primitive) => !primitive && self.engine.has(self.module(), Extension::OverloadedStrings),
            Literal::Char(..) => false,
        }
    }

    /// `ty` is in normal form.
    pub(super) fn exactness(&self, literal: Literal<'t>, ty: Ty<'t>) -> Exactness {
        if let Literal::Integer(Number::Unconverted { .. }, _) | Literal::Fraction(Number::Unconverted { .. }, _) =
            literal
        {
            Exactness::Overloaded
        } else if !self.is_overloaded(literal) {
            Exactness::Exact
        } else if self.engine.has(self.module(), Extension::RebindableSyntax) {
            Exactness::Overloaded
        } else {
            ghc::exactness_of_overloaded(literal, ty)
        }
    }
}
