//! What the declarations of types, classes and families say, in terms of `Type`.

use super::Ty;
use crate::resolve::ModuleId;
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

pub struct ClassShape<'t> {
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

#[derive(Clone, Copy)]
pub struct Equation<'t> {
    pub variables: &'t [Symbol],
    pub arguments: &'t [Ty<'t>],
    /// The name at the head of each argument, where that is a data type or promoted constructor.
    pub heads: &'t [Option<Symbol>],
    pub result: Ty<'t>,
    /// Kinds decide whether it applies.
    pub by_kind: bool,
}

#[derive(Clone, Copy, Default)]
pub struct FamilyInstances<'t> {
    pub equations: &'t [Equation<'t>],
    /// The instances of a data family: their heads, and declarations with their modules.
    pub data: &'t [(Ty<'t>, ModuleId, &'t ast::Data<'t>)],
    pub closed: bool,
    pub by_kind: bool,
    /// There may be more instances than these.
    pub partial: bool,
}
