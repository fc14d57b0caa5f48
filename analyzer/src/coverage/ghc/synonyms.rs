//! What GHC makes of synonyms and COMPLETE sets, whose definitions it never reads.

use crate::coverage::catalogue::{Alternative, Catalogue, Context, Kind, Set};
use crate::coverage::model::Fact;
use crate::coverage::variables::VarInfo;
use crate::resolve::DefId;
use crate::types::Fit;
use crate::types::givens::Givens;
use crate::types::{Ty, Type};

/// # A synonym with a required context may match after it has failed
///
/// ```haskell
/// pattern Parsed :: Read a => a -> String
/// kind (Parsed (_ :: Int)) = "number"
/// kind (Parsed (_ :: Bool)) = "truth"    -- not redundant
/// ```
///
/// Two uses may run different instances, so GHC forgets the failure. It still takes the synonym out of its sets.
/// The answer is `None` if the synonym's type is unknown.
///
/// GHC 9.6. Sample: `coverage/RequiredContext.hs`, `kind`.
pub fn forgets_failure(alternative: &Alternative<'_>) -> Option<bool> {
    match alternative.kind {
        Kind::Synonym(_, Context::Required) => Some(true),
        Kind::Synonym(_, Context::Unknown) => None,
        _ => Some(false),
    }
}

/// # Beside synonyms, it matters when a constructor first matched
///
/// ```haskell
/// {-# COMPLETE Just, Absent #-}
/// matchedTwice m@Nothing
///   | Absent <- m = 0
///   | Nothing <- m = 1    -- redundant, because of the first `Nothing`
/// ```
///
/// GHC learns facts in the order in which tests run, and `knows_other_constructor` depends on that order. The
/// search meets tests in another, so a repeated match is recorded again if it runs earlier than the one that is known.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `matchedTwice`.
pub fn is_earlier_first_match(info: &VarInfo<'_>, known: &Fact<'_>, order: u32) -> bool {
    matches!(known.alternative.kind, Kind::Constructor(_) | Kind::Newtype(_))
        && info.meets_synonym
        && order < known.order
}

/// # A member of another type counts as possible
///
/// ```haskell
/// pattern NoFlags :: [Bool]
/// {-# COMPLETE NoFlags, (:) #-}
/// misfit :: [Int] -> Int
/// misfit (_ : _) = 0    -- incomplete, though `NoFlags` cannot be written here
/// ```
///
/// Nothing checks that a set is well typed, so a set that does not fit must prove nothing. The same goes for a
/// synonym whose required context has no instance.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `misfit`.
pub fn counts_misfit_as_possible(member: &Alternative<'_>, fit: Fit) -> bool {
    fit == Fit::No || fit == Fit::Open && matches!(member.kind, Kind::Synonym(..))
}

/// # A set's `:: T` is compared with the type as written
///
/// ```haskell
/// type family Stuck a
/// {-# COMPLETE Whole :: Stuck #-}
/// ofFamily :: Stuck Int -> Int
/// ofFamily Whole = 0    -- complete
/// ```
///
/// GHC reads the head of the type of whichever variable first stood for the value, and does not reduce it. So where a
/// family reduces to `T`, the set may or may not apply, and the answer is `None`, as it is for an unknown type.
///
/// GHC 9.6. Sample: `coverage/Retesting.hs`, `ofFamily`.
pub fn set_applies<'t>(catalogue: &Catalogue<'_, 't>, set: &Set<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> Option<bool> {
    let engine = catalogue.engine;
    let Some(restriction) = set.restriction else { return Some(true) };
    let family = engine.family_at_head(ty);
    if family == Some(restriction) {
        return Some(true);
    }
    let wanted = engine.head(engine.con(restriction, &[]), givens)?.0;
    let head_of_member = |&member: &DefId| Some(engine.head(engine.pattern_type(member)?.result, &Givens::NONE)?.0);
    match *engine.normal(ty, givens) {
        Type::Con(head, _) if head == wanted && family.is_some() => None,
        Type::Con(head, _) | Type::Stuck(head, _) => Some(head == wanted),
        Type::Unknown | Type::Meta(_) | Type::Bound(_) => {
            set.members.iter().find_map(head_of_member).map(|head| head == wanted)
        }
        _ => givens.is_clear().then_some(false),
    }
}
