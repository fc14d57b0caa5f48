//! Random types and patterns.

use fastrand::Rng;

use crate::pattern::{Pattern, Variable};
use crate::world::{BOOL, Field, Head, HeadId, Meaning, PAIR, Type, TypeId, VOID, Value, World};

/// No type has more values than this before abstract synonyms multiply them.
const MAX_VALUES: usize = 30;

/// The variables that a pattern has bound.
pub type Scope = Vec<(Variable, TypeId)>;

pub struct Generator {
    pub random: Rng,
    pub world: World,
    /// Constructors that no pattern names.
    pub hidden: Vec<HeadId>,
    pub uses_void: bool,
}

impl Generator {
    /// Starts with `Bool` and `Void`.
    pub fn new(seed: u64) -> Generator {
        let mut generator =
            Generator { random: Rng::with_seed(seed), world: World::default(), hidden: Vec::new(), uses_void: true };
        generator.add_library_type("Bool", &[("False", &[]), ("True", &[])]);
        generator.add_library_type("Void", &[]);
        generator
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }

    pub fn fresh_variable(&mut self) -> Variable {
        self.world.variable_count += 1;
        self.world.variable_count - 1
    }

    /// A type with at most `limit` values, else `Bool`. Later types are richer, and likelier.
    pub fn type_within(&mut self, limit: usize) -> TypeId {
        let types = &self.world.types;
        let fits = |&ty: &TypeId| {
            types[ty].values.len() <= limit && !self.is_deeply_empty(ty) && (ty != VOID || self.uses_void)
        };
        let fitting: Vec<TypeId> = (0..types.len()).filter(fits).collect();
        self.random.choice(&fitting).max(self.random.choice(&fitting)).copied().unwrap_or(BOOL)
    }

    /// GHC looks only so deep for the reason why a type is empty.
    fn is_deeply_empty(&self, ty: TypeId) -> bool {
        let is_empty = |ty: TypeId| self.world.types[ty].values.len() == 1;
        let constructors = self.world.types[ty].constructors.iter();
        let mut fields = constructors.flat_map(|&constructor| &self.world.heads[constructor].fields);
        is_empty(ty) && fields.any(|field| field.ty != VOID && is_empty(field.ty))
    }

    pub fn add_numbers(&mut self) {
        self.add_library_type("Int", &[("0", &[]), ("1", &[]), ("2", &[])]);
        // The last one stands for all other numbers.
        self.hidden.push(self.world.heads.len() - 1);
    }

    fn add_library_type(&mut self, name: &str, constructors: &[(&str, &[TypeId])]) -> TypeId {
        let ty = self.world.types.len();
        if let Some(known) = self.world.types.iter().position(|ty| ty.name == name) {
            return known;
        }
        let head = |&(name, fields): &(&str, &[TypeId])| {
            let fields = fields.iter().map(|&ty| Field { ty, is_strict: false }).collect();
            Head { name: name.to_owned(), ty, fields, is_record: false, meaning: Meaning::Constructor }
        };
        self.declare(name.to_owned(), true, constructors.iter().map(head).collect())
    }

    fn declare(&mut self, name: String, is_from_library: bool, heads: Vec<Head>) -> TypeId {
        let world = &mut self.world;
        let constructors: Vec<HeadId> = heads.into_iter().map(|head| world.add_head(head)).collect();
        let mut values = vec![Value::Bottom];
        for &constructor in &constructors {
            let rows = world.arguments_of(constructor).into_iter();
            let built = rows.map(|row| world.construct(constructor, row));
            values.extend(built.filter(|value| !value.is_bottom()));
        }
        world.types.push(Type { name, is_from_library, constructors, values });
        world.types.len() - 1
    }

