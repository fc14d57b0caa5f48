//! Unfolding: lowering a synonym, or a view function that only tests and builds, as its definition.
//!
//! The patterns that a use gives for a synonym's parameters are lowered where the definition binds those
//! parameters, since under a view each arm binds them to different values.

use super::Lowerer;
use crate::coverage::guards::{Arm, Choice, Guard};
use crate::coverage::variables::Var;
use crate::facts::Cause;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{Constructed, Expr, ExprKind, FieldKey, Local, Match, Pattern, PatternKind};
use crate::resolve::known::{self, Known};
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::syntax::ast::{self, DataKeyword};
use crate::types::{Ty, Type};
use crate::with_stack;

/// Past these, a synonym stays abstract and a view opaque. Nested views multiply, so guards are counted for each use.
const MAX_UNFOLDING_DEPTH: u32 = 64;
const MAX_UNFOLDED_GUARDS: u32 = 600;

/// One use of a definition.
#[derive(Clone, Copy)]
pub(super) struct Frame<'t> {
    /// 0 for the code being checked.
    pub number: u32,
    pub module: ModuleId,
    depth: u32,
    /// A synonym's parameters, the patterns given for them, and the frame of those patterns.
    arguments: &'t [(Local, &'t Pattern<'t>)],
    caller: Option<&'t Frame<'t>>,
}

impl Frame<'_> {
    pub(super) fn top(module: ModuleId) -> Self {
        Frame { number: 0, module, depth: 0, arguments: &[], caller: None }
    }

    pub(super) fn is_unfolding(&self) -> bool {
        self.caller.is_some()
    }
}

