//! COMPLETE pragmas: those that GHC rejects, those that can never apply, and those that are false.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, with_members};
use crate::coverage::catalogue::{Catalogue, Set};
use crate::coverage::sets::{CommonType, Subject, Unfolded, common_type, rigid_result};
use crate::coverage::witness::{Value, write_row};
use crate::facts::{CompleteError, DefinitionError, Obstacle, Reason, Rejection, TypedName, UnsoundSet, UnusableSet};
use crate::resolve::body::BodyResolver;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{Binding, Expr, ExprKind};
use crate::resolve::{DefId, ModuleId, Namespace, prefix_form};
use crate::syntax::ast::{Decl, DeclKind, Direction, Name};
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::infer::synonym::implied_builder;
use crate::types::normal::TypeConstructor;
use crate::types::print::Printer;
use crate::types::{Ty, Type};

/// How many times more constructors are looked for to complete a set, and how many synonyms are tried.
const MAX_COMPLETION_ROUNDS: usize = 8;
const MAX_CANDIDATES: usize = 200;
/// Synonyms are tried for this many false pragmas in a module.
const MAX_COMPLETED_SETS: usize = 20;

impl<'t> Checker<'_, 't> {
    pub(super) fn check_pragmas(&mut self) {
        let engine = self.engine;
        let is_duplicate =
            |rejection: &Rejection| matches!(rejection.reason, Reason::Definition(DefinitionError::Duplicate(_)));
        let is_accepted = !self.found.rejections.iter().any(is_duplicate);
        let builders = Builders { engine, built: RefCell::default() };
        for &pragma in &self.module.interface.definitions.pragmas {
            let DeclKind::Complete(names, restriction) = pragma.kind else { continue };
            let set = self.catalogue.pragma_set(engine.here.id, pragma);
            if self.reject_pragma(pragma, names, restriction) || set.members.iter().any(|member| !member.is_resolved())
            {
                continue;
            }
            let subject = common_type(engine, set.members);
            match (self.unusable(pragma, set, &subject), subject) {
                (Some(unusable), _) => self.found.unusable_sets.push(unusable),
                (None, CommonType::Found(subject)) if is_accepted && !self.module.text.is_guessed(pragma.span) => {
                    let unsound = self.unsound(pragma, set, subject, &|def| builders.can_build(def));
                    self.found.unsound_sets.extend(unsound);
                }
                _ => {}
            }
        }
    }

    fn reject_pragma(&mut self, pragma: &'t Decl<'t>, names: &[Name], restriction: Option<&Name>) -> bool {
        let (engine, here) = (self.engine, self.engine.here);
        let is_absent = |space: Namespace, name: &Name| {
            !engine.resolve_name(here.id, space, name).is_resolved() && here.lacks(name.qualifier, space, name.symbol)
        };
        let is_foreign = |name: &Name| {
            let member = engine.resolve_name(here.id, Namespace::Value, name);
            if member.is_resolved() { member.module != here.id } else { !self.module.is_partial() }
        };
        let member = names
            .iter()
            .find(|name| is_absent(Namespace::Value, name))
            .map(|name| (name, CompleteError::MemberNotInScope));
        let ty = restriction
            .filter(|name| is_absent(Namespace::Type, name))
            .map(|name| (name, CompleteError::TypeNotInScope));
        let orphan =
            || names.first().filter(|_| names.iter().all(is_foreign)).map(|name| (name, CompleteError::Orphan));
        let Some((name, error)) = member.or(ty).or_else(orphan) else { return false };
        self.reject(pragma.span, name.symbol, Reason::Complete(error));
        true
    }

    fn unusable(&self, pragma: &'t Decl<'t>, set: &Set<'t>, subject: &CommonType<'t>) -> Option<UnusableSet> {
        let engine = self.engine;
        let DeclKind::Complete(names, restriction) = pragma.kind else { return None };
        let typed = |member: DefId| {
            let name = names.iter().find(|name| name.symbol == member.name)?;
            let result = engine.pattern_type(member)?.result;
            let ty = Printer::new(engine, &[result]).ty(result);
            Some(TypedName { name: Some(prefix_form(name.symbol.as_str())), span: engine.span(name.span), ty })
        };
        let head = |member: DefId| Some(engine.head(rigid_result(engine, member)?.0, &Givens::NONE)?.0);
        let (member, conflicts_with) = match *subject {
            CommonType::Conflict(at) => {
                let member = set.members[at];
                let clashes = |&other: &DefId| matches!(common_type(engine, &[other, member]), CommonType::Conflict(_));
                let other = set.members[..at].iter().copied().find(clashes)?;
                if head(member) == head(other) && [member, other].iter().any(|&def| self.has_indexed_result(def)) {
                    return None;
                }
                (member, typed(other)?)
            }
            _ => {
                let (name, wanted) = (restriction?, engine.head(engine.con(set.restriction?, &[]), &Givens::NONE)?.0);
                let is_generative = matches!(engine.type_constructor(wanted), TypeConstructor::Generative);
                let differs =
                    |&member: &DefId| is_generative && head(member).is_some_and(|head| head.name != wanted.name);
                let member = set.members.iter().copied().find(differs)?;
                (member, TypedName { name: None, span: engine.span(name.span), ty: name.symbol.to_string() })
            }
        };
        Some(UnusableSet { pragma: engine.span(pragma.span), member: typed(member)?, conflicts_with })
    }

    /// Whether a member's type holds a GADT or data family, so that one match may meet it at several indices.
    pub(super) fn has_indexed_result(&self, member: DefId) -> bool {
        let engine = self.engine;
        let is_indexed = &mut |part: Ty<'t>| match engine
            .head(part, &Givens::NONE)
            .and_then(|(def, _)| Some((def, engine.definition(def)?)))
        {
            Some((def, Definition::Data(data))) => {
                is_refining(self.catalogue, self.catalogue.data_set(def.module, data))
            }
            Some((_, Definition::Family(_))) => true,
            _ => matches!(engine.normal(part, &Givens::NONE), Type::Unknown | Type::Stuck(..)),
        };
        engine.pattern_type(member).is_none_or(|ty| engine.any_part(ty.result, is_indexed))
    }

    fn unsound(
        &self,
        pragma: &'t Decl<'t>,
        set: &Set<'t>,
        subject: Subject<'t>,
        can_build: &dyn Fn(DefId) -> bool,
    ) -> Option<UnsoundSet> {
        let engine = self.engine;
        let DeclKind::Complete([.., last], _) = pragma.kind else { return None };
        let mut unfolded = Unfolded::new(self.catalogue, subject);
        let escaping = Some(unfolded.escaping(set.members, can_build)).filter(|values| !values.is_empty())?;
        let is_affordable = self.found.unsound_sets.len() < MAX_COMPLETED_SETS;
        let synonyms = is_affordable.then(|| self.completing_synonyms(&mut unfolded, set.members)).flatten();
        let additions_are_synonyms = synonyms.is_some();
        let additions = synonyms.or_else(|| {
            let mut members = set.members.to_vec();
            for _ in 0..MAX_COMPLETION_ROUNDS {
                let values = unfolded.escaping(&members, can_build);
                if values.is_empty() {
                    return Some(members.split_off(set.members.len()));
                }
                for value in values {
                    let Value::Built(constructor, _) = value else { return None };
                    engine.spell(constructor)?;
                    members.extend((!members.contains(&constructor)).then_some(constructor));
                }
            }
            None
        });
        let additions = additions.unwrap_or_default();
        let is_conditional = |&def: &DefId| match engine.definition(def) {
            Some(Definition::Synonym(decl, _)) => self.module.text.in_conditional(decl.span.start),
            _ => false,
        };
        let is_plain = self.module.text.is_verbatim(pragma.span) && !self.module.text.crosses_conditional(pragma.span);
        let trusting = self.trusting.iter().filter(|&&(number, _)| number == set.number);
        Some(UnsoundSet {
            pragma: engine.span(pragma.span),
            last_member: engine.span(last.span),
            escaping: escaping
                .iter()
                .flat_map(|value| write_row(engine, std::slice::from_ref(value), false).patterns)
                .collect(),
            obstacle: (!is_plain || additions.iter().any(is_conditional)).then_some(Obstacle::Preprocessor),
            additions: self.written(&additions),
            additions_are_synonyms,
            crashing: trusting.map(|&(_, span)| engine.span(span)).collect(),
        })
    }

    /// The fewest of this module's other synonyms that make a set complete.
    fn completing_synonyms(&self, unfolded: &mut Unfolded<'_, 't>, members: &[DefId]) -> Option<Vec<DefId>> {
        let engine = self.engine;
        let listed: FxHashSet<DefId> = members.iter().copied().collect();
        let own = self
            .module
            .interface
            .definitions
            .synonyms
            .iter()
            .map(|(_, synonym)| engine.here.own(Namespace::Value, synonym.name.symbol));
        let mut added: Vec<DefId> = Vec::new();
        for candidate in own.filter(|def| !listed.contains(def)).take(MAX_CANDIDATES) {
            // One that covers the type alone would make the other members pointless.
            if unfolded.admits(candidate)
                && !unfolded.is_covered_by(&[candidate])
                && unfolded.adds_to(members, candidate)
            {
                added.push(candidate);
            }
        }
        let all = [members, &added].concat();
        (!added.is_empty() && unfolded.is_covered_by(&all))
            .then(|| unfolded.without_spares(all, members.len()).split_off(members.len()))
    }
}

