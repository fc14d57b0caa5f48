//! The questions that the evaluator answers. Most are about a `Problem`: some clauses, tried in order on unknown values.

mod builders;
mod dead_branches;
mod escapes;
mod evidence;
mod values;

use std::ops::ControlFlow;

pub use self::builders::{Breakage, Loop};
pub use self::dead_branches::DeadBranch;
use super::machine::{Env, Eval, Evaluator, NodeId, Nodes, Options, Origin, Stop, Term};
use super::shape::Shape;
use crate::resolve::hir::{
    Branch, Clause, Constructed, Expr, ExprKind, Match, Pattern, PatternKind, StatementKind, address,
};
use crate::resolve::{DefId, known};
use crate::span::Span;
use crate::types::infer::Typing;
use crate::types::{Ty, Type};

/// The steps for one search, and how many more each branch of the problem earns.
const SEARCH_STEPS: u64 = 30_000;
const STEPS_PER_BRANCH: u64 = 500;

const WITH_INSTANCES: Options = Options {
    tries_instances: true,
    ignores_indices: false,
    proves_totality: false,
    seeks_match: false,
    watched: None,
};

/// A match, or the members of a set as if each were a clause.
#[derive(Clone, Copy)]
pub struct Problem<'t> {
    arms: &'t [Arm<'t>],
    /// The types of the columns, and what is assumed about their variables.
    types: &'t [Ty<'t>],
    givens: &'t [Ty<'t>],
}

/// One branch, with the patterns of its clause.
#[derive(Clone, Copy)]
struct Arm<'t> {
    clause: &'t Clause<'t>,
    branch: &'t Branch<'t>,
}

/// Values for the columns of a problem.
#[derive(Clone)]
pub struct Case<'t> {
    pub row: Vec<Shape<'t>>,
    types: &'t [Ty<'t>],
    /// The instances that it hangs on.
    pub instances: Vec<Ty<'t>>,
}

/// Whether a proof may use that a GADT's index rules constructors out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indices {
    Used,
    Ignored,
}

/// How one path through the arms goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Chosen(usize),
    /// This arm crashed or could not be followed. The path goes on as if it had failed.
    Stopped(usize),
    FellThrough,
}

type Visit<'v, 'e, 't> = &'v mut dyn FnMut(&mut Evaluator<'e, 't>, Event) -> ControlFlow<()>;

impl Problem<'_> {
    fn steps(&self) -> u64 {
        SEARCH_STEPS + STEPS_PER_BRANCH * self.arms.len() as u64
    }
}

fn stop_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

