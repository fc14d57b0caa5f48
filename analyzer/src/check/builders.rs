//! Builders that type-check and are still wrong: their matcher disagrees, or they never return.

use super::Checker;
use super::synonyms::Own;
use crate::evaluate::{Breakage, Loop, Shape};
use crate::facts::{BrokenBuilder, LoopingBuilder, RoundTrip};
use crate::resolve::hir::{Branch, Clause, Constructed, ExprKind, Match};
use crate::resolve::prefix_form;
use crate::span::Span;

impl<'t> Checker<'_, 't> {
    /// `builder` has the equations of a synonym's `where`.
    pub(super) fn check_builder(&mut self, own: Own<'t>, builder: &'t Match<'t>) {
        if let Some(found) = self.evaluator.builder_loop(own.def) {
            self.record_loop(own, builder, &found);
        } else if let Some(breakage) = self.evaluator.breakage(own.def) {
            self.record_breakage(own, &breakage);
        }
    }

    fn record_loop(&mut self, own: Own<'t>, builder: &'t Match<'t>, Loop { branches, through }: &Loop<'t>) {
        let (clause, branch) = branches[0];
        let is_whole = branches.len() == builder.clauses.iter().map(|clause| clause.branches.len()).sum::<usize>();
        let (next, mut call) = (through.first().copied().unwrap_or(own.def), None);
        builder.for_each_expr(&mut |root| {
            root.walk(&mut |expr| match expr.spine().0.kind {
                ExprKind::Constructor(def) | ExprKind::Record(&Constructed { constructor: def, .. }) if def == next => {
                    call.get_or_insert(expr.span);
                }
                _ => {}
            })
        });
        self.found.looping_builders.push(LoopingBuilder {
            name: prefix_form(own.def.name.as_str()),
            equation: self.engine.span(if is_whole { clause.span } else { span_of(clause, branch) }),
            call: call.map(|span| self.engine.span(span)),
            through: through.iter().map(|other| prefix_form(other.name.as_str())).collect(),
        });
    }

    fn record_breakage(&mut self, own: Own<'t>, breakage: &Breakage<'t>) {
        let engine = self.engine;
        let written = |(call, matched): &(Shape<'t>, Option<Shape<'t>>)| RoundTrip {
            call: call.write(engine),
            matched: matched.as_ref().map(|shape| shape.write(engine)),
        };
        self.found.broken_builders.push(BrokenBuilder {
            name: prefix_form(own.def.name.as_str()),
            equation: engine.span(span_of(breakage.clause, breakage.branch)),
            matcher: engine.span(own.body.pattern.span),
            built: self.text(breakage.branch.body.span).split_whitespace().collect::<Vec<&str>>().join(" "),
            is_point_free: breakage.clause.patterns.len() < own.body.parameters.len(),
            trip: written(&breakage.named),
            example: breakage.example.as_ref().map(written),
            instances: self.written_instances(&breakage.instances),
        });
    }
}

/// A guarded branch, or else its whole equation.
fn span_of(clause: &Clause<'_>, branch: &Branch<'_>) -> Span {
    branch.guards.first().map_or(clause.span, |guard| guard.span.to(branch.body.span))
}
