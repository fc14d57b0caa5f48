//! Types, constraints and inference.
//!
//! # One declaration, from source to result
//!
//! ```haskell
//! data Tag a where { IntTag :: Tag Int; BoolTag :: Tag Bool }
//! type family Key a where Key Char = Int
//!
//! name :: Tag (Key Char) -> String
//! name IntTag = "int"
//! ```
//!
//! The coverage checker finds that `name` leaves out `BoolTag`, and needs types to know whether that matters.
//!
//! 1. [`convert`] turns the written signature into a [`Type`], with its names resolved. Nothing in it is
//!    polymorphic in kinds, so [`kinds`] has nothing to add.
//! 2. [`signatures`] gives each constructor a [`PatternType`]. `BoolTag` matches any `Tag u` and provides `u ~ Bool`.
//! 3. [`infer`] checks the clause against the signature, and records that the argument is a `Tag (Key Char)`.
//! 4. The checker asks [`assume`] to add `Key Char ~ Bool` to the [`givens`].
//! 5. [`normal`] exposes the head of each side. For that, [`families`] reduces `Key Char` to `Int`.
//! 6. `Int ~ Bool` is a contradiction. So `BoolTag` cannot occur, and the match is complete.
//!
//! # Unknown proves nothing
//!
//! Had `Key` come from a module that is not at hand, step 5 would give [`Type::Unknown`]. That type unifies with
//! everything and is apart from nothing. Step 6 would say that the givens may be contradictory, and the match would be
//! undecided.
//!
//! # Layers
//!
//! Each row uses only the rows above it, but for answers that are computed on demand and cached in the engine: an
//! alias is converted when it is first expanded, and a function without a signature is inferred when it is first used.
//!
//! | Files | Job |
//! |---|---|
//! | this file, [`declared`], [`givens`], [`numbered`] | Plain data. |
//! | [`engine`] | The caches and the budget; building and traversing types. |
//! | [`convert`] | From written types to `Type`, with names resolved. |
//! | [`normal`], [`families`], [`assume`], [`cycles`] | Equality. |
//! | [`kinds`] | The kinds of declarations, and the kind arguments in types. |
//! | [`instances`], [`equations`], [`signatures`], [`print`], [`writable`] | What declarations say, and the way back to text. |
//! | [`infer`], [`entities`] | The types of expressions and patterns, and of any top-level name. |

pub mod assume;
pub mod convert;
pub mod cycles;
pub mod declared;
pub mod engine;
pub mod entities;
pub mod equations;
pub mod families;
pub mod givens;
pub mod infer;
pub mod instances;
pub mod kinds;
pub mod normal;
pub mod numbered;
pub mod print;
mod reductions;
pub mod signatures;
pub mod writable;

use smallvec::SmallVec;

use std::cell::Cell;

use crate::resolve::{DefId, known};
use crate::symbol::Symbol;

pub type Ty<'t> = &'t Type<'t>;

#[derive(Clone, Copy, Debug)]
pub enum Type<'t> {
    Unknown,
    /// A type constructor, class, alias, family or promoted constructor, with its kind arguments and then as many
    /// written ones as it has so far.
    Con(DefId, &'t [Ty<'t>]),
    /// A saturated family that does not reduce. Only normalisation makes these.
    Stuck(DefId, &'t [Ty<'t>]),
    App(Ty<'t>, Ty<'t>),
    /// Bound by an enclosing `Forall`, or a parameter of a declaration.
    Bound(Symbol),
    /// An arbitrary but fixed type.
    Rigid(Symbol, u32),
    /// A variable over which a binding without a signature was generalised; rigid within that binding.
    Generic(u32),
    Meta(&'t Meta<'t>),
    Forall(&'t Forall<'t>),
    Literal(TypeLiteral<'t>),
}

