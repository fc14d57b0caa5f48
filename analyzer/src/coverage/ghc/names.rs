//! Which two expressions GHC takes for one value. It compares them after desugaring, by the names of their variables.

use super::Sees;
use crate::coverage::catalogue::Catalogue;
use crate::resolve::DefId;
use crate::resolve::hir::{Binding, Expr, ExprKind, Local, Match, Pattern, PatternKind, Update, address, views_in};
use crate::syntax::extensions::Extension;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Fit, Ty, Type};
use crate::with_stack;

/// GHC's name for the value that a pattern is matched against. Two views of it are one value if the names agree.
#[derive(Clone, Copy)]
pub enum Name {
    Local(Local),
    /// The address of a match, and a position in it.
    Column(usize, usize),
}

/// # A column is named after the first clause's variable
///
/// ```haskell
/// namedColumn letter | vowel letter = 0
/// namedColumn (vowel -> False) = 1    -- complete
/// ```
///
/// The desugarer reuses that variable for the argument, so a later view is the very expression of the guard.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `namedColumn`.
pub fn name_of_column(body: &Match<'_>, at: usize) -> Name {
    let mut first = body.clauses[0].patterns.get(at);
    while let Some(PatternKind::Bang { inner, .. } | PatternKind::Lazy(inner)) = first.map(|pattern| pattern.kind) {
        first = Some(inner);
    }
    first.and_then(Pattern::binder).map_or(Name::Column(address(body), at), Name::Local)
}

/// # Views of a field are never shared
///
/// ```haskell
/// onField (Just (vowel -> True)) = 0
/// onField (Just (vowel -> True)) = 1    -- not redundant
/// ```
///
/// Each clause names a field anew, and the same goes for the result of a view.
///
/// GHC 9.6. Sample: `coverage/Sharing.hs`, `onField`.
pub const NAME_OF_PART: Option<Name> = None;

/// # A pattern binding may match the very variable on its right
///
/// ```haskell
/// boundView letter | vowel letter = let (vowel -> True) = letter in 0
/// ```
///
/// Unless the pattern has just one variable, the desugarer makes no new name, and the view is the guard's expression.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `boundView`.
pub fn sees_name_in_binding<'t>(pattern: &'t Pattern<'t>) -> Sees {
    let mut has_view = false;
    views_in(pattern, &mut |_| has_view = true);
    if has_view { Sees::Perhaps } else { Sees::No }
}

/// # An annotated variable keeps its name
///
/// ```haskell
/// annotatedName letter
///   | vowel (letter :: Char) = 0
///   | (vowel -> False) <- (letter :: Char) = 1    -- complete
/// ```
///
/// An annotation leaves nothing around the variable, unless it takes a cast. `types` are those inside and outside it,
/// if inference has run.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `annotatedName`.
pub fn sees_through_annotation<'t>(engine: &Engine<'t>, types: Option<(Ty<'t>, Ty<'t>)>) -> Sees {
    Sees::surely_if(types.is_some_and(|(inside, outside)| {
        !mentions_family(engine, inside)
            && !mentions_family(engine, outside)
            && engine.compare(inside, outside, &Givens::NONE) == Fit::Yes
    }))
}

/// The variable that an expression is, under any annotations.
pub fn as_variable(mut value: &Expr<'_>) -> Option<Local> {
    loop {
        match value.kind {
            ExprKind::Typed(inner, _) => value = inner,
            ExprKind::Local(local) => return Some(local),
            _ => return None,
        }
    }
}

/// # A cast may hide what a section is
///
/// ```haskell
/// {-# LANGUAGE OverloadedLists #-}
/// sectioned [n] | ((> 0) -> False) <- n, n > 0 = 0    -- perhaps not inaccessible
/// ```
///
/// GHC simplifies `(> 0) n` to `n > 0`, unless a family's coercion gets in the way. The items of an overloaded list
/// have the family `Item` for their type. `operand` is the type of the section's operand, if inference has run.
///
/// GHC 9.6. Sample: `coverage/Overloaded.hs`, `sectioned`.
pub fn sees_through_section<'t>(engine: &Engine<'t>, operand: Option<Ty<'t>>) -> Sees {
    let may_be_item = engine.has(engine.here.id, Extension::OverloadedLists);
    Sees::surely_if(!may_be_item && !operand.is_some_and(|ty| mentions_family(engine, ty)))
}

