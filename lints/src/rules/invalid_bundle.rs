use pslint_analyzer::facts::{BundleError, Reason, Rejection};
use pslint_analyzer::prefix_form;
use pslint_analyzer::syntax::error::{SyntaxError, SyntaxErrorKind};

use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::with_code;

declare_rule! {
    /// An export or import list names or bundles a synonym in a way that GHC forbids.
    ///
    /// ## What it does
    ///
    /// `T (.., P)` in an export list makes the synonym or field `P` travel with the type `T`. This rule reports such an
    /// item if `P` matches a visibly different type, or if `T` is a type synonym, a type family or a class. As in GHC,
    /// a type family in the type of `P` is not reduced first. The rule also reports `T (.., P)` in an import list, and
    /// in a module that does not have `PatternSynonyms` on.
    ///
    /// The other mistakes that it reports are a function or another type's constructor in a bundle, a synonym that is
    /// listed without the keyword `pattern`, and an import of a synonym that is not exported or not bundled.
    ///
    /// ## Why
    ///
    /// GHC rejects the module.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Units (Metre (.., Freezing), Kelvin (..)) where
    ///
    /// newtype Metre = Metre Double
    /// newtype Kelvin = Kelvin Double
    ///
    /// pattern Freezing :: Kelvin
    /// pattern Freezing = Kelvin 273.15
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Units (Metre (..), Kelvin (.., Freezing)) where
    ///
    /// newtype Metre = Metre Double
    /// newtype Kelvin = Kelvin Double
    ///
    /// pattern Freezing :: Kelvin
    /// pattern Freezing = Kelvin 273.15
    /// ```
    "invalid-bundle" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let ill_formed = context.facts.syntax_errors.iter().filter_map(ill_formed);
    context.found.rejections.iter().filter_map(wrong_item).chain(ill_formed).collect()
}

fn wrong_item(rejection: &Rejection) -> Option<Finding> {
    let Reason::Bundle(error) = &rejection.reason else { return None };
    let name = &rejection.subject;
    let is_field = !name.starts_with(|first: char| first.is_uppercase() || first == ':');
    let alone = format!("{}{}", if is_field { "" } else { "pattern " }, prefix_form(name));
    let finding = |message: String, label: &str| Finding::new(&RULE, rejection.span, message, label);
    let rebundle = format!("bundle it with the data type that it matches, or export it by itself, as `{alone}`");
    let not_data = |parent: String| {
        finding(format!("`{name}` is bundled with {parent}"), "only a data type, newtype or data family takes a bundle")
            .with_help(&rebundle)
    };
    Some(match error {
        BundleError::WrongType { parent, actual } => finding(
            format!("`{name}` is bundled with `{parent}`, but is for values of type `{actual}`"),
            &format!("`{name}` does not match a `{parent}`"),
        )
        .with_help(&rebundle),
        BundleError::Alias(parent) => not_data(format!("the type synonym `{parent}`")),
        BundleError::Class(parent) => not_data(format!("the class `{parent}`")),
        BundleError::TypeFamily(parent) => not_data(format!("the type family `{parent}`")),
        BundleError::NotASynonym(parent) => finding(
            format!("`{name}` is bundled with `{parent}`, but is neither a part of it nor a pattern synonym"),
            "only synonyms and their fields can be bundled",
        )
        .with_help(format!("export it by itself, as `{alone}`")),
        BundleError::NotInScope => finding(format!("`{name}` is exported, but is not in scope"), "not in scope"),
        BundleError::NoKeyword => finding(
            format!("`{name}` is a pattern synonym, but without `pattern` it names a type"),
            "there is no type of this name",
        )
        .with_help(format!("write `{alone}`")),
        BundleError::NotBundled { parent, module } => {
            finding(format!("{module} does not bundle `{name}` with `{parent}`"), &format!("not a part of `{parent}`"))
                .with_help(format!("import it by itself, as `{alone}`"))
        }
        BundleError::NotExported(module) => finding(format!("{module} does not export `{name}`"), "not exported")
            .with_help(format!("add `{alone}` to the export list of {module}")),
    })
}

fn ill_formed(error: &SyntaxError) -> Option<Finding> {
    let finding = |message: &str, label: &str| Finding::new(&RULE, error.span, message, label);
    match error.kind {
        SyntaxErrorKind::BundleInImport => {
            Some(finding("an import list cannot mix `..` with names", "only an export list can bundle").with_help(
                "`T (..)` already imports what is bundled with `T`; import any other synonym as `pattern P`",
            ))
        }
        SyntaxErrorKind::BundleWithoutExtension => Some(
            finding(
                "mixing `..` with names in an export needs the extension PatternSynonyms",
                "PatternSynonyms is off",
            )
            .with_help(with_code("turn it on at the top of the file", &["{-# LANGUAGE PatternSynonyms #-}"])),
        ),
        _ => None,
    }
}
