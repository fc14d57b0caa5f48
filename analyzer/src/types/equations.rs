//! The equations and data instances of families that hold in the module being checked.
//!
//! An associated family may have hundreds of equations, of which a module needs a few. So they are listed with just
//! the names at the heads of their arguments, and each is elaborated when an argument with those heads first comes up.

use std::cell::{Cell, OnceCell};

use super::convert::{Variables, parameters, without_parens, written_arguments};
use super::declared::{Equation, FamilyInstances, ListedEquation, Telescope};
use super::engine::Engine;
use super::givens::Givens;
use super::{Substitution, Ty, Type};
use crate::resolve::definitions::{Definition, Instance, head_names};
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Boxity, DeclKind, TypeKind};
use crate::syntax::extensions::Extension;

/// A family, and what is needed to list its equations.
struct Listing {
    family: DefId,
    kind_arity: usize,
    arity: usize,
    /// The family's arguments that are parameters of its class: the position in the family, and that in the class.
    shared: Vec<(usize, usize)>,
}

impl<'t> Engine<'t> {
    pub fn family_instances(&self, def: DefId) -> FamilyInstances<'t> {
        let unsure = FamilyInstances { partial: true, ..FamilyInstances::default() };
        self.cached(&self.caches.families, def, unsure, || {
            let Some(Definition::Family(family)) = self.definition(def) else { return unsure };
            let listing = self.listing(def, family);
            if let Some(closed) = family.equations {
                let listed = closed.iter().map(|equation| self.list_equation(&listing, def.module, equation, None));
                let equations = self.arena.alloc_slice_fill_iter(listed.collect::<Vec<ListedEquation<'t>>>());
                return FamilyInstances { equations, data: &[], closed: true, partial: false };
            }
            let (mut equations, mut data) = (Vec::new(), Vec::new());
            for (module, instance) in self.visible_instances(def) {
                match instance {
                    Instance::Equation(equation) => {
                        let instance = self.enclosing_instance(module, &equation.left).map(|(head, _)| head);
                        equations.push(self.list_equation(&listing, module, equation, instance));
                    }
                    Instance::Data(declaration) => {
                        let head = self.data_head(module, declaration).subject;
                        let is_of_family = matches!(*head, Type::Con(other, _) if other == def);
                        data.extend(is_of_family.then_some((head, module, declaration)));
                    }
                    _ => {}
                }
            }
            let has_all_defaults = match self.class_of_family(def) {
                Some(class) => self.list_defaults(&listing, class, &mut equations),
                None => def.module.is_source() || family.is_data || !self.may_have_unseen_default(def),
            };
            let partial = !has_all_defaults || self.may_have_unseen_equations(def);
            let equations = self.arena.alloc_slice_fill_iter(equations);
            FamilyInstances { equations, data: self.list(data), closed: false, partial }
        })
    }

    /// # Who can write an unseen equation
    ///
    /// ```haskell
    /// import Opaleye  -- not at hand
    /// type family Transpose context table
    /// ```
    ///
    /// An equation needs its family in scope, and a dependency does not import the project that depends on it. So for
    /// a family of the project, only its own unread modules count, and splices where the family can be seen.
    fn may_have_unseen_equations(&self, family: DefId) -> bool {
        if self.program.knows_all_imports(self.here.id) {
            return false;
        }
        let may_write = |(module, is_unread)| is_unread || self.program.sees(module, family.module);
        !family.module.is_source() || self.program.opaque_modules(self.here.id).any(may_write)
    }

    fn listing(&self, def: DefId, family: &ast::Family<'t>) -> Listing {
        let (kind_arity, mut shared) = (self.kind_arity(def), Vec::new());
        if let Some((_, class)) = self.class_of_family(def) {
            let own = self.telescope(def);
            for (in_class, name) in parameters(&class.head).into_iter().enumerate() {
                shared.extend(own.position_of(name).map(|at| (at, in_class)));
            }
        }
        Listing { family: def, kind_arity, arity: kind_arity + parameters(&family.head).len(), shared }
    }

