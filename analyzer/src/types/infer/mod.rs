//! Bidirectional inference for one declaration.
//!
//! Its job is to learn types, not to find errors. A mismatch is reported only where a synonym is to blame and
//! nothing unknown is near; any other mismatch makes all that was learnt in the declaration untrustworthy.

mod bindings;
mod constraints;
mod expression;
mod inferable;
mod owner;
mod pattern;
mod relevance;
pub mod synonym;
mod unify;

use rustc_hash::FxHashMap;

use self::bindings::LocalType;
pub use self::relevance::Extent;
use super::convert::free_variables;
use super::engine::Engine;
use super::givens::Givens;
use super::print::Printer;
use super::{Binder, Forall, Meta, Substitution, Ty, Type, Visibility};
use crate::facts::TypeError;
use crate::resolve::hir::{Binding, Local, Match};
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl};
use crate::syntax::extensions::Extension;
use crate::with_stack;

/// About how much source text there is for each node that gets a type.
const BYTES_PER_NODE: usize = 12;

/// What inference learnt about the nodes of a body, by their addresses.
#[derive(Default)]
pub struct Typing<'t> {
    /// Every pattern, every variable and literal in an expression, and the monad of every `<-` in a block.
    pub nodes: FxHashMap<usize, Ty<'t>>,
    /// The column types of each match, and the constraints assumed around it.
    pub matches: FxHashMap<usize, (&'t [Ty<'t>], &'t [Ty<'t>])>,
    /// The existentials that each constructor pattern binds.
    pub existentials: FxHashMap<usize, &'t [Ty<'t>]>,
    /// The type of each local binding's body, and whether the binding is polymorphic.
    pub bindings: FxHashMap<usize, (Ty<'t>, bool)>,
    /// The variables that a pattern binds at a polymorphic type, as it does an argument of a higher-rank function.
    pub polymorphic: Vec<Local>,
}

/// What an error at some place would be the fault of. Only errors that a synonym is to blame for are reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    Nobody,
    /// The use of this synonym or field.
    Use(DefId),
    /// The matcher or builder being checked.
    Definition,
    /// A constraint that the signature promises.
    Provided,
}

#[derive(Clone, Copy)]
pub struct Site {
    pub span: Span,
    pub blame: Blame,
}

pub struct Failure {
    pub site: Site,
    pub error: TypeError,
}

pub struct Inferred<'t> {
    /// `None` after a mismatch, or if the budget ran out.
    pub typing: Option<Typing<'t>>,
    /// The first proved error.
    pub failure: Option<Failure>,
    /// Some code was passed over, so a mismatch in it would have gone unnoticed.
    pub has_skipped: bool,
}

/// All that changes on the way into a pattern's or signature's scope.
#[derive(Clone, Copy)]
struct Env<'t> {
    givens: &'t Givens<'t>,
    level: u32,
    /// Metavariables from below this level stand outside a local equality, and must not be solved here.
    ///
    /// ```haskell
    /// f x = case x of IntTag -> 'c'  -- under `a ~ Int`, the result could be `Char` or some `F a`
    /// ```
    touchable_from: u32,
    type_variables: &'t [(Symbol, Ty<'t>)],
    /// The rigid variables of the expected type that an `@a` in a pattern may still bind.
    type_arguments: &'t [Ty<'t>],
}

#[derive(Clone, Copy)]
struct Wanted<'t> {
    constraint: Ty<'t>,
    env: Env<'t>,
    site: Site,
}

pub struct Inference<'e, 't> {
    engine: &'e Engine<'t>,
    module: ModuleId,
    extent: Extent,
    has_skipped: bool,
    env: Env<'t>,
    locals: FxHashMap<u32, LocalType<'t>>,
    /// The top-level function being inferred, for its own recursive calls.
    recursion: Option<(DefId, Ty<'t>)>,
    wanted: Vec<Wanted<'t>>,
    metas: Vec<&'t Meta<'t>>,
    /// What is blamed for an error outside any use of a synonym.
    default_blame: Blame,
    /// The argument of a synonym that is being checked.
    argument: Option<Site>,
    /// The lowest number among the locals used so far whose types are not closed. A binding that uses one from
    /// outside itself is not closed either.
    oldest_open_local: u32,
    /// The same for scoped type variables, by their positions in the environment.
    oldest_type_variable: usize,
    /// Some constraint could be neither solved nor refuted, or involved something unknown.
    lost_constraints: bool,
    /// The existentials and constraints that the patterns checked so far provide.
    provided: (Vec<Ty<'t>>, Vec<Ty<'t>>),
    /// The number of each existential variable, and the constructor or synonym whose pattern bound it.
    existentials: Vec<(u32, DefId)>,
    /// The names that a signature gives to variables, for messages.
    written_names: &'t [(Symbol, Ty<'t>)],
    typing: Typing<'t>,
    failure: Option<Failure>,
}

