//! Which code need not be inferred.
//!
//! ```haskell
//! render :: Tag a -> a -> Doc
//! render IntTag n = hang 2 (pretty n <+> unit)    -- skipped
//! render BoolTag b = case b of True -> yes        -- inferred
//! ```
//!
//! Types are wanted for matches and for the uses of synonyms. The first right-hand side has neither. Its own type and
//! those of the variables that it uses are known already, so nothing could be learnt from it either.

use super::bindings::LocalType;
use super::{Blame, Inference};
use crate::resolve::hir::{Binding, Constructed, Expr, ExprKind, Local, Match, Pattern, PatternKind, StatementKind};
use crate::types::{Ty, Type};
use crate::with_stack;

/// For which parts of a declaration types are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    MatchesAndSynonyms,
}

impl<'t> Inference<'_, 't> {
    /// Checks an expression whose value no match looks at, unless that could teach nothing.
    pub(super) fn check_if_relevant(&mut self, expr: &'t Expr<'t>, expected: Ty<'t>) {
        if !self.skips(expr, expected) {
            self.check(expr, expected);
        }
    }

    /// `shared` is all that the expression's type has in common with the code around it.
    pub(super) fn skips(&mut self, expr: &'t Expr<'t>, shared: Ty<'t>) -> bool {
        let can_skip = self.extent != Extent::Whole && self.is_settled(shared) && !self.is_relevant(expr);
        self.has_skipped |= can_skip;
        can_skip
    }

    /// Whether a type has no variable left to solve, and none that a synonym hides and would be blamed for.
    fn is_settled(&self, ty: Ty<'t>) -> bool {
        let is_open = &mut |part: Ty<'t>| match part {
            Type::Rigid(..) => self.synonym_hiding(part).is_some(),
            _ => matches!(part, Type::Meta(_)),
        };
        !self.engine.any_part(ty, is_open)
    }

    fn is_relevant(&mut self, expr: &'t Expr<'t>) -> bool {
        let mut is_relevant = match expr.kind {
            ExprKind::Local(local) => return !self.has_settled_type(local),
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
        expr.for_each_child(&mut |child| is_relevant = is_relevant || with_stack(|| self.is_relevant(child)));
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
