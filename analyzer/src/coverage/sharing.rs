//! Which expressions stand for the same value.
//!
//! Two expressions share a variable if they are spelt alike, over the same binders, at the same types:
//! `fromException e` at two types is two values.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::catalogue::{Constant, Exactness, Kind};
use super::guards::Var;
use super::lower::Lowerer;
use crate::resolve::DefId;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{Binding, Expr, ExprKind, FieldKey, Local, PatternKind, address};
use crate::symbol::Symbol;
use crate::syntax::ast::{Constructor, DataHead, Literal};
use crate::syntax::extensions::Extension;
use crate::types::Type;
use crate::types::givens::Givens;
use crate::types::normal::Fit;
use crate::with_stack;

/// Larger expressions are taken for values of their own, which keeps nested scrutinees linear.
const MAX_SHARED_NODES: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token<'t> {
    Local(Local),
    /// A variable bound inside the expression, by the order of its first use.
    Inner(usize),
    Var(Var),
    Column(usize, usize),
    Global(DefId),
    Constant(Constant<'t>),
    Apply(usize),
    Label(Symbol),
    /// The text of any other form; its parts follow.
    Text(&'t str),
}

/// The value that a whole pattern is matched against.
#[derive(Clone, Copy)]
pub enum Subject {
    Local(Local),
    /// The address of a match, and a position in it.
    Column(usize, usize),
}

/// With no expression if the language supplies the function.
type Occurrence<'t> = (Option<&'t Expr<'t>>, Var);

type Key<'t> = SmallVec<[Token<'t>; 6]>;

#[derive(Default)]
pub struct Shared<'t> {
    /// Each spelling's occurrences that got a variable of their own.
    seen: FxHashMap<Key<'t>, SmallVec<[Occurrence<'t>; 1]>>,
}

