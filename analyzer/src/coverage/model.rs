//! A model: facts about variables and types, with a trail by which to take them back.
//!
//! This is only the record. Which facts may stand together is the solver's business.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::catalogue::{Alternative, Set};
use super::variables::{Var, Variables};
use crate::types::Ty;
use crate::types::givens::Givens;

/// Names the choice that led to a fact. Later choices have larger numbers; 0 is the question itself.
pub type Level = u32;

/// A variable has matched an alternative, or has failed to.
#[derive(Clone, Copy)]
pub struct Fact<'t> {
    pub alternative: &'t Alternative<'t>,
    pub level: Level,
    /// The place of its test among all tests, in the order in which the program runs them.
    pub order: u32,
}

/// What is known of one variable.
#[derive(Default)]
pub struct State<'t> {
    /// Whether it is bottom, once that is known.
    pub bottom: Option<(bool, Level)>,
    pub matched: Vec<Fact<'t>>,
    pub excluded: Vec<Fact<'t>>,
    /// The sets that have lost members to `excluded`, and how many.
    pub shrunk: SmallVec<[(&'t Set<'t>, usize); 1]>,
    /// How many of `excluded` may complete a set that is not at hand.
    pub unknown_excluded: usize,
    is_pending: bool,
}

/// A variable that awaits the inhabitation test, which runs once all facts are in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pending {
    pub var: Var,
    /// An empty `case` forced it, so nothing but its type can tell whether it has values.
    pub is_empty_case: bool,
}

enum Undo<'t> {
    Bottom(Var),
    Matched(Var),
    Excluded(Var),
    Pending,
    Givens(Givens<'t>),
}

/// The memory of a model, which the next one reuses.
#[derive(Default)]
pub struct Memory<'t> {
    states: Vec<State<'t>>,
    excluded: FxHashMap<(Var, u32), Level>,
    trail: Vec<Undo<'t>>,
    /// The matches that added to the givens.
    refinements: Vec<(Var, Fact<'t>)>,
    pending: Vec<Pending>,
}

pub struct Model<'m, 'e, 't> {
    pub variables: &'m Variables<'e, 't>,
    memory: &'m mut Memory<'t>,
    givens: Givens<'t>,
    first_givens: &'m Givens<'t>,
}

impl<'m, 'e, 't> Model<'m, 'e, 't> {
    /// A model that knows nothing but these givens.
    pub fn new(memory: &'m mut Memory<'t>, variables: &'m Variables<'e, 't>, givens: &'m Givens<'t>) -> Self {
        if memory.states.len() < variables.count() {
            memory.states.resize_with(variables.count(), State::default);
        }
        let mut model = Model { variables, memory, givens: *givens, first_givens: givens };
        model.undo(0);
        model.givens = *givens;
        model
    }

