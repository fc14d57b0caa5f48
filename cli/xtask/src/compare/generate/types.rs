//! The generator's own small model of Haskell's types. It shares nothing with the analyzer's.

use std::collections::BTreeMap;
use std::fmt;

use super::join;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Variable(String),
    /// Lists are `[]`, tuples of any width `(,)`, and functions `->`.
    Applied(String, Vec<Type>),
}

pub type Substitution = BTreeMap<String, Type>;

/// A class and its argument.
pub type Constraint = (&'static str, Type);

pub fn named(name: &str) -> Type {
    applied(name, [])
}

pub fn applied(name: &str, arguments: impl Into<Vec<Type>>) -> Type {
    Type::Applied(name.to_owned(), arguments.into())
}

pub fn variable(name: &str) -> Type {
    Type::Variable(name.to_owned())
}

impl Type {
    pub fn head(&self) -> &str {
        let (Type::Variable(name) | Type::Applied(name, _)) = self;
        name
    }

    pub fn arguments(&self) -> &[Type] {
        match self {
            Type::Variable(_) => &[],
            Type::Applied(_, arguments) => arguments,
        }
    }

    pub fn variables(&self) -> Vec<String> {
        variables_of([self])
    }

    pub fn substitute(&self, substitution: &Substitution) -> Type {
        match self {
            Type::Variable(name) => substitution.get(name).unwrap_or(self).clone(),
            Type::Applied(name, arguments) => {
                Type::Applied(name.clone(), arguments.iter().map(|inner| inner.substitute(substitution)).collect())
            }
        }
    }

    /// Binds this type's variables so that it equals `target`.
    pub fn matches(&self, target: &Type, bound: &mut Substitution) -> bool {
        match (self, target) {
            (Type::Variable(name), _) => bound.entry(name.clone()).or_insert_with(|| target.clone()) == target,
            (Type::Applied(name, own), Type::Applied(other, theirs)) if name == other && own.len() == theirs.len() => {
                own.iter().zip(theirs).all(|(own, theirs)| own.matches(theirs, bound))
            }
            _ => false,
        }
    }
}

/// Each once, in order of appearance.
pub fn variables_of<'a>(types: impl IntoIterator<Item = &'a Type>) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    let mut pending: Vec<&Type> = types.into_iter().collect();
    pending.reverse();
    while let Some(next) = pending.pop() {
        match next {
            Type::Variable(name) if !found.contains(name) => found.push(name.clone()),
            _ => pending.extend(next.arguments().iter().rev()),
        }
    }
    found
}

/// Extends an idempotent substitution so that the types are equal, binding variables on the left where it can.
pub fn unify(left: &Type, right: &Type, known: &mut Substitution) -> bool {
    match (left.substitute(known), right.substitute(known)) {
        (left, right) if left == right => true,
        (Type::Variable(name), other) | (other, Type::Variable(name)) => {
            if other.variables().contains(&name) {
                return false;
            }
            let mut step = Substitution::from([(name, other)]);
            known.values_mut().for_each(|value| *value = value.substitute(&step));
            known.append(&mut step);
            true
        }
        (Type::Applied(name, own), Type::Applied(other, theirs)) => {
            name == other
                && own.len() == theirs.len()
                && own.iter().zip(&theirs).all(|(own, theirs)| unify(own, theirs, known))
        }
    }
}

/// Always as an atom.
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.head(), self.arguments()) {
            (name, []) => write!(out, "{name}"),
            ("[]", [element]) => write!(out, "[{element}]"),
            ("(,)", parts) => write!(out, "({})", join(parts, ", ")),
            ("->", parts) => write!(out, "({})", join(parts, " -> ")),
            (name, arguments) => write!(out, "({name} {})", join(arguments, " ")),
        }
    }
}

/// `(Eq a, b ~ Int)`
pub fn context(classes: &[Constraint], equalities: &[(Type, Type)]) -> String {
    let equalities = equalities.iter().map(|(left, right)| format!("{left} ~ {right}"));
    let classes = classes.iter().map(|(class, argument)| format!("{class} {argument}"));
    format!("({})", join(equalities.chain(classes), ", "))
}