impl<'t> Lowerer<'_, 't> {
    fn within(&mut self, frame: Frame<'t>, lower: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.frame, frame);
        with_stack(|| lower(self));
        self.frame = outer;
    }

    fn new_frame(&mut self, module: ModuleId, arguments: &'t [(Local, &'t Pattern<'t>)]) -> Option<Frame<'t>> {
        self.guard_count += 1;
        (self.frame.depth < MAX_UNFOLDING_DEPTH
            && self.unfolding_since.is_none_or(|start| self.guard_count - start < MAX_UNFOLDED_GUARDS))
        .then(|| Frame {
            number: self.engine.fresh_number() + 1,
            module,
            depth: self.frame.depth + 1,
            arguments,
            caller: Some(self.engine.alloc(self.frame)),
        })
    }

    /// If the variable is a synonym's parameter, matches the use's pattern for it.
    pub(super) fn pass_to_argument(&mut self, local: Local, var: Var) {
        let argument = self.frame.arguments.iter().find(|&&(parameter, _)| parameter == local);
        if let (Some(&(_, pattern)), Some(&caller)) = (argument, self.frame.caller) {
            self.within(caller, |this| this.pattern(pattern, var));
        }
    }

    pub(super) fn unfold_synonym(&mut self, used: &'t Constructed<'t, Pattern<'t>>, var: Var) -> bool {
        let def = used.constructor;
        let Some(synonym) = self.engine.synonym(def).and_then(|_| self.engine.synonym_body(def)) else {
            return false;
        };
        if synonym.parameters.contains(&None) || self.depends_on_preprocessor(def.module, synonym.pattern) {
            return false;
        }
        let argument = |(key, pattern): &'t (FieldKey, Pattern<'t>)| match *key {
            FieldKey::Position(at) => Some(((*synonym.parameters.get(at as usize)?)?, pattern)),
            FieldKey::Label(_) => None,
        };
        let Some(frame) = self.new_frame(def.module, self.engine.list(used.fields.iter().filter_map(argument))) else {
            return false;
        };
        let outer = self.unfolding_since;
        self.unfolding_since.get_or_insert(self.guard_count);
        self.within(frame, |this| this.pattern(synonym.pattern, var));
        self.unfolding_since = outer;
        true
    }

    /// A constant that CPP supplies or chooses may be another on the next platform.
    fn depends_on_preprocessor(&self, module: ModuleId, pattern: &'t Pattern<'t>) -> bool {
        let Some(source) = self.engine.program.source(module) else { return true };
        let mut depends = false;
        pattern.walk(&mut |part| {
            depends |= matches!(part.kind, PatternKind::Literal(_))
                && (!source.text.is_verbatim(part.span) || source.text.in_conditional(part.span.start));
        });
        depends
    }

    /// Whether a type's `Eq` and its literals come from a library or from `deriving`.
    pub(super) fn has_plain_instances(&self, ty: Ty<'t>) -> bool {
        let Type::Con(def, _) = *ty else { return false };
        let derives = |data: &'t ast::Data<'t>, classes: &[&Known]| {
            let class = |deriving: &'t ast::Deriving<'t>| {
                self.engine.head(self.engine.convert(def.module, &deriving.class), &self.givens)
            };
            data.deriving
                .iter()
                .filter(|deriving| !deriving.indirect)
                .filter_map(class)
                .any(|(class, _)| self.engine.is_any(class, classes))
        };
        match self.engine.definition(def) {
            Some(Definition::Data(data)) if def.module.is_source() => {
                data.keyword == DataKeyword::Newtype
                    && derives(data, &[&known::EQ_CLASS])
                    && derives(data, &[&known::NUM, &known::IS_STRING])
            }
            _ => !def.module.is_source(),
        }
    }

    pub(super) fn unfold_view(&mut self, function: &'t Expr<'t>, result: &'t Pattern<'t>, argument: Var) -> bool {
        let caller = self.frame;
        let (frame, body) = match function.kind {
            ExprKind::Lambda(body) => (self.new_frame(caller.module, &[]).map(|_| caller), Some(body)),
            ExprKind::Global(def) if def.space == Namespace::Field => {
                return self.unfold_selector(def, result, argument);
            }
            ExprKind::Global(def) if def.module.is_source() => {
                (self.new_frame(def.module, &[]), self.view_clauses(def))
            }
            _ => (None, None),
        };
        match (frame, body.filter(|&body| body.arity == 1 && only_builds(body))) {
            (Some(frame), Some(body)) => {
                let outer = self.bound_in_views.replace(Vec::new());
                self.within(frame, |this| this.switch(body, &[argument], result, caller));
                // A view whose result nobody looks at never runs.
                if let Some(Guard::Any(choice)) = self.out.last()
                    && choice.arms.iter().all(|arm| arm.then.is_empty())
                {
                    self.out.pop();
                    if self.is_partial(function, Some(body)) {
                        self.unsure(&Cause::Budget);
                    }
                }
                for slot in std::mem::replace(&mut self.bound_in_views, outer).unwrap_or_default() {
                    self.aliases.remove(&slot);
                }
                true
            }
            _ => {
                if self.is_partial(function, body) {
                    self.unsure(&Cause::Budget);
                }
                false
            }
        }
    }

    fn view_clauses(&self, def: DefId) -> Option<&'t Match<'t>> {
        let body = self.engine.function_body(def)?;
        match body.sole_body().map(|expr| expr.kind) {
            Some(ExprKind::Lambda(inner)) if body.arity == 0 => Some(inner),
            _ => Some(body),
        }
    }

    fn unfold_selector(&mut self, field: DefId, result: &'t Pattern<'t>, argument: Var) -> bool {
        let [owner] = self.engine.owners(field)[..] else { return false };
        let Some(at) = self.engine.labels(owner).iter().position(|&label| label == field.name) else {
            return false;
        };
        let alternative = self.catalogue.alternative(owner);
        if alternative.can_fail() {
            self.unsure(&Cause::Budget);
            return false;
        }
        self.test(argument, alternative, &[]);
        let value = self.variables.field(argument, alternative, FieldKey::Position(at as u32));
        self.pattern(result, value);
        true
    }

    /// Whether a view that does not unfold is known to crash on some values.
    fn is_partial(&mut self, function: &'t Expr<'t>, body: Option<&'t Match<'t>>) -> bool {
        let mut is_partial = false;
        let mut look = |part: &'t Expr<'t>| {
            is_partial |= matches!(part.kind, ExprKind::Global(def) if known::is_named_as_partial(def));
        };
        function.walk(&mut look);
        body.inspect(|body| body.for_each_expr(&mut |expr| expr.walk(&mut look)));
        match (function.kind, body) {
            (ExprKind::Global(def), Some(body)) if !is_partial => {
                (self.has_missing_case)(self.catalogue, def.module, body)
            }
            _ => is_partial,
        }
    }

    /// Emits the choice among a view's clauses, each followed by the match of what it returns.
    fn switch(&mut self, body: &'t Match<'t>, columns: &[Var], result: &'t Pattern<'t>, caller: Frame<'t>) {
        let mut arms: Vec<Arm<'t>> = Vec::new();
        for clause in body.clauses {
            for branch in clause.branches {
                let guards = self.collect(|this| {
                    clause.patterns.iter().zip(columns).for_each(|(pattern, &column)| this.pattern(pattern, column));
                    this.guards(branch.guards);
                });
                arms.push(Arm { guards, then: self.collect(|this| this.returned(&branch.body, result, caller)) });
            }
        }
        self.out.push(Guard::Any(Choice::new(self.catalogue, &arms, true)));
    }

    fn returned(&mut self, expr: &'t Expr<'t>, result: &'t Pattern<'t>, caller: Frame<'t>) {
        match expr.kind {
            ExprKind::Case(scrutinee, body) => {
                let column = self.value(scrutinee);
                self.switch(body, &[column], result, caller);
            }
            ExprKind::If([condition, yes, no]) => {
                let guards = self.collect(|this| {
                    let var = this.value(condition);
                    this.test(var, this.catalogue.alternative(known::TRUE.def()), &[]);
                });
                let [yes, no] = [yes, no].map(|branch| self.collect(|this| this.returned(branch, result, caller)));
                self.out.push(Guard::Any(Choice::new(
                    self.catalogue,
                    &[Arm { guards, then: yes }, Arm { guards: &[], then: no }],
                    true,
                )));
            }
            _ => {
                let value = self.value(expr);
                self.within(caller, |this| this.pattern(result, value));
            }
        }
    }
}

/// Whether every right-hand side is a constructor's application, a literal, a variable, or a choice among such.
fn only_builds(body: &Match<'_>) -> bool {
    fn builds(expr: &Expr<'_>) -> bool {
        with_stack(|| match expr.kind {
            ExprKind::Apply(head, _) => matches!(head.kind, ExprKind::Constructor(_)),
            ExprKind::Constructor(_) | ExprKind::Literal(_) | ExprKind::List(_) | ExprKind::Local(_) => true,
            ExprKind::Case(_, body) => only_builds(body),
            ExprKind::If([_, yes, no]) => builds(yes) && builds(no),
            _ => false,
        })
    }
    !body.broken
        && !body.clauses.is_empty()
        && body.clauses.iter().flat_map(|clause| clause.branches).all(|branch| builds(&branch.body))
}
