use pslint_analyzer::syntax::error::{SyntaxError, SyntaxErrorKind};

use crate::finding::Finding;
use crate::lint::Context;
use crate::text::Text;
use crate::wording::{excerpt, with_code};

declare_rule! {
    /// The text is not Haskell under the file's extensions.
    ///
    /// ## What it does
    ///
    /// Points at the first token that cannot be read, and names the extension if one is missing. Checking resumes at
    /// the next declaration, and the first five errors of a file are reported. Forms of pattern synonym that were
    /// proposed and never adopted (guards, branches, `pattern P(..)` in a list) are recognised, and the finding shows
    /// the accepted way.
    ///
    /// Extensions come from the file's pragmas and its package. For a file outside any package, pass them with `-X`.
    ///
    /// ## Why
    ///
    /// GHC rejects the file, and pslint cannot check the declaration.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Numbers where
    ///
    /// pattern Positive :: Int -> Int
    /// pattern Positive n <- n | n > 0
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms, ViewPatterns #-}
    /// module Numbers where
    ///
    /// pattern Positive :: Int -> Int
    /// pattern Positive n <- n@((> 0) -> True)
    /// ```
    "syntax-error" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.facts.syntax_errors.iter().filter_map(|error| describe(&context.text, error)).collect()
}

fn describe(text: &Text<'_>, error: &SyntaxError) -> Option<Finding> {
    let finding = |message: &str, label: &str| Finding::new(&RULE, error.span, message, label);
    Some(match &error.kind {
        SyntaxErrorKind::Unexpected { expected } => unexpected(text, error, expected),
        SyntaxErrorKind::Malformed(fault) => finding(fault, "not valid Haskell"),
        SyntaxErrorKind::Preprocessing(fault) => finding(fault, "not valid Haskell"),
        SyntaxErrorKind::MissingExtension { form, extension } => {
            finding(&format!("{form} needs the extension {extension}"), &format!("{extension} is off"))
                .with_help(with_code("turn it on at the top of the file", &[format!("{{-# LANGUAGE {extension} #-}}")]))
        }
        SyntaxErrorKind::SynonymGuard => {
            finding("a pattern synonym cannot have a guard", "GHC never adopted this form")
                .with_help(with_code("put the test in a view pattern", &["pattern Positive n <- n@((> 0) -> True)"]))
        }
        SyntaxErrorKind::BranchingSynonym => {
            finding("a pattern synonym cannot have several branches", "GHC never adopted this form")
                .with_help(with_code(
                    "branches that bind nothing can be an or-pattern (OrPatterns, from GHC 9.12)",
                    &["pattern Weekend <- (Saturday; Sunday)"],
                ))
                .with_help(with_code(
                    "branches that bind variables go in a view function",
                    &["pattern Any x <- (either id id -> x)"],
                ))
        }
        SyntaxErrorKind::SynonymWithChildren => {
            finding("a pattern synonym takes no list of fields in an import or export", "GHC never adopted this form")
                .with_help(with_code("list the fields by name, beside the synonym", &["(pattern Point, x, y)"]))
        }
        SyntaxErrorKind::FixityClash { left, right } => {
            let message = if left == right {
                format!("`{left}` cannot be chained without parentheses")
            } else {
                format!("`{left}` and `{right}` cannot be mixed without parentheses")
            };
            finding(&message, "the fixities give this no grouping").with_help("add parentheses around one side")
        }
        SyntaxErrorKind::BundleInImport | SyntaxErrorKind::BundleWithoutExtension => return None,
    })
}

fn unexpected(text: &Text<'_>, error: &SyntaxError, expected: &str) -> Finding {
    let token = text.slice(text.first_line(error.span)).trim();
    let found = match token {
        "" if text.next_code(error.span.start).is_none() => "the end of the file".to_owned(),
        "" => "the end of the block".to_owned(),
        "`" => "a backquote".to_owned(),
        _ => format!("`{}`", excerpt(token)),
    };
    let finding =
        Finding::new(&RULE, error.span, format!("expected {expected}, found {found}"), format!("expected {expected}"));
    if text.margin(error.span.start).is_some() {
        finding.with_help("check this line's indentation, and that the line above is finished")
    } else {
        finding
    }
}
