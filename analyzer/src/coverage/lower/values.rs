//! The variables for scrutinees, guards and the results of views.

use smallvec::SmallVec;

use super::Lowerer;
use super::literals::StringUse;
use super::sharing::{Role, Token};
use crate::coverage::catalogue::{Constant, Exactness, Kind};
use crate::coverage::ghc::{self, Cast};
use crate::coverage::variables::Var;
use crate::resolve::DefId;
use crate::resolve::hir::{Expr, ExprKind, FieldKey, Local, address};
use crate::syntax::ast::Literal;
use crate::syntax::extensions::Extension;
use crate::with_stack;

impl<'t> Lowerer<'_, 't> {
    /// The variable that stands for an expression.
    pub fn value(&mut self, expr: &'t Expr<'t>) -> Var {
        let (head, arguments) = expr.spine();
        let known = with_stack(|| match head.kind {
            ExprKind::Local(local) if arguments.is_empty() && !self.polymorphic.contains(&local) => {
                Some(self.local(local))
            }
            // An annotation leaves no trace, but may settle a type that sharing depends on.
            ExprKind::Typed(inner, _) if arguments.is_empty() && self.is_built_or_local(inner) => {
                Some(self.value(inner))
            }
            ExprKind::Let(bindings, body) if arguments.is_empty() && bindings.iter().all(ghc::is_simplified_away) => {
                self.define(bindings);
                Some(self.value(body))
            }
            ExprKind::Literal(literal) if arguments.is_empty() => self.constant(expr, literal),
            ExprKind::Constructor(def) => self.built(def, arguments.iter().collect(), None),
            ExprKind::Record(record) if arguments.is_empty() => {
                let field = |at: u32| {
                    record.fields.iter().find(|(key, _)| *key == FieldKey::Position(at)).map(|(_, value)| value)
                };
                let in_order = (0..record.fields.len() as u32).map(field).collect::<Option<_>>()?;
                self.built(record.constructor, in_order, None)
            }
            ExprKind::List(items) if !self.engine.has(self.module(), Extension::OverloadedLists) => {
                let items: Vec<Var> = items.iter().map(|item| self.value(item)).collect();
                Some(self.built_list(items))
            }
            _ => None,
        });
        let var = known.unwrap_or_else(|| self.share(expr, None, Role::Value));
        if let Some(&ty) = self.typing.nodes.get(&address(expr)) {
            self.variables.give_type(var, ty);
        }
        var
    }

    fn is_built_or_local(&self, expr: &'t Expr<'t>) -> bool {
        match expr.spine().0.kind {
            ExprKind::Local(local) => matches!(expr.kind, ExprKind::Local(_)) && !self.polymorphic.contains(&local),
            kind => matches!(
                kind,
                ExprKind::Constructor(_) | ExprKind::Record(_) | ExprKind::Literal(_) | ExprKind::List(_)
            ),
        }
    }

    /// The result of a view function.
    pub(super) fn applied(&mut self, function: &'t Expr<'t>, argument: Var) -> Var {
        if let (&Expr { kind: ExprKind::Constructor(def), .. }, earlier) = function.spine()
            && let Some(built) = self.built(def, earlier.iter().collect(), Some(argument))
        {
            return built;
        }
        match self.argument_token() {
            Some(Token::Local(local)) => {
                let (head, earlier) = function.spine();
                let last = Expr { kind: ExprKind::Local(local), ..*function };
                let kind = ExprKind::Apply(head, self.engine.list(earlier.iter().copied().chain([last])));
                self.share(self.engine.alloc(Expr { kind, ..*function }), None, Role::View)
            }
            Some(token) => self.share(function, Some(token), Role::View),
            None => self.column(None),
        }
    }

    /// The variable for a boolean guard. Its type is known, so the function at its head has only one instantiation.
    pub(super) fn condition(&mut self, expr: &'t Expr<'t>) -> Var {
        match expr.spine().0.kind {
            ExprKind::Global(_) => self.share(expr, None, Role::Condition),
            _ => self.value(expr),
        }
    }

    fn local(&mut self, local: Local) -> Var {
        if let Some(&var) = self.aliases.get(&local) {
            return var;
        }
        // Taking the definition out first makes a recursive one end at a fresh variable.
        let definition = self.definitions.remove(&local).filter(|&(_, sees)| self.ghc_sees(sees));
        let var = match definition {
            Some((value, _)) => self.value(value),
            None => self.column(None),
        };
        self.aliases.insert(local, var);
        var
    }

    fn constant(&mut self, expr: &'t Expr<'t>, literal: Literal<'t>) -> Option<Var> {
        let written = self.typing.nodes.get(&address(expr)).copied();
        let ty = written.map_or(self.engine.unknown, |ty| self.engine.normal(ty, &self.givens));
        if written.is_some_and(|written| !self.is_constant(literal, written, ty)) {
            return None;
        }
        let exactness = self.exactness(literal, ty);
        self.shortcuts.lacked_types |= exactness == Exactness::Unknown;
        if !self.ghc_sees(ghc::sees_literal_in_expression(literal, exactness)) {
            return None;
        }
        if let (Literal::String(text, false), Exactness::Exact, true) =
            (literal, exactness, self.options.strings_as_lists)
        {
            let character =
                |c: char| self.variables.built(self.catalogue.literal(Constant::Char(c.into()), exactness), &[]);
            let items: Vec<Var> = text.chars().map(character).collect();
            return Some(self.built_list(items));
        }
        let constant = self.with_suffix(ghc::constant_of(literal, exactness), literal, expr.span);
        let var = self.variables.built(self.catalogue.literal(constant, exactness), &[]);
        if matches!(literal, Literal::String(..)) {
            self.note_string_use(var, StringUse::Constant);
        }
        Some(var)
    }

    fn built_list(&mut self, items: Vec<Var>) -> Var {
        let mut list = self.variables.built(self.catalogue.alternative(DefId::NIL), &[]);
        self.note_string_use(list, StringUse::List);
        for item in items.into_iter().rev() {
            list = self.variables.built(self.catalogue.alternative(DefId::CONS), self.engine.list([item, list]));
            self.note_string_use(list, StringUse::List);
        }
        list
    }

    /// The variable for a constructor's application to `arguments` and `last`, if that is saturated and GHC sees it.
    fn built(&mut self, def: DefId, arguments: SmallVec<[&'t Expr<'t>; 4]>, last: Option<Var>) -> Option<Var> {
        let alternative = self.catalogue.alternative(def);
        let is_visible = match alternative.kind {
            Kind::Constructor(_) => self.ghc_sees(ghc::sees_through_wrapper(self.catalogue, def, &arguments)),
            Kind::Newtype(_) => true,
            _ => false,
        };
        let values = || arguments.iter().filter(|argument| !matches!(argument.kind, ExprKind::TypeArgument(_)));
        let is_overloaded = def == DefId::NIL && self.engine.has(self.module(), Extension::OverloadedLists);
        if !is_visible
            || is_overloaded
            || self.engine.arity(def) != Some(values().count() + usize::from(last.is_some()))
        {
            return None;
        }
        let vars: SmallVec<[Var; 4]> = values().map(|argument| self.value(argument)).chain(last).collect();
        if let (Kind::Newtype(_), &[inner]) = (alternative.kind, &vars[..]) {
            match ghc::cast_of(self.variables[inner].built.map(|(inside, _)| inside)) {
                Cast::Unique => return Some(self.column(None)),
                Cast::Call if self.variables[inner].meets_constructor => {
                    let outer = self.column(None);
                    self.variables.note_possible_confusion(outer);
                    return Some(outer);
                }
                Cast::Call => {
                    self.variables.note_possible_confusion(inner);
                    return None;
                }
                Cast::Confused => {}
            }
        }
        let var = self.variables.built(alternative, self.engine.list(vars));
        if def == DefId::NIL || def == DefId::CONS {
            self.note_string_use(var, StringUse::List);
        }
        Some(var)
    }
}
