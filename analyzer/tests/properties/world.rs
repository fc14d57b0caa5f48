//! The declarations of a generated program, and every value of its types.

use std::rc::Rc;

use crate::pattern::{Pattern, Variable};

pub type TypeId = usize;
pub type HeadId = usize;

pub const BOOL: TypeId = 0;
pub const VOID: TypeId = 1;
pub const TRUE: HeadId = 1;
pub const PAIR: &str = "(,)";

#[derive(Default)]
pub struct World {
    pub types: Vec<Type>,
    pub heads: Vec<Head>,
    pub views: Vec<View>,
    pub variable_count: usize,
}

pub struct Type {
    /// Fit to stand as an argument.
    pub name: String,
    pub is_from_library: bool,
    pub constructors: Vec<HeadId>,
    /// Bottom comes first.
    pub values: Vec<Value>,
}

/// A constructor, literal or synonym.
pub struct Head {
    pub name: String,
    pub ty: TypeId,
    pub fields: Vec<Field>,
    pub is_record: bool,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub ty: TypeId,
    pub is_strict: bool,
}

pub enum Meaning {
    Constructor,
    Newtype,
    /// A synonym as GHC sees it: any value may match it, with any arguments.
    Abstract,
    Synonym {
        parameters: Vec<Variable>,
        pattern: Pattern,
    },
}

/// A total function whose clauses test and return constructors. Its results are written as patterns.
pub struct View {
    pub from: TypeId,
    pub to: TypeId,
    pub clauses: Vec<(Pattern, Pattern)>,
}

/// A head that a value matches, and the fields that it yields.
pub type Shape = (HeadId, Vec<Value>);

#[derive(Clone)]
pub enum Value {
    Bottom,
    /// Its constructor, then the abstract synonyms that match it.
    Defined(Rc<[Shape]>),
}

impl Value {
    pub fn is_bottom(&self) -> bool {
        matches!(self, Value::Bottom)
    }

    pub fn shapes(&self) -> &[Shape] {
        match self {
            Value::Bottom => &[],
            Value::Defined(shapes) => shapes,
        }
    }

    pub fn fields_as(&self, head: HeadId) -> Option<&[Value]> {
        self.shapes().iter().find(|shape| shape.0 == head).map(|shape| &shape.1[..])
    }

    pub fn is_total(&self) -> bool {
        self.shapes().first().is_some_and(|(_, fields)| fields.iter().all(Value::is_total))
    }
}

impl Head {
    pub fn is_synonym(&self) -> bool {
        matches!(self.meaning, Meaning::Abstract | Meaning::Synonym { .. })
    }

    pub fn label(&self, field: usize) -> String {
        format!("{}_{field}", self.name.to_lowercase())
    }
}

impl World {
    pub fn add_head(&mut self, head: Head) -> HeadId {
        self.heads.push(head);
        self.heads.len() - 1
    }

    pub fn head_named(&self, name: &str, ty: TypeId) -> Option<HeadId> {
        self.heads.iter().position(|head| head.name == name && head.ty == ty)
    }

    /// Every way to pick one value of each type.
    pub fn rows(&self, types: impl Iterator<Item = TypeId>) -> Vec<Vec<Value>> {
        types.fold(vec![Vec::new()], |rows, ty| product(&rows, &self.types[ty].values))
    }

    pub fn arguments_of(&self, head: HeadId) -> Vec<Vec<Value>> {
        self.rows(self.heads[head].fields.iter().map(|field| field.ty))
    }

    pub fn construct(&self, constructor: HeadId, arguments: Vec<Value>) -> Value {
        let is_undefined = |(field, argument): (&Field, &Value)| field.is_strict && argument.is_bottom();
        let head = &self.heads[constructor];
        if head.fields.iter().zip(&arguments).any(is_undefined) {
            return Value::Bottom;
        }
        Value::Defined(Rc::new([(constructor, arguments)]))
    }

    /// Gives each value of its type a twin for each way in which an abstract synonym can match it.
    pub fn let_match_anything(&mut self, synonym: HeadId) {
        let shapes: Vec<Shape> = self.arguments_of(synonym).into_iter().map(|row| (synonym, row)).collect();
        let values = &mut self.types[self.heads[synonym].ty].values;
        let defined: Vec<Vec<Shape>> = values[1..].iter().map(|value| value.shapes().to_vec()).collect();
        values.extend(product(&defined, &shapes).into_iter().map(|twin| Value::Defined(twin.into())));
    }

    /// Drops the values that a COMPLETE pragma says do not exist.
    pub fn believe_complete(&mut self, members: &[HeadId]) {
        let is_member = |shape: &Shape| members.contains(&shape.0);
        let values = &mut self.types[self.heads[members[0]].ty].values;
        values.retain(|value| value.is_bottom() || value.shapes().iter().any(is_member));
    }

    pub fn write_types(&self) -> String {
        let mut text = String::new();
        for ty in self.types.iter().filter(|ty| !ty.is_from_library) {
            let is_newtype = |&head: &HeadId| matches!(self.heads[head].meaning, Meaning::Newtype);
            text += if ty.constructors.iter().any(is_newtype) { "newtype " } else { "data " };
            text += &ty.name;
            for (at, &constructor) in ty.constructors.iter().enumerate() {
                text += if at == 0 { " = " } else { " | " };
                text += &self.write_constructor(&self.heads[constructor]);
            }
            text += "\n";
        }
        text
    }

    fn write_constructor(&self, head: &Head) -> String {
        let write_field = |(at, field): (usize, &Field)| {
            let label = if head.is_record { format!("{} :: ", head.label(at)) } else { String::new() };
            let bang = if field.is_strict && matches!(head.meaning, Meaning::Constructor) { "!" } else { "" };
            format!("{label}{bang}{}", self.types[field.ty].name)
        };
        let fields: Vec<String> = head.fields.iter().enumerate().map(write_field).collect();
        if head.is_record {
            format!("{} {{{}}}", head.name, fields.join(", "))
        } else {
            format!("{} {}", head.name, fields.join(" "))
        }
    }

    pub fn write_signature(&self, synonym: HeadId) -> String {
        let head = &self.heads[synonym];
        let types = head.fields.iter().map(|field| field.ty).chain([head.ty]);
        let names: Vec<&str> = types.map(|ty| self.types[ty].name.as_str()).collect();
        format!("pattern {} :: {}\n", head.name, names.join(" -> "))
    }

    pub fn write_pragma(&self, members: &[HeadId]) -> String {
        let names: Vec<&str> = members.iter().map(|&member| self.heads[member].name.as_str()).collect();
        format!("{{-# COMPLETE {} #-}}\n", names.join(", "))
    }
}

fn product<T: Clone>(rows: &[Vec<T>], last: &[T]) -> Vec<Vec<T>> {
    let mut longer = Vec::new();
    for row in rows {
        longer.extend(last.iter().map(|item| [row, std::slice::from_ref(item)].concat()));
    }
    longer
}
