use pslint_analyzer::facts::Unsigned;

use super::{GhcGroup, missing_pattern_synonym_signatures};
use crate::finding::Finding;
use crate::lint::Context;
use crate::unsigned;

declare_rule! {
    /// An exported pattern synonym has no signature.
    ///
    /// ## What it does
    ///
    /// The same as `missing-pattern-synonym-signatures`, with the same fix, for exported synonyms only. To use it, turn
    /// `missing-pattern-synonym-signatures` off. While that broader rule is on, this one reports nothing, so that no
    /// synonym is reported twice.
    ///
    /// ## Why
    ///
    /// An exported synonym's type is part of the module's interface, and its documentation.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// {-# OPTIONS_GHC -Wno-missing-pattern-synonym-signatures #-}
    /// module Lists (pattern Single) where
    ///
    /// pattern Single x = Only x
    /// pattern Only x = [x]
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// {-# OPTIONS_GHC -Wno-missing-pattern-synonym-signatures #-}
    /// module Lists (pattern Single) where
    ///
    /// pattern Single :: a -> [a]
    /// pattern Single x = Only x
    /// pattern Only x = [x]
    /// ```
    "missing-exported-pattern-synonym-signatures" {
        level: Warning, default_on: false, fixable: true, ghc_group: Some(GhcGroup::Everything),
    }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    if context.selection.is_on(&missing_pattern_synonym_signatures::RULE) {
        return Vec::new();
    }
    let describe = |synonym: &Unsigned| unsigned::finding(&RULE, &context.text, synonym, "exported pattern synonym");
    context.found.unsigned.iter().filter(|synonym| synonym.exported).map(describe).collect()
}
