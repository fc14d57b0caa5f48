use pslint_analyzer::facts::SuspiciousBundle;

use crate::finding::Finding;
use crate::lint::Context;

declare_rule! {
    /// A synonym is bundled with a type that it can never match.
    ///
    /// ## What it does
    ///
    /// Reports a bundle that GHC accepts although the synonym can never match a value of that type. This happens in two
    /// ways. An equality in the required context, or in one of its superclasses, may fix the result to another type. Or
    /// the result may have a shape that the type does not fit, as `f a` does not fit `Int`. A missing instance is not
    /// reported, since another module may supply it.
    ///
    /// ## Why
    ///
    /// GHC lets any synonym with a polymorphic result be bundled with anything. Users of `T (..)` then get a pattern
    /// that is no use on a `T`, and users of the right type do not get it.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms, GADTs #-}
    /// module Fruit (Apple (.., Ripe), Pear (..)) where
    ///
    /// data Apple = Apple
    /// data Pear = Green | Yellow
    ///
    /// pattern Ripe :: (fruit ~ Pear) => fruit
    /// pattern Ripe = Yellow
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms, GADTs #-}
    /// module Fruit (Apple (..), Pear (.., Ripe)) where
    ///
    /// data Apple = Apple
    /// data Pear = Green | Yellow
    ///
    /// pattern Ripe :: (fruit ~ Pear) => fruit
    /// pattern Ripe = Yellow
    /// ```
    "suspicious-bundle" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.suspicious_bundles.iter().map(describe).collect()
}

fn describe(bundle: &SuspiciousBundle) -> Finding {
    let SuspiciousBundle { synonym, parent, result_type, .. } = bundle;
    let evidence = match &bundle.equality {
        Some(equality) => format!("it requires `{equality}`"),
        None => format!("no `{parent}` has the shape `{result_type}`"),
    };
    let message = format!("`{synonym}` is bundled with `{parent}`, which it can never match: {evidence}");
    Finding::new(&RULE, bundle.item, message, format!("`{synonym}` is no pattern for `{parent}`"))
        .with_place(&bundle.definition, &format!("the definition of `{synonym}`"))
        .with_help(format!("bundle it with the type that it matches, or export it by itself, as `pattern {synonym}`"))
}
