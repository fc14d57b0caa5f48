//! When GHC sees that a value was built by a certain constructor.

use super::Sees;
use super::names::has_constraint;
use crate::coverage::catalogue::{Alternative, Catalogue, Constant, Exactness, Kind};
use crate::coverage::guards::{Guard, LoweredMatch, for_each_guard};
use crate::coverage::variables::{Var, Variables};
use crate::resolve::DefId;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{Expr, ExprKind};
use crate::syntax::ast::{Constructor, DataHead, Literal};
use crate::types::Type;
use crate::types::engine::Engine;
use crate::with_stack;

/// # A constructor's wrapper hides it
///
/// ```haskell
/// data Box = Box !Int | NoBox
/// strictlyBuilt n = case Box n of Box m -> m    -- incomplete
/// ```
///
/// A constructor is called through a wrapper if it has strict fields, belongs to a data instance, refines types or
/// reorders its type variables. GHC sees through that only if the wrapper has nothing to evaluate or to bind.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `strictlyBuilt`.
pub fn sees_through_wrapper(catalogue: &Catalogue<'_, '_>, constructor: DefId, arguments: &[&Expr<'_>]) -> Sees {
    let alternative = catalogue.alternative(constructor);
    // What else may refine a type, such as an unseen constraint, is most often a class and needs no wrapper.
    let provided = || catalogue.signature(alternative).map_or(&[][..], |signature| signature.provided);
    let may_be_classes =
        || alternative.refines && !provided().iter().any(|it| matches!(it, Type::Con(DefId::EQUAL, _)));
    if !alternative.strict_fields.is_empty() || is_of_instance(catalogue.engine, constructor) {
        Sees::No
    } else if !alternative.refines && !reorders_variables(catalogue.engine, constructor)
        || arguments.iter().all(|argument| is_atom(catalogue, argument))
    {
        Sees::Yes
    } else if may_be_classes() || arguments.iter().all(|argument| may_become_atom(catalogue, argument)) {
        Sees::Perhaps
    } else {
        Sees::No
    }
}

/// What GHC takes the application of a newtype's constructor for.
pub enum Cast {
    /// A value like no other.
    Unique,
    /// A call, which is the same value as an equal call.
    Call,
    /// The constructor inside it; see `confuses_newtype`.
    Confused,
}

/// # A newtype's constructor tells nothing of its field
///
/// ```haskell
/// wrapped = case Age 1 of
///   Age 2 -> 0    -- not redundant
///   Age _ -> 1
/// ```
///
/// By the time the checker sees the expression, the constructor has become a cast.
///
/// GHC 9.6. Sample: `coverage/LookAlikes.hs`, `wrapped`.
pub fn cast_of(inside: Option<&Alternative<'_>>) -> Cast {
    match inside.map(|inside| inside.kind) {
        Some(Kind::Literal(Constant::String(_), Exactness::Exact)) => Cast::Confused,
        Some(Kind::Literal(..)) => Cast::Unique,
        Some(_) => Cast::Confused,
        None => Cast::Call,
    }
}

/// # A newtype around a constructor is taken for that constructor
///
/// ```haskell
/// newtype Wrap = Wrap (Maybe Int)
/// confused = case Wrap Nothing of Wrap (Just n) -> n    -- no missing case
/// ```
///
/// GHC looks through the cast and records `Nothing` for the whole value. No value then gets past a test of `Wrap`,
/// neither to match nor to fall through, and the code behind it counts as dead. None fails a synonym that is in a set,
/// either. It likewise takes `Wrap m` for `m`, so a test of one may meet the other's constructor. A missing case is left
/// undecided.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `confused`.
pub fn confuses_newtype<'t>(variables: &Variables<'_, 't>, guard: &Guard<'t>) -> bool {
    let Guard::Test(test) = guard else { return false };
    let info = &variables[test.var];
    info.may_be_confused
        || matches!(test.alternative.kind, Kind::Newtype(_) | Kind::Synonym(..))
            && info.built.is_some_and(|(built, _)| matches!(built.kind, Kind::Newtype(_)))
}

