//! Calls: entering a function's code, cutting recursion short, and giving the same call the same result.

use smallvec::SmallVec;

use super::definitions::Meaning;
use super::heap::{Activation, Call, Env, Global, NodeId, Nodes, Origin, Term};
use super::primitives::Outcome;
use super::unify::Solving;
use super::{Eval, Evaluator, Stop};
use crate::resolve::DefId;
use crate::resolve::hir::{Match, address};
use crate::types::Fit;
use crate::types::Ty;

/// How often a function may lead to itself while it takes unknown values apart. Each round multiplies the paths.
const MAX_UNKNOWN_ROUNDS: u32 = 3;
/// The same for a model. Those only walk along a list, which adds one path a round.
const MAX_UNKNOWN_ROUNDS_OF_MODELS: u32 = 8;
/// How often a function may lead to itself in all.
const MAX_ROUNDS: u32 = 100;
/// How many of the latest calls are searched for an equal one, and how deeply their arguments are compared.
const MAX_CALLS_SEARCHED: usize = 256;
const MAX_COMPARED_DEPTH: u32 = 6;

impl<'t> Evaluator<'_, 't> {
    /// How many more arguments a function needs before it runs.
    pub(super) fn arity(&mut self, function: NodeId) -> usize {
        match *self.heap.term(function) {
            Term::Global(global) => self.meaning_and_arity(global.def).1,
            Term::Closure(body, _) => body.arity,
            Term::TupleSection(_, ref items) => items.iter().filter(|item| item.is_none()).count(),
            _ => 1,
        }
    }

    /// `None` if the function needs more arguments.
    pub(super) fn apply(
        &mut self,
        function: NodeId,
        arguments: &[NodeId],
        ty: Ty<'t>,
        caller: Option<usize>,
    ) -> Eval<Option<NodeId>> {
        let function = self.force(function)?;
        let arity = match self.heap.term(function) {
            Term::Apply(inner, earlier) => {
                let (inner, all): (NodeId, Nodes) = (*inner, earlier.iter().chain(arguments).copied().collect());
                return self.nested(|this| this.apply(inner, &all, ty, caller));
            }
            Term::Unknown(_) => arguments.len(),
            _ => self.arity(function),
        };
        let Some((now, later)) = arguments.split_at_checked(arity) else { return Ok(None) };
        let later_types: SmallVec<[Ty<'t>; 4]> = later.iter().map(|&argument| self.heap.ty(argument)).collect();
        let result = self.call(function, now, self.engine.function(&later_types, ty), caller)?;
        self.apply_rest(result, later, ty, caller).map(Some)
    }

    pub(super) fn apply_rest(
        &mut self,
        function: NodeId,
        arguments: &[NodeId],
        ty: Ty<'t>,
        caller: Option<usize>,
    ) -> Eval<NodeId> {
        let node =
            if arguments.is_empty() { function } else { self.heap.add_call(function, arguments.into(), ty, caller) };
        self.force(node)
    }

    /// Runs a function on just as many arguments as it needs.
    pub(super) fn call(
        &mut self,
        function: NodeId,
        arguments: &[NodeId],
        ty: Ty<'t>,
        caller: Option<usize>,
    ) -> Eval<NodeId> {
        match self.heap.term(function).clone() {
            Term::Global(global) => self.call_global(function, global, arguments, ty),
            Term::Closure(body, mut env) => {
                if let Some(result) = self.earlier_call(function, arguments, ty) {
                    return Ok(result);
                }
                env.activation = caller.or(env.activation);
                let result = self.enter(body, None, env, arguments, ty)?;
                Ok(result.unwrap_or_else(|| self.opaque_call(function, arguments, ty, true)))
            }
            Term::Projection(labels) => labels
                .iter()
                .try_fold(arguments[0], |record, label| self.get_field(record, label.symbol, self.placeholder())),
            Term::Section(operator, right) => self.apply_rest(operator, &[arguments[0], right], ty, caller),
            Term::TupleSection(constructor, items) => {
                let mut given = arguments.iter().copied();
                let fields: Nodes = items.into_iter().filter_map(|item| item.or_else(|| given.next())).collect();
                let tuple = self.call_later(constructor, &fields, ty)?;
                self.force(tuple)
            }
            Term::Coerce(source) => self.call_coerced(source, arguments[0], ty),
            // A function that is part of the input is total, as the rest of the input is.
            Term::Unknown(origin) => Ok(match self.earlier_call(function, arguments, ty) {
                Some(result) => result,
                None => self.opaque_call(function, arguments, ty, origin == Origin::Input),
            }),
            _ => Err(Stop::Unknown),
        }
    }

    fn call_global(&mut self, function: NodeId, global: Global<'t>, arguments: &[NodeId], ty: Ty<'t>) -> Eval<NodeId> {
        let def = global.def;
        let meaning = self.meaning(def);
        match meaning {
            Meaning::Constructor(_) => return Ok(self.heap.add(Term::Constructed(def, arguments.into()), ty)),
            Meaning::Elements => {
                if let Some(container) = self.container(ty) {
                    self.constrain(container.list, self.heap.ty(arguments[0]))?;
                }
                return Ok(self.heap.add(Term::Constructed(def, arguments.into()), ty));
            }
            Meaning::Selector => return self.select(&self.engine.owners(def), def.name, arguments[0]),
            _ if self.options.watched == Some(def) => return Err(self.reenter(global.caller)),
            _ => {}
        }
        if let Some(result) = self.earlier_call(function, arguments, ty) {
            return Ok(result);
        }
        let (result, is_total) = match meaning {
            // A recursion that is cut short has crashed on no path so far, and is trusted not to.
            Meaning::Function(body) | Meaning::Synonym(_, Some(body)) => {
                let mut env = Env::new(def.module, global.scoped);
                env.activation = global.caller;
                (self.enter(body, Some(def), env, arguments, ty)?, true)
            }
            Meaning::Method => self.call_method(global, arguments, ty)?,
            Meaning::Primitive(primitive) => self.call_primitive(primitive, arguments, ty)?,
            Meaning::Opaque { is_total } => (None, is_total),
            _ => (None, false),
        };
        Ok(match result {
            Some(result) => {
                self.heap.calls.push(Call { function, arguments: arguments.into(), result });
                result
            }
            None => self.opaque_call(function, arguments, ty, is_total),
        })
    }

    fn reenter(&mut self, caller: Option<usize>) -> Stop {
        let activations = &self.heap.activations;
        let callers = std::iter::successors(caller, |&at| activations[at].caller).filter_map(|at| activations[at].def);
        self.reentered_through = callers.filter(|&def| self.engine.synonym(def).is_some()).collect();
        Stop::Reentered
    }

    /// Runs code that `env.activation` has called. `None` if it has led to itself too often.
    pub(super) fn enter(
        &mut self,
        body: &'t Match<'t>,
        def: Option<DefId>,
        mut env: Env<'t>,
        arguments: &[NodeId],
        ty: Ty<'t>,
    ) -> Eval<Option<NodeId>> {
        let (activations, splits, code) = (&self.heap.activations, self.heap.counts.splits, address(body));
        let mut callers = std::iter::successors(env.activation, |&at| activations[at].caller).map(|at| activations[at]);
        let (rounds, unknown_rounds) = match callers.find(|caller| caller.code == code) {
            Some(last) => (last.rounds + 1, last.unknown_rounds + u32::from(splits > last.splits)),
            None => (0, 0),
        };
        let limit = if env.is_model() { MAX_UNKNOWN_ROUNDS_OF_MODELS } else { MAX_UNKNOWN_ROUNDS };
        if rounds > MAX_ROUNDS || unknown_rounds >= limit {
            return Ok(None);
        }
        self.heap.activations.push(Activation { code, def, caller: env.activation, splits, rounds, unknown_rounds });
        env.activation = Some(self.heap.activations.len() - 1);
        self.run(body, arguments, env, ty).map(Some)
    }

    fn opaque_call(&mut self, function: NodeId, arguments: &[NodeId], ty: Ty<'t>, is_total: bool) -> NodeId {
        let result = self.opaque(ty, is_total);
        self.heap.calls.push(Call { function, arguments: arguments.into(), result });
        result
    }

    /// # The same call at two types is two calls
    ///
    /// ```haskell
    /// pattern Arithmetic e <- (fromException -> Just (e :: ArithException))
    /// pattern Io e <- (fromException -> Just (e :: IOException))
    /// ```
    ///
    /// So a call is shared only if its constraints are the same, or without a signature its whole type.
    fn earlier_call(&mut self, function: NodeId, arguments: &[NodeId], ty: Ty<'t>) -> Option<NodeId> {
        let is_unknown = matches!(self.heap.term(function), Term::Unknown(_));
        let name_of = |node: NodeId| if let Term::Global(it) = self.heap.term(node) { Some(it.def) } else { None };
        let name = name_of(function);
        let is_same = |call: &&Call| {
            let mut pairs = call.arguments.iter().zip(arguments);
            // The constraints cost most to compare, so they come last.
            call.arguments.len() == arguments.len()
                && name_of(call.function) == name
                && pairs.all(|(&one, &other)| {
                    self.are_same(one, other)
                        && (!is_unknown || one == other || self.are_equal(self.heap.ty(one), self.heap.ty(other)))
                })
                && self.are_same_functions(call.function, function)
                && (!is_unknown && !arguments.is_empty() || self.are_equal(self.heap.ty(call.result), ty))
        };
        let result = self.heap.calls.iter().rev().take(MAX_CALLS_SEARCHED).find(is_same)?.result;
        let fits = |this: &mut Self| this.unify(this.heap.ty(result), ty, Solving::Placeholders) != Fit::No;
        (self.trial(fits) && fits(self)).then(|| self.heap.latest(result))
    }

    fn are_same_functions(&self, one: NodeId, other: NodeId) -> bool {
        match (self.heap.term(one), self.heap.term(other)) {
            _ if one == other => true,
            (Term::Global(this), Term::Global(that)) if this.def == that.def => match (this.context, that.context) {
                (Some(these), Some(those)) => these.iter().zip(those).all(|(a, b)| self.are_same_constraints(a, b)),
                _ => self.are_equal(self.heap.ty(one), self.heap.ty(other)),
            },
            (Term::Closure(this, here), Term::Closure(that, there)) => {
                std::ptr::eq(*this, *that)
                    && here.has_same_variables(there)
                    && self.are_equal(self.heap.ty(one), self.heap.ty(other))
            }
            _ => false,
        }
    }

    /// The arguments that a functional dependency determines need not be worked out.
    fn are_same_constraints(&self, one: Ty<'t>, other: Ty<'t>) -> bool {
        match (self.head(one), self.head(other)) {
            _ if one.is_call_stack() => true,
            (Some((class, these)), Some((that, those))) if class == that && these.len() == those.len() => {
                self.determines_all(class, these.len(), |at| self.are_equal(these[at], those[at]))
            }
            _ => self.are_equal(one, other),
        }
    }

    /// Whether the known arguments of a class, with its functional dependencies, settle all of them.
    pub(super) fn determines_all(&self, class: DefId, count: usize, is_known: impl Fn(usize) -> bool) -> bool {
        let dependencies = self.engine.class(class).map_or(&[][..], |shape| shape.dependencies);
        let is_determined = |at: usize| {
            dependencies.iter().any(|(from, to)| to.contains(&at) && from.iter().all(|&at| at < count && is_known(at)))
        };
        (0..count).all(|at| is_known(at) || is_determined(at))
    }

    /// Whether two nodes are certainly one value. It evaluates nothing.
    pub(in crate::evaluate) fn are_same(&self, one: NodeId, other: NodeId) -> bool {
        self.are_same_within(one, other, MAX_COMPARED_DEPTH)
    }

    fn are_same_within(&self, one: NodeId, other: NodeId, depth: u32) -> bool {
        let latest = (self.heap.latest(one), self.heap.latest(other));
        latest.0 == latest.1
            || depth > 0
                && self.engine.spend()
                && (self.have_same_terms(one, other, depth - 1)
                    || latest != (one, other) && self.have_same_terms(latest.0, latest.1, depth - 1))
    }

    fn have_same_terms(&self, one: NodeId, other: NodeId, depth: u32) -> bool {
        let all = |these: &[NodeId], those: &[NodeId]| {
            these.len() == those.len() && these.iter().zip(those).all(|(&a, &b)| self.are_same_within(a, b, depth))
        };
        let have_one_type = || self.are_equal(self.heap.ty(one), self.heap.ty(other));
        match (self.heap.term(one), self.heap.term(other)) {
            (Term::Constant(this), Term::Constant(that)) | (Term::Literal(this), Term::Literal(that)) => {
                this == that && have_one_type()
            }
            (Term::Constructed(this, these), Term::Constructed(that, those)) => {
                // A constructor may hold a dictionary, which its fields do not show.
                let is_plain = || self.engine.pattern_type(*this).is_none_or(|it| it.existentials.is_empty());
                this == that && all(these, those) && is_plain()
            }
            (Term::Apply(this, these), Term::Apply(that, those)) => all(&[*this], &[*that]) && all(these, those),
            (Term::Section(f, x), Term::Section(g, y)) => all(&[*f, *x], &[*g, *y]),
            (Term::Unwrap(_, this), Term::Unwrap(_, that)) => all(&[*this], &[*that]),
            (Term::Coerce(this), Term::Coerce(that)) => all(&[*this], &[*that]) && have_one_type(),
            _ => self.are_same_functions(one, other),
        }
    }

    /// Runs a method's code, which may name more or fewer arguments than its type shows.
    pub(super) fn call_body(
        &mut self,
        body: &'t Match<'t>,
        env: Env<'t>,
        arguments: &[NodeId],
        ty: Ty<'t>,
    ) -> Eval<Outcome> {
        let types: SmallVec<[Ty<'t>; 4]> = arguments.iter().map(|&argument| self.heap.ty(argument)).collect();
        let Some((now, later)) = arguments.split_at_checked(body.arity) else {
            let function = self.heap.add(Term::Closure(body, env), self.engine.function(&types, ty));
            return Ok((Some(self.apply_rest(function, arguments, ty, env.activation)?), true));
        };
        let function = self.enter(body, None, env, now, self.engine.function(&types[now.len()..], ty))?;
        Ok((function.map(|function| self.apply_rest(function, later, ty, env.activation)).transpose()?, true))
    }
}
