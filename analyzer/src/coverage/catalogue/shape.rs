//! What a type's values are made of, as far as its declaration tells.

use super::{Alternative, Catalogue, Kind, Set};
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, ModuleId, Namespace, known};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DataKeyword};
use crate::types::Fit;
use crate::types::givens::Givens;
use crate::types::{PatternType, Substitution, Ty, Type};
use crate::with_stack;

/// Recursive newtypes unwrap forever.
pub const MAX_NEWTYPE_LAYERS: usize = 100;

/// How many constructors deep a type is searched for why it may be empty.
const MAX_LAYERS_OPENED: u32 = 3;

/// What a type's values are made of.
pub enum Shape<'t> {
    Constructors(&'t Set<'t>),
    Newtype(&'t Alternative<'t>, Ty<'t>),
    /// Functions, primitives and type variables.
    Abstract,
    Unknown,
}

impl<'t> Catalogue<'_, 't> {
    pub fn shape(&self, ty: Ty<'t>, givens: &Givens<'t>) -> Shape<'t> {
        let engine = self.engine;
        let normal = engine.normal(ty, givens);
        let def = match *normal {
            Type::Con(def, _) => def,
            Type::Unknown | Type::Meta(_) | Type::Bound(_) => return Shape::Unknown,
            Type::App(Type::Meta(_) | Type::Bound(_), _) => return Shape::Unknown,
            Type::Stuck(..) if engine.any_part(normal, &mut |part| matches!(part, Type::Bound(_) | Type::Meta(_))) => {
                return Shape::Unknown;
            }
            _ => return Shape::Abstract,
        };
        match engine.definition(def) {
            _ if def == DefId::ARROW => Shape::Abstract,
            _ if def.module == ModuleId::SYNTAX => Shape::Constructors(self.syntax_set(def)),
            Some(Definition::Data(data)) => self.data_shape(def.module, data, normal, givens),
            Some(Definition::Family(_)) => {
                let instances = engine.family_instances(def);
                let Type::Con(_, arguments) = *normal else { return Shape::Unknown };
                let mut is_certain = !instances.partial;
                for &(head, module, data) in instances.data {
                    let Type::Con(_, templates) = *head else { continue };
                    let pairs = templates.iter().copied().zip(arguments.iter().copied());
                    match engine.fit_all(pairs, &mut Substitution::new(), givens) {
                        Fit::Yes => return self.data_shape(module, data, normal, givens),
                        Fit::Unknown => is_certain = false,
                        Fit::Open | Fit::No => {}
                    }
                }
                if is_certain { Shape::Abstract } else { Shape::Unknown }
            }
            _ => Shape::Abstract,
        }
    }

    fn data_shape(&self, module: ModuleId, data: &'t ast::Data<'t>, ty: Ty<'t>, givens: &Givens<'t>) -> Shape<'t> {
        match (data.keyword, data.constructors) {
            _ if matches!(*ty, Type::Con(def, _) if is_abstract(module, data, def)) => Shape::Abstract,
            (DataKeyword::Newtype, [constructor]) => {
                let alternative =
                    self.alternative(DefId { module, space: Namespace::Value, name: constructor.name.symbol });
                let Some(signature @ PatternType { arguments: [field], .. }) = self.signature(alternative) else {
                    return Shape::Unknown;
                };
                Shape::Newtype(alternative, self.engine.substitute(field, &self.universals(signature, ty, givens).0))
            }
            _ => Shape::Constructors(self.data_set(module, data)),
        }
    }

    /// The strict fields whose declared types do not show that they have values.
    pub fn possibly_empty_fields(&self, alternative: &'t Alternative<'t>) -> &'t [u32] {
        if alternative.strict_fields.is_empty() {
            return &[];
        }
        alternative.possibly_empty_fields.get().unwrap_or_else(|| {
            // A recursive type meets itself on the way, and must then look at every strict field.
            alternative.possibly_empty_fields.set(Some(alternative.strict_fields));
            let written = alternative.def().and_then(|def| match self.engine.definition(def)? {
                Definition::Constructor(_, constructor) => Some((def.module, constructor.fields)),
                _ => None,
            });
            let may_be_empty = |&at: &u32| {
                let declared = || self.signature(alternative)?.arguments.get(at as usize);
                !written.is_some_and(|(module, fields)| self.evidently_has_values(module, &fields[at as usize].ty))
                    && declared().is_none_or(|&ty| !self.is_always_inhabited(ty))
            };
            let found = self.engine.list(alternative.strict_fields.iter().copied().filter(may_be_empty));
            alternative.possibly_empty_fields.set(Some(found));
            found
        })
    }

    /// Whether a declared type has a value whatever its variables stand for.
    pub fn is_always_inhabited(&self, mut ty: Ty<'t>) -> bool {
        for _ in 0..MAX_NEWTYPE_LAYERS {
            if matches!(*ty, Type::Con(def, _) if def.is_resolved() && self.is_evidently_inhabited(def)) {
                return true;
            }
            if self.has_refining_sets(ty, &Givens::NONE) {
                return false;
            }
            match self.shape(ty, &Givens::NONE) {
                Shape::Newtype(_, field) => ty = field,
                Shape::Unknown => return self.is_always_assumed_inhabited(ty),
                Shape::Abstract => {
                    let engine = self.engine;
                    let Some((def, _)) = engine.head(ty, &Givens::NONE) else { return false };
                    return !engine.is_type_or_data_family(def);
                }
                Shape::Constructors(set) => {
                    let mut members = set.members.iter().map(|&member| self.alternative(member));
                    return members.any(|member| with_stack(|| self.always_has_values(member)));
                }
            }
        }
        true
    }

    fn always_has_values(&self, member: &'t Alternative<'t>) -> bool {
        is_always_present(member) && self.possibly_empty_fields(member).is_empty()
    }

    /// Whether some part of a type may have no values, though its variables have.
    pub fn may_mention_empty_type(&self, ty: Ty<'t>) -> bool {
        self.mentions_empty_within(ty, MAX_LAYERS_OPENED)
    }

    fn mentions_empty_within(&self, ty: Ty<'t>, layers: u32) -> bool {
        self.engine.any_part(ty, &mut |part| {
            matches!(part, Type::Con(def, _) if def.is_resolved())
                && !self.is_always_inhabited(part)
                && !self.is_inhabited_if_arguments_are(part, layers)
        })
    }

    /// # A type that is empty only through its arguments
    ///
    /// ```haskell
    /// data Located a = Located !Position !a
    /// ```
    ///
    /// `Located Void` has no values, but whoever looks at every part of that type finds the `Void` itself.
    fn is_inhabited_if_arguments_are(&self, ty: Ty<'t>, layers: u32) -> bool {
        let is_safe = |field: Ty<'t>, universals: &[Symbol]| {
            matches!(*field, Type::Bound(name) if universals.contains(&name))
                || matches!(field, Type::Con(def, _) if def.is_resolved())
                    && self.is_inhabited_if_arguments_are(field, layers - 1)
                    && !self.mentions_empty_within(field, layers - 1)
        };
        let has_values = |member: &'t Alternative<'t>, fields: &[u32]| {
            self.signature(member).filter(|_| is_always_present(member)).is_some_and(|signature| {
                let declared = |at: u32| signature.arguments.get(at as usize);
                signature.existentials.is_empty()
                    && fields.iter().all(|&at| declared(at).is_some_and(|field| is_safe(field, signature.universals)))
            })
        };
        layers > 0
            && !self.has_refining_sets(ty, &Givens::NONE)
            && match self.shape(ty, &Givens::NONE) {
                Shape::Newtype(constructor, _) => has_values(constructor, &[0]),
                Shape::Constructors(set) => (set.members.iter().map(|&member| self.alternative(member)))
                    .any(|member| has_values(member, self.possibly_empty_fields(member))),
                Shape::Abstract | Shape::Unknown => false,
            }
    }

    /// Whether some pragma for a type has members that an index can all rule out.
    pub fn has_refining_sets(&self, ty: Ty<'t>, givens: &Givens<'t>) -> bool {
        let head = self.engine.head(ty, givens);
        head.is_some_and(|(head, _)| !self.refining_sets(head).is_empty())
    }

    /// The members of a set, beginning with those whose values are quickest to find.
    pub fn search_order(&self, set: &Set<'t>) -> &'t [&'t Alternative<'t>] {
        set.search_order.get().unwrap_or_else(|| {
            // Matches tend to go through a type from its first constructor, so the last is likeliest to be left.
            let mut members: Vec<_> = set.members.iter().rev().map(|&member| self.alternative(member)).collect();
            members.sort_by_key(|&member| (self.possibly_empty_fields(member).len(), member.refines));
            let order = self.engine.list(members);
            set.search_order.set(Some(order));
            order
        })
    }

    /// Whether every member of a set has values, whatever the type's arguments are.
    pub fn is_always_possible(&self, set: &Set<'t>) -> bool {
        set.always_possible.get().unwrap_or_else(|| {
            let is_evident = |def: DefId| match self.engine.definition(def) {
                Some(Definition::Constructor(data, it)) => self.is_evidently_possible(def.module, data, it),
                _ => false,
            };
            let is_possible = set
                .members
                .iter()
                .all(|&member| is_evident(member) || self.always_has_values(self.alternative(member)));
            set.always_possible.set(Some(is_possible));
            is_possible
        })
    }

    /// Whether an alternative is a literal, or a constructor that neither types nor pragmas nor the build bear on. The
    /// same must hold of the other constructors of its type, but that they may be in pragmas.
    #[inline]
    pub fn is_plain(&self, alternative: &'t Alternative<'t>) -> bool {
        alternative.is_plain.get().unwrap_or_else(|| self.find_out_if_plain(alternative))
    }

    fn find_out_if_plain(&self, alternative: &'t Alternative<'t>) -> bool {
        let is_certain = |set: &&Set<'t>| set.is_data() && set.doubt.is_none() && self.is_always_possible(set);
        let is_plain = !matches!(alternative.kind, Kind::Synonym(..))
            && alternative.unseen_set.is_none()
            && self.always_has_values(alternative)
            && alternative.sets.iter().all(is_certain);
        alternative.is_plain.set(Some(is_plain));
        is_plain
    }
}

/// The built-in interfaces give primitive and abstract types a kind. Of those, only kinds have no values.
pub(super) fn is_abstract(module: ModuleId, data: &ast::Data<'_>, ty: DefId) -> bool {
    data.constructors.is_empty()
        && !module.is_source()
        && data.kind.is_some()
        && ty != known::TYPE_OF_REPRESENTATION.def()
}

/// Whether neither the user's build nor the index of a type can take an alternative away.
fn is_always_present(member: &Alternative<'_>) -> bool {
    member.doubt.is_none() && !matches!(member.kind, Kind::Unknown(_)) && !member.refines
}
