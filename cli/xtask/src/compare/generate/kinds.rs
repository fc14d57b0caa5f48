//! Declarations in which kinds decide which constructors can occur and which instances apply, and matches on them.
//!
//! Every type here is indexed by one type of any kind, and no pattern binds a variable. So any constructor may be
//! matched at any index: at worst the clause is inaccessible, which GHC only warns of.

use super::{Generator, block, join};

pub const EXTENSIONS: &str = "UnliftedDatatypes, UnliftedNewtypes";

pub const IMPORTS: &str = "import Data.Proxy (Proxy (..))
import Data.Type.Equality ((:~~:) (..), type (~~))
import GHC.Exts (Levity (..), RuntimeRep (..), TYPE, UnliftedType)
";

const COMMON_DECLARATIONS: &str = "data Side = L | R

data Step :: Side -> Type where
  GoL :: Step 'L
  GoR :: Step 'R

data Never (a :: k)

data Always a = Always

type Hollow :: UnliftedType
data Hollow

type Solid :: UnliftedType
data Solid = Solid | Dense";

/// A kind, and some types that have it.
#[derive(Clone, Copy, PartialEq)]
struct Sort {
    kind: &'static str,
    types: &'static [&'static str],
}

const SORTS: [Sort; 9] = [
    Sort { kind: "Type", types: &["Int", "Bool"] },
    Sort { kind: "Bool", types: &["'True", "'False"] },
    Sort { kind: "Nat", types: &["'Z", "('S 'Z)"] },
    Sort { kind: "(Type -> Type)", types: &["Maybe", "(Either Int)", "(Proxy :: Type -> Type)"] },
    Sort { kind: "(Bool -> Type)", types: &["(Proxy :: Bool -> Type)", "(Always :: Bool -> Type)"] },
    Sort { kind: "[Bool]", types: &["('[] :: [Bool])", "'[ 'True]"] },
    Sort { kind: "[Type]", types: &["('[] :: [Type])", "'[Int]"] },
    Sort { kind: "(Step 'L)", types: &["'GoL"] },
    Sort { kind: "(Step 'R)", types: &["'GoR"] },
];

/// A type of any kind, as the argument of an indexed type.
#[derive(Clone)]
struct Index {
    /// `None` if the kind is a variable.
    sort: Option<Sort>,
    text: String,
}

/// A pattern, and the only kind of index at which it is well-typed, if there is one.
#[derive(Clone)]
struct Case {
    sort: Option<Sort>,
    text: String,
}

/// A type of kind `forall k. k -> Type`.
#[derive(Clone)]
struct Indexed {
    name: String,
    cases: Vec<Case>,
}

/// What one module declares. Few sorts are used in each, so that they meet often.
struct Kinded {
    sorts: Vec<Sort>,
    types: Vec<Indexed>,
    /// Families that take an index and give a `Type`.
    families: Vec<String>,
}

impl Generator {
    pub fn declare_kinded(&mut self, is_faulty: bool) {
        self.declarations.push(COMMON_DECLARATIONS.to_owned());
        let count = self.random.usize(2..=4);
        let sorts = self.random.choose_multiple(SORTS, count);
        let mut world = Kinded { sorts, types: Vec::new(), families: Vec::new() };
        for _ in 0..self.random.usize(1..=2) {
            let declaration =
                if self.chance(50) { self.kinded_class(&mut world) } else { self.kinded_family(&mut world) };
            self.declarations.push(declaration);
        }
        for _ in 0..self.random.usize(2..=3) {
            let declaration = match self.random.u32(..100) {
                0..55 => self.kinded_gadt(&mut world),
                55..80 => self.kinded_box(&mut world),
                _ => self.kinded_data_family(&mut world),
            };
            self.declarations.push(declaration);
        }
        for _ in 0..self.random.usize(0..=2) {
            self.kinded_synonym(&mut world);
        }
        for _ in 0..self.random.usize(3..=5) {
            let function = if self.chance(15) { self.unlifted_function() } else { self.kinded_function(&world) };
            self.declarations.push(function);
        }
        if is_faulty {
            self.kinded_fault(&world);
        }
    }

