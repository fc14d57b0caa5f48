//! `.cabal` files: their syntax, and which component holds a file.

use std::path::Path;

use super::{fixture, package};

#[test]
fn options_are_sorted_into_their_fields() {
    let unit = package(
        r#"
Library
  HS-Source-Dirs: "my src", lib
  Default-Language: GHC2021
  default-extensions: LambdaCase,
    -- a comment
                      GADTs -- another
  other-extensions: Arrows
  extensions: CPP
  include-dirs: include
  cpp-options: -DA -D B=1,2 "-DC=\"x y\"" -DGONE -UGONE -Iheaders
  ghc-options: --make -Wall -XMagicHash -optP-DE "-with-rtsopts=-N -T"
"#,
    )
    .set(|settings| {
        settings.extensions = vec!["NoGADTs".into()];
        settings.defines = vec!["F".into()];
        settings.include_folders = vec!["/more".into()];
    })
    .unit("/p/my src/A.hs");
    assert_eq!(unit.extensions, ["GHC2021", "LambdaCase", "GADTs", "CPP", "MagicHash", "NoGADTs"]);
    assert_eq!(unit.defines, ["A", "B=1,2", "C=\"x y\"", "E", "F"]);
    assert_eq!(unit.ghc_options, ["--make", "-Wall", "-with-rtsopts=-N -T"]);
    assert_eq!(unit.include_folders, ["/p/include", "/p/headers", "/more"].map(Path::new));
}

#[test]
fn conditions_hold_for_linux_on_x86_64() {
    let holds = |condition: &str| {
        let flags = "flag On\nflag off\n  default: False\n";
        package(&format!("{flags}library\n  if {condition}\n    extensions: CPP\n")).extensions("/p/A.hs")
            == "Haskell98 CPP"
    };
    for condition in [
        "os(Linux) && arch(x86_64)",
        "!os(windows)",
        "impl(ghc)",
        "impl(ghc>=9.6&&<9.7)",
        "impl(ghc == 9.6.*) -- a comment",
        "impl(ghc ^>= { 9.4.1, 9.6.2 })",
        "impl(ghc > 9.6)",
        "flag(on) && !flag(OFF)",
        "True || false && false",
    ] {
        assert!(holds(condition), "{condition}");
    }
    for condition in [
        "arch(amd64)",
        "os(osx)",
        "arch(wasm32)",
        "impl(ghcjs)",
        "impl(ghc == 9.6)",
        "impl(ghc <= 9.6)",
        "!(true || false)",
    ] {
        assert!(!holds(condition), "{condition}");
    }
}

#[test]
fn one_branch_of_a_chain_is_taken_after_the_plain_fields() {
    let text = "
library
  if os(windows)
    extensions: A
  elif os(linux)
    extensions: B
    if false
      extensions: C
    else
      extensions: D
  elif true
    extensions: E
  else
    extensions: F
  extensions: G
";
    assert_eq!(package(text).extensions("/p/A.hs"), "Haskell98 G B D");
}

#[test]
fn braces_stand_for_layout() {
    let text = "
library {
extensions: A
if os(windows) { extensions: B } else { extensions: C }
if true
{
  build-depends: q:{a, b} == { 1.0, 1.2 }
} else {
  extensions: D
}
extensions: {
E
  F }
}
executable x { main-is: x.hs }
";
    let files = package(text);
    assert_eq!(files.extensions("/p/A.hs"), "Haskell98 A E F C");
    assert_eq!(files.unit("/p/A.hs").package_version("q"), Some(vec![1, 2]));
    assert_eq!(files.extensions("/p/x.hs"), "Haskell98");
}

#[test]
fn common_stanzas_nest_and_can_be_conditional() {
    let text = "
common a
  default-language: Haskell2010
  extensions: A
common b
  import: a
  extensions: B
  if true
    extensions: Late
common c
  extensions: C
library
  import: b, a
  extensions: Own
  default-language: GHC2021
  if os(windows)
    import: c
";
    assert_eq!(package(text).extensions("/p/A.hs"), "GHC2021 A B Own Late");
}

