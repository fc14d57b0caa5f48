//! Bodies with their names resolved, operators grouped, and record sugar spelt out.
//!
//! Later stages attach what they learn to a node by its address. Tags are four bytes wide, as in the syntax tree.

use super::DefId;
use crate::facts::MatchKind;
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::Number;
use crate::syntax::ast::{self, Literal};
use crate::with_stack;

/// A local variable. Numbers are unique within a check and grow with the order of binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    pub number: u32,
    pub name: Symbol,
}

#[derive(Clone, Debug)]
pub struct Match<'t> {
    pub kind: MatchKind,
    pub span: Span,
    pub arity: usize,
    pub clauses: &'t [Clause<'t>],
    /// A clause is ill-formed or lost to a syntax error.
    pub broken: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Clause<'t> {
    pub span: Span,
    /// The part before the guards and the body.
    pub left: Span,
    pub patterns: &'t [Pattern<'t>],
    /// Each `@a` among the patterns, with the number of ordinary patterns before it.
    pub type_binders: &'t [(usize, &'t ast::Type<'t>)],
    pub bindings: &'t [Binding<'t>],
    pub branches: &'t [Branch<'t>],
}

#[derive(Clone, Copy, Debug)]
pub struct Branch<'t> {
    pub guards: &'t [Statement<'t>],
    pub body: Expr<'t>,
}

#[derive(Clone, Copy, Debug)]
pub enum Binding<'t> {
    Function {
        local: Local,
        signature: Option<&'t ast::Type<'t>>,
        body: &'t Match<'t>,
    },
    /// The body is one clause without patterns.
    Pattern {
        span: Span,
        pattern: &'t Pattern<'t>,
        body: &'t Match<'t>,
    },
    /// The signature of a variable that a pattern binds.
    Signature(Local, &'t ast::Type<'t>),
    Implicit(&'t Expr<'t>),
}

#[derive(Clone, Copy, Debug)]
pub struct Statement<'t> {
    pub span: Span,
    pub kind: StatementKind<'t>,
}

#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'t> {
    Bind(&'t Pattern<'t>, &'t Expr<'t>),
    Let(&'t [Binding<'t>]),
    Expr(&'t Expr<'t>),
}

