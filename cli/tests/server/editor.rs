//! A client of `pslint server`, for the tests, the benchmark and the fuzzer.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

/// A server that is silent for this long has hung.
const PATIENCE: Duration = Duration::from_secs(60);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b':');

pub struct Editor {
    pub server: Child,
    /// File names are relative to this.
    root: PathBuf,
    incoming: Receiver<Value>,
    next_number: i32,
    /// The diagnostics that were last pushed for each URI, unless there were none.
    pub pushed: BTreeMap<String, Vec<Value>>,
    /// What the server has sent, other than replies and diagnostics.
    pub heard: Vec<Value>,
}

impl Editor {
    /// Starts the server, and says nothing to it yet.
    pub fn spawn(command: &mut Command, root: &Path) -> Editor {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("the server starts");
        let mut output = BufReader::new(server.stdout.take().expect("it was piped"));
        let (sender, incoming) = mpsc::channel();
        thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|one| sender.send(one)));
        Editor { server, root: root.to_owned(), incoming, next_number: 0, pushed: BTreeMap::new(), heard: Vec::new() }
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value, folders: &[&str]) -> Value {
        let folders: Vec<Value> = folders.iter().map(|name| json!({"uri": self.uri(name), "name": name})).collect();
        let result = self.ask("initialize", json!({"capabilities": capabilities, "workspaceFolders": folders}));
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    /// A name with a colon is taken to be a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.root.join(name).to_string_lossy().replace("\\\\?\\", "/").replace('\\', "/");
        format!("file://{}", utf8_percent_encode(path.trim_end_matches('/'), ESCAPED))
    }

    pub fn document(&self, name: &str) -> Value {
        json!({"uri": self.uri(name)})
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        self.send_unframed(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn send_unframed(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().expect("it was piped").write_all(bytes).expect("the server is alive");
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes());
    }

    /// Returns the whole reply.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.fresh_number();
        self.send_bytes(json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string().as_bytes());
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    /// Returns the result of a request that must succeed.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let reply = self.request(method, params);
        reply.get("result").unwrap_or_else(|| panic!("{method} failed: {reply}")).clone()
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.incoming.recv_timeout(PATIENCE).expect("the server answers");
            let params = &message["params"];
            match (params["uri"].as_str(), params["diagnostics"].as_array()) {
                (Some(uri), Some(diagnostics)) if diagnostics.is_empty() => _ = self.pushed.remove(uri),
                (Some(uri), Some(diagnostics)) => _ = self.pushed.insert(uri.to_owned(), diagnostics.clone()),
                _ if message.get("method").is_some() => self.heard.push(message.clone()),
                _ => {}
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// Waits until every file is checked and its findings have arrived.
    pub fn settle(&mut self) -> Value {
        self.ask("workspace/diagnostic", json!({"previousResultIds": []}))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "languageId": "haskell", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Returns the new version.
    pub fn change(&mut self, name: &str, change: Value) -> i32 {
        let version = self.fresh_number();
        let document = json!({"uri": self.uri(name), "version": version});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}));
        version
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": self.document(name)}));
    }

    /// Tells the server that a file was written, created or deleted. It looks for itself to see which.
    pub fn report_change(&mut self, name: &str) {
        self.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": self.uri(name), "type": 2}]}));
    }

    fn fresh_number(&mut self) -> i32 {
        self.next_number += 1;
        self.next_number
    }
}

impl Drop for Editor {
    /// The end of its input stops the server, which then removes its temporary files.
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        if thread::panicking() {
            let _ = self.server.kill();
        }
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// The position of an index of a text, in UTF-16 units.
pub fn position(text: &str, index: usize) -> Value {
    let before = text[..index].replace("\r\n", "\n");
    let lines: Vec<&str> = before.split(['\n', '\r']).collect();
    json!({"line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count()})
}
