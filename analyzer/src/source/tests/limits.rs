use super::{problems, try_prepare, with_cpp};
use crate::source::{
    MAX_CONDITION_DEPTH, MAX_EXPANSION_BYTES, MAX_FILE_BYTES, MAX_MACRO_DEPTH, MAX_PROBLEMS, SourceError, decode,
};

fn error(text: &str) -> Option<SourceError> {
    try_prepare(&[("/M.hs", text)], "-cpp").err()
}

/// Macros `M1` to `M{levels}`, each of which uses the one before it `uses` times.
fn tower(levels: usize, uses: usize) -> String {
    let defines = (1..=levels).map(|level| format!("#define M{level}{}\n", format!(" M{}", level - 1).repeat(uses)));
    format!("{}M{levels}", defines.collect::<String>())
}

#[test]
fn a_huge_file_is_refused() {
    assert_eq!(decode(vec![0; MAX_FILE_BYTES + 1]).unwrap_err(), SourceError::FileTooLarge);
}

#[test]
fn exponential_macros_are_refused_even_if_they_are_empty() {
    assert_eq!(error(&format!("#define M0\n{}", tower(200, 2))), Some(SourceError::ExpansionTooLarge));
    let wide = format!("#define W(x){}\nW({})", " x".repeat(1024), "1".repeat(MAX_EXPANSION_BYTES / 1024));
    assert_eq!(error(&wide), Some(SourceError::ExpansionTooLarge));
}

#[test]
fn macros_nest_up_to_their_limit() {
    assert_eq!(with_cpp(&tower(MAX_MACRO_DEPTH, 1)).code(), "M0");
    assert_eq!(error(&tower(MAX_MACRO_DEPTH + 1, 1)), Some(SourceError::MacrosTooDeep("M1".to_owned())));
}

#[test]
fn includes_may_neither_loop_nor_multiply() {
    assert_eq!(error("#include \"M.hs\""), Some(SourceError::IncludesTooDeep("M.hs".to_owned())));
    let many = |name: &str| format!("#include \"{name}\"\n").repeat(100);
    let files = [("/M.hs", &*many("a.h")), ("/a.h", &*many("b.h")), ("/b.h", &*many("c.h")), ("/c.h", "")];
    assert_eq!(try_prepare(&files, "-cpp").unwrap_err(), SourceError::ExpansionTooLarge);
}

#[test]
fn a_header_that_is_no_text_file_is_missing() {
    let files = [("/M.hs", "#include \"folder\"\n#include \"folder/zeros\""), ("/folder/zeros", "\0\0\0\0")];
    assert_eq!(try_prepare(&files, "-cpp").unwrap().missing_includes, ["folder", "folder/zeros"]);
}

#[test]
fn conditions_nest_up_to_their_limit() {
    let nested = |depth: usize| format!("{}x\n{}", "#if 1\n".repeat(depth), "#endif\n".repeat(depth));
    assert_eq!(with_cpp(&nested(MAX_CONDITION_DEPTH)).code(), "x\n");
    assert_eq!(error(&nested(MAX_CONDITION_DEPTH + 1)), Some(SourceError::ConditionalsTooDeep));
    let prepared = with_cpp(&format!("#if {}\n#endif", "(!".repeat(10_000)));
    assert_eq!(problems(&prepared)[0].1, "the condition is nested too deeply");
}

#[test]
fn problems_are_capped() {
    assert_eq!(with_cpp(&"#endif\n".repeat(MAX_PROBLEMS * 2)).problems.len(), MAX_PROBLEMS);
}
