//! `package.yaml`.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::fixture;

const PACKAGE: &str = "
name: p
description: ! 'A tag'
_shared: &shared
  ghc-options: -Wall -O2
<<: *shared
default-extensions: [Top]
flags:
  fast: {default: yes, manual: true}
dependencies:
  - base >= 4 && < 5
  - name: q
    version: 1.2
library:
  source-dirs: src
  other-modules: Private
  dependencies:
    inner:
    r: 2.*
  when:
    - condition: flag(fast)
      then: {cpp-options: -DFAST}
      else: {cpp-options: -DSLOW}
    - condition: os(windows)
      other-modules: Windows
internal-libraries:
  inner:
    source-dirs: inner
executables:
  one: {main: One.start, source-dirs: app, language: GHC2021, dependencies: p}
  two:
    main: Two.hs
    source-dirs: app
    verbatim: {default-extensions: Verbatim}
";

#[test]
fn components_inherit_the_top_level() {
    let files = fixture(&[("p/package.yaml", PACKAGE)]);
    let library = files.unit("/p/src/A.hs");
    assert_eq!(library.extensions, ["Haskell2010", "Top"]);
    assert_eq!(library.ghc_options, ["-Wall", "-O2"]);
    assert_eq!(library.defines, ["FAST"]);
    assert_eq!(library.package_version("q"), Some(vec![1, 2]));
    assert_eq!(library.package_version("r"), Some(vec![2, 9999]));
    assert_eq!(files.extensions("/p/app/One.hs"), "GHC2021 Top");
    assert_eq!(files.extensions("/p/app/Two.hs"), "Haskell2010 Verbatim");
    assert!(!files.builds("/p/src/Windows.hs"));
}

#[test]
fn a_library_exposes_the_modules_that_are_not_listed() {
    let files = fixture(&[("p/package.yaml", PACKAGE)]).sources("p/src/A/B.hs p/src/Private.hs p/inner/Inner.hs");
    assert_eq!(files.find("/p/app/One.hs", "A.B"), "/p/src/A/B.hs");
    assert_eq!(files.find("/p/app/One.hs", "Private"), "NotFound");
    assert_eq!(files.find("/p/app/One.hs", "Data.List"), "base:Data.List");
    assert_eq!(files.find("/p/src/A/B.hs", "Inner"), "/p/inner/Inner.hs");
}

#[test]
fn includes_and_local_defaults_are_read() {
    let files = fixture(&[
        ("p/package.yaml", "defaults: {local: ../defaults.yaml}\n<<: !include ../parts/a.yaml\nlibrary: {}"),
        ("defaults.yaml", "default-extensions: A\nlanguage: GHC2021"),
        ("parts/a.yaml", "default-extensions: !include b.yaml"),
        ("parts/b.yaml", "- B\n- C"),
    ]);
    assert_eq!(files.extensions("/p/A.hs"), "GHC2021 A B C");
}

#[test]
fn an_included_file_lends_its_anchors_and_keeps_its_lines() {
    let text = "# was: !include old.yaml\n_common: !include '../common.yaml' # shared\n<<: *shared\nlibrary: {}";
    let including = |common: &str| fixture(&[("p/package.yaml", text), ("common.yaml", common)]);
    assert_eq!(including("---\n- &shared\n  default-extensions: A").extensions("/p/A.hs"), "Haskell2010 A");
    assert_eq!(including("---\n- a\n- *none").warnings("/p/A.hs"), ["/common.yaml:3: unknown anchor"]);
}

#[test]
fn mixins_are_read() {
    let text =
        "dependencies:\n- {name: base, mixin: [hiding (Prelude)]}\n- {name: rio, mixin: (RIO as Prelude)}\nlibrary: {}";
    assert_eq!(fixture(&[("p/package.yaml", text)]).find("/p/A.hs", "Prelude"), "rio:RIO");
}

#[test]
fn the_cabal_file_wins() {
    let files = fixture(&[("p/package.yaml", PACKAGE), ("p/p.cabal", "name: p\nlibrary\n  hs-source-dirs: src")]);
    assert_eq!(files.extensions("/p/src/A.hs"), "Haskell98");
}

