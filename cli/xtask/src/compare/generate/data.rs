//! Data types, families, and random types made of them.

use super::types::{Constraint, Constructor, Field, Scope, Substitution, Type, applied, context, named, variable};
use super::{Generator, block, join};

/// A variable of this name, or with it as a prefix, has the kind `Nat`.
const NAT_VARIABLE: &str = "n";

const COMMON_DECLARATIONS: &str = "data Nat = Z | S Nat

newtype Count = Count Int deriving (Eq, Ord, Show, Num)

newtype Name = Name String deriving (Eq, Ord, Show, IsString)";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Any,
    /// A type that GADT constructors or instances tell apart.
    Index,
    Nat,
}

#[derive(Clone)]
pub struct TypeConstructor {
    pub name: String,
    parameters: Vec<Parameter>,
    /// A type family or an alias.
    pub reduces: bool,
}

/// Of a type family or an alias. The first that matches applies.
pub struct Equation {
    left: Type,
    right: Type,
}

pub fn library_constructors() -> Vec<Constructor> {
    let (a, b, c) = (variable("a"), variable("b"), variable("c"));
    let list = applied("[]", [a.clone()]);
    let maybe = applied("Maybe", [a.clone()]);
    let either = applied("Either", [a.clone(), b.clone()]);
    let make = |name: &str, fields: &[&Type], result: &Type| {
        Constructor::plain(name, fields.iter().copied().cloned().map(Field::lazy).collect(), result.clone())
    };
    vec![
        make("False", &[], &named("Bool")),
        make("True", &[], &named("Bool")),
        make("LT", &[], &named("Ordering")),
        make("EQ", &[], &named("Ordering")),
        make("GT", &[], &named("Ordering")),
        make("()", &[], &named("()")),
        make("Nothing", &[], &maybe),
        make("Just", &[&a], &maybe),
        make("Left", &[&a], &either),
        make("Right", &[&b], &either),
        make("[]", &[], &list),
        make(":", &[&a, &list], &list),
        make(":|", &[&a, &list], &applied("NonEmpty", [a.clone()])),
        make("(,)", &[&a, &b], &applied("(,)", [a.clone(), b.clone()])),
        make("(,)", &[&a, &b, &c], &applied("(,)", [a.clone(), b.clone(), c.clone()])),
        make("Count", &[&named("Int")], &named("Count")),
        make("Name", &[&string()], &named("Name")),
    ]
}

pub fn string() -> Type {
    applied("[]", [named("Char")])
}

pub fn is_nat(name: &str) -> bool {
    name.starts_with(NAT_VARIABLE)
}

impl Generator {
    /// Applies the scope's refinements, and reduces families and aliases.
    pub fn resolve(&self, of: &Type, scope: &Scope) -> Type {
        self.reduce(&of.substitute(&scope.refinements))
    }

    fn reduce(&self, of: &Type) -> Type {
        let Type::Applied(name, arguments) = of else { return of.clone() };
        let arguments: Vec<Type> = arguments.iter().map(|argument| self.reduce(argument)).collect();
        let is_stuck = matches!(arguments.first(), Some(Type::Variable(_)));
        let of = applied(name, arguments);
        let rewrite = |equation: &Equation| {
            let mut bound = Substitution::new();
            (!is_stuck && equation.left.matches(&of, &mut bound))
                .then(|| self.reduce(&equation.right.substitute(&bound)))
        };
        self.equations.iter().find_map(rewrite).unwrap_or(of)
    }

    pub fn random_type(&mut self, variables: &[String], depth: u32) -> Type {
        let inner = |generator: &mut Generator| generator.random_type(variables, depth.saturating_sub(1));
        match self.random.u32(..100) {
            0..42 if depth > 0 => self.declared_type(variables, depth),
            42..50 if depth > 0 => applied("Maybe", [inner(self)]),
            50..56 if depth > 0 => applied("[]", [inner(self)]),
            56..60 if depth > 0 => applied("Either", [inner(self), inner(self)]),
            60..65 if depth > 0 => applied("(,)", [inner(self), inner(self)]),
            65 if depth > 0 => applied("(,)", [inner(self), inner(self), inner(self)]),
            66 if depth > 0 => applied("NonEmpty", [inner(self)]),
            _ => self.variable_or(variables, 30, Generator::base_type),
        }
    }

    fn base_type(&mut self) -> Type {
        match self.random.u32(..100) {
            0..33 => named("Bool"),
            33..55 => named("Int"),
            55..65 => named("Void"),
            65..72 => string(),
            _ => named(
                self.one_of(["Char", "Char", "Ordering", "()", "Integer", "Word", "Word8", "Double", "Count", "Name"]),
            ),
        }
    }

    fn variable_or(&mut self, variables: &[String], percent: u32, otherwise: fn(&mut Generator) -> Type) -> Type {
        let ordinary: Vec<&String> = variables.iter().filter(|name| !is_nat(name)).collect();
        match self.pick(&ordinary) {
            Some(name) if self.chance(percent) => variable(name),
            _ => otherwise(self),
        }
    }