    pub fn add_type(&mut self) -> TypeId {
        let (ty, one, other) = (self.world.types.len(), self.type_within(MAX_VALUES / 4), self.type_within(4));
        let (first, second) = (self.world.types[one].name.clone(), self.world.types[other].name.clone());
        let heads = match self.random.usize(..10) {
            0 => return self.add_library_type(&format!("(Maybe {first})"), &[("Nothing", &[]), ("Just", &[one])]),
            1 => return self.add_library_type(&format!("({first}, {second})"), &[(PAIR, &[one, other])]),
            2 | 3 => {
                // Like a strict field, a newtype of bottom is bottom.
                let fields = vec![Field { ty: self.type_within(MAX_VALUES), is_strict: true }];
                vec![Head { name: format!("N{ty}"), ty, fields, is_record: self.one_in(4), meaning: Meaning::Newtype }]
            }
            _ => {
                let count = self.random.usize(1..=4);
                (0..count).map(|at| self.constructor(format!("K{ty}c{at}"), ty, MAX_VALUES / count)).collect()
            }
        };
        self.declare(format!("T{ty}"), false, heads)
    }

    fn constructor(&mut self, name: String, ty: TypeId, limit: usize) -> Head {
        let arity = self.random.usize(..=2);
        let types = self.types_within(arity, limit).into_iter();
        let fields: Vec<Field> = types.map(|ty| Field { ty, is_strict: self.one_in(2) }).collect();
        Head { name, ty, is_record: !fields.is_empty() && self.one_in(3), fields, meaning: Meaning::Constructor }
    }

    /// Up to `count` types that have at most `limit` rows of values.
    pub fn types_within(&mut self, count: usize, mut limit: usize) -> Vec<TypeId> {
        let mut types = Vec::new();
        while types.len() < count && limit >= self.world.types[BOOL].values.len() {
            let ty = self.type_within(limit);
            limit /= self.world.types[ty].values.len();
            types.push(ty);
        }
        types
    }

    /// Binds variables only if there is a scope to put them in.
    pub fn pattern(&mut self, ty: TypeId, depth: usize, mut scope: Option<&mut Scope>) -> Pattern {
        let mut pattern = match self.random.usize(..20) {
            _ if depth == 0 => Pattern::Wildcard,
            0..=2 => Pattern::Wildcard,
            3 | 4 => Pattern::Or(vec![self.test(ty, depth, None), self.pattern(ty, depth, None)]),
            5..=9 => self.view(ty, depth, scope.as_deref_mut()),
            _ => self.test(ty, depth, scope.as_deref_mut()),
        };
        let odds = if matches!(pattern, Pattern::Wildcard) { 2 } else { 8 };
        if let Some(scope) = scope.filter(|_| self.one_in(odds)) {
            let variable = self.fresh_variable();
            scope.push((variable, ty));
            pattern = Pattern::As(variable, Box::new(pattern));
        }
        if self.one_in(10) { Pattern::Bang(Box::new(pattern)) } else { pattern }
    }

    fn view(&mut self, ty: TypeId, depth: usize, scope: Option<&mut Scope>) -> Pattern {
        let views = &self.world.views;
        let fitting: Vec<usize> = (0..views.len()).filter(|&view| views[view].from == ty).collect();
        match self.random.choice(fitting) {
            Some(view) => Pattern::View(view, Box::new(self.test(views[view].to, depth, scope))),
            None => self.test(ty, depth, scope),
        }
    }

    /// A constructor, literal or synonym, if the type has one.
    pub fn test(&mut self, ty: TypeId, depth: usize, mut scope: Option<&mut Scope>) -> Pattern {
        let heads = &self.world.heads;
        let fits = |&head: &HeadId| heads[head].ty == ty && !self.hidden.contains(&head);
        let Some(head) = self.random.choice((0..heads.len()).filter(fits).collect::<Vec<HeadId>>()) else {
            return Pattern::Wildcard;
        };
        let mut fields: Vec<(usize, Field)> = heads[head].fields.iter().copied().enumerate().collect();
        if heads[head].is_record {
            self.random.shuffle(&mut fields);
            fields.truncate(self.random.usize(..=fields.len() + 1));
        }
        let inner = |(at, field): (usize, Field)| {
            let depth = if self.one_in(3) { 0 } else { depth - 1 };
            (at, self.pattern(field.ty, depth, scope.as_deref_mut()))
        };
        Pattern::Apply(head, fields.into_iter().map(inner).collect())
    }
}
