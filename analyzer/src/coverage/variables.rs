//! The variables that guards speak of, and their types.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::catalogue::{Alternative, Catalogue, Kind};
use crate::resolve::DefId;
use crate::resolve::hir::FieldKey;
use crate::symbol::Symbol;
use crate::types::givens::Givens;
use crate::types::{PatternType, Substitution, Ty, Type};
use crate::with_stack;

/// A value. A field is named by its path, so all clauses that look at it speak of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var(pub u32);

#[derive(Clone, Copy)]
enum Origin<'t> {
    /// The type is filled in by the first pattern that knows it.
    Root(Option<Ty<'t>>),
    Field {
        parent: Var,
        alternative: &'t Alternative<'t>,
        key: FieldKey,
    },
}

impl Origin<'_> {
    fn is_tail(&self) -> bool {
        let Origin::Field { alternative, key, .. } = *self else { return false };
        key == FieldKey::Position(1) && alternative.def() == Some(DefId::CONS)
    }
}

#[derive(Clone, Copy)]
pub struct VarInfo<'t> {
    origin: Origin<'t>,
    pub root: Var,
    /// The variable whose bottom it shares: itself, or the newtype around it.
    pub wrapper: Var,
    /// The variable whose type it has: itself, or a list's first tail, so that long lists stay linear.
    typed_like: Var,
    /// It is a strict field, or a constructor's application.
    pub evaluated: bool,
    /// It stands for an expression that may be the same as an earlier one, but a limit ended the comparison.
    pub may_repeat: bool,
    /// Some pattern tests it against an unknown constructor.
    pub meets_unknown: bool,
    /// Some pattern tests it against a declared constructor.
    pub meets_constructor: bool,
    /// Some pattern tests it against a synonym.
    pub meets_synonym: bool,
    /// It is a wrapper, and some pattern tests one of its layers against a synonym.
    layer_meets_synonym: bool,
    /// Some later pattern has a bang on it.
    pub has_bang_after_synonym: bool,
    /// Some pattern unwraps it as a newtype.
    pub is_unwrapped: bool,
    /// It is a wrapper, and one of its layers meets a synonym or a literal after that layer was unwrapped.
    pub is_tested_after_unwrapping: bool,
    /// Its type is written as a family in one place, and otherwise in another.
    pub is_cast: bool,
    /// It is a newtype around another variable, or the reverse, and both may be tested.
    pub may_be_confused: bool,
    /// It was built by this constructor from these arguments.
    pub built: Option<(&'t Alternative<'t>, &'t [Var])>,
}

impl<'t> VarInfo<'t> {
    /// A variable that shares nothing with another, and that no pattern has looked at.
    fn new(var: Var, origin: Origin<'t>) -> VarInfo<'t> {
        VarInfo {
            origin,
            root: var,
            wrapper: var,
            typed_like: var,
            evaluated: false,
            may_repeat: false,
            meets_unknown: false,
            meets_constructor: false,
            meets_synonym: false,
            layer_meets_synonym: false,
            has_bang_after_synonym: false,
            is_unwrapped: false,
            is_tested_after_unwrapping: false,
            is_cast: false,
            may_be_confused: false,
            built: None,
        }
    }
}

/// The variables of one declaration. Lowering makes them, and the solver only reads them.
pub struct Variables<'e, 't> {
    pub catalogue: &'e Catalogue<'e, 't>,
    all: Vec<VarInfo<'t>>,
    fields: FxHashMap<(Var, u32, FieldKey), Var>,
    /// The existentials of each variable under each constructor, which all patterns that match it share.
    existentials: RefCell<FxHashMap<(Var, u32), &'t [Ty<'t>]>>,
}

impl<'t> std::ops::Index<Var> for Variables<'_, 't> {
    type Output = VarInfo<'t>;

    fn index(&self, var: Var) -> &VarInfo<'t> {
        &self.all[var.0 as usize]
    }
}

impl<'e, 't> Variables<'e, 't> {
    pub fn new(catalogue: &'e Catalogue<'e, 't>) -> Variables<'e, 't> {
        Variables { catalogue, all: Vec::new(), fields: FxHashMap::default(), existentials: RefCell::default() }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.fields.clear();
        self.existentials.get_mut().clear();
    }

    /// A variable that is no field of another.
    pub fn root(&mut self, ty: Option<Ty<'t>>) -> Var {
        let var = Var(self.all.len() as u32);
        self.all.push(VarInfo::new(var, Origin::Root(ty)));
        var
    }

    /// A variable for a literal, or for a constructor's application.
    pub fn built(&mut self, alternative: &'t Alternative<'t>, arguments: &'t [Var]) -> Var {
        let var = self.root(None);
        let info = &mut self.all[var.0 as usize];
        (info.built, info.evaluated) = (Some((alternative, arguments)), !matches!(alternative.kind, Kind::Newtype(_)));
        var
    }

    pub fn note_possible_repeat(&mut self, var: Var) {
        self.all[var.0 as usize].may_repeat = true;
    }

    pub fn note_possible_confusion(&mut self, var: Var) {
        self.all[var.0 as usize].may_be_confused = true;
    }

    /// Records that some pattern tests a variable against an alternative.
    pub fn note_test(&mut self, var: Var, alternative: &Alternative<'t>) {
        let info = &mut self.all[var.0 as usize];
        info.meets_unknown |= matches!(alternative.kind, Kind::Unknown(_));
        info.meets_constructor |= matches!(alternative.kind, Kind::Constructor(_) | Kind::Newtype(_));
        info.meets_synonym |= matches!(alternative.kind, Kind::Synonym(..));
        let is_newtype = matches!(alternative.kind, Kind::Newtype(_));
        info.is_unwrapped |= is_newtype;
        let info = *info;
        let wrapper = &mut self.all[info.wrapper.0 as usize];
        wrapper.is_tested_after_unwrapping |= info.is_unwrapped && !is_newtype;
        wrapper.layer_meets_synonym |= info.meets_synonym;
    }

