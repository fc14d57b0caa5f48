//! The code behind a clause's patterns or a branch's guards, where GHC starts afresh if no value gets there.

use super::path::{Path, Subjects, surroundings};
use super::{Walker, question};
use crate::coverage::ghc::{self, Sees};
use crate::coverage::judge::{Verdict, may_be_found_dead};
use crate::coverage::solve::Question;
use crate::types::givens::Givens;

pub(super) struct Scope<'g, 't> {
    /// The address of the clause or the branch.
    pub code: usize,
    pub path: Path<'t>,
    /// The constraints around its match.
    pub givens: &'g Givens<'t>,
    pub is_dead: bool,
}

impl<'t> Walker<'_, 't> {
    /// Visits code with what is known on the path to it or, if it is dead, with nothing known.
    pub(super) fn visit(&mut self, scope: Scope<'_, 't>, visit: impl FnOnce(&mut Self, Path<'t>)) {
        if self.perhaps_dead.contains(&scope.code) && !self.lowerer.ghc_sees(ghc::SEES_UNPROVED_BRANCH) {
            return self.visit_afresh(Sees::No, visit);
        }
        if scope.is_dead {
            return self.visit_afresh(ghc::SEES_GIVENS_IN_DEAD_CODE, visit);
        }
        let before = self.results.verdicts.len();
        visit(self, scope.path);
        // Starting afresh only adds values, so it cannot take back a missing case.
        let finds_redundancy = |verdict: &Verdict<'t>| !verdict.dead.is_empty() || !verdict.redundant_bangs.is_empty();
        if self.results.verdicts[before..].iter().any(finds_redundancy) {
            let basis = Question { givens: scope.givens, ..question(&self.lowerer) };
            if may_be_found_dead(&mut self.solver, basis, &surroundings(scope.path, Subjects::ALL))
                && self.lowerer.ghc_sees(ghc::SEES_UNPROVED_BRANCH)
            {
                self.perhaps_dead.insert(scope.code);
            }
        }
    }

    fn visit_afresh(&mut self, sees_givens: Sees, visit: impl FnOnce(&mut Self, Path<'t>)) {
        let (forgotten, outside) = (self.lowerer.forget_all(), self.sees_givens);
        if outside != Sees::No {
            self.sees_givens = sees_givens;
        }
        visit(self, None);
        self.sees_givens = outside;
        self.lowerer.remember(forgotten);
    }
}
