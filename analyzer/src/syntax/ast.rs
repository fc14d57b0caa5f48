//! The syntax tree. Nodes are `Copy` and live in an arena; spans refer to the preprocessed text.
//!
//! Operator chains stay flat, since fixities are known only once imports are resolved.
//!
//! The commonest enums have a four-byte tag. With one byte, the rest would be copied in unaligned pieces, which stalls
//! the processor. An expression's variants hold at most two words, since expressions are most of a run's memory.

use super::Number;
use crate::span::Span;
use crate::symbol::Symbol;

/// An identifier or operator, without parentheses or backticks; the span includes them.
///
/// Built-in syntax is spelt without spaces: `[]`, `:`, `()`, `(,,)`, `->`, `(##)`, `(#_#)` (the unboxed
/// 1-tuple), `(#,#)`, `(#|#)`.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub qualifier: Option<Symbol>,
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    /// `None` without a `module` header.
    pub name: Option<Name>,
    pub exports: Option<&'a [Item<'a>]>,
    pub imports: &'a [Import<'a>],
    pub decls: &'a [Decl<'a>],
    /// The header or an import did not parse, so exports and scope are incomplete.
    pub broken_header: bool,
    /// The body stands between braces, so a new declaration would need a semicolon.
    pub has_braces: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Import<'a> {
    pub span: Span,
    pub module: Name,
    pub package: Option<&'a str>,
    /// `{-# SOURCE #-}`
    pub boot: bool,
    pub qualified: bool,
    pub alias: Option<Symbol>,
    pub hiding: bool,
    pub items: Option<&'a [Item<'a>]>,
}

/// An entry of an import or export list.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub span: Span,
    pub keyword: ItemKeyword,
    /// For `module M`, the whole dotted name is the symbol.
    pub name: Name,
    /// The list holds `..`.
    pub wildcard: bool,
    /// `None` without parentheses.
    pub children: Option<&'a [Item<'a>]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKeyword {
    None,
    Type,
    /// `pattern` or `data`.
    Data,
    Module,
}

#[derive(Clone, Copy, Debug)]
pub struct Decl<'a> {
    pub span: Span,
    pub kind: DeclKind<'a>,
}

