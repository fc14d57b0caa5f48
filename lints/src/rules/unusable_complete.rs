use pslint_analyzer::facts::UnusableSet;

use crate::finding::Finding;
use crate::lint::Context;

declare_rule! {
    /// A COMPLETE pragma can never apply, because its members match different types.
    ///
    /// ## What it does
    ///
    /// Reports a pragma with two members whose result types cannot be the same, or a member that cannot match the type
    /// after `::`, as when that type is only the index of the members' type family. Polymorphic members, type synonyms,
    /// type families and one GADT at several indices are all fine.
    ///
    /// ## Why
    ///
    /// GHC accepts the pragma and never uses it, so the matches that it was written for are still called incomplete.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Results where
    ///
    /// pattern Ok :: b -> Either a b
    /// pattern Ok x = Right x
    ///
    /// {-# COMPLETE Ok, Nothing #-}
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Results where
    ///
    /// pattern Ok :: b -> Either a b
    /// pattern Ok x = Right x
    ///
    /// {-# COMPLETE Ok, Left #-}
    /// ```
    "unusable-complete" { level: Warning, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.unusable_sets.iter().map(describe).collect()
}

fn describe(set: &UnusableSet) -> Finding {
    let (member, other) = (&set.member, &set.conflicts_with);
    let member_name = member.name.as_ref().map_or("a member".to_owned(), |name| format!("`{name}`"));
    let (conflict, other_label, advice) = match &other.name {
        Some(name) => (format!("`{name}` matches"), "matches", "write one pragma for each type"),
        None => ("the pragma is for".to_owned(), "restricts the set to", "correct the type after `::`, or remove it"),
    };
    let message = format!(
        "this COMPLETE pragma can never apply: {member_name} matches `{}`, but {conflict} `{}`",
        member.ty, other.ty
    );
    Finding::new(&RULE, set.pragma, message, "no type fits every member")
        .with_label(member.span, format!("matches `{}`", member.ty))
        .with_label(other.span, format!("{other_label} `{}`", other.ty))
        .with_help(advice)
}
