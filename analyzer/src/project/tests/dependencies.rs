//! Packages that the user names, and packages in cabal's plan.

use std::io;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Fixture, archive, describe, find, package};
use crate::files::FileSystem;
use crate::project::Workspace;

fn cabal_file(name: &str, version: &str) -> String {
    let module = name.to_uppercase();
    format!(
        "name: {name}\nversion: {version}\nflag x\n  default: False\nlibrary\n  hs-source-dirs: src\n  \
         exposed-modules: {module}\n  build-depends: base, r\n  if flag(x)\n    cpp-options: -DX"
    )
}

/// The package `q` exposes `Q`, and so on.
fn packed(name: &str, version: &str) -> Vec<u8> {
    archive(&[
        (&format!("{name}-{version}/src/{}.hs", name.to_uppercase()), "text"),
        (&format!("{name}-{version}/tests/other.cabal"), "name: other"),
        (&format!("{name}-{version}/{name}.cabal"), &cabal_file(name, version)),
    ])
}

fn app() -> Fixture {
    package("library\n  build-depends: base, q < 2")
}

fn naming(files: Fixture, paths: &[&str]) -> Fixture {
    files.set(|settings| settings.dependencies = paths.iter().map(PathBuf::from).collect())
}

#[test]
fn a_named_package_is_a_folder_a_file_or_one_of_several() {
    for path in ["/deps/a/q", "/deps/a/q/q.cabal", "/deps"] {
        let files = naming(app().with("deps/a/q/q.cabal", cabal_file("q", "1")).sources("deps/a/q/src/Q.hs"), &[path]);
        assert_eq!(files.find("/p/A.hs", "Q"), "/deps/a/q/src/Q.hs", "{path}");
        assert_eq!(files.find("/loose/A.hs", "Q"), "/deps/a/q/src/Q.hs", "{path}");
    }
}

#[test]
fn a_named_folder_may_hold_bare_modules() {
    let files = naming(app().sources("deps/Data/Map.hs deps/src/B.hs"), &["/deps"]);
    assert_eq!(files.find("/p/A.hs", "Data.Map"), "/deps/Data/Map.hs");
    assert_eq!(files.find("/p/A.hs", "B"), "/deps/src/B.hs");
}

#[test]
fn archives_are_read_in_place_and_chosen_by_the_bounds() {
    let files = app().with("deps/q-1.5.tar.gz", packed("q", "1.5")).with("deps/q-2.tar.gz", packed("q", "2"));
    let files = naming(files, &["/deps"]).set(|settings| settings.extensions = vec!["Strict".into()]);
    let path = files.find("/p/A.hs", "Q");
    assert_eq!(path, "/deps/q-1.5.tar.gz/q-1.5/src/Q.hs");
    assert_eq!(files.imported_unit("/p/A.hs", "Q").extensions, ["Haskell98"]);

    let workspace = files.workspace();
    assert_eq!(workspace.read(Path::new(&path)).unwrap(), b"text");
    assert_eq!(workspace.canonical(Path::new("/deps/q-1.5.tar.gz/q-1.5/tests/../src/Q.hs")).unwrap(), Path::new(&path));
    assert_eq!(workspace.list(Path::new("/deps/q-2.tar.gz")).unwrap(), [Path::new("/deps/q-2.tar.gz/q-2")]);
    assert_eq!(workspace.read(Path::new("/deps/q-2.tar.gz/none")).unwrap_err().kind(), io::ErrorKind::NotFound);
}

#[test]
fn a_bad_dependency_is_named() {
    for (path, reason) in [
        ("/missing", "no such file"),
        ("/notes.txt", "expected a folder"),
        ("/broken.tar.gz", "cannot be unpacked"),
        ("/empty.tar.gz", "holds no .cabal file"),
    ] {
        let files =
            app().with("notes.txt", "").with("broken.tar.gz", "not an archive").with("empty.tar.gz", archive(&[]));
        let files = naming(files, &[path]);
        let message = match Workspace::new(&files.files, &files.settings) {
            Ok(workspace) => workspace.refused_archives()[0].to_string(),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(path) && message.contains(reason), "{message}");
    }
}

fn entry(name: &str, version: &str, source: Value, depends: &[&str]) -> Value {
    json!({"id": format!("{name}-{version}"), "pkg-name": name, "pkg-version": version, "flags": {"x": true},
           "pkg-src": source, "depends": depends})
}

fn from_repository() -> Value {
    json!({"type": "repo-tar", "repo": {"type": "secure-repo", "uri": "file:/repository"}})
}

