use pslint_analyzer::facts::Unsigned;

use super::GhcGroup;
use crate::finding::Finding;
use crate::lint::Context;
use crate::unsigned;

declare_rule! {
    /// A pattern synonym has no signature.
    ///
    /// ## What it does
    ///
    /// Reports each synonym without a signature, and shows the inferred one in names that are in scope. The fix writes
    /// it above the definition. A signature is written only if GHC will accept it and every use of the synonym. Where
    /// it would need a name or an extension that the module lacks, a `forall` or a kind annotation, or would be
    /// ambiguous, the finding says so and has no fix.
    ///
    /// ## Why
    ///
    /// A synonym's type has two contexts and two kinds of variable, which are hard to read off its definition. Without
    /// a signature, a change to the definition silently changes the type for every user.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Lists where
    ///
    /// pattern Single x = [x]
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Lists where
    ///
    /// pattern Single :: a -> [a]
    /// pattern Single x = [x]
    /// ```
    "missing-pattern-synonym-signatures" {
        level: Warning, default_on: true, fixable: true, ghc_group: Some(GhcGroup::All),
    }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let describe = |synonym: &Unsigned| unsigned::finding(&RULE, &context.text, synonym, "pattern synonym");
    context.found.unsigned.iter().map(describe).collect()
}
