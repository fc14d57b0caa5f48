//! Packages and modules that no project file lists.

use std::path::Path;
use std::sync::Arc;

use super::{Fixture, find, fixture, package};
use crate::project::Located;
use crate::project::repository::MAX_REPOSITORY_DEPTH;

fn with_q(files: Fixture, folder: &str, version: &str) -> Fixture {
    let q = format!("name: q\nversion: {version}\nlibrary\n  exposed-modules: Q Q.Inner\n  other-modules: Private");
    files
        .with(&format!("{folder}/q.cabal"), q)
        .sources(&format!("{folder}/Q.hs {folder}/Q/Inner.hs {folder}/Private.hs"))
}

#[test]
fn a_dependency_is_found_by_name_within_its_bounds() {
    let app = || package("library\n  build-depends: q < 2");
    assert_eq!(with_q(app(), "libs/any", "1").find("/p/A.hs", "Q"), "/libs/any/Q.hs");
    assert_eq!(with_q(app(), "libs/any", "2").find("/p/A.hs", "Q"), "NotFound");
    assert_eq!(with_q(with_q(app(), "a", "1"), "p/vendor/q", "1").find("/p/A.hs", "Q"), "/p/vendor/q/Q.hs");
    assert_eq!(with_q(package("library"), "q", "1").find("/p/A.hs", "Q"), "NotFound");

    let hpack = app().with("q/package.yaml", "library: {source-dirs: src}").sources("q/src/Q.hs");
    assert_eq!(hpack.find("/p/A.hs", "Q"), "/q/src/Q.hs");
}

#[test]
fn the_search_is_bounded() {
    let find = |folder: &str| with_q(package("library\n  build-depends: q"), folder, "1").find("/p/A.hs", "Q");
    assert_ne!(find(&"d/".repeat(MAX_REPOSITORY_DEPTH)), "NotFound");
    for folder in [&"d/".repeat(MAX_REPOSITORY_DEPTH + 1), ".hidden/q", "dist-newstyle/src/q"] {
        assert_eq!(find(folder), "NotFound", "{folder}");
    }
    let in_checkout = with_q(package("library\n  build-depends: q").with("p/.git", ""), "q", "1");
    assert_eq!(in_checkout.find("/p/A.hs", "Q"), "NotFound");
}

#[test]
fn stand_ins_and_broken_packages_do_no_harm() {
    let files = package("library\n  build-depends: base, q")
        .with("tests/base/base.cabal", "name: base\nlibrary\n  exposed-modules: Prelude")
        .with("tests/broken/broken.cabal", "name: broken\n???")
        .sources("tests/base/Prelude.hs");
    assert_eq!(files.find("/p/A.hs", "Prelude"), "base:Prelude");
}

#[test]
fn a_found_package_has_the_unit_that_it_is_checked_in() {
    let files = with_q(package("library\n  build-depends: q"), "q", "1");
    let (workspace, importer) = (files.workspace(), Path::new("/p/A.hs"));
    let located = find(&workspace, &workspace.unit_of(importer), importer, "Q");
    assert!(matches!(located, Located::Source { path, unit } if Arc::ptr_eq(&unit, &workspace.unit_of(&path))));
}

#[test]
fn a_loose_file_imports_the_one_module_of_a_name() {
    let files = with_q(fixture(&[]), "q", "1").sources("lib/src/Our/Types.hs lib/src/Utils.hs a/Two/M.hs b/Two/M.hs");
    for (module, expected) in [
        ("Q", "/q/Q.hs"),
        ("Q.Inner", "/q/Q/Inner.hs"),
        ("Our.Types", "/lib/src/Our/Types.hs"),
        ("Private", "NotFound"),
        ("Utils", "NotFound"),
        ("Two.M", "NotFound"),
    ] {
        assert_eq!(files.find("/examples/demo.hs", module), expected, "{module}");
    }
}