/// # A family in a view's type may make each use another value
///
/// ```haskell
/// size :: Measure Int -> Int    -- `Measure Int` reduces to `Double`
/// castView :: Double -> Int
/// castView n | (size -> 1) <- n = 0 | 1 <- size n = 1 | otherwise = 2    -- perhaps not redundant
/// ```
///
/// GHC casts the function in the view, but the argument in the call. It may also instantiate a polymorphic view at types
/// that only a local equality makes the same. `types` are those of the function and its arguments, if inference has run.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `castView`.
pub fn sees_same_view<'t>(engine: &Engine<'t>, mut types: impl Iterator<Item = Ty<'t>>) -> Sees {
    Sees::surely_if(!types.any(|ty| mentions_family(engine, ty)))
}

/// # `~x` may stand for the whole value
///
/// ```haskell
/// lazyName ~flag | flag = 0
/// lazyName False = 1    -- complete
/// ```
///
/// A lazy pattern tells GHC nothing, except where it happens to name the value after `x`.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `lazyName`.
pub const SEES_LAZY_VARIABLE: Sees = Sees::Perhaps;

/// # Only a plain local definition is seen through
///
/// ```haskell
/// coerced | let flag = True :: Flag Int, False <- flag = 0    -- perhaps not redundant
/// ```
///
/// A binding in a `where` or a guard stands for its right-hand side only if it is monomorphic. If its type mentions a
/// family, GHC may reduce that and lose the definition behind the coercion. `typed` is the binding's type and whether
/// it is polymorphic, if inference has run.
///
/// GHC 9.6. Sample: `coverage/LookAlikes.hs`, `coerced`.
pub fn sees_definition<'t>(engine: &Engine<'t>, typed: Option<(Ty<'t>, bool)>) -> Sees {
    match typed {
        Some((_, true)) => Sees::No,
        Some((ty, _)) => Sees::surely_if(!mentions_family(engine, ty)),
        None => Sees::Perhaps,
    }
}

fn mentions_family<'t>(engine: &Engine<'t>, ty: Ty<'t>) -> bool {
    engine.any_part(ty, &mut |part| {
        let expansion = engine.without_aliases(part);
        engine.family_at_head(expansion).is_some()
            || !std::ptr::eq(expansion, part) && with_stack(|| mentions_family(engine, expansion))
    })
}

/// # `let x = y` leaves no trace
///
/// ```haskell
/// renamed flag@True = case (let same = flag in same) of True -> 0    -- complete
/// ```
///
/// GHC simplifies a scrutinee lightly before its checker looks, and that removes a mere renaming.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `renamed`.
pub fn is_simplified_away(binding: &Binding<'_>) -> bool {
    let is_variable = |value: &Expr<'_>| matches!(value.kind, ExprKind::Local(_));
    matches!(binding, Binding::Function { body, .. } if body.arity == 0 && body.sole_body().is_some_and(is_variable))
}

/// # A call that takes a call stack is like no other
///
/// ```haskell
/// callStack bs
///   | True <- last bs = 1
///   | False <- last bs = 0
///   | otherwise = 2    -- not redundant
/// ```
///
/// The `HasCallStack` argument holds the place of the call in the source.
///
/// GHC 9.6. Sample: `coverage/LookAlikes.hs`, `callStack`.
pub fn holds_its_place(engine: &Engine<'_>, function: DefId) -> bool {
    has_constraint(engine, function, Type::is_call_stack)
}

/// # A record update that can fail may be like no other
///
/// ```haskell
/// updated order
///   | Order {} <- order {count = 1} = 0
///   | Cancelled <- order {count = 1} = 1    -- perhaps incomplete
/// ```
///
/// The message of its error may hold its place in the source.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `updated`.
pub fn sees_same_update(catalogue: &Catalogue<'_, '_>, update: &Update<'_>) -> Sees {
    Sees::surely_if(!update.owners.iter().any(|&owner| catalogue.alternative(owner).can_fail()))
}

pub(super) fn has_constraint<'t>(engine: &Engine<'t>, def: DefId, is_wanted: impl Fn(&Type<'t>) -> bool) -> bool {
    let mut ty = engine.value_type(def);
    while let Type::Forall(forall) = *ty {
        if forall.context.iter().any(|&constraint| is_wanted(constraint)) {
            return true;
        }
        ty = forall.body;
    }
    false
}
