//! A symbolic evaluator for views and builders. It answers the questions that GHC never asks of a synonym.
//!
//! It is a lazy interpreter of resolved Haskell in which a value may be *unknown*. Nothing is decided about such a
//! value until a pattern tests it. Then the run splits in two: in one the value is that constructor, with unknown
//! fields, and in the other it is not. This is narrowing, as in Lazy SmallCheck (Runciman, Naylor and Lindblad, 2008).
//!
//! ```haskell
//! data Shape = Dot | Line Int | Box Int Int
//! area (Box w h) = Just (w * h)
//! area _ = Nothing
//! pattern Solid a <- (area -> Just a)
//! {-# COMPLETE Dot, Solid #-}
//! ```
//!
//! To test this pragma, each member is matched against one unknown `x`.
//!
//! 1. `Dot` splits the run. Where `x` is `Dot`, a member has matched.
//! 2. Where it is not, `Solid` calls `area x`, whose first clause splits the run again. Where `x` is a `Box`, the
//!    view returns `Just`. The product is never needed, so it is never computed.
//! 3. Where `x` is neither, no member matches. That path *proposes* the value `Line _`.
//! 4. A second search *confirms* it, by showing that every path fails when `x` is `Line _`.
//!
//! A call that cannot be followed is *opaque*: its result is one more unknown, which only the same call shares. That
//! adds paths that no real run takes, and never loses one. So every claim is one about all paths, such as "this clause
//! is never reached" or "this value never matches", and stays true whatever the opaque calls return.
//!
//! Types are worked out as the run goes, since they choose instances and give literals their meaning. A type variable
//! is narrowed as a value is: a method splits the run, once for each visible instance of its class.
//!
//! `machine` runs code, `models` supplies definitions for the boot libraries, and `questions` holds the searches.

mod machine;
mod models;
mod questions;
mod shape;

pub use machine::Evaluator;
pub use questions::{Breakage, Case, DeadBranch, Indices, Loop, Problem};
pub use shape::Shape;
