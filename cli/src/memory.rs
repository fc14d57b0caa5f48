//! The allocator.

use libmimalloc_sys::{mi_option_set, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay` in `mimalloc.h`, for which the crate has no constant.
const PURGE_DELAY: mi_option_t = 15;
const NEVER: std::ffi::c_long = -1;

/// For a command that ends soon. Pages that are given back to the system must be cleared again when they are next used,
/// which would take a tenth of a run. It must be called before any thread is started.
pub fn keep_freed_pages() {
    // SAFETY: the call takes no pointer, and mimalloc ignores an option that it does not know. No other thread runs.
    unsafe { mi_option_set(PURGE_DELAY, NEVER) }
}
