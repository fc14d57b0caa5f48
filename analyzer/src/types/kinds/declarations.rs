//! The kinds of declared types, classes and families: from a standalone signature, or inferred from the declaration.
//!
//! # Declarations that mention each other
//!
//! ```haskell
//! data Tree f a = Node a (Forest f a)
//! newtype Forest f a = Forest (f (Tree f a))
//! ```
//!
//! Inference of `Tree` meets `Forest`, and starts on that. `Forest` mentions `Tree`, which is unfinished, so it stays
//! unfinished too, and both are generalised together when `Tree` is done. Inference stops as soon as the kind is
//! settled, so of most declarations it reads only the first constructors.

use super::elaborator::{Elaborator, KindMismatch, Postponed, Purpose};
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{self, DataHead, DataKeyword, DeclKind};
use crate::syntax::extensions::Extension;
use crate::types::convert::{HETEROGENEOUS_EQUAL, free_variables, parameters};
use crate::types::declared::{KindScheme, Scoped};
use crate::types::engine::Engine;
use crate::types::{Binder, Forall, Substitution, Ty, Type, Visibility};

/// The hidden names below this are kept for parameters written `_`.
const UNNAMED_PARAMETERS: usize = 1000;

/// A declaration's head, and the kind written after it.
type Written<'t> = (&'t ast::Head<'t>, Option<&'t ast::Type<'t>>);

impl<'t> Engine<'t> {
    /// `None` while it is being inferred, or at a limit.
    pub fn kind_scheme(&self, def: DefId) -> Option<&'t KindScheme<'t>> {
        if let Some(&known) = self.caches.kinds.borrow().get(&def) {
            return known;
        }
        if self.needs_kind_inference(def) {
            return Elaborator::new(self, def.module, &[], Purpose::Declaration).infer_declaration(def);
        }
        self.cached(&self.caches.kinds, def, None, || Some(self.scheme_of(def, self.declared_kind(def))))
    }

