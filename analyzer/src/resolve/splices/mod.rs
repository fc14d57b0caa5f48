//! What the common Template Haskell splices declare, worked out without running them.
//!
//! ```haskell
//! data Tree = Leaf | Node Tree Tree
//! makeLenses ''Tree         -- declares functions, and no constructor
//! makeBaseFunctor ''Tree    -- declares `data TreeF r = LeafF | NodeF r r`
//! mystery ''Tree            -- may declare anything
//! ```
//!
//! A splice is recognised by the name of its function, since its library is seldom at hand. Only the types and
//! constructors that it makes are written out. Its functions, classes and instances stay unknown.

mod base_functor;
mod entities;
mod singletons;
mod trees;

use bumpalo_herd::Member;

use self::trees::Trees;
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{Data, DataHead, Decl, DeclKind, Expr, ExprKind, PatternKind};

/// Splices inside splices, as in `concat <$> sequence [...]`, are followed this deep.
const MAX_DEPTH: usize = 8;

/// Functions that declare only functions, classes and instances.
const WITHOUT_CONSTRUCTORS: [&str; 58] = [
    // lens, microlens and optics
    "makeLenses",
    "makeLensesFor",
    "makeLensesWith",
    "makeClassy",
    "makeClassy_",
    "makeClassyFor",
    "makeClassyPrisms",
    "makeFields",
    "makeFieldsId",
    "makeFieldsNoPrefix",
    "makeFieldLabels",
    "makeFieldLabelsFor",
    "makeFieldLabelsNoPrefix",
    "makeFieldLabelsWith",
    "makePrisms",
    "makePrismLabels",
    "makeWrapped",
    "mkLabel",
    "mkLabels",
    // Serialisation
    "deriveJSON",
    "deriveJSON1",
    "deriveFromJSON",
    "deriveFromJSON1",
    "deriveToJSON",
    "deriveToJSON1",
    "deriveJSONGADT",
    "deriveSafeCopy",
    "deriveSafeCopySimple",
    "derivePersistField",
    "derivePersistFieldJSON",
    // Instances of standard classes
    "deriveEq",
    "deriveEq1",
    "deriveEq2",
    "deriveOrd",
    "deriveOrd1",
    "deriveOrd2",
    "deriveRead1",
    "deriveRead2",
    "deriveShow",
    "deriveShow1",
    "deriveShow2",
    "deriveBifunctor",
    "deriveBifoldable",
    "deriveBitraversable",
    "deriveGEq",
    "deriveGCompare",
    "deriveGShow",
    "deriveArgDict",
    "deriveGeneric",
    "deriveLift",
    "deriveLiftMany",
    "makeAdaptorAndInstance",
    // Effect systems and free monads
    "makeSem",
    "makeSem_",
    "makeEffect",
    "makeEffect_",
    "makeFree",
    "makeFree_",
];

/// What one splice is known to declare.
#[derive(Default)]
pub struct Expansion<'a> {
    pub declarations: Vec<Decl<'a>>,
    /// It may declare constructors, synonyms or COMPLETE pragmas beyond those.
    pub is_partial: bool,
}

/// Expands a top-level splice of the module that has these declarations.
pub fn expand<'a>(splice: &'a Expr<'a>, module: &'a [Decl<'a>], arena: &Member<'a>) -> Expansion<'a> {
    let mut expander = Expander { module, trees: Trees::new(arena, splice.span), expansion: Expansion::default() };
    if expander.expression(splice, 0).is_none() {
        expander.expansion.is_partial = true;
    }
    expander.expansion
}

struct Expander<'m, 'a> {
    module: &'a [Decl<'a>],
    trees: Trees<'m, 'a>,
    expansion: Expansion<'a>,
}

