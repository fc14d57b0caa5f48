//! The types of a run. Every node has one, and unification fills them in as code is unfolded.
//!
//! There are two kinds of variable. A *placeholder* is a type that is not worked out yet, and says nothing. An
//! *arbitrary* variable is one that the question ranges over, such as `a` in `f :: Pretty a => a -> Int`. Only an
//! assumption narrows it: a GADT's constructor, or the choice of an instance.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::heap::Env;
use super::{Eval, Evaluator, Stop};
use crate::resolve::definitions::Definition;
use crate::resolve::{Bracket, DefId};
use crate::symbol::{Symbol, sym};
use crate::syntax::ast;
use crate::types::Fit;
use crate::types::givens::Givens;
use crate::types::normal::TypeConstructor;
use crate::types::{PatternType, Substitution, Ty, Type, Visibility};
use crate::with_stack;

/// How many of the latest postponed equalities are tried again.
const MAX_POSTPONED_RETRIED: usize = 16;

/// Which variables unification may solve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solving {
    Placeholders,
    All,
}

/// A polymorphic type at one use.
pub struct Instantiated<'t> {
    pub ty: Ty<'t>,
    /// The variables of a written `forall`, which scope over the definition.
    pub scoped: Substitution<'t>,
    pub context: SmallVec<[Ty<'t>; 2]>,
}

fn is_placeholder(ty: Ty<'_>) -> bool {
    matches!(ty, Type::Rigid(sym::UNDERSCORE, _))
}