/// Whether `confuses_newtype` bears on any part of a match.
pub fn confuses_newtype_in<'t>(variables: &Variables<'_, 't>, lowered: &LoweredMatch<'t>) -> bool {
    let mut found = lowered.columns.iter().any(|&column| wraps_constructor(variables, column));
    for arm in lowered.choice.arms {
        for_each_guard(arm.guards, &mut |guard| found |= confuses_newtype(variables, guard));
    }
    found
}

/// Whether a value is built by a newtype around a constructor, or holds one that is.
fn wraps_constructor(variables: &Variables<'_, '_>, var: Var) -> bool {
    variables[var].built.is_some_and(|(alternative, arguments)| {
        let is_newtype = matches!(alternative.kind, Kind::Newtype(_));
        arguments.iter().any(|&inner| {
            is_newtype && variables[inner].built.is_some() || with_stack(|| wraps_constructor(variables, inner))
        })
    })
}

/// Whether a constructor's signature puts an existential before a universal, which takes a wrapper.
fn reorders_variables(engine: &Engine<'_>, def: DefId) -> bool {
    let Some(Definition::Constructor(_, Constructor { result: Some(_), .. })) = engine.definition(def) else {
        return false;
    };
    let (Type::Forall(written), Some(ty)) = (engine.value_type(def), engine.pattern_type(def)) else {
        return false;
    };
    !written.binders.iter().map(|binder| &binder.name).eq(ty.universals.iter().chain(ty.existentials))
}

/// Whether an argument needs no `let` of its own, as it would for a dictionary or a wrapper.
fn is_atom(catalogue: &Catalogue<'_, '_>, mut argument: &Expr<'_>) -> bool {
    while let ExprKind::Typed(inner, _) = argument.kind {
        argument = inner;
    }
    match argument.kind {
        ExprKind::Local(_) | ExprKind::TypeArgument(_) => true,
        ExprKind::Global(def) => def.is_resolved() && !has_constraint(catalogue.engine, def, |_| true),
        ExprKind::Constructor(def) => {
            let alternative = catalogue.alternative(def);
            matches!(alternative.kind, Kind::Constructor(_))
                && !(alternative.refines
                    || is_of_instance(catalogue.engine, def)
                    || has_constraint(catalogue.engine, def, |_| true))
        }
        _ => false,
    }
}

/// Whether GHC may simplify an argument to an atom: `""` is `[]`, a newtype is a cast, and a wrapper may have a name.
fn may_become_atom(catalogue: &Catalogue<'_, '_>, argument: &Expr<'_>) -> bool {
    let (head, arguments) = argument.spine();
    match (head.kind, arguments) {
        (ExprKind::Typed(inner, _), []) => with_stack(|| may_become_atom(catalogue, inner)),
        (ExprKind::Literal(Literal::String(&"", _)) | ExprKind::List([]), []) => true,
        (ExprKind::Record(record), []) => record.fields.iter().all(|(_, field)| {
            matches!(catalogue.alternative(record.constructor).kind, Kind::Newtype(_))
                && with_stack(|| may_become_atom(catalogue, field))
        }),
        (ExprKind::Constructor(def), _) => match (catalogue.alternative(def).kind, arguments) {
            (Kind::Newtype(_), [inner]) => with_stack(|| may_become_atom(catalogue, inner)),
            (Kind::Synonym(..) | Kind::Constructor(_), []) => true,
            _ => is_atom(catalogue, argument),
        },
        _ => is_atom(catalogue, argument),
    }
}

fn is_of_instance(engine: &Engine<'_>, constructor: DefId) -> bool {
    engine.data_of(constructor).is_some_and(|data| matches!(data.head, DataHead::Instance(_)))
}
