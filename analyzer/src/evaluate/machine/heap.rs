//! All that one path through a search has built and learnt, and the way back to an earlier point of it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::evaluate::shape::Constant;
use crate::resolve::hir::{Expr, Local, Match, Pattern};
use crate::resolve::{DefId, ModuleId};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Name};
use crate::types::Ty;
use crate::types::numbered::Numbered;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

pub type Nodes = SmallVec<[NodeId; 4]>;

/// A value, or the work that will give one.
pub struct Node<'t> {
    pub ty: Ty<'t>,
    pub term: Term<'t>,
    /// What it evaluated to, or what an unknown turned out to be.
    value: Option<NodeId>,
    /// For an application, the call in whose code it stands.
    caller: Option<usize>,
}

#[derive(Clone)]
pub enum Term<'t> {
    Unknown(Origin),
    Constructed(DefId, Nodes),
    Constant(Constant<'t>),
    /// An overloaded literal, which waits for its type.
    Literal(Constant<'t>),
    Global(Global<'t>),
    Closure(&'t Match<'t>, Env<'t>),
    Apply(NodeId, Nodes),
    Projection(&'t [Name]),
    /// An operator, and its right operand.
    Section(NodeId, NodeId),
    /// A tuple's constructor, and the components that it has.
    TupleSection(DefId, Vec<Option<NodeId>>),
    Expr(&'t Expr<'t>, Env<'t>),
    /// A local function. Like the next, it is copied at each use, since each may have another type.
    Function(&'t Match<'t>, Option<&'t ast::Type<'t>>, Env<'t>),
    /// An argument of a `forall` type.
    Polymorphic(&'t Expr<'t>, Env<'t>),
    /// A variable of a lazy pattern, with the value that the pattern is matched against.
    Bound(Local, &'t Pattern<'t>, NodeId, Env<'t>),
    /// The field of a newtype's constructor.
    Unwrap(DefId, NodeId),
    Coerce(NodeId),
    Crash,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A part of the values that the question is about. Whatever a path makes of it can really be given.
    Input,
    /// A part of an opaque result. What a path makes of it is a guess.
    Opaque,
}

/// One mention of a top-level function, method, selector, constructor or builder.
#[derive(Clone, Copy)]
pub struct Global<'t> {
    pub def: DefId,
    /// The type variables that scope over its definition.
    pub scoped: &'t [(Symbol, Ty<'t>)],
    /// Its constraints, with a method's class first; `None` without a signature.
    pub context: Option<&'t [Ty<'t>]>,
    /// The call in whose code it is mentioned.
    pub caller: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Env<'t> {
    innermost: Option<usize>,
    pub module: ModuleId,
    pub types: &'t [(Symbol, Ty<'t>)],
    /// The call that this code runs in, as an index of `Heap::activations`.
    pub activation: Option<usize>,
}

/// A call whose code has been entered.
#[derive(Clone, Copy)]
pub struct Activation {
    /// The address of the code.
    pub code: usize,
    pub def: Option<DefId>,
    pub caller: Option<usize>,
    /// `Counts::splits` on entry.
    pub splits: u32,
    /// How often this code has led to itself, and how often it tested an unknown on the way.
    pub rounds: u32,
    pub unknown_rounds: u32,
}

/// A call that has been made on this path.
#[derive(Clone)]
pub struct Call {
    pub function: NodeId,
    pub arguments: Nodes,
    pub result: NodeId,
}

/// A test of a constructor or synonym whose definition is not at hand. It has fields if it matched.
#[derive(Clone)]
pub struct OpaqueTest<'t> {
    pub value: NodeId,
    pub def: DefId,
    pub types: &'t [Ty<'t>],
    pub fields: Option<Nodes>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Excluded<'t> {
    Constructor(DefId),
    Constant(Constant<'t>),
}

/// What failed tests say of an unknown, beside the exclusions themselves.
#[derive(Clone, Copy, Default)]
pub struct Limits {
    /// One of the constructors that it is not.
    pub sibling: Option<DefId>,
    /// The least and the greatest that a number can be.
    pub range: Option<(i128, i128)>,
    pub has_excluded_constant: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// The choices made.
    pub splits: u32,
    /// Those in which a model only asked whether a list goes on.
    pub list_splits: u32,
    /// Those that a real run may be unable to follow.
    pub guesses: u32,
    /// Those guesses which say that a part of the input matches an unseen constructor, and so can be shown.
    pub shown_guesses: u32,
    /// Comparisons of an unknown with a string literal.
    pub string_tests: u32,
    /// Assumptions about types that may not hold.
    pub doubts: u32,
    /// Opaque calls that may crash.
    pub partial_calls: u32,
}

enum Change<'t> {
    Value(NodeId),
    Variable(u32),
    Excluded(NodeId, Excluded<'t>),
    Limits(NodeId, Option<Limits>),
}

#[derive(Default)]
pub struct Heap<'t> {
    nodes: Vec<Node<'t>>,
    /// Each binding, with the one before it in its scope.
    bindings: Vec<(Local, NodeId, Option<usize>)>,
    variables: Numbered<'t>,
    excluded: FxHashSet<(NodeId, Excluded<'t>)>,
    limits: FxHashMap<NodeId, Limits>,
    changes: Vec<Change<'t>>,
    pub counts: Counts,
    pub activations: Vec<Activation>,
    pub calls: Vec<Call>,
    pub opaque_tests: Vec<OpaqueTest<'t>>,
    /// The variables from around the match that is being judged.
    pub outer: Vec<(Local, NodeId)>,
    /// The constraints that are assumed.
    pub givens: Vec<Ty<'t>>,
    /// Equal types, one of which is a family that did not reduce yet.
    pub postponed: Vec<(Ty<'t>, Ty<'t>)>,
    /// Types that a failed `cast` has shown to differ.
    pub apart: Vec<(Ty<'t>, Ty<'t>)>,
    /// The instances that type variables were narrowed to.
    pub instances: Vec<Ty<'t>>,
    /// The synonyms that were tried, and on what.
    pub tried: Vec<(DefId, NodeId)>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    changes: usize,
    counts: Counts,
    lengths: [usize; 11],
}

impl<'t> Env<'t> {
    pub fn new(module: ModuleId, types: &'t [(Symbol, Ty<'t>)]) -> Env<'t> {
        Env { innermost: None, module, types, activation: None }
    }

    pub fn is_model(&self) -> bool {
        !self.module.is_source()
    }

    pub fn has_same_variables(&self, other: &Env<'t>) -> bool {
        self.innermost == other.innermost
            && (std::ptr::eq(self.types, other.types) || self.types.is_empty() && other.types.is_empty())
    }
}

