use pslint_analyzer::facts::{BrokenBuilder, RoundTrip};

use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::at_instances;

declare_rule! {
    /// A synonym builds a value that it does not match, or that gives its arguments back changed.
    ///
    /// ## What it does
    ///
    /// Runs a builder on unknown arguments, and matches the result against the synonym's own pattern. It reports a
    /// value that is rejected, and arguments that come back reordered or doubled. It follows guards, calls, views and
    /// class methods, at each visible instance, and passes over branches that only call `error`.
    ///
    /// It is silent on a builder that may normalise on purpose: one with another branch whose value does match, one
    /// that computes a field from its arguments, and one that ignores an argument with `_`.
    ///
    /// ## Why
    ///
    /// Users expect a synonym to act like a constructor: `case P x y of P a b` binds `a` to `x` and `b` to `y`. GHC
    /// checks only that the two directions have one type.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Boxes where
    ///
    /// data Box = Box Int Int | Dot
    ///
    /// pattern Size :: Int -> Int -> Box
    /// pattern Size width height <- Box width height where
    ///   Size width height = Box height width
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Boxes where
    ///
    /// data Box = Box Int Int | Dot
    ///
    /// pattern Size :: Int -> Int -> Box
    /// pattern Size width height = Box width height
    /// ```
    "builder-breaks-matcher" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.broken_builders.iter().map(describe).collect()
}

fn describe(builder: &BrokenBuilder) -> Finding {
    let BrokenBuilder { name, trip, built, .. } = builder;
    let (outcome, matcher_label) = match &trip.matched {
        Some(matched) => (format!("matches as `{matched}`"), format!("this reads it back as `{matched}`")),
        None => (format!("`{name}` does not match"), "this pattern rejects it".to_owned()),
    };
    let value = if builder.is_point_free { format!("a value with `{built}`") } else { format!("`{built}`") };
    let message = format!("`{}` builds {value}, which {outcome}{}", trip.call, at_instances(&builder.instances));
    let label = match &builder.example {
        Some(RoundTrip { call, matched: Some(matched) }) => format!("so `{call}` matches as `{matched}`"),
        Some(RoundTrip { call, matched: None }) => format!("so `{call}` does not match"),
        None => format!("builds {value}"),
    };
    Finding::new(&RULE, builder.equation, message, label)
        .with_label(builder.matcher, matcher_label)
        .with_help("make the two directions agree; if the pattern is also an expression, `=` derives the builder")
}
