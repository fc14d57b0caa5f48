//! Which clauses GHC's match compiler throws away.

use rustc_hash::FxHashMap;

use crate::coverage::catalogue::{Catalogue, Constant, Kind};
use crate::coverage::library::is_always_true;
use crate::resolve::hir::{Branch, Clause, FieldKey, Pattern, PatternKind, Statement, StatementKind};
use crate::resolve::{DefId, ModuleId};
use crate::syntax::ast::Literal;
use crate::with_stack;

/// What is left to match of one value.
#[derive(Clone, Copy)]
enum Part<'t> {
    Any,
    Pattern(&'t Pattern<'t>),
    Banged(&'t Pattern<'t>),
    Items(&'t [Pattern<'t>]),
    Char(char),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head<'t> {
    Any,
    Bang,
    Constructor(DefId),
    Synonym(DefId),
    Literal(Constant<'t>),
    View(&'t str),
    Other,
}

struct Row<'t> {
    /// The next to match is last.
    parts: Vec<Part<'t>>,
    /// The fields that its last constructor names, unless it has them all in their order.
    labels: Vec<FieldKey>,
    clause: usize,
    may_fall_through: bool,
}

/// # The `where` of a discarded clause is never checked
///
/// ```haskell
/// drops _ = 0
/// drops flag = partial flag    -- redundant
///   where partial True = 1     -- but not incomplete
/// ```
///
/// GHC checks a match when it desugars it. Its match compiler splits clauses into runs whose first patterns are of one
/// sort, and drops every run after one that cannot fail. It has desugared their right-hand sides by then, but not
/// their `where`. It takes a series of runs, clauses or guards to be as fallible as the first of them, even one that ends
/// in `otherwise`. This returns whether each clause is kept; where it is rougher than GHC, it discards more.
///
/// GHC 9.6. Sample: `coverage/DeadCode.hs`, `drops`.
pub fn kept_clauses<'t>(catalogue: &Catalogue<'_, 't>, module: ModuleId, clauses: &'t [Clause<'t>]) -> Vec<bool> {
    MatchCompiler { catalogue, module }.kept_clauses(clauses)
}

struct MatchCompiler<'e, 't> {
    catalogue: &'e Catalogue<'e, 't>,
    module: ModuleId,
}

