//! The search for a model that meets a list of goals.
//!
//! Every fact remembers the choice that led to it. A conflict names the choices behind it, so the search jumps
//! straight back over all others: a duplicate clause is found at once, however many unrelated guards lie between.

use super::Answer;
use super::catalogue::Kind;
use super::guards::{Choice, Guard, Test, Var};
use super::model::{Conflict, Level, Model, Outcome, Stance};
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::types::givens::Givens;
use crate::with_stack;

/// Search steps for one match. When they run out, the match is undecided.
const BASE_STEPS: u64 = 2_000_000;
const STEPS_PER_GUARD: u64 = 200;
/// A guard buys as much work on types as this many bytes of a declaration.
const BYTES_PER_GUARD: u32 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Pass,
    Fail,
    Diverge,
}

#[derive(Clone, Copy)]
pub enum Goal<'t> {
    Run(&'t [Guard<'t>], Want),
    /// The arms in this range all fail.
    Skip(&'t Choice<'t>, usize, usize),
    /// Some arm from this one on is reached, and does what is wanted.
    Choose(&'t Choice<'t>, usize, Want),
    Bottom(Var),
}

/// The goals still to meet: a stack of those that choices added, then the rest of the question.
#[derive(Clone, Copy)]
enum Agenda<'g, 't> {
    Added(Goal<'t>, Level, &'g Agenda<'g, 't>),
    Asked(&'g [Goal<'t>]),
}

/// Looks at a model; returning false asks for the next one.
pub type Visitor<'v, 'e, 't> = &'v mut dyn FnMut(&Model<'e, 't>) -> bool;

pub struct Search<'s, 'e, 't> {
    model: &'s mut Model<'e, 't>,
    steps: &'s mut u64,
    next_level: &'s mut Level,
    /// Arms are not skipped by index, since what they force matters.
    tracks_bottom: bool,
    visitor: Option<Visitor<'s, 'e, 't>>,
    admits: bool,
}

/// A model, the givens that it starts from, and a budget.
pub struct Solver<'e, 't> {
    pub model: Model<'e, 't>,
    pub base: Givens<'t>,
    pub steps: u64,
    next_level: Level,
}

impl<'e, 't> Solver<'e, 't> {
    pub fn new(model: Model<'e, 't>) -> Solver<'e, 't> {
        Solver { model, base: Givens::NONE, steps: 0, next_level: 0 }
    }

    /// Sets the budget for all questions about a match of this size.
    pub fn allow(&mut self, guard_count: u32) {
        self.steps = BASE_STEPS + STEPS_PER_GUARD * u64::from(guard_count);
        self.model.catalogue.engine.refuel(guard_count.saturating_mul(BYTES_PER_GUARD));
    }

    pub fn restart(&mut self, stance: Stance) {
        self.model.reset(&self.base);

        (self.model.stance, self.model.doubt, self.next_level) = (stance, None, 0);
    }

    fn search<'s>(&'s mut self, goals: &[Goal<'t>], admits: bool, visitor: Option<Visitor<'s, 'e, 't>>) -> bool {
        let tracks_bottom = goals.iter().any(|goal| matches!(goal, Goal::Bottom(_) | Goal::Run(_, Want::Diverge)));
        let mut search = Search {
            model: &mut self.model,
            steps: &mut self.steps,
            next_level: &mut self.next_level,
            tracks_bottom,
            visitor,
            admits,
        };
        search.solve(Agenda::Asked(goals)).is_ok()
    }

