//! Fuzzes the server: damaged messages, and edits, hovers and actions at any place of the samples. It must answer each
//! request, never panic, and still work afterwards.

use std::path::Path;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Editor, editor_with, findings, seeds};
use crate::project::{INCOMPLETE, Project};

const MESSAGES: usize = 150;
const NAMES: [&str; 4] = ["A.hs", "B.lhs", "sub/C.hs", "untitled:D"];
const PIECES: [&str; 14] =
    ["", "\n", "\r", "\r\n", "😀", "\u{feff}", "\0", "(", "{-", "\"", " _ ", "\n#if X\n", "\nimport A\n", " where "];

fn samples() -> Vec<String> {
    let walk = ignore::WalkBuilder::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples"))
        .sort_by_file_path(Path::cmp)
        .build();
    let paths = walk.map(|entry| entry.unwrap().into_path());
    let haskell = paths.filter(|path| path.extension().is_some_and(|suffix| suffix == "hs"));
    haskell.filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}

fn position(random: &mut Rng) -> Value {
    let mut number = |usual| if random.u8(..20) == 0 { u32::MAX } else { random.u32(..usual) };
    json!({"line": number(50), "character": number(24)})
}

/// A method and well-formed parameters for it.
fn message(editor: &Editor, samples: &[String], random: &mut Rng) -> (&'static str, Value) {
    let uri = editor.uri(random.choice(NAMES).unwrap());
    let mut document = json!({"uri": uri, "version": random.i32(..), "languageId": "haskell"});
    let start = position(random);
    let range = json!({"start": start, "end": if random.bool() { start.clone() } else { position(random) }});
    match random.u8(..20) {
        0..3 => {
            document["text"] = json!(random.choice(samples));
            ("textDocument/didOpen", json!({"textDocument": document}))
        }
        3..8 => {
            let change = json!({"range": range, "text": random.choice(PIECES)});
            ("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}))
        }
        8..12 => ("textDocument/hover", json!({"textDocument": document, "position": start})),
        12..14 => ("textDocument/codeAction", json!({"textDocument": document, "range": range, "context": {}})),
        14 => ("codeAction/resolve", json!({"title": "", "data": {"FixAll": uri}})),
        15 => ("textDocument/diagnostic", json!({"textDocument": document, "previousResultId": ""})),
        16 => ("textDocument/didSave", json!({"textDocument": document})),
        17 => ("textDocument/didClose", json!({"textDocument": document})),
        18 => ("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": uri, "type": random.u8(..5)}]})),
        _ => {
            let mut folders = || if random.bool() { json!([editor.document("sub")]) } else { json!([]) };
            ("workspace/didChangeWorkspaceFolders", json!({"event": {"added": folders(), "removed": folders()}}))
        }
    }
}

/// Puts a value of another shape in the place of a random part.
fn damage(value: &mut Value, random: &mut Rng) {
    let parts: Vec<&mut Value> = match value {
        Value::Object(fields) => fields.values_mut().collect(),
        Value::Array(items) => items.iter_mut().collect(),
        _ => Vec::new(),
    };
    match random.choice(parts).filter(|_| random.u8(..5) > 0) {
        Some(part) => damage(part, random),
        None => {
            *value = random
                .choice(json!([null, true, -1, 1e300, "", "x:%", [], [[]], {}]).as_array().unwrap())
                .unwrap()
                .clone()
        }
    }
}

fn try_series(seed: u64, samples: &[String]) {
    let (mut random, project) = (Rng::with_seed(seed), Project::new(&[("sub/C.hs", "module C where\n")]));
    let encodings = [random.choice(["utf-8", "utf-16", "utf-32"])];
    let mut editor = editor_with(&project, "server -Wall", json!({"general": {"positionEncodings": encodings}}));
    let is_defect = |said: &str| said.contains("defect in pslint");
    for step in 0..MESSAGES {
        let (method, mut params) = message(&editor, samples, &mut random);
        let mut reply = Value::Null;
        match random.u8(..12) {
            0 => {
                let whole = json!({"method": method, "params": params}).to_string().into_bytes();
                editor.send_bytes(&[&whole[..random.usize(..whole.len())], &[random.u8(0x80..)]].concat());
                reply = editor.wait_for(|message| message["error"]["code"] == -32700);
            }
            choice => {
                if choice < 3 {
                    damage(&mut params, &mut random);
                }
                if method.contains("/did") {
                    editor.notify(method, params)
                } else {
                    reply = editor.request(method, params)
                }
            }
        }
        let said = json!([reply, std::mem::take(&mut editor.heard), editor.pushed]).to_string();
        assert!(!is_defect(&said), "PSLINT_PROPERTY_SEED={seed}, step {step}: {said}");
    }
    editor.open("Last.hs", INCOMPLETE);
    assert!(findings(&mut editor).contains(&"Last.hs:2 incomplete-patterns".to_owned()), "PSLINT_PROPERTY_SEED={seed}");
}

#[test]
fn no_message_stops_the_server() {
    let samples = samples();
    seeds(3).for_each(|seed| try_series(seed, &samples));
}
