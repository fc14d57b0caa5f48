//! The search for a model that meets a list of goals.
//!
//! Every fact remembers the choice that led to it. A conflict names the choices behind it, so the search jumps
//! straight back over all others: a duplicate clause is found at once, however many unrelated guards lie between.

use super::conflict::{Conflict, Outcome};
use super::{Attempt, Budget, Goal, Want};
use crate::coverage::catalogue::Kind;
use crate::coverage::guards::{Choice, Guard, Test};
use crate::coverage::model::Level;
use crate::coverage::variables::Var;
use crate::resolve::DefId;
use crate::with_stack;

/// So many inhabitation tests cost one step of the budget.
const PENDING_TESTS_PER_STEP: u64 = 8;
/// The order of a test that the search adds itself.
const AFTER_ALL_TESTS: u32 = u32::MAX;

/// The goals still to meet: a stack of those that choices added, then the rest of the question.
#[derive(Clone, Copy)]
enum Agenda<'g, 't> {
    Added(Goal<'t>, Level, &'g Agenda<'g, 't>),
    Asked(&'g [Goal<'t>]),
}

/// What a search asks of a model that meets all goals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finish {
    /// Only that its facts do not contradict each other.
    Consistent,
    /// Also that every variable has a value.
    Inhabited,
}

/// Looks at a model; returning false asks for the next one.
pub(super) type Visitor<'s, 'q, 'e, 't> = &'s mut dyn FnMut(&Attempt<'q, 'e, 't>) -> bool;

struct Search<'s, 'q, 'e, 't> {
    attempt: &'s mut Attempt<'q, 'e, 't>,
    budget: &'s mut Budget,
    finish: Finish,
    /// Arms are not skipped by index, since what they force matters.
    tracks_bottom: bool,
    visitor: Option<Visitor<'s, 'q, 'e, 't>>,
}

