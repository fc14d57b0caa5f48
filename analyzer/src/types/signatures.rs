//! The types that declarations give to methods, constructors and synonyms.

use smallvec::SmallVec;

use super::Fit;
use super::convert::{free_variables, without_parens};
use super::engine::Engine;
use super::givens::Givens;
use super::{Binder, Forall, PatternType, Substitution, Ty, Type};
use crate::facts::SignatureError;
use crate::resolve::{Bracket, DefId, ModuleId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, TypeKind};

/// A pattern signature, cut into its parts as written.
#[derive(Clone, Copy)]
pub struct WrittenSignature<'t> {
    pub universals: Option<&'t [ast::Binder<'t>]>,
    pub required: &'t [ast::Type<'t>],
    pub existentials: &'t [ast::Binder<'t>],
    pub provided: &'t [ast::Type<'t>],
    pub body: &'t ast::Type<'t>,
    pub whole: &'t ast::Type<'t>,
}

impl<'t> WrittenSignature<'t> {
    /// GHC looks through parentheses, but a `forall` inside them is never the one that binds the universals.
    pub fn split(whole: &'t ast::Type<'t>) -> WrittenSignature<'t> {
        let binders = |ty: &'t ast::Type<'t>| match without_parens(ty).kind {
            TypeKind::Forall(binders, body) => (Some(binders), body),
            _ => (None, ty),
        };
        let context = |ty: &'t ast::Type<'t>| match without_parens(ty).kind {
            TypeKind::Qualified(context, body) => (context, body),
            _ => (&[][..], ty),
        };
        let (universals, rest) = if matches!(whole.kind, TypeKind::Parens(_)) { (None, whole) } else { binders(whole) };
        let (required, rest) = context(rest);
        let (existentials, rest) = binders(rest);
        let (provided, body) = context(rest);
        WrittenSignature { universals, required, existentials: existentials.unwrap_or_default(), provided, body, whole }
    }
}

