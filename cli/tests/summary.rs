//! What a run says about the matches that it could not decide, and `--max-undecided`.

use crate::project::{CLEAN, Project};

const UNDECIDED: &str = "import Absent\nf Mystery = ()\n";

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
