//! Guard trees: the small language to which every pattern and guard is lowered.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::catalogue::{Alternative, Catalogue};
use super::variables::Var;
use crate::facts::{Cause, MatchKind};
use crate::span::Span;
use crate::types::Ty;
use crate::with_stack;

/// Shorter choices are searched without an index.
const MIN_INDEXED_ARMS: usize = 8;
/// Shorter choices keep their order, which is the natural one for examples.
const MIN_REORDERED_ARMS: usize = 16;

/// The guard tree of one match.
pub struct LoweredMatch<'t> {
    pub kind: MatchKind,
    pub span: Span,
    /// The values that are matched: a function's arguments, or the scrutinee of a `case`.
    pub columns: Vec<Var>,
    /// One arm for each clause: its patterns, then the choice among its branches.
    pub choice: &'t Choice<'t>,
    pub clauses: Vec<LoweredClause<'t>>,
    pub guard_count: u32,
}

pub struct LoweredClause<'t> {
    pub span: Span,
    pub patterns: &'t [Guard<'t>],
    /// One arm for each branch.
    pub choice: &'t Choice<'t>,
    pub branches: &'t [LoweredBranch],
}

/// One right-hand side, with the guards before it.
#[derive(Clone, Copy)]
pub struct LoweredBranch {
    pub span: Span,
    /// If it has a `considerAccessible`, how many guards come before the last one.
    pub accessible_from: Option<usize>,
    /// Its right-hand side is a call of `error`, so its author knows that it is dead.
    pub crashes: bool,
}

impl<'t> LoweredMatch<'t> {
    pub fn new(
        catalogue: &Catalogue<'_, 't>,
        kind: MatchKind,
        span: Span,
        columns: Vec<Var>,
        clauses: Vec<LoweredClause<'t>>,
        guard_count: u32,
    ) -> LoweredMatch<'t> {
        let engine = catalogue.engine;
        let whole = |clause: &LoweredClause<'t>| match clause.choice.arms {
            [only] if only.guards.is_empty() => Arm::of(clause.patterns),
            [only] => Arm::of(engine.list(clause.patterns.iter().chain(only.guards).copied())),
            _ => Arm::of(engine.list(clause.patterns.iter().copied().chain([Guard::Any(clause.choice)]))),
        };
        let arms: SmallVec<[Arm<'t>; 8]> = clauses.iter().map(whole).collect();
        LoweredMatch { kind, span, columns, choice: Choice::new(catalogue, &arms), clauses, guard_count }
    }
}

impl<'t> LoweredClause<'t> {
    /// A clause that is nothing but these guards.
    pub fn bare(catalogue: &Catalogue<'_, 't>, span: Span, patterns: &'t [Guard<'t>]) -> LoweredClause<'t> {
        let branches = catalogue.engine.list([LoweredBranch { span, accessible_from: None, crashes: false }]);
        LoweredClause { span, patterns, choice: Choice::new(catalogue, &[Arm::of(&[])]), branches }
    }
}

#[derive(Clone, Copy)]
pub enum Guard<'t> {
    Force(Var, Force),
    /// Forces too, unless the alternative is a newtype's constructor.
    Test(Test<'t>),
    Any(&'t Choice<'t>),
    /// May pass or fail, for all that is known.
    Unsure(&'t Cause),
}

#[derive(Clone, Copy)]
pub enum Force {
    /// With the span of the pattern under it, if it is written.
    Bang(Option<Span>),
    EmptyCase,
}

#[derive(Clone, Copy)]
pub struct Test<'t> {
    pub var: Var,
    pub alternative: &'t Alternative<'t>,
    /// The names that inference gave to this pattern's existentials.
    pub existentials: &'t [Ty<'t>],
    /// Grows in the order in which tests run.
    pub order: u32,
}

/// Alternatives tried in turn: the clauses of a match, the branches of a clause, or an or-pattern.
pub struct Choice<'t> {
    pub arms: &'t [Arm<'t>],
    index: Option<Index<'t>>,
}

#[derive(Clone, Copy)]
pub struct Arm<'t> {
    pub guards: &'t [Guard<'t>],
}

/// Finds the arms that can still match once the constructor of `var` is known.
struct Index<'t> {
    var: Var,
    group: u32,
    /// Alternative and arm, sorted.
    keyed: &'t [(u32, u32)],
    unkeyed: &'t [u32],
}

