//! The functions of base whose meaning the checker knows.

use crate::resolve::hir::{Expr, ExprKind};
use crate::resolve::known::{self, Known};
use crate::types::engine::Engine;

/// `otherwise` or `True`.
pub fn is_always_true(engine: &Engine<'_>, condition: &Expr<'_>) -> bool {
    names(engine, condition, &known::OTHERWISE) || names(engine, condition, &known::TRUE)
}

pub fn is_consider_accessible(engine: &Engine<'_>, condition: &Expr<'_>) -> bool {
    names(engine, condition, &known::CONSIDER_ACCESSIBLE)
}

/// A call of `error` or the like.
pub fn is_crash<'t>(engine: &Engine<'t>, expr: &'t Expr<'t>) -> bool {
    let head = match expr.spine() {
        (operator, [function, _]) if names(engine, operator, &known::DOLLAR) => function.spine().0,
        (head, _) => head,
    };
    matches!(head.kind, ExprKind::Global(def) if known::is_named_as_crash(def))
}

fn names(engine: &Engine<'_>, expr: &Expr<'_>, known: &Known) -> bool {
    matches!(expr.kind, ExprKind::Global(def) | ExprKind::Constructor(def) if engine.may_be(def, known))
}