impl<'t> Engine<'t> {
    pub(super) fn method_type(&self, module: ModuleId, class: &'t ast::Class<'t>, ty: &'t ast::Type<'t>) -> Ty<'t> {
        let class = self.telescope(DefId { module, space: Namespace::Type, name: class.head.name.symbol });
        let (context, body) = (self.list([class.subject]), self.member_signature(module, &class, ty));
        self.quantified(Forall { binders: class.binders, context, body, explicit: false })
    }

    pub fn is_existential(&self, pattern: &PatternType<'t>, ty: Ty<'t>) -> bool {
        pattern.existentials.iter().any(|&name| self.mentions(ty, name))
    }

    /// Takes up to `count` arguments off a function type, through aliases.
    pub fn split_arrows(&self, mut ty: Ty<'t>, count: usize) -> (&'t [Ty<'t>], Ty<'t>) {
        let mut arguments: SmallVec<[Ty<'t>; 8]> = SmallVec::new();
        while arguments.len() < count
            && let Type::Con(DefId::ARROW, &[argument, rest]) = *self.without_aliases(ty)
        {
            arguments.push(argument);
            ty = rest;
        }
        (self.list(arguments), ty)
    }

    pub(super) fn constructor_type(
        &self,
        module: ModuleId,
        data: &'t ast::Data<'t>,
        constructor: &'t ast::Constructor<'t>,
    ) -> Ty<'t> {
        let head = self.data_head(module, data);
        let fields = self.list(constructor.fields.iter().map(|field| self.written_type(module, &field.ty)));
        let written = Forall {
            binders: self.written_binders(module, constructor.binders),
            context: self.written_types(module, constructor.context),
            body: self.function(fields, constructor.result.map_or(self.unknown, |ty| self.written_type(module, ty))),
            explicit: false,
        };
        if constructor.result.is_none() {
            let own = self.elaborate_within(module, &head, &written);
            let body = self.function(self.split_arrows(own.body, fields.len()).0, head.subject);
            let binders = self.list(head.binders.iter().chain(own.binders).copied());
            return self.quantified(Forall { binders, body, ..own });
        }
        let parts = constructor.fields.iter().map(|field| &field.ty);
        let implicit = || free_variables(constructor.context.iter().chain(parts).chain(constructor.result));
        let binders = match written.binders {
            [] => self.list(implicit().into_iter().map(|name| self.binder(name))),
            explicit => explicit,
        };
        self.quantified(self.gadt_constructor(module, &head, &Forall { binders, ..written }, fields.len()))
    }

    pub fn builder_type(&self, pattern: &PatternType<'t>) -> Ty<'t> {
        let context = self.list(pattern.required.iter().chain(pattern.provided).copied());
        let body = self.function(pattern.arguments, pattern.result);
        self.quantified(Forall { binders: pattern.binders, context, body, explicit: false })
    }

    /// The type of a pattern that has these variables and `unquantified`'s other parts.
    pub fn with_variables(
        &self,
        universals: &[Binder<'t>],
        existentials: &[Binder<'t>],
        unquantified: PatternType<'t>,
    ) -> PatternType<'t> {
        let names = |binders: &[Binder<'t>]| self.list(binders.iter().map(|binder| binder.name));
        let binders = self.list(universals.iter().chain(existentials).copied());
        PatternType { binders, universals: names(universals), existentials: names(existentials), ..unquantified }
    }

    pub fn synonym_signature(&self, def: DefId) -> Option<WrittenSignature<'t>> {
        let (_, ty) = self.program.interface(def.module).definitions.synonym_signatures.get(&def.name)?;
        Some(WrittenSignature::split(ty))
    }

    pub(super) fn syntax_pattern_type(&self, def: DefId) -> Option<PatternType<'t>> {
        let (type_constructor, count) = match def.bracket() {
            Some(Bracket::Tuple { arity, .. }) => (def.sibling(Namespace::Type, def.name), arity),
            Some(Bracket::Sum { arity, .. }) => (DefId::sum_type(arity), arity),
            None => (DefId::LIST, 1),
        };
        let universals = self.list((0..count).map(|number| self.hidden_name(number)));
        let variables = self.list(universals.iter().map(|&name| self.bound(name)));
        let result = self.alloc(Type::Con(type_constructor, variables));
        let arguments = match (def, def.bracket()) {
            (DefId::NIL, _) => &[],
            (DefId::CONS, _) => self.list([variables[0], result]),
            (_, Some(Bracket::Sum { alternative, .. })) => variables.get(alternative..=alternative)?,
            _ => variables,
        };
        let is_lifted = matches!(def.bracket(), None | Some(Bracket::Tuple { boxed: true, .. }));
        let kind = if is_lifted { self.type_kind } else { self.unknown };
        let binders = self.list(universals.iter().map(|&name| Binder { kind, ..self.binder(name) }));
        Some(PatternType { binders, universals, ..PatternType::plain(arguments, result) })
    }

    /// # An index is an equality
    ///
    /// A constructor in GADT syntax is given the general result type, and provides equalities for its indices:
    ///
    /// ```haskell
    /// C :: T Int a  -- as written
    /// C :: forall u a. () => u ~ Int => T u a
    /// ```
    pub(super) fn constructor_pattern_type(
        &self,
        def: DefId,
        data: &'t ast::Data<'t>,
        constructor: &'t ast::Constructor<'t>,
    ) -> Option<PatternType<'t>> {
        let head = self.data_head(def.module, data);
        let (binders, context, body) = match *self.value_type(def) {
            Type::Forall(forall) => (forall.binders, forall.context, forall.body),
            _ => (&[][..], &[][..], self.value_type(def)),
        };
        let (arguments, result) = self.split_arrows(body, constructor.fields.len());
        let Type::Con(family, declared) = *head.subject else { return None };
        if arguments.len() < constructor.fields.len() {
            return None;
        }
        if constructor.result.is_none() {
            let (universals, existentials) = binders.split_at_checked(head.binders.len())?;
            let ty = PatternType { provided: context, ..PatternType::plain(arguments, result) };
            return Some(self.with_variables(universals, existentials, ty));
        }
        let (_, actual) = self.head(result, &Givens::NONE)?;
        let extra = (declared.len()..actual.len()).map(|number| self.bound(self.hidden_name(declared.len() + number)));
        let template = self.list(declared.iter().copied().chain(extra));
        let mut indices = Substitution::new();
        if self.fit_all(template.iter().copied().zip(actual.iter().copied()), &mut indices, &Givens::NONE) != Fit::Yes {
            return None;
        }
        let (mut universals, mut existentials, mut provided) = (Vec::new(), binders.to_vec(), context.to_vec());
        for (position, (_, index)) in indices.iter_mut().enumerate() {
            match existentials.iter().position(|binder| matches!(**index, Type::Bound(name) if name == binder.name)) {
                Some(at) => universals.push(existentials.remove(at)),
                None => {
                    let name = self.hidden_name(position);
                    universals.push(self.binder(name));
                    provided.push(self.con(DefId::EQUAL, &[self.bound(name), *index]));
                    *index = self.bound(name);
                }
            }
        }
        // The kind that a universal has inside the constructor may be one that only matching reveals.
        if provided.len() > context.len() && self.kind_arity(family) > 0 {
            self.take_kinds_from_type(family, self.substitute_all(template, &indices), &mut universals);
        }
        let result = self.con(family, self.substitute_all(template, &indices));
        let ty = PatternType { provided: self.list(provided), ..PatternType::plain(arguments, result) };
        Some(self.with_variables(&universals, &existentials, ty))
    }

    /// Gives each variable that is an argument of a type constructor the kind of its place.
    fn take_kinds_from_type(&self, def: DefId, arguments: &[Ty<'t>], variables: &mut [Binder<'t>]) {
        let places: Vec<&Binder<'t>> = self.kind_scheme(def).iter().flat_map(|scheme| scheme.binders()).collect();
        let at_arguments: Substitution<'t> =
            places.iter().map(|place| place.name).zip(arguments.iter().copied()).collect();
        for variable in variables {
            let at = arguments.iter().position(|ty| matches!(**ty, Type::Bound(name) if name == variable.name));
            variable.kind = at
                .and_then(|at| places.get(at))
                .map_or(self.unknown, |place| self.substitute(place.kind, &at_arguments));
        }
    }

    /// Fails with no error if the signature is too unknown to be cut into arguments and a result.
    pub fn declared_pattern_type(
        &self,
        module: ModuleId,
        written: WrittenSignature<'t>,
        arity: usize,
    ) -> Result<PatternType<'t>, Option<SignatureError>> {
        let implicit = free_variables([written.whole]);
        let explicit = self.written_binders(module, written.universals.unwrap_or_default());
        let inner = Forall {
            binders: self.written_binders(module, written.existentials),
            context: self.written_types(module, written.provided),
            body: self.written_type(module, written.body),
            explicit: true,
        };
        let outer = Forall {
            binders: self.list(implicit.iter().map(|&name| self.binder(name)).chain(explicit.iter().copied())),
            context: self.written_types(module, written.required),
            body: self.quantified(inner),
            explicit: true,
        };
        let has_inner = !inner.binders.is_empty() || !inner.context.is_empty();
        let outer = self.with_all_kinds(module, &outer);
        let (existentials, provided, body) = match *outer.body {
            Type::Forall(inner) if has_inner => (inner.binders, inner.context, inner.body),
            _ => (&[][..], &[][..], outer.body),
        };
        let (arguments, result) = self.split_arrows(body, arity);
        if arguments.len() < arity {
            let is_certain = !matches!(self.normal(result, &Givens::NONE), Type::Unknown);
            return Err(
                is_certain.then_some(SignatureError::TooFewArrows { parameters: arity, arrows: arguments.len() })
            );
        }
        if let Some(escaped) =
            existentials.iter().find(|binder| self.mentions(self.without_aliases(result), binder.name))
        {
            return Err(Some(SignatureError::ExistentialInResult(escaped.name.to_string())));
        }
        let (implicit, explicit) = outer.binders.split_at(outer.binders.len() - explicit.len());
        // A variable that no `forall` binds is universal if the result or the required context needs it.
        let mut needed: Vec<Symbol> =
            outer.context.iter().chain([&result]).flat_map(|&ty| self.free_names(ty)).collect();
        needed.extend(explicit.iter().map(|binder| binder.name));
        let mut at = 0;
        while let Some(&name) = needed.get(at) {
            let in_kind = outer
                .binders
                .iter()
                .filter(|binder| binder.name == name)
                .flat_map(|binder| self.free_names(binder.kind));
            needed.extend(in_kind.filter(|name| !needed.contains(name)).collect::<Vec<Symbol>>());
            at += 1;
        }
        let (mut universals, mut hidden): (Vec<Binder<'t>>, Vec<Binder<'t>>) =
            implicit.iter().partition(|binder| needed.contains(&binder.name));
        universals.extend(explicit);
        hidden.extend(existentials);
        let ty = PatternType { required: outer.context, provided, ..PatternType::plain(arguments, result) };
        Ok(self.with_variables(&universals, &hidden, ty))
    }
}