impl<'a> Expander<'_, 'a> {
    /// `None` where some of the splice is not understood.
    fn expression(&mut self, splice: &'a Expr<'a>, depth: usize) -> Option<()> {
        let (function, arguments) = call(splice).filter(|_| depth < MAX_DEPTH)?;
        let arguments: Vec<&Expr<'a>> = arguments.into_iter().map(unwrapped).collect();
        match (function.as_str(), &arguments[..]) {
            (name, _) if WITHOUT_CONSTRUCTORS.contains(&name) => Some(()),
            ("pure" | "return", [list]) => items(list)?.is_empty().then_some(()),
            ("sequence" | "sequenceA" | "mconcat", [list]) => {
                items(list)?.iter().try_for_each(|inner| self.expression(inner, depth + 1))
            }
            ("mapM" | "traverse" | "foldMap" | "concatMapM" | "concatMap", [each, _]) | ("forM" | "for", [_, each]) => {
                WITHOUT_CONSTRUCTORS.contains(&call(each)?.0.as_str()).then_some(())
            }
            ("fmap" | "<$>", [join, inner]) if matches!(call(join)?.0.as_str(), "concat" | "mconcat" | "join") => {
                self.expression(inner, depth + 1)
            }
            ("makeBaseFunctor", [name]) => {
                let functor = base_functor::declare(self.trees, self.module, self.quoted_type(name)?)?;
                self.expansion.declarations.push(functor);
                Some(())
            }
            ("genSingletons", [list]) => items(list)?.iter().try_for_each(|name| {
                self.expansion.declarations.extend(singletons::declare(self.trees, self.quoted_type(name)?)?);
                Some(())
            }),
            ("singletons", [Expr { kind: ExprKind::QuotedDeclarations(quoted), .. }]) => self.singletons(quoted),
            ("share", [steps, Expr { kind: ExprKind::QuasiQuote(quote), .. }]) => {
                items(steps)?.iter().any(makes_plain_entities).then(|| self.entities(quote))?
            }
            ("mkPersist", [settings, Expr { kind: ExprKind::QuasiQuote(quote), .. }]) => {
                is_named(settings, "sqlSettings").then(|| self.entities(quote))?
            }
            _ => None,
        }
    }

    /// The declaration of `T` for `''T`, if it stands in this module.
    fn quoted_type(&self, quoted: &Expr<'a>) -> Option<&'a Data<'a>> {
        let ExprKind::QuotedName(name) = quoted.kind else { return None };
        self.module.iter().filter(|_| name.qualifier.is_none()).find_map(|decl| match decl.kind {
            DeclKind::Data(data @ Data { head: DataHead::Declaration(head), .. }) => {
                (head.name.symbol == name.symbol).then_some(data)
            }
            _ => None,
        })
    }

    /// `singletons [d| ... |]` declares what is quoted, and a singleton type for each data type there.
    fn singletons(&mut self, quoted: &'a [Decl<'a>]) -> Option<()> {
        for decl in quoted {
            match decl.kind {
                DeclKind::Data(data) => {
                    let singleton = singletons::declare(self.trees, data);
                    self.expansion.is_partial |= singleton.is_none();
                    self.expansion.declarations.push(*decl);
                    self.expansion.declarations.extend(singleton.into_iter().flatten());
                }
                DeclKind::Fixity(..) | DeclKind::Alias(..) => self.expansion.declarations.push(*decl),
                DeclKind::Function(_) | DeclKind::Signature(..) | DeclKind::KindSignature(..) => {}
                DeclKind::PatternBinding(pattern, _) if !matches!(pattern.kind, PatternKind::Splice) => {}
                _ => self.expansion.is_partial = true,
            }
        }
        Some(())
    }

    /// persistent also declares constructors for keys, fields and unique constraints, so the answer is never whole.
    fn entities(&mut self, quote: &str) -> Option<()> {
        self.expansion.declarations.extend(entities::declare(self.trees, quote));
        None
    }
}

/// Other settings may name the fields in another way.
fn makes_plain_entities(step: &Expr<'_>) -> bool {
    call(step).is_some_and(|(function, arguments)| {
        function.as_str() == "mkPersist" && matches!(arguments[..], [settings] if is_named(settings, "sqlSettings"))
    })
}

fn is_named(expr: &Expr<'_>, wanted: &str) -> bool {
    matches!(expr.kind, ExprKind::Variable(_, name) if name.as_str() == wanted)
}

fn unwrapped<'e, 'a>(mut expr: &'e Expr<'a>) -> &'e Expr<'a> {
    while let ExprKind::Parens(inner) | ExprKind::Splice(inner) = expr.kind {
        expr = inner;
    }
    expr
}

fn items<'a>(list: &Expr<'a>) -> Option<&'a [Expr<'a>]> {
    match list.kind {
        ExprKind::List(items) => Some(items),
        ExprKind::Constructor(None, sym::NIL) => Some(&[]),
        _ => None,
    }
}

/// The function that an expression calls, without its qualifier, and the arguments.
fn call<'e, 'a>(expr: &'e Expr<'a>) -> Option<(Symbol, Vec<&'e Expr<'a>>)> {
    match unwrapped(expr).kind {
        ExprKind::Variable(_, name) => Some((name, Vec::new())),
        ExprKind::Apply([Expr { kind: ExprKind::Variable(_, name), .. }, arguments @ ..]) => {
            Some((*name, arguments.iter().collect()))
        }
        ExprKind::Operators([left, Expr { kind: ExprKind::Operator(_, operator), .. }, right]) => match *operator {
            sym::DOLLAR => call(left).map(|(name, arguments)| (name, [arguments, vec![right]].concat())),
            _ => Some((*operator, vec![left, right])),
        },
        _ => None,
    }
}
