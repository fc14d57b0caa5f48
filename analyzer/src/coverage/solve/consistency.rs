//! Adds one fact to a model, unless it contradicts those that are there.

use smallvec::SmallVec;

use super::Attempt;
use super::conflict::{Conflict, Outcome};
use crate::coverage::catalogue::{Alternative, Exactness, Kind, Set, SetOrigin};
use crate::coverage::ghc;
use crate::coverage::guards::{Force, Test};
use crate::coverage::model::{Fact, Level, Pending};
use crate::coverage::variables::Var;
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::types::Ty;

/// Whether what a match reveals about types fits the givens, when it is not known to contradict them.
#[derive(PartialEq, Eq)]
enum Refinement {
    Consistent,
    InDoubt,
}

impl<'t> Attempt<'_, '_, 't> {
    /// The variable is bottom.
    pub(super) fn diverge(&mut self, var: Var, level: Level) -> Outcome {
        if self.variables[self.variables[var].wrapper].evaluated
            || self.catalogue.engine.is_unlifted(self.model.type_of(var), self.model.givens())
        {
            return Err(Conflict::of([level]));
        }
        self.set_bottom(var, true, level)
    }

    /// The variable is not bottom.
    pub(super) fn force(&mut self, var: Var, force: Force, level: Level) -> Outcome {
        self.model.add_pending(Pending { var, is_empty_case: matches!(force, Force::EmptyCase) });
        self.set_bottom(var, false, level)
    }

    fn set_bottom(&mut self, var: Var, is_bottom: bool, level: Level) -> Outcome {
        if self.tests_literal(var) {
            self.model.add_pending(Pending { var, is_empty_case: false });
        }
        match self.model.bottom(var) {
            Some((known, earlier)) if known != is_bottom => return Err(Conflict::of([earlier, level])),
            Some(_) => {}
            None => self.model.add_bottom(var, is_bottom, level),
        }
        Ok(())
    }

    /// The variable matches the alternative.
    pub(super) fn pass(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        self.add_match(test, level)?;
        if self.refine(test, level)? == Refinement::Consistent {
            return Ok(());
        }
        let blame = |this: &Self| Conflict::of(this.model.refinement_levels());
        self.perhaps_by_types(|this| this.cause_of_variable(test.var), blame)
    }

    /// The same, but only a certain contradiction among the types counts.
    pub(super) fn grant(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        self.add_match(test, level)?;
        self.refine(test, level).map(drop)
    }

    fn add_match(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        let Test { var, alternative, order, .. } = *test;
        self.check_identity(var, level)?;
        if !matches!(alternative.kind, Kind::Newtype(_)) {
            self.set_bottom(var, false, level)?;
        }
        if let Some(earlier) = self.model.exclusion(var, alternative) {
            self.pass_after_failure(alternative, [earlier, level])?;
        }
        // An unseen constructor may have an empty field, or belong to another index of its type.
        if matches!(alternative.kind, Kind::Unknown(_)) && !self.catalogue.makes_assumptions() {
            self.perhaps_by_types(|this| this.catalogue.cause_of(alternative), |_| Conflict::of([level]))?;
        }
        // A rival is an earlier match that may or may not exclude this one.
        let (mut is_new, mut rival) = (true, None);
        for fact in self.model.matched(var) {
            let (known, group) = (fact.alternative, alternative.exclusion_group());
            match (known.kind, alternative.kind) {
                _ if fact.order > order && ghc::forgets_failure(known) != Some(false) => {}
                _ if known.number == alternative.number => {
                    is_new &= ghc::is_earlier_first_match(&self.variables[var], &fact, order);
                }
                _ if group.is_some() && group == known.exclusion_group() => {
                    return Err(Conflict::of([fact.level, level]));
                }
                (Kind::Unknown(_), Kind::Unknown(_) | Kind::Constructor(_))
                | (Kind::Constructor(_), Kind::Unknown(_))
                | (Kind::Literal(_, Exactness::Unknown), Kind::Literal(..))
                | (Kind::Literal(..), Kind::Literal(_, Exactness::Unknown)) => rival = Some(fact),
                _ => {}
            }
        }
        if let Some(rival) = rival {
            let unknown =
                [alternative, rival.alternative].into_iter().find(|other| matches!(other.kind, Kind::Unknown(_)));
            self.perhaps(
                |this| unknown.map_or(Cause::UnknownType, |unknown| this.catalogue.cause_of(unknown)),
                |_| Conflict::of([rival.level, level]),
            )?;
        }
        if is_new {
            self.model.add_match(var, Fact { alternative, level, order });
            if !self.catalogue.possibly_empty_fields(alternative).is_empty() || self.tests_all_sets(var) {
                self.model.add_pending(Pending { var, is_empty_case: false });
            }
        }
        Ok(())
    }

    /// A test passes although the same test failed before it.
    fn pass_after_failure(&mut self, alternative: &Alternative<'t>, levels: [Level; 2]) -> Outcome {
        match ghc::forgets_failure(alternative) {
            Some(true) => Ok(()),
            Some(false) => Err(Conflict::of(levels)),
            None => self.perhaps(|_| Cause::UnknownType, |_| Conflict::of(levels)),
        }
    }

