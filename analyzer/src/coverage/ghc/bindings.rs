//! The pattern bindings that GHC does not check.

use crate::coverage::catalogue::Catalogue;
use crate::resolve::ModuleId;
use crate::syntax::extensions::Extension;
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
