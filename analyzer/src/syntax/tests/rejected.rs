//! Errors, and what is left of the module after them.

use super::{outline, with_decls, with_parsed};
use crate::syntax::error::{SyntaxError, SyntaxErrorKind};

#[test]
fn a_missing_extension_is_named_and_parsing_goes_on() {
    let samples = [
        ("PatternSynonyms", "pattern P x = Just x"),
        ("PatternSynonyms", "pattern P x <- Just x"),
        ("PatternSynonyms", "pattern a :> b = (a, b)"),
        ("PatternSynonyms", "pattern P :: Int"),
        ("PatternSynonyms", "import M (pattern P)"),
        ("ViewPatterns", "f (g -> x) = x"),
        ("BangPatterns", "f !x = x"),
        ("OrPatterns", "f (A; B) = 1"),
        ("NPlusKPatterns", "f (n + 1) = n"),
        ("RecordWildCards", "f R {..} = 1"),
        ("NamedFieldPuns", "f R {a} = 1"),
        ("ScopedTypeVariables", "f (x :: Int) = 1"),
        ("LambdaCase", "f = \\case A -> 1"),
        ("LambdaCase", "f = \\cases\n  A -> 1\n  B -> 2"),
        ("EmptyCase", "f x = case x of {}"),
        ("MultiWayIf", "f = if | a -> 1"),
        ("BlockArguments", "f = when a do b"),
        ("TupleSections", "f = (, 1)"),
        ("TypeApplications", "f = g @Int"),
        ("NumericUnderscores", "f = 1_000"),
        ("ImportQualifiedPost", "import M qualified as N"),
        ("ExplicitLevelImports", "import splice M"),
        ("GADTs", "data T where A :: T"),
        ("ExistentialQuantification", "data T = forall a. T a"),
        ("TypeFamilies", "type family F a"),
        ("TypeOperators", "f :: a + b"),
        ("DerivingVia", "newtype N = N Int deriving Eq via Int"),
        ("Arrows", "f = proc x -> g -< x"),
        ("MagicHash", "f (I# x) = x"),
        ("UnboxedTuples", "f = (# a, b #)"),
        ("LinearTypes", "f = let %1 x = 1 in x"),
        ("RecursiveDo", "f = mdo\n  a <- b\n  c"),
        ("QuasiQuotes", "f = [q| ) |]"),
        ("TemplateHaskell", "derive ''T"),
        ("TemplateHaskell", "$(derive t)"),
        ("TemplateHaskell", "f = [| 1 |]"),
        ("MultilineStrings", "f = \"\"\"\n  a\n  \"\"\""),
        ("UnicodeSyntax", "f ∷ Int"),
        ("CPP", "#if 1\nf = 1\n#endif"),
    ];
    for (wanted, text) in samples {
        let with_extension = with_decls(&format!("Haskell2010 {wanted}"), text, outline);
        with_parsed("Haskell2010", text, |parsed| {
            let [SyntaxError { kind: SyntaxErrorKind::MissingExtension { extension, .. }, .. }] = parsed.errors[..]
            else {
                panic!("{:?} in\n{text}", parsed.errors)
            };
            assert_eq!((extension, outline(parsed.module.decls)), (wanted, with_extension), "{text}");
        });
    }
}

#[test]
fn proposed_forms_are_recognised() {
    let samples = [
        ("PatternSynonyms", "pattern P n <- m | let n = m - 1, n >= 0", SyntaxErrorKind::SynonymGuard),
        ("PatternSynonyms", "pattern P n <- n | even n", SyntaxErrorKind::SynonymGuard),
        ("PatternSynonyms", "pattern P n <- m | Just n <- f m", SyntaxErrorKind::SynonymGuard),
        ("PatternSynonyms", "pattern P n <- Left n | Right n", SyntaxErrorKind::BranchingSynonym),
        ("PatternSynonyms", "pattern P n <- n@A | n@(B _)\nf = 1", SyntaxErrorKind::BranchingSynonym),
        ("PatternSynonyms", "module M (pattern P(..)) where", SyntaxErrorKind::SynonymWithChildren),
        ("PatternSynonyms", "import M (T(.., P))", SyntaxErrorKind::BundleInImport),
        ("", "module M (T(.., P)) where", SyntaxErrorKind::BundleWithoutExtension),
    ];
    for (flags, text, wanted) in samples {
        let errors = with_parsed(flags, text, |parsed| parsed.errors);
        assert_eq!(errors.into_iter().map(|error| error.kind).collect::<Vec<_>>(), [wanted], "{text}");
    }
}

#[test]
fn one_error_breaks_one_declaration() {
    // The text, what the error points at, and the outline.
    let samples = [
        ("f 1 = 1\nf 2 = )\nf 3 = 3", ")", "f/2!"),
        ("f = (1 +\ng = 2", "", "f/0! g/1"),
        ("f = [1,\n2]\ng = 2", "", "!f g/1"),
        ("f = (1\n)\ng = 2", "", "!f g/1"),
        ("f = R { a = 1\ng = R { a = 2 }", "{", "!f g/1"),
        ("f = \"abc\ng = \"d\"", "\"abc", "!f g/1"),
        ("f = \"\\q\"\ng = 2", "\"\\q\"", "!f g/1"),
        ("f = 1\n{- a\ng = 2", "{-", "f/1 !"),
        ("{-# INLINE f\nf = 1", "{-# INLINE", "! f/1"),
        ("a <+> b = case\ng = 2", "", "<+>/0! g/1"),
        ("f = 1\n g = 2\nh = 3", "=", "f/0! h/1"),
        ("f = do\n  a <- b\ng = 2", "a <- b", "f/1 g/1"),
        ("f x@ y = 1", "@", "!f"),
        ("data T = | A\ng = 2", "|", "!T g/1"),
        ("newtype N = A | B", "N", "!N"),
        ("f :: !Int", "!", "!f"),
        ("instance C T where\n  a = (\n  b = 1\ng = 2", "", "Instance[a/0! b/1] g/1"),
        ("class C a where { m :: ; n :: a }\ng = 2", ";", "Class[!m Signature] g/1"),
        ("  f = 1\ng = 2\nh = 3", "g", "f/1 g/1 h/1"),
        ("f = 1\nimport M", "import M", "f/1"),
    ];
    for (text, culprit, expected) in samples {
        with_parsed("", text, |parsed| {
            let culprits: Vec<&str> = parsed.errors.iter().map(|error| &text[error.span.range()]).collect();
            assert_eq!((culprits, outline(parsed.module.decls)), (vec![culprit], expected.to_owned()), "{text}");
        });
    }
}

#[test]
fn a_broken_header_leaves_the_declarations() {
    for text in ["module M (a b) where\nf = 1", "module M (a\nimport N\nf = 1", "import N (\nf = 1", "module\nf = 1"] {
        with_parsed("", text, |parsed| {
            assert!(parsed.module.broken_header, "{text}");
            assert_eq!((parsed.errors.len(), outline(parsed.module.decls).as_str()), (1, "f/1"), "{text}");
        });
    }
}

#[test]
fn an_extension_is_not_blamed_for_other_errors() {
    let errors = |text: &str| with_parsed("", text, |parsed| parsed.errors);
    assert!(matches!(errors("f = proc x )")[..], [SyntaxError { kind: SyntaxErrorKind::Unexpected { .. }, .. }]));
    assert_eq!(errors("f = [| 1 |]\ng x y").len(), 2);
}
