//! Reads example values off models.

use super::{Answer, Attempt};
use crate::coverage::catalogue::{Alternative, Constant, Kind, Set, Shape};
use crate::coverage::ghc::{self, Fuel};
use crate::coverage::model::{Fact, Pending};
use crate::coverage::variables::Var;
use crate::coverage::witness::{Value, subsumes};
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;
use crate::types::Ty;
use crate::with_stack;

/// Deeper parts of an example are shown as `_`.
const MAX_DEPTH: usize = 200;

/// Values that answer a question, one row for each.
#[derive(Default)]
pub struct Examples<'t> {
    pub rows: Vec<Vec<Value<'t>>>,
    /// There are more than were asked for.
    pub more: bool,
    /// The pragmas whose members the rows name.
    pub pragmas: Vec<&'t Set<'t>>,
}

impl<'t> Examples<'t> {
    /// Adds up to `limit` rows that a model allows for `columns`.
    pub(super) fn read(&mut self, attempt: &Attempt<'_, '_, 't>, columns: &[Var], limit: usize) {
        let mut reader = Reader { attempt, limit, pragmas: Vec::new() };
        for row in reader.rows(columns.iter().copied().map(Some), 0) {
            if !self.rows.iter().any(|earlier| subsumes(earlier, &row)) {
                self.rows.push(row);
            }
        }
        for set in reader.pragmas {
            if self.pragmas.iter().all(|other| other.number != set.number) {
                self.pragmas.push(set);
            }
        }
    }
}

struct Reader<'r, 'q, 'e, 't> {
    attempt: &'r Attempt<'q, 'e, 't>,
    limit: usize,
    pragmas: Vec<&'t Set<'t>>,
}

impl<'t> Reader<'_, '_, '_, 't> {
    /// The first few rows of values that the model allows for these variables.
    fn rows(&mut self, vars: impl Iterator<Item = Option<Var>>, depth: usize) -> Vec<Vec<Value<'t>>> {
        let mut rows: Vec<Vec<Value<'t>>> = vec![Vec::new()];
        for var in vars {
            let values = var
                .filter(|_| depth < MAX_DEPTH)
                .map_or_else(|| vec![Value::Any], |var| with_stack(|| self.values(var, depth)));
            if let [only] = &values[..] {
                rows.iter_mut().for_each(|row| row.push(only.clone()));
                continue;
            }
            let longer = |row: &Vec<Value<'t>>| {
                values.iter().map(|value| [&row[..], std::slice::from_ref(value)].concat()).collect::<Vec<_>>()
            };
            rows = rows.iter().flat_map(longer).take(self.limit).collect();
        }
        rows
    }

    fn values(&mut self, var: Var, depth: usize) -> Vec<Value<'t>> {
        let model = &self.attempt.model;
        // The match's own vocabulary comes first: a synonym, then whatever says most.
        let rank = |fact: &Fact<'t>| match fact.alternative.kind {
            Kind::Synonym(..) | Kind::Unknown(_) => 0,
            Kind::Constructor(_) | Kind::Literal(..) => 1,
            Kind::Newtype(_) => 2,
        };
        match model.matched(var).min_by_key(rank).map(|fact| fact.alternative) {
            Some(Alternative { kind: Kind::Literal(constant, _), .. }) => vec![Value::Constant(*constant)],
            Some(alternative) => self.built(var, alternative, depth),
            None => self.remaining(var),
        }
    }

    fn built(&mut self, var: Var, alternative: &'t Alternative<'t>, depth: usize) -> Vec<Value<'t>> {
        let attempt = self.attempt;
        let Some(def) = alternative.def() else { return vec![Value::Any] };
        let field = |at| attempt.variables.existing_field(var, alternative, FieldKey::Position(at as u32));
        match (attempt.catalogue.engine.arity(def), alternative.seen_arity.get()) {
            (Some(arity), _) | (None, arity @ 1..) => {
                let rows = self.rows((0..arity).map(field), depth + 1);
                rows.into_iter().map(|fields| Value::Built(def, fields)).collect()
            }
            (None, 0) => vec![Value::any_of(def, None)],
        }
    }

    /// The values of a variable that has matched nothing.
    fn remaining(&mut self, var: Var) -> Vec<Value<'t>> {
        let (attempt, catalogue) = (self.attempt, self.attempt.catalogue);
        let (model, engine) = (&attempt.model, catalogue.engine);
        let (state, ty) = (model.state(var), model.type_of(var));
        if state.excluded.is_empty() {
            let is_empty_case = model.pending().contains(&Pending { var, is_empty_case: true });
            return if is_empty_case { self.all_of(var, ty, 0) } else { vec![Value::Any] };
        }
        let usable = state
            .shrunk
            .iter()
            .map(|&(set, _)| set)
            .filter(|set| ghc::set_applies(model, set, var, model.givens()) != Some(false));
        let best = usable
            .map(|set| (set, self.members_left(var, set, ty)))
            .filter(|(set, left)| {
                !left.is_empty()
                    && (set.is_data() || left.iter().all(|&member| catalogue.fits(member, ty, model.givens())))
            })
            .min_by_key(|(set, left)| {
                (left.iter().any(|&member| engine.spell(member).is_none()), left.len(), !set.is_data())
            });
        if let Some((set, left)) = best {
            self.pragmas.extend((!set.is_data()).then_some(set));
            return left.into_iter().map(|member| Value::any_of(member, engine.arity(member))).collect();
        }
        let constant = |fact: &Fact<'t>| match fact.alternative.kind {
            Kind::Literal(constant, _) => Some(constant),
            _ => None,
        };
        match state.excluded.iter().filter_map(constant).collect::<Vec<Constant<'t>>>() {
            constants if constants.is_empty() => vec![Value::Any],
            constants => vec![Value::Except(constants)],
        }
    }

    fn members_left(&self, var: Var, set: &Set<'t>, ty: Ty<'t>) -> Vec<DefId> {
        let (attempt, model) = (self.attempt, &self.attempt.model);
        let is_left = |&member: &DefId| {
            let alternative = attempt.catalogue.alternative(member);
            !model.is_excluded(var, alternative)
                && attempt.is_possible(alternative, ty, model.givens(), Fuel::FULL) == Answer::Yes
        };
        set.members.iter().copied().filter(is_left).take(self.limit).collect()
    }

    /// All the constructors of a type, for an empty `case`.
    fn all_of(&self, var: Var, ty: Ty<'t>, depth: usize) -> Vec<Value<'t>> {
        let engine = self.attempt.catalogue.engine;
        let is_visible = |def: &DefId| engine.spell(*def).is_some();
        let values: Vec<Value<'t>> = match self.attempt.catalogue.shape(ty, self.attempt.model.givens()) {
            Shape::Constructors(set) => self
                .members_left(var, set, ty)
                .into_iter()
                .filter(is_visible)
                .map(|member| Value::any_of(member, engine.arity(member)))
                .collect(),
            Shape::Newtype(wrapper, field) if depth < MAX_DEPTH => {
                let wrap =
                    |value: Value<'t>| wrapper.def().filter(is_visible).map(|def| Value::Built(def, vec![value]));
                self.all_of(var, field, depth + 1).into_iter().filter_map(wrap).collect()
            }
            _ => Vec::new(),
        };
        if values.is_empty() { vec![Value::Any] } else { values }
    }
}
