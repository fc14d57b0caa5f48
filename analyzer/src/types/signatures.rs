//! The types that declarations give to methods, constructors and synonyms.

use smallvec::SmallVec;

use super::Fit;
use super::convert::{Variables, depends_on_kinds, free_variables, parameters, without_parens};
use super::engine::Engine;
use super::givens::Givens;
use super::{PatternType, Substitution, Ty, Type};
use crate::facts::SignatureError;
use crate::resolve::{Bracket, DefId, ModuleId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DataHead, TypeKind};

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
    /// Parentheses end the telescope, as they do for GHC.
    pub fn split(whole: &'t ast::Type<'t>) -> WrittenSignature<'t> {
        let binders = |ty: &'t ast::Type<'t>| match ty.kind {
            TypeKind::Forall(binders, body) => (Some(binders), body),
            _ => (None, ty),
        };
        let context = |ty: &'t ast::Type<'t>| match ty.kind {
            TypeKind::Qualified(context, body) => (context, body),
            _ => (&[][..], ty),
        };
        let (universals, rest) = binders(whole);
        let (required, rest) = context(rest);
        let (existentials, rest) = binders(rest);
        let (provided, body) = context(rest);
        WrittenSignature { universals, required, existentials: existentials.unwrap_or_default(), provided, body, whole }
    }
}

