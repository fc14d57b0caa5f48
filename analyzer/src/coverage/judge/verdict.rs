//! What the judge finds. Spans refer to the preprocessed text.

use crate::coverage::catalogue::Set;
use crate::coverage::witness::Value;
use crate::facts::{Cause, MatchKind, UnreachableReason};
use crate::resolve::DefId;
use crate::resolve::hir::Match;
use crate::span::Span;

/// What is known about one match.
pub struct Verdict<'t> {
    pub kind: MatchKind,
    pub span: Span,
    /// `None` for a lone pattern or a record update.
    pub body: Option<&'t Match<'t>>,
    pub missing: Option<Missing<'t>>,
    /// It is proved that no value falls through.
    pub is_total: bool,
    /// A binding such as `(a, b) = pair`, which cannot fail. It is judged only once types are known, so counting it
    /// would make the number of matches depend on the findings around it.
    pub is_uncounted: bool,
    /// In the order of the source.
    pub dead: Vec<Dead<'t>>,
    pub redundant_bangs: Vec<Span>,
    /// Of the branches asked about, those that are there only because GHC needs them for totality.
    pub demanded: Vec<Span>,
    /// Why some question about the match has no answer.
    pub doubt: Option<Cause>,
    /// Why it is unknown whether the types leave room for some branch that no other clause covers.
    pub liveness_doubt: Option<Cause>,
    /// Inferring the declaration's types might remove a doubt.
    pub wants_types: bool,
    /// The constructors and synonyms tested against each value that some synonym is tested against.
    pub groups: Vec<Vec<DefId>>,
    /// The pragmas on which totality rests, if no enclosing match has a say in it.
    pub trusted: Vec<&'t Set<'t>>,
}

impl Verdict<'_> {
    /// A verdict that says nothing yet.
    pub(super) fn open(kind: MatchKind, span: Span) -> Self {
        Verdict {
            kind,
            span,
            body: None,
            missing: None,
            is_total: false,
            is_uncounted: false,
            dead: Vec::new(),
            redundant_bangs: Vec::new(),
            demanded: Vec::new(),
            doubt: None,
            liveness_doubt: None,
            wants_types: false,
            groups: Vec::new(),
            trusted: Vec::new(),
        }
    }

    pub fn undecided(kind: MatchKind, span: Span, cause: Cause) -> Self {
        Verdict { wants_types: cause == Cause::UnknownType, doubt: Some(cause), ..Verdict::open(kind, span) }
    }

    pub fn total(kind: MatchKind, span: Span) -> Self {
        Verdict { is_total: true, ..Verdict::open(kind, span) }
    }

    /// Whether inferring types could neither change nor improve it.
    pub fn is_quiet(&self) -> bool {
        self.missing.is_none() && self.dead.is_empty() && !self.wants_types
    }

    pub fn has_findings(&self) -> bool {
        self.missing.is_some() || !self.dead.is_empty() || !self.redundant_bangs.is_empty()
    }

    /// Turns whatever was found into a doubt.
    pub fn withhold(&mut self, cause: Cause) {
        if self.has_findings() {
            (self.missing, self.doubt, self.wants_types) = (None, Some(cause), true);
            self.dead.clear();
            self.redundant_bangs.clear();
        }
    }
}

/// The values that fall through a match.
#[derive(Default)]
pub struct Missing<'t> {
    /// The first few, for a message.
    pub rows: Vec<Vec<Value<'t>>>,
    /// There are more than these.
    pub more: bool,
    /// All guards of some clause can fail.
    pub guarded: bool,
    /// The pragmas whose members the rows name.
    pub pragmas: Vec<&'t Set<'t>>,
    pub completion: Completion<'t>,
}

/// Clauses to append to a match, in this order. None of them is redundant.
#[derive(Default)]
pub struct Completion<'t> {
    pub rows: Vec<Vec<Value<'t>>>,
    /// It is proved that they make the match total. Otherwise a catch-all has to follow them.
    pub is_total: bool,
}

/// A branch that no value reaches.
pub struct Dead<'t> {
    pub span: Span,
    /// It forces a value, so it cannot simply be deleted.
    pub inaccessible: bool,
    pub reason: UnreachableReason,
    /// The pragmas that the verdict rests on.
    pub pragmas: Vec<&'t Set<'t>>,
}

/// A use of a selector that some constructor without the field can reach.
pub struct Selection {
    pub span: Span,
    pub field: DefId,
    pub lacking: Vec<DefId>,
}
