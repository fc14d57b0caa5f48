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
mod stack;
#[doc(hidden)]
pub mod symbol;
#[doc(hidden)]
pub mod syntax;
mod types;
#[doc(hidden)]
pub mod version;

#[doc(hidden)]
pub use resolve::prefix_form;
#[doc(hidden)]
pub use stack::with_stack;
