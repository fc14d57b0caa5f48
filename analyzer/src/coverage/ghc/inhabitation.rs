//! When GHC tests whether a variable has any value, and how hard it looks.

use crate::coverage::catalogue::{Alternative, Catalogue, Exactness, Kind, Shape};
use crate::coverage::model::{Fact, Model};
use crate::coverage::variables::{Var, VarInfo};
use crate::resolve::hir::FieldKey;
use crate::resolve::known;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{PatternType, Ty, Type};

/// # The search for an inhabitant is shallow
///
/// ```haskell
/// data Endless = Endless !Endless
/// endless :: Endless -> ()
/// endless x = case x of {}    -- incomplete, though there is no such value
/// ```
///
/// Whether a type has values is undecidable. GHC looks four constructors deep, and at most two more below a
/// constructor with several strict fields. Then it supposes that there is a value.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `endless`.
#[derive(Clone, Copy)]
pub struct Fuel(u32);

impl Fuel {
    pub const FULL: Fuel = Fuel(4);
    const AFTER_BRANCHING: u32 = 2;

    pub fn is_spent(self) -> bool {
        self.0 == 0
    }

    /// What is left for the fields of a constructor.
    pub fn for_fields(self, are_several: bool) -> Fuel {
        Fuel(if are_several { Fuel::AFTER_BRANCHING.min(self.0 - 1) } else { self.0 - 1 })
    }
}

/// # A failure leads to a test only if a set shrinks
///
/// ```haskell
/// pattern Lazily :: Void
/// reached Lazily = 0
/// reached _ = 1    -- not redundant, though `Lazily` has forced a `Void`
/// ```
///
/// GHC looks at a variable's type again when one of its sets loses a member, and when it names the constructors of a
/// missing case. A synonym in no set does neither. Where no type can rule a member out, the test is skipped as well.
///
/// GHC 9.6. Sample: `coverage/SynonymCorners.hs`, `reached`.
pub fn retests_after_failure<'t>(
    catalogue: &Catalogue<'_, 't>,
    failed: &Alternative<'t>,
    names_constructors: bool,
) -> bool {
    match failed.kind {
        _ if failed.may_complete_unseen_set() => true,
        Kind::Synonym(..) => names_constructors || !failed.sets.is_empty(),
        _ => !failed.sets.iter().all(|set| catalogue.is_always_possible(set)),
    }
}

/// # A bang after a failed synonym tests nothing
///
/// ```haskell
/// bangAfterSynonym :: Void -> Int
/// bangAfterSynonym Lazily = 0
/// bangAfterSynonym !_ = 1    -- not inaccessible
/// ```
///
/// A bang makes GHC test a variable only if it was not yet known to be evaluated, and GHC counts every synonym as
/// strict.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `bangAfterSynonym`.
pub fn skips_test_after_failed_synonym(model: &Model<'_, '_, '_>, var: Var) -> bool {
    let state = model.state(var);
    state.shrunk.is_empty() && state.excluded.iter().any(|fact| matches!(fact.alternative.kind, Kind::Synonym(..)))
}

/// # A bang after a matched synonym may test nothing
///
/// ```haskell
/// bangInsideSynonym :: Void -> Int
/// bangInsideSynonym v@Lazily | !_ <- v = 0    -- not inaccessible
/// bangInsideSynonym _ = 1
/// ```
///
/// The reason is the same as after a failure, and a newtype shares its field's evaluation. A model does not record
/// whether the bang or the synonym came first, so where it matters the match is undecided.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `bangInsideSynonym`.
pub fn may_skip_test_at_bang(model: &Model<'_, '_, '_>, var: Var) -> bool {
    model.variables[var].has_bang_after_synonym && model.state(var).shrunk.is_empty()
}

/// # A variable is not tested again for what its own match reveals
///
/// ```haskell
/// {-# COMPLETE AnInt, AnotherInt #-}    -- both provide `a ~ Int`
/// ownRefinement :: Tag a -> Int
/// ownRefinement AnInt = 0
/// ownRefinement BoolTag = 1    -- not redundant, though the set has no member for `Tag Bool`
/// ```
///
/// Matching a constructor solves the variable, and GHC tests no solved variable. So the last test saw the types as
/// they were before that match.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `ownRefinement`.
pub fn givens_at_last_test<'m, 't>(model: &'m Model<'_, '_, 't>, var: Var) -> &'m Givens<'t> {
    let is_refined_since =
        model.matched(var).any(|fact| fact.alternative.refines && follows_all_failures(model, var, &fact));
    if is_refined_since && !model.state(var).excluded.is_empty() { model.first_givens() } else { model.givens() }
}

/// # A later refinement does not reach a variable that has matched
///
/// ```haskell
/// {-# COMPLETE OnlyInt, Tagless #-}    -- `OnlyInt` provides `a ~ Int`
/// matchedBefore :: Mark a -> Tag a -> Int
/// matchedBefore Tagless _ = 0
/// matchedBefore Plain BoolTag = 1    -- not redundant, though the set has no member left for `Mark Bool`
/// ```
///
/// When the givens grow, GHC tests again only the variables that nothing has matched. A model does not keep the givens
/// of each moment, so where such a refinement may matter the match is undecided.
///
/// GHC 9.6. Sample: `coverage/Retesting.hs`, `matchedBefore`.
pub fn is_refined_after_match(model: &Model<'_, '_, '_>, var: Var) -> bool {
    model.matched(var).any(|fact| model.is_refined_from(fact.order))
}

/// Whether GHC may not learn what the givens say of a variable whose constructor is not known.
pub fn may_miss_refinement(model: &Model<'_, '_, '_>, var: Var) -> bool {
    is_refined_after_match(model, var)
        || model.refinement_levels().next().is_some()
            && may_miss_instance(model.variables.catalogue, model.type_of(var))
}

