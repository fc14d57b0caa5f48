//! Finds the matches in a declaration, and hands each the long-distance information that reaches it.

mod clauses;
mod path;
mod records;

use std::mem::take;

use self::path::Path;
use crate::coverage::catalogue::Catalogue;
use crate::coverage::lower::Lowerer;
pub use crate::coverage::lower::{Options, Shortcuts};
use crate::coverage::sharing::Subject;
use crate::coverage::{Selection, Verdict};
use crate::facts::MatchKind;
use crate::resolve::hir::{
    Binding, Clause, Expr, ExprKind, Match, Pattern, PatternKind, Statement, StatementKind, address, views_in,
};
use crate::resolve::{ModuleId, Namespace};
use crate::span::Span;
use crate::syntax::extensions::Extension;
use crate::types::Ty;
use crate::types::givens::Givens;
use crate::types::infer::Typing;
use crate::with_stack;

#[derive(Default)]
pub struct Results<'t> {
    pub verdicts: Vec<Verdict<'t>>,
    pub selections: Vec<Selection>,
    pub shortcuts: Shortcuts,
    /// Some value of an unknown type was taken for inhabited.
    pub assumed_inhabited: bool,
}

/// What a pass starts from.
#[derive(Clone, Copy)]
pub enum Root<'t> {
    Binding(&'t Binding<'t>),
    /// A synonym's pattern, whose own failure is no fault.
    Matcher(&'t Pattern<'t>),
    Builder(&'t Match<'t>),
}

pub struct Walker<'e, 't> {
    lowerer: Lowerer<'e, 't>,
    pub bangs: bool,
    pub selectors: bool,
    /// Sorted.
    pub suspected: Vec<Span>,
    results: Results<'t>,
    /// No value reaches the code being visited.
    is_in_dead_code: bool,
}

/// Whether a function in any module certainly lacks a case.
pub fn has_missing_case<'t>(catalogue: &Catalogue<'_, 't>, module: ModuleId, body: &'t Match<'t>) -> bool {
    let mut walker = Walker::new(catalogue);
    walker.lowerer.frame.module = module;
    walker.function(body, None);
    walker.results.verdicts.iter().any(|verdict| verdict.missing.is_some())
}

