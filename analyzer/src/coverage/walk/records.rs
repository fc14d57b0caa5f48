//! Record updates and selectors, each checked as a match on the constructors that have the field.

use smallvec::SmallVec;

use super::path::{Path, surroundings};
use super::{Walker, question};
use crate::coverage::judge::{Selection, Verdict, unmatched_constructors};
use crate::coverage::witness::Value;
use crate::facts::{Cause, MatchKind};
use crate::resolve::hir::{Expr, Update, address};
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::types::Ty;
use crate::types::givens::Givens;

type Owners = SmallVec<[DefId; 2]>;

impl<'t> Walker<'_, 't> {
    pub(super) fn update(&mut self, span: Span, update: &'t Update<'t>, path: Path<'t>) {
        let engine = self.catalogue.engine;
        let candidates = if update.owners.is_empty() { update.candidates } else { update.owners };
        if let ([], [(label, _), ..]) = (candidates, update.fields) {
            let field = engine.resolve(self.lowerer.module(), update.qualifier, Namespace::Field, *label);
            let cause = if field.is_resolved() { Cause::UnknownType } else { engine.cause_of_unknown(field) };
            return self.give_up(MatchKind::RecordUpdate, span, cause);
        }
        // It does not matter which of several records is meant if each has just one constructor.
        if candidates.iter().all(|&owner| !self.catalogue.alternative(owner).can_fail()) {
            return self.results.verdicts.push(Verdict::total(MatchKind::RecordUpdate, span));
        }
        let types = [self.lowerer.type_of_node(&update.record), self.lowerer.type_of_node(update)];
        let owners = match update.owners {
            [] => types.into_iter().flatten().find_map(|ty| self.of_type(candidates, ty)),
            owners => Some(Owners::from_slice(owners)),
        };
        let Some(owners) = owners else {
            return match self.cover_their_types(candidates) {
                true => self.results.verdicts.push(Verdict::total(MatchKind::RecordUpdate, span)),
                false => self.give_up(MatchKind::RecordUpdate, span, Cause::UnknownType),
            };
        };
        let column = self.lowerer.value(&update.record);
        self.lowerer.give_type_of(column, update);
        let lowered = self.lowerer.field_owners(span, &owners, column);
        self.decide(&lowered, self.subjects(lowered.choice.arms), path);
        // Unless a pragma names the other cases, no value is known to fail a synonym.
        if engine.synonym(owners[0]).is_some()
            && let Some(Verdict { missing: Some(missing), .. }) = self.results.verdicts.last_mut()
            && missing.pragmas.is_empty()
        {
            (missing.rows, missing.more) = (vec![vec![Value::Any]], false);
        }
    }

    /// `record.label`, which is a class method and selects the field only if the record has the field's type.
    ///
    /// ```haskell
    /// size :: HasField "radius" shape Int => shape -> Int
    /// size shape = shape.radius    -- need not be the `radius` of `Circle`
    /// ```
    pub(super) fn dotted_selection(&mut self, span: Span, label: Symbol, record: &'t Expr<'t>, path: Path<'t>) {
        let engine = self.catalogue.engine;
        for field in engine.here.candidates(None, Namespace::Field, label) {
            let owners = engine.owners(field);
            if self.cover_their_types(&owners) {
                continue;
            }
            match self.lowerer.type_of_node(record) {
                Some(ty) => self.of_type(&owners, ty).into_iter().for_each(|owners| {
                    self.check_selection(span, field, &owners, Some(record), path);
                }),
                None => self.lowerer.note_lack_of_types(),
            }
        }
    }

    pub(super) fn selection(&mut self, span: Span, field: DefId, record: Option<&'t Expr<'t>>, path: Path<'t>) {
        if self.selectors && field.space == Namespace::Field {
            self.check_selection(span, field, &self.catalogue.engine.owners(field), record, path);
        }
    }

    fn check_selection(
        &mut self,
        span: Span,
        field: DefId,
        owners: &[DefId],
        record: Option<&'t Expr<'t>>,
        path: Path<'t>,
    ) {
        let data = |owner: &DefId| self.catalogue.engine.data_of(*owner).map(address);
        if owners.is_empty() || owners.iter().any(|owner| data(owner).is_none() || data(owner) != data(&owners[0])) {
            return;
        }
        let column = match record {
            Some(record) => self.lowerer.value(record),
            None => self.lowerer.column(None),
        };
        let lowered = self.lowerer.field_owners(span, owners, column);
        let around = surroundings(path, self.subjects(lowered.choice.arms));
        match unmatched_constructors(&mut self.solver, question(&self.lowerer), &lowered, &around) {
            Ok(Some(lacking)) if !around.is_cut && self.doubt_at(span).is_none() => {
                self.results.selections.push(Selection { span, field, lacking });
            }
            Err(_) => self.lowerer.note_lack_of_types(),
            Ok(_) => {}
        }
    }

    /// Those of some constructors that build a type, if they all come from one declaration.
    fn of_type(&self, constructors: &[DefId], ty: Ty<'t>) -> Option<Owners> {
        let engine = self.catalogue.engine;
        let (wanted, _) = engine.head(ty, self.lowerer.givens())?;
        let builds_it = |&constructor: &DefId| {
            let result = engine.pattern_type(constructor).and_then(|ty| engine.head(ty.result, &Givens::NONE));
            result.is_some_and(|(head, _)| head == wanted)
        };
        let found: Owners = constructors.iter().copied().filter(builds_it).collect();
        let data = engine.data_of(*found.first()?).map(address)?;
        found.iter().all(|&other| engine.data_of(other).map(address) == Some(data)).then_some(found)
    }

    /// Whether, with each of these constructors, all the others of its type are among them.
    fn cover_their_types(&self, constructors: &[DefId]) -> bool {
        constructors.iter().map(|&constructor| self.catalogue.alternative(constructor)).all(|alternative| {
            let data = alternative.sets.first().filter(|set| set.is_data() && set.doubt.is_none());
            !alternative.can_fail()
                || data.is_some_and(|set| set.members.iter().all(|member| constructors.contains(member)))
        })
    }
}