/// # An equality does not choose a data family's instance
///
/// ```haskell
/// data instance Store Bool    -- empty
/// lateRefinement :: Store a -> Tag a -> Int
/// lateRefinement !_ IntTag = 0
/// lateRefinement !_ BoolTag = 1    -- not redundant
/// ```
///
/// GHC takes a data family's application to be in normal form, and looks for an instance with the arguments as they
/// are. The type checker may have rewritten them, so where it matters the match is undecided.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `lateRefinement`.
pub fn may_miss_instance<'t>(catalogue: &Catalogue<'_, 't>, ty: Ty<'t>) -> bool {
    let engine = catalogue.engine;
    engine.head(ty, &Givens::NONE).is_some_and(|(def, _)| engine.is_type_or_data_family(def))
        && matches!(catalogue.shape(ty, &Givens::NONE), Shape::Abstract)
}

/// # A literal is no proof that its type has values
///
/// ```haskell
/// emptyLiteral :: Num Void => Int
/// emptyLiteral = case 1 :: Void of {}    -- complete
/// ```
///
/// GHC takes a literal in an expression to be evaluated, and so tests its type.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `emptyLiteral`.
pub fn tests_type_of_literal(info: &VarInfo<'_>) -> bool {
    info.built.is_some_and(|(built, _)| matches!(built.kind, Kind::Literal(_, Exactness::Overloaded)))
}

/// # GHC may rule a constructor out by arithmetic
///
/// ```haskell
/// data AtMost m n where AtMost :: m <= n => AtMost m n
/// byArithmetic :: AtMost (n + 1) (n - 1) -> a
/// byArithmetic proof = case proof of {}    -- perhaps complete
/// ```
///
/// GHC has rules for `+`, `-` and comparisons that pslint lacks, and plugins add more. So if a type calculates, a
/// constructor whose constraints stay stuck is not called missing. `refined` is `givens` with those constraints.
///
/// GHC 9.6. Sample: `undecided/Arithmetic.hs`, `byArithmetic`.
pub fn may_refute_by_arithmetic<'t>(
    engine: &Engine<'t>,
    ty: Ty<'t>,
    givens: &Givens<'t>,
    refined: &Givens<'t>,
) -> bool {
    let stuck = |givens: &Givens<'t>| {
        givens.rewrites.len() + givens.classes.iter().filter(|class| matches!(class, Type::Stuck(..))).count()
    };
    let calculates =
        &mut |part: Ty<'t>| engine.family_at_head(part).is_some_and(|family| known::computed_family(family).is_some());
    stuck(refined) > stuck(givens) && engine.any_part(ty, calculates)
}

/// # A constructor rules out a set's members only if a failure follows it
///
/// ```haskell
/// {-# COMPLETE Just, Absent #-}
/// afterConstructor m@Nothing
///   | Absent <- m = 0
///   | otherwise = 1    -- redundant: `Just` is all that is left of the set
/// ```
///
/// It takes the failure of `Absent` to make GHC consult the set. Had `Nothing` matched last, nothing would. A member
/// with neither fields nor constraints, such as `True`, is taken to be possible without a look at the value.
///
/// GHC 9.6. Sample: `coverage/Retesting.hs`, `afterConstructor`.
pub fn knows_other_constructor<'t>(model: &Model<'_, '_, 't>, var: Var, member: &Alternative<'t>) -> bool {
    let is_examined = |signature: &PatternType<'t>| !signature.arguments.is_empty() || !signature.provided.is_empty();
    let is_other = match model.variables[var].built {
        Some((built, _)) => built.excludes(member),
        None => model
            .state(var)
            .matched
            .iter()
            .any(|fact| fact.alternative.excludes(member) && !follows_all_failures(model, var, fact)),
    };
    is_other && model.variables.catalogue.signature(member).is_some_and(is_examined)
}

/// # An unwrapped newtype may escape its sets
///
/// ```haskell
/// {-# COMPLETE Length #-}
/// afterNewtype m@(Metres _) = case m of
///   Length _ -> 0
///   _ -> 1    -- not redundant
/// ```
///
/// Once a newtype's constructor has matched, GHC asks only whether its field can be bottom. If no test has forced
/// the field yet, it can, and the variable counts as inhabited. The match is undecided.
///
/// GHC 9.6. Sample: `coverage/Retesting.hs`, `afterNewtype`.
pub fn may_ignore_sets_of_newtype(model: &Model<'_, '_, '_>, var: Var) -> bool {
    let last_failure = || model.state(var).excluded.iter().map(|failure| failure.order).max().unwrap_or(0);
    let is_forced_in_time = |field: Var| {
        let (state, failure) = (model.state(field), last_failure());
        !model.variables[field].is_unwrapped
            && state.matched.iter().chain(&state.excluded).any(|test| test.order < failure)
    };
    model.matched(var).any(|fact| {
        matches!(fact.alternative.kind, Kind::Newtype(_))
            && !follows_all_failures(model, var, &fact)
            && !model
                .variables
                .existing_field(var, fact.alternative, FieldKey::Position(0))
                .is_some_and(is_forced_in_time)
    })
}

/// Whether no test of a variable has failed since this one first passed.
fn follows_all_failures<'t>(model: &Model<'_, '_, 't>, var: Var, fact: &Fact<'t>) -> bool {
    let same = model.matched(var).filter(|other| other.alternative.number == fact.alternative.number);
    let first = same.map(|other| other.order).fold(fact.order, u32::min);
    model.state(var).excluded.iter().all(|failure| failure.order < first)
}
