//! Unification.

use super::{Blame, Inference, Site, Wanted};
use crate::facts::{Existential, TypeError};
use crate::resolve::{DefId, known, prefix_form};
use crate::types::Fit;
use crate::types::{Forall, Meta, Substitution, Ty, Type};
use crate::with_stack;

/// The types are certainly different, since two parts of them are.
struct Apart<'t> {
    parts: [Ty<'t>; 2],
    /// The parts lie in kind arguments.
    in_kinds: bool,
}

impl<'t> Inference<'_, 't> {
    pub(super) fn unify(&mut self, expected: Ty<'t>, actual: Ty<'t>, site: Site) {
        let Err(Apart { parts, in_kinds }) = self.unify_parts(expected, actual, site) else { return };
        if !self.engine.has_unknown(expected) && !self.engine.has_unknown(actual) {
            let hiding =
                parts.into_iter().find_map(|part| self.synonym_hiding(part)).filter(|_| site.blame == Blame::Nobody);
            let site = hiding.map_or(site, |def| Site { blame: Blame::Use(def), ..site });
            self.fail_to_match(expected, actual, site, in_kinds);
        }
        self.make_both_unknown(expected, actual);
    }

    /// The synonym whose pattern bound an existential variable, if no equality could say more about that.
    pub(super) fn synonym_hiding(&self, variable: Ty<'t>) -> Option<DefId> {
        let &(_, def) = self.existentials.iter().find(|&&(number, _)| variable.rigid_number() == Some(number))?;
        let is_blamable = self.default_blame == Blame::Nobody && self.env.givens.equalities == 0;
        (is_blamable && self.engine.synonym(def).is_some()).then_some(def)
    }

    pub(super) fn fail_to_match(&mut self, expected: Ty<'t>, actual: Ty<'t>, site: Site, shows_kinds: bool) {
        let engine = self.engine;
        let mut hidden: Vec<(Ty<'t>, DefId)> = Vec::new();
        for ty in [expected, actual] {
            engine.for_each_part(engine.without_kinds(ty, true), |part| {
                let bound = self.existentials.iter().find(|&&(number, _)| part.rigid_number() == Some(number));
                let is_new = hidden.iter().all(|(other, _)| other.rigid_number() != part.rigid_number());
                hidden.extend(bound.filter(|_| is_new).map(|&(_, def)| (part, def)));
            });
        }
        self.fail(site, &[expected, actual], |printer| {
            printer.shows_kinds = shows_kinds;
            let (expected, actual) = (printer.ty(expected), printer.ty(actual));
            let existential =
                |&(ty, def)| Existential { variable: printer.ty(ty), hidden_by: prefix_form(&engine.show(def)) };
            TypeError::Mismatch { expected, actual, existentials: hidden.iter().map(existential).collect() }
        });
    }

    /// # An existential escapes
    ///
    /// ```haskell
    /// pattern Hidden :: a -> Int
    /// reveal (Hidden x) = x
    /// ```
    ///
    /// The result's type was made before the pattern bound `a`, so it cannot mention it. Variables are numbered in the
    /// order in which they are made.
    fn refute_escape(&mut self, meta: &Meta<'t>, ty: Ty<'t>, site: Site) {
        let (engine, givens) = (self.engine, self.env.givens);
        let mut later = self.existentials.iter().rev().take_while(|&&(number, _)| number > meta.oldest_holder.get());
        let escaped = later.find(|&&(number, _)| engine.occurrence(number, ty, givens) == Fit::Yes);
        if let Some(def) = escaped.and_then(|&(number, _)| self.synonym_hiding(engine.alloc(Type::Generic(number)))) {
            self.fail(Site { blame: Blame::Use(def), ..site }, &[ty], |printer| TypeError::Escape(printer.ty(ty)));
        }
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
                with_stack(|| self.make_unknown(meta.kind.get()));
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

    fn unify_parts(&mut self, one: Ty<'t>, other: Ty<'t>, site: Site) -> Result<(), Apart<'t>> {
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
                    return Err(Apart { parts: [left, right], in_kinds: false });
                }
            }
            _ => match self.engine.decompose(left, right) {
                Ok(parts) => {
                    for (a, b) in parts {
                        let Err(apart) = with_stack(|| self.unify_parts(a, b, site)) else { continue };
                        let is_kind = matches!(*left, Type::Con(def, all) if all.iter().take(self.engine.kind_arity(def)).any(|&kind| std::ptr::eq(kind, a)));
                        return Err(Apart { in_kinds: apart.in_kinds || is_kind, ..apart });
                    }
                }
                Err(Fit::No) => return Err(Apart { parts: [left, right], in_kinds: false }),
                Err(_) => self.make_both_unknown(one, other),
            },
        }
        Ok(())
    }

    /// Solves variables from two polymorphic types. A mismatch is no error, as the binders may just be in another order.
    fn unify_quantified(&mut self, one: &'t Forall<'t>, other: &'t Forall<'t>, site: Site) {
        let these = self.engine.rigid_variables(one.binders, &[]);
        let those: Substitution<'t> =
            other.binders.iter().zip(&these).map(|(binder, &(_, ty))| (binder.name, ty)).collect();
        let (left, right) = (self.engine.substitute(one.body, &these), self.engine.substitute(other.body, &those));
        if one.binders.len() != other.binders.len() || with_stack(|| self.unify_parts(left, right, site)).is_err() {
            self.make_both_unknown(left, right);
        }
    }

    fn lower_level(&self, meta: &Meta<'t>, level: u32) {
        if meta.level.get() > level {
            meta.level.set(level);
            self.metas_in([meta.kind.get()]).into_iter().for_each(|kind| with_stack(|| self.lower_level(kind, level)));
        }
    }

    fn solve_meta(&mut self, meta: &'t Meta<'t>, ty: Ty<'t>, site: Site) {
        let (mut occurs, mut has_family) = (false, false);
        self.engine.for_each_part(ty, |part| match *part {
            Type::Meta(inner) => {
                occurs |= inner.number == meta.number;
                self.lower_level(inner, meta.level.get());
                if !has_family {
                    inner.oldest_holder.set(inner.oldest_holder.get().min(meta.oldest_holder.get()));
                }
            }
            Type::Con(def, [_, ..]) | Type::Stuck(def, _) if !has_family => {
                has_family = self.engine.is_family(def);
            }
            _ => {}
        });
        if occurs && has_family {
            return self.defer(self.engine.alloc(Type::Meta(meta)), ty, site);
        }
        self.refute_escape(meta, ty, site);
        let is_usable = !occurs && !self.engine.is_spent() && !matches!(self.normal(ty), Type::Forall(_));
        if !is_usable {
            self.lost_constraints = true;
            self.make_unknown(ty);
        }
        meta.solution.set(Some(if is_usable { ty } else { self.engine.unknown }));
        with_stack(|| self.unify_kinds(meta.kind.get(), if is_usable { ty } else { self.engine.unknown }, site));
    }

    /// Learns what follows from a type having a kind. A clash is no error, as most metavariables are taken for lifted.
    pub(super) fn unify_kinds(&mut self, kind: Ty<'t>, ty: Ty<'t>, site: Site) {
        let engine = self.engine;
        let is_open = |kind: Ty<'t>| !matches!(kind, Type::Unknown | Type::Con(_, [])) && engine.has_metas(kind);
        let may_teach = match *ty.solved() {
            Type::Meta(other) if matches!(other.kind.get(), Type::Unknown) => return other.kind.set(kind),
            _ if matches!(kind, Type::Unknown) => false,
            Type::Meta(other) => is_open(other.kind.get()),
            Type::Con(def, arguments @ [_, ..]) => {
                arguments.iter().take(engine.kind_arity(def)).any(|&kind| is_open(kind))
            }
            _ => false,
        };
        // Nothing hangs on the `r` of `error :: forall r (a :: TYPE r). String -> a`, and such types are everywhere.
        let is_representation = matches!(*kind, Type::Con(def, _) if def == known::TYPE_OF_REPRESENTATION.def());
        if !is_representation && (may_teach || is_open(kind)) {
            let actual = engine.kind_of(ty, self.env.givens);
            if self.unify_parts(kind, actual, Site { blame: Blame::Nobody, ..site }).is_err() {
                self.make_both_unknown(kind, actual);
            }
        }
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
