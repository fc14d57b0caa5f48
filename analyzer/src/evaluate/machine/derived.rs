//! The methods that `deriving` writes.

use std::cmp::Ordering;

use super::heap::{Global, NodeId, Nodes, Term};
use super::primitives::Outcome;
use super::{Eval, Evaluator, Stop};
use crate::evaluate::shape::Constant;
use crate::resolve::{DefId, known};
use crate::syntax::extensions::Extension;
use crate::types::{Ty, Type};

impl<'t> Evaluator<'_, 't> {
    /// `None` if the method is not one that deriving defines, as far as is known here.
    pub(super) fn call_derived(
        &mut self,
        method: Global<'t>,
        class: DefId,
        types: &[Ty<'t>],
        arguments: &[NodeId],
        ty: Ty<'t>,
    ) -> Eval<Option<Outcome>> {
        let Some(&subject) = types.last() else { return Ok(None) };
        let is = |known: &known::Known| known.def() == method.def;
        if is(&known::FMAP) {
            return Ok(Some((self.derived_fmap(arguments[0], arguments[1], ty)?, false)));
        }
        if self.newtype_constructor(subject).is_some() && self.is_inherited(class, subject) {
            return self.call_inherited(method, class, types, arguments, ty).map(Some);
        }
        let Some(members) = self.family_of_type(subject).map(|family| family.members) else { return Ok(None) };
        let is_enumeration = members.iter().all(|&member| self.engine.arity(member) == Some(0));
        let nullary = |this: &mut Self, def: Option<&DefId>| {
            def.map(|&def| this.heap.add(Term::Constructed(def, Nodes::new()), ty))
        };
        let result = match *arguments {
            [left, right] if is(&known::EQUALS) => self.derived_equal(left, right)?.map(|it| self.boolean(it)),
            [left, right] if is(&known::COMPARE) => self.derived_compare(members, is_enumeration, left, right, ty)?,
            [value] if is(&known::FROM_ENUM) && is_enumeration => {
                let (at, _) = self.constructor_of(value, members)?;
                Some(self.heap.add(Term::Constant(Constant::Integer(at as i128)), ty))
            }
            [number] if is(&known::TO_ENUM) && is_enumeration => {
                let at = self.position_among(members.len(), number)?;
                nullary(self, members.get(at))
            }
            [] if is(&known::MIN_BOUND) && is_enumeration => nullary(self, members.first()),
            [] if is(&known::MAX_BOUND) && is_enumeration => nullary(self, members.last()),
            _ => return Ok(None),
        };
        Ok(Some((result, true)))
    }

    /// Whether a newtype's derived instance is that of the type inside it.
    fn is_inherited(&self, class: DefId, newtype: Ty<'t>) -> bool {
        let may_use_defaults = self
            .head(newtype)
            .is_some_and(|(def, _)| def.module.is_source() && self.engine.has(def.module, Extension::DeriveAnyClass));
        let is_among = |classes: &[&known::Known]| classes.iter().any(|it| it.def() == class);
        is_among(&known::STRUCTURAL_CLASSES)
            || is_among(&known::INHERITED_CLASSES)
            || class.module.is_source() && !may_use_defaults
    }

    fn call_inherited(
        &mut self,
        method: Global<'t>,
        class: DefId,
        types: &[Ty<'t>],
        arguments: &[NodeId],
        ty: Ty<'t>,
    ) -> Eval<Outcome> {
        let Some((&newtype, others)) = types.split_last() else { return Ok((None, false)) };
        let constructor = self.newtype_constructor(newtype).ok_or(Stop::Unknown)?;
        let inner = *self.signature_at(constructor, newtype)?.arguments.first().ok_or(Stop::Unknown)?;
        let function = self.global(method.def, &[], method.caller)?;
        let Term::Global(Global { context: Some(&[constraint, ..]), .. }) = *self.heap.term(function) else {
            return Ok((None, false));
        };
        self.constrain(constraint, self.engine.con(class, &[others, &[inner]].concat()))?;
        let outer: Vec<Ty<'t>> = arguments.iter().map(|&argument| self.heap.ty(argument)).collect();
        let coerced = self.heap.add(Term::Coerce(function), self.engine.function(&outer, ty));
        Ok((Some(self.apply_rest(coerced, arguments, ty, method.caller)?), true))
    }

    fn position_among(&mut self, count: usize, number: NodeId) -> Eval<usize> {
        for at in 0..count {
            if self.equals(number, Constant::Integer(at as i128))? {
                return Ok(at);
            }
        }
        Err(Stop::Crash)
    }

    /// `None` if both values are unknown. Two lists, say, could be taken apart forever.
    fn derived_equal(&mut self, left: NodeId, right: NodeId) -> Eval<Option<bool>> {
        let (left, right) = (self.force(left)?, self.force(right)?);
        let def = match (self.heap.term(left), self.heap.term(right)) {
            (Term::Constant(_), _) | (_, Term::Constant(_)) => return self.equal_constants(left, right),
            (&Term::Constructed(def, _), _) | (_, &Term::Constructed(def, _)) => def,
            _ => return Ok(None),
        };
        let (Some(these), Some(those)) = (self.test(left, def)?, self.test(right, def)?) else {
            return Ok(Some(false));
        };
        let are_equal = |this: &mut Self, (one, other)| {
            let result = this.call_later(known::EQUALS.def(), &[one, other], this.placeholder())?;
            this.is_true(result)
        };
        self.all(these.into_iter().zip(those), are_equal).map(Some)
    }

    fn derived_compare(
        &mut self,
        members: &[DefId],
        is_enumeration: bool,
        left: NodeId,
        right: NodeId,
        ty: Ty<'t>,
    ) -> Eval<Option<NodeId>> {
        let (left, right) = (self.force(left)?, self.force(right)?);
        if !is_enumeration && [left, right].iter().all(|&it| matches!(self.heap.term(it), Term::Unknown(_))) {
            return Ok(None);
        }
        let ((this, these), (that, those)) =
            (self.constructor_of(left, members)?, self.constructor_of(right, members)?);
        for (one, other) in these.into_iter().zip(those).filter(|_| this == that) {
            let order = self.call_later(known::COMPARE.def(), &[one, other], ty)?;
            if self.test(order, known::EQ.def())?.is_none() {
                return self.force(order).map(Some);
            }
        }
        let order = match this.cmp(&that) {
            Ordering::Less => &known::LT,
            Ordering::Equal => &known::EQ,
            Ordering::Greater => &known::GT,
        };
        Ok(Some(self.heap.add(Term::Constructed(order.def(), Nodes::new()), ty)))
    }

    fn derived_fmap(&mut self, function: NodeId, value: NodeId, ty: Ty<'t>) -> Eval<Option<NodeId>> {
        let Some(family) = self.family_of_type(self.heap.ty(value)) else { return Ok(None) };
        let (at, mut fields) = self.constructor_of(value, family.members)?;
        let def = family.members[at];
        let declared = self.engine.pattern_type(def).ok_or(Stop::Unknown)?;
        let Type::Con(_, &[.., &Type::Bound(parameter)]) = *declared.result else { return Ok(None) };
        let targets = self.signature_at(def, ty)?.arguments;
        for ((field, mut written), target) in fields.iter_mut().zip(declared.arguments.iter().copied()).zip(targets) {
            if !self.engine.mentions(written, parameter) {
                continue;
            }
            // A field of type `[Maybe a]` takes `fmap (fmap f)`.
            let mut mapped = function;
            while !matches!(*written, Type::Bound(name) if name == parameter) {
                match self.engine.unapply(self.engine.without_aliases(written)) {
                    Some((functor, last)) if !self.engine.mentions(functor, parameter) => written = last,
                    _ => return Ok(None),
                }
                mapped = self.call_later(known::FMAP.def(), &[mapped], self.placeholder())?;
            }
            *field = self.apply_later(mapped, &[*field], target)?;
        }
        Ok(Some(self.heap.add(Term::Constructed(def, fields), ty)))
    }
}
