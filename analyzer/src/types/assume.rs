//! Adds constraints to the givens, and finds out whether they contradict each other.

use smallvec::SmallVec;

use super::Fit;
use super::cycles::Broken;
use super::declared::TypeConstructor;
use super::engine::Engine;
use super::families::is_comparison;
use super::givens::{Contradiction, Givens};
use super::{Ty, Type, TypeLiteral};
use crate::resolve::definitions::Definition;
use crate::resolve::{Bracket, DefId, known};
use crate::with_stack;

/// Past this many, a class constraint counts as unknown.
const MAX_CLASS_GIVENS: usize = 500;
/// Two types that both still need expanding after this many levels are taken to be endless.
const MAX_EXPANDED_LEVELS: u32 = 500;
const COPIES_PER_STEP: usize = 32;

/// The class constraints that are being assumed. One alias may bring hundreds, so they join the givens all at once.
#[derive(Default)]
struct NewClasses<'t> {
    found: SmallVec<[Ty<'t>; 16]>,
    /// The classes whose superclasses are being assumed. Like GHC, we expand no class within itself.
    subclasses: SmallVec<[DefId; 8]>,
}

/// The unsettled givens of scopes that lie inside each other, outermost first.
#[derive(Default)]
pub struct Nest<'t>(Vec<Givens<'t>>);

