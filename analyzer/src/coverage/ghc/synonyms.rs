//! What GHC makes of synonyms and COMPLETE sets, whose definitions it never reads.

use crate::coverage::catalogue::{Alternative, Catalogue, Context, Kind, Set};
use crate::coverage::model::{Fact, Model};
use crate::coverage::variables::{Var, VarInfo, Variables};
use crate::resolve::DefId;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Fit, Ty, Type};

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
    matches!(known.alternative.kind, Kind::Constructor(_) | Kind::Newtype(_) | Kind::Synonym(..))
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
/// Nothing checks that a set is well typed, so a set that does not fit must prove nothing.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `misfit`.
pub fn counts_misfit_as_possible(member: &Alternative<'_>, fit: Fit) -> bool {
    fit == Fit::No || fit == Fit::Open && matches!(member.kind, Kind::Synonym(..))
}

/// # A member whose required context is not solved counts as possible
///
/// ```haskell
/// pattern Shown :: Show a => a ~ Int => Mark a
/// {-# COMPLETE Shown, Unmarked #-}
/// ownInstance :: Mark Metres -> Int
/// ownInstance Unmarked = 0
/// ownInstance _ = 1    -- perhaps not redundant, though `Metres` is not `Int`
/// ```
///
/// GHC looks at what a synonym provides only once it has solved what the synonym requires. The solver that it starts for
/// this lacks the instances of the package being compiled.
///
/// GHC 9.6. Sample: `coverage/RequiredContexts.hs`, `ownInstance`.
pub fn may_leave_unsolved<'t>(engine: &Engine<'t>, required: Ty<'t>, givens: &Givens<'t>) -> bool {
    let is_class = engine.head(required, givens).is_some_and(|(class, _)| engine.class(class).is_some());
    let is_given = || givens.classes.iter().any(|&given| engine.compare(given, required, givens) == Fit::Yes);
    let is_own = &mut |part: Ty<'t>| engine.head(part, givens).is_some_and(|(def, _)| def.module.is_source());
    !engine.may_hold(required, givens) || is_class && !is_given() && engine.any_part(required, is_own)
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
/// family reduces to `T` or an equality leads to it, the set may or may not apply, and the answer is `None`, as it is
/// for an unknown type. The same goes for a family `T` if a constructor's pattern has cast the value to an instance.
///
/// GHC 9.6. Sample: `coverage/Retesting.hs`, `ofFamily`.
pub fn set_applies<'t>(model: &Model<'_, '_, 't>, set: &Set<'t>, var: Var, givens: &Givens<'t>) -> Option<bool> {
    let Some(restriction) = set.restriction else { return Some(true) };
    let (engine, info, ty) = (model.variables.catalogue.engine, &model.variables[var], model.type_of(var));
    let is_of_family = engine.is_type_or_data_family(restriction);
    let is_cast = info.is_cast || is_of_family && info.meets_constructor;
    let family = engine.family_at_head(ty);
    if family == Some(restriction) {
        return (!is_cast).then_some(true);
    }
    let wanted = engine.head(engine.con(restriction, &[]), givens)?.0;
    let head_of_member = |&member: &DefId| Some(engine.head(engine.pattern_type(member)?.result, &Givens::NONE)?.0);
    let is_plain = || !is_cast && family.is_none() && engine.head(ty, &Givens::NONE).is_some();
    match *engine.normal(ty, givens) {
        Type::Con(head, _) if head == wanted && !is_plain() => None,
        Type::Con(head, _) | Type::Stuck(head, _) => Some(head == wanted),
        Type::Unknown | Type::Meta(_) | Type::Bound(_) => {
            set.members.iter().find_map(head_of_member).map(|head| head == wanted)
        }
        _ => givens.is_clear().then_some(false),
    }
}

/// # A synonym may not be seen to force an unwrapped newtype
///
/// ```haskell
/// forcedWrapper m@(Metres _)
///   | Width _ <- m = 0
///   | !_ <- m = 1    -- perhaps not redundant
/// ```
///
/// Once the constructor has matched, GHC asks the field whether the value is evaluated. A synonym or a literal records
/// that on the newtype alone. So a bang that seems redundant there leaves the match undecided.
///
/// GHC 9.6. Sample: `coverage/Retesting.hs`, `forcedWrapper`.
pub fn may_miss_forcing(variables: &Variables<'_, '_>, var: Var) -> bool {
    variables[variables[var].wrapper].is_tested_after_unwrapping
}

/// # A set can leave a type empty though no pattern names a member
///
/// ```haskell
/// pattern AnInt :: () => a ~ Int => Maybe (Tag a)
/// {-# COMPLETE AnInt #-}
/// untouched :: Maybe (Tag Bool) -> Bool -> Int
/// untouched Nothing True = 0
/// untouched m _ = case m of Nothing -> 1    -- perhaps dead code, since nothing is `AnInt`
/// ```
///
/// Whenever GHC tests a variable, it asks every set of its type for a member. It is hard to tell when it does, so a
/// value counts as proved only if it would pass.
///
/// GHC 9.6. Sample: `undecided/UntouchedSet.hs`, `untouched`.
pub fn may_consult_untouched_sets(model: &Model<'_, '_, '_>, var: Var) -> bool {
    model.variables.catalogue.has_refining_sets(model.type_of(var), model.givens())
}

/// # A set for any type can leave every type empty
///
/// ```haskell
/// pattern AnInt :: () => a ~ Int => a
/// {-# COMPLETE AnInt #-}
/// anyType :: Bool -> Int
/// anyType True = 0    -- complete, since `False` is no `AnInt`
/// ```
///
/// GHC holds every variable that it tests to every set whose members fit. The checker does not, since each type would
/// pay for it. So where such a set is in sight, no value counts as proved.
///
/// GHC 9.6. Sample: `undecided/SetOfAnyType.hs`, `anyType`.
pub fn may_empty_any_type(catalogue: &Catalogue<'_, '_>) -> bool {
    catalogue.has_refining_set_of_any_type()
}
