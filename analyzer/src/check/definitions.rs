//! The form of a synonym's definition: what GHC rejects before it looks at types.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, with_members};
use crate::facts::{DefinitionError, Irreversible, Reason, UseError};
use crate::graph::cycles;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{self, Expr, ExprKind, Pattern, PatternKind};
use crate::resolve::names::stem;
use crate::resolve::{DefId, Namespace, split_qualified};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind, Direction, Name, SynonymForm};
use crate::syntax::extensions::Extension;

impl<'t> Checker<'_, 't> {
    pub(super) fn check_form(&mut self, decl: &'t Decl<'t>, written: &'t ast::Synonym<'t>, synonym: &hir::Synonym<'t>) {
        let error = self
            .misplacement(decl, written)
            .or_else(|| self.binding_error(written, synonym))
            .or_else(|| self.pattern_error(written, synonym.pattern));
        if let Some((span, error)) = error {
            let field = written
                .parameters
                .iter()
                .find(|name| name.span == span && matches!(error, DefinitionError::Duplicate(_)));
            return self.reject(span, field.unwrap_or(&written.name).symbol, Reason::Definition(error));
        }
        if matches!(written.direction, Direction::Implicit) {
            synonym.pattern.walk(&mut |part| {
                if let PatternKind::Constructor(used) = part.kind
                    && self
                        .engine
                        .synonym(used.constructor)
                        .is_some_and(|inner| matches!(inner.direction, Direction::OneWay))
                {
                    self.reject(part.span, used.constructor.name, Reason::Use(UseError::OneWayBuilt));
                }
            });
        }
    }

    fn misplacement(&self, decl: &'t Decl<'t>, written: &'t ast::Synonym<'t>) -> Option<(Span, DefinitionError)> {
        if self.module.is_boot {
            return Some((decl.span, DefinitionError::InBootFile));
        }
        let duplicate = |own: &Name, first: Span| Some((own.span, DefinitionError::Duplicate(self.engine.span(first))));
        let definitions = &self.module.interface.definitions;
        match definitions.get(Namespace::Value, written.name.symbol) {
            Some(Definition::Synonym(_, first)) if !std::ptr::eq(*first, written) => {
                return duplicate(&written.name, first.name.span);
            }
            Some(Definition::Constructor(_, first)) => return duplicate(&written.name, first.name.span),
            _ => {}
        }
        let has = |extension: Extension| self.module.interface.extensions.has(extension);
        for field in written.parameters.iter().filter(|_| written.form == SynonymForm::Record) {
            let owners = self.engine.owners(self.engine.here.own(Namespace::Field, field.symbol));
            let rival = owners
                .iter()
                .find(|owner| owner.name != written.name.symbol)
                .filter(|_| !has(Extension::DuplicateRecordFields));
            let span_if_same = |other: Name| (other.symbol == field.symbol).then_some(other.span);
            let span = match rival.and_then(|&owner| self.engine.definition(owner)) {
                Some(Definition::Constructor(_, constructor)) => {
                    constructor.fields.iter().filter_map(|other| other.name).find_map(span_if_same)
                }
                Some(Definition::Synonym(_, other)) => {
                    other.parameters.iter().copied().find_map(span_if_same).filter(|span| span.start < decl.span.start)
                }
                _ => match definitions.get(Namespace::Value, field.symbol) {
                    Some(Definition::Variable { function: Some(function), .. }) if has(Extension::FieldSelectors) => {
                        Some(function.span)
                    }
                    _ => None,
                },
            };
            if let Some(span) = span {
                return duplicate(field, span);
            }
        }
        None
    }

    /// Constructors declared after a synonym of the same name.
    pub(super) fn check_later_constructors(&mut self) {
        let definitions = &self.module.interface.definitions;
        for decl in with_members(self.module.parsed.module.decls) {
            let DeclKind::Data(data) = decl.kind else { continue };
            for name in data
                .constructors
                .iter()
                .filter(|_| data.keyword != ast::DataKeyword::TypeData)
                .map(|constructor| constructor.name)
            {
                if let Some(Definition::Synonym(_, first)) = definitions.get(Namespace::Value, name.symbol) {
                    self.reject(
                        name.span,
                        name.symbol,
                        Reason::Definition(DefinitionError::Duplicate(self.engine.span(first.name.span))),
                    );
                }
            }
        }
    }

    fn binding_error(
        &self,
        written: &'t ast::Synonym<'t>,
        synonym: &hir::Synonym<'t>,
    ) -> Option<(Span, DefinitionError)> {
        let (mut bound, mut may_bind_more): (Vec<(Symbol, Span)>, bool) = (Vec::new(), false);
        let mut in_alternatives = None;
        synonym.pattern.walk(&mut |part| {
            bound.extend(part.binder().map(|local| (local.name, part.span)));
            match part.kind {
                PatternKind::Unknown(_) => may_bind_more = true,
                PatternKind::Constructor(used) => {
                    may_bind_more |= !used.constructor.is_resolved() && self.text(part.span).contains("..")
                }
                PatternKind::Or(_) => {
                    part.walk(&mut |inner| in_alternatives = in_alternatives.or(inner.binder().map(|_| inner.span)))
                }
                _ => {}
            }
        });
        if let Some(span) = in_alternatives {
            return Some((span, DefinitionError::BindingInAlternatives));
        }
        let parameters: Vec<(Symbol, Span)> = written.parameters.iter().map(|name| (name.symbol, name.span)).collect();
        for names in [&parameters, &bound] {
            let mut seen: FxHashMap<Symbol, Span> = FxHashMap::default();
            for &(name, span) in names {
                if let Some(first) = seen.insert(name, span) {
                    return Some((span, DefinitionError::Repeated(name.to_string(), self.engine.span(first))));
                }
            }
        }
        let (name, _) =
            written.parameters.iter().zip(synonym.parameters).find(|(_, local)| local.is_none() && !may_bind_more)?;
        Some((name.span, DefinitionError::UnboundParameter(name.symbol.to_string())))
    }

    pub(super) fn text(&self, span: Span) -> &'t str {
        self.engine.text(self.engine.here.id, span)
    }

    fn pattern_error(
        &self,
        written: &'t ast::Synonym<'t>,
        pattern: &'t Pattern<'t>,
    ) -> Option<(Span, DefinitionError)> {
        let must_invert = matches!(written.direction, Direction::Implicit);
        let parameters: FxHashSet<Symbol> = written.parameters.iter().map(|name| name.symbol).collect();
        let fault = |part: &'t Pattern<'t>| {
            let irreversible = match part.kind {
                PatternKind::Constructor(used) if !used.constructor.is_resolved() => {
                    let (qualifier, name) = split_qualified(used.constructor.name);
                    let is_absent = stem(used.constructor).is_some()
                        && self.engine.here.lacks(qualifier, Namespace::Value, name)
                        && self.engine.unimported_synonym(qualifier, name).is_none();
                    return is_absent.then(|| DefinitionError::NotInScope(used.constructor.name.to_string()));
                }
                _ if !must_invert => return None,
                PatternKind::Variable(local) if !parameters.contains(&local.name) => {
                    return Some(DefinitionError::NotAParameter(local.name.to_string()));
                }
                PatternKind::Wildcard => Irreversible::Wildcard,
                PatternKind::Bang { .. } => Irreversible::Bang,
                PatternKind::Lazy(_) => Irreversible::Lazy,
                PatternKind::As(..) => Irreversible::As,
                PatternKind::View(..) => Irreversible::View,
                PatternKind::Or(_) => Irreversible::Or,
                PatternKind::NPlusK(..) => Irreversible::NPlusK,
                _ => return None,
            };
            Some(DefinitionError::NotInvertible(irreversible))
        };
        let mut first = None;
        pattern.walk(&mut |part| {
            if first.is_none() {
                first = fault(part).map(|error| (part.span, error));
            }
        });
        first
    }

    /// The synonyms and functions of this module that a synonym's pattern, or a function's body, mentions.
    fn dependencies(&self, def: DefId) -> Vec<DefId> {
        let engine = self.engine;
        let mut found: Vec<DefId> = Vec::new();
        let in_pattern = |pattern: &'t Pattern<'t>, found: &mut Vec<DefId>| {
            pattern.walk(&mut |part| {
                if let PatternKind::Constructor(used) = part.kind {
                    found.push(used.constructor);
                }
            });
        };
        let mut roots: Vec<&'t Expr<'t>> = Vec::new();
        if let Some(synonym) = engine.synonym_body(def) {
            in_pattern(synonym.pattern, &mut found);
            hir::views_in(synonym.pattern, &mut |function| roots.push(function));
        } else if let Some(body) = engine.function_body(def) {
            body.clauses.iter().flat_map(|clause| clause.patterns).for_each(|pattern| in_pattern(pattern, &mut found));
            body.for_each_expr(&mut |expr| roots.push(expr));
        }
        for root in roots {
            root.walk(&mut |expr| match expr.kind {
                ExprKind::Global(other) | ExprKind::Constructor(other) => found.push(other),
                ExprKind::Lambda(body) | ExprKind::Case(_, body) => {
                    body.clauses
                        .iter()
                        .flat_map(|clause| clause.patterns)
                        .for_each(|pattern| in_pattern(pattern, &mut found));
                }
                _ => {}
            });
        }
        found.retain(|other| other.module == def.module && other.space == Namespace::Value);
        found
    }

    /// Reports each cycle of definitions that holds a synonym once, and returns the synonyms on cycles.
    pub(super) fn check_recursion(&mut self) -> FxHashSet<DefId> {
        let synonyms = &self.module.interface.definitions.synonyms;
        let roots = synonyms.iter().map(|(_, synonym)| self.engine.here.own(Namespace::Value, synonym.name.symbol));
        let mut recursive = FxHashSet::default();
        for cycle in cycles(roots, |def| self.dependencies(def)) {
            let declared = |&def: &DefId| match self.engine.definition(def)? {
                Definition::Synonym(decl, _) => Some((decl.span, def.name)),
                _ => None,
            };
            let mut members: Vec<(Span, Symbol)> = cycle.iter().filter_map(declared).collect();
            members.sort_by_key(|&(span, _)| span);
            if let [(span, name), others @ ..] = &members[..] {
                let others = others.iter().map(|&(span, name)| (name.to_string(), self.engine.span(span))).collect();
                let functions = cycle.iter().filter(|def| declared(def).is_none()).map(|def| def.name.to_string());
                let mut functions: Vec<String> = functions.collect();
                functions.sort();
                self.reject(*span, *name, Reason::Definition(DefinitionError::Recursive(others, functions)));
            }
            recursive.extend(cycle);
        }
        recursive
    }
}
