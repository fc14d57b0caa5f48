//! Unification.

use super::{Inference, Site, Wanted};
use crate::facts::TypeError;
use crate::resolve::DefId;
use crate::types::Fit;
use crate::types::{Forall, Meta, Substitution, Ty, Type};
use crate::with_stack;

/// The types are certainly different.
struct Apart;

impl<'t> Inference<'_, 't> {
    pub(super) fn unify(&mut self, expected: Ty<'t>, actual: Ty<'t>, site: Site) {
        if self.unify_parts(expected, actual, site).is_ok() {
            return;
        }
        if !self.engine.has_unknown(expected) && !self.engine.has_unknown(actual) {
            self.fail_to_match(expected, actual, site);
        }
        self.make_both_unknown(expected, actual);
    }

    pub(super) fn fail_to_match(&mut self, expected: Ty<'t>, actual: Ty<'t>, site: Site) {
        self.fail(site, &[expected, actual], |printer| TypeError::Mismatch {
            expected: printer.ty(expected),
            actual: printer.ty(actual),
        });
    }

    /// Makes every unsolved variable in a type unknown, since something unknown constrains it.
    ///
    /// # Unknown is contagious
    ///
    /// ```haskell
    /// f = let x = mempty in (unseen x, case x of {})
    /// ```
    ///
    /// Only `unseen` decides the type of `x`. Left unsolved, that type would pass for an arbitrary one, which has
    /// values, and the empty `case` would be reported.
    pub(super) fn make_unknown(&self, ty: Ty<'t>) {
        self.engine.for_each_part(ty, |part| {
            if let Type::Meta(meta) = part {
                meta.solution.set(Some(self.engine.unknown));
            }
        });
    }

    fn make_both_unknown(&mut self, one: Ty<'t>, other: Ty<'t>) {
        self.make_unknown(one);
        self.make_unknown(other);
    }

    fn defer(&mut self, one: Ty<'t>, other: Ty<'t>, site: Site) {
        self.wanted.push(Wanted { constraint: self.engine.con(DefId::EQUAL, &[one, other]), env: self.env, site });
    }

    fn is_touchable(&self, meta: &Meta<'t>) -> bool {
        meta.level.get() >= self.env.touchable_from
    }

    fn unify_parts(&mut self, one: Ty<'t>, other: Ty<'t>, site: Site) -> Result<(), Apart> {
        if std::ptr::eq(one.solved(), other.solved()) {
            return Ok(());
        }
        let (left, right) = (self.normal(one), self.normal(other));
        match (*left, *right) {
            (Type::Meta(a), Type::Meta(b)) if a.number == b.number => {}
            (Type::Meta(a), Type::Meta(b)) if b.level.get() > a.level.get() && self.is_touchable(b) => {
                self.solve_meta(b, one, site)
            }
            (Type::Meta(meta), _) if self.is_touchable(meta) => self.solve_meta(meta, other, site),
            (_, Type::Meta(meta)) if self.is_touchable(meta) => self.solve_meta(meta, one, site),
            (Type::Unknown, _) | (_, Type::Unknown) => self.make_both_unknown(one, other),
            (Type::Forall(a), Type::Forall(b)) => self.unify_quantified(a, b, site),
            (Type::Meta(_), _) | (_, Type::Meta(_)) => self.defer(one, other, site),
            (Type::Stuck(..), _) | (_, Type::Stuck(..)) => {
                if self.engine.compare(left, right, self.env.givens) != Fit::Yes {
                    self.defer(one, other, site);
                }
            }
            // Deep subsumption and impredicativity accept some of these.
            (Type::Forall(_) | Type::Bound(_), _) | (_, Type::Forall(_) | Type::Bound(_)) => {
                self.lost_constraints = true;
                self.make_both_unknown(one, other);
            }
            _ if left.rigid_number().is_some() || right.rigid_number().is_some() => {
                let is_irreducible = |constraint: &Ty<'t>| !matches!(constraint, Type::Con(..));
                let givens = self.env.givens;
                if left.rigid_number() != right.rigid_number()
                    && givens.rewrites.is_empty()
                    && !givens.classes.iter().any(is_irreducible)
                {
                    return Err(Apart);
                }
            }
            _ => match self.engine.decompose(left, right) {
                Ok(parts) => {
                    return parts.into_iter().try_for_each(|(a, b)| with_stack(|| self.unify_parts(a, b, site)));
                }
                Err(Fit::No) => return Err(Apart),
                Err(_) => self.make_both_unknown(one, other),
            },
        }
        Ok(())
    }

    /// Solves variables from two polymorphic types. A mismatch is no error, as the binders may just be in another order.
    fn unify_quantified(&mut self, one: &'t Forall<'t>, other: &'t Forall<'t>, site: Site) {
        let these = self.rigid_variables(one.binders.iter().map(|binder| binder.name));
        let those: Substitution<'t> =
            other.binders.iter().zip(&these).map(|(binder, &(_, ty))| (binder.name, ty)).collect();
        let (left, right) = (self.engine.substitute(one.body, &these), self.engine.substitute(other.body, &those));
        if one.binders.len() != other.binders.len() || with_stack(|| self.unify_parts(left, right, site)).is_err() {
            self.make_both_unknown(left, right);
        }
    }

    fn solve_meta(&mut self, meta: &'t Meta<'t>, ty: Ty<'t>, site: Site) {
        let (mut occurs, mut has_family) = (false, false);
        self.engine.for_each_part(ty, |part| match *part {
            Type::Meta(inner) => {
                occurs |= inner.number == meta.number;
                inner.level.set(inner.level.get().min(meta.level.get()));
            }
            Type::Con(def, [_, ..]) | Type::Stuck(def, _) if !has_family => {
                has_family = self.engine.is_family(def);
            }
            _ => {}
        });
        if occurs && has_family {
            return self.defer(self.engine.alloc(Type::Meta(meta)), ty, site);
        }
        let is_usable = !occurs && !self.engine.is_spent() && !matches!(self.normal(ty), Type::Forall(_));
        if !is_usable {
            self.lost_constraints = true;
            self.make_unknown(ty);
        }
        meta.solution.set(Some(if is_usable { ty } else { self.engine.unknown }));
    }

    /// The argument and result of what must be a function.
    pub(super) fn split_function(&mut self, ty: Ty<'t>, site: Site, is_expected: bool) -> (Ty<'t>, Ty<'t>) {
        match *self.normal(ty) {
            Type::Con(DefId::ARROW, &[argument, result]) => (argument, result),
            Type::Unknown => {
                self.make_unknown(ty);
                (self.engine.unknown, self.engine.unknown)
            }
            _ => {
                let (argument, result) = (self.fresh(), self.fresh());
                let function = self.engine.function(&[argument], result);
                if is_expected {
                    self.unify(ty, function, site)
                } else {
                    self.unify(function, ty, site)
                }
                (argument, result)
            }
        }
    }
}
