//! From written types to `Type`s, with names and operators resolved. Kind arguments are added by [`super::kinds`].

use smallvec::SmallVec;

use super::engine::Engine;
use super::{Binder, Forall, Ty, Type, TypeLiteral, Visibility};
use crate::resolve::names::DEFAULT_FIXITY;
use crate::resolve::operators::{Link, associate};
use crate::resolve::scope::Scope;
use crate::resolve::{DefId, ModuleId, Namespace};
use crate::symbol::{Symbol, sym};
use crate::syntax::Number;
use crate::syntax::ast::{self, Boxity, Literal, TypeKind};
use crate::syntax::extensions::Extension;
use crate::with_stack;

pub type Variables = SmallVec<[Symbol; 6]>;

impl<'t> Engine<'t> {
    /// Resolves a name in a type. An unticked constructor is promoted only where no type can have its name.
    pub fn type_name(&self, module: ModuleId, qualifier: Option<Symbol>, name: Symbol) -> DefId {
        let def = self.resolve(module, qualifier, Namespace::Type, name);
        let is_no_type = || {
            let lacks = |scope: Scope<'_>| scope.lacks_in_sight(qualifier, Namespace::Type, name);
            name == sym::CONS || Scope::of(self.program, module).is_some_and(lacks)
        };
        if !def.is_resolved() && is_no_type() { self.resolve(module, qualifier, Namespace::Value, name) } else { def }
    }