impl<'t> Evaluator<'_, 't> {
    pub(in crate::evaluate) fn placeholder(&self) -> Ty<'t> {
        self.engine.rigid(sym::UNDERSCORE)
    }

    /// Whether a type is a variable that the question ranges over.
    pub(in crate::evaluate) fn is_arbitrary(&self, ty: Ty<'t>) -> bool {
        let ty = self.resolve(ty);
        ty.rigid_number().is_some() && !is_placeholder(ty)
    }

    /// Exposes the head of a type. A name that could not be resolved stays, so that it equals itself.
    pub(in crate::evaluate) fn resolve(&self, mut ty: Ty<'t>) -> Ty<'t> {
        while self.engine.spend() {
            ty = ty.solved();
            ty = match *ty {
                Type::Rigid(_, number) | Type::Generic(number) => match self.heap.variable(number) {
                    Some(solution) => solution,
                    None => return ty,
                },
                Type::Con(def, _) if self.engine.is_known_generative(def) => return ty,
                _ => match self.reduce_head(ty) {
                    ControlFlow::Continue(reduced) => reduced,
                    ControlFlow::Break(resolved) => return resolved,
                },
            };
        }
        self.engine.unknown
    }

    /// One step of `resolve`, for the types that are not so common.
    #[inline(never)]
    fn reduce_head(&self, ty: Ty<'t>) -> ControlFlow<Ty<'t>, Ty<'t>> {
        let engine = self.engine;
        match *ty {
            Type::App(function, argument) => match with_stack(|| self.resolve(function)) {
                head @ Type::Con(..) => ControlFlow::Continue(engine.apply(head, &[argument])),
                head => ControlFlow::Break(engine.alloc(Type::App(head, argument))),
            },
            Type::Con(def, arguments) | Type::Stuck(def, arguments) => match engine.type_constructor(def) {
                TypeConstructor::Alias(parameters, _) if arguments.len() >= parameters.len() => {
                    ControlFlow::Continue(engine.without_aliases(ty))
                }
                TypeConstructor::Family { .. } => {
                    ControlFlow::Break(match engine.normal(self.expand(ty), &Givens::NONE) {
                        Type::Unknown => engine.alloc(Type::Stuck(def, arguments)),
                        reduced => reduced,
                    })
                }
                _ => ControlFlow::Break(ty),
            },
            _ => ControlFlow::Break(ty),
        }
    }

    /// The data type, class or unseen name at the head of a type.
    pub(in crate::evaluate) fn head(&self, ty: Ty<'t>) -> Option<(DefId, &'t [Ty<'t>])> {
        match *self.resolve(ty) {
            Type::Con(def, arguments) => Some((def, arguments)),
            _ => None,
        }
    }

    /// A type with every solved variable replaced, which therefore keeps its meaning on other paths.
    pub(in crate::evaluate) fn expand(&self, ty: Ty<'t>) -> Ty<'t> {
        self.engine.rewrite(ty, &mut |part| {
            let solution = self.heap.variable(part.rigid_number()?)?;
            Some(if self.engine.spend() { with_stack(|| self.expand(solution)) } else { self.engine.unknown })
        })
    }

    /// `Open` if an arbitrary variable or a family is in the way.
    pub(in crate::evaluate) fn unify(&mut self, one: Ty<'t>, other: Ty<'t>, solving: Solving) -> Fit {
        let (left, right) = (self.resolve(one), self.resolve(other));
        // Placeholders give way to arbitrary variables, and the younger of a kind to the older.
        let rank = |ty: Ty<'t>| ty.rigid_number().map(|number| (is_placeholder(ty), number));
        let (left, right) = if rank(right) > rank(left) { (right, left) } else { (left, right) };
        match (*left, *right) {
            (Type::Unknown | Type::Meta(_) | Type::Bound(_), _)
            | (_, Type::Unknown | Type::Meta(_) | Type::Bound(_)) => Fit::Unknown,
            _ if std::ptr::eq(left, right) => Fit::Yes,
            (Type::Rigid(_, number) | Type::Generic(number), _) => match right.rigid_number() {
                Some(other) if other == number => Fit::Yes,
                _ if solving == Solving::Placeholders && !is_placeholder(left) => Fit::Open,
                _ if self.occurs(number, right) => Fit::Unknown,
                _ => {
                    self.heap.set_variable(number, right);
                    self.unify_kinds(left, right, solving);
                    Fit::Yes
                }
            },
            (Type::Stuck(..), _) => self.unify_family(left, right, solving),
            (_, Type::Stuck(..)) => self.unify_family(right, left, solving),
            (Type::Con(this, _), Type::Con(that, _)) if this == that && !self.is_generative(this) => {
                // An unseen name may be an alias that drops its arguments, so they never clash.
                self.unify_parts(left, right, solving).min(Fit::Unknown)
            }
            (Type::Con(def, _), _) if !self.is_generative(def) => Fit::Unknown,
            (_, Type::Con(def, _)) if !self.is_generative(def) => Fit::Unknown,
            (Type::App(Type::Stuck(..), _), _) | (_, Type::App(Type::Stuck(..), _)) => {
                self.heap.postponed.push((left, right));
                if self.are_equal(left, right) { Fit::Yes } else { Fit::Open }
            }
            _ => self.unify_parts(left, right, solving),
        }
    }

    /// Solving `p` in `Protocol @k p` solves `k` too.
    fn unify_kinds(&mut self, variable: Ty<'t>, solution: Ty<'t>, solving: Solving) {
        let engine = self.engine;
        let has_open_kind = |ty: Ty<'t>| {
            let kind = ty.rigid_number().map(|number| engine.kind_of_variable(number));
            kind.is_some_and(|kind| engine.any_part(kind, &mut |part| part.rigid_number().is_some()))
        };
        if has_open_kind(variable) || has_open_kind(solution) {
            let [one, other] = [variable, solution].map(|ty| engine.kind_of(ty, &Givens::NONE));
            with_stack(|| self.unify(one, other, solving));
        }
    }

    fn is_generative(&self, def: DefId) -> bool {
        matches!(self.engine.type_constructor(def), TypeConstructor::Generative)
    }

    fn unify_parts(&mut self, left: Ty<'t>, right: Ty<'t>, solving: Solving) -> Fit {
        match self.engine.decompose(left, right) {
            Ok(parts) => with_stack(|| self.unify_all(parts, solving)),
            Err(fit) => fit,
        }
    }

    pub(super) fn unify_all(&mut self, pairs: impl IntoIterator<Item = (Ty<'t>, Ty<'t>)>, solving: Solving) -> Fit {
        pairs.into_iter().map(|(one, other)| self.unify(one, other, solving)).max().unwrap_or(Fit::Yes)
    }

    fn occurs(&self, variable: u32, ty: Ty<'t>) -> bool {
        let is_it = &mut |part: Ty<'t>| match part.rigid_number() {
            Some(number) if number == variable => true,
            Some(number) => self.heap.variable(number).is_some_and(|ty| with_stack(|| self.occurs(variable, ty))),
            None => self.engine.is_spent(),
        };
        self.engine.any_part(ty, is_it)
    }

    /// The result of an injective family tells its arguments: `Message v ~ Ping` holds at one instance only.
    fn unify_family(&mut self, stuck: Ty<'t>, other: Ty<'t>, solving: Solving) -> Fit {
        let engine = self.engine;
        let Type::Stuck(family, arguments) = *stuck else { return Fit::Unknown };
        if self.are_equal(stuck, other) {
            return Fit::Yes;
        }
        let is_injective = matches!(engine.definition(family), Some(Definition::Family(it)) if it.injective);
        let is_injective = is_injective && engine.written_arguments(family, arguments).len() == 1;
        let with = |others: &'t [Ty<'t>]| arguments.iter().copied().zip(others.iter().copied());
        match *other {
            Type::Stuck(that, same) if is_injective && that == family => {
                return with_stack(|| self.unify_all(with(same), solving));
            }
            Type::Con(def, _) if is_injective => {
                let equations =
                    engine.family_instances(family).equations.iter().filter_map(|it| engine.read_equation(family, it));
                let mut giving = equations.filter(|it| self.head(it.result).is_some_and(|(head, _)| head == def));
                if let (Some(equation), None) = (giving.next(), giving.next()) {
                    let variables = self.placeholders(equation.variables);
                    let templates = engine.substitute_all(equation.arguments, &variables);
                    let result = engine.substitute(equation.result, &variables);
                    return with_stack(|| self.unify_all(with(templates).chain([(result, other)]), solving));
                }
            }
            _ => {}
        }
        self.heap.postponed.push((stuck, other));
        Fit::Open
    }

    /// Tries again the equalities whose families may reduce by now.
    pub(super) fn retry_postponed(&mut self) {
        let count = self.heap.postponed.len();
        for at in count.saturating_sub(MAX_POSTPONED_RETRIED)..count {
            let (one, other) = self.heap.postponed[at];
            self.unify(one, other, Solving::Placeholders);
        }
        self.heap.postponed.truncate(count);
    }

    /// Whether two types are certainly the same.
    pub(in crate::evaluate) fn are_equal(&self, one: Ty<'t>, other: Ty<'t>) -> bool {
        let all = |these: &[Ty<'t>], those: &[Ty<'t>]| {
            these.len() == those.len() && with_stack(|| these.iter().zip(those).all(|(a, b)| self.are_equal(a, b)))
        };
        let (left, right) = (self.resolve(one), self.resolve(other));
        match (*left, *right) {
            (Type::Con(this, these), Type::Con(that, those)) | (Type::Stuck(this, these), Type::Stuck(that, those)) => {
                this == that && all(these, those)
            }
            (Type::App(f, x), Type::App(g, y)) => all(&[f, x], &[g, y]),
            (Type::Literal(this), Type::Literal(that)) => this == that,
            _ => left.rigid_number().is_some() && left.rigid_number() == right.rigid_number(),
        }
    }

    /// Notes that the program's typing makes two types equal. After a clash, the run's types cannot be trusted.
    pub(in crate::evaluate) fn constrain(&mut self, one: Ty<'t>, other: Ty<'t>) -> Eval<()> {
        if self.unify(one, other, Solving::Placeholders) == Fit::No { Err(Stop::Unknown) } else { Ok(()) }
    }

    pub(in crate::evaluate) fn assume_equal(&mut self, one: Ty<'t>, other: Ty<'t>) -> Eval<()> {
        match self.unify(one, other, Solving::All) {
            Fit::Yes => {}
            Fit::No => return Err(Stop::Impossible),
            Fit::Open => self.heap.givens.push(self.engine.con(DefId::EQUAL, &[one, other])),
            Fit::Unknown => self.heap.counts.doubts += 1,
        }
        Ok(())
    }

    /// Takes up on this path what another has made of the same type. Their unknown parts are the same ones.
    pub(in crate::evaluate) fn assume_narrowed(&mut self, ty: Ty<'t>, narrowed: Ty<'t>) -> Eval<()> {
        if self.unify(ty, narrowed, Solving::All) == Fit::No { Err(Stop::Impossible) } else { Ok(()) }
    }

    pub(in crate::evaluate) fn assume(&mut self, constraints: &[Ty<'t>]) -> Eval<()> {
        for &constraint in constraints {
            match *self.resolve(constraint) {
                Type::Con(DefId::EQUAL, &[one, other]) => self.assume_equal(one, other)?,
                Type::Con(def, parts) if matches!(def.bracket(), Some(Bracket::Tuple { .. })) => {
                    self.nested(|this| this.assume(parts))?;
                }
                Type::Unknown => self.heap.counts.doubts += 1,
                _ => self.heap.givens.push(self.expand(constraint)),
            }
        }
        Ok(())
    }

    pub(super) fn placeholders(&self, names: &[Symbol]) -> Substitution<'t> {
        names.iter().map(|&name| (name, self.placeholder())).collect()
    }

    /// Replaces the outer quantified variables by the type arguments, and the rest by placeholders.
    pub(super) fn instantiate(&mut self, mut ty: Ty<'t>, arguments: &[Ty<'t>]) -> Eval<Instantiated<'t>> {
        let (mut scoped, mut context) = (Substitution::new(), SmallVec::new());
        let mut arguments = arguments.iter().copied();
        while let Type::Forall(forall) = *self.resolve(ty) {
            self.step()?;
            let mut variables = Substitution::new();
            variables.extend(forall.binders.iter().map(|binder| (binder.name, self.placeholder())));
            self.engine.record_kinds(forall.binders, &variables, &[]);
            let specified =
                forall.binders.iter().zip(&mut variables).filter(|(it, _)| it.visibility == Visibility::Specified);
            for ((_, (_, variable)), given) in specified.zip(&mut arguments) {
                self.unify(variable, given, Solving::Placeholders);
                *variable = given;
            }
            for &constraint in self.engine.substitute_all(forall.context, &variables) {
                match *constraint {
                    Type::Con(DefId::EQUAL, &[one, other]) => _ = self.unify(one, other, Solving::Placeholders),
                    _ => context.push(constraint),
                }
            }
            ty = self.engine.substitute(forall.body, &variables);
            scoped.extend(variables.into_iter().filter(|_| forall.explicit));
        }
        if arguments.next().is_some() { Err(Stop::Unknown) } else { Ok(Instantiated { ty, scoped, context }) }
    }

    /// A constructor's or synonym's type with its variables replaced, and the replacements.
    pub(in crate::evaluate) fn instantiate_pattern(
        &self,
        signature: &PatternType<'t>,
        universal: impl Fn(Symbol) -> Ty<'t>,
        existential: impl Fn(Symbol) -> Ty<'t>,
    ) -> (PatternType<'t>, Substitution<'t>) {
        let universals = signature.universals.iter().map(|&name| (name, universal(name)));
        let variables: Substitution<'t> =
            universals.chain(signature.existentials.iter().map(|&name| (name, existential(name)))).collect();
        if variables.is_empty() {
            return (*signature, variables);
        }
        self.engine.record_kinds(signature.binders, &variables, &[]);
        let result = self.engine.substitute(signature.result, &variables);
        (PatternType { result, ..self.substitute_in_fields(signature, &variables) }, variables)
    }

    /// Replaces the variables in all parts of a type but its result.
    pub(super) fn substitute_in_fields(&self, ty: &PatternType<'t>, variables: &Substitution<'t>) -> PatternType<'t> {
        if variables.is_empty() {
            return *ty;
        }
        let each = |types: &[Ty<'t>]| self.engine.substitute_all(types, variables);
        PatternType { required: each(ty.required), provided: each(ty.provided), arguments: each(ty.arguments), ..*ty }
    }

    pub(super) fn written_type(&self, written: &'t ast::Type<'t>, env: &Env<'t>) -> Ty<'t> {
        self.engine.signature(env.module, written, env.types)
    }

    /// The parameter and the result of a function's type.
    pub(super) fn split_function(&mut self, ty: Ty<'t>) -> Eval<(Ty<'t>, Ty<'t>)> {
        let ty = self.instantiate(ty, &[])?.ty;
        if let Some((DefId::ARROW, &[parameter, result])) = self.head(ty) {
            return Ok((parameter, result));
        }
        let (parameter, result) = (self.placeholder(), self.placeholder());
        self.constrain(ty, self.engine.function(&[parameter], result))?;
        Ok((parameter, result))
    }
}
