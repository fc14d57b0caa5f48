//! The singleton types of `genSingletons` and `singletons`, of the package singletons-th.
//!
//! ```haskell
//! data Nat = Z | S Nat
//! genSingletons [''Nat]
//! -- data SNat (z :: Nat) where { SZ :: SNat 'Z; SS :: Sing n0 -> SNat ('S n0) }
//! -- type instance Sing @Nat = SNat
//! ```

use super::trees::{Trees, plain_head};
use crate::symbol::Symbol;
use crate::syntax::ast::{Binder, Constructor, Data, Decl, DeclKind, Equation, Name, TypeKind};

/// `None` for a type with an operator in it, whose singleton's name and fixity follow other rules.
pub fn declare<'a>(trees: Trees<'_, 'a>, data: &'a Data<'a>) -> Option<[Decl<'a>; 2]> {
    let head = plain_head(data)?;
    let is_word = |name: Name| name.symbol.as_str().starts_with(char::is_uppercase);
    if !is_word(head.name) || !data.constructors.iter().all(|constructor| is_word(constructor.name)) {
        return None;
    }
    let name = trees.name(&format!("S{}", head.name.symbol));
    let (singleton, sing) = (trees.named(name.symbol), trees.named(Symbol::new("Sing")));
    let constructor = |original: &Constructor<'a>| {
        let variable = |position: usize| trees.ty(TypeKind::Variable(Symbol::new(&format!("n{position}"))));
        let variables = (0..original.fields.len()).map(variable);
        let index = trees.apply(trees.ty(TypeKind::Promoted(None, original.name.symbol)), variables.clone());
        let fields = variables.map(|variable| trees.field(None, trees.apply(sing, [variable])));
        let result = Some(&*trees.arena.alloc(trees.apply(singleton, [index])));
        Constructor { result, ..trees.constructor(&format!("S{}", original.name.symbol), fields) }
    };
    let parameters = head.parameters.iter().map(|parameter| trees.ty(TypeKind::Variable(parameter.name.symbol)));
    let kind = &*trees.arena.alloc(trees.apply(trees.named(head.name.symbol), parameters));
    let index = Binder { name: trees.name("z'"), kind: Some(kind), invisible: false };
    let left = trees.apply(sing, [trees.ty(TypeKind::KindArgument(kind))]);
    Some([
        trees.data(name, trees.list([index]), trees.list(data.constructors.iter().map(constructor))),
        trees.declaration(DeclKind::FamilyEquation(trees.arena.alloc(Equation { left, right: singleton }))),
    ])
}
