//! One match: lowers its clauses, has it judged, and goes on into its right-hand sides.

use super::Walker;
use super::path::{Path, surroundings};
use crate::coverage::guards::{Arm, Choice, Guard, Var};
use crate::coverage::sharing::Subject;
use crate::coverage::verdict::{Extras, LoweredBranch, LoweredClause, LoweredMatch, judge};
use crate::coverage::{Answer, Dead, Verdict};
use crate::facts::{Cause, MatchKind, UnreachableReason};
use crate::resolve::hir::{Clause, Local, Match, Pattern, PatternKind, address};
use crate::span::Span;
use smallvec::SmallVec;
use std::mem::take;

impl<'e, 't> Walker<'e, 't> {
    pub(super) fn matches(&mut self, body: &'t Match<'t>, columns: Vec<Var>, path: Path<'t>) {
        if let (Some(&ty), Some(&column)) = (self.enter(body).first(), columns.first()) {
            self.lowerer.solver.model.vars.give_type(column, ty);
        }
        let before = self.lowerer.guard_count;
        let clauses: Vec<LoweredClause<'t>> =
            body.clauses.iter().map(|clause| self.lower_clause(body, clause, &columns)).collect();
        let lowered = self.assemble(body.kind.clone(), body.span, columns, clauses, before);
        let (subjects, is_judged) = (self.subjects(lowered.choice.arms), !body.broken && !lowered.clauses.is_empty());
        let dead: Vec<Span> = if body.broken {
            self.give_up(lowered.kind.clone(), body.span, Cause::BrokenCode);
            Vec::new()
        } else {
            let verdict = self.decide(&lowered, if is_judged { subjects } else { u64::MAX }, path);
            verdict.dead.iter().map(|dead| dead.span).collect()
        };
        let may_lose_where = body.clauses.iter().skip(1).any(|clause| !clause.bindings.is_empty())
            && (!dead.is_empty() || !self.lowerer.typing.nodes.is_empty());
        let kept = if may_lose_where { self.lowerer.kept_clauses(body.clauses) } else { Vec::new() };
        let mut is_lost = false;
        for (at, (clause, lowered_clause)) in body.clauses.iter().zip(&lowered.clauses).enumerate() {
            clause.patterns.iter().for_each(|pattern| self.inside_pattern(pattern, path));
            // GHC starts afresh where no value arrives.
            let is_dead = |branch: &LoweredBranch| dead.binary_search(&branch.span).is_ok() || branch.restart.is_some();
            let inner = self.step(path, lowered_clause.patterns, Some((lowered.choice, at)), subjects);
            is_lost |= self.loses_values(lowered_clause.patterns);
            let is_unreached = is_lost || lowered_clause.branches.iter().all(is_dead) && !self.is_reached(inner);
            // A `where` and the guards know what the patterns found, but nothing of the `where` or of one another.
            let hidden = self.lowerer.hide(clause.bindings);
            self.forgetting_if(is_unreached, |this| {
                let inner = inner.filter(|_| !is_unreached);
                if kept.get(at) != Some(&false) {
                    this.bindings(clause.bindings, inner);
                }
                for guard in clause.branches.iter().flat_map(|branch| branch.guards) {
                    this.inside_statement(guard, inner);
                }
            });
            self.lowerer.restore(hidden);
            for (number, branch) in clause.branches.iter().enumerate() {
                let guards = lowered_clause.choice.arms[number].guards;
                is_lost |= self.loses_values(guards);
                let is_unreached = is_lost || is_dead(&lowered_clause.branches[number]);
                let innermost = self.step(inner, guards, Some((lowered_clause.choice, number)), subjects);
                self.forgetting_if(is_unreached, |this| {
                    this.expr(&branch.body, innermost.filter(|_| !is_unreached));
                });
            }
        }
    }

