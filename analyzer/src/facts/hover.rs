//! Answers about one place in a module, for an editor.

use crate::span::Span;

/// A synonym, as it appears from a module that names it.
#[derive(Clone, Debug)]
pub struct SynonymInfo {
    /// The name that was asked about.
    pub span: Span,
    pub name: String,
    /// As declared or inferred.
    pub pattern_type: Option<String>,
    /// Absent if only its interface is known.
    pub definition: Option<String>,
    /// The members of each visible set that holds it.
    pub complete_sets: Vec<Vec<String>>,
}
