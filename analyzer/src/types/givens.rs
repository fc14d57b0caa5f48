//! What is assumed about types at some point: by signatures, and by the constructors matched so far.

use smallvec::SmallVec;

use super::engine::Engine;
use super::normal::{Fit, TypeConstructor};
use super::{Ty, Type, TypeLiteral};
use crate::resolve::definitions::Definition;
use crate::resolve::{Bracket, DefId};
use crate::with_stack;

/// Past this many, a class constraint counts as unknown.
const MAX_CLASS_GIVENS: usize = 500;

#[derive(Clone, Copy)]
pub struct Givens<'t> {
    /// The constraints as they were assumed.
    pub assumed: &'t [Ty<'t>],
    bindings: &'t [(u32, Ty<'t>)],
    /// Equalities with a stuck family on the left.
    pub rewrites: &'t [(Ty<'t>, Ty<'t>)],
    /// Class constraints with their superclasses, and constraints that do not reduce.
    pub classes: &'t [Ty<'t>],
    /// Types of which unknown constraints speak. Their variables may be refined in ways that do not show.
    pub hazy: &'t [Ty<'t>],
    /// Anything at all may have been assumed.
    pub blind: bool,
    /// The assumptions look consistent, but something unknown may contradict them.
    pub guessed: bool,
    /// Equalities were assumed, whether or not they told anything new.
    pub equalities: u32,
}

impl<'t> Givens<'t> {
    pub const NONE: Givens<'t> = Givens {
        assumed: &[],
        bindings: &[],
        rewrites: &[],
        classes: &[],
        hazy: &[],
        blind: false,
        guessed: false,
        equalities: 0,
    };

    pub fn binding(&self, variable: u32) -> Option<Ty<'t>> {
        self.bindings.iter().find(|&&(other, _)| other == variable).map(|&(_, ty)| ty)
    }

    /// Whether all that is assumed is known, so that what does not follow from it is an error.
    pub fn is_clear(&self) -> bool {
        !self.blind && !self.guessed && self.hazy.is_empty()
    }
}

/// The assumptions contradict each other.
pub struct Contradiction;

