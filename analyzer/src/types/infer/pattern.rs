//! The types of patterns.

use super::expression::field_at;
use super::{Inference, Site};
use crate::resolve::DefId;
use crate::resolve::hir::{Constructed, Pattern, PatternKind, address};
use crate::resolve::known;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Literal};
use crate::syntax::extensions::Extension;
use crate::types::convert::free_variables;
use crate::types::{Ty, Type};
use crate::with_stack;

impl<'t> Inference<'_, 't> {
    /// Leaves the pattern's variables, type variables and provided constraints in scope.
    pub(super) fn pattern(&mut self, pattern: &'t Pattern<'t>, ty: Ty<'t>) {
        let site = self.site(pattern.span);
        self.typing.nodes.insert(address(pattern), ty);
        match pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Variable(local) => self.bind(local, ty, site),
            _ => with_stack(|| self.compound_pattern(pattern, ty, site)),
        }
    }

    fn compound_pattern(&mut self, pattern: &'t Pattern<'t>, sigma: Ty<'t>, site: Site) {
        let engine = self.engine;
        let keeps_polymorphism = matches!(
            pattern.kind,
            PatternKind::As(..)
                | PatternKind::Bang { .. }
                | PatternKind::Lazy(_)
                | PatternKind::Typed(..)
                | PatternKind::View(..)
        );
        let is_polymorphic = !keeps_polymorphism && matches!(self.normal(sigma), Type::Forall(_));
        let ty = if is_polymorphic { self.instantiate(sigma, site) } else { sigma };
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) => {}
            PatternKind::Literal(literal) => {
                let is_overloaded = match literal {
                    Literal::Integer(_, primitive) | Literal::Fraction(_, primitive) => !primitive,
                    Literal::String(_, primitive) => !primitive && self.has(Extension::OverloadedStrings),
                    Literal::Char(..) => false,
                };
                if is_overloaded && !self.has(Extension::RebindableSyntax) {
                    self.want_class(known::EQ_CLASS.def(), ty, site);
                }
                self.literal(literal, ty, site);
            }
            PatternKind::Constructor(Constructed { constructor: DefId::NIL, .. }) => drop(self.list_item(ty, site)),
            PatternKind::Constructor(constructed) => self.constructor_pattern(pattern, constructed, ty),
            PatternKind::List(items) => {
                let item_type = self.list_item(ty, site);
                items.iter().for_each(|item| self.pattern(item, item_type));
            }
            PatternKind::As(local, inner) => {
                self.bind(local, ty, site);
                self.pattern(inner, ty);
            }
            PatternKind::Bang { inner, .. } | PatternKind::Lazy(inner) => self.pattern(inner, ty),
            PatternKind::View(function, inner) => {
                let result = self.fresh();
                self.check(function, engine.function(&[ty], result));
                self.pattern(inner, result);
            }
            PatternKind::Typed(inner, written) => {
                let declared = self.pattern_signature(written);
                self.unify(ty, declared, site);
                self.pattern(inner, declared);
            }
            PatternKind::Or(alternatives) => {
                let provided = (self.provided.0.len(), self.provided.1.len());
                for alternative in alternatives {
                    self.scoped(|this| this.pattern(alternative, ty));
                }
                self.provided.0.truncate(provided.0);
                self.provided.1.truncate(provided.1);
            }
            PatternKind::NPlusK(local, _) => {
                self.want_class(known::INTEGRAL.def(), ty, site);
                self.bind(local, ty, site);
            }
            PatternKind::Type(written) => self.bind_unknown_types(written),
            PatternKind::Unknown(_) => self.unknown_pattern(pattern, ty),
        }
    }

    fn unknown_pattern(&mut self, pattern: &'t Pattern<'t>, ty: Ty<'t>) {
        let unknown = self.engine.unknown;
        self.give_up(ty);
        self.assume_unknown(unknown);
        self.provided.1.push(unknown);
        pattern.for_each_child(|inner| self.pattern(inner, unknown));
    }

    fn unscoped_variables(&self, written: &'t ast::Type<'t>) -> Vec<Symbol> {
        let is_new = |name: &Symbol| self.env.type_variables.iter().all(|(other, _)| other != name);
        free_variables([written]).into_iter().filter(is_new).collect()
    }

    fn bind_unknown_types(&mut self, written: &'t ast::Type<'t>) {
        let variables: Vec<(Symbol, Ty<'t>)> =
            free_variables([written]).into_iter().map(|name| (name, self.engine.unknown)).collect();
        self.scope(&variables);
    }

    /// A signature in a pattern binds its new variables.
    fn pattern_signature(&mut self, written: &'t ast::Type<'t>) -> Ty<'t> {
        let converted = self.engine.convert(self.module, written);
        let mut variables = self.fresh_variables(&self.unscoped_variables(written));
        // A variable that occurs only in kinds would never be solved.
        for (_, ty) in variables.iter_mut().filter(|(name, _)| !self.engine.mentions(converted, *name)) {
            *ty = self.engine.unknown;
        }
        self.scope(&variables);
        self.signature(written)
    }

    fn constructor_pattern(
        &mut self,
        pattern: &'t Pattern<'t>,
        constructed: &'t Constructed<'t, Pattern<'t>>,
        ty: Ty<'t>,
    ) {
        let engine = self.engine;
        let Some(signature) = engine.pattern_type(constructed.constructor) else {
            constructed.type_arguments.iter().for_each(|&written| self.bind_unknown_types(written));
            return self.unknown_pattern(pattern, ty);
        };
        let site = self.use_site(pattern.span, constructed.constructor);
        let mut variables = self.fresh_variables(signature.universals);
        let result = engine.substitute(signature.result, &variables);
        let result = if matches!(result, Type::Forall(_)) { self.instantiate(result, site) } else { result };
        self.unify(ty, result, site);
        for &constraint in signature.required {
            self.want(engine.substitute(constraint, &variables), site);
        }
        let existentials = self.rigid_variables(signature.existentials.iter().copied());
        if !existentials.is_empty() {
            let types = engine.list(existentials.iter().map(|&(_, ty)| ty));
            self.typing.existentials.insert(address(pattern), types);
            self.provided.0.extend_from_slice(types);
        }
        variables.extend(existentials);
        let provided = engine.substitute_all(signature.provided, &variables);
        self.provided.1.extend_from_slice(provided);
        self.assume(provided);
        if !constructed.type_arguments.is_empty() {
            self.type_arguments(constructed, &variables, site);
        }
        let fields = engine.substitute_all(signature.arguments, &variables);
        for (key, field) in constructed.fields {
            let field_type = field_at(fields, *key).unwrap_or(engine.unknown);
            self.as_argument(site, field.span, |this| this.pattern(field, field_type));
        }
    }

    /// `C @a @b` names the constructor's variables in the order of its own signature.
    fn type_arguments(
        &mut self,
        constructed: &'t Constructed<'t, Pattern<'t>>,
        variables: &[(Symbol, Ty<'t>)],
        site: Site,
    ) {
        let binders = match self.engine.value_type(constructed.constructor) {
            Type::Forall(forall) => forall.binders,
            _ => &[],
        };
        for (at, &written) in constructed.type_arguments.iter().enumerate() {
            let actual = binders.get(at).and_then(|binder| variables.iter().rfind(|(name, _)| *name == binder.name));
            match (written.kind, actual) {
                (ast::TypeKind::Variable(name), Some(&(_, actual))) => self.scope(&[(name, actual)]),
                (ast::TypeKind::Wildcard, _) => {}
                (_, Some(&(_, actual))) => {
                    let declared = self.pattern_signature(written);
                    self.unify(actual, declared, site);
                }
                (_, None) => self.bind_unknown_types(written),
            }
        }
    }
}
