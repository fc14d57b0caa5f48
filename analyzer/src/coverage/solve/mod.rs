//! The solver: is there a value that meets these goals?
//!
//! It is given a [`Question`] and a [`Budget`], and remembers nothing from one question to the next. It knows guard
//! trees and types, and nothing of Haskell's syntax or of what the answer is for.

mod conflict;
mod consistency;
mod examples;
mod inhabitation;
mod search;

use std::cell::Cell;

use self::conflict::{Conflict, Outcome};
pub use self::examples::Examples;
use self::search::{Finish, search};
use super::catalogue::{Catalogue, Set};
use super::guards::{Choice, Guard};
use super::model::{Level, Memory, Model};
use super::variables::{Var, Variables};
use super::witness::Value;
use crate::facts::Cause;
use crate::types::Ty;
use crate::types::engine::Engine;
use crate::types::givens::Givens;

/// Search steps for one match. When they run out, the match is undecided.
const BASE_STEPS: u64 = 2_000_000;
const STEPS_PER_GUARD: u64 = 200;
/// A guard buys as much work on types as this many bytes of a declaration.
const BYTES_PER_GUARD: u32 = 10;
/// Explanations and examples change no verdict, so they get few steps.
const EXPLANATION_STEPS: u64 = 20_000;
const COMPLETION_STEPS: u64 = 200_000;
/// A `Demand::Proof` only confirms a value that was found, and the finding stands if these run out.
const PROOF_STEPS: u64 = 200_000;
/// Listing examples may cost so many times what it cost to find the first.
const EXAMPLE_COST_FACTOR: u64 = 4;
/// Many models give the same example. So many are read for each example that is wanted.
const MODELS_PER_EXAMPLE: usize = 10;

/// "Is there a value of each variable for which all these goals are met?"
#[derive(Clone, Copy)]
pub struct Question<'q, 'e, 't> {
    pub variables: &'q Variables<'e, 't>,
    /// The constraints that hold around the match.
    pub givens: &'q Givens<'t>,
    pub goals: &'q [Goal<'t>],
    pub demand: Demand,
}

#[derive(Clone, Copy)]
pub enum Goal<'t> {
    /// These guards, run in order, do what is wanted.
    Run(&'t [Guard<'t>], Want),
    /// These guards of an enclosing match pass, and it is no cause for doubt if their types may contradict each other.
    /// If they do, GHC starts afresh inside them, and so finds every value that is found with them.
    Granted(&'t [Guard<'t>]),
    /// The arms in this range all fail.
    Skip(&'t Choice<'t>, usize, usize),
    /// Some arm from this one on is reached, and does what is wanted.
    Choose(&'t Choice<'t>, usize, Want),
    Bottom(Var),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Pass,
    Fail,
    Diverge,
}

/// How much it takes to answer yes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// Each variable has some value on its own. GHC asks this of a branch that is reached.
    Model,
    /// A constructor is named wherever the choice bears on types. GHC asks this of a missing case.
    Constructors,
    /// The same, and no habit of GHC's spares a variable its test. However GHC looks, it cannot rule such a value out.
    Proof,
}

/// Whether a value with some property exists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Unsure(Cause),
}

pub struct Reply<'t> {
    pub answer: Answer,
    /// The answer is unsure, and would be yes if no type that is unknown or partly known ruled a value out.
    pub hangs_on_types: bool,
    /// The pragmas that ruled values out on the way.
    pub pragmas: Vec<&'t Set<'t>>,
}

/// The search steps that are left. They are counted, not timed, so that every machine gives the same answers.
#[derive(Clone, Copy)]
pub struct Budget {
    steps: u64,
}

impl Budget {
    pub const FOR_EXPLANATION: Budget = Budget { steps: EXPLANATION_STEPS };
    pub const FOR_PROOF: Budget = Budget { steps: PROOF_STEPS };

    /// The budget for all questions about a match of this size. Also renews the budget for work on types.
    pub fn for_match(engine: &Engine<'_>, guard_count: u32) -> Budget {
        engine.refuel(guard_count.saturating_mul(BYTES_PER_GUARD));
        Budget { steps: BASE_STEPS + STEPS_PER_GUARD * u64::from(guard_count) }
    }

