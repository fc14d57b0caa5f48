//! Lowering: from patterns and guards to guard trees.
//!
//! It decides which variable each pattern looks at, and so which tests speak of the same value. It knows nothing of
//! the solver.

mod literals;
mod locals;
mod matches;
mod patterns;
mod sharing;
mod unseen;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use self::literals::StringUse;
use self::locals::Definition;
use self::sharing::Shared;
use self::unseen::UnseenField;
use super::catalogue::{Alternative, Catalogue};
use super::ghc::{self, Name, Sees};
use super::guards::{Guard, Test};
use super::variables::{Var, Variables};
use crate::facts::Cause;
use crate::resolve::hir::{Local, Match, address};
use crate::resolve::{DefId, ModuleId};
use crate::types::Ty;
use crate::types::assume::Nest;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::infer::Typing;
use crate::with_stack;

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Strings are lists of characters. Otherwise they are constants, which is the same unless lists meet them.
    pub strings_as_lists: bool,
    /// What to suppose where it cannot be told whether GHC sees something.
    pub suppose_seen: bool,
}

/// The shortcuts that lowering took, which call for another run with other options or with types.
#[derive(Clone, Copy, Default)]
pub struct Shortcuts {
    pub strings_met_lists: bool,
    /// `Options::suppose_seen` had a say.
    pub supposed: bool,
    pub lacked_types: bool,
}

pub struct Lowerer<'e, 't> {
    catalogue: &'e Catalogue<'e, 't>,
    engine: &'e Engine<'t>,
    options: Options,
    shortcuts: Shortcuts,
    typing: Typing<'t>,
    /// The constraints that hold around the match being lowered.
    givens: Givens<'t>,
    /// The givens of each list of constraints that has been entered, by its address and length.
    entered: FxHashMap<(usize, usize), Option<Givens<'t>>>,
    nest: Nest<'t>,
    variables: Variables<'e, 't>,
    aliases: FxHashMap<Local, Var>,
    definitions: FxHashMap<Local, Definition<'t>>,
    polymorphic: FxHashSet<Local>,
    shared: Shared<'t>,
    /// GHC's name for the value that the pattern being lowered is matched against.
    name: Option<Name>,
    string_uses: FxHashSet<(Var, StringUse)>,
    /// The type at which each field was first matched, named by its first constructor.
    unseen_fields: FxHashMap<UnseenField, DefId>,
    /// Guards made so far, which orders them.
    guard_count: u32,
    /// The guards being collected.
    out: Vec<Guard<'t>>,
}

