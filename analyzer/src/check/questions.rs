//! What a caller may ask of a check, beyond what every check answers.

/// Questions that cost time, and so are answered only when asked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Questions {
    pub record_selectors: bool,
    pub bangs: bool,
    /// Fills `ModuleFacts::synonyms`.
    pub describe_synonyms: bool,
}
