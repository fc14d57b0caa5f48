use pslint_analyzer::facts::UnsoundSet;

use crate::finding::{Finding, Fix};
use crate::fix::{NoFix, place};
use crate::lint::Context;
use crate::text::Text;
use crate::wording::quoted;

declare_rule! {
    /// A COMPLETE pragma is false: some value matches none of its members.
    ///
    /// ## What it does
    ///
    /// Unfolds the members, through other synonyms and through view functions that only test and return constructors,
    /// and looks for a value that escapes them all. The finding shows that value, the members that would cover it, and
    /// the matches in the module that crash on it. If existing synonyms complete the set, the fix adds them.
    ///
    /// It is silent where an invariant may make the pragma true: on gaps only in numbers, characters or strings, on a
    /// constructor that is neither exported nor built in its module, and on view functions that it cannot see through.
    ///
    /// ## Why
    ///
    /// GHC believes every pragma. When a type gains a constructor, each match that relies on the old pragma still
    /// passes `-Wall`, and crashes.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Shapes where
    ///
    /// data Shape = Circle Double | Rect Double Double | Dot
    ///
    /// pattern Round :: Double -> Shape
    /// pattern Round radius = Circle radius
    ///
    /// {-# COMPLETE Round, Rect #-}
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Shapes where
    ///
    /// data Shape = Circle Double | Rect Double Double | Dot
    ///
    /// pattern Round :: Double -> Shape
    /// pattern Round radius = Circle radius
    ///
    /// {-# COMPLETE Round, Rect, Dot #-}
    /// ```
    "unsound-complete" { level: Warning, default_on: true, fixable: true, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.unsound_sets.iter().map(|set| describe(&context.text, set)).collect()
}

fn describe(text: &Text<'_>, set: &UnsoundSet) -> Finding {
    let message = format!("this COMPLETE pragma is false: no member matches {}", quoted(&set.escaping, "or"));
    let advice = match set.additions.as_slice() {
        [] => "add a synonym for what escapes, or remove the pragma".to_owned(),
        additions => format!("add {} to the pragma", quoted(additions, "and")),
    };
    Finding::new(&RULE, set.pragma, message, "GHC takes this on trust")
        .with_labels(&set.crashing, "this match relies on it, and can crash")
        .with_help(advice)
        .with_fix(fix(text, set))
}

fn fix(text: &Text<'_>, set: &UnsoundSet) -> Result<Fix, NoFix> {
    if set.additions.is_empty() {
        return Err(NoFix::NothingToAdd);
    }
    if !set.additions_are_synonyms {
        return Err(NoFix::ExposesConstructors);
    }
    NoFix::check(set.obstacle.as_ref())?;
    let title = format!("Add {} to the pragma", quoted(&set.additions, "and"));
    Ok(Fix { title, edits: vec![place::after_item(text, set.last_member, &set.additions)] })
}
