//! Does a bang force anything that is not evaluated already?

use super::{Judge, Place};
use crate::coverage::ghc;
use crate::coverage::guards::{Force, Guard, LoweredBranch, LoweredMatch, for_each_guard};
use crate::coverage::solve::{Answer, Goal, Want};
use crate::facts::Cause;

impl<'t> Judge<'_, '_, 't> {
    pub(super) fn find_redundant_bangs(&mut self) {
        for (at, clause) in self.lowered.clauses.iter().enumerate() {
            let is_redundant = |branch: &LoweredBranch| {
                self.verdict.dead.iter().any(|dead| dead.span == branch.span && !dead.inaccessible)
            };
            if !ghc::reports_bangs(clause, is_redundant) {
                continue;
            }
            let place = |branch: usize| Place { clause: at, branch };
            self.judge_bangs(&[], clause.patterns, place(0), |this| {
                let diverges = [Goal::Run(clause.patterns, Want::Diverge)];
                (0..clause.branches.len()).any(|branch| this.is_surely_needed(place(branch)))
                    || !this.may_be_ruled_out(&this.surroundings.around(&diverges, &this.earlier(place(0))))
            });
            for (branch, arm) in clause.choice.arms.iter().enumerate() {
                let is_dead = self.verdict.dead.iter().any(|dead| dead.span == clause.branches[branch].span);
                if !is_dead || self.guards_diverge(place(branch)) {
                    let is_needed = |this: &mut Self| this.is_surely_needed(place(branch));
                    self.judge_bangs(clause.patterns, arm.guards, place(branch), is_needed);
                }
            }
        }
    }

    /// Judges the bangs among `guards`, which run at `place` once `before` has passed. `is_needed` tells whether GHC
    /// surely keeps the clause or branch that they belong to.
    fn judge_bangs(
        &mut self,
        before: &'t [Guard<'t>],
        guards: &'t [Guard<'t>],
        place: Place,
        is_needed: impl FnOnce(&mut Self) -> bool,
    ) {
        let earlier_bangs = self.verdict.redundant_bangs.len();
        for (at, guard) in guards.iter().enumerate() {
            let Guard::Force(var, Force::Bang(Some(span))) = *guard else { continue };
            let finds_bottom = [Goal::Run(before, Want::Pass), Goal::Run(&guards[..at], Want::Pass), Goal::Bottom(var)];
            match self.exists_here(&finds_bottom, &self.earlier(place)) {
                Answer::No if ghc::may_miss_forcing(self.basis.variables, var) => self.note_doubt(Cause::Compiler),
                Answer::No => self.verdict.redundant_bangs.push(span),
                Answer::Yes | Answer::Unsure(_) => {}
            }
        }
        if self.verdict.redundant_bangs.len() > earlier_bangs && !is_needed(self) {
            self.verdict.redundant_bangs.truncate(earlier_bangs);
            self.note_doubt(Cause::Compiler);
        }
    }

    /// Whether GHC cannot call a branch redundant; see `ghc::SEES_UNPROVED_BRANCH`.
    fn is_surely_needed(&mut self, place: Place) -> bool {
        self.lowered.clauses[place.clause].branches[place.branch].accessible_from.is_some()
            || [Want::Pass, Want::Diverge].into_iter().any(|want| {
                !self.may_be_ruled_out(&self.surroundings.around(&self.own(place, want), &self.earlier(place)))
            })
    }
}

pub(super) fn has_written_bang(lowered: &LoweredMatch<'_>) -> bool {
    let mut found = false;
    for arm in lowered.choice.arms {
        for_each_guard(arm.guards, &mut |guard| found |= matches!(guard, Guard::Force(_, Force::Bang(Some(_)))));
    }
    found
}
