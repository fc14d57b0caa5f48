//! One model: a consistent set of facts about variables and types, with a trail to take them back.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::catalogue::{Alternative, Catalogue, Context, Exactness, Kind, Set, SetOrigin};
use super::guards::{Force, Test, Var, Vars};
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;
use crate::types::Ty;
use crate::types::givens::Givens;

/// Names the choice that led to a fact. Later choices have larger numbers; 0 is the question itself.
pub type Level = u32;

/// The choices that together make a model impossible, in rising order.
#[derive(Default)]
pub struct Conflict {
    pub levels: SmallVec<[Level; 4]>,
    /// Every choice may be to blame.
    pub total: bool,
}

impl Conflict {
    pub fn of(levels: impl IntoIterator<Item = Level>) -> Conflict {
        let mut levels: SmallVec<[Level; 4]> = levels.into_iter().filter(|&level| level > 0).collect();
        levels.sort_unstable();
        levels.dedup();
        Conflict { levels, total: false }
    }

    pub fn total() -> Conflict {
        Conflict { total: true, ..Conflict::default() }
    }

    pub fn add(&mut self, level: Level) {
        if let (Err(at), 1..) = (self.levels.binary_search(&level), level) {
            self.levels.insert(at, level);
        }
    }
}

pub type Outcome = Result<(), Conflict>;

#[derive(Clone, Copy)]
pub struct Fact<'t> {
    pub alternative: &'t Alternative<'t>,
    pub level: Level,
    order: u32,
}

#[derive(Default)]
pub struct State<'t> {
    /// Whether it is bottom, once that is known.
    pub bottom: Option<(bool, Level)>,
    pub matched: Vec<Fact<'t>>,
    pub excluded: Vec<Fact<'t>>,
    /// How many members of each set are excluded.
    pub struck: SmallVec<[(&'t Set<'t>, usize); 1]>,
    pub unknown_excluded: usize,
    suspect: bool,
}

enum Undo<'t> {
    Bottom(Var),
    Matched(Var),
    Excluded(Var),
    Suspect,
    Givens(Givens<'t>),
}

/// How to take what is unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stance {
    /// Against the model, so that any model found is real.
    Sceptical,
    /// In its favour, so that finding none is a proof.
    Credulous,
}

/// Which constructors may appear in a value that is offered as evidence.
pub type Constructible<'e> = &'e dyn Fn(DefId) -> bool;

pub struct Model<'e, 't> {
    pub catalogue: &'e Catalogue<'e, 't>,
    pub vars: Vars<'t>,
    states: Vec<State<'t>>,
    excluded: FxHashMap<(Var, u32), Level>,
    trail: Vec<Undo<'t>>,
    pub givens: Givens<'t>,
    /// What the givens were before any fact.
    pub first_givens: Givens<'t>,
    pub refinement_levels: Vec<Level>,
    /// The variables that need a closer look once all facts are in, and whether their types must be known.
    pub suspects: Vec<(Var, bool)>,
    /// The existentials of each variable under each constructor, which all patterns that match it share.
    pub existentials: std::cell::RefCell<FxHashMap<(Var, u32), &'t [Ty<'t>]>>,
    pub stance: Stance,
    /// What a sceptical search had to rule out without proof.
    pub doubt: Option<Cause>,
    /// A model must be a fully defined value that a program can build, and that needs no luck with calls or numbers.
    pub evidence: Option<Constructible<'e>>,
    /// A model must pick a constructor wherever the choice bears on types, as GHC does for missing cases.
    pub spells_out: bool,
    /// Pragmas in source are believed.
    pub trusts_pragmas: bool,
    pub exhausted_pragmas: Vec<&'t Set<'t>>,
    /// An unknown type was taken for inhabited.
    pub assumed_inhabited: std::cell::Cell<bool>,
}

