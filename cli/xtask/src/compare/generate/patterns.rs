//! Patterns. A match starts as a partition of its types and is then disturbed, so it is near the edge of exhaustive.

use super::Generator;
use super::data::string;
use super::types::{Constructor, Field, Scope, Substitution, Type, applied, named, unify, variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Clause,
    /// A lazy pattern, a pattern binding or a function with no signature: no constructor may refine types.
    Unrefined,
    /// The right-hand side of a synonym, where variables are more use than wildcards.
    Synonym,
}

/// A pattern for each column, and what is known once they have matched.
#[derive(Clone)]
pub struct Row {
    pub patterns: Vec<String>,
    pub scope: Scope,
}

/// One way to match a column: its sub-patterns' types, and how to write it around them.
struct Branch {
    parts: Vec<Type>,
    scope: Scope,
    write: Writer,
}

type Writer = Box<dyn Fn(&[String]) -> String>;

impl Branch {
    fn leaf(text: String, scope: Scope) -> Branch {
        Branch { parts: Vec::new(), scope, write: Box::new(move |_| text.clone()) }
    }

    fn around(before: String, part: Type, after: String, scope: Scope) -> Branch {
        let write = Box::new(move |parts: &[String]| format!("{before}{}{after}", parts[0]));
        Branch { parts: vec![part], scope, write }
    }
}

impl Generator {
    /// Never empty.
    pub fn clauses(&mut self, columns: &[Type], scope: &Scope, size: usize, position: Position) -> Vec<Row> {
        let mut rows = self.partition(columns, scope, size, position);
        for _ in 0..self.one_of([0, 0, 0, 1, 1, 1, 2, 3]) {
            let (here, there) = (self.random.usize(..rows.len()), self.random.usize(..rows.len()));
            match self.random.u32(..100) {
                0..35 if rows.len() > 1 => drop(rows.remove(here)),
                35..45 => rows.insert(there, rows[here].clone()),
                45..55 => rows.swap(here, there),
                55..80 => rows.extend(self.partition(columns, scope, 0, position)),
                _ => rows.insert(here + 1, self.row(columns, scope, size, position)),
            }
        }
        rows
    }

    pub fn row(&mut self, columns: &[Type], scope: &Scope, size: usize, position: Position) -> Row {
        let mut rows = self.partition(columns, scope, size, position);
        rows.swap_remove(self.random.usize(..rows.len()))
    }

    /// Roughly `size` rows, and at least one, that mostly cover the columns and mostly do not overlap.
    pub fn partition(&mut self, columns: &[Type], scope: &Scope, size: usize, position: Position) -> Vec<Row> {
        let Some((first, rest)) = columns.split_first() else {
            return vec![Row { patterns: Vec::new(), scope: scope.clone() }];
        };
        let first = self.resolve(first, scope);
        let mut branches = if size > 0 && self.chance(80) { self.split(&first, scope, position) } else { Vec::new() };
        let share = if branches.is_empty() { size } else { (size - 1) / branches.len() };
        if branches.is_empty() {
            branches.push(self.irrefutable(&first, scope, position));
        }
        let mut rows: Vec<Row> = Vec::new();
        for branch in branches {
            let columns = [&branch.parts, rest].concat();
            for Row { patterns, mut scope } in self.partition(&columns, &branch.scope, share, position) {
                let (own, others) = patterns.split_at(branch.parts.len());
                let own = self.decorate((branch.write)(own), &first, &mut scope);
                rows.push(Row { patterns: [&[own], others].concat(), scope });
            }
        }
        rows
    }

    fn decorate(&mut self, pattern: String, of: &Type, scope: &mut Scope) -> String {
        let decorated = match self.random.u32(..100) {
            0..6 => format!("(!{pattern})"),
            6..9 => format!("{}@{pattern}", self.bind(of, scope)),
            _ => return pattern,
        };
        scope.is_one_way = true;
        decorated
    }

    pub fn bind(&mut self, of: &Type, scope: &mut Scope) -> String {
        let name = self.fresh("x");
        scope.variables.push((name.clone(), of.clone()));
        name
    }

    fn irrefutable(&mut self, of: &Type, scope: &Scope, position: Position) -> Branch {
        let mut scope = scope.clone();
        if self.chance(3) {
            let Row { patterns, mut scope } = self.row(std::slice::from_ref(of), &scope, 2, Position::Unrefined);
            scope.is_one_way = true;
            return Branch::leaf(format!("(~{})", patterns[0]), scope);
        }
        if self.chance(if position == Position::Synonym { 85 } else { 55 }) {
            let name = self.bind(of, &mut scope);
            let is_annotated = of.variables().is_empty() && self.chance(4);
            return Branch::leaf(if is_annotated { format!("({name} :: {of})") } else { name }, scope);
        }
        scope.is_one_way = true;
        Branch::leaf("_".to_owned(), scope)
    }