    /// GHC takes a newtype built around a constructor for that constructor, so no value gets past a test of it.
    fn loses_values(&mut self, guards: &'t [Guard<'t>]) -> bool {
        let vars = &self.lowerer.solver.model.vars;
        let is_confused = guards.iter().any(|guard| vars.is_unwrapped_by(guard));
        is_confused && !self.lowerer.options.unfold && !self.lowerer.guess()
    }

    /// In dead code, variables no longer stand for the values that they were bound to.
    fn forgetting_if(&mut self, is_dead: bool, visit: impl FnOnce(&mut Self)) {
        if !is_dead {
            return visit(self);
        }
        let lowerer = &mut self.lowerer;
        let known = (take(&mut lowerer.aliases), take(&mut lowerer.definitions), take(&mut lowerer.shared));
        let was_dead = std::mem::replace(&mut self.is_in_dead_code, true);
        visit(self);
        self.is_in_dead_code = was_dead;
        (self.lowerer.aliases, self.lowerer.definitions, self.lowerer.shared) = known;
    }

    fn lower_clause(&mut self, body: &'t Match<'t>, clause: &'t Clause<'t>, columns: &[Var]) -> LoweredClause<'t> {
        let (lowerer, has_suspects) = (&mut self.lowerer, !self.suspected.is_empty());
        let patterns = lowerer.collect(|lowerer| {
            for (at, (pattern, &column)) in clause.patterns.iter().zip(columns).enumerate() {
                // GHC names a column after the first clause's variable for it, if there is one.
                let named = body.clauses[0].patterns.get(at).and_then(name_of_whole);
                lowerer.matching(
                    Some(named.map_or(Subject::Column(address(body), at), Subject::Local)),
                    pattern,
                    column,
                );
            }
        });
        lowerer.define(clause.bindings);
        let span = clause.left;
        let mut arms: SmallVec<[Arm<'t>; 4]> = SmallVec::new();
        let branches = lowerer.engine.list(clause.branches.iter().map(|branch| {
            let mut restart = None;
            arms.push(Arm::of(lowerer.collect(|lowerer| restart = lowerer.guards(branch.guards))));
            LoweredBranch {
                span: branch.guards.iter().map(|guard| guard.span).reduce(Span::to).unwrap_or(span),
                restart,
                crashes: has_suspects && lowerer.is_crash(&branch.body),
            }
        }));
        LoweredClause { span, patterns, choice: Choice::new(lowerer.catalogue, &arms, false), branches }
    }

    pub(super) fn assemble(
        &self,
        kind: MatchKind,
        span: Span,
        columns: Vec<Var>,
        clauses: Vec<LoweredClause<'t>>,
        guards_before: u32,
    ) -> LoweredMatch<'t> {
        let engine = self.lowerer.engine;
        let whole = |clause: &LoweredClause<'t>| match clause.choice.arms {
            [only] if only.guards.is_empty() => Arm::of(clause.patterns),
            [only] => Arm::of(engine.list(clause.patterns.iter().chain(only.guards).copied())),
            _ => Arm::of(engine.list(clause.patterns.iter().copied().chain([Guard::Any(clause.choice)]))),
        };
        let choice =
            Choice::new(self.lowerer.catalogue, &clauses.iter().map(whole).collect::<SmallVec<[Arm<'t>; 8]>>(), false);
        LoweredMatch { kind, span, columns, choice, clauses, guard_count: self.lowerer.guard_count - guards_before }
    }

    /// A clause that is nothing but these guards.
    pub(super) fn bare_clause(&self, span: Span, patterns: &'t [Guard<'t>]) -> LoweredClause<'t> {
        let branches = self.lowerer.engine.list([LoweredBranch { span, restart: None, crashes: false }]);
        LoweredClause { span, patterns, choice: Choice::new(self.lowerer.catalogue, &[Arm::of(&[])], false), branches }
    }

    /// Judges a pattern that has no second chance. Its variables are bound lazily, so they stand for nothing yet.
    pub(super) fn single(
        &mut self,
        kind: MatchKind,
        span: Span,
        pattern: &'t Pattern<'t>,
        column: Var,
        path: Path<'t>,
    ) {
        let before = self.lowerer.guard_count;
        let mut locals = Vec::new();
        pattern.walk(&mut |part| locals.extend(part.binder()));
        let hidden = self.lowerer.hide_locals(locals);
        let guards = self.lowerer.collect(|lowerer| lowerer.pattern(pattern, column));
        self.lowerer.restore(hidden);
        let is_binding = kind == MatchKind::PatternBinding;
        if is_binding && guards.iter().any(|guard| matches!(guard, Guard::Force(..))) {
            self.lowerer.solver.model.assumed_inhabited.set(true);
        }
        let may_force_nothing = is_binding && !guards.is_empty() && !self.lowerer.typing.nodes.is_empty();
        if may_force_nothing || guards.iter().any(Guard::can_fail) {
            let lowered = self.assemble(kind, span, vec![column], vec![self.bare_clause(span, guards)], before);
            self.decide(&lowered, self.subjects(lowered.choice.arms), path);
        }
    }

    pub(super) fn give_up(&mut self, kind: MatchKind, span: Span, cause: Cause) {
        self.results.verdicts.push(Verdict { doubt: Some(cause), ..Verdict::open(kind, span) });
    }

    pub(super) fn decide(&mut self, lowered: &LoweredMatch<'t>, subjects: u64, path: Path<'t>) -> &Verdict<'t> {
        // An unfolded match is judged on its own, so that what hides a clause can be shown.
        let around = surroundings(path.filter(|_| !self.lowerer.options.unfold), subjects);
        let extras = Extras { bangs: self.bangs, suspected: &self.suspected };
        let mut verdict = judge(&mut self.lowerer.solver, lowered, &around, extras);
        // GHC starts afresh in a branch that it finds empty, and there its surroundings rule nothing out.
        let has_context = !around.passed.is_empty() || !around.failed.is_empty();
        if !verdict.dead.is_empty() && has_context {
            let is_by_context = |dead: &Dead<'t>| matches!(dead.reason, UnreachableReason::Enclosing);
            match self.lowerer.solver.exists(&around.goals(&[], &[])) {
                Answer::No => {
                    verdict = Verdict { doubt: Some(Cause::UnknownType), ..Verdict::open(verdict.kind, verdict.span) };
                }
                Answer::Unsure(cause) if verdict.dead.iter().any(is_by_context) => {
                    verdict.dead.retain(|dead| !is_by_context(dead));
                    verdict.redundant_bangs.clear();
                    verdict.doubt = Some(cause);
                }
                _ => {}
            }
        }
        // A lazy pattern that misses no value does no harm, even if there is none to match.
        if verdict.kind == MatchKind::LazyPattern && verdict.missing.is_none() {
            verdict.dead.clear();
        }
        self.results.verdicts.push(verdict);
        &self.results.verdicts[self.results.verdicts.len() - 1]
    }
}

fn name_of_whole(mut pattern: &Pattern<'_>) -> Option<Local> {
    while let PatternKind::Bang { inner, .. } | PatternKind::Lazy(inner) = pattern.kind {
        pattern = inner;
    }
    pattern.binder()
}