impl<'a> Decl<'a> {
    /// The declarations inside a class or an instance.
    pub fn members(&self) -> &'a [Decl<'a>] {
        match self.kind {
            DeclKind::Class(class) => class.members,
            DeclKind::Instance(_, members) => members,
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum DeclKind<'a> {
    /// Adjacent clauses of one function, or a variable binding (one clause, no patterns).
    Function(&'a Function<'a>),
    /// Includes `!x = e`, `(x) = e` and `x :: T = e`.
    PatternBinding(&'a Pattern<'a>, &'a Rhs<'a>),
    /// `?x = e`
    ImplicitBinding(&'a Expr<'a>),
    Signature(&'a [Name], &'a Type<'a>),
    /// `default f :: T` in a class.
    DefaultSignature(&'a [Name], &'a Type<'a>),
    /// `foreign import`.
    Foreign(Name, &'a Type<'a>),
    Fixity(Fixity, ItemKeyword, &'a [Name]),
    /// `data`, `newtype`, `type data`, and instances of data families.
    Data(&'a Data<'a>),
    Alias(&'a Head<'a>, &'a Type<'a>),
    Family(&'a Family<'a>),
    /// `type instance`, an associated instance, or a class's default for one.
    FamilyEquation(&'a Equation<'a>),
    /// `type T :: K`
    KindSignature(Name, &'a Type<'a>),
    Class(&'a Class<'a>),
    /// An instance, or standalone deriving (no members). The type includes `forall` and context.
    Instance(&'a Type<'a>, &'a [Decl<'a>]),
    /// Also parsed in `let`, `where`, classes and instances, where later stages reject it.
    Synonym(&'a Synonym<'a>),
    SynonymSignature(&'a [Name], &'a Type<'a>),
    Complete(&'a [Name], Option<&'a Name>),
    /// `INLINE`, `NOINLINE`, `INLINABLE` or `OPAQUE`.
    Inline(Name),
    /// A splice, naked expression or quasi-quote, which may declare anything.
    Splice(&'a Expr<'a>),
    /// Declares nothing that matters here: `RULES`, `SPECIALISE`, `default`, roles, `foreign export` and so on.
    Other,
    /// Did not parse. Holds the name it starts with (after a keyword, if any).
    Broken(Option<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Name,
    /// Those that were parsed.
    pub clauses: &'a [Clause<'a>],
    pub completeness: Completeness,
}

/// Whether a function has all of its clauses. Only one at the top level, or a method, can lack any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Completeness {
    #[default]
    Whole,
    /// A clause did not parse.
    Broken,
    /// The parser was asked to pass over function bodies.
    Skipped,
}

/// An equation or alternative. In `x : xs +++ ys = e` the operands of the defined operator are the patterns.
#[derive(Clone, Copy, Debug)]
pub struct Clause<'a> {
    pub span: Span,
    pub patterns: &'a [Pattern<'a>],
    pub rhs: Rhs<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Rhs<'a> {
    /// Never empty. An unguarded right-hand side is one entry with no guards.
    pub guarded: &'a [Guarded<'a>],
    pub bindings: &'a [Decl<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Guarded<'a> {
    /// From the bar (or `=`, `->`) to the end of the body.
    pub span: Span,
    pub guards: &'a [Statement<'a>],
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub span: Span,
    pub kind: StatementKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'a> {
    Bind(&'a Pattern<'a>, &'a Expr<'a>),
    Let(&'a [Decl<'a>]),
    Expr(&'a Expr<'a>),
    Rec(&'a [Statement<'a>]),
    /// The branches of a parallel comprehension.
    Parallel(&'a [&'a [Statement<'a>]]),
    /// `then f by e`, `then group by e using f`: the expressions in it.
    Transform(&'a [Expr<'a>]),
}

/// The declared name and parameters of a type or class, prefix or infix.
#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    pub name: Name,
    pub parameters: &'a [Binder<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Binder<'a> {
    /// `_` for a wildcard binder.
    pub name: Name,
    pub kind: Option<&'a Type<'a>>,
    /// `{a}` after `forall`, or `@a` in a declaration's head.
    pub invisible: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    pub keyword: DataKeyword,
    pub head: DataHead<'a>,
    /// The datatype context of Haskell 98.
    pub context: &'a [Type<'a>],
    pub kind: Option<&'a Type<'a>>,
    /// `A, B :: T` gives two entries.
    pub constructors: &'a [Constructor<'a>],
    pub deriving: &'a [Deriving<'a>],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataKeyword {
    Data,
    Newtype,
    TypeData,
}

#[derive(Clone, Copy, Debug)]
pub enum DataHead<'a> {
    Declaration(Head<'a>),
    /// The applied family, without `forall`.
    Instance(&'a Type<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Deriving<'a> {
    pub class: Type<'a>,
    /// `anyclass` or `via`: the context does not follow from the fields.
    pub indirect: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub span: Span,
    pub name: Name,
    pub binders: &'a [Binder<'a>],
    pub context: &'a [Type<'a>],
    /// `a, b :: T` gives two entries.
    pub fields: &'a [Field<'a>],
    /// Present in GADT syntax.
    pub result: Option<&'a Type<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub name: Option<Name>,
    pub strictness: Strictness,
    pub ty: Type<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    Unmarked,
    Strict,
    Lazy,
}