impl<'t> Heap<'t> {
    pub fn add(&mut self, term: Term<'t>, ty: Ty<'t>) -> NodeId {
        self.nodes.push(Node { ty, term, value: None, caller: None });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn add_call(&mut self, function: NodeId, arguments: Nodes, ty: Ty<'t>, caller: Option<usize>) -> NodeId {
        self.nodes.push(Node { ty, term: Term::Apply(function, arguments), value: None, caller });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn caller(&self, node: NodeId) -> Option<usize> {
        self.nodes[node.0 as usize].caller
    }

    pub fn term(&self, node: NodeId) -> &Term<'t> {
        &self.nodes[node.0 as usize].term
    }

    /// Ties the knot of a recursive group, whose nodes were just added.
    pub fn set_term(&mut self, node: NodeId, term: Term<'t>) {
        self.nodes[node.0 as usize].term = term;
    }

    pub fn ty(&self, node: NodeId) -> Ty<'t> {
        self.nodes[node.0 as usize].ty
    }

    /// The node as far as it has been evaluated.
    pub fn latest(&self, mut node: NodeId) -> NodeId {
        while let Some(value) = self.nodes[node.0 as usize].value {
            node = value;
        }
        node
    }

    pub fn set_value(&mut self, node: NodeId, value: NodeId) {
        if self.latest(value) != node && self.nodes[node.0 as usize].value.is_none() {
            self.nodes[node.0 as usize].value = Some(value);
            self.changes.push(Change::Value(node));
        }
    }