/// The class or instance in which a binding stands.
#[derive(Clone, Copy)]
pub enum Owner<'t> {
    Module,
    Class(&'t ast::Class<'t>),
    Instance(&'t ast::Type<'t>, &'t [Decl<'t>]),
}

/// Infers a binding of the module being checked.
pub fn declaration<'t>(
    engine: &Engine<'t>,
    owner: Owner<'t>,
    binding: &'t Binding<'t>,
    extent: Extent,
) -> Inferred<'t> {
    let mut inference = Inference { extent, ..Inference::new(engine, engine.here.id) };
    match *binding {
        Binding::Function { local, body, .. } => {
            inference.typing.nodes.reserve((body.span.end - body.span.start) as usize / BYTES_PER_NODE);
            let def = engine.here.own(Namespace::Value, local.name);
            match inference.declared_type(owner, def, body) {
                Some(signature) => inference.check_function(body, signature),
                None => drop(inference.infer_top_level(def, body)),
            }
        }
        _ => inference.bindings(std::slice::from_ref(binding)),
    }
    inference.finish()
}

/// The type of a top-level function that has no signature.
pub fn unsigned_function<'t>(engine: &Engine<'t>, def: DefId, body: &'t Match<'t>) -> Ty<'t> {
    engine.refuel(body.span.end - body.span.start);
    let mut inference = Inference::new(engine, def.module);
    let ty = inference.infer_top_level(def, body);
    // What the monomorphism restriction leaves open is settled by uses elsewhere.
    inference.make_unknown(ty);
    if inference.failure.is_some() {
        return engine.unknown;
    }
    let mut names: Vec<(u32, Symbol)> = Vec::new();
    let closed = engine.rewrite(ty, &mut |part| {
        let number = part.rigid_number()?;
        let known = names.iter().position(|&(other, _)| other == number).unwrap_or_else(|| {
            names.push((number, engine.hidden_name(names.len())));
            names.len() - 1
        });
        Some(engine.bound(names[known].1))
    });
    let binders =
        engine.list(names.iter().map(|&(_, name)| Binder { visibility: Visibility::Inferred, ..engine.binder(name) }));
    let context = if inference.lost_constraints { engine.list([engine.unknown]) } else { &[] };
    engine.alloc(Type::Forall(engine.alloc(Forall { binders, context, body: closed, explicit: false })))
}

impl<'e, 't> Inference<'e, 't> {
    fn new(engine: &'e Engine<'t>, module: ModuleId) -> Inference<'e, 't> {
        Inference {
            engine,
            module,
            extent: Extent::Whole,
            has_skipped: false,
            env: Env {
                givens: engine.alloc(Givens::NONE),
                level: 0,
                touchable_from: 0,
                type_variables: &[],
                type_arguments: &[],
            },
            locals: FxHashMap::default(),
            recursion: None,
            wanted: Vec::new(),
            metas: Vec::new(),
            default_blame: Blame::Nobody,
            argument: None,
            oldest_open_local: u32::MAX,
            oldest_type_variable: usize::MAX,
            lost_constraints: false,
            provided: (Vec::new(), Vec::new()),
            existentials: Vec::new(),
            written_names: &[],
            typing: Typing::default(),
            failure: None,
        }
    }

