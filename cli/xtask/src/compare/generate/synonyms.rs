//! Pattern synonyms, their COMPLETE sets and their bundles.

use super::patterns::{Position, Row, fit};
use super::types::{Constraint, Constructor, Field, Scope, Type, context, variable};
use super::{Generator, TypeConstructor, block, join};

/// A synonym before it is written, so that a fault can change any part.
pub struct Synonym {
    pub declared: Constructor,
    pub parameters: Vec<String>,
    pub pattern: String,
    pub direction: Direction,
    pub signature: Signature,
}

pub enum Direction {
    OneWay,
    Implicit,
    /// With the builder's equations.
    Explicit(Vec<String>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signature {
    Absent,
    Implicit,
    Quantified,
}

impl Synonym {
    pub fn signature_text(&self) -> String {
        let declared = &self.declared;
        let forall = |names: Vec<String>| match self.signature {
            Signature::Quantified => format!("forall {}. ", names.join(" ")),
            _ => String::new(),
        };
        let provides = !declared.provided.is_empty() || !declared.equalities.is_empty();
        let existentials = declared.existentials();
        let mut text = format!("pattern {} :: {}", declared.prefix_name(), forall(declared.result.variables()));
        if provides || !declared.required.is_empty() || !existentials.is_empty() {
            text += &format!("{} => ", context(&declared.required, &[]));
        }
        if !existentials.is_empty() {
            text += &forall(existentials);
        }
        if provides {
            text += &format!("{} => ", context(&declared.provided, &declared.equalities));
        }
        text + &join(declared.field_types().iter().chain([&declared.result]), " -> ")
    }

    pub fn text(&self) -> String {
        let name = &self.declared.name;
        let left = match &self.parameters[..] {
            parameters if !self.declared.labels().is_empty() => format!("{name} {{{}}}", parameters.join(", ")),
            [left, right] if self.declared.is_operator() => format!("{left} {name} {right}"),
            parameters => join([&self.declared.prefix_name()].into_iter().chain(parameters), " "),
        };
        let definition = match &self.direction {
            Direction::OneWay => format!("pattern {left} <- {}", self.pattern),
            Direction::Implicit => format!("pattern {left} = {}", self.pattern),
            Direction::Explicit(equations) => format!("pattern {left} <- {} where{}", self.pattern, block(equations)),
        };
        if self.signature == Signature::Absent {
            definition
        } else {
            format!("{}\n{definition}", self.signature_text())
        }
    }
}

impl Generator {
    pub fn declare_synonyms(&mut self) {
        for _ in 0..self.random.usize(1..=3) {
            let (result, scope) = self.synonym_type();
            let size = self.one_of([1, 2, 3]);
            let mut members: Vec<String> = Vec::new();
            for row in self.partition(std::slice::from_ref(&result), &scope, size, Position::Synonym) {
                let synonym = self.synonym(&result, &scope, row);
                self.declarations.push(synonym.text());
                self.bundle(&synonym.declared);
                members.push(synonym.declared.prefix_name());
                self.constructors.push(synonym.declared);
            }
            self.declare_set(members, &result);
            if self.chance(35) {
                self.declare_mixed_set(&result, &scope);
            }
        }
    }

    /// A type to match, and a scope that holds the required context.
    pub fn synonym_type(&mut self) -> (Type, Scope) {
        let variables = ["a", "n"].map(str::to_owned);
        let result = match self.random.u32(..100) {
            0..12 => variable("a"),
            12..65 => self.declared_type(&variables, 1),
            _ => self.random_type(&variables, 2),
        };
        let result = self.unambiguous(&result);
        let result = self.resolve(&result, &Scope::default());
        let givens = self.constraints(&result.variables(), 45);
        (result, Scope { givens, ..Scope::default() })
    }

    /// The synonym whose right-hand side is `row`, made in `outer`.
    pub fn synonym(&mut self, result: &Type, outer: &Scope, row: Row) -> Synonym {
        let Row { mut patterns, scope } = row;
        let mut parameters = scope.variables.clone();
        if self.chance(20) {
            self.random.shuffle(&mut parameters);
        }
        parameters.truncate(4);
        let is_invertible = !scope.is_one_way && parameters.len() == scope.variables.len();
        // Rows of one partition share variables, and two synonyms may not share a field.
        let is_taken = |(name, _): &(String, Type)| self.constructors.iter().any(|known| known.labels().contains(name));
        let is_free = !parameters.iter().any(is_taken);
        let is_record = !parameters.is_empty() && self.chance(20) && is_free;
        let field = |(name, of): &(String, Type)| Field {
            of: self.resolve(of, &scope),
            is_strict: false,
            label: is_record.then(|| name.clone()),
        };
        let fields: Vec<Field> = parameters.iter().map(field).collect();
        let name =
            if !is_record && fields.len() == 2 && self.chance(30) { self.fresh_operator() } else { self.fresh("P") };
        let mut declared = Constructor::plain(&name, fields, result.clone());
        declared.is_synonym = true;
        declared.refines = scope.is_refined;
        declared.required = outer.givens.clone();
        let equality = |name: String| Some((variable(&name), scope.refinements.get(&name)?.clone()));
        declared.equalities = result.variables().into_iter().filter_map(equality).collect();
        let known = [declared.existentials(), result.variables()].concat();
        for (class, on) in &scope.givens[outer.givens.len()..] {
            let on = self.resolve(on, &scope);
            if matches!(&on, Type::Variable(name) if known.contains(name)) {
                declared.provided.push((class, on));
            }
        }
        // A builder would need the constraints that the signature leaves out.
        let is_invertible = is_invertible && declared.provided.len() + outer.givens.len() == scope.givens.len();
        // GHC would stop at an ambiguous signature, and check nothing else. Such a type can only be inferred.
        let is_ambiguous = self.is_ambiguous(&declared);
        let direction = match self.random.u32(..100) {
            _ if is_ambiguous => Direction::OneWay,
            0..70 if is_invertible => Direction::Implicit,
            0..25 | 90.. => Direction::Explicit(self.builder(&declared)),
            _ => Direction::OneWay,
        };
        declared.has_builder = !matches!(direction, Direction::OneWay);
        // An inferred type may be too general for a builder that was written for this one.
        let signature = match self.random.u32(..100) {
            _ if is_ambiguous => Signature::Absent,
            0..25 if !matches!(direction, Direction::Explicit(_)) => Signature::Absent,
            0..75 => Signature::Implicit,
            _ => Signature::Quantified,
        };
        let parameters = parameters.into_iter().map(|(name, _)| name).collect();
        Synonym { declared, parameters, pattern: patterns.remove(0), direction, signature }
    }

    /// Whether an existential is left only under a family, since the field that fixes it is no parameter.
    fn is_ambiguous(&self, declared: &Constructor) -> bool {
        let indices = declared.equalities.iter().map(|(_, index)| index.clone());
        let determined: Vec<String> =
            indices.chain(declared.field_types()).flat_map(|of| self.determined(&of)).collect();
        declared.existentials().iter().any(|name| !determined.contains(name))
    }

    fn builder(&mut self, declared: &Constructor) -> Vec<String> {
        let givens: Vec<Constraint> = [&declared.required[..], &declared.provided].concat();
        let refinement = |(universal, index): &(Type, Type)| (universal.head().to_owned(), index.clone());
        let scope =
            Scope { givens, refinements: declared.equalities.iter().map(refinement).collect(), ..Scope::default() };
        let size = self.one_of([0, 0, 2, 3]);
        let mut rows = self.partition(&declared.field_types(), &scope, size, Position::Clause);
        if rows.len() > 1 && self.chance(25) {
            rows.pop();
        }
        let equation = |row: &Row| {
            format!(
                "{} {} = {}",
                declared.prefix_name(),
                row.patterns.join(" "),
                self.value(&declared.result, &row.scope, 2)
            )
        };
        rows.iter().map(equation).collect()
    }

    fn bundle(&mut self, synonym: &Constructor) {
        let is_parent = |known: &&TypeConstructor| {
            !known.reduces && (matches!(synonym.result, Type::Variable(_)) || known.name == synonym.result.head())
        };
        if let Some(parent) = self.types.iter().find(is_parent).cloned().filter(|_| self.chance(40)) {
            let children = join([synonym.prefix_name()].into_iter().chain(synonym.labels()), ", ");
            let others = self.one_of([".., ", ""]);
            self.exports.push(format!("{} ({others}{children})", parent.name));
        }
    }

    /// Synonyms and real constructors at random: GHC believes any set.
    fn declare_mixed_set(&mut self, of: &Type, scope: &Scope) {
        let fitting = self.constructors.iter().filter(|known| known.name != "(,)" && fit(known, of, scope).is_some());
        let mut members: Vec<Constructor> = fitting.cloned().collect();
        members.retain(|_| self.chance(55));
        if members.iter().any(|member| member.is_synonym) {
            self.declare_set(members.iter().map(Constructor::prefix_name).collect(), of);
        }
    }

    fn declare_set(&mut self, members: Vec<String>, of: &Type) {
        let head = match of {
            Type::Variable(_) if self.chance(40) => Some(self.one_of(["Int", "Bool", "Maybe"])),
            Type::Applied(head, _) if head.starts_with(char::is_uppercase) && self.chance(25) => Some(head.as_str()),
            _ => None,
        };
        if self.chance(80) {
            let annotation = head.map(|head| format!(" :: {head}")).unwrap_or_default();
            self.declarations.push(format!("{{-# COMPLETE {}{annotation} #-}}", members.join(", ")));
        }
        self.sets.push(members);
    }
}
