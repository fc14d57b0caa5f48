//! COMPLETE pragmas that are false, and the matches that can crash because they trust one.

use std::rc::Rc;

use super::Checker;
use crate::coverage::catalogue::{Set, SetOrigin};
use crate::evaluate::{Case, Problem, Shape};
use crate::facts::{CrashSite, Escape, Obstacle, UnsoundSet};
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{Decl, DeclKind};
use crate::types::Type;

/// How many of a module's other synonyms are tried against one of its pragmas.
const MAX_SIBLINGS: usize = 200;

/// Why a pragma is false.
pub(super) struct Refutation<'t> {
    problem: Problem<'t>,
    /// The synonyms of its module that match only values which no member does.
    forgotten: Vec<Case<'t>>,
    /// Values that match no member, written with constructors.
    values: Vec<Case<'t>>,
}

impl<'t> Checker<'_, 't> {
    pub(super) fn unsound(&mut self, pragma: &'t Decl<'t>, set: &'t Set<'t>) -> Option<UnsoundSet> {
        let engine = self.engine;
        let DeclKind::Complete([.., last], _) = pragma.kind else { return None };
        let refutation = self.refutation(set)?;
        let synonyms = self.synonyms_to_add(set, &refutation);
        let completed = self.evaluator.with_members(refutation.problem, &[set.members, &synonyms].concat());
        let left = if synonyms.is_empty() {
            refutation.values.clone()
        } else {
            self.evaluator.escapes(completed, engine.here.id)
        };
        let whole = |case: &Case<'t>| case.row[0].as_blank().filter(|&def| engine.spell(def).is_some());
        let constructors: Vec<DefId> = left.iter().filter_map(whole).collect();
        let unnamed: Vec<Case<'t>> = left.iter().filter(|case| whole(case).is_none()).cloned().collect();
        let is_conditional = |&def: &DefId| match engine.definition(def) {
            Some(Definition::Synonym(decl, _)) => self.module.text.in_conditional(decl.span.start),
            _ => false,
        };
        let is_plain = self.module.text.is_verbatim(pragma.span) && !self.module.text.crosses_conditional(pragma.span);
        let obstacle = (!is_plain || synonyms.iter().any(is_conditional)).then_some(Obstacle::Preprocessor);
        let trusting: Vec<usize> = (0..self.trusting.len())
            .filter(|&at| self.trusting[at].sets.iter().any(|it| it.number == set.number))
            .collect();
        let mut crashing = Vec::new();
        for at in trusting {
            let (span, problem) = (self.trusting[at].span, self.trusting[at].problem);
            crashing.extend((!self.crashes(problem, set, &refutation).is_empty()).then(|| engine.span(span)));
        }
        Some(UnsoundSet {
            pragma: engine.span(pragma.span),
            last_member: engine.span(last.span),
            escape: self.escape(if refutation.values.is_empty() { &refutation.forgotten } else { &refutation.values }),
            synonyms: self.written(&synonyms),
            constructors: self.written(&constructors),
            unnamed: self.escape(&unnamed).values,
            obstacle,
            crashing,
        })
    }

    /// The matches of this module that trust a false pragma of another.
    pub(super) fn find_crash_sites(&mut self) {
        for trusting in std::mem::take(&mut self.trusting) {
            let here = self.engine.here.id;
            for &set in trusting.sets.iter().filter(|set| home_of(set).is_some_and(|home| home != here)) {
                let cases = self.refutation(set).map_or(Vec::new(), |why| self.crashes(trusting.problem, set, &why));
                if !cases.is_empty() {
                    let (span, escape) = (self.engine.span(trusting.span), self.escape(&cases));
                    self.found.crash_sites.push(CrashSite {
                        kind: trusting.kind,
                        span,
                        escape,
                        pragma: self.place_of(set),
                    });
                    break;
                }
            }
        }
    }

    fn crashes(&mut self, problem: Problem<'t>, set: &Set<'t>, refutation: &Refutation<'t>) -> Vec<Case<'t>> {
        let Some(home) = home_of(set) else { return Vec::new() };
        // A reader knows the synonyms better than what they stand for.
        let by_synonyms = self.evaluator.crashes(problem, set.members, &refutation.forgotten, home);
        if !by_synonyms.is_empty() {
            return by_synonyms;
        }
        let by_values = self.evaluator.crashes(problem, set.members, &refutation.values, home);
        if by_values.is_empty() { self.evaluator.escapes(problem, home) } else { by_values }
    }

    fn escape(&self, cases: &[Case<'t>]) -> Escape {
        Escape {
            values: cases.iter().map(|case| Shape::write_row(self.engine, &case.row)).collect(),
            instances: cases.first().map_or(Vec::new(), |case| self.written_instances(&case.instances)),
        }
    }

    pub(super) fn refutation(&mut self, set: &'t Set<'t>) -> Option<Rc<Refutation<'t>>> {
        if !self.refutations.contains_key(&set.number) {
            let refutation = self.refute(set).map(Rc::new);
            self.refutations.insert(set.number, refutation);
        }
        self.refutations[&set.number].clone()
    }

    fn refute(&mut self, set: &'t Set<'t>) -> Option<Refutation<'t>> {
        let SetOrigin::Pragma(home, pragma) = set.origin else { return None };
        if self.engine.program.source(home)?.text.is_guessed(pragma.span) {
            return None;
        }
        let problem = self.evaluator.set_problem(set.members, set.restriction)?;
        if !self.evaluator.may_miss(problem, &[]) {
            return None;
        }
        let values = self.evaluator.escapes(problem, home);
        let mut forgotten: Vec<Case<'t>> = Vec::new();
        for sibling in self.siblings(set, problem) {
            let case = self.evaluator.escaping_synonym(problem, sibling);
            // A finding names one instance.
            let first = values.first().or(forgotten.first());
            forgotten
                .extend(case.filter(|case| first.is_none_or(|first| self.evaluator.have_same_instances(first, case))));
        }
        (!values.is_empty() || !forgotten.is_empty()).then_some(Refutation { problem, forgotten, values })
    }

    /// # Constants of a library's type
    ///
    /// ```haskell
    /// pattern Read, Write, Append :: Int
    /// {-# COMPLETE Read, Write #-}
    /// pattern BufferSize :: Int
    /// ```
    ///
    /// `Append` was forgotten, and `BufferSize` has nothing to do with the set. So at a type of numbers or strings, a
    /// sibling must stand among the members and their pragma, or share a signature or an alias with a member.
    fn siblings(&self, set: &Set<'t>, problem: Problem<'t>) -> Vec<DefId> {
        let engine = self.engine;
        let SetOrigin::Pragma(home, pragma) = set.origin else { return Vec::new() };
        if self.evaluator.is_short_of_steps() {
            return Vec::new();
        }
        let definitions = &engine.program.interface(home).definitions;
        let signature = |def: DefId| definitions.synonym_signatures.get(&def.name).map(|(decl, _)| decl.span);
        let alias = |def: DefId| match *engine.pattern_type(def)?.result {
            Type::Con(alias, _) => alias.module.is_source().then_some(alias),
            _ => None,
        };
        let belongs_with = |one: DefId, member: DefId| {
            member.module == home && signature(one).is_some_and(|it| signature(member) == Some(it))
                || alias(one).is_some_and(|it| alias(member) == Some(it))
        };
        let is_of_constants = self.evaluator.is_of_constants(problem);
        let def = |name: Symbol| DefId { module: home, space: Namespace::Value, name };
        let all = || definitions.synonyms.iter().map(|(decl, it)| (def(it.name.symbol), decl.span));
        let group = all()
            .filter(|(def, _)| set.members.contains(def))
            .fold(pragma.span, |group, (_, span)| Span::new(group.start.min(span.start), group.end.max(span.end)));
        let is_related = |&(def, span): &(DefId, Span)| {
            (group.start..group.end).contains(&span.start) || set.members.iter().any(|&it| belongs_with(def, it))
        };
        all()
            .filter(|sibling| !set.members.contains(&sibling.0) && (!is_of_constants || is_related(sibling)))
            .map(|(def, _)| def)
            .take(MAX_SIBLINGS)
            .collect()
    }

    /// The fewest of the module's other synonyms that match what escapes.
    fn synonyms_to_add(&mut self, set: &Set<'t>, refutation: &Refutation<'t>) -> Vec<DefId> {
        let Refutation { problem, forgotten, values } = refutation;
        let mut added = self.siblings(set, *problem);
        added.retain(|&synonym| {
            let evaluator = &mut self.evaluator;
            let is_useful = forgotten.iter().any(|case| case.row[0].as_blank() == Some(synonym))
                || values.iter().any(|case| evaluator.matches_some(*problem, synonym, case));
            // One that covers the type alone would make the other members pointless.
            is_useful
                && evaluator.fits_set(*problem, synonym)
                && evaluator.may_miss(evaluator.with_members(*problem, &[synonym]), &[])
        });
        for at in (0..added.len()).rev() {
            let synonym = added.remove(at);
            let others = self.evaluator.with_members(*problem, &[set.members, &added].concat());
            if !self.evaluator.is_spare(others, synonym) {
                added.insert(at, synonym);
            }
        }
        added
    }
}

fn home_of(set: &Set<'_>) -> Option<ModuleId> {
    match set.origin {
        SetOrigin::Pragma(home, _) => Some(home),
        _ => None,
    }
}
