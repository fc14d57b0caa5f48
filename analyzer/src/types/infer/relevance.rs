//! Which code need not be inferred.
//!
//! ```haskell
//! render :: Tag a -> a -> Doc
//! render IntTag n = hang 2 (pretty n <+> unit)    -- skipped
//! render BoolTag b = case b of True -> yes        -- inferred
//! ```
//!
//! Types are wanted for matches and for the uses of synonyms. The first right-hand side has neither. Its own type and
//! those of the variables that it uses are known already, so nothing could be learnt from it either. The same goes for
//! any part of an expression, unless it is *observed*: a scrutinee, a guard, a view, or a definition that these may name.

use super::bindings::LocalType;
use super::{Blame, Inference};
use crate::resolve::Namespace;
use crate::resolve::hir::{
    Binding, Constructed, Expr, ExprKind, Local, Match, Pattern, PatternKind, StatementKind, address,
};
use crate::types::{Ty, Type};
use crate::with_stack;

/// For which parts of a declaration types are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    MatchesAndSynonyms,
}

impl<'t> Inference<'_, 't> {
    /// Checks an expression, unless that could teach nothing.
    pub(super) fn check(&mut self, expr: &'t Expr<'t>, expected: Ty<'t>) {
        let is_synonym_argument = self.argument.is_some_and(|argument| argument.span == expr.span);
        if self.env.is_observed || is_synonym_argument {
            self.check_polymorphic(expr, expected);
        } else {
            self.check_if_relevant(expr, expected);
        }
    }

    /// The same, for an expression whose value no match looks at.
    pub(super) fn check_if_relevant(&mut self, expr: &'t Expr<'t>, expected: Ty<'t>) {
        if !self.skips(expr, expected) {
            self.check_polymorphic(expr, expected);
        }
    }

    /// Does some work on code whose value a match may look at.
    pub(super) fn observing<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.env.is_observed, true);
        let result = work(self);
        self.env.is_observed = outer;
        result
    }

    /// Keeps the type of a variable or a literal, if anything will ask for it.
    pub(super) fn note_type(&mut self, leaf: &'t Expr<'t>, type_arguments: &[Ty<'t>], ty: Ty<'t>) {
        if self.env.is_observed || self.extent == Extent::Whole {
            // Type arguments are part of the occurrence, even those that its type does not show.
            self.typing.nodes.insert(address(leaf), self.engine.function(type_arguments, ty));
        }
    }

    /// `shared` is all that the expression's type has in common with the code around it.
    pub(super) fn skips(&mut self, expr: &'t Expr<'t>, shared: Ty<'t>) -> bool {
        let can_skip = self.extent != Extent::Whole
            && self.relevant.is_none_or(|part| !expr.span.contains(part))
            && self.is_settled(shared)
            && !self.is_relevant(expr);
        self.has_skipped |= can_skip;
        can_skip
    }

    /// Whether a type has no variable left to solve, and none that a synonym hides and would be blamed for.
    fn is_settled(&self, ty: Ty<'t>) -> bool {
        let is_open = &mut |part: Ty<'t>| match part {
            Type::Rigid(..) => self.synonym_hiding(part).is_some(),
            _ => matches!(part, Type::Meta(_)),
        };
        !self.engine.any_part_inlined(ty, is_open)
    }

    fn is_relevant(&mut self, expr: &'t Expr<'t>) -> bool {
        let mut is_relevant = match expr.kind {
            ExprKind::Local(local) => !self.has_settled_type(local),
            // Only a field can be a synonym's.
            ExprKind::Global(def) if def.space != Namespace::Field => self.recursion.is_some_and(|(own, _)| own == def),
            ExprKind::Global(def)
            | ExprKind::Constructor(def)
            | ExprKind::Record(&Constructed { constructor: def, .. }) => {
                self.recursion.is_some_and(|(own, _)| own == def)
                    || self.use_site(expr.span, def).blame != Blame::Nobody
            }
            ExprKind::Case(..) | ExprKind::Update(_) => true,
            ExprKind::Lambda(body) => !is_plain(body),
            ExprKind::Let(bindings, _) => !are_plain(bindings),
            ExprKind::Block(_, statements) => !statements.iter().all(|statement| match statement.kind {
                StatementKind::Bind(pattern, _) => is_variable(pattern),
                StatementKind::Let(bindings) => are_plain(bindings),
                StatementKind::Expr(_) => true,
            }),
            // A scoped type variable in it may stand for a type that is not settled.
            ExprKind::Typed(_, written) | ExprKind::TypeArgument(written) => {
                self.note_type_variables(written);
                !self.env.type_variables.iter().all(|&(_, ty)| self.is_settled(ty))
            }
            _ => false,
        };
        if is_relevant {
            self.relevant = Some(expr.span);
        } else {
            expr.for_each_child(&mut |child| is_relevant = is_relevant || with_stack(|| self.is_relevant(child)));
        }
        is_relevant
    }

    /// Also notes the use of the variable, as inferring it would.
    fn has_settled_type(&mut self, local: Local) -> bool {
        let (ty, closed) = match self.locals.get(&local.number) {
            Some(&LocalType::Plain(ty)) => (ty, false),
            Some(&LocalType::Signed { ty, closed } | &LocalType::Inferred { ty, closed }) => (ty, closed),
            Some(LocalType::Pending(..)) => return false,
            // It is bound inside the expression.
            None => (self.engine.unknown, false),
        };
        if !closed {
            self.oldest_open_local = self.oldest_open_local.min(local.number);
        }
        self.is_settled(ty)
    }
}

fn is_variable(pattern: &Pattern<'_>) -> bool {
    matches!(pattern.kind, PatternKind::Variable(_) | PatternKind::Wildcard)
}

/// Whether a function only names its arguments, and so is no match.
fn is_plain(body: &Match<'_>) -> bool {
    let [clause] = body.clauses else { return false };
    body.sole_body().is_some() && clause.patterns.iter().all(is_variable) && with_stack(|| are_plain(clause.bindings))
}

fn are_plain(bindings: &[Binding<'_>]) -> bool {
    bindings.iter().all(|binding| matches!(binding, Binding::Function { body, signature: None, .. } if is_plain(body)))
}
