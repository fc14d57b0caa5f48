//! The cases that a wildcard or a variable stands for.
//!
//! ```haskell
//! f (Just Red) = 1
//! f _ = 0           -- Nothing, Just Amber and Just Green
//! ```
//!
//! A wildcard that some value reaches unexamined stands for no cases, since it ignores its argument.

use super::path::{Path, Subjects, surroundings};
use super::{Walker, question};
use crate::coverage::guards::{Guard, LoweredMatch};
use crate::coverage::judge::leftovers;
use crate::coverage::witness::{Value, subsumes};
use crate::resolve::DefId;
use crate::resolve::hir::{FieldKey, Match, Pattern, PatternKind};
use crate::with_stack;

/// Says which constructors matter: a wildcard is looked at only below a pattern that names one.
pub type Interest<'e> = Box<dyn Fn(DefId) -> bool + 'e>;

pub struct Wildcard<'t> {
    pub body: &'t Match<'t>,
    pub clause: usize,
    pub pattern: &'t Pattern<'t>,
    /// The constructor of which the pattern is a field, unless it is a whole argument.
    pub parent: Option<DefId>,
    pub cases: Vec<Value<'t>>,
    /// It is proved that there are no other cases.
    pub is_all: bool,
    /// The clause's guards can all fail, so it does not take these cases for good.
    pub can_fall_through: bool,
}

/// Where a pattern lies in a clause: its column, and then a field of each constructor on the way down.
#[derive(Clone)]
struct Position {
    column: usize,
    fields: Vec<(DefId, usize)>,
}

impl<'t> Walker<'_, 't> {
    pub(super) fn describe_wildcards(
        &mut self,
        body: &'t Match<'t>,
        lowered: &LoweredMatch<'t>,
        subjects: Subjects,
        path: Path<'t>,
    ) {
        let Some(interest) = &self.wildcards else { return };
        for (clause, own) in body.clauses.iter().enumerate() {
            let mut found: Vec<(&'t Pattern<'t>, Position)> = Vec::new();
            for earlier in &body.clauses[..clause] {
                for (column, (own, earlier)) in own.patterns.iter().zip(earlier.patterns).enumerate() {
                    find_below(own, earlier, &mut Position { column, fields: Vec::new() }, interest, &mut found);
                }
            }
            if found.is_empty() {
                continue;
            }
            let around = surroundings(path, subjects);
            let left = leftovers(&mut self.solver, question(&self.lowerer), lowered, &around, clause);
            let arms = lowered.clauses[clause].choice.arms;
            let can_fall_through = arms.iter().all(|arm| arm.guards.iter().any(Guard::can_fail));
            for (pattern, position) in found {
                let Some(cases) = cases_at(&position, &left.rows) else { continue };
                let (parent, is_all) = (position.fields.last().map(|&(parent, _)| parent), left.is_total);
                self.results.wildcards.push(Wildcard {
                    body,
                    clause,
                    pattern,
                    parent,
                    cases,
                    is_all,
                    can_fall_through,
                });
            }
        }
    }
}

/// Finds the wildcards of `own` at whose place an earlier pattern names a constructor of interest.
fn find_below<'t>(
    own: &'t Pattern<'t>,
    earlier: &'t Pattern<'t>,
    position: &mut Position,
    interest: &Interest<'_>,
    found: &mut Vec<(&'t Pattern<'t>, Position)>,
) {
    let own = without_decoration(own);
    match (own.kind, without_decoration(earlier).kind) {
        (PatternKind::Wildcard | PatternKind::Variable(_), _)
            if !found.iter().any(|(known, _)| std::ptr::eq(*known, own)) && names_any(earlier, interest) =>
        {
            found.push((own, position.clone()));
        }
        (PatternKind::Constructor(ours), PatternKind::Constructor(theirs))
            if ours.constructor == theirs.constructor =>
        {
            for (key, own) in ours.fields {
                let earlier = theirs.fields.iter().find(|(other, _)| other == key);
                if let (FieldKey::Position(field), Some((_, earlier))) = (key, earlier) {
                    position.fields.push((ours.constructor, *field as usize));
                    with_stack(|| find_below(own, earlier, position, interest, found));
                    position.fields.pop();
                }
            }
        }
        (PatternKind::List(ours), PatternKind::List(theirs)) if ours.len() == theirs.len() => {
            let depth = position.fields.len();
            for (own, earlier) in ours.iter().zip(theirs) {
                position.fields.push((DefId::CONS, 0));
                with_stack(|| find_below(own, earlier, position, interest, found));
                position.fields.pop();
                position.fields.push((DefId::CONS, 1));
            }
            position.fields.truncate(depth);
        }
        _ => {}
    }
}

fn without_decoration<'t>(mut pattern: &'t Pattern<'t>) -> &'t Pattern<'t> {
    while let PatternKind::Bang { inner, .. } | PatternKind::As(_, inner) | PatternKind::Typed(inner, _) = pattern.kind
    {
        pattern = inner;
    }
    pattern
}

fn names_any<'t>(pattern: &'t Pattern<'t>, interest: &Interest<'_>) -> bool {
    let mut found = false;
    pattern.walk(&mut |part| {
        found |= match part.kind {
            PatternKind::Constructor(constructed) => interest(constructed.constructor),
            PatternKind::List(_) => interest(DefId::NIL),
            _ => false,
        };
    });
    found
}

/// What the rows have at a position, without repeats. `None` if one of them may have anything there.
fn cases_at<'t>(position: &Position, rows: &[Vec<Value<'t>>]) -> Option<Vec<Value<'t>>> {
    let covers =
        |wide: &Value<'t>, narrow: &Value<'t>| subsumes(std::slice::from_ref(wide), std::slice::from_ref(narrow));
    let mut cases: Vec<Value<'t>> = Vec::new();
    for row in rows {
        let case =
            position.fields.iter().try_fold(row.get(position.column)?, |value, &(parent, field)| match value {
                Value::Built(constructor, fields) if *constructor == parent => fields.get(field),
                _ => None,
            })?;
        if *case == Value::Any {
            return None;
        }
        if !cases.iter().any(|known| covers(known, case)) {
            cases.retain(|known| !covers(case, known));
            cases.push(case.clone());
        }
    }
    (!cases.is_empty()).then_some(cases)
}
