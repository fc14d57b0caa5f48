use pslint_analyzer::facts::{Reason, Rejection, SwappedSignature, TypeError};
use pslint_analyzer::prefix_form;

use crate::finding::Finding;
use crate::lint::Context;
use crate::type_errors::{explain_existentials, mismatch, mismatch_label, no_instance_advice};
use crate::wording::with_code;

declare_rule! {
    /// A synonym's pattern does not have the type that its signature declares.
    ///
    /// ## What it does
    ///
    /// Checks the pattern against the signature. The pattern must match values of the result type, and bind each
    /// parameter at its declared type. What matching needs, such as `Eq` for a literal, must follow from the *required*
    /// context, which comes first. What the *provided* context promises must come from the constructors that the
    /// pattern matches.
    ///
    /// It also reports a synonym without a signature whose type GHC cannot infer, because part of that type is known
    /// only after a GADT constructor has matched.
    ///
    /// A mismatch that involves a type unknown to pslint is never reported.
    ///
    /// ## Why
    ///
    /// GHC rejects the module.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Numbers where
    ///
    /// pattern Zero :: Num a => a
    /// pattern Zero <- 0
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Numbers where
    ///
    /// pattern Zero :: (Eq a, Num a) => a
    /// pattern Zero <- 0
    /// ```
    "matcher-type-mismatch" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.rejections.iter().filter_map(describe).collect()
}

fn describe(rejection: &Rejection) -> Option<Finding> {
    let Reason::Matcher { error, signature, swapped } = &rejection.reason else { return None };
    let name = &rejection.subject;
    let (message, label, advice) = match error {
        TypeError::Mismatch { expected, actual, existentials } => (
            format!("the pattern of `{name}` has {}", mismatch(expected, actual, existentials)),
            mismatch_label(expected, actual, existentials),
            explain_existentials(expected, actual, existentials),
        ),
        TypeError::OnlyUnderEquality(ty) => (
            format!(
                "the type of `{name}` cannot be inferred, as it matches `{ty}` after a constructor that refines types"
            ),
            format!("`{ty}` is needed only where an equality holds"),
            vec![format!("give `{name}` a signature")],
        ),
        TypeError::IllScoped(ty) | TypeError::Escape(ty) => (
            format!(
                "the type of `{name}` cannot be inferred, as a parameter's type `{ty}` has a kind that only the match reveals"
            ),
            "the kind would escape".to_owned(),
            vec![format!("give `{name}` a signature")],
        ),
        TypeError::NoInstance(constraint) => (
            format!("matching `{name}` needs `{constraint}`, and there is no such instance"),
            format!("needs `{constraint}`"),
            vec![no_instance_advice(constraint)],
        ),
        TypeError::MissingConstraint(constraint) if signature.is_none() => (
            format!("matching `{name}` needs `{constraint}`, which does not hold"),
            format!("needs `{constraint}`"),
            Vec::new(),
        ),
        TypeError::MissingConstraint(constraint) => (
            format!("matching `{name}` needs `{constraint}`, which its signature does not require"),
            format!("needs `{constraint}`"),
            vec![format!("add `{constraint}` to the required context, which is the first")],
        ),
        TypeError::NotProvided(constraint) => (
            format!("`{name}` promises `{constraint}`, but matching does not provide it"),
            format!("no constructor here holds `{constraint}`"),
            vec![format!("remove `{constraint}` from the second context, or move it to the first to require it")],
        ),
    };
    let mut finding = Finding::new(&RULE, rejection.span, message, label);
    if let Some(signature) = signature {
        finding = finding.with_label(*signature, "the declared type");
    }
    let swap = |swapped: &SwappedSignature| {
        let advice = match swapped.has_two_contexts {
            true => "exchange the two contexts, as the required one comes first and the provided one second",
            false => "a lone context is required of the caller; to provide it, put it second",
        };
        vec![with_code(advice, &[format!("pattern {} :: {}", prefix_form(name), swapped.ty)])]
    };
    finding.help.extend(swapped.as_ref().map_or(advice, swap));
    Some(finding)
}
