//! Which literals GHC takes for equal, and which for different.

use super::Sees;
use crate::coverage::catalogue::{Constant, Exactness};
use crate::resolve::DefId;
use crate::resolve::known;
use crate::syntax::Number;
use crate::syntax::ast::Literal;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Ty, Type};

/// # Only the literals of a few types differ for certain
///
/// ```haskell
/// overloaded :: (Eq a, Num a) => a -> Bool
/// overloaded n@1 | 2 <- n = True    -- not redundant, as it is at `Int`
/// ```
///
/// GHC turns a literal into a constant at `Int`, `Word`, `Integer`, `Float`, `Double` and `String`. At any other type,
/// even `Word8`, it is a call of `fromInteger` and `==`, which could do anything. So is a literal
/// that its type cannot hold, and which may therefore wrap around to another. `ty` is in normal form.
///
/// GHC 9.6. Sample: `coverage/Literals.hs`, `overloaded`.
pub fn exactness_of_overloaded(literal: Literal<'_>, ty: Ty<'_>) -> Exactness {
    match (literal, ty) {
        (_, Type::Unknown | Type::Meta(_)) => Exactness::Unknown,
        (Literal::String(..), Type::Con(DefId::LIST, _)) => Exactness::Exact,
        (Literal::String(..), _) => Exactness::Overloaded,
        (Literal::Integer(number, _), Type::Con(def, [])) if is_out_of_range(*number, *def) => Exactness::Overloaded,
        (_, Type::Con(def, [])) if known::EXACT_NUMBERS.iter().any(|known| known.def() == *def) => Exactness::Exact,
        _ => Exactness::Overloaded,
    }
}

fn is_out_of_range(number: Number<'_>, ty: DefId) -> bool {
    let is_outside = |least: i128, most: i128| number.small().is_none_or(|value| value < least || most < value);
    ty == known::INT.def() && is_outside(i64::MIN.into(), i64::MAX.into())
        // GHC looks at the digits of `-1`, which fit, and only then negates them.
        || ty == known::WORD.def() && is_outside(-i128::from(u64::MAX), u64::MAX.into())
}

/// # Overloaded, `1` and `1.0` are two literals
///
/// ```haskell
/// fraction :: (Eq a, Fractional a) => a -> Int
/// fraction 1 = 0
/// fraction 1.0 = 1    -- not redundant
/// ```
///
/// One calls `fromInteger` and the other `fromRational`.
///
/// GHC 9.6. Sample: `coverage/LookAlikes.hs`, `fraction`.
pub fn constant_of(literal: Literal<'_>, exactness: Exactness) -> Constant<'_> {
    match literal {
        Literal::Fraction(value, _) if exactness == Exactness::Overloaded => Constant::Fraction(value),
        _ => Constant::of(literal),
    }
}

/// # An overloaded fraction may not equal its own pattern
///
/// ```haskell
/// ownFraction = case 1.0 :: Size of { 1.0 -> 0; _ -> 1 }    -- perhaps neither is redundant
/// ```
///
/// GHC reads the expression as a ratio, and the pattern as a literal of another sort.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `ownFraction`.
pub fn sees_literal_in_expression(literal: Literal<'_>, exactness: Exactness) -> Sees {
    Sees::surely_if(!matches!((literal, exactness), (Literal::Fraction(..), Exactness::Overloaded)))
}

/// # Literals of an existential type are never equal
///
/// ```haskell
/// existential (Number 0) = 0
/// existential (Number 0) = 1    -- not redundant
/// ```
///
/// GHC compares the literals' types too, and each clause names an existential anew. So an overloaded literal is known
/// by its value and by the youngest variable in its type, which this returns.
///
/// GHC 9.6. Sample: `coverage/LookAlikes.hs`, `existential`.
pub fn variable_of_literal<'t>(engine: &Engine<'t>, ty: Ty<'t>) -> Option<u32> {
    let mut youngest = None;
    engine.for_each_part(ty, |part| youngest = youngest.max(part.rigid_number()));
    youngest
}

/// # A fraction behind a type family may be no constant
///
/// ```haskell
/// type instance Measure Int = Double
/// castFraction = case (0.5 :: Measure Int) of { 1.5 -> 0; _ -> 1 }    -- perhaps not redundant
/// ```
///
/// The coercion can keep GHC from folding `fromRational 0.5`, in an expression or in a pattern.
/// `normal` is the normal form of `written`.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `castFraction`.
pub fn sees_constant<'t>(engine: &Engine<'t>, literal: Literal<'t>, written: Ty<'t>, normal: Ty<'t>) -> Sees {
    let is_fractional = matches!(literal, Literal::Fraction(..))
        || matches!(normal, Type::Con(def, _) if engine.is_any(*def, &known::FLOATING_POINT));
    Sees::surely_if(!(is_fractional && engine.family_at_head(written).is_some()))
}

/// # A literal whose type takes an equality may stay overloaded
///
/// ```haskell
/// byEquality :: a ~ Int => a -> Int
/// byEquality n | 1 <- n, 2 <- n = 0    -- perhaps not redundant
/// ```
///
/// GHC looks at the literal's type as the type checker left it, which may be either side of the equality. The same
/// goes for the elements of a string. `written` is the type of a literal that is overloaded in the source.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `byEquality`.
pub fn sees_type_of_literal<'t>(engine: &Engine<'t>, written: Ty<'t>) -> Sees {
    let is_open = |ty: Ty<'t>| ty.rigid_number().is_some() || matches!(ty, Type::Stuck(..) | Type::App(..));
    match engine.normal(written, &Givens::NONE) {
        Type::Con(DefId::LIST, [element]) => Sees::surely_if(!is_open(engine.normal(element, &Givens::NONE))),
        plain => Sees::surely_if(!is_open(plain)),
    }
}

/// # An overloaded list pattern is a view, unless its type is plainly a list
///
/// ```haskell
/// stillList :: [a] -> Bool
/// stillList [] = True
/// stillList (_ : _) = False    -- complete
/// ```
///
/// At a list, `toList` is the identity, and GHC leaves it out. Behind a type family or an equality, or under
/// `RebindableSyntax`, it may or may not. `normal` is the normal form of `written`.
///
/// GHC 9.6. Sample: `coverage/Overloaded.hs`, `stillList`.
pub fn sees_list<'t>(engine: &Engine<'t>, written: Option<Ty<'t>>, normal: Ty<'t>, is_rebound: bool) -> Sees {
    let is_plain = |ty: Ty<'t>| {
        engine.family_at_head(ty).is_none()
            && matches!(engine.normal(ty, &Givens::NONE), Type::Con(DefId::LIST, _) | Type::Unknown | Type::Meta(_))
    };
    match normal {
        Type::Con(DefId::LIST, _) => Sees::surely_if(!is_rebound && written.is_none_or(is_plain)),
        Type::Unknown | Type::Meta(_) => Sees::Perhaps,
        _ => Sees::No,
    }
}
