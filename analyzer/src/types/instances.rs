//! Classes, and the instances of classes and families that hold in the module being checked.

use super::Fit;
use super::convert::{Variables, depends_on_kinds, free_variables, parameters};
use super::declared::{ClassInstance, ClassShape, Equation, FamilyInstances};
use super::engine::Engine;
use super::givens::Givens;
use super::{Substitution, Ty, Type};
use crate::resolve::definitions::{Definition, Instance};
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DataHead, Name, TypeKind};

impl<'t> Engine<'t> {
    pub fn class(&self, def: DefId) -> Option<&'t ClassShape<'t>> {
        self.cached(&self.caches.classes, def, None, || {
            let Definition::Class(class) = self.definition(def)? else { return None };
            let names = parameters(&class.head);
            let positions = |written: &[Name]| {
                self.list(written.iter().filter_map(|name| names.iter().position(|&other| other == name.symbol)))
            };
            Some(self.alloc(ClassShape {
                parameters: self.list(names.iter().copied()),
                superclasses: self.convert_all(def.module, class.context),
                dependencies: self.list(class.dependencies.iter().map(|&(from, to)| (positions(from), positions(to)))),
            }))
        })
    }

    /// The direct superclasses of a class constraint.
    pub fn superclasses(&self, class: DefId, arguments: &[Ty<'t>]) -> &'t [Ty<'t>] {
        let Some(shape) = self.class(class) else { return &[] };
        let substitution: Vec<(Symbol, Ty<'t>)> =
            shape.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        self.substitute_all(shape.superclasses, &substitution)
    }

    /// False only if no given and no instance's head fits a class constraint.
    pub fn may_hold(&self, constraint: Ty<'t>, givens: &Givens<'t>) -> bool {
        let Some((class, arguments)) = self.head(constraint, givens).filter(|&(class, _)| self.class(class).is_some())
        else {
            return true;
        };
        let by_given = givens.classes.iter().map(|&given| self.compare(given, constraint, givens));
        let by_instance = self.class_instances(class).iter().map(|instance| {
            let pairs = instance.arguments.iter().copied().zip(arguments.iter().copied());
            self.fit_all(pairs, &mut Substitution::new(), givens)
        });
        !givens.is_clear() || by_given.chain(by_instance).any(|fit| matches!(fit, Fit::Yes | Fit::Unknown))
    }

    fn visible_instances(&self, def: DefId) -> impl Iterator<Item = (ModuleId, Instance<'t>)> {
        self.program.instances_named(def.name).filter(|&(module, _)| self.program.sees(self.here.id, module))
    }

    pub fn class_instances(&self, class: DefId) -> &'t [ClassInstance<'t>] {
        self.cached(&self.caches.instances, class, &[], || {
            self.list(self.visible_instances(class).filter_map(|(module, instance)| {
                self.reset_budget();
                match instance {
                    Instance::Class(head) => self.declared_instance(module, head).filter(|&(def, _)| def == class),
                    Instance::Derived(data, deriving) => {
                        self.derived_instance(module, data, deriving).filter(|&(def, _)| def == class)
                    }
                    _ => None,
                }
                .map(|(_, instance)| instance)
            }))
        })
    }

    /// An instance declaration's class, and what it says.
    pub fn declared_instance(&self, module: ModuleId, head: &'t ast::Type<'t>) -> Option<(DefId, ClassInstance<'t>)> {
        let (variables, context, ty) = self.split_instance_head(module, head);
        let (class, arguments) = self.head(ty, &Givens::NONE)?;
        Some((class, ClassInstance { variables, context, arguments }))
    }

    /// An instance's variables, its context, and the constraint that it provides.
    pub fn split_instance_head(
        &self,
        module: ModuleId,
        head: &'t ast::Type<'t>,
    ) -> (&'t [Symbol], &'t [Ty<'t>], Ty<'t>) {
        let (mut variables, mut context) = (Variables::new(), Vec::new());
        let mut ty = self.signature(module, head, &[]);
        while let Type::Forall(forall) = *ty {
            variables.extend(forall.binders.iter().map(|binder| binder.name));
            context.extend_from_slice(forall.context);
            ty = forall.body;
        }
        (self.list(variables), self.list(context), ty)
    }

    /// The context is worked out for the classes that literals and comparisons need, and is unknown for the rest.
    fn derived_instance(
        &self,
        module: ModuleId,
        data: &'t ast::Data<'t>,
        deriving: &'t ast::Deriving<'t>,
    ) -> Option<(DefId, ClassInstance<'t>)> {
        let (class, class_arguments) = self.head(self.convert(module, &deriving.class), &Givens::NONE)?;
        let (names, subject) = self.data_head(module, data);
        let mut variables = free_variables([&deriving.class]);
        variables.extend(names.iter().copied());
        let on_plain_types = known::FIELDWISE_CLASSES.iter().any(|known| known.def() == class);
        let fields = data.constructors.iter().flat_map(|constructor| constructor.fields);
        let is_plain =
            |constructor: &ast::Constructor<'_>| constructor.result.is_none() && constructor.binders.is_empty();
        let (subject, context): (Ty<'t>, &'t [Ty<'t>]) = if names.is_empty() && data.kind.is_none() {
            (subject, &[])
        } else if on_plain_types && !deriving.indirect && data.constructors.iter().all(is_plain) && data.kind.is_none()
        {
            let open = fields.filter(|field| !free_variables([&field.ty]).is_empty());
            (subject, self.list(open.map(|field| self.con(class, &[self.convert(module, &field.ty)]))))
        } else {
            // Without the class's kind it is unknown how many parameters the instance drops.
            let Type::Con(def, _) = *subject else { return None };
            (self.alloc(Type::Stuck(def, &[])), self.list([self.unknown]))
        };
        let arguments = self.list(class_arguments.iter().copied().chain([subject]));
        Some((class, ClassInstance { variables: self.list(variables), context, arguments }))
    }

    /// The variables of a data declaration or instance, and its type applied to them.
    pub fn data_head(&self, module: ModuleId, data: &'t ast::Data<'t>) -> (Variables, Ty<'t>) {
        match &data.head {
            DataHead::Declaration(head) => {
                let names = parameters(head);
                let arguments = self.list(names.iter().map(|&name| self.bound(name)));
                let def = DefId { module, space: Namespace::Type, name: head.name.symbol };
                (names, self.alloc(Type::Con(def, arguments)))
            }
            DataHead::Instance(applied) => (free_variables([*applied]), self.convert(module, applied)),
        }
    }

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
                        let (_, head) = self.data_head(module, declaration);
                        data.extend(matches!(*head, Type::Con(other, _) if other == def).then_some((
                            head,
                            module,
                            declaration,
                        )));
                    }
                    _ => partial = true,
                }
            }
            let result_is_open = self.result_kind(def, family).is_some_and(|kind| !free_variables([kind]).is_empty());
            let by_kind = equations.iter().any(|equation| equation.by_kind)
                || result_is_open
                    && equations
                        .iter()
                        .any(|equation| equation.arguments.iter().all(|ty| matches!(ty, Type::Bound(_))));
            FamilyInstances { equations: self.list(equations), data: self.list(data), closed: false, by_kind, partial }
        })
    }

    fn result_kind(&self, def: DefId, family: &'t ast::Family<'t>) -> Option<&'t ast::Type<'t>> {
        let mut kind = family.kind.or_else(|| self.kind_signature(def))?;
        while let TypeKind::Forall(_, inner) = kind.kind {
            kind = inner;
        }
        Some(kind)
    }

    pub fn kind_signature(&self, def: DefId) -> Option<&'t ast::Type<'t>> {
        self.program.interface(def.module).definitions.kind_signatures.get(&def.name).copied()
    }

    fn equation(&self, family: DefId, module: ModuleId, equation: &'t ast::Equation<'t>) -> Option<Equation<'t>> {
        let Type::Con(def, arguments) = *self.convert(module, &equation.left) else { return None };
        (def == family).then(|| Equation {
            variables: self.list(free_variables([&equation.left, &equation.right])),
            arguments,
            heads: self.list(arguments.iter().map(|&argument| self.generative_head(self.without_aliases(argument)))),
            result: self.convert(module, &equation.right),
            by_kind: depends_on_kinds(&equation.left),
        })
    }
}
