//! Branches that no value reaches once synonyms are unfolded, and the earlier ones that take their values.

use std::cell::RefCell;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::values::Detail;
use super::{Arm, Case, Event, Problem, WITH_INSTANCES, stop_if};
use crate::evaluate::machine::{Evaluator, NodeId, Options};
use crate::resolve::hir::{Clause, Constructed, Expr, ExprKind, Pattern, PatternKind, Statement, StatementKind};
use crate::resolve::{DefId, known};
use crate::span::Span;
use crate::types::Ty;
use crate::with_stack;

/// The steps for the first walk through a match, for each of its branches.
const FIRST_WALK_STEPS_PER_BRANCH: u64 = 60;
/// How many synonyms in a row are looked through, to tell two patterns apart at a glance.
const MAX_SYNONYMS_FOLLOWED: usize = 4;
/// How many earlier branches are named as the cause.
const MAX_CAUSES_NAMED: usize = 8;
/// How many of a branch's paths are read for an example and its instances.
const MAX_PATHS_READ: usize = 64;

pub struct DeadBranch<'t> {
    /// The guards, else the clause's left-hand side.
    pub span: Span,
    pub has_synonym: bool,
    /// Its right-hand side is a call of `error`, so its author knows that it is dead.
    pub crashes: bool,
    /// Empty when no value matches the branch at all.
    pub hidden_by: Vec<Span>,
    /// A value that it matches.
    pub example: Option<Case<'t>>,
    /// The instances at which it matches any, if its type is a variable. The example's come first.
    pub instances: Vec<Ty<'t>>,
}

impl<'t> Arm<'t> {
    fn span(&self) -> Span {
        self.branch.guards.iter().map(|guard| guard.span).reduce(Span::to).unwrap_or(self.clause.left)
    }

    fn patterns(&self) -> impl Iterator<Item = &'t Pattern<'t>> {
        let in_guards = self.branch.guards.iter().filter_map(|guard| match guard.kind {
            StatementKind::Bind(pattern, _) => Some(pattern),
            _ => None,
        });
        self.clause.patterns.iter().chain(in_guards)
    }

    /// A function that is still a stub makes such a guard fail, and no synonym has a part in that.
    fn has_guard_on_call(&self) -> bool {
        let is_call = |guard: &Statement<'t>| {
            matches!(guard.kind, StatementKind::Bind(_, Expr { kind: ExprKind::Apply(..), .. }))
        };
        self.branch.guards.iter().any(is_call)
    }

    fn is_in(&self, clause: &Clause<'t>) -> bool {
        std::ptr::eq(self.clause, clause)
    }
}