    fn sort(&mut self, world: &Kinded) -> Sort {
        world.sorts[self.random.usize(..world.sorts.len())]
    }

    fn index_of(&mut self, sort: Sort, variable: &str) -> Index {
        let closed = sort.types[self.random.usize(..sort.types.len())];
        let text = if self.chance(50) { closed.to_owned() } else { format!("({variable} :: {})", sort.kind) };
        Index { sort: Some(sort), text }
    }

    fn any_index(&mut self, world: &Kinded, variable: &str) -> Index {
        let text = match self.random.u32(..100) {
            0..14 => variable.to_owned(),
            14..20 => format!("({variable} :: k)"),
            20..25 => format!("({variable} :: [k])"),
            25..30 => format!("({variable} :: k -> Type)"),
            30..33 => format!("({variable} :: Step s)"),
            _ => {
                let sort = self.sort(world);
                return self.index_of(sort, variable);
            }
        };
        Index { sort: None, text }
    }

    fn payload(&mut self) -> &'static str {
        self.one_of(["Void", "Void", "Int", "Bool"])
    }

    /// A field whose values depend on an index.
    fn kinded_field(&mut self, world: &Kinded, index: &str) -> String {
        let heads = world.families.iter().chain(world.types.iter().map(|ty| &ty.name));
        let head = self.pick(&heads.cloned().collect::<Vec<String>>()).unwrap_or_else(|| "Never".to_owned());
        format!("{}({head} {index})", if self.chance(80) { "!" } else { "" })
    }

    fn kinded_class(&mut self, world: &mut Kinded) -> String {
        let (class, family) = (self.fresh("Sorted"), self.fresh("Rep"));
        let takes_index = self.chance(50);
        let default = if takes_index {
            format!("type {family} a = {}", self.payload())
        } else {
            format!("type {family} = Never")
        };
        let mut members =
            vec![format!("type {family} {}", if takes_index { "(a :: k) :: Type" } else { ":: k -> Type" })];
        members.extend(self.chance(60).then_some(default));
        let mut text = format!("class {class} k where{}", block(&members));
        for sort in world.sorts.clone() {
            let right = if takes_index {
                format!("a = {}", self.payload())
            } else {
                format!("= {}", self.one_of(["Never", "Always"]))
            };
            text += &match self.random.u32(..100) {
                0..15 => String::new(),
                15..40 => format!("\ninstance {class} {}", sort.kind),
                _ => format!("\ninstance {class} {} where\n  type {family} {right}", sort.kind),
            };
        }
        world.families.push(family);
        text
    }

    fn kinded_family(&mut self, world: &mut Kinded) -> String {
        let (family, is_closed) = (self.fresh("Pick"), self.chance(55));
        let mut equations = Vec::new();
        for sort in world.sorts.clone() {
            let left = if self.chance(30) { format!("@{} a", sort.kind) } else { self.index_of(sort, "a").text };
            equations.push(format!("{family} {left} = {}", self.payload()));
        }
        if is_closed && self.chance(50) {
            equations.push(format!("{family} {} = {}", self.one_of(["a", "_", "(a :: [j])"]), self.payload()));
        }
        let head = match self.chance(60) || is_closed {
            true => format!("type {family} :: forall k. k -> Type\ntype family {family} a"),
            false => format!("type family {family} (a :: k) :: Type"),
        };
        world.families.push(family);
        match is_closed {
            true => format!("{head} where{}", block(&equations)),
            false => head + &join(equations.iter().map(|equation| format!("\ntype instance {equation}")), ""),
        }
    }

    fn kinded_gadt(&mut self, world: &mut Kinded) -> String {
        let name = self.fresh("Kinded");
        let (mut lines, mut cases) = (Vec::new(), Vec::new());
        for _ in 0..self.random.usize(2..=4) {
            let (constructor, index) = (self.fresh("Q"), self.any_index(world, "a").text);
            let has_field = self.chance(35);
            let field = if has_field { self.kinded_field(world, &index) + " -> " } else { String::new() };
            lines.push(match self.chance(15) {
                true => format!("{constructor} :: (b ~~ {index}) => {field}{name} b"),
                false => format!("{constructor} :: {field}{name} {index}"),
            });
            cases.push(Case { sort: None, text: if has_field { format!("({constructor} _)") } else { constructor } });
        }
        let head = match self.random.u32(..3) {
            0 => format!("type {name} :: forall k. k -> Type\ndata {name} a"),
            1 => format!("type {name} :: j -> Type\ndata {name} (a :: k)"),
            _ => format!("type {name} :: forall {{k}}. k -> Type\ndata {name} a"),
        };
        world.types.push(Indexed { name, cases });
        format!("{head} where{}", block(&lines))
    }

    fn kinded_box(&mut self, world: &mut Kinded) -> String {
        let name = self.fresh("Box");
        let constructors: Vec<String> = (0..self.random.usize(1..=3)).map(|_| self.fresh("B")).collect();
        let alternatives: Vec<String> =
            constructors.iter().map(|one| format!("{one} {}", self.kinded_field(world, "a"))).collect();
        let cases = constructors.iter().map(|one| Case { sort: None, text: format!("({one} _)") }).collect();
        let text = format!("data {name} {} = {}", self.one_of(["a", "(a :: k)"]), alternatives.join(" | "));
        world.types.push(Indexed { name, cases });
        text
    }

    fn kinded_data_family(&mut self, world: &mut Kinded) -> String {
        let name = self.fresh("Sing");
        let mut text = format!("data family {name} {}", self.one_of(["(a :: k)", ":: k -> Type"]));
        let mut cases = Vec::new();
        for sort in world.sorts.clone() {
            let mut lines = Vec::new();
            for index in sort.types.iter().chain(&["a"]).take(self.random.usize(..=3)) {
                let constructor = self.fresh("S");
                lines.push(format!("{constructor} :: {name} ({index} :: {})", sort.kind));
                cases.push(Case { sort: Some(sort), text: constructor });
            }
            let head = self.one_of([format!("(a :: {})", sort.kind), format!(":: {} -> Type", sort.kind)]);
            text += &format!("\ndata instance {name} {head} where{}", block(&lines));
        }
        world.types.push(Indexed { name, cases });
        text
    }

    /// A synonym for one case of a type, with a signature or without.
    fn kinded_synonym(&mut self, world: &mut Kinded) {
        let at = self.random.usize(..world.types.len());
        let Some(case) = self.pick(&world.types[at].cases) else { return };
        let (name, ty) = (self.fresh("Like"), world.types[at].name.clone());
        let sort = case.sort.or_else(|| self.chance(30).then(|| self.sort(world)));
        let signature = match sort {
            Some(sort) => format!("pattern {name} :: {ty} (a :: {})\n", sort.kind),
            None if self.chance(50) => String::new(),
            None => format!(
                "pattern {name} :: {}{ty} a\n",
                self.one_of(["", "forall k (a :: k). ", "forall {k} (a :: k). "])
            ),
        };
        self.declarations.push(format!("{signature}pattern {name} <- {}", case.text));
        world.types[at].cases.push(Case { sort, text: name });
    }

    fn kinded_function(&mut self, world: &Kinded) -> String {
        let (name, index) = (self.fresh("kinded"), self.any_index(world, "x"));
        let mut columns: Vec<(String, Vec<String>)> = Vec::new();
        if self.chance(20) {
            let other = self.any_index(world, "y");
            columns.push((format!("({} :~~: {})", index.text, other.text), vec!["HRefl".to_owned()]));
        }
        for _ in 0..self.one_of([1, 1, 2]) {
            let ty = &world.types[self.random.usize(..world.types.len())];
            let cases = ty.cases.iter().filter(|case| case.sort.is_none() || case.sort == index.sort);
            columns.push((format!("{} {}", ty.name, index.text), cases.map(|case| case.text.clone()).collect()));
        }
        if self.chance(15)
            && let Some(family) = self.pick(&world.families)
        {
            columns.push((format!("{family} {}", index.text), Vec::new()));
        }
        self.function_over(&name, &columns)
    }

    /// A match on types whose kinds say that they have no bottom.
    fn unlifted_function(&mut self) -> String {
        let (name, holder, full, other) =
            (self.fresh("unlifted"), self.fresh("Holder"), self.fresh("H"), self.fresh("H"));
        let content = self.one_of(["Hollow", "Solid"]);
        let (declaration, ty) = match self.random.u32(..4) {
            0 => (format!("data {holder} (a :: UnliftedType) = {full} a | {other}"), format!("{holder} {content}")),
            1 => (format!("data {holder} = {full} {content} | {other}"), holder),
            2 => {
                let wrapper = self.fresh("Wrap");
                let text = format!(
                    "newtype {wrapper} (a :: TYPE r) = {wrapper} a\ndata {holder} = {full} ({wrapper} {content}) | {other}"
                );
                (text, holder)
            }
            _ => {
                let signature =
                    format!("type {holder} :: forall l. Type -> TYPE ('BoxedRep l)\ndata family {holder} a");
                let instance = format!("{holder} @{} Int", self.one_of(["'Lifted", "'Unlifted"]));
                (format!("{signature}\ndata instance {instance} = {full} {content} | {other}"), instance)
            }
        };
        let mut columns = vec![(ty, vec![format!("({full} _)"), other])];
        columns.extend(self.chance(30).then(|| (content.to_owned(), Vec::new())));
        format!("{declaration}\n\n{}", self.function_over(&name, &columns))
    }

    /// Each column is a type and the patterns that fit it. Some rows are left out, and some end in an empty `case`.
    fn function_over(&mut self, name: &str, columns: &[(String, Vec<String>)]) -> String {
        let mut rows: Vec<Vec<String>> = vec![Vec::new()];
        for (_, cases) in columns {
            let mut longer = Vec::new();
            for row in &rows {
                let mut patterns: Vec<&str> = cases.iter().map(String::as_str).filter(|_| self.chance(70)).collect();
                if patterns.is_empty() || self.chance(20) {
                    patterns.push(self.one_of(["_", "_", "!_"]));
                }
                longer.extend(patterns.into_iter().map(|pattern| [&row[..], &[pattern.to_owned()]].concat()));
            }
            rows = longer;
        }
        let mut clause = |row: &Vec<String>| match row.split_last() {
            Some((last, earlier)) if last == "_" && self.chance(60) => {
                format!("{name} {} z = case z of {{}}", earlier.join(" "))
            }
            _ => format!("{name} {} = 0", row.join(" ")),
        };
        let clauses = join(rows.iter().take(10).map(&mut clause), "\n");
        format!("{name} :: {} -> Int\n{clauses}", join(columns.iter().map(|(ty, _)| ty), " -> "))
    }

    fn kinded_fault(&mut self, world: &Kinded) {
        let (name, [one, other]) = (self.fresh("Faulty"), [0, 1].map(|at| world.sorts[at]));
        let (signed, ty) =
            (format!("pattern {name} :: Proxy (a :: {})\npattern {name} = Proxy", one.kind), other.types[0]);
        let fault = match self.random.u32(..4) {
            0 => format!("{signed}\n\nmisused :: Proxy {ty} -> Int\nmisused {name} = 0"),
            1 => format!("{signed}\n\nmisused :: Proxy {ty}\nmisused = {name}"),
            2 => format!("pattern {name} :: Proxy ({ty} :: {})\npattern {name} <- Proxy", one.kind),
            _ => format!("{signed}\n\npattern General :: Proxy (a :: k)\npattern General <- {name}"),
        };
        self.declarations.push(fault);
    }
}
