//! Whether a line can safely be written beside a declaration.

use super::Checker;
use crate::facts::Obstacle;
use crate::span::Span;
use crate::syntax::extensions::Extension;

impl Checker<'_, '_> {
    pub(super) fn obstacle_beside(&self, declaration: Span) -> Option<Obstacle> {
        let text = &self.module.text;
        if !self.module.interface.extensions.has(Extension::PatternSynonyms) {
            return Some(Obstacle::NeedsExtension("PatternSynonyms"));
        }
        if !text.is_verbatim(declaration) || text.crosses_conditional(declaration) {
            return Some(Obstacle::Preprocessor);
        }
        let before = self.text(Span::new(0, declaration.start)).trim_end_matches([' ', '\t']);
        let after = text.code().get(declaration.end as usize..).unwrap_or_default();
        let starts_line = before.is_empty() || before.ends_with('\n');
        let is_explicit = before.trim_end().ends_with([';', '{']) || after.trim_start().starts_with([';', '}']);
        (!starts_line || is_explicit || self.module.parsed.module.has_braces).then_some(Obstacle::Layout)
    }

    /// Whether a branch that CPP left out holds this text, in any case.
    pub(super) fn inactive_text_has(&self, word: &str) -> bool {
        let (text, word) = (&self.module.text, word.to_lowercase());
        let branches = text.inactive.iter().filter_map(|span| text.file.text.get(span.range()));
        branches.map(str::to_lowercase).any(|branch| branch.contains(&word))
    }
}
