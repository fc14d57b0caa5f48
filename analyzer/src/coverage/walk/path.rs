//! Long-distance information: what the enclosing matches say of the values that reach an expression.

use super::Walker;
use crate::coverage::Answer;
use crate::coverage::catalogue::Kind;
use crate::coverage::guards::{Arm, Choice, Guard, for_each_guard};
use crate::coverage::search::{Goal, Want};
use crate::coverage::verdict::Surroundings;

/// One step on the way to an expression: guards that passed, after the earlier arms of a choice failed.
pub(super) struct Step<'t> {
    outer: Path<'t>,
    passed: &'t [Guard<'t>],
    failed: Option<(&'t Choice<'t>, usize)>,
    /// The values that its match looks at, hashed into bits.
    subjects: u64,
    /// It is a statement's pattern, which only recent versions of GHC remember.
    is_statement: bool,
}

pub(super) type Path<'t> = Option<&'t Step<'t>>;

/// Stands for types among the subjects: any two matches that refine types may bear on each other.
const TYPES: u64 = 1 << 63;

/// How many enclosing steps are consulted, which keeps very long blocks linear.
const MAX_STEPS_OUTWARD: usize = 400;

impl<'t> Walker<'_, 't> {
    pub(super) fn step(
        &self,
        outer: Path<'t>,
        passed: &'t [Guard<'t>],
        failed: Option<(&'t Choice<'t>, usize)>,
        subjects: u64,
    ) -> Path<'t> {
        let failed = failed.filter(|&(_, earlier)| earlier > 0);
        if passed.is_empty() && failed.is_none() {
            return outer;
        }
        Some(self.lowerer.engine.alloc(Step { outer, passed, failed, subjects, is_statement: false }))
    }

    pub(super) fn step_past_statement(&self, outer: Path<'t>, passed: &'t [Guard<'t>]) -> Path<'t> {
        let subjects = self.subjects(&[Arm::of(passed)]);
        Some(self.lowerer.engine.alloc(Step { outer, passed, failed: None, subjects, is_statement: true }))
    }

    pub(super) fn subjects(&self, arms: &[Arm<'t>]) -> u64 {
        let vars = &self.lowerer.solver.model.vars;
        let mut subjects = 0;
        for arm in arms {
            for_each_guard(arm.guards, &mut |guard| {
                let (var, bears_on_types) = match guard {
                    Guard::Test(test) => {
                        let is_typed = test.alternative.refines || !test.existentials.is_empty();
                        (
                            test.var,
                            is_typed
                                || !test.alternative.strict_fields.is_empty()
                                    && !matches!(test.alternative.kind, Kind::Unknown(_))
                                    && !self.lowerer.typing.nodes.is_empty(),
                        )
                    }
                    Guard::Force(var, _) => (*var, !self.lowerer.typing.nodes.is_empty()),
                    _ => return,
                };
                subjects |= 1 << (vars[var].root.0 % 63) | if bears_on_types { TYPES } else { 0 };
            });
        }
        subjects
    }

    pub(super) fn is_reached(&mut self, path: Path<'t>) -> bool {
        let around = surroundings(path, u64::MAX);
        self.lowerer.solver.allow(0);
        self.lowerer.solver.exists(&around.goals(&[], &[])) != Answer::No
    }
}

/// The steps of a path that bear on these subjects, directly or through one another.
pub(super) fn surroundings(path: Path<'_>, mut subjects: u64) -> Surroundings<'_> {
    let mut around = Surroundings::default();
    let steps = || std::iter::successors(path, |step| step.outer).take(MAX_STEPS_OUTWARD);
    loop {
        let linked =
            steps().filter(|step| step.subjects & subjects != 0).fold(subjects, |all, step| all | step.subjects);
        if std::mem::replace(&mut subjects, linked) == linked {
            break;
        }
    }
    for step in steps().filter(|step| step.subjects & subjects != 0) {
        let goals = if step.is_statement { &mut around.bound } else { &mut around.passed };
        goals.push(Goal::Run(step.passed, Want::Pass));
        around.failed.extend(step.failed.map(|(choice, earlier)| Goal::Skip(choice, 0, earlier)));
    }
    around.passed.reverse();
    around.bound.reverse();
    around
}
