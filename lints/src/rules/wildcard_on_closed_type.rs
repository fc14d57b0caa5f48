use pslint_analyzer::facts::Wildcard;

use crate::finding::Finding;
use crate::fix::{NoFix, expansion};
use crate::lint::Context;
use crate::missing_cases::listed_cases;
use crate::wording::MAX_LISTED;

declare_rule! {
    /// A wildcard stands for constructors of a type that every match should spell out.
    ///
    /// ## What it does
    ///
    /// Reports nothing until `closed-types` in `pslint.toml` lists a type, as in `closed-types = ["Signal"]`. It then
    /// reports each wildcard or variable that takes the constructors of that type which earlier clauses leave over, and
    /// says which they are. That includes constructors further down, as in `Just Amber`.
    ///
    /// The fix writes the clause once for each case, and keeps what the match does. A variable `x` becomes `x@Amber`.
    /// With `OrPatterns`, the cases share one clause.
    ///
    /// It is silent on a match that names no constructor of the type, on a wildcard that ignores its argument altogether,
    /// and on a clause whose guards can all fail.
    ///
    /// ## Why
    ///
    /// When the type gains a constructor, the wildcard takes that one too. No warning then asks whether the old result is
    /// right for it.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// data Signal = Red | Amber | Green
    ///
    /// mayGo :: Signal -> Bool
    /// mayGo Red = False
    /// mayGo _ = True
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// data Signal = Red | Amber | Green
    ///
    /// mayGo :: Signal -> Bool
    /// mayGo Red = False
    /// mayGo Amber = True
    /// mayGo Green = True
    /// ```
    "wildcard-on-closed-type" { level: Warning, default_on: true, fixable: true, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let finding = |wildcard: &Wildcard| {
        let closed = wildcard.closed.as_ref()?;
        let written = context.text.slice(wildcard.span);
        let cases = listed_cases(&wildcard.cases, wildcard.more_cases, "and");
        let message = format!("`{written}` stands for {cases}, and `{}` is a closed type", closed.name);
        let expansion = closed.expansion.as_ref().map_err(|obstacle| NoFix::NoEdit(*obstacle));
        let finding = Finding::new(&RULE, wildcard.span, message, "this would take a new constructor too")
            .with_help(advice(wildcard))
            .with_fix(expansion.and_then(|expansion| expansion::fix(&context.text, wildcard.span, expansion)));
        Some(finding)
    };
    context.found.wildcards.iter().filter_map(finding).collect()
}

/// Names all the cases, if the message has no room for them.
fn advice(wildcard: &Wildcard) -> String {
    if wildcard.cases.len() <= MAX_LISTED {
        return "write a clause for each case".to_owned();
    }
    let cases: Vec<String> = wildcard.cases.iter().map(|case| format!("`{}`", case.patterns.join(" "))).collect();
    format!(
        "write a clause for each case: {}{}",
        cases.join(", "),
        if wildcard.more_cases { " and others" } else { "" }
    )
}
