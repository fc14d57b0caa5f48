//! What GHC forgets in code that no value reaches, and after `considerAccessible`.

use super::Sees;
use crate::coverage::guards::{Guard, LoweredBranch, LoweredClause};
use crate::types::Ty;

/// # The check starts afresh where no value arrives
///
/// ```haskell
/// forgets flag = case Just flag of
///   Just _ -> 0
///   other -> case other of    -- redundant
///     Nothing -> 0            -- but neither of these is
///     Just _ -> 1
/// ```
///
/// One dead branch would otherwise draw a warning for every clause inside it. So GHC forgets the enclosing matches and
/// what variables were bound to. It does the same under `considerAccessible`, which keeps a dead branch alive.
///
/// GHC 9.6. Sample: `coverage/DeadCode.hs`, `forgets`.
pub fn starts_afresh(branch: &LoweredBranch, is_dead: bool) -> bool {
    is_dead || branch.accessible_from.is_some()
}

/// # Dead code may forget type constraints too
///
/// ```haskell
/// deadGivens :: a ~ Int => Tag a -> Int
/// deadGivens _ = 0
/// deadGivens tag = case tag of IntTag -> 1    -- redundant, and perhaps incomplete
/// ```
///
/// Starting afresh drops the givens, unless the type checker has already written them into the types.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `deadGivens`.
pub fn sees_givens(givens: &[Ty<'_>], is_in_dead_code: bool) -> Sees {
    if is_in_dead_code && !givens.is_empty() { Sees::PerhapsNot } else { Sees::Yes }
}

/// # After `considerAccessible`, nothing is known
///
/// ```haskell
/// restarted True = 1
/// restarted False = 0
/// restarted flag | considerAccessible, flag = 2    -- incomplete
/// ```
///
/// GHC replaces all that it knew by one model without facts. The guards that follow can then fail, and the values that
/// fail them go on to the later clauses. This returns those guards.
///
/// GHC 9.2 and later, which have `considerAccessible`. Sample: `coverage/Imitations.hs`, `restarted`.
pub fn guards_after_restart<'t>(clause: &LoweredClause<'t>, branch: usize) -> Option<&'t [Guard<'t>]> {
    Some(&clause.choice.arms[branch].guards[clause.branches[branch].accessible_from?..])
}

/// # No bang is redundant in a clause that is
///
/// ```haskell
/// wholeClause True = 1
/// wholeClause False = 0
/// wholeClause !_ = 2    -- one warning, not two
/// ```
///
/// Deleting the clause deletes the bang. It follows that a doubt about a clause extends to its bangs.
///
/// GHC 9.2 and later, which have the warning. Sample: `coverage/Bangs.hs`, `wholeClause`.
pub fn reports_bangs(clause: &LoweredClause<'_>, is_redundant: impl Fn(&LoweredBranch) -> bool) -> bool {
    !clause.branches.iter().all(is_redundant)
}
