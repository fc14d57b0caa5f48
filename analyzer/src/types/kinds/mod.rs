//! Kinds: inferring them, and making them explicit in types.
//!
//! # Kind arguments
//!
//! ```haskell
//! class Sort k where type Rep :: k -> Type
//! instance Sort Bool where type Rep = None
//! data Box (a :: k) = Box !(Rep a)
//! ```
//!
//! Nothing written in `Rep a` says which instance applies; the kind of `a` does. So, as in GHC, a written type is
//! *elaborated*: each kind-polymorphic constructor gets its kind arguments, which come before the written ones. The
//! instance becomes `Rep @Bool = None`, and the constructor `Box :: Rep @k a -> Box @k a`. From then on kinds are
//! ordinary types. Families match on them, and a constructor that fixes one provides an equality.
//!
//! A type that mentions nothing kind-polymorphic, as most do, is not elaborated at all, and the kinds of its variables
//! stay unknown.

mod declarations;
mod elaborate;
mod elaborator;
mod levity;
mod unify;

pub use self::elaborator::KindMismatch;
use super::convert::{HETEROGENEOUS_EQUAL, IMPLICIT_PARAMETER, free_variables};
use super::declared::{KindScheme, TypeConstructor};
use super::engine::{Engine, reserve_usual};
use super::givens::Givens;
use super::{Substitution, Ty, Type, TypeLiteral};
use crate::resolve::definitions::Definition;
use crate::resolve::{Bracket, DefId, Namespace, known, split_qualified};
use crate::syntax::ast::{self, DataHead, TypeKind};
use crate::syntax::extensions::Extension;
use crate::with_stack;

impl<'t> Engine<'t> {
    pub fn kind_signature(&self, def: DefId) -> Option<&'t ast::Type<'t>> {
        self.program.interface(def.module).definitions.kind_signatures.get(&def.name).copied()
    }

    /// How many kind arguments come before the written arguments of a type constructor.
    pub fn kind_arity(&self, def: DefId) -> usize {
        if is_plain_syntax(def) {
            return 0;
        }
        self.caches.kind_arities.get(def).unwrap_or_else(|| {
            let scheme = if self.is_plainly_monomorphic(def) { None } else { self.kind_scheme(def) };
            let arity = scheme.map_or(0, |scheme| scheme.invisible.len());
            // While a kind is being inferred, its scheme is only a stand-in.
            if !self.is_computing_cached() {
                self.caches.kind_arities.set(def, arity);
            }
            arity
        })
    }

    /// Whether a declaration shows, without any inference, that it takes no kind arguments.
    fn is_plainly_monomorphic(&self, def: DefId) -> bool {
        if !def.is_resolved() || is_plain_syntax(def) {
            return true;
        }
        let remembered = self.caches.monomorphic.borrow().get(&def).copied();
        remembered.unwrap_or_else(|| {
            let answer = def.space == Namespace::Type && self.declares_no_kind_variables(def);
            reserve_usual(&self.caches.monomorphic);
            self.caches.monomorphic.borrow_mut().insert(def, answer);
            answer
        })
    }

    fn declares_no_kind_variables(&self, def: DefId) -> bool {
        if let Some(kind) = self.kind_signature(def) {
            // In source, an alias or an inferred argument may hide a variable. Libraries spell all of them out.
            let is_quantified = matches!(kind.kind, TypeKind::Forall(..) | TypeKind::VisibleForall(..));
            return !def.module.is_source() && !is_quantified && free_variables([kind]).is_empty();
        }
        let (head, result) = match self.definition(def) {
            Some(_) if !def.module.is_source() => return true,
            Some(Definition::Data(ast::Data { head: DataHead::Declaration(head), kind, .. })) => {
                if head.parameters.is_empty() && kind.is_none() {
                    return true;
                }
                (head, *kind)
            }
            Some(Definition::Class(class)) => (&class.head, None),
            Some(&Definition::Alias(head, _)) => (head, None),
            definition => return definition.is_none() && def != HETEROGENEOUS_EQUAL,
        };
        !self.has(def.module, Extension::PolyKinds)
            && result.is_none()
            && head.parameters.iter().all(|binder| binder.kind.is_none())
    }

    /// The data constructor that an unresolved name in a type may stand for.
    fn constructor_spelt_as(&self, def: DefId) -> Option<DefId> {
        if def.is_resolved() || !self.has(def.module, Extension::DataKinds) {
            return None;
        }
        let (qualifier, name) = split_qualified(def.name);
        Some(self.resolve(def.module, qualifier, Namespace::Value, name)).filter(|&found| self.data_of(found).is_some())
    }

    /// The arguments of a type constructor as the source writes them.
    pub fn written_arguments<'a>(&self, def: DefId, arguments: &'a [Ty<'t>]) -> &'a [Ty<'t>] {
        if arguments.is_empty() { arguments } else { arguments.get(self.kind_arity(def)..).unwrap_or_default() }
    }

    /// How many arguments a data type takes, its kind arguments included.
    pub fn data_arity(&self, def: DefId) -> Option<usize> {
        let Definition::Data(_) = self.definition(def)? else { return None };
        let scheme = self.kind_scheme(def)?;
        let (result, _) = self.head(scheme.result, &Givens::NONE)?;
        self.is(result, &known::TYPE_OF_REPRESENTATION).then_some(scheme.invisible.len() + scheme.parameters.len())
    }

    /// Whether anything is unknown in a type. The kind arguments of a data type do not count: where the types that it
    /// is applied to are equal, so are their kinds. Nor does the message of a `TypeError`, which library facts omit.
    pub fn has_unknown(&self, ty: Ty<'t>) -> bool {
        let is_unknown = |part: Ty<'t>| match *part {
            Type::Con(def, _) => !def.is_resolved(),
            _ => matches!(part, Type::Unknown),
        };
        self.any_part_inlined(ty, &mut { is_unknown })
            && self.any_part_inlined(self.without_kinds(ty, false), &mut { is_unknown })
    }

