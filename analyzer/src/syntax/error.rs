//! What the parser reports.

use crate::span::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub kind: SyntaxErrorKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// `expected` names a piece of grammar, such as "a pattern" or "`=`".
    Unexpected { expected: &'static str },
    /// A token or form that is wrong in itself, such as "unterminated string".
    Malformed(&'static str),
    /// What GHC rejects before it parses, in a literate file or a directive of CPP.
    Preprocessing(String),
    /// `form` names the syntax, such as "`\\case`".
    MissingExtension { form: &'static str, extension: &'static str },
    /// `pattern P x <- p | guard`, which was proposed and never adopted.
    SynonymGuard,
    /// `pattern P x <- p1 | p2`, likewise.
    BranchingSynonym,
    /// `pattern P(..)` in a list, likewise.
    SynonymWithChildren,
    /// `T(.., P)` in an import list.
    BundleInImport,
    /// `T(.., P)` in an export list without `PatternSynonyms`.
    BundleWithoutExtension,
    /// Two operators that their fixities forbid to stand side by side.
    FixityClash { left: String, right: String },
}
