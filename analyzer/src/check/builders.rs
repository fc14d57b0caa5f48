//! Builders that type-check and are still wrong: their matcher disagrees, or they never return.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::synonyms::Own;
use crate::coverage::catalogue::{Catalogue, Constant};
use crate::facts::{BrokenBuilder, LoopingBuilder};
use crate::graph::cycles;
use crate::resolve::hir::{Constructed, Expr, ExprKind, FieldKey, Local, Match, Pattern, PatternKind, address};
use crate::resolve::{DefId, Namespace, is_operator, prefix_form};
use crate::span::Span;
use crate::syntax::ast::{Direction, Literal};
use crate::syntax::extensions::Extension;
use crate::types::Ty;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::infer::Typing;
use crate::types::infer::synonym::implied_builder;
use crate::with_stack;

/// How many synonyms one round trip may unfold.
const MAX_UNFOLDINGS: u32 = 200;

/// What a simple builder returns.
#[derive(Clone, Copy)]
enum Term<'t> {
    Argument(usize),
    /// `distinct` if other literals of its type are other values.
    Constant {
        value: Constant<'t>,
        distinct: bool,
        ty: Ty<'t>,
    },
    Built(DefId, &'t [(FieldKey, Term<'t>)]),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Matched {
    Yes,
    Unknown,
    No,
}

type Bindings<'t> = FxHashMap<Local, Term<'t>>;

/// The constructors and synonyms that a builder ends in.
type Calls = Vec<(DefId, Span)>;

struct RoundTrip<'r, 't> {
    engine: &'r Engine<'t>,
    catalogue: &'r Catalogue<'r, 't>,
    typing: &'r Typing<'t>,
    unfoldings: u32,
}

