//! What declarations say about constructors, synonyms and types, looked up once for each module that is checked.

mod alternative;
mod doubt;
mod evident;
mod shape;
mod typing;
mod unseen;

use std::cell::{Cell, OnceCell, RefCell};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub use self::alternative::{Alternative, Constant, Context, Exactness, Kind, Set, SetOrigin};
pub use self::shape::{MAX_NEWTYPE_LAYERS, Shape};
use crate::facts::Cause;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::address;
use crate::resolve::names::stem;
use crate::resolve::program::pragma_members;
use crate::resolve::{Bracket, DefId, ModuleId, Namespace};
use crate::syntax::ast::{self, DataKeyword, Decl, DeclKind, Strictness};
use crate::syntax::extensions::Extension;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::{PatternType, Ty, Type};

/// The members of a longer set are looked up in a hash table, which keeps a match on all of them linear.
const MAX_SCANNED_MEMBERS: usize = 64;

type LiteralKey<'t> = (Constant<'t>, Exactness, Option<u32>);
/// By the head of their members' type, which is `None` for a type variable.
type SetsByType<'t> = FxHashMap<Option<DefId>, Vec<&'t Set<'t>>>;

pub struct Catalogue<'e, 't> {
    pub engine: &'e Engine<'t>,
    by_def: RefCell<FxHashMap<DefId, &'t Alternative<'t>>>,
    unknowns_at_types: RefCell<FxHashMap<(DefId, String), &'t Alternative<'t>>>,
    literals: RefCell<FxHashMap<LiteralKey<'t>, &'t Alternative<'t>>>,
    /// By the address of the declaration, or the first member of a built-in set.
    sets: RefCell<FxHashMap<usize, &'t Set<'t>>>,
    syntax_sets: RefCell<FxHashMap<DefId, &'t Set<'t>>>,
    members_of_long_sets: RefCell<FxHashMap<u32, FxHashSet<DefId>>>,
    refining_sets: OnceCell<SetsByType<'t>>,
    /// Whether each type constructor evidently has values.
    evident: RefCell<FxHashMap<DefId, bool>>,
}

impl<'e, 't> Catalogue<'e, 't> {
    pub fn new(engine: &'e Engine<'t>) -> Catalogue<'e, 't> {
        Catalogue {
            engine,
            by_def: RefCell::default(),
            unknowns_at_types: RefCell::default(),
            literals: RefCell::default(),
            sets: RefCell::default(),
            syntax_sets: RefCell::default(),
            members_of_long_sets: RefCell::default(),
            refining_sets: OnceCell::new(),
            evident: RefCell::default(),
        }
    }

    /// An alternative that belongs to no set.
    fn bare(&self, kind: Kind<'t>) -> Alternative<'t> {
        let number = self.engine.fresh_number();
        Alternative {
            number,
            kind,
            sets: &[],
            refines: false,
            strict_fields: &[],
            possibly_empty_fields: Cell::new(None),
            is_plain: Cell::new(None),
            bare_name: if let Kind::Unknown(def) = kind { stem(def) } else { None },
            seen_arity: Cell::new(0),
            doubt: None,
            unseen_set: None,
        }
    }

    pub fn literal(&self, constant: Constant<'t>, exactness: Exactness) -> &'t Alternative<'t> {
        self.literal_at(constant, exactness, None)
    }

    /// Literals whose types mention different variables are different alternatives.
    pub fn literal_at(
        &self,
        constant: Constant<'t>,
        exactness: Exactness,
        variable: Option<u32>,
    ) -> &'t Alternative<'t> {
        let create = || self.engine.alloc(self.bare(Kind::Literal(constant, exactness)));
        self.literals.borrow_mut().entry((constant, exactness, variable)).or_insert_with(create)
    }

    pub fn alternative(&self, def: DefId) -> &'t Alternative<'t> {
        if let Some(known) = self.by_def.borrow().get(&def) {
            return known;
        }
        let alternative = self.engine.alloc(self.describe(def));
        self.by_def.borrow_mut().insert(def, alternative);
        alternative
    }

    /// An unknown constructor as another alternative than it is at other types. `types` is any text that tells them apart.
    pub fn unknown_at(&self, def: DefId, types: String) -> &'t Alternative<'t> {
        self.unknowns_at_types.borrow_mut().entry((def, types)).or_insert_with(|| self.engine.alloc(self.describe(def)))
    }

    fn describe(&self, def: DefId) -> Alternative<'t> {
        let engine = self.engine;
        let mut sets = self.pragma_sets(def);
        let (mut strict_fields, mut doubt): (&[u32], _) = (&[], None);
        let (kind, refines) = match engine.definition(def) {
            _ if def.module == ModuleId::SYNTAX && def.is_resolved() => {
                sets.insert(0, self.syntax_set(def));
                (Kind::Constructor(def), false)
            }
            Some(Definition::Constructor(data, _)) if data.keyword == DataKeyword::Newtype => {
                (Kind::Newtype(def), false)
            }
            Some(Definition::Constructor(data, constructor)) => {
                sets.insert(0, self.data_set(def.module, data));
                doubt = self.doubt_of_constructor(def.module, data, constructor);
                if doubt.is_none() {
                    strict_fields = self.strict_fields(def.module, data, constructor);
                }
                let may_refine = constructor.result.is_some() || !constructor.context.is_empty();
                (Kind::Constructor(def), may_refine && self.refines(engine.pattern_type(def)))
            }
            // Later versions of a library add pragmas for its synonyms.
            Some(Definition::Synonym(..)) if sets.is_empty() && !engine.trust(def).has_all_constructors() => {
                (Kind::Unknown(def), false)
            }
            Some(Definition::Synonym(..)) => {
                let ty = engine.pattern_type(def);
                (Kind::Synonym(def, self.context(ty)), self.refines(ty))
            }
            _ => (Kind::Unknown(def), false),
        };
        let unseen_set = self.doubt_of_membership(def, matches!(kind, Kind::Synonym(..)));
        Alternative { sets: engine.list(sets), refines, strict_fields, doubt, unseen_set, ..self.bare(kind) }
    }

