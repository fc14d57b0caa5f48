//! Alternatives, which a value is tested against, and the sets of them that cover a type.

use std::cell::Cell;

use crate::facts::Cause;
use crate::resolve::{DefId, ModuleId};
use crate::symbol::Symbol;
use crate::syntax::Number;
use crate::syntax::ast::{Decl, Literal};

/// The exclusion group of exact literals. Those of constructors are the numbers of their sets.
const EXACT_LITERALS: u32 = u32::MAX;

/// A constructor, synonym or literal.
pub struct Alternative<'t> {
    pub number: u32,
    pub kind: Kind<'t>,
    /// The sets that it belongs to: for a constructor, first its data type's.
    pub sets: &'t [&'t Set<'t>],
    /// Matching it may teach something about types.
    pub refines: bool,
    pub strict_fields: &'t [u32],
    /// The strict fields whose declared types do not show that they are inhabited; worked out on demand.
    pub(super) possibly_empty_fields: Cell<Option<&'t [u32]>>,
    /// See `Catalogue::is_plain`; worked out on demand.
    pub(super) is_plain: Cell<Option<bool>>,
    /// An unknown constructor's name without its qualifier. Two of them differ for certain only if these do.
    pub bare_name: Option<Symbol>,
    /// For an unknown constructor, how many arguments a pattern has given it.
    pub seen_arity: Cell<usize>,
    /// Why a constructor may be absent from the user's build, or declared differently there.
    pub doubt: Option<&'static Cause>,
    /// Why it may belong to a set that is not at hand.
    pub unseen_set: Option<&'static Cause>,
}

#[derive(Clone, Copy)]
pub enum Kind<'t> {
    Constructor(DefId),
    Newtype(DefId),
    Synonym(DefId, Context),
    Unknown(DefId),
    Literal(Constant<'t>, Exactness),
}

/// Whether a synonym has a required context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    None,
    Required,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant<'t> {
    Integer(&'t Number<'t>),
    Fraction(&'t Number<'t>),
    Char(u32),
    String(&'t str),
    /// An unboxed literal with its suffix, such as `##`.
    Primitive(&'t (Constant<'t>, &'t str)),
}

/// Whether distinct literals are distinct values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Exactness {
    Exact,
    Overloaded,
    Unknown,
}

/// Constructors and synonyms that together cover a type.
pub struct Set<'t> {
    pub number: u32,
    pub members: &'t [DefId],
    pub origin: SetOrigin<'t>,
    /// The type after `::`.
    pub restriction: Option<DefId>,
    /// Why the members may not cover the type after all.
    pub doubt: Option<&'static Cause>,
    /// Types cannot rule out any member; worked out on demand.
    pub(super) always_possible: Cell<Option<bool>>,
    /// The members in the order in which to look for a value; worked out on demand.
    pub(super) search_order: Cell<Option<&'t [&'t Alternative<'t>]>>,
}

#[derive(Clone, Copy)]
pub enum SetOrigin<'t> {
    Data,
    Pragma(ModuleId, &'t Decl<'t>),
    Configuration,
}

impl<'t> Constant<'t> {
    pub fn of(literal: Literal<'t>) -> Constant<'t> {
        match literal {
            Literal::Integer(number, _) => Constant::Integer(number),
            Literal::Fraction(number, _) if number.is_whole() => Constant::Integer(number),
            Literal::Fraction(number, _) => Constant::Fraction(number),
            Literal::Char(code, _) => Constant::Char(code),
            Literal::String(&text, _) => Constant::String(text),
        }
    }
}

impl<'t> Alternative<'t> {
    pub fn def(&self) -> Option<DefId> {
        match self.kind {
            Kind::Constructor(def) | Kind::Newtype(def) | Kind::Synonym(def, _) | Kind::Unknown(def) => Some(def),
            Kind::Literal(..) => None,
        }
    }

    /// No value matches two alternatives of one group: the constructors of a type, or the exact literals.
    pub fn exclusion_group(&self) -> Option<u32> {
        match self.kind {
            Kind::Constructor(_) => self.sets.first().map(|set| set.number),
            Kind::Literal(_, Exactness::Exact) => Some(EXACT_LITERALS),
            _ => None,
        }
    }

    /// Whether no value matches both.
    pub fn excludes(&self, other: &Alternative<'t>) -> bool {
        self.number != other.number
            && self.exclusion_group().is_some_and(|group| other.exclusion_group() == Some(group))
    }

    pub fn is_in_pragma(&self) -> bool {
        self.sets.iter().any(|set| !set.is_data())
    }

    /// Whether its failure may complete a set that is not at hand.
    pub fn may_complete_unseen_set(&self) -> bool {
        matches!(self.kind, Kind::Unknown(_)) || self.unseen_set.is_some()
    }

    pub fn can_fail(&self) -> bool {
        match self.kind {
            Kind::Newtype(_) => false,
            Kind::Constructor(_) => self.sets.first().is_some_and(|set| set.members.len() > 1 || set.doubt.is_some()),
            _ => true,
        }
    }
}

impl Set<'_> {
    pub fn is_data(&self) -> bool {
        matches!(self.origin, SetOrigin::Data)
    }
}
