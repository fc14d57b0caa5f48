//! What local variables stand for.

use crate::coverage::variables::Var;
use std::mem::take;

use rustc_hash::FxHashMap;

use super::Lowerer;
use super::sharing::Shared;
use crate::coverage::ghc::{self, Sees};
use crate::resolve::hir::{Binding, Branch, Clause, Expr, Local, Pattern, address};

/// The right-hand side of a simple `where` or guard `let` binding, and whether GHC sees it.
pub(super) type Definition<'t> = (&'t Expr<'t>, Sees);

/// What some variables stood for.
pub struct Hidden<'t>(Vec<(Local, Option<Var>, Option<Definition<'t>>)>);

/// What all variables and expressions stood for.
pub struct Forgotten<'t>(FxHashMap<Local, Var>, FxHashMap<Local, Definition<'t>>, Shared<'t>);

impl<'t> Lowerer<'_, 't> {
    /// Lets simple bindings stand for their right-hand sides.
    pub fn define(&mut self, bindings: &'t [Binding<'t>]) {
        for binding in bindings {
            if let Binding::Function { local, body, .. } = *binding
                && body.arity == 0
                && let [Clause { branches: [Branch { body: value, .. }], .. }] = body.clauses
            {
                let sees = ghc::sees_definition(self.engine, self.typing.bindings.get(&address(body)).copied());
                if sees != Sees::No {
                    self.aliases.remove(&local);
                    self.definitions.insert(local, (value, sees));
                }
            }
        }
    }

    /// Notes the bindings whose uses may be different values, because they may be at different types.
    pub fn note_polymorphic(&mut self, bindings: &'t [Binding<'t>]) {
        for binding in bindings {
            if let Binding::Function { local, body, .. } = *binding {
                // Without types, any function may be polymorphic.
                let known = self.typing.bindings.get(&address(body)).map(|&(_, polymorphic)| polymorphic);
                if known.unwrap_or(body.arity > 0) {
                    self.polymorphic.insert(local);
                }
            }
        }
    }

    /// Lets no variable of a statement's pattern stand for what a view has built, or for a part that GHC does not see.
    pub(super) fn forget_parts(&mut self, pattern: &'t Pattern<'t>, whole: Var) {
        let sees_fields = ghc::sees_fields_of_statement(self.engine, pattern);
        pattern.walk(&mut |part| {
            if let Some(local) = part.binder()
                && let Some(&var) = self.aliases.get(&local)
                && (self.variables[var].built.is_some() || var != whole && !self.ghc_sees(sees_fields))
            {
                self.aliases.remove(&local);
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

    pub(super) fn hide_locals(&mut self, locals: impl IntoIterator<Item = Local>) -> Hidden<'t> {
        let remove = |local: Local| (local, self.aliases.remove(&local), self.definitions.remove(&local));
        Hidden(locals.into_iter().map(remove).collect())
    }

    pub fn restore(&mut self, hidden: Hidden<'t>) {
        for (local, alias, definition) in hidden.0 {
            self.aliases.remove(&local);
            self.aliases.extend(alias.map(|var| (local, var)));
            self.definitions.extend(definition.map(|definition| (local, definition)));
        }
    }

    /// Lets nothing stand for anything until it is remembered.
    pub fn forget_all(&mut self) -> Forgotten<'t> {
        Forgotten(take(&mut self.aliases), take(&mut self.definitions), take(&mut self.shared))
    }

    pub fn remember(&mut self, Forgotten(aliases, definitions, shared): Forgotten<'t>) {
        (self.aliases, self.definitions, self.shared) = (aliases, definitions, shared);
    }
}