    /// Type variables become `Bound`, and wildcards `Unknown`. Annotations and `@k` are kept for the elaborator.
    pub fn written_type(&self, module: ModuleId, ty: &'t ast::Type<'t>) -> Ty<'t> {
        let each = |items: &'t [ast::Type<'t>]| self.written_types(module, items);
        let one = |item: &'t ast::Type<'t>| with_stack(|| self.written_type(module, item));
        match ty.kind {
            TypeKind::Variable(name) if name.is_underscored() && self.has(module, Extension::NamedWildCards) => {
                self.unknown
            }
            TypeKind::Variable(name) => self.bound(name),
            TypeKind::Constructor(_, sym::HETERO_EQUAL) => self.con(HETEROGENEOUS_EQUAL, &[]),
            TypeKind::Constructor(qualifier, name) => self.con(self.type_name(module, qualifier, name), &[]),
            TypeKind::Promoted(qualifier, name) => {
                self.con(self.resolve(module, qualifier, Namespace::Value, name), &[])
            }
            TypeKind::Star => self.type_kind,
            TypeKind::Apply([head, arguments @ ..]) => self.apply(one(head), each(arguments)),
            TypeKind::Operators(items) => {
                self.convert_operators(module, items).unwrap_or_else(|| self.marked_unread(ty))
            }
            TypeKind::Function(from, to) | TypeKind::LinearFunction(from, to) => self.function(&[one(from)], one(to)),
            TypeKind::Forall(binders, body) => {
                let binders = self.written_binders(module, binders);
                self.quantified(Forall { binders, context: &[], body: one(body), explicit: true })
            }
            TypeKind::VisibleForall(binders, body) => {
                let required = |binder: &Binder<'t>| Binder { visibility: Visibility::Required, ..*binder };
                let binders = self.list(self.written_binders(module, binders).iter().map(required));
                self.quantified(Forall { binders, context: &[], body: one(body), explicit: true })
            }
            TypeKind::Qualified(context, body) => self.forall(&[], each(context), one(body)),
            TypeKind::Tuple(boxity, items) => {
                self.con(self.tuple(Namespace::Type, boxity == Boxity::Boxed, items.len()), each(items))
            }
            TypeKind::PromotedTuple(items) => self.con(self.tuple(Namespace::Value, true, items.len()), each(items)),
            TypeKind::Sum(items) => self.con(DefId::sum_type(items.len()), each(items)),
            TypeKind::List(_) if !self.has(module, Extension::ListTuplePuns) => self.marked_unread(ty),
            TypeKind::List(item) => self.con(DefId::LIST, &[one(item)]),
            TypeKind::PromotedList(items) => {
                let nil = self.con(DefId::NIL, &[]);
                each(items).iter().rfold(nil, |rest, &item| self.con(DefId::CONS, &[item, rest]))
            }
            TypeKind::Literal(Literal::Integer(&Number::Small(value), _)) => {
                self.alloc(Type::Literal(TypeLiteral::Number(value)))
            }
            TypeKind::Literal(Literal::String(&text, _)) => self.alloc(Type::Literal(TypeLiteral::Text(text))),
            TypeKind::Literal(Literal::Char(code, _)) => self.alloc(Type::Literal(TypeLiteral::Char(code))),
            TypeKind::Parens(inner) => one(inner),
            TypeKind::Kinded(inner, kind) => self.con(ANNOTATED, &[one(inner), one(kind)]),
            TypeKind::KindArgument(kind) => self.con(KIND_ARGUMENT, &[one(kind)]),
            TypeKind::ImplicitParameter(inner) => {
                let name = self.text(module, ty.span).split([':', '∷']).next().unwrap_or_default().trim();
                self.con(IMPLICIT_PARAMETER, &[self.alloc(Type::Literal(TypeLiteral::Text(name))), one(inner)])
            }
            TypeKind::Wildcard => self.unknown,
            _ => self.marked_unread(ty),
        }
    }

    fn marked_unread(&self, ty: &'t ast::Type<'t>) -> Ty<'t> {
        self.con(UNREAD, self.list(free_variables([ty]).into_iter().map(|name| self.bound(name))))
    }

    pub fn written_types(&self, module: ModuleId, items: &'t [ast::Type<'t>]) -> &'t [Ty<'t>] {
        match items {
            [] => &[],
            _ => {
                with_stack(|| self.arena.alloc_slice_fill_with(items.len(), |at| self.written_type(module, &items[at])))
            }
        }
    }

    /// A binder without an annotation has the kind `Unknown`.
    pub fn written_binders(&self, module: ModuleId, binders: &'t [ast::Binder<'t>]) -> &'t [Binder<'t>] {
        self.list(binders.iter().map(|binder| Binder {
            name: binder.name.symbol,
            kind: binder.kind.map_or(self.unknown, |kind| with_stack(|| self.written_type(module, kind))),
            visibility: if binder.invisible { Visibility::Inferred } else { Visibility::Specified },
        }))
    }

    /// `None` if the fixities are not at hand, or allow no grouping.
    fn convert_operators(&self, module: ModuleId, items: &'t [ast::Type<'t>]) -> Option<Ty<'t>> {
        let mut chain: SmallVec<[Link<Ty<'t>, Ty<'t>>; 4]> = SmallVec::new();
        for (position, &item) in self.written_types(module, items).iter().enumerate() {
            let fixity = match *item {
                Type::Con(HETEROGENEOUS_EQUAL, _) => self.fixity(module, DefId::EQUAL),
                Type::Con(def, _) if position % 2 == 1 && items.len() > 3 => self.fixity(module, def),
                _ => Some(DEFAULT_FIXITY),
            };
            let fixity = fixity?;
            chain.push(if position % 2 == 0 { Link::Operand(item) } else { Link::Infix(item, fixity) });
        }
        let join = |left: Option<Ty<'t>>, operator: Ty<'t>, right: Ty<'t>| {
            self.apply(operator, &[left.unwrap_or(self.unknown), right])
        };
        associate(&chain, join).ok().flatten()
    }
}

/// `?x :: t`, applied to the text `?x` and to `t`. Such constraints are never solved or reported.
pub const IMPLICIT_PARAMETER: DefId = DefId::syntax(Namespace::Type, sym::UNDERSCORE);

/// `~~`, which stands for an equality of kinds and one of types.
pub const HETEROGENEOUS_EQUAL: DefId = DefId::syntax(Namespace::Type, sym::HETERO_EQUAL);
/// `t :: k`, until it is elaborated.
pub(super) const ANNOTATED: DefId = DefId::syntax(Namespace::Type, sym::DOUBLE_COLON);
/// `@k`, until it is elaborated.
pub(super) const KIND_ARGUMENT: DefId = DefId::syntax(Namespace::Type, sym::AT);
/// # A type that cannot be read is not a wildcard
///
/// ```haskell
/// type Pair a = Empty ::> a ::> Int
/// type instance Size (Empty ::> a ::> b) = 2
/// ```
///
/// Without the fixity of `::>` the chains are unknown, as a splice is. But the first may still fix the kind of `a`, and
/// the second does not match every type. So until it is elaborated, such a type is this name applied to its variables.
pub(super) const UNREAD: DefId = DefId::syntax(Namespace::Unresolved, sym::DOLLAR);