impl<'t> Engine<'t> {
    pub fn assume(&self, givens: &Givens<'t>, constraints: &[Ty<'t>]) -> Result<Givens<'t>, Contradiction> {
        let mut extended = Givens { assumed: self.extended(givens.assumed, constraints), ..*givens };
        self.assume_each(&mut extended, constraints)?;
        self.settle(givens, extended)
    }

    /// The same as `assume` from no givens, for a list that most often starts as the last one did.
    pub fn assume_nested(&self, nest: &mut Nest<'t>, constraints: &'t [Ty<'t>]) -> Result<Givens<'t>, Contradiction> {
        let is_prefix = |outer: &Givens<'t>| {
            outer.assumed.len() <= constraints.len()
                && outer.assumed.iter().zip(constraints).all(|(&one, &other)| std::ptr::eq(one, other))
        };
        while nest.0.pop_if(|outer| !is_prefix(outer)).is_some() {}
        let outer = nest.0.last().unwrap_or(&Givens::NONE);
        let (mut extended, new) = (Givens { assumed: constraints, ..*outer }, &constraints[outer.assumed.len()..]);
        self.assume_each(&mut extended, new)?;
        nest.0.extend((!new.is_empty() && !self.is_spent()).then_some(extended));
        self.settle(&Givens::NONE, extended)
    }

    fn settle(&self, givens: &Givens<'t>, mut extended: Givens<'t>) -> Result<Givens<'t>, Contradiction> {
        // New equalities may let stuck families reduce, and so on.
        let mut made_progress =
            (givens.bindings.len(), givens.rewrites.len()) != (extended.bindings.len(), extended.rewrites.len());
        while made_progress && self.spend() {
            made_progress = self.revisit(&mut extended)?;
        }
        extended.doubtful |= self.is_spent();
        Ok(extended)
    }

    /// Looks at each stuck constraint again, in the light of all the others. Returns whether any got further.
    fn revisit(&self, givens: &mut Givens<'t>) -> Result<bool, Contradiction> {
        let (equalities, bindings) = (givens.equalities, givens.bindings.len());
        let mut made_progress = false;
        for _ in 0..givens.rewrites.len() {
            let [(left, right), others @ ..] = givens.rewrites else { break };
            // `F a b` stays stuck until `a` or `b` is refined.
            let is_free =
                |argument: &Ty<'t>| argument.rigid_number().is_some_and(|number| givens.binding(number).is_none());
            if matches!(left, Type::Stuck(_, arguments) if arguments.iter().all(is_free)) {
                givens.rewrites = self.extended(others, &[(left, right)]);
                continue;
            }
            givens.rewrites = others;
            made_progress |= match (self.normal(left, givens), left) {
                (Type::Stuck(now, _), Type::Stuck(before, _)) => now != before,
                _ => true,
            };
            self.assume_equal(givens, left, right)?;
        }
        let is_stuck = |ty: &&Ty<'t>| matches!(ty, Type::Stuck(..));
        if givens.classes.iter().any(|ty| is_stuck(&ty)) {
            let (stuck, classes): (Vec<Ty<'t>>, Vec<Ty<'t>>) = givens.classes.iter().partition(is_stuck);
            givens.classes = self.list(classes);
            self.assume_each(givens, &stuck)?;
        }
        givens.equalities = equalities;
        Ok(made_progress || givens.bindings.len() > bindings)
    }

    /// Copying a long list is paid for from the budget.
    fn extended<T: Copy>(&self, items: &[T], more: &[T]) -> &'t [T] {
        (0..items.len() / COPIES_PER_STEP).for_each(|_| _ = self.spend());
        self.list(items.iter().chain(more).copied())
    }

    fn assume_each(&self, givens: &mut Givens<'t>, constraints: &[Ty<'t>]) -> Result<(), Contradiction> {
        let mut classes = NewClasses::default();
        constraints.iter().try_for_each(|&constraint| self.assume_one(givens, &mut classes, constraint))?;
        self.add_classes(givens, &mut classes);
        Ok(())
    }

    fn add_classes(&self, givens: &mut Givens<'t>, classes: &mut NewClasses<'t>) {
        if !classes.found.is_empty() {
            givens.classes = self.extended(givens.classes, &classes.found);
            classes.found.clear();
        }
    }

    fn assume_one(
        &self,
        givens: &mut Givens<'t>,
        classes: &mut NewClasses<'t>,
        constraint: Ty<'t>,
    ) -> Result<(), Contradiction> {
        let normal = self.normal(constraint, givens);
        let parts: &[Ty<'t>] = match *normal {
            Type::Con(DefId::EQUAL, &[left, right]) => {
                givens.equalities += 1;
                return self.assume_equal(givens, left, right);
            }
            Type::Con(def, parts) if matches!(def.bracket(), Some(Bracket::Tuple { .. })) => parts,
            Type::Stuck(def, _) if def == known::TYPE_ERROR.def() => {
                return Err(Contradiction);
            }
            // In a large hierarchy, many paths lead to the same superclass.
            Type::Con(..) if givens.classes.iter().chain(&classes.found).any(|&known| is_repeat(known, normal)) => &[],
            Type::Con(class, arguments) if givens.classes.len() + classes.found.len() < MAX_CLASS_GIVENS => {
                classes.found.push(normal);
                // Roles are not followed, and by them GHC sees that `Coercible Bool Int` is false.
                if self.is(class, &known::COERCIBLE) {
                    self.add_unknown(givens, &[normal]);
                }
                if classes.subclasses.contains(&class) {
                    return Ok(());
                }
                classes.subclasses.push(class);
                for &superclass in self.superclasses(class, arguments) {
                    self.assume_one(givens, classes, superclass)?;
                }
                classes.subclasses.pop();
                &[]
            }
            // GHC solves wanted constraints from a quantified one, but never refines a type by it.
            Type::Stuck(..) | Type::App(..) | Type::Rigid(..) | Type::Generic(_) | Type::Forall(_) => {
                if self.does_arithmetic(normal) {
                    self.add_classes(givens, classes);
                    givens.doubtful |= self.may_interact_arithmetically(normal, givens);
                }
                classes.found.push(normal);
                &[]
            }
            _ if matches!(constraint.solved(), Type::Unknown | Type::Meta(_)) => {
                givens.open_ended = true;
                &[]
            }
            _ => {
                self.add_unknown(givens, &[constraint]);
                &[]
            }
        };
        parts.iter().try_for_each(|&part| with_stack(|| self.assume_one(givens, classes, part)))
    }

    /// # Inequalities that may contradict each other
    ///
    /// ```haskell
    /// absurd :: (1 + n <= 1, 1 <= n) => AtMost (1 + n - 1) (1 - n) -> r
    /// absurd proof = case proof of {}
    /// ```
    ///
    /// GHC and its plugins draw conclusions from arithmetic that are not drawn here. So a stuck constraint that does
    /// arithmetic on a variable is in doubt if an earlier one is about that variable too.
    fn may_interact_arithmetically(&self, constraint: Ty<'t>, givens: &Givens<'t>) -> bool {
        let mut earlier = givens.classes.iter().copied().chain(givens.rewrites.iter().map(|&(left, _)| left));
        earlier.any(|other| {
            let is_shared = &mut |part: Ty<'t>| part.rigid_number().is_some() && self.contains(other, part, givens);
            self.any_part(other, &mut |part| is_computed(part)) && self.any_part(constraint, is_shared)
        })
    }

    fn does_arithmetic(&self, constraint: Ty<'t>) -> bool {
        let is_arithmetic = &mut |part: Ty<'t>| computed(part).is_some_and(|name| !is_comparison(name));
        matches!(constraint, Type::Stuck(..)) && self.any_part(constraint, is_arithmetic)
    }

    /// # An equality that can be neither used nor refuted
    ///
    /// ```haskell
    /// f tag = case Vendor.sameAsInt tag of Just Refl -> ...    -- an unknown type equals another
    /// ```
    ///
    /// It may refine the variables of its sides. A side that is wholly unknown may have any, unless all that is said
    /// of it is that some variable stands for it.
    fn assume_doubtful(&self, givens: &mut Givens<'t>, left: Ty<'t>, right: Ty<'t>) {
        let hides_variables = |side: Ty<'t>, other: Ty<'t>| {
            matches!(side.solved(), Type::Unknown) && self.normal(other, givens).rigid_number().is_none()
        };
        givens.open_ended |= hides_variables(left, right) || hides_variables(right, left);
        givens.doubtful = true;
        self.add_unknown(givens, &[left, right]);
    }

    /// Once the budget is spent, every part that is left is unknown, and nothing would pay for listing them all.
    fn add_unknown(&self, givens: &mut Givens<'t>, types: &[Ty<'t>]) {
        match self.is_spent() {
            true => givens.open_ended = true,
            false => givens.unknown_constraints = self.extended(givens.unknown_constraints, types),
        }
    }

    fn assume_equal(&self, givens: &mut Givens<'t>, one: Ty<'t>, other: Ty<'t>) -> Result<(), Contradiction> {
        self.assume_equal_within(givens, one, other, 0)
    }

    /// `expanded` counts the enclosing levels at which both sides had to be expanded.
    fn assume_equal_within(
        &self,
        givens: &mut Givens<'t>,
        one: Ty<'t>,
        other: Ty<'t>,
        expanded: u32,
    ) -> Result<(), Contradiction> {
        if expanded > MAX_EXPANDED_LEVELS {
            self.spend_all();
        }
        let (left, right) = (self.normal(one, givens), self.normal(other, givens));
        match (*left, *right) {
            _ if self.compare_shallow(left, right, givens) => {}
            (Type::Unknown | Type::Meta(_) | Type::Bound(_), _)
            | (_, Type::Unknown | Type::Meta(_) | Type::Bound(_)) => {
                self.assume_doubtful(givens, one, other);
            }
            // The variable made later is the one replaced, so that types stay in terms of the signature's variables.
            _ if left.rigid_number() > right.rigid_number() => return self.assume_variable(givens, left, right),
            _ if right.rigid_number().is_some() => return self.assume_variable(givens, right, left),
            // Rewriting `F a` to `F (F a)` would never end.
            (Type::Stuck(..), Type::Stuck(..)) if self.contains(right, left, givens) => {
                return self.assume_stuck(givens, right, left);
            }
            (Type::Stuck(..), _) if self.contains(right, left, givens) => {
                return self.assume_cyclic(givens, left, right);
            }
            (Type::Stuck(..), _) => return self.assume_stuck(givens, left, right),
            (_, Type::Stuck(..)) if self.contains(left, right, givens) => {
                return self.assume_cyclic(givens, right, left);
            }
            (_, Type::Stuck(..)) => return self.assume_stuck(givens, right, left),
            _ => match self.decompose(left, right) {
                Ok(parts) => {
                    let are_expanded = !std::ptr::eq(left, one.solved()) && !std::ptr::eq(right, other.solved());
                    let expanded = expanded + u32::from(are_expanded);
                    return parts.into_iter().try_for_each(|(one, other)| {
                        with_stack(|| self.assume_equal_within(givens, one, other, expanded))
                    });
                }
                Err(Fit::No) => return Err(Contradiction),
                Err(_) => self.assume_doubtful(givens, one, other),
            },
        }
        Ok(())
    }

    /// Whether two variables, or two stuck families, are already equal.
    fn compare_shallow(&self, left: Ty<'t>, right: Ty<'t>, givens: &Givens<'t>) -> bool {
        !matches!(left, Type::Con(..) | Type::App(..)) && self.compare(left, right, givens) == Fit::Yes
    }

    fn assume_variable(&self, givens: &mut Givens<'t>, variable: Ty<'t>, ty: Ty<'t>) -> Result<(), Contradiction> {
        let Some(number) = variable.rigid_number() else { return Ok(()) };
        match self.occurrence(number, ty, givens) {
            Fit::Yes => return Err(Contradiction),
            Fit::Open if matches!(ty, Type::Stuck(..)) => return self.assume_stuck(givens, ty, variable),
            Fit::No if self.would_rewrite_forever(number, ty, givens) => {
                return self.assume_stuck(givens, ty, variable);
            }
            Fit::Open => return self.assume_cyclic(givens, variable, ty),
            Fit::Unknown => self.assume_doubtful(givens, variable, ty),
            Fit::No => {
                let is_constrained_unseen =
                    |side: Ty<'t>| side.rigid_number().is_some_and(|side| self.is_constrained_unseen(side, givens));
                givens.doubtful |= givens.open_ended || is_constrained_unseen(variable) || is_constrained_unseen(ty);
                givens.bindings = self.extended(givens.bindings, &[(number, ty)]);
                return self.assume_same_kind(givens, variable, ty);
            }
        }
        Ok(())
    }

    /// Whether a constraint that could not be understood may refine a rigid variable. Given `F a ~ [b]`, one on `F` or
    /// on `a` may refine `b`.
    pub fn is_constrained_unseen(&self, variable: u32, givens: &Givens<'t>) -> bool {
        let unknowns = givens.unknown_constraints;
        let is_direct = |variable: u32| unknowns.iter().any(|&unknown| self.leads_to(unknown, variable, givens));
        let is_in_doubt = |application: Ty<'t>| {
            let Type::Stuck(family, _) = *application else { return false };
            self.is_family_constrained_unseen(family, givens)
                || self.any_part(application, &mut |part| part.rigid_number().is_some_and(is_direct))
        };
        let is_indirect =
            |&(left, right): &(Ty<'t>, Ty<'t>)| self.leads_to(right, variable, givens) && is_in_doubt(left);
        !unknowns.is_empty() && (is_direct(variable) || givens.rewrites.iter().any(is_indirect))
    }

    /// Whether a constraint that could not be understood mentions a family, as `Vendor.NotShared (KeyOf s)` does.
    fn is_family_constrained_unseen(&self, family: DefId, givens: &Givens<'t>) -> bool {
        let is_it = &mut |part: Ty<'t>| matches!(*part, Type::Con(def, _) | Type::Stuck(def, _) if def == family);
        givens.unknown_constraints.iter().any(|&unknown| self.any_part(unknown, is_it))
    }

    /// # Doubt follows a variable's binding
    ///
    /// ```haskell
    /// f :: Parsed Vendor.Grammar -> Int
    /// f (Optional (Repeated item)) = case item of Word _ -> 1    -- `Grammar` may leave no other choice
    /// ```
    ///
    /// The unseen type is equated with the variable of `Optional`, and only through that with the one of `Repeated`.
    /// So this tells whether a variable occurs in a type, or in what the type's variables are equal to.
    pub fn leads_to(&self, ty: Ty<'t>, variable: u32, givens: &Givens<'t>) -> bool {
        self.any_part(ty, &mut |part| {
            let Some(number) = part.rigid_number() else { return false };
            let is_in = |bound: Ty<'t>| self.spend() && with_stack(|| self.leads_to(bound, variable, givens));
            number == variable || givens.binding(number).is_some_and(is_in)
        })
    }

    /// Given `F a ~ a`, making `a` stand for `F b` would have us reduce `F b` to see whether that given applies to it.
    /// So `F b` is rewritten to `a` instead.
    fn would_rewrite_forever(&self, variable: u32, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let is_in = |&(left, _): &(Ty<'t>, Ty<'t>)| self.occurrence(variable, left, givens) != Fit::No;
        matches!(*ty, Type::Stuck(family, _) if known::computed_family(family).is_none())
            && givens.rewrites.iter().any(is_in)
    }

    /// Assumes that a variable or stuck family equals a type in which it occurs.
    fn assume_cyclic(&self, givens: &mut Givens<'t>, subject: Ty<'t>, ty: Ty<'t>) -> Result<(), Contradiction> {
        let Some(Broken { ty, definitions }) = self.break_cycle(givens, subject, ty) else {
            self.assume_doubtful(givens, subject, ty);
            return Ok(());
        };
        let mut equalities = std::iter::once((subject, ty)).chain(definitions);
        equalities.try_for_each(|(one, other)| with_stack(|| self.assume_equal(givens, one, other)))
    }

    /// From `f a ~ Maybe Int` follows `a ~ Int`, and from that, that the kind of `a` is `Type`.
    fn assume_same_kind(&self, givens: &mut Givens<'t>, variable: Ty<'t>, ty: Ty<'t>) -> Result<(), Contradiction> {
        let has_open_kind = |side: Ty<'t>| {
            let is_variable = &mut |part: Ty<'t>| part.rigid_number().is_some();
            side.rigid_number().is_some_and(|number| self.any_part(self.kind_of_variable(number), is_variable))
        };
        if !has_open_kind(variable) && !has_open_kind(ty) {
            return Ok(());
        }
        let kinds = [variable, ty].map(|side| self.kind_of(side, givens));
        if kinds.iter().any(|&kind| self.has_unknown(kind) || self.has_metas(kind)) {
            return Ok(());
        }
        with_stack(|| self.assume_equal(givens, kinds[0], kinds[1]))
    }

    /// `Yes` if a variable occurs in a type under constructors alone, and `Open` if under something that may drop it.
    pub(super) fn occurrence(&self, variable: u32, ty: Ty<'t>, givens: &Givens<'t>) -> Fit {
        let ty = ty.solved();
        let within = |parts: &[Ty<'t>]| match self.spend() {
            true => with_stack(|| {
                parts.iter().map(|&part| self.occurrence(variable, part, givens)).min().unwrap_or(Fit::No)
            }),
            false => Fit::Unknown,
        };
        match *ty {
            Type::Rigid(_, number) | Type::Generic(number) if number == variable => Fit::Yes,
            Type::Rigid(_, number) | Type::Generic(number) => givens
                .binding(number)
                .or_else(|| self.meaning_of_breaker(ty, givens))
                .map_or(Fit::No, |bound| within(&[bound])),
            Type::Con(def, parts) if matches!(self.type_constructor(def), TypeConstructor::Generative) => within(parts),
            Type::Con(_, parts) | Type::Stuck(_, parts) => within(parts).max(Fit::Open),
            Type::App(function, argument) => within(&[function, argument]),
            Type::Forall(forall) => within(&[forall.body]).max(Fit::Open),
            _ => Fit::No,
        }
    }

    /// Assumes that a family which does not reduce equals `ty`.
    ///
    /// # Arithmetic in givens
    ///
    /// ```haskell
    /// data Vec n a where { Nil :: Vec 0 a; Cons :: a -> Vec n a -> Vec (n + 1) a }
    /// first :: Vec (n + 1) a -> a
    /// first (Cons x _) = x  -- complete from GHC 9.12, which sees that `n + 1` is never 0
    /// ```
    fn assume_stuck(&self, givens: &mut Givens<'t>, stuck: Ty<'t>, ty: Ty<'t>) -> Result<(), Contradiction> {
        let Type::Stuck(family, arguments) = *stuck else { return Ok(()) };
        let normal: SmallVec<[Ty<'t>; 2]> = arguments.iter().map(|&argument| self.normal(argument, givens)).collect();
        let primitive = known::computed_family(family);
        if let (Some("+"), Type::Literal(TypeLiteral::Number(total))) = (primitive, ty)
            && let [Type::Literal(TypeLiteral::Number(known)), other]
            | [other, Type::Literal(TypeLiteral::Number(known))] = normal[..]
        {
            let version = self.here.module.unit.ghc_version;
            match total.checked_sub(*known) {
                Some(rest @ 0..) => {
                    return self.assume_equal(givens, other, self.alloc(Type::Literal(TypeLiteral::Number(rest))));
                }
                _ if (version.major, version.minor) >= (9, 12) => return Err(Contradiction),
                _ => {}
            }
        }
        // GHC draws conclusions from arithmetic and injectivity that are not drawn here.
        let is_injective = matches!(self.definition(family), Some(Definition::Family(family)) if family.injective);
        let is_variable = |ty: &Ty<'t>| ty.rigid_number().is_some() || matches!(ty, Type::Literal(_));
        let is_inequality = matches!(*ty, Type::Con(order, []) if self.is_any(order, &[&known::LT, &known::GT]));
        let is_plain_sum = primitive == Some("+") && normal.iter().all(is_variable) && ty.rigid_number().is_some();
        givens.doubtful |= givens.open_ended
            || is_injective
            || primitive.is_some() && !is_plain_sum && !is_inequality
            || self.has_metas(stuck)
            || self.is_family_constrained_unseen(family, givens);
        givens.rewrites = self.extended(givens.rewrites, &[(stuck, ty)]);
        Ok(())
    }
}

