//! Whether some constructors and synonyms, once unfolded, cover their type.

use rustc_hash::FxHashMap;

use super::Answer;
use super::catalogue::Catalogue;
use super::guards::{Arm, Choice, Test, Var};
use super::lower::{Lowerer, Options};
use super::model::{Constructible, Stance};
use super::search::{Goal, Want};
use super::verdict::examples;
use super::witness::Value;
use crate::resolve::DefId;
use crate::resolve::hir::{Constructed, Pattern, PatternKind};
use crate::span::Span;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::normal::Fit;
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
        engine.refuel(0);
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
        Some(subject) if !subject.givens.guessed => CommonType::Found(subject),
        _ => CommonType::Unknown,
    }
}

/// Members, unfolded against one value.
pub struct Unfolded<'e, 't> {
    lowerer: Lowerer<'e, 't>,
    value: Var,
    /// Each member's guards, and how many they are.
    arms: FxHashMap<DefId, (Arm<'t>, u32)>,
}

impl<'e, 't> Unfolded<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>, subject: Subject<'t>) -> Unfolded<'e, 't> {
        let mut lowerer = Lowerer::new(catalogue);
        lowerer.start(Options { unfold: true, spell_strings: false, share_on_sight: false });
        (lowerer.solver.base, lowerer.solver.model.spells_out) = (subject.givens, true);
        let value = lowerer.solver.model.vars.root(Some(subject.ty), false);
        Unfolded { lowerer, value, arms: FxHashMap::default() }
    }

    fn choice(&mut self, members: &[DefId]) -> &'t Choice<'t> {
        let (engine, value) = (self.lowerer.engine, self.value);
        let mut arms = Vec::with_capacity(members.len());
        let mut guard_count = 0;
        for &constructor in members {
            let (arm, size) = *self.arms.entry(constructor).or_insert_with(|| {
                engine.refuel(0);
                let kind = PatternKind::Constructor(engine.alloc(Constructed {
                    constructor,
                    type_arguments: &[],
                    fields: &[],
                }));
                let (pattern, before) =
                    (engine.alloc(Pattern { span: Span::default(), kind }), self.lowerer.guard_count);
                let guards = self.lowerer.collect(|lowerer| lowerer.pattern(pattern, value));
                (Arm::of(guards), self.lowerer.guard_count - before)
            });
            arms.push(arm);
            guard_count += size;
        }
        self.lowerer.solver.allow(guard_count);
        Choice::new(self.lowerer.catalogue, &arms, false)
    }

    /// Whether it is proved that every value matches a member.
    pub fn is_covered_by(&mut self, members: &[DefId]) -> bool {
        let goal = Goal::Skip(self.choice(members), 0, members.len());
        self.lowerer.solver.exists(&[goal]) == Answer::No
    }

    /// Whether a constructor or synonym can be matched at this type.
    pub fn admits(&mut self, candidate: DefId) -> bool {
        self.lowerer.solver.restart(Stance::Sceptical);
        let model = &self.lowerer.solver.model;
        self.lowerer.engine.pattern_type(candidate).is_some() && model.fits(candidate, model.type_of(self.value))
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
        let (own, others) = (self.choice(&[candidate]), self.choice(members));
        self.lowerer.solver.exists(&[Goal::Run(own.arms[0].guards, Want::Pass), Goal::Skip(others, 0, members.len())])
            != Answer::No
    }

    /// Whether a value's constructor leaves a member's required context without any instance, so that no match on the
    /// set can be given that value.
    fn is_ruled_out(&mut self, members: &[DefId], value: &Value<'t>) -> bool {
        let (engine, catalogue) = (self.lowerer.engine, self.lowerer.catalogue);
        let &Value::Built(constructor, _) = value else { return false };
        let test =
            Test { var: self.value, alternative: catalogue.alternative(constructor), existentials: &[], order: 0 };
        self.lowerer.solver.restart(Stance::Credulous);
        let model = &mut self.lowerer.solver.model;
        if !test.alternative.refines || model.pass(&test, 0).is_err() {
            return false;
        }
        let is_variable = &mut |part: Ty<'t>| engine.normal(part, &model.givens).rigid_number().is_some();
        let signatures = members.iter().filter_map(|&member| engine.pattern_type(member));
        signatures
            .flat_map(|signature| model.unmet(signature, model.type_of(self.value), &model.givens))
            .any(|constraint| !engine.any_part(constraint, is_variable))
    }

    /// Values, made only of constructible constructors, that provably match no member.
    pub fn escaping(&mut self, members: &[DefId], constructible: Constructible<'e>) -> Vec<Value<'t>> {
        let goals = [Goal::Skip(self.choice(members), 0, members.len())];
        if self.lowerer.shortcuts.strings_met_lists {
            return Vec::new();
        }
        let solver = &mut self.lowerer.solver;
        solver.model.evidence = Some(constructible);
        let before = solver.steps;
        let rows = match solver.exists(&goals) {
            Answer::Yes => examples(solver, &goals, &[self.value], (before - solver.steps) * 4).rows,
            _ => Vec::new(),
        };
        solver.model.evidence = None;
        rows.into_iter().flatten().filter(|value| !self.is_ruled_out(members, value)).collect()
    }
}
