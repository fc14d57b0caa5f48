//! `pslint index`, against a stand-in for GHC that replays what GHC 9.0.2 and 9.6.6 printed for `fixtures/index/vendor`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::project::{Project, Run};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/cli/tests/fixtures/index");

const USER: &str = "\
{-# LANGUAGE GADTs, PatternSynonyms #-}
module User where
import Vendor
made ByHand = 0
colour Red = 0
colour Green = 1
colour Blue = 2
colour _ = 3
shape Circle {size = n} = n
shape (a :* b) = a * b
queue (x :> _) = x
tag = case numberTag of Number -> ()
passedOn (Just Sum {getSum = True}) = 0
passedOn (Just _) = 1
byInstance s = case key (s :: Shape) of 0 -> ()
";

const FINDINGS: [&str; 5] = [
    "User.hs:4 incomplete-patterns",
    "User.hs:8 overlapping-patterns",
    "User.hs:11 incomplete-patterns",
    "User.hs:13 incomplete-patterns",
    "User.hs:15 incomplete-patterns",
];

fn package_file(depends: &str) -> String {
    format!(
        "cabal-version: 2.4\nname: user\nversion: 1\nlibrary\n  exposed-modules: User\n  build-depends: {depends}\n  default-language: Haskell2010\n"
    )
}

fn unit(name: &str, version: &str, rest: &str) -> String {
    format!("name: {name}\nversion: {version}\nid: {name}-{version}-abc\nlicense: MIT\n{rest}")
}

fn vendor(version: &str) -> String {
    let rest =
        "exposed-modules:\n    Vendor\nhidden-modules: Vendor.Colour Paths_vendor\nimport-dirs: \"/a store/vendor\"\n";
    unit("vendor", version, rest)
}

