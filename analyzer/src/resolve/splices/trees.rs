//! Builds the syntax trees of what a splice declares.

use bumpalo_herd::Member;

use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{
    Binder, Constructor, Data, DataHead, DataKeyword, Decl, DeclKind, Field, Head, Name, Strictness, Type, TypeKind,
};

/// Every node that it makes has the span of the splice.
#[derive(Clone, Copy)]
pub struct Trees<'m, 'a> {
    pub arena: &'m Member<'a>,
    span: Span,
}

impl<'m, 'a> Trees<'m, 'a> {
    pub fn new(arena: &'m Member<'a>, span: Span) -> Trees<'m, 'a> {
        Trees { arena, span }
    }

    pub fn list<T>(self, items: impl IntoIterator<Item = T>) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(items.into_iter().collect::<Vec<T>>())
    }

    pub fn name(self, text: &str) -> Name {
        Name { qualifier: None, symbol: Symbol::new(text), span: self.span }
    }

    pub fn ty(self, kind: TypeKind<'a>) -> Type<'a> {
        Type { span: self.span, kind }
    }

    /// A type about which nothing is known.
    pub fn unknown(self) -> Type<'a> {
        self.ty(TypeKind::Splice)
    }

    pub fn named(self, name: Symbol) -> Type<'a> {
        self.ty(TypeKind::Constructor(None, name))
    }

    pub fn apply(self, head: Type<'a>, arguments: impl IntoIterator<Item = Type<'a>>) -> Type<'a> {
        match self.list(std::iter::once(head).chain(arguments)) {
            [_] => head,
            parts => self.ty(TypeKind::Apply(parts)),
        }
    }

    pub fn field(self, name: Option<Name>, ty: Type<'a>) -> Field<'a> {
        Field { name, strictness: Strictness::Lazy, ty }
    }

    pub fn constructor(self, name: &str, fields: impl IntoIterator<Item = Field<'a>>) -> Constructor<'a> {
        let (name, fields) = (self.name(name), self.list(fields));
        Constructor { span: self.span, name, binders: &[], context: &[], fields, result: None }
    }

    pub fn data(self, name: Name, parameters: &'a [Binder<'a>], constructors: &'a [Constructor<'a>]) -> Decl<'a> {
        let head = DataHead::Declaration(Head { name, parameters });
        let data = Data { keyword: DataKeyword::Data, head, context: &[], kind: None, constructors, deriving: &[] };
        self.declaration(DeclKind::Data(self.arena.alloc(data)))
    }

    pub fn declaration(self, kind: DeclKind<'a>) -> Decl<'a> {
        Decl { span: self.span, kind }
    }
}

/// The head of a data type with no existentials, contexts or GADT syntax, which are all that the splices accept.
pub fn plain_head<'a>(data: &Data<'a>) -> Option<Head<'a>> {
    let is_plain = |one: &Constructor<'_>| one.binders.is_empty() && one.context.is_empty() && one.result.is_none();
    match data.head {
        DataHead::Declaration(head) if data.keyword != DataKeyword::TypeData => {
            data.constructors.iter().all(is_plain).then_some(head)
        }
        _ => None,
    }
}
