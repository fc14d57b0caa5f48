//! Long-distance information: what the enclosing matches say of the values that reach an expression.

use super::{Walker, question};
use crate::coverage::ghc;
use crate::coverage::guards::{Arm, Choice, Guard, for_each_guard};
use crate::coverage::judge::{Surroundings, may_be_reached};
use crate::coverage::solve::{Goal, Want};
use crate::coverage::variables::Var;

/// How many enclosing steps are consulted, which keeps very long blocks linear. Past it, a missing case is undecided.
const MAX_STEPS_OUTWARD: usize = 400;

/// One step on the way to an expression: guards that passed, after the earlier arms of a choice failed.
pub(super) struct Step<'t> {
    outer: Path<'t>,
    passed: &'t [Guard<'t>],
    failed: Option<(&'t Choice<'t>, usize)>,
    subjects: Subjects,
    /// GHC may not know of it.
    only_excuses: bool,
}

pub(super) type Path<'t> = Option<&'t Step<'t>>;

/// The values that a match looks at, hashed into bits. Matches without a bit in common have no bearing on each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Subjects(u64);

impl Subjects {
    const NONE: Subjects = Subjects(0);
    pub(super) const ALL: Subjects = Subjects(u64::MAX);
    /// The last bit stands for types: any two matches that refine them may bear on each other.
    const TYPES: Subjects = Subjects(1 << Subjects::VALUE_BITS);
    const VALUE_BITS: u32 = u64::BITS - 1;

    fn of(root: Var) -> Subjects {
        Subjects(1 << (root.0 % Subjects::VALUE_BITS))
    }

    fn and(self, other: Subjects) -> Subjects {
        Subjects(self.0 | other.0)
    }

    fn meets(self, other: Subjects) -> bool {
        self.0 & other.0 != 0
    }
}

impl<'t> Walker<'_, 't> {
    pub(super) fn step(
        &self,
        outer: Path<'t>,
        passed: &'t [Guard<'t>],
        failed: Option<(&'t Choice<'t>, usize)>,
        subjects: Subjects,
    ) -> Path<'t> {
        let failed = failed.filter(|&(_, earlier)| earlier > 0);
        if passed.is_empty() && failed.is_none() {
            return outer;
        }
        Some(self.catalogue.engine.alloc(Step { outer, passed, failed, subjects, only_excuses: false }))
    }

    pub(super) fn step_past_statement(&self, outer: Path<'t>, passed: &'t [Guard<'t>]) -> Path<'t> {
        let (engine, subjects) = (self.catalogue.engine, self.subjects(&[Arm::of(passed)]));
        let only_excuses = !ghc::remembers_statements(engine);
        Some(engine.alloc(Step { outer, passed, failed: None, subjects, only_excuses }))
    }

    /// The path for the expressions inside the guards of a branch.
    pub(super) fn step_into_guards(
        &self,
        outer: Path<'t>,
        (branches, at): (&'t Choice<'t>, usize),
        subjects: Subjects,
    ) -> Path<'t> {
        let (engine, passed) = (self.catalogue.engine, branches.arms[at].guards);
        if !ghc::remembers_guards_in_guards(engine) {
            return outer;
        }
        Some(engine.alloc(Step { outer, passed, failed: Some((branches, at)), subjects, only_excuses: true }))
    }

    pub(super) fn subjects(&self, arms: &[Arm<'t>]) -> Subjects {
        let (variables, has_types) = (self.lowerer.variables(), self.lowerer.has_types());
        let mut subjects = Subjects::NONE;
        for arm in arms {
            for_each_guard(arm.guards, &mut |guard| {
                let (var, bears_on_types) = match guard {
                    Guard::Test(test) => {
                        let refines = test.alternative.refines || !test.existentials.is_empty();
                        (test.var, refines || has_types && !test.alternative.strict_fields.is_empty())
                    }
                    Guard::Force(var, _) => (*var, has_types),
                    _ => return,
                };
                let types = if bears_on_types { Subjects::TYPES } else { Subjects::NONE };
                subjects = subjects.and(Subjects::of(variables[var].root)).and(types);
            });
        }
        subjects
    }

    pub(super) fn is_reached(&mut self, path: Path<'t>) -> bool {
        may_be_reached(&mut self.solver, question(&self.lowerer), &surroundings(path, Subjects::ALL))
    }
}

/// The steps of a path that bear on these subjects, directly or through one another.
pub(super) fn surroundings(path: Path<'_>, mut subjects: Subjects) -> Surroundings<'_> {
    let mut around = Surroundings::default();
    let steps = |subjects: Subjects| {
        let all = std::iter::successors(path, |step| step.outer).take(MAX_STEPS_OUTWARD);
        all.filter(move |step| step.subjects.meets(subjects))
    };
    loop {
        let linked = steps(subjects).fold(subjects, |all, step| all.and(step.subjects));
        if std::mem::replace(&mut subjects, linked) == linked {
            break;
        }
    }
    for step in steps(subjects) {
        let failed = step.failed.map(|(choice, earlier)| Goal::Skip(choice, 0, earlier));
        if step.only_excuses {
            around.excuses.extend(failed.into_iter().chain([Goal::Run(step.passed, Want::Pass)]));
        } else {
            around.passed.push(Goal::Granted(step.passed));
            around.failed.extend(failed);
        }
    }
    around.is_cut = std::iter::successors(path, |step| step.outer).nth(MAX_STEPS_OUTWARD).is_some();
    around.passed.reverse();
    around.excuses.reverse();
    around
}