impl<'t> Evaluator<'_, 't> {
    pub(super) fn names_synonym(&self, arm: &Arm<'t>) -> bool {
        !self.synonyms_in(arm).is_empty()
    }

    /// A library's synonyms do not count. Its users take them for constructors, as its pragmas ask them to.
    fn synonyms_in(&self, arm: &Arm<'t>) -> SmallVec<[DefId; 2]> {
        let mut found = SmallVec::new();
        for pattern in arm.patterns() {
            pattern.walk(&mut |part| match part.kind {
                PatternKind::Constructor(&Constructed { constructor, .. })
                    if constructor.module.is_source() && self.engine.synonym(constructor).is_some() =>
                {
                    found.push(constructor);
                }
                _ => {}
            });
        }
        found
    }

    /// A synonym such as `pattern Gone <- (const False -> True)` stands in for what another version of a library has.
    fn is_placeholder(&mut self, synonym: DefId) -> bool {
        self.set_problem(&[synonym], None).is_none_or(|alone| self.never_matches(alone, alone.arms[0]))
    }

    /// The branches that are dead at every visible instance, where a synonym has a part in that.
    pub fn dead_branches(&mut self, problem: Problem<'t>) -> Vec<DeadBranch<'t>> {
        let mut dead = Vec::new();
        for at in self.unreached(problem) {
            let arm = problem.arms[at];
            let rivals: Vec<Arm<'t>> =
                problem.arms[..at].iter().copied().filter(|it| !self.are_apart(it, &arm)).collect();
            let has_synonym = [arm].iter().chain(&rivals).any(|it| self.names_synonym(it));
            // The budget follows the arms that have a say, not the whole match.
            let narrowed = Problem { arms: &problem.arms[..rivals.len()], ..problem };
            if has_synonym && !self.is_meant_to_stay(arm) && self.is_hidden(narrowed, arm, &rivals) {
                dead.extend(self.explain(narrowed, arm, &rivals));
            }
        }
        dead
    }

    /// One short walk through the whole match reaches most branches. A path with a guess proves nothing, since the
    /// branch's own patterns may settle what was guessed.
    fn unreached(&mut self, problem: Problem<'t>) -> Vec<usize> {
        let unreached: RefCell<Vec<usize>> = RefCell::new(self.arms_near_synonyms(problem.arms));
        let is_wanted = |at: usize| unreached.borrow().last().is_some_and(|&last| at <= last);
        _ = self.within(FIRST_WALK_STEPS_PER_BRANCH * problem.arms.len() as u64, WITH_INSTANCES, |this| {
            this.search(problem, WITH_INSTANCES, &mut |this, columns| {
                this.walk(problem.arms, 0, columns, &is_wanted, &mut |this, event| {
                    let mut unreached = unreached.borrow_mut();
                    if let Event::Chosen(at) | Event::Stopped(at) = event
                        && this.heap.counts.guesses == 0
                        && let Ok(position) = unreached.binary_search(&at)
                    {
                        unreached.remove(position);
                    }
                    stop_if(unreached.is_empty())
                })
            })
        });
        unreached.into_inner()
    }

    /// The arms that name a synonym, or that an earlier one which does may hide.
    fn arms_near_synonyms(&self, arms: &[Arm<'t>]) -> Vec<usize> {
        let (mut with_synonym, mut near): (Vec<&Arm<'t>>, _) = (Vec::new(), Vec::new());
        for (at, arm) in arms.iter().enumerate() {
            let names_synonym = self.names_synonym(arm);
            if names_synonym || with_synonym.iter().any(|earlier| !self.are_apart(earlier, arm)) {
                near.push(at);
            }
            with_synonym.extend(names_synonym.then_some(arm));
        }
        near
    }

    /// Whether two arms ask for different constructors in the same place, so that neither can hide the other.
    fn are_apart(&self, one: &Arm<'t>, other: &Arm<'t>) -> bool {
        one.clause.patterns.iter().zip(other.clause.patterns).any(|(this, that)| self.patterns_clash(this, that))
    }

    fn patterns_clash(&self, one: &Pattern<'t>, other: &Pattern<'t>) -> bool {
        match (one.kind, other.kind) {
            (PatternKind::As(_, inner) | PatternKind::Bang { inner, .. }, _) => self.patterns_clash(inner, other),
            (_, PatternKind::As(_, inner) | PatternKind::Bang { inner, .. }) => self.patterns_clash(one, inner),
            (PatternKind::Constructor(this), PatternKind::Constructor(that))
                if this.constructor == that.constructor =>
            {
                let clashes = |(key, field): &(_, Pattern<'t>)| {
                    that.fields.iter().any(|(at, other)| at == key && with_stack(|| self.patterns_clash(field, other)))
                };
                self.is_real(this.constructor) && this.fields.iter().any(clashes)
            }
            (PatternKind::Constructor(this), PatternKind::Constructor(that)) => {
                let [this, that] = [this, that].map(|used| self.outermost_constructor(used.constructor));
                this.zip(that).is_some_and(|(this, that)| this != that)
            }
            _ => false,
        }
    }

    /// A constructor itself, or the one that a synonym's pattern starts with.
    fn outermost_constructor(&self, mut def: DefId) -> Option<DefId> {
        for _ in 0..MAX_SYNONYMS_FOLLOWED {
            if self.is_real(def) {
                return Some(def);
            }
            let pattern = self.engine.synonym_body(def)?.pattern;
            let PatternKind::Constructor(used) = pattern.kind else { return None };
            if self.is_guessed(def.module, pattern.span) {
                return None;
            }
            def = used.constructor;
        }
        None
    }

    fn is_real(&self, constructor: DefId) -> bool {
        constructor.is_resolved() && self.engine.synonym(constructor).is_none()
    }

    fn is_meant_to_stay(&self, arm: Arm<'t>) -> bool {
        arm.branch.guards.iter().any(|guard| match guard.kind {
            StatementKind::Expr(condition) => {
                matches!(condition.kind, ExprKind::Global(def) if self.engine.may_be(def, &known::CONSIDER_ACCESSIBLE))
            }
            _ => false,
        })
    }

    /// Runs a search on each path on which an arm may match.
    fn where_matched(
        &mut self,
        problem: Problem<'t>,
        arm: Arm<'t>,
        seeks_match: bool,
        work: &mut dyn FnMut(&mut Self, &[NodeId]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.search(problem, WITH_INSTANCES, &mut |this, columns| {
            let attempt = |this: &mut Self| {
                this.options.seeks_match = seeks_match;
                let result = this.attempt(arm, columns);
                this.options.seeks_match = false;
                result
            };
            this.explore(&attempt, &mut |this, result| match result {
                Ok(false) => ControlFlow::Continue(()),
                _ => work(this, columns),
            })
        })
    }

    /// Whether the other arms take every value of this one. Trying it first leaves far fewer paths through them.
    fn is_hidden(&mut self, problem: Problem<'t>, arm: Arm<'t>, others: &[Arm<'t>]) -> bool {
        let flow = self.where_matched(problem, arm, true, &mut |this, columns| {
            this.walk(others, 0, columns, &|_| true, &mut |_, event| stop_if(event == Event::FellThrough))
        });
        flow.is_continue()
    }

    fn explain(&mut self, problem: Problem<'t>, arm: Arm<'t>, earlier: &[Arm<'t>]) -> Option<DeadBranch<'t>> {
        let (mut example, mut instances, mut takers, mut paths) = (None, Vec::<Ty<'t>>::new(), Vec::new(), 0);
        _ = self.where_matched(problem, arm, false, &mut |this, columns| {
            this.walk(earlier, 0, columns, &|_| true, &mut |this, event| {
                let Event::Chosen(taker) = event else { return ControlFlow::Continue(()) };
                takers.extend((!takers.contains(&taker)).then_some(taker));
                for instance in this.narrowed_instances() {
                    let is_new =
                        instances.iter().all(|it| this.instance_heads(&[it]) != this.instance_heads(&[instance]));
                    instances.extend(is_new.then_some(instance));
                }
                if this.heap.counts.guesses == this.heap.counts.shown_guesses {
                    _ = this.explore(&|this| this.case(columns, Detail::Everything, &[]), &mut |_, case| {
                        let depth = |case: &Case<'t>| case.row.iter().map(|shape| shape.depth()).max();
                        example = [example.take(), case.ok()].into_iter().flatten().min_by_key(depth);
                        ControlFlow::Break(())
                    });
                }
                paths += 1;
                stop_if(paths == MAX_PATHS_READ)
            })
        });
        // A synonym that no visible instance matches may be there for one that cannot be seen from here.
        if takers.is_empty()
            && (arm.has_guard_on_call()
                || !self.never_matches(problem, arm)
                || self.synonyms_in(&arm).into_iter().any(|it| self.is_placeholder(it)))
        {
            return None;
        }
        let shown = example.as_ref().map_or(&[][..], |case| &case.instances);
        instances
            .sort_by_key(|&it| shown.iter().all(|&other| self.instance_heads(&[it]) != self.instance_heads(&[other])));
        takers.sort_unstable();
        if takers.len() > 1
            && let Some(&only) = takers.iter().find(|&&at| self.is_hidden(problem, arm, &earlier[at..=at]))
        {
            takers = vec![only];
        }
        let has_synonym = self.names_synonym(&arm);
        if !has_synonym && !takers.iter().any(|&at| self.names_synonym(&earlier[at])) {
            return None;
        }
        let place =
            |&at: &usize| if earlier[at].is_in(arm.clause) { earlier[at].span() } else { earlier[at].clause.left };
        let mut hidden_by: Vec<Span> = takers.iter().map(place).take(MAX_CAUSES_NAMED).collect();
        hidden_by.dedup();
        let crashes = matches!(arm.branch.body.spine().0.kind, ExprKind::Global(def) if known::is_named_as_crash(def));
        Some(DeadBranch { span: arm.span(), has_synonym, crashes, hidden_by, example, instances })
    }

    fn never_matches(&mut self, problem: Problem<'t>, arm: Arm<'t>) -> bool {
        let flow = self.search(problem, Options::default(), &mut |this, columns| {
            this.explore(&|this| this.attempt(arm, columns), &mut |_, result| stop_if(result != Ok(false)))
        });
        flow.is_continue()
    }

    /// Whether a synonym adds nothing to the other members of a set.
    pub fn is_spare(&mut self, problem: Problem<'t>, synonym: DefId) -> bool {
        let arm = self.with_members(problem, &[synonym]).arms[0];
        self.is_hidden(problem, arm, problem.arms)
    }
}
