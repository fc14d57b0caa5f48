//! Whole matches, and the patterns that stand alone.

use smallvec::SmallVec;

use super::Lowerer;
use crate::coverage::ghc::{self, Name};
use crate::coverage::guards::{Arm, Choice, Guard, LoweredBranch, LoweredClause, LoweredMatch};
use crate::coverage::library::is_crash;
use crate::coverage::variables::Var;
use crate::facts::MatchKind;
use crate::resolve::DefId;
use crate::resolve::hir::{Clause, Match, Pattern};
use crate::span::Span;

impl<'t> Lowerer<'_, 't> {
    /// `finds_crashes` asks for `LoweredBranch::crashes`, which is otherwise false.
    pub fn clauses(&mut self, body: &'t Match<'t>, columns: Vec<Var>, finds_crashes: bool) -> LoweredMatch<'t> {
        let before = self.guard_count;
        let clauses = body.clauses.iter().map(|clause| self.clause(body, clause, &columns, finds_crashes)).collect();
        LoweredMatch::new(self.catalogue, body.kind.clone(), body.span, columns, clauses, self.guard_count - before)
    }

    fn clause(
        &mut self,
        body: &'t Match<'t>,
        clause: &'t Clause<'t>,
        columns: &[Var],
        finds_crashes: bool,
    ) -> LoweredClause<'t> {
        let patterns = self.collect(|this| {
            for (at, (pattern, &column)) in clause.patterns.iter().zip(columns).enumerate() {
                this.matching(Some(ghc::name_of_column(body, at)), pattern, column);
            }
        });
        self.define(clause.bindings);
        let mut arms: SmallVec<[Arm<'t>; 4]> = SmallVec::new();
        let branches = self.engine.list(clause.branches.iter().map(|branch| {
            let mut accessible_from = None;
            arms.push(Arm::of(self.collect(|this| accessible_from = this.guards(branch.guards))));
            LoweredBranch {
                span: branch.guards.iter().map(|guard| guard.span).reduce(Span::to).unwrap_or(clause.left),
                accessible_from,
                crashes: finds_crashes && is_crash(self.engine, &branch.body),
            }
        }));
        LoweredClause { span: clause.left, patterns, choice: Choice::new(self.catalogue, &arms), branches }
    }

    /// The guards of a pattern that binds lazily, so that its variables stand for nothing yet, and how many they are.
    pub fn lone_pattern(
        &mut self,
        name: Option<Name>,
        pattern: &'t Pattern<'t>,
        column: Var,
    ) -> (&'t [Guard<'t>], u32) {
        let (before, mut locals) = (self.guard_count, Vec::new());
        pattern.walk(&mut |part| locals.extend(part.binder()));
        let hidden = self.hide_locals(locals);
        let guards = self.collect(|this| this.matching(name, pattern, column));
        self.restore(hidden);
        (guards, self.guard_count - before)
    }

    /// The guards of the pattern in `pattern <- action`.
    pub fn statement_pattern(&mut self, pattern: &'t Pattern<'t>) -> &'t [Guard<'t>] {
        let var = self.column(None);
        let guards = self.collect(|this| this.pattern(pattern, var));
        self.forget_parts(pattern, var);
        guards
    }

    /// A record update or a selector, as a match with one clause for each constructor that has the fields.
    pub fn field_owners(&mut self, span: Span, owners: &[DefId], column: Var) -> LoweredMatch<'t> {
        let catalogue = self.catalogue;
        let clause = |&owner: &DefId| {
            let guards = self.collect(|this| this.test(column, catalogue.alternative(owner), &[]));
            LoweredClause::bare(catalogue, span, guards)
        };
        let clauses = owners.iter().map(clause).collect();
        LoweredMatch::new(catalogue, MatchKind::RecordUpdate, span, vec![column], clauses, owners.len() as u32)
    }
}
