//! Literal and list patterns, whose meaning depends on their types when they are overloaded.

use super::catalogue::{Constant, Exactness, Kind};
use super::guards::Var;
use super::lower::Lowerer;
use crate::resolve::DefId;
use crate::resolve::hir::{FieldKey, Pattern, address};
use crate::syntax::ast::Literal;
use crate::syntax::extensions::Extension;
use crate::types::standard::STANDARD;
use crate::types::{Ty, Type};

impl<'t> Lowerer<'_, 't> {
    pub fn note_string_use(&mut self, var: Var, as_constant: bool) {
        if !self.options.spell_strings {
            self.string_uses.insert((var, as_constant));
            self.shortcuts.strings_met_lists |= self.string_uses.contains(&(var, !as_constant));
        }
    }

    /// The type of a pattern, in normal form.
    fn type_at(&mut self, pattern: &'t Pattern<'t>, var: Var) -> Ty<'t> {
        self.solver.model.givens = self.solver.base;
        let inferred = self.typing.nodes.get(&address(pattern)).map(|&ty| self.engine.normal(ty, &self.solver.base));
        match inferred {
            Some(ty) if !matches!(ty, Type::Unknown) => ty,
            _ => self.engine.normal(self.solver.model.type_of(var), &self.solver.base),
        }
    }

    pub fn list(&mut self, pattern: &'t Pattern<'t>, items: &'t [Pattern<'t>], mut var: Var) {
        if self.engine.has(self.module(), Extension::OverloadedLists) {
            let is_rebound = self.engine.has(self.module(), Extension::RebindableSyntax);
            let written = self.typing.nodes.get(&address(pattern)).map(|&ty| self.engine.without_aliases(ty));
            let is_family = written.is_some_and(|ty| matches!(*ty, Type::Con(def, _) if def != DefId::LIST));
            let is_list = match self.type_at(pattern, var) {
                Type::Con(DefId::LIST, _) if !is_rebound && !is_family => true,
                // A rebound `toList` may well be the usual one.
                Type::Unknown | Type::Meta(_) | Type::Con(DefId::LIST, _) => self.guess(),
                _ => false,
            };
            if !is_list {
                var = self.derived("toList", var);
            }
        }
        self.cells(var, items.len(), |this, at, item| this.matching(None, &items[at], item));
    }

    fn cells(&mut self, mut var: Var, length: usize, mut item: impl FnMut(&mut Self, usize, Var)) {
        let cons = self.catalogue.alternative(DefId::CONS);
        for at in 0..length {
            self.note_string_use(var, false);
            self.test(var, cons, &[]);
            let head = self.solver.model.vars.field(var, cons, FieldKey::Position(0));
            item(self, at, head);
            var = self.solver.model.vars.field(var, cons, FieldKey::Position(1));
        }
        self.note_string_use(var, false);
        self.test(var, self.catalogue.alternative(DefId::NIL), &[]);
    }

    pub fn literal(&mut self, pattern: &'t Pattern<'t>, literal: Literal<'t>, var: Var) {
        let ty = if self.is_overloaded(literal) { self.type_at(pattern, var) } else { self.engine.unknown };
        let exactness = self.exactness(literal, ty);
        let constant = match literal {
            // Overloaded, `1.0` and `1` call different functions.
            Literal::Fraction(value, _) if exactness == Exactness::Overloaded => Constant::Fraction(value.to_bits()),
            _ => Constant::of(literal),
        };
        if let (Literal::String(&text, false), Exactness::Exact | Exactness::Unknown) = (literal, exactness) {
            // A string of unknown type may be a list.
            let is_guess = self.options.spell_strings && exactness == Exactness::Unknown;
            self.shortcuts.guessed_sharing |= is_guess;
            if self.options.spell_strings && (!is_guess || self.options.share_on_sight) {
                let codes: Vec<u32> = text.chars().map(u32::from).collect();
                return self.cells(var, codes.len(), |this, at, item| {
                    this.test(item, this.catalogue.literal(Constant::Char(codes[at]), Exactness::Exact), &[]);
                });
            }
            self.note_string_use(var, true);
        }
        // In an unfolded synonym, nothing is made of a literal whose instances could do anything.
        let is_foreign = self.frame.number != 0 && exactness != Exactness::Exact && !self.has_plain_instances(ty);
        // Fractions too large for a `Double` cannot be told apart here.
        let is_huge = matches!(literal, Literal::Fraction(value, _) if value.is_infinite());
        let alternative = match is_foreign || is_huge {
            true => self.engine.alloc(self.catalogue.bare(Kind::Literal(constant, Exactness::Overloaded))),
            false if exactness == Exactness::Overloaded => {
                self.catalogue.literal_at(constant, exactness, self.variable_in(pattern))
            }
            false => self.catalogue.literal(constant, exactness),
        };
        self.test(var, alternative, &[]);
    }

    /// A variable in a pattern's type. Each clause names an existential anew, so GHC never equates literals of it.
    fn variable_in(&self, pattern: &'t Pattern<'t>) -> Option<u32> {
        let mut latest = None;
        let ty = self.typing.nodes.get(&address(pattern)).filter(|_| !self.options.unfold)?;
        self.engine.for_each_part(ty, |part| latest = latest.max(part.rigid_number()));
        latest
    }

    pub fn is_overloaded(&self, literal: Literal<'t>) -> bool {
        match literal {
            Literal::Integer(_, primitive) | Literal::Fraction(_, primitive) => !primitive,
            Literal::String(_, primitive) => !primitive && self.engine.has(self.module(), Extension::OverloadedStrings),
            Literal::Char(..) => false,
        }
    }

    /// `ty` is in normal form.
    pub fn exactness(&mut self, literal: Literal<'t>, ty: Ty<'t>) -> Exactness {
        match (literal, ty) {
            _ if !self.is_overloaded(literal) => Exactness::Exact,
            _ if self.engine.has(self.module(), Extension::RebindableSyntax) => Exactness::Overloaded,
            (_, Type::Unknown | Type::Meta(_)) => Exactness::Unknown,
            (Literal::String(..), Type::Con(DefId::LIST, _)) => Exactness::Exact,
            (_, Type::Con(def, [])) if STANDARD.exact_numbers.contains(def) => Exactness::Exact,
            _ => Exactness::Overloaded,
        }
    }
}
