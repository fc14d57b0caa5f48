//! The pattern bindings that GHC does not check.

use super::as_variable;
use crate::coverage::catalogue::Catalogue;
use crate::resolve::ModuleId;
use crate::resolve::hir::{Expr, Pattern, PatternKind};
use crate::span::Span;
use crate::syntax::extensions::Extension;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Ty, Type};

/// # A binding of an unlifted variable is not checked
///
/// ```haskell
/// small n = let !(IS i) = n in I# i    -- not incomplete
/// ```
///
/// Such a variable cannot be bound lazily, so the binding is desugared on another path, which never calls the checker.
/// The answer is `None` if the variable's type is unknown, in a module that deals with unlifted types.
///
/// GHC 9.6, and the source of 9.14. Sample: `coverage/Imitations.hs`, `small`.
pub fn skips_binding_of<'t>(
    catalogue: &Catalogue<'_, 't>,
    module: ModuleId,
    variable_type: Ty<'t>,
    givens: &Givens<'t>,
) -> Option<bool> {
    let engine = catalogue.engine;
    let unlifting = [Extension::MagicHash, Extension::UnboxedTuples, Extension::UnliftedDatatypes];
    match engine.normal(variable_type, givens) {
        Type::Unknown | Type::Meta(_) if unlifting.into_iter().any(|extension| engine.has(module, extension)) => None,
        _ => Some(engine.is_unlifted(variable_type, givens)),
    }
}

/// # A flat product is checked without its bang, and only if it binds something
///
/// ```haskell
/// newtype Nowhere = Nowhere Void
/// flatProduct v = let !(Nowhere x) = v in 0    -- not inaccessible
/// ```
///
/// If a type has one constructor and the pattern only names its fields, the desugarer takes the bang off and forces
/// the value separately. It then matches once for each variable. This returns whether `pattern` is of that form.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `flatProduct`.
pub fn is_flat_product(catalogue: &Catalogue<'_, '_>, pattern: &Pattern<'_>) -> bool {
    let is_trivial = |field: &Pattern<'_>| matches!(field.kind, PatternKind::Variable(_) | PatternKind::Wildcard);
    matches!(pattern.kind, PatternKind::Constructor(constructed)
        if !catalogue.alternative(constructed.constructor).can_fail()
            && constructed.fields.iter().all(|(_, field)| is_trivial(field)))
}

/// # Under `Strict`, a lazy pattern directly inside another is not checked
///
/// ```haskell
/// {-# LANGUAGE Strict #-}
/// doublyLazy (_, ~(~(True, n))) = n    -- not incomplete
/// ```
///
/// GHC checks the outer pattern as written, where it cannot fail, and then takes the inner tilde for one that only
/// cancels a bang. This returns what is left to check of `inner`, which stands under a tilde.
///
/// GHC 9.6. Sample: `coverage/StrictModule.hs`, `doublyLazy`.
pub fn past_cancelled_tildes<'t>(
    catalogue: &Catalogue<'_, 't>,
    module: ModuleId,
    mut inner: &'t Pattern<'t>,
) -> &'t Pattern<'t> {
    while let PatternKind::Lazy(next) = inner.kind
        && catalogue.engine.has(module, Extension::Strict)
    {
        inner = next;
    }
    inner
}

/// # A binding with a tilde knows its right-hand side only if that is a variable
///
/// ```haskell
/// lazyBinding = let ~(Just n) = Nothing in n    -- incomplete, but not redundant
/// ```
///
/// What is under the tilde is checked later, against a variable that GHC has made for the value.
/// `before_pattern` is the binding's text up to what is under the tilde, if there is one.
///
/// GHC 9.6. Sample: `coverage/Imitations.hs`, `lazyBinding`.
pub fn knows_bound_value(engine: &Engine<'_>, module: ModuleId, before_pattern: Span, value: &Expr<'_>) -> bool {
    as_variable(value).is_some() || !engine.text(module, before_pattern).contains('~')
}

/// # Under `Strict`, a binding with a tilde is not checked
///
/// ```haskell
/// {-# LANGUAGE Strict #-}
/// lazyBinding found = let ~(Just n) = found in n    -- not incomplete
/// ```
///
/// GHC checks the pattern as written, where it cannot fail, and then takes the tilde for one that only cancels a bang.
///
/// GHC 9.6. Sample: `coverage/StrictModule.hs`, `lazyBinding`.
pub fn skips_lazy_binding(engine: &Engine<'_>, module: ModuleId, before_pattern: Span) -> bool {
    engine.has(module, Extension::Strict) && engine.text(module, before_pattern).contains('~')
}
