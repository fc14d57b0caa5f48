//! Finds the matches in a declaration, and hands each the long-distance information that reaches it.

mod binds;
mod clauses;
mod doubt;
mod path;
mod records;
mod results;
mod scopes;
mod wildcards;

use std::mem::take;

use rustc_hash::FxHashSet;

pub use self::binds::Bind;
use self::path::Path;
pub use self::results::Results;
pub use self::wildcards::{Interest, Wildcard};
use crate::coverage::catalogue::Catalogue;
use crate::coverage::ghc::{self, Name, Sees};
use crate::coverage::judge::{Splitter, Verdict};
use crate::coverage::library::is_always_true;
use crate::coverage::lower::Lowerer;
pub use crate::coverage::lower::Options;
use crate::coverage::solve::{Demand, Question, Solver};
use crate::facts::MatchKind;
use crate::resolve::hir::{
    Binding, Clause, Expr, ExprKind, Match, Pattern, PatternKind, Statement, StatementKind, views_in,
};
use crate::span::Span;
use crate::syntax::extensions::Extension;
use crate::types::infer::Typing;
use crate::with_stack;

/// What a pass starts from.
#[derive(Clone, Copy)]
pub enum Root<'t> {
    Binding(&'t Binding<'t>),
    /// A synonym's pattern, whose own failure is no fault.
    Matcher(&'t Pattern<'t>),
    Builder(&'t Match<'t>),
}

pub struct Walker<'e, 't> {
    catalogue: &'e Catalogue<'e, 't>,
    lowerer: Lowerer<'e, 't>,
    solver: Solver<'t>,
    splitter: Splitter<'t>,
    /// Look for redundant bangs.
    pub bangs: bool,
    /// Check the uses of record selectors.
    pub selectors: bool,
    /// Judge the patterns of `do` binds.
    pub binds: bool,
    /// Find out what wildcards stand for.
    pub wildcards: Option<Interest<'e>>,
    /// The branches of which to ask whether their matches need them. Sorted.
    suspected: Vec<Span>,
    results: Results<'t>,
    /// Whether GHC knows the constraints that hold around the code being visited.
    sees_givens: Sees,
    /// The code that the first run found to be perhaps dead, by address. The second takes it for dead.
    perhaps_dead: FxHashSet<usize>,
    /// The code being visited lies inside a match whose clauses CPP chose on a guess.
    is_under_guess: bool,
    /// This run is without types, and is to tell whether they are needed.
    is_screening: bool,
    needs_types: bool,
}

