//! Doubt about the code itself: the matches that GHC checks may not be those that are written.

use super::Walker;
use crate::facts::Cause;
use crate::resolve::hir::Match;
use crate::resolve::known;
use crate::resolve::module::SourceModule;
use crate::source;
use crate::span::Span;

impl<'t> Walker<'_, 't> {
    /// Why nothing found at this place can be reported.
    pub(super) fn doubt_at(&self, span: Span) -> Option<Cause> {
        let module = self.catalogue.engine.program.source(self.lowerer.module())?;
        if self.is_under_guess || module.text.is_guessed(span) {
            return Some(Cause::Preprocessor);
        }
        source_plugin(module).map(|plugin| Cause::Plugin(plugin.to_owned()))
    }

    /// Whether CPP chose a clause's patterns on a guess, or left a clause out on one. What the match tells the matches
    /// inside it is then in doubt too.
    ///
    /// ```haskell
    /// #if MIN_VERSION_vendor(2,0,0)
    /// f Nothing = 0
    /// #endif
    /// f m = case m of Just n -> n
    /// ```
    pub(super) fn has_guessed_clauses(&self, body: &Match<'t>) -> bool {
        self.catalogue.engine.program.source(self.lowerer.module()).is_some_and(|module| {
            module.text.is_guessed(body.span) && body.clauses.iter().any(|clause| module.text.is_guessed(clause.left))
        })
    }
}

/// A plugin that may give the module's syntax another meaning.
fn source_plugin<'m>(module: &'m SourceModule<'_>) -> Option<&'m str> {
    let plugins = source::plugins(module.unit.ghc_options.iter().chain(&module.text.file_options));
    plugins.into_iter().find(|plugin| !known::leaves_matches_alone(plugin))
}
