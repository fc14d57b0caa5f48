//! Classes, and their instances that hold in the module being checked.

use std::cell::Cell;

use smallvec::SmallVec;

use super::convert::{Variables, free_variables, written_arguments};
use super::declared::{ClassInstance, ClassShape, ListedInstance};
use super::engine::Engine;
use super::givens::Givens;
use super::{Fit, Forall, Substitution, Ty, Type, paired};
use crate::resolve::definitions::{Definition, Instance};
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DataHead, Name, TypeKind};

/// An instance that is not apart from a constraint.
pub struct Candidate<'t> {
    pub instance: ClassInstance<'t>,
    pub fit: Fit,
    /// What the instance's variables stand for.
    pub found: Substitution<'t>,
}

impl<'t> Engine<'t> {
    pub fn class(&self, def: DefId) -> Option<&'t ClassShape<'t>> {
        self.cached(&self.caches.classes, def, None, || {
            let Definition::Class(class) = self.definition(def)? else { return None };
            let telescope = self.kind_scheme(def).map(|_| self.telescope(def))?;
            let names = self.list(telescope.names());
            let positions =
                |written: &[Name]| self.list(written.iter().filter_map(|name| telescope.position_of(name.symbol)));
            let context = self.written_types(def.module, class.context);
            let written = Forall { binders: &[], context, body: self.unknown, explicit: false };
            let elaborated = self.elaborate_within(def.module, &telescope, &written);
            let open: Substitution<'t> = elaborated.binders.iter().map(|binder| (binder.name, self.unknown)).collect();
            Some(self.alloc(ClassShape {
                parameters: names,
                superclasses: self.substitute_all(elaborated.context, &open),
                dependencies: self.list(class.dependencies.iter().map(|&(from, to)| (positions(from), positions(to)))),
            }))
        })
    }