    /// Adds facts that meet the goals to the current model, and keeps them if there are such.
    pub fn extend(&mut self, goals: &[Goal<'t>]) -> bool {
        self.search(goals, false, None)
    }

    /// Whether the current model can be extended to a real one that meets the goals. Leaves it as it was.
    pub fn allows(&mut self, goals: &[Goal<'t>]) -> bool {
        let mark = self.model.mark();

        let found = self.search(goals, true, None);
        self.model.undo(mark);
        found
    }

    /// Whether any value meets the goals.
    pub fn exists(&mut self, goals: &[Goal<'t>]) -> Answer {
        self.model.exhausted_pragmas.clear();
        self.restart(Stance::Sceptical);
        if self.search(goals, true, None) {
            return Answer::Yes;
        }
        if let Some(cause) = self.model.doubt.take() {
            self.restart(Stance::Credulous);
            if self.search(goals, true, None) {
                return Answer::Unsure(cause);
            }
        }
        if self.steps == 0 { Answer::Unsure(Cause::Budget) } else { Answer::No }
    }

    /// Shows real models to a visitor until it has enough, on a budget of its own.
    pub fn enumerate(&mut self, goals: &[Goal<'t>], steps: u64, mut visitor: impl FnMut(&Model<'e, 't>) -> bool) {
        let left = std::mem::replace(&mut self.steps, steps);
        self.restart(Stance::Sceptical);
        self.search(goals, true, Some(&mut visitor));
        self.steps = left;
    }
}

impl<'t> Search<'_, '_, 't> {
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
                Goal::Bottom(var) => self.model.diverge(var, level)?,
                Goal::Run(mut guards, Want::Pass) => {
                    while let [guard, later @ ..] = guards {
                        if let Guard::Any(choice) = guard {
                            return self.with(
                                &[Goal::Choose(choice, 0, Want::Pass), Goal::Run(later, Want::Pass)],
                                level,
                                rest,
                            );
                        }
                        self.pass(guard, level)?;
                        guards = later;
                    }
                }
                Goal::Run(guards, want) => return self.stop_somewhere(guards, want, level, rest),
                Goal::Skip(choice, start, end) => {
                    let next = if self.tracks_bottom {
                        start
                    } else {
                        choice.next_candidate(start, |var| self.model.solution(var))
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
        *self.steps = self.steps.saturating_sub(1);
        if *self.steps == 0 { Err(Conflict::default()) } else { Ok(()) }
    }

    fn arrive(&mut self) -> Outcome {
        if self.admits {
            *self.steps = self.steps.saturating_sub(self.model.suspects.len() as u64 / 8).max(1);
            self.model.admit()?;
            if let Some((var, members)) = self.model.open_refinement().filter(|_| self.model.spells_out) {
                return self.try_members(var, members);
            }
        }
        match self.visitor.as_mut().is_none_or(|visitor| visitor(self.model)) {
            true => Ok(()),
            false => Err(Conflict::total()),
        }
    }

    /// Values that are possible one by one may not be possible together, when their constructors refine one type.
    fn try_members(&mut self, var: Var, members: &'t [DefId]) -> Outcome {
        let mark = self.model.mark();
        for alternative in members.iter().map(|&member| self.model.catalogue.alternative(member)) {
            self.step()?;
            let test = Test { var, alternative, existentials: &[], order: u32::MAX };
            if !self.model.is_excluded(var, alternative)
                && self.model.pass(&test, 0).is_ok()
                && with_stack(|| self.arrive()).is_ok()
            {
                return Ok(());
            }
            self.model.undo(mark);
        }
        Err(if self.visitor.is_some() { Conflict::total() } else { self.model.blame_suspects() })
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
        *self.next_level += 1;
        let (own, mark) = (*self.next_level, self.model.mark());
        let involves_this = |conflict: &mut Conflict| {
            let is_named = conflict.levels.last() == Some(&own);
            conflict.levels.truncate(conflict.levels.len() - usize::from(is_named));
            is_named || conflict.total
        };
        let Err(mut one) = first(self, own) else { return Ok(()) };
        if !involves_this(&mut one) {
            return Err(one);
        }
        self.model.undo(mark);
        let Err(mut other) = second(self, own) else { return Ok(()) };
        if !involves_this(&mut other) {
            return Err(other);
        }
        let (mut merged, smaller) = if one.levels.len() > other.levels.len() { (one, other) } else { (other, one) };
        merged.total |= smaller.total;
        smaller.levels.into_iter().chain([level]).for_each(|level| merged.add(level));
        Err(merged)
    }

    /// Passes any guard but a choice.
    fn pass(&mut self, guard: &'t Guard<'t>, level: Level) -> Outcome {
        self.step()?;
        match guard {
            Guard::Force(var, force) => self.model.force(*var, *force, level),
            Guard::Test(test) => self.model.pass(test, level),
            Guard::Unsure(cause) if self.model.evidence.is_some() => {
                self.model.perhaps(|_| (*cause).clone(), |_| Conflict::of([level]))
            }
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
            if want == Want::Diverge || guard.can_fail() {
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
            (Guard::Any(choice), Want::Fail) if choice.is_view => {
                let crash = |this: &mut Self, own: Level| {
                    if this.model.evidence.is_some() {
                        this.model.perhaps(|_| Cause::Budget, |_| Conflict::of([own]))?;
                    }
                    this.with(&[Goal::Skip(choice, 0, choice.arms.len())], own, rest)
                };
                return self.either(level, |this, own| this.choose(choice, 0, want, own, rest), crash);
            }
            (Guard::Any(choice), Want::Fail) => {
                return self.with(&[Goal::Skip(choice, 0, choice.arms.len())], level, rest);
            }
            (Guard::Any(choice), _) => return self.choose(choice, 0, want, level, rest),
            (Guard::Unsure(cause), _) => self.model.perhaps(|_| (*cause).clone(), |_| Conflict::of([level]))?,
            (Guard::Test(test), Want::Fail) => self.model.fail(test, level)?,
            (Guard::Test(test), _) if !matches!(test.alternative.kind, Kind::Newtype(_)) => {
                self.model.diverge(test.var, level)?
            }
            (Guard::Force(var, _), Want::Diverge) => self.model.diverge(*var, level)?,
            _ => return Err(Conflict::of([level])),
        }
        self.with(&[], level, rest)
    }

    fn choose(&mut self, choice: &'t Choice<'t>, at: usize, want: Want, level: Level, rest: Agenda<'_, 't>) -> Outcome {
        let Some(arm) = choice.arms.get(at) else { return Err(Conflict::of([level])) };
        let here = match want {
            Want::Diverge => [Goal::Run(arm.guards, want), Goal::Run(&[], Want::Pass)],
            _ => [Goal::Run(arm.guards, Want::Pass), Goal::Run(arm.then, want)],
        };
        let later = [Goal::Run(arm.guards, Want::Fail), Goal::Choose(choice, at + 1, want)];
        self.either(level, |this, own| this.with(&here, own, rest), |this, own| this.with(&later, own, rest))
    }
}