impl<'t> Engine<'t> {
    pub fn assume(&self, givens: &Givens<'t>, constraints: &[Ty<'t>]) -> Result<Givens<'t>, Contradiction> {
        let mut extended = Givens { assumed: self.extended(givens.assumed, constraints), ..*givens };
        constraints.iter().try_for_each(|&constraint| self.assume_one(&mut extended, constraint, &[]))?;
        // New equalities may let stuck families reduce, and so on.
        let mut has_news =
            (givens.bindings.len(), givens.rewrites.len()) != (extended.bindings.len(), extended.rewrites.len());
        while has_news && self.spend() {
            has_news = self.revisit(&mut extended)?;
        }
        extended.guessed |= self.is_spent();
        Ok(extended)
    }

    /// Looks at each stuck constraint again, in the light of all the others. Returns whether any got further.
    fn revisit(&self, givens: &mut Givens<'t>) -> Result<bool, Contradiction> {
        let (equalities, bindings) = (givens.equalities, givens.bindings.len());
        let mut has_news = false;
        for _ in 0..givens.rewrites.len() {
            let [(left, right), others @ ..] = givens.rewrites else { break };
            // Only a refinement of its variables could move a family of variables.
            let is_free =
                |argument: &Ty<'t>| argument.rigid_number().is_some_and(|number| givens.binding(number).is_none());
            if matches!(left, Type::Stuck(_, arguments) if arguments.iter().all(is_free)) {
                givens.rewrites = self.extended(others, &[(left, right)]);
                continue;
            }
            givens.rewrites = others;
            has_news |= match (self.normal(left, givens), left) {
                (Type::Stuck(now, _), Type::Stuck(before, _)) => now != before,
                _ => true,
            };
            self.assume_equal(givens, left, right)?;
        }
        let (stuck, classes): (Vec<Ty<'t>>, Vec<Ty<'t>>) =
            givens.classes.iter().partition(|ty| matches!(ty, Type::Stuck(..)));
        if !stuck.is_empty() {
            givens.classes = self.list(classes);
            stuck.into_iter().try_for_each(|constraint| self.assume_one(givens, constraint, &[]))?;
        }
        givens.equalities = equalities;
        Ok(has_news || givens.bindings.len() > bindings)
    }

    fn extended<T: Copy>(&self, items: &[T], more: &[T]) -> &'t [T] {
        (0..items.len() / 32).for_each(|_| _ = self.spend());
        self.list(items.iter().chain(more).copied())
    }

    /// `subclasses` led to this constraint. Where a class leads to itself, GHC stops too.
    fn assume_one(
        &self,
        givens: &mut Givens<'t>,
        constraint: Ty<'t>,
        subclasses: &[DefId],
    ) -> Result<(), Contradiction> {
        let normal = self.normal(constraint, givens);
        let parts: &[Ty<'t>] = match *normal {
            Type::Con(DefId::EQUAL, &[left, right]) => {
                givens.equalities += 1;
                return self.assume_equal(givens, left, right);
            }
            Type::Con(def, parts) if matches!(def.bracket(), Some(Bracket::Tuple { .. })) => parts,
            Type::Stuck(def, _) if !def.module.is_source() && def.name.as_str() == "TypeError" => {
                return Err(Contradiction);
            }
            // Superclasses meet again and again in a large hierarchy.
            Type::Con(..) if givens.classes.iter().any(|&known| is_repeat(known, normal)) => &[],
            Type::Con(class, arguments) if givens.classes.len() < MAX_CLASS_GIVENS => {
                givens.classes = self.extended(givens.classes, &[normal]);
                let superclasses = if subclasses.contains(&class) { &[] } else { self.superclasses(class, arguments) };
                let path: SmallVec<[DefId; 8]> = subclasses.iter().copied().chain([class]).collect();
                return superclasses.iter().try_for_each(|&superclass| self.assume_one(givens, superclass, &path));
            }
            Type::Stuck(..) | Type::App(..) | Type::Rigid(..) | Type::Generic(_) => {
                givens.classes = self.extended(givens.classes, &[normal]);
                &[]
            }
            _ if matches!(constraint.solved(), Type::Unknown | Type::Meta(_)) => {
                givens.blind = true;
                &[]
            }
            _ => {
                givens.hazy = self.extended(givens.hazy, &[constraint]);
                &[]
            }
        };
        parts.iter().try_for_each(|&part| with_stack(|| self.assume_one(givens, part, subclasses)))
    }

    fn guess(&self, givens: &mut Givens<'t>, left: Ty<'t>, right: Ty<'t>) {
        givens.guessed = true;
        givens.hazy = self.extended(givens.hazy, &[left, right]);
    }

    fn assume_equal(&self, givens: &mut Givens<'t>, one: Ty<'t>, other: Ty<'t>) -> Result<(), Contradiction> {
        let (left, right) = (self.normal(one, givens), self.normal(other, givens));
        match (*left, *right) {
            _ if self.compare_shallow(left, right, givens) => {}
            (Type::Unknown | Type::Meta(_) | Type::Bound(_), _)
            | (_, Type::Unknown | Type::Meta(_) | Type::Bound(_)) => {
                self.guess(givens, one, other);
            }
            // The younger variable gives way, so that types stay in terms of the signature's variables.
            _ if left.rigid_number() > right.rigid_number() => return self.assume_variable(givens, left, right),
            _ if right.rigid_number().is_some() => return self.assume_variable(givens, right, left),
            // Rewriting `F a` to `F (F a)` would never end.
            (Type::Stuck(..), Type::Stuck(..)) if self.holds(right, left, givens) => {
                return self.assume_stuck(givens, right, left);
            }
            (Type::Stuck(..), _) if self.holds(right, left, givens) => self.guess(givens, one, other),
            (Type::Stuck(..), _) => return self.assume_stuck(givens, left, right),
            (_, Type::Stuck(..)) if self.holds(left, right, givens) => self.guess(givens, one, other),
            (_, Type::Stuck(..)) => return self.assume_stuck(givens, right, left),
            _ => match self.decompose(left, right) {
                Ok(parts) => {
                    return parts
                        .into_iter()
                        .try_for_each(|(one, other)| with_stack(|| self.assume_equal(givens, one, other)));
                }
                Err(Fit::No) => return Err(Contradiction),
                Err(_) => self.guess(givens, one, other),
            },
        }
        Ok(())
    }

    /// Whether a stuck family occurs inside another type.
    fn holds(&self, outer: Ty<'t>, stuck: Ty<'t>, givens: &Givens<'t>) -> bool {
        let family = |ty: Ty<'t>| match *ty {
            Type::Con(def, _) | Type::Stuck(def, _) => Some(def),
            _ => None,
        };
        self.any_part(outer, &mut |part| family(part) == family(stuck) && self.compare(part, stuck, givens) == Fit::Yes)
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
            Fit::Open | Fit::Unknown => self.guess(givens, variable, ty),
            Fit::No => {
                let is_hazy = |variable: Ty<'t>| {
                    let is_it = &mut |part: Ty<'t>| part.rigid_number() == variable.rigid_number();
                    variable.rigid_number().is_some() && givens.hazy.iter().any(|&hazy| self.any_part(hazy, is_it))
                };
                givens.guessed |= givens.blind || is_hazy(variable) || is_hazy(ty);
                givens.bindings = self.extended(givens.bindings, &[(number, ty)]);
            }
        }
        Ok(())
    }

    /// `Yes` if a variable occurs in a type under constructors alone, and `Open` if under something that may drop it.
    fn occurrence(&self, variable: u32, ty: Ty<'t>, givens: &Givens<'t>) -> Fit {
        let ty = ty.solved();
        let within = |parts: &[Ty<'t>]| match self.spend() {
            true => with_stack(|| {
                parts.iter().map(|&part| self.occurrence(variable, part, givens)).min().unwrap_or(Fit::No)
            }),
            false => Fit::Unknown,
        };
        match *ty {
            Type::Rigid(_, number) | Type::Generic(number) if number == variable => Fit::Yes,
            Type::Rigid(_, number) | Type::Generic(number) => {
                givens.binding(number).map_or(Fit::No, |bound| within(&[bound]))
            }
            Type::Con(def, parts) if matches!(self.type_constructor(def), TypeConstructor::Generative) => within(parts),
            Type::Con(_, parts) | Type::Stuck(_, parts) => within(parts).max(Fit::Open),
            Type::App(function, argument) => within(&[function, argument]),
            Type::Forall(forall) => within(&[forall.body]).max(Fit::Open),
            _ => Fit::No,
        }
    }

    fn assume_stuck(&self, givens: &mut Givens<'t>, stuck: Ty<'t>, ty: Ty<'t>) -> Result<(), Contradiction> {
        let Type::Stuck(family, arguments) = *stuck else { return Ok(()) };
        let normal: SmallVec<[Ty<'t>; 2]> = arguments.iter().map(|&argument| self.normal(argument, givens)).collect();
        let primitive = self.primitive_name(family);
        if let (Some("+"), Type::Literal(TypeLiteral::Number(total))) = (primitive, ty)
            && let [Type::Literal(TypeLiteral::Number(known)), other]
            | [other, Type::Literal(TypeLiteral::Number(known))] = normal[..]
        {
            let version = self.here.module.unit.ghc_version;
            match total.checked_sub(*known) {
                Some(rest @ 0..) => {
                    return self.assume_equal(givens, other, self.alloc(Type::Literal(TypeLiteral::Number(rest))));
                }
                // Earlier versions do not see that `n + 1` is never 0, and demand a clause for it.
                _ if (version.major, version.minor) >= (9, 12) => return Err(Contradiction),
                _ => {}
            }
        }
        // GHC draws conclusions from arithmetic and injectivity that are not drawn here.
        let is_injective = matches!(self.definition(family), Some(Definition::Family(family)) if family.injective);
        let is_variable = |ty: &Ty<'t>| ty.rigid_number().is_some() || matches!(ty, Type::Literal(_));
        let is_plain_sum = primitive == Some("+") && normal.iter().all(is_variable) && ty.rigid_number().is_some();
        givens.guessed |= givens.blind || is_injective || primitive.is_some() && !is_plain_sum || self.has_metas(stuck);
        givens.rewrites = self.extended(givens.rewrites, &[(stuck, ty)]);
        Ok(())
    }
}

/// Whether two types are plainly the same, without normalising either.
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
