//! The forms that older versions of GHC read in another way.

use bumpalo_herd::Herd;

use super::outline;
use crate::syntax::extensions::Extensions;
use crate::syntax::parse;

/// The outline of the declarations, or `None` if there is an error.
fn read(ghc: &str, flags: &str, text: &str) -> Option<String> {
    let herd = Herd::new();
    let flags = ["Haskell2010"].into_iter().chain(flags.split(' '));
    let parsed = parse(text, Extensions::for_ghc(ghc.parse().unwrap(), flags), &herd.get());
    parsed.errors.is_empty().then(|| outline(parsed.module.decls))
}

#[test]
fn before_ghc_9_the_place_tells_a_mark_from_an_operator() {
    for (flags, text, expected) in [
        ("", "at i = (!i)", "at/1"),
        ("BangPatterns", "f a i = do { let { !x = a !i }; g (a !) x }", "f/1"),
        ("", "array !i = 1\nT a !i = 2\ninfixl 9 !", "!/2 Fixity"),
        ("", "data T = T ! Int !(Maybe Int) | U { x :: ! Int }", "Data"),
        ("", "f whole @ (x : _) b@ (Just _) c @(Just _) ~ (d, e) = 1", "f/1"),
        ("TypeFamilies", "f :: (a ~[b]) => a\ndata T a = (a ~ Int) => T", "Signature Data"),
    ] {
        assert_eq!(read("8.10", flags, text).as_deref(), Some(expected), "{text}");
        assert_eq!(read("9.0", flags, text), None, "{text}");
    }
    let step = "step a! b = a + b";
    assert_eq!(read("8.10", "BangPatterns", step).as_deref(), Some("step/1"));
}

#[test]
fn cases_and_labels_came_later() {
    let lambda = "f = \\cases ->\n  1";
    assert_eq!(read("9.2", "LambdaCase", lambda).as_deref(), Some("f/1"));
    let operator = "f = a #Just b\na #Just b = 1";
    assert_eq!(read("9.4", "OverloadedLabels", operator).as_deref(), Some("f/1 #/1"));
    assert_eq!(read("9.6", "OverloadedLabels", operator), None);
}

#[test]
fn an_old_compiler_never_adds_an_error() {
    assert_eq!(read("9.2", "LambdaCase", "f = \\cases\n  1 2 -> 3\n  _ _ -> 4").as_deref(), Some("f/1"));
    assert_eq!(read("8.10", "", "f = (").as_deref(), None);
}
