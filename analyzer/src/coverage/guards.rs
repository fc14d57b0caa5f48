//! Guard trees, and the variables that they speak of.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::{Alternative, Catalogue, Kind};
use crate::facts::Cause;
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;
use crate::span::Span;
use crate::types::Ty;
use crate::with_stack;

/// Shorter choices are searched without an index.
const MIN_INDEXED_ARMS: usize = 8;
/// Shorter choices keep their order, which is the natural one for examples.
const MIN_REORDERED_ARMS: usize = 16;

/// A value. A field is named by its path, so all clauses that look at it speak of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var(pub u32);

#[derive(Clone, Copy)]
pub enum Origin<'t> {
    /// The type is filled in by the first pattern that knows it.
    Root(Option<Ty<'t>>),
    Field {
        parent: Var,
        alternative: &'t Alternative<'t>,
        key: FieldKey,
    },
}

impl Origin<'_> {
    fn is_tail(&self) -> bool {
        let Origin::Field { alternative, key, .. } = *self else { return false };
        key == FieldKey::Position(1) && alternative.def() == Some(DefId::CONS)
    }
}

#[derive(Clone, Copy)]
pub struct VarInfo<'t> {
    pub origin: Origin<'t>,
    pub root: Var,
    /// The variable whose bottom it shares: itself, or the newtype around it.
    pub wrapper: Var,
    /// The variable whose type it has: itself, or a list's first tail, so that long lists stay linear.
    pub typed_like: Var,
    /// It is a strict field, or a constructor's application.
    pub evaluated: bool,
    /// It is the result of a call, so not every value is possible for it.
    pub opaque: bool,
    /// Some pattern tests it against an unknown constructor.
    pub meets_unknown: bool,
    /// Some pattern tests it against a synonym.
    pub meets_synonym: bool,
    /// A bang comes after such a test. GHC then takes it for evaluated already, and does not look at its type.
    pub is_forced_late: bool,
    /// It was built by this constructor from these arguments.
    pub known: Option<(&'t Alternative<'t>, &'t [Var])>,
}

#[derive(Default)]
pub struct Vars<'t> {
    pub all: Vec<VarInfo<'t>>,
    fields: FxHashMap<(Var, u32, FieldKey), Var>,
}

impl<'t> std::ops::Index<Var> for Vars<'t> {
    type Output = VarInfo<'t>;

    fn index(&self, var: Var) -> &VarInfo<'t> {
        &self.all[var.0 as usize]
    }
}

impl<'t> Vars<'t> {
    pub fn clear(&mut self) {
        self.all.clear();
        self.fields.clear();
    }

    pub fn root(&mut self, ty: Option<Ty<'t>>, opaque: bool) -> Var {
        let var = Var(self.all.len() as u32);
        self.all.push(VarInfo {
            origin: Origin::Root(ty),
            root: var,
            wrapper: var,
            typed_like: var,
            evaluated: false,
            opaque,
            meets_unknown: false,
            meets_synonym: false,
            is_forced_late: false,
            known: None,
        });
        var
    }

    pub fn known(&mut self, alternative: &'t Alternative<'t>, arguments: &'t [Var]) -> Var {
        let var = self.root(None, false);
        let info = &mut self.all[var.0 as usize];
        (info.known, info.evaluated) = (Some((alternative, arguments)), !matches!(alternative.kind, Kind::Newtype(_)));
        var
    }

    /// Whether a value is built by a newtype around a constructor, or holds one that is.
    pub fn wraps_constructor(&self, var: Var) -> bool {
        self[var].known.is_some_and(|(alternative, arguments)| {
            let is_newtype = matches!(alternative.kind, Kind::Newtype(_));
            arguments
                .iter()
                .any(|&inner| is_newtype && self[inner].known.is_some() || with_stack(|| self.wraps_constructor(inner)))
        })
    }

