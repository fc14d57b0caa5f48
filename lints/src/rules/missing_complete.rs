use pslint_analyzer::facts::{MissingSet, Motive};

use crate::finding::{Finding, Fix};
use crate::fix::{NoFix, place};
use crate::lint::Context;
use crate::text::Text;
use crate::wording::{complete_pragma, quoted, with_code};

declare_rule! {
    /// Exported synonyms cover a type, and no COMPLETE pragma says so.
    ///
    /// ## What it does
    ///
    /// Unfolds a module's exported synonyms, and reports a group that provably covers a type, if there is a sign that
    /// it is meant to: one synonym is total by itself, the real constructors are hidden, or a match in the module is
    /// total only once its synonyms are unfolded. Constructors are hidden if their module does not export them, or if
    /// the package keeps that module in `other-modules`. The fix inserts the pragma.
    ///
    /// It is silent on views that are not known to be total, on named constants, on groups that cover a GADT at only
    /// one index, and where a splice or an inactive CPP branch may hold the pragma.
    ///
    /// ## Why
    ///
    /// Without the pragma, GHC calls every match on these synonyms incomplete. Users then add a catch-all, which hides
    /// the cases that they really miss. Only a module that defines a member can add the pragma.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Answers (Answer (Yes, No)) where
    ///
    /// newtype Answer = Answer Bool
    ///
    /// pattern Yes, No :: Answer
    /// pattern Yes = Answer True
    /// pattern No = Answer False
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Answers (Answer (Yes, No)) where
    ///
    /// newtype Answer = Answer Bool
    ///
    /// pattern Yes, No :: Answer
    /// pattern Yes = Answer True
    /// pattern No = Answer False
    ///
    /// {-# COMPLETE Yes, No #-}
    /// ```
    "missing-complete" { level: Note, default_on: true, fixable: true, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.missing_sets.iter().map(|set| describe(&context.text, set)).collect()
}

fn describe(text: &Text<'_>, set: &MissingSet) -> Finding {
    let verb = if set.members.len() == 1 { "covers" } else { "cover" };
    let message =
        format!("{} {verb} `{}`, but no COMPLETE pragma says so", quoted(&set.members, "and"), set.covered_type);
    let finding = |label: &str| Finding::new(&RULE, set.span, message, label);
    let pragma = complete_pragma(&set.members);
    match set.motive {
        Motive::TotalAlone => finding("it always matches, yet GHC assumes that it can fail"),
        Motive::HiddenConstructors => finding("with the constructors hidden, other modules cannot write a total match"),
        Motive::Match(span) => {
            finding("GHC does not look inside").with_label(span, "this match is total, yet GHC calls it incomplete")
        }
    }
    .with_help(with_code("add the pragma", &[&pragma]))
    .with_fix(fix(text, set, &pragma))
}

fn fix(text: &Text<'_>, set: &MissingSet, pragma: &str) -> Result<Fix, NoFix> {
    NoFix::check(set.obstacle.as_ref())?;
    let title = format!("Add a COMPLETE pragma for {}", quoted(&set.members, "and"));
    Ok(Fix { title, edits: vec![place::below(text, set.after, pragma)?] })
}