    pub fn declared_type(&mut self, variables: &[String], depth: u32) -> Type {
        let Some(declared) = self.random.choice(&self.types).cloned() else { return self.base_type() };
        let argument = |parameter: &Parameter| match parameter {
            Parameter::Any => self.random_type(variables, depth.saturating_sub(1)),
            Parameter::Index => self.variable_or(variables, 60, Generator::index),
            Parameter::Nat => self.nat(variables),
        };
        applied(&declared.name, declared.parameters.iter().map(argument).collect::<Vec<Type>>())
    }

    fn index(&mut self) -> Type {
        let [int, bool] = ["Int", "Bool"].map(named);
        self.one_of([int.clone(), int.clone(), bool.clone(), bool, named("Char"), applied("[]", [int])])
    }

    fn nat(&mut self, variables: &[String]) -> Type {
        match variables.iter().find(|name| is_nat(name)) {
            _ if self.chance(30) => applied("'S", [self.nat(variables)]),
            Some(name) if self.chance(75) => variable(name),
            _ => named("'Z"),
        }
    }

    /// The variables that a signature with these types fixes: those outside the arguments of type families.
    pub fn determined(&self, of: &Type) -> Vec<String> {
        match of {
            Type::Variable(name) => vec![name.clone()],
            _ if self.types.iter().any(|known| known.reduces && known.name == of.head()) => Vec::new(),
            _ => of.arguments().iter().flat_map(|inner| self.determined(inner)).collect(),
        }
    }

    /// Replaces the variables that would be ambiguous.
    pub fn unambiguous(&mut self, of: &Type) -> Type {
        let determined = self.determined(of);
        let open = of.variables().into_iter().filter(|name| !determined.contains(name));
        of.substitute(&open.map(|name| (name, self.index())).collect())
    }

    pub fn declare_types(&mut self) {
        self.declarations.push(COMMON_DECLARATIONS.to_owned());
        for _ in 0..self.random.usize(2..=5) {
            let declaration = match self.random.u32(..100) {
                0..40 => self.ordinary_data(),
                40..50 => self.newtype(),
                50..77 => self.gadt(),
                77..89 => self.type_family(),
                89..95 => self.data_family(),
                _ => self.alias(),
            };
            self.declarations.push(declaration);
        }
    }

    /// Makes a type known, and gives it applied to its parameters.
    fn register(&mut self, prefix: &str, parameters: &[Parameter], reduces: bool) -> Type {
        let name = self.fresh(prefix);
        self.types.push(TypeConstructor { name: name.clone(), parameters: parameters.to_vec(), reduces });
        let named_parameter = |(parameter, name): (&Parameter, &str)| {
            variable(if *parameter == Parameter::Nat { NAT_VARIABLE } else { name })
        };
        applied(&name, parameters.iter().zip(["a", "b"]).map(named_parameter).collect::<Vec<Type>>())
    }

    fn fields(&mut self, variables: &[String]) -> Vec<Field> {
        let count = self.one_of([0, 0, 1, 1, 1, 2, 2, 3]);
        (0..count)
            .map(|_| Field { of: self.random_type(variables, 1), is_strict: self.chance(35), label: None })
            .collect()
    }

    fn ordinary_data(&mut self) -> String {
        let parameters =
            self.one_of([&[][..], &[], &[Parameter::Any], &[Parameter::Index], &[Parameter::Any, Parameter::Any]]);
        let result = self.register("T", parameters, false);
        let count = self.one_of([0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 5]);
        format!("data {}{}", bare(&result), self.alternatives(&result, count))
    }

    /// The text from `=` on.
    fn alternatives(&mut self, result: &Type, count: usize) -> String {
        let is_record = self.chance(35);
        let mut labelled: Vec<Field> = Vec::new();
        let mut lines: Vec<String> = Vec::new();
        for index in 0..count {
            let mut fields = self.fields(&result.variables());
            if is_record {
                fields.iter_mut().for_each(|field| field.label = Some(self.fresh("field")));
                let shared = self.pick(&labelled).filter(|_| self.chance(50));
                labelled.extend(fields.clone());
                fields.extend(shared);
            }
            let is_operator = !is_record && fields.len() == 2 && self.chance(25);
            let name = if is_operator { self.fresh_operator() } else { self.fresh("C") };
            let constructor = Constructor::plain(&name, fields, result.clone());
            let fields: Vec<String> = constructor.fields.iter().map(field_text).collect();
            let fields = if is_record { format!("{{{}}}", fields.join(", ")) } else { fields.join(" ") };
            lines.push(format!("{} {} {fields}", if index == 0 { '=' } else { '|' }, constructor.prefix_name()));
            self.constructors.push(constructor);
        }
        block(&lines)
    }

    fn newtype(&mut self) -> String {
        let parameters = self.one_of([&[][..], &[Parameter::Any], &[Parameter::Index]]);
        let result = self.register("N", parameters, false);
        let (name, field) = (self.fresh("C"), self.random_type(&result.variables(), 1));
        let text = format!("newtype {} = {name} {field}", bare(&result));
        self.constructors.push(Constructor::plain(&name, vec![Field::lazy(field)], result));
        text
    }