#[derive(Clone, Copy, Debug)]
pub struct Pattern<'t> {
    pub span: Span,
    pub kind: PatternKind<'t>,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum PatternKind<'t> {
    Wildcard,
    Variable(Local),
    Literal(Literal<'t>),
    /// Also tuples, sums and synonyms.
    Constructor(&'t Constructed<'t, Pattern<'t>>),
    List(&'t [Pattern<'t>]),
    As(Local, &'t Pattern<'t>),
    /// `written` is false for a bang that `Strict` adds.
    Bang {
        inner: &'t Pattern<'t>,
        written: bool,
    },
    Lazy(&'t Pattern<'t>),
    View(&'t Expr<'t>, &'t Pattern<'t>),
    Typed(&'t Pattern<'t>, &'t ast::Type<'t>),
    Or(&'t [Pattern<'t>]),
    NPlusK(Local, &'t Number<'t>),
    /// Binds a required type argument.
    Type(&'t ast::Type<'t>),
    /// A splice, or an ill-formed pattern with the patterns inside it.
    Unknown(&'t [Pattern<'t>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Constructed<'t, T> {
    pub constructor: DefId,
    pub type_arguments: &'t [&'t ast::Type<'t>],
    /// In written order; record syntax may leave some out.
    pub fields: &'t [(FieldKey, T)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldKey {
    Position(u32),
    /// A field of an unknown constructor.
    Label(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'t> {
    pub span: Span,
    pub kind: ExprKind<'t>,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum ExprKind<'t> {
    Local(Local),
    /// A top-level variable or selector.
    Global(DefId),
    /// A constructor or synonym.
    Constructor(DefId),
    Literal(Literal<'t>),
    /// The head is never itself an application. `f $ x` is `f x`.
    Apply(&'t Expr<'t>, &'t [Expr<'t>]),
    TypeArgument(&'t ast::Type<'t>),
    Negate(&'t Expr<'t>),
    /// Operator, operand.
    RightSection(&'t Expr<'t>, &'t Expr<'t>),
    /// A tuple's constructor and its components, some of them left out.
    TupleSection(DefId, &'t [Option<Expr<'t>>]),
    List(&'t [Expr<'t>]),
    Range(&'t [Expr<'t>]),
    /// A lambda, `\case`, `\cases`, or (with no patterns) a multi-way `if`.
    Lambda(&'t Match<'t>),
    Case(&'t Expr<'t>, &'t Match<'t>),
    If(&'t [Expr<'t>; 3]),
    Let(&'t [Binding<'t>], &'t Expr<'t>),
    /// The last statement gives the result.
    Block(BlockKind, &'t [Statement<'t>]),
    Typed(&'t Expr<'t>, &'t ast::Type<'t>),
    Record(&'t Constructed<'t, Expr<'t>>),
    Update(&'t Update<'t>),
    GetField(&'t Expr<'t>, Symbol),
    /// `(.a.b)`
    Projection(&'t [ast::Name]),
    /// A form whose type is never worked out, with the expressions inside it.
    Opaque(&'t [Expr<'t>]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Do,
    Comprehension,
    /// Rebound, qualified, recursive or arrow syntax, whose statements may have any type.
    Untyped,
}

#[derive(Clone, Copy, Debug)]
pub struct Update<'t> {
    /// That of the first label, which tells where an unknown field may come from.
    pub qualifier: Option<Symbol>,
    pub record: Expr<'t>,
    /// The constructors, or the synonym, that have all the fields; empty if that is unknown.
    pub owners: &'t [DefId],
    /// If the fields fit several records, so that only types can tell which is meant, the constructors of them all.
    pub candidates: &'t [DefId],
    pub fields: &'t [(Symbol, Expr<'t>)],
}

/// A synonym's definition.
#[derive(Clone, Copy, Debug)]
pub struct Synonym<'t> {
    /// `None` for a parameter that the pattern does not bind.
    pub parameters: &'t [Option<Local>],
    pub pattern: &'t Pattern<'t>,
    /// The equations of an explicit builder.
    pub builder: Option<&'t Match<'t>>,
}

impl<'t> Pattern<'t> {
    pub fn for_each_child(&self, mut visit: impl FnMut(&'t Pattern<'t>)) {
        match self.kind {
            PatternKind::Constructor(constructed) => constructed.fields.iter().for_each(|(_, field)| visit(field)),
            PatternKind::List(items) | PatternKind::Or(items) | PatternKind::Unknown(items) => {
                items.iter().for_each(visit)
            }
            PatternKind::As(_, inner)
            | PatternKind::Bang { inner, .. }
            | PatternKind::Lazy(inner)
            | PatternKind::View(_, inner)
            | PatternKind::Typed(inner, _) => visit(inner),
            PatternKind::Wildcard
            | PatternKind::Variable(_)
            | PatternKind::Literal(_)
            | PatternKind::NPlusK(..)
            | PatternKind::Type(_) => {}
        }
    }

    /// Visits this pattern and all inside it, from left to right.
    pub fn walk(&'t self, visit: &mut dyn FnMut(&'t Pattern<'t>)) {
        visit(self);
        self.for_each_child(|child| with_stack(|| child.walk(visit)));
    }

    /// The variable that this node itself binds.
    pub fn binder(&self) -> Option<Local> {
        match self.kind {
            PatternKind::Variable(local) | PatternKind::As(local, _) | PatternKind::NPlusK(local, _) => Some(local),
            _ => None,
        }
    }
}