impl<'e, 't> Evaluator<'e, 't> {
    /// A match of the module being checked, if it names a synonym.
    pub fn match_problem(&self, body: &'t Match<'t>, typing: &Typing<'t>) -> Option<Problem<'t>> {
        let arms =
            || body.clauses.iter().flat_map(|clause| clause.branches.iter().map(move |branch| Arm { clause, branch }));
        arms().any(|arm| self.names_synonym(&arm)).then(|| {
            let (columns, givens) = typing.matches.get(&address(body)).copied().unwrap_or_default();
            let types = (0..body.arity).map(|at| self.inferred(columns.get(at).copied()));
            Problem { arms: self.engine.list(arms()), types: self.engine.list(types), givens }
        })
    }

    /// The same for the pattern of a binding.
    pub fn pattern_problem(&self, pattern: &'t Pattern<'t>, typing: &Typing<'t>) -> Option<Problem<'t>> {
        let arm = Some(self.bare_arm(pattern)).filter(|arm| self.names_synonym(arm))?;
        let ty = self.inferred(typing.nodes.get(&address(pattern)).copied());
        Some(Problem { arms: self.engine.list([arm]), types: self.engine.list([ty]), givens: &[] })
    }

    /// What inference could not work out, the patterns may still tell.
    fn inferred(&self, ty: Option<Ty<'t>>) -> Ty<'t> {
        self.engine.reset_budget();
        let fill = &mut |part: Ty<'t>| matches!(part, Type::Unknown | Type::Meta(_)).then(|| self.placeholder());
        self.engine.rewrite(ty.unwrap_or(self.engine.unknown), fill)
    }

    fn bare_arm(&self, pattern: &'t Pattern<'t>) -> Arm<'t> {
        let (span, patterns) = (pattern.span, std::slice::from_ref(pattern));
        let branches = self.engine.alloc([Branch { guards: &[], body: Expr { span, kind: ExprKind::Opaque(&[]) } }]);
        let clause =
            self.engine.alloc(Clause { span, left: span, patterns, type_binders: &[], bindings: &[], branches });
        Arm { clause, branch: &branches[0] }
    }

    /// Some constructors and synonyms, at the most general type that they share. `restriction` is the type after `::`.
    pub fn set_problem(&mut self, members: &[DefId], restriction: Option<DefId>) -> Option<Problem<'t>> {
        let engine = self.engine;
        self.within(u64::MAX, Options::default(), |this| {
            let subject = this.placeholder();
            for &member in members {
                engine.reset_budget();
                this.assume_type_of(member, subject).ok()?;
            }
            if let Some(def) = restriction.filter(|_| this.head(subject).is_none()) {
                let parameters =
                    engine.list((0..engine.data_arity(def)?).map(|at| engine.rigid(engine.hidden_name(at))));
                this.assume_equal(subject, engine.con(def, parameters)).ok()?;
            }
            let mut givens: Vec<Ty<'t>> = Vec::new();
            for &given in &this.heap.givens {
                engine.reset_budget();
                if !givens.iter().any(|other| this.are_equal(other, given)) {
                    givens.push(this.expand(given));
                }
            }
            let problem =
                Problem { arms: &[], types: engine.list([this.expand(subject)]), givens: engine.list(givens) };
            (this.heap.counts.doubts == 0 || this.head(subject).is_some()).then(|| this.with_members(problem, members))
        })
    }

    /// The same type, tested against other constructors and synonyms.
    pub fn with_members(&self, problem: Problem<'t>, members: &[DefId]) -> Problem<'t> {
        let engine = self.engine;
        let arm = |&constructor: &DefId| {
            let kind =
                PatternKind::Constructor(engine.alloc(Constructed { constructor, type_arguments: &[], fields: &[] }));
            self.bare_arm(engine.alloc(Pattern { span: Span::default(), kind }))
        };
        Problem { arms: engine.list(members.iter().map(arm)), ..problem }
    }

    /// Whether the type of a set is a library's type of numbers, characters or strings.
    pub fn is_of_constants(&self, problem: Problem<'t>) -> bool {
        let ty = problem.types[0];
        self.engine.reset_budget();
        self.number(ty).is_some()
            || self.head(ty).is_some_and(|(def, _)| known::is_foreign_number(def) || !def.is_resolved())
            || self.is_string(self.container(ty).map_or(ty, |container| container.list))
    }

    /// Narrows a type to one that a constructor or synonym can match.
    fn assume_type_of(&mut self, def: DefId, ty: Ty<'t>) -> Eval<()> {
        let declared = self.engine.pattern_type(def).ok_or(Stop::Unknown)?;
        let arbitrary = |name| self.engine.rigid(name);
        let (signature, _) = self.instantiate_pattern(declared, arbitrary, arbitrary);
        self.assume_equal(signature.result, ty)?;
        self.assume(signature.required)
    }

    /// Whether it is proved that every value matches, at any instance, through views that cannot crash.
    pub fn covers(&mut self, problem: Problem<'t>, indices: Indices) -> bool {
        let options =
            Options { ignores_indices: indices == Indices::Ignored, proves_totality: true, ..Options::default() };
        let mut has_values = false;
        let flow = self.search(problem, options, &mut |this, columns| {
            this.walk(problem.arms, 0, columns, &|_| true, &mut |this, event| {
                has_values = true;
                stop_if(!matches!(event, Event::Chosen(_)) || this.heap.counts.partial_calls > 0)
            })
        });
        flow.is_continue() && has_values
    }

    /// False only if it is proved that every value of this row matches some clause. An empty row is any value.
    pub fn may_miss(&mut self, problem: Problem<'t>, row: &[Shape<'t>]) -> bool {
        let flow = self.search(problem, Options::default(), &mut |this, columns| {
            this.explore(&|this| this.assume_row(columns, row), &mut |this, assumed| match assumed {
                Ok(_) => {
                    this.walk(problem.arms, 0, columns, &|_| true, &mut |_, event| stop_if(event == Event::FellThrough))
                }
                Err(_) => ControlFlow::Break(()),
            })
        });
        flow.is_break()
    }

    /// Gives each column an unknown value, and runs a search on them within the problem's budget.
    fn search(
        &mut self,
        problem: Problem<'t>,
        options: Options,
        work: &mut dyn FnMut(&mut Self, &[NodeId]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.within(problem.steps(), options, |this| {
            let doubts = this.heap.counts.doubts;
            if this.assume(problem.givens).is_err() {
                return ControlFlow::Break(());
            }
            // What the problem itself assumes holds, however little is known of it.
            this.heap.counts.doubts = doubts;
            let columns: Nodes =
                problem.types.iter().map(|ty| this.heap.add(Term::Unknown(Origin::Input), ty)).collect();
            work(this, &columns)
        })
    }

    /// Follows every path through the arms from `at` on, as long as `is_wanted` holds of the next one.
    fn walk(
        &mut self,
        arms: &[Arm<'t>],
        at: usize,
        columns: &[NodeId],
        is_wanted: &dyn Fn(usize) -> bool,
        visit: Visit<'_, 'e, 't>,
    ) -> ControlFlow<()> {
        let Some(&arm) = arms.get(at) else { return visit(self, Event::FellThrough) };
        if !is_wanted(at) {
            return ControlFlow::Continue(());
        }
        self.explore(&|this| this.attempt(arm, columns), &mut |this, result| {
            match result {
                Ok(true) => return visit(this, Event::Chosen(at)),
                Ok(false) => {}
                Err(_) => visit(this, Event::Stopped(at))?,
            }
            this.walk(arms, at + 1, columns, is_wanted, visit)
        })
    }

    /// A boolean guard of the match itself may go either way, as it may for GHC. Its author writes a last clause for
    /// the case that all fail, whatever arithmetic says.
    fn attempt(&mut self, arm: Arm<'t>, columns: &[NodeId]) -> Eval<bool> {
        let Some(mut env) = self.enter_clause(arm.clause, columns, Env::new(self.engine.here.id, &[]))? else {
            return Ok(false);
        };
        self.all(arm.branch.guards, |this, guard| match guard.kind {
            StatementKind::Expr(condition) => Ok(this.is_always_true(condition) || this.guess()),
            _ => this.passes(guard, &mut env),
        })
    }

    fn is_always_true(&self, condition: &Expr<'t>) -> bool {
        let (ExprKind::Global(def) | ExprKind::Constructor(def)) = condition.kind else { return false };
        [&known::OTHERWISE, &known::TRUE].iter().any(|known| self.engine.may_be(def, known))
    }

    fn narrowed_instances(&self) -> Vec<Ty<'t>> {
        self.heap.instances.iter().map(|instance| self.expand(instance)).collect()
    }
}