    pub fn bind(&mut self, env: &mut Env<'t>, local: Local, node: NodeId) {
        self.bindings.push((local, node, env.innermost));
        env.innermost = Some(self.bindings.len() - 1);
    }

    pub fn lookup(&self, env: &Env<'t>, local: Local) -> Option<NodeId> {
        let mut scope = std::iter::successors(env.innermost, |&at| self.bindings[at].2);
        scope.find(|&at| self.bindings[at].0 == local).map(|at| self.bindings[at].1)
    }

    pub fn variable(&self, number: u32) -> Option<Ty<'t>> {
        self.variables.get(number)
    }

    pub fn set_variable(&mut self, number: u32, ty: Ty<'t>) {
        self.variables.set(number, Some(ty));
        self.changes.push(Change::Variable(number));
    }

    /// Whether a type variable with a number below `first_new` has been solved since the mark.
    pub fn solved_older(&self, mark: Mark, first_new: u32) -> bool {
        let is_older = |change: &Change<'t>| matches!(change, Change::Variable(number) if *number < first_new);
        self.changes[mark.changes..].iter().any(is_older)
    }

    pub fn is_excluded(&self, node: NodeId, what: Excluded<'t>) -> bool {
        self.excluded.contains(&(node, what))
    }

    pub fn exclude(&mut self, node: NodeId, what: Excluded<'t>) {
        if self.excluded.insert((node, what)) {
            self.changes.push(Change::Excluded(node, what));
        }
        let limits = self.limits(node);
        match what {
            Excluded::Constructor(def) => self.set_limits(node, Limits { sibling: Some(def), ..limits }),
            Excluded::Constant(_) => self.set_limits(node, Limits { has_excluded_constant: true, ..limits }),
        }
    }

    pub fn limits(&self, node: NodeId) -> Limits {
        self.limits.get(&node).copied().unwrap_or_default()
    }

    pub fn set_limits(&mut self, node: NodeId, limits: Limits) {
        let earlier = self.limits.insert(node, limits);
        self.changes.push(Change::Limits(node, earlier));
    }

    pub fn mark(&self) -> Mark {
        let lengths = [
            self.nodes.len(),
            self.bindings.len(),
            self.activations.len(),
            self.calls.len(),
            self.opaque_tests.len(),
            self.outer.len(),
            self.givens.len(),
            self.postponed.len(),
            self.apart.len(),
            self.instances.len(),
            self.tried.len(),
        ];
        Mark { changes: self.changes.len(), counts: self.counts, lengths }
    }

    pub fn undo(&mut self, mark: Mark) {
        for change in self.changes.drain(mark.changes..).rev() {
            match change {
                Change::Value(node) => self.nodes[node.0 as usize].value = None,
                Change::Variable(number) => self.variables.set(number, None),
                Change::Excluded(node, what) => _ = self.excluded.remove(&(node, what)),
                Change::Limits(node, Some(earlier)) => _ = self.limits.insert(node, earlier),
                Change::Limits(node, None) => _ = self.limits.remove(&node),
            }
        }
        let [nodes, bindings, activations, calls, tests, outer, givens, postponed, apart, instances, tried] =
            mark.lengths;
        self.nodes.truncate(nodes);
        self.bindings.truncate(bindings);
        self.activations.truncate(activations);
        self.calls.truncate(calls);
        self.opaque_tests.truncate(tests);
        self.outer.truncate(outer);
        self.givens.truncate(givens);
        self.postponed.truncate(postponed);
        self.apart.truncate(apart);
        self.instances.truncate(instances);
        self.tried.truncate(tried);
        self.counts = mark.counts;
    }
}