    fn needs_kind_inference(&self, def: DefId) -> bool {
        let is_plain_type = |(head, kind): Written<'t>| {
            let Some(Definition::Data(data)) = self.definition(def) else { return false };
            head.parameters.is_empty() && kind.is_none() && !self.may_be_unlifted_newtype(def.module, data)
        };
        def.module.is_source()
            && self.written_head(def).is_some_and(|written| !is_plain_type(written))
            && self.kind_signature(def).is_none()
    }

    fn may_be_unlifted_newtype(&self, module: ModuleId, data: &ast::Data<'t>) -> bool {
        data.keyword == DataKeyword::Newtype && self.has(module, Extension::UnliftedNewtypes)
    }

    fn written_head(&self, def: DefId) -> Option<Written<'t>> {
        match *self.definition(def)? {
            // After an abstract or primitive type, library facts write a mark that is no kind.
            Definition::Data(ast::Data { head: DataHead::Declaration(head), kind, constructors, .. }) => {
                Some((head, kind.filter(|_| def.module.is_source() || !constructors.is_empty())))
            }
            Definition::Family(family) => Some((&family.head, family.kind)),
            Definition::Class(class) => Some((&class.head, None)),
            Definition::Alias(head, _) => Some((head, None)),
            _ => None,
        }
    }

    /// The kind of a promoted constructor is its type.
    fn declared_kind(&self, def: DefId) -> Ty<'t> {
        match self.definition(def) {
            _ if def == HETEROGENEOUS_EQUAL => {
                let names = [self.kind_name(0), self.kind_name(1)];
                let kind = self.function(&names.map(|name| self.bound(name)), self.constraint_kind);
                self.forall(&names, &[], kind)
            }
            _ if def.module == ModuleId::SYNTAX => self.value_type(def),
            Some(&Definition::Constructor(data, constructor) | &Definition::TypeConstant(data, constructor)) => {
                self.constructor_type(def.module, data, constructor)
            }
            _ if def.space != Namespace::Type => self.unknown,
            definition => match (self.kind_signature(def), self.written_head(def)) {
                (Some(kind), _) => self.standalone_kind(def.module, kind),
                // Library facts leave out the signature where all parameters are types.
                (None, Some((head, _))) => {
                    let is_class = matches!(definition, Some(Definition::Class(_)));
                    let result = if is_class { self.constraint_kind } else { self.type_kind };
                    parameters(head).iter().fold(result, |rest, _| self.function(&[self.type_kind], rest))
                }
                (None, None) => self.unknown,
            },
        }
    }

    /// Takes a kind apart, and names its parts after the declaration's parameters.
    fn scheme_of(&self, def: DefId, kind: Ty<'t>) -> &'t KindScheme<'t> {
        let written = self.written_head(def);
        if let Some(scheme) = written.and_then(|written| self.first_order_scheme(written, kind)) {
            return scheme;
        }
        let names = written.map(|(head, _)| self.parameter_names(head)).unwrap_or_default();
        let name_at = |at: usize| names.get(at).copied().unwrap_or_else(|| self.hidden_name(at));
        let (mut invisible, mut visible, mut renaming) = (Vec::new(), Vec::new(), Substitution::new());
        let mut result = kind;
        while !self.is_type_kind(result) && self.spend() {
            result = match *self.without_aliases(result) {
                Type::Con(DefId::ARROW, &[kind, rest]) => {
                    visible.push(Binder { name: name_at(visible.len()), kind, visibility: Visibility::Specified });
                    rest
                }
                Type::Forall(forall) => {
                    for binder in forall.binders {
                        let (name, list) = match binder.visibility {
                            Visibility::Required => (name_at(visible.len()), &mut visible),
                            _ => (self.kind_name(invisible.len()), &mut invisible),
                        };
                        list.push(Binder { name, ..*binder });
                        renaming.push((binder.name, self.bound(name)));
                    }
                    forall.body
                }
                _ => break,
            };
        }
        if visible.len() < names.len() {
            visible.extend(names[visible.len()..].iter().map(|&name| self.binder(name)));
            result = self.unknown;
        }
        let rename = |binders: Vec<Binder<'t>>| {
            self.list(
                binders.into_iter().map(|binder| Binder { kind: self.substitute(binder.kind, &renaming), ..binder }),
            )
        };
        let (invisible, parameters, result) = (rename(invisible), rename(visible), self.substitute(result, &renaming));
        let scheme = KindScheme { invisible, parameters, named: names.len(), result, scope: &[] };
        let scope = written.map_or(&[][..], |written| self.scope_of(def.module, written, &scheme));
        self.alloc(KindScheme { scope, ..scheme })
    }

    /// The usual case, in which the head has no annotations and each parameter is a `Type`.
    fn first_order_scheme(&self, (head, annotation): Written<'t>, kind: Ty<'t>) -> Option<&'t KindScheme<'t>> {
        let mut result = kind;
        for written in head.parameters {
            let is_plain = written.kind.is_none() && !written.invisible && written.name.symbol != sym::UNDERSCORE;
            result = match *result.solved() {
                Type::Con(DefId::ARROW, &[parameter, rest]) if is_plain && self.is_type_kind(parameter) => rest,
                _ => return None,
            };
        }
        let result = result.solved();
        let is_whole = self.is_type_kind(result) || std::ptr::eq(result, self.constraint_kind);
        (is_whole && annotation.is_none()).then(|| {
            let (names, kind) = (head.parameters.iter().map(|written| written.name.symbol), self.type_kind);
            let parameters = self.list(names.clone().map(|name| Binder { kind, ..self.binder(name) }));
            let scope = self.list(names.map(|name| Scoped { name, ty: self.bound(name), kind }));
            self.alloc(KindScheme { invisible: &[], parameters, named: parameters.len(), result, scope })
        })
    }

    /// Each `_` gets a name of its own.
    fn parameter_names(&self, head: &ast::Head<'t>) -> Vec<Symbol> {
        let name = |(at, name): (usize, Symbol)| if name == sym::UNDERSCORE { self.hidden_name(at) } else { name };
        parameters(head).into_iter().enumerate().map(name).collect()
    }

    /// What the variables of a declaration's head stand for. Annotations name parts of the kind, as `j` does here:
    ///
    /// ```haskell
    /// type T :: forall k. [k] -> Type
    /// data T (a :: [j]) = MkT (Proxy j)
    /// ```
    fn scope_of(&self, module: ModuleId, (head, result): Written<'t>, scheme: &KindScheme<'t>) -> &'t [Scoped<'t>] {
        let scoped =
            |name: Symbol, binder: &Binder<'t>| Scoped { name, ty: self.bound(binder.name), kind: binder.kind };
        let specified = scheme.invisible.iter().filter(|binder| binder.visibility == Visibility::Specified);
        let (invisible, visible): (Vec<&ast::Binder<'t>>, _) =
            head.parameters.iter().partition(|binder| binder.invisible);
        let named = invisible.into_iter().zip(specified).chain(visible.into_iter().zip(scheme.parameters));
        let mut scope: Vec<Scoped<'t>> =
            named.clone().map(|(written, binder)| scoped(written.name.symbol, binder)).collect();
        let mut annotations: Vec<_> =
            named.filter_map(|(written, binder)| Some((written.kind?, binder.kind))).collect();
        annotations.extend(result.map(|result| (result, self.kind_after(scheme, scheme.named))));
        let mut names = free_variables(annotations.iter().map(|&(written, _)| written));
        names.retain(|name| scope.iter().all(|other| other.name != *name));
        if !names.is_empty() {
            let mut elaborator = Elaborator::new(self, module, &scope, Purpose::Closed);
            for name in names {
                let kind = elaborator.fresh_kind();
                let ty = elaborator.fresh(kind);
                elaborator.scope.push(Scoped { name, ty, kind });
            }
            for (written, declared) in annotations {
                let annotation = elaborator.kind(self.written_type(module, written));
                _ = elaborator.unify(annotation, declared);
            }
            elaborator.abandon();
            scope = elaborator.scope;
        }
        let resolve = |variable: Scoped<'t>| {
            let ty = self.resolved(variable.ty);
            let binder = scheme.binders().find(|binder| matches!(*ty, Type::Bound(name) if name == binder.name));
            Scoped { ty, kind: binder.map_or_else(|| self.resolved(variable.kind), |binder| binder.kind), ..variable }
        };
        self.list(scope.into_iter().map(resolve))
    }
}

