//! What unfolding adds to the verdict on a match: shadowed clauses, missing cases that cannot occur, and the matches
//! that trust a pragma or want one.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::coverage::catalogue::Set;
use crate::coverage::walk::Root;
use crate::coverage::witness::Value;
use crate::coverage::{Missing, Verdict};
use crate::evaluate::{DeadBranch, Indices, Problem, Shape};
use crate::facts::{MatchKind, Shadowed, WantedPragma};
use crate::resolve::DefId;
use crate::resolve::hir::{self, Binding, Expr, ExprKind, Match, Statement, StatementKind};
use crate::span::Span;
use crate::types::Ty;
use crate::types::infer::Typing;
use crate::types::print::Printer;
use crate::with_stack;

/// The matches of one declaration that name a synonym, by their spans.
#[derive(Default)]
pub(super) struct Unfolded<'t> {
    matches: FxHashMap<Span, UnfoldedMatch<'t>>,
}

struct UnfoldedMatch<'t> {
    kind: MatchKind,
    problem: Problem<'t>,
    dead: Vec<DeadBranch<'t>>,
}

/// A match that is total only by a pragma, and that some value may get through once it is unfolded.
pub(super) struct Trusting<'t> {
    pub kind: MatchKind,
    pub span: Span,
    pub problem: Problem<'t>,
    pub sets: Vec<&'t Set<'t>>,
}

impl Unfolded<'_> {
    pub fn dead_branches(&self) -> Vec<Span> {
        self.matches.values().flat_map(|unfolded| &unfolded.dead).map(|dead| dead.span).collect()
    }
}

impl<'t> Checker<'_, 't> {
    pub(super) fn unfold(&mut self, root: Root<'t>, typing: &Typing<'t>) -> Unfolded<'t> {
        let mut found = Sites { with_binds: self.walker.binds, ..Sites::default() };
        match root {
            Root::Binding(binding) => {
                found.note_bindings(std::slice::from_ref(binding));
                hir::exprs_in_bindings(std::slice::from_ref(binding), &mut |expr| found.note_all_in(expr));
            }
            Root::Matcher(pattern) => hir::views_in(pattern, &mut |expr| found.note_all_in(expr)),
            Root::Builder(body) => {
                found.note_match(body);
                body.for_each_expr(&mut |expr| found.note_all_in(expr));
            }
        }
        let mut unfolded = Unfolded::default();
        for body in found.matches.into_iter().filter(|body| !body.broken) {
            if let Some(problem) = self.evaluator.match_problem(body, typing) {
                let dead = self.evaluator.dead_branches(problem);
                unfolded.matches.insert(body.span, UnfoldedMatch { kind: body.kind.clone(), problem, dead });
            }
        }
        for (span, pattern) in found.pattern_bindings {
            if let Some(problem) = self.evaluator.pattern_problem(pattern, typing) {
                unfolded
                    .matches
                    .insert(span, UnfoldedMatch { kind: MatchKind::PatternBinding, problem, dead: Vec::new() });
            }
        }
        unfolded
    }

    /// Records what unfolding shows of a match, and leaves out of its verdict the missing cases that cannot occur.
    /// Returns the pragma that would tell GHC that the match is total, if that is all that it lacks.
    pub(super) fn record_unfolded(
        &mut self,
        verdict: &mut Verdict<'t>,
        unfolded: &Unfolded<'t>,
    ) -> Option<WantedPragma> {
        let unfolded = unfolded.matches.get(&verdict.span).filter(|unfolded| unfolded.kind == verdict.kind)?;
        if self.module.text.is_guessed(verdict.span) {
            return None;
        }
        for dead in &unfolded.dead {
            self.record_shadowed(verdict, dead);
        }
        let problem = unfolded.problem;
        if verdict.trusted.iter().any(|set| self.refutation(set).is_some()) && self.evaluator.may_miss(problem, &[]) {
            let (kind, sets) = (verdict.kind.clone(), verdict.trusted.clone());
            self.trusting.push(Trusting { kind, span: verdict.span, problem, sets });
        }
        self.drop_unreachable_cases(problem, verdict.missing.as_mut()?);
        self.evaluator.covers(problem, Indices::Used).then(|| self.wanted_pragma(verdict))?
    }

    /// False if the pattern at this place names synonyms, and their definitions let every value through.
    pub(super) fn may_fail_once_unfolded(&mut self, pattern: Span, unfolded: &Unfolded<'t>) -> bool {
        unfolded.matches.get(&pattern).is_none_or(|unfolded| self.evaluator.may_miss(unfolded.problem, &[]))
    }

    fn record_shadowed(&mut self, verdict: &Verdict<'t>, dead: &DeadBranch<'t>) {
        let engine = self.engine;
        // Where GHC's own verdict is in doubt, so is whether it demands a clause that its author knows to be dead.
        let may_be_demanded = verdict.doubt.is_some() && (!dead.has_synonym || dead.crashes);
        if may_be_demanded
            || verdict.demanded.contains(&dead.span)
            || verdict.dead.binary_search_by_key(&dead.span, |dead| dead.span).is_ok()
        {
            return;
        }
        let example = dead.example.as_ref().filter(|case| case.row.iter().any(|shape| *shape != Shape::Any));
        self.found.shadowed.push(Shadowed {
            span: engine.span(dead.span),
            hidden_by: dead.hidden_by.iter().map(|&span| engine.span(span)).collect(),
            example: example.map(|case| Shape::write_row(engine, &case.row)),
            instances: self.written_instances(&dead.instances),
        });
    }

    /// If none can occur, GHC's cases are the only ones for the message, and stay in it. GHC still asks for what the
    /// added clauses leave out, so a catch-all has to follow them.
    fn drop_unreachable_cases(&mut self, problem: Problem<'t>, missing: &mut Missing<'t>) {
        let mut can_occur =
            |row: &Vec<Value<'t>>| self.evaluator.may_miss(problem, &row.iter().map(shape).collect::<Vec<_>>());
        let (completion, shown) = (&mut missing.completion, missing.rows.len());
        let (count, was_whole) = (completion.rows.len(), completion.is_total);
        completion.rows.retain(&mut can_occur);
        completion.is_total &= completion.rows.len() == count;
        let mut rows: Vec<Vec<Value<'t>>> = missing.rows.iter().filter(|row| can_occur(row)).cloned().collect();
        if missing.more && was_whole && completion.rows.len() < count {
            rows = completion.rows.iter().take(shown).cloned().collect();
            missing.more = completion.rows.len() > shown || rows.is_empty();
        }
        if !rows.is_empty() {
            missing.rows = rows;
        }
    }

    fn wanted_pragma(&mut self, verdict: &Verdict<'t>) -> Option<WantedPragma> {
        let members = verdict.groups.iter().find(|members| {
            let is_declared = |set: &&Set<'t>| set.members.iter().all(|member| members.contains(member));
            !self.catalogue.alternative(members[0]).sets.iter().any(is_declared) && self.cover(members, Indices::Used)
        })?;
        self.wanting.push((members.clone(), verdict.span));
        let in_source = members.iter().filter(|member| member.module.is_source());
        let mut homes: Vec<String> =
            in_source.map(|member| self.engine.program.interface(member.module).name.to_string()).collect();
        homes.sort();
        homes.dedup();
        Some(WantedPragma { members: self.written(members), homes })
    }

    /// Whether it is proved that some constructors and synonyms match every value of their type.
    pub(super) fn cover(&mut self, members: &[DefId], indices: Indices) -> bool {
        self.evaluator.set_problem(members, None).is_some_and(|problem| self.evaluator.covers(problem, indices))
    }

    pub(super) fn written_instances(&self, instances: &[Ty<'t>]) -> Vec<String> {
        self.engine.reset_budget();
        instances.iter().map(|&instance| Printer::new(self.engine, &[instance]).ty(instance)).collect()
    }
}