    /// Drops the kind arguments of data types and classes, and those of aliases and families too if `all` is set.
    pub fn without_kinds(&self, ty: Ty<'t>, all: bool) -> Ty<'t> {
        self.rewrite(ty, &mut |part| {
            let (Type::Con(def, arguments) | Type::Stuck(def, arguments)) = *part else { return None };
            if def == known::TYPE_ERROR.def() && !all {
                return Some(self.con(def, &[]));
            }
            let written = self.written_arguments(def, arguments);
            let is_dropped = written.len() < arguments.len()
                && (all || matches!(self.type_constructor(def), TypeConstructor::Generative));
            is_dropped.then(|| {
                let written = self.list(written.iter().map(|&inner| with_stack(|| self.without_kinds(inner, all))));
                self.alloc(Type::Con(def, written))
            })
        })
    }

    /// The kind of an elaborated type. That of a `Bound` variable is unknown here.
    pub fn kind_of(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Ty<'t> {
        match *ty.solved() {
            Type::Meta(meta) => meta.kind.get(),
            Type::Rigid(_, number) | Type::Generic(number) => self.kind_of_variable(number),
            Type::Literal(literal) => self.kind_of_literal(literal),
            Type::App(function, argument) => {
                self.result_kind(with_stack(|| self.kind_of(function, givens)), &[argument], givens)
            }
            Type::Con(def, arguments) if is_plain_syntax(def) => {
                let item = match (def.bracket(), arguments) {
                    (Some(_), [first, ..]) => with_stack(|| self.kind_of(first, givens)),
                    _ => self.unknown,
                };
                self.result_kind(self.syntax_kind(def, item), arguments, givens)
            }
            Type::Con(def, arguments) | Type::Stuck(def, arguments) => match self.kind_scheme(def) {
                Some(scheme) => self.kind_when_applied(scheme, arguments, givens),
                None => self.unknown,
            },
            Type::Unknown | Type::Bound(_) | Type::Forall(_) => self.unknown,
        }
    }

    fn kind_when_applied(&self, scheme: &KindScheme<'t>, arguments: &[Ty<'t>], givens: &Givens<'t>) -> Ty<'t> {
        let Some(given) = arguments.len().checked_sub(scheme.invisible.len()) else { return self.unknown };
        let supplied = arguments.iter().copied().chain(std::iter::repeat(self.unknown));
        let variables: Substitution<'t> = scheme.binders().map(|binder| binder.name).zip(supplied).collect();
        let kind = self.substitute(self.kind_after(scheme, given), &variables);
        self.result_kind(kind, arguments.get(variables.len()..).unwrap_or_default(), givens)
    }

    /// What is left of a kind after so many written arguments.
    fn kind_after(&self, scheme: &KindScheme<'t>, given: usize) -> Ty<'t> {
        let left = scheme.parameters.iter().skip(given);
        left.rfold(scheme.result, |rest, parameter| self.function(&[parameter.kind], rest))
    }

    fn result_kind(&self, function: Ty<'t>, arguments: &[Ty<'t>], givens: &Givens<'t>) -> Ty<'t> {
        arguments.iter().fold(function, |kind, _| match *self.normal(kind, givens) {
            Type::Con(DefId::ARROW, &[_, result]) => result,
            _ => self.unknown,
        })
    }

    fn kind_of_literal(&self, literal: TypeLiteral<'t>) -> Ty<'t> {
        let kind = match literal {
            TypeLiteral::Number(_) => &known::NATURAL,
            TypeLiteral::Text(_) => &known::SYMBOL,
            TypeLiteral::Char(_) => &known::CHAR,
        };
        self.con(kind.def(), &[])
    }

    /// The kind of a list, tuple, arrow or equality. `item` is the kind of the sides of an equality, or of the items
    /// of a tuple, which may be types or constraints.
    fn syntax_kind(&self, def: DefId, item: Ty<'t>) -> Ty<'t> {
        let (ty, constraint) = (self.type_kind, self.constraint_kind);
        match (def, def.bracket()) {
            (DefId::LIST, _) => self.function(&[ty], ty),
            (DefId::ARROW, _) => self.function(&[ty, ty], ty),
            (DefId::EQUAL, _) => self.function(&[item, item], constraint),
            (IMPLICIT_PARAMETER, _) => self.function(&[self.unknown, ty], constraint),
            (_, Some(Bracket::Tuple { boxed: true, arity })) => {
                (0..arity).fold(item, |rest, _| self.function(&[item], rest))
            }
            _ => self.unknown,
        }
    }
}

/// Whether a type constructor is a list, tuple, arrow or `~`, none of which takes kind arguments.
fn is_plain_syntax(def: DefId) -> bool {
    def == DefId::syntax(Namespace::Type, def.name) && def != HETEROGENEOUS_EQUAL
}
