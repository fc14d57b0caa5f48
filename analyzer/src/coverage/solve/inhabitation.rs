//! The inhabitation test: whether a value other than bottom has a variable's type, and fits all that is known of it.

use smallvec::SmallVec;

use super::conflict::{Conflict, Outcome};
use super::{Answer, Attempt, Demand, Stance};
use crate::coverage::catalogue::{Alternative, Kind, MAX_NEWTYPE_LAYERS, Set, Shape};
use crate::coverage::ghc::{self, Fuel};
use crate::coverage::model::{Fact, Pending};
use crate::coverage::variables::Var;
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;
use crate::types::Ty;
use crate::types::givens::Givens;
use crate::with_stack;

/// After so many members of a set are in doubt, the others that refine types are taken to be in doubt too.
const MAX_DOUBTFUL_MEMBERS: u32 = 8;

impl<'t> Attempt<'_, '_, 't> {
    /// Tests every variable that awaits it.
    pub(super) fn test_pending(&mut self) -> Outcome {
        for at in 0..self.model.pending().len() {
            let pending = self.model.pending()[at];
            // Another way through the match may try a synonym first, and so spare the value its test.
            let blames_all = ghc::may_skip_test_at_bang(&self.model, pending.var);
            let blame = |this: &Self| Conflict { blames_all, ..this.blame(pending.var) };
            match self.has_value(pending) {
                Answer::Yes => {}
                Answer::No => return Err(blame(self)),
                Answer::Unsure(cause @ (Cause::Preprocessor | Cause::Compiler)) => self.perhaps(|_| cause, blame)?,
                Answer::Unsure(cause) => self.perhaps_by_types(|_| cause, blame)?,
            }
            if let Some(cause) = self.doubt_by_unknown(pending.var) {
                self.perhaps(|_| cause, blame)?;
            }
        }
        Ok(())
    }

