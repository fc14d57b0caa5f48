//! Does a bang force anything that is not evaluated already?

use super::{Judge, Place};
use crate::coverage::ghc;
use crate::coverage::guards::{Force, Guard, LoweredBranch, LoweredMatch, for_each_guard};
use crate::coverage::solve::{Answer, Goal, Want};

impl<'t> Judge<'_, '_, 't> {
    pub(super) fn find_redundant_bangs(&mut self) {
        for (at, clause) in self.lowered.clauses.iter().enumerate() {
            let is_redundant = |branch: &LoweredBranch| {
                self.verdict.dead.iter().any(|dead| dead.span == branch.span && !dead.inaccessible)
            };
            if !ghc::reports_bangs(clause, is_redundant) {
                continue;
            }
            self.judge_bangs(&[], clause.patterns, Place { clause: at, branch: 0 });
            for (branch, arm) in clause.choice.arms.iter().enumerate() {
                let place = Place { clause: at, branch };
                let is_dead = self.verdict.dead.iter().any(|dead| dead.span == clause.branches[branch].span);
                if !is_dead || self.guards_diverge(place) {
                    self.judge_bangs(clause.patterns, arm.guards, place);
                }
            }
        }
    }

    /// Judges the bangs among `guards`, which run at `place` once `before` has passed.
    fn judge_bangs(&mut self, before: &'t [Guard<'t>], guards: &'t [Guard<'t>], place: Place) {
        for (at, guard) in guards.iter().enumerate() {
            let Guard::Force(var, Force::Bang(Some(span))) = *guard else { continue };
            let finds_bottom = [Goal::Run(before, Want::Pass), Goal::Run(&guards[..at], Want::Pass), Goal::Bottom(var)];
            if self.exists_here(&finds_bottom, &self.earlier(place)) == Answer::No {
                self.verdict.redundant_bangs.push(span);
            }
        }
    }
}

pub(super) fn has_written_bang(lowered: &LoweredMatch<'_>) -> bool {
    let mut found = false;
    for arm in lowered.choice.arms {
        for_each_guard(arm.guards, &mut |guard| found |= matches!(guard, Guard::Force(_, Force::Bang(Some(_)))));
    }
    found
}
