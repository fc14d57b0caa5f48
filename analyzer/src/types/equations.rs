//! The equations and data instances of families that hold in the module being checked.

use super::convert::{Variables, without_parens};
use super::declared::{Equation, FamilyInstances, Telescope};
use super::engine::Engine;
use super::givens::Givens;
use super::{Substitution, Ty, Type};
use crate::resolve::definitions::{Definition, Instance};
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DeclKind, TypeKind};

impl<'t> Engine<'t> {
    pub fn family_instances(&self, def: DefId) -> FamilyInstances<'t> {
        let unsure = FamilyInstances { partial: true, ..FamilyInstances::default() };
        self.cached(&self.caches.families, def, unsure, || {
            let Some(Definition::Family(family)) = self.definition(def) else { return unsure };
            if let Some(closed) = family.equations {
                let equations =
                    self.list(closed.iter().filter_map(|equation| self.equation(def, def.module, equation)));
                return FamilyInstances { equations, closed: true, partial: equations.len() < closed.len(), ..unsure };
            }
            let (mut equations, mut data) = (Vec::new(), Vec::new());
            let mut partial = !self.program.knows_all_imports(self.here.id);
            for (module, instance) in self.visible_instances(def) {
                match instance {
                    Instance::Equation(equation) => equations.extend(self.equation(def, module, equation)),
                    Instance::Data(declaration) => {
                        let head = self.data_head(module, declaration).subject;
                        data.extend(matches!(*head, Type::Con(other, _) if other == def).then_some((
                            head,
                            module,
                            declaration,
                        )));
                    }
                    _ => {}
                }
            }
            if let Some((class, declaration)) = self.class_of_family(def) {
                partial |= self.add_defaults(def, (class, declaration), &mut equations).is_none();
            }
            // Library facts do not hold the defaults of associated families.
            partial |= !def.module.is_source() && !family.is_data && self.may_have_unseen_default(def);
            FamilyInstances { equations: self.list(equations), data: self.list(data), closed: false, partial }
        })
    }

    /// Adds an equation for each instance of the class that leaves an associated family to its default. `None` if some
    /// could not be worked out.
    fn add_defaults(
        &self,
        family: DefId,
        (class, declaration): (DefId, &'t ast::Class<'t>),
        equations: &mut Vec<Equation<'t>>,
    ) -> Option<()> {
        let equation_in = |members: &'t [ast::Decl<'t>]| {
            members.iter().find_map(|member| match member.kind {
                DeclKind::FamilyEquation(equation) if names_at_head(&equation.left, family.name) => Some(equation),
                _ => None,
            })
        };
        let Some(default) = equation_in(declaration.members) else { return Some(()) };
        let default = self.equation(family, family.module, default)?;
        let mut is_whole = true;
        for (module, instance) in self.visible_instances(class) {
            self.reset_budget();
            let head = match instance {
                Instance::Class(head) => head,
                _ => {
                    is_whole = false;
                    continue;
                }
            };
            let DeclKind::Instance(_, members) = self.enclosing_declaration(module, head)?.kind else { return None };
            if equation_in(members).is_some() {
                continue;
            }
            let (instance, _) = self.instance_head(module, head);
            if self.head(instance.subject, &Givens::NONE).is_some_and(|(other, _)| other == class) {
                equations.push(self.default_at(family, &default, &instance));
            }
        }
        is_whole.then_some(())
    }

    /// `type Ok a = ()` at `instance Sort Bool` is `Ok @Bool a = ()`. A default's arguments are distinct variables.
    fn default_at(&self, family: DefId, default: &Equation<'t>, instance: &Telescope<'t>) -> Equation<'t> {
        let own: Variables = (0..default.arguments.len()).map(|at| self.hidden_name(at)).collect();
        let mut arguments: Vec<Ty<'t>> = own.iter().map(|&name| self.bound(name)).collect();
        for (at, shared) in self.shared_with_instance(family, instance.subject) {
            arguments.get_mut(at).into_iter().for_each(|argument| *argument = shared);
        }
        let mut found = Substitution::new();
        self.fit_all(default.arguments.iter().copied().zip(arguments.iter().copied()), &mut found, &Givens::NONE);
        let result = self.close(default.result, default.variables, found);
        self.equation_of(family, self.list(instance.names().chain(own)), self.list(arguments), result)
    }

    /// Whether a library's family is associated with a class of which some source module has an instance.
    fn may_have_unseen_default(&self, family: DefId) -> bool {
        let entries = &self.program.interface(family.module).definitions.entries;
        let parent = entries.iter().find(|entry| entry.space == Namespace::Type && entry.name == family.name);
        parent.and_then(|entry| entry.parent).is_some_and(|(_, class)| {
            self.visible_instances(family.sibling(Namespace::Type, class)).any(|(module, _)| module.is_source())
        })
    }

    fn equation(&self, family: DefId, module: ModuleId, equation: &'t ast::Equation<'t>) -> Option<Equation<'t>> {
        self.reset_budget();
        let sides = [&equation.left, &equation.right].map(|side| self.written_type(module, side));
        let (binders, [left, result]) = self.family_instance(module, &equation.left, sides);
        let Type::Con(def, arguments) = *left else { return None };
        let variables = self.list(binders.iter().map(|binder| binder.name));
        (def == family).then(|| self.equation_of(family, variables, arguments, result))
    }

    fn equation_of(
        &self,
        family: DefId,
        variables: &'t [Symbol],
        arguments: &'t [Ty<'t>],
        result: Ty<'t>,
    ) -> Equation<'t> {
        let is_unknown = &mut |part: Ty<'t>| matches!(part, Type::Unknown);
        Equation {
            variables,
            arguments,
            heads: self.list(arguments.iter().map(|&argument| self.generative_head(self.without_aliases(argument)))),
            result,
            has_unknown_kind: arguments
                .iter()
                .take(self.kind_arity(family))
                .any(|&kind| self.any_part(kind, is_unknown)),
        }
    }
}

/// Whether the left-hand side of an equation may be about the family of this name.
fn names_at_head(left: &ast::Type<'_>, family: Symbol) -> bool {
    let is_it =
        |ty: &ast::Type<'_>| matches!(without_parens(ty).kind, TypeKind::Constructor(_, name) if name == family);
    match without_parens(left).kind {
        TypeKind::Apply([head, ..]) | TypeKind::Kinded(head, _) => names_at_head(head, family),
        TypeKind::Operators(items) => items.iter().skip(1).step_by(2).any(is_it),
        _ => is_it(left),
    }
}
