//! Record updates and selectors, each checked as a match on the constructors that have the field.

use super::path::{Path, surroundings};
use super::{Walker, question};
use crate::coverage::judge::{Selection, unmatched_constructors};
use crate::facts::{Cause, MatchKind};
use crate::resolve::hir::{Expr, Update, address};
use crate::resolve::{DefId, Namespace};
use crate::span::Span;

impl<'t> Walker<'_, 't> {
    pub(super) fn update(&mut self, span: Span, update: &'t Update<'t>, path: Path<'t>) {
        let engine = self.catalogue.engine;
        match (update.owners, update.fields) {
            ([], [(label, _), ..]) => {
                let field = engine.resolve(self.lowerer.module(), None, Namespace::Field, *label);
                let cause = if field.is_resolved() { Cause::UnknownType } else { engine.cause_of_unknown(field) };
                self.give_up(MatchKind::RecordUpdate, span, cause);
            }
            (&[owner], _) if !self.catalogue.alternative(owner).can_fail() => {}
            (owners, _) => {
                let column = self.lowerer.value(&update.record);
                self.lowerer.give_type_of(column, update);
                let lowered = self.lowerer.field_owners(span, owners, column);
                self.decide(&lowered, self.subjects(lowered.choice.arms), path);
            }
        }
    }

    pub(super) fn selection(&mut self, span: Span, field: DefId, record: Option<&'t Expr<'t>>, path: Path<'t>) {
        if !self.selectors || field.space != Namespace::Field {
            return;
        }
        let engine = self.catalogue.engine;
        let owners = engine.owners(field);
        let data = |owner: &DefId| engine.data_of(*owner).map(address);
        if owners.iter().any(|owner| data(owner).is_none() || data(owner) != data(&owners[0])) {
            return;
        }
        let column = match record {
            Some(record) => self.lowerer.value(record),
            None => self.lowerer.column(None),
        };
        let lowered = self.lowerer.field_owners(span, &owners, column);
        let around = surroundings(path, self.subjects(lowered.choice.arms));
        match unmatched_constructors(&mut self.solver, question(&self.lowerer), &lowered, &around) {
            Ok(Some(lacking)) => self.results.selections.push(Selection { span, field, lacking }),
            Err(Cause::UnknownType) => self.lowerer.note_lack_of_types(),
            Ok(None) | Err(_) => {}
        }
    }
}