impl<'t> MatchCompiler<'_, 't> {
    fn kept_clauses(&self, clauses: &'t [Clause<'t>]) -> Vec<bool> {
        let is_certain = |branch: &Branch<'t>| branch.guards.iter().all(|guard| self.always_holds(guard));
        let row = |(at, clause): (usize, &'t Clause<'t>)| Row {
            parts: clause.patterns.iter().rev().map(Part::Pattern).collect(),
            labels: Vec::new(),
            clause: at,
            may_fall_through: !clause.branches.first().is_some_and(is_certain),
        };
        let mut kept = vec![false; clauses.len()];
        self.compile(clauses.iter().enumerate().map(row).collect(), &mut kept, false);
        kept
    }

    fn always_holds(&self, guard: &Statement<'t>) -> bool {
        match guard.kind {
            StatementKind::Bind(pattern, _) => {
                let row =
                    Row { parts: vec![Part::Pattern(pattern)], labels: Vec::new(), clause: 0, may_fall_through: false };
                self.compile(vec![row], &mut [false], false)
            }
            StatementKind::Let(_) => true,
            StatementKind::Expr(condition) => is_always_true(self.catalogue.engine, condition),
        }
    }

    /// Marks the rows that are kept, and returns whether GHC sees that they cannot fail.
    ///
    /// GHC may not take two views that are written alike for one, and then each row under them is the first of a series.
    fn compile(&self, rows: Vec<Row<'t>>, kept: &mut [bool], is_under_view: bool) -> bool {
        if rows.iter().any(|row| row.parts.is_empty()) {
            let last = rows.iter().position(|row| {
                kept[row.clause] = true;
                !row.may_fall_through
            });
            return last.is_some_and(|at| at == 0 || is_under_view);
        }
        let mut is_first_run = true;
        let mut rows = rows.into_iter().map(|mut row| (self.take_head(&mut row), row)).peekable();
        while let Some((first, row)) = rows.next() {
            let is_same_sort = |(head, _): &(Head<'t>, Row<'t>)| match (first, *head) {
                (Head::Constructor(_), Head::Constructor(_)) | (Head::Literal(_), Head::Literal(_)) => true,
                (_, head) => first == head,
            };
            let mut run: FxHashMap<Head<'t>, Vec<Row<'t>>> = FxHashMap::from_iter([(first, vec![row])]);
            while let Some((head, row)) = rows.next_if(is_same_sort) {
                run.entry(head).or_default().push(row);
            }
            let mut is_total = match first {
                Head::Any | Head::Bang | Head::View(_) => true,
                Head::Constructor(def) => {
                    let alternative = self.catalogue.alternative(def);
                    !alternative.can_fail()
                        || alternative.sets.first().is_some_and(|set| set.members.len() == run.len())
                }
                Head::Synonym(_) | Head::Literal(_) | Head::Other => false,
            };
            for group in run.into_values() {
                is_total &= self.compile_group(group, kept, is_under_view || matches!(first, Head::View(_)));
            }
            if is_total {
                return is_first_run || is_under_view;
            }
            is_first_run = false;
        }
        false
    }

    /// The same for rows that had one head. Record patterns go together only if they name the same fields.
    fn compile_group(&self, rows: Vec<Row<'t>>, kept: &mut [bool], is_under_view: bool) -> bool {
        let (mut rows, mut is_first_run) = (rows.into_iter().peekable(), true);
        while let Some(first) = rows.next() {
            let mut run = vec![first];
            while let Some(row) = rows.next_if(|row| row.labels == run[0].labels) {
                run.push(row);
            }
            if with_stack(|| self.compile(run, kept, is_under_view)) {
                return is_first_run || is_under_view;
            }
            is_first_run = false;
        }
        false
    }

    /// Replaces the next part by the parts inside it.
    fn take_head(&self, Row { parts, labels, .. }: &mut Row<'t>) -> Head<'t> {
        labels.clear();
        let (mut pattern, mut is_banged) = match parts.pop() {
            None | Some(Part::Any) => return Head::Any,
            Some(Part::Char(only)) => return Head::Literal(Constant::of(Literal::Char(only.into(), false))),
            Some(Part::Items(items)) => return list_head(items, parts),
            Some(Part::Pattern(pattern)) => (pattern, false),
            Some(Part::Banged(pattern)) => (pattern, true),
        };
        while let PatternKind::As(_, inner) | PatternKind::Typed(inner, _) | PatternKind::Bang { inner, .. } =
            pattern.kind
        {
            is_banged |= matches!(pattern.kind, PatternKind::Bang { .. });
            pattern = inner;
        }
        match pattern.kind {
            PatternKind::List(items) => list_head(items, parts),
            PatternKind::Literal(Literal::String(&"", _)) => list_head(&[], parts),
            // A string of at most one character is matched as a list.
            PatternKind::Literal(Literal::String(text, _)) if text.chars().count() == 1 => {
                parts.push(Part::Items(&[]));
                parts.extend(text.chars().map(Part::Char));
                Head::Constructor(DefId::CONS)
            }
            PatternKind::Literal(Literal::Integer(_, false) | Literal::Fraction(_, false)) if is_banged => {
                banged(pattern, parts)
            }
            PatternKind::Literal(literal) => Head::Literal(Constant::of(literal)),
            PatternKind::Constructor(constructed) => {
                let def = constructed.constructor;
                let (head, passes_bang) = match self.catalogue.alternative(def).kind {
                    Kind::Constructor(_) => (Head::Constructor(def), false),
                    Kind::Newtype(_) => (Head::Constructor(def), is_banged),
                    _ if is_banged => return banged(pattern, parts),
                    _ => (Head::Synonym(def), false),
                };
                let arity = self.catalogue.engine.arity(def).unwrap_or(0);
                let keys = constructed.fields.iter().map(|&(key, _)| key);
                if constructed.fields.is_empty() {
                    parts.extend(std::iter::repeat_n(Part::Any, arity));
                } else if !keys.clone().eq((0..arity as u32).map(FieldKey::Position)) {
                    labels.extend(keys);
                }
                let part = if passes_bang { Part::Banged } else { Part::Pattern };
                parts.extend(constructed.fields.iter().rev().map(|(_, field)| part(field)));
                head
            }
            _ if is_banged => banged(pattern, parts),
            PatternKind::View(function, inner) => {
                parts.push(Part::Pattern(inner));
                Head::View(self.catalogue.engine.text(self.module, function.span))
            }
            PatternKind::Or(_) | PatternKind::NPlusK(..) | PatternKind::Unknown(_) => Head::Other,
            _ => Head::Any,
        }
    }
}

fn banged<'t>(pattern: &'t Pattern<'t>, parts: &mut Vec<Part<'t>>) -> Head<'t> {
    parts.push(Part::Pattern(pattern));
    Head::Bang
}

fn list_head<'t>(items: &'t [Pattern<'t>], parts: &mut Vec<Part<'t>>) -> Head<'t> {
    let [first, rest @ ..] = items else { return Head::Constructor(DefId::NIL) };
    parts.extend([Part::Items(rest), Part::Pattern(first)]);
    Head::Constructor(DefId::CONS)
}
