//! Verdicts on matches.

use super::{Completion, EditObstacle, Expansion, Place};
use crate::span::Span;
use crate::symbol::Symbol;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MatchKind {
    Function(Symbol),
    Case,
    LambdaCase,
    LambdaCases,
    MultiIf,
    /// The guards of a pattern binding.
    BindingGuards,
    Lambda,
    PatternBinding,
    LazyPattern,
    RecordUpdate,
}

#[derive(Clone, Debug)]
pub struct Incomplete {
    pub kind: MatchKind,
    /// Starts where GHC's warning does, and covers the whole match.
    pub span: Span,
    /// The first few missing cases.
    pub missing: Vec<Witness>,
    pub more_missing: bool,
    /// Some guard can fail on a missing case.
    pub guarded: bool,
    /// The pragmas whose members the missing cases name.
    pub pragmas: Vec<Place>,
    /// The match is total once its synonyms are unfolded, and this pragma would tell GHC so.
    pub wanted_pragma: Option<WantedPragma>,
    /// It defines a function, and writes it between its first two arguments.
    pub is_infix: bool,
    /// `None` for a match that has room for only one pattern.
    pub completion: Option<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// One per column, ready to paste: in parentheses where the kind of match needs them.
    pub patterns: Vec<String>,
    /// Variables in `patterns` that stand for any value but these literals.
    pub exclusions: Vec<(String, Vec<String>)>,
}

#[derive(Clone, Debug)]
pub struct WantedPragma {
    pub members: Vec<String>,
    /// The modules that define a member; anywhere else the pragma is an orphan.
    pub homes: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Unreachable {
    pub kind: MatchKind,
    /// The guards, else the clause's left-hand side.
    pub span: Span,
    /// It forces an argument, so deleting it changes what the match does with bottom.
    pub inaccessible: bool,
    pub reason: UnreachableReason,
    /// The pragmas that the verdict rests on.
    pub pragmas: Vec<Place>,
}

#[derive(Clone, Debug)]
pub enum UnreachableReason {
    /// These earlier clauses match all that it would.
    Covered(Vec<Span>),
    /// An enclosing match has ruled its values out.
    Enclosing,
    /// Its own patterns, guards or types admit no value.
    Impossible,
}

/// A clause that is dead once synonyms are unfolded.
#[derive(Clone, Debug)]
pub struct Shadowed {
    pub span: Span,
    /// Empty when no value can match the clause at all.
    pub hidden_by: Vec<Span>,
    /// A value that it matches, unless that hangs on a view that cannot be unfolded.
    pub example: Option<String>,
    /// The instances at which it matches any value, if its type is a variable.
    pub instances: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct PartialSelector {
    pub span: Span,
    pub field: String,
    /// The constructors that lack the field and can reach this use.
    pub constructors: Vec<String>,
}

/// A wildcard or variable that takes what the clauses before it leave over.
#[derive(Clone, Debug)]
pub struct Wildcard {
    pub span: Span,
    /// Each has one pattern.
    pub cases: Vec<Witness>,
    /// There may be other cases too.
    pub more_cases: bool,
    pub closed: Option<ClosedType>,
}

/// A type that `closed-types` lists, and of which a wildcard takes some constructors for good.
#[derive(Clone, Debug)]
pub struct ClosedType {
    pub name: String,
    pub expansion: Result<Expansion, EditObstacle>,
}

/// A `do` bind whose pattern can fail, in a monad where that throws.
#[derive(Clone, Debug)]
pub struct RefutableBind {
    /// The pattern.
    pub span: Span,
    pub missing: Vec<Witness>,
    pub more_missing: bool,
    /// The monad whose `fail` is called in the end, below any transformers.
    pub base_monad: String,
}

#[derive(Clone, Debug)]
pub struct Undecided {
    pub span: Span,
    pub cause: Cause,
    /// It is proved that every value matches. Only whether each clause is needed is in doubt.
    pub cannot_crash: bool,
    /// The dependency that most likely holds what the cause names.
    pub package: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    /// A name in the match may come from this module, which was not found.
    ModuleNotFound(String),
    /// A name in the match may come from this module, which is input to a preprocessor or could not be read.
    ModuleSkipped(String),
    /// A name in the match may come from this module, which its package lists but which has no file.
    ModuleWithoutFile(String),
    /// No module at hand declares this name; a splice or another version of a library may.
    UnknownName(String),
    Splice,
    UnknownType,
    /// The facts at hand for this package are of a version that the project does not pin.
    LibraryVersion(&'static str),
    /// A clause of the match did not parse or is ill-formed.
    BrokenCode,
    /// CPP chose its clauses, or a declaration that they use, by a condition whose value is unknown.
    Preprocessor,
    /// This compiler plugin may change what the module's syntax means.
    Plugin(String),
    /// GHC's own answer depends on details of its type checker or simplifier.
    Compiler,
    Budget,
}

impl Cause {
    /// The modules that `ModuleNotFound` names, the likeliest first.
    pub fn unfound_modules(&self) -> impl Iterator<Item = &str> {
        let listed = if let Cause::ModuleNotFound(listed) = self { listed.as_str() } else { "" };
        listed.split([',', ' ']).filter(|word| word.starts_with(char::is_uppercase))
    }

    /// Whether some declaration is not at hand.
    pub fn is_unseen(&self) -> bool {
        matches!(
            self,
            Cause::ModuleNotFound(_)
                | Cause::ModuleSkipped(_)
                | Cause::ModuleWithoutFile(_)
                | Cause::UnknownName(_)
                | Cause::Splice
                | Cause::LibraryVersion(_)
        )
    }
}
