//! Seeded programs whose synonyms look through views and class methods, with what each part of them means.
//!
//! Every synonym takes a `Hub` out of a carrier and matches a pattern against it. Hubs are few, so all that a pragma, a
//! function or a builder does can be found by trying each.

use fastrand::Rng;

use super::carriers::{CARRIERS, Carrier, Value, leaf, truths};

pub const HEADER: &str = "{-# LANGUAGE FunctionalDependencies, LambdaCase, MultiWayIf, PatternSynonyms, TypeFamilyDependencies, ViewPatterns #-}\n";
const IMPORTS: &str = "import Control.Applicative\nimport Data.Bool\nimport Data.Coerce\nimport Data.Either\nimport Data.Foldable\n\
    import Data.Functor.Identity\nimport Data.List (uncons)\nimport qualified Data.List.NonEmpty as NonEmpty\n\
    import Data.Maybe\nimport qualified Data.Sequence as Seq\nimport Data.Tuple\n";
/// The constructors of `Hub`, with how many fields each has. Every field is a `Bool`.
const HUBS: [(&str, usize); 4] = [("H0", 0), ("H1", 1), ("H2", 2), ("H3", 2)];
const PARAMETERS: [&str; 2] = ["a", "b"];

/// Ways to reach the views through a class: its declaration, an instance for `T`, and a synonym's context and type.
const CLASSES: [(&str, &str, &str); 5] = [
    (
        "class Carries c where { open :: c -> Hub; close :: Hub -> c }",
        "instance Carries T where { open = viewT; close = closeT }",
        "Carries c => c",
    ),
    (
        "class Carries c where { opened :: c -> (Hub, ()); close :: Hub -> c; open :: c -> Hub; open = fst . opened }",
        "instance Carries T where { opened whole = (viewT whole, ()); close = closeT }",
        "Carries c => c",
    ),
    (
        "class Opens c where { open :: c -> Hub }\nclass Opens c => Carries c where { close :: Hub -> c }",
        "instance Opens T where { open = viewT }\ninstance Carries T where { close hub = closeT hub }",
        "Carries c => c",
    ),
    (
        "class Carries c hub | c -> hub where { open :: c -> hub; close :: hub -> c }",
        "instance Carries T Hub where { open = viewT; close = closeT }",
        "Carries c Hub => c",
    ),
    (
        "class Carries tag where { type Of tag = c | c -> tag; open :: Of tag -> Hub; close :: Hub -> Of tag }",
        "data TagT\ninstance Carries TagT where { type Of TagT = T; open = viewT; close = closeT }",
        "Carries tag => Of tag",
    ),
];

/// A pattern for a `Bool`, or an expression for one.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Any,
    Is(bool),
    Parameter(usize),
}

