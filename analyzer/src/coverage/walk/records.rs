//! Record updates and selectors, each checked as a match on the constructors that have the field.

use super::Walker;
use super::path::{Path, surroundings};
use crate::coverage::guards::Var;
use crate::coverage::search::Goal;
use crate::coverage::verdict::{LoweredMatch, examples};
use crate::coverage::witness::Value;
use crate::coverage::{Answer, Selection};
use crate::facts::{Cause, MatchKind};
use crate::resolve::hir::{Expr, Update, address};
use crate::resolve::{DefId, Namespace};
use crate::span::Span;

impl<'e, 't> Walker<'e, 't> {
    pub(super) fn update(&mut self, span: Span, update: &'t Update<'t>, path: Path<'t>) {
        let engine = self.lowerer.engine;
        match (update.owners, update.fields) {
            ([], [(label, _), ..]) => {
                let field = engine.resolve(self.lowerer.module(), None, Namespace::Field, *label);
                let cause = if field.is_resolved() { Cause::UnknownType } else { engine.cause_of_unknown(field) };
                self.give_up(MatchKind::RecordUpdate, span, cause);
            }
            (&[owner], _) if !self.lowerer.catalogue.alternative(owner).can_fail() => {}
            (owners, _) => {
                let column = self.lowerer.value(&update.record);
                if let Some(&ty) = self.lowerer.typing.nodes.get(&address(update)) {
                    self.lowerer.solver.model.vars.give_type(column, ty);
                }
                let lowered = self.by_owners(span, owners, column);
                self.decide(&lowered, self.subjects(lowered.choice.arms), path);
            }
        }
    }

    pub(super) fn selection(&mut self, span: Span, field: DefId, record: Option<&'t Expr<'t>>, path: Path<'t>) {
        if !self.selectors || field.space != Namespace::Field {
            return;
        }
        let engine = self.lowerer.engine;
        let owners = engine.owners(field);
        let data = |owner: &DefId| engine.data_of(*owner).map(address);
        if owners.iter().any(|owner| data(owner).is_none() || data(owner) != data(&owners[0])) {
            return;
        }
        let column = match record {
            Some(record) => self.lowerer.value(record),
            None => self.lowerer.fresh(false),
        };
        if let Some(&ty) = record.and_then(|record| self.lowerer.typing.nodes.get(&address(record))) {
            self.lowerer.solver.model.vars.give_type(column, ty);
        }
        let lowered = self.by_owners(span, &owners, column);
        let around = surroundings(path, self.subjects(lowered.choice.arms));
        let goals =
            [around.passed, around.bound, vec![Goal::Skip(lowered.choice, 0, owners.len())], around.failed].concat();
        let solver = &mut self.lowerer.solver;
        solver.allow(lowered.guard_count);
        match solver.exists(&goals) {
            Answer::Yes => {
                let constructor = |row: Vec<Value<'t>>| match row[..] {
                    [Value::Built(def, _)] => Some(def),
                    _ => None,
                };
                let lacking = examples(solver, &goals, &[column], 0).rows.into_iter().filter_map(constructor).collect();
                self.results.selections.push(Selection { span, field, lacking });
            }
            answer => self.lowerer.shortcuts.lacked_types |= answer == Answer::Unsure(Cause::UnknownType),
        }
    }

    /// One clause for each constructor that has the fields.
    fn by_owners(&mut self, span: Span, owners: &[DefId], column: Var) -> LoweredMatch<'t> {
        let before = self.lowerer.guard_count;
        let mut clauses = Vec::new();
        for &owner in owners {
            let guards =
                self.lowerer.collect(|lowerer| lowerer.test(column, lowerer.catalogue.alternative(owner), &[]));
            clauses.push(self.bare_clause(span, guards));
        }
        self.assemble(MatchKind::RecordUpdate, span, vec![column], clauses, before)
    }
}
