//! Resolves expressions.

use smallvec::SmallVec;

use super::{BodyResolver, span_of_branches};
use crate::facts::{MatchKind, UseError};
use crate::resolve::hir::{BlockKind, Clause, Expr, ExprKind, Local, Statement, StatementKind};
use crate::resolve::names::DEFAULT_FIXITY;
use crate::resolve::operators::{Link, associate};
use crate::resolve::{DefId, Namespace, is_operator, known};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Boxity, Fixity, Name, SynonymForm};
use crate::syntax::error::{SyntaxError, SyntaxErrorKind};
use crate::syntax::extensions::Extension;
use crate::with_stack;

/// Longer applications are left nested, so that `f $ g $ …` and its like stay linear.
const MAX_MERGED_ARGUMENTS: usize = 64;

impl<'t> BodyResolver<'_, 't> {
    pub(super) fn expr(&mut self, expr: &'t ast::Expr<'t>) -> Expr<'t> {
        let span = expr.span;
        let kind = match expr.kind {
            ast::ExprKind::Variable(qualifier, name) => self.variable(span, qualifier, name),
            ast::ExprKind::Literal(literal) => ExprKind::Literal(literal),
            ast::ExprKind::Constructor(qualifier, name) => ExprKind::Constructor(self.built(span, qualifier, name)),
            _ => return with_stack(|| self.compound(expr)),
        };
        Expr { span, kind }
    }

    pub(super) fn boxed(&mut self, expr: &'t ast::Expr<'t>) -> &'t Expr<'t> {
        let resolved = self.expr(expr);
        self.alloc(resolved)
    }

    fn compound(&mut self, expr: &'t ast::Expr<'t>) -> Expr<'t> {
        let span = expr.span;
        let kind = match expr.kind {
            ast::ExprKind::Parens(inner) => return self.expr(inner),
            ast::ExprKind::Operator(qualifier, name) if name.is_capitalised() => {
                ExprKind::Constructor(self.built(span, qualifier, name))
            }
            ast::ExprKind::Operator(qualifier, name) => self.variable(span, qualifier, name),
            ast::ExprKind::Apply([head, arguments @ ..]) => {
                let (head, arguments) = (self.expr(head), self.each(arguments, Self::expr));
                self.apply(head, arguments)
            }
            ast::ExprKind::TypeArgument(ty) => ExprKind::TypeArgument(ty),
            ast::ExprKind::Operators(items) => self.operators(items),
            ast::ExprKind::LeftSection(operand, operator) => {
                let (operand, operator) = (self.boxed(operand), self.boxed(operator));
                ExprKind::Apply(operator, std::slice::from_ref(operand))
            }
            ast::ExprKind::RightSection(operator, operand) => {
                ExprKind::RightSection(self.boxed(operator), self.boxed(operand))
            }
            ast::ExprKind::Tuple(boxity, items) => self.tuple(span, boxity, items),
            ast::ExprKind::Sum(alternative, arity, payload) => {
                let kind = ExprKind::Constructor(DefId::sum_constructor(alternative as usize, arity as usize));
                ExprKind::Apply(self.alloc(Expr { span, kind }), std::slice::from_ref(self.boxed(payload)))
            }
            ast::ExprKind::List(items) => ExprKind::List(self.each(items, Self::expr)),
            ast::ExprKind::Range(bounds) => ExprKind::Range(self.each(bounds, Self::expr)),
            ast::ExprKind::Comprehension((result, statements)) => self.comprehension(result, statements),
            ast::ExprKind::Lambda(clause) => {
                ExprKind::Lambda(self.matches(MatchKind::Lambda, span, std::slice::from_ref(clause), false))
            }
            ast::ExprKind::LambdaCase(clauses) => {
                ExprKind::Lambda(self.matches(MatchKind::LambdaCase, span, clauses, false))
            }
            ast::ExprKind::LambdaCases(clauses) => {
                ExprKind::Lambda(self.matches(MatchKind::LambdaCases, span, clauses, clauses.is_empty()))
            }
            ast::ExprKind::Case((scrutinee, clauses)) => {
                let reported = self.commands.get(&span).copied().unwrap_or(span);
                ExprKind::Case(self.boxed(scrutinee), self.matches(MatchKind::Case, reported, clauses, false))
            }
            ast::ExprKind::If(parts) => {
                let parts = parts.each_ref().map(|part| self.expr(part));
                let parts = self.alloc(parts);
                if self.extensions.has(Extension::RebindableSyntax) {
                    ExprKind::Opaque(parts)
                } else {
                    ExprKind::If(parts)
                }
            }
            ast::ExprKind::MultiIf(guarded) => {
                let span = span_of_branches(guarded);
                let branches = self.scoped(|this| this.branches(guarded));
                let clause = Clause { span, left: span, patterns: &[], type_binders: &[], bindings: &[], branches };
                ExprKind::Lambda(self.finish_match(MatchKind::MultiIf, span, self.alloc([clause]), false))
            }
            ast::ExprKind::Let((decls, body)) => {
                self.scoped(|this| ExprKind::Let(this.bindings(decls), this.boxed(body)))
            }
            ast::ExprKind::Do(flavour, statements) => self.do_block(flavour, statements),
            ast::ExprKind::Typed(&ast::Expr { span, kind: ast::ExprKind::Update(record, fields) }, ty) => {
                let kind = self.update(span, record, fields, Some(ty));
                ExprKind::Typed(self.alloc(Expr { span, kind }), ty)
            }
            ast::ExprKind::Typed(inner, ty) => ExprKind::Typed(self.boxed(inner), ty),
            ast::ExprKind::Construct(name, record) => self.construction(name, record),
            ast::ExprKind::Update(record, fields) => self.update(span, record, fields, None),
            ast::ExprKind::Projection(labels) => ExprKind::Projection(labels),
            ast::ExprKind::GetField(record, label) => ExprKind::GetField(self.boxed(record), label.symbol),
            ast::ExprKind::Proc(pattern, command) => self.scoped(|this| {
                this.note_commands(command, span);
                let input = this.alloc(Expr { span, kind: ExprKind::Opaque(&[]) });
                let pattern = this.pattern(pattern);
                let kinds = [StatementKind::Bind(this.alloc(pattern), input), StatementKind::Expr(this.boxed(command))];
                ExprKind::Block(BlockKind::Untyped, this.alloc(kinds.map(|kind| Statement { span, kind })))
            }),
            ast::ExprKind::Splice(inner) => ExprKind::Opaque(std::slice::from_ref(self.boxed(inner))),
            ast::ExprKind::Opaque(parts) => ExprKind::Opaque(self.each(parts, Self::expr)),
            _ => ExprKind::Opaque(&[]),
        };
        Expr { span, kind }
    }

    pub(super) fn variable(&mut self, span: Span, qualifier: Option<Symbol>, name: Symbol) -> ExprKind<'t> {
        if qualifier.is_none() {
            match (self.locals.get(name), self.unknown_binder) {
                (Some(bound), unknown_binder)
                    if unknown_binder.is_none_or(|unknown_binder| bound.local.number > unknown_binder) =>
                {
                    return ExprKind::Local(bound.local);
                }
                (_, Some(unknown_binder)) if name != known::OTHERWISE.def().name && !is_operator(name.as_str()) => {
                    return ExprKind::Local(Local { number: unknown_binder, name });
                }
                (Some(bound), _) => return ExprKind::Local(bound.local),
                (None, _) => {}
            }
        }
        let def = self.names.resolve(self.module, qualifier, Namespace::Value, name);
        match def.space {
            Namespace::Field => self.notes.uses_synonym |= self.synonym_of_field(def).is_some(),
            Namespace::Unresolved => {
                self.notes.unknown.get_or_insert(def);
                self.unknown_variable(span, Name { qualifier, symbol: name, span });
            }
            _ => {}
        }
        ExprKind::Global(def)
    }

    pub(super) fn synonym_of_field(&self, field: DefId) -> Option<DefId> {
        if self.names.program.interface(field.module).definitions.synonyms.is_empty() {
            return None;
        }
        match self.names.owners(field)[..] {
            [owner] => self.names.synonym(owner).map(|_| owner),
            _ => None,
        }
    }

    /// A variable that is not in scope is our business only if it was meant as a synonym's selector.
    fn unknown_variable(&mut self, span: Span, name: Name) {
        let here = self.names.here;
        if self.module != here.id {
            return;
        }
        let field = self.names.resolve_name(self.module, Namespace::Field, &name);
        let has_parameter = |synonym: &&ast::Synonym<'_>| {
            synonym.form != SynonymForm::Record && synonym.parameters.iter().any(|other| other.symbol == name.symbol)
        };
        let error = if field.is_resolved() {
            self.synonym_of_field(field).map(|_| UseError::HiddenSelector)
        } else {
            let may_be_other = || {
                self.extensions.has(Extension::RequiredTypeArguments)
                    || !here.candidates(name.qualifier, Namespace::Field, name.symbol).is_empty()
            };
            let mut synonyms = here.module.interface.definitions.synonyms.iter().map(|&(_, synonym)| synonym);
            let meant = synonyms.find(has_parameter).filter(|_| !may_be_other());
            meant.map(|synonym| UseError::NotAField(synonym.name.symbol.to_string()))
        };
        if let Some(error) = error.filter(|_| here.lacks(name.qualifier, Namespace::Value, name.symbol)) {
            self.reject_use(span, DefId { name: name.symbol, ..field }, error);
        }
    }

    fn apply(&self, head: Expr<'t>, arguments: &'t [Expr<'t>]) -> ExprKind<'t> {
        match head.kind {
            ExprKind::Apply(function, earlier) if earlier.len() < MAX_MERGED_ARGUMENTS => {
                let argument = |at: usize| *earlier.get(at).unwrap_or_else(|| &arguments[at - earlier.len()]);
                ExprKind::Apply(
                    function,
                    self.names.arena.alloc_slice_fill_with(earlier.len() + arguments.len(), argument),
                )
            }
            _ => ExprKind::Apply(self.alloc(head), arguments),
        }
    }

    fn fixity(&self, operator: &Expr<'t>) -> Option<Fixity> {
        match operator.kind {
            ExprKind::Global(def) | ExprKind::Constructor(def) => self.names.fixity(self.module, def),
            ExprKind::Local(local) => {
                let bound = self.locals.get(local.name).filter(|bound| bound.local == local)?;
                Some(bound.fixity.unwrap_or(DEFAULT_FIXITY))
            }
            _ => None,
        }
    }

    fn operators(&mut self, items: &'t [ast::Expr<'t>]) -> ExprKind<'t> {
        // A lone operator groups the same way whatever its fixity.
        if let [left, operator @ ast::Expr { kind: ast::ExprKind::Operator(..), .. }, right] = items {
            let (left, operator, right) = (self.expr(left), self.expr(operator), self.expr(right));
            return self.join(Some(left), operator, right).kind;
        }
        let mut chain: SmallVec<[Link<Expr<'t>, Expr<'t>>; 8]> = SmallVec::new();
        let mut fixities_known = true;
        for item in items {
            let resolved = self.expr(item);
            chain.push(match item.kind {
                ast::ExprKind::Minus => Link::Prefix(resolved),
                ast::ExprKind::Operator(..) => {
                    let fixity = self.fixity(&resolved);
                    fixities_known &= fixity.is_some();
                    Link::Infix(resolved, fixity.unwrap_or(DEFAULT_FIXITY))
                }
                _ => Link::Operand(resolved),
            });
        }
        if fixities_known {
            match associate(&chain, |left, operator, right| self.join(left, operator, right)) {
                Ok(Some(tree)) => return tree.kind,
                Ok(None) => {}
                Err((left, right)) => {
                    self.fixity_clash([left, right].map(|operator| (operator.span, self.fixity(&operator))))
                }
            }
        }
        let parts = chain.iter().map(|link| match *link {
            Link::Operand(part) | Link::Infix(part, _) | Link::Prefix(part) => part,
        });
        ExprKind::Opaque(self.names.arena.alloc_slice_fill_iter(parts))
    }

    fn join(&self, left: Option<Expr<'t>>, operator: Expr<'t>, right: Expr<'t>) -> Expr<'t> {
        let Some(left) = left else {
            return Expr { span: operator.span.to(right.span), kind: ExprKind::Negate(self.alloc(right)) };
        };
        let kind = match operator.kind {
            ExprKind::Global(def) if self.names.is(def, &known::DOLLAR) => self.apply(left, self.alloc([right])),
            _ => ExprKind::Apply(self.alloc(operator), self.alloc([left, right])),
        };
        Expr { span: left.span.to(right.span), kind }
    }

    pub(super) fn fixity_clash(&mut self, operators: [(Span, Option<Fixity>); 2]) {
        let [(left, _), (right, _)] = operators;
        // A fixity declaration may be lost to a splice or a syntax error.
        let may_be_declared =
            operators.iter().any(|&(_, fixity)| fixity == Some(DEFAULT_FIXITY)) && self.names.here.module.is_partial();
        if self.module == self.names.here.id && !may_be_declared {
            let text = |span: Span| self.names.text(self.module, span).trim_matches('`').to_owned();
            let kind = SyntaxErrorKind::FixityClash { left: text(left), right: text(right) };
            self.notes.syntax_errors.push(SyntaxError { span: self.names.span(right), kind });
        }
    }

    fn tuple(&mut self, span: Span, boxity: Boxity, items: &'t [ast::Expr<'t>]) -> ExprKind<'t> {
        let constructor = self.names.tuple(Namespace::Value, boxity == Boxity::Boxed, items.len());
        let is_missing = |item: &ast::Expr<'_>| matches!(item.kind, ast::ExprKind::Missing);
        if items.iter().any(is_missing) {
            let items = self.each(items, |this, item| (!is_missing(item)).then(|| this.expr(item)));
            return ExprKind::TupleSection(constructor, items);
        }
        let head = self.alloc(Expr { span, kind: ExprKind::Constructor(constructor) });
        ExprKind::Apply(head, self.each(items, Self::expr))
    }

    fn note_commands(&mut self, command: &'t ast::Expr<'t>, procedure: Span) {
        let bodies = |clauses: &'t [ast::Clause<'t>]| {
            clauses.iter().flat_map(|clause| clause.rhs.guarded).map(|guarded| &guarded.body).collect()
        };
        let run = |statement: &'t ast::Statement<'t>| match statement.kind {
            ast::StatementKind::Bind(_, command) | ast::StatementKind::Expr(command) => Some(command),
            _ => None,
        };
        let inner: Vec<&'t ast::Expr<'t>> = match command.kind {
            ast::ExprKind::Case((_, clauses)) => {
                self.commands.insert(command.span, procedure);
                bodies(clauses)
            }
            ast::ExprKind::Lambda(clause) => bodies(std::slice::from_ref(clause)),
            ast::ExprKind::Do(_, statements) => statements.iter().filter_map(run).collect(),
            ast::ExprKind::If([_, yes, no]) => vec![yes, no],
            ast::ExprKind::Operators(operands) => operands.iter().collect(),
            ast::ExprKind::Parens(inner) | ast::ExprKind::Let((_, inner)) | ast::ExprKind::Apply([inner, ..]) => {
                vec![inner]
            }
            _ => Vec::new(),
        };
        inner.into_iter().for_each(|inner| with_stack(|| self.note_commands(inner, procedure)));
    }

    fn comprehension(&mut self, result: &'t ast::Expr<'t>, statements: &'t [ast::Statement<'t>]) -> ExprKind<'t> {
        self.scoped(|this| {
            let mut resolved = SmallVec::new();
            let is_untyped =
                this.push_statements(statements, &mut resolved) || this.extensions.has(Extension::MonadComprehensions);
            resolved.push(Statement { span: result.span, kind: StatementKind::Expr(this.boxed(result)) });
            let kind = if is_untyped { BlockKind::Untyped } else { BlockKind::Comprehension };
            ExprKind::Block(kind, this.names.arena.alloc_slice_copy(&resolved))
        })
    }

    fn do_block(&mut self, flavour: ast::DoFlavour, statements: &'t [ast::Statement<'t>]) -> ExprKind<'t> {
        self.scoped(|this| {
            let mut resolved = SmallVec::new();
            let mut is_untyped =
                flavour.recursive || flavour.qualified || this.extensions.has(Extension::RebindableSyntax);
            if flavour.recursive {
                this.push_recursive(statements, &mut resolved);
            } else {
                is_untyped |= this.push_statements(statements, &mut resolved);
            }
            let kind = if is_untyped { BlockKind::Untyped } else { BlockKind::Do };
            ExprKind::Block(kind, this.names.arena.alloc_slice_copy(&resolved))
        })
    }
}
