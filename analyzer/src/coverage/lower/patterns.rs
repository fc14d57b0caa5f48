//! Patterns and guards.

use super::Lowerer;
use super::literals::StringUse;
use crate::coverage::ghc::{self, Name, Sees};
use crate::coverage::guards::{Arm, Choice, Force, Guard};
use crate::coverage::library::{is_always_true, is_consider_accessible};
use crate::coverage::variables::Var;
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::resolve::hir::{Constructed, FieldKey, Pattern, PatternKind, Statement, StatementKind, address};
use crate::resolve::known;
use crate::types::{Ty, Type};
use crate::with_stack;

impl<'t> Lowerer<'_, 't> {
    /// Lowers a pattern against a value that GHC knows by this name.
    pub(super) fn matching(&mut self, name: Option<Name>, pattern: &'t Pattern<'t>, var: Var) {
        let outer = std::mem::replace(&mut self.name, name);
        self.pattern(pattern, var);
        self.name = outer;
    }

    pub(super) fn pattern(&mut self, pattern: &'t Pattern<'t>, mut var: Var) {
        if let Some(&ty) = self.typing.nodes.get(&address(pattern)) {
            // Each test of a polymorphic value instantiates it, perhaps at another type than the test before.
            let is_test =
                matches!(pattern.kind, PatternKind::Constructor(_) | PatternKind::List(_) | PatternKind::Literal(_));
            if is_test && matches!(self.engine.without_aliases(ty), Type::Forall(_)) && !self.ghc_sees(Sees::Perhaps) {
                var = self.column(None);
            }
            self.variables.give_type(var, ty);
        }
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Type(_) => {}
            PatternKind::Variable(local) => self.alias(local, var),
            _ => with_stack(|| self.compound(pattern, var)),
        }
    }

    fn compound(&mut self, pattern: &'t Pattern<'t>, var: Var) {
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Type(_) | PatternKind::Variable(_) => {}
            PatternKind::Lazy(inner) => self.lazy(inner, var),
            PatternKind::Literal(literal) => self.literal(pattern, literal, var),
            PatternKind::Constructor(Constructed { constructor: DefId::NIL, .. }) => self.list(pattern, &[], var),
            PatternKind::Constructor(constructed) => {
                let existentials = self.typing.existentials.get(&address(pattern)).copied().unwrap_or_default();
                self.constructor(constructed, existentials, var);
            }
            PatternKind::List(items) => self.list(pattern, items, var),
            PatternKind::As(local, inner) => {
                self.alias(local, var);
                self.matching(Some(Name::Local(local)), inner, var);
            }
            PatternKind::Bang { inner, written } => {
                if written || self.ghc_sees(ghc::sees_implicit_bangs(self.engine)) {
                    self.variables.note_bang(var);
                    self.out.push(Guard::Force(var, Force::Bang(written.then_some(inner.span))));
                }
                self.pattern(inner, var);
            }
            PatternKind::View(function, inner) => {
                let result = self.applied(function, var);
                self.matching(ghc::NAME_OF_PART, inner, result);
            }
            PatternKind::Typed(inner, _) => self.pattern(inner, var),
            PatternKind::Or(alternatives) => {
                let lower = |alternative: &'t Pattern<'t>| Arm::of(self.collect(|this| this.pattern(alternative, var)));
                let arms: Vec<Arm<'t>> = alternatives.iter().map(lower).collect();
                self.out.push(Guard::Any(Choice::new(self.catalogue, &arms)));
            }
            PatternKind::NPlusK(local, &amount) => {
                let enough = self.derived(&format!(">= {amount}"));
                self.test(enough, self.catalogue.alternative(known::TRUE.def()), &[]);
                let difference = self.column(None);
                self.alias(local, difference);
            }
            PatternKind::Unknown([]) => self.unsure(&Cause::Splice),
            PatternKind::Unknown(_) => self.unsure(&Cause::BrokenCode),
        }
    }

    /// A lazy pattern tests nothing.
    fn lazy(&mut self, inner: &'t Pattern<'t>, var: Var) {
        if let Some(local) = inner.binder()
            && self.ghc_sees(ghc::SEES_LAZY_VARIABLE)
        {
            self.alias(local, var);
        }
    }

    fn constructor(&mut self, constructed: &'t Constructed<'t, Pattern<'t>>, existentials: &'t [Ty<'t>], var: Var) {
        let alternative = self.alternative_of(constructed, var);
        if constructed.constructor == DefId::CONS {
            self.note_string_use(var, StringUse::List);
        }
        if let Some((FieldKey::Position(last), _)) = constructed.fields.last() {
            alternative.seen_arity.set(*last as usize + 1);
        }
        self.test(var, alternative, existentials);
        for (key, field) in constructed.fields.iter().filter(|(_, field)| !matches!(field.kind, PatternKind::Wildcard))
        {
            let inner = self.variables.field(var, alternative, *key);
            self.matching(ghc::NAME_OF_PART, field, inner);
        }
    }

    /// Returns the number of guards before the last `considerAccessible`, if there is one.
    pub(super) fn guards(&mut self, guards: &'t [Statement<'t>]) -> Option<usize> {
        let (start, mut accessible_from) = (self.out.len(), None);
        for guard in guards {
            match guard.kind {
                StatementKind::Bind(pattern, value) => {
                    let name = self.variable_seen_in(value).map(Name::Local);
                    let var = self.value(value);
                    self.matching(name, pattern, var);
                }
                StatementKind::Let(bindings) => self.define(bindings),
                StatementKind::Expr(condition) if is_always_true(self.engine, condition) => {}
                StatementKind::Expr(condition) if is_consider_accessible(self.engine, condition) => {
                    accessible_from = Some(self.out.len() - start)
                }
                StatementKind::Expr(condition) => {
                    let var = self.condition(condition);
                    self.test(var, self.catalogue.alternative(known::TRUE.def()), &[]);
                }
            }
        }
        accessible_from
    }
}