#[test]
fn a_cabal_file_that_hpack_wrote_yields_where_hpack_would_write_it_again() {
    let body = "name: p\nlibrary\n  hs-source-dirs: src\n";
    let written = |hash: &str| {
        let header = format!("-- This file has been generated from package.yaml by hpack version 0.36.0.\n{hash}");
        fixture(&[("p/package.yaml", PACKAGE), ("p/p.cabal", &format!("cabal-version: 2.0\n\n{header}\n{body}"))])
    };
    let hash = format!("-- hash: {:x}\n", Sha256::digest(format!("cabal-version: 2.0\n\n{body}")));
    let is_hpack = |files: super::Fixture| files.workspace().unit_of(Path::new("/p/src/A.hs")).extensions.len() == 2;
    assert!(is_hpack(written("")));
    assert!(is_hpack(written(&hash)));
    assert!(!is_hpack(written("-- hash: 00\n")));
    assert!(!is_hpack(written("").with("cabal.project", "packages: p")));
    assert!(is_hpack(written("").with("cabal.project", "packages: p/p.cabal").with("stack.yaml", "packages: [p]")));
    assert!(!is_hpack(written("").with("p/package.yaml", "defaults: a/b@v1\nlibrary: {source-dirs: src}")));
}

#[test]
fn the_names_of_cabal_are_accepted() {
    let text = "default-language: GHC2021\nbuild-depends: q == 1\nexecutable: {main-is: run.hs, hs-source-dirs: app}";
    let unit = fixture(&[("p/package.yaml", text)]).unit("/p/app/run.hs");
    assert_eq!((unit.is_loose(), unit.package_version("q")), (false, Some(vec![1])));
}

#[test]
fn modules_that_no_list_names_are_inferred() {
    let text = "
library: {source-dirs: src, exposed-modules: A, when: {condition: false, other-modules: Omitted}}
tests:
  open: {main: Open.hs, source-dirs: test, generated-other-modules: Made, language: GHC2021}
  other: {main: Other.hs, source-dirs: test, other-modules: []}
  closed: {main: Main.hs, source-dirs: closed, other-modules: []}
";
    let files = fixture(&[("p/package.yaml", text)]);
    let is_stray = |file: &str| files.workspace().is_stray(&files.unit(file), Path::new(file), "M");
    assert!(!is_stray("/p/src/B.hs") && !is_stray("/p/test/Helper.hs"));
    assert!(is_stray("/p/closed/Helper.hs") && is_stray("/p/src/data/B.hs"));
    assert!(is_stray("/p/src/Omitted.hs") && files.builds("/p/src/Omitted.hs"));
    assert_eq!(files.extensions("/p/test/Other.hs"), "Haskell2010");
}

#[test]
fn a_section_overrides_the_top_level() {
    let text = "
buildable: false
dependencies: [q < 2, {name: base, mixin: hiding (Prelude)}]
library: {buildable: true, dependencies: {q: 3, base: '>= 4'}}
executable: {main: e.hs}
";
    let files = fixture(&[("p/package.yaml", text)]);
    assert_eq!(files.unit("/p/A.hs").package_version("q"), Some(vec![3]));
    assert_eq!(files.find("/p/A.hs", "Prelude"), "base:Prelude");
    assert!(!files.builds("/p/e.hs"));
}

#[test]
fn defaults_name_others_from_their_own_folder() {
    let files = fixture(&[
        ("p/package.yaml", "defaults: [{local: ../common/a.yaml}, {local: c.yaml}]\nlibrary: {}"),
        ("common/a.yaml", "defaults: {local: b.yaml}\ndefault-extensions: A"),
        ("common/b.yaml", "default-extensions: B"),
        ("p/c.yaml", "default-extensions: C"),
    ]);
    assert_eq!(files.extensions("/p/A.hs"), "Haskell2010 B A C");
}

#[test]
fn broken_yaml_and_remote_defaults_are_named() {
    let broken = fixture(&[("p/package.yaml", "name: p\nlibrary: a: b")]).warnings("/p/A.hs");
    assert!(broken[0].starts_with("/p/package.yaml:2: "), "{broken:?}");
    let remote = fixture(&[("p/package.yaml", "defaults: a/b@v1")]).warnings("/p/A.hs");
    assert_eq!(remote, ["/p/package.yaml: remote `defaults` are not fetched; run hpack first"]);
}
