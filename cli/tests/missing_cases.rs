//! `--unsafe-fixes`.

use serde_json::json;

use crate::project::{INCOMPLETE, Project};

#[test]
fn cases_are_written_only_on_request() {
    let project = Project::new(&[("A.hs", INCOMPLETE)]);
    project.run("--fix").ends(1, "1 finding can be given the missing cases with --fix --unsafe-fixes.");
    project.run("--diff").ends(0, "Would fix 0 findings");
    project.run("--unsafe-fixes").ends(2, "--fix");
    assert!(project.run("--diff --unsafe-fixes").stdout.ends_with(" f True = 1\n+f False = undefined\n"));
    assert_eq!(project.read("A.hs"), INCOMPLETE);

    project.run("--fix --unsafe-fixes").ends(0, "1 finding fixed.");
    assert_eq!(project.read("A.hs"), format!("{INCOMPLETE}f False = undefined\n"));
    project.run("--diff --unsafe-fixes").ends(0, "Would fix 0 findings");
}

#[test]
fn json_keeps_them_apart_from_the_safe_fixes() {
    let document = Project::new(&[("A.hs", INCOMPLETE)]).run("--format json").json();
    let (finding, place) = (&document["findings"][0], json!({"line": 2, "column": 11}));
    assert!(finding["fix"].is_null());
    assert_eq!(
        finding["unsafe_fix"]["edits"],
        json!([{"start": place, "end": place, "replacement": "\nf False = undefined"}])
    );
    assert_eq!((&document["summary"]["fixable"], &document["summary"]["unsafe_fixable"]), (&json!(0), &json!(1)));
}

#[test]
fn a_pragma_that_a_safe_fix_adds_makes_a_catch_all_needless() {
    let age = "{-# LANGUAGE PatternSynonyms #-}\nmodule Age (Age, pattern Years) where\n\
               newtype Age = Age Int\npattern Years n = Age n\n";
    let user = "module Use where\nimport Age\nf (Years n) = n\n";
    let project = Project::new(&[("Age.hs", age), ("Use.hs", user)]);
    project.run("--fix --unsafe-fixes").ends(0, "no findings");
    assert_eq!(project.read("Use.hs"), user);
}

#[test]
fn a_new_constructor_is_added_to_every_match_with_one_import() {
    let matches: String = (0..50).map(|number| format!("f{number} Red = ()\n")).collect();
    let light = "module Light where\ndata Light = Red | Blue\n";
    let project = Project::new(&[("Light.hs", light), ("Use.hs", &format!("import Light (Light (Red))\n{matches}"))]);
    project.run("--fix --unsafe-fixes").ends(0, "50 findings fixed.");
    let fixed = project.read("Use.hs");
    assert!(fixed.starts_with("import Light (Light (Red, Blue))\nf0 Red = ()\nf0 Blue = undefined\n"), "{fixed}");
}

#[test]
fn past_the_limit_a_catch_all_stands_for_the_other_cases() {
    let constructors: String = (1..300).map(|number| format!(" | C{number}")).collect();
    let project = Project::new(&[("A.hs", &format!("data T = C0{constructors}\nf C0 = ()\n"))]);
    project.run("--fix --unsafe-fixes").ends(0, "no findings");
    assert!(project.read("A.hs").ends_with("f C256 = undefined\nf _ = undefined\n"));
}
