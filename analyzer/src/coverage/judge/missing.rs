//! Can a value fall through the match?

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Completion, Judge, Missing, Place, Surroundings, places};
use crate::coverage::catalogue::Kind;
use crate::coverage::ghc;
use crate::coverage::guards::{Arm, Choice, Force, Guard, LoweredMatch, Test, for_each_guard};
use crate::coverage::solve::{Answer, Budget, Demand, Examples, Goal, Question, Solver, Want};
use crate::coverage::witness::Value;
use crate::facts::Cause;
use crate::resolve::DefId;

/// How many missing cases a message shows.
pub const MAX_SHOWN: usize = 6;

impl<'t> Judge<'_, '_, 't> {
    /// The first branch where values fall through after a `considerAccessible`.
    pub(super) fn first_restart(&mut self) -> Option<Place> {
        places(self.lowered)
            .find(|&place| self.fails_after_restart(place).is_some_and(|goal| self.exists(&[goal]) != Answer::No))
    }

    fn fails_after_restart(&self, place: Place) -> Option<Goal<'t>> {
        Some(Goal::Run(ghc::guards_after_restart(&self.lowered.clauses[place.clause], place.branch)?, Want::Fail))
    }

    pub(super) fn find_missing(&mut self, restart: Option<Place>) {
        let Some(goals) = self.falling_through(restart) else {
            self.verdict.is_total = true;
            return;
        };
        let (lowered, before) = (self.lowered, self.budget);
        let variables = self.basis.variables;
        let is_confused = || ghc::confuses_newtype_in(variables, lowered);
        let reply = self.ask(Demand::Constructors, &goals);
        match reply.answer {
            Answer::No => {
                self.verdict.is_total = true;
                if self.surroundings.passed.is_empty() && self.surroundings.excuses.is_empty() {
                    self.verdict.trusted = reply.pragmas;
                }
            }
            Answer::Unsure(cause) => {
                self.verdict.wants_types |= reply.hangs_on_types;
                self.note_doubt(cause);
            }
            Answer::Yes if self.surroundings.is_cut => self.note_doubt(Cause::Budget),
            Answer::Yes if !lowered.clauses.is_empty() && is_confused() => self.note_doubt(Cause::Compiler),
            Answer::Yes if self.is_screening => self.verdict.wants_types = true,
            Answer::Yes if self.may_be_ruled_out(&goals) => self.note_doubt(Cause::Compiler),
            Answer::Yes => {
                let question = Question { goals: &goals, demand: Demand::Constructors, ..self.basis };
                let budget = Budget::for_examples(before, self.budget);
                let Examples { rows, more, pragmas } =
                    self.solver.examples(question, &lowered.columns, MAX_SHOWN, budget);
                let guarded = lowered.clauses.iter().any(|clause| clause.choice.arms.iter().all(can_fail));
                // GHC would call a new case that names the newtype redundant, so it gets a catch-all.
                let completion =
                    if is_confused() { Completion::default() } else { self.complete(goals, budget.for_completion()) };
                self.verdict.missing = Some(Missing { rows, more, guarded, pragmas, completion });
                self.verdict.groups = synonym_groups(lowered.choice);
            }
        }
    }

    /// The goals of a value that matches no clause, unless the last clause cannot fail.
    fn falling_through(&self, restart: Option<Place>) -> Option<Vec<Goal<'t>>> {
        if let Some(place) = restart {
            return Some([&[self.fails_after_restart(place)?], &self.later(place)[..]].concat());
        }
        let (lowered, catalogue) = (self.lowered, self.basis.variables.catalogue);
        let own = match lowered.choice.arms.last() {
            Some(last) if !can_fail(last) => return None,
            Some(_) => Goal::Skip(lowered.choice.shortest_first(catalogue), 0, lowered.clauses.len()),
            None => {
                let forced = lowered.columns.iter().map(|&column| Guard::Force(column, Force::EmptyCase));
                Goal::Run(catalogue.engine.list(forced), Want::Pass)
            }
        };
        let Surroundings { passed, failed, excuses, .. } = self.surroundings;
        Some([excuses, passed, &[own][..], failed].concat())
    }
}

/// The first few constructors that fall through a match on one value, if any do, or why that is unknown.
pub fn unmatched_constructors<'t>(
    solver: &mut Solver<'t>,
    basis: Question<'_, '_, 't>,
    lowered: &LoweredMatch<'t>,
    Surroundings { passed, failed, excuses, .. }: &Surroundings<'t>,
) -> Result<Option<Vec<DefId>>, Cause> {
    let goals = [passed, excuses, &[Goal::Skip(lowered.choice, 0, lowered.clauses.len())][..], failed].concat();
    let question = Question { goals: &goals, demand: Demand::Constructors, ..basis };
    match solver.ask(question, &mut Budget::for_match(basis.variables.catalogue.engine, lowered.guard_count)).answer {
        Answer::Yes => {
            let constructor = |row: Vec<Value<'t>>| match row[..] {
                [Value::Built(def, _)] => Some(def),
                _ => None,
            };
            let examples = solver.examples(question, &lowered.columns, MAX_SHOWN, Budget::FOR_EXPLANATION);
            Ok(Some(examples.rows.into_iter().filter_map(constructor).collect()))
        }
        Answer::No => Ok(None),
        Answer::Unsure(cause) => Err(cause),
    }
}

fn can_fail(arm: &Arm<'_>) -> bool {
    arm.guards.iter().any(Guard::can_fail)
}

fn synonym_groups<'t>(choice: &'t Choice<'t>) -> Vec<Vec<DefId>> {
    let mut groups: Vec<(bool, Vec<DefId>)> = Vec::new();
    let (mut by_var, mut seen) = (FxHashMap::default(), FxHashSet::default());
    for arm in choice.arms {
        for_each_guard(arm.guards, &mut |guard| {
            if let Guard::Test(Test { var, alternative, .. }) = guard
                && seen.insert((*var, alternative.number))
            {
                let at = *by_var.entry(*var).or_insert(groups.len());
                groups.resize(groups.len().max(at + 1), (false, Vec::new()));
                groups[at].0 |= matches!(alternative.kind, Kind::Synonym(..));
                groups[at].1.extend(alternative.def());
            }
        });
    }
    groups.into_iter().filter_map(|(has_synonym, members)| has_synonym.then_some(members)).collect()
}
