//! Resolves the constructors and synonyms that a body matches or builds.

use super::BodyResolver;
use crate::facts::UseError;
use crate::resolve::scope::Scope;
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Direction, Name, PatternKind, TypeKind};

impl BodyResolver<'_, '_> {
    pub(super) fn matched(&mut self, name: &Name) -> DefId {
        let mut def = self.constructor(name);
        if self.contradicted.contains(&name.symbol) {
            def = self.without_assumption(def).unwrap_or(def);
        }
        self.notes.matches_synonym |= self.names.synonym(def).is_some();
        self.notes.uses_synonym |= self.notes.matches_synonym;
        self.notes.unknown = self.notes.unknown.or((!def.is_resolved()).then_some(def));
        def
    }

    pub(super) fn built(&mut self, span: Span, qualifier: Option<Symbol>, name: Symbol) -> DefId {
        let def = self.constructor(&Name { qualifier, symbol: name, span });
        if let Some(synonym) = self.names.synonym(def) {
            self.notes.uses_synonym = true;
            if matches!(synonym.direction, Direction::OneWay) {
                self.reject_use(span, def, UseError::OneWayBuilt);
            }
        }
        def
    }

    /// A constructor that is not in scope is our business only if it was meant as an imported module's synonym.
    fn constructor(&mut self, name: &Name) -> DefId {
        let def = self.names.resolve_name(self.module, Namespace::Value, name);
        if !def.is_resolved()
            && self.module == self.names.here.id
            && let Some(error) = self.names.unimported_synonym(name.qualifier, name.symbol)
        {
            self.reject_use(name.span, DefId { name: name.symbol, ..def }, error);
        }
        def
    }

    /// If a constructor was only assumed to be base's, the unknown one that it is without the assumption.
    pub(super) fn without_assumption(&self, constructor: DefId) -> Option<DefId> {
        let assumed = Scope::of(self.names.program, self.module)?.assumed(Namespace::Value, constructor.name)?;
        let unknown = DefId { module: self.module, space: Namespace::Unresolved, name: constructor.name };
        (assumed == constructor).then_some(unknown)
    }

    /// Notes the constructors that a function matches where its signature has an unseen data type.
    pub(super) fn note_contradictions(&mut self, signature: &ast::Type<'_>, function: &ast::Function<'_>) {
        let scope = Scope::of(self.names.program, self.module);
        let Some(scope) = scope.filter(|scope| scope.replaces_prelude()) else { return };
        for (column, ty) in argument_types(signature).enumerate() {
            let patterns = function.clauses.iter().filter_map(|clause| clause.patterns.get(column));
            let mut heads = patterns.filter_map(head_constructor).peekable();
            if heads.peek().is_some() && scope.is_unseen_data_type(ty) {
                self.contradicted.extend(heads);
            }
        }
    }
}

fn argument_types<'a>(signature: &'a ast::Type<'a>) -> impl Iterator<Item = &'a ast::Type<'a>> {
    let layers = std::iter::successors(Some(signature), |ty| match ty.kind {
        TypeKind::Forall(_, rest) | TypeKind::Qualified(_, rest) | TypeKind::Function(_, rest) => Some(rest),
        _ => None,
    });
    layers.filter_map(|ty| match ty.kind {
        TypeKind::Function(argument, _) => Some(argument),
        _ => None,
    })
}

fn head_constructor(mut pattern: &ast::Pattern<'_>) -> Option<Symbol> {
    loop {
        pattern = match pattern.kind {
            PatternKind::Parens(inner) | PatternKind::Bang(inner) | PatternKind::As(_, inner) => inner,
            PatternKind::Constructor(name, _)
            | PatternKind::Record(name, _)
            | PatternKind::Operators(_, [(name, _)]) => {
                return Some(name.symbol);
            }
            _ => return None,
        };
    }
}
