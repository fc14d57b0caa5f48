//! Which file an import means.

use std::path::Path;

use super::{Fixture, describe, fixture, package};
use crate::files::FileSystem;

#[test]
fn each_component_sees_its_own_folders_first() {
    let files = package(
        "
library
  hs-source-dirs: src
  exposed-modules: Util Api
  other-modules: Private
executable a
  hs-source-dirs: a
  build-depends: p
executable b
  hs-source-dirs: b
",
    )
    .sources("p/src/Util.hs p/src/Api.lhs p/src/Private.hs p/src/Api.lhs-boot p/a/Util.hs p/b/Util.hs p/b/Api.hs/x");
    assert_eq!(files.find("/p/a/Main.hs", "Util"), "/p/a/Util.hs");
    assert_eq!(files.find("/p/b/Main.hs", "Util"), "/p/b/Util.hs");
    assert_eq!(files.find("/p/a/Main.hs", "Api"), "/p/src/Api.lhs");
    assert_eq!(files.find("/p/b/Main.hs", "Api"), "NotFound");
    assert_eq!(files.find("/p/a/Main.hs", "Private"), "NotFound");
    assert_eq!(files.find("/p/src/Util.hs", "Api-boot"), "/p/src/Api.lhs-boot");
    assert_eq!(files.find("/p/src/Api.lhs", "Util-boot"), "NotFound");
    assert_eq!(files.find("/p/src/Api.lhs", "this:Util"), "/p/src/Util.hs");
    assert_eq!(files.find("/p/src/Api.lhs", "base:Util"), "NotFound");
}

#[test]
fn generated_modules_are_known_to_be_so() {
    let files = package("library\n  autogen-modules: Made\n  signatures: Sig").sources("p/Lexer.x p/Sig.hsig");
    assert_eq!(files.find("/p/A.hs", "Lexer"), "/p/Lexer.x");
    assert_eq!(files.find("/p/A.hs", "Sig"), "Generated");
    assert_eq!(files.find("/p/A.hs", "Made"), "WithoutFile");
    let paths = files.workspace().read(Path::new(&files.find("/p/A.hs", "Paths_p"))).unwrap();
    assert!(paths.starts_with(b"module Paths_p where"));
}

/// `/p` with these fields in its library, beside the package `q`.
fn beside_q(fields: &str) -> Fixture {
    let q = "
name: q
library
  exposed-modules: Q Q.Extra
  build-depends: base, inner
  reexported-modules: Inner, Q as Q2, base:Data.List as List, Data.Maybe
library inner
  hs-source-dirs: inner
  exposed-modules: Inner Inner.More
";
    package(&format!("library\n  {fields}"))
        .with("cabal.project", "packages: p q")
        .with("q/q.cabal", q)
        .sources("q/Q.hs q/Q/Extra.hs q/inner/Inner.hs q/inner/Inner/More.hs")
}

#[test]
fn named_libraries_and_reexports_are_followed() {
    let files = beside_q("build-depends: q");
    assert_eq!(files.find("/p/A.hs", "Inner"), "/q/inner/Inner.hs");
    assert_eq!(files.find("/p/A.hs", "q:Q2"), "/q/Q.hs");
    assert_eq!(files.find("/p/A.hs", "List"), "base:Data.List");
    assert_eq!(files.find("/p/A.hs", "Data.Maybe"), "base:Data.Maybe");
    assert_eq!(files.find("/p/A.hs", "Inner.More"), "NotFound");
    assert_eq!(beside_q("build-depends: q:{q, inner}").find("/p/A.hs", "Inner.More"), "/q/inner/Inner/More.hs");
    assert_eq!(beside_q("build-depends: q:inner").find("/p/A.hs", "Q"), "NotFound");
}

#[test]
fn mixins_hide_and_rename() {
    let files = beside_q(
        "build-depends: base, q\n  mixins: base hiding (Prelude), q (Q as Prelude, Inner), base (Prelude as Old)",
    );
    assert_eq!(files.find("/p/A.hs", "Prelude"), "/q/Q.hs");
    assert_eq!(files.find("/p/A.hs", "Inner"), "/q/inner/Inner.hs");
    assert_eq!(files.find("/p/A.hs", "Q.Extra"), "NotFound");
    assert_eq!(files.find("/p/A.hs", "Old"), "base:Prelude");
    assert_eq!(files.find("/p/A.hs", "Data.List"), "base:Data.List");
}

#[test]
fn a_replaced_prelude_is_never_taken_for_the_built_in_one() {
    let hiding = "build-depends: base, relude\n  mixins: base hiding (Prelude)";
    assert_eq!(beside_q(hiding).find("/p/A.hs", "Prelude"), "Hidden");
    let renaming = format!("{hiding}, relude (Relude as Prelude), relude");
    assert_eq!(beside_q(&renaming).find("/p/A.hs", "Prelude"), "Renamed(\"Relude\")");
}

#[test]
fn a_cycle_of_reexports_ends() {
    let files = package("library\n  build-depends: p\n  reexported-modules: A as B, B as A");
    assert_eq!(files.find("/p/C.hs", "A"), "NotFound");
}

#[test]
fn loose_files_import_from_the_root_that_their_name_implies() {
    let files = fixture(&[])
        .sources("x/A/B/C.hs x/A/D.hs x/A/B/Prelude.hs x/A/B/Near.hs lib/Far.hs")
        .set(|settings| settings.source_folders = vec!["/lib".into()]);
    let find = |module: &str, import: &str| describe(files.locate("/x/A/B/C.hs", module, import));
    assert_eq!(find("A.B.C", "A.D"), "/x/A/D.hs");
    assert_eq!(find("A.B.C", "Prelude"), "base:Prelude");
    assert_eq!(find("A.B.C", "Far"), "/lib/Far.hs");
    assert_eq!(find("Main", "Near"), "/x/A/B/Near.hs");
    assert_eq!(find("Other.Name", "Near"), "/x/A/B/Near.hs");
    assert_eq!(find("Main", "C"), "NotFound");
}

#[test]
fn a_loose_file_in_a_package_sees_its_library() {
    let files = beside_q("hs-source-dirs: src\n  exposed-modules: P\n  build-depends: q").sources("p/src/P.hs");
    assert_eq!(files.extensions("/p/demo/x.hs"), "GHC2021");
    assert_eq!(files.imported_unit("/p/demo/x.hs", "P").extensions, ["Haskell98"]);
    assert_eq!(files.find("/p/demo/x.hs", "Q"), "/q/Q.hs");
}
