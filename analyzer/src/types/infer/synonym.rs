//! The types of pattern synonyms: inferring one, and checking a matcher or builder against one.

use std::cell::RefCell;

use super::inferable::ill_scoped;
use super::{Blame, Failure, Inference, Inferred, Site, Wanted};
use crate::facts::{MatchKind, TypeError};
use crate::resolve::hir::{Branch, Clause, Constructed, Expr, ExprKind, Local, Match, Pattern, PatternKind, Synonym};
use crate::resolve::{DefId, ModuleId, known};
use crate::span::Span;
use crate::syntax::extensions::Extension;
use crate::types::Fit;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{Binder, Meta, PatternType, Ty, Type, Visibility};
use crate::with_stack;

pub struct InferredSynonym<'t> {
    /// Holds `Unknown` for each part, or further constraint, that could not be worked out.
    pub ty: Option<PatternType<'t>>,
    pub inferred: Inferred<'t>,
}

pub fn infer_pattern_type<'t>(engine: &Engine<'t>, module: ModuleId, synonym: &Synonym<'t>) -> InferredSynonym<'t> {
    let mut inference = Inference::new(engine, module);
    inference.default_blame = Blame::Definition;
    let result = inference.fresh();
    inference.pattern(synonym.pattern, result);
    inference.solve_from(0);
    inference.scoped(|this| {
        this.env.givens = engine.alloc(Givens::NONE);
        this.refute_untouchable(result);
    });
    let type_of = |parameter: &Option<Local>| parameter.map_or(engine.unknown, |local| inference.local_type(local));
    let arguments = engine.list(synonym.parameters.iter().map(type_of));
    let required = inference.required_context(result, arguments);
    let (existentials, provided) = std::mem::take(&mut inference.provided);
    let ty = inference.failure.is_none().then(|| {
        let open =
            PatternType { required, provided: minimal(engine, &provided), ..PatternType::plain(arguments, result) };
        quantify(engine, open, &existentials)
    });
    let error = ty.filter(|_| !engine.is_spent()).and_then(|ty| ill_scoped(engine, synonym, &ty));
    let ty = ty.filter(|_| error.is_none());
    if let Some(error) = error {
        inference.failure = Some(Failure { site: inference.site(synonym.pattern.span), error });
    }
    InferredSynonym { ty, inferred: inference.finish() }
}

impl<'t> Inference<'_, 't> {
    /// Without `PolyKinds`, a kind that the pattern leaves open is `Type`. A representation is lifted in any case.
    fn default_kinds(&mut self, types: impl Iterator<Item = Ty<'t>>) {
        let variables = self.metas_in(types);
        for kind in self.metas_in(variables.iter().map(|meta| meta.kind.get())) {
            if kind.solution.get().is_none() {
                kind.solution.set(self.engine.default_kind(kind, self.has(Extension::PolyKinds)));
            }
        }
    }

    /// # A promise about a type that nothing decides
    ///
    /// ```haskell
    /// pattern Dyn :: () => Typeable a => a -> Dynamic
    /// pattern Dyn x <- (fromDynamic -> Just x)
    /// ```
    ///
    /// The view gives `x` whatever type it is asked for, and nothing asks, so no instance can be chosen.
    fn refute_ambiguous_promises(&mut self) {
        let engine = self.engine;
        self.solve_from(0);
        self.default_numbers(0, &|_| true);
        let may_default = self.has(Extension::ExtendedDefaultRules) || self.has(Extension::OverloadedStrings);
        if may_default
            || self.lost_constraints
            || self.wanted.iter().any(|wanted| self.may_determine(wanted.constraint))
        {
            return;
        }
        let ambiguous = |wanted: &Wanted<'t>| {
            let Type::Con(class, arguments) = *wanted.constraint else { return None };
            let [Type::Meta(meta)] =
                engine.written_arguments(class, arguments).iter().map(|ty| ty.solved()).collect::<Vec<_>>()[..]
            else {
                return None;
            };
            let &(name, _) = self
                .written_names
                .iter()
                .find(|(_, ty)| matches!(ty.solved(), Type::Meta(other) if other.number == meta.number))?;
            let has_none = engine.is_any(class, &known::SOLVED_BY_GHC)
                || engine.program.knows_all_imports(self.module)
                    && engine.instances_for(class, arguments, self.env.givens).iter().all(|it| it.fit == Fit::Open);
            (wanted.site.blame == Blame::Provided && has_none).then_some((*wanted, *meta, name))
        };
        if let Some((Wanted { constraint, site, .. }, meta, name)) = self.wanted.iter().find_map(ambiguous) {
            meta.solution.set(Some(engine.rigid(name)));
            self.fail(site, &[constraint], |printer| TypeError::NotProvided(printer.ty(constraint)));
        }
    }

    fn required_context(&mut self, result: Ty<'t>, arguments: &[Ty<'t>]) -> &'t [Ty<'t>] {
        self.default_kinds(arguments.iter().copied().chain([result]));
        let mut visible = self.metas_in(arguments.iter().copied().chain([result]));
        visible.extend(self.metas_in(visible.iter().map(|meta| meta.kind.get())));
        let is_visible = |meta: &Meta<'t>| visible.iter().any(|other| other.number == meta.number);
        self.default_numbers(0, &|meta| !is_visible(meta));
        let mut required: Vec<Ty<'t>> = Vec::new();
        for wanted in std::mem::take(&mut self.wanted) {
            let constraint = wanted.constraint;
            let is_rigid = &mut |part: Ty<'t>| matches!(part, Type::Rigid(..));
            let is_class = matches!(*constraint, Type::Con(def, _) if def != DefId::EQUAL);
            let metas = self.metas_in([constraint]);
            let is_determined = metas.iter().all(|&meta| is_visible(meta)) && !metas.is_empty();
            if is_class && is_determined && !self.engine.any_part(constraint, is_rigid) {
                required.push(constraint);
            } else {
                self.give_up(constraint);
            }
        }
        required.extend(self.lost_constraints.then_some(self.engine.unknown));
        minimal(self.engine, &required)
    }
}