    fn gadt(&mut self) -> String {
        use Parameter::{Any, Index, Nat};
        let parameters = self.one_of([&[][..], &[Index], &[Index], &[Index], &[Index, Index], &[Nat], &[Nat, Any]]);
        let result = self.register("G", parameters, false);
        let lines: Vec<String> =
            (0..self.random.usize(1..=4)).map(|_| self.gadt_constructor(&result, parameters)).collect();
        let kinds = parameters.iter().map(|&parameter| if parameter == Nat { "Nat -> " } else { "Type -> " });
        format!("data {} :: {}Type where{}", result.head(), join(kinds, ""), block(&lines))
    }

    fn gadt_constructor(&mut self, result: &Type, parameters: &[Parameter]) -> String {
        let mut indices = Substitution::new();
        for (parameter, name) in parameters.iter().zip(result.variables()) {
            let index = match (parameter, self.random.u32(..100)) {
                (Parameter::Any, _) | (_, 0..15) => continue,
                (Parameter::Nat, 15..55) => named("'Z"),
                (Parameter::Nat, _) => applied("'S", [variable("n0")]),
                (_, 15..27) => applied("[]", [variable("e")]),
                (_, 27..32) => applied("(,)", [variable("e"), variable("d")]),
                (_, 32..55) if name == "b" => variable("a").substitute(&indices),
                _ => self.index(),
            };
            indices.insert(name, index);
        }
        let refined = result.substitute(&indices);
        let mut variables = refined.variables();
        let mut fields = self.fields(&variables);
        if self.chance(if parameters.is_empty() { 80 } else { 15 }) {
            let hidden = ["x".to_owned()];
            let witness = self.declared_type(&hidden, 1);
            fields.push(Field { of: witness, is_strict: self.chance(40), label: None });
            fields.push(Field::lazy(variable("x")));
            variables.extend(hidden);
        }
        let mut constructor = Constructor::plain(&self.fresh("K"), fields, result.clone());
        constructor.refines = true;
        constructor.equalities = indices.into_iter().map(|(name, index)| (variable(&name), index)).collect();
        constructor.provided = self.constraints(&variables, 30);
        let classes =
            if constructor.provided.is_empty() { String::new() } else { context(&constructor.provided, &[]) + " => " };
        let fields = constructor.fields.iter().map(|field| field_text(field) + " -> ");
        let text = format!("{} :: {classes}{}{}", constructor.name, join(fields, ""), bare(&refined));
        self.constructors.push(constructor);
        text
    }

    pub fn constraints(&mut self, variables: &[String], percent: u32) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        for name in variables.iter().filter(|name| !is_nat(name)) {
            if self.chance(percent) {
                let classes =
                    self.one_of([&["Show"][..], &["Eq", "Num"], &["Ord", "Num"], &["Eq"], &["Eq", "IsString"]]);
                constraints.extend(classes.iter().map(|&class| (class, variable(name))));
            }
        }
        constraints
    }

    fn type_family(&mut self) -> String {
        let is_closed = self.chance(60);
        let mut cases = vec![named("Int"), named("Bool"), applied("[]", [variable("e")])];
        cases.retain(|_| self.chance(80));
        if is_closed && self.chance(50) {
            cases.push(variable("e"));
        }
        // The right-hand sides come before the family is known, so that reduction ends.
        let right = |case: &Type| if self.chance(25) { named("Void") } else { self.random_type(&case.variables(), 1) };
        let rights: Vec<Type> = cases.iter().map(right).collect();
        let family = self.register("F", &[Parameter::Index], true);
        let mut lines: Vec<String> = Vec::new();
        for (case, right) in cases.into_iter().zip(rights) {
            let left = applied(family.head(), [case]);
            lines.push(format!("{} = {right}", bare(&left)));
            self.equations.push(Equation { left, right });
        }
        if is_closed {
            return format!("type family {} where{}", bare(&family), block(&lines));
        }
        let instances = lines.iter().map(|line| format!("\ntype instance {line}"));
        format!("type family {}{}", bare(&family), join(instances, ""))
    }

    fn data_family(&mut self) -> String {
        let family = self.register("D", &[Parameter::Index], false);
        let mut text = format!("data family {}", bare(&family));
        for index in [named("Int"), named("Bool"), applied("[]", [variable("a")])] {
            let (instance, count) = (applied(family.head(), [index]), self.random.usize(0..=3));
            text += &format!("\ndata instance {}{}", bare(&instance), self.alternatives(&instance, count));
        }
        text
    }

    fn alias(&mut self) -> String {
        let right = self.random_type(&[], 2);
        let left = self.register("A", &[], true);
        let text = format!("type {left} = {right}");
        self.equations.push(Equation { left, right });
        text
    }
}

/// A declared type without the outer parentheses.
fn bare(of: &Type) -> String {
    join([of.head().to_owned()].into_iter().chain(of.arguments().iter().map(Type::to_string)), " ")
}

fn field_text(field: &Field) -> String {
    let label = field.label.as_ref().map(|label| format!("{label} :: ")).unwrap_or_default();
    format!("{label}{}{}", if field.is_strict { "!" } else { "" }, field.of)
}