#[test]
fn files_are_read_as_people_save_them() {
    let text = "name: p\r\nauthor: Ren\u{e9}\r\nlibrary\r\n\textensions:\r\n\t\tCPP";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, latin1] {
        assert_eq!(fixture(&[]).with("p/p.cabal", bytes).extensions("/p/A.hs"), "Haskell98 CPP");
    }
}

#[test]
fn paths_may_be_written_as_on_windows() {
    let files = package(
        "executable e\r\n  hs-source-dirs: src\\app\r\n  main-is: .\\cli\\run.hs\r\n  include-dirs: c\\include",
    );
    assert_eq!(files.unit("/p/src/app/cli/run.hs").include_folders, [Path::new("/p/c/include")]);
}

#[test]
fn a_template_is_read_when_there_is_no_cabal_file() {
    let template = "name: p@Suffix@\nM4_MACRO(a)\n  b\nversion: @V@\nlibrary\n  hs-source-dirs: @Root@\n  build-depends: q == @V@.*\n  extensions: A";
    let files = fixture(&[("p/p.cabal.in", template), ("p/.cabal/config", "")]);
    assert_eq!(files.extensions("/p/A.hs"), "Haskell98 A");
    assert_eq!(
        files.with("p/p.cabal", "name: p\nexposed-modules: A\nextensions: B").extensions("/p/A.hs"),
        "Haskell98 B"
    );
}

#[test]
fn a_file_goes_to_the_library_and_then_to_the_component_that_lists_it() {
    let files = package(
        "
test-suite t
  hs-source-dirs: src test
  main-is: ./run.hs
  other-modules: Shared Helper
  extensions: Test
executable e
  hs-source-dirs: src/App
  main-is: ../../tools/e.hs
  extensions: Exe
library
  hs-source-dirs: src .
  exposed-modules: Shared
  extensions: Lib
",
    );
    for (file, extensions) in [
        ("src/Shared.hs", "Haskell98 Lib"),
        ("src/Shared.hs-boot", "Haskell98 Lib"),
        ("src/Helper.lhs", "Haskell98 Test"),
        ("test/run.hs", "Haskell98 Test"),
        ("tools/e.hs", "Haskell98 Exe"),
        ("src/New.hs", "Haskell98 Lib"),
        ("src/App/New.hs", "Haskell98 Exe"),
        ("Setup.hs", "GHC2021"),
        ("scripts/Tool.hs", "GHC2021"),
    ] {
        assert_eq!(files.extensions(&format!("/p/{file}")), extensions, "{file}");
    }
}

#[test]
fn files_for_other_configurations_are_not_built() {
    let files = package(
        "
flag tool
  default: False
library
  hs-source-dirs: src
  exposed-modules: Os
  buildable: False
  if os(windows)
    hs-source-dirs: win
    other-modules: Registry
  else
    hs-source-dirs: unix
executable tool
  main-is: tool.hs
  if !flag(tool)
    buildable: False
",
    );
    for file in ["/p/unix/Os.hs", "/p/src/New.hs", "/p/loose.hs"] {
        assert!(files.builds(file), "{file}");
    }
    for file in ["/p/win/Os.hs", "/p/win/New.hs", "/p/src/Registry.hs", "/p/tool.hs"] {
        assert!(!files.builds(file), "{file}");
    }
    assert!(files.set(|settings| settings.flags = vec![("Tool".into(), true)]).builds("/p/tool.hs"));
}

#[test]
fn what_is_not_understood_is_named_and_the_rest_is_used() {
    let files = package(
        "library\n  if flag(missing)\n    extensions: A\n  ???\n  build-depends: q >>> 1\n  import: none\n  extensions: B\n}",
    );
    assert_eq!(
        files.warnings("/p/A.hs"),
        [
            "/p/p.cabal:4: cannot understand the condition `flag(missing)`",
            "/p/p.cabal:6: cannot understand the line `???`",
            "/p/p.cabal:7: cannot understand the dependency `q >>> 1`",
            "/p/p.cabal:8: there is no common stanza `none`",
            "/p/p.cabal:10: this `}` closes nothing",
        ]
    );
    assert_eq!(files.workspace().unit_of(Path::new("/p/A.hs")).extensions, ["Haskell98", "B"]);
}
