//! The clauses that would make a match total.
//!
//! Each round takes the values of one model that falls through, and adds them to the match as clauses. So no clause
//! is redundant, and when no model is left, that proves the match total.

use rustc_hash::FxHashMap;

use super::{Completion, Judge};
use crate::coverage::catalogue::{Alternative, Constant, Kind};
use crate::coverage::guards::{Guard, Test, for_each_guard};
use crate::coverage::solve::{Answer, Budget, Demand, Goal, Question, Want};
use crate::coverage::variables::{Var, Variables};
use crate::coverage::witness::{Value, subsumes};
use crate::resolve::hir::FieldKey;
use crate::with_stack;

/// How many clauses a completion may have.
const MAX_ADDED_CLAUSES: usize = 256;

impl<'t> Judge<'_, '_, 't> {
    /// `goals` are those of a value that falls through.
    pub(super) fn complete(&mut self, mut goals: Vec<Goal<'t>>, mut budget: Budget) -> Completion<'t> {
        let (columns, engine) = (&self.lowered.columns, self.basis.variables.catalogue.engine);
        let mut clause = ClauseMaker { variables: self.basis.variables, literals: FxHashMap::default(), order: 0 };
        self.lowered.choice.arms.iter().for_each(|arm| for_each_guard(arm.guards, &mut |guard| clause.note(guard)));
        let mut rows: Vec<Vec<Value<'t>>> = Vec::new();
        while rows.len() < MAX_ADDED_CLAUSES {
            let question = Question { goals: &goals, demand: Demand::Constructors, ..self.basis };
            let mut found = self.solver.first_example(question, columns, MAX_ADDED_CLAUSES - rows.len(), &mut budget);
            if found.is_empty() {
                return Completion { rows, is_total: self.solver.ask(question, &mut budget).answer == Answer::No };
            }
            // A synonym with a required context can turn up again, since its failure is forgotten.
            found.retain(|row| !rows.iter().any(|earlier| subsumes(earlier, row)));
            if found.is_empty() {
                break;
            }
            for row in found {
                let mut guards = Vec::new();
                columns.iter().zip(&row).for_each(|(&column, value)| clause.lower(column, value, &mut guards));
                goals.insert(0, Goal::Run(engine.list(guards), Want::Fail));
                rows.push(row);
            }
        }
        Completion { rows, is_total: false }
    }
}

/// Turns values back into guards.
struct ClauseMaker<'m, 'e, 't> {
    variables: &'m Variables<'e, 't>,
    /// The literals that the match tests for.
    literals: FxHashMap<(Var, Constant<'t>), &'t Alternative<'t>>,
    /// The order of the last test.
    order: u32,
}

impl<'t> ClauseMaker<'_, '_, 't> {
    fn note(&mut self, guard: &Guard<'t>) {
        let Guard::Test(test) = guard else { return };
        self.order = self.order.max(test.order);
        if let Kind::Literal(constant, _) = test.alternative.kind {
            self.literals.insert((test.var, constant), test.alternative);
        }
    }

    fn lower(&mut self, var: Var, value: &Value<'t>, guards: &mut Vec<Guard<'t>>) {
        let (alternative, fields): (&'t Alternative<'t>, &[Value<'t>]) = match value {
            Value::Built(def, fields) => (self.variables.catalogue.alternative(*def), fields),
            Value::Constant(constant) => match self.literals.get(&(var, *constant)) {
                Some(&literal) => (literal, &[]),
                None => return,
            },
            // "Any value but these" is written as a variable.
            Value::Any | Value::Except(_) => return,
        };
        self.order += 1;
        guards.push(Guard::Test(Test { var, alternative, existentials: &[], order: self.order }));
        for (at, inner) in (0..).zip(fields) {
            if let Some(field) = self.variables.existing_field(var, alternative, FieldKey::Position(at)) {
                with_stack(|| self.lower(field, inner, guards));
            }
        }
    }
}
