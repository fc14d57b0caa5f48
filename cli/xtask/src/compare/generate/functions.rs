//! Functions, and every form of match within them. All of them give an `Int`.

use super::patterns::{Position, Row};
use super::types::{Scope, Type, applied, context, named, variable};
use super::{Generator, block, hang, join};

/// How deep matches nest below a function's own clauses.
const MAX_DEPTH: u32 = 2;

const HELPERS: &str = "test :: a -> Bool
test _ = True

both :: a -> b -> (a -> b -> Int) -> Int
both x y f = f x y";

impl Generator {
    pub fn declare_views(&mut self) {
        self.declarations.push(HELPERS.to_owned());
        for _ in 0..self.random.usize(1..=3) {
            let argument = if self.chance(20) { variable("a") } else { self.random_type(&["a".to_owned()], 1) };
            let argument = self.unambiguous(&argument);
            let (name, result) = (self.fresh("view"), self.random_type(&argument.variables(), 1));
            let rows = self.partition(std::slice::from_ref(&argument), &Scope::default(), 2, Position::Clause);
            let clause = |row: &Row| format!("{name} {} = {}", row.patterns[0], self.value(&result, &row.scope, 1));
            let clauses = join(rows.iter().map(clause), "\n");
            self.declarations.push(format!("{name} :: {argument} -> {result}\n{clauses}"));
            self.views.push((name, argument, result));
        }
    }

    /// Often a type that some synonym matches.
    fn column(&mut self, variables: &[String]) -> Type {
        match self.random.choice(&self.constructors).cloned() {
            Some(known) if known.is_synonym || self.chance(10) => {
                let instance = |name: String| {
                    let of = if super::data::is_nat(&name) || self.chance(50) {
                        variable(&name)
                    } else {
                        named(self.one_of(["Int", "Bool"]))
                    };
                    (name, of)
                };
                known.result.substitute(&known.result.variables().into_iter().map(instance).collect())
            }
            _ if self.chance(45) => self.declared_type(variables, 2),
            _ => self.random_type(variables, 2),
        }
    }

    pub fn declare_function(&mut self) {
        let variables = ["a", "n"].map(str::to_owned);
        let mut columns: Vec<Type> = (0..self.one_of([1, 1, 1, 2, 2, 3])).map(|_| self.column(&variables)).collect();
        if self.chance(6) {
            columns.insert(0, applied("->", [columns[0].clone(), self.random_type(&[], 1)]));
        }
        let whole = self.unambiguous(&applied("(,)", columns));
        let (name, columns) = (self.fresh("function"), whole.arguments());
        let scope = Scope {
            type_variables: whole.variables(),
            givens: self.constraints(&whole.variables(), 40),
            ..Scope::default()
        };
        if self.chance(8) {
            let clauses = self.inferred_function(&name, columns, &scope);
            return self.declarations.push(clauses.join("\n"));
        }
        let size = self.one_of([0, 2, 3, 4, 6, 8, 12]);
        let rows = self.clauses(columns, &scope, size, Position::Clause);
        let definition = match self.random.u32(..100) {
            0..8 => format!("{name} = \\cases{}", block(&self.alternatives_of(&rows, "", "->", MAX_DEPTH))),
            8..25 if columns.len() == 1 => {
                format!("{name} = \\case{}", block(&self.alternatives_of(&rows, "", "->", MAX_DEPTH)))
            }
            _ => self.alternatives_of(&rows, &format!("{name} "), "=", MAX_DEPTH).join("\n"),
        };
        let (binders, givens) = (scope.type_variables.join(" "), context(&scope.givens, &[]));
        self.declarations
            .push(format!("{name} :: forall {binders}. {givens} => {} -> Int\n{definition}", join(columns, " -> ")));
    }

    /// The arguments' types may be inferred more general than `columns`, so the bodies do not use them.
    fn inferred_function(&mut self, name: &str, columns: &[Type], scope: &Scope) -> Vec<String> {
        let rows = self.clauses(columns, scope, 4, Position::Unrefined);
        rows.iter().map(|row| format!("{name} {} = 0 :: Int", row.patterns.join(" "))).collect()
    }

    fn alternatives_of(&mut self, rows: &[Row], prefix: &str, arrow: &str, depth: u32) -> Vec<String> {
        // The more clauses, the fewer of them nest.
        let nesting = 20 + 80 / rows.len() as u32;
        let alternative = |row: &Row| {
            let depth = if self.chance(nesting) { depth } else { 0 };
            format!("{prefix}{}{}", row.patterns.join(" "), self.right_side(&row.scope, arrow, depth))
        };
        rows.iter().map(alternative).collect()
    }

    fn right_side(&mut self, scope: &Scope, arrow: &str, depth: u32) -> String {
        let mut scope = scope.clone();
        let bindings = if depth > 0 && self.chance(18) { self.bindings(&mut scope, depth - 1) } else { Vec::new() };
        let mut text = if self.chance(if depth > 0 { 30 } else { 6 }) {
            block(&self.guarded(&scope, arrow, depth.saturating_sub(1)))
        } else {
            format!(" {arrow} {}", hang(&self.body(&scope, depth)))
        };
        if !bindings.is_empty() {
            text += &block(&[format!("where{}", block(&bindings))]);
        }
        text
    }

