use pslint_analyzer::facts::UnexportedSynonyms;
use pslint_analyzer::span::Span;

use crate::finding::{Edit, Finding, Fix};
use crate::fix::NoFix;
use crate::lint::Context;
use crate::wording::quoted;

declare_rule! {
    /// A synonym is neither exported nor used, though its type is exported with `(..)`.
    ///
    /// ## What it does
    ///
    /// Reports a synonym for a type `T` if the module exports `T (..)`, does not export the synonym, and does not use
    /// it. The fix bundles all such synonyms with `T`, together with their fields.
    ///
    /// It is silent where a splice or an inactive CPP branch may use the synonym.
    ///
    /// ## Why
    ///
    /// `T (..)` exports a type's constructors, but not the synonyms that are defined beside it. When a constructor is
    /// replaced by a synonym of the same name, the module still compiles, and its users lose the name.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Units (Kelvin (..)) where
    ///
    /// newtype Kelvin = Kelvin Int
    ///
    /// pattern Freezing :: Kelvin
    /// pattern Freezing = Kelvin 273
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// {-# LANGUAGE PatternSynonyms #-}
    /// module Units (Kelvin (.., Freezing)) where
    ///
    /// newtype Kelvin = Kelvin Int
    ///
    /// pattern Freezing :: Kelvin
    /// pattern Freezing = Kelvin 273
    /// ```
    "unexported-synonym" { level: Note, default_on: true, fixable: true, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    context.found.unexported_synonyms.iter().flat_map(describe).collect()
}

fn describe(group: &UnexportedSynonyms) -> impl Iterator<Item = Finding> {
    let parent = &group.parent;
    group.synonyms.iter().map(move |(name, span)| {
        let message = format!("`{name}` is neither exported nor used: `{parent} (..)` does not include synonyms");
        Finding::new(&RULE, *span, message, "no other module can see it")
            .with_label(group.item, "this leaves it out")
            .with_help(format!("export it as `{parent} (.., {name})`, or delete it"))
            .with_fix(fix(group))
    })
}

/// One edit serves all the synonyms of a type, since separate edits of one list would each wait for a new round.
fn fix(group: &UnexportedSynonyms) -> Result<Fix, NoFix> {
    let at = group.insert_at.clone().map_err(NoFix::Blocked)?;
    let edit = Edit { span: Span::new(at, at), replacement: format!(", {}", group.additions.join(", ")) };
    Ok(Fix { title: format!("Bundle {} with `{}`", quoted(&group.additions, "and"), group.parent), edits: vec![edit] })
}
