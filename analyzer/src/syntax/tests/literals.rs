//! The values of literals.

use super::{body, with_decls};
use crate::syntax::ast::{ExprKind, Literal};

#[test]
fn values() {
    let samples = [
        ("", "0xfF_0", "Integer(4080, false)"),
        ("", "0b101", "Integer(5, false)"),
        ("", "0O17", "Integer(15, false)"),
        ("", "1_0.5e-1", "Fraction(1.05, false)"),
        ("", "1e3", "Fraction(1000, false)"),
        ("", "0x1.8p1", "Fraction(3, false)"),
        ("", "0x0.1p-1", "Fraction(0.03125, false)"),
        ("", "0.10000000000000000001", "Fraction(0.10000000000000000001, false)"),
        ("", "20e-401", "Fraction(2e-400, false)"),
        ("", "1e99999999999", "Fraction(1e99999999999, false)"),
        ("", "0x100000000000000000000000000000000", "Integer(340282366920938463463374607431768211456, false)"),
        ("NegativeLiterals", "-1", "Integer(-1, false)"),
        ("MagicHash", "-1#", "Integer(-1, true)"),
        ("ExtendedLiterals", "0xA#Word8", "Integer(10, true)"),
        ("", r"'\''", "Char(39, false)"),
        ("", r"'\SOH'", "Char(1, false)"),
        ("", r"'\^B'", "Char(2, false)"),
        ("", "'λ'", "Char(955, false)"),
        ("MagicHash", "'#'#", "Char(35, true)"),
        ("", r#""a\SO\&H\x41\o102\67\"\\""#, r#"String("a\u{e}HABC\"\\", false)"#),
        ("", "\"a\\  \n  \\b\"", r#"String("ab", false)"#),
        ("", r#""\xD800\xD801""#, r#"String("\u{10f800}\u{10f801}", false)"#),
        ("MultilineStrings", "\"\"\"\r\n    a\n\n      \"b\\n\n    \"\"\"", r#"String("a\n\n  \"b\n", false)"#),
    ];
    for (flags, text, expected) in samples {
        with_decls(flags, &format!("x = {text}"), |decls| {
            let ExprKind::Literal(literal) = body(&decls[0]).kind else { panic!("not one literal: {text}") };
            let written = match literal {
                Literal::Integer(number, primitive) => format!("Integer({number}, {primitive})"),
                Literal::Fraction(number, primitive) => format!("Fraction({number}, {primitive})"),
                _ => format!("{literal:?}"),
            };
            assert_eq!(written, expected);
        });
    }
}