/// Drops constraints that repeat others or follow from them by superclasses.
fn minimal<'t>(engine: &Engine<'t>, constraints: &[Ty<'t>]) -> &'t [Ty<'t>] {
    let same =
        |one: Ty<'t>, other: Ty<'t>| std::ptr::eq(one, other) || engine.compare(one, other, &Givens::NONE) == Fit::Yes;
    let implies = |stronger: Ty<'t>, weaker: Ty<'t>| {
        let closure = engine.assume(&Givens::NONE, &[stronger]).map_or(&[][..], |givens| givens.classes);
        same(stronger, weaker) || closure.iter().any(|&class| same(class, weaker))
    };
    let mut kept: Vec<Ty<'t>> = Vec::new();
    for &constraint in constraints {
        if !kept.iter().any(|&other| implies(other, constraint)) {
            kept.retain(|&other| !implies(constraint, other));
            kept.push(constraint);
        }
    }
    engine.list(kept)
}

/// Turns unsolved variables into universals, and the pattern's rigid ones into existentials.
fn quantify<'t>(engine: &Engine<'t>, open: PatternType<'t>, rigid: &[Ty<'t>]) -> PatternType<'t> {
    let variables: RefCell<Vec<(u32, Ty<'t>)>> = RefCell::default();
    let close = |ty: Ty<'t>| {
        engine.rewrite(ty, &mut |part| {
            let number = match *part {
                Type::Meta(meta) => meta.number,
                _ if rigid.iter().any(|other| other.rigid_number() == part.rigid_number()) => part.rigid_number()?,
                Type::Rigid(..) | Type::Generic(_) => return Some(engine.unknown),
                _ => return None,
            };
            let mut variables = variables.borrow_mut();
            let at = variables.iter().position(|&(other, _)| other == number).unwrap_or_else(|| {
                variables.push((number, part));
                variables.len() - 1
            });
            Some(engine.bound(engine.hidden_name(at)))
        })
    };
    let result = close(open.result);
    let [arguments, required, provided] =
        [open.arguments, open.required, open.provided].map(|types| engine.list(types.iter().map(|&ty| close(ty))));
    let (mut universals, mut existentials) = (Vec::new(), Vec::new());
    // A variable's kind may bring up further variables.
    for at in 0.. {
        let Some((_, variable)) = variables.borrow().get(at).copied() else { break };
        let kind = close(engine.kind_of(variable, &Givens::NONE));
        let binder = Binder { name: engine.hidden_name(at), kind, visibility: Visibility::Inferred };
        if matches!(variable, Type::Meta(_)) { universals.push(binder) } else { existentials.push(binder) }
    }
    let ty = PatternType { required, provided, ..PatternType::plain(arguments, result) };
    engine.with_variables(&universals, &existentials, ty)
}

