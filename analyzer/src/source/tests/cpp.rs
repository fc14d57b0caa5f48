use super::{origin, problems, try_prepare, with_cpp};

#[track_caller]
fn check(text: &str, expected: &str) {
    let prepared = with_cpp(text);
    assert_eq!((prepared.code(), problems(&prepared)), (expected, vec![]));
    let with_crlf = with_cpp(&text.replace('\n', "\r\n"));
    assert_eq!(with_crlf.code(), expected.replace('\n', "\r\n"));
}

#[test]
fn primes_and_quotes_hide_macros_until_the_line_ends() {
    check("#define N 1\nx' = N + y' N\nN \"N \\\" N\" '\"' N\nz'\nN", "x' = N + y' 1\n1 \"N \\\" N\" '\"' 1\nz'\n1");
    check("#define N 1\n2N N2 _N $N M.N -- N", "21 N2 _N $1 M.1 -- 1");
}

#[test]
fn comments_vanish_and_paste() {
    check(
        "#define GET(f) get/**/f/**/#\nGET(Name) a /* x\n#if 0\n*/b // c \"/* d */\"",
        "getName# a b // c \"/* d */\"",
    );
}

#[test]
fn parameters_are_replaced_inside_strings() {
    check("#define S(x) \"x\" x' x\nS(a) ' S(\"b\\n\")", r#""a" a' a ' "\"b\\n\"" "b\n"' "b\n""#);
}

#[test]
fn a_backslash_joins_lines_even_in_a_string_gap() {
    check("#define TWO a \\\n  b\nTWO \"x\\ \n  \\y\"\n", "a   b \"x  \\y\"\n");
    check("#define A 1\n#define AB 2\nA\\\nB B\\\nA A\\\n B", "2 BA 1 B");
    let gap = "s = \"x\\\n  \\y\"\n";
    assert_eq!(try_prepare(&[("M.hs", gap)], "-cpp -pgmP cpphs").unwrap().code(), gap);
}

#[test]
fn cpphs_pastes_and_quotes_unless_it_is_traditional() {
    let text = "#define FIELD(n) get ## n##Name = #n\nFIELD(Host)\n";
    let code = |options: &str| try_prepare(&[("M.hs", text)], options).unwrap().code().trim().to_owned();
    for options in ["-cpp -pgmPcpphs -optP--cpp", "-cpp -pgmP cpphs -optP --hashes"] {
        assert_eq!(code(options), "getHostName = \"Host\"");
    }
    for options in ["-cpp", "-cpp -pgmPcpphs", "-cpp -pgmPcpphs -optP--cpp -optP-traditional"] {
        assert_eq!(code(options), "get ## Host##Name = #Host");
    }
}

#[test]
fn only_known_directives_in_the_first_column_count() {
    let text = "{-# RULES\n#-}\n  #define A 1\n#label A\n#) A\n";
    check(text, text);
    check("#  define A 1\n#\n#pragma x\n#line 3\n#warning it's\nA", "1");
}

#[test]
fn arguments_nest_span_lines_and_follow_an_expansion() {
    let defines = "#define P(a,b) <a|b>\n#define L(x) [x]\n#define ALIAS L\n#define NONE() n\n";
    check(
        &format!("{defines}P((1,2),\n \"3,4\") L\n (L(5)) ALIAS(6) L() NONE() L\nx"),
        "<(1,2)|  \"3,4\"> [[5]] [6] [] n L\nx",
    );
    check("FROM_PACKAGE(1)", "[1]");
}

#[test]
fn conditionals_choose_one_branch() {
    let text = "#if 0\na\n#if 1/0\nb\n#endif\n#elif 1\nc\n#elif 1\nd\n#else\ne\n#endif junk\n";
    check(text, "c\n");
    let inactive: Vec<&str> = with_cpp(text).inactive.iter().map(|span| &text[span.range()]).collect();
    assert_eq!(inactive, ["a\n#if 1/0\nb\n#endif\n", "d\n", "e\n"]);
    check("#define A\n#ifdef A\na\n#endif\n#undef A\n#ifndef A\nA\n#endif", "a\nA\n");
}

#[test]
fn conditions_follow_c() {
    for condition in [
        "1 + 2 * 3 == 7 && 10 - 2 - 3 == 5 && 7 / 2 == 3 && -7 % 2 == -1",
        "0x1F == 31 && 010 == 8 && 0b11 == 3 && 1UL << 40 > 0 && -8 >> 1 == -4",
        "(6 & 3) == 2 && (6 | 3) == 7 && (6 ^ 3) == 5 && ~0 == -1 && !0",
        "-1 < 0 && -1 > 0u && 2 >= 2 && 1 != 2",
        "(0 ? 1 / 0 : 1 ? 2 : 3) == 2 && (1 || 1 / 0) && (0, 1)",
        r"'a' == 97 && '\n' == 10 && '\x41' == '\101'",
        "defined FROM_PACKAGE && !defined ( OTHER ) && OTHER == 0 /* c */",
        "__GLASGOW_HASKELL__ == 906 && __GLASGOW_HASKELL_PATCHLEVEL1__ == 6 && __GLASGOW_HASKELL_TH__",
        "MIN_VERSION_GLASGOW_HASKELL(9,6,6,0) && !MIN_VERSION_GLASGOW_HASKELL(9,6,7,0)",
        "MIN_VERSION_base(4,18,2) && MIN_VERSION_base(4,9,9) && !MIN_VERSION_base(4,19,0)",
        "linux_HOST_OS && x86_64_HOST_ARCH && !defined(mingw32_HOST_OS)",
    ] {
        check(&format!("#if {condition}\nyes\n#endif\n#if !({condition})\nno\n#endif\n"), "yes\n");
    }
}

#[test]
fn predefined_macros_expand_in_code() {
    check("\n__LINE__ __FILE__ VERSION_base VERSION_1_2", "\n2 \"/src/M.hs\" \"4.18.2.1\" VERSION_1_2");
    check("linux_HOST_OS x86_64_HOST_ARCH __GLASGOW_HASKELL_FULL_VERSION__", "1 1 \"9.6.6\"");
    check(
        "#include \"MachDeps.h\"\n#include <HsBaseConfig.h>\nWORD_SIZE_IN_BITS SIZEOF_HSCHAR HTYPE_INT",
        "64 4 Int32",
    );
}

#[test]
fn options_define_and_undefine_in_order() {
    let options = "-cpp -DA -DB=2 -UA -optP-DC=3 -optP -D -optP D=4 -Ulinux_HOST_OS";
    assert_eq!(try_prepare(&[("M.hs", "A B C D linux_HOST_OS")], options).unwrap().code(), "A 2 3 4 linux_HOST_OS");
}

#[test]
fn headers_are_found_beside_the_includer_and_in_include_folders() {
    let module = "#define NAME <c.h>\n#include \"a.h\"\n#include <a.h>\n#include NAME\n#include \"once.h\"\nFORCED";
    let files = [
        ("/p/src/M.hs", module),
        ("/p/src/a.h", "beside\n#include \"once.h\""),
        ("/p/src/once.h", "#pragma once\nonce"),
        ("/include/a.h", "#include \"b.h\""),
        ("/include/b.h", "\u{FEFF}folder"),
        ("/p/cbits/c.h", "flag"),
        ("/p/forced.h", "#define FORCED forced"),
    ];
    let prepared = try_prepare(&files, "-cpp -Icbits -optP-include -optPforced.h").unwrap();
    assert_eq!(prepared.code(), "beside\nonce\nfolder\nflag\nforced");
    assert_eq!(origin(&prepared, "folder"), "#include <a.h>");
    assert!(prepared.missing_includes.is_empty());
}

#[test]
fn missing_headers_and_error_directives_are_recorded() {
    let prepared = with_cpp("#include \"gone.h\"\n#include <gone.h>\n#if 0\n#error no\n#endif\n#error too old\nx");
    assert_eq!((prepared.code(), problems(&prepared)), ("x", vec![]));
    assert_eq!(prepared.missing_includes, ["gone.h"]);
    assert_eq!(prepared.error_directive.as_deref(), Some("too old"));
}

#[test]
fn what_gcc_rejects_is_a_problem_at_its_place() {
    for (text, place, words) in [
        ("#if 1\nx\n", "#if 1", "no `#endif`"),
        ("x\n#endif\n", "#endif", "no `#if`"),
        ("#if 0\n#else\n#elif 1\n#endif", "#elif 1", "already"),
        ("#if 1 +\n#endif", "#if 1 +", "malformed"),
        ("#if 1 / 0\n#endif", "#if 1 / 0", "zero"),
        ("#if F(1)\n#endif", "#if F(1)", "not defined"),
        ("#if defined\n#endif", "#if defined", "name"),
        ("#define\n", "#define", "name"),
        ("#define F(a,a)\n", "#define F(a,a)", "parameter"),
        ("#include\n", "#include", "file name"),
        ("#define F(a) a\nF(1,2)", "F(1,2)", "number"),
        ("#define F(a) a\nF(1", "F", "closing"),
        ("#define A B\n#define B A\nx A", "A", "itself"),
        ("#define F(a) F(a) F(a)\nF(1)", "F(1)", "itself"),
        ("-- src/*.hs\n", "/*", "comment"),
    ] {
        let prepared = with_cpp(text);
        let found = problems(&prepared);
        assert!(matches!(found[..], [(at, message)] if at == place && message.contains(words)), "{text:?}: {found:?}");
    }
}
