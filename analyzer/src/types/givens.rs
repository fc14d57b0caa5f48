//! What is assumed about types at some point: by signatures, and by the constructors matched so far.

use super::Ty;

#[derive(Clone, Copy)]
pub struct Givens<'t> {
    /// The constraints as they were assumed.
    pub assumed: &'t [Ty<'t>],
    /// What each refined rigid variable, known by its number, is equal to.
    pub(super) bindings: &'t [(u32, Ty<'t>)],
    /// The numbers of the variables that were made to [break cycles](super::cycles).
    pub(super) cycle_breakers: &'t [u32],
    /// Equalities with a stuck family on the left.
    pub rewrites: &'t [(Ty<'t>, Ty<'t>)],
    /// Class constraints with their superclasses, and constraints that do not reduce.
    pub classes: &'t [Ty<'t>],
    /// The constraints that could not be understood, and the sides of such equalities. They may refine their variables.
    ///
    /// ```haskell
    /// f :: Unseen a => T a -> Int  -- `Unseen a` may be an alias for `a ~ Int`
    /// ```
    pub unknown_constraints: &'t [Ty<'t>],
    /// A constraint is so unknown that not even its variables are: an unseen constructor was matched, say.
    pub(super) open_ended: bool,
    /// The assumptions look consistent, but something unknown may contradict them.
    pub(super) doubtful: bool,
    /// How many equalities were assumed, even those that told nothing new.
    pub equalities: u32,
}

impl<'t> Givens<'t> {
    pub const NONE: Givens<'t> = Givens {
        assumed: &[],
        bindings: &[],
        cycle_breakers: &[],
        rewrites: &[],
        classes: &[],
        unknown_constraints: &[],
        open_ended: false,
        doubtful: false,
        equalities: 0,
    };

    /// The type that local equalities give to the rigid variable with this number.
    pub fn binding(&self, variable: u32) -> Option<Ty<'t>> {
        self.bindings.iter().find(|&&(other, _)| other == variable).map(|&(_, ty)| ty)
    }

    /// Whether anything at all may have been assumed.
    pub fn is_open_ended(&self) -> bool {
        self.open_ended
    }

    /// Whether something unknown may contradict the assumptions, though nothing known does.
    pub fn may_be_contradictory(&self) -> bool {
        self.doubtful
    }

    /// Answers `may_be_contradictory`, and starts that question afresh for what is assumed next.
    pub fn take_doubt(&mut self) -> bool {
        std::mem::take(&mut self.doubtful)
    }

    /// Whether all that is assumed is known, so that what does not follow from it is an error.
    pub fn is_clear(&self) -> bool {
        !self.open_ended && !self.doubtful && self.unknown_constraints.is_empty()
    }
}

/// The assumptions contradict each other.
pub struct Contradiction;
