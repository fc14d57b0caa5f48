//! Coverage checking by Lower Your Guards (Graf, Peyton Jones and Scott, 2020), the algorithm that GHC uses.
//!
//! # One match, from source to witness
//!
//! ```haskell
//! f :: Maybe Bool -> Int
//! f (Just True) = 1
//! f Nothing     = 2
//! f (Just True) = 3
//! ```
//!
//! **Walk.** `walk` finds this match in its declaration. Had it stood inside another, it would bring along what that
//! one says about the values that get here.
//!
//! **Lower.** `lower` names the argument `x` and the field of its `Just` `y`, and turns each clause into a row of
//! guards. Views, literals, lists and boolean guards all end up as such tests.
//!
//! ```text
//! 1:  Just y <- x,  True <- y
//! 2:  Nothing <- x
//! 3:  Just y <- x,  True <- y
//! ```
//!
//! **Judge.** `judge` turns what we want to know into questions, each a list of goals. "Is a case missing?" becomes
//! "is there an `x` for which rows 1, 2 and 3 all fail?" And "is clause 3 reached?" becomes "is there one for which
//! row 3 passes, and rows 1 and 2 fail?" A plain match without a fault needs no such questions: see `judge::plain`.
//!
//! **Solve.** `solve` looks for a model: a set of facts that meets the goals. Row 1 can fail at either of its guards,
//! so that is a choice.
//!
//! ```text
//! choice 1, first way:   x is not Just
//!   row 2 fails:         x is not Nothing        conflict: `Maybe` has no constructor left
//! choice 1, second way:  x is Just y, y is not True
//!   rows 2 and 3 fail:   nothing new             a model
//! ```
//!
//! So a case is missing. For clause 3, row 3 gives "x is Just y, y is True", and then row 1 can fail in neither way.
//! There is no model, so the clause is redundant.
//!
//! **Witness.** The model says that `x` is `Just y`, and of `Bool`'s constructors it leaves `False` for `y`. That is
//! the value which `witness` writes as `Just False`.
//!
//! # Where this differs from the paper
//!
//! GHC keeps every model of the values that are left, and must approximate when they multiply. Here models are searched
//! for one at a time, so an answer is exact, or the budget runs out and the match is undecided. And GHC knows every
//! declaration, while here some may be missing, so an answer can also be "unsure".
//!
//! # The parts
//!
//! Each part uses only those above it. `docs/glossary.md` explains the words.
//!
//! | Part | Job |
//! |---|---|
//! | `catalogue`, `library` | What declarations say about constructors, synonyms and types. |
//! | `variables`, `guards`, `model`, `witness` | The data that the other parts hand to each other. |
//! | `ghc` | Every imitation of a habit of GHC's. |
//! | `lower`, `solve` | Source to guard trees, and questions to answers. Neither knows the other. |
//! | `judge` | The questions about one match, and the verdict. |
//! | `walk` | The matches of one declaration, and what each knows of those around it. |

pub mod catalogue;
mod ghc;
mod guards;
mod judge;
mod library;
mod lower;
mod model;
mod solve;
mod variables;
pub mod walk;
pub mod witness;

pub use self::judge::{Dead, Missing, Verdict};
