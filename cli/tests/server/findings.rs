//! Which findings the editor is shown, and when.

use std::fs;

use serde_json::{Value, json};

use super::{DRIVE, Editor, LIGHT, NONE, THREE_LIGHTS, editor, editor_with, findings};
use crate::project::{CLEAN, INCOMPLETE, Project};

const IN_DRIVE: [&str; 1] = ["Drive.hs:4 incomplete-patterns"];

#[test]
fn unsaved_text_counts_in_importers_until_it_is_closed() {
    let project = Project::new(&[("Light.hs", LIGHT), ("Drive.hs", DRIVE)]);
    let mut editor = editor(&project);
    editor.open("Light.hs", LIGHT);
    assert_eq!(findings(&mut editor), NONE);
    let end_of_red = json!({"line": 1, "character": 16});
    editor.change("Light.hs", json!({"range": {"start": end_of_red, "end": end_of_red}, "text": " | Amber"}));
    assert_eq!(findings(&mut editor), IN_DRIVE);
    editor.close("Light.hs");
    assert_eq!(findings(&mut editor), NONE);
}

#[test]
fn a_document_needs_no_file_and_no_folder() {
    let project = Project::new(&[("Drive.hs", DRIVE)]);
    let mut editor = editor(&project);
    editor.open("Light.hs", THREE_LIGHTS);
    editor.open("untitled:Untitled-1", INCOMPLETE);
    assert_eq!(findings(&mut editor), [IN_DRIVE[0], "untitled:Untitled-1:2 incomplete-patterns"]);
    editor.close("Light.hs");
    editor.close("untitled:Untitled-1");
    assert_eq!(findings(&mut editor), NONE);
}

#[test]
fn a_diagnostic_has_its_related_places_and_its_rules_page() {
    let sets = "{-# LANGUAGE PatternSynonyms #-}\nmodule Sets where\npattern Yes, No :: Bool\npattern Yes = True\n\
        pattern No = False\n{- 😀 -} {-# COMPLETE Yes, No #-}\n";
    let sets = sets.replace("\npattern", "\n        pattern");
    let project = Project::new(&[("Sets.hs", &sets), ("Use.hs", "import Sets\nf :: Bool -> ()\nf Yes = ()\n")]);
    let mut editor = editor(&project);
    assert_eq!(findings(&mut editor), ["Use.hs:3 incomplete-patterns"]);
    let diagnostic = &editor.pushed[&editor.uri("Use.hs")][0];
    assert_eq!(diagnostic["message"], project.run("--format json").json()["findings"][0]["message"]);
    assert_eq!((&diagnostic["severity"], &diagnostic["source"]), (&json!(2), &json!("pslint")));
    let places = diagnostic["relatedInformation"].as_array().unwrap().iter().map(|related| &related["location"]);
    let pragma: Vec<&Value> = places.filter(|place| place["uri"] == editor.uri("Sets.hs")).collect();
    assert_eq!(pragma[0]["range"]["start"], json!({"line": 5, "character": 9}));
    if cfg!(unix) {
        let page = diagnostic["codeDescription"]["href"].as_str().unwrap().strip_prefix("file://").unwrap();
        assert!(fs::read_to_string(page).unwrap().starts_with("# incomplete-patterns\n"));
    }
}

#[test]
fn columns_are_counted_in_the_encoding_that_the_client_prefers() {
    let project = Project::new(&[]);
    for (encodings, column) in [(json!(["utf-8", "utf-16"]), 14), (json!(["ebcdic", "utf-16"]), 12)] {
        let mut editor = editor_with(&project, "server", json!({"general": {"positionEncodings": encodings}}));
        editor.open("A.hs", "f x = (\"😀\", x)\n");
        let range = json!({"start": {"line": 0, "character": column}, "end": {"line": 0, "character": column + 1}});
        editor.change("A.hs", json!({"range": range, "text": "case x of True -> ()"}));
        assert_eq!(findings(&mut editor), ["A.hs:1 incomplete-patterns"]);
        assert_eq!(editor.pushed[&editor.uri("A.hs")][0]["range"]["start"]["character"], column);
    }
}

#[test]
fn a_client_that_pulls_is_pushed_nothing_and_is_told_when_to_pull_again() {
    let project = Project::new(&[("Light.hs", LIGHT), ("Drive.hs", DRIVE)]);
    let pulls = json!({"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": true}}});
    let mut editor = editor_with(&project, "server", pulls);
    let pull = |editor: &mut Editor, previous: &Value| {
        let params = json!({"textDocument": editor.document("Drive.hs"), "previousResultId": previous["resultId"]});
        editor.ask("textDocument/diagnostic", params)
    };
    let clean = pull(&mut editor, &Value::Null);
    assert_eq!(clean["items"], json!([]));
    assert_eq!(pull(&mut editor, &clean)["kind"], "unchanged");

    editor.open("Light.hs", THREE_LIGHTS);
    editor.wait_for(|message| message["method"] == "workspace/diagnostic/refresh");
    let found = pull(&mut editor, &clean);
    assert_eq!(found["items"][0]["code"], "incomplete-patterns");
    assert_eq!(editor.settle()["items"][0]["items"], found["items"]);

    editor.close("Light.hs");
    let previous = json!({"previousResultIds": [{"uri": editor.uri("Drive.hs"), "value": found["resultId"]}]});
    assert_eq!(editor.ask("workspace/diagnostic", previous)["items"][0]["items"], json!([]));
    assert!(editor.pushed.is_empty());
}

