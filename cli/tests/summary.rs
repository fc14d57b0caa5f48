//! What a run says about the matches that it could not decide, and `--max-undecided`.

use crate::project::{CLEAN, Project};

const UNDECIDED: &str = "import Absent\nf Mystery = ()\n";

#[test]
fn undecided_matches_are_grouped_by_package_and_get_the_command_of_the_projects_tool() {
    let cabal = "name: app\nlibrary\n  exposed-modules: A, B, C\n  build-depends: base, vendor-charts\n";
    let module = |name: &str, import: &str| format!("module {name} where\nimport {import}\nf Mystery = ()\n");
    let project = Project::new(&[
        ("app.cabal", cabal),
        ("A.hs", &module("A", "Vendor.Charts")),
        ("B.hs", &module("B", "Vendor.Charts.Axis")),
        ("C.hs", &module("C", "Other")),
    ]);
    snapshot!("summary-by-package", project.run(""));
    assert_eq!(project.run("--format json").json()["undecided"][0]["package"], "vendor-charts");
    project.write("stack.yaml", "packages: [.]\n");
    project.run("").ends(0, "stack exec -- pslint index");
}

#[test]
fn a_match_with_a_catch_all_is_known_not_to_crash() {
    let total = "import Absent\nf Mystery = ()\nf _ = ()\n";
    let project = Project::new(&[("A.hs", total), ("B.hs", UNDECIDED), ("pslint.toml", "assume = false")]);
    project.run("").ends(0, "Undecided in all: 2 matches (100%), of which 1 is known not to crash.");
}

#[test]
fn an_assumed_compiler_is_named_only_where_it_matters() {
    let conditional = "{-# LANGUAGE CPP #-}\nf True = ()\n#if __GLASGOW_HASKELL__ < 910\nf False = ()\n#endif\n";
    let project = Project::new(&[("A.hs", CLEAN), ("B.hs", conditional)]);
    project.run("").ends(0, "was assumed, which matters to 1 file");
    for line in ["A.hs", "--ghc-version 9.6"] {
        assert!(!project.run(line).stderr.contains("assumed"));
    }
}

#[test]
fn too_many_undecided_matches_fail_the_run() {
    let project = Project::new(&[("A.hs", CLEAN), ("B.hs", UNDECIDED)]);
    for limit in ["1", "50%"] {
        assert_eq!(project.run(&format!("--max-undecided {limit}")).status, 0);
    }
    project.run("--max-undecided 0").ends(1, "Too many matches are undecided: 1 of 2, and --max-undecided allows 0.");
    project.run("--max-undecided 49.5%").ends(1, "allows 49.5%.");
    project.run("--max-undecided 0 --exit-zero").ends(0, "Too many matches");
    project.run("--max-undecided lots").ends(2, "expected a number of matches");
}

#[test]
fn a_configured_limit_is_for_the_files_that_it_governs_and_yields_to_the_flag() {
    let project = Project::new(&[("a/A.hs", CLEAN), ("b/B.hs", UNDECIDED), ("a/pslint.toml", "max-undecided = 0")]);
    assert_eq!(project.run("").status, 0);
    project.write("b/pslint.toml", "max-undecided = '50%'");
    project.run("").ends(1, "1 of 1, and max-undecided in b/pslint.toml allows 50%.");
    assert_eq!(project.run("--max-undecided 50%").status, 0);
    for fault in ["-1", "2.5", "'101%'", "true"] {
        project.write("b/pslint.toml", format!("max-undecided = {fault}"));
        project.run("").ends(2, "this is not a limit on undecided matches");
    }
}
