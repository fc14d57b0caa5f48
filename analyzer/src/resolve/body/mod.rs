//! From the syntax tree to resolved bodies ([`hir`](super::hir)), one declaration at a time.
//!
//! Each name becomes a local variable or a top-level entity, operators are grouped by their fixities, and record
//! puns and wildcards are written out:
//!
//! ```haskell
//! area Box {..} = 2 * width + 1    -- becomes: area (Box width height) = (+) ((*) 2 width) 1
//! ```
//!
//! This file has scopes, bindings and matches.

mod constructor;
mod expression;
mod locals;
mod pattern;
mod record;
mod synonym;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::locals::{InScope, Locals};
use super::definitions::{Definition, bound_variables};
use super::hir::{Binding, Branch, Clause, Local, Match, Pattern, PatternKind, Statement, StatementKind};
use super::names::Names;
use super::{DefId, ModuleId, Namespace};
use crate::facts::{DefinitionError, MatchKind, Reason, Rejection, UseError};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, DeclKind};
use crate::syntax::error::SyntaxError;
use crate::syntax::extensions::{Extension, Extensions};
use crate::with_stack;

/// What the resolver noticed on its way through a declaration.
#[derive(Default)]
pub struct Notes {
    pub rejections: Vec<Rejection>,
    pub syntax_errors: Vec<SyntaxError>,
    /// A synonym, or a field of one, occurs.
    pub uses_synonym: bool,
    /// A pattern or an update matches one.
    pub matches_synonym: bool,
    /// A guard, an update, an empty match or a pattern other than a variable occurs.
    pub has_match: bool,
    /// The first name that could not be resolved.
    pub unknown: Option<DefId>,
}

/// The state of a scope, to return to.
#[derive(Clone, Copy)]
struct Mark {
    locals: usize,
    unknown_binder: Option<u32>,
}

pub struct BodyResolver<'n, 't> {
    names: &'n Names<'t>,
    module: ModuleId,
    extensions: Extensions,
    locals: Locals,
    /// The number given to the innermost pattern that binds unknown names. See `bind_unknown_names`.
    unknown_binder: Option<u32>,
    /// The pattern being resolved belongs to a recursive group, whose variables are already in scope.
    in_recursive_group: bool,
    /// The `case` commands of arrow notation, each with its `proc`, which is where GHC reports them.
    commands: FxHashMap<Span, Span>,
    /// The constructors that a signature shows not to be base's, whatever is assumed of the Prelude.
    contradicted: SmallVec<[Symbol; 2]>,
    pub notes: Notes,
}

impl<'n, 't> BodyResolver<'n, 't> {
    pub fn new(names: &'n Names<'t>, module: ModuleId) -> BodyResolver<'n, 't> {
        BodyResolver {
            names,
            module,
            extensions: names.program.interface(module).extensions,
            locals: Locals::default(),
            unknown_binder: None,
            in_recursive_group: false,
            commands: FxHashMap::default(),
            contradicted: SmallVec::new(),
            notes: Notes::default(),
        }
    }

