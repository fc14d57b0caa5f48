//! Example values, and their text.

use crate::resolve::{Bracket, DefId, is_operator, prefix_form};
use crate::symbol::Symbol;
use crate::types::engine::Engine;
use crate::types::print::quoted;
use crate::with_stack;

/// A constructor with more fields than this, none of which matter, is written `C{}`.
const MAX_WILDCARDS: usize = 5;

/// A value of a primitive type, or a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant<'t> {
    Integer(i128),
    /// The bits of a `Double`.
    Fraction(u64),
    Char(u32),
    String(&'t str),
}

/// A set of values, described as a pattern would.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape<'t> {
    Any,
    /// An argument of a builder, by its name.
    Variable(Symbol),
    Constant(Constant<'t>),
    /// A constructor or a synonym.
    Built(DefId, Vec<Shape<'t>>),
    /// An abstract type of a library, by the function that makes one from a list of its elements.
    Container(DefId, Box<Shape<'t>>),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Top,
    Operand,
    Argument,
}

impl<'t> Shape<'t> {
    /// A constructor or synonym with any fields.
    pub fn blank(engine: &Engine<'t>, def: DefId) -> Shape<'t> {
        Shape::Built(def, vec![Shape::Any; engine.arity(def).unwrap_or(0)])
    }

    pub fn parts(&self) -> &[Shape<'t>] {
        match self {
            Shape::Built(_, fields) => fields,
            Shape::Container(_, elements) => std::slice::from_ref(elements),
            _ => &[],
        }
    }

    pub(super) fn parts_mut(&mut self) -> &mut [Shape<'t>] {
        match self {
            Shape::Built(_, fields) => fields,
            Shape::Container(_, elements) => std::slice::from_mut(elements),
            _ => &mut [],
        }
    }

    /// The constructor or synonym, if nothing is said of its fields.
    pub fn as_blank(&self) -> Option<DefId> {
        match self {
            Shape::Built(def, fields) if fields.iter().all(|field| *field == Shape::Any) => Some(*def),
            _ => None,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.parts().iter().map(|part| with_stack(|| part.depth()) + 1).max().unwrap_or(0)
    }

    /// Whether it plainly describes every value that `other` does.
    pub(super) fn includes(&self, other: &Shape<'t>) -> bool {
        match (self, other) {
            (Shape::Any, _) => true,
            (Shape::Built(one, _), Shape::Built(two, _)) | (Shape::Container(one, _), Shape::Container(two, _)) => {
                one == two && self.parts().iter().zip(other.parts()).all(|(this, that)| this.includes(that))
            }
            _ => self == other,
        }
    }

    pub fn write(&self, engine: &Engine<'t>) -> String {
        self.write_at(engine, Position::Top)
    }

    /// The arguments of a function, or one value without parentheses.
    pub fn write_row(engine: &Engine<'t>, row: &[Shape<'t>]) -> String {
        joined(engine, row, if row.len() == 1 { Position::Top } else { Position::Argument }, " ")
    }

    fn write_at(&self, engine: &Engine<'t>, position: Position) -> String {
        let (text, limit) = match self {
            Shape::Any => ("_".to_owned(), Position::Argument),
            Shape::Variable(name) => (prefix_form(name.as_str()), Position::Argument),
            Shape::Constant(constant) => {
                let text = constant.write();
                let limit = if text.starts_with('-') { Position::Top } else { Position::Argument };
                (text, limit)
            }
            Shape::Built(DefId::CONS, _) => self.write_list(engine),
            Shape::Built(def, _) | Shape::Container(def, _) => with_stack(|| application(engine, *def, self.parts())),
        };
        if position > limit { format!("({text})") } else { text }
    }

    fn write_list(&self, engine: &Engine<'t>) -> (String, Position) {
        let (mut items, mut rest) = (Vec::new(), self);
        while let (Shape::Built(DefId::CONS, _), [item, tail]) = (rest, rest.parts()) {
            items.push(item);
            rest = tail;
        }
        if !matches!(rest, Shape::Built(DefId::NIL, _)) {
            return (joined(engine, items.into_iter().chain([rest]), Position::Operand, " : "), Position::Top);
        }
        let code = |item: &&Shape<'t>| match item {
            Shape::Constant(Constant::Char(code)) => Some(*code),
            _ => None,
        };
        let text = match items.iter().map(code).collect::<Option<Vec<u32>>>() {
            Some(codes) => quoted(codes.into_iter(), '"'),
            None => format!("[{}]", joined(engine, items, Position::Top, ", ")),
        };
        (text, Position::Argument)
    }
}

impl Constant<'_> {
    fn write(self) -> String {
        match self {
            Constant::Integer(value) => value.to_string(),
            Constant::Fraction(bits) => format!("{:?}", f64::from_bits(bits)),
            Constant::Char(code) => quoted([code].into_iter(), '\''),
            Constant::String(text) => quoted(text.chars().map(u32::from), '"'),
        }
    }
}

fn joined<'s, 't: 's>(
    engine: &Engine<'t>,
    shapes: impl IntoIterator<Item = &'s Shape<'t>>,
    position: Position,
    separator: &str,
) -> String {
    shapes.into_iter().map(|shape| shape.write_at(engine, position)).collect::<Vec<String>>().join(separator)
}

fn application<'t>(engine: &Engine<'t>, def: DefId, fields: &[Shape<'t>]) -> (String, Position) {
    let name = engine.show(def);
    let atom = match (def.bracket(), fields) {
        (Some(Bracket::Tuple { boxed: true, .. }), _) => format!("({})", joined(engine, fields, Position::Top, ", ")),
        (Some(Bracket::Tuple { .. }), _) => format!("(# {} #)", joined(engine, fields, Position::Top, ", ")),
        (Some(Bracket::Sum { alternative, arity }), _) => {
            let payload = joined(engine, fields, Position::Top, "");
            format!("(# {}{payload}{} #)", "| ".repeat(alternative), " |".repeat(arity - alternative - 1))
        }
        (_, []) => prefix_form(&name),
        (_, [_, _]) if is_operator(&name) => {
            return (joined(engine, fields, Position::Operand, &format!(" {name} ")), Position::Top);
        }
        _ if fields.len() > MAX_WILDCARDS && fields.iter().all(|field| *field == Shape::Any) => {
            format!("{}{{}}", prefix_form(&name))
        }
        _ => {
            let text = format!("{} {}", prefix_form(&name), joined(engine, fields, Position::Argument, " "));
            return (text, Position::Operand);
        }
    };
    (atom, Position::Argument)
}