impl<'e, 't> Lowerer<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>) -> Self {
        Lowerer {
            catalogue,
            engine: catalogue.engine,
            options: Options::default(),
            shortcuts: Shortcuts::default(),
            typing: Typing::default(),
            givens: Givens::NONE,
            entered: FxHashMap::default(),
            nest: Nest::default(),
            variables: Variables::new(catalogue),
            aliases: FxHashMap::default(),
            definitions: FxHashMap::default(),
            polymorphic: FxHashSet::default(),
            shared: Shared::default(),
            name: None,
            string_uses: FxHashSet::default(),
            unseen_fields: FxHashMap::default(),
            guard_count: 0,
            out: Vec::new(),
        }
    }

    /// Forgets the last declaration, but keeps its memory.
    pub fn start(&mut self, options: Options) {
        (self.options, self.shortcuts, self.guard_count) = (options, Shortcuts::default(), 0);
        self.variables.clear();
        self.aliases.clear();
        self.definitions.clear();
        self.polymorphic.clear();
        self.polymorphic.extend(&self.typing.polymorphic);
        self.shared.clear();
        self.string_uses.clear();
        self.unseen_fields.clear();
    }

    pub fn use_types(&mut self, typing: Typing<'t>) {
        self.typing = typing;
        self.entered.clear();
        self.nest = Nest::default();
    }

    /// Whether the declaration has been inferred.
    pub fn has_types(&self) -> bool {
        !self.typing.nodes.is_empty()
    }

    pub fn module(&self) -> ModuleId {
        self.engine.here.id
    }

    pub fn shortcuts(&self) -> Shortcuts {
        self.shortcuts
    }

    /// Notes that types might have decided something.
    pub fn note_lack_of_types(&mut self) {
        self.shortcuts.lacked_types = true;
    }

    pub fn variables(&self) -> &Variables<'e, 't> {
        &self.variables
    }

    pub fn givens(&self) -> &Givens<'t> {
        &self.givens
    }

    /// Takes up the constraints that hold around a match, and returns the types of its columns.
    pub fn enter(&mut self, body: &'t Match<'t>, sees_givens: Sees) -> &'t [Ty<'t>] {
        let (columns, assumed) = self.typing.matches.get(&address(body)).copied().unwrap_or_default();
        let assumed = if !assumed.is_empty() && self.ghc_sees(sees_givens) { assumed } else { &[] };
        let current = self.givens.assumed;
        let is_current = std::ptr::eq(assumed, current) || assumed.is_empty() && current.is_empty();
        if !is_current {
            self.engine.reset_budget();
            let list = (assumed.as_ptr().addr(), assumed.len());
            let consistent =
                self.entered.entry(list).or_insert_with(|| self.engine.assume_nested(&mut self.nest, assumed).ok());
            // Constraints that contradict each other make this dead code, where GHC starts afresh.
            self.givens = consistent.unwrap_or_else(|| match sees_givens {
                Sees::Yes => Givens::NONE,
                _ => ghc::givens_despite_contradiction(self.engine, assumed),
            });
            self.givens.take_doubt();
            self.givens.assumed = assumed;
        }
        columns
    }

    /// Settles for this run whether GHC sees something.
    pub fn ghc_sees(&mut self, sees: Sees) -> bool {
        self.shortcuts.supposed |= matches!(sees, Sees::Perhaps | Sees::PerhapsNot);
        match sees {
            Sees::Yes => true,
            Sees::Perhaps => self.options.suppose_seen,
            Sees::PerhapsNot => !self.options.suppose_seen,
            Sees::No => false,
        }
    }

    /// The same for something that only an unknown type keeps in doubt.
    fn suppose_for_want_of_types(&mut self) -> bool {
        self.note_lack_of_types();
        self.ghc_sees(Sees::Perhaps)
    }

    /// A variable for a value of which nothing is known but perhaps its type: an argument, or the result of a call.
    pub fn column(&mut self, ty: Option<Ty<'t>>) -> Var {
        self.variables.root(ty)
    }

    pub fn give_type(&mut self, var: Var, ty: Ty<'t>) {
        self.variables.give_type(var, ty);
    }

    /// Gives a variable the type that inference found for a node.
    pub fn give_type_of<Node>(&mut self, var: Var, node: &Node) {
        if let Some(ty) = self.type_of_node(node) {
            self.variables.give_type(var, ty);
        }
    }

    pub fn type_of_node<Node>(&self, node: &Node) -> Option<Ty<'t>> {
        self.typing.nodes.get(&address(node)).copied()
    }

    /// Collects the guards that `lower` emits.
    fn collect(&mut self, lower: impl FnOnce(&mut Self)) -> &'t [Guard<'t>] {
        let start = self.out.len();
        with_stack(|| lower(self));
        let guards = self.engine.arena.alloc_slice_copy(&self.out[start..]);
        self.out.truncate(start);
        guards
    }

    fn test(&mut self, var: Var, alternative: &'t Alternative<'t>, existentials: &'t [Ty<'t>]) {
        self.guard_count += 1;
        self.variables.note_test(var, alternative);
        self.out.push(Guard::Test(Test { var, alternative, existentials, order: self.guard_count }));
    }

    fn unsure(&mut self, cause: &'t Cause) {
        self.out.push(Guard::Unsure(cause));
    }

    fn alias(&mut self, local: Local, var: Var) {
        self.aliases.insert(local, var);
    }
}
