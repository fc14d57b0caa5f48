//! The interpreter, and the search through all the paths that a run can take.

mod calls;
mod coerce;
mod definitions;
mod derived;
mod heap;
mod instances;
mod matching;
mod narrowing;
mod numbers;
mod primitives;
mod reduce;
mod unify;

use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::definitions::Definitions;
pub(super) use self::definitions::Meaning;
pub(super) use self::heap::{Env, Excluded, Heap, NodeId, Nodes, Origin, Term};
pub(super) use self::numbers::Number;
use crate::resolve::hir::Expr;
use crate::resolve::{DefId, ModuleId};
use crate::types::engine::Engine;
use crate::with_stack;

/// The steps for all the questions about one module, and how many more each byte of it earns.
const MODULE_STEPS: u64 = 1_000_000;
const STEPS_PER_SOURCE_BYTE: u64 = 20;
/// The steps for one run, so that a run which never ends leaves some for the other paths.
const RUN_STEPS: u64 = 20_000;
/// What it costs to try a constructor or an instance against a type.
const STEPS_PER_TRIAL: u64 = 4;
/// How many steps of work on types count as one.
const TYPE_STEPS_PER_STEP: u32 = 32;
/// How deeply evaluations may nest.
const MAX_DEPTH: u32 = 1_000;

/// Why a run ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// It called `error`, or fell out of a match.
    Crash,
    /// It met code that cannot be followed, or a limit. Anything may have come of it.
    Unknown,
    /// Types rule this path out.
    Impossible,
    /// It called the builder that is being watched.
    Reentered,
}

pub(super) type Eval<T> = Result<T, Stop>;

/// What a question takes for granted.
#[derive(Clone, Copy, Default)]
pub(super) struct Options {
    /// A type variable stands only for the visible instances of its classes.
    pub tries_instances: bool,
    /// A constructor is possible at every index of its type.
    pub ignores_indices: bool,
    /// The aim is to prove that a value matches. Views are run even if their result is not looked at, and
    /// constructors with an empty strict field do not count.
    pub proves_totality: bool,
    /// The aim is a value that matches, so the path on which a test passes comes first.
    pub seeks_match: bool,
    /// Calling this builder stops the run.
    pub watched: Option<DefId>,
}

/// Where the code of one module uses constructors.
#[derive(Default)]
pub(super) struct Constructions<'t> {
    pub mentioned: FxHashSet<DefId>,
    /// The applications of constructors that an exported function or a method returns.
    pub returned: Vec<(DefId, &'t Expr<'t>)>,
}

/// The choices of one run, each with the number that were open.
#[derive(Default)]
struct Script {
    choices: Vec<(usize, usize)>,
    next: usize,
}

/// Answers questions about the synonyms that one module can see. Making one costs nothing.
pub struct Evaluator<'e, 't> {
    pub(super) engine: &'e Engine<'t>,
    pub(super) heap: Heap<'t>,
    pub(super) options: Options,
    /// The builders that led to the last `Stop::Reentered`, innermost first.
    pub(super) reentered_through: Vec<DefId>,
    pub(super) constructions: FxHashMap<ModuleId, Rc<Constructions<'t>>>,
    definitions: Definitions<'t>,
    script: Script,
    steps: u64,
    /// The values of `steps` at which the current search and the current run must end.
    search_limit: u64,
    run_limit: u64,
    depth: u32,
}

impl<'e, 't> Evaluator<'e, 't> {
    pub fn new(engine: &'e Engine<'t>) -> Evaluator<'e, 't> {
        Evaluator {
            engine,
            heap: Heap::default(),
            options: Options::default(),
            reentered_through: Vec::new(),
            constructions: FxHashMap::default(),
            definitions: Definitions::default(),
            script: Script::default(),
            steps: 0,
            search_limit: MODULE_STEPS + STEPS_PER_SOURCE_BYTE * engine.here.module.text.code().len() as u64,
            run_limit: u64::MAX,
            depth: 0,
        }
    }

    /// Whether half of the module's steps are gone. Costly extras then stop, so that later questions are still answered.
    pub fn is_short_of_steps(&self) -> bool {
        self.steps >= self.search_limit / 2
    }

    /// Does some work with at most so many steps, and then forgets all that it assumed.
    pub(super) fn within<R>(&mut self, steps: u64, options: Options, work: impl FnOnce(&mut Self) -> R) -> R {
        let (mark, outer) = (self.heap.mark(), (self.search_limit, self.options));
        (self.search_limit, self.options) = (self.search_limit.min(self.steps.saturating_add(steps)), options);
        self.engine.reset_budget();
        let result = work(self);
        (self.search_limit, self.options) = outer;
        self.heap.undo(mark);
        result
    }

    /// Does some work that makes no choice, and then forgets all that it assumed.
    pub(super) fn trial<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.heap.mark();
        self.steps += STEPS_PER_TRIAL;
        let result = work(self);
        self.heap.undo(mark);
        result
    }

    /// Makes `run` take each of its paths in turn, and shows `visit` each result with all that the path has learnt.
    /// `visit` may explore further from there. Only `Continue` means that every path was visited.
    pub(super) fn explore<T>(
        &mut self,
        run: &dyn Fn(&mut Self) -> Eval<T>,
        visit: &mut dyn FnMut(&mut Self, Eval<T>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut choices = Vec::new();
        loop {
            let mark = self.heap.mark();
            self.engine.reset_budget();
            self.steps += 1;
            (self.script, self.run_limit) = (Script { choices, next: 0 }, self.steps + RUN_STEPS);
            let result = run(self);
            self.steps += u64::from(self.engine.spent() / TYPE_STEPS_PER_STEP);
            (choices, self.run_limit) = (std::mem::take(&mut self.script).choices, u64::MAX);
            let flow = match result {
                _ if self.steps >= self.search_limit => ControlFlow::Break(()),
                Err(Stop::Impossible) => ControlFlow::Continue(()),
                result => with_stack(|| visit(self, result)),
            };
            self.heap.undo(mark);
            flow?;
            // The next run repeats this one up to its last choice that has another option.
            let Some(last) = choices.iter().rposition(|&(taken, open)| taken + 1 < open) else {
                return ControlFlow::Continue(());
            };
            choices.truncate(last + 1);
            choices[last].0 += 1;
        }
    }

    /// Splits the run into so many paths, and says which one this is.
    pub(super) fn choose(&mut self, open: usize) -> usize {
        if open < 2 {
            return 0;
        }
        self.heap.counts.splits += 1;
        let script = &mut self.script;
        if script.next == script.choices.len() {
            script.choices.push((0, open));
        }
        script.next += 1;
        script.choices[script.next - 1].0.min(open - 1)
    }

    /// The answer to a test of which nothing is known.
    pub(super) fn guess(&mut self) -> bool {
        self.heap.counts.guesses += 1;
        self.choose(2) == 1
    }

    pub(super) fn step(&mut self) -> Eval<()> {
        self.steps += 1;
        if self.steps < self.search_limit.min(self.run_limit) { Ok(()) } else { Err(Stop::Unknown) }
    }

    /// Takes a step one level deeper.
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        self.step()?;
        if self.depth == MAX_DEPTH {
            return Err(Stop::Unknown);
        }
        self.depth += 1;
        let result = with_stack(|| work(self));
        self.depth -= 1;
        result
    }
}
