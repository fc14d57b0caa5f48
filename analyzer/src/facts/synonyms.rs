//! Facts about synonyms, COMPLETE sets and bundles that GHC accepts.

use super::{MatchKind, Place};
use crate::span::Span;

/// Why text cannot safely be written into a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    UnknownType,
    NotInScope(String),
    NeedsExtension(&'static str),
    /// Without kind annotations, the signature would be read at other kinds than the inferred ones.
    Kinds,
    /// A provided constraint mentions an existential that no argument determines.
    Ambiguous,
    /// Without a `forall`, a universal variable would be read as an existential one.
    Quantifier,
    /// The place comes from a macro, or the text would hold in only some CPP branches.
    Preprocessor,
    /// The module's top level uses explicit braces, or several declarations share the line.
    Layout,
}

#[derive(Clone, Debug)]
pub struct Unsigned {
    /// As a signature spells it: an operator is in parentheses.
    pub name: String,
    pub name_span: Span,
    pub declaration: Span,
    pub exported: bool,
    /// The inferred pattern type.
    pub signature: Option<String>,
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone, Debug)]
pub struct UnsoundSet {
    pub pragma: Span,
    /// The last member, after which more can be added.
    pub last_member: Span,
    pub escape: Escape,
    /// The module's other synonyms that match escaping values.
    pub synonyms: Vec<String>,
    /// What escapes even those: whole constructors that are in scope, and other values.
    pub constructors: Vec<String>,
    pub unnamed: Vec<String>,
    pub obstacle: Option<Obstacle>,
    /// Matches in this module that trust the pragma and fail on an escaping value.
    pub crashing: Vec<Span>,
}

/// The first few values that match no member of a set, or no clause of a match.
#[derive(Clone, Debug)]
pub struct Escape {
    /// As patterns. Every value of each escapes.
    pub values: Vec<String>,
    /// The instances at which they do, if their type is a variable.
    pub instances: Vec<String>,
}

/// A match that is total only by a false pragma of another module.
#[derive(Clone, Debug)]
pub struct CrashSite {
    pub kind: MatchKind,
    pub span: Span,
    pub escape: Escape,
    pub pragma: Place,
}

#[derive(Clone, Debug)]
pub struct UnusableSet {
    pub pragma: Span,
    pub member: TypedName,
    /// Another member, or the type after `::` (which has no name).
    pub conflicts_with: TypedName,
}

#[derive(Clone, Debug)]
pub struct TypedName {
    pub name: Option<String>,
    pub span: Span,
    pub ty: String,
}

#[derive(Clone, Debug)]
pub struct MissingSet {
    /// The name in the first member's definition.
    pub span: Span,
    /// As a pragma spells them.
    pub members: Vec<String>,
    pub covered_type: String,
    pub motive: Motive,
    /// The declaration after which the pragma belongs.
    pub after: Span,
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone, Debug)]
pub enum Motive {
    TotalAlone,
    HiddenConstructors,
    /// This match is total only once unfolded.
    Match(Span),
}

#[derive(Clone, Debug)]
pub struct BrokenBuilder {
    pub name: String,
    pub equation: Span,
    pub matcher: Span,
    /// The right-hand side of the branch.
    pub built: String,
    /// The equation names fewer arguments than the synonym has, so `built` is a function.
    pub is_point_free: bool,
    /// With the arguments by name, and with constants for those that can have one.
    pub trip: RoundTrip,
    pub example: Option<RoundTrip>,
    /// The instances at which it breaks, if its type is a variable.
    pub instances: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct RoundTrip {
    /// The synonym applied to its arguments, as in `Size w h`.
    pub call: String,
    /// What matching the built value gives back, as in `Size h w`; `None` if the match fails.
    pub matched: Option<String>,
}

#[derive(Clone, Debug)]
pub struct LoopingBuilder {
    pub name: String,
    pub equation: Span,
    /// `None` if the call is in a function that the builder uses.
    pub call: Option<Span>,
    /// The other builders on the loop.
    pub through: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct SuspiciousBundle {
    pub item: Span,
    pub synonym: String,
    pub parent: String,
    pub definition: Place,
    pub result_type: String,
    /// The equality that pins the result to another type; `None` if the result's shape does not fit.
    pub equality: Option<String>,
}

#[derive(Clone, Debug)]
pub struct PartialBundle {
    pub item: Span,
    pub parent: String,
    pub left_out: Vec<String>,
    pub whole: Whole,
}

/// The unused synonyms for one type, which its export `T (..)` leaves out.
#[derive(Clone, Debug)]
pub struct UnexportedSynonyms {
    pub item: Span,
    pub parent: String,
    /// Each with its name in its definition.
    pub synonyms: Vec<(String, Span)>,
    /// The synonyms and their fields.
    pub additions: Vec<String>,
    /// The end of the item's last entry.
    pub insert_at: Result<u32, Obstacle>,
}

#[derive(Clone, Debug)]
pub enum Whole {
    CompleteSet(Place),
    /// The fields of this record synonym.
    Fields(String),
}

#[derive(Clone, Debug)]
pub struct SynonymDescription {
    pub name: String,
    pub span: Span,
    pub direction: SynonymDirection,
    pub form: crate::syntax::ast::SynonymForm,
    pub fields: Vec<String>,
    pub has_signature: bool,
    pub pattern_type: Option<String>,
    pub builder_type: Option<String>,
    /// The types with which its module exports it.
    pub bundles: Vec<String>,
    pub complete_sets: Vec<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SynonymDirection {
    OneWay,
    Implicit,
    Explicit,
}
