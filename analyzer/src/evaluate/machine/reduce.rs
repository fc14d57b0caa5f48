//! Lazy evaluation of expressions.
//!
//! An expression is first *suspended*: its applications become nodes, which gives their parts types before any of
//! them runs. A node is *forced* only when a pattern needs its outermost constructor.

use smallvec::{SmallVec, smallvec};

use super::definitions::Meaning;
use super::heap::{Env, Global, NodeId, Nodes, Origin, Term};
use super::{Eval, Evaluator, Stop};
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{BlockKind, Constructed, Expr, ExprKind, FieldKey, Local, Statement, StatementKind, Update};
use crate::resolve::{DefId, known};
use crate::symbol::Symbol;
use crate::syntax::extensions::Extension;
use crate::types::{Ty, Type};

impl<'t> Evaluator<'_, 't> {
    pub(in crate::evaluate) fn suspend(&mut self, expr: &'t Expr<'t>, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        if matches!(self.resolve(ty), Type::Forall(_)) {
            return Ok(self.heap.add(Term::Polymorphic(expr, *env), ty));
        }
        self.nested(|this| this.suspend_monomorphic(expr, env, ty))
    }

    fn suspend_monomorphic(&mut self, expr: &'t Expr<'t>, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let term = match expr.kind {
            ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Constructor(_) | ExprKind::Apply(..) => {
                return self.suspend_application(expr, env, ty);
            }
            ExprKind::Literal(literal) => return self.literal(literal, expr.span, env, ty),
            ExprKind::Negate(operand) if !self.has(env, Extension::RebindableSyntax) => {
                let operand = self.suspend(operand, env, ty)?;
                return self.call_later(known::NEGATE.def(), &[operand], ty);
            }
            ExprKind::Typed(inner, written) => {
                let annotated = self.instantiate(self.written_type(written, env), &[])?.ty;
                self.constrain(annotated, ty)?;
                return self.suspend(inner, env, annotated);
            }
            ExprKind::RightSection(operator, operand) => {
                let ((left, result), right) = (self.split_function(ty)?, self.placeholder());
                let operator = self.suspend(operator, env, self.engine.function(&[left, right], result))?;
                Term::Section(operator, self.suspend(operand, env, right)?)
            }
            ExprKind::TupleSection(constructor, items) => {
                let mut present = Vec::new();
                for item in items {
                    present.push(item.as_ref().map(|item| self.suspend(item, env, self.placeholder())).transpose()?);
                }
                Term::TupleSection(constructor, present)
            }
            ExprKind::List(items) if !self.has(env, Extension::OverloadedLists) => return self.list(items, env, ty),
            ExprKind::Projection(labels) => Term::Projection(labels),
            ExprKind::Lambda(body) => Term::Closure(body, *env),
            ExprKind::Record(record) => return self.record(record, env, ty),
            _ => Term::Expr(expr, *env),
        };
        Ok(self.heap.add(term, ty))
    }

    pub(super) fn has(&self, env: &Env<'t>, extension: Extension) -> bool {
        !env.is_model() && self.engine.has(env.module, extension)
    }

    fn suspend_application(&mut self, expr: &'t Expr<'t>, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let (head, arguments) = expr.spine();
        let mut types: SmallVec<[Ty<'t>; 2]> = SmallVec::new();
        for argument in arguments {
            let ExprKind::TypeArgument(written) = argument.kind else { break };
            let given = self.instantiate(self.written_type(written, env), &[])?.ty;
            types.push(if matches!(given, Type::Unknown) { self.placeholder() } else { given });
        }
        let function = match head.kind {
            ExprKind::Global(def) | ExprKind::Constructor(def) => {
                self.global(self.entity(def, env), &types, env.activation)?
            }
            ExprKind::Local(local) => self.local(local, &types, env)?,
            _ => self.suspend(head, env, self.placeholder())?,
        };
        let is_outer = self.heap.outer.iter().any(|&(_, node)| node == function);
        let mut rest = if is_outer { self.placeholder() } else { self.heap.ty(function) };
        let values = &arguments[types.len()..];
        let mut parameters: SmallVec<[Ty<'t>; 4]> = SmallVec::new();
        for _ in values {
            let (parameter, result) = self.split_function(rest)?;
            parameters.push(parameter);
            rest = result;
        }
        let result = self.instantiate(rest, &[])?.ty;
        self.constrain(result, ty)?;
        if values.is_empty() {
            return Ok(function);
        }
        let nodes = values.iter().zip(parameters).map(|(value, parameter)| self.suspend(value, env, parameter));
        let nodes = nodes.collect::<Eval<Nodes>>()?;
        Ok(self.heap.add_call(function, nodes, self.better_known(result, ty), env.activation))
    }

    /// Of two equal types, one that is not `Unknown`.
    fn better_known(&self, one: Ty<'t>, other: Ty<'t>) -> Ty<'t> {
        if matches!(one, Type::Unknown) { other } else { one }
    }

    /// A mention of a top-level name, at a type of its own.
    pub(in crate::evaluate) fn global(&mut self, def: DefId, types: &[Ty<'t>], caller: Option<usize>) -> Eval<NodeId> {
        let engine = self.engine;
        let declared = engine.value_type(def);
        if matches!(declared, Type::Unknown) && !types.is_empty() {
            return Ok(self.opaque(self.placeholder(), false));
        }
        let used = self.instantiate(self.better_known(declared, self.placeholder()), types)?;
        let is_inferred = matches!(declared, Type::Unknown)
            || matches!(engine.definition(def), Some(Definition::Variable { signature: None, .. }));
        let context = (!is_inferred).then(|| engine.list(used.context));
        let global = Global { def, scoped: engine.list(used.scoped), context, caller };
        Ok(self.heap.add(Term::Global(global), used.ty))
    }

    fn local(&mut self, local: Local, types: &[Ty<'t>], env: &Env<'t>) -> Eval<NodeId> {
        let Some(node) = self.heap.lookup(env, local) else {
            return if types.is_empty() { Ok(self.outer(local)) } else { Err(Stop::Unknown) };
        };
        match *self.heap.term(node) {
            Term::Function(body, signature, home) => {
                let declared = signature.map_or(self.placeholder(), |written| self.written_type(written, &home));
                let used = self.instantiate(declared, types)?;
                let mut inner = home;
                inner.types = self.engine.list(home.types.iter().copied().chain(used.scoped));
                Ok(self.heap.add(Term::Closure(body, inner), used.ty))
            }
            Term::Polymorphic(expr, home) => {
                let ty = self.instantiate(self.heap.ty(node), types)?.ty;
                self.suspend(expr, &home, ty)
            }
            _ if types.is_empty() => Ok(node),
            _ => Err(Stop::Unknown),
        }
    }

    /// A variable that is bound outside the code being judged.
    fn outer(&mut self, local: Local) -> NodeId {
        if let Some(&(_, node)) = self.heap.outer.iter().find(|&&(other, _)| other == local) {
            return node;
        }
        let node = self.heap.add(Term::Unknown(Origin::Opaque), self.placeholder());
        self.heap.outer.push((local, node));
        node
    }

    /// A result of which nothing is known.
    pub(super) fn opaque(&mut self, ty: Ty<'t>, is_total: bool) -> NodeId {
        self.heap.counts.partial_calls += u32::from(!is_total);
        self.heap.add(Term::Unknown(Origin::Opaque), ty)
    }

    /// Suspends a call of a top-level name on nodes.
    pub(in crate::evaluate) fn call_later(&mut self, def: DefId, arguments: &[NodeId], ty: Ty<'t>) -> Eval<NodeId> {
        let function = self.global(def, &[], None)?;
        self.apply_later(function, arguments, ty)
    }

    pub(in crate::evaluate) fn apply_later(
        &mut self,
        function: NodeId,
        arguments: &[NodeId],
        ty: Ty<'t>,
    ) -> Eval<NodeId> {
        let mut rest = self.heap.ty(function);
        for &argument in arguments {
            let (parameter, result) = self.split_function(rest)?;
            self.constrain(parameter, self.heap.ty(argument))?;
            rest = result;
        }
        self.constrain(rest, ty)?;
        Ok(if arguments.is_empty() { function } else { self.heap.add(Term::Apply(function, arguments.into()), ty) })
    }

    fn list(&mut self, items: &'t [Expr<'t>], env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let item_type = self.placeholder();
        let list_type = self.engine.con(DefId::LIST, &[item_type]);
        self.constrain(list_type, ty)?;
        let mut list = self.heap.add(Term::Constructed(DefId::NIL, Nodes::new()), list_type);
        for item in items.iter().rev() {
            let item = self.suspend(item, env, item_type)?;
            list = self.heap.add(Term::Constructed(DefId::CONS, smallvec![item, list]), list_type);
        }
        Ok(list)
    }

    fn record(&mut self, record: &'t Constructed<'t, Expr<'t>>, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let def = self.entity(record.constructor, env);
        let Some(arity) = self.engine.arity(def) else { return Ok(self.opaque(ty, false)) };
        let function = self.global(def, &[], env.activation)?;
        let (mut rest, mut fields) = (self.heap.ty(function), Nodes::new());
        for at in 0..arity {
            let (parameter, result) = self.split_function(rest)?;
            fields.push(match record.fields.iter().find(|(key, _)| *key == FieldKey::Position(at as u32)) {
                Some((_, value)) => self.suspend(value, env, parameter)?,
                None => self.heap.add(Term::Crash, parameter),
            });
            rest = result;
        }
        self.constrain(rest, ty)?;
        Ok(if fields.is_empty() { function } else { self.heap.add(Term::Apply(function, fields), rest) })
    }

    /// Evaluates a node to a constructor, a constant, a function or an unknown.
    pub(in crate::evaluate) fn force(&mut self, node: NodeId) -> Eval<NodeId> {
        let node = self.heap.latest(node);
        if matches!(self.heap.term(node), Term::Unknown(_) | Term::Constructed(..) | Term::Constant(_)) {
            return Ok(node);
        }
        let value = self.nested(|this| this.reduce(node))?;
        self.heap.set_value(node, value);
        Ok(self.heap.latest(value))
    }

    pub(super) fn evaluate(&mut self, expr: &'t Expr<'t>, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let ty = self.instantiate(ty, &[])?.ty;
        let node = self.suspend(expr, env, ty)?;
        self.force(node)
    }

    fn reduce(&mut self, node: NodeId) -> Eval<NodeId> {
        let ty = self.heap.ty(node);
        match self.heap.term(node).clone() {
            Term::Unknown(_) | Term::Constructed(..) | Term::Constant(_) => Ok(node),
            Term::Literal(literal) => self.overloaded_literal(literal, ty),
            Term::Global(_) | Term::Closure(..) | Term::Projection(_) | Term::Section(..) | Term::TupleSection(..) => {
                if self.arity(node) == 0 {
                    self.call(node, &[], ty, None)
                } else {
                    Ok(node)
                }
            }
            Term::Apply(function, arguments) => {
                Ok(self.apply(function, &arguments, ty, self.heap.caller(node))?.unwrap_or(node))
            }
            Term::Expr(expr, env) => self.reduce_expr(expr, env, ty),
            Term::Polymorphic(expr, env) => self.evaluate(expr, &env, ty),
            Term::Bound(local, pattern, whole, mut env) => {
                if !self.matches(pattern, whole, &mut env)? {
                    return Err(Stop::Crash);
                }
                let value = self.heap.lookup(&env, local).ok_or(Stop::Unknown)?;
                self.constrain(ty, self.heap.ty(value))?;
                self.force(value)
            }
            Term::Unwrap(constructor, whole) => {
                let fields = self.test(whole, constructor)?.ok_or(Stop::Unknown)?;
                self.force(*fields.first().ok_or(Stop::Unknown)?)
            }
            Term::Coerce(source) => self.coerce(node, source),
            Term::Crash => Err(Stop::Crash),
            Term::Function(..) => Err(Stop::Unknown),
        }
    }

    fn reduce_expr(&mut self, expr: &'t Expr<'t>, mut env: Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        match expr.kind {
            ExprKind::Case(scrutinee, body) => {
                let value = self.suspend(scrutinee, &env, self.placeholder())?;
                self.run(body, &[value], env, ty)
            }
            ExprKind::If([condition, yes, no]) => {
                let branch = if self.condition(condition, &env)? { yes } else { no };
                self.evaluate(branch, &env, ty)
            }
            ExprKind::Let(bindings, body) => {
                self.define(bindings, &mut env)?;
                self.evaluate(body, &env, ty)
            }
            ExprKind::Block(BlockKind::Do, statements)
                if self.head(ty).is_some_and(|(def, _)| def == known::MAYBE.def()) =>
            {
                self.maybe_block(statements, env, ty)
            }
            ExprKind::Update(update) if !update.owners.is_empty() => self.update(update, &env, ty),
            ExprKind::GetField(record, label) => {
                let record = self.suspend(record, &env, self.placeholder())?;
                self.get_field(record, label, ty)
            }
            _ => Ok(self.opaque(ty, false)),
        }
    }

    /// `record.label`, where the record's type says which field that is.
    pub(super) fn get_field(&mut self, record: NodeId, label: Symbol, ty: Ty<'t>) -> Eval<NodeId> {
        let record = if self.head(self.heap.ty(record)).is_some() { record } else { self.force(record)? };
        let members = self.family_of_type(self.heap.ty(record)).map_or(&[][..], |family| family.members);
        match members.iter().any(|&member| self.engine.labels(member).contains(&label)) {
            true => self.select(members, label, record),
            false => Ok(self.opaque(ty, false)),
        }
    }

    pub(super) fn condition(&mut self, expr: &'t Expr<'t>, env: &Env<'t>) -> Eval<bool> {
        let value = self.suspend(expr, env, self.engine.con(known::BOOL.def(), &[]))?;
        self.is_true(value)
    }

    pub(super) fn is_true(&mut self, node: NodeId) -> Eval<bool> {
        Ok(self.test(node, known::TRUE.def())?.is_some())
    }

    pub(super) fn boolean(&mut self, value: bool) -> NodeId {
        let constructor = if value { known::TRUE.def() } else { known::FALSE.def() };
        self.heap.add(Term::Constructed(constructor, Nodes::new()), self.engine.con(known::BOOL.def(), &[]))
    }

    /// `do` in `Maybe`, which is the monad that views are written in.
    fn maybe_block(&mut self, statements: &'t [Statement<'t>], mut env: Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let Some((Statement { kind: StatementKind::Expr(last), .. }, earlier)) = statements.split_last() else {
            return Err(Stop::Unknown);
        };
        for statement in earlier {
            let (pattern, action) = match statement.kind {
                StatementKind::Bind(pattern, action) => (Some(pattern), action),
                StatementKind::Expr(action) => (None, action),
                StatementKind::Let(bindings) => {
                    self.define(bindings, &mut env)?;
                    continue;
                }
            };
            let action = self.suspend(action, &env, self.engine.con(known::MAYBE.def(), &[self.placeholder()]))?;
            let goes_on = match (self.test(action, known::JUST.def())?, pattern) {
                (Some(fields), Some(pattern)) => self.matches(pattern, fields[0], &mut env)?,
                (fields, _) => fields.is_some(),
            };
            if !goes_on {
                return Ok(self.heap.add(Term::Constructed(known::NOTHING.def(), Nodes::new()), ty));
            }
        }
        self.evaluate(last, &env, ty)
    }

    /// The field with this label, of whichever of these constructors or synonyms the record is.
    pub(super) fn select(&mut self, owners: &[DefId], label: Symbol, record: NodeId) -> Eval<NodeId> {
        for &owner in owners {
            let Some(at) = self.engine.labels(owner).iter().position(|&other| other == label) else { continue };
            if let Some(fields) = self.take_apart(record, owner)? {
                return self.force(*fields.get(at).ok_or(Stop::Unknown)?);
            }
        }
        Err(Stop::Crash)
    }

    fn update(&mut self, update: &'t Update<'t>, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let record = self.suspend(&update.record, env, self.placeholder())?;
        for &owner in update.owners {
            let Some(mut fields) = self.take_apart(record, owner)? else { continue };
            for (field, label) in fields.iter_mut().zip(self.engine.labels(owner)) {
                if let Some((_, value)) = update.fields.iter().find(|(other, _)| *other == label) {
                    *field = self.suspend(value, env, self.placeholder())?;
                }
            }
            let updated = self.call_later(owner, &fields, ty)?;
            return self.force(updated);
        }
        Err(Stop::Crash)
    }

    /// Evaluates all that building a value does: its constructor, and its strict fields to any depth.
    pub(in crate::evaluate) fn force_strict_parts(&mut self, node: NodeId) -> Eval<()> {
        let value = self.force(node)?;
        let Term::Constructed(def, fields) = self.heap.term(value).clone() else { return Ok(()) };
        for (at, field) in fields.into_iter().enumerate() {
            if matches!(self.meaning(def), Meaning::Constructor(_)) && self.is_strict_field(def, at) {
                self.nested(|this| this.force_strict_parts(field))?;
            }
        }
        Ok(())
    }
}