#[derive(Clone)]
pub struct Field {
    pub of: Type,
    pub is_strict: bool,
    pub label: Option<String>,
}

impl Field {
    pub fn lazy(of: Type) -> Field {
        Field { of, is_strict: false, label: None }
    }
}

/// A data constructor or a pattern synonym. Variables that are not in `result` are existential.
#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<Field>,
    pub result: Type,
    pub required: Vec<Constraint>,
    pub provided: Vec<Constraint>,
    pub equalities: Vec<(Type, Type)>,
    pub is_synonym: bool,
    pub has_builder: bool,
    /// A match on it brings types or constraints into scope, which a lazy pattern may not.
    pub refines: bool,
}

impl Constructor {
    pub fn plain(name: &str, fields: Vec<Field>, result: Type) -> Constructor {
        Constructor {
            name: name.to_owned(),
            fields,
            result,
            required: Vec::new(),
            provided: Vec::new(),
            equalities: Vec::new(),
            is_synonym: false,
            has_builder: true,
            refines: false,
        }
    }

    pub fn field_types(&self) -> Vec<Type> {
        self.fields.iter().map(|field| field.of.clone()).collect()
    }

    pub fn existentials(&self) -> Vec<String> {
        let indices = self.equalities.iter().map(|(_, index)| index);
        let constrained = self.provided.iter().map(|(_, argument)| argument);
        let mut found = variables_of(indices.chain(constrained).chain(&self.field_types()));
        found.retain(|name| !self.result.variables().contains(name));
        found
    }

    pub fn labels(&self) -> Vec<String> {
        self.fields.iter().filter_map(|field| field.label.clone()).collect()
    }

    pub fn is_operator(&self) -> bool {
        self.name.starts_with(':')
    }

    pub fn prefix_name(&self) -> String {
        if self.is_operator() { format!("({})", self.name) } else { self.name.clone() }
    }

    /// As an atom, in a pattern or an expression.
    pub fn apply(&self, arguments: &[String]) -> String {
        match arguments {
            [] => self.prefix_name(),
            _ if self.name == "(,)" => format!("({})", arguments.join(", ")),
            [left, right] if self.is_operator() => format!("({left} {} {right})", self.name),
            _ => format!("({} {})", self.prefix_name(), arguments.join(" ")),
        }
    }
}

/// What is known at one point of a declaration.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<(String, Type)>,
    /// The type variables that an annotation may name.
    pub type_variables: Vec<String>,
    pub givens: Vec<Constraint>,
    pub refinements: Substitution,
    /// Some pattern so far could not stand after the `=` of a synonym.
    pub is_one_way: bool,
    /// Some pattern so far has a constructor that `refines`.
    pub is_refined: bool,
}

impl Scope {
    pub fn can_name(&self, of: &Type) -> bool {
        of.variables().iter().all(|name| self.type_variables.contains(name))
    }

    pub fn binds(&self, name: &str) -> bool {
        self.variables.iter().any(|(bound, _)| bound == name)
    }

    pub fn satisfies(&self, class: &str, argument: &Type) -> bool {
        let argument = argument.substitute(&self.refinements);
        let is_given = |(given, on): &Constraint| {
            (*given == class || (*given, class) == ("Ord", "Eq")) && on.substitute(&self.refinements) == argument
        };
        let is_structural = matches!(class, "Eq" | "Ord" | "Show");
        self.givens.iter().any(is_given)
            || match argument.head() {
                "Int" | "Integer" | "Word" | "Word8" | "Double" | "Count" => is_structural || class == "Num",
                "Name" => is_structural || class == "IsString",
                "Bool" | "Char" | "Ordering" | "()" | "[]" | "(,)" | "Maybe" | "Either" => {
                    is_structural && argument.arguments().iter().all(|inner| self.satisfies(class, inner))
                }
                _ => false,
            }
    }
}
