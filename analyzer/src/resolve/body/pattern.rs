//! Resolves patterns.

use smallvec::SmallVec;

use super::BodyResolver;
use crate::facts::UseError;
use crate::resolve::hir::{Constructed, FieldKey, Pattern, PatternKind};
use crate::resolve::names::{DEFAULT_FIXITY, unknown_chain};
use crate::resolve::operators::{Link, associate};
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::syntax::ast::{self, Boxity, Name};
use crate::with_stack;

impl<'t> BodyResolver<'_, 't> {
    /// Leaves the pattern's variables in scope.
    pub(super) fn pattern(&mut self, pattern: &'t ast::Pattern<'t>) -> Pattern<'t> {
        let kind = match pattern.kind {
            ast::PatternKind::Wildcard => PatternKind::Wildcard,
            ast::PatternKind::Variable(name) => PatternKind::Variable(self.bind_in_pattern(name)),
            _ => return with_stack(|| self.compound_pattern(pattern)),
        };
        Pattern { span: pattern.span, kind }
    }

    fn boxed_pattern(&mut self, pattern: &'t ast::Pattern<'t>) -> &'t Pattern<'t> {
        let resolved = self.pattern(pattern);
        self.alloc(resolved)
    }

    fn compound_pattern(&mut self, pattern: &'t ast::Pattern<'t>) -> Pattern<'t> {
        let span = pattern.span;
        self.notes.has_match = true;
        let kind = match pattern.kind {
            ast::PatternKind::Wildcard | ast::PatternKind::Variable(_) => return self.pattern(pattern),
            ast::PatternKind::Parens(inner) => return self.pattern(inner),
            ast::PatternKind::Literal(literal) => PatternKind::Literal(literal),
            ast::PatternKind::Constructor(name, arguments) => {
                let constructor = self.matched(name);
                self.applied_pattern(span, constructor, arguments)
            }
            ast::PatternKind::Record(name, record) => self.record_pattern(name, record),
            ast::PatternKind::Operators(first, rest) => self.operator_pattern(span, first, rest),
            ast::PatternKind::Tuple(boxity, items) => {
                let constructor = self.names.tuple(Namespace::Value, boxity == Boxity::Boxed, items.len());
                self.applied_pattern(span, constructor, items)
            }
            ast::PatternKind::Sum(alternative, arity, payload) => {
                let constructor = DefId::sum_constructor(alternative as usize, arity as usize);
                self.applied_pattern(span, constructor, std::slice::from_ref(payload))
            }
            ast::PatternKind::List(items) => PatternKind::List(self.each(items, Self::pattern)),
            ast::PatternKind::As(name, inner) => {
                PatternKind::As(self.bind_in_pattern(name.symbol), self.boxed_pattern(inner))
            }
            ast::PatternKind::Bang(inner) => PatternKind::Bang { inner: self.boxed_pattern(inner), written: true },
            ast::PatternKind::Lazy(inner) => PatternKind::Lazy(self.boxed_pattern(inner)),
            ast::PatternKind::View(function, inner) => {
                PatternKind::View(self.scoped(|this| this.boxed(function)), self.boxed_pattern(inner))
            }
            ast::PatternKind::Typed(inner, ty) => PatternKind::Typed(self.boxed_pattern(inner), ty),
            ast::PatternKind::Or(alternatives) => PatternKind::Or(self.each(alternatives, Self::pattern)),
            ast::PatternKind::NPlusK(name, amount) => PatternKind::NPlusK(self.bind_in_pattern(name.symbol), amount),
            ast::PatternKind::TypeArgument(ty) | ast::PatternKind::Type(ty) => PatternKind::Type(ty),
            ast::PatternKind::Splice => {
                self.bind_unknown_names();
                PatternKind::Unknown(&[])
            }
        };
        Pattern { span, kind }
    }

    fn applied_pattern(
        &mut self,
        span: Span,
        constructor: DefId,
        arguments: &'t [ast::Pattern<'t>],
    ) -> PatternKind<'t> {
        let type_argument = |argument: &ast::Pattern<'t>| match argument.kind {
            ast::PatternKind::TypeArgument(ty) => Some(ty),
            _ => None,
        };
        let types: SmallVec<[&'t ast::Type<'t>; 2]> = arguments.iter().map_while(type_argument).collect();
        let mut values: SmallVec<[Pattern<'t>; 4]> = SmallVec::new();
        arguments[types.len()..].iter().for_each(|value| values.push(self.pattern(value)));
        self.positional(span, constructor, self.names.arena.alloc_slice_copy(&types), &values)
    }

    fn positional(
        &mut self,
        span: Span,
        constructor: DefId,
        type_arguments: &'t [&'t ast::Type<'t>],
        values: &[Pattern<'t>],
    ) -> PatternKind<'t> {
        let arena = self.names.arena;
        if let Some(expected) = self.names.arity(constructor).filter(|&arity| arity != values.len()) {
            if let Some(unknown) = self.without_assumption(constructor) {
                return self.positional(span, unknown, type_arguments, values);
            }
            if self.names.synonym(constructor).is_some() {
                self.reject_use(span, constructor, UseError::ArgumentCount { expected, given: values.len() });
            }
            return PatternKind::Unknown(arena.alloc_slice_copy(values));
        }
        let fields = arena.alloc_slice_fill_with(values.len(), |at| (FieldKey::Position(at as u32), values[at]));
        PatternKind::Constructor(self.alloc(Constructed { constructor, type_arguments, fields }))
    }

    fn operator_pattern(
        &mut self,
        span: Span,
        first: &'t ast::Pattern<'t>,
        rest: &'t [(Name, ast::Pattern<'t>)],
    ) -> PatternKind<'t> {
        let mut operands: SmallVec<[Pattern<'t>; 4]> = SmallVec::new();
        let mut chain: SmallVec<[Link<Pattern<'t>, (DefId, Span)>; 8]> = SmallVec::new();
        let mut unknown: Option<DefId> = None;
        operands.push(self.pattern(first));
        chain.push(Link::Operand(operands[0]));
        for (name, operand) in rest {
            let (operator, operand) = (self.matched(name), self.pattern(operand));
            let fixity = self.names.fixity(self.module, operator);
            unknown = unknown.or(fixity.is_none().then_some(operator));
            chain
                .extend([Link::Infix((operator, name.span), fixity.unwrap_or(DEFAULT_FIXITY)), Link::Operand(operand)]);
            operands.push(operand);
        }
        if let Some(unknown) = unknown.filter(|_| rest.len() > 1) {
            let operators = rest.iter().map(|(name, _)| name.symbol.as_str());
            return self.positional(span, unknown_chain(unknown, operators), &[], &operands);
        }
        let grouped = associate(&chain, |left, (operator, _), right| {
            let left = left.unwrap_or(right);
            let span = left.span.to(right.span);
            Pattern { span, kind: self.positional(span, operator, &[], &[left, right]) }
        });
        if let Err((left, right)) = grouped {
            self.fixity_clash([left, right].map(|(def, span)| (span, self.names.fixity(self.module, def))));
        }
        match grouped {
            Ok(Some(tree)) => tree.kind,
            _ => PatternKind::Unknown(self.names.arena.alloc_slice_copy(&operands)),
        }
    }
}