    fn split(&mut self, of: &Type, scope: &Scope, position: Position) -> Vec<Branch> {
        if self.chance(10) {
            let (function, result) = self.view(of, scope);
            let scope = Scope { is_one_way: true, ..scope.clone() };
            return vec![Branch::around(format!("({function} -> "), result, ")".to_owned(), scope)];
        }
        let usable = |constructor: &&Constructor| {
            !(constructor.refines && position == Position::Unrefined) && fit(constructor, of, scope).is_some()
        };
        let (synonyms, real): (Vec<Constructor>, Vec<Constructor>) =
            self.constructors.iter().filter(usable).cloned().partition(|known| known.is_synonym);
        let members = if !synonyms.is_empty() && self.chance(60) {
            self.with_synonyms(synonyms, real)
        } else if let Some(literals) = self.literals(of, scope).filter(|_| real.is_empty() || self.chance(70)) {
            let mut branches: Vec<Branch> =
                literals.into_iter().map(|text| Branch::leaf(text, scope.clone())).collect();
            if self.chance(75) {
                branches.push(self.irrefutable(of, scope, position));
            }
            return branches;
        } else if of.head() == "[]" && self.chance(30) {
            return self.lists_by_length(of, scope);
        } else {
            real
        };
        members.iter().filter_map(|member| self.branch(member, of, scope, position)).collect()
    }

    /// The usable members of one set, or else a synonym and the real constructors.
    fn with_synonyms(&mut self, synonyms: Vec<Constructor>, real: Vec<Constructor>) -> Vec<Constructor> {
        let holds = |set: &Vec<String>, member: &Constructor| set.contains(&member.prefix_name());
        let mut sets = self.sets.clone();
        sets.retain(|set| synonyms.iter().any(|synonym| holds(set, synonym)));
        match self.pick(&sets) {
            Some(set) if self.chance(80) => {
                synonyms.into_iter().chain(real).filter(|member| holds(&set, member)).collect()
            }
            _ => self.pick(&synonyms).into_iter().chain(real).collect(),
        }
    }

    pub fn literals(&mut self, of: &Type, scope: &Scope) -> Option<Vec<String>> {
        let is_overloaded = self.extensions.contains(&"OverloadedStrings") && scope.satisfies("IsString", of);
        let pool: &[&str] = match of.head() {
            "Char" => &["'a'", "'b'", "'\\n'", "'\\97'"],
            "Double" => &["0", "1", "1.0", "0.5", "(-1)"],
            _ if *of == string() || is_overloaded && scope.satisfies("Eq", of) => &["\"\"", "\"a\"", "\"ab\"", "\"b\""],
            _ if scope.satisfies("Num", of) && scope.satisfies("Eq", of) => &["0", "1", "2", "0x1", "(-1)"],
            _ => return None,
        };
        Some((0..self.random.usize(1..=3)).filter_map(|_| self.pick(pool)).map(str::to_owned).collect())
    }

    fn lists_by_length(&mut self, of: &Type, scope: &Scope) -> Vec<Branch> {
        let (element, limit) = (&of.arguments()[0], self.random.usize(2..=3));
        let exactly = |length: usize| Branch {
            parts: vec![element.clone(); length],
            scope: scope.clone(),
            write: Box::new(|parts| format!("[{}]", parts.join(", "))),
        };
        let longer = Branch {
            parts: [vec![element.clone(); limit], vec![of.clone()]].concat(),
            scope: scope.clone(),
            write: Box::new(|parts| format!("({})", parts.join(" : "))),
        };
        (0..limit).map(exactly).chain([longer]).collect()
    }

    /// Mostly `None` for a constructor that cannot match, as a programmer would leave it out.
    fn branch(&mut self, constructor: &Constructor, of: &Type, scope: &Scope, position: Position) -> Option<Branch> {
        let Some((fields, mut inner)) = self.open(constructor, of, scope) else {
            let text = format!("({} {{}})", constructor.prefix_name());
            return (position == Position::Clause && self.chance(12)).then(|| Branch::leaf(text, scope.clone()));
        };
        if fields.iter().any(|field| field.is_strict && self.looks_empty(&field.of, &inner)) && self.chance(65) {
            return None;
        }
        inner.is_one_way |= !constructor.has_builder;
        inner.is_refined |= constructor.refines;
        if !constructor.labels().is_empty() && position != Position::Synonym && self.chance(60) {
            return Some(self.record_branch(constructor, fields, inner));
        }
        let constructor = constructor.clone();
        let parts = fields.into_iter().map(|field| field.of).collect();
        Some(Branch { parts, scope: inner, write: Box::new(move |parts| constructor.apply(parts)) })
    }

