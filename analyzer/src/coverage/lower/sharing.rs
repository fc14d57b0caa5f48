//! Which expressions stand for the same value.
//!
//! Two expressions share a variable if they are written alike, over the same binders, at the same types:
//! `fromException e` at two types is two values.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowerer;
use crate::coverage::catalogue::Constant;
use crate::coverage::ghc::{self, Name};
use crate::coverage::variables::Var;
use crate::resolve::DefId;
use crate::resolve::hir::{Expr, ExprKind, Local, PatternKind, address};
use crate::symbol::Symbol;
use crate::types::Fit;
use crate::types::convert::IMPLICIT_PARAMETER;
use crate::types::givens::Givens;
use crate::types::{Ty, Type};

/// Only so much of an expression is compared, which keeps nested scrutinees linear. If two agree that far, a match on
/// the second is undecided.
const MAX_SHARED_NODES: usize = 400;
/// The same limit for a form that is compared by its text.
const MAX_SHARED_BYTES: usize = 3_200;
/// How many instantiations of one expression are kept to compare with.
const MAX_INSTANTIATIONS: usize = 8;

/// One node of an expression's key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Token<'t> {
    Local(Local),
    /// A variable bound inside the expression, by the order of its first use.
    Inner(usize),
    Column(usize, usize),
    Global(DefId),
    Constant(Constant<'t>),
    Apply(usize),
    Label(Symbol),
    /// The text of any other form; its parts follow.
    Text(&'t str),
    /// The length of a text that is too long to compare.
    Length(usize),
}

/// Why an expression has no whole key.
#[derive(Clone, Copy)]
enum Unkeyed {
    TooLarge,
    /// GHC takes it for a value like no other.
    Unique,
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Value,
    /// Its type is known, so the instantiation of the function at its head follows from the arguments.
    Condition,
    View,
}

/// With no expression if the language supplies the function.
type Occurrence<'t> = (Option<(&'t Expr<'t>, Role)>, Var);

/// An expression's nodes in prefix order. Expressions that are written alike have equal keys.
type Key<'t> = SmallVec<[Token<'t>; 6]>;

#[derive(Default)]
pub(super) struct Shared<'t> {
    /// Each key's occurrences that got a variable of their own.
    seen: FxHashMap<Key<'t>, SmallVec<[Occurrence<'t>; 1]>>,
}

impl Shared<'_> {
    pub(super) fn clear(&mut self) {
        self.seen.clear();
    }
}