    /// The budget for listing examples, given what was left before and after the first was found.
    pub fn for_examples(before: Budget, after: Budget) -> Budget {
        Budget { steps: (before.steps - after.steps) * EXAMPLE_COST_FACTOR + EXPLANATION_STEPS }
    }

    /// The budget for listing all examples, given that for listing a few.
    pub fn for_completion(self) -> Budget {
        Budget { steps: self.steps + COMPLETION_STEPS }
    }
}

#[derive(Default)]
pub struct Solver<'t> {
    memory: Memory<'t>,
    assumed_inhabited: Cell<bool>,
}

impl<'t> Solver<'t> {
    /// Searches sceptically. If that finds nothing and had doubts, searches again credulously.
    pub fn ask(&mut self, question: Question<'_, '_, 't>, budget: &mut Budget) -> Reply<'t> {
        let mut attempt = self.attempt(question, Stance::Sceptical);
        let mut answer = Answer::No;
        if search(&mut attempt, question.goals, Finish::Inhabited, budget, None) {
            answer = Answer::Yes;
        } else if let Some(cause) = attempt.doubt.take() {
            attempt.model.undo(0);
            (attempt.stance, attempt.last_level) = (Stance::Credulous, 0);
            if search(&mut attempt, question.goals, Finish::Inhabited, budget, None) {
                answer = Answer::Unsure(cause);
            }
        }
        if answer == Answer::No && budget.steps == 0 {
            answer = Answer::Unsure(Cause::Budget);
        }
        let hangs_on_types = matches!(answer, Answer::Unsure(_)) && budget.steps > 0 && !attempt.has_waived_other_doubt;
        Reply { answer, hangs_on_types, pragmas: attempt.used_pragmas }
    }

    /// Up to `limit` rows of values for `columns`, for a question whose answer is yes.
    pub fn examples(
        &mut self,
        question: Question<'_, '_, 't>,
        columns: &[Var],
        limit: usize,
        mut budget: Budget,
    ) -> Examples<'t> {
        let (mut examples, mut models) = (Examples::default(), 0);
        // One more is looked for, to tell whether that is all.
        let read = &mut |attempt: &Attempt<'_, '_, 't>| {
            examples.read(attempt, columns, limit + 1);
            models += 1;
            examples.rows.len() > limit || models == limit * MODELS_PER_EXAMPLE
        };
        let mut attempt = self.attempt(question, Stance::Sceptical);
        search(&mut attempt, question.goals, Finish::Inhabited, &mut budget, Some(read));
        examples.more = examples.rows.len() > limit;
        examples.rows.truncate(limit);
        if examples.rows.is_empty() {
            examples.rows.push(vec![Value::Any; columns.len()]);
        }
        examples
    }

    /// Up to `limit` rows of values for `columns`, all from one model. There are none if no model is found.
    pub fn first_example(
        &mut self,
        question: Question<'_, '_, 't>,
        columns: &[Var],
        limit: usize,
        budget: &mut Budget,
    ) -> Vec<Vec<Value<'t>>> {
        let (mut attempt, mut examples) = (self.attempt(question, Stance::Sceptical), Examples::default());
        if search(&mut attempt, question.goals, Finish::Inhabited, budget, None) {
            examples.read(&attempt, columns, limit);
        }
        examples.rows
    }

    /// Starts on a single model, to which the caller adds goals step by step. The question's own goals are not used.
    pub fn probe<'q, 'e>(&'q mut self, question: Question<'q, 'e, 't>, budget: &'q mut Budget) -> Probe<'q, 'e, 't> {
        Probe { attempt: self.attempt(question, Stance::Sceptical), budget }
    }

    /// Whether any answer since the last call took a type that was not known for inhabited.
    pub fn take_assumed_inhabited(&mut self) -> bool {
        self.assumed_inhabited.take()
    }

    fn attempt<'q, 'e>(&'q mut self, question: Question<'q, 'e, 't>, stance: Stance) -> Attempt<'q, 'e, 't> {
        Attempt {
            catalogue: question.variables.catalogue,
            variables: question.variables,
            demand: question.demand,
            stance,
            model: Model::new(&mut self.memory, question.variables, question.givens),
            last_level: 0,
            doubt: None,
            has_waived_other_doubt: false,
            used_pragmas: Vec::new(),
            assumed_inhabited: &self.assumed_inhabited,
        }
    }
}

