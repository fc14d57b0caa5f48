//! Findings as data. Only the command line knows how they are printed.

use pslint_analyzer::facts::Remote;
use pslint_analyzer::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Note,
    Warning,
    /// GHC rejects the code.
    Error,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static str,
    pub level: Level,
    /// One line that stands alone in the `short` format.
    pub message: String,
    pub primary: Label,
    pub related: Vec<Label>,
    /// Related places in other files.
    pub elsewhere: Vec<(Remote, String)>,
    /// Advice, each entry possibly of several lines.
    pub help: Vec<String>,
    /// Keeps what the program does.
    pub fix: Option<Fix>,
    /// Leaves work for the author, as the new clauses of a match do. It is applied only on request.
    pub unsafe_fix: Option<Fix>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    /// Edits that other fixes may need too, such as imports, come before the last one.
    pub edits: Vec<Edit>,
}

/// Replaces a range of the decoded file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}