    fn alloc<T>(&self, value: T) -> &'t T {
        self.names.arena.alloc(value)
    }

    /// Resolves a slice straight into the arena.
    fn each<A, B>(&mut self, items: &'t [A], mut resolve: impl FnMut(&mut Self, &'t A) -> B) -> &'t [B] {
        let arena = self.names.arena;
        arena.alloc_slice_fill_with(items.len(), |index| resolve(self, &items[index]))
    }

    fn mark(&self) -> Mark {
        Mark { locals: self.locals.count(), unknown_binder: self.unknown_binder }
    }

    fn restore(&mut self, mark: Mark) {
        self.unknown_binder = mark.unknown_binder;
        self.locals.truncate(mark.locals);
    }

    fn scoped<R>(&mut self, resolve: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.mark();
        let in_recursive_group = std::mem::replace(&mut self.in_recursive_group, false);
        let result = with_stack(|| resolve(self));
        self.in_recursive_group = in_recursive_group;
        self.restore(mark);
        result
    }

    fn bind(&mut self, name: Symbol) -> Local {
        let local = Local { number: self.names.fresh_number(), name };
        self.locals.push(InScope { local, fixity: None });
        local
    }

    fn bind_in_pattern(&mut self, name: Symbol) -> Local {
        match self.locals.get(name) {
            Some(bound) if self.in_recursive_group => bound.local,
            _ => self.bind(name),
        }
    }

    /// # Patterns that bind unknown names
    ///
    /// ```haskell
    /// f size Vendor.Box {..} = case size of ...
    /// ```
    ///
    /// A splice, or the wildcard of an unknown record, may bind any name. So `size` may be a field that shadows the
    /// argument, and nothing that is known about an earlier or a global variable carries past this pattern.
    fn bind_unknown_names(&mut self) {
        self.unknown_binder = Some(self.names.fresh_number());
    }

    fn reject(&mut self, span: Span, subject: Symbol, reason: Reason) {
        if self.module == self.names.here.id {
            self.notes.rejections.push(Rejection { span: self.names.span(span), subject: subject.to_string(), reason });
        }
    }

    fn reject_use(&mut self, span: Span, subject: DefId, error: UseError) {
        self.reject(span, subject.name, Reason::Use(error));
    }

    /// Resolves a function or pattern binding at the top level or in a class or instance.
    pub fn top_level(&mut self, decl: &'t Decl<'t>, broken: &[Option<Symbol>]) -> Option<Binding<'t>> {
        self.names.note_read(self.module, decl.span);
        Some(match decl.kind {
            DeclKind::Function(function) => {
                let function = match function.completeness {
                    ast::Completeness::Skipped => self.names.program.source(self.module)?.parse_function(decl.span)?,
                    _ => function,
                };
                let name = function.clauses.first().map(|_| function.name.symbol)?;
                let is_broken = function.completeness != ast::Completeness::Whole
                    || broken.iter().any(|other| other.is_none_or(|other| other == name));
                let declared = self.names.definition(DefId { module: self.module, space: Namespace::Value, name });
                if let Some(Definition::Variable { signature: Some(signature), .. }) = declared {
                    self.note_contradictions(signature, function);
                }
                let body = self.function(decl.span, function, is_broken);
                Binding::Function { local: Local { number: self.names.fresh_number(), name }, signature: None, body }
            }
            DeclKind::PatternBinding(pattern, rhs) => {
                let pattern = self.scoped(|this| this.binding_pattern(pattern));
                Binding::Pattern { span: decl.span, pattern, body: self.binding_guards(rhs) }
            }
            DeclKind::Splice(expr) => {
                let expr = self.expr(expr);
                Binding::Implicit(self.alloc(expr))
            }
            _ => return None,
        })
    }

    fn function(&mut self, span: Span, function: &'t ast::Function<'t>, broken: bool) -> &'t Match<'t> {
        self.matches(MatchKind::Function(function.name.symbol), span, function.clauses, broken)
    }

    fn matches(&mut self, kind: MatchKind, span: Span, clauses: &'t [ast::Clause<'t>], broken: bool) -> &'t Match<'t> {
        let clauses = self.each(clauses, |this, clause| {
            this.scoped(|this| {
                let patterns = this.arguments(clause.patterns);
                Clause {
                    type_binders: this.type_binders(clause.patterns),
                    ..this.clause(clause.span, patterns, &clause.rhs)
                }
            })
        });
        self.finish_match(kind, span, clauses, broken)
    }

    fn finish_match(&mut self, kind: MatchKind, span: Span, clauses: &'t [Clause<'t>], broken: bool) -> &'t Match<'t> {
        let arity = clauses.first().map_or(1, |clause| clause.patterns.len());
        let is_guarded = |clause: &Clause<'_>| !matches!(clause.branches, [Branch { guards: [], .. }]);
        self.notes.has_match |= clauses.len() != 1 || clauses.iter().any(is_guarded) || matches!(kind, MatchKind::Case);
        let uneven = clauses.iter().any(|clause| clause.patterns.len() != arity);
        self.alloc(Match { kind, span, arity, clauses, broken: broken || uneven })
    }

    /// The patterns of a clause, without those that bind invisible type arguments.
    fn arguments(&mut self, patterns: &'t [ast::Pattern<'t>]) -> &'t [Pattern<'t>] {
        let is_visible = |pattern: &&ast::Pattern<'_>| !matches!(pattern.kind, ast::PatternKind::TypeArgument(_));
        if patterns.iter().all(|pattern| is_visible(&pattern)) {
            return self.each(patterns, Self::argument);
        }
        let resolved: Vec<Pattern<'t>> =
            patterns.iter().filter(is_visible).map(|pattern| self.argument(pattern)).collect();
        self.names.arena.alloc_slice_copy(&resolved)
    }

    fn type_binders(&self, patterns: &'t [ast::Pattern<'t>]) -> &'t [(usize, &'t ast::Type<'t>)] {
        let mut binders: SmallVec<[(usize, &'t ast::Type<'t>); 2]> = SmallVec::new();
        for (at, pattern) in patterns.iter().enumerate() {
            if let ast::PatternKind::TypeArgument(ty) = pattern.kind {
                binders.push((at - binders.len(), ty));
            }
        }
        self.names.arena.alloc_slice_copy(&binders)
    }

    /// Under `Strict`, an argument is forced unless it has a tilde, which then means nothing more.
    fn argument(&mut self, pattern: &'t ast::Pattern<'t>) -> Pattern<'t> {
        let resolved = self.pattern(pattern);
        match resolved.kind {
            _ if !self.extensions.has(Extension::Strict) => resolved,
            PatternKind::Lazy(inner) => *inner,
            PatternKind::Bang { .. } => resolved,
            _ => {
                self.notes.has_match = true;
                Pattern { span: resolved.span, kind: PatternKind::Bang { inner: self.alloc(resolved), written: false } }
            }
        }
    }

    fn binding_pattern(&mut self, pattern: &'t ast::Pattern<'t>) -> &'t Pattern<'t> {
        let resolved = self.pattern(pattern);
        match resolved.kind {
            PatternKind::Lazy(inner) => inner,
            _ => self.alloc(resolved),
        }
    }

    fn clause(&mut self, span: Span, patterns: &'t [Pattern<'t>], rhs: &'t ast::Rhs<'t>) -> Clause<'t> {
        let bindings = self.bindings(rhs.bindings);
        let body_start = rhs.guarded.first().map_or(span.end, |first| first.span.start).max(span.start);
        let written = self.names.text(self.module, Span::new(span.start, body_start)).trim_end();
        let left = if written.is_empty() { span } else { Span::new(span.start, span.start + written.len() as u32) };
        Clause { span, left, patterns, type_binders: &[], bindings, branches: self.branches(rhs.guarded) }
    }

    fn branches(&mut self, guarded: &'t [ast::Guarded<'t>]) -> &'t [Branch<'t>] {
        self.each(guarded, |this, guarded| {
            let mark = this.mark();
            let (guards, _) = this.statements(guarded.guards);
            let body = this.expr(&guarded.body);
            this.restore(mark);
            Branch { guards, body }
        })
    }

    fn binding_guards(&mut self, rhs: &'t ast::Rhs<'t>) -> &'t Match<'t> {
        let span = span_of_branches(rhs.guarded);
        let clause = self.scoped(|this| this.clause(span, &[], rhs));
        self.finish_match(MatchKind::BindingGuards, span, self.alloc([clause]), false)
    }

    /// Brings a recursive group into scope, and leaves it there.
    fn bindings(&mut self, decls: &'t [Decl<'t>]) -> &'t [Binding<'t>] {
        if decls.is_empty() {
            return &[];
        }
        if !self.in_recursive_group {
            self.bind_group(decls);
        }
        let mut signatures: FxHashMap<Symbol, &'t ast::Type<'t>> = FxHashMap::default();
        let mut broken = false;
        for decl in decls {
            match decl.kind {
                DeclKind::Signature(names, ty) => signatures.extend(names.iter().map(|name| (name.symbol, ty))),
                DeclKind::Fixity(fixity, _, names) => {
                    for name in names {
                        self.locals.get_mut(name.symbol).into_iter().for_each(|bound| bound.fixity = Some(fixity));
                    }
                }
                DeclKind::Synonym(synonym) => {
                    self.reject(decl.span, synonym.name.symbol, Reason::Definition(DefinitionError::Local));
                }
                DeclKind::SynonymSignature([name, ..], _)
                    if !decls.iter().any(|other| matches!(other.kind, DeclKind::Synonym(_))) =>
                {
                    self.reject(decl.span, name.symbol, Reason::Definition(DefinitionError::Local));
                }
                DeclKind::Broken(_) => broken = true,
                _ => {}
            }
        }
        let outer = std::mem::replace(&mut self.in_recursive_group, true);
        let mut bindings: SmallVec<[Binding<'t>; 4]> = SmallVec::new();
        for decl in decls {
            match decl.kind {
                DeclKind::Function(function) => {
                    let local = self.bind_in_pattern(function.name.symbol);
                    let signature = signatures.get(&local.name).copied();
                    if let Some(signature) = signature {
                        self.note_contradictions(signature, function);
                    }
                    let body = self.function(decl.span, function, broken);
                    bindings.push(Binding::Function { local, signature, body });
                }
                DeclKind::PatternBinding(pattern, rhs) => {
                    let pattern = self.binding_pattern(pattern);
                    pattern.walk(&mut |inner| {
                        let signed = inner.binder().and_then(|local| Some((local, *signatures.get(&local.name)?)));
                        bindings.extend(signed.map(|(local, ty)| Binding::Signature(local, ty)));
                    });
                    bindings.push(Binding::Pattern { span: decl.span, pattern, body: self.binding_guards(rhs) });
                }
                DeclKind::ImplicitBinding(value) => {
                    let value = self.scoped(|this| this.expr(value));
                    bindings.push(Binding::Implicit(self.alloc(value)));
                }
                _ => {}
            }
        }
        self.in_recursive_group = outer;
        self.names.arena.alloc_slice_copy(&bindings)
    }

    fn bind_group(&mut self, decls: &'t [Decl<'t>]) {
        for decl in decls {
            match decl.kind {
                DeclKind::Function(function) => drop(self.bind(function.name.symbol)),
                DeclKind::PatternBinding(pattern, _) => self.bind_ahead(pattern),
                _ => {}
            }
        }
    }

    /// Binds a pattern's variables before the pattern is reached.
    fn bind_ahead(&mut self, pattern: &'t ast::Pattern<'t>) {
        if !bound_variables(pattern, &mut |name| _ = self.bind(name)) {
            // Only resolving the constructor can tell what a record wildcard binds.
            let notes = std::mem::take(&mut self.notes);
            self.pattern(pattern);
            self.notes = notes;
        }
    }

    /// Leaves the statements' variables in scope. The flag says that the rules of `do` cannot give them types.
    fn statements(&mut self, statements: &'t [ast::Statement<'t>]) -> (&'t [Statement<'t>], bool) {
        if statements.is_empty() {
            return (&[], false);
        }
        let mut resolved: SmallVec<[Statement<'t>; 8]> = SmallVec::new();
        let is_untyped = self.push_statements(statements, &mut resolved);
        (self.names.arena.alloc_slice_copy(&resolved), is_untyped)
    }

    fn push_statements(
        &mut self,
        statements: &'t [ast::Statement<'t>],
        resolved: &mut SmallVec<[Statement<'t>; 8]>,
    ) -> bool {
        let mut is_untyped = false;
        for statement in statements {
            let span = statement.span;
            let mut push = |kind: StatementKind<'t>| resolved.push(Statement { span, kind });
            match statement.kind {
                ast::StatementKind::Bind(pattern, value) => {
                    let (value, pattern) = (self.expr(value), self.pattern(pattern));
                    push(StatementKind::Bind(self.alloc(pattern), self.alloc(value)));
                }
                ast::StatementKind::Let(decls) => push(StatementKind::Let(self.bindings(decls))),
                ast::StatementKind::Expr(value) => {
                    let value = self.expr(value);
                    push(StatementKind::Expr(self.alloc(value)));
                }
                ast::StatementKind::Transform(values) => {
                    self.each(values, Self::expr).iter().for_each(|value| push(StatementKind::Expr(value)));
                    is_untyped = true;
                }
                ast::StatementKind::Rec(inner) => {
                    self.push_recursive(inner, resolved);
                    is_untyped = true;
                }
                ast::StatementKind::Parallel(branches) => {
                    let mut bound: Vec<InScope> = Vec::new();
                    for branch in branches {
                        let mark = self.mark();
                        is_untyped |= with_stack(|| self.push_statements(branch, resolved));
                        bound.extend(self.locals.since(mark.locals));
                        self.restore(Mark { unknown_binder: self.unknown_binder, ..mark });
                    }
                    bound.into_iter().for_each(|variable| self.locals.push(variable));
                }
            }
        }
        is_untyped
    }

    fn push_recursive(&mut self, statements: &'t [ast::Statement<'t>], resolved: &mut SmallVec<[Statement<'t>; 8]>) {
        for statement in statements {
            match statement.kind {
                ast::StatementKind::Bind(pattern, _) => self.bind_ahead(pattern),
                ast::StatementKind::Let(decls) => self.bind_group(decls),
                _ => {}
            }
        }
        let outer = std::mem::replace(&mut self.in_recursive_group, true);
        with_stack(|| self.push_statements(statements, resolved));
        self.in_recursive_group = outer;
    }
}

fn span_of_branches(guarded: &[ast::Guarded<'_>]) -> Span {
    guarded.iter().map(|branch| branch.span).reduce(Span::to).unwrap_or_default()
}
