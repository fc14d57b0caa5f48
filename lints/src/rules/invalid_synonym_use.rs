use pslint_analyzer::facts::{Reason, Rejection, TypeError, UseError};
use pslint_analyzer::prefix_form;
use pslint_analyzer::span::Span;

use crate::finding::Finding;
use crate::lint::Context;
use crate::type_errors::{explain_existentials, mismatch, mismatch_label, no_instance_advice};
use crate::wording::count;

declare_rule! {
    /// A pattern synonym, or one of its fields, is used in a way that its definition does not allow.
    ///
    /// ## What it does
    ///
    /// Reports:
    ///
    /// - a one-way synonym in an expression, or its field in an update;
    /// - a use with the wrong number of arguments, at the wrong type, or without a required constraint;
    /// - an existential type that escapes its match, or is taken for a particular type;
    /// - a field that the synonym lacks, that is given twice, or that is updated beside a field of something else;
    /// - a selector that does not exist: the field is existential, `NoFieldSelectors` is on, or the synonym is no
    ///   record;
    /// - a synonym promoted to a type.
    ///
    /// ## Why
    ///
    /// GHC rejects the module.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Lists where
    ///
    /// pattern Head :: a -> [a]
    /// pattern Head x <- x : _
    ///
    /// one :: [Int]
    /// one = Head 1
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Lists where
    ///
    /// pattern Head :: a -> [a]
    /// pattern Head x <- x : _ where
    ///   Head x = [x]
    ///
    /// one :: [Int]
    /// one = Head 1
    /// ```
    "invalid-synonym-use" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

const BUILDER_ADVICE: &str = "give the synonym a builder: define it with `=`, or add a `where` block";

fn check(context: &Context<'_>) -> Vec<Finding> {
    let describe = |rejection: &Rejection| match &rejection.reason {
        Reason::Use(error) => Some(describe(rejection.span, &rejection.subject, error)),
        _ => None,
    };
    context.found.rejections.iter().filter_map(describe).collect()
}

fn describe(span: Span, name: &str, error: &UseError) -> Finding {
    let finding = |message: String, label: &str| Finding::new(&RULE, span, message, label);
    match error {
        UseError::OneWayBuilt => {
            finding(format!("the one-way synonym `{name}` is used in an expression"), "it can only match")
                .with_help(BUILDER_ADVICE)
        }
        UseError::OneWayUpdated => finding(
            format!("an update through `{name}` needs a builder, but the synonym is one-way"),
            "an update builds a new value",
        )
        .with_help(BUILDER_ADVICE),
        UseError::ArgumentCount { expected, given } => finding(
            format!("`{name}` takes {}, but is given {given}", count(*expected, "argument")),
            if given < expected { "too few arguments" } else { "too many arguments" },
        ),
        UseError::Type(TypeError::Mismatch { expected, actual, existentials }) => {
            let is_own = existentials.iter().any(|existential| existential.hidden_by == prefix_form(name));
            let place = if is_own { "this".to_owned() } else { format!("this use of `{name}`") };
            let message = format!("{place} has {}", mismatch(expected, actual, existentials));
            let finding = finding(message, &mismatch_label(expected, actual, existentials));
            explain_existentials(expected, actual, existentials).into_iter().fold(finding, Finding::with_help)
        }
        UseError::Type(TypeError::Escape(_) | TypeError::IllScoped(_) | TypeError::OnlyUnderEquality(_)) => finding(
            format!("the existential type of `{name}` escapes its match"),
            "the type is known only inside the match",
        )
        .with_help("use the value inside the match, or wrap it in a constructor that hides its type again"),
        UseError::Type(TypeError::NoInstance(constraint)) => finding(
            format!("this use of `{name}` needs `{constraint}`, and there is no such instance"),
            &format!("needs `{constraint}`"),
        )
        .with_help(no_instance_advice(constraint)),
        UseError::Type(TypeError::MissingConstraint(constraint) | TypeError::NotProvided(constraint)) => finding(
            format!("this use of `{name}` needs `{constraint}`, which does not hold here"),
            &format!("needs `{constraint}`"),
        )
        .with_help(format!("add `{constraint}` to the enclosing signature, or use a type that satisfies it")),
        UseError::UnknownField(field) => finding(format!("`{name}` has no field `{field}`"), "unknown field"),
        UseError::RepeatedField(field) => {
            finding(format!("the field `{field}` is given twice in this use of `{name}`"), "a field may be given once")
        }
        UseError::MixedFields(other) => finding(
            format!("`{name}` and `{other}` are updated together, but no constructor or synonym has both"),
            "fields of different records",
        )
        .with_help("write one update after the other"),
        UseError::HiddenSelector => finding(
            format!("the field `{name}` has no selector, as it is defined under NoFieldSelectors"),
            "not a function",
        )
        .with_help("take the field from a pattern"),
        UseError::NotAField(synonym) => {
            finding(format!("`{name}` is a parameter of `{synonym}`, not a field"), "only a record synonym has fields")
                .with_help(format!("to make it a field, put the parameters of `{synonym}` in braces"))
        }
        UseError::ExistentialField => {
            finding(format!("the field `{name}` has no selector, as its type is existential"), "its type would escape")
                .with_help("take the field from a pattern")
        }
        UseError::NotImported(module) => finding(
            format!("pattern synonym `{name}` is not in scope: the import of {module} leaves it out"),
            "not in scope",
        )
        .with_help(format!(
            "import it as `pattern {}`; `T (..)` brings only the synonyms that are bundled with `T`",
            prefix_form(name)
        )),
        UseError::NotExported(module) => {
            finding(format!("pattern synonym `{name}` is not in scope: {module} does not export it"), "not in scope")
                .with_help(format!("in {module}, bundle it with its type, as in `T (.., {})`", prefix_form(name)))
        }
        UseError::Promoted => {
            finding(format!("pattern synonym `{name}` is used as a type"), "only data constructors are promoted")
                .with_help("promote the constructors that it stands for, under a type synonym if you like")
        }
    }
}
