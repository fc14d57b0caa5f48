//! Unification of kinds, and what becomes of those that it leaves open.

use super::elaborator::{Elaborator, KindMismatch, Postponed, Purpose};
use crate::resolve::known;
use crate::symbol::Symbol;
use crate::syntax::extensions::Extension;
use crate::types::engine::Engine;
use crate::types::{Binder, Fit, Meta, Ty, Type, Visibility};
use crate::with_stack;

/// The kinds are certainly different.
pub(super) struct Apart;

/// How much an elaborator held before it began on a declaration.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    metas: usize,
    postponed: usize,
}

impl<'t> Elaborator<'_, 't> {
    pub fn expect(&mut self, mismatch: KindMismatch<'t>) {
        let KindMismatch { expected, actual, .. } = mismatch;
        if self.unify(expected, actual).is_err() {
            if !self.engine.has_unknown(expected) && !self.engine.has_unknown(actual) {
                self.mismatch.get_or_insert(mismatch);
            }
            self.doubt(expected, actual);
        }
    }

    pub fn doubt(&mut self, one: Ty<'t>, other: Ty<'t>) {
        let may_be_open = |kind: &Ty<'t>| !matches!(kind.solved(), Type::Unknown | Type::Con(_, []));
        self.postponed.extend([one, other].into_iter().filter(may_be_open).map(Postponed::Doubtful));
    }

    fn may_solve(&self, meta: &Meta<'t>) -> bool {
        meta.number > self.first_number || matches!(self.purpose, Purpose::Open { .. })
    }

    pub fn unify(&mut self, one: Ty<'t>, other: Ty<'t>) -> Result<(), Apart> {
        let engine = self.engine;
        match (one.solved(), other.solved()) {
            (Type::Con(this, []), Type::Con(that, [])) if this == that => return Ok(()),
            (this, that) if std::ptr::eq(this, that) => return Ok(()),
            // The commonest case by far is spared the expansion of `Type`.
            (Type::Meta(meta), kind) | (kind, Type::Meta(meta))
                if engine.is_type_kind(kind) && self.may_solve(meta) =>
            {
                meta.solution.set(Some(kind));
                return Ok(());
            }
            _ => {}
        }
        let (left, right) = (engine.normal(one, self.givens), engine.normal(other, self.givens));
        match (*left, *right) {
            (Type::Meta(this), Type::Meta(that)) if this.number == that.number => {}
            (Type::Unknown | Type::Forall(_), _) | (_, Type::Unknown | Type::Forall(_)) => self.doubt(one, other),
            (Type::Meta(this), Type::Meta(that)) if that.number > this.number && self.may_solve(that) => {
                self.solve(that, one)
            }
            (Type::Meta(meta), _) if self.may_solve(meta) => self.solve(meta, other),
            (_, Type::Meta(meta)) if self.may_solve(meta) => self.solve(meta, one),
            (Type::Meta(_), _) | (_, Type::Meta(_)) => self.doubt(one, other),
            (Type::Stuck(..), _) | (_, Type::Stuck(..)) => {
                if engine.compare(left, right, self.givens) != Fit::Yes {
                    self.postponed.push(Postponed::Equal(one, other));
                }
            }
            (Type::Bound(this), Type::Bound(that)) if this == that => {}
            _ if left.rigid_number().is_some() && left.rigid_number() == right.rigid_number() => {}
            _ => {
                let outcome = match engine.decompose(left, right) {
                    Ok(parts) => parts.into_iter().try_for_each(|(a, b)| with_stack(|| self.unify(a, b))),
                    Err(Fit::No) => Err(Apart),
                    Err(_) => {
                        self.doubt(one, other);
                        Ok(())
                    }
                };
                // Arrows and tuples accept more representations than their kinds here say.
                let is_about_representation = self.has_values(left) && self.has_values(right);
                return if is_about_representation { Ok(()) } else { outcome };
            }
        }
        Ok(())
    }

    /// Whether a kind in normal form is that of some types or constraints.
    fn has_values(&self, kind: Ty<'t>) -> bool {
        let sorts = [&known::TYPE_OF_REPRESENTATION, &known::CONSTRAINT_OF_REPRESENTATION];
        matches!(*kind, Type::Con(def, _) if self.engine.is_any(def, &sorts))
    }

    fn solve(&mut self, meta: &'t Meta<'t>, kind: Ty<'t>) {
        let occurs = self.engine.any_part(kind, &mut |part| {
            let Type::Meta(inner) = part else { return false };
            inner.level.set(inner.level.get().min(meta.level.get()));
            inner.number == meta.number
        });
        meta.solution.set(Some(if occurs || self.engine.is_spent() { self.engine.unknown } else { kind }));
    }

    pub fn mark(&self) -> Mark {
        Mark { metas: self.metas.len(), postponed: self.postponed.len() }
    }

    /// Deals with all that was postponed: what is known first, and then what is not.
    pub fn settle(&mut self, since: Mark) {
        let engine = self.engine;
        let postponed = self.postponed.split_off(since.postponed);
        for &task in &postponed {
            match task {
                Postponed::Equal(one, other) if self.unify(one, other).is_err() => self.doubt(one, other),
                _ => {}
            }
        }
        for &task in &postponed {
            let Postponed::HasValues(ty, kind) = task else { continue };
            let normal = engine.normal(kind, self.givens);
            if !self.has_values(normal) && !matches!(normal, Type::Stuck(..)) {
                self.expect(KindMismatch { ty, expected: engine.type_kind, actual: kind });
            }
        }
        let make_unknown = |kind: Ty<'t>| {
            engine.for_each_part(kind, |part| match part {
                Type::Meta(meta) if self.may_solve(meta) => meta.solution.set(Some(engine.unknown)),
                _ => {}
            })
        };
        let doubtful = postponed.iter().filter(|task| matches!(task, Postponed::Doubtful(_)));
        for &task in doubtful.chain(&self.postponed[since.postponed..]) {
            match task {
                Postponed::Equal(one, other) => [one, other].into_iter().for_each(make_unknown),
                Postponed::Doubtful(kind) | Postponed::HasValues(_, kind) => make_unknown(kind),
            }
        }
        self.postponed.truncate(since.postponed);
    }

    /// Turns the kinds that are still open into variables, named by `name`, or else into their defaults.
    pub fn generalise(&mut self, since: Mark, name: impl Fn(usize) -> Symbol) -> Vec<Binder<'t>> {
        let engine = self.engine;
        self.settle(since);
        let is_polymorphic = engine.has(self.module, Extension::PolyKinds);
        let mut binders = Vec::new();
        for meta in self.metas.split_off(since.metas).into_iter().filter(|meta| meta.solution.get().is_none()) {
            let solution = engine.default_kind(meta, is_polymorphic).unwrap_or_else(|| {
                let name = name(binders.len());
                binders.push(Binder { name, kind: meta.kind.get(), visibility: Visibility::Inferred });
                engine.bound(name)
            });
            meta.solution.set(Some(solution));
        }
        binders.iter().map(|binder| Binder { kind: engine.resolved(binder.kind), ..*binder }).collect()
    }

    /// Makes the kinds that are still open unknown.
    pub fn abandon(&mut self) {
        self.settle(Mark::default());
        for meta in self.metas.drain(..).filter(|meta| meta.solution.get().is_none()) {
            meta.solution.set(Some(self.engine.unknown));
        }
    }
}

impl<'t> Engine<'t> {
    /// What GHC takes for a kind variable that nothing solves, unless it quantifies over it.
    pub fn default_kind(&self, meta: &Meta<'t>, has_poly_kinds: bool) -> Option<Ty<'t>> {
        match *meta.kind.get().solved() {
            _ if self.is_spent() => Some(self.unknown),
            Type::Con(def, []) if self.is(def, &known::LEVITY) => Some(self.con(known::LIFTED.def(), &[])),
            Type::Con(def, []) if self.is(def, &known::REPRESENTATION) => {
                Some(self.con(known::LIFTED_REPRESENTATION.def(), &[]))
            }
            _ if has_poly_kinds => None,
            Type::Unknown => Some(self.type_kind),
            _ => Some(if self.is_type_kind(meta.kind.get()) { self.type_kind } else { self.unknown }),
        }
    }
}