/// A constructor of `Hub` with its fields.
#[derive(Clone, PartialEq)]
pub struct Form(&'static str, Vec<Field>);

pub enum Builder {
    Builds(Form),
    Loops,
}

pub struct Synonym {
    pub name: String,
    pub arity: usize,
    /// The hub is turned by `twist` before it is matched.
    pub is_twisted: bool,
    form: Form,
    /// With the line of its equation.
    pub builder: Option<(u32, Builder)>,
}

/// A synonym's position, and the patterns for its arguments.
pub type Use = (usize, Vec<Field>);

pub struct Function {
    #[allow(dead_code, reason = "only `cargo xtask witnesses` reads it")]
    pub name: String,
    /// With their lines. Each returns its position.
    pub clauses: Vec<(u32, Use)>,
    pub has_catch_all: bool,
}

pub struct Program {
    pub seed: u64,
    /// `Views<seed>` has the synonyms and pragmas, and `Uses<seed>` the functions.
    pub views: String,
    pub uses: String,
    /// Several, if the synonyms go through a class.
    pub carriers: Vec<&'static Carrier>,
    twist: Vec<(Form, Form)>,
    pub synonyms: Vec<Synonym>,
    /// The line of each pragma, and the positions of its members.
    pub pragmas: Vec<(u32, Vec<usize>)>,
    pub functions: Vec<Function>,
}

fn next_line(text: &str) -> u32 {
    text.matches('\n').count() as u32 + 1
}

/// Every list of so many `Bool`s.
pub fn arguments(count: usize) -> Vec<Vec<Value>> {
    (0..count).fold(vec![Vec::new()], |rows, _| {
        rows.iter().flat_map(|row| truths().into_iter().map(move |last| [&row[..], &[last]].concat())).collect()
    })
}

fn write_fields(head: &str, fields: &[Field]) -> String {
    let word = |field: &Field| match *field {
        Field::Any => " _".to_owned(),
        Field::Is(truth) => format!(" {}", truths()[usize::from(truth)].0),
        Field::Parameter(at) => format!(" {}", PARAMETERS[at]),
    };
    format!("({head}{})", fields.iter().map(word).collect::<String>())
}

/// The values of the parameters, in their order, if the fields match.
fn bind(fields: &[Field], values: &[Value]) -> Option<Vec<Value>> {
    let fits = |(field, value): (&Field, &Value)| !matches!(*field, Field::Is(truth) if truth != (value.0 == "True"));
    let bound = fields.iter().zip(values).filter(|(field, _)| matches!(field, Field::Parameter(_)));
    fields.iter().zip(values).all(fits).then(|| bound.map(|(_, value)| value.clone()).collect())
}

impl Form {
    fn pattern(random: &mut Rng, (name, count): (&'static str, usize), is_general: bool) -> Form {
        let mut parameters = (0..).map(Field::Parameter);
        let field = |_| match random.usize(..if is_general { 4 } else { 6 }) {
            0 => Field::Any,
            1..4 => parameters.next().unwrap_or(Field::Any),
            _ => Field::Is(random.bool()),
        };
        Form(name, (0..count).map(field).collect())
    }

    fn expression(random: &mut Rng, arity: usize) -> Form {
        let (name, count) = HUBS[random.usize(..HUBS.len())];
        let field = |_| {
            if arity > 0 && random.usize(..4) > 0 {
                Field::Parameter(random.usize(..arity))
            } else {
                Field::Is(random.bool())
            }
        };
        Form(name, (0..count).map(field).collect())
    }

    fn arity(&self) -> usize {
        self.1.iter().filter(|field| matches!(field, Field::Parameter(_))).count()
    }

    fn write(&self) -> String {
        write_fields(self.0, &self.1)
    }

    fn matches(&self, hub: &Value) -> Option<Vec<Value>> {
        bind(&self.1, &hub.1).filter(|_| self.0 == hub.0)
    }

    pub fn build(&self, arguments: &[Value]) -> Value {
        let field = |field: &Field| match *field {
            Field::Parameter(at) => arguments[at].clone(),
            other => leaf(if other == Field::Is(true) { "True" } else { "False" }),
        };
        Value(self.0, self.1.iter().map(field).collect())
    }
}

impl Program {
    pub fn generate(seed: u64) -> Program {
        let random = &mut Rng::with_seed(seed);
        let class = random.bool().then(|| CLASSES[random.usize(..CLASSES.len())]);
        let carriers = random.choose_multiple(CARRIERS.iter(), if class.is_some() { 2 } else { 1 });
        let mut program = Program {
            seed,
            views: format!(
                "{HEADER}module Views{seed} where\n{IMPORTS}data Hub = H0 | H1 Bool | H2 Bool Bool | H3 Bool Bool\n"
            ),
            uses: format!("{HEADER}module Uses{seed} where\nimport Views{seed}\n"),
            carriers,
            twist: Vec::new(),
            synonyms: Vec::new(),
            pragmas: Vec::new(),
            functions: Vec::new(),
        };
        let (context, ty) = program.add_views(random, class);
        for at in 0..HUBS.len() + 2 {
            let hub = HUBS.get(at).copied().unwrap_or_else(|| HUBS[random.usize(..HUBS.len())]);
            let is_general = at < HUBS.len() && random.usize(..8) > 0;
            let form = Form::pattern(random, hub, is_general);
            program.add_synonym(random, form, is_general, (&context, &ty));
        }
        let members: Vec<usize> = (0..program.synonyms.len()).filter(|&at| at == 0 || random.usize(..5) > 0).collect();
        let names: Vec<&str> = members.iter().map(|&at| program.synonyms[at].name.as_str()).collect();
        program.pragmas.push((next_line(&program.views), members.clone()));
        program.views += &format!("{{-# COMPLETE {} #-}}\n", names.join(", "));
        let trusting = members.iter().map(|&at| (at, vec![Field::Any; program.synonyms[at].arity])).collect();
        program.add_function(trusting, false, &format!("{context}{ty}"));
        for _ in 0..2 {
            let mut clause = |_| {
                let at = random.usize(..program.synonyms.len());
                let field = |_| if random.usize(..3) == 0 { Field::Is(random.bool()) } else { Field::Any };
                (at, (0..program.synonyms[at].arity).map(field).collect())
            };
            let clauses = (0..4).map(&mut clause).collect();
            program.add_function(clauses, true, &format!("{context}{ty}"));
        }
        program
    }

    /// Defines `open`, `close` and `twist`. Returns the context and the type of what synonyms match.
    fn add_views(&mut self, random: &mut Rng, class: Option<(&str, &str, &str)>) -> (String, String) {
        for Carrier { name, declaration, views, builder, .. } in &self.carriers {
            let view = format!(" {}", views[random.usize(..views.len())]).replace("\nview", "\n view");
            let view = view.replace(" view ", &format!(" view{name} ")).replace("\n view", "\nview");
            self.views += &format!("{declaration}\nview{name} :: {name} -> Hub\n{}\n", view.trim_start());
            self.views += &format!("close{name} :: Hub -> {name}\nclose{name} = {builder}\n");
        }
        self.views += "twist :: Hub -> Hub\n";
        for hub in random.choose_multiple(HUBS, 2) {
            let from = Form::pattern(random, hub, false);
            let to = Form::expression(random, from.arity());
            self.views += &format!("twist {} = {}\n", from.write(), to.write());
            self.twist.push((from, to));
        }
        self.views += "twist other = other\n";
        let first = self.carriers[0].name;
        let Some((declaration, instance, signature)) = class else {
            self.views +=
                &format!("open :: {first} -> Hub\nopen = view{first}\nclose :: Hub -> {first}\nclose = close{first}\n");
            return (String::new(), first.to_owned());
        };
        self.views += &format!("{declaration}\n");
        for Carrier { name, .. } in &self.carriers {
            let instance = instance.replace("Tag", "#").replace('T', name).replace('#', "Tag");
            self.views += &format!("{instance}\n");
        }
        let (context, ty) = signature.split_once("=> ").unwrap_or_default();
        (format!("{context}=> "), ty.to_owned())
    }

    fn add_synonym(&mut self, random: &mut Rng, form: Form, is_general: bool, (context, ty): (&str, &str)) {
        let (name, arity) = (format!("P{}", self.synonyms.len()), form.arity());
        let is_twisted = !is_general && random.bool();
        let parameters: String = PARAMETERS[..arity].iter().map(|parameter| format!(" {parameter}")).collect();
        let pattern = match (is_twisted, random.bool()) {
            (true, true) => format!("(twist . open -> {})", form.write()),
            (true, false) => format!("(open -> (twist -> {}))", form.write()),
            (false, _) => format!("(open -> {})", form.write()),
        };
        self.views += &format!("pattern {name} :: {context}{}{ty}\n", "Bool -> ".repeat(arity));
        self.views += &format!("pattern {name}{parameters} <- {pattern}");
        let fill = |field: &Field| if *field == Field::Any { Field::Is(true) } else { *field };
        let faithful = Form(form.0, form.1.iter().map(fill).collect());
        let builder = match random.usize(..10) {
            0..2 => None,
            2 => Some(Builder::Loops),
            3 => Some(Builder::Builds(Form(form.0, faithful.1.iter().rev().copied().collect()))),
            4 => Some(Builder::Builds(Form::expression(random, arity))),
            _ => Some(Builder::Builds(faithful)),
        };
        let equation = match (&builder, random.usize(..3)) {
            (None, _) => String::new(),
            (Some(Builder::Loops), 0) if arity > 0 => format!("{name} = {name} . not"),
            (Some(Builder::Loops), _) => format!("{name}{parameters} = id ({name}{parameters})"),
            (Some(Builder::Builds(built)), 0) => format!("{name}{parameters} = close $ {}", built.write()),
            (Some(Builder::Builds(built)), 1) => {
                format!("{name}{parameters} = close hub where hub = {}", built.write())
            }
            (Some(Builder::Builds(built)), _) => {
                format!("{name}{parameters} | read \"False\" = error \"never\" | otherwise = close {}", built.write())
            }
        };
        let line = next_line(&self.views);
        self.views += &if equation.is_empty() { "\n".to_owned() } else { format!(" where {equation}\n") };
        self.synonyms.push(Synonym { name, arity, is_twisted, form, builder: builder.map(|builder| (line, builder)) });
    }

    fn add_function(&mut self, uses: Vec<Use>, has_catch_all: bool, ty: &str) {
        let name = format!("f{}", self.functions.len());
        self.uses += &format!("{name} :: {ty} -> Int\n");
        let mut clauses = Vec::new();
        for (at, used) in uses.into_iter().enumerate() {
            clauses.push((next_line(&self.uses), used.clone()));
            self.uses += &format!("{name} {} = {at}\n", self.write_use(&used));
        }
        if has_catch_all {
            self.uses += &format!("{name} _ = -1\n");
        }
        self.functions.push(Function { name, clauses, has_catch_all });
    }

    pub fn write_use(&self, (synonym, fields): &Use) -> String {
        write_fields(&self.synonyms[*synonym].name, fields)
    }

    pub fn values(carrier: &Carrier) -> Vec<Value> {
        let of_form =
            |(name, count): (&'static str, usize)| arguments(count).into_iter().map(move |fields| Value(name, fields));
        (carrier.values)(&HUBS.into_iter().flat_map(of_form).collect::<Vec<Value>>())
    }

    /// The arguments that a synonym gives for a value, if it matches.
    pub fn take_apart(&self, synonym: &Synonym, carrier: &Carrier, value: &Value) -> Option<Vec<Value>> {
        let hub = (carrier.open)(value);
        let twisted = self
            .twist
            .iter()
            .filter(|_| synonym.is_twisted)
            .find_map(|(from, to)| Some(to.build(&from.matches(&hub)?)));
        synonym.form.matches(&twisted.unwrap_or(hub))
    }

    pub fn matches(&self, (synonym, fields): &Use, carrier: &Carrier, value: &Value) -> bool {
        self.take_apart(&self.synonyms[*synonym], carrier, value).is_some_and(|given| bind(fields, &given).is_some())
    }

    /// The carrier that a finding's instance is for, such as `Carries TagPlain`.
    pub fn carrier_at(&self, instances: &[String]) -> Option<&'static Carrier> {
        match (instances, &self.carriers[..]) {
            ([], [only]) => Some(only),
            ([instance, ..], [_, _, ..]) => {
                self.carriers.iter().copied().find(|carrier| instance.contains(carrier.name))
            }
            _ => None,
        }
    }
}
