//! The rules of pslint: facts in, findings and fixes out.
//!
//! Nothing here is a stable interface. Programs should use the command line and its JSON or SARIF.

#[doc(hidden)]
pub mod finding;
#[doc(hidden)]
pub mod fix;
#[doc(hidden)]
pub mod rules;
#[doc(hidden)]
pub mod selection;

mod compose;
mod describe;
mod ignore_comment;
mod lint;
mod missing_cases;
mod suppression;
mod text;
mod type_errors;
mod unsigned;
mod wording;

#[doc(hidden)]
pub use describe::{describe_cause, describe_skipped};
#[doc(hidden)]
pub use ignore_comment::ignore_comment;
#[doc(hidden)]
pub use lint::{Linted, lint};
