use pslint_analyzer::facts::LoopingBuilder;

use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::quoted;

declare_rule! {
    /// A synonym's builder only ever calls itself.
    ///
    /// ## What it does
    ///
    /// Reports a builder that calls itself again in every branch that does not call `error`: directly, or through other
    /// builders, functions and `.`. A base case, or recursion under a lazy constructor, keeps it silent.
    ///
    /// ## Why
    ///
    /// Building with the synonym never ends. The cause is usually one character: the synonym's name, where the
    /// constructor that it wraps was meant.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Trees where
    ///
    /// data Tree = Node' Int [Tree] | Tip
    ///
    /// pattern Node :: Int -> [Tree] -> Tree
    /// pattern Node size children <- Node' size children where
    ///   Node size children = Node (abs size) children
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Trees where
    ///
    /// data Tree = Node' Int [Tree] | Tip
    ///
    /// pattern Node :: Int -> [Tree] -> Tree
    /// pattern Node size children <- Node' size children where
    ///   Node size children = Node' (abs size) children
    /// ```
    "looping-builder" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.looping_builders.iter().map(describe).collect()
}

fn describe(builder: &LoopingBuilder) -> Finding {
    let name = &builder.name;
    let (through, call_label) = match builder.through.as_slice() {
        [] => (String::new(), "this calls the builder, not a constructor".to_owned()),
        others => (format!(", through {}", quoted(others, "and")), format!("this leads back to `{name}`")),
    };
    let message = format!("building `{name}` never ends: its builder always calls itself{through}");
    Finding::new(&RULE, builder.equation, message, "no base case")
        .with_labels(builder.call.as_slice(), &call_label)
        .with_help("build the value with the constructor that the pattern matches")
}
