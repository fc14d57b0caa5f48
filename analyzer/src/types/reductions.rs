//! Remembers what applications of type families reduce to.
//!
//! ```haskell
//! type family Dual a
//! x :: Dual (Dual (Dual a))
//! ```
//!
//! To reduce a family is to normalise its arguments, and to normalise them again for each equation and given that they
//! are tried against. So without a memory, the work multiplies at each level of nesting.

use std::cell::{Cell, RefCell};

use super::engine::{Cache, Engine};
use super::givens::Givens;
use super::{Ty, Type};
use crate::resolve::hir::address;

/// How many normal forms are kept from one question to the next.
const MAX_KEPT: usize = 1_500;

/// Tells apart the givens that reduction consults. Their lists are never changed or freed during a check, and none
/// is the start of another, so an address tells each.
type Equalities = [usize; 3];

#[derive(Default)]
pub struct Reductions<'t> {
    /// By the address of the application.
    normal_forms: Cache<(usize, Equalities), Ty<'t>>,
    /// Counts the things met that may give another answer next time: an unsolved metavariable, or a limit.
    unsettled: Cell<u32>,
    /// The applications whose arguments are being normalised, outermost first, with how many cached answers were
    /// under way.
    under_way: RefCell<Vec<(usize, Equalities, u32)>>,
}

impl Reductions<'_> {
    /// Called between questions. Few entries serve a later one, and a large table is slow.
    pub fn trim(&self) {
        let mut normal_forms = self.normal_forms.borrow_mut();
        if normal_forms.len() > MAX_KEPT {
            normal_forms.clear();
        }
    }

    pub fn note_unsettled(&self) {
        self.unsettled.set(self.unsettled.get().wrapping_add(1));
    }
}

fn equalities(givens: &Givens<'_>) -> Equalities {
    fn identity<T>(list: &[T]) -> usize {
        list.first().map_or(0, address)
    }
    [identity(givens.bindings), identity(givens.rewrites), identity(givens.cycle_breakers)]
}

impl<'t> Engine<'t> {
    pub(super) fn known_normal_form(&self, application: Ty<'t>, givens: &Givens<'t>) -> Option<Ty<'t>> {
        self.reductions.normal_forms.borrow().get(&(address(application), equalities(givens))).copied()
    }

    /// # An argument that leads back to its own application
    ///
    /// ```haskell
    /// f :: (Plain t ~ Plain (At t s), s ~ Bare) => ...    -- where `At t Bare = Plain t`
    /// ```
    ///
    /// `Plain t` becomes `Plain (Plain t)`, whose argument does so again. That can only end with the budget, so the
    /// budget ends at once. A cycle of any length shows as a repeat of the application halfway down.
    pub(super) fn within_arguments_of<R>(
        &self,
        application: Ty<'t>,
        givens: &Givens<'t>,
        work: impl FnOnce() -> R,
    ) -> R {
        let entry = (address(application), equalities(givens), self.demand_depth());
        let mut under_way = self.reductions.under_way.borrow_mut();
        if under_way.get(under_way.len() / 2) == Some(&entry) {
            self.spend_all();
        }
        under_way.push(entry);
        drop(under_way);
        let result = work();
        self.reductions.under_way.borrow_mut().pop();
        result
    }

    /// A mark to take before a reduction starts.
    pub(super) fn reduction_mark(&self) -> u32 {
        self.reductions.unsettled.get()
    }

    /// Keeps the result, unless something unsettled was met since `mark`.
    pub(super) fn keep_normal_form(&self, application: Ty<'t>, normal: Ty<'t>, givens: &Givens<'t>, mark: u32) {
        if mark == self.reduction_mark() && !self.is_spent() && !self.is_computing_cached() {
            let mut normal_forms = self.reductions.normal_forms.borrow_mut();
            normal_forms.insert((address(application), equalities(givens)), normal);
            // Only an application of a family is ever looked up.
            if let Type::Stuck(..) = normal {
                normal_forms.insert((address(normal), equalities(givens)), normal);
            }
        }
    }
}
