//! Every place where the checker follows GHC's habits instead of plain logic.
//!
//! The rules named after GHC's flags must never warn where GHC would not. So where GHC knows less than it could, the
//! checker knows less too. Each such habit has a note here: a title, a program, the reason, the versions of GHC, and
//! the sample under `samples/` that holds the checker to it. The rest of `coverage` calls the function under the note.
//!
//! "GHC 9.6" in a note means that the habit was observed there and is supposed of every version. A range means that
//! the behaviour is known to differ outside it.
//!
//! Where it cannot be told what GHC sees, the function answers [`Sees::Perhaps`]. The declaration is then checked
//! once supposing that GHC does and once that it does not, and only what both runs agree on is reported.

mod applications;
mod bindings;
mod dead_code;
mod discarded;
mod inhabitation;
mod literals;
mod names;
mod synonyms;
mod versions;

pub use self::applications::*;
pub use self::bindings::*;
pub use self::dead_code::*;
pub use self::discarded::kept_clauses;
pub use self::inhabitation::*;
pub use self::literals::*;
pub use self::names::*;
pub use self::synonyms::*;
pub use self::versions::*;

/// Whether GHC's checker sees some fact.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sees {
    Yes,
    /// It depends on details of GHC's type checker or simplifier.
    Perhaps,
    /// The same, but the first run supposes that it does not.
    PerhapsNot,
    No,
}

impl Sees {
    fn surely_if(is_sure: bool) -> Sees {
        if is_sure { Sees::Yes } else { Sees::Perhaps }
    }
}