    fn list_equation(
        &self,
        listing: &Listing,
        module: ModuleId,
        written: &'t ast::Equation<'t>,
        instance: Option<&'t ast::Type<'t>>,
    ) -> ListedEquation<'t> {
        let heads = self.heads_from_instance(listing, module, instance);
        let own = heads.iter_mut().skip(listing.kind_arity);
        for (head, argument) in own.zip(written_arguments(&written.left)) {
            *head = head.or_else(|| self.generative_name(module, argument));
        }
        ListedEquation { module, written, default_for: None, heads, is_begun: Cell::new(false), read: OnceCell::new() }
    }

    fn heads_from_instance(
        &self,
        listing: &Listing,
        module: ModuleId,
        instance: Option<&'t ast::Type<'t>>,
    ) -> &'t mut [Option<Symbol>] {
        let heads = self.arena.alloc_slice_fill_copy(listing.arity, None);
        for &(at, in_class) in &listing.shared {
            let argument = instance.and_then(|head| written_arguments(head).nth(in_class));
            if let (Some(head), Some(argument)) = (heads.get_mut(at), argument) {
                *head = self.generative_name(module, argument);
            }
        }
        heads
    }

    /// The name at the head of a written type, if that is a data type or a promoted constructor.
    fn generative_name(&self, mut module: ModuleId, mut ty: &'t ast::Type<'t>) -> Option<Symbol> {
        while self.spend() {
            let def = match ty.kind {
                TypeKind::Apply([head, ..])
                | TypeKind::Operators([_, head, _])
                | TypeKind::Parens(head)
                | TypeKind::Kinded(head, _) => {
                    ty = head;
                    continue;
                }
                TypeKind::Function(..) => return Some(DefId::ARROW.name),
                TypeKind::List(_) if self.has(module, Extension::ListTuplePuns) => return Some(DefId::LIST.name),
                TypeKind::Tuple(Boxity::Boxed, items) => {
                    return Some(self.tuple(Namespace::Type, true, items.len()).name);
                }
                TypeKind::Constructor(qualifier, name) => self.type_name(module, qualifier, name),
                TypeKind::Promoted(qualifier, name) => self.resolve(module, qualifier, Namespace::Value, name),
                _ => return None,
            };
            match *self.definition(def)? {
                // `FUN m` is an arrow.
                _ if self.is(def, &known::FUN) => return None,
                Definition::Alias(_, body) => (module, ty) = (def.module, body),
                Definition::Data(_) | Definition::Constructor(..) | Definition::TypeConstant(..) => {
                    return Some(def.name);
                }
                _ => return None,
            }
        }
        None
    }

    /// Lists an equation for each instance of the class that leaves the family to its default. Returns false if some
    /// instance may do so unseen.
    fn list_defaults(
        &self,
        listing: &Listing,
        (class, declaration): (DefId, &'t ast::Class<'t>),
        equations: &mut Vec<ListedEquation<'t>>,
    ) -> bool {
        let equation_in = |members: &'t [ast::Decl<'t>]| {
            members.iter().find_map(|member| match member.kind {
                DeclKind::FamilyEquation(equation) if is_about(&equation.left, listing.family.name) => Some(equation),
                _ => None,
            })
        };
        let Some(written) = equation_in(declaration.members) else { return true };
        let mut has_all = true;
        for (module, instance) in self.visible_instances(class) {
            let declared = match instance {
                Instance::Class(head) => self.enclosing_instance(module, head),
                _ => None,
            };
            has_all &= declared.is_some();
            if let Some((head, _)) = declared.filter(|(_, members)| equation_in(members).is_none()) {
                let heads = self.heads_from_instance(listing, module, Some(head));
                equations.push(ListedEquation {
                    module,
                    written,
                    default_for: Some(head),
                    heads,
                    is_begun: Cell::new(false),
                    read: OnceCell::new(),
                });
            }
        }
        has_all
    }

    /// Library facts do not hold the defaults of associated families, which an instance in source may rely on.
    fn may_have_unseen_default(&self, family: DefId) -> bool {
        let entries = &self.program.interface(family.module).definitions.entries;
        let parent = entries.iter().find(|entry| entry.space == Namespace::Type && entry.name == family.name);
        parent.and_then(|entry| entry.parent).is_some_and(|(_, class)| {
            self.visible_instances(family.sibling(Namespace::Type, class)).any(|(module, _)| module.is_source())
        })
    }

    /// `None` if it is about another family of the same name.
    pub fn read_equation(&self, family: DefId, listed: &'t ListedEquation<'t>) -> Option<&'t Equation<'t>> {
        if listed.read.get().is_none() {
            // Reading an equation may reduce families in kinds, and so come back to it.
            if listed.is_begun.replace(true) {
                return Some(self.alloc(self.unsure_equation()));
            }
            let read = || match listed.default_for {
                Some(instance) => self.default_equation(family, listed, instance),
                None => self.equation(family, listed.module, listed.written),
            };
            let Some(read) = self.with_own_budget(read) else { return Some(self.alloc(self.unsure_equation())) };
            _ = listed.read.set(read);
        }
        listed.read.get()?.as_ref()
    }

    /// An equation that may apply to anything.
    fn unsure_equation(&self) -> Equation<'t> {
        Equation { variables: &[], arguments: &[], heads: &[], result: self.unknown, is_unsure: true }
    }

    /// `type Ok a = ()` at `instance Sort Bool` is `Ok @Bool a = ()`. A default's arguments are distinct variables.
    fn default_equation(
        &self,
        family: DefId,
        listed: &ListedEquation<'t>,
        head: &'t ast::Type<'t>,
    ) -> Option<Equation<'t>> {
        let instance: Telescope<'t> = self.instance_head(listed.module, head).0;
        let Some((class, _)) = self.head(instance.subject, &Givens::NONE) else { return Some(self.unsure_equation()) };
        self.class_of_family(family).filter(|&(own, _)| own == class)?;
        let default = self.equation(family, family.module, listed.written)?;
        let own: Variables = (0..default.arguments.len()).map(|at| self.hidden_name(at)).collect();
        let mut arguments: Vec<Ty<'t>> = own.iter().map(|&name| self.bound(name)).collect();
        for (at, shared) in self.shared_with_instance(family, instance.subject) {
            arguments.get_mut(at).into_iter().for_each(|argument| *argument = shared);
        }
        let mut found = Substitution::new();
        self.fit_all(default.arguments.iter().copied().zip(arguments.iter().copied()), &mut found, &Givens::NONE);
        let result = self.close(default.result, default.variables, found);
        Some(self.equation_of(family, self.list(instance.names().chain(own)), self.list(arguments), result))
    }

    /// # The class says which family an associated instance is of
    ///
    /// ```haskell
    /// import qualified Jobs
    /// instance Jobs.Command Backup where
    ///   data Ticket Backup = Ticket Int    -- `Jobs.Ticket`, whatever `Ticket` means elsewhere
    /// ```
    ///
    /// Converts the left side of an equation or of a data instance.
    pub(super) fn written_instance(&self, module: ModuleId, left: &'t ast::Type<'t>) -> Ty<'t> {
        let written = self.written_type(module, left);
        let (Type::Con(named, arguments), Some((head, _))) = (*written, self.enclosing_instance(module, left)) else {
            return written;
        };
        let classes = head_names(head).into_iter().map(|(qualifier, name)| self.type_name(module, qualifier, name));
        let mut families =
            classes.filter(|class| class.is_resolved()).map(|it| it.sibling(Namespace::Type, named.name));
        let family = families.find(|&family| self.is_type_or_data_family(family));
        family.map_or(written, |family| self.alloc(Type::Con(family, arguments)))
    }

    fn equation(&self, family: DefId, module: ModuleId, equation: &'t ast::Equation<'t>) -> Option<Equation<'t>> {
        let sides = [self.written_instance(module, &equation.left), self.written_type(module, &equation.right)];
        let (binders, [left, result]) = self.family_instance(module, &equation.left, sides);
        match *left {
            Type::Con(def, arguments) if def == family => {
                Some(self.equation_of(family, self.list(binders.iter().map(|binder| binder.name)), arguments, result))
            }
            Type::Con(def, _) if def.is_resolved() => None,
            _ => Some(self.unsure_equation()),
        }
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
            is_unsure: arguments.iter().take(self.kind_arity(family)).any(|&kind| self.any_part(kind, is_unknown)),
        }
    }
}

/// Whether the left-hand side of an equation may be about the family of this name.
fn is_about(left: &ast::Type<'_>, family: Symbol) -> bool {
    let is_it =
        |ty: &ast::Type<'_>| matches!(without_parens(ty).kind, TypeKind::Constructor(_, name) if name == family);
    match without_parens(left).kind {
        TypeKind::Apply([head, ..]) | TypeKind::Kinded(head, _) => is_about(head, family),
        TypeKind::Operators(items) => items.iter().skip(1).step_by(2).any(is_it),
        _ => is_it(left),
    }
}
