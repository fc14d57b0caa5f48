//! Values that match no clause of a match, or no member of a set.
//!
//! A path on which every arm fails only *proposes* a value, since the path may rest on a guess, or on a number. The
//! value keeps its constructors and nothing else, and is *confirmed* if every path fails on it.
//!
//! ```haskell
//! pattern Low = Level 0
//! pattern High = Level 1
//! {-# COMPLETE Low, High #-}  -- `Level _` is proposed, and not confirmed
//! ```

use std::ops::ControlFlow;

use super::values::Detail;
use super::{Case, Event, Problem, WITH_INSTANCES, stop_if};
use crate::evaluate::machine::{Evaluator, NodeId, Stop};
use crate::evaluate::shape::Shape;
use crate::resolve::{DefId, ModuleId};
use crate::types::Ty;

/// How many values are proposed, and how many of them are kept once confirmed.
const MAX_PROPOSED: usize = 100;
const MAX_CONFIRMED: usize = 12;
/// At how many instances or indices a synonym is tried as evidence.
const MAX_TYPES_TRIED: usize = 16;
/// How many parts of a value are tried for whether they matter.
const MAX_PARTS_TRIED: usize = 32;

/// Parts of a value, each with the shape to show in its place.
type Replacements<'t> = Vec<(NodeId, Shape<'t>)>;
/// A search that is given the columns, and the nodes of a case's parts.
type CaseSearch<'s, E> = &'s mut dyn FnMut(&mut E, &[NodeId], &[NodeId]) -> ControlFlow<()>;

