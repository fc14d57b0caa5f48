//! What it takes to write new cases into a match: their patterns, the match's layout, and the imports that they need.

use crate::span::Span;

/// The cases that make an incomplete match total.
#[derive(Clone, Debug)]
pub struct Completion {
    /// In the order in which to write them, each with one pattern for each column.
    pub cases: Vec<Vec<String>>,
    /// Constructors that no import can bring into scope. The last case is then a catch-all, which stands for them.
    pub hidden: Vec<String>,
    pub imports: Vec<NewImport>,
    /// The right-hand side of each new case: `undefined`, as the module can write it.
    pub placeholder: String,
    pub site: Result<Site, EditObstacle>,
}

/// The cases that take a wildcard's place. Its clause is written once for each.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub patterns: Vec<String>,
    /// The clauses up to the wildcard's own, which is the last.
    pub layout: Clauses,
    pub imports: Vec<NewImport>,
}

/// Where new cases go.
#[derive(Clone, Debug)]
pub enum Site {
    AfterClauses(Clauses),
    /// The last clause matches everything but for its guards, so it needs one more guard.
    AfterGuard {
        /// From the bar to the end of the right-hand side.
        last: Span,
        /// `otherwise` or `True`, as the module can write it.
        condition: String,
        open_block: Option<OpenBlock>,
    },
    /// The match has no alternatives, and ends with `of` or `\case`.
    AfterKeyword,
    /// The match has no alternatives. The span is what stands between its braces.
    BetweenBraces(Span),
}

/// The layout of the clauses that a match has.
#[derive(Clone, Debug)]
pub struct Clauses {
    /// The part of each clause before its guards or its arrow.
    pub left_sides: Vec<Span>,
    /// The last clause, with its `where`.
    pub last: Span,
    /// The `;` or `{` before the last clause. Without one, layout sets the clauses apart.
    pub separator: Option<Span>,
    pub open_block: Option<OpenBlock>,
}

/// The outermost block that is still open where a clause or a right-hand side ends.
#[derive(Clone, Copy, Debug)]
pub struct OpenBlock {
    /// How many columns lie to its left.
    pub indentation: usize,
    /// A line at its column may start with `|`.
    pub takes_guards: bool,
}

/// Why new cases cannot be written into a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditObstacle {
    /// The match comes from a macro, has other clauses under another CPP condition, or lacks a name that is a macro.
    Preprocessor,
    /// The last clause ends in a block that would take any new text for its own.
    OpenBlock,
    /// A new clause would take the code after the match for its own, as it would a second `where`.
    FollowingCode,
    /// The alternatives are commands of arrow notation, and `undefined` is none.
    ArrowCommand,
    /// The module has linear functions, which may not drop an argument.
    LinearTypes,
    /// `undefined` or `otherwise` is not in scope, and cannot be imported.
    NoPlaceholder,
    /// A wildcard may stand for more cases than could be listed.
    UnlistedCases,
    /// A wildcard stands for a constructor that the module cannot import.
    HiddenConstructor,
    /// A wildcard's cases would evaluate something that the match leaves alone.
    Strictness,
    /// The variable is bound by a field pun or by `..`.
    Pun,
}

/// A change to the imports that brings some names into scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewImport {
    pub module: String,
    /// As the new cases write them.
    pub names: Vec<String>,
    pub change: ImportChange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportChange {
    /// More items after the last one of a list.
    Items { last: Span, items: Vec<String> },
    /// A list of constructors after a type that is imported without any.
    Children { parent: Span, children: Vec<String> },
    /// A new declaration below the last import.
    Declaration { last: Span, text: String },
}
