use pslint_analyzer::facts::{Incomplete, MatchKind};

use super::GhcGroup;
use crate::finding::Finding;
use crate::lint::Context;
use crate::missing_cases::{self, has_only_wildcards, listed};

declare_rule! {
    /// A record update can meet a constructor that lacks the fields.
    ///
    /// ## What it does
    ///
    /// Treats `r {field = x}` as the `case` that it stands for, with one alternative for each constructor or record
    /// synonym that has all the fields. Constructors that an enclosing match has ruled out are not reported.
    ///
    /// ## Why
    ///
    /// The update crashes on any other constructor, though nothing in its syntax looks like a match.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// data User = Guest | Member {name :: String}
    ///
    /// rename :: String -> User -> User
    /// rename new user = user {name = new}
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// data User = Guest | Member {name :: String}
    ///
    /// rename :: String -> User -> User
    /// rename _ Guest = Guest
    /// rename new (Member _) = Member {name = new}
    /// ```
    "incomplete-record-updates" { level: Warning, default_on: true, fixable: false, ghc_group: Some(GhcGroup::All) }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let describe = |incomplete: &Incomplete| {
        let message = match has_only_wildcards(incomplete) {
            true => "a record update goes through a synonym that is not known to match every value".to_owned(),
            false => format!("a record update fails on {}", listed(incomplete)),
        };
        missing_cases::finding(&RULE, &context.text, incomplete, message, "not every value has these fields")
            .with_help("match on the value, and build the new record in the alternative that has the fields")
    };
    let is_update = |incomplete: &&Incomplete| incomplete.kind == MatchKind::RecordUpdate;
    context.found.incomplete.iter().filter(is_update).map(describe).collect()
}
