//! `makeBaseFunctor`, of the package recursion-schemes.
//!
//! ```haskell
//! data Tree a = Leaf | Node {left :: Tree a, label :: a} | Tree a :+ Tree a
//! makeBaseFunctor ''Tree
//! -- data TreeF a r = LeafF | NodeF {leftF :: r, labelF :: a} | r :+$ r
//! ```

use super::trees::{Trees, plain_head};
use crate::resolve::is_operator;
use crate::symbol::Symbol;
use crate::syntax::ast::{Binder, Data, Decl, DeclKind, Field, Head, Name, Type, TypeKind};
use crate::with_stack;

pub fn declare<'a>(trees: Trees<'_, 'a>, module: &'a [Decl<'a>], data: &'a Data<'a>) -> Option<Decl<'a>> {
    let head = plain_head(data)?;
    let is_free = |name: &Name| head.parameters.iter().all(|parameter| parameter.name.symbol != name.symbol);
    let hole = (0..).map(|primes| trees.name(&format!("r{}", "'".repeat(primes)))).find(is_free)?;
    let holes = Holes { trees, module, head, hole: hole.symbol };
    let field = |field: &Field<'a>| Field {
        name: field.name.map(|name| trees.name(&suffixed(name))),
        ty: holes.cut(&field.ty),
        ..*field
    };
    let constructors =
        data.constructors.iter().map(|one| trees.constructor(&suffixed(one.name), one.fields.iter().map(field)));
    let parameters = head.parameters.iter().copied().chain([Binder { name: hole, kind: None, invisible: false }]);
    Some(trees.data(trees.name(&suffixed(head.name)), trees.list(parameters), trees.list(constructors)))
}

fn suffixed(name: Name) -> String {
    let name = name.symbol.as_str();
    format!("{name}{}", if is_operator(name) { "$" } else { "F" })
}

/// Puts the functor's new parameter in the place of each recursive use of the type.
struct Holes<'m, 'a> {
    trees: Trees<'m, 'a>,
    module: &'a [Decl<'a>],
    head: Head<'a>,
    hole: Symbol,
}

impl<'a> Holes<'_, 'a> {
    fn cut(&self, ty: &Type<'a>) -> Type<'a> {
        let trees = self.trees;
        let one = |inner: &Type<'a>| &*trees.arena.alloc(with_stack(|| self.cut(inner)));
        let each = |parts: &[Type<'a>]| trees.list(parts.iter().map(|part| *one(part)));
        trees.ty(match ty.kind {
            _ if self.is_recursive_use(ty) => TypeKind::Variable(self.hole),
            // An alias of this module may hide a recursive use.
            TypeKind::Constructor(_, name) if self.is_alias(name) => TypeKind::Splice,
            TypeKind::Constructor(..) | TypeKind::Variable(_) | TypeKind::Literal(_) => ty.kind,
            TypeKind::Apply(parts) => TypeKind::Apply(each(parts)),
            TypeKind::Tuple(boxity, parts) => TypeKind::Tuple(boxity, each(parts)),
            TypeKind::List(item) => TypeKind::List(one(item)),
            TypeKind::Parens(inner) => TypeKind::Parens(one(inner)),
            TypeKind::Function(from, to) => TypeKind::Function(one(from), one(to)),
            _ => TypeKind::Splice,
        })
    }

    fn is_recursive_use(&self, ty: &Type<'a>) -> bool {
        let (head, arguments) = match ty.kind {
            TypeKind::Apply([head, arguments @ ..]) => (head, arguments),
            _ => (ty, &[][..]),
        };
        let is_parameter = |(argument, parameter): (&Type<'_>, &Binder<'_>)| matches!(argument.kind, TypeKind::Variable(name) if name == parameter.name.symbol);
        matches!(head.kind, TypeKind::Constructor(None, name) if name == self.head.name.symbol)
            && arguments.len() == self.head.parameters.len()
            && arguments.iter().zip(self.head.parameters).all(is_parameter)
    }

    fn is_alias(&self, name: Symbol) -> bool {
        self.module.iter().any(|decl| matches!(decl.kind, DeclKind::Alias(head, _) if head.name.symbol == name))
    }
}
