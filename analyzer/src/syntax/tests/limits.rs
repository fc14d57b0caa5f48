//! Long, deep and damaged input.

use super::accepted::{BINDINGS, EXPRESSIONS, LAYOUT, TYPES};
use super::{outline, with_decls, with_parsed};
use crate::syntax::MAX_NESTING;
use crate::syntax::ast::DeclKind;

#[test]
fn length_is_not_depth() {
    // What comes first, what is repeated, and what comes last.
    let shapes = [
        ("f = ", "a + ", "a"),
        ("f (", "a : ", "a) = 1"),
        ("f = [", "(a, 1), ", "a]"),
        ("f = do\n", "  Just a <- g b\n", "  a"),
        ("f = do ", "a <- b; ", "a"),
        ("f | ", "Just a <- b, ", "a = 1"),
        ("f = case a of\n", "  1 -> 2\n", ""),
    ];
    for (first, repeated, last) in shapes {
        assert_eq!(with_decls("", &format!("{first}{}{last}", repeated.repeat(50_000)), outline), "f/1");
    }
}

#[test]
fn nesting_is_limited_and_spoils_one_declaration() {
    let shapes = [
        ("f = ", "(", "a", ")"),
        ("f = ", "[", "a", "]"),
        ("f = ", "do ", "a", ""),
        ("f = ", "if a then b else ", "a", ""),
        ("f = ", "\\a -> ", "a", ""),
        ("f = a", " where f = a", "", ""),
        ("f ", "~(", "a", ")"),
        ("f ", "a@", "a", ""),
        ("f :: ", "a -> ", "a", ""),
        ("f :: ", "[", "a", "]"),
    ];
    for (first, open, middle, close) in shapes {
        let end = if first == "f " { " = 1" } else { "" };
        let nest = |depth: usize| format!("{first}{}{middle}{}{end}\ng = 1", open.repeat(depth), close.repeat(depth));
        assert!(!with_decls("", &nest(MAX_NESTING as usize / 3), outline).contains('!'));
        with_parsed("", &nest(MAX_NESTING as usize + 1), |parsed| {
            assert!(parsed.too_deep && parsed.errors.is_empty(), "{open}");
            let outline = outline(parsed.module.decls);
            assert!(["!f g/1", "f/0! g/1"].contains(&outline.as_str()), "{open}: {outline}");
        });
    }
}

#[test]
fn no_damage_to_a_sample_causes_a_panic_or_a_silent_loss() {
    for &(flags, sample, _) in [LAYOUT, BINDINGS, TYPES, EXPRESSIONS].into_iter().flatten() {
        for (offset, character) in sample.char_indices() {
            let (before, after) = (&sample[..offset], &sample[offset + character.len_utf8()..]);
            let replaced = ["", "\n", "{", ")", "\"", "'\\", "λ"].map(|junk| format!("{before}{junk}{after}"));
            for text in replaced.iter().map(String::as_str).chain([before, after]) {
                with_parsed(flags, text, |parsed| {
                    for error in &parsed.errors {
                        assert!(text.get(error.span.range()).is_some(), "{text}");
                    }
                    for decl in parsed.module.decls {
                        assert!(text.get(decl.span.range()).is_some(), "{text}");
                        assert!(!matches!(decl.kind, DeclKind::Broken(_)) || !parsed.errors.is_empty(), "{text}");
                    }
                });
            }
        }
    }
}
