//! Baselines.

use std::fs;

use crate::project::{CLEAN, INCOMPLETE, Project};

const OLD: &str = "f x = case x of True -> 1\n\ng True = 1\n";

fn baselined(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.run("--write-baseline old.json").ends(0, "Recorded");
    project
}

#[test]
fn only_new_findings_are_reported() {
    let project = baselined(&[("A.hs", OLD)]);
    snapshot!("baseline-file", project.read("old.json"));
    project.run("--baseline old.json").ends(0, "2 findings left out by the baseline.");
    project.write("A.hs", format!("h True = 1\n{OLD}"));
    project.write("B.hs", OLD);
    assert_eq!(project.reported("--baseline old.json"), ["A.hs", "B.hs", "B.hs"]);
    assert_eq!(project.findings("--baseline old.json A.hs"), ["A.hs:1 incomplete-patterns"]);
}

#[test]
fn entries_survive_moves_and_reformatting() {
    let project = baselined(&[("A.hs", OLD)]);
    project.write(
        "A.hs",
        "-- New.\r\ng (True)\r\n  = 1\r\n\r\nf x =\r\n  case\r\n    x\r\n  of\r\n    True -> 1 -- why\r\n",
    );
    project.run("--baseline old.json").ends(0, "2 findings left out");
}

#[test]
fn a_new_finding_beside_an_old_one_is_told_apart() {
    let project = baselined(&[("A.hs", "f x y =\n  [ case x of True -> 1\n  ]\n")]);
    project.write("A.hs", "f x y =\n  [ case y of False -> 2\n  , case x of True -> 1\n  ]\n");
    assert_eq!(project.findings("--baseline old.json"), ["A.hs:2 incomplete-patterns"]);
}

#[test]
fn a_baseline_works_from_any_folder_and_from_the_configuration() {
    let project = baselined(&[("src/A.hs", OLD)]);
    project.run_in("src", "--baseline ../old.json").ends(0, "2 findings left out");
    project.write("pslint.toml", "baseline = 'old.json'");
    project.run_in("src", "A.hs").ends(0, "2 findings left out");
    project.run("--write-baseline old.json").ends(0, "Recorded 2 findings");
}

#[test]
fn renewing_keeps_the_entries_of_unchecked_files_that_still_exist() {
    let project = baselined(&[("A.hs", INCOMPLETE), ("B.hs", INCOMPLETE), ("C.hs", INCOMPLETE)]);
    project.write("A.hs", CLEAN);
    fs::remove_file(project.path("C.hs")).unwrap();
    project.run("--baseline old.json").ends(0, "1 finding of the baseline not found any more");
    assert!(!project.run("--baseline old.json -w").stderr.contains("baseline"));
    project.run("--write-baseline old.json A.hs").ends(0, "Recorded 0 findings");
    let renewed = project.read("old.json");
    assert_eq!(["A.hs", "B.hs", "C.hs"].map(|name| renewed.contains(name)), [false, true, false]);
}

#[test]
fn another_kind_of_file_is_neither_read_nor_overwritten() {
    let project = Project::new(&[("A.hs", OLD), ("package.json", "{}"), ("new.json", r#"{"version": 2, "x": 1}"#)]);
    project.run("--baseline package.json").ends(2, "package.json: not a baseline");
    project.run("--baseline new.json").ends(2, "has version 2");
    project.run("--write-baseline package.json").ends(2, "delete it first");
    project.run("--write-baseline A.hs").ends(2, "never written over");
    assert_eq!((project.read("package.json"), project.read("A.hs")), ("{}".to_owned(), OLD.to_owned()));
}