    fn record_branch(&mut self, constructor: &Constructor, mut fields: Vec<Field>, mut scope: Scope) -> Branch {
        self.random.shuffle(&mut fields);
        let can_pun = !constructor.labels().iter().any(|label| scope.binds(label));
        let has_wildcard = can_pun && self.chance(15);
        let (mut labels, mut parts, mut puns) = (Vec::new(), Vec::new(), Vec::new());
        for Field { of, label, .. } in fields {
            let label = label.unwrap_or_default();
            if self.chance(65) {
                labels.push(label);
                parts.push(of);
            } else if has_wildcard {
                scope.variables.push((label, of));
            } else if can_pun && self.chance(40) {
                puns.push(label.clone());
                scope.variables.push((label, of));
            }
        }
        puns.extend(has_wildcard.then(|| "..".to_owned()));
        let name = constructor.prefix_name();
        let write = move |parts: &[String]| {
            let written = labels.iter().zip(parts).map(|(label, part)| format!("{label} = {part}"));
            format!("({name} {{{}}})", super::join(written.chain(puns.clone()), ", "))
        };
        Branch { parts, scope, write: Box::new(write) }
    }

    /// The fields and the scope inside a match; `None` if the types rule the constructor out.
    fn open(&mut self, constructor: &Constructor, of: &Type, scope: &Scope) -> Option<(Vec<Field>, Scope)> {
        let mut bound = fit(constructor, of, scope)?;
        for name in constructor.existentials() {
            let fresh = variable(&self.fresh(&name[..1]));
            bound.insert(name, fresh);
        }
        let mut inner = scope.clone();
        for (left, right) in &constructor.equalities {
            unify(&right.substitute(&bound), &left.substitute(&bound), &mut inner.refinements).then_some(())?;
        }
        inner.givens.extend(constructor.provided.iter().map(|(class, on)| (*class, on.substitute(&bound))));
        let field = |field: &Field| Field { of: field.of.substitute(&bound), ..field.clone() };
        Some((constructor.fields.iter().map(field).collect(), inner))
    }

    /// Whether a type has no constructor at its index. Fields are not looked at.
    pub fn looks_empty(&mut self, of: &Type, scope: &Scope) -> bool {
        let of = self.resolve(of, scope);
        let is_data = self.types.iter().any(|known| !known.reduces && known.name == of.head());
        let is_own = |known: &&Constructor| !known.is_synonym && known.result.head() == of.head();
        let own: Vec<Constructor> = self.constructors.iter().filter(is_own).cloned().collect();
        of.head() == "Void" || is_data && own.iter().all(|known| self.open(known, &of, scope).is_none())
    }

    /// A function that applies to a resolved type, and its result.
    pub fn view(&mut self, of: &Type, scope: &Scope) -> (String, Type) {
        let mut views: Vec<(String, Type)> = Vec::new();
        for (name, argument, result) in &self.views {
            let mut bound = Substitution::new();
            if self.resolve(argument, &Scope::default()).matches(of, &mut bound) {
                views.push((name.clone(), result.substitute(&bound)));
            }
        }
        for (name, local) in &scope.variables {
            if local.head() == "->" && self.resolve(&local.arguments()[0], scope) == *of {
                views.push((name.clone(), local.arguments()[1].clone()));
            }
        }
        if let Some(view) = self.pick(&views).filter(|_| self.chance(75)) {
            return view;
        }
        let mut library = vec![("id", of.clone()), ("Just", applied("Maybe", [of.clone()]))];
        match (of.head(), of.arguments()) {
            ("Bool", _) => library.push(("not", of.clone())),
            ("Int", _) => {
                library.extend([("even", named("Bool")), ("(> 0)", named("Bool")), ("compare 0", named("Ordering"))])
            }
            ("[]", _) => library.extend([("reverse", of.clone()), ("length", named("Int")), ("take 1", of.clone())]),
            ("(,)", [first, second]) => library.extend([("fst", first.clone()), ("(\\p -> snd p)", second.clone())]),
            _ => {}
        }
        library.extend(scope.satisfies("Show", of).then(|| ("show", string())));
        let (name, result) = library.swap_remove(self.random.usize(..library.len()));
        (name.to_owned(), result)
    }
}

/// The constructor's universal variables at a resolved type, if it may be used there.
pub fn fit(constructor: &Constructor, of: &Type, scope: &Scope) -> Option<Substitution> {
    let mut bound = Substitution::new();
    let fits = constructor.result.matches(of, &mut bound)
        && constructor.required.iter().all(|(class, on)| scope.satisfies(class, &on.substitute(&bound)));
    fits.then_some(bound)
}
