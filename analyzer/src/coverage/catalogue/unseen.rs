//! The assumption that an unseen type has values.
//!
//! ```haskell
//! import Vendor (Account, Extension)
//! data Event pass = Opened !Account | Other !(Extension pass) | Closed
//! ```
//!
//! A match without `Opened` is incomplete, since nobody declares a constructor that can never be built. But
//! `Extension` may be a family that is empty for some `pass`, which is how a syntax tree drops a constructor from one
//! of its phases. So whether `Other` is missing stays in doubt, unless the match is for every `pass`.

use super::{Catalogue, MAX_NEWTYPE_LAYERS, Shape};
use crate::resolve::{DefId, Namespace, known};
use crate::symbol::Symbol;
use crate::types::givens::Givens;
use crate::types::normal::TypeConstructor;
use crate::types::{PatternType, Substitution, Ty, Type};
use crate::with_stack;

/// How many constructors deep an unseen type is looked for.
const MAX_LAYERS_SEARCHED: u32 = 4;

impl<'t> Catalogue<'_, 't> {
    pub fn makes_assumptions(&self) -> bool {
        self.engine.here.module.unit.makes_assumptions
    }

    /// The head and the arguments of a type whose declaration is not at hand, unless assumptions are off.
    pub fn as_unseen(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Option<(DefId, &'t [Ty<'t>])> {
        let engine = self.engine;
        let mut ty = engine.without_aliases(ty);
        while let Some(refined) = ty.rigid_number().and_then(|number| givens.binding(number)) {
            ty = if engine.spend() { engine.without_aliases(refined) } else { engine.unknown };
        }
        let Type::Con(def, arguments) = *ty else { return None };
        let is_unseen = matches!(engine.type_constructor(def), TypeConstructor::Unknown);
        (is_unseen && self.makes_assumptions()).then_some((def, arguments))
    }

    /// Whether a type, as a declaration writes it, is assumed to have values whatever its variables stand for.
    pub(super) fn is_always_assumed_inhabited(&self, declared: Ty<'t>) -> bool {
        self.is_unsuspicious(declared, &|_| false)
    }

    /// Whether a field is assumed to have values, given what the variables of its declared type stand for.
    pub fn is_field_assumed_inhabited(
        &self,
        declared: Ty<'t>,
        instantiation: &Substitution<'t>,
        givens: &Givens<'t>,
    ) -> bool {
        let stands_for = |name: Symbol| instantiation.iter().rfind(|&&(other, _)| other == name).map(|&(_, ty)| ty);
        let mut ty = declared;
        for _ in 0..MAX_NEWTYPE_LAYERS {
            let Shape::Newtype(_, field) = self.shape(ty, &Givens::NONE) else { break };
            ty = field;
        }
        match *ty {
            Type::Bound(name) => stands_for(name).is_some_and(|ty| self.is_assumed_inhabited(ty, givens)),
            _ => {
                let is_arbitrary = |name: Symbol| stands_for(name).is_some_and(|ty| self.is_arbitrary(ty, givens));
                self.is_unsuspicious(ty, &is_arbitrary) && !self.is_equated(ty, givens)
            }
        }
    }

    /// Whether a type is assumed to have values, when it cannot be told which of its arguments were parameters.
    pub fn is_assumed_inhabited(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        self.as_unseen(ty, givens).is_some_and(|(def, arguments)| {
            !known::is_named_as_empty(def)
                && arguments.iter().all(|&argument| self.is_arbitrary(argument, givens))
                && !self.is_equated(ty, givens)
        })
    }

    /// # An index that another pattern fixes
    ///
    /// ```haskell
    /// data Op a where Negate :: !(Vendor.Signed a) -> Op a
    /// apply (Negate _) (IntValue n) = ...    -- `Signed Natural` may be empty, so `NaturalValue` may not be missing
    /// ```
    ///
    /// Whether a field's type is unseen, and has a variable that is fixed, though not by what its constructor provides.
    pub fn has_index_fixed_elsewhere(
        &self,
        field: Ty<'t>,
        provided: impl FnOnce() -> &'t [Ty<'t>],
        givens: &Givens<'t>,
    ) -> bool {
        let engine = self.engine;
        let Some((_, arguments @ [_, ..])) = self.as_unseen(field, givens) else { return false };
        let own = engine.assume(&Givens::NONE, provided()).unwrap_or(Givens::NONE);
        let is_variable = |ty: Ty<'t>, givens: &Givens<'t>| engine.normal(ty, givens).rigid_number().is_some();
        let is_fixed =
            &mut |part: Ty<'t>| part.rigid_number().is_some() && is_variable(part, &own) && !is_variable(part, givens);
        arguments.iter().any(|&argument| engine.any_part(argument, is_fixed))
    }

    /// # An unseen constraint on an index
    ///
    /// ```haskell
    /// data Stake version = Own | Vendor.CanDelegate version => Delegated
    /// amount :: Stake 'Old -> Int
    /// amount Own = 1    -- complete if `CanDelegate 'Old` is a type error, or a false equality
    /// ```
    ///
    /// The first such constraint of a constructor, on a parameter that is not arbitrary.
    pub fn unseen_condition(
        &self,
        signature: &PatternType<'t>,
        instantiation: &Substitution<'t>,
        givens: &Givens<'t>,
    ) -> Option<Ty<'t>> {
        let engine = self.engine;
        let is_on_index = |declared: Ty<'t>| {
            let mut parameters = instantiation.iter().filter(|(name, _)| signature.universals.contains(name));
            parameters.any(|&(name, ty)| {
                !engine.is_kind_name(name) && engine.mentions(declared, name) && !self.is_arbitrary(ty, givens)
            })
        };
        let conditions = signature.provided.iter().filter(|declared| !matches!(declared, Type::Con(DefId::EQUAL, _)));
        conditions
            .filter(|declared| is_on_index(declared))
            .map(|declared| engine.substitute(declared, instantiation))
            .find(|&condition| {
                let before = givens.unknown_constraints.len();
                matches!(engine.normal(condition, givens), Type::Unknown)
                    || engine.assume(givens, &[condition]).is_ok_and(|after| after.unknown_constraints.len() > before)
            })
    }

    /// An unknown type, if a value of this type has to be of one or to hold one in a strict field.
    pub fn unseen_in_every_value(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Option<Ty<'t>> {
        self.unseen_within(ty, givens, MAX_LAYERS_SEARCHED)
    }

    fn unseen_within(&self, ty: Ty<'t>, givens: &Givens<'t>, layers: u32) -> Option<Ty<'t>> {
        let within = |field: Ty<'t>| self.unseen_within(field, givens, layers.checked_sub(1)?);
        let in_constructor = |&member: &DefId| {
            let alternative = self.alternative(member);
            let signature = self.signature(alternative)?;
            let (instantiation, _) = self.universals(signature, ty, givens);
            let mut fields = alternative.strict_fields.iter().filter_map(|&at| signature.arguments.get(at as usize));
            fields.find_map(|field| within(self.engine.substitute(field, &instantiation)))
        };
        match self.shape(ty, givens) {
            Shape::Unknown => Some(ty),
            Shape::Abstract => self.may_be_refined_unseen(ty, givens).then_some(ty),
            Shape::Newtype(_, field) => within(field),
            Shape::Constructors(set) => {
                let mut unseen = None;
                for member in set.members {
                    // A constructor that refines types may be ruled out anyway.
                    match in_constructor(member) {
                        None if !self.alternative(*member).refines => return None,
                        found => unseen = unseen.or(found),
                    }
                }
                unseen
            }
        }
    }

    /// # A variable that something unseen may refine
    ///
    /// ```haskell
    /// answer :: Vendor.Index '[Void] x -> x -> a
    /// answer Vendor.First x = case x of {}    -- complete if `First` says that `x` is `Void`
    /// ```
    ///
    /// Whether a type is such a variable, or a type or data family that waits for one.
    fn may_be_refined_unseen(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let engine = self.engine;
        let may_be_refined = |variable: u32| givens.is_open_ended() || engine.is_constrained_unseen(variable, givens);
        let ty = engine.normal(ty, givens);
        !matches!(*ty, Type::Con(def, _) if !engine.is_type_or_data_family(def))
            && engine.any_part(ty, &mut |part| part.rigid_number().is_some_and(may_be_refined))
    }

    /// Whether a type is unseen, and neither its name nor an argument suggests that it may be empty.
    fn is_unsuspicious(&self, ty: Ty<'t>, is_arbitrary: &dyn Fn(Symbol) -> bool) -> bool {
        self.as_unseen(ty, &Givens::NONE).is_some_and(|(def, arguments)| {
            def.space != Namespace::Value
                && !known::is_named_as_empty(def)
                && !arguments.iter().any(|&argument| with_stack(|| self.may_be_index(argument, is_arbitrary)))
        })
    }

    fn may_be_index(&self, argument: Ty<'t>, is_arbitrary: &dyn Fn(Symbol) -> bool) -> bool {
        match *self.engine.normal(argument, &Givens::NONE) {
            Type::Bound(name) => !is_arbitrary(name),
            Type::App(function, inner) => {
                [function, inner].into_iter().any(|part| with_stack(|| self.may_be_index(part, is_arbitrary)))
            }
            Type::Unknown => !self.is_unsuspicious(argument, is_arbitrary),
            // A promoted constructor, or a type without constructors, is hardly good for anything else.
            Type::Con(def, _) => {
                def.space == Namespace::Value
                    || matches!(self.shape(argument, &Givens::NONE), Shape::Constructors(set) if set.members.is_empty())
            }
            Type::Forall(_) => false,
            _ => true,
        }
    }

    /// Whether a type is a variable that could stand for any type. An unseen constraint on it may be an equality,
    /// and one on a family of it, such as `Batch a ~ Int`, may leave it few choices.
    pub(super) fn is_arbitrary(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let engine = self.engine;
        let Some(variable) = engine.normal(ty, givens).rigid_number() else { return false };
        !givens.is_open_ended()
            && !engine.is_constrained_unseen(variable, givens)
            && !givens.rewrites.iter().any(|&(family, _)| engine.leads_to(family, variable, givens))
    }

    /// Whether some equality among the givens speaks of an unseen type, as `Extension pass ~ Void` does.
    fn is_equated(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let Some((unseen, _)) = self.as_unseen(ty, givens) else { return false };
        let is_it = |side: &Ty<'t>| self.as_unseen(side, givens).is_some_and(|(def, _)| def == unseen);
        let is_equality = &mut |part: Ty<'t>| matches!(part, Type::Con(DefId::EQUAL, sides) if sides.iter().any(is_it));
        givens.assumed.iter().any(|&given| self.engine.any_part(self.engine.without_aliases(given), is_equality))
    }
}
