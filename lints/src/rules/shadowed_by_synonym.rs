use pslint_analyzer::facts::Shadowed;

use crate::finding::Finding;
use crate::lint::Context;
use crate::text::Text;
use crate::wording::{at_instances, excerpt};

declare_rule! {
    /// A clause can never be chosen, which shows only when its synonyms are unfolded.
    ///
    /// ## What it does
    ///
    /// Checks each match again with every synonym replaced by its definition, reports the clauses that die, and labels
    /// the ones that hide them. It follows view functions and class methods. A view that it cannot follow still gives
    /// two synonyms the same result, if both call it at the same type. Where the matched type is a variable, a clause
    /// must be dead at every visible instance.
    ///
    /// It is silent on partial overlap, after guards that can fail, on a catch-all or `error` that GHC demands, on
    /// `considerAccessible`, on constants that come from CPP, and on overloaded literals whose instances it does not
    /// know.
    ///
    /// ## Why
    ///
    /// GHC takes different synonyms for different things. Two constants with one value, or a special case below a
    /// general one, pass `-Wall` and give wrong answers.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Modes where
    ///
    /// pattern Write, Append :: Int
    /// pattern Write = 2
    /// pattern Append = 2
    ///
    /// flag :: Int -> Char
    /// flag Write = 'w'
    /// flag Append = 'a'
    /// flag _ = 'r'
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Modes where
    ///
    /// pattern Write, Append :: Int
    /// pattern Write = 2
    /// pattern Append = 3
    ///
    /// flag :: Int -> Char
    /// flag Write = 'w'
    /// flag Append = 'a'
    /// flag _ = 'r'
    /// ```
    "shadowed-by-synonym" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.shadowed.iter().map(|dead| describe(&context.text, dead)).collect()
}

fn describe(text: &Text<'_>, dead: &Shadowed) -> Finding {
    let reorder = "move it up if it is meant to win; else correct the synonyms' definitions, or delete it";
    let (cause, taken, advice) = match dead.hidden_by.as_slice() {
        [] => ("no value matches it".to_owned(), "", "check the synonyms' definitions against this pattern"),
        [only] => {
            let earlier = excerpt(text.slice(text.first_line(*only)));
            (format!("`{earlier}` covers it"), "matches all of its values first", reorder)
        }
        _ => ("earlier clauses cover it".to_owned(), "matches some of its values first", reorder),
    };
    let clause = excerpt(text.slice(text.first_line(dead.span)));
    let instances = at_instances(&dead.instances);
    let message = format!("`{clause}` is never chosen{instances}: once synonyms are unfolded, {cause}");
    let label = match &dead.example {
        Some(example) => format!("never chosen, not even for `{example}`"),
        None => "never chosen".to_owned(),
    };
    Finding::new(&RULE, dead.span, message, label).with_labels(&dead.hidden_by, taken).with_help(advice)
}
