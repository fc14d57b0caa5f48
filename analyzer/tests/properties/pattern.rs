//! Patterns: how they are written, and what they do to a value, as the Haskell report defines it.

use crate::world::{HeadId, Meaning, PAIR, Value, World};

pub type Variable = usize;

#[derive(Clone)]
pub enum Pattern {
    Wildcard,
    As(Variable, Box<Pattern>),
    Bang(Box<Pattern>),
    Or(Vec<Pattern>),
    /// Fields by position, in the order in which they are matched.
    Apply(HeadId, Vec<(usize, Pattern)>),
    View(usize, Box<Pattern>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    Fails,
    Diverges,
}

impl Pattern {
    pub fn variable(variable: Variable) -> Pattern {
        Pattern::As(variable, Box::new(Pattern::Wildcard))
    }

    /// The head, whatever its fields hold.
    pub fn of(head: HeadId) -> Pattern {
        Pattern::Apply(head, Vec::new())
    }

    pub fn has_synonym(&self, world: &World) -> bool {
        match self {
            Pattern::Wildcard => false,
            Pattern::As(_, inner) | Pattern::Bang(inner) | Pattern::View(_, inner) => inner.has_synonym(world),
            Pattern::Or(alternatives) => alternatives.iter().any(|inner| inner.has_synonym(world)),
            Pattern::Apply(head, fields) => {
                world.heads[*head].is_synonym() || fields.iter().any(|(_, inner)| inner.has_synonym(world))
            }
        }
    }

    /// How many tests it makes once its synonyms and views are written out.
    pub fn unfolded_size(&self, world: &World) -> usize {
        let size = |inner: &Pattern| inner.unfolded_size(world);
        match self {
            Pattern::Wildcard => 0,
            Pattern::As(_, inner) | Pattern::Bang(inner) => size(inner),
            Pattern::Or(alternatives) => alternatives.iter().map(size).sum(),
            Pattern::View(view, inner) => {
                let clauses = world.views[*view].clauses.iter();
                clauses.map(|(test, result)| size(test) + size(result) + size(inner)).sum()
            }
            Pattern::Apply(head, fields) => {
                let own =
                    if let Meaning::Synonym { pattern, .. } = &world.heads[*head].meaning { size(pattern) } else { 0 };
                1 + own + fields.iter().map(|(_, inner)| size(inner)).sum::<usize>()
            }
        }
    }

    /// Fit to stand as an argument. A variable for which `name` has no answer is called by its number.
    pub fn write_naming(&self, world: &World, name: &dyn Fn(Variable) -> Option<String>) -> String {
        let write = |inner: &Pattern| inner.write_naming(world, name);
        match self {
            Pattern::Wildcard => "_".to_owned(),
            Pattern::As(variable, inner) => {
                let variable = name(*variable).unwrap_or_else(|| format!("x{variable}"));
                if matches!(**inner, Pattern::Wildcard) { variable } else { format!("({variable}@{})", write(inner)) }
            }
            Pattern::Bang(inner) => format!("(!{})", write(inner)),
            Pattern::Or(inner) => format!("({})", inner.iter().map(write).collect::<Vec<String>>().join("; ")),
            Pattern::View(view, inner) => format!("(view{view} -> {})", write(inner)),
            Pattern::Apply(head, fields) => {
                let head = &world.heads[*head];
                let is_positional = fields.iter().map(|field| field.0).eq(0..head.fields.len());
                let write_field = |(at, inner): &(usize, Pattern)| {
                    if is_positional { write(inner) } else { format!("{} = {}", head.label(*at), write(inner)) }
                };
                let fields: Vec<String> = fields.iter().map(write_field).collect();
                match head.name.as_str() {
                    name if !is_positional => format!("({name}{{{}}})", fields.join(", ")),
                    name if fields.is_empty() => name.to_owned(),
                    PAIR => format!("({})", fields.join(", ")),
                    name => format!("({name} {})", fields.join(" ")),
                }
            }
        }
    }

    pub fn write(&self, world: &World) -> String {
        self.write_naming(world, &|_| None)
    }
}

/// Nothing in a generated program is recursive, so one slot for each variable is enough.
pub struct Evaluator<'w> {
    world: &'w World,
    pub variables: Vec<Value>,
}

impl<'w> Evaluator<'w> {
    pub fn new(world: &'w World) -> Evaluator<'w> {
        Evaluator { world, variables: vec![Value::Bottom; world.variable_count] }
    }

    pub fn run_row(&mut self, patterns: &[Pattern], values: &[Value]) -> Result<(), Stop> {
        patterns.iter().zip(values).try_for_each(|(pattern, value)| self.run(pattern, value))
    }

    pub fn run(&mut self, pattern: &Pattern, value: &Value) -> Result<(), Stop> {
        match pattern {
            Pattern::Wildcard => Ok(()),
            Pattern::As(variable, inner) => {
                self.variables[*variable] = value.clone();
                self.run(inner, value)
            }
            Pattern::Bang(_) if value.is_bottom() => Err(Stop::Diverges),
            Pattern::Bang(inner) => self.run(inner, value),
            Pattern::Or(alternatives) => alternatives
                .iter()
                .map(|inner| self.run(inner, value))
                .find(|result| *result != Err(Stop::Fails))
                .unwrap_or(Err(Stop::Fails)),
            Pattern::View(view, inner) => {
                let result = self.call(*view, value);
                self.run(inner, &result)
            }
            Pattern::Apply(head, fields) => {
                let arguments = self.take_apart(*head, value)?;
                fields.iter().try_for_each(|(at, inner)| self.run(inner, &arguments[*at]))
            }
        }
    }

    fn take_apart(&mut self, head: HeadId, value: &Value) -> Result<Vec<Value>, Stop> {
        match &self.world.heads[head].meaning {
            Meaning::Synonym { parameters, pattern } => {
                self.run(pattern, value)?;
                Ok(parameters.iter().map(|&parameter| self.variables[parameter].clone()).collect())
            }
            Meaning::Newtype if value.is_bottom() => Ok(vec![Value::Bottom]),
            _ if value.is_bottom() => Err(Stop::Diverges),
            _ => value.fields_as(head).map(<[Value]>::to_vec).ok_or(Stop::Fails),
        }
    }

    fn call(&mut self, view: usize, argument: &Value) -> Value {
        for (pattern, result) in &self.world.views[view].clauses {
            match self.run(pattern, argument) {
                Ok(()) => return self.build(result),
                Err(Stop::Diverges) => break,
                Err(Stop::Fails) => {}
            }
        }
        Value::Bottom
    }

    fn build(&self, expression: &Pattern) -> Value {
        match expression {
            Pattern::As(variable, _) => self.variables[*variable].clone(),
            Pattern::Apply(head, fields) => {
                let arguments = fields.iter().map(|(_, field)| self.build(field));
                self.world.construct(*head, arguments.collect())
            }
            _ => unreachable!("a view returns only variables and constructors"),
        }
    }
}
