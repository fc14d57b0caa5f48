//! Does a value reach each branch? If none does, why not?

use super::{Dead, Judge, Place, places};
use crate::coverage::catalogue::Kind;
use crate::coverage::guards::{Arm, Guard, Test, for_each_guard};
use crate::coverage::solve::{Answer, Demand, Goal, Want};
use crate::facts::UnreachableReason;
use crate::span::Span;

/// How many earlier clauses an explanation looks at, and how many it names.
const MAX_CLAUSES_TRIED: usize = 64;
const MAX_CLAUSES_NAMED: usize = 8;

/// How the first tests of two arms compare.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstTests {
    Same,
    Exclusive,
    Unrelated,
}

impl FirstTests {
    fn compare(one: Option<&Test<'_>>, other: Option<&Test<'_>>) -> FirstTests {
        let Some((one, other)) = one.zip(other).filter(|(one, other)| one.var == other.var) else {
            return FirstTests::Unrelated;
        };
        match one.alternative.exclusion_group() {
            _ if one.alternative.number == other.alternative.number => FirstTests::Same,
            group @ Some(_) if group == other.alternative.exclusion_group() => FirstTests::Exclusive,
            _ => FirstTests::Unrelated,
        }
    }
}

impl<'t> Judge<'_, '_, 't> {
    /// Walks one model down the match, failing each branch in turn. Most branches are shown reachable on the way,
    /// in linear time; returns the others.
    pub(super) fn follow_one_model(&mut self) -> Vec<Place> {
        let lowered = self.lowered;
        let mut probe = self.solver.probe(self.basis, &mut self.budget);
        let mut reaches_clause = probe.extend(&self.surroundings.passed) && probe.extend(&self.surroundings.failed);
        let mut unproved = Vec::new();
        for (at, (clause, whole)) in lowered.clauses.iter().zip(lowered.choice.arms).enumerate() {
            probe.tentatively(|probe| {
                let mut reaches_branch = reaches_clause && probe.extend(&[Goal::Run(clause.patterns, Want::Pass)]);
                for (branch, arm) in clause.choice.arms.iter().enumerate() {
                    if !(reaches_branch && probe.allows(&[Goal::Run(arm.guards, Want::Pass)])) {
                        unproved.push(Place { clause: at, branch });
                    }
                    reaches_branch = reaches_branch
                        && branch + 1 < clause.choice.arms.len()
                        && probe.extend(&[Goal::Run(arm.guards, Want::Fail)]);
                }
            });
            reaches_clause = reaches_clause
                && at + 1 < lowered.clauses.len()
                && probe.extend(&[Goal::Run(whole.guards, Want::Fail)]);
        }
        unproved
    }

    pub(super) fn decide_branch(&mut self, place: Place) {
        let branches = self.lowered.clauses[place.clause].branches;
        if branches[place.branch].accessible_from.is_some() {
            return;
        }
        let reply =
            self.ask(Demand::Model, &self.surroundings.around(&self.own(place, Want::Pass), &self.earlier(place)));
        match reply.answer {
            Answer::Yes => return,
            Answer::Unsure(cause) if reply.hangs_on_types => {
                self.verdict.wants_types = true;
                self.verdict.liveness_doubt.get_or_insert(cause);
                return;
            }
            Answer::Unsure(cause) => return self.note_doubt(cause),
            Answer::No if self.is_screening => {
                self.verdict.wants_types = true;
                return;
            }
            Answer::No => {}
        }
        let inaccessible = self.explaining(|this| this.guards_diverge(place));
        let reason = self.explaining(|this| this.explain(place));
        self.verdict.dead.push(Dead {
            span: branches[place.branch].span,
            inaccessible,
            reason,
            pragmas: reply.pragmas,
        });
        // If the patterns force and all branches are dead, one branch must stay to keep them.
        if place.branch + 1 == branches.len()
            && let Some(first) = self.verdict.dead.len().checked_sub(branches.len())
            && self.verdict.dead[first].span == branches[0].span
            && !self.verdict.dead[first..].iter().any(|dead| dead.inaccessible)
        {
            self.verdict.dead[first].inaccessible = self.explaining(|this| this.patterns_diverge(place.clause));
        }
    }