    fn guarded(&mut self, scope: &Scope, arrow: &str, depth: u32) -> Vec<String> {
        let mut guards: Vec<(String, Scope)> = Vec::new();
        if self.chance(40) {
            let (scrutinee, of) = self.scrutinee(scope);
            let rows = self.clauses(&[of], scope, 3, Position::Clause);
            guards.extend(rows.into_iter().map(|row| (format!("{} <- {scrutinee}", row.patterns[0]), row.scope)));
        } else {
            for _ in 0..self.random.usize(1..=2) {
                let mut inner = scope.clone();
                let parts: Vec<String> = (0..self.one_of([1, 1, 2, 3])).map(|_| self.guard(&mut inner)).collect();
                guards.push((parts.join(", "), inner));
            }
        }
        if self.chance(45) {
            guards.push(("otherwise".to_owned(), scope.clone()));
        }
        let line = |(guard, inner): &(String, Scope)| format!("| {guard} {arrow} {}", hang(&self.body(inner, depth)));
        guards.iter().map(line).collect()
    }

    fn guard(&mut self, scope: &mut Scope) -> String {
        let (scrutinee, of) = self.scrutinee(scope);
        match self.random.u32(..100) {
            0..50 => self.condition(scope),
            50..68 => format!("let {} = {scrutinee}", self.bind(&of, scope)),
            _ => {
                let row = self.row(&[of], scope, 2, Position::Clause);
                *scope = row.scope;
                format!("{} <- {scrutinee}", row.patterns[0])
            }
        }
    }

    /// The lines of a `let` or a `where`.
    fn bindings(&mut self, scope: &mut Scope, depth: u32) -> Vec<String> {
        (0..self.random.usize(1..=2)).flat_map(|_| self.binding(scope, depth)).collect()
    }

    fn binding(&mut self, scope: &mut Scope, depth: u32) -> Vec<String> {
        let (scrutinee, of) = self.scrutinee(scope);
        let name = self.fresh("local");
        match self.random.u32(..100) {
            0..25 => vec![format!("{} = {scrutinee}", self.bind(&of, scope))],
            25..55 => {
                let row = self.row(&[of], scope, 3, Position::Unrefined);
                let guard = if self.chance(12) { format!("\n  | {}", self.condition(scope)) } else { String::new() };
                *scope = row.scope;
                vec![format!("{}{guard} = {scrutinee}", row.patterns[0])]
            }
            55..75 => vec![format!("{name} :: Int"), format!("{name}{}", self.right_side(scope, "=", depth.max(1)))],
            75..88 if scope.can_name(&of) => {
                let rows = self.clauses(std::slice::from_ref(&of), scope, 3, Position::Clause);
                [vec![format!("{name} :: {of} -> Int")], self.alternatives_of(&rows, &format!("{name} "), "=", depth)]
                    .concat()
            }
            _ => {
                let mut lines = self.inferred_function(&name, &[of], scope);
                lines.push(format!("{} = {name} {scrutinee}", self.bind(&named("Int"), scope)));
                lines
            }
        }
    }

    fn body(&mut self, scope: &Scope, depth: u32) -> String {
        if depth == 0 || self.chance(25) {
            return self.value(&named("Int"), scope, 0);
        }
        let (scrutinee, of) = self.scrutinee(scope);
        let (columns, depth, size) = ([of.clone()], depth - 1, self.one_of([1, 2, 3, 5]));
        let is_empty = self.looks_empty(&of, scope);
        if self.chance(if is_empty { 70 } else { 5 }) {
            return self.one_of([format!("case {scrutinee} of {{}}"), format!("{scrutinee} & \\case {{}}")]);
        }
        match self.random.u32(..100) {
            0..56 => {
                let rows = self.clauses(&columns, scope, size, Position::Clause);
                let opening =
                    if self.chance(80) { format!("case {scrutinee} of") } else { format!("{scrutinee} & \\case") };
                opening + &block(&self.alternatives_of(&rows, "", "->", depth))
            }
            56..61 => {
                let (second, second_type) = self.scrutinee(scope);
                let rows = self.clauses(&[of, second_type], scope, size, Position::Clause);
                format!("both {scrutinee} {second} $ \\cases{}", block(&self.alternatives_of(&rows, "", "->", depth)))
            }
            61..69 => {
                let row = self.row(&columns, scope, size, Position::Clause);
                format!("{scrutinee} & \\ {} ->{}", row.patterns[0], block(&[self.body(&row.scope, depth)]))
            }
            69..77 => format!("if{}", block(&self.guarded(scope, "->", depth))),
            77..87 => {
                let mut inner = scope.clone();
                let bindings = self.bindings(&mut inner, depth);
                format!("let{}\n  in {}", hang(&block(&bindings)), hang(&self.body(&inner, depth + 1)))
            }
            87..90 => {
                let branches = ["then", "else"].map(|word| format!("{word} {}", hang(&self.body(scope, depth))));
                format!("if {}{}", self.condition(scope), block(&branches))
            }
            90..95 => {
                let row = self.row(&columns, scope, size, Position::Clause);
                let result = format!("Just $ {}", hang(&self.body(&row.scope, depth + 1)));
                format!("maybe 0 id $ do{}", block(&[format!("{} <- Just {scrutinee}", row.patterns[0]), result]))
            }
            _ => match self.update(&scrutinee, &self.resolve(&of, scope), scope) {
                Some(update) => format!("{update} `seq` 0"),
                None => "0".to_owned(),
            },
        }
    }
}
