//! What GHC forgets in code that no value reaches, and after `considerAccessible`.

use super::Sees;
use crate::coverage::guards::{Guard, LoweredBranch, LoweredClause};
use crate::types::Ty;
use crate::types::engine::Engine;
use crate::types::givens::Givens;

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
pub const SEES_GIVENS_IN_DEAD_CODE: Sees = Sees::PerhapsNot;

/// # The type checker goes on past a contradiction
///
/// ```haskell
/// pattern AnInt :: Tag Int
/// contradicted :: Tag a -> Tag a -> Int
/// contradicted IntTag tag
///   | BoolTag <- tag = id tag & \case { AnInt -> 0; IntTag -> 1 }    -- inaccessible, but complete
/// ```
///
/// It keeps the outer constraint and sets the inner one aside. These are the givens that it may write into the types.
///
/// GHC 9.6. Sample: `coverage/DeadCode.hs`, `contradicted`.
pub fn givens_despite_contradiction<'t>(engine: &Engine<'t>, assumed: &[Ty<'t>]) -> Givens<'t> {
    assumed.iter().fold(Givens::NONE, |givens, &constraint| engine.assume(&givens, &[constraint]).unwrap_or(givens))
}

/// # GHC may find a branch dead that seems live
///
/// ```haskell
/// jointlyDead :: Same a Int -> Tag a -> Bool -> Int
/// jointlyDead !_ IntTag _ = 0
/// jointlyDead _ _ flag@True = case flag of    -- redundant, since `BoolTag` would leave `Same` empty
///   True -> 1
///   False -> 2                                -- so this is not
/// ```
///
/// A branch counts as live if GHC may think so, and GHC may also look further than that. Then it starts afresh, and
/// reports no bang in the clause. So a finding that needs its branch to be live asks for a proof: a value that has its
/// constructors named and passes every test, whether or not GHC would run it. Where there is none, this is whether GHC
/// sees the branch as live.
///
/// GHC 9.6. Sample: `coverage/DeadCode.hs`, `jointlyDead`.
pub const SEES_UNPROVED_BRANCH: Sees = Sees::Perhaps;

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
