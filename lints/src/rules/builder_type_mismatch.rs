use pslint_analyzer::facts::{Reason, Rejection, TypeError};

use crate::finding::Finding;
use crate::lint::Context;
use crate::type_errors::{mismatch, mismatch_label, no_instance_advice};

declare_rule! {
    /// A synonym's builder does not have the type that its pattern dictates.
    ///
    /// ## What it does
    ///
    /// A two-way synonym has one type for both directions. This rule checks the builder, whether written in a `where`
    /// block or implied by `=`, against `(required, provided) => arguments -> result`, and shows both types.
    ///
    /// A mismatch that involves a type unknown to pslint is never reported.
    ///
    /// ## Why
    ///
    /// GHC rejects the module. It is easy to forget a constraint that only the builder needs. It still belongs in the
    /// synonym's one signature, so every match must supply it too.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Ranges where
    ///
    /// pattern Range :: a -> a -> Maybe (a, a)
    /// pattern Range low high <- Just (low, high) where
    ///   Range low high = Just (min low high, max low high)
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Ranges where
    ///
    /// pattern Range :: Ord a => a -> a -> Maybe (a, a)
    /// pattern Range low high <- Just (low, high) where
    ///   Range low high = Just (min low high, max low high)
    /// ```
    "builder-type-mismatch" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.rejections.iter().filter_map(describe).collect()
}

fn describe(rejection: &Rejection) -> Option<Finding> {
    let Reason::Builder { error, builder_type, origin } = &rejection.reason else { return None };
    let name = &rejection.subject;
    let (message, label, advice) = match error {
        TypeError::Mismatch { expected, actual, existentials } => (
            format!("the builder of `{name}` has {}", mismatch(expected, actual, existentials)),
            mismatch_label(expected, actual, existentials),
            "a synonym builds the type that it matches; if only matching is meant, define it with `<-` alone"
                .to_owned(),
        ),
        TypeError::Escape(ty) | TypeError::IllScoped(ty) | TypeError::OnlyUnderEquality(ty) => (
            format!("the builder of `{name}` lets an existential type escape in `{ty}`"),
            "known only inside the match".to_owned(),
            "use the value inside the match that binds it".to_owned(),
        ),
        TypeError::NoInstance(constraint) => (
            format!("the builder of `{name}` needs `{constraint}`, and there is no such instance"),
            format!("needs `{constraint}`"),
            no_instance_advice(constraint),
        ),
        TypeError::MissingConstraint(constraint) | TypeError::NotProvided(constraint) => (
            format!("the builder of `{name}` needs `{constraint}`, which the synonym's type does not give it"),
            format!("needs `{constraint}`"),
            format!("require `{constraint}` in the synonym's signature, or build with an ordinary function"),
        ),
    };
    let finding = Finding::new(&RULE, rejection.span, message, label);
    let demand = format!("the builder must have the type `{builder_type}`");
    let finding =
        if *origin == rejection.span { finding.with_help(demand) } else { finding.with_label(*origin, demand) };
    Some(finding.with_help(advice))
}
