//! `coerce`. Values keep their newtypes' constructors here, so a coercion takes some off and puts others on.

use smallvec::smallvec;

use super::heap::{NodeId, Nodes, Term};
use super::{Eval, Evaluator};
use crate::resolve::DefId;
use crate::types::Ty;

/// A recursive newtype unwraps forever.
const MAX_NEWTYPE_LAYERS: usize = 16;

impl<'t> Evaluator<'_, 't> {
    /// Evaluates `node`, which is `source` at another type.
    pub(super) fn coerce(&mut self, node: NodeId, mut source: NodeId) -> Eval<NodeId> {
        self.retry_postponed();
        let target = self.heap.ty(node);
        if self.head(self.heap.ty(source)).is_none() {
            source = self.force(source)?;
        }
        for _ in 0..MAX_NEWTYPE_LAYERS {
            if self.are_equal(self.heap.ty(source), target) {
                return self.force(source);
            }
            let Some(constructor) = self.newtype_constructor(self.heap.ty(source)) else { break };
            source = self.unwrap_later(constructor, source)?;
        }
        if let Some(constructor) = self.newtype_constructor(target) {
            return self.rebuild(constructor, smallvec![source], target);
        }
        match (self.head(self.heap.ty(source)), self.head(target)) {
            (Some((DefId::ARROW, _)), Some((DefId::ARROW, _))) => {
                let function = self.heap.add(Term::Coerce(source), target);
                let is_ready = matches!(*self.heap.term(node), Term::Coerce(written) if written == source);
                Ok(if is_ready { node } else { function })
            }
            (Some((one, _)), Some((other, _))) if one == other => match self.family_of_type(target) {
                Some(family) => {
                    let (at, fields) = self.constructor_of(source, family.members)?;
                    self.rebuild(family.members[at], fields, target)
                }
                None => Ok(self.opaque(target, true)),
            },
            _ => Ok(self.opaque(target, true)),
        }
    }

    pub(super) fn newtype_constructor(&mut self, ty: Ty<'t>) -> Option<DefId> {
        self.family_of_type(ty).filter(|family| family.is_newtype)?.members.first().copied()
    }

    /// A constructor at the target type, with each field coerced.
    fn rebuild(&mut self, constructor: DefId, fields: Nodes, target: Ty<'t>) -> Eval<NodeId> {
        let types = self.signature_at(constructor, target)?.arguments;
        let coerced = fields.into_iter().zip(types).map(|(field, ty)| self.heap.add(Term::Coerce(field), ty)).collect();
        Ok(self.heap.add(Term::Constructed(constructor, coerced), target))
    }

    /// Calls a coerced function on one argument.
    pub(super) fn call_coerced(&mut self, function: NodeId, argument: NodeId, ty: Ty<'t>) -> Eval<NodeId> {
        let (parameter, result) = self.split_function(self.heap.ty(function))?;
        let argument = self.heap.add(Term::Coerce(argument), parameter);
        let call = self.heap.add(Term::Apply(function, smallvec![argument]), result);
        let coerced = self.heap.add(Term::Coerce(call), ty);
        self.force(coerced)
    }
}