impl<'e, 't> Walker<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>) -> Walker<'e, 't> {
        Walker {
            catalogue,
            lowerer: Lowerer::new(catalogue),
            solver: Solver::default(),
            splitter: Splitter::default(),
            bangs: false,
            selectors: false,
            binds: false,
            wildcards: None,
            suspected: Vec::new(),
            results: Results::default(),
            sees_givens: Sees::Yes,
            perhaps_dead: FxHashSet::default(),
            is_under_guess: false,
            is_screening: false,
            needs_types: false,
        }
    }

    pub fn use_types(&mut self, typing: Typing<'t>) {
        self.lowerer.use_types(typing);
    }

    /// Asks later runs whether their matches need these branches.
    pub fn suspect(&mut self, mut branches: Vec<Span>) {
        branches.sort();
        self.suspected = branches;
    }

    /// Runs without types. Stops as soon as it is clear that types could change or improve an answer, and returns `None`.
    pub fn screen(&mut self, root: Root<'t>, options: Options) -> Option<Results<'t>> {
        self.use_types(Typing::default());
        self.is_screening = true;
        let results = self.run(root, options);
        let is_quiet = !self.is_in_vain()
            && results.selections.is_empty()
            && results.binds.is_empty()
            && results.wildcards.is_empty()
            && results.verdicts.iter().all(Verdict::is_quiet);
        (self.is_screening, self.needs_types) = (false, false);
        is_quiet.then_some(results)
    }

    /// Whether this run will have to be repeated, with types or with strings as lists.
    fn is_in_vain(&self) -> bool {
        let shortcuts = self.lowerer.shortcuts();
        shortcuts.strings_met_lists
            || self.is_screening && (self.needs_types || shortcuts.supposed || shortcuts.lacked_types)
    }

    /// If strings meet lists, it stops there and says so in its shortcuts.
    pub fn run(&mut self, root: Root<'t>, options: Options) -> Results<'t> {
        self.lowerer.start(options);
        if options.suppose_seen {
            self.perhaps_dead.clear();
        }
        match root {
            Root::Binding(binding) => self.bindings(std::slice::from_ref(binding), None),
            Root::Matcher(pattern) => views_in(pattern, &mut |function| self.expr(function, None)),
            Root::Builder(body) => self.function(body, None),
        }
        self.results.shortcuts = self.lowerer.shortcuts();
        self.results.assumed_inhabited |= self.solver.take_assumed_inhabited();
        take(&mut self.results)
    }

    fn expr(&mut self, expr: &'t Expr<'t>, path: Path<'t>) {
        match expr.kind {
            ExprKind::Local(_) | ExprKind::Constructor(_) | ExprKind::Literal(_) => {}
            _ if self.is_in_vain() => {}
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
                self.lowerer.enter(body, self.sees_givens);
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
                        self.dotted_selection(expr.span, label, record, path);
                    }
                    _ => {}
                }
                expr.for_each_child(&mut |child| self.expr(child, path));
            }
        }
    }

    fn block(&mut self, statements: &'t [Statement<'t>], mut path: Path<'t>) {
        let outside = self.sees_givens;
        for statement in statements {
            self.inside_statement(statement, path);
            if let StatementKind::Bind(pattern, _) = statement.kind
                && !matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Wildcard)
            {
                if self.binds {
                    self.judge_bind(statement, pattern, path);
                }
                let passed = self.lowerer.statement_pattern(pattern);
                path = self.step_past_statement(path, passed);
                if self.sees_givens == Sees::Yes {
                    self.sees_givens = ghc::sees_givens_past_statement(self.catalogue.engine, passed);
                }
            }
        }
        self.sees_givens = outside;
    }

    fn inside_statement(&mut self, statement: &'t Statement<'t>, path: Path<'t>) {
        match statement.kind {
            StatementKind::Bind(pattern, value) => {
                self.expr(value, path);
                // Under `Strict`, a tilde at the top only takes away the bang.
                let is_strict = || self.catalogue.engine.has(self.lowerer.module(), Extension::Strict);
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
                let column = self.lowerer.column(None);
                self.single(MatchKind::LazyPattern, inner.span, None, inner, column, path);
                let rest = ghc::past_cancelled_tildes(self.catalogue, self.lowerer.module(), inner);
                return with_stack(|| self.inside_pattern(rest, path));
            }
            _ => {}
        }
        pattern.for_each_child(|child| with_stack(|| self.inside_pattern(child, path)));
    }

    fn bindings(&mut self, bindings: &'t [Binding<'t>], path: Path<'t>) {
        self.lowerer.note_polymorphic(bindings);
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
        let (engine, before_pattern) = (self.catalogue.engine, Span::new(span.start, pattern.span.start));
        if ghc::skips_lazy_binding(engine, self.lowerer.module(), before_pattern) {
            return;
        }
        self.lowerer.enter(body, self.sees_givens);
        let is_true = |guard: &Statement<'t>| match guard.kind {
            StatementKind::Expr(condition) => is_always_true(self.catalogue.engine, condition),
            _ => false,
        };
        let value = match body.clauses {
            [Clause { bindings: [], branches: [first, ..], .. }] if first.guards.iter().all(is_true) => {
                Some(&first.body)
            }
            _ => None,
        };
        let value = value.filter(|value| ghc::knows_bound_value(engine, self.lowerer.module(), before_pattern, value));
        let column = match value {
            Some(value) => self.lowerer.value(value),
            None => self.lowerer.column(None),
        };
        let name = value.and_then(ghc::as_variable).map(Name::Local);
        let name = name.filter(|_| self.lowerer.ghc_sees(ghc::sees_name_in_binding(pattern)));
        // An outermost bang makes the binding strict, which is never redundant.
        let pattern = match pattern.kind {
            PatternKind::Bang { inner: Pattern { kind: PatternKind::Variable(_), .. }, .. } => return,
            PatternKind::Bang { inner, .. } if ghc::is_flat_product(self.catalogue, inner) => inner,
            PatternKind::Bang { inner, .. } => {
                self.catalogue.engine.alloc(Pattern { kind: PatternKind::Bang { inner, written: false }, ..*pattern })
            }
            _ => pattern,
        };
        let mut binds_something = false;
        pattern.walk(&mut |part| binds_something |= part.binder().is_some());
        if binds_something || !ghc::is_flat_product(self.catalogue, pattern) {
            self.single(MatchKind::PatternBinding, span, name, pattern, column, path);
        }
    }

    fn function(&mut self, body: &'t Match<'t>, path: Path<'t>) {
        let types = self.lowerer.enter(body, self.sees_givens);
        let is_plain = |pattern: &Pattern<'_>| matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Wildcard);
        if let [clause] = body.clauses
            && let Some(value) = body.sole_body()
            && clause.patterns.iter().all(is_plain)
            && !self.has_guessed_clauses(body)
        {
            // There is nothing to decide, and each argument gets its variable when a match first looks at it.
            self.bindings(clause.bindings, path);
            self.lowerer.define(clause.bindings);
            return with_stack(|| self.expr(value, path));
        }
        let columns = (0..body.arity).map(|at| self.lowerer.column(types.get(at).copied())).collect();
        with_stack(|| self.matches(body, columns, path));
    }
}

/// What all questions about the match that was last entered have in common.
fn question<'q, 'e, 't>(lowerer: &'q Lowerer<'e, 't>) -> Question<'q, 'e, 't> {
    Question { variables: lowerer.variables(), givens: lowerer.givens(), goals: &[], demand: Demand::Model }
}
