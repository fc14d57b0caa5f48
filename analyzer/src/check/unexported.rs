//! Synonyms that were meant to be exported with their type, and are not.

use super::Checker;
use crate::facts::{Obstacle, UnexportedSynonyms};
use crate::resolve::{DefId, Namespace, prefix_form};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{Decl, DeclKind, Item, Synonym};
use crate::syntax::extensions::Extension;
use crate::types::givens::Givens;

impl<'t> Checker<'_, 't> {
    pub(super) fn find_unexported_synonyms(&mut self) {
        let engine = self.engine;
        let Some(items) = self.module.parsed.module.exports else { return };
        let exports = engine.program.exports(engine.here.id);
        let is_exported = |synonym: &Synonym<'_>| self.names_of(synonym).any(|def| exports.contains(def));
        let synonyms = self.module.interface.definitions.synonyms.iter();
        let hidden: Vec<_> = synonyms.filter(|(_, synonym)| !is_exported(synonym)).collect();
        if hidden.is_empty() || self.may_use_unseen() || !self.found.rejections.is_empty() {
            return;
        }
        let mut unused: Vec<(DefId, &'t Synonym<'t>)> = hidden
            .into_iter()
            .filter_map(|&(decl, synonym)| Some((self.matched_type(synonym)?, decl, synonym)))
            .filter(|&(_, decl, synonym)| !self.is_mentioned_outside(decl, synonym))
            .map(|(ty, _, synonym)| (ty, synonym))
            .collect();
        for item in items.iter().filter(|item| item.wildcard) {
            let parent = engine.resolve_name(engine.here.id, Namespace::Type, &item.name);
            let own: Vec<_> = unused.extract_if(.., |(ty, _)| *ty == parent).map(|(_, synonym)| synonym).collect();
            let is_reported = self.found.partial_bundles.iter().any(|other| other.item == engine.span(item.span));
            if !own.is_empty() && !is_reported {
                self.found.unexported_synonyms.push(self.describe_unexported(item, &own));
            }
        }
    }

    /// A synonym's own name, and those of its fields.
    fn names_of(&self, synonym: &Synonym<'_>) -> impl Iterator<Item = DefId> {
        let def = self.engine.here.own(Namespace::Value, synonym.name.symbol);
        let fields = self.engine.labels(def).into_iter().map(move |label| def.sibling(Namespace::Field, label));
        std::iter::once(def).chain(fields)
    }

    /// Whether a splice, or code that was lost, may use any synonym.
    fn may_use_unseen(&self) -> bool {
        let has = |extension: Extension, mark: &str| {
            self.module.interface.extensions.has(extension) && self.module.text.code().contains(mark)
        };
        self.module.is_partial()
            || !self.module.parsed.errors.is_empty()
            || has(Extension::TemplateHaskell, "$(")
            || has(Extension::QuasiQuotes, "|]")
    }

    fn matched_type(&self, synonym: &Synonym<'_>) -> Option<DefId> {
        let engine = self.engine;
        engine.reset_budget();
        let ty = engine.pattern_type(engine.here.own(Namespace::Value, synonym.name.symbol))?;
        engine.head(ty.result, &Givens::NONE).map(|(head, _)| head)
    }

    /// Searches the text, since the tree drops quotations and rewrite rules, which can use a synonym too.
    fn is_mentioned_outside(&self, definition: &Decl<'_>, synonym: &Synonym<'_>) -> bool {
        let (code, parsed) = (self.module.text.code(), self.module.parsed);
        let is_about_it = |decl: &Decl<'_>| {
            decl.span == definition.span
                || matches!(decl.kind, DeclKind::SynonymSignature(..) | DeclKind::Complete(..) | DeclKind::Inline(..))
        };
        let is_use = |offset: u32| {
            let (decls, comments) = (parsed.module.decls, &parsed.comments);
            let decl = decls.get(decls.partition_point(|decl| decl.span.end <= offset));
            let comment = comments.get(comments.partition_point(|comment| comment.end <= offset));
            decl.is_some_and(|decl| decl.span.start <= offset && !is_about_it(decl))
                && comment.is_none_or(|comment| offset < comment.start)
        };
        self.names_of(synonym)
            .any(|def| occurrences(code, def.name).any(is_use) || self.inactive_text_has(def.name.as_str()))
    }

    fn describe_unexported(&self, item: &Item<'_>, synonyms: &[&Synonym<'_>]) -> UnexportedSynonyms {
        let (engine, text) = (self.engine, self.module.text);
        let after_dots = |(at, dots): (usize, &str)| item.span.start + (at + dots.len()) as u32;
        let mut dots = self.text(item.span).match_indices("..").map(after_dots);
        let is_code = |&end: &u32| !self.module.parsed.comments.iter().any(|span| span.start < end && end <= span.end);
        let last_child = item.children.unwrap_or_default().last().map(|child| child.span.end);
        let end = dots.find(|end| *end > item.name.span.end && is_code(end)).max(last_child);
        let end = end.filter(|_| text.is_verbatim(item.span) && !text.crosses_conditional(item.span));
        let written = |name: Symbol| prefix_form(name.as_str());
        let members = synonyms.iter().flat_map(|synonym| self.names_of(synonym));
        UnexportedSynonyms {
            item: engine.span(item.span),
            parent: written(item.name.symbol),
            synonyms: synonyms.iter().map(|one| (written(one.name.symbol), engine.span(one.name.span))).collect(),
            additions: members.map(|def| written(def.name)).collect(),
            insert_at: end.map(|end| engine.span(Span::new(item.span.start, end)).end).ok_or(Obstacle::Preprocessor),
        }
    }
}

/// The offsets at which a name stands, other than as a part of a longer word.
fn occurrences(code: &str, name: Symbol) -> impl Iterator<Item = u32> {
    let name = name.as_str();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole = move |&at: &usize| {
        !name.starts_with(is_word) || !code[..at].ends_with(is_word) && !code[at + name.len()..].starts_with(is_word)
    };
    code.match_indices(name).map(|(at, _)| at).filter(is_whole).map(|at| at as u32)
}
