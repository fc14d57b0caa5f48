use pslint_analyzer::facts::{Reason, Rejection, SignatureError};
use pslint_analyzer::span::Span;

use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::count;

declare_rule! {
    /// A pattern synonym's signature is ill-formed.
    ///
    /// ## What it does
    ///
    /// A signature has the form `forall universals. required => forall existentials. provided => arguments -> result`.
    /// This rule reports one that has fewer arrows than the synonym has parameters, an existential variable in the
    /// result, a variable that its `forall` leaves out, a wildcard, a linear arrow, or a type of the wrong kind or with
    /// the wrong number of arguments. It also reports a second signature for one synonym, and a signature with no
    /// definition.
    ///
    /// ## Why
    ///
    /// GHC rejects the module.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Pairs where
    ///
    /// pattern Pair :: a -> [a]
    /// pattern Pair x y = [x, y]
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Pairs where
    ///
    /// pattern Pair :: a -> a -> [a]
    /// pattern Pair x y = [x, y]
    /// ```
    "invalid-pattern-signature" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let describe = |rejection: &Rejection| match &rejection.reason {
        Reason::Signature(error) => Some(describe(rejection.span, &rejection.subject, error)),
        _ => None,
    };
    context.found.rejections.iter().filter_map(describe).collect()
}

fn describe(span: Span, name: &str, error: &SignatureError) -> Finding {
    let finding = |message: String, label: &str| Finding::new(&RULE, span, message, label);
    match error {
        SignatureError::TooFewArrows { parameters, arrows } => finding(
            format!(
                "`{name}` has {}, but its signature has {}",
                count(*parameters, "parameter"),
                count(*arrows, "arrow")
            ),
            &format!("needs {}", count(*parameters, "arrow")),
        )
        .with_help("give each parameter's type, and last the type of the value that is matched"),
        SignatureError::ExistentialInResult(variable) => finding(
            format!("the existential variable `{variable}` is in the result type of `{name}`"),
            "an existential is known only after the match",
        )
        .with_help(format!("bind `{variable}` in the first `forall`, or tie it to the result by a provided equality")),
        SignatureError::UnboundVariable(variable) => {
            finding(format!("the type variable `{variable}` is not bound in the signature of `{name}`"), "not in scope")
                .with_help(format!("a signature that starts with `forall` must bind every variable; add `{variable}`"))
        }
        SignatureError::Wildcard => {
            finding(format!("the signature of `{name}` has a wildcard"), "a pattern signature cannot be partial")
                .with_help("write the type out, or remove the signature and let `pslint --fix` infer it")
        }
        SignatureError::LinearArrow => {
            finding(format!("the signature of `{name}` has a linear arrow"), "a synonym's arguments cannot be linear")
                .with_help("write `->`")
        }
        SignatureError::TypeArguments { name: ty, expected, given } => finding(
            format!("`{ty}` takes {}, but the signature of `{name}` gives it {given}", count(*expected, "argument")),
            if given < expected { "too few type arguments" } else { "too many type arguments" },
        ),
        SignatureError::Kind { ty, expected, actual } => finding(
            format!("in the signature of `{name}`, `{ty}` has kind `{actual}` where `{expected}` is expected"),
            &format!("`{ty}` has the wrong kind"),
        ),
        SignatureError::Duplicate(first) => finding(format!("`{name}` has two signatures"), "one of them")
            .with_label(*first, "the other")
            .with_help("remove one"),
        SignatureError::NoDefinition => finding(
            format!("the pattern signature of `{name}` has no definition"),
            "no synonym of this name is defined here",
        )
        .with_help("define the synonym in this module, or remove the signature"),
    }
}