fn planning(files: Fixture, mut entries: Vec<Value>) -> Fixture {
    entries.push(json!({"type": "pre-existing", "id": "base-4.19.1.0", "pkg-name": "base", "pkg-version": "4.19.1.0"}));
    entries.push(entry("p", "1.0", json!({"type": "local", "path": "/p/."}), &["base-4.19.1.0", "q-1.5"]));
    let plan = json!({"compiler-id": "ghc-9.8.2", "install-plan": entries});
    files
        .with("p/dist-newstyle/cache/plan.json", plan.to_string())
        .set(|settings| settings.package_caches = vec!["/none".into(), "/cache".into()])
}

#[test]
fn the_plan_gives_the_compiler_versions_flags_and_sources() {
    let files = app()
        .with("cache/main/q/1.5/q-1.5.tar.gz", packed("q", "1.5"))
        .with("cache/main/r/1/r-1.tar.gz", packed("r", "1"))
        .with("cache/main/r/2/r-2.tar.gz", packed("r", "2"));
    let mut q = entry("q", "1.5", from_repository(), &[]);
    q["components"] = json!({"lib": {"depends": ["r-1"]}, "setup": {"depends": ["r-2"]}});
    let files =
        planning(files, vec![q, entry("r", "2", from_repository(), &[]), entry("r", "1", from_repository(), &[])]);

    let unit = files.unit("/p/A.hs");
    assert_eq!(unit.ghc_version.to_string(), "9.8.2");
    assert_eq!(unit.package_version("base"), Some(vec![4, 19, 1, 0]));
    assert_eq!(unit.package_version("q"), Some(vec![1, 5]));
    assert_eq!(files.find("/p/A.hs", "Q"), "/cache/main/q/1.5/q-1.5.tar.gz/q-1.5/src/Q.hs");
    assert_eq!(files.find("/p/A.hs", "R"), "NotFound");

    let q = files.imported_unit("/p/A.hs", "Q");
    assert_eq!(q.defines, ["X"]);
    let r = find(&files.workspace(), &q, Path::new("Q.hs"), "R");
    assert_eq!(describe(r), "/cache/main/r/1/r-1.tar.gz/r-1/src/R.hs");

    let files = files.set(|settings| settings.ghc_version = "9.4".parse().ok());
    assert_eq!(files.unit("/p/A.hs").package_version("base"), Some(vec![4, 17, 2]));
}

#[test]
fn every_kind_of_source_is_found() {
    for (source, path) in [
        (json!({"type": "repo-tar", "repo": {"type": "local-repo-no-index", "path": "/repo"}}), "/repo/q-1.5.tar.gz"),
        (json!({"type": "local-tar", "path": "/any.tar.gz"}), "/any.tar.gz"),
        (json!({"type": "source-repo"}), "/p/dist-newstyle/src/repo-ff-q-1.5.tar.gz"),
        (json!({"type": "remote-tar"}), "/p/dist-newstyle/src/download-ff.tar.gz"),
    ] {
        let mut q = entry("q", "1.5", source, &[]);
        q["pkg-src-sha256"] = format!("{:x}", Sha256::digest(packed("q", "1.5"))).into();
        let files = planning(app().with("p/dist-newstyle/src/a-stale-q-1.5.tar.gz", packed("q", "0")), vec![q]);
        assert_eq!(files.with(path, packed("q", "1.5")).find("/p/A.hs", "Q"), format!("{path}/q-1.5/src/Q.hs"));
    }
}

#[test]
fn an_archive_is_opened_only_when_it_may_hold_the_module() {
    let files = planning(app(), vec![entry("q", "1.5", from_repository(), &[])]);
    assert_eq!(files.find("/p/A.hs", "Q"), "NotFound");

    let files = files.with("cache/main/q/1.5/q-1.5.tar.gz", "not an archive");
    assert_eq!(files.find("/p/A.hs", "Data.List"), "base:Data.List");
    let (workspace, importer) = (files.workspace(), Path::new("/p/A.hs"));
    assert_eq!(describe(find(&workspace, &workspace.unit_of(importer), importer, "Q")), "NotFound");
    assert!(workspace.warnings()[0].starts_with("/cache/main/q/1.5/q-1.5.tar.gz: the archive cannot be unpacked"));
}

#[test]
fn a_broken_plan_is_named_and_ignored() {
    let warnings = app().with("p/dist-newstyle/cache/plan.json", "{\n[").warnings("/p/A.hs");
    assert!(warnings[0].starts_with("/p/dist-newstyle/cache/plan.json:2: the plan is ignored"), "{warnings:?}");
}
