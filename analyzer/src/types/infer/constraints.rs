//! Solving the constraints that a body gives rise to.

use super::{Blame, Inference, Site, Wanted};
use crate::facts::TypeError;
use crate::resolve::known;
use crate::resolve::{Bracket, DefId};
use crate::types::Fit;
use crate::types::convert::IMPLICIT_PARAMETER;
use crate::types::declared::{ClassInstance, ClassShape};
use crate::types::instances::Candidate;
use crate::types::{Meta, Substitution, Ty, Type};
use crate::with_stack;

/// A constraint whose instance needs a longer chain of instances than this is left unsolved.
const MAX_INSTANCE_DEPTH: usize = 40;
/// Solving one constraint may unblock another; this bounds how often the rest are tried again.
const MAX_ROUNDS: usize = 12;

impl<'t> Inference<'_, 't> {
    pub(super) fn want(&mut self, constraint: Ty<'t>, site: Site) {
        self.wanted.push(Wanted { constraint, env: self.env, site });
    }

    pub(super) fn want_class(&mut self, class: DefId, ty: Ty<'t>, site: Site) {
        // `Num Int` solves no variable, so it matters only if its failure would be reported.
        if site.blame != Blame::Nobody || !matches!(ty.solved(), Type::Con(_, [])) {
            self.want(self.engine.con(class, &[ty]), site);
        }
    }

    /// Solves what can be solved of the constraints from `start` on.
    pub(super) fn solve_from(&mut self, start: usize) {
        let env = self.env;
        for _ in 0..MAX_ROUNDS {
            if self.wanted.len() <= start {
                break;
            }
            let unsolved = self.unsolved_metas(start);
            for wanted in self.wanted.split_off(start) {
                self.env = wanted.env;
                self.solve(wanted.constraint, wanted.site, &mut Vec::new());
            }
            if unsolved.iter().all(|meta| meta.solution.get().is_none()) {
                break;
            }
        }
        self.env = env;
    }

    fn unsolved_metas(&self, start: usize) -> Vec<&'t Meta<'t>> {
        self.metas_in(self.wanted[start..].iter().map(|wanted| wanted.constraint))
    }

    pub(super) fn metas_in(&self, types: impl IntoIterator<Item = Ty<'t>>) -> Vec<&'t Meta<'t>> {
        let mut metas = Vec::new();
        for ty in types {
            self.engine.for_each_part(ty, |part| {
                if let Type::Meta(meta) = *part {
                    metas.push(meta);
                }
            });
        }
        metas
    }

    /// Haskell's defaulting: an ambiguous number is an `Integer`, or failing that a `Double`.
    pub(super) fn default_numbers(&mut self, start: usize, is_ambiguous: &dyn Fn(&Meta<'t>) -> bool) {
        let mut any = false;
        for (classes, ty) in
            [(&known::FRACTIONAL_CLASSES[..], &known::DOUBLE), (&known::WHOLE_NUMBER_CLASSES[..], &known::INTEGER)]
        {
            for wanted in &self.wanted[start..] {
                if let Type::Con(class, &[argument]) = *wanted.constraint
                    && let Type::Meta(meta) = argument.solved()
                    && classes.iter().any(|known| known.def() == class)
                    && is_ambiguous(meta)
                {
                    meta.solution.set(Some(self.engine.con(ty.def(), &[])));
                    any = true;
                }
            }
        }
        if any {
            // A `default` declaration may choose other types, so what follows from these proves no error.
            self.wanted[start..].iter_mut().for_each(|wanted| wanted.site.blame = Blame::Nobody);
            let failure = self.failure.take();
            self.solve_from(start);
            self.failure = failure;
        }
    }

    /// An equality with a family that will never reduce is an error, where a synonym is to blame for it.
    pub(super) fn refute_stuck_equalities(&mut self) {
        let outer = self.env;
        for Wanted { constraint, env, site } in
            self.wanted.clone().into_iter().filter(|wanted| wanted.site.blame != Blame::Nobody)
        {
            self.env = env;
            let Type::Con(DefId::EQUAL, &[expected, actual]) = *constraint else { continue };
            let is_unsettled = &mut |part: Ty<'t>| matches!(self.normal(part), Type::Meta(_) | Type::Unknown);
            let is_refuted = match (self.normal(expected), self.normal(actual)) {
                (Type::Stuck(family, _), Type::Con(..)) | (Type::Con(..), Type::Stuck(family, _)) => {
                    family.module.is_source()
                }
                _ => false,
            };
            if is_refuted
                && env.givens.equalities == 0
                && env.givens.classes.iter().all(|given| matches!(given, Type::Con(..)))
                && !self.engine.any_part(constraint, is_unsettled)
            {
                self.fail_to_match(expected, actual, site, false);
            }
        }
        self.env = outer;
    }

    /// Gives up on the constraints from `start` on.
    pub(super) fn abandon_from(&mut self, start: usize) {
        for wanted in self.wanted.split_off(start) {
            self.give_up(wanted.constraint);
        }
    }

    pub(super) fn give_up(&mut self, constraint: Ty<'t>) {
        self.lost_constraints = true;
        self.make_unknown(constraint);
    }

    /// `ancestors` are the constraints whose instances led here; meeting one again closes a cycle.
    fn solve(&mut self, constraint: Ty<'t>, site: Site, ancestors: &mut Vec<Ty<'t>>) {
        let normal = self.normal(constraint);
        let is_same = |&other: &Ty<'t>| self.engine.compare(other, normal, self.env.givens) == Fit::Yes;
        match *normal {
            Type::Con(DefId::EQUAL, &[left, right]) => self.unify(left, right, site),
            Type::Con(IMPLICIT_PARAMETER, _) => self.lost_constraints |= !constraint.is_call_stack(),
            Type::Con(def, parts) if matches!(def.bracket(), Some(Bracket::Tuple { .. })) => {
                parts.iter().for_each(|&part| with_stack(|| self.solve(part, site, ancestors)));
            }
            Type::Unknown | Type::Forall(_) => self.give_up(constraint),
            Type::Con(class, arguments) => {
                let Some(shape) = self.engine.class(class) else { return self.give_up(constraint) };
                // Where no failure would be reported, only a functional dependency is worth a search of the instances.
                if site.blame == Blame::Nobody && shape.dependencies.is_empty() {
                    if self.engine.any_part(normal, &mut |part| !matches!(part, Type::Con(..))) {
                        self.want(normal, site);
                    }
                } else if !self.env.givens.classes.iter().chain(&*ancestors).any(is_same) {
                    self.solve_class(Goal { whole: normal, class, shape, arguments }, site, ancestors);
                }
            }
            _ if self.env.givens.classes.iter().any(is_same) => {}
            _ => self.want(normal, site),
        }
    }

    fn solve_class(&mut self, goal: Goal<'t>, site: Site, ancestors: &mut Vec<Ty<'t>>) {
        let engine = self.engine;
        if ancestors.len() >= MAX_INSTANCE_DEPTH {
            return self.give_up(goal.whole);
        }
        let givens = self.env.givens;
        let same_class_givens =
            || givens.classes.iter().filter(|given| matches!(***given, Type::Con(class, _) if class == goal.class));
        for &given in same_class_givens() {
            if let Type::Con(_, arguments) = *given {
                self.improve(goal, ClassInstance { variables: &[], context: &[], arguments }, site, true);
            }
        }
        let has_metas = engine.has_metas(goal.whole);
        match same_class_givens().map(|&given| engine.compare(given, goal.whole, givens)).min() {
            Some(Fit::Yes) => return,
            Some(Fit::Open) if has_metas => return self.want(goal.whole, site),
            Some(Fit::Unknown) => return self.give_up(goal.whole),
            _ => {}
        }
        if engine.is_any(goal.class, &known::SOLVED_BY_GHC) {
            return self.solve_primitive(goal, site, ancestors);
        }
        let is_open = |&argument: &Ty<'t>| matches!(self.normal(argument), Type::Meta(_));
        let written = engine.written_arguments(goal.class, goal.arguments);
        if written.iter().all(is_open) && !written.is_empty() {
            return self.want(goal.whole, site);
        }
        let (mut chosen, mut open, mut unsure) = (Vec::new(), Vec::new(), false);
        for Candidate { instance, fit, found } in engine.instances_for(goal.class, goal.arguments, givens) {
            match fit {
                Fit::Yes => chosen.push((instance, found)),
                Fit::Open => open.push(instance),
                Fit::Unknown => unsure = true,
                Fit::No => {}
            }
        }
        let has_stuck = || engine.any_part(goal.whole, &mut |part| matches!(self.normal(part), Type::Stuck(..)));
        let is_unknown = |&ty: &Ty<'t>| engine.has_unknown(self.normal(ty));
        match (&mut chosen[..], &open[..]) {
            _ if unsure => self.give_up(goal.whole),
            ([(instance, found)], _) if open.is_empty() || !has_metas => {
                let unreached: Vec<_> = instance
                    .variables
                    .iter()
                    .filter(|name| found.iter().all(|(other, _)| other != *name))
                    .copied()
                    .collect();
                found.extend(self.fresh_variables(&unreached));
                ancestors.push(goal.whole);
                for &premise in engine.substitute_all(instance.context, found) {
                    with_stack(|| self.solve(premise, site, ancestors));
                }
                ancestors.pop();
            }
            ([], _) if has_metas || has_stuck() => {
                if let [instance] = open[..] {
                    self.improve(goal, instance, site, false);
                }
                self.want(goal.whole, site);
            }
            // A class may have no instance at hand, though the unseen module of a type has one.
            ([], _) if written.iter().any(is_unknown) => self.give_up(goal.whole),
            ([], _) => self.refute(goal, site),
            _ if has_metas => self.want(goal.whole, site),
            _ => self.give_up(goal.whole),
        }
    }

    /// Applies functional dependencies: where the determining arguments agree, so must the determined ones.
    fn improve(&mut self, goal: Goal<'t>, other: ClassInstance<'t>, site: Site, is_given: bool) {
        let pairs = |positions: &'t [usize]| {
            positions.iter().filter_map(move |&at| Some((*other.arguments.get(at)?, *goal.arguments.get(at)?)))
        };
        for &(from, to) in goal.shape.dependencies {
            let mut found = self.fresh_variables(other.variables);
            let mut matched = Substitution::new();
            let agrees = match is_given {
                true => pairs(from).all(|(a, b)| self.engine.compare(a, b, self.env.givens) == Fit::Yes),
                false => self.engine.fit_all(pairs(from), &mut matched, self.env.givens) == Fit::Yes,
            };
            found.extend(matched);
            for (determined, argument) in pairs(to).filter(|_| agrees) {
                self.unify(self.engine.substitute(determined, &found), argument, site);
            }
        }
    }

    /// `Typeable`, `KnownNat`, `Coercible` and their like have no instances in source.
    fn solve_primitive(&mut self, goal: Goal<'t>, site: Site, ancestors: &mut Vec<Ty<'t>>) {
        let arguments: Vec<Type<'t>> =
            self.engine.written_arguments(goal.class, goal.arguments).iter().map(|&ty| *self.normal(ty)).collect();
        match arguments[..] {
            [Type::Literal(_)] => {}
            [Type::Meta(_)] => self.want(goal.whole, site),
            [Type::Con(_, parts)] if self.engine.is(goal.class, &known::TYPEABLE) => {
                for &part in parts {
                    let kind = (goal.arguments.len() > 1).then(|| self.engine.kind_of(part, self.env.givens));
                    let premise = self.engine.con(goal.class, self.engine.list(kind.into_iter().chain([part])));
                    with_stack(|| self.solve(premise, site, ancestors));
                }
            }
            // A given `Typeable (f a)` is not taken apart, so nothing is refuted beside one.
            [Type::Rigid(..)]
                if self
                    .env
                    .givens
                    .classes
                    .iter()
                    .all(|given| !matches!(**given, Type::Con(class, _) if class == goal.class)) =>
            {
                self.report_missing(goal.whole, site);
            }
            _ => self.give_up(goal.whole),
        }
    }

    /// No instance at hand fits. That is an error if no other can be in scope.
    fn refute(&mut self, goal: Goal<'t>, site: Site) {
        let engine = self.engine;
        let heads: Vec<DefId> = engine
            .written_arguments(goal.class, goal.arguments)
            .iter()
            .filter_map(|&ty| Some(engine.head(ty, self.env.givens)?.0))
            .collect();
        let is_whole = |def: DefId| engine.program.source(def.module).is_none_or(|home| !home.is_partial());
        let is_stable = known::LITERAL_CLASSES.iter().any(|known| known.def() == goal.class);
        let in_sources = goal.class.module.is_source() || heads.iter().any(|head| head.module.is_source());
        let is_certain = if heads.is_empty() {
            is_whole(goal.class)
        } else if heads.iter().chain([&goal.class]).any(|def| def.module == engine.here.id) {
            !engine.here.module.is_partial()
        } else {
            engine.program.knows_all_imports(engine.here.id)
                && (in_sources
                    || is_stable
                    || heads.iter().chain([&goal.class]).all(|&def| engine.trust(def).is_exact()))
        };
        // The instances that a boot file declares are not read.
        let through_boot = engine.here.module.imports.iter().any(|edge| edge.import.boot);
        if is_certain && !through_boot && self.module == engine.here.id {
            self.report_missing(goal.whole, site);
        }
        self.lost_constraints = true;
    }

    fn report_missing(&mut self, constraint: Ty<'t>, site: Site) {
        self.lost_constraints = true;
        let is_class = |given: &Ty<'t>| matches!(given, Type::Con(..));
        if site.blame != Blame::Nobody
            && self.env.givens.classes.iter().all(is_class)
            && self.env.givens.rewrites.is_empty()
        {
            let arguments = self
                .engine
                .head(constraint, self.env.givens)
                .map(|(class, all)| self.engine.written_arguments(class, all));
            let is_about_data =
                arguments.unwrap_or_default().iter().all(|&ty| matches!(self.normal(ty), Type::Con(..)));
            self.fail(site, &[constraint], |printer| match site.blame {
                Blame::Provided => TypeError::NotProvided(printer.ty(constraint)),
                _ if is_about_data => TypeError::NoInstance(printer.ty(constraint)),
                _ => TypeError::MissingConstraint(printer.ty(constraint)),
            });
        }
    }

    /// Whether an unsolved constraint may still decide its variables, so that they must not be generalised.
    pub(super) fn may_determine(&self, constraint: Ty<'t>) -> bool {
        match *constraint {
            Type::Con(class, _) => self.engine.class(class).is_none_or(|shape| !shape.dependencies.is_empty()),
            _ => true,
        }
    }
}

#[derive(Clone, Copy)]
struct Goal<'t> {
    whole: Ty<'t>,
    class: DefId,
    shape: &'t ClassShape<'t>,
    arguments: &'t [Ty<'t>],
}
