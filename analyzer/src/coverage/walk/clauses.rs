//! One match: has it lowered and judged, and goes on into its right-hand sides.

use super::path::{Path, Subjects, surroundings};
use super::scopes::Scope;
use super::{Walker, question};
use crate::coverage::ghc::{self, Name, Sees};
use crate::coverage::guards::{Guard, LoweredBranch, LoweredClause, LoweredMatch};
use crate::coverage::judge::{Extras, Verdict, judge};
use crate::coverage::variables::Var;
use crate::facts::{Cause, MatchKind};
use crate::resolve::hir::{Match, Pattern, address};
use crate::span::Span;

impl<'t> Walker<'_, 't> {
    pub(super) fn matches(&mut self, body: &'t Match<'t>, columns: Vec<Var>, path: Path<'t>) {
        if self.is_in_vain() {
            return;
        }
        if let (Some(&ty), Some(&column)) = (self.lowerer.enter(body, self.sees_givens).first(), columns.first()) {
            self.lowerer.give_type(column, ty);
        }
        let lowered = self.lowerer.clauses(body, columns, !self.suspected.is_empty());
        if self.is_in_vain() {
            return;
        }
        let (subjects, givens) = (self.subjects(lowered.choice.arms), *self.lowerer.givens());
        let dead: Vec<Span> = if body.broken {
            self.give_up(lowered.kind.clone(), body.span, Cause::BrokenCode);
            Vec::new()
        } else {
            // An empty `case` has no guards to tell what it depends on.
            let verdict = self.decide(&lowered, if body.clauses.is_empty() { Subjects::ALL } else { subjects }, path);
            verdict.body = Some(body);
            verdict.dead.iter().map(|dead| dead.span).collect()
        };
        if self.wildcards.is_some() && !body.broken && self.doubt_at(body.span).is_none() {
            self.describe_wildcards(body, &lowered, subjects, path);
        }
        let may_lose_where = body.clauses.iter().skip(1).any(|clause| !clause.bindings.is_empty())
            && (!dead.is_empty() || self.lowerer.has_types());
        let kept = may_lose_where.then(|| ghc::kept_clauses(self.catalogue, self.lowerer.module(), body.clauses));
        let starts_afresh =
            |branch: &LoweredBranch| ghc::starts_afresh(branch, dead.binary_search(&branch.span).is_ok());
        let mut values_are_lost = false;
        let was_under_guess = self.is_under_guess;
        self.is_under_guess |= self.has_guessed_clauses(body);
        for (at, (clause, lowered_clause)) in body.clauses.iter().zip(&lowered.clauses).enumerate() {
            clause.patterns.iter().for_each(|pattern| self.inside_pattern(pattern, path));
            let inner = self.step(path, lowered_clause.patterns, Some((lowered.choice, at)), subjects);
            values_are_lost |= self.loses_values(lowered_clause.patterns);
            let is_dead =
                values_are_lost || lowered_clause.branches.iter().all(starts_afresh) && !self.is_reached(inner);
            // A `where` and the guards know what the patterns found, but nothing of the `where` or of one another.
            let hidden = self.lowerer.hide(clause.bindings);
            self.visit(Scope { code: address(clause), path: inner, givens: &givens, is_dead }, |this, path| {
                if kept.as_ref().is_none_or(|kept| kept[at]) {
                    this.bindings(clause.bindings, path);
                }
                for (number, branch) in
                    clause.branches.iter().enumerate().filter(|(_, branch)| !branch.guards.is_empty())
                {
                    let path = if is_dead {
                        path
                    } else {
                        this.step_into_guards(path, (lowered_clause.choice, number), subjects)
                    };
                    branch.guards.iter().for_each(|guard| this.inside_statement(guard, path));
                }
            });
            self.lowerer.restore(hidden);
            for (number, branch) in clause.branches.iter().enumerate() {
                let guards = lowered_clause.choice.arms[number].guards;
                values_are_lost |= self.loses_values(guards);
                let is_dead = values_are_lost || starts_afresh(&lowered_clause.branches[number]);
                let innermost = self.step(inner, guards, Some((lowered_clause.choice, number)), subjects);
                let scope = Scope { code: address(branch), path: innermost, givens: &givens, is_dead };
                self.visit(scope, |this, path| this.expr(&branch.body, path));
            }
        }
        self.is_under_guess = was_under_guess;
    }

    /// Whether GHC lets no value past these guards, neither to match nor to fall through.
    fn loses_values(&mut self, guards: &'t [Guard<'t>]) -> bool {
        guards.iter().any(|guard| ghc::confuses_newtype(self.lowerer.variables(), guard))
            && self.lowerer.ghc_sees(Sees::PerhapsNot)
    }

    /// Judges a pattern that has no second chance.
    pub(super) fn single(
        &mut self,
        kind: MatchKind,
        span: Span,
        name: Option<Name>,
        pattern: &'t Pattern<'t>,
        column: Var,
        path: Path<'t>,
    ) {
        let (guards, guard_count) = self.lowerer.lone_pattern(name, pattern, column);
        // A binding that cannot fail is still inaccessible if it forces a value of an empty type.
        let is_binding = kind == MatchKind::PatternBinding;
        self.results.assumed_inhabited |= is_binding && guards.iter().any(|guard| matches!(guard, Guard::Force(..)));
        let may_force_nothing = is_binding && !guards.is_empty() && self.lowerer.has_types();
        let can_fail = guards.iter().any(Guard::can_fail);
        if may_force_nothing || can_fail {
            let clauses = vec![LoweredClause::bare(self.catalogue, span, guards)];
            let lowered = LoweredMatch::new(self.catalogue, kind, span, vec![column], clauses, guard_count);
            let verdict = self.decide(&lowered, self.subjects(lowered.choice.arms), path);
            verdict.is_uncounted = !can_fail && !verdict.has_findings();
            if verdict.has_findings() && is_binding {
                self.excuse_unlifted_binding(pattern);
            }
        }
    }

    /// Takes back the last verdict's findings if GHC does not check the binding.
    fn excuse_unlifted_binding(&mut self, pattern: &'t Pattern<'t>) {
        let mut answers = Vec::new();
        pattern.walk(&mut |part| {
            if part.binder().is_some() {
                let ty = self.lowerer.type_of_node(part).unwrap_or(self.catalogue.engine.unknown);
                answers.push(ghc::skips_binding_of(self.catalogue, self.lowerer.module(), ty, self.lowerer.givens()));
            }
        });
        let Some(verdict) = self.results.verdicts.last_mut() else { return };
        if answers.contains(&Some(true)) {
            *verdict = Verdict::total(MatchKind::PatternBinding, verdict.span);
        } else if answers.contains(&None) {
            verdict.withhold(Cause::UnknownType);
        }
    }

    pub(super) fn give_up(&mut self, kind: MatchKind, span: Span, cause: Cause) {
        self.results.verdicts.push(Verdict::undecided(kind, span, cause));
    }

    pub(super) fn decide(
        &mut self,
        lowered: &LoweredMatch<'t>,
        subjects: Subjects,
        path: Path<'t>,
    ) -> &mut Verdict<'t> {
        let around = surroundings(path, subjects);
        let extras = Extras { bangs: self.bangs, suspected: &self.suspected, is_screening: self.is_screening };
        self.catalogue.engine.reset_budget();
        let mut verdict =
            match self.suspected.is_empty() && self.splitter.is_faultless(self.lowerer.variables(), lowered, &around) {
                true => Verdict::total(lowered.kind.clone(), lowered.span),
                false => judge(&mut self.solver, question(&self.lowerer), lowered, &around, extras),
            };
        if verdict.has_findings()
            && let Some(cause) = self.doubt_at(lowered.span)
        {
            verdict.withhold(cause);
            verdict.is_total = false;
        }
        self.needs_types |= self.is_screening && !verdict.is_quiet();
        self.results.verdicts.push(verdict);
        let last = self.results.verdicts.len() - 1;
        &mut self.results.verdicts[last]
    }
}