impl Shared<'_> {
    pub fn clear(&mut self) {
        self.seen.clear();
    }
}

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
            ExprKind::Let(bindings, body) if arguments.is_empty() && bindings.iter().all(is_renaming) => {
                self.define(bindings);
                Some(self.value(body))
            }
            ExprKind::Literal(literal) => self.constant(expr, literal),
            ExprKind::Constructor(def) => self.built(def, arguments, None),
            ExprKind::Record(record) if arguments.is_empty() => {
                let field = |at: u32| {
                    record
                        .fields
                        .iter()
                        .find(|(key, _)| *key == FieldKey::Position(at))
                        .map(|&(_, value): &(FieldKey, Expr<'t>)| value)
                };
                let in_order: Vec<Expr<'t>> = (0..record.fields.len() as u32).map(field).collect::<Option<_>>()?;
                self.built(record.constructor, self.engine.list(in_order), None)
            }
            ExprKind::List(items) if !self.engine.has(self.module(), Extension::OverloadedLists) => {
                let items: Vec<Var> = items.iter().map(|item| self.value(item)).collect();
                Some(self.built_list(items))
            }
            _ => None,
        });
        let var = known.unwrap_or_else(|| self.share(expr, None, false));
        if let Some(&ty) = self.typing.nodes.get(&address(expr)) {
            self.solver.model.vars.give_type(var, ty);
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

    /// How a view's argument is spelt. GHC names each field anew in each clause, so views on fields share nothing.
    fn argument_token(&self, argument: Var) -> Option<Token<'t>> {
        match self.subject {
            _ if self.options.unfold => Some(Token::Var(argument)),
            Some(Subject::Local(local)) => Some(Token::Local(local)),
            Some(Subject::Column(of_match, at)) => Some(Token::Column(of_match, at)),
            None => None,
        }
    }

    /// The result of a view function.
    pub fn applied(&mut self, function: &'t Expr<'t>, argument: Var) -> Var {
        if let (&Expr { kind: ExprKind::Constructor(def), .. }, earlier) = function.spine()
            && let Some(built) = self.built(def, earlier, Some(argument))
        {
            return built;
        }
        match self.argument_token(argument) {
            Some(Token::Local(local)) => {
                let (head, earlier) = function.spine();
                let last = Expr { kind: ExprKind::Local(local), ..*function };
                let kind = ExprKind::Apply(head, self.engine.list(earlier.iter().copied().chain([last])));
                self.share(self.engine.alloc(Expr { kind, ..*function }), None, false)
            }
            Some(token) => self.share(function, Some(token), false),
            None => self.fresh(true),
        }
    }

    /// The variable for a boolean guard. Its type is known, so the function at its head has only one instantiation.
    pub fn condition(&mut self, expr: &'t Expr<'t>) -> Var {
        match expr.spine().0.kind {
            ExprKind::Global(_) => self.share(expr, None, true),
            _ => self.value(expr),
        }
    }

    /// The result of a function that the language applies unseen.
    pub fn derived(&mut self, function: &str, argument: Var) -> Var {
        let Some(argument) = self.argument_token(argument) else { return self.fresh(true) };
        let key = Key::from_slice(&[Token::Text(self.engine.arena.alloc_str(function)), argument]);
        let vars = &mut self.solver.model.vars;
        self.shared.seen.entry(key).or_insert_with(|| smallvec::smallvec![(None, vars.root(None, true))])[0].1
    }

    fn local(&mut self, local: Local) -> Var {
        let slot = (self.frame.number, local);
        if let Some(&var) = self.aliases.get(&slot) {
            return var;
        }
        // Taking the definition out first makes a recursive one end at a fresh variable.
        let definition = self.definitions.remove(&local).filter(|&(_, is_certain)| is_certain || self.guess());
        let var = match definition {
            Some((value, _)) => self.value(value),
            None => self.fresh(true),
        };
        self.aliases.insert(slot, var);
        var
    }

    fn constant(&mut self, expr: &'t Expr<'t>, literal: Literal<'t>) -> Option<Var> {
        let ty = self
            .typing
            .nodes
            .get(&address(expr))
            .map_or(self.engine.unknown, |&ty| self.engine.normal(ty, &self.solver.base));
        let is_cast = self.typing.nodes.get(&address(expr)).is_some_and(|&ty| self.engine.family_at_head(ty).is_some());
        let is_fractional = matches!(literal, Literal::Fraction(..))
            || matches!(ty, Type::Con(def, _) if matches!(def.name.as_str(), "Double" | "Float"));
        if is_cast && is_fractional && !self.guess() {
            return None;
        }
        let exactness = self.exactness(literal, ty);
        self.shortcuts.lacked_types |= exactness == Exactness::Unknown;
        if let (Literal::String(text, false), Exactness::Exact, true) = (literal, exactness, self.options.spell_strings)
        {
            let character = |c: char| {
                self.solver.model.vars.known(self.catalogue.literal(Constant::Char(c.into()), exactness), &[])
            };
            let items: Vec<Var> = text.chars().map(character).collect();
            return Some(self.built_list(items));
        }
        let var = self.solver.model.vars.known(self.catalogue.literal(Constant::of(literal), exactness), &[]);
        if matches!(literal, Literal::String(..)) {
            self.note_string_use(var, true);
        }
        Some(var)
    }

    fn built_list(&mut self, items: Vec<Var>) -> Var {
        let mut list = self.solver.model.vars.known(self.catalogue.alternative(DefId::NIL), &[]);
        self.note_string_use(list, false);
        for item in items.into_iter().rev() {
            list =
                self.solver.model.vars.known(self.catalogue.alternative(DefId::CONS), self.engine.list([item, list]));
            self.note_string_use(list, false);
        }
        list
    }

    /// Whether a constructor's signature puts an existential before a universal, which takes a wrapper.
    fn reorders_variables(&self, def: DefId) -> bool {
        let Some(Definition::Constructor(_, Constructor { result: Some(_), .. })) = self.engine.definition(def) else {
            return false;
        };
        let (Type::Forall(written), Some(ty)) = (self.engine.value_type(def), self.engine.pattern_type(def)) else {
            return false;
        };
        !written.binders.iter().map(|binder| &binder.name).eq(ty.universals.iter().chain(ty.existentials))
    }

    /// Whether an argument needs no `let` of its own, as it would for a dictionary or a wrapper.
    fn is_atom(&self, mut argument: &Expr<'t>) -> bool {
        while let ExprKind::Typed(inner, _) = argument.kind {
            argument = inner;
        }
        match argument.kind {
            ExprKind::Local(_) | ExprKind::TypeArgument(_) => true,
            ExprKind::Global(def) => def.is_resolved() && !self.has_constraint(def, |_| true),
            ExprKind::Constructor(def) => {
                let alternative = self.catalogue.alternative(def);
                matches!(alternative.kind, Kind::Constructor(_))
                    && !(alternative.refines || self.is_of_instance(def) || self.has_constraint(def, |_| true))
            }
            _ => false,
        }
    }

    fn is_of_instance(&self, constructor: DefId) -> bool {
        self.engine.data_of(constructor).is_some_and(|data| matches!(data.head, DataHead::Instance(_)))
    }

    /// GHC sees a constructor's application only if its wrapper, if any, has nothing to evaluate or bind.
    fn built(&mut self, def: DefId, arguments: &'t [Expr<'t>], last: Option<Var>) -> Option<Var> {
        let alternative = self.catalogue.alternative(def);
        let is_visible = match alternative.kind {
            Kind::Constructor(_) if self.frame.number != 0 => true,
            Kind::Constructor(_) => {
                alternative.strict_fields.is_empty()
                    && !self.is_of_instance(def)
                    && (!alternative.refines && !self.reorders_variables(def)
                        || arguments.iter().all(|argument| self.is_atom(argument)))
            }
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
        // A newtype's constructor is a cast, which tells GHC nothing of its field.
        if let (Kind::Newtype(_), &[inner], false) = (alternative.kind, &vars[..], self.options.unfold) {
            match self.solver.model.vars[inner].known.map(|(inside, _)| inside.kind) {
                Some(Kind::Literal(Constant::String(_), Exactness::Exact)) => {}
                Some(Kind::Literal(..)) => return Some(self.fresh(true)),
                Some(_) => {}
                None => return None,
            }
        }
        let var = self.solver.model.vars.known(alternative, self.engine.list(vars));
        if def == DefId::NIL || def == DefId::CONS {
            self.note_string_use(var, false);
        }
        Some(var)
    }

    fn share(&mut self, expr: &'t Expr<'t>, argument: Option<Token<'t>>, is_typed: bool) -> Var {
        let (expr, mut key) = (self.without_section(expr), Key::new());
        key.extend(argument.map(|_| Token::Apply(1)));
        if !self.spell(expr, &mut key, &mut Vec::new()) {
            return self.fresh(true);
        }
        key.extend(argument);
        let earlier = self.shared.seen.get(&key).cloned().unwrap_or_default();
        for (other, var) in earlier {
            match other.map_or(Fit::Yes, |other| self.same_types(expr, other, is_typed)) {
                Fit::Yes => return var,
                Fit::Unknown if self.guess() => return var,
                Fit::Unknown | Fit::Open | Fit::No => {}
            }
        }
        let var = self.fresh(true);
        let occurrences = self.shared.seen.entry(key).or_default();
        // Only a few instantiations are kept to compare with.
        occurrences.truncate(7);
        occurrences.push((Some(expr), var));
        var
    }

    /// Writes an expression's spelling. Fails if it is too long, or like no other.
    fn spell(&mut self, expr: &'t Expr<'t>, key: &mut Key<'t>, inner: &mut Vec<Local>) -> bool {
        let token = match expr.kind {
            // These carry their place in the source, for an error's message.
            ExprKind::Global(def) if !self.options.unfold && self.has_constraint(def, Type::is_call_stack) => {
                return false;
            }
            ExprKind::Update(update)
                if update.owners.iter().any(|&owner| self.catalogue.alternative(owner).can_fail()) && !self.guess() =>
            {
                return false;
            }
            ExprKind::Local(local) => match inner.iter().position(|&other| other == local) {
                Some(at) => Token::Inner(at),
                // Each unfolding has its own copies of a definition's variables.
                None if self.frame.number != 0 => Token::Var(self.local(local)),
                None => Token::Local(local),
            },
            ExprKind::Global(def) | ExprKind::Constructor(def) => Token::Global(def),
            ExprKind::Literal(literal) => Token::Constant(Constant::of(literal)),
            ExprKind::Apply(_, arguments) => Token::Apply(arguments.len()),
            ExprKind::RightSection(..) => Token::Text("section"),
            ExprKind::Negate(_) => Token::Text("-"),
            ExprKind::GetField(_, label) => Token::Label(label),
            ExprKind::List(items) => {
                key.push(Token::Text("[]"));
                Token::Apply(items.len())
            }
            ExprKind::Typed(_, written) => Token::Text(self.engine.text(self.module(), written.span)),
            ExprKind::Lambda(body)
                if body.sole_body().is_some()
                    && body.clauses[0]
                        .patterns
                        .iter()
                        .all(|pattern| matches!(pattern.kind, PatternKind::Variable(_))) =>
            {
                inner.extend(body.clauses[0].patterns.iter().filter_map(|pattern| pattern.binder()));
                key.push(Token::Text("\\"));
                Token::Apply(body.arity)
            }
            _ => {
                self.note_binders(expr, inner);
                Token::Text(self.engine.text(self.module(), expr.span))
            }
        };
        key.push(token);
        let mut fits =
            key.len() < MAX_SHARED_NODES && !matches!(token, Token::Text(text) if text.len() > MAX_SHARED_NODES * 8);
        if fits {
            expr.for_each_child(&mut |child| fits = fits && self.spell(child, key, inner));
        }
        fits
    }

    fn has_constraint(&self, def: DefId, is_wanted: impl Fn(&Type<'t>) -> bool) -> bool {
        let mut ty = self.engine.value_type(def);
        while let Type::Forall(forall) = *ty {
            if forall.context.iter().any(|&constraint| is_wanted(constraint)) {
                return true;
            }
            ty = forall.body;
        }
        false
    }

    /// `(op b) a` as `op a b`.
    fn without_section(&self, expr: &'t Expr<'t>) -> &'t Expr<'t> {
        match expr.kind {
            ExprKind::Apply(&Expr { kind: ExprKind::RightSection(operator, right), .. }, &[left]) => {
                self.engine.alloc(Expr { kind: ExprKind::Apply(operator, self.engine.list([left, *right])), ..*expr })
            }
            _ => expr,
        }
    }

    fn note_binders(&self, expr: &'t Expr<'t>, inner: &mut Vec<Local>) {
        if let ExprKind::Lambda(body) | ExprKind::Case(_, body) = expr.kind {
            for pattern in body.clauses.iter().take(MAX_SHARED_NODES).flat_map(|clause| clause.patterns) {
                pattern.walk(&mut |part| inner.extend(part.binder()));
            }
        }
    }

    /// Compares the instantiations of two expressions that are spelt alike.
    fn same_types(&self, one: &'t Expr<'t>, other: &'t Expr<'t>, skip_head: bool) -> Fit {
        let leaves = |expr: &'t Expr<'t>| {
            let mut leaves: Vec<&'t Expr<'t>> = Vec::new();
            expr.walk(&mut |part| {
                leaves.extend(
                    matches!(part.kind, ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Constructor(_))
                        .then_some(part),
                );
            });
            leaves.split_off(usize::from(skip_head).min(leaves.len()))
        };
        let (these, those) = (leaves(one), leaves(other));
        if these.iter().all(|leaf| self.is_determined(leaf)) {
            return Fit::Yes;
        }
        let type_of =
            |leaf: &'t Expr<'t>| self.typing.nodes.get(&address(leaf)).copied().unwrap_or(self.engine.unknown);
        let compared = these.into_iter().zip(those).map(|(a, b)| match a.kind {
            ExprKind::Local(_) if self.is_determined(a) => Fit::Yes,
            _ => self.engine.compare(type_of(a), type_of(b), &Givens::NONE),
        });
        compared.max_by_key(|&fit| if fit == Fit::Open { Fit::No } else { fit }).unwrap_or(Fit::Yes)
    }

    /// Whether a name's instantiation follows from the types of its arguments.
    fn is_determined(&self, leaf: &'t Expr<'t>) -> bool {
        let engine = self.engine;
        let def = match leaf.kind {
            ExprKind::Global(def) | ExprKind::Constructor(def) => def,
            ExprKind::Local(local) => return !self.polymorphic.contains(&local),
            _ => return true,
        };
        let (mut variables, mut ty) = (Vec::new(), engine.value_type(def));
        while let Type::Forall(forall) = *engine.normal(ty, &Givens::NONE) {
            variables.extend(forall.binders.iter().map(|binder| binder.name));
            ty = forall.body;
        }
        let (arguments, _) = engine.split_arrows(ty, usize::MAX);
        !matches!(ty, Type::Unknown)
            && variables.into_iter().all(|name| arguments.iter().any(|&argument| engine.mentions(argument, name)))
    }
}

/// `x = y`, which GHC's simplifier removes before its checker looks.
fn is_renaming(binding: &Binding<'_>) -> bool {
    let is_variable = |value: &Expr<'_>| matches!(value.kind, ExprKind::Local(_));
    matches!(binding, Binding::Function { body, .. } if body.arity == 0 && body.sole_body().is_some_and(is_variable))
}