impl<'t> Lowerer<'_, 't> {
    /// The token for a view's argument, if GHC has a name for that.
    pub(super) fn argument_token(&self) -> Option<Token<'t>> {
        match self.name {
            Some(Name::Local(local)) => Some(Token::Local(local)),
            Some(Name::Column(of_match, at)) => Some(Token::Column(of_match, at)),
            None => None,
        }
    }

    /// The result of a function that the language itself applies to the value being matched.
    pub(super) fn derived(&mut self, function: &str) -> Var {
        let Some(argument) = self.argument_token() else { return self.column(None) };
        let key = Key::from_slice(&[Token::Text(self.engine.arena.alloc_str(function)), argument]);
        let vars = &mut self.variables;
        self.shared.seen.entry(key).or_insert_with(|| smallvec::smallvec![(None, vars.root(None))])[0].1
    }

    /// The variable of an earlier expression that is the same value, or else a new one.
    pub(super) fn share(&mut self, expr: &'t Expr<'t>, argument: Option<Token<'t>>, role: Role) -> Var {
        let (expr, mut key) = (self.without_section(expr), Key::new());
        key.extend(argument.map(|_| Token::Apply(1)));
        let is_cut = match self.write_key(expr, &mut key, &mut Vec::new()) {
            Ok(()) => false,
            Err(Unkeyed::TooLarge) => true,
            Err(Unkeyed::Unique) => return self.column(None),
        };
        key.extend(argument);
        let earlier = self.shared.seen.get(&key).cloned().unwrap_or_default();
        // This takes the type of every function in the expression, so it is asked only of one that has come up before.
        let holds_its_place = |token: &Token<'t>| match *token {
            Token::Global(def) => !def.name.is_capitalised() && ghc::holds_its_place(self.engine, def),
            _ => false,
        };
        if !earlier.is_empty() && key.iter().any(holds_its_place) {
            return self.column(None);
        }
        let may_repeat = earlier.len() >= if is_cut { 1 } else { MAX_INSTANTIATIONS };
        for (other, var) in earlier.into_iter().filter(|_| !is_cut) {
            match other.map_or(Fit::Yes, |(other, _)| self.same_types(expr, other, role)) {
                Fit::Yes if other.is_none_or(|(_, other)| self.sees_same_view(expr, [role, other])) => return var,
                Fit::Unknown if self.suppose_for_want_of_types() => return var,
                Fit::Yes | Fit::Unknown | Fit::Open | Fit::No => {}
            }
        }
        let var = self.column(None);
        match may_repeat {
            true => self.variables.note_possible_repeat(var),
            false => self.shared.seen.entry(key).or_default().push((Some((expr, role)), var)),
        }
        var
    }

    /// Whether GHC takes two calls that are written alike for one value, given that one of them may be a view.
    fn sees_same_view(&mut self, call: &'t Expr<'t>, roles: [Role; 2]) -> bool {
        let (function, arguments) = call.spine();
        let is_polymorphic = || match function.kind {
            ExprKind::Global(def) | ExprKind::Constructor(def) => {
                matches!(self.engine.value_type(def), Type::Forall(_))
            }
            _ => false,
        };
        let may_differ = self.has_types() && roles.contains(&Role::View) && (roles[0] != roles[1] || is_polymorphic());
        let types = [function].into_iter().chain(arguments).filter_map(|part| self.type_of_node(part));
        !may_differ || self.ghc_sees(ghc::sees_same_view(self.engine, types))
    }

    /// Writes an expression's key, or as much of it as the limits allow.
    fn write_key(&mut self, expr: &'t Expr<'t>, key: &mut Key<'t>, inner: &mut Vec<Local>) -> Result<(), Unkeyed> {
        let token = match expr.kind {
            ExprKind::Typed(variable, _) if self.variable_seen_in(expr).is_some() => {
                return self.write_key(variable, key, inner);
            }
            ExprKind::Update(update) if !self.ghc_sees(ghc::sees_same_update(self.catalogue, update)) => {
                return Err(Unkeyed::Unique);
            }
            ExprKind::Local(local) => match inner.iter().position(|&other| other == local) {
                Some(at) => Token::Inner(at),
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
        if let Token::Text(text) = token
            && text.len() > MAX_SHARED_BYTES
        {
            key.push(Token::Length(text.len()));
            return Err(Unkeyed::TooLarge);
        }
        key.push(token);
        let mut outcome = if key.len() < MAX_SHARED_NODES { Ok(()) } else { Err(Unkeyed::TooLarge) };
        if outcome.is_ok() {
            expr.for_each_child(&mut |child| outcome = outcome.and_then(|()| self.write_key(child, key, inner)));
        }
        outcome
    }

    /// The variable that GHC takes an expression for, if it does.
    pub(super) fn variable_seen_in(&mut self, expr: &'t Expr<'t>) -> Option<Local> {
        match expr.kind {
            ExprKind::Local(local) => Some(local),
            ExprKind::Typed(inner @ &Expr { kind: ExprKind::Local(local), .. }, _)
                if !self.polymorphic.contains(&local) =>
            {
                let types = self.type_of_node(inner).zip(self.type_of_node(expr));
                self.ghc_sees(ghc::sees_through_annotation(self.engine, types)).then_some(local)
            }
            _ => None,
        }
    }

    /// `(op b) a` as `op a b`.
    fn without_section(&mut self, expr: &'t Expr<'t>) -> &'t Expr<'t> {
        match expr.kind {
            ExprKind::Apply(&Expr { kind: ExprKind::RightSection(operator, right), .. }, &[left])
                if self.ghc_sees(ghc::sees_through_section(self.engine, self.type_of_node(right))) =>
            {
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

    /// Compares the instantiations of two expressions that are written alike.
    fn same_types(&self, one: &'t Expr<'t>, other: &'t Expr<'t>, role: Role) -> Fit {
        let leaves = |expr: &'t Expr<'t>| {
            let mut leaves: Vec<&'t Expr<'t>> = Vec::new();
            expr.walk(&mut |part| {
                leaves.extend(
                    matches!(part.kind, ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Constructor(_))
                        .then_some(part),
                );
            });
            leaves.split_off(usize::from(role == Role::Condition).min(leaves.len()))
        };
        if self.may_depend_on_place(one) || role != Role::Condition && self.calls_untyped_local(one) {
            return Fit::Unknown;
        }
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

    /// A label such as `#name`, a splice or an implicit parameter may mean something else at each place.
    fn may_depend_on_place(&self, expr: &'t Expr<'t>) -> bool {
        let is_implicit = |class: &Ty<'t>| matches!(class, Type::Con(IMPLICIT_PARAMETER, _));
        let takes_implicit = |def: DefId| {
            let Type::Forall(forall) = *self.engine.value_type(def) else { return false };
            self.engine.assume(&Givens::NONE, forall.context).is_ok_and(|givens| givens.classes.iter().any(is_implicit))
        };
        let mut depends = false;
        expr.walk(&mut |part| {
            depends |= match part.kind {
                ExprKind::Global(def) => takes_implicit(def),
                kind => matches!(kind, ExprKind::Opaque(_)),
            }
        });
        depends
    }

    /// Such a function may be polymorphic in its result, as the field in `Vendor.Codec {decode}` may.
    fn calls_untyped_local(&self, call: &'t Expr<'t>) -> bool {
        let (function, arguments) = call.spine();
        let is_unknown = |ty: Ty<'t>| matches!(self.engine.normal(ty, &Givens::NONE), Type::Unknown);
        matches!(function.kind, ExprKind::Local(_))
            && !arguments.is_empty()
            && self.type_of_node(function).is_none_or(is_unknown)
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
        let (arguments, result) = engine.split_arrows(ty, usize::MAX);
        // The selector of a polymorphic field has variables after its argument.
        !matches!(ty, Type::Unknown)
            && !matches!(engine.without_aliases(result), Type::Forall(_))
            && variables.into_iter().all(|name| arguments.iter().any(|&argument| engine.mentions(argument, name)))
    }
}
