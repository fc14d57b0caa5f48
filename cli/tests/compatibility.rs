//! What version 0.1.0 accepted and printed must keep working. Its fixtures and lists are never edited.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::project::{CLEAN, INCOMPLETE, Project, Run, UNSIGNED};

fn run_in_fixture(fixture: &str, line: &str) -> Run {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cli/tests/fixtures").join(fixture);
    Run::of(Project::new(&[]).command(line).current_dir(folder))
}

#[test]
fn its_configuration_baseline_and_ignore_comments_still_hold() {
    let run = run_in_fixture("version-1", "--format json");
    assert_eq!(run.findings(), ["src/Old.hs:5 incomplete-patterns"]);
    let summary = &run.json()["summary"];
    assert_eq!((&summary["baselined"], &summary["suppressed"]), (&2.into(), &5.into()), "{run}");
    assert!(!run.stderr.contains("warning:") && !run.stderr.contains("not found any more"), "{run}");
}

#[test]
fn its_flags_and_subcommands_keep_their_exit_statuses() {
    let lines = [
        (0, "--help"),
        (0, "-V"),
        (0, "Clean.hs --color never --show-undecided -j1 --jobs 2 --config other.toml"),
        (0, "Clean.hs -XLambdaCase -DA=1 -Iinclude -isrc --ghc-version 9.6.6 --flag -debug --dep vendor"),
        (0, "--exclude Incomplete.hs --exclude A.hs"),
        (0, "--stdin-filename Incomplete.hs -"),
        (0, "--exit-zero"),
        (0, "-w"),
        (0, "Incomplete.hs -Wall -Wno-incomplete-patterns"),
        (1, "-w -Wincomplete-patterns"),
        (1, "--format pretty -o found.txt"),
        (1, "--format short --output found.txt"),
        (1, "--format json"),
        (1, "--format sarif"),
        (1, "--format github"),
        (1, "--diff"),
        (0, "--fix A.hs"),
        (1, "--fix Incomplete.hs"),
        (0, "--diff"),
        (0, "--write-baseline old.json"),
        (0, "--baseline old.json"),
        (0, "synonyms --format text --output found.txt -XCPP A.hs"),
        (0, "synonyms --format pretty"),
        (0, "rules --format text --config other.toml -Wall"),
        (0, "explain incomplete-patterns"),
        (0, "completions bash"),
        (2, "Missing.hs"),
        (2, "--no-such-flag"),
    ];
    let sources = [("Clean.hs", CLEAN), ("Incomplete.hs", INCOMPLETE), ("A.hs", UNSIGNED)];
    let project = Project::new(&[&sources[..], &[("other.toml", ""), ("vendor/V.hs", "module V where\n")]].concat());
    for (status, line) in lines {
        let run = project.run(line);
        assert_eq!(run.status, status, "pslint {line}\n{run}");
    }
    assert_eq!(project.read("Incomplete.hs"), INCOMPLETE);
}

#[test]
fn its_rules_keep_their_names_and_levels() {
    let listed = Project::new(&[]).run("rules --format json").json();
    let describe = |rule: &Value| format!("{} {}", rule["name"].as_str().unwrap(), rule["level"].as_str().unwrap());
    let rules: BTreeSet<String> = listed["rules"].as_array().unwrap().iter().map(describe).collect();
    assert_has_each(&rules, include_str!("fixtures/version-1-output/rules.txt"));
}

#[test]
fn its_json_and_sarif_keep_their_fields() {
    let listings: Vec<&str> = include_str!("fixtures/version-1-output/fields.txt").split("$ pslint ").skip(1).collect();
    assert_eq!(listings.len(), 4);
    for listing in listings {
        let (line, expected) = listing.split_once('\n').unwrap();
        let mut fields = BTreeSet::new();
        collect_fields(&run_in_fixture("version-1-output", line).json(), "", &mut fields);
        assert_has_each(&fields, expected);
    }
}

#[test]
fn its_hooks_and_the_inputs_of_its_action_keep_their_names() {
    let lines = |text: &str| text.lines().map(|line| line.trim().to_owned()).collect();
    assert_has_each(&lines(include_str!("../../.pre-commit-hooks.yaml")), "- id: pslint\n- id: pslint-project");
    assert_has_each(&lines(include_str!("../../action.yml")), "paths:\nargs:\nsarif-file:\nworking-directory:");
}

/// Adds the path and the type of each value, as in `.findings[].start.line: number`.
fn collect_fields(value: &Value, path: &str, fields: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(members) => {
            return members.iter().for_each(|(name, member)| collect_fields(member, &format!("{path}.{name}"), fields));
        }
        Value::Array(items) => return items.iter().for_each(|item| collect_fields(item, &format!("{path}[]"), fields)),
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    fields.insert(format!("{path}: {kind}"));
}

#[track_caller]
fn assert_has_each(present: &BTreeSet<String>, expected: &str) {
    let lost: Vec<&str> = expected.trim().lines().filter(|line| !present.contains(*line)).collect();
    assert!(lost.is_empty(), "these are gone or changed: {lost:#?}");
}