/// A literal becomes a wildcard, which can only make a case seem to occur.
fn shape<'t>(value: &Value<'t>) -> Shape<'t> {
    match value {
        Value::Built(def, fields) => Shape::Built(*def, with_stack(|| fields.iter().map(shape).collect())),
        _ => Shape::Any,
    }
}

/// The matches and pattern bindings in some code.
#[derive(Default)]
struct Sites<'t> {
    /// The patterns of `do` binds count as pattern bindings.
    with_binds: bool,
    matches: Vec<&'t Match<'t>>,
    pattern_bindings: Vec<(Span, &'t hir::Pattern<'t>)>,
}

impl<'t> Sites<'t> {
    fn note_all_in(&mut self, root: &'t Expr<'t>) {
        root.walk(&mut |expr| match expr.kind {
            ExprKind::Lambda(body) | ExprKind::Case(_, body) => self.note_match(body),
            ExprKind::Let(bindings, _) => self.note_bindings(bindings),
            ExprKind::Block(_, statements) => self.note_statements(statements),
            _ => {}
        });
    }

    /// Notes a match and its local definitions. The expressions in them are left to `note_all_in`.
    fn note_match(&mut self, body: &'t Match<'t>) {
        self.matches.push(body);
        for clause in body.clauses {
            self.note_bindings(clause.bindings);
            clause.branches.iter().for_each(|branch| self.note_statements(branch.guards));
        }
    }

    fn note_statements(&mut self, statements: &'t [Statement<'t>]) {
        for statement in statements {
            match statement.kind {
                StatementKind::Let(bindings) => self.note_bindings(bindings),
                StatementKind::Bind(pattern, _) if self.with_binds => {
                    self.pattern_bindings.push((pattern.span, pattern))
                }
                _ => {}
            }
        }
    }

    fn note_bindings(&mut self, bindings: &'t [Binding<'t>]) {
        for binding in bindings {
            if let Binding::Pattern { span, pattern, .. } = *binding {
                self.pattern_bindings.push((span, pattern));
            }
            if let Binding::Function { body, .. } | Binding::Pattern { body, .. } = *binding {
                with_stack(|| self.note_match(body));
            }
        }
    }
}
