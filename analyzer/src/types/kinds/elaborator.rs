//! Infers the kind of a written type, and adds its kind arguments.

use smallvec::SmallVec;

use super::is_plain_syntax;
use crate::resolve::{DefId, ModuleId};
use crate::symbol::Symbol;
use crate::types::convert::{ANNOTATED, IMPLICIT_PARAMETER, KIND_ARGUMENT, UNREAD};
use crate::types::declared::{KindScheme, Scoped};
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Binder, Forall, Meta, Substitution, Ty, Type, Visibility};
use crate::with_stack;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A signature, instance or equation, which is quantified over the kinds that it leaves open.
    Closed,
    /// A type in a pattern or a type application. Inference, at this level, goes on to solve the kinds left open.
    Open { level: u32 },
    /// The body of a declaration whose own kind is being inferred. The elaborated types are thrown away.
    Declaration,
}

/// A type that does not have the kind which its place asks for.
#[derive(Clone, Copy)]
pub struct KindMismatch<'t> {
    pub ty: Ty<'t>,
    pub expected: Ty<'t>,
    pub actual: Ty<'t>,
}

/// What can be settled only once the whole type has been seen.
#[derive(Clone, Copy)]
pub(super) enum Postponed<'t> {
    /// A type, and its kind, which must be one that values or constraints have. It is `Type` unless something says more.
    HasValues(Ty<'t>, Ty<'t>),
    /// An equality with a family that does not reduce yet.
    Equal(Ty<'t>, Ty<'t>),
    /// A kind that met something unknown. What is then still open in it is unknown too.
    Doubtful(Ty<'t>),
}

pub(super) struct Elaborator<'e, 't> {
    pub engine: &'e Engine<'t>,
    pub givens: &'e Givens<'t>,
    pub module: ModuleId,
    pub purpose: Purpose,
    /// Later entries hide earlier ones.
    pub scope: Vec<Scoped<'t>>,
    /// The variables met so far that nothing binds.
    pub free: Vec<Scoped<'t>>,
    pub metas: Vec<&'t Meta<'t>>,
    /// Metavariables with a lower number belong to the inference of a body.
    pub first_number: u32,
    pub postponed: Vec<Postponed<'t>>,
    /// The first proved error.
    pub mismatch: Option<KindMismatch<'t>>,
    /// `forall k ->` is understood in kinds, but not in the types of terms.
    pub in_kind: bool,
    /// The declarations whose kinds are being inferred, outermost first.
    pub unfinished: Vec<(DefId, &'t KindScheme<'t>)>,
    /// The lowest position in `unfinished` that the current declaration has mentioned.
    pub lowest_mentioned: usize,
}

impl<'e, 't> Elaborator<'e, 't> {
    pub fn new(engine: &'e Engine<'t>, module: ModuleId, scope: &[Scoped<'t>], purpose: Purpose) -> Elaborator<'e, 't> {
        Elaborator {
            engine,
            givens: &Givens::NONE,
            module,
            purpose,
            scope: scope.to_vec(),
            free: Vec::new(),
            metas: Vec::new(),
            first_number: engine.fresh_number(),
            postponed: Vec::new(),
            mismatch: None,
            in_kind: false,
            unfinished: Vec::new(),
            lowest_mentioned: usize::MAX,
        }
    }

    pub fn fresh(&mut self, kind: Ty<'t>) -> Ty<'t> {
        let level = if let Purpose::Open { level } = self.purpose { level } else { 0 };
        let meta = self.engine.alloc(Meta::new(self.engine.fresh_number(), level, kind));
        self.metas.push(meta);
        self.engine.alloc(Type::Meta(meta))
    }

    pub fn fresh_kind(&mut self) -> Ty<'t> {
        self.fresh(self.engine.type_kind)
    }

    pub fn check(&mut self, written: Ty<'t>, expected: Ty<'t>) -> Ty<'t> {
        let (ty, actual) = self.infer(self.promoted_by_kind(written, expected).unwrap_or(written));
        self.expect(KindMismatch { ty, expected, actual });
        ty
    }

