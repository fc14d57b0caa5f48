//! Each format, on a project with a finding of each shape, an undecided match and a skipped file.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::project::{CLEAN, INCOMPLETE, Project, Run};

const SHAPES: &str = "\
{-# LANGUAGE PatternSynonyms #-}
module Shapes where

newtype Shape = Shape (Either Int Int)

pattern Circle, Square :: Int -> Shape
pattern Circle radius = Shape (Left radius)
pattern Square side = Shape (Right side)

{-# COMPLETE Circle, Square #-}

pattern Yes = True
";

const AREA: &str = "\
module Area where

import Shapes

area :: Shape -> Int
area (Circle radius) = 3 * radius * radius

isRound :: Bool -> Bool
isRound _ = True
isRound False = False
";

fn project() -> Project {
    Project::new(&[
        ("Shapes.hs", SHAPES),
        ("Area.hs", AREA),
        ("Broken.hs", "module Broken where\n\nx = (1 +\n\ny = 2\n"),
        ("Outside.hs", "module Outside where\n\nimport Absent\n\nf Mystery = ()\n"),
        ("Parser.y", "%%\n"),
    ])
}

fn results(run: &Run) -> Vec<Value> {
    run.json()["runs"][0]["results"].as_array().unwrap().clone()
}

fn place(result: &Value) -> &Value {
    &result["locations"][0]["physicalLocation"]
}

#[test]
fn each_format_has_a_snapshot() {
    let project = project();
    for format in ["pretty", "short", "json", "github", "gitlab"] {
        snapshot!(format!("format-{format}"), project.run(&format!("--format {format}")));
    }
    snapshot!("format-pretty-in-colour", project.run("--color always Area.hs").to_string().replace('\x1b', "␛"));
    snapshot!("show-undecided", project.run("--show-undecided Outside.hs"));
}

#[test]
fn sarif_has_a_snapshot() {
    let mut log = project().run("--format sarif").json();
    let driver = &mut log["runs"][0]["tool"]["driver"];
    assert_eq!(driver["version"].take(), env!("CARGO_PKG_VERSION"));
    assert_eq!(driver["semanticVersion"].take(), env!("CARGO_PKG_VERSION"));
    // One rule shows the shape of all.
    let rules = driver["rules"].as_array_mut().unwrap();
    assert_eq!(rules.len(), pslint_lints::rules::RULES.len());
    rules.truncate(1);
    snapshot!("format-sarif", format!("{log:#}"));
}

#[test]
fn a_clean_run_has_an_empty_result_list() {
    let run = Project::new(&[("A.hs", CLEAN)]).run("--format sarif");
    run.ends(0, "Checked 1 match in 1 file: no findings.");
    assert_eq!(results(&run), [Value::Null; 0]);
}

#[test]
fn github_gets_paths_from_the_git_root() {
    let project = Project::new(&[("repo/my lib/A.hs", INCOMPLETE)]);
    let uri = |folder: &str| place(&results(&project.run_in(folder, "--format sarif"))[0])["artifactLocation"].clone();
    assert_eq!(uri("repo/my lib"), json!({"uri": "A.hs"}));
    fs::create_dir(project.path("repo/.git")).unwrap();
    assert_eq!(uri("repo/my lib"), json!({"uri": "my%20lib/A.hs"}));
    assert_eq!(uri(""), json!({"uri": "my%20lib/A.hs"}));
    assert!(project.run_in("repo/my lib", "--format github").stdout.starts_with("::warning file=my lib/A.hs,line=2,"));
}

#[test]
fn without_git_paths_start_from_the_workspace_of_the_job() {
    let project = Project::new(&[("lib/A.hs", INCOMPLETE)]);
    let printed = |format: &str, variable: &str, workspace: &str| {
        let mut command = project.command(&format!("--format {format}"));
        Run::of(command.current_dir(project.path("lib")).env(variable, project.path(workspace))).stdout
    };
    assert!(printed("github", "GITHUB_WORKSPACE", "").starts_with("::warning file=lib/A.hs,"));
    assert!(printed("github", "GITHUB_WORKSPACE", "other").starts_with("::warning file=A.hs,"));
    assert!(printed("gitlab", "CI_PROJECT_DIR", "").contains(r#""path": "lib/A.hs""#));
}

#[test]
fn gitlab_fingerprints_differ_and_survive_moved_lines() {
    let twice = "f x = (case x of True -> 1)\n  + (case x of True -> 1)\n";
    let project = Project::new(&[("A.hs", twice), ("B.hs", twice)]);
    let fingerprints = || -> BTreeSet<String> {
        let issues = project.run("--format gitlab").json();
        issues.as_array().unwrap().iter().map(|issue| issue["fingerprint"].to_string()).collect()
    };
    let before = fingerprints();
    project.write("A.hs", format!("\n\n{twice}"));
    assert_eq!((before.len(), fingerprints()), (4, before));
    assert_eq!(project.run("--format gitlab -w").stdout, "[]\n");
}

#[test]
fn columns_count_characters_but_in_sarif_utf16_units() {
    let project = Project::new(&[("A.hs", "\u{feff}f x = (\"😀\",\tcase x of True -> 1)\r\n")]);
    assert!(project.run("--format short").stdout.starts_with("A.hs:1:13: "));
    assert!(project.run("").stdout.contains("[A.hs:1:13]"));
    assert_eq!(project.run("--format json").json()["findings"][0]["start"]["column"], 13);
    assert_eq!(place(&results(&project.run("--format sarif"))[0])["region"]["startColumn"], 14);
}

#[test]
fn sarif_stops_at_the_number_of_results_that_github_accepts() {
    let functions: String = (0..25_001).map(|number| format!("f{number} True = ()\n")).collect();
    let run = Project::new(&[("A.hs", &functions)]).run("--format sarif");
    run.ends(1, "the SARIF holds the 25000 most severe of 25001 findings, and GitHub shows only the 5000");
    assert_eq!(run.stdout.matches("\"ruleId\"").count(), 25_000);
}

#[test]
fn suppressed_findings_are_counted_and_left_out() {
    let run = Project::new(&[("A.hs", "f True = 1 -- pslint: ignore incomplete-patterns\n")]).run("--format sarif");
    run.ends(0, "1 finding suppressed by comments.");
    assert!(results(&run).is_empty());
}

#[test]
fn the_summary_shortens_long_lists_unless_asked() {
    let project = Project::new(&[]);
    for number in 0..12 {
        project.write(format!("P{number:02}.y"), "");
        project.write(format!("U{number:02}.hs"), format!("import Absent{number}\nf Mystery = ()\n"));
    }
    snapshot!("summary-shortened", project.run(""));
    let full = project.run("--show-undecided");
    full.ends(0, "P11.y");
    assert_eq!(full.stderr.matches("1 match undecided: ").count(), 12);
}

#[test]
fn output_does_not_depend_on_threads_or_the_order_of_paths() {
    let project = project();
    let one = project.run("-j1 Shapes.hs Parser.y Outside.hs Broken.hs Area.hs").to_string();
    assert_eq!(project.run("-j7").to_string(), one);
}

#[test]
fn colour_follows_the_flag_and_then_the_environment() {
    let project = Project::new(&[("A.hs", INCOMPLETE)]);
    let is_coloured = |line: &str, variables: &[(&str, &str)]| {
        Run::of(project.command(line).envs(variables.iter().copied())).to_string().contains('\x1b')
    };
    assert!(!is_coloured("", &[("TERM", "xterm")]));
    assert!(is_coloured("", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured("", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(!is_coloured("--color never", &[("CLICOLOR_FORCE", "1")]));
    assert!(is_coloured("--color always", &[("NO_COLOR", "1")]));
}

#[test]
fn output_goes_to_a_file_but_never_over_a_source() {
    let project = Project::new(&[("A.hs", INCOMPLETE)]);
    assert_eq!(project.run("--format short --output reports/found.txt").stdout, "");
    assert_eq!(project.read("reports/found.txt"), project.run("--format short").stdout);
    project.run("--output A.hs").ends(2, "never written over");
    assert_eq!(project.read("A.hs"), INCOMPLETE);
    project.run("--output reports").ends(2, "cannot write reports");
}

#[test]
fn the_manual_shows_what_pslint_prints() {
    let page = include_str!("../../docs/output.md");
    let blocks = |opening: &'static str| page.split(opening).skip(1).map(|rest| rest.split("```").next().unwrap());
    let project =
        Project::new(&["Light.hs", "Age.hs"].into_iter().zip(blocks("```haskell\n")).collect::<Vec<(&str, &str)>>());
    assert_eq!(blocks("```console\n$ pslint ").count(), 8);
    for block in blocks("```console\n$ pslint ") {
        let (line, printed) = block.split_once('\n').unwrap();
        let run = project.run(line);
        assert_eq!(run.stdout + &run.stderr, printed);
    }
}

#[test]
fn the_readme_shows_what_pslint_prints() {
    let block = include_str!("../../README.md").split("```console\n$ pslint ").nth(1).unwrap();
    let (line, printed) = block.split("```").next().unwrap().split_once('\n').unwrap();
    let run = Run::of(Project::new(&[]).command(line).current_dir(env!("CARGO_MANIFEST_DIR")));
    assert_eq!(run.stdout + &run.stderr, printed);
}
