//! Room for deep recursion.

use std::cell::Cell;

/// The stack grows when less than this is left.
const RESERVE: usize = 256 << 10;
const GROWTH: usize = 8 << 20;
/// No address is above this floor, so the next call asks how much room there is.
const UNMEASURED: usize = usize::MAX;

thread_local! {
    /// The address down to which the current stack has its reserve left. Stacks grow downwards.
    static FLOOR: Cell<usize> = const { Cell::new(UNMEASURED) };
}

/// Runs `work` with room for deep recursion. Every recursion whose depth follows the input goes through it.
#[inline(always)]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    if is_short_of_stack() { near_floor(work) } else { work() }
}

/// For the few hot recursions that go through `with_stack` only if they must, since a closure keeps them from being
/// inlined.
#[inline(always)]
pub fn is_short_of_stack() -> bool {
    position() <= FLOOR.get()
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

#[cold]
#[inline(never)]
fn near_floor<R>(work: impl FnOnce() -> R) -> R {
    let (mut work, mut result) = (Some(work), None);
    measure_or_grow(&mut || result = work.take().map(|work| work()));
    result.expect("the work has run")
}

fn measure_or_grow(work: &mut dyn FnMut()) {
    /// Forgets the floor of a stack that is being left, even by a panic.
    struct Leaving;
    impl Drop for Leaving {
        fn drop(&mut self) {
            FLOOR.set(UNMEASURED);
        }
    }
    if let Some(spare) = stacker::remaining_stack().and_then(|left| left.checked_sub(RESERVE)) {
        FLOOR.set(position().saturating_sub(spare));
        return work();
    }
    let _leaving = Leaving;
    FLOOR.set(UNMEASURED);
    stacker::grow(GROWTH, work);
}
