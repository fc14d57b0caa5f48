use pslint_analyzer::facts::{PartialBundle, Whole};

use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::quoted;

declare_rule! {
    /// A bundle holds only part of a COMPLETE set, or only some fields of a record synonym.
    ///
    /// ## What it does
    ///
    /// Reports an export list that bundles only some members of a COMPLETE set with a type `T`, so that a user who
    /// imports `T (..)` has no whole set to match on. It also reports a record synonym that is bundled with only some
    /// of its fields.
    ///
    /// It is silent if the rest is exported in another way, if all the fields are hidden, on fields that start with
    /// `_`, and where a module passes on a selection of another package's synonyms.
    ///
    /// ## Why
    ///
    /// Users cannot write a total match, and GHC asks them for cases that they cannot name. It usually means that a
    /// synonym or field was added and the export list was forgotten.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Answers (Answer (Yes)) where
    ///
    /// newtype Answer = Answer Bool
    ///
    /// pattern Yes, No :: Answer
    /// pattern Yes = Answer True
    /// pattern No = Answer False
    ///
    /// {-# COMPLETE Yes, No #-}
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Answers (Answer (Yes, No)) where
    ///
    /// newtype Answer = Answer Bool
    ///
    /// pattern Yes, No :: Answer
    /// pattern Yes = Answer True
    /// pattern No = Answer False
    ///
    /// {-# COMPLETE Yes, No #-}
    /// ```
    "partial-bundle" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.partial_bundles.iter().map(describe).collect()
}

fn describe(bundle: &PartialBundle) -> Finding {
    let (parent, left_out) = (&bundle.parent, quoted(&bundle.left_out, "and"));
    let finding = |message: String| Finding::new(&RULE, bundle.item, message, format!("lacks {left_out}"));
    match &bundle.whole {
        Whole::CompleteSet(pragma) => {
            finding(format!("`{parent}` is exported with only part of a COMPLETE set: it lacks {left_out}"))
                .with_place(pragma, "the whole set")
                .with_help(format!("add {left_out}, so that other modules can write a total match"))
        }
        Whole::Fields(synonym) => finding(format!(
            "the type `{parent}` is exported with only some fields of the synonym `{synonym}`: it lacks {left_out}"
        ))
        .with_help(format!("add {left_out}; to hide a field on purpose, start its name with `_`")),
    }
}
