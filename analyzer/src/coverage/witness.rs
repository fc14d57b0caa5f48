//! Witnesses: example values, and how they are written as patterns.

use super::catalogue::Constant;
use crate::facts::Witness;
use crate::resolve::names::chain_operators;
use crate::resolve::{Bracket, DefId, Namespace, is_operator, prefix_form};
use crate::symbol::Symbol;
use crate::types::engine::Engine;
use crate::types::print::quoted;
use crate::with_stack;

/// A constructor with more fields than this, none of which matter, is written `C{}`.
const MAX_WILDCARDS: usize = 5;

/// The values that have a certain form.
#[derive(Clone, PartialEq)]
pub enum Value<'t> {
    Any,
    Constant(Constant<'t>),
    /// Any value but these literals.
    Except(Vec<Constant<'t>>),
    Built(DefId, Vec<Value<'t>>),
}

impl<'t> Value<'t> {
    /// Any value of a constructor. If its arity is unknown it is written with braces, which fit every arity.
    pub fn any_of(constructor: DefId, arity: Option<usize>) -> Value<'t> {
        Value::Built(constructor, vec![Value::Any; arity.unwrap_or(MAX_WILDCARDS + 1)])
    }
}

/// Whether the first row has every value of the second.
pub fn subsumes(general: &[Value<'_>], specific: &[Value<'_>]) -> bool {
    general.iter().zip(specific).all(|pair| match pair {
        (Value::Any, _) => true,
        (Value::Built(one, these), Value::Built(other, those)) => one == other && subsumes(these, those),
        (Value::Constant(one), Value::Constant(other)) => one == other,
        (Value::Except(these), Value::Except(those)) => these == those,
        _ => false,
    })
}

/// `as_arguments` puts each pattern in parentheses where a function's argument needs them.
pub fn write_row<'t>(engine: &Engine<'t>, row: &[Value<'t>], as_arguments: bool) -> Witness {
    write_row_with(engine, row, as_arguments, &|constructor| engine.show(constructor))
}

/// The same, with the caller's way to write a constructor.
pub fn write_row_with<'t>(
    engine: &Engine<'t>,
    row: &[Value<'t>],
    as_arguments: bool,
    name: &dyn Fn(DefId) -> String,
) -> Witness {
    let mut writer = Writer { engine, name, exclusions: Vec::new() };
    let position = if as_arguments { Position::Argument } else { Position::Top };
    let patterns = row.iter().map(|value| writer.write(value, position)).collect();
    Witness { patterns, exclusions: writer.exclusions }
}

pub fn write_constant(constant: Constant<'_>) -> String {
    match constant {
        Constant::Integer(value) => value.to_string(),
        Constant::Fraction(value) => {
            let digits = value.to_string();
            if digits.contains(['.', 'e']) { digits } else { digits + ".0" }
        }
        Constant::Primitive(&(constant, suffix)) => write_constant(constant) + suffix,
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
    name: &'e dyn Fn(DefId) -> String,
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
        if let (Some(operators), [first, others @ ..]) = (chain_operators(def), fields) {
            let mut text = self.write(first, Position::Operand);
            for (operator, operand) in operators.zip(others) {
                let quote = if is_operator(operator) { "" } else { "`" };
                text += &format!(" {quote}{operator}{quote} {}", self.write(operand, Position::Operand));
            }
            return (text, Position::Top);
        }
        let name = (self.name)(def);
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
        let labels = self.engine.labels(def);
        let is_in_scope = |&label: &Symbol| {
            self.engine.spell(def.sibling(Namespace::Field, label)).is_some_and(|name| name == label.as_str())
        };
        fields.iter().all(|value| *value == Value::Any)
            || labels.len() == fields.len() && labels.iter().all(is_in_scope)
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
