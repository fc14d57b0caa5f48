//! What the declarations of types, classes and families say, in terms of `Type`.

use std::cell::{Cell, OnceCell};

use super::{Binder, Ty, Type};
use crate::resolve::definitions::Instance;
use crate::resolve::{DefId, ModuleId};
use crate::symbol::Symbol;
use crate::syntax::ast;

#[derive(Clone, Copy)]
pub enum TypeConstructor<'t> {
    /// Equal only to itself: a data type or data family, a class, a promoted constructor.
    Generative,
    Alias(&'t [Symbol], Ty<'t>),
    Family {
        arity: usize,
    },
    Unknown,
}

/// The kind of a declared type, class, family or promoted constructor.
#[derive(Clone, Copy)]
pub struct KindScheme<'t> {
    /// The variables that its kind arguments stand for.
    pub invisible: &'t [Binder<'t>],
    pub parameters: &'t [Binder<'t>],
    /// How many of the parameters the declaration's head names.
    pub named: usize,
    pub result: Ty<'t>,
    /// The variables that the declaration's head writes, in terms of these binders.
    pub scope: &'t [Scoped<'t>],
}

impl<'t> KindScheme<'t> {
    pub fn binders(&self) -> impl Iterator<Item = &'t Binder<'t>> + use<'t> {
        self.invisible.iter().chain(self.parameters)
    }
}

/// A type variable in scope, and what it stands for.
#[derive(Clone, Copy)]
pub struct Scoped<'t> {
    pub name: Symbol,
    pub ty: Ty<'t>,
    pub kind: Ty<'t>,
}

/// The variables that the head of a declaration or instance binds, the kinds that it leaves unwritten included.
#[derive(Clone, Copy)]
pub struct Telescope<'t> {
    pub binders: &'t [Binder<'t>],
    pub scope: &'t [Scoped<'t>],
    /// What is declared, applied to its arguments.
    pub subject: Ty<'t>,
}

impl<'t> Telescope<'t> {
    /// The position of the binder that a written name stands for.
    pub fn position_of(&self, written: Symbol) -> Option<usize> {
        let variable = self.scope.iter().find(|variable| variable.name == written)?;
        self.names().position(|name| matches!(*variable.ty, Type::Bound(other) if other == name))
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> + use<'t> {
        self.binders.iter().map(|binder| binder.name)
    }
}

pub struct ClassShape<'t> {
    /// Its kind variables, and then the written parameters.
    pub parameters: &'t [Symbol],
    pub superclasses: &'t [Ty<'t>],
    /// The positions that determine, and those that are determined.
    pub dependencies: &'t [(&'t [usize], &'t [usize])],
}

#[derive(Clone, Copy)]
pub struct ClassInstance<'t> {
    pub variables: &'t [Symbol],
    pub context: &'t [Ty<'t>],
    pub arguments: &'t [Ty<'t>],
}

/// An instance as it is written. It is read only when a constraint may fit it.
pub struct ListedInstance<'t> {
    pub module: ModuleId,
    pub written: Instance<'t>,
    /// The name at the head of each written argument, if there is one.
    pub heads: &'t [Option<Symbol>],
    /// Its class and what it says, once it has been read.
    pub read: Cell<Option<(DefId, ClassInstance<'t>)>>,
}

#[derive(Clone, Copy)]
pub struct Equation<'t> {
    pub variables: &'t [Symbol],
    pub arguments: &'t [Ty<'t>],
    /// The name at the head of each argument, where that is a data type or promoted constructor.
    pub heads: &'t [Option<Symbol>],
    pub result: Ty<'t>,
    /// Fitting its arguments does not show that it applies, since the kind that it is for is unknown.
    pub is_unsure: bool,
}

/// An equation as it is written. It is read only when an application may fit it.
pub struct ListedEquation<'t> {
    pub module: ModuleId,
    pub written: &'t ast::Equation<'t>,
    /// If it is a class's default, the head of the instance in `module` that inherits it.
    pub default_for: Option<&'t ast::Type<'t>>,
    /// As in `Equation`, as far as the written text shows.
    pub heads: &'t [Option<Symbol>],
    pub is_begun: Cell<bool>,
    pub read: OnceCell<Option<Equation<'t>>>,
}

#[derive(Clone, Copy, Default)]
pub struct FamilyInstances<'t> {
    pub equations: &'t [ListedEquation<'t>],
    /// The instances of a data family: their heads, and declarations with their modules.
    pub data: &'t [(Ty<'t>, ModuleId, &'t ast::Data<'t>)],
    pub closed: bool,
    /// There may be more instances than these.
    pub partial: bool,
}
