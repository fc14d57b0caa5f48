//! Reading example values off a model, and writing them as patterns.

use super::Answer;
use super::catalogue::{Alternative, Constant, Kind, Set};
use super::guards::Var;
use super::inhabitation::FUEL;
use super::model::{Fact, Model};
use super::shape::Shape;
use crate::facts::Witness;
use crate::resolve::hir::FieldKey;
use crate::resolve::{Bracket, DefId, is_operator, prefix_form};
use crate::types::Ty;
use crate::types::engine::Engine;
use crate::types::print::quoted;
use crate::with_stack;

/// How many examples are shown. One more is looked for, to tell whether that is all.
pub const MAX_SHOWN: usize = 6;
/// Deeper parts of an example are shown as `_`.
const MAX_DEPTH: usize = 200;
/// A constructor with more fields than this, none of which matter, is written `C{}`.
const MAX_WILDCARDS: usize = 5;

#[derive(Clone, PartialEq)]
pub enum Value<'t> {
    Any,
    Constant(Constant<'t>),
    Except(Vec<Constant<'t>>),
    Built(DefId, Vec<Value<'t>>),
}

pub struct Reader<'m, 'e, 't> {
    pub model: &'m Model<'e, 't>,
    /// The pragmas whose members were named.
    pub pragmas: Vec<&'t Set<'t>>,
}

impl<'t> Reader<'_, '_, 't> {
    /// The first few rows of values that the model allows for these variables.
    pub fn rows(&mut self, vars: impl Iterator<Item = Option<Var>>, depth: usize) -> Vec<Vec<Value<'t>>> {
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
            rows = rows.iter().flat_map(longer).take(MAX_SHOWN + 1).collect();
        }
        rows
    }

    fn values(&mut self, var: Var, depth: usize) -> Vec<Value<'t>> {
        let model = self.model;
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
        let model = self.model;
        let Some(def) = alternative.def() else { return vec![Value::Any] };
        let field = |at: usize| model.vars.existing_field(var, alternative, FieldKey::Position(at as u32));
        let rows = match (model.catalogue.engine.arity(def), alternative.seen_arity.get()) {
            (Some(arity), _) | (None, arity @ 1..) => self.rows((0..arity).map(field), depth + 1),
            // Braces fit an unknown constructor whatever its arity.
            (None, 0) => vec![vec![Value::Any; MAX_WILDCARDS + 1]],
        };
        rows.into_iter().map(|fields| Value::Built(def, fields)).collect()
    }

    fn remaining(&mut self, var: Var) -> Vec<Value<'t>> {
        let (model, engine) = (self.model, self.model.catalogue.engine);
        let (state, ty) = (model.state(var), model.type_of(var));
        if state.excluded.is_empty() {
            let is_empty_case = model.suspects.contains(&(var, true));
            return if is_empty_case { self.all_of(var, ty, 0) } else { vec![Value::Any] };
        }
        let usable = state
            .struck
            .iter()
            .map(|&(set, _)| set)
            .filter(|set| model.believes(set) && model.applies(set, ty, &model.givens) != Some(false));
        let best = usable
            .map(|set| (set, self.members_left(var, set, ty)))
            .filter(|(set, left)| {
                !left.is_empty() && (set.is_data() || left.iter().all(|&member| model.fits(member, ty)))
            })
            .min_by_key(|(set, left)| {
                (left.iter().any(|&member| engine.spell(member).is_none()), left.len(), !set.is_data())
            });
        if let Some((set, left)) = best {
            self.pragmas.extend((!set.is_data()).then_some(set));
            return left.into_iter().map(|member| blank(engine, member)).collect();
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
        let model = self.model;
        let is_left = |&member: &DefId| {
            let alternative = model.catalogue.alternative(member);
            !model.is_excluded(var, alternative)
                && model.evidence.is_none_or(|is_constructible| is_constructible(member))
                && model.is_possible(alternative, ty, &model.givens, FUEL) == Answer::Yes
        };
        set.members.iter().copied().filter(is_left).take(MAX_SHOWN + 1).collect()
    }

    fn all_of(&self, var: Var, ty: Ty<'t>, depth: usize) -> Vec<Value<'t>> {
        let engine = self.model.catalogue.engine;
        let is_visible = |def: &DefId| engine.spell(*def).is_some();
        let values: Vec<Value<'t>> = match self.model.shape(ty, &self.model.givens) {
            Shape::Constructors(set) => self
                .members_left(var, set, ty)
                .into_iter()
                .filter(is_visible)
                .map(|member| blank(engine, member))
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

fn blank<'t>(engine: &Engine<'t>, constructor: DefId) -> Value<'t> {
    Value::Built(constructor, vec![Value::Any; engine.arity(constructor).unwrap_or(MAX_WILDCARDS + 1)])
}