    fn context(&self, ty: Option<&PatternType<'t>>) -> Context {
        let Some(ty) = ty else { return Context::Unknown };
        let context_of = |constraint: Ty<'t>| match *self.engine.normal(constraint, &Givens::NONE) {
            Type::Unknown if matches!(constraint, Type::Unknown) => Context::Unknown,
            Type::Con(def, []) if def.bracket().is_some() => Context::None,
            _ => Context::Required,
        };
        let has = |wanted: Context| ty.required.iter().any(|&constraint| context_of(constraint) == wanted);
        [Context::Required, Context::Unknown].into_iter().find(|&context| has(context)).unwrap_or(Context::None)
    }

    /// # A constraint that may turn out to be an equality
    ///
    /// ```haskell
    /// data Dict c = c => Dict    -- `Dict (a ~ Int)` refines `a`, and `Dict (Int ~ Bool)` has no values
    /// ```
    ///
    /// The same goes for an unseen constraint on a parameter of the type.
    fn refines(&self, ty: Option<&PatternType<'t>>) -> bool {
        let Some(ty) = ty.filter(|ty| !ty.provided.is_empty()) else { return ty.is_none() };
        let has_parameter = |&constraint: &Ty<'t>| ty.universals.iter().any(|&it| self.engine.mentions(constraint, it));
        let says_more = |givens: Givens<'t>| {
            givens.equalities > 0
                || givens.is_open_ended()
                || givens.classes.iter().any(|class| matches!(class, Type::Stuck(..) | Type::App(..)))
                || givens.unknown_constraints.iter().any(has_parameter)
        };
        self.engine.assume(&Givens::NONE, ty.provided).map_or(true, says_more)
    }

    /// The fields that cannot be bottom: strict ones, and those of an unlifted type that may be empty.
    fn strict_fields(
        &self,
        module: ModuleId,
        data: &'t ast::Data<'t>,
        constructor: &'t ast::Constructor<'t>,
    ) -> &'t [u32] {
        let has = |extension: Extension| module.is_source() && self.engine.has(module, extension);
        let (by_default, may_be_unlifted) =
            (has(Extension::StrictData), has(Extension::UnliftedDatatypes) || has(Extension::UnliftedNewtypes));
        let is_strict = |field: &'t ast::Field<'t>| match field.strictness {
            Strictness::Unmarked => {
                by_default || may_be_unlifted && self.engine.is_unlifted_field(module, data, &field.ty)
            }
            mark => mark == Strictness::Strict,
        };
        self.engine.list((0..).zip(constructor.fields).filter(|&(_, field)| is_strict(field)).map(|(at, _)| at))
    }

    fn new_set(
        &self,
        members: &mut dyn ExactSizeIterator<Item = DefId>,
        origin: SetOrigin<'t>,
        restriction: Option<DefId>,
        doubt: Option<&'static Cause>,
    ) -> &'t Set<'t> {
        let mut seen = FxHashSet::with_capacity_and_hasher(members.len(), FxBuildHasher);
        let mut distinct = Vec::with_capacity(members.len());
        distinct.extend(members.filter(|&member| seen.insert(member)));
        self.engine.alloc(Set {
            number: self.engine.fresh_number(),
            members: self.engine.arena.alloc_slice_copy(&distinct),
            origin,
            restriction,
            doubt,
            always_possible: Cell::new(None),
            search_order: Cell::new(None),
        })
    }

    pub fn data_set(&self, module: ModuleId, data: &'t ast::Data<'t>) -> &'t Set<'t> {
        let constructors = if data.keyword == DataKeyword::TypeData { &[] } else { data.constructors };
        let mut members = constructors.iter().map(|constructor| DefId {
            module,
            space: Namespace::Value,
            name: constructor.name.symbol,
        });
        let create = || self.new_set(&mut members, SetOrigin::Data, None, self.doubt_of_data(module, data));
        self.sets.borrow_mut().entry(address(data)).or_insert_with(create)
    }

    /// The constructors of a list, tuple or sum, given one of them or the type.
    pub fn syntax_set(&self, def: DefId) -> &'t Set<'t> {
        let members: Vec<DefId> = match def.bracket() {
            Some(Bracket::Tuple { .. }) => vec![def.sibling(Namespace::Value, def.name)],
            Some(Bracket::Sum { arity, .. }) => {
                (0..arity).map(|alternative| DefId::sum_constructor(alternative, arity)).collect()
            }
            None => vec![DefId::NIL, DefId::CONS],
        };
        self.syntax_sets
            .borrow_mut()
            .entry(members[0])
            .or_insert_with(|| self.new_set(&mut members.into_iter(), SetOrigin::Data, None, None))
    }

    pub fn pragma_set(&self, module: ModuleId, pragma: &'t Decl<'t>) -> &'t Set<'t> {
        let engine = self.engine;
        self.sets.borrow_mut().entry(address(pragma)).or_insert_with(|| {
            let mut members =
                pragma_members(pragma).iter().map(|name| engine.resolve_name(module, Namespace::Value, name));
            let restriction = match pragma.kind {
                DeclKind::Complete(_, Some(name)) => Some(engine.resolve_name(module, Namespace::Type, name)),
                _ => None,
            };
            self.new_set(
                &mut members,
                SetOrigin::Pragma(module, pragma),
                restriction,
                self.doubt_of_pragma(module, pragma),
            )
        })
    }

    /// The visible sets, other than its data type's, that a constructor or synonym belongs to.
    pub fn pragma_sets(&self, def: DefId) -> Vec<&'t Set<'t>> {
        let engine = self.engine;
        let mut sets: Vec<&'t Set<'t>> = Vec::new();
        for (module, pragma) in engine.program.pragmas_naming(def) {
            if engine.program.sees(engine.here.id, module) {
                let set = self.pragma_set(module, pragma);
                if self.has_member(set, def) && sets.iter().all(|other| other.number != set.number) {
                    sets.push(set);
                }
            }
        }
        for members in engine.program.configured_sets.iter().filter(|members| members.contains(&def)) {
            let create = || self.new_set(&mut members.iter().copied(), SetOrigin::Configuration, None, None);
            sets.push(self.sets.borrow_mut().entry(address(members)).or_insert_with(create));
        }
        sets
    }

    fn has_member(&self, set: &Set<'t>, def: DefId) -> bool {
        if set.members.len() <= MAX_SCANNED_MEMBERS {
            return set.members.contains(&def);
        }
        let mut members = self.members_of_long_sets.borrow_mut();
        members.entry(set.number).or_insert_with(|| set.members.iter().copied().collect()).contains(&def)
    }

    /// The visible pragmas for a type whose members types can rule out, so that they matter even when unmatched.
    pub fn refining_sets(&self, ty: DefId) -> &[&'t Set<'t>] {
        self.refining_sets_by_type().get(&Some(ty)).map_or(&[], Vec::as_slice)
    }

    /// Whether there is such a pragma whose members match values of any type.
    pub fn has_refining_set_of_any_type(&self) -> bool {
        self.refining_sets_by_type().contains_key(&None)
    }

    fn refining_sets_by_type(&self) -> &SetsByType<'t> {
        let engine = self.engine;
        self.refining_sets.get_or_init(|| {
            let mut index = SetsByType::default();
            let visible =
                engine.program.refining_pragmas().filter(|&(module, _)| engine.program.sees(engine.here.id, module));
            for set in visible.map(|(module, pragma)| self.pragma_set(module, pragma)) {
                if set.members.iter().all(|&member| self.alternative(member).refines) {
                    let results = || set.members.iter().map(|&member| Some(engine.pattern_type(member)?.result));
                    let head = results().find_map(|result| Some(engine.head(result?, &Givens::NONE)?.0));
                    if head.is_some() || results().all(|result| matches!(result, Some(Type::Bound(_)))) {
                        index.entry(head.or(set.restriction)).or_default().push(set);
                    }
                }
            }
            index
        })
    }
}