/// Extends an attempt's model until it meets the goals, and returns whether that worked.
pub(super) fn search<'s, 'q, 'e, 't>(
    attempt: &'s mut Attempt<'q, 'e, 't>,
    goals: &[Goal<'t>],
    finish: Finish,
    budget: &'s mut Budget,
    visitor: Option<Visitor<'s, 'q, 'e, 't>>,
) -> bool {
    let tracks_bottom = goals.iter().any(|goal| matches!(goal, Goal::Bottom(_) | Goal::Run(_, Want::Diverge)));
    Search { attempt, budget, finish, tracks_bottom, visitor }.solve(Agenda::Asked(goals)).is_ok()
}

impl<'t> Search<'_, '_, '_, 't> {
    /// On success the model holds the facts found. On failure the caller undoes what is left.
    fn solve(&mut self, mut agenda: Agenda<'_, 't>) -> Outcome {
        loop {
            let (goal, level, rest) = match agenda {
                Agenda::Added(goal, level, rest) => (goal, level, *rest),
                Agenda::Asked([goal, rest @ ..]) => (*goal, 0, Agenda::Asked(rest)),
                Agenda::Asked([]) => return self.arrive(),
            };
            self.step()?;
            match goal {
                Goal::Bottom(var) => self.attempt.diverge(var, level)?,
                Goal::Run(mut guards, Want::Pass) | Goal::Granted(mut guards) => {
                    while let [guard, later @ ..] = guards {
                        if let Guard::Any(choice) = guard {
                            return self.with(
                                &[Goal::Choose(choice, 0, Want::Pass), Goal::Run(later, Want::Pass)],
                                level,
                                rest,
                            );
                        }
                        match (goal, guard) {
                            (Goal::Granted(_), Guard::Test(test)) => {
                                self.step()?;
                                self.attempt.grant(test, level)?;
                            }
                            _ => self.pass(guard, level)?,
                        }
                        guards = later;
                    }
                }
                Goal::Run(guards, want) => return self.stop_somewhere(guards, want, level, rest),
                Goal::Skip(choice, start, end) => {
                    let next = if self.tracks_bottom {
                        start
                    } else {
                        choice.next_candidate(start, |var| self.attempt.model.solution(var))
                    };
                    if next < end {
                        let goals =
                            [Goal::Run(choice.arms[next].guards, Want::Fail), Goal::Skip(choice, next + 1, end)];
                        return self.with(&goals, level, rest);
                    }
                }
                Goal::Choose(choice, at, want) => return self.choose(choice, at, want, level, rest),
            }
            agenda = rest;
        }
    }

    /// Running out looks like a conflict that no choice can mend.
    fn step(&mut self) -> Outcome {
        self.budget.steps = self.budget.steps.saturating_sub(1);
        if self.budget.steps == 0 { Err(Conflict::default()) } else { Ok(()) }
    }

    /// Every goal is met. It remains to see whether the variables have values.
    fn arrive(&mut self) -> Outcome {
        if self.finish == Finish::Inhabited {
            let cost = self.attempt.model.pending().len() as u64 / PENDING_TESTS_PER_STEP;
            self.budget.steps = self.budget.steps.saturating_sub(cost).max(1);
            self.attempt.test_pending()?;
            if let Some((var, members)) = self.attempt.open_refinement().filter(|_| self.attempt.names_constructors()) {
                return self.try_members(var, members);
            }
        }
        match self.visitor.as_mut().is_none_or(|visitor| visitor(self.attempt)) {
            true => Ok(()),
            false => Err(Conflict::of_all()),
        }
    }

    /// Values that are possible one by one may not be possible together, when their constructors refine one type.
    fn try_members(&mut self, var: Var, members: &'t [DefId]) -> Outcome {
        let mark = self.attempt.model.mark();
        for alternative in members.iter().map(|&member| self.attempt.catalogue.alternative(member)) {
            self.step()?;
            let test = Test { var, alternative, existentials: &[], order: AFTER_ALL_TESTS };
            if !self.attempt.model.is_excluded(var, alternative)
                && self.attempt.pass(&test, 0).is_ok()
                && with_stack(|| self.arrive()).is_ok()
            {
                return Ok(());
            }
            self.attempt.model.undo(mark);
        }
        Err(if self.visitor.is_some() { Conflict::of_all() } else { self.attempt.blame_pending() })
    }

    /// Solves these goals and then the rest.
    fn with(&mut self, goals: &[Goal<'t>], level: Level, rest: Agenda<'_, 't>) -> Outcome {
        match goals {
            [earlier @ .., last] => self.with(earlier, level, Agenda::Added(*last, level, &rest)),
            [] => with_stack(|| self.solve(rest)),
        }
    }

    /// Tries one way and then, unless its failure had other causes, the other.
    fn either(
        &mut self,
        level: Level,
        first: impl FnOnce(&mut Self, Level) -> Outcome,
        second: impl FnOnce(&mut Self, Level) -> Outcome,
    ) -> Outcome {
        self.attempt.last_level += 1;
        let (own, mark) = (self.attempt.last_level, self.attempt.model.mark());
        let involves_this = |conflict: &mut Conflict| {
            let is_named = conflict.levels.last() == Some(&own);
            conflict.levels.truncate(conflict.levels.len() - usize::from(is_named));
            is_named || conflict.blames_all
        };
        let Err(mut one) = first(self, own) else { return Ok(()) };
        if !involves_this(&mut one) {
            return Err(one);
        }
        self.attempt.model.undo(mark);
        let Err(mut other) = second(self, own) else { return Ok(()) };
        if !involves_this(&mut other) {
            return Err(other);
        }
        let (mut merged, smaller) = if one.levels.len() > other.levels.len() { (one, other) } else { (other, one) };
        merged.blames_all |= smaller.blames_all;
        smaller.levels.into_iter().chain([level]).for_each(|level| merged.add(level));
        Err(merged)
    }

    /// Passes any guard but a choice.
    fn pass(&mut self, guard: &'t Guard<'t>, level: Level) -> Outcome {
        self.step()?;
        match guard {
            Guard::Force(var, force) => self.attempt.force(*var, *force, level),
            Guard::Test(test) => self.attempt.pass(test, level),
            Guard::Unsure(_) | Guard::Any(_) => Ok(()),
        }
    }

    /// Some guard fails or diverges, after those before it have passed.
    fn stop_somewhere(
        &mut self,
        mut guards: &'t [Guard<'t>],
        want: Want,
        level: Level,
        rest: Agenda<'_, 't>,
    ) -> Outcome {
        while let [guard, later @ ..] = guards {
            if later.is_empty() {
                return self.stop_at(guard, want, level, rest);
            }
            let may_have_sibling =
                || matches!(guard, Guard::Test(test) if self.attempt.may_have_sibling(test.alternative));
            if want == Want::Diverge || guard.can_fail() || may_have_sibling() {
                let go_on = [Goal::Run(&guards[..1], Want::Pass), Goal::Run(later, want)];
                return self.either(
                    level,
                    |this, own| this.stop_at(guard, want, own, rest),
                    |this, own| this.with(&go_on, own, rest),
                );
            }
            self.pass(guard, level)?;
            guards = later;
        }
        Err(Conflict::of([level]))
    }

    fn stop_at(&mut self, guard: &'t Guard<'t>, want: Want, level: Level, rest: Agenda<'_, 't>) -> Outcome {
        match (guard, want) {
            (Guard::Any(choice), Want::Fail) => {
                return self.with(&[Goal::Skip(choice, 0, choice.arms.len())], level, rest);
            }
            (Guard::Any(choice), _) => return self.choose(choice, 0, want, level, rest),
            (Guard::Unsure(cause), _) => self.attempt.perhaps(|_| (*cause).clone(), |_| Conflict::of([level]))?,
            (Guard::Test(test), Want::Fail) => self.attempt.fail(test, level)?,
            (Guard::Test(test), _) if !matches!(test.alternative.kind, Kind::Newtype(_)) => {
                self.attempt.diverge(test.var, level)?
            }
            (Guard::Force(var, _), Want::Diverge) => self.attempt.diverge(*var, level)?,
            _ => return Err(Conflict::of([level])),
        }
        self.with(&[], level, rest)
    }

    fn choose(&mut self, choice: &'t Choice<'t>, at: usize, want: Want, level: Level, rest: Agenda<'_, 't>) -> Outcome {
        let Some(arm) = choice.arms.get(at) else { return Err(Conflict::of([level])) };
        let here = [Goal::Run(arm.guards, want)];
        let later = [Goal::Run(arm.guards, Want::Fail), Goal::Choose(choice, at + 1, want)];
        self.either(level, |this, own| this.with(&here, own, rest), |this, own| this.with(&later, own, rest))
    }
}