    fn patterns_diverge(&mut self, clause: usize) -> bool {
        let own = Goal::Run(self.lowered.clauses[clause].patterns, Want::Diverge);
        self.has_example(&[own], &[Goal::Skip(self.lowered.choice, 0, clause)])
    }

    pub(super) fn guards_diverge(&mut self, place: Place) -> bool {
        self.has_example(&self.own(place, Want::Diverge), &self.earlier(place))
    }

    fn has_example(&mut self, first: &[Goal<'t>], last: &[Goal<'t>]) -> bool {
        self.ask(Demand::Constructors, &self.surroundings.around(first, last)).answer == Answer::Yes
    }

    fn explain(&mut self, place: Place) -> UnreachableReason {
        let (lowered, own) = (self.lowered, self.own(place, Want::Pass));
        if self.exists(&own) == Answer::No {
            return UnreachableReason::Impossible;
        }
        if !self.surroundings.passed.is_empty() && self.exists(&[own, self.earlier(place)].concat()) == Answer::Yes {
            return UnreachableReason::Enclosing;
        }
        let clause = &lowered.clauses[place.clause];
        let branches = clause.choice.arms[..place.branch].iter().zip(clause.branches.iter().map(|branch| branch.span));
        let key = lowered.choice.arms[place.clause].key();
        let clauses = |wanted: FirstTests| {
            let earlier =
                lowered.choice.arms[..place.clause].iter().zip(lowered.clauses.iter().map(|other| other.span));
            earlier.filter(move |(arm, _)| FirstTests::compare(key, arm.key()) == wanted)
        };
        let candidates = || {
            let clauses = clauses(FirstTests::Same).chain(clauses(FirstTests::Unrelated));
            branches.clone().rev().chain(clauses).take(MAX_CLAUSES_TRIED)
        };
        let mut answer = |arm: &Arm<'t>, want: Want| self.exists(&[own[0], own[1], Goal::Run(arm.guards, want)]);
        if let Some((_, span)) = candidates().find(|(arm, _)| answer(arm, Want::Fail) == Answer::No) {
            return UnreachableReason::Covered(vec![span]);
        }
        let overlapping = candidates().filter(|(arm, _)| answer(arm, Want::Pass) != Answer::No);
        let mut spans: Vec<Span> = overlapping.map(|(_, span)| span).take(MAX_CLAUSES_NAMED).collect();
        if spans.is_empty() {
            // A COMPLETE set can end a match although none of its members overlaps this clause.
            spans.extend(lowered.clauses[..place.clause].iter().map(|clause| clause.span).take(MAX_CLAUSES_NAMED));
        }
        spans.sort();
        if spans.is_empty() { UnreachableReason::Enclosing } else { UnreachableReason::Covered(spans) }
    }

    /// Finds those of the suspected branches that are there only because GHC would warn without them.
    pub(super) fn find_demanded(&mut self, suspected: &[Span]) {
        for place in places(self.lowered).take_while(|_| !suspected.is_empty()) {
            let clause = &self.lowered.clauses[place.clause];
            let branch = clause.branches[place.branch];
            if suspected.binary_search(&branch.span).is_err() {
                continue;
            }
            let (mut has_synonym, mut can_fail) = (false, false);
            for guards in [clause.patterns, clause.choice.arms[place.branch].guards] {
                for_each_guard(guards, &mut |guard| {
                    has_synonym |=
                        matches!(guard, Guard::Test(test) if matches!(test.alternative.kind, Kind::Synonym(..)));
                    can_fail |= guard.can_fail();
                });
            }
            let others = [self.earlier(place), self.later(place)].concat();
            if (!has_synonym || branch.crashes)
                && (!can_fail
                    || self.verdict.missing.is_none()
                        && self.exists_here(&self.own(place, Want::Pass), &others) != Answer::No)
            {
                self.verdict.demanded.push(branch.span);
            }
        }
    }
}