    /// Whether a guard takes apart a newtype that was built in sight.
    pub fn is_unwrapped_by(&self, guard: &Guard<'t>) -> bool {
        let Guard::Test(test) = guard else { return false };
        matches!(test.alternative.kind, Kind::Newtype(_)) && self[test.var].known.is_some()
    }

    pub fn give_type(&mut self, var: Var, ty: Ty<'t>) {
        if let Origin::Root(unset @ None) = &mut self.all[var.0 as usize].origin {
            *unset = Some(ty);
        }
    }

    /// A field that some pattern or expression has already named.
    pub fn existing_field(&self, parent: Var, alternative: &Alternative<'t>, key: FieldKey) -> Option<Var> {
        match (self[parent].known, key) {
            (Some((built, arguments)), FieldKey::Position(at)) if built.number == alternative.number => {
                arguments.get(at as usize).copied()
            }
            _ => self.fields.get(&(parent, alternative.number, key)).copied(),
        }
    }

    pub fn field(&mut self, parent: Var, alternative: &'t Alternative<'t>, key: FieldKey) -> Var {
        self.existing_field(parent, alternative, key).unwrap_or_else(|| {
            let (var, outer) = (Var(self.all.len() as u32), self[parent]);
            let is_strict =
                matches!(key, FieldKey::Position(at) if alternative.strict_fields.binary_search(&at).is_ok());
            let origin = Origin::Field { parent, alternative, key };
            self.fields.insert((parent, alternative.number, key), var);
            self.all.push(VarInfo {
                origin,
                typed_like: if origin.is_tail() && outer.origin.is_tail() { outer.typed_like } else { var },
                root: outer.root,
                wrapper: if matches!(alternative.kind, Kind::Newtype(_)) { outer.wrapper } else { var },
                evaluated: is_strict,
                opaque: outer.opaque,
                meets_unknown: false,
                meets_synonym: false,
                is_forced_late: false,
                known: None,
            });
            var
        })
    }
}

#[derive(Clone, Copy)]
pub enum Guard<'t> {
    Force(Var, Force),
    /// Forces too, unless the alternative is a newtype's constructor.
    Test(Test<'t>),
    Any(&'t Choice<'t>),
    /// May pass or fail, for all that is known.
    Unsure(&'t Cause),
}

#[derive(Clone, Copy)]
pub enum Force {
    /// With the span of the pattern under it, if it is written.
    Bang(Option<Span>),
    EmptyCase,
}

#[derive(Clone, Copy)]
pub struct Test<'t> {
    pub var: Var,
    pub alternative: &'t Alternative<'t>,
    /// The names that inference gave to this pattern's existentials.
    pub existentials: &'t [Ty<'t>],
    /// Grows in the order in which tests run.
    pub order: u32,
}

/// Alternatives tried in turn: the clauses of a match, the branches of a clause, an or-pattern, or a view's clauses.
pub struct Choice<'t> {
    pub arms: &'t [Arm<'t>],
    /// The arms are a view function's, which crashes if none applies.
    pub is_view: bool,
    index: Option<Index<'t>>,
}

#[derive(Clone, Copy)]
pub struct Arm<'t> {
    pub guards: &'t [Guard<'t>],
    /// Run once the arm is chosen; their failure does not fall through to the next arm.
    pub then: &'t [Guard<'t>],
}

/// Finds the arms that can still match once the constructor of `var` is known.
struct Index<'t> {
    var: Var,
    family: u32,
    /// Alternative and arm, sorted.
    keyed: &'t [(u32, u32)],
    unkeyed: &'t [u32],
}

impl<'t> Arm<'t> {
    pub fn of(guards: &'t [Guard<'t>]) -> Arm<'t> {
        Arm { guards, then: &[] }
    }

    /// The first test that can fail, unless something else that can fail comes before it.
    pub fn key(&self) -> Option<&'t Test<'t>> {
        match self.guards.iter().find(|guard| guard.can_fail())? {
            Guard::Test(test) => Some(test),
            _ => None,
        }
    }
}