impl<'t> Elaborator<'_, 't> {
    /// The kind at which a type constructor is used here.
    pub fn scheme(&mut self, def: DefId) -> Option<&'t KindScheme<'t>> {
        let engine = self.engine;
        if let Some(at) = self.unfinished.iter().position(|&(other, _)| other == def) {
            self.lowest_mentioned = self.lowest_mentioned.min(at);
            return Some(self.unfinished[at].1);
        }
        let may_be_recursive = self.purpose == Purpose::Declaration
            && !engine.caches.kinds.borrow().contains_key(&def)
            && engine.needs_kind_inference(def);
        if may_be_recursive { self.infer_declaration(def) } else { engine.kind_scheme(def) }
    }

    fn infer_declaration(&mut self, def: DefId) -> Option<&'t KindScheme<'t>> {
        let engine = self.engine;
        let outer = (self.module, self.in_kind, std::mem::take(&mut self.scope), std::mem::take(&mut self.free));
        (self.module, self.in_kind) = (def.module, false);
        let scheme = engine.with_own_budget(|| self.infer_in_own_scope(def)).flatten();
        (self.module, self.in_kind, self.scope, self.free) = outer;
        scheme
    }

    fn infer_in_own_scope(&mut self, def: DefId) -> Option<&'t KindScheme<'t>> {
        let engine = self.engine;
        let written = engine.written_head(def)?;
        // An associated family shares variables with its class, and is as unfinished as that is.
        if let Some((class, _)) = engine.class_of_family(def) {
            self.scope = self.scheme(class)?.scope.to_vec();
            if self.unfinished.iter().any(|&(other, _)| other == class) {
                return Some(self.first_approximation(def, written));
            }
            if let Some(&known) = engine.caches.kinds.borrow().get(&def) {
                return known;
            }
        }
        engine.caches.kinds.borrow_mut().insert(def, None);
        let (position, mark) = (self.unfinished.len(), self.mark());
        let outer_lowest = std::mem::replace(&mut self.lowest_mentioned, usize::MAX);
        let scheme = self.first_approximation(def, written);
        self.unfinished.push((def, scheme));
        self.read_body(def, scheme);
        if engine.is_spent() {
            engine.reset_budget();
            self.postponed.push(Postponed::Doubtful(engine.kind_after(scheme, 0)));
        }
        let is_waiting = self.lowest_mentioned < position;
        self.lowest_mentioned = if is_waiting { self.lowest_mentioned.min(outer_lowest) } else { outer_lowest };
        if is_waiting {
            return Some(scheme);
        }
        let inferred = self.generalise(mark, |at| engine.hidden_name(UNNAMED_PARAMETERS + at));
        for (member, scheme) in self.unfinished.split_off(position) {
            let scheme = engine.scheme_of(member, self.quantified_kind(scheme, &inferred));
            engine.caches.kinds.borrow_mut().insert(member, Some(scheme));
        }
        engine.kind_scheme(def)
    }

    /// The kind that a declaration's head shows, with metavariables for what its body decides. Leaves the head's
    /// variables in scope.
    fn first_approximation(&mut self, def: DefId, (head, result): Written<'t>) -> &'t KindScheme<'t> {
        let (engine, module) = (self.engine, self.module);
        let definition = engine.definition(def);
        let is_open_family = matches!(definition, Some(Definition::Family(family)) if family.equations.is_none());
        let class_variables = self.scope.len();
        let annotations = head.parameters.iter().filter_map(|binder| binder.kind).chain(result);
        for name in free_variables(annotations) {
            let is_parameter = head.parameters.iter().any(|binder| !binder.invisible && binder.name.symbol == name);
            if !is_parameter && self.scope.iter().all(|other| other.name != name) {
                let kind = self.fresh_kind();
                self.scope.push(Scoped { name, ty: engine.bound(name), kind });
            }
        }
        let mut parameters = Vec::new();
        for (written, name) in
            head.parameters.iter().filter(|binder| !binder.invisible).zip(engine.parameter_names(head))
        {
            let annotation = written.kind.map(|kind| self.kind(engine.written_type(module, kind)));
            let in_class =
                self.scope[..class_variables].iter().find(|other| other.name == name).map(|other| other.kind);
            if let (Some(annotation), Some(in_class)) = (annotation, in_class) {
                _ = self.unify(annotation, in_class);
            }
            let kind = annotation.or(in_class).or(is_open_family.then_some(engine.type_kind));
            let kind = kind.unwrap_or_else(|| self.fresh_kind());
            self.scope.push(Scoped { name, ty: engine.bound(name), kind });
            parameters.push(Binder { name, kind, visibility: Visibility::Specified });
        }
        let result = match (result, definition) {
            (Some(kind), _) => self.kind(engine.written_type(module, kind)),
            (_, Some(Definition::Class(_))) => engine.constraint_kind,
            (_, Some(Definition::Data(data))) if !engine.may_be_unlifted_newtype(module, data) => engine.type_kind,
            _ if is_open_family => engine.type_kind,
            _ => self.fresh_kind(),
        };
        let (named, scope) = (parameters.len(), engine.list(self.scope.iter().copied()));
        engine.alloc(KindScheme { invisible: &[], parameters: engine.list(parameters), named, result, scope })
    }

    /// Learns from each part of a declaration in turn, for as long as its kind is open.
    fn read_body(&mut self, def: DefId, scheme: &KindScheme<'t>) {
        let (engine, module) = (self.engine, self.module);
        let kind = engine.kind_after(scheme, 0);
        let written = |ty: &'t ast::Type<'t>| engine.written_type(module, ty);
        let mut read = |scope: &[Scoped<'t>], part: &dyn Fn(&mut Self)| {
            let is_open = engine.has_metas(kind);
            if is_open {
                (self.scope, self.free) = (scope.to_vec(), Vec::new());
                part(self);
            }
            is_open
        };
        match engine.definition(def) {
            Some(&Definition::Data(data)) => {
                read(scheme.scope, &|this| _ = this.constraints(engine.written_types(module, data.context)));
                _ = data.constructors.iter().all(|constructor| {
                    let scope = if constructor.result.is_some() { &[] } else { scheme.scope };
                    read(scope, &|this| this.read_constructor(data, constructor, scheme.result))
                });
            }
            Some(&Definition::Alias(_, body)) => {
                _ = read(scheme.scope, &|this| _ = this.check(written(body), scheme.result))
            }
            Some(Definition::Family(family)) => {
                _ = family.equations.unwrap_or_default().iter().all(|equation| {
                    let left = || engine.with_named_wildcards(written(&equation.left));
                    let sides = || engine.con(DefId::EQUAL, &[left(), written(&equation.right)]);
                    read(&[], &|this| _ = this.infer(sides()))
                });
            }
            Some(Definition::Class(class)) => {
                for member in class.members {
                    let DeclKind::Family(family) = member.kind else { continue };
                    let member = def.sibling(Namespace::Type, family.head.name.symbol);
                    read(scheme.scope, &|this| _ = this.first_approximation(member, (&family.head, family.kind)));
                }
                read(scheme.scope, &|this| _ = this.constraints(engine.written_types(module, class.context)));
                _ = class.members.iter().all(|member| match member.kind {
                    DeclKind::Signature(_, ty) | DeclKind::DefaultSignature(_, ty) => {
                        read(scheme.scope, &|this| _ = this.value(written(ty)))
                    }
                    _ => true,
                });
            }
            _ => {}
        }
    }

    fn read_constructor(&mut self, data: &'t ast::Data<'t>, constructor: &'t ast::Constructor<'t>, result: Ty<'t>) {
        let (engine, module) = (self.engine, self.module);
        for binder in engine.written_binders(module, constructor.binders) {
            self.bind(binder);
        }
        self.constraints(engine.written_types(module, constructor.context));
        for field in constructor.fields {
            let field = engine.written_type(module, &field.ty);
            if engine.may_be_unlifted_newtype(module, data) && data.kind.is_none() {
                let (ty, actual) = self.infer(field);
                self.expect(KindMismatch { ty, expected: result, actual });
                self.postponed.push(Postponed::HasValues(ty, actual));
            } else {
                self.value(field);
            }
        }
        if let Some(result) = constructor.result {
            self.value(engine.written_type(module, result));
        }
    }

    /// Quantifies an inferred kind over its variables: first those that no annotation names.
    fn quantified_kind(&self, scheme: &KindScheme<'t>, inferred: &[Binder<'t>]) -> Ty<'t> {
        let engine = self.engine;
        let kind = scheme.parameters.iter().rfold(engine.resolved(scheme.result), |rest, parameter| {
            let kind = engine.resolved(parameter.kind);
            if !engine.free_names(rest).contains(&parameter.name) {
                return engine.function(&[kind], rest);
            }
            let binders = engine.list([Binder { kind, visibility: Visibility::Required, ..*parameter }]);
            engine.quantified(Forall { binders, context: &[], body: rest, explicit: true })
        });
        let mut binders: Vec<Binder<'t>> = Vec::new();
        let mut pending = vec![kind];
        while let Some(kind) = pending.pop() {
            for name in engine.free_names(kind) {
                if binders.iter().chain(scheme.parameters).any(|binder| binder.name == name) {
                    continue;
                }
                let written =
                    scheme.scope.iter().find(|variable| matches!(*variable.ty, Type::Bound(other) if other == name));
                let binder = match written {
                    Some(variable) => {
                        Binder { name, kind: engine.resolved(variable.kind), visibility: Visibility::Specified }
                    }
                    None => inferred
                        .iter()
                        .find(|binder| binder.name == name)
                        .copied()
                        .unwrap_or(Binder { visibility: Visibility::Inferred, ..engine.binder(name) }),
                };
                pending.push(binder.kind);
                binders.push(binder);
            }
        }
        binders.sort_by_key(|binder| binder.visibility != Visibility::Inferred);
        engine.quantified(Forall { binders: engine.list(binders), context: &[], body: kind, explicit: true })
    }
}
