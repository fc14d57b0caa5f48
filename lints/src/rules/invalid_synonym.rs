use pslint_analyzer::facts::{DefinitionError, Irreversible, Reason, Rejection};
use pslint_analyzer::span::Span;

use crate::compose::MAX_LABELS;
use crate::finding::Finding;
use crate::lint::Context;
use crate::wording::{quoted, with_code};

declare_rule! {
    /// A pattern synonym's definition is ill-formed.
    ///
    /// ## What it does
    ///
    /// Reports the definitions that GHC rejects whatever their types:
    ///
    /// - the pattern after `=` cannot be read as an expression: it has a wildcard, a bang, a view, or a lazy, as-, or-
    ///   or n+k pattern, or binds a variable that is no parameter;
    /// - a parameter is not bound by the pattern, or a variable is bound twice;
    /// - the synonym is defined in terms of itself, directly or through others;
    /// - it stands in a `let`, `where`, class, instance or boot file, or its name is already defined;
    /// - its `where` block is empty, or holds anything but equations for the synonym with one number of arguments.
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
    /// pattern Head x = x : _
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Lists where
    ///
    /// pattern Head :: a -> [a]
    /// pattern Head x <- x : _
    /// ```
    "invalid-synonym" { level: Error, default_on: true, fixable: false, ghc_group: None }
}

const ONE_WAY_ADVICE: &str = "write `<-` for `=` to make it match only; to build with it too, add a `where` block";

fn check(context: &Context<'_>) -> Vec<Finding> {
    let describe = |rejection: &Rejection| match &rejection.reason {
        Reason::Definition(error) => Some(describe(rejection.span, &rejection.subject, error)),
        _ => None,
    };
    context.found.rejections.iter().filter_map(describe).collect()
}

fn describe(span: Span, name: &str, error: &DefinitionError) -> Finding {
    let finding = |message: String, label: &str| Finding::new(&RULE, span, message, label);
    let misplaced = |place: &str| {
        finding(format!("pattern synonym `{name}` is defined in {place}"), "allowed only at a module's top level")
    };
    match error {
        DefinitionError::NotInvertible(part) => finding(
            format!("`{name}` is defined with `=`, but {} cannot build a value", irreversible(*part)),
            "this is not also an expression",
        )
        .with_help(ONE_WAY_ADVICE),
        DefinitionError::NotAParameter(variable) => finding(
            format!("`{name}` is defined with `=`, but `{variable}` is not one of its parameters"),
            "the builder would have no value for this",
        )
        .with_help(format!("make `{variable}` a parameter, or {ONE_WAY_ADVICE}")),
        DefinitionError::UnboundParameter(parameter) => {
            finding(format!("the pattern of `{name}` does not bind its parameter `{parameter}`"), "never bound")
                .with_help(format!("use `{parameter}` in the pattern, or remove it"))
        }
        DefinitionError::Repeated(variable, first) => {
            finding(format!("`{variable}` is bound twice in the definition of `{name}`"), "bound again here")
                .with_label(*first, "first bound here")
                .with_help("rename one of them; to test two values for equality, use a view pattern")
        }
        DefinitionError::Recursive(cycle, functions) => recursive(span, name, cycle, functions),
        DefinitionError::Local => misplaced("a `let` or `where` block").with_help("move it to the top level"),
        DefinitionError::InClass => with_class_advice(misplaced("a class")),
        DefinitionError::InInstance => with_class_advice(misplaced("an instance")),
        DefinitionError::InBootFile => {
            finding(format!("pattern synonym `{name}` is in a boot file"), "boot files cannot hold synonyms")
                .with_help("move it to a module outside the import cycle")
        }
        DefinitionError::EmptyWhere => finding(format!("the `where` block of `{name}` is empty"), "no equation")
            .with_help(format!("add an equation for `{name}`, or remove `where` to make it match only")),
        DefinitionError::NotAnEquation => finding(
            format!("the `where` block of `{name}` may hold only equations for `{name}`"),
            "not a prefix or infix equation for the synonym",
        )
        .with_help("signatures and helpers go at the top level, and helpers also in an equation's own `where`"),
        DefinitionError::PragmaInWhere => {
            finding(format!("the `where` block of `{name}` holds a pragma"), "only equations may stand here")
                .with_help(with_code("move it to the top level, as in", &[format!("{{-# INLINE {name} #-}}")]))
        }
        DefinitionError::UnevenEquations => finding(
            format!("the equations that build `{name}` have different numbers of arguments"),
            "each equation must take as many as the first",
        ),
        DefinitionError::Duplicate(first) => finding(format!("`{name}` is defined twice"), "defined again here")
            .with_label(*first, "first defined here")
            .with_help("a synonym has one pattern, and shares its namespace with data constructors"),
        DefinitionError::BindingInAlternatives => {
            finding(format!("an or-pattern in `{name}` binds a variable"), "alternatives may bind nothing").with_help(
                with_code("choose among them in a view function, as in", &["pattern Any x <- (either id id -> x)"]),
            )
        }
        DefinitionError::NotInScope(missing) => {
            finding(format!("`{missing}`, in the definition of `{name}`, is not in scope"), "not in scope")
        }
    }
}

fn irreversible(part: Irreversible) -> &'static str {
    match part {
        Irreversible::Wildcard => "a wildcard",
        Irreversible::Bang => "a bang pattern",
        Irreversible::Lazy => "a lazy pattern",
        Irreversible::As => "an as-pattern",
        Irreversible::View => "a view pattern",
        Irreversible::Or => "an or-pattern",
        Irreversible::NPlusK => "an n+k pattern",
    }
}

fn recursive(span: Span, name: &str, cycle: &[(String, Span)], functions: &[String]) -> Finding {
    let others: Vec<&String> = cycle.iter().map(|(other, _)| other).chain(functions).collect();
    let through = if others.is_empty() { String::new() } else { format!(", through {}", quoted(&others, "and")) };
    let message = format!("pattern synonym `{name}` is defined in terms of itself{through}");
    let mut finding = Finding::new(&RULE, span, message, "a synonym cannot be recursive");
    for (other, place) in cycle.iter().take(MAX_LABELS) {
        finding = finding.with_label(*place, format!("`{other}` is on the cycle"));
    }
    finding.with_help(match functions {
        [] => "put the recursion in a function, and call that from a view pattern".to_owned(),
        _ => {
            format!("write {} without `{name}`: a view may call itself, but not its synonym", quoted(functions, "and"))
        }
    })
}

fn with_class_advice(finding: Finding) -> Finding {
    finding.with_help(with_code(
        "GHC never adopted synonyms as class members; call a method from a view pattern instead",
        &[
            "class Container f where isEmpty :: f a -> Bool",
            "pattern Empty :: Container f => f a",
            "pattern Empty <- (isEmpty -> True)",
        ],
    ))
}
