//! The actions that are offered, and what their edits do.

use serde_json::{Value, json};

use super::editor::position;
use super::{DRIVE, Editor, LIGHT, NONE, THREE_LIGHTS, editor, editor_with, findings};
use crate::project::{INCOMPLETE, Project, UNSIGNED};

/// The actions on a line, counted from 1.
fn actions(editor: &mut Editor, name: &str, line: usize, context: Value) -> Vec<Value> {
    let start = json!({"line": line - 1, "character": 0});
    let mut params =
        json!({"textDocument": editor.document(name), "range": {"start": start, "end": start}, "context": context});
    params["context"]["diagnostics"] = json!([]);
    editor.ask("textDocument/codeAction", params).as_array().unwrap().clone()
}

fn titled<'a>(actions: &'a [Value], start: &str) -> Option<&'a Value> {
    actions.iter().find(|action| action["title"].as_str().unwrap().starts_with(start))
}

fn apply(text: &str, edits: &Value) -> String {
    let indices = (0..=text.len()).filter(|&index| text.is_char_boundary(index));
    let index_of = |wanted: &Value| indices.clone().find(|&index| position(text, index) == *wanted).unwrap();
    let mut edits: Vec<(usize, usize, &str)> = (edits.as_array().unwrap().iter())
        .map(|edit| {
            (index_of(&edit["range"]["start"]), index_of(&edit["range"]["end"]), edit["newText"].as_str().unwrap())
        })
        .collect();
    edits.sort_by_key(|&(start, ..)| start);
    let mut edited = text.to_owned();
    edits.into_iter().rev().for_each(|(start, end, new)| edited.replace_range(start..end, new));
    edited
}

/// Opens a text, and returns it as the action with this title leaves it.
fn after(editor: &mut Editor, name: &str, text: &str, line: usize, title: &str) -> Option<String> {
    editor.open(name, text);
    let offered = actions(editor, name, line, json!({}));
    let edited = apply(text, &titled(&offered, title)?["edit"]["changes"][editor.uri(name)]);
    editor.change(name, json!({"text": edited}));
    Some(edited)
}

#[test]
fn a_fix_does_what_the_command_line_does() {
    let project = Project::new(&[]);
    let mut editor = editor(&project);
    let fixed = after(&mut editor, "A.hs", UNSIGNED, 5, "Add");
    assert_eq!(fixed.unwrap(), project.pipe(UNSIGNED, "--fix -").stdout);
    assert_eq!(findings(&mut editor), NONE);
}

#[test]
fn fix_all_runs_every_round_and_can_be_resolved_later() {
    let text = format!("{UNSIGNED}pattern No = False\r\n\npattern Pair a b = (a, b)");
    let project = Project::new(&[]);
    let expected = project.pipe(&text, "--fix -").stdout;
    assert_eq!(after(&mut editor(&project), "A.hs", &text, 1, "Apply all").unwrap(), expected);

    let abilities = json!({
        "textDocument": {"codeAction": {"resolveSupport": {"properties": ["edit"]}}},
        "workspace": {"workspaceEdit": {"documentChanges": true}},
    });
    let mut editor = editor_with(&project, "server", abilities);
    editor.open("A.hs", &text);
    let offered = actions(&mut editor, "A.hs", 5, json!({"only": ["source.fixAll"]}));
    assert!(matches!(&offered[..], [action] if action.get("edit").is_none()), "{offered:?}");
    let change = &editor.ask("codeAction/resolve", offered[0].clone())["edit"]["documentChanges"][0];
    assert_eq!((apply(&text, &change["edits"]), &change["textDocument"]["version"]), (expected, &json!(0)));
}

#[test]
fn missing_cases_are_added_to_one_match_but_never_by_fix_all() {
    let project = Project::new(&[]);
    let mut editor = editor(&project);
    assert_eq!(after(&mut editor, "A.hs", INCOMPLETE, 2, "Apply all"), None);
    let completed = after(&mut editor, "A.hs", INCOMPLETE, 2, "Add the missing");
    assert_eq!(completed.unwrap(), project.pipe(INCOMPLETE, "--fix --unsafe-fixes -").stdout);
    assert_eq!(findings(&mut editor), NONE);
}

#[test]
fn after_a_new_constructor_every_match_in_the_project_is_completed_at_once() {
    let nested = "{-# LANGUAGE PatternSynonyms #-}\nmodule Nested where\nimport Light\npattern Go = Green\n\
        both a b = case a of\n  Green -> ()\n  Red -> case b of\n    Red -> ()\n    Green -> ()\n";
    let project = Project::new(&[("Light.hs", LIGHT), ("Drive.hs", DRIVE), ("Nested.hs", nested)]);
    let mut editor = editor(&project);
    editor.open("Light.hs", THREE_LIGHTS);
    assert!(actions(&mut editor, "Light.hs", 2, json!({"triggerKind": 2})).is_empty());
    let offered = actions(&mut editor, "Light.hs", 2, json!({}));
    let changes = &titled(&offered, "Complete every match").unwrap()["edit"]["changes"];
    for (name, text) in [("Drive.hs", DRIVE), ("Nested.hs", nested)] {
        editor.open(name, &apply(text, &changes[editor.uri(name)]));
    }
    assert_eq!(findings(&mut editor), ["Nested.hs:4 missing-pattern-synonym-signatures"]);
}

#[test]
fn an_ignore_comment_goes_where_it_changes_no_code() {
    const COMMENT: &str = "-- pslint: ignore incomplete-patterns";
    let project = Project::new(&[]);
    let mut editor = editor(&project);
    for (name, text, expected) in [
        ("A.hs", "\nf True = 1  \r\n", format!("\nf True = 1 {COMMENT}\r\n")),
        (
            "B.hs",
            "f x = -- one\n  case x of True -> 1 -- two\n",
            format!("f x = -- one\n  {COMMENT}\n  case x of True -> 1 -- two\n"),
        ),
        ("C.hs", "\nf True = \"a\\\n  \\b\"\n", format!("\n{COMMENT}\nf True = \"a\\\n  \\b\"\n")),
        ("D.lhs", "\n> f True = 1 -- one\n", format!("\n> {COMMENT}\n> f True = 1 -- one\n")),
        (
            "E.hs",
            "{-# LANGUAGE QuasiQuotes #-}\nf True = [text|a\n b|]\n",
            format!("{{-# LANGUAGE QuasiQuotes #-}}\n{COMMENT}\nf True = [text|a\n b|]\n"),
        ),
    ] {
        assert_eq!(after(&mut editor, name, text, 2, "Ignore"), Some(expected));
    }
    assert_eq!(findings(&mut editor), NONE);
    let enclosed = "f x = {- one\n  -} case x of True -> 1 -- two\n";
    assert_eq!(after(&mut editor, "F.hs", enclosed, 2, "Ignore"), None);
    assert_eq!(findings(&mut editor), ["F.hs:2 incomplete-patterns"]);
}
