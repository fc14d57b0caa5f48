//! Clauses, guards, local definitions and patterns, with Haskell's order of evaluation.

use smallvec::{SmallVec, smallvec};

use super::definitions::Meaning;
use super::heap::{Env, NodeId, Nodes, Term};
use super::unify::Solving;
use super::{Eval, Evaluator, Stop};
use crate::resolve::DefId;
use crate::resolve::hir::{
    Binding, Branch, Clause, Constructed, Expr, ExprKind, FieldKey, Match, Pattern, PatternKind, Statement,
    StatementKind, Synonym,
};
use crate::syntax::extensions::Extension;
use crate::types::{PatternType, Ty, Type, Visibility};
use crate::with_stack;

impl<'t> Evaluator<'_, 't> {
    /// Evaluates the first branch that the arguments select.
    pub(super) fn run(&mut self, body: &'t Match<'t>, arguments: &[NodeId], env: Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let (_, branch, env) = self.select_branch(body, arguments, env)?;
        self.evaluate(&branch.body, &env, ty)
    }

    pub(in crate::evaluate) fn select_branch(
        &mut self,
        body: &'t Match<'t>,
        arguments: &[NodeId],
        outer: Env<'t>,
    ) -> Eval<(&'t Clause<'t>, &'t Branch<'t>, Env<'t>)> {
        if body.broken {
            return Err(Stop::Unknown);
        }
        for clause in body.clauses {
            let Some(inside) = self.enter_clause(clause, arguments, outer)? else { continue };
            for branch in clause.branches {
                let mut env = inside;
                if self.all(branch.guards, |this, guard| this.passes(guard, &mut env))? {
                    return Ok((clause, branch, env));
                }
            }
        }
        Err(Stop::Crash)
    }

    /// Tests the items in order, until one fails.
    pub(in crate::evaluate) fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Eval<bool>,
    ) -> Eval<bool> {
        for item in items {
            if !test(self, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The scope of a clause's guards, if its patterns match.
    pub(in crate::evaluate) fn enter_clause(
        &mut self,
        clause: &'t Clause<'t>,
        arguments: &[NodeId],
        mut env: Env<'t>,
    ) -> Eval<Option<Env<'t>>> {
        let pairs = clause.patterns.iter().zip(arguments);
        if !self.all(pairs, |this, (pattern, &argument)| this.matches(pattern, argument, &mut env))? {
            return Ok(None);
        }
        self.define(clause.bindings, &mut env)?;
        Ok(Some(env))
    }

    pub(in crate::evaluate) fn passes(&mut self, guard: &'t Statement<'t>, env: &mut Env<'t>) -> Eval<bool> {
        match guard.kind {
            StatementKind::Expr(condition) => self.condition(condition, env),
            StatementKind::Let(bindings) => self.define(bindings, env).map(|()| true),
            StatementKind::Bind(pattern, value) => {
                let value = self.suspend(value, env, self.placeholder())?;
                self.expect(pattern, self.heap.ty(value), env);
                self.matches(pattern, value, env)
            }
        }
    }

    /// Brings a recursive group into scope. Nothing in it is evaluated.
    pub(super) fn define(&mut self, bindings: &'t [Binding<'t>], env: &mut Env<'t>) -> Eval<()> {
        let mut nodes = Nodes::new();
        for binding in bindings {
            self.step()?;
            let mut reserve = |this: &mut Self, local, ty| {
                let node = this.heap.add(Term::Crash, ty);
                this.heap.bind(env, local, node);
                nodes.push(node);
            };
            match *binding {
                Binding::Function { local, .. } => reserve(self, local, self.placeholder()),
                Binding::Pattern { pattern, .. } => {
                    pattern.walk(&mut |part| {
                        part.binder().into_iter().for_each(|it| reserve(self, it, self.placeholder()))
                    });
                }
                Binding::Signature(..) => {}
                // The same call could then give another result.
                Binding::Implicit(_) => return Err(Stop::Unknown),
            }
        }
        let mut nodes = nodes.into_iter();
        for binding in bindings {
            match *binding {
                Binding::Function { signature, body, .. } => {
                    let Some(node) = nodes.next() else { break };
                    let declared = signature.map(|written| self.written_type(written, env));
                    if body.arity > 0 || matches!(declared, Some(Type::Forall(_))) {
                        self.heap.set_term(node, Term::Function(body, signature, *env));
                    } else {
                        self.heap.set_term(node, Term::Closure(body, *env));
                        declared.map_or(Ok(()), |declared| self.constrain(self.heap.ty(node), declared))?;
                    }
                }
                Binding::Pattern { pattern, body, .. } => {
                    let whole = self.heap.add(Term::Closure(body, *env), self.placeholder());
                    pattern.walk(&mut |part| {
                        if let Some((local, node)) = part.binder().and_then(|local| Some((local, nodes.next()?))) {
                            self.heap.set_term(node, Term::Bound(local, pattern, whole, *env));
                        }
                    });
                    self.expect(pattern, self.heap.ty(whole), env);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Matches a pattern, and binds its variables.
    pub(super) fn matches(&mut self, pattern: &'t Pattern<'t>, node: NodeId, env: &mut Env<'t>) -> Eval<bool> {
        if let Some(local) = pattern.binder() {
            self.heap.bind(env, local, node);
        }
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) => Ok(true),
            _ => self.nested(|this| this.matches_compound(pattern, node, env)),
        }
    }

    fn matches_compound(&mut self, pattern: &'t Pattern<'t>, node: NodeId, env: &mut Env<'t>) -> Eval<bool> {
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) => Ok(true),
            PatternKind::Literal(literal) => self.matches_literal(literal, pattern.span, node, env),
            PatternKind::Constructor(used) => self.matches_constructor(used, node, env),
            PatternKind::List(items) => self.matches_list(items, node, env),
            PatternKind::As(_, inner) => self.matches(inner, node, env),
            PatternKind::Bang { inner, .. } => {
                self.force(node)?;
                self.matches(inner, node, env)
            }
            PatternKind::Lazy(inner) => {
                let outer = *env;
                inner.walk(&mut |part| {
                    if let Some(local) = part.binder() {
                        let value = self.heap.add(Term::Bound(local, inner, node, outer), self.placeholder());
                        self.heap.bind(env, local, value);
                    }
                });
                Ok(true)
            }
            PatternKind::View(function, inner) => {
                let ty = self.placeholder();
                self.expect(inner, ty, env);
                let function = self.suspend(function, env, self.engine.function(&[self.heap.ty(node)], ty))?;
                let result = self.heap.add_call(function, smallvec![node], ty, env.activation);
                if self.options.proves_totality {
                    self.force(result)?;
                }
                self.matches(inner, result, env)
            }
            PatternKind::Typed(inner, written) => {
                let ty = match *self.written_type(written, env) {
                    // The signature binds its new variables.
                    Type::Forall(forall) if !forall.explicit => {
                        let new: SmallVec<[_; 2]> = forall.binders.iter().map(|binder| binder.name).collect();
                        let variables = self.placeholders(&new);
                        env.types = self.engine.list(env.types.iter().chain(&variables).copied());
                        self.engine.substitute(forall.body, &variables)
                    }
                    ty => self.engine.alloc(ty),
                };
                self.constrain(ty, self.heap.ty(node))?;
                self.matches(inner, node, env)
            }
            PatternKind::Or(alternatives) => {
                let fails = |this: &mut Self, alternative| Ok(!this.matches(alternative, node, env)?);
                Ok(!self.all(alternatives, fails)?)
            }
            PatternKind::NPlusK(..) | PatternKind::Type(_) | PatternKind::Unknown(_) => Err(Stop::Unknown),
        }
    }

    fn matches_list(&mut self, items: &'t [Pattern<'t>], mut node: NodeId, env: &mut Env<'t>) -> Eval<bool> {
        if self.has(env, Extension::OverloadedLists) && !matches!(self.head(self.heap.ty(node)), Some((DefId::LIST, _)))
        {
            return Err(Stop::Unknown);
        }
        for item in items {
            let Some(fields) = self.test(node, DefId::CONS)? else { return Ok(false) };
            if !self.matches(item, fields[0], env)? {
                return Ok(false);
            }
            node = fields[1];
        }
        Ok(self.test(node, DefId::NIL)?.is_some())
    }

    fn matches_constructor(
        &mut self,
        used: &'t Constructed<'t, Pattern<'t>>,
        node: NodeId,
        env: &mut Env<'t>,
    ) -> Eval<bool> {
        let def = self.entity(used.constructor, env);
        let fields = match self.meaning(def) {
            Meaning::Constructor(_) if def == DefId::NIL => return self.matches_list_end(node, env),
            Meaning::Constructor(family) if family.is_newtype && !self.is_evaluated(node) => {
                Some(smallvec![self.unwrap_later(def, node)?])
            }
            Meaning::Constructor(_) | Meaning::Elements => self.test_from(env, node, def)?,
            Meaning::Synonym(synonym, _) => self.matches_synonym(def, &synonym, Some((used, env)), node)?,
            _ => self.matches_unseen(def, used, node, env)?,
        };
        let Some(fields) = fields else { return Ok(false) };
        self.all(used.fields, |this, (key, pattern)| {
            let field = match *key {
                FieldKey::Position(at) => fields.get(at as usize).copied(),
                FieldKey::Label(_) => None,
            };
            let field = field.unwrap_or_else(|| this.opaque(this.placeholder(), false));
            this.matches(pattern, field, env)
        })
    }

    fn matches_list_end(&mut self, node: NodeId, env: &mut Env<'t>) -> Eval<bool> {
        match self.has(env, Extension::OverloadedLists) {
            true => self.matches_list(&[], node, env),
            false => Ok(self.test_from(env, node, DefId::NIL)?.is_some()),
        }
    }

    /// A test by a pattern in some code. Those with which a model walks along a list are counted apart.
    fn test_from(&mut self, env: &Env<'t>, node: NodeId, def: DefId) -> Eval<Option<Nodes>> {
        if !env.is_model() || !matches!(def, DefId::NIL | DefId::CONS) {
            return self.test(node, def);
        }
        self.force(node)?;
        let before = self.heap.counts.splits;
        let fields = self.test(node, def)?;
        self.heap.counts.list_splits += self.heap.counts.splits - before;
        Ok(fields)
    }

    fn is_evaluated(&self, node: NodeId) -> bool {
        matches!(self.heap.term(self.heap.latest(node)), Term::Unknown(_) | Term::Constructed(..))
    }

    /// Matching a newtype's constructor evaluates nothing.
    pub(super) fn unwrap_later(&mut self, constructor: DefId, node: NodeId) -> Eval<NodeId> {
        let signature = self.signature_at(constructor, self.heap.ty(node))?;
        Ok(self.heap.add(Term::Unwrap(constructor, node), signature.arguments.first().ok_or(Stop::Unknown)?))
    }

    /// The fields of a value, if it is of this constructor or matches this synonym.
    pub(in crate::evaluate) fn take_apart(&mut self, node: NodeId, def: DefId) -> Eval<Option<Nodes>> {
        match self.meaning(def) {
            Meaning::Constructor(_) | Meaning::Elements => self.test(node, def),
            Meaning::Synonym(synonym, _) => self.matches_synonym(def, &synonym, None, node),
            _ => Err(Stop::Unknown),
        }
    }

    /// `used` is the pattern that names the synonym, whose arguments may be all that tells its type.
    fn matches_synonym(
        &mut self,
        def: DefId,
        synonym: &Synonym<'t>,
        used: Option<(&'t Constructed<'t, Pattern<'t>>, &Env<'t>)>,
        node: NodeId,
    ) -> Eval<Option<Nodes>> {
        self.heap.tried.push((def, node));
        let mut env = Env::new(def.module, &[]);
        env.activation = used.and_then(|(_, env)| env.activation);
        let mut provided: &[Ty<'t>] = &[];
        if let Some(declared) = self.engine.pattern_type(def) {
            let (signature, variables) =
                self.instantiate_pattern(declared, |_| self.placeholder(), |_| self.placeholder());
            self.constrain(signature.result, self.heap.ty(node))?;
            if let Some((used, outer)) = used {
                let specified =
                    declared.binders.iter().zip(&variables).filter(|it| it.0.visibility == Visibility::Specified);
                for (&written, (_, &(_, variable))) in used.type_arguments.iter().zip(specified) {
                    self.unify(variable, self.written_type(written, outer), Solving::Placeholders);
                }
                self.expect_fields(used, &signature, outer);
            }
            if self.engine.synonym_signature(def).is_some_and(|written| written.universals.is_some()) {
                env.types = self.engine.list(variables[..declared.universals.len()].iter().copied());
            }
            // Until the pattern binds them, the parameters stand for their types.
            for (&local, &ty) in synonym.parameters.iter().flatten().zip(signature.arguments) {
                let stand_in = self.heap.add(Term::Crash, ty);
                self.heap.bind(&mut env, local, stand_in);
            }
            provided = signature.provided;
        }
        if !self.matches(synonym.pattern, node, &mut env)? {
            return Ok(None);
        }
        self.assume_provided(provided)?;
        let value = |local: &Option<_>| self.heap.lookup(&env, (*local)?);
        synonym.parameters.iter().map(value).collect::<Option<Nodes>>().map(Some).ok_or(Stop::Unknown)
    }

    /// A constructor or synonym whose definition is not at hand is a test like an opaque call.
    fn matches_unseen(
        &mut self,
        def: DefId,
        used: &'t Constructed<'t, Pattern<'t>>,
        node: NodeId,
        env: &Env<'t>,
    ) -> Eval<Option<Nodes>> {
        if !used.type_arguments.is_empty() {
            return Err(Stop::Unknown);
        }
        let arity = self.engine.arity(def).unwrap_or(used.fields.len());
        let types = self.engine.list((0..arity).map(|_| self.placeholder()));
        for (key, pattern) in used.fields {
            if let FieldKey::Position(at) = *key
                && let Some(ty) = types.get(at as usize)
            {
                self.expect(pattern, ty, env);
            }
        }
        self.opaque_test(node, def, types)
    }

    /// Learns what a pattern says of the type of its value, before that value is computed. Returns false once it meets
    /// a constructor that refines types, since what follows holds only if that one matches.
    fn expect(&mut self, pattern: &'t Pattern<'t>, ty: Ty<'t>, env: &Env<'t>) -> bool {
        if let Some(stand_in) = pattern.binder().and_then(|local| self.heap.lookup(env, local)) {
            self.unify(ty, self.heap.ty(stand_in), Solving::Placeholders);
        }
        with_stack(|| match pattern.kind {
            PatternKind::As(_, inner) | PatternKind::Bang { inner, .. } | PatternKind::Lazy(inner) => {
                self.expect(inner, ty, env)
            }
            PatternKind::Typed(inner, written) => {
                if let Ok(annotated) = self.instantiate(self.written_type(written, env), &[]) {
                    self.unify(ty, annotated.ty, Solving::Placeholders);
                }
                self.expect(inner, ty, env)
            }
            PatternKind::Literal(literal) => {
                self.fixed_type(literal, env).inspect(|fixed| _ = self.unify(ty, fixed, Solving::Placeholders));
                true
            }
            PatternKind::List(items) if !self.has(env, Extension::OverloadedLists) => {
                let item_type = self.placeholder();
                self.unify(ty, self.engine.con(DefId::LIST, &[item_type]), Solving::Placeholders);
                items.iter().all(|item| self.expect(item, item_type, env))
            }
            PatternKind::Constructor(used)
                if used.constructor != DefId::NIL || !self.has(env, Extension::OverloadedLists) =>
            {
                let def = self.entity(used.constructor, env);
                self.signature_at(def, ty).is_ok_and(|signature| self.expect_fields(used, &signature, env))
            }
            PatternKind::View(&Expr { kind: ExprKind::Global(def), .. }, inner) => {
                let result = self.placeholder();
                if let Ok(function) = self.instantiate(self.engine.value_type(self.entity(def, env)), &[]) {
                    self.unify(self.engine.function(&[ty], result), function.ty, Solving::Placeholders);
                }
                self.expect(inner, result, env)
            }
            PatternKind::Wildcard | PatternKind::Variable(_) => true,
            _ => false,
        })
    }

    fn expect_fields(
        &mut self,
        used: &'t Constructed<'t, Pattern<'t>>,
        signature: &PatternType<'t>,
        env: &Env<'t>,
    ) -> bool {
        signature.provided.is_empty()
            && signature.existentials.is_empty()
            && used.fields.iter().all(|(key, pattern)| match *key {
                FieldKey::Position(at) => {
                    signature.arguments.get(at as usize).is_some_and(|ty| self.expect(pattern, ty, env))
                }
                FieldKey::Label(_) => false,
            })
    }
}