#[test]
fn changes_on_disk_are_picked_up() {
    let package = "name: p\nlibrary\n  exposed-modules: Light Drive\n  build-depends: base\n";
    let project = Project::new(&[("Light.hs", LIGHT), ("Drive.hs", DRIVE), ("p.cabal", package)]);
    let watches = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut editor = editor_with(&project, "server", watches);
    assert_eq!(findings(&mut editor), NONE);
    assert_eq!(editor.heard[0]["method"], "client/registerCapability");
    let mut write = |name: &str, text: Option<&str>| {
        text.map_or_else(|| fs::remove_file(project.path(name)).unwrap(), |text| project.write(name, text));
        editor.report_change(name);
        findings(&mut editor)
    };
    assert_eq!(write("Light.hs", Some(THREE_LIGHTS)), IN_DRIVE);
    assert_eq!(write("p.cabal", Some(&format!("{package}  ghc-options: -Wno-incomplete-patterns\n"))), NONE);
    assert_eq!(write("p.cabal", Some(package)), IN_DRIVE);
    assert_eq!(write("pslint.toml", Some("exclude = [\"Drive.hs\"]\n")), NONE);
    assert_eq!(write("pslint.toml", None), IN_DRIVE);
    assert_eq!(write("new/New.hs", Some(INCOMPLETE)), [IN_DRIVE[0], "new/New.hs:2 incomplete-patterns"]);
    assert_eq!(write("new/New.hs", None), IN_DRIVE);
    assert_eq!(write("Light.hs", None), NONE);
}

#[test]
fn a_change_that_the_editor_does_not_report_is_found_too() {
    let project = Project::new(&[("Light.hs", LIGHT), ("Drive.hs", DRIVE)]);
    let mut editor = editor(&project);
    assert_eq!(findings(&mut editor), NONE);
    project.write("Light.hs", THREE_LIGHTS);
    editor.wait_for(|message| message["params"]["diagnostics"][0].is_object());
    assert_eq!(findings(&mut editor), IN_DRIVE);
}

#[test]
fn each_folder_has_its_own_configuration_and_folders_come_and_go() {
    let project = Project::new(&[
        ("a/A.hs", INCOMPLETE),
        ("b/B.hs", "{-# LANGUAGE CPP #-}\n#ifdef LOUD\nf True = ()\n#endif\n"),
        ("b/pslint.toml", "defines = [\"LOUD\"]\n"),
        ("c/C.hs", INCOMPLETE),
    ]);
    let mut editor = Editor::spawn(&mut project.command("server"), &project.path(""));
    editor.initialize(json!({}), &["a", "b"]);
    assert_eq!(findings(&mut editor), ["a/A.hs:2 incomplete-patterns", "b/B.hs:3 incomplete-patterns"]);
    let folder = |name| json!([{"uri": editor.uri(name), "name": name}]);
    let event = json!({"event": {"added": folder("c"), "removed": folder("a")}});
    editor.notify("workspace/didChangeWorkspaceFolders", event);
    assert_eq!(findings(&mut editor), ["b/B.hs:3 incomplete-patterns", "c/C.hs:2 incomplete-patterns"]);
}

#[test]
fn exclusions_baselines_and_options_hold_as_on_the_command_line() {
    let project = Project::new(&[("Old.hs", INCOMPLETE), ("vendor/V.hs", INCOMPLETE)]);
    project.run("--write-baseline known.json Old.hs").ends(0, "Recorded 1 finding");
    project.write("pslint.toml", "baseline = \"known.json\"\nexclude = [\"vendor\"]\n");
    project.write("Closed.hs", INCOMPLETE);
    let mut editor = editor_with(&project, "server --open-files-only -Wredundant-bang-patterns", json!({}));
    editor.open("Old.hs", INCOMPLETE);
    editor.open("vendor/V.hs", INCOMPLETE);
    editor.open("Bang.hs", "f True = ()\nf !_ = ()\n");
    assert_eq!(findings(&mut editor), ["Bang.hs:2 redundant-bang-patterns"]);
}

#[test]
fn a_broken_configuration_is_shown_once_and_a_broken_file_costs_only_itself() {
    let project = Project::new(&[("A.hs", INCOMPLETE), ("B.hs", CLEAN), ("pslint.toml", "nonsense = 1\n")]);
    let mut editor = editor(&project);
    editor.open("B.hs", &format!("x = {}1{}\n", "(".repeat(3_000), ")".repeat(3_000)));
    assert_eq!(findings(&mut editor), NONE);
    assert!(
        matches!(&editor.heard[..], [shown] if shown.to_string().contains("pslint.toml:1:1")),
        "{:?}",
        editor.heard
    );
    project.write("pslint.toml", "");
    editor.report_change("pslint.toml");
    assert_eq!(findings(&mut editor), ["A.hs:2 incomplete-patterns", "B.hs:1 failure"]);
}