impl<'t> Choice<'t> {
    pub fn new(catalogue: &Catalogue<'_, 't>, arms: &[Arm<'t>], is_view: bool) -> &'t Choice<'t> {
        let engine = catalogue.engine;
        // Failing a pragma's member strikes it from its set, so such an arm is never skipped.
        let key = |arm: &Arm<'t>| {
            let test = arm.key().filter(|test| !test.alternative.is_in_pragma())?;
            Some((test.var, test.alternative.family()?, test.alternative.number))
        };
        let index =
            arms.iter().find_map(|arm| key(arm).filter(|_| arms.len() >= MIN_INDEXED_ARMS)).map(|(var, family, _)| {
                let (mut keyed, mut unkeyed) = (Vec::new(), Vec::new());
                // What an arm forces before its key may have no value, so the first arm to force it is never skipped.
                let mut forced = FxHashSet::from_iter([var]);
                for (at, arm) in (0..).zip(arms) {
                    let before = forced.len();
                    forced.extend(arm.guards.iter().map_while(Guard::merely_forces));
                    match key(arm).filter(|_| forced.len() == before) {
                        Some((other, other_family, number)) if (other, other_family) == (var, family) => {
                            keyed.push((number, at))
                        }
                        _ => unkeyed.push(at),
                    }
                }
                keyed.sort_unstable();
                Index {
                    var,
                    family,
                    keyed: engine.arena.alloc_slice_copy(&keyed),
                    unkeyed: engine.arena.alloc_slice_copy(&unkeyed),
                }
            });
        engine.alloc(Choice { arms: engine.arena.alloc_slice_copy(arms), is_view, index })
    }

    /// The same arms in the order in which to make them all fail: those that leave the search least choice come first.
    pub fn shortest_first(&'t self, catalogue: &Catalogue<'_, 't>) -> &'t Choice<'t> {
        let length = |arm: &Arm<'t>| arm.guards.len();
        if self.arms.len() < MIN_REORDERED_ARMS || self.arms.is_sorted_by_key(length) {
            return self;
        }
        let mut arms = self.arms.to_vec();
        arms.sort_by_key(length);
        Choice::new(catalogue, &arms, self.is_view)
    }

    /// The first arm from `start` on that may match, given a way to look up what a variable is known to be.
    pub fn next_candidate(&self, start: usize, solution: impl FnOnce(Var) -> Option<&'t Alternative<'t>>) -> usize {
        let Some(index) = &self.index else { return start };
        let Some(known) = solution(index.var).filter(|known| known.family() == Some(index.family)) else {
            return start;
        };
        let from = (known.number, start as u32);
        let keyed =
            index.keyed.get(index.keyed.partition_point(|&entry| entry < from)).filter(|entry| entry.0 == from.0);
        let unkeyed = index.unkeyed.get(index.unkeyed.partition_point(|&arm| arm < from.1));
        keyed.map(|entry| &entry.1).into_iter().chain(unkeyed).min().map_or(self.arms.len(), |&arm| arm as usize)
    }
}

impl Guard<'_> {
    /// The variable that it looks at, if it cannot fail.
    fn merely_forces(&self) -> Option<Var> {
        match *self {
            Guard::Force(var, _) | Guard::Test(Test { var, .. }) if !self.can_fail() => Some(var),
            _ => None,
        }
    }

    pub fn can_fail(&self) -> bool {
        match self {
            Guard::Force(..) => false,
            Guard::Test(test) => test.alternative.can_fail(),
            Guard::Any(_) | Guard::Unsure(_) => true,
        }
    }
}

/// Visits every guard but the choices themselves.
pub fn for_each_guard<'t>(guards: &'t [Guard<'t>], visit: &mut dyn FnMut(&'t Guard<'t>)) {
    for guard in guards {
        match guard {
            Guard::Any(choice) => {
                let parts = choice.arms.iter().flat_map(|arm| [arm.guards, arm.then]);
                parts.for_each(|part| with_stack(|| for_each_guard(part, visit)));
            }
            _ => visit(guard),
        }
    }
}