/// `as_arguments` puts each pattern in parentheses where a function's argument needs them.
pub fn write_row<'t>(engine: &Engine<'t>, row: &[Value<'t>], as_arguments: bool) -> Witness {
    let mut writer = Writer { engine, exclusions: Vec::new() };
    let position = if as_arguments { Position::Argument } else { Position::Top };
    let patterns = row.iter().map(|value| writer.write(value, position)).collect();
    Witness { patterns, exclusions: writer.exclusions }
}

pub fn write_constant(constant: Constant<'_>) -> String {
    match constant {
        Constant::Integer(value) => value.to_string(),
        Constant::Fraction(bits) => format!("{:?}", f64::from_bits(bits)),
        Constant::Char(code) => quoted([code].into_iter(), '\''),
        Constant::String(text) => quoted(text.chars().map(u32::from), '"'),
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Top,
    Operand,
    Argument,
}

struct Writer<'e, 't> {
    engine: &'e Engine<'t>,
    exclusions: Vec<(String, Vec<String>)>,
}

impl<'t> Writer<'_, 't> {
    fn write(&mut self, value: &Value<'t>, position: Position) -> String {
        let (text, limit) = match value {
            Value::Any => ("_".to_owned(), Position::Argument),
            Value::Constant(constant) => {
                let text = write_constant(*constant);
                let limit = if text.starts_with('-') { Position::Top } else { Position::Argument };
                (text, limit)
            }
            Value::Except(constants) => {
                let count = self.exclusions.len();
                let name = ["p", "q", "r"].get(count).map_or_else(|| format!("p{count}"), |&name| name.to_owned());
                self.exclusions.push((name.clone(), constants.iter().copied().map(write_constant).collect()));
                (name, Position::Argument)
            }
            Value::Built(def, fields) => with_stack(|| self.built(*def, fields)),
        };
        if position > limit { format!("({text})") } else { text }
    }

    fn joined<'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v Value<'t>>,
        position: Position,
        separator: &str,
    ) -> String
    where
        't: 'v,
    {
        values.into_iter().map(|value| self.write(value, position)).collect::<Vec<String>>().join(separator)
    }

    fn built(&mut self, def: DefId, fields: &[Value<'t>]) -> (String, Position) {
        let name = self.engine.show(def);
        let atom = match (def.bracket(), fields) {
            (Some(Bracket::Tuple { boxed: true, .. }), _) => format!("({})", self.joined(fields, Position::Top, ", ")),
            (Some(Bracket::Tuple { .. }), _) => format!("(# {} #)", self.joined(fields, Position::Top, ", ")),
            (Some(Bracket::Sum { alternative, arity }), _) => {
                let payload = self.joined(fields, Position::Top, "");
                format!("(# {}{payload}{} #)", "| ".repeat(alternative), " |".repeat(arity - alternative - 1))
            }
            (_, [first, rest]) if def == DefId::CONS => return self.list(first, rest),
            (_, []) => prefix_form(&name),
            (_, [left, right]) if is_operator(&name) => {
                return (self.joined([left, right], Position::Operand, &format!(" {name} ")), Position::Top);
            }
            _ if fields.len() > MAX_WILDCARDS && self.can_name_fields(def, fields) => {
                let labels = self.engine.labels(def);
                let named = labels.iter().zip(fields).filter(|(_, value)| **value != Value::Any);
                let named: Vec<String> = named
                    .map(|(label, value)| {
                        format!("{} = {}", prefix_form(label.as_str()), self.write(value, Position::Top))
                    })
                    .collect();
                format!("{}{{{}}}", prefix_form(&name), named.join(", "))
            }
            _ => {
                return (
                    format!("{} {}", prefix_form(&name), self.joined(fields, Position::Argument, " ")),
                    Position::Operand,
                );
            }
        };
        (atom, Position::Argument)
    }

    fn can_name_fields(&self, def: DefId, fields: &[Value<'t>]) -> bool {
        fields.iter().all(|value| *value == Value::Any) || self.engine.labels(def).len() == fields.len()
    }

    fn list(&mut self, first: &Value<'t>, mut rest: &Value<'t>) -> (String, Position) {
        let mut items = vec![first];
        while let Value::Built(DefId::CONS, fields) = rest
            && let [item, tail] = &fields[..]
        {
            items.push(item);
            rest = tail;
        }
        if !matches!(rest, Value::Built(DefId::NIL, _)) {
            return (self.joined(items.into_iter().chain([rest]), Position::Operand, " : "), Position::Top);
        }
        let code = |item: &&Value<'t>| match item {
            Value::Constant(Constant::Char(code)) => Some(*code),
            _ => None,
        };
        let text = match items.iter().map(code).collect::<Option<Vec<u32>>>() {
            Some(codes) => quoted(codes.into_iter(), '"'),
            None => format!("[{}]", self.joined(items, Position::Top, ", ")),
        };
        (text, Position::Argument)
    }
}
