//! Which GHC a project is read with.

use super::{Fixture, fixture, package};
use crate::version::GhcVersion;

/// The version, with `?` after one that is assumed.
fn ghc(files: Fixture) -> String {
    let unit = files.unit("/p/A.hs");
    format!("{}{}", unit.ghc_version, if unit.ghc_is_assumed { "?" } else { "" })
}

fn needing(dependencies: &str) -> Fixture {
    package(&format!("library\n  build-depends: {dependencies}"))
}

#[test]
fn bounds_on_any_library_tied_to_ghc_choose_the_nearest_that_fits() {
    for (dependencies, expected) in [
        ("base >= 4.9 && < 5", "9.6.6?"),
        ("base >= 4.20", "9.10.3?"),
        ("base == 4.19.0.0", "9.8.4"),
        ("base < 4.17", "9.2.8?"),
        ("base < 4.15", "8.10.7"),
        ("base < 4", "9.6.6?"),
        ("base, ghc >= 9.10 && < 9.11", "9.10.3"),
        ("template-haskell >= 2.23", "9.12.2?"),
        ("ghc-prim ^>= 0.8", "9.2.8"),
        ("ghc-experimental == 9.1201.*", "9.12.2"),
        ("ghc-internal", "9.10.3?"),
        ("containers >= 0.8", "9.6.6?"),
    ] {
        assert_eq!(ghc(needing(dependencies)), expected, "{dependencies}");
    }
    assert_eq!(ghc(needing("base").with("p/cabal.project.freeze", "constraints: any.base ==4.21.0.0")), "9.12.2");
}

#[test]
fn languages_extensions_and_buildable_conditions_rule_compilers_out() {
    for (stanzas, expected) in [
        ("library\n  default-language: GHC2024", "9.10.3?"),
        ("library\n  other-extensions: OrPatterns", "9.12.2?"),
        ("library\n  if impl(ghc < 9.8)\n    buildable: False", "9.8.4?"),
        ("library\n  if impl(ghc >= 9.4)\n    build-depends: unbuildable < 0", "9.2.8?"),
        ("executable e\n  if !impl(ghc >= 9.14)\n    buildable: False", "9.14.1"),
        ("library\ntest-suite t\n  if impl(ghc < 9.8)\n    buildable: False", "9.6.6?"),
        ("library\n  if !os(windows)\n    buildable: False", "9.6.6?"),
        ("tested-with: GHC == 9.10.1, GHC ==9.12.2\nlibrary", "9.10.3?"),
        ("tested-with: GHC == { 9.2.8, 9.6.3 }\nlibrary", "9.6.6?"),
        ("tested-with: GHC == 7.10.3\nlibrary", "9.6.6?"),
    ] {
        assert_eq!(ghc(package(stanzas)), expected, "{stanzas}");
    }
}

#[test]
fn one_stale_package_does_not_decide_for_the_others() {
    let files = needing("base >= 4.20")
        .with("q/q.cabal", "name: q\nlibrary\n  build-depends: base >= 4.20")
        .with("old/old.cabal", "name: old\nlibrary\n  build-depends: base < 4.19")
        .with("cabal.project", "packages: p q old");
    assert_eq!(ghc(files), "9.10.3?");
}

#[test]
fn a_snapshot_names_the_compiler_unless_the_bounds_contradict_it() {
    let stack = |text: &str| needing("base >= 4.14").with("p/stack.yaml", text);
    assert_eq!(ghc(stack("resolver: lts-18.23")), "8.10.7");
    assert_eq!(ghc(stack("snapshot: nightly-2025-08-01")), "9.12.2");
    assert_eq!(ghc(stack("snapshot:\n  url: https://example.org/lts/23/5.yaml")), "9.8.4");
    assert_eq!(ghc(stack("snapshot: lts-22.43\ncompiler: ghc-9.8.2")), "9.8.2");
    assert_eq!(ghc(stack("resolver: lts-9.21")), "8.10.7?");
    assert_eq!(ghc(stack("resolver: lts-21.25").with("p/cabal.project", "packages: .")), "9.4.8?");
    assert_eq!(ghc(needing("base >= 4.18").with("p/stack.yaml", "resolver: lts-18.23")), "9.6.6?");
    assert_eq!(ghc(needing("base < 4.18").with("p/stack.yaml", "resolver: lts-23.1\nallow-newer: true")), "9.8.4");
    assert_eq!(
        ghc(needing("base").with("p/cabal.project", "import: https://example.org/lts-24.3/cabal.config")),
        "9.10.2"
    );
}

#[test]
fn a_custom_snapshot_gives_its_parent_and_its_pins() {
    let files = needing("q, r")
        .with("p/stack.yaml", "snapshot: ../ours.yaml\nextra-deps: ['r-2.1@sha256:ab,12']")
        .with("ours.yaml", "resolver: lts-20.26\npackages: [q-1.5, r-1]");
    let unit = files.unit("/p/A.hs");
    assert_eq!(unit.requirement("q").unwrap().pinned, Some(vec![1, 5]));
    assert_eq!(unit.requirement("r").unwrap().pinned, Some(vec![2, 1]));
    assert_eq!(ghc(files), "9.2.8");
    assert_eq!(ghc(needing("base").with("p/stack.yaml", "snapshot: stack.yaml")), "9.6.6?");
}

#[test]
fn allow_newer_lifts_the_upper_bounds() {
    let allowing = |entries: &str| needing("base < 4.15").with("p/cabal.project", format!("allow-newer: {entries}"));
    assert_eq!(ghc(allowing("text, *:base")), "9.6.6?");
    assert_eq!(ghc(allowing("text")), "8.10.7");
}

#[test]
fn a_loose_file_has_the_compiler_of_its_project() {
    assert_eq!(ghc(fixture(&[("stack.yaml", "snapshot: lts-23.1")])), "9.8.4");
}

#[test]
fn a_named_compiler_wins() {
    let named = || needing("base").with("p/cabal.project", "with-compiler: /opt/1.5/ghc/9.4.7/bin/ghc");
    assert_eq!(ghc(named()), "9.4.7");
    assert_eq!(ghc(named().set(|settings| settings.ghc_version = "9.14".parse().ok())), "9.14.1");
    assert_eq!(ghc(fixture(&[])), "9.6.6?");
}

#[test]
fn automatic_flags_are_flipped_to_suit_the_compiler() {
    let flag = |name: &str, bound: &str| {
        format!("  if flag({name})\n    build-depends: {bound}\n  else\n    extensions: No{name}\n")
    };
    let text = format!(
        "flag a\nflag b\nflag c\nlibrary\n{}{}{}",
        flag("a", "base < 4"),
        flag("b", "text"),
        flag("c", "template-haskell < 2.18")
    );
    assert_eq!(package(&text).extensions("/p/A.hs"), "Haskell98 Noa Noc");
}

#[test]
fn ghc_versions_are_parsed() {
    assert_eq!("9.6".parse(), Ok(GhcVersion::DEFAULT));
    assert_eq!("9.16".parse(), Ok(GhcVersion { major: 9, minor: 16, patch: 1 }));
    for text in ["", "9", "9.x", "ghc-9.6", "9.6."] {
        assert!(text.parse::<GhcVersion>().is_err(), "{text}");
    }
}