    /// Records that some pattern has a bang on a variable.
    pub fn note_bang(&mut self, var: Var) {
        self.all[var.0 as usize].has_bang_after_synonym |= self[self[var].wrapper].layer_meets_synonym;
    }

    /// Gives a type to a variable that is no field and has none yet.
    pub fn give_type(&mut self, var: Var, ty: Ty<'t>) {
        let (info, engine) = (&mut self.all[var.0 as usize], self.catalogue.engine);
        match &mut info.origin {
            Origin::Root(unset @ None) => *unset = Some(ty),
            Origin::Root(Some(known)) if !std::ptr::eq(*known, ty) => {
                info.is_cast |= engine.family_at_head(known) != engine.family_at_head(ty);
            }
            _ => {}
        }
    }

    /// A field that some pattern or expression has already named.
    pub fn existing_field(&self, parent: Var, alternative: &Alternative<'t>, key: FieldKey) -> Option<Var> {
        match (self[parent].built, key) {
            (Some((built, arguments)), FieldKey::Position(at)) if built.number == alternative.number => {
                arguments.get(at as usize).copied()
            }
            _ => self.fields.get(&(parent, alternative.number, key)).copied(),
        }
    }

    pub fn field(&mut self, parent: Var, alternative: &'t Alternative<'t>, key: FieldKey) -> Var {
        self.existing_field(parent, alternative, key).unwrap_or_else(|| {
            let (var, outer) = (Var(self.all.len() as u32), self[parent]);
            let is_strict =
                matches!(key, FieldKey::Position(at) if alternative.strict_fields.binary_search(&at).is_ok());
            let origin = Origin::Field { parent, alternative, key };
            self.fields.insert((parent, alternative.number, key), var);
            self.all.push(VarInfo {
                typed_like: if origin.is_tail() && outer.origin.is_tail() { outer.typed_like } else { var },
                root: outer.root,
                wrapper: if matches!(alternative.kind, Kind::Newtype(_)) { outer.wrapper } else { var },
                evaluated: is_strict,
                ..VarInfo::new(var, origin)
            });
            var
        })
    }

    pub fn type_of(&self, var: Var, givens: &Givens<'t>) -> Ty<'t> {
        let engine = self.catalogue.engine;
        match self[self[var].typed_like].origin {
            Origin::Root(ty) => ty.unwrap_or(engine.unknown),
            Origin::Field { parent, alternative, key: FieldKey::Position(at) } => {
                let field = self
                    .catalogue
                    .signature(alternative)
                    .and_then(|signature| Some((signature, *signature.arguments.get(at as usize)?)));
                match field {
                    Some((_, declared @ Type::Con(_, []))) => declared,
                    Some((signature, declared)) if engine.afford_variables(signature.universals.len()) => engine
                        .substitute(
                            declared,
                            &with_stack(|| self.instantiation(parent, alternative, signature, givens)),
                        ),
                    _ => engine.unknown,
                }
            }
            Origin::Field { .. } => engine.unknown,
        }
    }

    /// The types that a constructor hides in this variable.
    pub fn existentials_of(&self, var: Var, alternative: &Alternative<'t>, givens: &Givens<'t>) -> &'t [Ty<'t>] {
        let engine = self.catalogue.engine;
        let names = self.catalogue.signature(alternative).map_or(&[][..], |signature| signature.existentials);
        if names.is_empty() {
            return &[];
        }
        // Where the value was built in sight, its arguments tell what it hides.
        let mut found = Substitution::new();
        if let (Some((built, arguments)), Some(signature)) = (self[var].built, self.catalogue.signature(alternative))
            && built.number == alternative.number
        {
            for (&declared, &argument) in signature.arguments.iter().zip(arguments) {
                engine.fit(declared, self.type_of(argument, givens), &mut found, givens);
            }
        }
        let hidden = |name: Symbol| {
            found.iter().find(|&&(other, ty)| other == name && !matches!(ty, Type::Unknown)).map(|&(_, ty)| ty)
        };
        let create = || engine.list(names.iter().map(|&name| hidden(name).unwrap_or_else(|| engine.rigid(name))));
        self.existentials.borrow_mut().entry((var, alternative.number)).or_insert_with(create)
    }

    /// What a constructor's type variables stand for where it matches this variable.
    pub fn instantiation(
        &self,
        var: Var,
        alternative: &Alternative<'t>,
        signature: &PatternType<'t>,
        givens: &Givens<'t>,
    ) -> Substitution<'t> {
        let (mut variables, _) = self.catalogue.universals(signature, self.type_of(var, givens), givens);
        variables.extend(
            signature.existentials.iter().copied().zip(self.existentials_of(var, alternative, givens).iter().copied()),
        );
        variables
    }

    /// The constraints that hold once this variable has matched an alternative.
    pub fn provided(&self, var: Var, alternative: &Alternative<'t>, givens: &Givens<'t>) -> &'t [Ty<'t>] {
        let engine = self.catalogue.engine;
        match self.catalogue.signature(alternative) {
            Some(signature) => {
                engine.substitute_all(signature.provided, &self.instantiation(var, alternative, signature, givens))
            }
            None => engine.list([engine.unknown]),
        }
    }
}