    /// # A name that its kind shows to be a constructor
    ///
    /// ```haskell
    /// import Unseen
    /// data Mode = Read | Write
    /// data Handle (m :: Mode)
    /// open :: Handle Read
    /// ```
    ///
    /// `Unseen` may export a type `Read`, so scope alone does not settle the name. Only the constructor has kind `Mode`.
    fn promoted_by_kind(&self, written: Ty<'t>, expected: Ty<'t>) -> Option<Ty<'t>> {
        let engine = self.engine;
        let Type::Con(def, arguments) = *written else { return None };
        let constructor = engine.constructor_spelt_as(def)?;
        let result_of = |mut kind: Ty<'t>| loop {
            match engine.head(kind, self.givens)? {
                (DefId::ARROW, &[_, result]) => kind = result,
                (head, _) => return Some(head),
            }
        };
        (result_of(expected)? == result_of(engine.kind_scheme(constructor)?.result)?)
            .then(|| engine.con(constructor, arguments))
    }

    /// Elaborates a kind annotation.
    pub fn kind(&mut self, written: Ty<'t>) -> Ty<'t> {
        let outer = std::mem::replace(&mut self.in_kind, true);
        let kind = self.value(written);
        self.in_kind = outer;
        kind
    }

    /// Elaborates a type that values have, whatever their representation.
    pub fn value(&mut self, written: Ty<'t>) -> Ty<'t> {
        let (ty, kind) = self.infer(written);
        match kind.solved() {
            // Settling it now lets the inference of a declaration stop early.
            Type::Meta(_) if self.purpose == Purpose::Declaration => _ = self.unify(kind, self.engine.type_kind),
            _ if self.engine.is_type_kind(kind) => {}
            _ => self.postponed.push(Postponed::HasValues(ty, kind)),
        }
        ty
    }

    pub fn constraints(&mut self, written: &[Ty<'t>]) -> &'t [Ty<'t>] {
        let engine = self.engine;
        engine.list(written.iter().map(|&constraint| self.check(constraint, engine.constraint_kind)))
    }

    /// Brings a variable into scope. Without an annotation its kind is left to its uses.
    pub fn bind(&mut self, written: &Binder<'t>) -> Binder<'t> {
        let kind = if matches!(written.kind, Type::Unknown) { self.fresh_kind() } else { self.kind(written.kind) };
        let variable = self.variable(written.name, kind);
        self.scope.push(variable);
        Binder { kind, ..*written }
    }

    /// In a declaration, a constructor's or equation's `k` may be another name for the declaration's own `j`.
    fn variable(&mut self, name: Symbol, kind: Ty<'t>) -> Scoped<'t> {
        let is_flexible = self.purpose == Purpose::Declaration && !self.in_kind;
        Scoped { name, ty: if is_flexible { self.fresh(kind) } else { self.engine.bound(name) }, kind }
    }

    /// The elaborated type, and its kind.
    pub fn infer(&mut self, written: Ty<'t>) -> (Ty<'t>, Ty<'t>) {
        let engine = self.engine;
        match *written {
            _ if !engine.spend() => (engine.unknown, engine.unknown),
            Type::Bound(name) => {
                let known = self.scope.iter().rev().chain(&self.free).find(|variable| variable.name == name).copied();
                let variable = known.unwrap_or_else(|| {
                    let kind = self.fresh_kind();
                    let ty = if self.purpose == Purpose::Declaration { self.fresh(kind) } else { written };
                    self.free.push(Scoped { name, ty, kind });
                    Scoped { name, ty, kind }
                });
                (variable.ty, variable.kind)
            }
            Type::Con(def, arguments) => with_stack(|| self.constructor(def, arguments)),
            Type::App(function, argument) => with_stack(|| {
                let (function, kind) = self.infer(function);
                self.apply(function, kind, &[argument])
            }),
            Type::Forall(forall) => {
                let is_visible = forall.binders.iter().any(|binder| binder.visibility == Visibility::Required);
                let (forall, kind) = with_stack(|| self.forall(forall));
                (if is_visible && !self.in_kind { engine.unknown } else { engine.quantified(forall) }, kind)
            }
            _ => (written, engine.kind_of(written, self.givens)),
        }
    }

    pub fn forall(&mut self, written: &Forall<'t>) -> (Forall<'t>, Ty<'t>) {
        let (engine, outer) = (self.engine, self.scope.len());
        let binders = engine.list(written.binders.iter().map(|binder| self.bind(binder)));
        let context = self.constraints(written.context);
        let (body, kind) = self.infer(written.body);
        self.scope.truncate(outer);
        (Forall { binders, context, body, ..*written }, kind)
    }

    fn constructor(&mut self, def: DefId, arguments: &'t [Ty<'t>]) -> (Ty<'t>, Ty<'t>) {
        let engine = self.engine;
        match (def, arguments) {
            (ANNOTATED, &[inner, kind, ref rest @ ..]) => {
                let kind = self.kind(kind);
                let inner = self.check(inner, kind);
                self.apply(inner, kind, rest)
            }
            // It may be a splice, which can mention any variable in scope.
            (UNREAD, []) => {
                let kinds = self.scope.iter().chain(&self.free).map(|variable| Postponed::Doubtful(variable.kind));
                self.postponed.extend(kinds);
                (engine.unread, engine.unknown)
            }
            (UNREAD, _) => self.apply(engine.unread, engine.unknown, arguments),
            (DefId::ARROW, &[from, to]) => (engine.function(&[self.value(from)], self.value(to)), engine.type_kind),
            (IMPLICIT_PARAMETER, &[name, ty]) => (engine.con(def, &[name, self.value(ty)]), engine.constraint_kind),
            _ if is_plain_syntax(def) => {
                let (bare, is_tuple) = (engine.con(def, &[]), def.bracket().is_some());
                let item = if is_tuple || def == DefId::EQUAL { self.fresh_kind() } else { engine.unknown };
                self.postponed.extend(is_tuple.then_some(Postponed::HasValues(bare, item)));
                self.apply(bare, engine.syntax_kind(def, item), arguments)
            }
            _ => match self.scheme(def) {
                Some(scheme) => self.instantiate(def, scheme, arguments),
                None => self.apply(engine.unknown, engine.unknown, arguments),
            },
        }
    }

    /// Applies a declared type constructor, with a new metavariable for each of its kind arguments.
    fn instantiate(&mut self, def: DefId, scheme: &KindScheme<'t>, mut written: &'t [Ty<'t>]) -> (Ty<'t>, Ty<'t>) {
        let engine = self.engine;
        let mut variables = Substitution::new();
        let dependent = scheme.parameters.iter().filter(|binder| binder.visibility == Visibility::Required);
        for binder in scheme.invisible.iter().chain(dependent) {
            let meta = self.fresh(engine.unknown);
            variables.push((binder.name, meta));
        }
        let meta_of = |binder: &Binder<'t>| variables.iter().find(|(name, _)| *name == binder.name).map(|&(_, ty)| ty);
        for binder in scheme.invisible {
            if let Some(Type::Meta(meta)) = meta_of(binder) {
                meta.kind.set(engine.substitute(binder.kind, &variables));
            }
        }
        let mut arguments: SmallVec<[Ty<'t>; 6]> = scheme.invisible.iter().filter_map(meta_of).collect();
        let mut specified = scheme.invisible.iter().filter(|binder| binder.visibility == Visibility::Specified);
        let mut given = 0;
        while let [argument, rest @ ..] = written {
            let (binder, argument, is_visible) = match (**argument, scheme.parameters.get(given)) {
                (Type::Con(KIND_ARGUMENT, &[kind]), _) => (specified.next(), kind, false),
                (_, Some(parameter)) => (Some(parameter), *argument, true),
                (_, None) => break,
            };
            written = rest;
            let Some(binder) = binder else { continue };
            let argument = self.check(argument, engine.substitute(binder.kind, &variables));
            if let Some(meta) = meta_of(binder) {
                _ = self.unify(meta, argument);
            }
            if is_visible {
                arguments.push(argument);
                given += 1;
            }
        }
        let kind = engine.substitute(engine.kind_after(scheme, given), &variables);
        self.apply(engine.con(def, &arguments), kind, written)
    }

    fn apply(&mut self, head: Ty<'t>, mut kind: Ty<'t>, written: &[Ty<'t>]) -> (Ty<'t>, Ty<'t>) {
        let engine = self.engine;
        let mut arguments: SmallVec<[Ty<'t>; 6]> = SmallVec::new();
        for &argument in written.iter().filter(|argument| !matches!(argument, Type::Con(KIND_ARGUMENT, _))) {
            let (parameter, result) = match *engine.normal(kind, self.givens) {
                Type::Con(DefId::ARROW, &[parameter, result]) => (parameter, result),
                Type::Unknown | Type::Forall(_) => (engine.unknown, engine.unknown),
                _ => {
                    let (parameter, result) = (self.fresh_kind(), self.fresh_kind());
                    let (ty, expected) = (engine.apply(head, &arguments), engine.function(&[parameter], result));
                    self.expect(KindMismatch { ty, expected, actual: kind });
                    (parameter, result)
                }
            };
            arguments.push(self.check(argument, parameter));
            kind = result;
        }
        (if matches!(head, Type::Unknown) { head } else { engine.apply(head, &arguments) }, kind)
    }
}
