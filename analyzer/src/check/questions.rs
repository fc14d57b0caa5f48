//! What a caller may ask of a check, beyond what every check answers.

/// Questions that cost time, and so are answered only when asked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Questions {
    pub record_selectors: bool,
    pub bangs: bool,
    /// Fills `Found::refutable_binds`.
    pub binds: bool,
    /// Fills `Found::wildcards` with those that stand for constructors of a type that `closed-types` lists.
    pub closed_types: bool,
    /// Fills it with all that stand for some cases.
    pub wildcards: bool,
    /// Fills `ModuleFacts::synonyms`.
    pub describe_synonyms: bool,
}