    /// A variable that must be one of several constructors or synonyms, some of which refine types.
    pub(super) fn open_refinement(&self) -> Option<(Var, &'t [DefId])> {
        let (model, catalogue, givens) = (&self.model, self.catalogue, self.model.givens());
        let mut unsolved = model.pending().iter().filter(|pending| model.solution(pending.var).is_none());
        unsolved.find_map(|&Pending { var, is_empty_case }| {
            let ty = model.type_of(var);
            let whole = match (is_empty_case || self.demand == Demand::Proof).then(|| catalogue.shape(ty, givens)) {
                Some(Shape::Constructors(set)) => Some(set),
                _ => None,
            };
            let refines = |set: &Set<'t>| {
                !catalogue.is_always_possible(set)
                    && set.members.iter().any(|&member| catalogue.alternative(member).refines)
            };
            let is_usable = |set: &Set<'t>| {
                set.is_data()
                    || ghc::set_applies(model, set, var, givens) == Some(true)
                        && set.members.iter().all(|&member| catalogue.fits(member, ty, givens))
            };
            let shrunk = model.state(var).shrunk.iter().map(|&(set, lost)| (set, set.members.len() - lost));
            let (set, _) = shrunk
                .chain(whole.map(|set| (set, usize::MAX)))
                .filter(|(set, _)| refines(set) && is_usable(set))
                .min_by_key(|&(_, left)| left)?;
            let is_member = |fact: Fact<'t>| fact.alternative.def().is_some_and(|def| set.members.contains(&def));
            (!model.matched(var).any(is_member)).then_some((var, set.members))
        })
    }

    fn has_value(&self, Pending { var, is_empty_case }: Pending) -> Answer {
        let model = &self.model;
        let has_failed = !model.state(var).excluded.is_empty();
        let vouches = |fact: Fact<'t>| matches!(fact.alternative.kind, Kind::Literal(..) | Kind::Unknown(_));
        let answer = match model.solution(var) {
            Some(known) => return both(self.fields_have_values(var, known), || self.pragmas_allow(var)),
            None if !has_failed && model.matched(var).any(vouches) && !self.tests_literal(var) => Answer::Yes,
            None if !has_failed && model.bottom(var).is_none() => Answer::Yes,
            None if !self.names_constructors() && ghc::skips_test_after_failed_synonym(model, var) => Answer::Yes,
            None => self.unmatched_value(var, is_empty_case),
        };
        match answer {
            Answer::No if ghc::may_skip_test_at_bang(model, var) && model.matched(var).next().is_some() => {
                Answer::Unsure(Cause::Compiler)
            }
            _ => self.unless_missed(answer, || {
                ghc::may_miss_refinement(model, var) || ghc::may_ignore_sets_of_newtype(model, var)
            }),
        }
    }

    /// Whether a variable that stands for a literal must still be shown to have a value.
    pub(super) fn tests_literal(&self, var: Var) -> bool {
        self.demand == Demand::Proof && ghc::tests_type_of_literal(&self.variables[var])
    }

    /// Whether a variable must be shown to meet the pragmas of its type, even those that no test of it touches.
    pub(super) fn tests_all_sets(&self, var: Var) -> bool {
        self.demand == Demand::Proof && ghc::may_consult_untouched_sets(&self.model, var)
    }

    /// Takes back a no that would make a branch dead, if GHC may not come to it.
    fn unless_missed(&self, answer: Answer, may_miss: impl FnOnce() -> bool) -> Answer {
        match answer {
            Answer::No if !self.names_constructors() && may_miss() => Answer::Unsure(Cause::Compiler),
            answer => answer,
        }
    }

    /// The unknown constructors that have failed may be all there are. That the value is yet another is reason
    /// enough to call a clause live, but not to call a case missing, since the two may be synonyms that overlap.
    fn doubt_by_unknown(&self, var: Var) -> Option<Cause> {
        let state = Some(self.model.state(var)).filter(|state| state.unknown_excluded > 0)?;
        let is_unknown = |fact: &Fact<'t>| matches!(fact.alternative.kind, Kind::Unknown(_));
        let matched = self.model.matched(var).find(is_unknown).and_then(|fact| fact.alternative.bare_name);
        let matched = matched.filter(|_| !self.names_constructors());
        let may_cover = |fact: &&Fact<'t>| {
            fact.alternative.may_complete_unseen_set()
                && matched.zip(fact.alternative.bare_name).is_none_or(|(one, other)| one == other)
        };
        state.excluded.iter().find(may_cover).map(|fact| self.catalogue.cause_of(fact.alternative))
    }

    /// The programmer matched this constructor, so fields of unknown types are taken for inhabited. But that says
    /// nothing of a case in which another pattern fixes an index of such a type.
    fn fields_have_values(&self, var: Var, known: &'t Alternative<'t>) -> Answer {
        let Some(signature) = self.catalogue.signature(known) else { return Answer::Yes };
        let (fields, givens) = (self.catalogue.possibly_empty_fields(known), self.model.givens());
        if fields.is_empty() {
            return Answer::Yes;
        }
        let instantiation = self.variables.instantiation(var, known, signature, givens);
        // A field that has been matched speaks for itself.
        let is_open = |at: u32| {
            let field = self.variables.existing_field(var, known, FieldKey::Position(at));
            field.is_none_or(|field| self.model.solution(field).is_none())
        };
        let mut answer = Answer::Yes;
        for &at in fields.iter().filter(|&&at| is_open(at)) {
            let ty = self.catalogue.engine.substitute(signature.arguments[at as usize], &instantiation);
            let provided = || self.catalogue.engine.substitute_all(signature.provided, &instantiation);
            let is_in_doubt =
                self.names_constructors() && self.catalogue.has_index_fixed_elsewhere(ty, provided, givens);
            let test = if is_in_doubt { Self::inhabited } else { Self::inhabited_unless_known_empty };
            answer = both(answer, || test(self, ty, givens, Fuel::FULL));
            if answer == Answer::No {
                break;
            }
        }
        answer
    }

    fn unmatched_value(&self, var: Var, is_empty_case: bool) -> Answer {
        let (ty, givens) = (self.model.type_of(var), self.model.givens());
        let data_sets = || self.model.state(var).shrunk.iter().map(|&(set, _)| set).filter(|set| set.is_data());
        let mut answer = match data_sets().next() {
            Some(_) => Answer::Yes,
            // An empty `case` says that its author takes the type for empty, so nothing is assumed against that.
            None if is_empty_case => match self.catalogue.unseen_in_every_value(ty, givens) {
                Some(unseen) => {
                    both(Answer::Unsure(self.cause_of_type(unseen, givens)), || self.inhabited(ty, givens, Fuel::FULL))
                }
                None => self.inhabited(ty, givens, Fuel::FULL),
            },
            None => self.inhabited_unless_known_empty(ty, self.givens_for_test(var), Fuel::FULL),
        };
        for set in data_sets().filter(|set| !self.catalogue.is_always_possible(set)) {
            answer = both(answer, || self.has_member(set, Some(var), ty, givens, Fuel::FULL));
        }
        both(answer, || self.pragmas_allow(var))
    }

    fn givens_for_test(&self, var: Var) -> &Givens<'t> {
        if self.demand == Demand::Proof { self.model.givens() } else { ghc::givens_at_last_test(&self.model, var) }
    }

    /// Whether a variable is known not to be this member of a set.
    fn rules_out(&self, var: Var, member: &Alternative<'t>) -> bool {
        let is_other = |known: &Alternative<'t>| known.excludes(member);
        self.model.is_excluded(var, member)
            || match self.demand {
                Demand::Proof => self.model.solution(var).is_some_and(is_other),
                _ => ghc::knows_other_constructor(&self.model, var, member),
            }
    }

    /// Whether each pragma still has a member for a value that has failed some test.
    fn pragmas_allow(&self, var: Var) -> Answer {
        self.unless_missed(self.pragmas_allow_under(var, self.givens_for_test(var)), || {
            ghc::is_refined_after_match(&self.model, var)
                && self.pragmas_allow_under(var, self.model.first_givens()) != Answer::No
        })
    }

    fn pragmas_allow_under(&self, var: Var, givens: &Givens<'t>) -> Answer {
        let (catalogue, state) = (self.catalogue, self.model.state(var));
        let is_solved = self.model.solution(var).is_some();
        let may_be_empty = |set: &&Set<'t>| !set.is_data() && (is_solved || !catalogue.is_always_possible(set));
        let is_refined = state.excluded.iter().any(|fact| fact.alternative.refines);
        let tests_all = self.tests_all_sets(var);
        if !is_refined && !tests_all && !state.shrunk.iter().any(|(set, _)| may_be_empty(set)) {
            return Answer::Yes;
        }
        let ty = self.model.type_of(var);
        let head = catalogue.engine.head(ty, givens).filter(|_| tests_all || is_refined && !state.shrunk.is_empty());
        let untouched = head.map_or(&[][..], |(head, _)| catalogue.refining_sets(head));
        let sets = state.shrunk.iter().map(|&(set, _)| set).filter(may_be_empty).chain(untouched.iter().copied());
        let allows = |set: &Set<'t>| match ghc::set_applies(&self.model, set, var, givens) {
            Some(false) => Answer::Yes,
            Some(true) => self.has_member(set, Some(var), ty, givens, Fuel::FULL),
            None if self.has_member(set, Some(var), ty, givens, Fuel::FULL) == Answer::Yes => Answer::Yes,
            None => Answer::Unsure(self.cause_of_restriction(ty, givens)),
        };
        sets.fold(Answer::Yes, |answer, set| both(answer, || allows(set)))
    }

    /// Like `inhabited`, but a type that is unknown at its head counts as inhabited, unless assumptions are off.
    fn inhabited_unless_known_empty(&self, ty: Ty<'t>, givens: &Givens<'t>, fuel: Fuel) -> Answer {
        if self.catalogue.makes_assumptions() && matches!(self.catalogue.shape(ty, givens), Shape::Unknown) {
            self.assumed_inhabited.set(true);
            return Answer::Yes;
        }
        self.inhabited(ty, givens, fuel)
    }

    fn inhabited(&self, mut ty: Ty<'t>, givens: &Givens<'t>, fuel: Fuel) -> Answer {
        let (catalogue, mut answer) = (self.catalogue, Answer::Yes);
        if fuel.is_spent() {
            return answer;
        }
        let mut layers: SmallVec<[Ty<'t>; 2]> = SmallVec::new();
        while layers.len() < MAX_NEWTYPE_LAYERS {
            layers.push(ty);
            let pragmas = catalogue.engine.head(ty, givens).map_or(&[][..], |(head, _)| catalogue.refining_sets(head));
            for set in pragmas {
                answer = both(answer, || self.has_member(set, None, ty, givens, fuel));
            }
            match catalogue.shape(ty, givens) {
                Shape::Newtype(_, field) => ty = field,
                Shape::Abstract => break,
                Shape::Unknown if self.assumes_values(ty, givens) => break,
                Shape::Unknown => return both(answer, || Answer::Unsure(self.cause_of_type(ty, givens))),
                Shape::Constructors(set) => {
                    answer = both(answer, || self.has_member(set, None, ty, givens, fuel));
                    break;
                }
            }
        }
        self.unless_missed(answer, || layers.iter().any(|&layer| ghc::may_miss_instance(catalogue, layer)))
    }

    /// A clause that is written counts as live whatever an unseen type looks like. It takes more to call a case missing.
    fn assumes_values(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        match self.names_constructors() {
            true => self.catalogue.is_assumed_inhabited(ty, givens),
            false => self.catalogue.as_unseen(ty, givens).is_some(),
        }
    }

    /// Whether some member of a set is possible: for a variable, or else for a strict field inside one.
    fn has_member(&self, set: &Set<'t>, var: Option<Var>, ty: Ty<'t>, givens: &Givens<'t>, fuel: Fuel) -> Answer {
        let (mut answer, mut doubts) = (Answer::No, 0);
        let max_doubts = if var.is_some() { MAX_DOUBTFUL_MEMBERS } else { 1 };
        for &member in self.catalogue.search_order(set) {
            // Inside another value, a doubt is not worth a search through every strict field.
            if var.is_none() && answer != Answer::No && !self.catalogue.possibly_empty_fields(member).is_empty() {
                break;
            }
            // One doubt satisfies a credulous search.
            if doubts > 0 && self.stance == Stance::Credulous || doubts >= max_doubts && member.refines {
                continue;
            }
            if var.is_some_and(|var| self.rules_out(var, member)) {
                continue;
            }
            match self.is_possible(member, ty, givens, fuel) {
                Answer::Yes => return Answer::Yes,
                Answer::No => {}
                unsure => (answer, doubts) = (unsure, doubts + 1),
            }
        }
        set.doubt.filter(|_| answer == Answer::No).map_or(answer, |cause| Answer::Unsure(cause.clone()))
    }

    /// Whether a constructor or synonym has a value of this type.
    pub(super) fn is_possible(
        &self,
        member: &'t Alternative<'t>,
        ty: Ty<'t>,
        givens: &Givens<'t>,
        fuel: Fuel,
    ) -> Answer {
        let (catalogue, engine) = (self.catalogue, self.catalogue.engine);
        if let Some(cause) = member.doubt {
            return Answer::Unsure(cause.clone());
        }
        if matches!(member.kind, Kind::Unknown(_)) {
            return Answer::Unsure(catalogue.cause_of(member));
        }
        if !member.refines && catalogue.possibly_empty_fields(member).is_empty() {
            return Answer::Yes;
        }
        let Some(signature) = catalogue.signature(member) else { return Answer::Unsure(Cause::UnknownType) };
        let (mut instantiation, fit) = catalogue.universals(signature, ty, givens);
        let is_unmet =
            |&required: &Ty<'t>| ghc::may_leave_unsolved(engine, engine.substitute(required, &instantiation), givens);
        // A constructor's class constraints are not among the givens here, and in GHC they may meet a required one.
        if ghc::counts_misfit_as_possible(member, fit)
            || self.demand != Demand::Proof && signature.required.iter().any(is_unmet)
        {
            return Answer::Yes;
        }
        instantiation.extend(signature.existentials.iter().map(|&name| (name, engine.rigid(name))));
        let refined = match member.refines {
            true => engine.assume(givens, engine.substitute_all(signature.provided, &instantiation)),
            false => Ok(*givens),
        };
        let Ok(mut refined) = refined else { return Answer::No };
        if refined.take_doubt() && !catalogue.only_fixes_free_variables(member, ty, givens) {
            return Answer::Unsure(self.cause_of_type(ty, &refined));
        }
        if self.names_constructors() && ghc::may_refute_by_arithmetic(engine, ty, givens, &refined) {
            return Answer::Unsure(Cause::Compiler);
        }
        let asks_conditions = member.refines && self.names_constructors();
        let condition =
            asks_conditions.then(|| catalogue.unseen_condition(signature, &instantiation, givens)).flatten();
        let mut answer = condition.map_or(Answer::Yes, |unseen| Answer::Unsure(self.cause_of_type(unseen, givens)));
        let fuel = fuel.for_fields(member.strict_fields.len() > 1);
        for &at in catalogue.possibly_empty_fields(member) {
            let declared = signature.arguments[at as usize];
            if catalogue.is_field_assumed_inhabited(declared, &instantiation, &refined) {
                continue;
            }
            let field = engine.substitute(declared, &instantiation);
            // Nobody declares a type whose only constructor has no values, unless a family is to take them away.
            let is_presumed = !member.can_fail() && engine.family_at_head(field).is_none();
            let test = if is_presumed { Self::inhabited_unless_known_empty } else { Self::inhabited };
            answer = both(answer, || with_stack(|| test(self, field, &refined, fuel)));
        }
        answer
    }
}

/// Three-valued "and".
fn both(first: Answer, second: impl FnOnce() -> Answer) -> Answer {
    match first {
        Answer::No => Answer::No,
        Answer::Yes => second(),
        unsure if second() != Answer::No => unsure,
        Answer::Unsure(_) => Answer::No,
    }
}