fn script(project: &Project, name: &str, body: &str) {
    // A shell writes it: a file that this process had open could be busy in a child that another test has forked.
    let write = "mkdir -p \"${1%/*}\" && printf '#!/bin/sh\\n%s\\n' \"$2\" > \"$1\"";
    assert!(
        Command::new("/bin/sh").args(["-c", write, "-"]).arg(project.path(name)).arg(body).status().unwrap().success()
    );
    fs::set_permissions(project.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

/// A project that depends on `vendor`, with a GHC of this version in `bin`.
fn project(ghc: &str) -> Project {
    let base = unit("base", if ghc == "9.0.2" { "4.15.1.0" } else { "4.18.2.1" }, "exposed-modules: Prelude\n");
    let dump = [base, vendor("1.2"), unit("unused", "1", "exposed-modules: Unused\n")].join("---\n");
    let project =
        Project::new(&[("user.cabal", &package_file("base, vendor")), ("User.hs", USER), ("bin/dump", &dump)]);
    let interface = |module: &str| format!("exec /bin/cat '{FIXTURES}/ghc-{ghc}/{module}.iface'");
    let (vendor, colour) = (interface("Vendor"), interface("Vendor.Colour"));
    let cases =
        format!("--numeric-version*) echo {ghc};; *'/a store/vendor/Vendor.hi'*) {vendor};; */Colour.hi*) {colour};;");
    script(&project, "bin/ghc", &format!("case \"$*\" in {cases} *) echo 'no such file' >&2; exit 1;; esac"));
    let dump = "echo \"$*\" > \"${0%/*}/asked\"; exec /bin/cat \"${0%/*}/dump\"";
    script(
        &project,
        "bin/ghc-pkg",
        &format!("case $1 in --version) echo GHC package manager version {ghc};; *) {dump};; esac"),
    );
    project
}

fn index(project: &Project, arguments: &str) -> Run {
    Run::of(project.command(&format!("index {arguments}")).env("PATH", project.path("bin")))
}

fn bytes(project: &Project) -> Vec<u8> {
    fs::read(project.path("pslint.index")).unwrap()
}

#[track_caller]
fn assert_decides_all(project: &Project) {
    let run = project.run("--format json --max-undecided 0");
    assert_eq!(run.findings(), FINDINGS, "{run}");
    assert_eq!(run.json()["undecided"].as_array().map(Vec::len), Some(0), "{run}");
    assert!(run.stdout.contains("BySplice") && !run.stderr.contains("pslint.index"), "{run}");
}

#[test]
fn an_index_from_either_compiler_decides_every_match() {
    for ghc in ["9.0.2", "9.6.6"] {
        let project = project(ghc);
        assert!(!project.findings("").contains(&FINDINGS[0].to_owned()));
        let run = index(&project, "");
        run.ends(
            0,
            &format!("Reading 2 modules of 1 package with GHC {ghc}\nWrote the facts of 1 package to pslint.index"),
        );
        fs::remove_dir_all(project.path("bin")).unwrap();
        assert_decides_all(&project);
    }
}

#[test]
fn an_index_of_the_first_format_still_works() {
    let project = project("9.6.6");
    project.write("pslint.index", fs::read(format!("{FIXTURES}/version-1.index")).unwrap());
    assert_decides_all(&project);
}

#[test]
fn the_same_packages_give_the_same_bytes_wherever_they_lie() {
    let (one, other) = (project("9.6.6"), project("9.6.6"));
    index(&one, "").ends(0, "Wrote");
    other.run("index --with-compiler bin/ghc --output out/other.index").ends(0, "to out/other.index");
    assert_eq!(fs::read(other.path("out/other.index")).unwrap(), bytes(&one));
}

#[test]
fn from_inside_a_package_the_index_goes_beside_its_package_file() {
    let project = project("9.6.6");
    project.write("user.cabal", package_file("base, vendor") + "  other-modules: Deep.M\n");
    project.write("Deep/M.hs", "module Deep.M where\n");
    Run::of(project.command("index").current_dir(project.path("Deep")).env("PATH", project.path("bin")))
        .ends(0, "Wrote");
    assert!(project.path("pslint.index").is_file());
}

#[test]
fn a_package_environment_names_the_databases_and_picks_among_builds() {
    let project = project("9.6.6");
    project.write("bin/dump", [project.read("bin/dump"), vendor("1.1"), vendor("1.3")].join("---\n"));
    project.write(
        "environment",
        "clear-package-db\nglobal-package-db\npackage-db bin\npackage-db never-made\npackage-id vendor-1.1-abc\n",
    );
    let mut command = project.command("index");
    Run::of(command.env("PATH", project.path("bin")).env("GHC_ENVIRONMENT", project.path("environment")))
        .ends(0, "Wrote");
    assert_eq!(
        project.read("bin/asked"),
        format!("dump --expand-pkgroot --global --package-db {}\n", project.path("bin").display())
    );
    project.write("user.cabal", package_file("base, vendor == 1.1"));
    assert_decides_all(&project);
}

#[test]
fn each_failure_names_its_cause_and_leaves_the_old_index_whole() {
    let fails = |spoil: &dyn Fn(&Project), words: &str| {
        let project = project("9.6.6");
        index(&project, "").ends(0, "Wrote");
        let old = bytes(&project);
        spoil(&project);
        index(&project, "").ends(2, words);
        assert_eq!(bytes(&project), old);
    };
    let ghc = |body: &'static str| move |project: &Project| script(project, "bin/ghc", body);
    fails(&|project| fs::remove_file(project.path("bin/ghc")).unwrap(), "cannot run `ghc`: it was not found");
    fails(&|project| fs::remove_file(project.path("bin/ghc-pkg")).unwrap(), "cannot find the `ghc-pkg` of GHC 9.6.6");
    fails(&|project| project.write("user.cabal", package_file("base, absent")), "the package absent is not installed");
    fails(&|project| project.write("bin/dump", "hello"), "cannot understand the output of `ghc-pkg dump");
    fails(&|project| fs::remove_file(project.path("user.cabal")).unwrap(), "no .cabal file or package.yaml");
    fails(&ghc("echo 8.10.7"), "needs GHC 9.0 or later");
    fails(&ghc("echo hello"), "such as `hello`");
    fails(&ghc("echo 9.6.6"), "cannot understand the output of `ghc --show-iface");
    fails(&ghc("[ $1 = --numeric-version ] && echo 9.6.6 || { echo bad magic >&2; exit 1; }"), "bad magic");
    let cut_short =
        format!("[ $1 = --numeric-version ] && echo 9.6.6 || /usr/bin/head -n 30 '{FIXTURES}/ghc-9.6.6/Vendor.iface'");
    fails(&|project| script(project, "bin/ghc", &cut_short), "cannot understand the output of `ghc --show-iface");
}

#[test]
fn the_dependencies_of_tests_need_not_be_installed() {
    let project = project("9.6.6");
    let suite =
        "test-suite t\n  type: exitcode-stdio-1.0\n  main-is: T.hs\n  hs-source-dirs: test\n  build-depends: absent\n";
    project.write("user.cabal", package_file("base, vendor") + suite);
    project.write("test/T.hs", "main = pure ()\n");
    index(&project, "").ends(0, "only tests or benchmarks need them: absent");
}

#[test]
fn an_index_is_never_written_over_a_project_file() {
    let project = project("9.6.6");
    index(&project, "--output user.cabal").ends(2, "never written over");
    index(&project, "--output ./pslint.index").ends(0, "Wrote");
    project.run("--output pslint.index").ends(2, "never written over");
}

#[test]
fn a_damaged_or_outdated_index_is_named_and_not_trusted() {
    let ignored = |spoil: &dyn Fn(&Project), words: &str| {
        let project = project("9.6.6");
        index(&project, "").ends(0, "Wrote");
        spoil(&project);
        let run = project.run("--format short");
        let said = run.stderr.lines().any(|line| line.contains("pslint.index: ") && line.contains(words));
        assert!(said && !run.stdout.contains("User.hs:4"), "{run}");
    };
    ignored(&|project| project.write("pslint.index", &bytes(project)[..200]), "checksum does not match");
    ignored(&|project| project.write("pslint.index", "pslint index 2\n"), "it is in format 2");
    ignored(&|project| project.write("user.cabal", package_file("base, vendor >= 2")), "does not allow its vendor 1.2");
    ignored(&|project| project.write("user.cabal", package_file("base >= 4.20, vendor")), "allow its base 4.18.2.1");
}
