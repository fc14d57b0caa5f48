//! Elaborates each form of written type: signatures, the parts of declarations, instances and equations.

use super::elaborator::{Elaborator, KindMismatch, Postponed, Purpose};
use super::unify::Mark;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::address;
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DataHead, DeclKind};
use crate::types::convert::{ANNOTATED, KIND_ARGUMENT, UNREAD, free_variables, parameters};
use crate::types::declared::{Scoped, Telescope};
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Binder, Forall, Meta, Substitution, Ty, Type, Visibility};

impl<'t> Engine<'t> {
    /// Whether elaboration would add anything to a written type.
    fn needs_kinds(&self, written: Ty<'t>) -> bool {
        self.any_part_inlined(written, &mut |part: Ty<'t>| match *part {
            Type::Con(DefId::ARROW | DefId::LIST, _) => false,
            Type::Con(ANNOTATED | KIND_ARGUMENT | UNREAD, _) => true,
            Type::Con(def, _) if !def.is_resolved() => self.constructor_spelt_as(def).is_some(),
            Type::Con(def, _) => {
                !self.is_plainly_monomorphic(def) && self.kind_scheme(def).is_none_or(|kind| !kind.invisible.is_empty())
            }
            Type::Forall(forall) => forall
                .binders
                .iter()
                .any(|binder| binder.visibility == Visibility::Required || !matches!(binder.kind, Type::Unknown)),
            _ => false,
        })
    }

    /// A written type on its own. Its variables stay `Bound`, and the kinds that it leaves open are unknown.
    pub fn convert(&self, module: ModuleId, ty: &'t ast::Type<'t>) -> Ty<'t> {
        let written = self.written_type(module, ty);
        if !self.needs_kinds(written) {
            return written;
        }
        let mut elaborator = Elaborator::new(self, module, &[], Purpose::Closed);
        let (ty, _) = elaborator.infer(written);
        elaborator.abandon();
        self.resolved(ty)
    }

    /// Converts a signature, and quantifies over its free variables but for those in `scoped`.
    pub fn signature(&self, module: ModuleId, ty: &'t ast::Type<'t>, scoped: &[(Symbol, Ty<'t>)]) -> Ty<'t> {
        self.signature_under(module, ty, scoped, &Givens::NONE)
    }

    pub fn signature_under(
        &self,
        module: ModuleId,
        ty: &'t ast::Type<'t>,
        scoped: &[(Symbol, Ty<'t>)],
        givens: &Givens<'t>,
    ) -> Ty<'t> {
        let written = self.implicitly_quantified(module, ty, |name| scoped.iter().any(|&(other, _)| other == name));
        let whole = self.quantified(written);
        if !self.needs_kinds(whole) {
            return self.substitute(whole, scoped);
        }
        let mut elaborator = self.elaborator_in_body(module, ty, scoped, givens, Purpose::Closed);
        self.quantified(elaborator.closed(&written, 0, true))
    }

    /// A type in a pattern or a type application, whose variables are all in `scoped`. Also returns the metavariables
    /// for the kinds that it leaves open.
    pub fn open_type(
        &self,
        module: ModuleId,
        ty: &'t ast::Type<'t>,
        scoped: &[(Symbol, Ty<'t>)],
        (givens, level): (&Givens<'t>, u32),
    ) -> (Ty<'t>, Vec<&'t Meta<'t>>) {
        let written = self.written_type(module, ty);
        if !self.needs_kinds(written) {
            return (self.substitute(written, scoped), Vec::new());
        }
        let mut elaborator = self.elaborator_in_body(module, ty, scoped, givens, Purpose::Open { level });
        let (ty, _) = elaborator.infer(written);
        elaborator.settle(Mark::default());
        (ty, elaborator.metas)
    }

    fn elaborator_in_body<'e>(
        &'e self,
        module: ModuleId,
        ty: &'t ast::Type<'t>,
        scoped: &[(Symbol, Ty<'t>)],
        givens: &'e Givens<'t>,
        purpose: Purpose,
    ) -> Elaborator<'e, 't> {
        let used = if scoped.is_empty() { Default::default() } else { free_variables([ty]) };
        let mut elaborator = Elaborator::new(self, module, &[], purpose);
        elaborator.givens = givens;
        for &(name, ty) in scoped.iter().filter(|(name, _)| used.contains(name)) {
            elaborator.scope.push(Scoped { name, ty, kind: self.kind_of(ty, givens) });
        }
        elaborator
    }

    /// A written type as one `forall`: its own, or else one over its free variables.
    fn implicitly_quantified(
        &self,
        module: ModuleId,
        ty: &'t ast::Type<'t>,
        is_in_scope: impl Fn(Symbol) -> bool,
    ) -> Forall<'t> {
        let free = free_variables([ty]).into_iter().filter(|&name| !is_in_scope(name));
        let (binders, body) = (self.list(free.map(|name| self.binder(name))), self.written_type(module, ty));
        let is_invisible = |binder: &Binder<'t>| binder.visibility != Visibility::Required;
        match *body {
            Type::Forall(&forall) if binders.is_empty() && forall.binders.iter().all(is_invisible) => forall,
            _ => Forall { binders, context: &[], body, explicit: false },
        }
    }

    pub(super) fn standalone_kind(&self, module: ModuleId, kind: &'t ast::Type<'t>) -> Ty<'t> {
        let written = self.implicitly_quantified(module, kind, |_| false);
        if !self.needs_kinds(self.quantified(written)) && written.binders.is_empty() {
            return self.quantified(written);
        }
        let mut elaborator = Elaborator::new(self, module, &[], Purpose::Closed);
        elaborator.in_kind = true;
        self.quantified(elaborator.closed(&written, 0, true))
    }

    /// The signature of a method, within its class.
    pub fn member_signature(&self, module: ModuleId, class: &Telescope<'t>, ty: &'t ast::Type<'t>) -> Ty<'t> {
        let written = self.implicitly_quantified(module, ty, |name| class.scope.iter().any(|other| other.name == name));
        self.quantified(self.elaborate_within(module, class, &written))
    }

    /// Elaborates a part of a declaration, and adds binders for the kinds that it leaves open.
    pub fn elaborate_within(&self, module: ModuleId, outer: &Telescope<'t>, written: &Forall<'t>) -> Forall<'t> {
        // In `data Some f = forall a. Some (f a)`, the kind of `a` is a kind variable of the declaration.
        let may_share_kinds = !written.binders.is_empty() && outer.names().any(|name| self.is_kind_name(name));
        if may_share_kinds || self.needs_kinds(self.quantified(*written)) {
            return Elaborator::new(self, module, outer.scope, Purpose::Closed).closed(
                written,
                outer.binders.len(),
                true,
            );
        }
        let is_renamed = |variable: &&Scoped<'t>| {
            !matches!(*variable.ty, Type::Bound(name) if name == variable.name)
                && written.binders.iter().all(|binder| binder.name != variable.name)
        };
        let renaming: Substitution<'t> = outer.scope.iter().filter(is_renamed).map(|one| (one.name, one.ty)).collect();
        let (context, body) =
            (self.substitute_all(written.context, &renaming), self.substitute(written.body, &renaming));
        Forall { context, body, ..*written }
    }

    /// A constructor in GADT syntax. That of a data instance has the instance's kinds, though it need not say so.
    pub fn gadt_constructor(
        &self,
        module: ModuleId,
        head: &Telescope<'t>,
        written: &Forall<'t>,
        arity: usize,
    ) -> Forall<'t> {
        if !self.needs_kinds(self.quantified(*written)) {
            return *written;
        }
        let mut elaborator = Elaborator::new(self, module, &[], Purpose::Closed);
        let (forall, _) = elaborator.forall(written);
        let (_, result) = self.split_arrows(forall.body, arity);
        if let (&Type::Con(def, declared), &Type::Con(_, actual)) = (head.subject, result) {
            let variables: Substitution<'t> = head.names().map(|name| (name, elaborator.fresh(self.unknown))).collect();
            for (&declared, &actual) in declared.iter().zip(actual).take(self.kind_arity(def)) {
                _ = elaborator.unify(actual, self.substitute(declared, &variables));
            }
            elaborator.forget(&variables, result);
        }
        elaborator.close(forall, 0)
    }

    /// Elaborates a type in which the kinds of all variables matter, though none may be polymorphic.
    pub fn with_all_kinds(&self, module: ModuleId, written: &Forall<'t>) -> Forall<'t> {
        Elaborator::new(self, module, &[], Purpose::Closed).closed(written, 0, true)
    }

    /// The first error of kinds in a written type.
    pub fn kind_mismatch(&self, module: ModuleId, ty: &'t ast::Type<'t>) -> Option<KindMismatch<'t>> {
        let mut elaborator = Elaborator::new(self, module, &[], Purpose::Closed);
        elaborator.closed(&self.implicitly_quantified(module, ty, |_| false), 0, true);
        elaborator.mismatch.filter(|_| !self.is_spent())
    }

    /// The right-hand side of an alias, and the variables that it is a function of.
    pub fn alias_body(&self, def: DefId, head: &ast::Head<'t>, body: &'t ast::Type<'t>) -> (&'t [Symbol], Ty<'t>) {
        let written = self.written_type(def.module, body);
        if self.is_plainly_monomorphic(def) && !self.needs_kinds(written) {
            return (self.list(parameters(head)), written);
        }
        let Some(scheme) = self.kind_scheme(def) else { return (&[], self.unknown) };
        let mut elaborator = Elaborator::new(self, def.module, scheme.scope, Purpose::Closed);
        let body = elaborator.check(written, self.kind_after(scheme, scheme.named));
        elaborator.abandon();
        (self.list(self.telescope(def).binders.iter().map(|binder| binder.name)), self.resolved(body))
    }

    /// The variables of a declared type, class or family.
    pub fn telescope(&self, def: DefId) -> Telescope<'t> {
        let Some(scheme) = self.kind_scheme(def) else {
            return Telescope { binders: &[], scope: &[], subject: self.unknown };
        };
        let binders =
            self.list(scheme.binders().take(scheme.invisible.len() + scheme.named).map(
                |&binder| match binder.visibility {
                    Visibility::Required => Binder { visibility: Visibility::Specified, ..binder },
                    _ => binder,
                },
            ));
        let subject = self.alloc(Type::Con(def, self.list(binders.iter().map(|binder| self.bound(binder.name)))));
        Telescope { binders, scope: scheme.scope, subject }
    }

    /// The variables of a data declaration or instance, and its type applied to them.
    pub fn data_head(&self, module: ModuleId, data: &'t ast::Data<'t>) -> Telescope<'t> {
        let unknown = Telescope { binders: &[], scope: &[], subject: self.unknown };
        self.cached(&self.caches.data_heads, address(data), unknown, || match data.head {
            DataHead::Declaration(head) => {
                self.telescope(DefId { module, space: Namespace::Type, name: head.name.symbol })
            }
            DataHead::Instance(applied) => {
                let left = self.written_instance(module, applied);
                let kind = data.kind.filter(|_| module.is_source() || !data.constructors.is_empty());
                let kind = kind.map(|kind| self.without_leading_forall(self.written_type(module, kind)));
                let left = kind.map_or(left, |kind| self.con(ANNOTATED, &[left, kind]));
                let (binders, [subject, _]) = self.family_instance(module, applied, [left, self.unknown]);
                self.telescope_over(binders, subject)
            }
        })
    }

    /// # A `forall` in the kind of a data instance
    ///
    /// ```haskell
    /// data instance Sing :: forall a. [a] -> Type where ...
    /// ```
    ///
    /// It binds variables of the instance, so this one is for lists and not for every kind.
    fn without_leading_forall(&self, mut kind: Ty<'t>) -> Ty<'t> {
        while let Type::Forall(forall) = *kind {
            let with_kinds = forall.binders.iter().filter(|binder| !matches!(binder.kind, Type::Unknown));
            let annotated = |binder: &Binder<'t>| self.con(ANNOTATED, &[self.bound(binder.name), binder.kind]);
            let variables: Substitution<'t> = with_kinds.map(|binder| (binder.name, annotated(binder))).collect();
            kind = self.substitute(forall.body, &variables);
        }
        kind
    }

    fn telescope_over(&self, binders: &'t [Binder<'t>], subject: Ty<'t>) -> Telescope<'t> {
        let scoped = |binder: &Binder<'t>| Scoped { name: binder.name, ty: self.bound(binder.name), kind: binder.kind };
        Telescope { binders, scope: self.list(binders.iter().map(scoped)), subject }
    }

    /// A class instance's variables and the constraint that it provides, and its context.
    pub fn instance_head(&self, module: ModuleId, head: &'t ast::Type<'t>) -> (Telescope<'t>, &'t [Ty<'t>]) {
        let unknown = (Telescope { binders: &[], scope: &[], subject: self.unknown }, &[][..]);
        self.cached(&self.caches.instance_heads, address(head), unknown, || {
            let (mut binders, mut context) = (Vec::new(), Vec::new());
            let written = self.implicitly_quantified(module, head, |_| false);
            let mut ty = self.quantified(written);
            if self.needs_kinds(ty) {
                ty = self.quantified(Elaborator::new(self, module, &[], Purpose::Closed).closed(&written, 0, false));
            }
            while let Type::Forall(forall) = *ty {
                binders.extend_from_slice(forall.binders);
                context.extend_from_slice(forall.context);
                ty = forall.body;
            }
            (self.telescope_over(self.list(binders), ty), self.list(context))
        })
    }

    /// Elaborates the two written sides of a family's equation or data instance, which stands at `place`.
    pub fn family_instance(
        &self,
        module: ModuleId,
        place: &ast::Type<'t>,
        sides: [Ty<'t>; 2],
    ) -> (&'t [Binder<'t>], [Ty<'t>; 2]) {
        let left = self.with_named_wildcards(sides[0]);
        let both = self.con(DefId::EQUAL, &[left, sides[1]]);
        if !self.needs_kinds(both) {
            return (self.list(self.free_names(both).into_iter().map(|name| self.binder(name))), [left, sides[1]]);
        }
        let instance = self.enclosing_instance(module, place).map(|(head, _)| self.instance_head(module, head).0);
        let (outer, scope) = instance.map_or((&[][..], &[][..]), |instance| (instance.binders, instance.scope));
        let mut elaborator = Elaborator::new(self, module, scope, Purpose::Closed);
        let (left, kind) = elaborator.infer(left);
        if let (Some(instance), &Type::Con(family, arguments)) = (instance, left) {
            for (at, shared) in self.shared_with_instance(family, instance.subject) {
                // An unseen kind is kept by its name, so that the equation is not taken for one about every kind.
                match arguments.get(at).map(|argument| argument.solved()) {
                    Some(Type::Meta(meta)) => meta.solution.set(Some(shared)),
                    Some(argument) => _ = elaborator.unify(argument, shared),
                    None => {}
                }
            }
        }
        // A data instance has no right-hand side, which would say that its kind is unknown.
        let right = if matches!(sides[1], Type::Unknown) { sides[1] } else { elaborator.check(sides[1], kind) };
        let inferred = elaborator.generalise(Mark::default(), |at| self.kind_name(outer.len() + at));
        let own = elaborator
            .free
            .iter()
            .map(|variable| Binder { kind: self.resolved(variable.kind), ..self.binder(variable.name) });
        (self.list(outer.iter().copied().chain(inferred).chain(own)), [left, right].map(|side| self.resolved(side)))
    }

    /// On the left of an equation, `_` is a variable like any other, and nothing about it is unknown.
    pub(super) fn with_named_wildcards(&self, left: Ty<'t>) -> Ty<'t> {
        let mut wildcards = 0;
        self.rewrite(left, &mut |part| {
            wildcards += usize::from(matches!(part, Type::Unknown));
            matches!(part, Type::Unknown).then(|| self.bound(self.hidden_name(wildcards)))
        })
    }

    /// The arguments of an associated family that a class instance fixes, by their positions.
    pub fn shared_with_instance(&self, family: DefId, instance: Ty<'t>) -> Vec<(usize, Ty<'t>)> {
        let Some((class, arguments)) = self.head(instance, &Givens::NONE) else { return Vec::new() };
        let (class, family) = (self.telescope(class), self.telescope(family));
        let at_instance: Substitution<'t> = class.names().zip(arguments.iter().copied()).collect();
        let shared = |variable: &Scoped<'t>| {
            let in_class = class.scope.iter().find(|other| other.name == variable.name)?;
            let at = family.position_of(variable.name)?;
            Some((at, self.substitute(in_class.ty, &at_instance)))
        };
        family.scope.iter().filter_map(shared).collect()
    }

    /// The class that declares an associated family.
    pub fn class_of_family(&self, def: DefId) -> Option<(DefId, &'t ast::Class<'t>)> {
        let Definition::Family(family) = self.definition(def)? else { return None };
        let DeclKind::Class(class) = self.declaration_at(def.module, family.head.name.span.start)?.kind else {
            return None;
        };
        Some((def.sibling(Namespace::Type, class.head.name.symbol), class))
    }

    /// The head and members of the class instance in which a written type stands.
    pub fn enclosing_instance(
        &self,
        module: ModuleId,
        part: &ast::Type<'t>,
    ) -> Option<(&'t ast::Type<'t>, &'t [ast::Decl<'t>])> {
        match self.declaration_at(module, part.span.start)?.kind {
            DeclKind::Instance(head, members) => Some((head, members)),
            _ => None,
        }
    }

    /// The top-level declaration of a source module in which an offset lies.
    fn declaration_at(&self, module: ModuleId, offset: u32) -> Option<&'t ast::Decl<'t>> {
        let decls = self.program.source(module)?.parsed.module.decls;
        decls.get(decls.partition_point(|decl| decl.span.end <= offset))
    }
}

impl<'t> Elaborator<'_, 't> {
    /// Elaborates a `forall`, and adds binders for the kinds left open, numbered from `first`.
    fn closed(&mut self, written: &Forall<'t>, first: usize, has_values: bool) -> Forall<'t> {
        let (forall, kind) = self.forall(written);
        if has_values {
            self.postponed.push(Postponed::HasValues(forall.body, kind));
        }
        self.close(forall, first)
    }

    /// Keeps the metavariables that were only for matching from being quantified over.
    fn forget(&mut self, variables: &[(Symbol, Ty<'t>)], kept: Ty<'t>) {
        for (_, variable) in variables {
            if let Type::Meta(meta) = variable
                && meta.solution.get().is_none()
                && !self
                    .engine
                    .any_part(kept, &mut |part| matches!(part, Type::Meta(other) if other.number == meta.number))
            {
                meta.solution.set(Some(self.engine.unknown));
            }
        }
    }

    fn close(&mut self, forall: Forall<'t>, first: usize) -> Forall<'t> {
        let engine = self.engine;
        let inferred = self.generalise(Mark::default(), |at| engine.kind_name(first + at));
        let own = forall.binders.iter().map(|binder| Binder { kind: engine.resolved(binder.kind), ..*binder });
        Forall {
            binders: engine.list(inferred.into_iter().chain(own)),
            context: engine.list(forall.context.iter().map(|&constraint| engine.resolved(constraint))),
            body: engine.resolved(forall.body),
            ..forall
        }
    }
}
