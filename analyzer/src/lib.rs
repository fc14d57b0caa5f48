//! Haskell in, facts out: the front end and coverage checker behind pslint.
//!
//! Nothing here is a stable interface. Programs should use the command line and its JSON or SARIF.

mod check;
mod coverage;
#[doc(hidden)]
pub mod driver;
mod evaluate;
#[doc(hidden)]
pub mod facts;
#[doc(hidden)]
pub mod files;
mod graph;
#[doc(hidden)]
pub mod indexer;
#[doc(hidden)]
pub mod library;
#[doc(hidden)]
pub mod project;
mod resolve;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod span;
#[doc(hidden)]
pub mod symbol;
#[doc(hidden)]
pub mod syntax;
mod types;
#[doc(hidden)]
pub mod version;

#[doc(hidden)]
pub use resolve::prefix_form;

/// Runs `work` with room for deep recursion. Every recursion whose depth follows the input goes through it.
#[doc(hidden)]
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 8 * 1024 * 1024, work)
}