    /// Assumes what a test that has passed reveals about types.
    fn refine(&mut self, test: &Test<'t>, level: Level) -> Result<Refinement, Conflict> {
        let (engine, givens) = (self.catalogue.engine, self.model.givens());
        let mut constraints: SmallVec<[Ty<'t>; 4]> = SmallVec::new();
        let is_in_doubt = test.alternative.refines && test.alternative.doubt.is_some();
        if (is_in_doubt || matches!(test.alternative.kind, Kind::Unknown(_))) && !givens.is_open_ended() {
            constraints.push(engine.unknown);
        }
        if !test.existentials.is_empty() {
            let shared = self.variables.existentials_of(test.var, test.alternative, givens);
            constraints.extend(
                test.existentials.iter().zip(shared).map(|(&own, &shared)| engine.con(DefId::EQUAL, &[own, shared])),
            );
        }
        if test.alternative.refines && !is_in_doubt {
            constraints.extend_from_slice(self.variables.provided(test.var, test.alternative, givens));
        }
        if constraints.is_empty() {
            return Ok(Refinement::Consistent);
        }
        // Naming this pattern's existentials can contradict nothing.
        let naming = constraints.len().min(test.existentials.len());
        let refined = engine.assume(givens, &constraints[..naming]).and_then(|mut named| {
            named.take_doubt();
            engine.assume(&named, &constraints[naming..])
        });
        let blame = |this: &Self| Conflict::of(this.model.refinement_levels().chain([level]));
        let mut refined = refined.map_err(|_| blame(self))?;
        let may_contradict = refined.take_doubt()
            && (is_in_doubt
                || !self.catalogue.only_fixes_free_variables(test.alternative, self.model.type_of(test.var), givens));
        self.model.refine(refined, test.var, Fact { alternative: test.alternative, level, order: test.order });
        Ok(if may_contradict { Refinement::InDoubt } else { Refinement::Consistent })
    }

    /// The variable does not match the alternative.
    pub(super) fn fail(&mut self, test: &Test<'t>, level: Level) -> Outcome {
        let (Test { var, alternative, order, .. }, catalogue) = (*test, self.catalogue);
        if !alternative.can_fail() && !self.may_have_sibling(alternative) {
            return Err(Conflict::of([level]));
        }
        let same = self.model.matched(var).filter(|fact| fact.alternative.number == alternative.number);
        match same.min_by_key(|fact| fact.order) {
            Some(fact) if fact.order < order => return Err(Conflict::of([fact.level, level])),
            Some(fact) => self.pass_after_failure(alternative, [fact.level, level])?,
            None => {}
        }
        self.check_identity(var, level)?;
        self.set_bottom(var, false, level)?;
        let is_implied = !alternative.is_in_pragma()
            && self.model.solution(var).is_some_and(|known| known.exclusion_group() == alternative.exclusion_group())
            && !(alternative.refines && catalogue.has_refining_sets(self.model.type_of(var), self.model.givens()));
        if is_implied || self.model.is_excluded(var, alternative) {
            return Ok(());
        }
        for set in self.model.add_exclusion(var, Fact { alternative, level, order }) {
            self.exhaust(var, set)?;
        }
        if ghc::retests_after_failure(catalogue, alternative, self.names_constructors()) || self.tests_all_sets(var) {
            self.model.add_pending(Pending { var, is_empty_case: false });
        }
        Ok(())
    }

    /// A set of a library whose version is not pinned shows that no case is missing, but not that a catch-all is dead:
    /// another version may have more constructors. Only the question of what is missing asks for constructors.
    fn package_that_may_have_more(&self, set: &Set<'t>) -> Option<&'static str> {
        let home = match set.origin {
            SetOrigin::Data => set.members.first()?.module,
            SetOrigin::Pragma(module, _) => module,
            SetOrigin::Configuration => return None,
        };
        let library = home.as_library().filter(|_| !self.names_constructors())?;
        (!self.catalogue.engine.program.trust(home).has_all_constructors()).then(|| library.package().name())
    }

    /// Whether the only constructor of a type may have another beside it, in another version of its library.
    pub(super) fn may_have_sibling(&self, alternative: &Alternative<'t>) -> bool {
        matches!(alternative.kind, Kind::Constructor(_))
            && alternative.sets.first().is_some_and(|set| self.package_that_may_have_more(set).is_some())
    }

    /// The variable has failed to match every member of a set.
    fn exhaust(&mut self, var: Var, set: &'t Set<'t>) -> Outcome {
        let failures = |this: &Self| Conflict::of(this.model.state(var).excluded.iter().map(|fact| fact.level));
        if let Some(cause) = set.doubt {
            return self.perhaps(|_| cause.clone(), failures);
        }
        if let Some(package) = self.package_that_may_have_more(set) {
            return self.perhaps(|_| Cause::LibraryVersion(package), failures);
        }
        if set.is_data() {
            // An unknown constructor beside all those of a built-in type may be one that a later version adds.
            let library = set.members.first().and_then(|member| member.module.as_library());
            return match library.filter(|_| self.variables[var].meets_unknown) {
                Some(home) => self.perhaps(|_| Cause::LibraryVersion(home.package().name()), failures),
                None => Err(failures(self)),
            };
        }
        match ghc::set_applies(&self.model, set, var, self.model.givens()) {
            Some(false) => Ok(()),
            Some(true) if ghc::may_ignore_sets_of_newtype(&self.model, var) => {
                self.perhaps(|_| Cause::Compiler, |this| this.blame(var))
            }
            Some(true) => {
                if self.used_pragmas.iter().all(|other| other.number != set.number) {
                    self.used_pragmas.push(set);
                }
                Err(if set.restriction.is_some() { self.blame(var) } else { failures(self) })
            }
            None => self.perhaps(
                |this| this.cause_of_restriction(this.model.type_of(var), this.model.givens()),
                |this| this.blame(var),
            ),
        }
    }

    /// A variable that may be the same value as another could contradict what is known of that one.
    fn check_identity(&mut self, var: Var, level: Level) -> Outcome {
        match self.variables[self.variables[var].root].may_repeat {
            true => self.perhaps(|_| Cause::Budget, |_| Conflict::of([level])),
            false => Ok(()),
        }
    }
}
