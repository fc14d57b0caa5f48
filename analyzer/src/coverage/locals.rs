//! What local variables stand for.

use super::guards::Var;
use super::lower::Lowerer;
use crate::resolve::hir::{Binding, Branch, Clause, Expr, Local, Pattern, address};
use crate::types::Ty;

/// The right-hand side of a simple `where` or guard `let` binding, and whether GHC surely sees it.
pub type Definition<'t> = (&'t Expr<'t>, bool);

/// What some variables stood for.
type Hidden<'t> = Vec<(Local, Option<Var>, Option<Definition<'t>>)>;

impl<'t> Lowerer<'_, 't> {
    /// Lets simple bindings stand for their right-hand sides.
    pub fn define(&mut self, bindings: &'t [Binding<'t>]) {
        for binding in bindings.iter().filter(|_| self.frame.number == 0) {
            if let Binding::Function { local, body, .. } = *binding
                && body.arity == 0
                && let [Clause { branches: [Branch { body: value, .. }], .. }] = body.clauses
            {
                let typed = self.typing.bindings.get(&address(body)).copied();
                if !typed.is_some_and(|(_, is_polymorphic)| is_polymorphic) {
                    // GHC reduces the families in an inferred type, and loses the definition behind the coercion.
                    let is_family = &mut |part: Ty<'t>| self.engine.family_at_head(part).is_some();
                    let is_certain = typed.is_some_and(|(ty, _)| !self.engine.any_part(ty, is_family));
                    self.aliases.remove(&(0, local));
                    self.definitions.insert(local, (value, is_certain));
                }
            }
        }
    }

    /// Lets no variable of a pattern stand for what a view has built.
    pub fn forget_constructions(&mut self, pattern: &'t Pattern<'t>) {
        pattern.walk(&mut |part| {
            if let Some(local) = part.binder()
                && self.aliases.get(&(0, local)).is_some_and(|&var| self.solver.model.vars[var].known.is_some())
            {
                self.aliases.remove(&(0, local));
            }
        });
    }

    /// Lets bindings stand for nothing until they are restored.
    pub fn hide(&mut self, bindings: &'t [Binding<'t>]) -> Hidden<'t> {
        self.hide_locals(bindings.iter().filter_map(|binding| match *binding {
            Binding::Function { local, .. } => Some(local),
            _ => None,
        }))
    }

    pub fn hide_locals(&mut self, locals: impl IntoIterator<Item = Local>) -> Hidden<'t> {
        let take = |local: Local| (local, self.aliases.remove(&(0, local)), self.definitions.remove(&local));
        locals.into_iter().map(take).collect()
    }

    pub fn restore(&mut self, hidden: Hidden<'t>) {
        for (local, alias, definition) in hidden {
            self.aliases.remove(&(0, local));
            self.aliases.extend(alias.map(|var| ((0, local), var)));
            self.definitions.extend(definition.map(|definition| (local, definition)));
        }
    }
}