impl<'e, 't> Model<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>) -> Model<'e, 't> {
        Model {
            catalogue,
            vars: Vars::default(),
            states: Vec::new(),
            excluded: FxHashMap::default(),
            trail: Vec::new(),
            givens: Givens::NONE,
            first_givens: Givens::NONE,
            refinement_levels: Vec::new(),
            suspects: Vec::new(),
            existentials: Default::default(),
            stance: Stance::Sceptical,
            doubt: None,
            evidence: None,
            spells_out: false,
            trusts_pragmas: true,
            exhausted_pragmas: Vec::new(),
            assumed_inhabited: Default::default(),
        }
    }

    /// Forgets all facts, and makes room for variables made since the last time.
    pub fn reset(&mut self, givens: &Givens<'t>) {
        self.undo(0);
        (self.givens, self.first_givens) = (*givens, *givens);
        if self.states.len() < self.vars.all.len() {
            self.states.resize_with(self.vars.all.len(), State::default);
        }
    }

    pub fn state(&self, var: Var) -> &State<'t> {
        &self.states[var.0 as usize]
    }

    fn state_mut(&mut self, var: Var) -> &mut State<'t> {
        &mut self.states[var.0 as usize]
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark {
            match self.trail.pop() {
                Some(Undo::Bottom(var)) => self.state_mut(var).bottom = None,
                Some(Undo::Matched(var)) => drop(self.state_mut(var).matched.pop()),
                Some(Undo::Excluded(var)) => self.readmit(var),
                Some(Undo::Suspect) => {
                    self.suspects.pop().inspect(|&(var, _)| self.states[var.0 as usize].suspect = false);
                }
                Some(Undo::Givens(givens)) => {
                    self.givens = givens;
                    self.refinement_levels.pop();
                }
                None => {}
            }
        }
    }

    fn readmit(&mut self, var: Var) {
        let state = &mut self.states[var.0 as usize];
        let Some(Fact { alternative, .. }) = state.excluded.pop() else { return };
        self.excluded.remove(&(var, alternative.number));
        state.unknown_excluded -= usize::from(matches!(alternative.kind, Kind::Unknown(_)));
        state.struck.retain(|(set, count)| {
            *count -= usize::from(alternative.sets.iter().any(|own| own.number == set.number));
            *count > 0
        });
    }

    pub fn is_excluded(&self, var: Var, alternative: &Alternative<'t>) -> bool {
        self.excluded.contains_key(&(var, alternative.number))
    }

    /// What a variable is known to be, with the levels of those facts.
    pub fn matched(&self, var: Var) -> impl Iterator<Item = Fact<'t>> {
        let built = self.vars[var].known.map(|(alternative, _)| Fact { alternative, level: 0, order: 0 });
        built.into_iter().chain(self.state(var).matched.iter().copied())
    }

    /// The constructor or exact literal that a variable is known to be.
    pub fn solution(&self, var: Var) -> Option<&'t Alternative<'t>> {
        self.matched(var).map(|fact| fact.alternative).find(|alternative| alternative.family().is_some())
    }

    /// A conflict that may or may not be real.
    pub fn perhaps(&mut self, cause: impl FnOnce(&Self) -> Cause, conflict: impl FnOnce(&Self) -> Conflict) -> Outcome {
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
    pub fn blame(&self, var: Var, level: Level) -> Conflict {
        let state = self.state(var);
        let facts = state.matched.iter().chain(&state.excluded).map(|fact| fact.level);
        let bottom = self.state(self.vars[var].wrapper).bottom.map(|(_, level)| level);
        Conflict::of(facts.chain(bottom).chain(self.refinement_levels.iter().copied()).chain([level]))
    }

    /// Blames all that is known about the variables whose types matter.
    pub fn blame_suspects(&self) -> Conflict {
        let levels = self.suspects.iter().flat_map(|&(var, _)| self.blame(var, 0).levels);
        Conflict { total: self.evidence.is_some(), ..Conflict::of(levels) }
    }

    fn suspect(&mut self, var: Var, needs_type: bool) {
        if !std::mem::replace(&mut self.state_mut(var).suspect, true) {
            self.suspects.push((var, needs_type));
            self.trail.push(Undo::Suspect);
        }
    }

    fn set_bottom(&mut self, var: Var, is_bottom: bool, level: Level) -> Outcome {
        let wrapper = self.vars[var].wrapper;
        match self.state(wrapper).bottom {
            Some((known, earlier)) if known != is_bottom => Err(Conflict::of([earlier, level])),
            Some(_) => Ok(()),
            None => {
                self.state_mut(wrapper).bottom = Some((is_bottom, level));
                self.trail.push(Undo::Bottom(wrapper));
                Ok(())
            }
        }
    }

    pub fn diverge(&mut self, var: Var, level: Level) -> Outcome {
        if self.vars[self.vars[var].wrapper].evaluated
            || self.catalogue.engine.is_unlifted(self.type_of(var), &self.givens)
        {
            return Err(Conflict::of([level]));
        }
        self.set_bottom(var, true, level)
    }

    pub fn force(&mut self, var: Var, force: Force, level: Level) -> Outcome {
        self.suspect(var, matches!(force, Force::EmptyCase));
        self.set_bottom(var, false, level)
    }

    /// Evidence must not rest on what a call returns or on what an abstract pattern does.
    fn check_evidence(&mut self, test: &Test<'t>, passes: bool, level: Level) -> Outcome {
        let Some(is_constructible) = self.evidence else { return Ok(()) };
        let is_solid = match test.alternative.kind {
            Kind::Newtype(def) => is_constructible(def),
            _ if self.vars[test.var].known.is_some() => test.alternative.family().is_some(),
            Kind::Constructor(def) if !test.alternative.can_fail() => !passes || is_constructible(def),
            _ if self.vars[test.var].opaque => false,
            Kind::Constructor(def) => !passes || is_constructible(def),
            Kind::Literal(_, Exactness::Exact) => {
                passes || self.solution(test.var).is_some_and(|known| known.family() == test.alternative.family())
            }
            _ => false,
        };
        if is_solid { Ok(()) } else { self.perhaps(|_| Cause::Budget, |_| Conflict::of([level])) }
    }

    pub fn pass(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        let Test { var, alternative, order, .. } = *test;
        self.check_evidence(test, true, level)?;
        if !matches!(alternative.kind, Kind::Newtype(_)) {
            self.set_bottom(var, false, level)?;
        }
        if let Some(&earlier) = self.excluded.get(&(var, alternative.number)) {
            self.contradict_failure(alternative, [earlier, level])?;
        }
        let (mut is_new, mut rival) = (true, None);
        for fact in self.matched(var) {
            match (fact.alternative.kind, alternative.kind) {
                (Kind::Synonym(_, Context::Required | Context::Unknown), _) if fact.order > order => {}
                // Beside synonyms, it matters when a constructor first matched.
                (_, Kind::Constructor(_) | Kind::Newtype(_)) if fact.alternative.number == alternative.number => {
                    is_new &= self.vars[var].meets_synonym && order < fact.order;
                }
                _ if fact.alternative.number == alternative.number => is_new = false,
                _ if alternative.family().is_some() && alternative.family() == fact.alternative.family() => {
                    return Err(Conflict::of([fact.level, level]));
                }
                (Kind::Unknown(_), Kind::Unknown(_) | Kind::Constructor(_))
                | (Kind::Constructor(_), Kind::Unknown(_)) => rival = Some(fact),
                (Kind::Literal(_, Exactness::Unknown), Kind::Literal(..))
                | (Kind::Literal(..), Kind::Literal(_, Exactness::Unknown)) => {
                    rival = Some(fact);
                }
                _ => {}
            }
        }
        if let Some(rival) = rival {
            let unknown =
                [alternative, rival.alternative].into_iter().find(|other| matches!(other.kind, Kind::Unknown(_)));
            self.perhaps(
                |model| unknown.map_or(Cause::UnknownType, |unknown| model.cause_of(unknown)),
                |_| Conflict::of([rival.level, level]),
            )?;
        }
        if is_new {
            self.state_mut(var).matched.push(Fact { alternative, level, order });
            self.trail.push(Undo::Matched(var));
            if self.evidence.is_some() || !self.risky_fields(alternative).is_empty() {
                self.suspect(var, false);
            }
        }
        self.refine(test, level)
    }

    /// A test both passes and fails. GHC allows that of a synonym with a required context, if the failure came first.
    fn contradict_failure(&mut self, alternative: &Alternative<'t>, levels: [Level; 2]) -> Outcome {
        match alternative.kind {
            Kind::Synonym(_, Context::Required) => Ok(()),
            Kind::Synonym(_, Context::Unknown) => self.perhaps(|_| Cause::UnknownType, |_| Conflict::of(levels)),
            _ => Err(Conflict::of(levels)),
        }
    }

    fn refine(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        let engine = self.catalogue.engine;
        let mut constraints: SmallVec<[Ty<'t>; 4]> = SmallVec::new();
        if matches!(test.alternative.kind, Kind::Unknown(_)) && !self.givens.blind {
            constraints.push(engine.unknown);
        }
        if !test.existentials.is_empty() {
            let shared = self.existentials_of(test.var, test.alternative);
            constraints.extend(
                test.existentials.iter().zip(shared).map(|(&own, &shared)| engine.con(DefId::EQUAL, &[own, shared])),
            );
        }
        if test.alternative.refines {
            constraints.extend_from_slice(self.provided(test.var, test.alternative));
        }
        if constraints.is_empty() {
            return Ok(());
        }
        // Naming this pattern's existentials can contradict nothing.
        let naming = constraints.len().min(test.existentials.len());
        let refined = engine.assume(&self.givens, &constraints[..naming]).and_then(|mut named| {
            named.guessed = false;
            engine.assume(&named, &constraints[naming..])
        });
        let blame = |model: &Self| Conflict::of(model.refinement_levels.iter().copied().chain([level]));
        let mut refined = refined.map_err(|_| blame(self))?;
        let is_guessed = std::mem::take(&mut refined.guessed);
        self.trail.push(Undo::Givens(std::mem::replace(&mut self.givens, refined)));
        self.refinement_levels.push(level);
        if is_guessed { self.perhaps(|model| model.cause_of_type(model.type_of(test.var)), blame) } else { Ok(()) }
    }

    pub fn fail(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        let Test { var, alternative, order, .. } = *test;
        if !alternative.can_fail() {
            return Err(Conflict::of([level]));
        }
        let same = self
            .matched(var)
            .filter(|fact| fact.alternative.number == alternative.number)
            .min_by_key(|fact| fact.order);
        match same {
            Some(fact) if fact.order < order => return Err(Conflict::of([fact.level, level])),
            Some(fact) => self.contradict_failure(alternative, [fact.level, level])?,
            None => {}
        }
        self.check_evidence(test, false, level)?;
        self.set_bottom(var, false, level)?;
        let is_implied = !alternative.is_in_pragma()
            && self.solution(var).is_some_and(|known| known.family() == alternative.family())
            && !(alternative.refines && self.has_refining_sets(self.type_of(var), &self.givens));
        if is_implied || self.is_excluded(var, alternative) {
            return Ok(());
        }
        self.excluded.insert((var, alternative.number), level);
        self.trail.push(Undo::Excluded(var));
        let is_unknown = matches!(alternative.kind, Kind::Unknown(_));
        let state = self.state_mut(var);
        state.excluded.push(Fact { alternative, level, order });
        state.unknown_excluded += usize::from(is_unknown);
        let mut emptied: SmallVec<[&'t Set<'t>; 1]> = SmallVec::new();
        for &set in alternative.sets {
            let at =
                state.struck.iter().position(|(other, _)| other.number == set.number).unwrap_or(state.struck.len());
            if at == state.struck.len() {
                state.struck.push((set, 0));
            }
            state.struck[at].1 += 1;
            emptied.extend((state.struck[at].1 == set.members.len()).then_some(set));
        }
        emptied.into_iter().try_for_each(|set| self.exhaust(var, set))?;
        // GHC looks at a value's type again when a set shrinks, or when it spells out a missing case.
        let is_inert = match alternative.kind {
            Kind::Synonym(..) => alternative.sets.is_empty() && !self.spells_out,
            kind => !matches!(kind, Kind::Unknown(_)),
        };
        let is_plain = is_inert && alternative.sets.iter().all(|set| self.is_plain(set));
        if !is_plain || self.evidence.is_some() {
            self.suspect(var, false);
        }
        Ok(())
    }

    pub fn believes(&self, set: &Set<'t>) -> bool {
        self.trusts_pragmas || !matches!(set.origin, SetOrigin::Pragma(module, _) if module.is_source())
    }

    fn exhaust(&mut self, var: Var, set: &'t Set<'t>) -> Outcome {
        let strikes = |model: &Self| Conflict::of(model.state(var).excluded.iter().map(|fact| fact.level));
        if set.is_data() {
            // An unknown constructor beside all those of a built-in type may be one that a later version adds.
            let may_be_newer =
                self.vars[var].meets_unknown && set.members.iter().any(|member| member.module.as_builtin().is_some());
            return if may_be_newer { self.perhaps(|_| Cause::LibraryVersion, strikes) } else { Err(strikes(self)) };
        }
        match self.applies(set, self.type_of(var), &self.givens).filter(|_| self.believes(set)) {
            // Once a newtype is unwrapped, GHC asks only whether its field can be bottom.
            Some(true) if self.is_unwrapped_in_vain(var) => {
                self.perhaps(|_| Cause::UnknownType, |model| model.blame(var, 0))
            }
            Some(true) => {
                if self.exhausted_pragmas.iter().all(|other| other.number != set.number) {
                    self.exhausted_pragmas.push(set);
                }
                Err(if set.restriction.is_some() { self.blame(var, 0) } else { strikes(self) })
            }
            None if self.believes(set) => {
                self.perhaps(|model| model.cause_of_type(model.type_of(var)), |model| model.blame(var, 0))
            }
            _ => Ok(()),
        }
    }

    /// Whether no test of a variable has failed since this one first passed.
    pub fn is_last_word(&self, var: Var, fact: &Fact<'t>) -> bool {
        let same = self.matched(var).filter(|other| other.alternative.number == fact.alternative.number);
        let first = same.map(|other| other.order).fold(fact.order, u32::min);
        self.state(var).excluded.iter().all(|failure| failure.order < first)
    }

    /// Whether a newtype's constructor matched before the last failure, and nothing is known of its field.
    fn is_unwrapped_in_vain(&self, var: Var) -> bool {
        let is_blank = |field: Var| self.state(field).matched.is_empty() && self.state(field).excluded.is_empty();
        self.matched(var).any(|fact| {
            matches!(fact.alternative.kind, Kind::Newtype(_))
                && !self.is_last_word(var, &fact)
                && self.vars.existing_field(var, fact.alternative, FieldKey::Position(0)).is_none_or(is_blank)
        })
    }

    pub fn cause_of(&self, unknown: &Alternative<'t>) -> Cause {
        match unknown.def() {
            Some(def) if def.module.as_builtin().is_some() => Cause::LibraryVersion,
            Some(def) => self.catalogue.engine.cause_of_unknown(def),
            None => Cause::UnknownType,
        }
    }
}
