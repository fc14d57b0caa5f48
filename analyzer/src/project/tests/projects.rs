//! `cabal.project`, `stack.yaml`, and the versions of dependencies.

use std::path::Path;
use std::sync::Arc;

use super::{Fixture, find, fixture, package};
use crate::project::Located;

const FLAGGED: &str = "flag x\n  default: False\nlibrary\n  build-depends: q\n  if flag(x)\n    cpp-options: -DX";

fn siblings() -> Fixture {
    let q = "name: q\nversion: 2.1\nlibrary\n  exposed-modules: Q\n  include-dirs: include";
    package(FLAGGED).with("libs/q/q.cabal", q).sources("libs/q/Q.hs")
}

#[test]
fn siblings_come_from_paths_globs_and_imports() {
    for text in [
        "packages: p, libs/q/",
        "packages:\n  ./p/p.cabal\n  */*/*.cabal",
        "packages: ./{p,libs/{q,r}}/",
        "packages: **/*.cabal",
        "packages: p libs\\q",
        "packages: p\noptional-packages: libs/*",
        "import: more.project\nif os(linux)\n  packages: p",
    ] {
        let files = siblings()
            .with("p/.git", "")
            .with("cabal.project", text)
            .with("more.project", "import: cabal.project\npackages: libs/q");
        assert_eq!(files.find("/p/A.hs", "Q"), "/libs/q/Q.hs", "{text}");
        assert_eq!(files.unit("/p/A.hs").package_version("q"), Some(vec![2, 1]));
        assert_eq!(files.unit("/p/A.hs").include_folders, [Path::new("/libs/q/include")]);
    }
    assert_eq!(
        siblings().with("p/.git", "").with("cabal.project", "packages: libs/q").find("/p/A.hs", "Q"),
        "NotFound"
    );
}

#[test]
fn an_imported_sibling_has_the_unit_that_it_is_checked_in() {
    let files = siblings().with("cabal.project", "packages: p libs/q").with("libs/q/stack.yaml", "");
    let workspace = files.workspace();
    let importer = Path::new("/p/A.hs");
    let Located::Source { path, unit } = find(&workspace, &workspace.unit_of(importer), importer, "Q") else {
        panic!("Q is not found");
    };
    assert!(Arc::ptr_eq(&unit, &workspace.unit_of(&path)));
}

#[test]
fn stack_gives_packages_flags_options_and_the_compiler() {
    let stack = "compiler: ghc-9.8.2\npackages: [p]\nextra-deps: [libs/q, text-2.1]\nflags: {p: {x: yes}}\nghc-options: {$locals: -Wall}";
    let files = siblings().with("stack.yaml", stack);
    assert_eq!(files.find("/p/A.hs", "Q"), "/libs/q/Q.hs");
    let unit = files.unit("/p/A.hs");
    assert_eq!(unit.defines, ["X"]);
    assert_eq!(unit.ghc_options, ["-Wall"]);
    assert_eq!(unit.ghc_version.to_string(), "9.8.2");
}

#[test]
fn later_sources_of_flags_win() {
    let is_on = |files: &Fixture| files.unit("/p/A.hs").defines == ["X"];
    for text in ["flags: +x", "package p\n  flags: x", "package *\n  flags: +X", "constraints: q < 3, any.p +x"] {
        assert!(is_on(&package(FLAGGED).with("p/cabal.project", text)), "{text}");
    }
    assert!(!is_on(&package(FLAGGED).with("p/cabal.project", "package q\n  flags: +x\nif os(osx)\n  flags: +x")));
    let files = package(FLAGGED).with("p/cabal.project", "flags: +x").with("p/cabal.project.local", "flags: -x");
    assert!(!is_on(&files));
    assert!(is_on(&files.set(|settings| settings.flags = vec![("x".into(), true)])));
}

#[test]
fn a_source_folder_may_lie_outside_its_package() {
    let files = package("library\n  hs-source-dirs: ../common\n  extensions: P").with("cabal.project", "packages: p");
    assert_eq!(files.extensions("/common/A.hs"), "Haskell98 P");
    assert_eq!(files.extensions("/other/A.hs"), "GHC2021");
}

#[test]
fn settings_apply_from_general_to_specific_and_conditionals_last() {
    let unit = |file: &str, text: &str| package(FLAGGED).with(file, text).unit("/p/A.hs");
    for text in [
        "package p\n  flags: +x\npackage *\n  flags: -x\nflags: -x",
        "flags: +x\npackage *\n  flags: -x",
        "if os(linux)\n  package p\n    flags: +x\npackage p\n  flags: -x",
    ] {
        assert_eq!(unit("p/cabal.project", text).defines, ["X"], "{text}");
    }
    let cabal = "package p\n  ghc-options: -c\nprogram-options\n  ghc-options: -b\npackage *\n  ghc-options: -a";
    assert_eq!(unit("p/cabal.project", cabal).ghc_options, ["-a", "-b", "-c"]);
    let stack = "ghc-options: {p: -d, $targets: -c, $locals: -b, $everything: -a}";
    assert_eq!(unit("p/stack.yaml", stack).ghc_options, ["-a", "-b", "-c", "-d"]);
}

#[test]
fn versions_come_from_the_compiler_or_the_bounds() {
    let unit = package(
        "
library
  build-depends: , base, template-haskell < 2, containers >= 0.7 && < 0.8, text >= 2.0.2
                 , a ^>= 1.2.3, b < 2.0 || == 3.1.4, c, d >= 1, e-f == 1.*
  build-depends: d < 1.5
",
    )
    .with("p/cabal.project.freeze", "constraints: any.c ==0.3, setup.a ==9")
    .unit("/p/A.hs");
    for (name, version) in [
        ("base", &[4, 18, 2][..]),
        ("template_haskell", &[2, 20, 0]),
        ("containers", &[0, 7, 9999]),
        ("text", &[2, 0, 2]),
        ("a", &[1, 2, 9999]),
        ("b", &[3, 1, 4]),
        ("c", &[0, 3]),
        ("d", &[1, 4, 9999]),
        ("e_f", &[1, 9999]),
        ("p", &[1, 0]),
    ] {
        assert_eq!(unit.package_version(name).as_deref(), Some(version), "{name}");
    }
    assert_eq!(unit.package_version("unix"), None);

    let loose = fixture(&[]).set(|settings| settings.ghc_version = "9.10.1".parse().ok()).unit("/A.hs");
    assert_eq!(loose.package_version("ghc_prim"), Some(vec![0, 12, 0]));
    assert_eq!(loose.package_version("ghc"), Some(vec![9, 10, 1]));
}