impl<'t> Evaluator<'_, 't> {
    /// The first few values that can be built and match no arm. `home` is the module of the pragma in question.
    pub fn escapes(&mut self, problem: Problem<'t>, home: ModuleId) -> Vec<Case<'t>> {
        let proposed = self.propose(problem, &|_| vec![Vec::new()]);
        self.confirm_all(problem, proposed, home)
    }

    /// The same for a match that trusts a false pragma, where one of the pragma's `escapes` is in the value.
    pub fn crashes(
        &mut self,
        problem: Problem<'t>,
        members: &[DefId],
        escapes: &[Case<'t>],
        home: ModuleId,
    ) -> Vec<Case<'t>> {
        let proposed = self.propose(problem, &|this| {
            let tried = this.heap.tried.iter().filter(|(def, _)| members.contains(def));
            let mut nodes: Vec<NodeId> = tried.map(|&(_, node)| this.heap.latest(node)).collect();
            nodes.sort();
            nodes.dedup();
            let in_place_of = |node: NodeId| escapes.iter().map(move |escape| vec![(node, escape.row[0].clone())]);
            nodes.into_iter().flat_map(in_place_of).collect()
        });
        self.confirm_all(problem, proposed, home)
    }

    /// Reads a value off each path that falls through, once for each list of parts that `variants` replaces in it.
    fn propose(&mut self, problem: Problem<'t>, variants: &dyn Fn(&Self) -> Vec<Replacements<'t>>) -> Vec<Case<'t>> {
        let mut proposed: Vec<Case<'t>> = Vec::new();
        _ = self.search(problem, WITH_INSTANCES, &mut |this, columns| {
            this.walk(problem.arms, 0, columns, &|_| true, &mut |this, event| {
                for named in if event == Event::FellThrough { variants(this) } else { Vec::new() } {
                    this.explore(&|this| this.case(columns, Detail::Constructors, &named), &mut |this, case| {
                        let is_new = |case: &Case<'t>| {
                            !proposed.iter().any(|other| other.row == case.row && this.have_same_instances(other, case))
                        };
                        proposed.extend(case.ok().filter(is_new));
                        stop_if(proposed.len() == MAX_PROPOSED)
                    })?;
                }
                ControlFlow::Continue(())
            })
        });
        proposed.sort_by_key(|case| case.row.iter().map(Shape::depth).max());
        proposed
    }

    /// Each path names the variables of an instance anew, so instances are told apart by the heads of their types.
    pub fn have_same_instances(&self, one: &Case<'t>, other: &Case<'t>) -> bool {
        self.instance_heads(&one.instances) == self.instance_heads(&other.instances)
    }

    pub(super) fn instance_heads(&self, instances: &[Ty<'t>]) -> Vec<Option<DefId>> {
        let types = instances.iter().filter_map(|instance| self.head(instance)).flat_map(|(_, types)| types);
        types.map(|ty| self.head(ty).map(|(def, _)| def)).collect()
    }

    fn confirm_all(&mut self, problem: Problem<'t>, proposed: Vec<Case<'t>>, home: ModuleId) -> Vec<Case<'t>> {
        let mut confirmed: Vec<Case<'t>> = Vec::new();
        for mut case in proposed {
            // One instance is enough to show, and a finding names only that one.
            let is_needless = |other: &Case<'t>| {
                !self.have_same_instances(other, &case) || other.row.iter().zip(&case.row).all(|(a, b)| a.includes(b))
            };
            if confirmed.len() == MAX_CONFIRMED || confirmed.iter().any(is_needless) || !self.confirm(problem, &case) {
                continue;
            }
            self.generalise(problem, &mut case);
            if self.can_build(problem, &case, home) {
                confirmed.retain(|other| !case.row.iter().zip(&other.row).all(|(a, b)| a.includes(b)));
                confirmed.push(case);
            }
        }
        confirmed
    }

    /// Whether there are such values, and every arm fails on all of them.
    fn confirm(&mut self, problem: Problem<'t>, case: &Case<'t>) -> bool {
        let mut exists = false;
        let flow = self.with_case(problem, case, &mut |this, columns, parts| {
            let is_certain = this.heap.counts.doubts == 0 && this.givens_hold_at_some_type();
            let is_inhabited = is_certain && parts.iter().all(|&part| this.has_values(this.heap.ty(part)));
            this.walk(problem.arms, 0, columns, &|_| true, &mut |_, event| {
                exists |= is_inhabited;
                stop_if(event != Event::FellThrough)
            })
        });
        flow.is_continue() && exists
    }

    /// Runs a search on each path on which the columns are of a case.
    pub(super) fn with_case(
        &mut self,
        problem: Problem<'t>,
        case: &Case<'t>,
        work: CaseSearch<'_, Self>,
    ) -> ControlFlow<()> {
        self.search(problem, WITH_INSTANCES, &mut |this, columns| {
            let assume = |this: &mut Self| {
                problem
                    .types
                    .iter()
                    .zip(case.types)
                    .try_for_each(|(ty, narrowed)| this.assume_narrowed(ty, narrowed))?;
                this.assume_row(columns, &case.row)
            };
            this.explore(&assume, &mut |this, parts| match parts {
                Ok(parts) => work(this, columns, &parts),
                Err(stop) => stop_if(stop != Stop::Crash),
            })
        })
    }

    /// Blanks each part of a value that makes no difference.
    fn generalise(&mut self, problem: Problem<'t>, case: &mut Case<'t>) {
        fn part<'s, 't>(row: &'s mut [Shape<'t>], path: &[usize]) -> &'s mut Shape<'t> {
            path[1..].iter().fold(&mut row[path[0]], |shape, &at| &mut shape.parts_mut()[at])
        }
        let mut paths: Vec<Vec<usize>> = (0..case.row.len()).rev().map(|at| vec![at]).collect();
        let mut tries = 0;
        while let Some(path) = paths.pop().filter(|_| tries < MAX_PARTS_TRIED) {
            let shape = std::mem::replace(part(&mut case.row, &path), Shape::Any);
            tries += usize::from(shape != Shape::Any);
            // A lone blank would show the reader nothing.
            let is_all = case.row.iter().all(|shape| *shape == Shape::Any);
            if shape != Shape::Any && (is_all || !self.confirm(problem, case)) {
                paths.extend((0..shape.parts().len()).rev().map(|at| [&path[..], &[at]].concat()));
                *part(&mut case.row, &path) = shape;
            }
        }
    }

    /// The synonym as a case, if it matches some values and no member of the set matches any of them. That its author
    /// wrote it is the evidence that such values exist, so this needs no view to unfold.
    pub fn escaping_synonym(&mut self, problem: Problem<'t>, synonym: DefId) -> Option<Case<'t>> {
        let row = vec![Shape::blank(self.engine, synonym)];
        let mut cases: Vec<Case<'t>> = Vec::new();
        let general = Case { row: row.clone(), types: problem.types, instances: Vec::new() };
        _ = self.with_case(problem, &general, &mut |this, columns, _| {
            let types = this.engine.list([this.expand(this.heap.ty(columns[0]))]);
            let case = Case { row: row.clone(), types, instances: this.narrowed_instances() };
            if !cases.iter().any(|other| this.have_same_instances(other, &case)) {
                cases.push(if case.instances.is_empty() { general.clone() } else { case });
            }
            stop_if(cases.len() == MAX_TYPES_TRIED || this.heap.instances.is_empty())
        });
        cases.into_iter().find(|case| self.confirm(problem, case))
    }

    /// Whether a synonym certainly matches some values of a case.
    pub fn matches_some(&mut self, problem: Problem<'t>, synonym: DefId, case: &Case<'t>) -> bool {
        let (row, mut matches) = ([Shape::blank(self.engine, synonym)], false);
        _ = self.with_case(problem, case, &mut |this, columns, _| {
            let (guesses, ty) = (this.heap.counts.guesses, this.expand(this.heap.ty(columns[0])));
            this.explore(&|this| this.assume_row(columns, &row), &mut |this, matched| {
                // One that needs a narrower type would make the pragma useless at the others.
                matches = matched.is_ok() && this.heap.counts.guesses == guesses && this.is_as_general(ty);
                stop_if(matches)
            })
        });
        matches
    }

    /// Whether a synonym can be matched at the whole type of a set.
    pub fn fits_set(&mut self, problem: Problem<'t>, synonym: DefId) -> bool {
        let flow = self.search(problem, WITH_INSTANCES, &mut |this, _| {
            let ty = this.expand(problem.types[0]);
            stop_if(this.assume_type_of(synonym, ty).is_err() || !this.is_as_general(ty))
        });
        flow.is_continue()
    }

    /// Whether no variable of a type has been narrowed to more than another variable.
    fn is_as_general(&self, ty: Ty<'t>) -> bool {
        !self
            .engine
            .any_part(ty, &mut |part| part.rigid_number().is_some() && self.resolve(part).rigid_number().is_none())
    }
}