/// One model that grows goal by goal. Its yes is a proof; its no only says that this model will not do.
pub struct Probe<'q, 'e, 't> {
    attempt: Attempt<'q, 'e, 't>,
    budget: &'q mut Budget,
}

impl<'t> Probe<'_, '_, 't> {
    /// Adds facts that meet the goals, and returns whether there are such.
    pub fn extend(&mut self, goals: &[Goal<'t>]) -> bool {
        search(&mut self.attempt, goals, Finish::Consistent, self.budget, None)
    }

    /// Whether some value fits the model and meets the goals. Leaves the model as it was.
    pub fn allows(&mut self, goals: &[Goal<'t>]) -> bool {
        self.tentatively(|probe| search(&mut probe.attempt, goals, Finish::Inhabited, probe.budget, None))
    }

    /// Takes back whatever `work` adds.
    pub fn tentatively<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.attempt.model.mark();
        let result = work(self);
        self.attempt.model.undo(mark);
        result
    }
}

/// How to take what is unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stance {
    /// Against the model, so that any model found is real.
    Sceptical,
    /// In its favour, so that finding none is a proof.
    Credulous,
}

/// One try at a question.
struct Attempt<'q, 'e, 't> {
    catalogue: &'e Catalogue<'e, 't>,
    variables: &'q Variables<'e, 't>,
    demand: Demand,
    stance: Stance,
    model: Model<'q, 'e, 't>,
    last_level: Level,
    /// Why a sceptical search had to rule something out without proof.
    doubt: Option<Cause>,
    /// A credulous search has passed over a doubt that is not about types.
    has_waived_other_doubt: bool,
    used_pragmas: Vec<&'t Set<'t>>,
    assumed_inhabited: &'q Cell<bool>,
}

impl<'t> Attempt<'_, '_, 't> {
    fn names_constructors(&self) -> bool {
        self.demand != Demand::Model
    }

    /// A conflict that may or may not be real. The stance decides.
    fn perhaps(&mut self, cause: impl FnOnce(&Self) -> Cause, conflict: impl FnOnce(&Self) -> Conflict) -> Outcome {
        self.has_waived_other_doubt |= self.stance == Stance::Credulous;
        self.perhaps_by_types(cause, conflict)
    }

    /// The same, where the doubt is whether the types leave room for a value.
    fn perhaps_by_types(
        &mut self,
        cause: impl FnOnce(&Self) -> Cause,
        conflict: impl FnOnce(&Self) -> Conflict,
    ) -> Outcome {
        if self.stance == Stance::Credulous {
            return Ok(());
        }
        // A missing type is worth reporting over other causes, since inference may yet supply it.
        if self.doubt != Some(Cause::UnknownType) {
            let cause = cause(self);
            if self.doubt.is_none() || cause == Cause::UnknownType {
                self.doubt = Some(cause);
            }
        }
        Err(conflict(self))
    }

    /// Blames all that is known about a variable and about types.
    fn blame(&self, var: Var) -> Conflict {
        let state = self.model.state(var);
        let facts = state.matched.iter().chain(&state.excluded).map(|fact| fact.level);
        let bottom = self.model.bottom(var).map(|(_, level)| level);
        Conflict::of(facts.chain(bottom).chain(self.model.refinement_levels()))
    }

    /// Blames all that is known about the variables whose types matter.
    fn blame_pending(&self) -> Conflict {
        let levels = self.model.pending().iter().flat_map(|pending| self.blame(pending.var).levels);
        Conflict::of(levels)
    }

    /// Why it is not known what a type allows under some givens.
    fn cause_of_type(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Cause {
        self.catalogue.cause_of_types([ty].into_iter().chain(givens.unknown_constraints.iter().copied()))
    }

    /// Why it is not known whether a set with `:: T` applies to a type. If the type is known, only GHC's habits are not.
    fn cause_of_restriction(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Cause {
        let engine = self.catalogue.engine;
        let is_known = givens.is_clear() && (engine.head(ty, givens).is_some() || engine.family_at_head(ty).is_some());
        if is_known { Cause::Compiler } else { self.cause_of_type(ty, givens) }
    }

    fn cause_of_variable(&self, var: Var) -> Cause {
        self.cause_of_type(self.model.type_of(var), self.model.givens())
    }
}
