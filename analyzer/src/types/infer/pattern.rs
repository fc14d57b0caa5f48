//! The types of patterns.

use super::expression::field_at;
use super::{Inference, Site};
use crate::resolve::DefId;
use crate::resolve::hir::{Constructed, Expr, ExprKind, Pattern, PatternKind, address};
use crate::resolve::known;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Literal};
use crate::syntax::extensions::Extension;
use crate::types::convert::free_variables;
use crate::types::{Substitution, Ty, Type, Visibility};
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
                let item_type = self.overloaded_item(ty).unwrap_or(item_type);
                items.iter().for_each(|item| self.pattern(item, item_type));
            }
            PatternKind::As(local, inner) => {
                self.bind(local, ty, site);
                self.pattern(inner, ty);
            }
            PatternKind::Bang { inner, .. } | PatternKind::Lazy(inner) => self.pattern(inner, ty),
            PatternKind::View(function, inner) => {
                let result = self.view(function, ty, site);
                self.pattern(inner, result);
            }
            PatternKind::Typed(inner, written) => {
                let declared = self.binding_type(written, &self.unscoped_variables(written));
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

    /// The type of a view's result. A polymorphic value is instantiated, for a section such as `($ x)`; any other
    /// view may ask for it as it is.
    fn view(&mut self, function: &'t Expr<'t>, ty: Ty<'t>, site: Site) -> Ty<'t> {
        let (engine, result) = (self.engine, self.fresh());
        let is_section = matches!(function.kind, ExprKind::RightSection(..));
        let ty = if is_section && matches!(self.normal(ty), Type::Forall(_)) { self.instantiate(ty, site) } else { ty };
        self.check(function, engine.function(&[ty], result));
        result
    }

    /// Under `OverloadedLists` an item has the type `Item [a]`, and GHC's checker does not always see that that is `a`.
    fn overloaded_item(&self, list: Ty<'t>) -> Option<Ty<'t>> {
        let is_overloaded = self.has(Extension::OverloadedLists) && !self.has(Extension::RebindableSyntax);
        let is_nested = || {
            let item = self.engine.head(list, self.env.givens).filter(|&(def, _)| def == DefId::LIST)?.1.first()?;
            self.engine.head(item, self.env.givens).filter(|&(def, _)| def == DefId::LIST)
        };
        let item = (is_overloaded && is_nested().is_some()).then(|| self.engine.con(known::ITEM.def(), &[list]))?;
        self.engine.head(item, self.env.givens).map(|_| item)
    }

    fn unknown_pattern(&mut self, pattern: &'t Pattern<'t>, ty: Ty<'t>) {
        let unknown = self.engine.unknown;
        self.give_up(ty);
        self.assume_unknown(unknown);
        self.provided.1.push(unknown);
        pattern.for_each_child(|inner| self.pattern(inner, unknown));
    }

    pub(super) fn unscoped_variables(&self, written: &'t ast::Type<'t>) -> Vec<Symbol> {
        let is_new = |name: &Symbol| self.env.type_variables.iter().all(|(other, _)| other != name);
        free_variables([written]).into_iter().filter(is_new).collect()
    }

    fn bind_unknown_types(&mut self, written: &'t ast::Type<'t>) {
        let variables: Vec<(Symbol, Ty<'t>)> =
            free_variables([written]).into_iter().map(|name| (name, self.engine.unknown)).collect();
        self.scope(&variables);
    }

    /// A type in a pattern, which binds the variables `new`.
    fn binding_type(&mut self, written: &'t ast::Type<'t>, new: &[Symbol]) -> Ty<'t> {
        for &name in new {
            let kind = self.fresh();
            let variable = self.fresh_of_kind(kind);
            self.scope(&[(name, variable)]);
        }
        self.open_type(written)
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
        let mut variables = Substitution::new();
        self.instantiate_binders(signature.universal_binders(), &mut variables);
        let result = engine.substitute(signature.result, &variables);
        let result = if matches!(result, Type::Forall(_)) { self.instantiate(result, site) } else { result };
        self.unify(ty, result, site);
        for &constraint in signature.required {
            self.want(engine.substitute(constraint, &variables), site);
        }
        let existentials = engine.rigid_variables(signature.existential_binders(), &variables);
        if !existentials.is_empty() {
            let types = engine.list(existentials.iter().map(|&(_, ty)| ty));
            self.typing.existentials.insert(address(pattern), types);
            self.provided.0.extend_from_slice(types);
            self.existentials.extend(types.iter().filter_map(|ty| Some((ty.rigid_number()?, constructed.constructor))));
        }
        variables.extend(existentials);
        let provided = engine.substitute_all(signature.provided, &variables);
        self.provided.1.extend_from_slice(provided);
        self.assume(provided);
        // What is provided has lost the unseen name, which explains a doubt further in.
        if !provided.is_empty() && matches!(*ty.solved(), Type::Con(def, _) if !def.is_resolved()) {
            self.assume(&[ty]);
        }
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
            let binder = binders.iter().filter(|binder| binder.visibility == Visibility::Specified).nth(at);
            let actual = binder.and_then(|binder| variables.iter().rfind(|(name, _)| *name == binder.name));
            self.type_pattern(written, actual.map(|&(_, ty)| ty), site);
        }
    }

    /// Matches `@written` against a type, if that is known. All its variables are new ones.
    pub(super) fn type_pattern(&mut self, written: &'t ast::Type<'t>, actual: Option<Ty<'t>>, site: Site) {
        match (written.kind, actual) {
            (ast::TypeKind::Variable(name), Some(actual)) => self.scope(&[(name, actual)]),
            (ast::TypeKind::Wildcard, _) => {}
            (_, Some(actual)) => {
                let declared = self.binding_type(written, &free_variables([written]));
                self.unify(actual, declared, site);
            }
            (_, None) => self.bind_unknown_types(written),
        }
    }
}
