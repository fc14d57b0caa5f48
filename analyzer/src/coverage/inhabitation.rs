//! Whether a value other than bottom can have a type, and meet all that a model knows of it.

use super::Answer;
use super::catalogue::{Alternative, Kind, Set};
use super::guards::Var;
use super::model::{Conflict, Fact, Model, Outcome, Stance};
use super::shape::{MAX_NEWTYPE_LAYERS, Shape};
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;

use crate::types::givens::Givens;
use crate::types::normal::Fit;
use crate::types::{PatternType, Ty};
use crate::with_stack;

/// How many constructors deep GHC looks for an inhabitant before it supposes that there is one.
pub const FUEL: u32 = 4;
/// What is left of it under a constructor with several strict fields.
const BRANCHING_FUEL: u32 = 2;
const MAX_DOUBTFUL_MEMBERS: u32 = 8;

impl<'t> Model<'_, 't> {
    /// Checks what could not be checked fact by fact.
    pub fn admit(&mut self) -> Outcome {
        for at in 0..self.suspects.len() {
            let (var, needs_type) = self.suspects[at];
            // Another way through the match may try a synonym first, and so spare the value its test.
            let is_total =
                self.evidence.is_some() || self.vars[var].is_forced_late && self.state(var).struck.is_empty();
            let blame = |model: &Self| Conflict { total: is_total, ..model.blame(var, 0) };
            match self.has_value(var, needs_type) {
                Answer::Yes => {}
                Answer::No => return Err(blame(self)),
                Answer::Unsure(cause) => self.perhaps(|_| cause, blame)?,
            }
        }
        Ok(())
    }

    /// A variable that must be one of several constructors or synonyms, some of which refine types.
    pub fn open_refinement(&self) -> Option<(Var, &'t [DefId])> {
        self.suspects.iter().filter(|&&(var, _)| self.solution(var).is_none()).find_map(|&(var, is_empty_case)| {
            let ty = self.type_of(var);
            let whole = is_empty_case.then(|| self.shape(ty, &self.givens));
            let whole = whole.and_then(|shape| match shape {
                Shape::Constructors(set) => Some(set),
                _ => None,
            });
            let refines = |set: &&Set<'t>| {
                !self.is_plain(set) && set.members.iter().any(|&member| self.catalogue.alternative(member).refines)
            };
            let is_usable = |set: &&Set<'t>| {
                set.is_data()
                    || self.believes(set)
                        && self.applies(set, ty, &self.givens) == Some(true)
                        && set.members.iter().all(|&member| self.fits(member, ty))
            };
            let struck = self.state(var).struck.iter().map(|&(set, count)| (set, set.members.len() - count));
            let (set, _) = struck
                .chain(whole.map(|set| (set, usize::MAX)))
                .filter(|(set, _)| refines(set) && is_usable(set))
                .min_by_key(|&(_, left)| left)?;
            let is_member = |fact: Fact<'t>| fact.alternative.def().is_some_and(|def| set.members.contains(&def));
            (!self.matched(var).any(is_member)).then_some((var, set.members))
        })
    }

    fn has_value(&self, var: Var, needs_type: bool) -> Answer {
        let state = self.state(var);
        let answer = match self.solution(var) {
            Some(known) => both(self.fields_have_values(var, known), || self.pragmas_allow(var)),
            None if state.excluded.is_empty()
                && self
                    .matched(var)
                    .any(|fact| matches!(fact.alternative.kind, Kind::Literal(..) | Kind::Unknown(_))) =>
            {
                Answer::Yes
            }
            None if state.excluded.is_empty()
                && self.state(self.vars[var].wrapper).bottom.is_none()
                && self.evidence.is_none() =>
            {
                Answer::Yes
            }
            // A failed synonym leaves the value evaluated, so a later bang makes GHC retest nothing.
            None if state.struck.is_empty()
                && !self.spells_out
                && state.excluded.iter().any(|fact| matches!(fact.alternative.kind, Kind::Synonym(..))) =>
            {
                Answer::Yes
            }
            None => match self.unmatched_value(var, needs_type) {
                Answer::No
                    if self.vars[var].is_forced_late
                        && state.struck.is_empty()
                        && self.matched(var).next().is_some() =>
                {
                    Answer::Unsure(Cause::UnknownType)
                }
                answer => answer,
            },
        };
        both(answer, || self.doubt_by_unknown(var).map_or(Answer::Yes, Answer::Unsure))
    }

    /// Unknown constructors may be all there are, unless the value is known to be yet another.
    fn doubt_by_unknown(&self, var: Var) -> Option<Cause> {
        let state = Some(self.state(var)).filter(|state| state.unknown_excluded > 0)?;
        let is_unknown = |fact: &Fact<'t>| matches!(fact.alternative.kind, Kind::Unknown(_));
        let matched = self.matched(var).find(is_unknown).and_then(|fact| fact.alternative.stem);
        let may_cover = |fact: &&Fact<'t>| {
            is_unknown(fact) && matched.zip(fact.alternative.stem).is_none_or(|(one, other)| one == other)
        };
        state.excluded.iter().find(may_cover).map(|fact| self.cause_of(fact.alternative))
    }

    /// The programmer matched this constructor, so fields of unknown types are taken for inhabited.
    fn fields_have_values(&self, var: Var, known: &'t Alternative<'t>) -> Answer {
        let Some(signature) = self.signature(known) else { return Answer::Yes };
        let fields = self.demanded_fields(known, signature);
        if fields.is_empty() {
            return Answer::Yes;
        }
        let variables = self.instantiation(var, known, signature);
        // A field that has been matched speaks for itself.
        let is_open = |at: &&u32| {
            let field = self.vars.existing_field(var, known, FieldKey::Position(**at));
            self.evidence.is_some() || field.is_none_or(|field| self.solution(field).is_none())
        };
        let mut types = fields
            .iter()
            .filter(is_open)
            .map(|&at| self.catalogue.engine.substitute(signature.arguments[at as usize], &variables));
        types
            .try_fold(Answer::Yes, |answer, ty| match both(answer, || self.presuming(ty, &self.givens, FUEL)) {
                Answer::No => None,
                answer => Some(answer),
            })
            .unwrap_or(Answer::No)
    }

    /// The fields that cannot be bottom and may have no other value.
    fn demanded_fields(&self, alternative: &'t Alternative<'t>, signature: &PatternType<'t>) -> &'t [u32] {
        match self.evidence {
            Some(_) => self.catalogue.engine.list(0..signature.arguments.len() as u32),
            None => self.risky_fields(alternative),
        }
    }

    /// Like `inhabited`, but a type that is unknown at its head counts as inhabited.
    fn presuming(&self, ty: Ty<'t>, givens: &Givens<'t>, fuel: u32) -> Answer {
        if matches!(self.shape(ty, givens), Shape::Unknown) {
            self.assumed_inhabited.set(true);
            return Answer::Yes;
        }
        self.inhabited(ty, givens, fuel)
    }

    fn unmatched_value(&self, var: Var, needs_type: bool) -> Answer {
        let (ty, struck) = (self.type_of(var), &self.state(var).struck);
        let mut answer = match struck.iter().any(|(set, _)| set.is_data()) {
            true => Answer::Yes,
            false if needs_type => self.inhabited(ty, &self.givens, FUEL),
            false => self.presuming(ty, self.givens_at_last_failure(var), FUEL),
        };
        for &(set, _) in
            struck.iter().filter(|(set, _)| set.is_data() && (self.evidence.is_some() || !self.is_plain(set)))
        {
            answer = both(answer, || self.has_member(set, Some(var), ty, &self.givens, FUEL));
        }
        both(answer, || self.pragmas_allow(var))
    }

    /// GHC does not look at a value again for what its own match reveals about types.
    fn givens_at_last_failure(&self, var: Var) -> &Givens<'t> {
        let is_refined_since = self.matched(var).any(|fact| fact.alternative.refines && self.is_last_word(var, &fact));
        if is_refined_since && !self.state(var).excluded.is_empty() { &self.first_givens } else { &self.givens }
    }

    /// Whether each pragma still has a member for a value that has failed some test.
    fn pragmas_allow(&self, var: Var) -> Answer {
        let (state, givens) = (self.state(var), self.givens_at_last_failure(var));
        let is_narrowed = self.solution(var).is_some();
        let is_telling =
            |set: &&Set<'t>| !set.is_data() && (self.evidence.is_some() || is_narrowed || !self.is_plain(set));
        let is_refined = state.excluded.iter().any(|fact| fact.alternative.refines);
        if !is_refined && !state.struck.iter().any(|(set, _)| is_telling(set)) {
            return Answer::Yes;
        }
        let ty = self.type_of(var);
        let head = self.catalogue.engine.head(ty, givens).filter(|_| is_refined && !state.struck.is_empty());
        let untouched = head.map_or(&[][..], |(head, _)| self.catalogue.refining_sets(head));
        let sets = state.struck.iter().map(|&(set, _)| set).filter(is_telling).chain(untouched.iter().copied());
        let allows = |set: &Set<'t>| match self.applies(set, ty, givens) {
            Some(false) => Answer::Yes,
            Some(true) => self.has_member(set, Some(var), ty, givens, FUEL),
            None if self.has_member(set, Some(var), ty, givens, FUEL) == Answer::Yes => Answer::Yes,
            None => Answer::Unsure(self.cause_of_type(ty)),
        };
        sets.filter(|set| self.believes(set)).fold(Answer::Yes, |answer, set| both(answer, || allows(set)))
    }

    /// Whether a constructor is ruled out by another that matched before the last failure.
    fn has_rival(&self, var: Var, member: &Alternative<'t>) -> bool {
        self.state(var).matched.iter().any(|fact| {
            self.vars[var].known.is_none()
                && member.family().is_some()
                && fact.alternative.family() == member.family()
                && fact.alternative.number != member.number
                && !self.is_last_word(var, fact)
        })
    }

    fn inhabited(&self, mut ty: Ty<'t>, givens: &Givens<'t>, fuel: u32) -> Answer {
        let mut answer = Answer::Yes;
        for _ in 0..MAX_NEWTYPE_LAYERS * usize::from(fuel > 0) {
            let head = self.catalogue.engine.head(ty, givens);
            for &set in head
                .map_or(&[][..], |(head, _)| self.catalogue.refining_sets(head))
                .iter()
                .filter(|set| self.believes(set))
            {
                answer = both(answer, || self.has_member(set, None, ty, givens, fuel));
            }
            match self.shape(ty, givens) {
                Shape::Newtype(_, field) => ty = field,
                Shape::Abstract => break,
                Shape::Unknown => return both(answer, || Answer::Unsure(self.cause_of_type(ty))),
                Shape::Constructors(set) => return both(answer, || self.has_member(set, None, ty, givens, fuel)),
            }
        }
        answer
    }

    fn has_member(&self, set: &Set<'t>, var: Option<Var>, ty: Ty<'t>, givens: &Givens<'t>, fuel: u32) -> Answer {
        let (mut answer, mut doubts) = (Answer::No, 0);
        let patience = if var.is_some() { MAX_DOUBTFUL_MEMBERS } else { 1 };
        // Matches tend to go through a type from its first constructor, so the last is likeliest to be left.
        let members = || set.members.iter().rev().map(|&member| self.catalogue.alternative(member));
        let is_cheap = |member: &&Alternative<'t>| member.strict_fields.is_empty();
        for member in members().filter(is_cheap).chain(members().filter(|member| !is_cheap(member))) {
            // Inside another value, a doubt is not worth a search through every strict field.
            if var.is_none() && answer != Answer::No && !is_cheap(&member) {
                break;
            }
            // One doubt satisfies a credulous search. After several, the other refinements will be in doubt too.
            if doubts > 0 && self.stance == Stance::Credulous || doubts >= patience && member.refines {
                continue;
            }
            match var {
                Some(var) if self.is_excluded(var, member) || self.has_rival(var, member) => continue,
                Some(_)
                    if self.evidence.is_some_and(|is_constructible| !member.def().is_some_and(is_constructible)) =>
                {
                    answer = Answer::Unsure(Cause::Budget);
                    continue;
                }
                _ => {}
            }
            match self.is_possible(member, ty, givens, fuel) {
                Answer::Yes => return Answer::Yes,
                Answer::No => {}
                unsure => (answer, doubts) = (unsure, doubts + 1),
            }
        }
        answer
    }

    /// Whether a constructor or synonym has a value of this type.
    pub fn is_possible(&self, member: &'t Alternative<'t>, ty: Ty<'t>, givens: &Givens<'t>, fuel: u32) -> Answer {
        let engine = self.catalogue.engine;
        if !member.refines && member.strict_fields.is_empty() && self.evidence.is_none() {
            return Answer::Yes;
        }
        let Some(signature) = self.signature(member) else { return Answer::Unsure(Cause::UnknownType) };
        let (mut variables, fit) = self.universals(signature, ty, givens);
        // A member of another type counts as inhabited, so that an ill-typed set proves nothing.
        if fit == Fit::No || fit == Fit::Open && matches!(member.kind, Kind::Synonym(..)) {
            return Answer::Yes;
        }
        if !self.unmet(signature, ty, givens).is_empty() {
            return Answer::Yes;
        }
        variables.extend(signature.existentials.iter().map(|&name| (name, engine.rigid(name))));
        let refined = match member.refines {
            true => engine.assume(givens, engine.substitute_all(signature.provided, &variables)),
            false => Ok(*givens),
        };
        let Ok(mut refined) = refined else { return Answer::No };
        if std::mem::take(&mut refined.guessed) {
            return Answer::Unsure(self.cause_of_type(ty));
        }
        let mut answer = Answer::Yes;
        let is_branching = member.strict_fields.len() > 1 || self.evidence.is_some();
        let fuel = if is_branching { BRANCHING_FUEL.min(fuel - 1) } else { fuel - 1 };
        for &at in self.demanded_fields(member, signature) {
            let field = engine.substitute(signature.arguments[at as usize], &variables);
            // Nobody declares a type whose only constructor has no values.
            let is_presumed = !member.can_fail() || !member.strict_fields.contains(&at);
            answer = both(answer, || {
                with_stack(|| {
                    if is_presumed {
                        self.presuming(field, &refined, fuel)
                    } else {
                        self.inhabited(field, &refined, fuel)
                    }
                })
            });
        }
        answer
    }
}

fn both(first: Answer, second: impl FnOnce() -> Answer) -> Answer {
    match first {
        Answer::No => Answer::No,
        Answer::Yes => second(),
        unsure if second() != Answer::No => unsure,
        Answer::Unsure(_) => Answer::No,
    }
}
