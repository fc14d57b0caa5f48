//! Synonyms that cover their type with no pragma to say so.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::evaluate::Indices;
use crate::facts::{MissingSet, Motive, Obstacle};
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::types::Type;
use crate::types::givens::Givens;
use crate::types::print::Printer;

/// How many members of a set are tried for whether it can do without them. Each try searches the whole set again.
const MAX_SPARES_TRIED: usize = 200;

impl<'t> Checker<'_, 't> {
    pub(super) fn find_missing_sets(&mut self) {
        let engine = self.engine;
        let synonyms = &self.module.interface.definitions.synonyms;
        if synonyms.is_empty()
            || self.module.is_partial()
            || self.inactive_text_has("complete")
            || !self.found.rejections.is_empty()
        {
            return;
        }
        let exports = engine.program.exports(engine.here.id);
        let mut sets: Vec<(Vec<DefId>, Motive)> = Vec::new();
        let mut by_type: Vec<(DefId, Vec<DefId>)> = Vec::new();
        let mut positions: FxHashMap<DefId, usize> = FxHashMap::default();
        for (_, written) in synonyms {
            let def = engine.here.own(Namespace::Value, written.name.symbol);
            let Some(ty) = engine.pattern_type(def).filter(|_| exports.contains(def)) else {
                continue;
            };
            engine.refuel(0);
            if !written.parameters.is_empty() && self.cover(&[def], Indices::Ignored) {
                sets.extend(
                    (self.is_unlisted(&[def]) && !self.is_at_one_index(def)).then(|| (vec![def], Motive::TotalAlone)),
                );
            } else if let Some((head, _)) = engine.head(ty.result, &Givens::NONE) {
                let at = *positions.entry(head).or_insert(by_type.len());
                by_type.resize(by_type.len().max(at + 1), (head, Vec::new()));
                by_type[at].1.push(def);
            }
        }
        for (head, members) in by_type {
            sets.extend(self.in_place_of_hidden(head, members).map(|members| (members, Motive::HiddenConstructors)));
        }
        for (members, span) in std::mem::take(&mut self.wanting) {
            let is_public = |member: &DefId| member.module != engine.here.id || exports.contains(*member);
            let is_new = !sets.iter().any(|(set, _)| set.iter().all(|member| members.contains(member)));
            if is_new && members.iter().all(is_public) && self.cover(&members, Indices::Ignored) {
                sets.push((members, Motive::Match(engine.span(span))));
            }
        }
        let facts: Vec<MissingSet> =
            sets.into_iter().filter_map(|(members, motive)| self.missing_set(&members, motive)).collect();
        self.found.missing_sets.extend(facts);
    }

    /// Whether a synonym's type fixes the index of a GADT or data family, so that a pragma would be false at others.
    fn is_at_one_index(&self, synonym: DefId) -> bool {
        let arguments = self
            .engine
            .pattern_type(synonym)
            .and_then(|ty| self.engine.head(ty.result, &Givens::NONE))
            .map_or(&[][..], |(_, arguments)| arguments);
        self.has_indexed_result(synonym) && arguments.iter().any(|argument| !matches!(argument, Type::Bound(_)))
    }

    fn is_unlisted(&self, synonyms: &[DefId]) -> bool {
        synonyms.iter().all(|&synonym| !self.catalogue.alternative(synonym).is_in_pragma())
    }

    /// The synonyms of a type that clients cannot take apart, with its visible constructors, if they cover it.
    fn in_place_of_hidden(&mut self, ty: DefId, synonyms: Vec<DefId>) -> Option<Vec<DefId>> {
        let (engine, program) = (self.engine, self.engine.program);
        let Definition::Data(data) = engine.definition(ty)? else { return None };
        let own = program.exports(engine.here.id);
        let clients_see = if own.contains(ty) { own } else { program.exports(ty.module) };
        let constructors = self.catalogue.data_set(ty.module, data).members;
        let is_in_hidden_module =
            |module| program.source(module).is_some_and(|it| it.unit.hides(it.interface.name.as_str()));
        let is_hidden_by_package = is_in_hidden_module(ty.module) && (ty.module == engine.here.id || !own.contains(ty));
        let visible: Vec<DefId> =
            constructors.iter().copied().filter(|&it| clients_see.contains(it) && !is_hidden_by_package).collect();
        if visible.len() == constructors.len() || !ty.module.is_source() || !self.is_unlisted(&synonyms) {
            return None;
        }
        let mut members = Some([synonyms, visible].concat()).filter(|members| self.cover(members, Indices::Ignored))?;
        for at in (0..members.len().min(MAX_SPARES_TRIED)).rev() {
            let member = members.remove(at);
            if !self.cover(&members, Indices::Ignored) {
                members.insert(at, member);
            }
        }
        Some(members).filter(|members| members.len() > 1)
    }

    fn missing_set(&self, members: &[DefId], motive: Motive) -> Option<MissingSet> {
        let engine = self.engine;
        let defined_here = |&member: &DefId| match engine.definition(member)? {
            Definition::Synonym(decl, synonym) if member.module == engine.here.id => {
                Some((decl.span, synonym.name.span, member))
            }
            _ => None,
        };
        let own: Vec<(Span, Span, DefId)> = members.iter().filter_map(defined_here).collect();
        let &(_, name, first) = own.iter().min_by_key(|(decl, ..)| *decl)?;
        let after = own.iter().map(|&(decl, ..)| decl).max()?;
        let unwritable = members.iter().find(|&&member| engine.spell(member).is_none());
        let is_split = own.iter().any(|&(decl, ..)| self.module.text.crosses_conditional(decl.to(after)));
        let result = engine.pattern_type(first)?.result;
        Some(MissingSet {
            span: engine.span(name),
            members: self.written(members),
            covered_type: Printer::new(engine, &[result]).ty(result),
            motive,
            after: engine.span(after),
            obstacle: unwritable
                .map(|member| Obstacle::NotInScope(member.name.to_string()))
                .or(is_split.then_some(Obstacle::Preprocessor))
                .or_else(|| self.obstacle_beside(after)),
        })
    }
}
