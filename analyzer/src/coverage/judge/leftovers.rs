//! Which values do the earlier clauses leave for a clause?

use super::{Completion, Judge, Place, Surroundings, Verdict};
use crate::coverage::guards::LoweredMatch;
use crate::coverage::solve::{Budget, Goal, Question, Solver, Want};

/// The values that match a clause's patterns and no clause before it.
pub fn leftovers<'j, 't>(
    solver: &'j mut Solver<'t>,
    basis: Question<'j, '_, 't>,
    lowered: &'j LoweredMatch<'t>,
    surroundings: &'j Surroundings<'t>,
    clause: usize,
) -> Completion<'t> {
    let budget = Budget::for_match(basis.variables.catalogue.engine, lowered.guard_count);
    let verdict = Verdict::open(lowered.kind.clone(), lowered.span);
    let mut judge = Judge { solver, basis, budget, lowered, surroundings, verdict, is_screening: false };
    let own = Goal::Run(lowered.clauses[clause].patterns, Want::Pass);
    let goals = surroundings.around(&[own], &judge.earlier(Place { clause, branch: 0 }));
    judge.complete(goals, Budget::FOR_EXPLANATION.for_completion())
}