    /// The direct superclasses of a class constraint.
    pub fn superclasses(&self, class: DefId, arguments: &[Ty<'t>]) -> &'t [Ty<'t>] {
        let Some(shape) = self.class(class) else {
            let is_class = matches!(self.definition(class), Some(Definition::Class(_)));
            return self.list(is_class.then_some(self.unknown));
        };
        if shape.superclasses.is_empty() {
            return &[];
        }
        self.substitute_all(shape.superclasses, &paired(shape.parameters, arguments))
    }

    /// False only if no given and no instance's head fits a class constraint.
    pub fn may_hold(&self, constraint: Ty<'t>, givens: &Givens<'t>) -> bool {
        let Some((class, arguments)) = self.head(constraint, givens).filter(|&(class, _)| self.class(class).is_some())
        else {
            return true;
        };
        let by_given = givens.classes.iter().map(|&given| self.compare(given, constraint, givens));
        let by_instance = self.instances_for(class, arguments, givens).into_iter().map(|candidate| candidate.fit);
        !givens.is_clear() || by_given.chain(by_instance).any(|fit| matches!(fit, Fit::Yes | Fit::Unknown))
    }

    pub(super) fn visible_instances(&self, def: DefId) -> impl Iterator<Item = (ModuleId, Instance<'t>)> {
        self.program.instances_of(def).filter(|&(module, _)| self.program.sees(self.here.id, module))
    }

    /// The instances of a class that may fit these arguments, up to the first of which that is unknown.
    ///
    /// `Show` has thousands of instances, and reading one resolves its names. So those are passed over whose written
    /// heads differ from the arguments'. Such a head could be an alias, which is why all are read if no other fits.
    pub fn instances_for(&self, class: DefId, arguments: &[Ty<'t>], givens: &Givens<'t>) -> Vec<Candidate<'t>> {
        let written: SmallVec<[Ty<'t>; 4]> =
            self.written_arguments(class, arguments).iter().map(|&ty| self.normal(ty, givens)).collect();
        let differs = |instance: &&ListedInstance<'t>| {
            instance.heads.iter().zip(&written).any(|(&written, &argument)| match (written, *argument) {
                (Some(written), Type::Con(def, _)) => written != def.name,
                (Some(_), Type::Rigid(..) | Type::Generic(_)) => true,
                _ => false,
            })
        };
        let (listed, mut candidates) = (self.listed_instances(class), Vec::new());
        let mut try_each = |instances: &mut dyn Iterator<Item = &ListedInstance<'t>>| {
            for instance in instances.filter_map(|instance| self.read_instance(class, instance)) {
                let mut found = Substitution::new();
                let fit = self.fit_instance(&instance, arguments, &mut found, givens);
                candidates.extend((fit != Fit::No).then_some(Candidate { instance, fit, found }));
                if fit == Fit::Unknown {
                    break;
                }
            }
            candidates.iter().any(|candidate| candidate.fit != Fit::Open)
        };
        if try_each(&mut listed.iter().filter(|instance| !differs(instance))) {
            return candidates;
        }
        // No library's instance names a type of the project, and no alias that heads one stands for a bare variable.
        let is_beyond_libraries =
            |ty: &Ty<'t>| ty.rigid_number().is_some() || matches!(ty, Type::Con(def, _) if def.module.is_source());
        let skips_libraries = written.iter().all(is_beyond_libraries);
        try_each(&mut listed.iter().filter(|it| differs(it) && (it.module.is_source() || !skips_libraries)));
        candidates
    }

    fn fit_instance(
        &self,
        instance: &ClassInstance<'t>,
        arguments: &[Ty<'t>],
        found: &mut Substitution<'t>,
        givens: &Givens<'t>,
    ) -> Fit {
        // A derived instance of unknown kind stands for its type with any number of arguments.
        if let (Some(Type::Stuck(def, [])), Some(&subject)) = (instance.arguments.last(), arguments.last()) {
            return match *self.normal(subject, givens) {
                Type::Con(other, _) if other == *def => Fit::Unknown,
                Type::Con(..) => Fit::No,
                Type::Unknown => Fit::Unknown,
                _ => Fit::Open,
            };
        }
        self.fit_all(instance.arguments.iter().copied().zip(arguments.iter().copied()), found, givens)
    }

    pub fn has_instances(&self, class: DefId) -> bool {
        self.visible_instances(class).next().is_some()
    }

    fn listed_instances(&self, class: DefId) -> &'t [ListedInstance<'t>] {
        let known = self.caches.instances.borrow().get(&class).copied();
        known.unwrap_or_else(|| {
            let listed = self.visible_instances(class).map(|(module, written)| {
                let heads = match written {
                    Instance::Class(head) => self.list(written_arguments(head).map(name_at_head)),
                    Instance::Derived(ast::Data { head: DataHead::Declaration(head), .. }, deriving) => {
                        self.list(written_arguments(&deriving.class).map(name_at_head).chain([Some(head.name.symbol)]))
                    }
                    _ => &[],
                };
                ListedInstance { module, written, heads, read: Cell::new(None) }
            });
            let listed = &*self.arena.alloc_slice_fill_iter(listed.collect::<Vec<ListedInstance<'t>>>());
            self.caches.instances.borrow_mut().insert(class, listed);
            listed
        })
    }

    /// `None` if it is an instance of another class of the same name.
    fn read_instance(&self, class: DefId, listed: &ListedInstance<'t>) -> Option<ClassInstance<'t>> {
        let read = listed.read.get().or_else(|| {
            self.with_own_budget(|| match listed.written {
                Instance::Class(head) => self.declared_instance(listed.module, head),
                Instance::Derived(data, deriving) => self.derived_instance(listed.module, data, deriving),
                _ => None,
            })?
        });
        listed.read.set(read);
        match (read, listed.written) {
            (Some((def, instance)), _) => (def == class).then_some(instance),
            // Which class this is an instance of is unknown, so it may fit anything.
            (None, Instance::Class(_) | Instance::Derived(..)) => {
                let unknown = self.con(class.sibling(Namespace::Unresolved, class.name), &[]);
                let arguments = self.list(self.class(class)?.parameters.iter().map(|_| unknown));
                Some(ClassInstance { variables: &[], context: self.list([self.unknown]), arguments })
            }
            (None, _) => None,
        }
    }

    /// An instance declaration's class, and what it says.
    pub fn declared_instance(&self, module: ModuleId, head: &'t ast::Type<'t>) -> Option<(DefId, ClassInstance<'t>)> {
        let (telescope, context) = self.instance_head(module, head);
        let (class, arguments) = self.head(telescope.subject, &Givens::NONE)?;
        Some((class, ClassInstance { variables: self.list(telescope.names()), context, arguments }))
    }

    /// The context is worked out for the classes that literals and comparisons need, and is unknown for the rest.
    fn derived_instance(
        &self,
        module: ModuleId,
        data: &'t ast::Data<'t>,
        deriving: &'t ast::Deriving<'t>,
    ) -> Option<(DefId, ClassInstance<'t>)> {
        let (class, class_arguments) = self.head(self.convert(module, &deriving.class), &Givens::NONE)?;
        let head = self.data_head(module, data);
        let (names, subject): (Variables, _) = (head.names().collect(), head.subject);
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
}

fn name_at_head(ty: &ast::Type<'_>) -> Option<Symbol> {
    match ty.kind {
        TypeKind::Constructor(_, name) | TypeKind::Promoted(_, name) => Some(name),
        TypeKind::Apply([head, ..]) | TypeKind::Parens(head) | TypeKind::Kinded(head, _) => name_at_head(head),
        _ => None,
    }
}
