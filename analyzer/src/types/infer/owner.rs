//! The type that a binding is declared to have by its signature, its class or its instance.

use super::{Inference, Owner};
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{Match, Pattern, PatternKind};
use crate::resolve::{DefId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind};
use crate::types::convert::free_variables;
use crate::types::declared::Telescope;
use crate::types::givens::Givens;
use crate::types::{Forall, Substitution, Ty, Type};

impl<'t> Inference<'_, 't> {
    /// Enters the binding's class or instance, and returns its signature if it has one.
    pub(super) fn declared_type(&mut self, owner: Owner<'t>, def: DefId, body: &'t Match<'t>) -> Option<Ty<'t>> {
        let engine = self.engine;
        let written_in = |members: &'t [Decl<'t>]| {
            members.iter().rev().find_map(|member| match member.kind {
                DeclKind::Signature(names, ty) | DeclKind::DefaultSignature(names, ty) => {
                    names.iter().any(|name| name.symbol == def.name).then_some(ty)
                }
                _ => None,
            })
        };
        match owner {
            Owner::Module => match engine.definition(def)? {
                Definition::Variable { signature, .. } => signature.map(|ty| self.signature(ty)),
                _ => Some(engine.unknown),
            },
            Owner::Class(class) => {
                let telescope = engine.telescope(DefId {
                    module: self.module,
                    space: Namespace::Type,
                    name: class.head.name.symbol,
                });
                let variables = self.enter(&telescope, engine.list([telescope.subject]));
                let ty = written_in(class.members).map(|ty| engine.member_signature(self.module, &telescope, ty));
                Some(ty.map_or(engine.unknown, |ty| engine.substitute(ty, &variables)))
            }
            Owner::Instance(head, members) => {
                let written = written_in(members);
                Some(
                    self.method_of_unseen_class(head, written, body)
                        .unwrap_or_else(|| self.method_in_instance(head, def.name, written)),
                )
            }
        }
    }

    /// Makes the variables of a class or instance rigid, and assumes its context.
    fn enter(&mut self, telescope: &Telescope<'t>, context: &'t [Ty<'t>]) -> Substitution<'t> {
        let engine = self.engine;
        let variables = engine.rigid_variables(telescope.binders, &[]);
        self.assume(engine.substitute_all(context, &variables));
        let written =
            telescope.scope.iter().map(|variable| (variable.name, engine.substitute(variable.ty, &variables)));
        self.scope_if_allowed(&written.collect::<Substitution<'t>>());
        variables
    }

    /// # A method of an unseen class
    ///
    /// ```haskell
    /// instance Unseen (Tree a) where method Leaf = 0
    /// ```
    ///
    /// The class cannot mention `Tree`, which this module declares. So an argument that is matched against a
    /// constructor of `Tree` has the instance's own type, `Tree a`.
    fn method_of_unseen_class(
        &mut self,
        head: &'t ast::Type<'t>,
        written: Option<&'t ast::Type<'t>>,
        body: &'t Match<'t>,
    ) -> Option<Ty<'t>> {
        let engine = self.engine;
        let (instance, context) = engine.instance_head(self.module, head);
        let &Type::Con(class, &[subject @ &Type::Con(def, arguments)]) = instance.subject else { return None };
        if class.is_resolved() || def.module != self.module || engine.data_arity(def) != Some(arguments.len()) {
            return None;
        }
        let variables = self.enter(&instance, context);
        let is_of_subject = |pattern: &Pattern<'t>| {
            let PatternKind::Constructor(constructed) = pattern.kind else { return false };
            let Some(ty) = engine.pattern_type(constructed.constructor) else { return false };
            matches!(*ty.result, Type::Con(other, _) if other == def)
        };
        let column =
            |at: usize| match body.clauses.iter().filter_map(|clause| clause.patterns.get(at)).any(is_of_subject) {
                true => engine.substitute(subject, &variables),
                false => engine.unknown,
            };
        Some(match written {
            Some(written) => self.signature(written),
            // The result is as unknown as the class, but brings no context that could refine the arguments.
            None => engine.function(engine.list((0..body.arity).map(column)), engine.con(class, &[])),
        })
    }

    fn method_in_instance(
        &mut self,
        head: &'t ast::Type<'t>,
        name: Symbol,
        written: Option<&'t ast::Type<'t>>,
    ) -> Ty<'t> {
        let engine = self.engine;
        let (instance, context) = engine.instance_head(self.module, head);
        let Some((class, arguments)) = engine.head(instance.subject, &Givens::NONE) else {
            let names = free_variables([head]);
            self.scope(&names.iter().map(|&name| (name, engine.unknown)).collect::<Substitution<'t>>());
            return engine.unknown;
        };
        let variables = self.enter(&instance, context);
        if let Some(written) = written {
            return self.signature(written);
        }
        let Type::Forall(method) = *engine.value_type(class.sibling(Namespace::Value, name)) else {
            return engine.unknown;
        };
        let arguments = engine.substitute_all(arguments, &variables).iter().copied();
        let instantiation: Substitution<'t> = method.binders.iter().map(|binder| binder.name).zip(arguments).collect();
        // The class's own `forall`s do not scope over the instance's equations.
        match *engine.substitute(method.body, &instantiation) {
            Type::Forall(forall) => engine.alloc(Type::Forall(engine.alloc(Forall { explicit: false, ..*forall }))),
            ty => engine.alloc(ty),
        }
    }
}