    fn finish(mut self) -> Inferred<'t> {
        self.solve_from(0);
        self.default_numbers(0, &|_| true);
        self.refute_stuck_equalities();
        self.abandon_from(0);
        // The kind of a type that was never solved may have been settled by something that is not followed here.
        self.metas
            .iter()
            .filter(|meta| meta.solution.get().is_none())
            .for_each(|meta| self.make_unknown(meta.kind.get()));
        // What is left is constrained by nothing, and GHC takes it for an arbitrary type.
        for meta in self.metas.iter().filter(|meta| meta.solution.get().is_none()) {
            meta.solution.set(Some(self.engine.alloc(Type::Generic(meta.number))));
        }
        let is_sound = self.failure.is_none() && !self.engine.is_spent();
        Inferred { typing: is_sound.then_some(self.typing), failure: self.failure, has_skipped: self.has_skipped }
    }

    fn has(&self, extension: Extension) -> bool {
        self.engine.has(self.module, extension)
    }

    fn is_stray(&self) -> bool {
        self.engine.program.source(self.module).is_some_and(|module| module.is_stray)
    }

    /// A metavariable for the type of some value.
    fn fresh(&mut self) -> Ty<'t> {
        self.fresh_of_kind(self.engine.type_kind)
    }

    fn fresh_of_kind(&mut self, kind: Ty<'t>) -> Ty<'t> {
        let meta = self.engine.alloc(Meta::new(self.engine.fresh_number(), self.env.level, kind));
        self.metas.push(meta);
        self.engine.alloc(Type::Meta(meta))
    }

    /// Metavariables of unknown kinds.
    fn fresh_variables(&mut self, names: &[Symbol]) -> Substitution<'t> {
        names.iter().map(|&name| (name, self.fresh_of_kind(self.engine.unknown))).collect()
    }

    /// Adds metavariables for binders, whose kinds may mention the variables that are there already.
    fn instantiate_binders(&mut self, binders: &[Binder<'t>], variables: &mut Substitution<'t>) {
        let first = variables.len();
        for binder in binders {
            variables.push((binder.name, self.fresh_of_kind(binder.kind)));
        }
        for (_, variable) in &variables[first..] {
            if let Type::Meta(meta) = variable {
                meta.kind.set(self.engine.substitute(meta.kind.get(), variables));
            }
        }
    }

    fn normal(&self, ty: Ty<'t>) -> Ty<'t> {
        self.engine.normal(ty, self.env.givens)
    }

    fn scope(&mut self, variables: &[(Symbol, Ty<'t>)]) {
        if !variables.is_empty() {
            self.env.type_variables = self.engine.list(self.env.type_variables.iter().chain(variables).copied());
        }
    }

    fn scope_if_allowed(&mut self, variables: &[(Symbol, Ty<'t>)]) {
        if self.has(Extension::ScopedTypeVariables) {
            self.scope(variables);
        }
    }

    fn signature(&self, written: &'t ast::Type<'t>) -> Ty<'t> {
        self.engine.signature_under(self.module, written, self.env.type_variables, self.env.givens)
    }

    fn note_type_variables(&mut self, written: &'t ast::Type<'t>) {
        let scoped = self.env.type_variables;
        let position = |name: Symbol| scoped.iter().rposition(|&(other, _)| other == name);
        let positions = free_variables([written]).into_iter().filter_map(position);
        self.oldest_type_variable = positions.fold(self.oldest_type_variable, usize::min);
    }

    /// A type in a pattern or a type application, whose variables are all in scope.
    fn open_type(&mut self, written: &'t ast::Type<'t>) -> Ty<'t> {
        self.note_type_variables(written);
        let Env { type_variables, givens, level, .. } = self.env;
        let (ty, kinds) = self.engine.open_type(self.module, written, type_variables, (givens, level));
        self.metas.extend(kinds);
        ty
    }

    /// A signature within a body. In `f a = (x :: a)` the `a` may be a required type argument, which looks like any
    /// other argument, so there such a signature is unknown.
    fn inner_signature(&mut self, written: &'t ast::Type<'t>) -> Ty<'t> {
        self.note_type_variables(written);
        let may_abstract = self.has(Extension::RequiredTypeArguments);
        let is_written = |binder: &Binder<'t>| binder.visibility != Visibility::Inferred;
        match self.signature(written) {
            Type::Forall(forall) if may_abstract && !forall.explicit && forall.binders.iter().any(is_written) => {
                self.engine.unknown
            }
            signature => signature,
        }
    }

    /// Runs `check`, then forgets the assumptions and type variables that it brought into scope.
    fn scoped<R>(&mut self, check: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.env;
        let result = with_stack(|| check(self));
        self.env = outer;
        result
    }

    fn assume(&mut self, constraints: &[Ty<'t>]) {
        if constraints.is_empty() {
            return;
        }
        let before = self.env.givens;
        let givens = self.engine.assume(before, constraints).unwrap_or_else(|_| {
            // The code is inaccessible, and any type will do in it.
            let assumed = self.engine.list(before.assumed.iter().chain(constraints).copied());
            let mut givens = *before;
            (givens.assumed, givens.open_ended, givens.equalities) = (assumed, true, before.equalities + 1);
            givens
        });
        if givens.equalities > before.equalities {
            self.env.level += 1;
            self.env.touchable_from = self.env.level;
        }
        self.env.givens = self.engine.alloc(givens);
    }

    /// Notes that `ty`, being unknown, may bring any constraint on its variables into scope.
    fn assume_unknown(&mut self, ty: Ty<'t>) {
        let (ty, before) = (ty.solved(), self.env.givens);
        if before.is_open_ended() || before.unknown_constraints.iter().any(|&other| std::ptr::eq(other, ty)) {
            return;
        }
        self.assume(&[ty]);
        // An unseen name, as in `f :: Lens' s a`, may be an alias with a context. That context is kept from the
        // coverage checker, since practically none rules a constructor out.
        if matches!(ty, Type::Con(..)) {
            let mut givens = *self.env.givens;
            givens.assumed = before.assumed;
            self.env.givens = self.engine.alloc(givens);
        }
    }

    /// Makes the quantified variables of a type rigid, and assumes its context.
    fn skolemise(&mut self, mut ty: Ty<'t>, scope_variables: bool) -> Ty<'t> {
        let mut is_outermost = scope_variables && matches!(ty, Type::Forall(_));
        loop {
            match *self.normal(ty) {
                Type::Forall(forall) => {
                    let variables = self.engine.rigid_variables(forall.binders, &[]);
                    if forall.explicit && std::mem::take(&mut is_outermost) {
                        self.scope_if_allowed(&variables);
                    }
                    is_outermost = false;
                    if self.has(Extension::TypeAbstractions) {
                        let named = forall.binders.iter().zip(&variables);
                        let specified = named.filter(|(binder, _)| binder.visibility == Visibility::Specified);
                        let earlier = self.env.type_arguments.iter().copied();
                        self.env.type_arguments = self.engine.list(earlier.chain(specified.map(|(_, &(_, ty))| ty)));
                    }
                    self.assume(self.engine.substitute_all(forall.context, &variables));
                    ty = self.engine.substitute(forall.body, &variables);
                }
                Type::Unknown => {
                    self.assume_unknown(ty);
                    return ty;
                }
                _ => return ty,
            }
        }
    }

    fn site(&self, span: Span) -> Site {
        match self.argument {
            Some(argument) if argument.span == span => argument,
            _ => Site { span, blame: self.default_blame },
        }
    }

    /// The site of a use of a global entity, which is blamed for errors there if it is a synonym or a synonym's field.
    fn use_site(&self, span: Span, def: DefId) -> Site {
        let synonym = match self.engine.owners(def)[..] {
            [owner] => owner,
            _ => def,
        };
        if self.default_blame == Blame::Nobody && self.engine.synonym(synonym).is_some() {
            Site { span, blame: Blame::Use(def) }
        } else {
            self.site(span)
        }
    }

    /// Checks an argument. If the function is a synonym, it is blamed for an argument of the wrong type.
    fn as_argument(&mut self, function: Site, span: Span, check: impl FnOnce(&mut Self)) {
        let site = matches!(function.blame, Blame::Use(_)).then_some(Site { span, ..function });
        let outer = std::mem::replace(&mut self.argument, site);
        check(self);
        self.argument = outer;
    }

    fn fail(&mut self, site: Site, types: &[Ty<'t>], error: impl FnOnce(&mut Printer<'_, 't>) -> TypeError) {
        if self.failure.is_none() && self.env.givens.is_clear() && !self.engine.is_spent() {
            let renamed = self
                .written_names
                .iter()
                .filter_map(|&(name, ty)| Some(self.engine.alloc(Type::Rigid(name, ty.solved().rigid_number()?))));
            let named_first: Vec<Ty<'t>> = renamed.chain(types.iter().copied()).collect();
            self.failure = Some(Failure { site, error: error(&mut Printer::new(self.engine, &named_first)) });
        }
    }
}