impl<'t> Arm<'t> {
    pub fn of(guards: &'t [Guard<'t>]) -> Arm<'t> {
        Arm { guards }
    }

    /// The first test that can fail, unless something else that can fail comes before it.
    pub fn key(&self) -> Option<&'t Test<'t>> {
        match self.guards.iter().find(|guard| guard.can_fail())? {
            Guard::Test(test) => Some(test),
            _ => None,
        }
    }
}

impl<'t> Choice<'t> {
    pub fn new(catalogue: &Catalogue<'_, 't>, arms: &[Arm<'t>]) -> &'t Choice<'t> {
        let engine = catalogue.engine;
        // Failing a pragma's member shrinks its set, so such an arm is never skipped.
        let key = |arm: &Arm<'t>| {
            let test = arm.key().filter(|test| !test.alternative.is_in_pragma())?;
            Some((test.var, test.alternative.exclusion_group()?, test.alternative.number))
        };
        let index =
            arms.iter().find_map(|arm| key(arm).filter(|_| arms.len() >= MIN_INDEXED_ARMS)).map(|(var, group, _)| {
                let (mut keyed, mut unkeyed) = (Vec::new(), Vec::new());
                // What an arm forces before its key may have no value, so the first arm to force it is never skipped.
                let mut forced = FxHashSet::from_iter([var]);
                for (at, arm) in (0..).zip(arms) {
                    let before = forced.len();
                    forced.extend(arm.guards.iter().map_while(Guard::merely_forces));
                    match key(arm).filter(|_| forced.len() == before) {
                        Some((other, other_group, number)) if (other, other_group) == (var, group) => {
                            keyed.push((number, at))
                        }
                        _ => unkeyed.push(at),
                    }
                }
                keyed.sort_unstable();
                Index {
                    var,
                    group,
                    keyed: engine.arena.alloc_slice_copy(&keyed),
                    unkeyed: engine.arena.alloc_slice_copy(&unkeyed),
                }
            });
        engine.alloc(Choice { arms: engine.arena.alloc_slice_copy(arms), index })
    }

    /// The same arms in the order in which to make them all fail: those that leave the search least choice come first.
    pub fn shortest_first(&'t self, catalogue: &Catalogue<'_, 't>) -> &'t Choice<'t> {
        let length = |arm: &Arm<'t>| arm.guards.len();
        if self.arms.len() < MIN_REORDERED_ARMS || self.arms.is_sorted_by_key(length) {
            return self;
        }
        let mut arms = self.arms.to_vec();
        arms.sort_by_key(length);
        Choice::new(catalogue, &arms)
    }

    /// The first arm from `start` on that may match, given a way to look up what a variable is known to be.
    pub fn next_candidate(&self, start: usize, solution: impl FnOnce(Var) -> Option<&'t Alternative<'t>>) -> usize {
        let Some(index) = &self.index else { return start };
        let Some(known) = solution(index.var).filter(|known| known.exclusion_group() == Some(index.group)) else {
            return start;
        };
        let from = (known.number, start as u32);
        let keyed =
            index.keyed.get(index.keyed.partition_point(|&entry| entry < from)).filter(|entry| entry.0 == from.0);
        let unkeyed = index.unkeyed.get(index.unkeyed.partition_point(|&arm| arm < from.1));
        keyed.map(|entry| &entry.1).into_iter().chain(unkeyed).min().map_or(self.arms.len(), |&arm| arm as usize)
    }
}

impl Guard<'_> {
    /// The variable that it looks at, if it cannot fail.
    fn merely_forces(&self) -> Option<Var> {
        match *self {
            Guard::Force(var, _) | Guard::Test(Test { var, .. }) if !self.can_fail() => Some(var),
            _ => None,
        }
    }

    pub fn can_fail(&self) -> bool {
        match self {
            Guard::Force(..) => false,
            Guard::Test(test) => test.alternative.can_fail(),
            Guard::Any(_) | Guard::Unsure(_) => true,
        }
    }
}

/// Visits every guard but the choices themselves.
pub fn for_each_guard<'t>(guards: &'t [Guard<'t>], visit: &mut dyn FnMut(&'t Guard<'t>)) {
    for guard in guards {
        match guard {
            Guard::Any(choice) => {
                choice.arms.iter().for_each(|arm| with_stack(|| for_each_guard(arm.guards, visit)));
            }
            _ => visit(guard),
        }
    }
}
