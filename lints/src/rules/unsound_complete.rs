use pslint_analyzer::facts::{CrashSite, Escape, UnsoundSet};

use crate::finding::{Finding, Fix};
use crate::fix::{NoFix, place};
use crate::lint::Context;
use crate::missing_cases::subject;
use crate::text::Text;
use crate::wording::{at_instances, quoted};

declare_rule! {
    /// A COMPLETE pragma is false: some value matches none of its members.
    ///
    /// ## What it does
    ///
    /// Unfolds the members, through other synonyms, view functions and class methods, and looks for a value that can be
    /// built and escapes them all. A value can be built if clients can write its constructors, if the module's own code
    /// builds it, or if the module has another synonym for it. Where the members' type is a variable, each visible
    /// instance is tried.
    ///
    /// The finding shows the value, the instance, what to add to the pragma, and the matches in the module that can
    /// crash. If existing synonyms complete the set, the fix adds them. A match in another module that is total only by
    /// the pragma, and misses such a value, gets a finding of its own, also when the pragma is a dependency's.
    ///
    /// It is silent where an invariant may make the pragma true: on a hidden representation whose module never builds
    /// the value, on gaps only in numbers, characters or strings, and on cases that types rule out.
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
    let (text, found) = (&context.text, context.found);
    let at_pragmas = found.unsound_sets.iter().map(|set| describe(text, set));
    at_pragmas.chain(found.crash_sites.iter().map(|site| describe_crash(text, site))).collect()
}

fn describe(text: &Text<'_>, set: &UnsoundSet) -> Finding {
    let message = format!("this COMPLETE pragma is false: no member matches {}", escaping(&set.escape));
    let additions = [&set.synonyms[..], &set.constructors].concat();
    let advice = match (additions.is_empty(), set.unnamed.is_empty()) {
        (true, _) => "add a synonym for what escapes, or remove the pragma".to_owned(),
        (false, true) => format!("add {} to the pragma", quoted(&additions, "and")),
        (false, false) => {
            let (additions, left) = (quoted(&additions, "and"), quoted(&set.unnamed, "and"));
            format!("add {additions} to the pragma, and a synonym for what is still left: {left}")
        }
    };
    Finding::new(&RULE, set.pragma, message, "GHC takes this on trust")
        .with_labels(&set.crashing, "this match relies on it, and can crash")
        .with_help(advice)
        .with_fix(fix(text, set))
}

fn describe_crash(text: &Text<'_>, site: &CrashSite) -> Finding {
    let (subject, values) = (subject(&site.kind), escaping(&site.escape));
    let message = format!("{subject} crashes on {values}, because it relies on a false COMPLETE pragma");
    Finding::new(&RULE, text.first_line(site.span), message, "GHC takes this match for total")
        .with_place(&site.pragma, "the false pragma")
        .with_help("handle the missing values here; once the pragma is corrected, GHC will ask for them too")
        .with_fix(Err(NoFix::OtherModule))
}

fn escaping(escape: &Escape) -> String {
    quoted(&escape.values, "or") + &at_instances(&escape.instances)
}

fn fix(text: &Text<'_>, set: &UnsoundSet) -> Result<Fix, NoFix> {
    if !set.unnamed.is_empty() || set.synonyms.is_empty() && set.constructors.is_empty() {
        return Err(NoFix::NothingToAdd);
    }
    if !set.constructors.is_empty() {
        return Err(NoFix::ExposesConstructors);
    }
    NoFix::check(set.obstacle.as_ref())?;
    let title = format!("Add {} to the pragma", quoted(&set.synonyms, "and"));
    Ok(Fix { title, edits: vec![place::after_item(text, set.last_member, &set.synonyms)] })
}
