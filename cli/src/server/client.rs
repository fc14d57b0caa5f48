//! What the editor can do, and the ways of speaking to it.

use std::io::{self, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response, ResponseError};
use serde_json::{Value, json};

use super::positions::Encoding;
use super::protocol::Severity;
use super::transport::Malformed;

/// The few of the client's capabilities that matter here. One that is missing or ill-typed counts as absent.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    /// It asks for diagnostics, so none are pushed.
    pub pulls: bool,
    /// It can be told to ask for them again.
    pub refreshes: bool,
    pub watches_files: bool,
    /// It can ask for an action's edit once the user has chosen the action.
    pub resolves_edits: bool,
    /// It refuses an edit that was made for another version of a document.
    pub checks_versions: bool,
    pub shows_markdown: bool,
}

impl Abilities {
    pub fn read(capabilities: &Value) -> Abilities {
        let is_set = |pointer| capabilities.pointer(pointer) == Some(&Value::Bool(true));
        let list = |pointer| capabilities.pointer(pointer).and_then(Value::as_array).map(Vec::as_slice);
        let holds = |pointer, item: &str| list(pointer).map(|items| items.iter().any(|other| other == item));
        let encodings = list("/general/positionEncodings").unwrap_or_default().iter();
        Abilities {
            encoding: encodings.filter_map(|name| Encoding::named(name.as_str()?)).next().unwrap_or_default(),
            pulls: capabilities.pointer("/textDocument/diagnostic").is_some_and(Value::is_object),
            refreshes: is_set("/workspace/diagnostics/refreshSupport"),
            watches_files: is_set("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            resolves_edits: holds("/textDocument/codeAction/resolveSupport/properties", "edit").unwrap_or(false),
            checks_versions: is_set("/workspace/workspaceEdit/documentChanges"),
            shows_markdown: holds("/textDocument/hover/contentFormat", "markdown").unwrap_or(true),
        }
    }
}

pub type Reply = Result<Value, ResponseError>;

pub fn refusal(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

/// Writes to standard output. If that fails the editor is gone, and the end of the input will stop the server.
#[derive(Default)]
pub struct Client {
    requests_sent: i32,
}

impl Client {
    pub fn reply(&self, id: RequestId, reply: Reply) {
        send(Response { id, response_result: reply }.into());
    }

    /// `Response` cannot have the null id that this may need.
    pub fn reply_to_malformed(&self, Malformed { id, code, reason }: Malformed) {
        let body = json!({"jsonrpc": "2.0", "id": id, "error": refusal(code, reason)}).to_string();
        write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&self, method: &str, params: Value) {
        send(Notification::new(method.to_owned(), params).into());
    }

    /// Nothing hangs on the answer.
    pub fn request(&mut self, method: &str, params: Value) {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        send(Request::new(self.requests_sent.into(), method.to_owned(), params).into());
    }

    /// Errors are shown, and all else goes to the editor's log.
    pub fn tell(&self, kind: Severity, text: &str) {
        let method = if kind == Severity::Error { "window/showMessage" } else { "window/logMessage" };
        self.notify(method, json!({"type": kind as u8, "message": format!("pslint: {text}")}));
    }
}

fn send(message: Message) {
    let mut bytes = Vec::new();
    if message.write(&mut bytes).is_ok() {
        write(&bytes);
    }
}

fn write(bytes: &[u8]) {
    let mut output = io::stdout().lock();
    let _ = output.write_all(bytes).and_then(|()| output.flush());
}
