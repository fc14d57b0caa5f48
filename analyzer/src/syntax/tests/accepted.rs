//! Valid programs, with the declarations that they hold.

use super::{outline, with_decls};

/// Flags, text and outline.
pub(super) type Sample = (&'static str, &'static str, &'static str);

pub(super) const LAYOUT: &[Sample] = &[
    ("", "f = let a = 1; b = 2 in (case a of 1 -> b, [c | let c = a, c > 0])", "f/1"),
    ("", "f = do\n  a\n  b\n  `catch` h\n  where\n  h = 1\ng = 2", "f/1 g/1"),
    ("", "f x = case x of\n  A -> 1\n  where y = 2\nf _ = 3", "f/2"),
    ("", "f = do\n  if a\n  then b\n  else do c\n  d", "f/1"),
    ("", "f = if a then do b else c\n where\ng = 1", "f/1 g/1"),
    ("Haskell98", "f = do\n  a\n  when b $ do\n  c\n  d", "f/1"),
    ("", "module M where {\nf = R {\na = 1 }\n;; class C a where m :: a }", "f/1 Class[Signature]"),
    ("", "f = do\n\ta\n        b\r\ng = 1\r\n", "f/1 g/1"),
    ("", "é = do a\n       b {- c\n-} d\n{- x -} where a = 1", "é/1"),
    ("", "f = do\n  a\n  {-# HOT #-} b\n  c\n{-# HOT #-} g = d", "f/1 g/1"),
    ("", "f = do\n  {-# COLUMN 90 #-}a <- b\n  c {-# COLUMN 1 #-}$ do d\n      e", "f/1"),
    ("", "infixr -1 ->\nnewtype N where N :: forall a -> a -> N", "Other Data"),
    ("", "#!/bin/runghc\n# 3 \"a.hs\"\n{-# LINE 1 \"b\" #-}\nf = 1 --> 2 --- c\n{-# odd #-}\ng = 1", "f/1 g/1"),
    (
        "MultiWayIf",
        "f = if | a -> if | b -> 1\n                 | c -> 2\n       | d -> 3\ng = if { | a -> 1 }",
        "f/1 g/1",
    ),
    ("BlockArguments LambdaCase", "f = g do a\n     \\case { A -> 1 } \\x -> x", "f/1"),
];

pub(super) const BINDINGS: &[Sample] = &[
    ("", "x : xs +++ ys = 1\n[] +++ -1 = 2\n(f . g) x = 3\na `op` b = 4\n(%) a = 5", "+++/2 ./1 op/1 %/1"),
    ("", "a ! b = 1\nf !a ~b c@(Just _) = 2\na - b = 3\nx = 1\nx = 2", "!/1 f/1 -/1 x/1 x/1"),
    ("", "!a = 1\n(b) = 1\nc :: Int = 1\nd@_ = 1", "PatternBinding PatternBinding PatternBinding PatternBinding"),
    ("", "a `P` b `Q` c = 1\n(:) a b = 1\nd : e | p = 1", "PatternBinding PatternBinding PatternBinding"),
    ("", "as, (<+>) :: a\nforall hiding qualified family role = via", "Signature forall/1"),
    ("", "pattern :: Maybe a -> a\npattern P = 1\npattern (Just x) = x", "Signature pattern/2"),
    ("", "data T = A | B\npattern A = 1\npattern B = 2", "Data pattern/2"),
    ("Haskell98", "f (n+1) = n", "f/1"),
    ("", "infixl 6 +, `op`\ninfix ==\ndefault (Int)\n{-# inline [~1] f #-}", "Fixity Fixity Other Inline"),
    (
        "",
        "{-# RULES\n\"a\" forall x. f x = x\n  #-}\n{-# DEPRECATED f \"#-}\" #-}\nf = {-# SCC a #-} 1",
        "Other Other f/1",
    ),
    ("", "foreign import ccall unsafe \"sin\" s :: D\nforeign export ccall safe :: D", "Foreign Other"),
];

pub(super) const TYPES: &[Sample] = &[
    (
        "",
        "class (A a, B b) => C a b where { m :: a; m = 1 }\ninstance {-# OVERLAPS #-} C a b",
        "Class[Signature m/1] Instance[]",
    ),
    (
        "TypeFamilyDependencies",
        "class C a where\n  type F a :: *\n  type F a = Int\n  type G a = r | r -> a\n  data D a",
        "Class[Family FamilyEquation Family Family]",
    ),
    (
        "TypeFamilies DataKinds",
        "type family a + b where\n  forall b. 0 + b = b\ntype instance F '[a] = '(a ': b, \"s\")\n\
         newtype instance D Int = D Int",
        "Family FamilyEquation Data",
    ),
    (
        "DerivingVia",
        "newtype N = N Int deriving stock Eq deriving (Ord) via Int\nderiving via Int instance Show N",
        "Data Instance[]",
    ),
    ("GHC2024 TypeData", "type T :: forall k -> k\ntype role T _ nominal\ntype data U = V", "KindSignature Other Data"),
    ("LinearTypes UnicodeSyntax", "f ∷ ∀ a m. a %1 → a %m -> a ⊸ a\nf = let %1 x = 1 in x", "Signature f/1"),
    ("MagicHash UnboxedTuples", "f :: (# GHC.Prim.Int# | (# #) #) -> (#,#) a (a GHC.TypeNats.+ b) (#|#)", "Signature"),
    ("ImplicitParams", "f :: (?x :: Int) => a\nf = let ?y = ?x in 1", "Signature f/1"),
];

pub(super) const EXPRESSIONS: &[Sample] = &[
    (
        "",
        "f = ((+), (+ 1), (a + b +), (`g` 1), (- 1), (,) 1, (,1), [1,3 ..], M.N.x M.. y, r { M.a = 1 }, g @Int)",
        "f/1",
    ),
    ("LambdaCase", "f = \\cases\n  A b | c -> 1\n  _ _ -> 2\ng = \\cases | a -> 1", "f/1 g/1"),
    ("OrPatterns", "f (A; B) = case 1 of\n  1; 2 -> a\n  3\n  4 -> b", "f/1"),
    ("UnboxedTuples MagicHash", "f (# | x# | #) (# 1#, -2.0## #) = (# 'a'#, \"b\"#, (#.), (# | 1 #) #)", "f/1"),
    ("OverloadedRecordDot OverloadedRecordUpdate", "f = (a.b.c, (.b.c), g . h, a { b.c = 1 })", "f/1"),
    ("QualifiedDo RecursiveDo", "f = M.do { rec { a <- b }; mdo c }", "f/1"),
    ("ParallelListComp TransformListComp", "f = [a | a <- b, then group by a using g | c <- d, then h by c]", "f/1"),
    ("Arrows", "f = proc x -> do\n  y <- g -< x\n  (| h (i -<< y) |) <+> (j -< x)", "f/1"),
    (
        "TemplateHaskell",
        "derive ''T 'f\n$(a)\nf $p = ([| $x |], [|| $$y ||], [t| $t |], [d| g = 1 |], f $ x)",
        "Splice Splice f/1",
    ),
    ("QuasiQuotes", "[M.q| \" ( |]\nf [q|a|] = [e|{-|]", "Splice f/1"),
    ("RequiredTypeArguments TypeAbstractions", "f @a (type b) = g (type a) (a -> b) (forall c. Eq c => c)", "f/1"),
    ("OverloadedLabels StaticPointers LexicalNegation", "f = g #a #\"b\" -x (- 1) (static h)", "f/1"),
    ("ViewPatterns", "f (g . h -> i -> A, \\x -> x -> y) R { a = j -> b } (k :: a -> b) = 1", "f/1"),
    (
        "PatternSynonyms",
        "pattern P, (:>) :: a\npattern a :> b = (a, b)\n{-# INLINE [1] P #-}\n\
         {-# COMPLETE P, (:>), [] :: T #-}",
        "SynonymSignature Synonym Inline Complete",
    ),
];

#[track_caller]
fn check(samples: &[Sample]) {
    for &(flags, text, expected) in samples {
        assert_eq!(with_decls(flags, text, outline), expected, "{text}");
    }
}

#[test]
fn layout() {
    check(LAYOUT);
}

#[test]
fn bindings() {
    check(BINDINGS);
}

#[test]
fn types() {
    check(TYPES);
}

#[test]
fn expressions() {
    check(EXPRESSIONS);
}