#[derive(Clone, Copy, Debug)]
pub struct Family<'a> {
    pub is_data: bool,
    pub head: Head<'a>,
    pub kind: Option<&'a Type<'a>>,
    pub injective: bool,
    /// The equations of a closed family.
    pub equations: Option<&'a [Equation<'a>]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Equation<'a> {
    /// The applied family, without `forall`.
    pub left: Type<'a>,
    pub right: Type<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub context: &'a [Type<'a>],
    pub head: Head<'a>,
    pub dependencies: &'a [(&'a [Name], &'a [Name])],
    pub members: &'a [Decl<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Synonym<'a> {
    pub name: Name,
    pub form: SynonymForm,
    pub parameters: &'a [Name],
    pub pattern: Pattern<'a>,
    pub direction: Direction<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SynonymForm {
    Prefix,
    Infix,
    Record,
}

#[derive(Clone, Copy, Debug)]
pub enum Direction<'a> {
    OneWay,
    Implicit,
    /// The `where` block as written. An equation `P x = e` is a `PatternBinding` whose pattern is `P x`;
    /// later stages judge whether the block is a valid builder.
    Explicit(&'a [Decl<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub enum Literal<'a> {
    /// The `bool` marks a primitive literal (`1#`), here and below.
    Integer(&'a Number<'a>, bool),
    Fraction(&'a Number<'a>, bool),
    Char(u32, bool),
    /// With escapes, gaps and multi-line layout resolved.
    String(&'a &'a str, bool),
}

#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub span: Span,
    pub kind: PatternKind<'a>,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum PatternKind<'a> {
    Wildcard,
    Variable(Symbol),
    /// A negative literal is one literal.
    Literal(Literal<'a>),
    /// Arguments may start with `TypeArgument`s. `()` and `[]` are constructors.
    Constructor(&'a Name, &'a [Pattern<'a>]),
    Record(&'a Name, &'a Record<'a, Pattern<'a>>),
    /// `p0 op1 p1 op2 p2 …` with constructor operators.
    Operators(&'a Pattern<'a>, &'a [(Name, Pattern<'a>)]),
    Tuple(Boxity, &'a [Pattern<'a>]),
    /// Alternative (from 0), arity, payload.
    Sum(u32, u32, &'a Pattern<'a>),
    List(&'a [Pattern<'a>]),
    Parens(&'a Pattern<'a>),
    As(&'a Name, &'a Pattern<'a>),
    Bang(&'a Pattern<'a>),
    Lazy(&'a Pattern<'a>),
    View(&'a Expr<'a>, &'a Pattern<'a>),
    Typed(&'a Pattern<'a>, &'a Type<'a>),
    Or(&'a [Pattern<'a>]),
    NPlusK(&'a Name, &'a Number<'a>),
    /// `@t`
    TypeArgument(&'a Type<'a>),
    /// `type t`, or other type syntax that binds a required type argument.
    Type(&'a Type<'a>),
    /// A splice or quasi-quote.
    Splice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boxity {
    Boxed,
    Unboxed,
}

#[derive(Clone, Copy, Debug)]
pub struct Record<'a, T> {
    /// A pun has no value.
    pub fields: &'a [(Name, Option<T>)],
    pub wildcard: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub span: Span,
    pub kind: ExprKind<'a>,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum ExprKind<'a> {
    /// Qualifier and name.
    Variable(Option<Symbol>, Symbol),
    /// Qualifier and name. Includes `()`, `[]` and `(,)`.
    Constructor(Option<Symbol>, Symbol),
    Literal(Literal<'a>),
    /// The function, then at least one argument. Arguments may be `TypeArgument`s.
    Apply(&'a [Expr<'a>]),
    /// `@t`
    TypeArgument(&'a Type<'a>),
    /// Operands, `Operator`s and `Minus`es in written order.
    Operators(&'a [Expr<'a>]),
    /// Qualifier and name of an infix operator; only in `Operators` and sections.
    Operator(Option<Symbol>, Symbol),
    /// Prefix negation; only in `Operators`.
    Minus,
    /// Operand, `Operator`.
    LeftSection(&'a Expr<'a>, &'a Expr<'a>),
    /// `Operator`, operand.
    RightSection(&'a Expr<'a>, &'a Expr<'a>),
    Parens(&'a Expr<'a>),
    /// Components may be `Missing`.
    Tuple(Boxity, &'a [Expr<'a>]),
    /// A gap in a tuple section.
    Missing,
    /// Alternative (from 0), arity, payload.
    Sum(u32, u32, &'a Expr<'a>),
    List(&'a [Expr<'a>]),
    /// The one to three bounds of `[a, b .. c]`.
    Range(&'a [Expr<'a>]),
    Comprehension(&'a (Expr<'a>, &'a [Statement<'a>])),
    Lambda(&'a Clause<'a>),
    LambdaCase(&'a [Clause<'a>]),
    LambdaCases(&'a [Clause<'a>]),
    Case(&'a (Expr<'a>, &'a [Clause<'a>])),
    If(&'a [Expr<'a>; 3]),
    MultiIf(&'a [Guarded<'a>]),
    Let(&'a (&'a [Decl<'a>], Expr<'a>)),
    Do(DoFlavour, &'a [Statement<'a>]),
    Typed(&'a Expr<'a>, &'a Type<'a>),
    Construct(&'a Name, &'a Record<'a, Expr<'a>>),
    Update(&'a Expr<'a>, &'a Record<'a, Expr<'a>>),
    /// `e.field`
    GetField(&'a Expr<'a>, &'a Name),
    /// `(.a.b)`
    Projection(&'a [Name]),
    /// `proc p -> command`. Commands are parsed as expressions, with `-<` and its kin as `Opaque`.
    Proc(&'a Pattern<'a>, &'a Expr<'a>),
    /// A splice, with the expression that it runs.
    Splice(&'a Expr<'a>),
    /// `[quoter| text |]`, with its brackets.
    QuasiQuote(&'a str),
    /// `'f` or `''T`
    QuotedName(&'a Name),
    /// `[d| ... |]`. GHC checks the matches in a quotation only where it is spliced.
    QuotedDeclarations(&'a [Decl<'a>]),
    /// Any other Template Haskell quotation, parsed and dropped.
    Quote,
    /// A form whose type is never worked out, with the expressions inside it: holes, `?x`, `#label`,
    /// `(.field)`, `static e`, `type t`, arrow applications, nested-field updates.
    Opaque(&'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DoFlavour {
    /// `mdo`
    pub recursive: bool,
    /// `M.do`
    pub qualified: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub span: Span,
    pub kind: TypeKind<'a>,
}

#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum TypeKind<'a> {
    Variable(Symbol),
    /// Qualifier and name. Includes `()`, `[]`, `(,)`, `(->)` and operators in parentheses.
    Constructor(Option<Symbol>, Symbol),
    /// `'C`, qualifier and name.
    Promoted(Option<Symbol>, Symbol),
    /// `*` under `StarIsType`.
    Star,
    /// The head, then at least one argument. Arguments may be `KindArgument`s.
    Apply(&'a [Type<'a>]),
    /// `@k`
    KindArgument(&'a Type<'a>),
    /// Operands at even positions; operators (`Constructor`, `Promoted`, `Variable`) at odd ones.
    Operators(&'a [Type<'a>]),
    Function(&'a Type<'a>, &'a Type<'a>),
    /// An arrow with a multiplicity other than `Many`.
    LinearFunction(&'a Type<'a>, &'a Type<'a>),
    Forall(&'a [Binder<'a>], &'a Type<'a>),
    /// `forall a -> t`
    VisibleForall(&'a [Binder<'a>], &'a Type<'a>),
    /// `(c1, c2) => t`; `() => t` has no constraints.
    Qualified(&'a [Type<'a>], &'a Type<'a>),
    Tuple(Boxity, &'a [Type<'a>]),
    PromotedTuple(&'a [Type<'a>]),
    Sum(&'a [Type<'a>]),
    List(&'a Type<'a>),
    /// `'[a]`, or brackets around two or more types.
    PromotedList(&'a [Type<'a>]),
    Literal(Literal<'a>),
    Parens(&'a Type<'a>),
    Kinded(&'a Type<'a>, &'a Type<'a>),
    /// `?x :: t`
    ImplicitParameter(&'a Type<'a>),
    Wildcard,
    /// A splice or quasi-quote.
    Splice,
}