impl<'e, 't> Walker<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>) -> Walker<'e, 't> {
        Walker {
            lowerer: Lowerer::new(catalogue),
            bangs: false,
            selectors: false,
            suspected: Vec::new(),
            results: Results::default(),
            is_in_dead_code: false,
        }
    }

    pub fn use_types(&mut self, typing: Typing<'t>) {
        self.lowerer.typing = typing;
    }

    /// Whether a type, as declared, surely has values.
    pub fn is_always_inhabited(&self, ty: Ty<'t>) -> bool {
        self.lowerer.solver.model.is_always_inhabited(ty)
    }

    pub fn run(&mut self, root: Root<'t>, options: Options) -> Results<'t> {
        self.lowerer.start(options);
        match root {
            Root::Binding(binding) => self.bindings(std::slice::from_ref(binding), None),
            Root::Matcher(pattern) => views_in(pattern, &mut |function| self.expr(function, None)),
            Root::Builder(body) => self.function(body, None),
        }
        self.results.shortcuts = self.lowerer.shortcuts;
        self.results.assumed_inhabited = self.lowerer.solver.model.assumed_inhabited.get();
        take(&mut self.results)
    }

    fn expr(&mut self, expr: &'t Expr<'t>, path: Path<'t>) {
        match expr.kind {
            ExprKind::Local(_) | ExprKind::Constructor(_) | ExprKind::Literal(_) => {}
            ExprKind::Global(def) => self.selection(expr.span, def, None, path),
            _ => with_stack(|| self.compound(expr, path)),
        }
    }

    fn compound(&mut self, expr: &'t Expr<'t>, path: Path<'t>) {
        match expr.kind {
            ExprKind::Apply(&Expr { kind: ExprKind::Global(def), span }, arguments) => {
                self.selection(span, def, arguments.first(), path);
                arguments.iter().for_each(|argument| self.expr(argument, path));
            }
            ExprKind::Apply(head, arguments) => {
                self.expr(head, path);
                arguments.iter().for_each(|argument| self.expr(argument, path));
            }
            ExprKind::Lambda(body) => self.function(body, path),
            ExprKind::Case(scrutinee, body) => {
                self.expr(scrutinee, path);
                self.enter(body);
                let column = self.lowerer.value(scrutinee);
                self.matches(body, vec![column], path);
            }
            ExprKind::Let(bindings, body) => {
                self.bindings(bindings, path);
                self.expr(body, path);
            }
            ExprKind::Block(_, statements) => self.block(statements, path),
            _ => {
                match expr.kind {
                    ExprKind::Update(update) => self.update(expr.span, update, path),
                    ExprKind::GetField(record, label) if self.selectors => {
                        let field = self.lowerer.engine.resolve(self.lowerer.module(), None, Namespace::Field, label);
                        self.selection(expr.span, field, Some(record), path);
                    }
                    _ => {}
                }
                expr.for_each_child(&mut |child| self.expr(child, path));
            }
        }
    }

    fn block(&mut self, statements: &'t [Statement<'t>], mut path: Path<'t>) {
        for statement in statements {
            self.inside_statement(statement, path);
            if let StatementKind::Bind(pattern, _) = statement.kind
                && !matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Wildcard)
            {
                let var = self.lowerer.fresh(false);
                let passed = self.lowerer.collect(|lowerer| lowerer.pattern(pattern, var));
                self.lowerer.forget_constructions(pattern);
                path = self.step_past_statement(path, passed);
            }
        }
    }

    fn inside_statement(&mut self, statement: &'t Statement<'t>, path: Path<'t>) {
        match statement.kind {
            StatementKind::Bind(pattern, value) => {
                self.expr(value, path);
                // Under `Strict`, a tilde at the top only takes away the bang.
                let is_strict = || self.lowerer.engine.has(self.lowerer.module(), Extension::Strict);
                match pattern.kind {
                    PatternKind::Lazy(inner) if is_strict() => self.inside_pattern(inner, path),
                    _ => self.inside_pattern(pattern, path),
                }
            }
            StatementKind::Let(bindings) => self.bindings(bindings, path),
            StatementKind::Expr(value) => self.expr(value, path),
        }
    }

    fn inside_pattern(&mut self, pattern: &'t Pattern<'t>, path: Path<'t>) {
        match pattern.kind {
            PatternKind::Variable(_) | PatternKind::Wildcard => return,
            PatternKind::View(function, _) => self.expr(function, path),
            PatternKind::Lazy(inner) => {
                let column = self.lowerer.fresh(false);
                self.single(MatchKind::LazyPattern, inner.span, inner, column, path);
            }
            _ => {}
        }
        pattern.for_each_child(|child| with_stack(|| self.inside_pattern(child, path)));
    }

    fn bindings(&mut self, bindings: &'t [Binding<'t>], path: Path<'t>) {
        for binding in bindings {
            if let Binding::Function { local, body, .. } = *binding {
                // Without types, any function may be polymorphic.
                let known = self.lowerer.typing.bindings.get(&address(body)).map(|&(_, polymorphic)| polymorphic);
                if known.unwrap_or(body.arity > 0) {
                    self.lowerer.polymorphic.insert(local);
                }
            }
        }
        for binding in bindings {
            match *binding {
                Binding::Function { body, .. } => self.function(body, path),
                Binding::Pattern { span, pattern, body } => {
                    self.function(body, path);
                    self.pattern_binding(span, pattern, body, path);
                    self.inside_pattern(pattern, path);
                }
                Binding::Implicit(value) => self.expr(value, path),
                Binding::Signature(..) => {}
            }
        }
    }

    fn pattern_binding(&mut self, span: Span, pattern: &'t Pattern<'t>, body: &'t Match<'t>, path: Path<'t>) {
        self.enter(body);
        let is_true = |guard: &Statement<'t>| match guard.kind {
            StatementKind::Expr(condition) => self.lowerer.is_trivially_true(condition),
            _ => false,
        };
        let value = match body.clauses {
            [Clause { bindings: [], branches: [first, ..], .. }] if first.guards.iter().all(is_true) => {
                Some(&first.body)
            }
            _ => None,
        };
        let column = match value {
            Some(value) => self.lowerer.value(value),
            None => self.lowerer.fresh(false),
        };
        // Unless the pattern has just one variable, GHC matches it against the very variable that is bound.
        let subject = match value.map(|value| value.kind) {
            Some(ExprKind::Local(local)) if has_view(pattern) && self.lowerer.guess() => Some(Subject::Local(local)),
            _ => None,
        };
        // An outermost bang makes the binding strict, which is never redundant.
        let pattern = match pattern.kind {
            PatternKind::Bang { inner: Pattern { kind: PatternKind::Variable(_), .. }, .. } => return,
            PatternKind::Bang { inner, .. } => {
                self.lowerer.engine.alloc(Pattern { kind: PatternKind::Bang { inner, written: false }, ..*pattern })
            }
            _ => pattern,
        };
        let outer = std::mem::replace(&mut self.lowerer.subject, subject);
        self.single(MatchKind::PatternBinding, span, pattern, column, path);
        self.lowerer.subject = outer;
    }

    /// Takes up the constraints that hold around a match. If they contradict each other, GHC starts from none.
    fn enter(&mut self, body: &'t Match<'t>) -> &'t [Ty<'t>] {
        let lowerer = &mut self.lowerer;
        let (columns, assumed) = lowerer.typing.matches.get(&address(body)).copied().unwrap_or_default();
        // In dead code GHC forgets them, unless its type checker has already written them into the types.
        let assumed = if self.is_in_dead_code && !assumed.is_empty() && lowerer.guess() { &[] } else { assumed };
        let current = lowerer.solver.base.assumed;
        let is_current = std::ptr::eq(assumed, current) || assumed.is_empty() && current.is_empty();
        if !is_current {
            lowerer.engine.refuel(0);
            let mut givens = lowerer.engine.assume(&Givens::NONE, assumed).unwrap_or(Givens::NONE);
            (givens.guessed, givens.assumed) = (false, assumed);
            lowerer.solver.base = givens;
        }
        columns
    }

    fn function(&mut self, body: &'t Match<'t>, path: Path<'t>) {
        let types = self.enter(body);
        let is_plain = |pattern: &Pattern<'_>| matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Wildcard);
        if let [clause] = body.clauses
            && let Some(value) = body.sole_body()
            && clause.patterns.iter().all(is_plain)
        {
            // There is nothing to decide, and each argument gets its variable when a match first looks at it.
            self.bindings(clause.bindings, path);
            self.lowerer.define(clause.bindings);
            return with_stack(|| self.expr(value, path));
        }
        let columns =
            (0..body.arity).map(|at| self.lowerer.solver.model.vars.root(types.get(at).copied(), false)).collect();
        with_stack(|| self.matches(body, columns, path));
    }
}

fn has_view<'t>(pattern: &'t Pattern<'t>) -> bool {
    let mut found = false;
    views_in(pattern, &mut |_| found = true);
    found
}