fn is_refining<'t>(catalogue: &Catalogue<'_, 't>, set: &Set<'t>) -> bool {
    set.members.iter().any(|&member| catalogue.alternative(member).refines)
}

/// Tells which constructors a running program can meet. One that is hidden and never built stands for an invariant.
struct Builders<'e, 't> {
    engine: &'e Engine<'t>,
    built: RefCell<FxHashMap<ModuleId, FxHashSet<DefId>>>,
}

impl<'t> Builders<'_, 't> {
    fn can_build(&self, constructor: DefId) -> bool {
        let home = constructor.module;
        !home.is_source()
            || self.engine.program.exports(home).contains(constructor)
            || self.built.borrow_mut().entry(home).or_insert_with(|| self.built_in(home)).contains(&constructor)
    }

    fn built_in(&self, module: ModuleId) -> FxHashSet<DefId> {
        let engine = self.engine;
        let mut built = FxHashSet::default();
        let mut note = |root: &'t Expr<'t>| {
            root.walk(&mut |expr| match expr.kind {
                ExprKind::Constructor(def) => _ = built.insert(def),
                ExprKind::Record(record) => _ = built.insert(record.constructor),
                _ => {}
            });
        };
        let decls = engine.program.source(module).map_or(&[][..], |source| source.parsed.module.decls);
        for decl in with_members(decls) {
            let mut resolver = BodyResolver::new(engine, module);
            let body = match (decl.kind, resolver.top_level(decl, &[])) {
                (DeclKind::Synonym(written), _) => {
                    let synonym = resolver.synonym(written);
                    if matches!(written.direction, Direction::Implicit) {
                        implied_builder(engine, &synonym)
                    } else {
                        synonym.builder
                    }
                }
                (_, Some(Binding::Function { body, .. } | Binding::Pattern { body, .. })) => Some(body),
                _ => None,
            };
            body.inspect(|body| body.for_each_expr(&mut note));
        }
        built
    }
}
