//! `pslint.toml`, and the order in which settings win.

use crate::project::{CLEAN, INCOMPLETE, Project};

const OFF: &str = "[rules]\nincomplete-patterns = false\n";

#[test]
fn the_nearest_configuration_governs_each_file() {
    let project = Project::new(&[
        ("pslint.toml", OFF),
        ("a/A.hs", INCOMPLETE),
        ("b/pslint.toml", ""),
        ("b/deep/B.hs", INCOMPLETE),
        ("other.toml", ""),
    ]);
    assert_eq!(project.reported(""), ["b/deep/B.hs"]);
    assert_eq!(project.reported("a/A.hs b/deep/B.hs"), ["b/deep/B.hs"]);
    assert_eq!(project.reported("--config other.toml"), ["a/A.hs", "b/deep/B.hs"]);
    project.run_in("a", "").ends(0, "1 match in 1 file");
}

#[test]
fn later_settings_win() {
    let package = "name: a\nversion: 1\nlibrary\n  exposed-modules: A\n  ghc-options: -w\n";
    let project = Project::new(&[("a.cabal", package), ("A.hs", INCOMPLETE)]);
    let fires = |line: &str| !project.findings(line).is_empty();
    assert!(!fires(""));
    project.write("pslint.toml", "[rules]\nincomplete-patterns = true\n");
    assert!(fires(""));
    assert!(!fires("-Wall -w"));
    assert!(fires("-w -Wincomplete-patterns"));
    project.write("A.hs", format!("{{-# OPTIONS_GHC -Wall #-}}\n{INCOMPLETE}"));
    assert!(fires("-Wno-incomplete-patterns"));
}

#[test]
fn paths_start_from_the_configuration() {
    let config = "exclude = ['./gen']\n[per-path-ignores]\n'test/**' = ['incomplete-patterns']\n";
    let names = ["gen/A.hs", "src/gen/A.hs", "test/A.hs", "src/test/A.hs"];
    let project = Project::new(&names.map(|name| (name, INCOMPLETE)));
    project.write("pslint.toml", config);
    assert_eq!(project.reported(""), ["src/gen/A.hs", "src/test/A.hs"]);
    project.run_in("test", "").ends(0, "1 match in 1 file");
}

#[test]
fn the_language_settings_reach_the_analyzer_and_the_command_line_overrides_them() {
    let source =
        "#include \"level.h\"\n#if LEVEL + EXTRA == 3 && FAST && __GLASGOW_HASKELL__ == 902\nf True = ()\n#endif\n";
    let package = "name: a\nversion: 1\nflag fast\n  default: False\n\
                   library\n  exposed-modules: A\n  if flag(fast)\n    cpp-options: -DFAST=1\n";
    let config = "extensions = ['CPP']\ndefines = ['EXTRA=2']\ninclude-dirs = ['h']\nghc-version = '9.2'\n\
                  [flags]\nfast = true\n";
    let project = Project::new(&[
        ("A.hs", source),
        ("a.cabal", package),
        ("h/level.h", "#define LEVEL 1\n"),
        ("pslint.toml", config),
    ]);
    assert_eq!(project.findings(""), ["A.hs:3 incomplete-patterns"]);
    for line in ["-DEXTRA=0", "--ghc-version 9.4.8", "--flag -fast"] {
        project.run(line).ends(0, "Checked 0 matches in 1 file");
    }
}

#[test]
fn a_complete_set_can_be_declared_for_a_library() {
    let library = "{-# LANGUAGE PatternSynonyms #-}\nmodule Answer where\n\
                   pattern Yes, No :: Bool\npattern Yes = True\npattern No = False\n";
    let project = Project::new(&[("lib/Answer.hs", library), ("app/A.hs", "import Answer\nf Yes = 1\nf No = 0\n")]);
    project.write("app/pslint.toml", "source-dirs = ['../lib']\n");
    assert_eq!(project.findings("app"), ["app/A.hs:2 incomplete-patterns"]);
    project.write("app/pslint.toml", "source-dirs = ['../lib']\ncomplete = [['Answer.Yes', 'Answer.No']]\n");
    assert_eq!(project.run("app").stderr, "Checked 1 match in 1 file: no findings.\n");
}

#[test]
fn a_configuration_may_be_saved_in_any_encoding() {
    let project = Project::new(&[("A.hs", INCOMPLETE)]);
    let text = format!("# café\n{OFF}").replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|character| character as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, latin1] {
        project.write("pslint.toml", bytes);
        project.run("").ends(0, "1 match in 1 file");
    }
}

#[test]
fn a_fault_is_shown_in_place() {
    let project = Project::new(&[("A.hs", CLEAN)]);
    let mut shown = String::new();
    for config in [
        "exlude = ['gen']",
        "colour = true",
        "incomplete-patterns = false",
        "[rules]\nincomplete-pattern = false",
        "[rules]\nincomplete-patterns = 'off'",
        "[per-path-ignores]\n'test' = ['overlaping-patterns']",
        "exclude = 'gen'",
        "exclude = ['gen', 'a[']",
        "exclude = ['gen'",
        "extensions = ['LambdaCas']",
        "defines = ['-DDEBUG']",
        "ghc-version = 'latest'",
        "ghc-version = 9.6",
        "dependencies = ['../nowhere']",
        "complete = [['Empty']]",
        "complete = [[]]",
        "\"\\u001b[2J\" = 1",
    ] {
        project.write("pslint.toml", config);
        let run = project.run("");
        run.ends(2, "[pslint.toml:");
        shown.push_str(&(run.stderr + "\n"));
    }
    snapshot!("configuration-faults", shown);
}

#[test]
fn the_manuals_example_is_valid() {
    let page = include_str!("../../docs/configuration.md");
    let example = page.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    let baseline = r#"{"version": 1, "findings": []}"#;
    let files =
        [("pslint.toml", example), ("A.hs", CLEAN), ("vendor/aeson/README", ""), ("pslint-baseline.json", baseline)];
    Project::new(&files).run("").ends(0, "no findings");
}
