//! Values, scrutinees and conditions: the expressions that hold no match.

use super::data::is_nat;
use super::patterns::fit;
use super::types::{Constraint, Constructor, Field, Scope, Substitution, Type, applied, named};
use super::{Generator, join};

impl Generator {
    fn variables_of_type(&self, of: &Type, scope: &Scope) -> Vec<String> {
        let fitting = scope.variables.iter().filter(|(_, known)| self.resolve(known, scope) == *of);
        fitting.map(|(name, _)| name.clone()).collect()
    }

    /// An atom, for a place whose type is known.
    pub fn value(&mut self, of: &Type, scope: &Scope, depth: u32) -> String {
        let of = self.resolve(of, scope);
        let variables = self.variables_of_type(&of, scope);
        if let Some(name) = self.pick(&variables).filter(|_| self.chance(75)) {
            return name;
        }
        if let Some(mut literals) = self.literals(&of, scope) {
            return literals.swap_remove(0);
        }
        let is_candidate = |known: &&Constructor| known.has_builder && (depth > 0 || known.fields.is_empty());
        let mut candidates: Vec<Constructor> = self.constructors.iter().filter(is_candidate).cloned().collect();
        self.random.shuffle(&mut candidates);
        let built = candidates.iter().find_map(|constructor| self.build(constructor, &of, scope, depth));
        built.unwrap_or_else(|| "undefined".to_owned())
    }

    fn build(&mut self, constructor: &Constructor, of: &Type, scope: &Scope, depth: u32) -> Option<String> {
        let bound = instantiate(constructor, of, scope)?;
        let mut arguments: Vec<String> = Vec::new();
        for field in constructor.field_types() {
            let field = field.substitute(&bound);
            let value = self.value(&field, scope, depth.saturating_sub(1));
            // Nothing else may fix an existential, or a variable in an inferred type.
            let is_open = constructor.refines || constructor.is_synonym;
            arguments.push(if is_open && scope.can_name(&field) { format!("({value} :: {field})") } else { value });
        }
        let labels = constructor.labels();
        if labels.is_empty() || self.chance(60) {
            return Some(constructor.apply(&arguments));
        }
        let fields = labels.iter().zip(arguments).map(|(label, value)| format!("{label} = {value}"));
        Some(format!("({} {{{}}})", constructor.prefix_name(), join(fields, ", ")))
    }

    /// An atom whose type needs no context, and that type. Most are variables, of which something may be known.
    pub fn scrutinee(&mut self, scope: &Scope) -> (String, Type) {
        let Some((name, of)) = self.pick(&scope.variables).filter(|_| self.chance(92)) else {
            let of = self.random_type(&[], 2);
            return (format!("({} :: {of})", self.value(&of, scope, 2)), of);
        };
        let resolved = self.resolve(&of, scope);
        match self.random.u32(..100) {
            0..12 => {
                let (function, result) = self.view(&resolved, scope);
                (format!("({function} {name})"), result)
            }
            12..22 => {
                let (second, second_type) = self.scrutinee(scope);
                (format!("({name}, {second})"), applied("(,)", [of, second_type]))
            }
            22..40 => (self.update(&name, &resolved, scope).unwrap_or(name), of),
            _ => (name, of),
        }
    }

    /// Keeps the record's type, since it sets a field whose type has no variables.
    pub fn update(&mut self, record: &str, of: &Type, scope: &Scope) -> Option<String> {
        let is_updatable =
            |known: &&Constructor| known.has_builder && !known.refines && fit(known, of, scope).is_some();
        let is_settable = |field: &&Field| {
            field.of.variables().is_empty() && field.label.as_ref().is_some_and(|label| !scope.binds(label))
        };
        let fields = self.constructors.iter().filter(is_updatable).flat_map(|known| &known.fields);
        let fields: Vec<Field> = fields.filter(is_settable).cloned().collect();
        let field = self.pick(&fields)?;
        let updated = format!("{record} {{{} = {}}}", field.label?, self.value(&field.of, scope, 1));
        scope.can_name(of).then(|| format!("({updated} :: {of})"))
    }

    pub fn condition(&mut self, scope: &Scope) -> String {
        let flags = self.variables_of_type(&named("Bool"), scope);
        let numbers = self.variables_of_type(&named("Int"), scope);
        match (self.random.u32(..100), self.pick(&flags), self.pick(&numbers)) {
            (0..4, ..) => self.one_of(["True", "False", "otherwise"]).to_owned(),
            (4..50, Some(flag), _) => flag,
            (50..65, Some(flag), _) => format!("not {flag}"),
            (_, _, Some(number)) => format!("{number} {}", self.one_of(["> 0", "<= 0", "== 1"])),
            _ => format!("test {}", self.scrutinee(scope).0),
        }
    }
}

/// All the constructor's variables, if it can build a value of this resolved type.
fn instantiate(constructor: &Constructor, of: &Type, scope: &Scope) -> Option<Substitution> {
    let mut bound = fit(constructor, of, scope)?;
    for (universal, index) in &constructor.equalities {
        index.matches(&universal.substitute(&bound), &mut bound).then_some(())?;
    }
    for name in constructor.existentials() {
        let default = named(if is_nat(&name) { "'Z" } else { "Int" });
        bound.entry(name).or_insert(default);
    }
    let holds = |(class, on): &Constraint| scope.satisfies(class, &on.substitute(&bound));
    constructor.provided.iter().all(holds).then_some(bound)
}
