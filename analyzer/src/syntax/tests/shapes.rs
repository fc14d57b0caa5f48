//! The trees of forms that could be read in more than one way.

use super::{body, with_decls, with_parsed};
use crate::span::Span;
use crate::syntax::Number;
use crate::syntax::ast::*;

fn texts<T>(text: &str, nodes: &[T], span: impl Fn(&T) -> Span) -> Vec<String> {
    nodes.iter().map(|node| text[span(node).range()].to_owned()).collect()
}

#[test]
fn spacing_decides_between_operators_and_marks() {
    let text = "x = - f @t a ! b `g` -c $ $d e.y . h";
    with_decls("TemplateHaskell OverloadedRecordDot", text, |decls| {
        let ExprKind::Operators(chain) = body(&decls[0]).kind else { panic!("{decls:?}") };
        let parts = texts(text, chain, |part| part.span);
        assert_eq!(parts, ["-", "f @t a", "!", "b", "`g`", "-", "c", "$", "$d e.y", ".", "h"]);
        assert!(matches!((chain[0].kind, chain[2].kind), (ExprKind::Minus, ExprKind::Operator(..))));
    });
}

#[test]
fn the_operands_of_a_defined_operator_are_its_patterns() {
    let text = "(x : xs +++ Just y) (-1) = 0";
    with_decls("", text, |decls| {
        let DeclKind::Function(Function { clauses: [clause], .. }) = decls[0].kind else { panic!("{decls:?}") };
        assert_eq!(texts(text, clause.patterns, |pattern| pattern.span), ["x : xs", "Just y", "(-1)"]);
        let PatternKind::Parens(negative) = clause.patterns[2].kind else { panic!("{clause:?}") };
        assert!(matches!(negative.kind, PatternKind::Literal(Literal::Integer(Number::Small(-1), false))));
    });
}

#[test]
fn statements_are_told_apart() {
    with_decls("", "x = do\n  (a, b) :: T <- c\n  let d = 1\n  let e = 1 in e\n  f [g | g <- h]", |decls| {
        let ExprKind::Do(_, statements) = body(&decls[0]).kind else { panic!("{decls:?}") };
        let kinds: Vec<StatementKind<'_>> = statements.iter().map(|statement| statement.kind).collect();
        use StatementKind::{Bind, Expr, Let};
        assert!(matches!(kinds[..], [Bind(..), Let(_), Expr(_), Expr(_)]), "{kinds:?}");
    });
}

#[test]
fn constructors_are_taken_apart() {
    let text = "data T = A {-# UNPACK #-} !Int ~a | forall b. Eq b => Maybe b :+ !b | R { x, y :: ![a], z :: a -> a }
data G a where
  B, C :: forall a. (Eq a, Ord a) => !a -> (Int -> G a)
  D :: { w :: !a } -> G Int";
    let describe = |constructor: &Constructor<'_>| {
        let field = |field: &Field<'_>| format!("{:?} {}", field.strictness, &text[field.ty.span.range()]);
        let fields: Vec<String> = constructor.fields.iter().map(field).collect();
        let result = constructor.result.map_or("", |result| &text[result.span.range()]);
        let counts = (constructor.binders.len(), constructor.context.len());
        format!("{} {counts:?} {}; {result}", constructor.name.symbol, fields.join(", "))
    };
    let described: Vec<String> = with_decls("", text, |decls| {
        let [DeclKind::Data(plain), DeclKind::Data(gadt)] = [decls[0].kind, decls[1].kind] else { panic!("{decls:?}") };
        plain.constructors.iter().chain(gadt.constructors).map(describe).collect()
    });
    let expected = [
        "A (0, 0) Strict Int, Lazy a; ",
        ":+ (1, 1) Unmarked Maybe b, Strict b; ",
        "R (0, 0) Strict [a], Strict [a], Unmarked a -> a; ",
        "B (1, 2) Strict a, Unmarked Int; G a",
        "C (1, 2) Strict a, Unmarked Int; G a",
        "D (0, 0) Strict a; G Int",
    ];
    assert_eq!(described, expected);
}

#[test]
fn an_infix_head_lists_its_parameters_in_order() {
    let text = "type (a `T` (b :: k)) @j c = ()";
    with_decls("", text, |decls| {
        let DeclKind::Alias(head, _) = decls[0].kind else { panic!("{decls:?}") };
        assert_eq!(head.name.symbol.as_str(), "T");
        assert_eq!(texts(text, head.parameters, |binder| binder.name.span), ["a", "b", "j", "c"]);
        assert!(head.parameters[1].kind.is_some() && head.parameters[2].invisible);
    });
}

#[test]
fn synonyms_have_a_form_and_a_direction() {
    let text =
        "pattern A x = [x]\npattern x `B` y <- x : y\npattern C {x, y} <- (x, y) where\n  C 0 y = y\n  C x _ = x";
    with_decls("PatternSynonyms", text, |decls| {
        let shape = |decl: &Decl<'_>| {
            let DeclKind::Synonym(synonym) = decl.kind else { panic!("{decl:?}") };
            let direction = match synonym.direction {
                Direction::Explicit(equations) => super::outline(equations),
                direction => format!("{direction:?}"),
            };
            format!("{} {:?} {} {direction}", synonym.name.symbol, synonym.form, synonym.parameters.len())
        };
        let shapes: Vec<String> = decls.iter().map(shape).collect();
        assert_eq!(shapes, ["A Prefix 1 Implicit", "B Infix 2 OneWay", "C Record 2 PatternBinding PatternBinding"]);
    });
}

#[test]
fn headers_imports_and_comments() {
    let text = "module A.B (module C.D, pattern P, data Q, type (+), T(.., P), M.f,) where -- one
import {-# SOURCE #-} safe qualified \"pkg\" C.D as E hiding (U(a, (:+))) {- two {- three -} -} {-# four #-}";
    with_parsed("PatternSynonyms PackageImports", text, |parsed| {
        assert_eq!(parsed.errors, []);
        assert_eq!(texts(text, &parsed.comments, |&span| span), ["-- one", "{- two {- three -} -}", "{-# four #-}"]);
        let describe = |item: &Item<'_>| format!("{:?} {}", item.keyword, item.name.symbol);
        let exports = parsed.module.exports.unwrap();
        let described: Vec<String> = exports.iter().map(describe).collect();
        assert_eq!(described, ["Module C.D", "Data P", "Data Q", "Type +", "None T", "None f"]);
        assert!(exports[4].wildcard && exports[5].name.qualifier.is_some());
        let [Import { boot: true, qualified: true, hiding: true, package: Some("pkg"), items: Some([item]), .. }] =
            parsed.module.imports
        else {
            panic!("{:?}", parsed.module.imports)
        };
        assert_eq!(item.children.unwrap().iter().map(describe).collect::<Vec<String>>(), ["None a", "None :+"]);
    });
}
