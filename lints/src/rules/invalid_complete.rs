use pslint_analyzer::facts::{CompleteError, Reason, Rejection};

use crate::finding::Finding;
use crate::lint::Context;

declare_rule! {
    /// A COMPLETE pragma is an orphan, or names something that is not in scope.
    ///
    /// ## What it does
    ///
    /// Reports an orphan pragma, which is one whose module defines none of its members. It also reports a member, or a
    /// type after `::`, that is not in scope. To declare a set that a library forgot, list it in `pslint.toml`.
    ///
    /// ## Why
    ///
    /// GHC rejects the module.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Options where
    ///
    /// pattern None :: Maybe a
    /// pattern None = Nothing
    ///
    /// {-# COMPLETE None, Some #-}
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Options where
    ///
    /// pattern None :: Maybe a
    /// pattern None = Nothing
    ///
    /// {-# COMPLETE None, Just #-}
    /// ```
    "invalid-complete" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.rejections.iter().filter_map(describe).collect()
}

fn describe(rejection: &Rejection) -> Option<Finding> {
    let Reason::Complete(error) = &rejection.reason else { return None };
    let name = &rejection.subject;
    let (message, label, advice) = match error {
        CompleteError::Orphan => (
            "this COMPLETE pragma is an orphan: none of its members is defined in this module".to_owned(),
            "every member is imported",
            "move it to a module that defines one of its members",
        ),
        CompleteError::MemberNotInScope => (
            format!("the COMPLETE pragma names `{name}`, which is not in scope"),
            "no such constructor or synonym",
            "import it, or correct its name",
        ),
        CompleteError::TypeNotInScope => (
            format!("the COMPLETE pragma names the type `{name}`, which is not in scope"),
            "no such type",
            "import it, or correct its name",
        ),
    };
    Some(Finding::new(&RULE, rejection.span, message, label).with_help(advice))
}