    pub fn state(&self, var: Var) -> &State<'t> {
        &self.memory.states[var.0 as usize]
    }

    fn state_mut(&mut self, var: Var) -> &mut State<'t> {
        &mut self.memory.states[var.0 as usize]
    }

    pub fn givens(&self) -> &Givens<'t> {
        &self.givens
    }

    /// What the givens were before any fact.
    pub fn first_givens(&self) -> &Givens<'t> {
        self.first_givens
    }

    /// The levels of the facts that added to the givens.
    pub fn refinement_levels(&self) -> impl Iterator<Item = Level> {
        self.memory.refinements.iter().map(|(_, fact)| fact.level)
    }

    /// Whether some match first added to the givens at this test or a later one.
    pub fn is_refined_from(&self, order: u32) -> bool {
        let (earlier, later): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) =
            self.memory.refinements.iter().partition(|(_, fact)| fact.order < order);
        let what = |&&(var, fact): &&(Var, Fact<'t>)| (var, fact.alternative.number);
        later.iter().map(what).any(|new| earlier.iter().map(what).all(|old| old != new))
    }

    pub fn pending(&self) -> &[Pending] {
        &self.memory.pending
    }

    pub fn type_of(&self, var: Var) -> Ty<'t> {
        self.variables.type_of(var, &self.givens)
    }

    /// Whether a variable is bottom, if that is known. A newtype shares this with its field.
    pub fn bottom(&self, var: Var) -> Option<(bool, Level)> {
        self.state(self.variables[var].wrapper).bottom
    }

    /// The level at which a variable failed to match an alternative, if it has.
    pub fn exclusion(&self, var: Var, alternative: &Alternative<'t>) -> Option<Level> {
        self.memory.excluded.get(&(var, alternative.number)).copied()
    }

    pub fn is_excluded(&self, var: Var, alternative: &Alternative<'t>) -> bool {
        self.exclusion(var, alternative).is_some()
    }

    /// All that a variable is known to be, beginning with what it was built by.
    pub fn matched(&self, var: Var) -> impl Iterator<Item = Fact<'t>> {
        let built = self.variables[var].built.map(|(alternative, _)| Fact { alternative, level: 0, order: 0 });
        built.into_iter().chain(self.state(var).matched.iter().copied())
    }

    /// The constructor or exact literal that a variable is known to be.
    pub fn solution(&self, var: Var) -> Option<&'t Alternative<'t>> {
        self.matched(var).map(|fact| fact.alternative).find(|alternative| alternative.exclusion_group().is_some())
    }

    pub fn add_bottom(&mut self, var: Var, is_bottom: bool, level: Level) {
        let wrapper = self.variables[var].wrapper;
        self.state_mut(wrapper).bottom = Some((is_bottom, level));
        self.memory.trail.push(Undo::Bottom(wrapper));
    }

    pub fn add_match(&mut self, var: Var, fact: Fact<'t>) {
        self.state_mut(var).matched.push(fact);
        self.memory.trail.push(Undo::Matched(var));
    }

    /// Returns the sets that have now lost their last member.
    pub fn add_exclusion(&mut self, var: Var, fact: Fact<'t>) -> SmallVec<[&'t Set<'t>; 1]> {
        self.memory.excluded.insert((var, fact.alternative.number), fact.level);
        self.memory.trail.push(Undo::Excluded(var));
        let state = self.state_mut(var);
        state.excluded.push(fact);
        state.unknown_excluded += usize::from(fact.alternative.may_complete_unseen_set());
        let mut emptied = SmallVec::new();
        for &set in fact.alternative.sets {
            let at = state.shrunk.iter().position(|(other, _)| other.number == set.number).unwrap_or_else(|| {
                state.shrunk.push((set, 0));
                state.shrunk.len() - 1
            });
            state.shrunk[at].1 += 1;
            if state.shrunk[at].1 == set.members.len() {
                emptied.push(set);
            }
        }
        emptied
    }

    pub fn add_pending(&mut self, pending: Pending) {
        if !std::mem::replace(&mut self.state_mut(pending.var).is_pending, true) {
            self.memory.pending.push(pending);
            self.memory.trail.push(Undo::Pending);
        }
    }

    pub fn refine(&mut self, givens: Givens<'t>, var: Var, fact: Fact<'t>) {
        self.memory.trail.push(Undo::Givens(std::mem::replace(&mut self.givens, givens)));
        self.memory.refinements.push((var, fact));
    }

    /// A point to which `undo` can return.
    pub fn mark(&self) -> usize {
        self.memory.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        while self.memory.trail.len() > mark
            && let Some(entry) = self.memory.trail.pop()
        {
            match entry {
                Undo::Bottom(var) => self.state_mut(var).bottom = None,
                Undo::Matched(var) => drop(self.state_mut(var).matched.pop()),
                Undo::Excluded(var) => self.undo_exclusion(var),
                Undo::Pending => {
                    if let Some(pending) = self.memory.pending.pop() {
                        self.state_mut(pending.var).is_pending = false;
                    }
                }
                Undo::Givens(givens) => {
                    self.givens = givens;
                    self.memory.refinements.pop();
                }
            }
        }
    }

    fn undo_exclusion(&mut self, var: Var) {
        let state = &mut self.memory.states[var.0 as usize];
        let Some(Fact { alternative, .. }) = state.excluded.pop() else { return };
        self.memory.excluded.remove(&(var, alternative.number));
        state.unknown_excluded -= usize::from(alternative.may_complete_unseen_set());
        state.shrunk.retain(|(set, count)| {
            *count -= usize::from(alternative.sets.iter().any(|own| own.number == set.number));
            *count > 0
        });
    }
}