/// In the order of their first occurrence, which is the order of implicit quantification.
pub fn free_variables<'a>(types: impl IntoIterator<Item = &'a ast::Type<'a>>) -> Variables {
    #[inline]
    fn visit(ty: &ast::Type<'_>, bound: &mut Variables, free: &mut Variables) {
        match ty.kind {
            TypeKind::Variable(name) if !bound.contains(&name) && !free.contains(&name) => free.push(name),
            TypeKind::Variable(_) | TypeKind::Constructor(..) => {}
            _ => with_stack(|| visit_parts(ty, bound, free)),
        }
    }
    fn visit_parts(ty: &ast::Type<'_>, bound: &mut Variables, free: &mut Variables) {
        let outer = bound.len();
        match ty.kind {
            TypeKind::Forall(binders, _) | TypeKind::VisibleForall(binders, _) => {
                bound.extend(binders.iter().map(|binder| binder.name.symbol));
            }
            // A kind's variables come before the variable that it classifies.
            TypeKind::Kinded(_, kind) => visit(kind, bound, free),
            _ => {}
        }
        match ty.kind {
            TypeKind::Kinded(inner, _) => visit(inner, bound, free),
            _ => for_each_child(ty, |child| visit(child, bound, free)),
        }
        bound.truncate(outer);
    }
    let mut free = Variables::new();
    types.into_iter().for_each(|ty| visit(ty, &mut Variables::new(), &mut free));
    free
}

fn for_each_child<'a>(ty: &ast::Type<'a>, mut visit: impl FnMut(&'a ast::Type<'a>)) {
    match ty.kind {
        TypeKind::Apply(items)
        | TypeKind::Operators(items)
        | TypeKind::Tuple(_, items)
        | TypeKind::PromotedTuple(items)
        | TypeKind::Sum(items)
        | TypeKind::PromotedList(items) => items.iter().for_each(visit),
        TypeKind::KindArgument(inner)
        | TypeKind::List(inner)
        | TypeKind::Parens(inner)
        | TypeKind::ImplicitParameter(inner) => visit(inner),
        TypeKind::Function(left, right) | TypeKind::LinearFunction(left, right) | TypeKind::Kinded(left, right) => {
            [left, right].into_iter().for_each(visit)
        }
        TypeKind::Forall(binders, body) | TypeKind::VisibleForall(binders, body) => {
            binders.iter().filter_map(|binder| binder.kind).chain([body]).for_each(visit)
        }
        TypeKind::Qualified(context, body) => context.iter().chain([body]).for_each(visit),
        _ => {}
    }
}

/// The first part of a written type, itself included, for which `test` has an answer.
pub fn find_written<'a, R>(ty: &'a ast::Type<'a>, test: &mut dyn FnMut(&'a ast::Type<'a>) -> Option<R>) -> Option<R> {
    let mut found = test(ty);
    for_each_child(ty, |child| found = found.take().or_else(|| with_stack(|| find_written(child, test))));
    found
}

/// The visible arguments in an instance's head or an equation's left-hand side. In a chain of operators, where
/// fixities would have to say, there are none.
pub fn written_arguments<'a>(mut head: &'a ast::Type<'a>) -> impl Iterator<Item = &'a ast::Type<'a>> {
    while let TypeKind::Forall(_, inner) | TypeKind::Qualified(_, inner) | TypeKind::Parens(inner) = head.kind {
        head = inner;
    }
    let (arguments, step) = match head.kind {
        TypeKind::Apply([ast::Type { kind: TypeKind::Constructor(..), .. }, arguments @ ..]) => (arguments, 1),
        TypeKind::Operators(items @ [_, _, _]) => (items, 2),
        _ => (&[][..], 1),
    };
    arguments.iter().step_by(step).filter(|argument| !matches!(argument.kind, TypeKind::KindArgument(_)))
}

pub fn without_parens<'a>(mut ty: &'a ast::Type<'a>) -> &'a ast::Type<'a> {
    while let TypeKind::Parens(inner) = ty.kind {
        ty = inner;
    }
    ty
}

/// The names of a declaration's visible parameters.
pub fn parameters(head: &ast::Head<'_>) -> Variables {
    let visible = head.parameters.iter().filter(|binder| !binder.invisible);
    visible.map(|binder| binder.name.symbol).collect()
}
