//! The Haskell that is read from the inputs of hsc2hs, c2hs, alex and happy.

use super::try_prepare;

/// The lines of the code that are not blank, with runs of spaces shortened.
fn extracted(path: &str, text: &str) -> Vec<String> {
    let prepared = try_prepare(&[(path, text)], "").unwrap();
    assert!(prepared.is_partial());
    let lines = prepared.code().lines().map(|line| line.split_whitespace().collect::<Vec<&str>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect()
}

#[test]
fn the_holes_of_hsc2hs_become_unknown() {
    let text = r##"{-# LANGUAGE MagicHash #-}
#include <fcntl.h>
#define TWO_LINES \
  data Wrong
newtype Mode = Mode #{type mode_t} -- #const kept
pattern Read = Mode (#const O_RDONLY | (1))
size = #size struct stat
text = "#é" ++ show (I## 1##)
#{enum Mode, Mode,
  write = O_WRONLY }
  #ifdef linux_HOST_OS
data Os = Linux
  #else
data Os = Other
  #endif
"##;
    let expected = [
        "{-# LANGUAGE MagicHash #-}",
        "newtype Mode = Mode [c||] -- #const kept",
        "pattern Read = Mode ([c||] )",
        "size = [c||]",
        "text = \"#é\" ++ show (I# 1 #)",
        "data Os = Linux",
    ];
    assert_eq!(extracted("M.hsc", text), expected);
    assert_eq!(extracted("M.hsc", &text.replace('\n', "\r\n")), expected);
}

#[test]
fn a_condition_on_a_c_header_is_a_guess() {
    let prepared = try_prepare(&[("M.hsc", "data T = A\n#ifdef O_SYNC\n  | B\n#endif\n")], "").unwrap();
    assert!(prepared.is_guessed(super::find(&prepared, "data T = A")));
}

#[test]
fn the_hooks_of_c2hs_become_unknown() {
    let text = "{#import qualified Types#}\n#include <a.h>\n#c\nint x;\n#endc\n{#enum Colour {}\n deriving (Eq)#}\nf = {#call f#} 1\n";
    assert_eq!(extracted("M.chs", text), ["import qualified Types", "f = [c||] 1"]);
}

#[test]
fn a_grammar_gives_its_first_and_last_block() {
    let happy = "-- A parser's {\n{\nmodule P where\nr = R { a = '}' }\n}\n%token '{' { Open }\n%%\nE : '{'\n{ 1 }\n{\ndata E = E\n}\n-- end\n";
    assert_eq!(extracted("P.y", happy), ["module P where", "r = R { a = '}' }", "data E = E"]);
    assert_eq!(extracted("P.ly", "Prose\n\n> { module P where }\n> %%\n"), ["module P where"]);

    let alex = extracted("L.x", "{ module L where }\n%wrapper \"posn\"\n:-\n\\{ { Open }\n{\ndata Token = Open\n}");
    assert_eq!(alex[..2], ["module L where", "data Token = Open"]);
    assert!(alex.iter().any(|line| line.starts_with("data AlexPosn = AlexPn")));
}

#[test]
fn any_text_is_survived() {
    let pieces: Vec<&str> =
        "#|##|{|}|{#|#}|{-|-}|--|\n|\n{|\"|'|\\|(|)|é| |if|const|import|c|\r\n".split('|').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text: String = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for path in ["M.hsc", "M.chs", "M.x", "M.y"] {
            assert!(try_prepare(&[(path, &text)], "").is_ok_and(|prepared| prepared.generator.is_some()), "{text:?}");
        }
    }
}
