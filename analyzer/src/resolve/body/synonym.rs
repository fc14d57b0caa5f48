//! Resolves a synonym's definition and its `where` block.

use smallvec::SmallVec;

use super::BodyResolver;
use crate::facts::{DefinitionError, MatchKind, Reason};
use crate::resolve::hir::{Clause, Match, Synonym};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind, Direction, Name, PatternKind};

impl<'t> BodyResolver<'_, 't> {
    pub fn synonym(&mut self, synonym: &'t ast::Synonym<'t>) -> Synonym<'t> {
        let (pattern, parameters) = self.scoped(|this| {
            let pattern = this.pattern(&synonym.pattern);
            let bound = |this: &mut Self, name: &'t Name| Some(this.locals.get(name.symbol)?.local);
            (this.alloc(pattern), this.each(synonym.parameters, bound))
        });
        let builder = match synonym.direction {
            Direction::Explicit(decls) => self.builder(synonym.name, decls),
            _ => None,
        };
        Synonym { parameters, pattern, builder }
    }

    fn builder(&mut self, name: Name, decls: &'t [Decl<'t>]) -> Option<&'t Match<'t>> {
        let mut clauses: SmallVec<[Clause<'t>; 2]> = SmallVec::new();
        for decl in decls {
            let error = match decl.kind {
                DeclKind::PatternBinding(left, rhs) => match self.equation(name.symbol, decl.span, left, rhs) {
                    Some(clause) => {
                        clauses.push(clause);
                        continue;
                    }
                    None => DefinitionError::NotAnEquation,
                },
                DeclKind::Inline(..) | DeclKind::Complete(..) | DeclKind::Other => DefinitionError::PragmaInWhere,
                DeclKind::Broken(_) => return None,
                _ => DefinitionError::NotAnEquation,
            };
            self.reject(decl.span, name.symbol, Reason::Definition(error));
            return None;
        }
        let Some(span) = clauses.iter().map(|clause| clause.span).reduce(Span::to) else {
            self.reject(name.span, name.symbol, Reason::Definition(DefinitionError::EmptyWhere));
            return None;
        };
        let clauses = self.names.arena.alloc_slice_copy(&clauses);
        let builder = self.finish_match(MatchKind::Function(name.symbol), span, clauses, false);
        if builder.broken {
            self.reject(span, name.symbol, Reason::Definition(DefinitionError::UnevenEquations));
            return None;
        }
        Some(builder)
    }

    fn equation(
        &mut self,
        name: Symbol,
        span: Span,
        mut left: &'t ast::Pattern<'t>,
        rhs: &'t ast::Rhs<'t>,
    ) -> Option<Clause<'t>> {
        while let PatternKind::Parens(inner) = left.kind {
            left = inner;
        }
        let arena = self.names.arena;
        let arguments: &'t [ast::Pattern<'t>] = match left.kind {
            PatternKind::Constructor(head, arguments) if head.symbol == name => arguments,
            PatternKind::Operators(first, rest) => {
                // GHC splits the chain at its last operator, before it knows any fixity.
                let ((operator, right), before) = rest.split_last()?;
                let kind = if before.is_empty() { first.kind } else { PatternKind::Operators(first, before) };
                (operator.symbol == name).then(|| arena.alloc([ast::Pattern { span: first.span, kind }, *right]))?
            }
            _ => return None,
        };
        Some(self.scoped(|this| {
            let patterns = this.arguments(arguments);
            Clause { type_binders: this.type_binders(arguments), ..this.clause(span, patterns, rhs) }
        }))
    }
}
