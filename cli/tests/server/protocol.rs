//! The life of a server, and messages that are out of place or malformed.

use serde_json::{Value, json};

use super::{Editor, editor, findings};
use crate::project::{INCOMPLETE, Project};

fn error_code(reply: &Value) -> i64 {
    reply["error"]["code"].as_i64().unwrap_or_else(|| panic!("no error: {reply}"))
}

#[test]
fn requests_come_between_initialize_and_shutdown() {
    let project = Project::new(&[]);
    let mut editor = Editor::spawn(&mut project.command("server --stdio"), &project.path(""));
    assert_eq!(error_code(&editor.request("shutdown", Value::Null)), -32002);
    assert_eq!(editor.initialize(json!({}), &[])["positionEncoding"], "utf-16");
    assert_eq!(error_code(&editor.request("initialize", json!({}))), -32600);
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(error_code(&editor.request("textDocument/hover", json!({}))), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn an_end_without_shutdown_has_status_1() {
    let project = Project::new(&[]);
    let (mut told, mut abandoned) = (editor(&project), editor(&project));
    told.notify("exit", Value::Null);
    drop(abandoned.server.stdin.take());
    assert_eq!([told.server.wait().unwrap().code(), abandoned.server.wait().unwrap().code()], [Some(1); 2]);
}

#[test]
fn bad_options_end_it_at_once() {
    let project = Project::new(&[]);
    project.run("server src").ends(2, "takes no paths");
    project.run("server -Wnonsense").ends(2, "there is no rule");
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_lives_on() {
    let project = Project::new(&[]);
    let mut editor = editor(&project);
    for (body, id, code) in [
        ("{\"id\": 1,", Value::Null, -32700),
        ("[1, 2]", Value::Null, -32600),
        (r#"{"id": "x", "method": 7}"#, json!("x"), -32600),
        (r#"{"id": [], "method": "shutdown"}"#, Value::Null, -32600),
        (r#"{"id": 70, "method": "no/such"}"#, json!(70), -32601),
        (r#"{"id": 71, "method": "textDocument/hover", "params": {"position": -1}}"#, json!(71), -32602),
    ] {
        editor.send_bytes(body.as_bytes());
        let reply = editor.wait_for(|message| message.get("error").is_some());
        assert_eq!((&reply["id"], error_code(&reply)), (&id, code), "{body}");
    }
    editor.notify("textDocument/didOpen", json!({"textDocument": 3}));
    editor.change("Closed.hs", json!({"text": ""}));
    editor.open("A.hs", INCOMPLETE);
    assert_eq!(findings(&mut editor), ["A.hs:2 incomplete-patterns"]);
    assert_eq!(editor.heard.iter().filter(|message| message["method"] == "window/logMessage").count(), 2);
}

#[test]
fn an_edit_outside_the_text_is_moved_to_its_end() {
    let project = Project::new(&[]);
    let mut editor = editor(&project);
    editor.open("A.hs", INCOMPLETE);
    let far = json!({"line": 99, "character": 99});
    editor.change("A.hs", json!({"range": {"start": far, "end": far}, "text": "f False = 0\n"}));
    assert_eq!(findings(&mut editor), super::NONE);
}

/// The project keeps the server busy while the later messages arrive.
#[test]
fn a_cancelled_request_and_an_outdated_text_are_dropped() {
    let project = Project::new(&[("Long.hs", &"x = [1, 2, 3]\n".repeat(20_000))]);
    let mut editor = editor(&project);
    let place = json!({"textDocument": editor.document("A.hs"), "position": {"line": 0, "character": 0}});
    let opened = json!({"uri": editor.uri("A.hs"), "languageId": "haskell", "version": 0, "text": ""});
    let change = |version: i32| {
        let document = json!({"uri": editor.uri("A.hs"), "version": version});
        json!({"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": [{"text": INCOMPLETE}]}})
    };
    let mut messages = vec![
        json!({"id": "first", "method": "textDocument/hover", "params": place}),
        json!({"id": "second", "method": "textDocument/hover", "params": place}),
        json!({"method": "$/cancelRequest", "params": {"id": "second"}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": opened}}),
    ];
    messages.extend((1..=20).map(change));
    let framed =
        messages.iter().map(Value::to_string).map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    editor.send_unframed(framed.collect::<String>().as_bytes());
    assert_eq!(error_code(&editor.wait_for(|message| message["id"] == "second")), -32800);
    let uri = editor.uri("A.hs");
    assert_eq!(editor.wait_for(|message| message["params"]["uri"] == uri)["params"]["version"], 20);
}