impl<'t> RoundTrip<'_, 't> {
    /// `None` unless the expression is made of constructors, literals and arguments.
    fn build(&mut self, expr: &'t Expr<'t>, bindings: &Bindings<'t>) -> Option<Term<'t>> {
        let engine = self.engine;
        let mut inner = |part: &'t Expr<'t>| with_stack(|| self.build(part, bindings));
        let (constructor, fields): (DefId, Vec<(FieldKey, Term<'t>)>) = match (expr.kind, expr.spine()) {
            (ExprKind::Local(local), _) => return bindings.get(&local).copied(),
            (ExprKind::Typed(typed, _), _) => return inner(typed),
            (ExprKind::Literal(literal), _) => {
                let ty = self.typing.nodes.get(&address(expr)).copied().unwrap_or(engine.unknown);
                let head = engine.head(ty, &Givens::NONE);
                let is_list = matches!(literal, Literal::String(..)) && head.is_some_and(|(def, _)| def == DefId::LIST);
                let distinct = is_list || head.is_some_and(|(def, _)| def.module.as_library().is_some());
                return Some(Term::Constant { value: Constant::of(literal), distinct, ty });
            }
            (ExprKind::List(items), _) if !engine.has(engine.here.id, Extension::OverloadedLists) => {
                let items: Vec<Term<'t>> = items.iter().map(inner).collect::<Option<_>>()?;
                let cons = |rest: Term<'t>, item: Term<'t>| {
                    Term::Built(
                        DefId::CONS,
                        engine.list([(FieldKey::Position(0), item), (FieldKey::Position(1), rest)]),
                    )
                };
                return Some(items.into_iter().rfold(Term::Built(DefId::NIL, &[]), cons));
            }
            (ExprKind::Record(record), _) => (
                record.constructor,
                record.fields.iter().map(|(key, value)| Some((*key, inner(value)?))).collect::<Option<_>>()?,
            ),
            (_, (&Expr { kind: ExprKind::Constructor(def), .. }, arguments))
                if engine.arity(def) == Some(arguments.len()) =>
            {
                (
                    def,
                    (0..)
                        .map(FieldKey::Position)
                        .zip(arguments)
                        .map(|(key, value)| Some((key, inner(value)?)))
                        .collect::<Option<_>>()?,
                )
            }
            _ => return None,
        };
        let Some(written) = engine.synonym(constructor) else {
            return constructor.is_resolved().then(|| Term::Built(constructor, engine.list(fields)));
        };
        // An explicit builder is a call like any other.
        let synonym = engine
            .synonym_body(constructor)
            .filter(|_| matches!(written.direction, Direction::Implicit) && self.may_unfold())?;
        let parameter = |&(key, term): &(FieldKey, Term<'t>)| Some((parameter_at(synonym.parameters, key)?, term));
        self.build(implied_builder(engine, &synonym)?.sole_body()?, &fields.iter().filter_map(parameter).collect())
    }

    fn may_unfold(&mut self) -> bool {
        self.unfoldings += 1;
        self.unfoldings <= MAX_UNFOLDINGS
    }

    fn matches(&mut self, pattern: &'t Pattern<'t>, term: Term<'t>, bindings: &mut Bindings<'t>) -> Matched {
        bindings.extend(pattern.binder().map(|local| (local, term)));
        with_stack(|| match (pattern.kind, term) {
            (PatternKind::Wildcard | PatternKind::Variable(_), _) => Matched::Yes,
            (PatternKind::As(_, inner) | PatternKind::Bang { inner, .. } | PatternKind::Typed(inner, _), _) => {
                self.matches(inner, term, bindings)
            }
            (PatternKind::Or(alternatives), _) => {
                alternatives.iter().map(|one| self.matches(one, term, bindings)).min().unwrap_or(Matched::No)
            }
            (PatternKind::Literal(literal), Term::Constant { value, .. }) if Constant::of(literal) == value => {
                Matched::Yes
            }
            (
                PatternKind::Literal(Literal::Integer(one, _) | Literal::Fraction(one, _)),
                Term::Constant { value: Constant::Integer(other) | Constant::Fraction(other), ty, .. },
            ) => match [one, other].map(|&number| self.catalogue.denotation(number, ty, &Givens::NONE)) {
                [Some(one), Some(other)] if one == other => Matched::Yes,
                [Some(_), Some(_)] => Matched::No,
                _ => Matched::Unknown,
            },
            (PatternKind::Literal(_), Term::Constant { distinct: true, .. }) => Matched::No,
            (PatternKind::List(items), Term::Built(DefId::NIL | DefId::CONS, _)) => {
                self.matches_list(items, term, bindings)
            }
            (PatternKind::Constructor(used), _) if self.engine.synonym(used.constructor).is_some() => {
                let Some(synonym) = self.engine.synonym_body(used.constructor).filter(|_| self.may_unfold()) else {
                    return Matched::Unknown;
                };
                let mut inner = Bindings::default();
                let own = self.matches(synonym.pattern, term, &mut inner);
                let value = |key: FieldKey| inner.get(&parameter_at(synonym.parameters, key)?).copied();
                let fields = used.fields.iter().map(|(key, field)| {
                    value(*key).map_or(Matched::Unknown, |term| self.matches(field, term, bindings))
                });
                fields.fold(own, Matched::max)
            }
            (PatternKind::Constructor(used), Term::Built(built, terms)) if used.constructor == built => {
                let value = |key: &FieldKey| terms.iter().find(|(other, _)| other == key).map(|&(_, term)| term);
                let fields = used.fields.iter().map(|(key, field)| {
                    value(key).map_or(Matched::Unknown, |term| self.matches(field, term, bindings))
                });
                fields.fold(Matched::Yes, Matched::max)
            }
            (PatternKind::Constructor(used), Term::Built(..)) if used.constructor.is_resolved() => Matched::No,
            _ => Matched::Unknown,
        })
    }

    fn matches_list(&mut self, items: &'t [Pattern<'t>], mut list: Term<'t>, bindings: &mut Bindings<'t>) -> Matched {
        let mut so_far = Matched::Yes;
        for item in items {
            match list {
                Term::Built(DefId::CONS, &[(_, head), (_, tail)]) => {
                    (so_far, list) = (so_far.max(self.matches(item, head, bindings)), tail)
                }
                Term::Built(..) => return Matched::No,
                _ => return so_far.max(Matched::Unknown),
            }
        }
        match list {
            Term::Built(DefId::NIL, _) => so_far,
            Term::Built(..) => Matched::No,
            _ => so_far.max(Matched::Unknown),
        }
    }
}

fn parameter_at(parameters: &[Option<Local>], key: FieldKey) -> Option<Local> {
    match key {
        FieldKey::Position(at) => *parameters.get(at as usize)?,
        FieldKey::Label(_) => None,
    }
}

impl<'t> Checker<'_, 't> {
    /// Builds a value from symbolic arguments, and matches it again.
    pub(super) fn check_round_trip(&mut self, own: Own<'t>, builder: &'t Match<'t>, typing: &Typing<'t>) -> Option<()> {
        let variable = |pattern: &'t Pattern<'t>| match pattern.kind {
            PatternKind::Variable(local)
            | PatternKind::Bang { inner: &Pattern { kind: PatternKind::Variable(local), .. }, .. } => Some(local),
            _ => None,
        };
        let (body, clause) = (builder.sole_body()?, builder.clauses.first()?);
        let arguments: Vec<Local> = clause.patterns.iter().map(variable).collect::<Option<_>>()?;
        if arguments.len() != own.body.parameters.len() || !self.module.text.is_verbatim(own.decl.span) {
            return None;
        }
        let mut trip = RoundTrip { engine: self.engine, catalogue: self.catalogue, typing, unfoldings: 0 };
        let built = trip.build(body, &arguments.iter().copied().zip((0..).map(Term::Argument)).collect())?;
        let mut bindings = Bindings::default();
        let call = |names: Vec<&str>| match names[..] {
            [left, right] if is_operator(own.def.name.as_str()) => format!("{left} {} {right}", own.def.name),
            _ => [&[prefix_form(own.def.name.as_str()).as_str()], &names[..]].concat().join(" "),
        };
        let matched = match trip.matches(own.body.pattern, built, &mut bindings) {
            Matched::Unknown => return None,
            Matched::No => None,
            Matched::Yes => {
                let origin = |parameter: &Option<Local>| match bindings.get(&(*parameter)?)? {
                    Term::Argument(at) => Some(*at),
                    _ => None,
                };
                let origins: Vec<Option<usize>> = own.body.parameters.iter().map(origin).collect();
                origins.iter().enumerate().find(|&(at, origin)| origin.is_some_and(|origin| origin != at))?;
                Some(call(origins.iter().map(|origin| origin.map_or("_", |at| arguments[at].name.as_str())).collect()))
            }
        };
        self.found.broken_builders.push(BrokenBuilder {
            name: prefix_form(own.def.name.as_str()),
            equation: self.engine.span(clause.span),
            matcher: self.engine.span(own.body.pattern.span),
            call: call(arguments.iter().map(|local| local.name.as_str()).collect()),
            built: self.text(body.span).split_whitespace().collect::<Vec<&str>>().join(" "),
            matched,
        });
        Some(())
    }

    pub(super) fn find_looping_builders(&mut self) {
        let engine = self.engine;
        let own = self
            .module
            .interface
            .definitions
            .synonyms
            .iter()
            .map(|(_, written)| (engine.here.own(Namespace::Value, written.name.symbol), written));
        let builders: Vec<(DefId, &'t Match<'t>, Calls)> = own
            .filter_map(|(def, written)| {
                let synonym = engine.synonym_body(def)?;
                let builder = if matches!(written.direction, Direction::Implicit) {
                    implied_builder(engine, &synonym)?
                } else {
                    synonym.builder?
                };
                let mut calls = Vec::new();
                tail_calls_of(builder, &mut calls).then_some((def, builder, calls))
            })
            .collect();
        let calls: FxHashMap<DefId, &Calls> = builders.iter().map(|(def, _, calls)| (*def, calls)).collect();
        let callees =
            |def: DefId| calls.get(&def).map_or(Vec::new(), |calls| calls.iter().map(|&(callee, _)| callee).collect());
        for cycle in cycles(builders.iter().map(|&(def, ..)| def), callees) {
            let members: FxHashSet<DefId> = cycle.iter().copied().collect();
            if !cycle.iter().flat_map(|&def| callees(def)).all(|callee| members.contains(&callee)) {
                continue;
            }
            let is_explicit = |def: DefId| engine.synonym_body(def).is_some_and(|synonym| synonym.builder.is_some());
            for (def, builder, calls) in builders.iter().filter(|(def, ..)| members.contains(def) && is_explicit(*def))
            {
                let others = cycle.iter().filter(|&other| other != def).take(8);
                self.found.looping_builders.push(LoopingBuilder {
                    name: prefix_form(def.name.as_str()),
                    equation: engine.span(builder.clauses[0].span),
                    call: engine.span(calls[0].1),
                    through: others.map(|other| prefix_form(other.name.as_str())).collect(),
                });
            }
        }
    }
}

/// Collects the constructors at the head of each result. Returns false if some result has none.
fn tail_calls_of<'t>(body: &'t Match<'t>, calls: &mut Calls) -> bool {
    let mut results = body.clauses.iter().flat_map(|clause| clause.branches).peekable();
    results.peek().is_some() && results.all(|branch| tail_calls(&branch.body, calls))
}

fn tail_calls<'t>(expr: &'t Expr<'t>, calls: &mut Calls) -> bool {
    with_stack(|| match expr.spine().0.kind {
        ExprKind::Constructor(def) | ExprKind::Record(&Constructed { constructor: def, .. }) => {
            calls.push((def, expr.span));
            true
        }
        ExprKind::If([_, yes, no]) => tail_calls(yes, calls) && tail_calls(no, calls),
        ExprKind::Case(_, body) | ExprKind::Lambda(body) => tail_calls_of(body, calls),
        ExprKind::Let(_, inner) | ExprKind::Typed(inner, _) => tail_calls(inner, calls),
        _ => false,
    })
}