/// `scoped` tells whether the signature has a `forall` that scopes over the definition.
pub fn check_matcher<'t>(
    engine: &Engine<'t>,
    synonym: &Synonym<'t>,
    ty: &PatternType<'t>,
    scoped: bool,
) -> Inferred<'t> {
    let mut inference = Inference::new(engine, engine.here.id);
    inference.default_blame = Blame::Definition;
    let mut variables = engine.rigid_variables(ty.universal_binders(), &[]);
    if scoped {
        inference.scope_if_allowed(&variables);
    }
    inference.assume(engine.substitute_all(ty.required, &variables));
    inference.pattern(synonym.pattern, engine.substitute(ty.result, &variables));
    // Existentials are flexible here: a signature may hide a type that the pattern knows.
    inference.instantiate_binders(ty.existential_binders(), &mut variables);
    for (parameter, &declared) in synonym.parameters.iter().zip(ty.arguments) {
        let Some(local) = *parameter else { continue };
        let kind = ExprKind::Local(local);
        let argument = engine.alloc(Expr { span: binder_span(synonym.pattern, local), kind });
        inference.check(argument, engine.substitute(declared, &variables));
    }
    for &constraint in engine.substitute_all(ty.provided, &variables) {
        inference.want(constraint, Site { span: synonym.pattern.span, blame: Blame::Provided });
    }
    inference.written_names = engine.list(variables);
    inference.refute_ambiguous_promises();
    inference.finish()
}

fn binder_span<'t>(pattern: &'t Pattern<'t>, local: Local) -> Span {
    let mut span = pattern.span;
    pattern.walk(&mut |inner| {
        if inner.binder() == Some(local) {
            span = inner.span;
        }
    });
    span
}

pub fn check_builder<'t>(
    engine: &Engine<'t>,
    builder: &'t Match<'t>,
    ty: &PatternType<'t>,
    scoped: bool,
) -> Inferred<'t> {
    let mut inference = Inference::new(engine, engine.here.id);
    inference.default_blame = Blame::Definition;
    let variables = engine.rigid_variables(ty.binders, &[]);
    if scoped {
        inference.scope_if_allowed(&variables[..ty.universals.len()]);
    }
    inference.assume(engine.substitute_all(&[ty.required, ty.provided].concat(), &variables));
    inference.check_function(builder, engine.substitute(engine.function(ty.arguments, ty.result), &variables));
    inference.finish()
}

/// The builder that `=` implies, if the pattern is invertible.
pub fn implied_builder<'t>(engine: &Engine<'t>, synonym: &Synonym<'t>) -> Option<&'t Match<'t>> {
    let span = synonym.pattern.span;
    let parameter = |local: &Option<Local>| Some(Pattern { span, kind: PatternKind::Variable((*local)?) });
    let patterns = engine.list(synonym.parameters.iter().map(parameter).collect::<Option<Vec<Pattern<'t>>>>()?);
    let branches = engine.alloc([Branch { guards: &[], body: invert(engine, synonym.pattern)? }]);
    let clauses = engine.alloc([Clause { span, left: span, patterns, type_binders: &[], bindings: &[], branches }]);
    Some(engine.alloc(Match { kind: MatchKind::Lambda, span, arity: patterns.len(), clauses, broken: false }))
}

fn invert<'t>(engine: &Engine<'t>, pattern: &'t Pattern<'t>) -> Option<Expr<'t>> {
    let inner = |pattern: &'t Pattern<'t>| with_stack(|| invert(engine, pattern));
    let kind = match pattern.kind {
        PatternKind::Variable(local) => ExprKind::Local(local),
        PatternKind::Literal(literal) => ExprKind::Literal(literal),
        PatternKind::Typed(typed, _) => return inner(typed),
        PatternKind::List(items) => ExprKind::List(engine.list(items.iter().map(inner).collect::<Option<Vec<_>>>()?)),
        PatternKind::Constructor(&Constructed { constructor: DefId::NIL, .. }) => ExprKind::List(&[]),
        PatternKind::Constructor(&Constructed { constructor, fields, .. }) => {
            let fields = fields.iter().map(|(key, field)| Some((*key, inner(field)?))).collect::<Option<Vec<_>>>()?;
            ExprKind::Record(engine.alloc(Constructed {
                constructor,
                type_arguments: &[],
                fields: engine.list(fields),
            }))
        }
        _ => return None,
    };
    Some(Expr { span: pattern.span, kind })
}

impl Failure {
    /// The synonym or field whose use is to blame.
    pub fn misused(&self) -> Option<DefId> {
        match self.site.blame {
            Blame::Use(def) => Some(def),
            _ => None,
        }
    }
}