fn is_computed(ty: Ty<'_>) -> bool {
    matches!(*ty, Type::Con(def, _) | Type::Stuck(def, _) if known::is_computed_family(def))
}

/// The name of the family that a type applies, if GHC computes that itself.
fn computed(ty: Ty<'_>) -> Option<&'static str> {
    match *ty {
        Type::Con(def, _) | Type::Stuck(def, _) => known::computed_family(def),
        _ => None,
    }
}

/// Whether two types are plainly the same, without normalising either.
#[inline]
fn is_repeat<'t>(one: Ty<'t>, other: Ty<'t>) -> bool {
    match (one.solved(), other.solved()) {
        (one, other) if std::ptr::eq(one, other) => true,
        (Type::Con(this, these), Type::Con(that, those)) => {
            this == that && these.len() == those.len() && these.iter().zip(*those).all(|(a, b)| is_shallow_repeat(a, b))
        }
        _ => false,
    }
}

fn is_shallow_repeat<'t>(one: Ty<'t>, other: Ty<'t>) -> bool {
    let same = |a: Ty<'t>, b: Ty<'t>| std::ptr::eq(a.solved(), b.solved());
    match (one.solved(), other.solved()) {
        (Type::Con(this, these), Type::Con(that, those)) => {
            this == that && these.len() == those.len() && these.iter().zip(*those).all(|(a, b)| same(a, b))
        }
        _ => same(one, other),
    }
}
