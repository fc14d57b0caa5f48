//! Whether some constructors and synonyms, once unfolded, cover their type.

use rustc_hash::FxHashMap;

use super::catalogue::Catalogue;
use super::guards::{Arm, Choice, Test};
use super::judge::MAX_SHOWN;
use super::lower::{Lowerer, Options};
use super::solve::{Answer, Budget, CanBuild, Demand, Goal, Pragmas, Question, Solver, Want};
use super::variables::Var;
use super::walk::has_missing_case;
use super::witness::Value;
use crate::resolve::DefId;
use crate::resolve::hir::{Constructed, Pattern, PatternKind};
use crate::span::Span;
use crate::types::Fit;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Substitution, Ty, Type};

/// Each try searches the whole set again.
const MAX_SPARES_TRIED: usize = 200;

/// A type, and what is assumed about its variables.
#[derive(Clone, Copy)]
pub struct Subject<'t> {
    pub ty: Ty<'t>,
    pub givens: Givens<'t>,
}

pub enum CommonType<'t> {
    Found(Subject<'t>),
    /// The member at this position does not go with those before it.
    Conflict(usize),
    Unknown,
}

/// A member's result type with its variables made rigid, and what it requires of them.
pub fn rigid_result<'t>(engine: &Engine<'t>, member: DefId) -> Option<(Ty<'t>, &'t [Ty<'t>])> {
    let signature = engine.pattern_type(member)?;
    let variables: Substitution<'t> = signature.universals.iter().map(|&name| (name, engine.rigid(name))).collect();
    let is_equality = |constraint: &Ty<'t>| matches!(constraint, Type::Con(DefId::EQUAL, _));
    let required = engine.substitute_all(signature.required, &variables).iter().copied().filter(is_equality);
    Some((engine.substitute(signature.result, &variables), engine.list(required)))
}

/// The most general type at which all the members can be matched.
pub fn common_type<'t>(engine: &Engine<'t>, members: &[DefId]) -> CommonType<'t> {
    let mut subject: Option<Subject<'t>> = None;
    for (at, &member) in members.iter().enumerate() {
        engine.reset_budget();
        let Some((ty, required)) = rigid_result(engine, member) else { return CommonType::Unknown };
        let so_far = subject.get_or_insert(Subject { ty, givens: Givens::NONE });
        // Most members add nothing, and assuming nothing keeps a long set linear.
        let adds_nothing = required.is_empty()
            && engine.pattern_type(member).is_some_and(|signature| {
                engine.fit(signature.result, so_far.ty, &mut Substitution::new(), &so_far.givens) == Fit::Yes
            });
        if !adds_nothing {
            match engine.assume(&so_far.givens, &[&[engine.con(DefId::EQUAL, &[ty, so_far.ty])], required].concat()) {
                Ok(givens) => so_far.givens = givens,
                Err(_) => return CommonType::Conflict(at),
            }
        }
    }
    match subject {
        Some(subject) if !subject.givens.may_be_contradictory() => CommonType::Found(subject),
        _ => CommonType::Unknown,
    }
}

