//! Speaks to `pslint server` as an editor does.

mod actions;
mod editor;
mod findings;
mod hover;
mod protocol;
mod random_edits;
mod random_messages;

use std::ops::Range;

use serde_json::{Value, json};

use self::editor::Editor;
use crate::project::Project;

const LIGHT: &str = "module Light where\ndata Light = Red | Green\n";
const THREE_LIGHTS: &str = "module Light where\ndata Light = Red | Amber | Green\n";
const DRIVE: &str = "module Drive where\nimport Light\ngo :: Light -> Bool\ngo Red = False\ngo Green = True\n";

/// An editor with no special abilities, on the whole project.
fn editor(project: &Project) -> Editor {
    editor_with(project, "server", json!({}))
}

fn editor_with(project: &Project, line: &str, capabilities: Value) -> Editor {
    let mut editor = Editor::spawn(&mut project.command(line), &project.path(""));
    editor.initialize(capabilities, &[""]);
    editor
}

/// Each pushed finding as "file:line rule", once all are in.
fn findings(editor: &mut Editor) -> Vec<String> {
    editor.settle();
    let root = editor.uri("") + "/";
    let describe = |uri: &str, one: &Value| {
        let line = one["range"]["start"]["line"].as_u64().unwrap() + 1;
        format!("{}:{line} {}", uri.trim_start_matches(&root), one["code"].as_str().unwrap_or("failure"))
    };
    editor.pushed.iter().flat_map(|(uri, all)| all.iter().map(|one| describe(uri, one))).collect()
}

/// The seeds of a random test. `PSLINT_PROPERTY_SEED` gives the first, and `PSLINT_PROPERTY_CASES` their number.
fn seeds(usual_count: u64) -> Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("PSLINT_PROPERTY_SEED", 0);
    first..first + setting("PSLINT_PROPERTY_CASES", usual_count)
}

const NONE: [&str; 0] = [];