#[derive(Debug)]
pub struct Meta<'t> {
    pub number: u32,
    /// How many generalisations and local equalities enclose it.
    pub level: Cell<u32>,
    /// The number of the oldest metavariable whose solution holds this one, itself included.
    pub oldest_holder: Cell<u32>,
    pub kind: Cell<Ty<'t>>,
    pub solution: Cell<Option<Ty<'t>>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Forall<'t> {
    pub binders: &'t [Binder<'t>],
    pub context: &'t [Ty<'t>],
    pub body: Ty<'t>,
    /// Written with `forall`, so the binders scope over the definition.
    pub explicit: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Binder<'t> {
    pub name: Symbol,
    pub kind: Ty<'t>,
    pub visibility: Visibility,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// `forall {a}.`, which a type application passes over.
    Inferred,
    /// `forall a.`
    Specified,
    /// `forall a ->`
    Required,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeLiteral<'t> {
    Number(i128),
    Text(&'t str),
    Char(u32),
}

/// `forall universals. required => forall existentials. provided => arguments -> result`
#[derive(Clone, Copy, Debug)]
pub struct PatternType<'t> {
    /// The universals and then the existentials, with their kinds.
    pub binders: &'t [Binder<'t>],
    pub universals: &'t [Symbol],
    pub required: &'t [Ty<'t>],
    pub existentials: &'t [Symbol],
    pub provided: &'t [Ty<'t>],
    pub arguments: &'t [Ty<'t>],
    pub result: Ty<'t>,
}

/// The answer to a comparison, from the strongest yes to the strongest no.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Yes,
    /// It depends on a variable or on a family that does not reduce.
    Open,
    Unknown,
    No,
}

impl<'t> Meta<'t> {
    pub fn new(number: u32, level: u32, kind: Ty<'t>) -> Meta<'t> {
        let (level, oldest_holder, kind) = (Cell::new(level), Cell::new(number), Cell::new(kind));
        Meta { number, level, oldest_holder, kind, solution: Cell::new(None) }
    }
}

impl<'t> PatternType<'t> {
    /// A type with no variables and no contexts.
    pub fn plain(arguments: &'t [Ty<'t>], result: Ty<'t>) -> PatternType<'t> {
        PatternType {
            binders: &[],
            universals: &[],
            required: &[],
            existentials: &[],
            provided: &[],
            arguments,
            result,
        }
    }

    pub fn universal_binders(&self) -> &'t [Binder<'t>] {
        &self.binders[..self.universals.len()]
    }

    pub fn existential_binders(&self) -> &'t [Binder<'t>] {
        &self.binders[self.universals.len()..]
    }
}

pub type Substitution<'t> = SmallVec<[(Symbol, Ty<'t>); 4]>;

/// Each name with the type at its position.
pub fn paired<'t>(names: &[Symbol], types: &[Ty<'t>]) -> Substitution<'t> {
    match (names, types) {
        // The usual sizes, which are several times quicker to fill in than to collect.
        (&[a], &[x]) => Substitution::from_buf_and_len([(a, x); 4], 1),
        (&[a, b], &[x, y]) => Substitution::from_buf_and_len([(a, x), (b, y), (b, y), (b, y)], 2),
        _ => names.iter().copied().zip(types.iter().copied()).collect(),
    }
}

impl<'t> Type<'t> {
    /// Looks through solved metavariables.
    #[inline]
    pub fn solved(&'t self) -> Ty<'t> {
        if matches!(self, Type::Meta(_)) { self.follow_solutions() } else { self }
    }

    fn follow_solutions(&'t self) -> Ty<'t> {
        let mut current = self;
        while let Type::Meta(meta) = current
            && let Some(solution) = meta.solution.get()
        {
            current = solution;
        }
        // Shorten the chain for the next visit.
        let mut link = self;
        while let Type::Meta(meta) = link
            && let Some(next) = meta.solution.get()
        {
            meta.solution.set(Some(current));
            link = next;
        }
        current
    }

    pub fn is_call_stack(&self) -> bool {
        matches!(self, Type::Con(def, _) if def.name == known::HAS_CALL_STACK.def().name)
    }

    /// The number of a variable that local equalities can refine.
    pub fn rigid_number(&self) -> Option<u32> {
        match *self {
            Type::Rigid(_, number) | Type::Generic(number) => Some(number),
            _ => None,
        }
    }
}
