use pslint_analyzer::span::Span;

use super::GhcGroup;
use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::excerpt;

declare_rule! {
    /// A bang pattern forces a value that is already evaluated.
    ///
    /// ## What it does
    ///
    /// Reports a bang on a value that cannot be bottom: an earlier pattern has forced it, it sits in a strict field, or
    /// its type is unlifted.
    ///
    /// ## Why
    ///
    /// The bang does nothing, and misleads the reader into thinking that it makes the function stricter.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// orZero :: Maybe Int -> Maybe Int
    /// orZero Nothing = Just 0
    /// orZero !number = number
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// orZero :: Maybe Int -> Maybe Int
    /// orZero Nothing = Just 0
    /// orZero number = number
    /// ```
    "redundant-bang-patterns" {
        level: Warning, default_on: false, fixable: false, ghc_group: Some(GhcGroup::Everything),
    }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let describe = |&pattern: &Span| {
        let written = excerpt(context.text.slice(context.text.first_line(pattern)));
        Finding::new(&RULE, pattern, format!("the bang on `{written}` is redundant"), "already evaluated here")
            .with_help("remove the `!`")
    };
    context.found.redundant_bangs.iter().map(describe).collect()
}
