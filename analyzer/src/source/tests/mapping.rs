use super::{find, origin, problems, try_prepare, with_cpp};
use crate::span::Span;

#[test]
fn code_maps_to_its_text_or_to_the_macro_use() {
    let prepared = with_cpp("#define PAIR(a) (a, a)\n#define NOTHING\né = PAIR(\n 1) /* c */ + z\nw NOTHING v");
    assert_eq!(origin(&prepared, "é = "), "é = ");
    assert_eq!(origin(&prepared, ","), "PAIR(\n 1)");
    assert_eq!(origin(&prepared, ")  + z"), "PAIR(\n 1) /* c */ + z");
    assert!(prepared.is_verbatim(find(&prepared, "é = ")) && prepared.is_verbatim(find(&prepared, "  + z")));
    assert!(!prepared.is_verbatim(find(&prepared, ",")) && !prepared.is_verbatim(find(&prepared, "w  v")));
    let (end, file_end) = (prepared.code().len() as u32, prepared.file.text.len() as u32);
    assert_eq!(prepared.to_file(Span::new(end, end)), Span::new(file_end, file_end));
}

#[test]
fn included_code_is_not_verbatim() {
    let files = [("/M.hs", "own\n#include \"a.h\"\nlast"), ("/a.h", "included"), ("/b.h", "forced")];
    let prepared = try_prepare(&files, "-cpp -optP-includeb.h").unwrap();
    let verbatim = ["forced", "own", "included", "last"].map(|word| prepared.is_verbatim(find(&prepared, word)));
    assert_eq!(verbatim, [false, true, false, true]);
}

#[test]
fn spans_know_the_conditionals_around_and_inside_them() {
    let prepared = with_cpp("a\n#if 1\nb\n#if 0\nx\n#endif\nc\n#endif\nd\n");
    let inside = ["a", "b", "c", "d"].map(|word| prepared.in_conditional(find(&prepared, word).start));
    assert_eq!(inside, [false, true, true, false]);
    let crossing = ["a\n", "a\nb", "b\nc", "c\n", "d"].map(|code| prepared.crosses_conditional(find(&prepared, code)));
    assert_eq!(crossing, [false, true, true, false, false]);
}

/// Whether the clause `f A` is guessed when a conditional follows it.
fn is_guessed(before: &str, condition: &str) -> bool {
    let prepared = with_cpp(&format!("{before}\nx = 0\nf A = 1\n-- B\n#if {condition}\nf B = 2\n#endif\ny = 0\nz = 0"));
    assert_eq!(problems(&prepared), []);
    assert!(!prepared.is_guessed(find(&prepared, "z = 0")));
    prepared.is_guessed(find(&prepared, "f A = 1"))
}

#[test]
fn an_unknown_package_is_a_guess_unless_the_rest_decides() {
    assert!(is_guessed("", "MIN_VERSION_text(2,0,0)") && is_guessed("", "!MIN_VERSION_text(2,0,0)"));
    assert!(is_guessed("", "defined(VERSION_text)"));
    assert!(!is_guessed("", "MIN_VERSION_base(5,0,0)") && !is_guessed("", "defined(VERSION_MAJOR)"));
    assert!(!is_guessed("", "MIN_VERSION_text(2,0,0) && defined(mingw32_HOST_OS)"));
    assert!(!is_guessed("", "linux_HOST_OS || MIN_VERSION_text(2,0,0)"));
    assert_eq!(with_cpp("#if MIN_VERSION_text(99,0,0)\nnew\n#endif").code(), "new\n");
}

#[test]
fn a_missing_header_may_define_anything_but_the_platform() {
    let missing = "#include \"config.h\"";
    assert!(is_guessed(missing, "FEATURE") && is_guessed(missing, "defined FEATURE") && is_guessed(missing, "AT(1,2)"));
    assert!(!is_guessed(missing, "defined(mingw32_HOST_OS)") && !is_guessed(missing, "__GLASGOW_HASKELL__ > 900"));
    assert!(!is_guessed("", "FEATURE"));
    let shipped = "#include \"ghcconfig.h\"";
    assert!(is_guessed(shipped, "HAVE_POLL") && !is_guessed(shipped, "SIZEOF_INT == 4 && FEATURE"));
}

#[test]
fn a_guess_spreads_through_the_macros_that_depend_on_it() {
    for version in ["MIN_VERSION_text(2,0,0)", "!MIN_VERSION_text(2,0,0)"] {
        let defines = format!("#if {version}\n#define FEATURE 1\n#endif");
        assert!(is_guessed(&defines, "FEATURE") && is_guessed(&defines, "defined(FEATURE)"));
        assert!(!is_guessed(&format!("{defines}\n#undef FEATURE"), "FEATURE"));
    }
    let prepared = with_cpp("#if MIN_VERSION_text(2,0,0)\n#define CON New\n#endif\nx = 0\nf CON = 1");
    assert!(prepared.is_guessed(find(&prepared, "f New = 1")));
}

#[test]
fn a_hidden_first_clause_and_a_missing_list_of_clauses_are_guesses() {
    for text in ["#if !MIN_VERSION_text(2,0,0)\nf B = 2\n#endif\nf A = 1", "f A = 1\n#include \"clauses.h\"\n"] {
        let prepared = with_cpp(text);
        assert!(prepared.is_guessed(find(&prepared, "f A = 1")));
    }
}