impl<'t> Expr<'t> {
    /// The head of an application and its arguments.
    pub fn spine(&'t self) -> (&'t Expr<'t>, &'t [Expr<'t>]) {
        match self.kind {
            ExprKind::Apply(head, arguments) => (head, arguments),
            _ => (self, &[]),
        }
    }

    /// Visits the expressions directly inside this one.
    pub fn for_each_child(&self, visit: &mut dyn FnMut(&'t Expr<'t>)) {
        match self.kind {
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_)
            | ExprKind::Projection(_)
            | ExprKind::TypeArgument(_) => {}
            ExprKind::Apply(head, arguments) => std::iter::once(head).chain(arguments).for_each(visit),
            ExprKind::Negate(inner) | ExprKind::Typed(inner, _) | ExprKind::GetField(inner, _) => visit(inner),
            ExprKind::RightSection(operator, operand) => [operator, operand].into_iter().for_each(visit),
            ExprKind::TupleSection(_, items) => items.iter().flatten().for_each(visit),
            ExprKind::List(items) | ExprKind::Range(items) | ExprKind::Opaque(items) => items.iter().for_each(visit),
            ExprKind::If(parts) => parts.iter().for_each(visit),
            ExprKind::Lambda(body) => body.for_each_expr(visit),
            ExprKind::Case(scrutinee, body) => {
                visit(scrutinee);
                body.for_each_expr(visit);
            }
            ExprKind::Let(bindings, body) => {
                exprs_in_bindings(bindings, visit);
                visit(body);
            }
            ExprKind::Block(_, statements) => exprs_in_statements(statements, visit),
            ExprKind::Record(record) => record.fields.iter().for_each(|(_, value)| visit(value)),
            ExprKind::Update(update) => {
                visit(&update.record);
                update.fields.iter().for_each(|(_, value)| visit(value));
            }
        }
    }

    /// Visits this expression and all inside it.
    pub fn walk(&'t self, visit: &mut dyn FnMut(&'t Expr<'t>)) {
        visit(self);
        self.for_each_child(&mut |child| with_stack(|| child.walk(visit)));
    }
}

impl<'t> Match<'t> {
    /// Visits the outermost expressions of all clauses.
    pub fn for_each_expr(&self, visit: &mut dyn FnMut(&'t Expr<'t>)) {
        for clause in self.clauses {
            clause.patterns.iter().for_each(|pattern| views_in(pattern, visit));
            exprs_in_bindings(clause.bindings, visit);
            for branch in clause.branches {
                exprs_in_statements(branch.guards, visit);
                visit(&branch.body);
            }
        }
    }

    /// The right-hand side, if there is just one and no guard stands before it.
    pub fn sole_body(&self) -> Option<&'t Expr<'t>> {
        match self.clauses {
            [Clause { branches: [Branch { guards: [], body, .. }], .. }] => Some(body),
            _ => None,
        }
    }
}

pub fn views_in<'t>(pattern: &'t Pattern<'t>, visit: &mut dyn FnMut(&'t Expr<'t>)) {
    pattern.walk(&mut |inner| {
        if let PatternKind::View(function, _) = inner.kind {
            visit(function);
        }
    });
}

pub fn exprs_in_bindings<'t>(bindings: &'t [Binding<'t>], visit: &mut dyn FnMut(&'t Expr<'t>)) {
    for binding in bindings {
        match *binding {
            Binding::Function { body, .. } => with_stack(|| body.for_each_expr(visit)),
            Binding::Pattern { pattern, body, .. } => {
                views_in(pattern, visit);
                with_stack(|| body.for_each_expr(visit));
            }
            Binding::Implicit(value) => visit(value),
            Binding::Signature(..) => {}
        }
    }
}

fn exprs_in_statements<'t>(statements: &'t [Statement<'t>], visit: &mut dyn FnMut(&'t Expr<'t>)) {
    for statement in statements {
        match statement.kind {
            StatementKind::Bind(pattern, value) => {
                views_in(pattern, visit);
                visit(value);
            }
            StatementKind::Let(bindings) => exprs_in_bindings(bindings, visit),
            StatementKind::Expr(value) => visit(value),
        }
    }
}

/// Identifies a node of a body.
pub fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}
