//! `synonyms`, `rules`, `explain`, `completions` and `--help`.

use pslint_lints::rules::RULES;
use serde_json::Value;

use crate::project::Project;

const POINTS: &str = "\
{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module Points (Point (.., Polar, radius, angle), pattern (:>), pattern Last) where

data Point = Point Int Int

pattern Polar :: Int -> Int -> Point
pattern Polar {radius, angle} <- Point radius angle
  where
    Polar r a = Point r a

{-# COMPLETE Polar #-}

pattern x :> xs = x : xs

pattern Last :: a -> [a]
pattern Last x <- (reverse -> x : _)
";

#[test]
fn synonyms_are_listed_with_totals() {
    let project = Project::new(&[("Points.hs", POINTS)]);
    snapshot!("synonyms-text", project.run("synonyms"));
    snapshot!("synonyms-json", project.run("synonyms --format json Points.hs"));
}

#[test]
fn synonyms_says_what_it_could_not_read() {
    let project = Project::new(&[("Broken.hs", "x = )\n")]);
    project.run("synonyms").ends(0, "Broken.hs: it has syntax errors");
    project.run("synonyms Missing.hs").ends(2, "Missing.hs");
}

#[test]
fn rules_follow_the_configuration_and_flags() {
    let project = Project::new(&[]);
    snapshot!("rules", project.run("rules"));
    project.write("pslint.toml", "[rules]\nredundant-bang-patterns = true\n");
    let listed = project.run("rules --format json -Wno-syntax-error").json();
    let changed = listed["rules"].as_array().unwrap().iter().filter(|rule| rule["on"] != rule["on_by_default"]);
    let names: Vec<&Value> = changed.map(|rule| &rule["name"]).collect();
    assert_eq!(names, ["redundant-bang-patterns", "syntax-error"]);
}

#[test]
fn explain_prints_the_manual_page() {
    let project = Project::new(&[]);
    for rule in RULES {
        assert_eq!(project.run(&format!("explain {}", rule.name)).stdout, rule.page());
    }
    project.run("explain unsound-compete").ends(2, "did you mean `unsound-complete`?");
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = Project::new(&[]).run(&format!("completions {shell}"));
        assert!(run.status == 0 && run.stdout.contains("write-baseline"), "{run}");
    }
}

#[test]
fn help_has_a_snapshot() {
    snapshot!("help", Project::new(&[]).run("--help"));
}