fn binder_names(binders: &[ast::Binder<'_>]) -> Variables {
    binders.iter().map(|binder| binder.name.symbol).collect()
}

impl<'t> Engine<'t> {
    pub(super) fn method_type(&self, module: ModuleId, class: &'t ast::Class<'t>, ty: &'t ast::Type<'t>) -> Ty<'t> {
        let names = parameters(&class.head);
        let scoped: Substitution<'t> = names.iter().map(|&name| (name, self.bound(name))).collect();
        let def = DefId { module, space: Namespace::Type, name: class.head.name.symbol };
        let constraint = self.con(def, self.list(scoped.iter().map(|&(_, ty)| ty)));
        let mut variables = self.kind_variables(module, &class.head);
        let kinds: Substitution<'t> = variables.iter().map(|&name| (name, self.bound(name))).collect();
        variables.extend(names);
        self.forall(&variables, &[constraint], self.signature(module, ty, &[&kinds[..], &scoped].concat()))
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

    fn field_types(&self, module: ModuleId, constructor: &'t ast::Constructor<'t>) -> &'t [Ty<'t>] {
        self.list(constructor.fields.iter().map(|field| self.convert(module, &field.ty)))
    }

    /// The variables of a constructor in GADT syntax.
    fn gadt_variables(constructor: &'t ast::Constructor<'t>) -> Variables {
        if !constructor.binders.is_empty() {
            return binder_names(constructor.binders);
        }
        let fields = constructor.fields.iter().map(|field| &field.ty);
        free_variables(constructor.context.iter().chain(fields).chain(constructor.result))
    }

    pub(super) fn constructor_type(
        &self,
        module: ModuleId,
        data: &'t ast::Data<'t>,
        constructor: &'t ast::Constructor<'t>,
    ) -> Ty<'t> {
        let (variables, result) = match constructor.result {
            Some(result) => (Engine::gadt_variables(constructor), self.convert(module, result)),
            None => {
                let (mut variables, head) = self.data_head(module, data);
                if let DataHead::Declaration(declared) = &data.head {
                    variables.insert_many(0, self.kind_variables(module, declared));
                }
                variables.extend(binder_names(constructor.binders));
                (variables, head)
            }
        };
        let body = self.function(self.field_types(module, constructor), result);
        self.forall(&variables, self.convert_all(module, constructor.context), body)
    }

    pub fn builder_type(&self, pattern: &PatternType<'t>) -> Ty<'t> {
        let variables = [pattern.universals, pattern.existentials].concat();
        let context = [pattern.required, pattern.provided].concat();
        self.forall(&variables, &context, self.function(pattern.arguments, pattern.result))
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
        Some(PatternType { universals, required: &[], existentials: &[], provided: &[], arguments, result })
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
        module: ModuleId,
        data: &'t ast::Data<'t>,
        constructor: &'t ast::Constructor<'t>,
    ) -> Option<PatternType<'t>> {
        let (head_variables, head) = self.data_head(module, data);
        let (arguments, provided) =
            (self.field_types(module, constructor), self.convert_all(module, constructor.context));
        let Some(written) = constructor.result else {
            let (universals, existentials) = (self.list(head_variables), self.list(binder_names(constructor.binders)));
            return Some(PatternType { universals, required: &[], existentials, provided, arguments, result: head });
        };
        let (_, actual) = self.head(self.convert(module, written), &Givens::NONE)?;
        let Type::Con(family, declared) = *head else { return None };
        let extra = (declared.len()..actual.len()).map(|number| self.bound(self.hidden_name(number)));
        let template = self.list(declared.iter().copied().chain(extra));
        let mut indices = Substitution::new();
        if self.fit_all(template.iter().copied().zip(actual.iter().copied()), &mut indices, &Givens::NONE) != Fit::Yes {
            return None;
        }
        let (mut universals, mut provided) = (Variables::new(), provided.to_vec());
        let written_context = provided.len();
        for (position, (_, index)) in indices.iter_mut().enumerate() {
            match **index {
                Type::Bound(name) if !universals.contains(&name) => universals.push(name),
                _ => {
                    let name = self.hidden_name(position);
                    universals.push(name);
                    provided.push(self.con(DefId::EQUAL, &[self.bound(name), *index]));
                    *index = self.bound(name);
                }
            }
        }
        let is_unindexed = provided.len() == written_context;
        if is_unindexed && self.may_refine_kinds(module, data, written) || self.is_indexed_by_kinds(module, data) {
            // An unknown constraint, and after it an equality, leave every match of the constructor in doubt.
            provided.insert(0, self.unknown);
            provided.push(self.con(DefId::EQUAL, &[self.unknown, self.unknown]));
        }
        let existentials = Engine::gadt_variables(constructor).into_iter().filter(|name| !universals.contains(name));
        Some(PatternType {
            existentials: self.list(existentials),
            universals: self.list(universals),
            required: &[],
            provided: self.list(provided),
            arguments,
            result: self.con(family, self.substitute_all(template, &indices)),
        })
    }

    /// Whether a constructor without type equalities may still differ from its siblings by kind.
    fn may_refine_kinds(&self, module: ModuleId, data: &'t ast::Data<'t>, result: &'t ast::Type<'t>) -> bool {
        let DataHead::Declaration(head) = &data.head else { return false };
        let standalone = self.kind_signature(DefId { module, space: Namespace::Type, name: head.name.symbol });
        let mut kinds = head.parameters.iter().filter_map(|binder| binder.kind).chain(data.kind).chain(standalone);
        let is_polymorphic = |kind: &'t ast::Type<'t>| {
            matches!(without_parens(kind).kind, TypeKind::Forall(..) | TypeKind::VisibleForall(..))
                || !free_variables([kind]).is_empty()
        };
        data.constructors.len() > 1 && (depends_on_kinds(result) || kinds.any(is_polymorphic))
    }

    /// Fails with no error if the signature is too unknown to be cut into arguments and a result.
    pub fn declared_pattern_type(
        &self,
        module: ModuleId,
        written: WrittenSignature<'t>,
        arity: usize,
    ) -> Result<PatternType<'t>, Option<SignatureError>> {
        let (arguments, result) = self.split_arrows(self.convert(module, written.body), arity);
        if arguments.len() < arity {
            let is_certain = !matches!(self.normal(result, &Givens::NONE), Type::Unknown);
            return Err(
                is_certain.then_some(SignatureError::TooFewArrows { parameters: arity, arrows: arguments.len() })
            );
        }
        let (mut universals, mut existentials) =
            (binder_names(written.universals.unwrap_or_default()), binder_names(written.existentials));
        if let Some(name) = existentials.iter().find(|&&name| self.mentions(self.without_aliases(result), name)) {
            return Err(Some(SignatureError::ExistentialInResult(name.to_string())));
        }
        let required = self.convert_all(module, written.required);
        let provided = self.convert_all(module, written.provided);
        let is_universal = |&name: &Symbol| {
            let in_any = |types: &[Ty<'t>]| types.iter().any(|&ty| self.mentions(ty, name));
            // A variable that occurs only in kinds is as good as universal.
            in_any(&[result])
                || in_any(required)
                || !in_any(arguments) && !in_any(provided)
                || self.in_result_kinds(written, arity, name)
        };
        let (implicit_universals, implicit_existentials): (Variables, Variables) =
            free_variables([written.whole]).into_iter().partition(is_universal);
        universals.insert_many(0, implicit_universals);
        existentials.insert_many(0, implicit_existentials);
        // An equality on a variable that only kinds would determine can be neither checked nor used.
        let is_in_types =
            |name: Symbol| arguments.iter().chain(required).chain([&result]).any(|&part| self.mentions(part, name));
        let is_kind = |ty: Ty<'t>| matches!(*ty, Type::Bound(name) if universals.contains(&name) && !is_in_types(name));
        let provided = self.list(provided.iter().map(|&constraint| match *constraint {
            Type::Con(DefId::EQUAL, sides) if sides.iter().any(|&side| is_kind(side)) => self.unknown,
            _ => constraint,
        }));
        Ok(PatternType {
            universals: self.list(universals),
            required,
            existentials: self.list(existentials),
            provided,
            arguments,
            result,
        })
    }

    fn in_result_kinds(&self, written: WrittenSignature<'t>, arity: usize, name: Symbol) -> bool {
        let mut result = written.body;
        for _ in 0..arity {
            let TypeKind::Function(_, rest) = without_parens(result).kind else { return false };
            result = rest;
        }
        free_variables([result]).contains(&name)
    }
}