/// Members, unfolded against one value.
pub struct Unfolded<'e, 't> {
    lowerer: Lowerer<'e, 't>,
    catalogue: &'e Catalogue<'e, 't>,
    solver: Solver<'t>,
    value: Var,
    /// Each member's guards, and how many they are.
    arms: FxHashMap<DefId, (Arm<'t>, u32)>,
}

impl<'e, 't> Unfolded<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>, subject: Subject<'t>) -> Unfolded<'e, 't> {
        let mut lowerer = Lowerer::new(catalogue, catalogue.engine.here.id, has_missing_case);
        lowerer.start(Options { unfold: true, ..Options::default() });
        lowerer.set_givens(subject.givens);
        let value = lowerer.column(Some(subject.ty));
        Unfolded { lowerer, catalogue, solver: Solver::default(), value, arms: FxHashMap::default() }
    }

    /// One arm for each member, and the budget for questions about them.
    fn choice(&mut self, members: &[DefId]) -> (&'t Choice<'t>, Budget) {
        let engine = self.catalogue.engine;
        let mut arms = Vec::with_capacity(members.len());
        let mut guard_count = 0;
        for &constructor in members {
            let (arm, size) = *self.arms.entry(constructor).or_insert_with(|| {
                engine.reset_budget();
                let constructed = engine.alloc(Constructed { constructor, type_arguments: &[], fields: &[] });
                let pattern = Pattern { span: Span::default(), kind: PatternKind::Constructor(constructed) };
                let (guards, size) = self.lowerer.lone_pattern(None, engine.alloc(pattern), self.value);
                (Arm::of(guards), size)
            });
            arms.push(arm);
            guard_count += size;
        }
        (Choice::new(self.catalogue, &arms, false), Budget::for_match(engine, guard_count))
    }

    fn is_impossible(&mut self, goals: &[Goal<'t>], mut budget: Budget) -> bool {
        self.solver.ask(question(&self.lowerer, goals), &mut budget).answer == Answer::No
    }

    /// Whether it is proved that every value matches a member.
    pub fn is_covered_by(&mut self, members: &[DefId]) -> bool {
        let (choice, budget) = self.choice(members);
        self.is_impossible(&[Goal::Skip(choice, 0, members.len())], budget)
    }

    /// Whether a constructor or synonym can be matched at this type.
    pub fn admits(&mut self, candidate: DefId) -> bool {
        let givens = self.lowerer.givens();
        self.catalogue.engine.pattern_type(candidate).is_some()
            && self.catalogue.fits(candidate, self.lowerer.variables().type_of(self.value, givens), givens)
    }

    /// Drops the members of a complete set, from position `kept` on, that it can do without. Later ones go first.
    pub fn without_spares(&mut self, mut members: Vec<DefId>, kept: usize) -> Vec<DefId> {
        for at in (kept..members.len()).rev().filter(|&at| at - kept < MAX_SPARES_TRIED) {
            let member = members.remove(at);
            if !self.is_covered_by(&members) {
                members.insert(at, member);
            }
        }
        members
    }

    /// Whether `candidate` may match a value that no member does.
    pub fn adds_to(&mut self, members: &[DefId], candidate: DefId) -> bool {
        let ((own, _), (others, budget)) = (self.choice(&[candidate]), self.choice(members));
        !self.is_impossible(&[Goal::Run(own.arms[0].guards, Want::Pass), Goal::Skip(others, 0, members.len())], budget)
    }

    /// Whether a value's constructor leaves a member's required context without any instance, so that no match on the
    /// set can be given that value.
    fn is_ruled_out(&mut self, members: &[DefId], value: &Value<'t>) -> bool {
        let (engine, catalogue) = (self.catalogue.engine, self.catalogue);
        let &Value::Built(constructor, _) = value else { return false };
        let test =
            Test { var: self.value, alternative: catalogue.alternative(constructor), existentials: &[], order: 0 };
        let refined = test.alternative.refines.then(|| self.solver.givens_after(question(&self.lowerer, &[]), &test));
        let Some(Some(givens)) = refined else { return false };
        let ty = self.lowerer.variables().type_of(self.value, &givens);
        let is_variable = &mut |part: Ty<'t>| engine.normal(part, &givens).rigid_number().is_some();
        let signatures = members.iter().filter_map(|&member| engine.pattern_type(member));
        signatures
            .flat_map(|signature| catalogue.unmet(signature, ty, &givens))
            .any(|constraint| !engine.any_part(constraint, is_variable))
    }

    /// Values, made only of constructible constructors, that provably match no member.
    pub fn escaping(&mut self, members: &[DefId], can_build: CanBuild<'_>) -> Vec<Value<'t>> {
        let (choice, before) = self.choice(members);
        if self.lowerer.shortcuts().strings_met_lists {
            return Vec::new();
        }
        let (goals, mut budget) = ([Goal::Skip(choice, 0, members.len())], before);
        let question = Question { demand: Demand::Evidence(can_build), ..question(&self.lowerer, &goals) };
        if self.solver.ask(question, &mut budget).answer != Answer::Yes {
            return Vec::new();
        }
        let rows = self.solver.examples(question, &[self.value], MAX_SHOWN, Budget::for_examples(before, budget)).rows;
        rows.into_iter().flatten().filter(|value| !self.is_ruled_out(members, value)).collect()
    }
}

fn question<'q, 'e, 't>(lowerer: &'q Lowerer<'e, 't>, goals: &'q [Goal<'t>]) -> Question<'q, 'e, 't> {
    let (variables, givens) = (lowerer.variables(), lowerer.givens());
    Question { variables, givens, goals, demand: Demand::Constructors, pragmas: Pragmas::Ignored }
}
