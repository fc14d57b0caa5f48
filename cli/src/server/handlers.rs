//! What the server does with each request and notification, between `initialize` and `shutdown`.

use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Notification, Request, RequestId, ResponseError};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::actions::{self, Actions};
use super::analysis::{Analysis, Setup};
use super::client::{Abilities, Client, Reply, refusal};
use super::diagnostics::Diagnostics;
use super::documents::Document;
use super::inbox::{CANCEL, Inbox};
use super::protocol::{
    CodeActionContext, ContentChange, Identifier, PreviousResultId, Severity, TextDocumentItem, Uri,
};
use super::{hover, uris, watch};
use crate::error::Error;
use crate::{input, paths};

/// The editor's reports only make a change known sooner, so this need not name every file that can matter.
const WATCHED: &str = "**/{*.hs,*.lhs,*.hs-boot,*.lhs-boot,*.hsc,*.x,*.y,*.h,*.cabal,cabal.project*,*.yaml,pslint.*}";

pub struct Server<'s> {
    abilities: Abilities,
    client: Client,
    analysis: Analysis<'s>,
    diagnostics: Diagnostics,
    /// Requests for the findings of all files, which are answered when those are up to date.
    waiting: Vec<(RequestId, Vec<PreviousResultId>)>,
    /// A sign that files may have changed on disk has come since the last look.
    should_look_at_disk: bool,
}

impl<'s> Server<'s> {
    /// Takes the parameters of `initialize`, and also returns its result.
    pub fn new(setup: &'s Setup<'s>, params: &Value) -> (Server<'s>, Value) {
        let abilities = Abilities::read(&params["capabilities"]);
        let server = Server {
            abilities,
            client: Client::default(),
            analysis: Analysis::new(setup, initial_folders(params)),
            diagnostics: Diagnostics::new(abilities),
            waiting: Vec::new(),
            should_look_at_disk: false,
        };
        let info = json!({"name": "pslint", "version": env!("CARGO_PKG_VERSION")});
        (server, json!({"capabilities": capabilities(abilities), "serverInfo": info}))
    }

    /// Checks what is outdated, what the user is looking at first. It stops as soon as a message arrives.
    pub fn work(&mut self, inbox: &Inbox) {
        let should_stop = || !inbox.is_empty();
        self.look_at_disk_if_due();
        let latest = self.analysis.documents.iter().next_back().map(|document| document.real_path.clone());
        self.analysis.check_file(latest.as_deref());
        self.announce();
        if self.analysis.check_open(&should_stop) {
            self.announce();
        }
        let is_finished = self.analysis.check_all(&should_stop);
        self.announce();
        if is_finished {
            for (id, previous) in self.waiting.drain(..) {
                self.client.reply(id, Ok(self.diagnostics.workspace_report(&self.analysis, &previous)));
            }
        }
    }

    pub fn expect_changes_on_disk(&mut self) {
        self.should_look_at_disk = true;
    }

    fn look_at_disk_if_due(&mut self) {
        if std::mem::take(&mut self.should_look_at_disk) {
            self.analysis.look_for_changes_on_disk();
        }
    }

    /// After a panic outside the check of one file, nothing that was loaded is trusted.
    pub fn recover(&mut self, cause: &str) {
        self.client.tell(Severity::Error, cause);
        self.analysis.start_over();
        self.cancel_waiting(|_| true);
    }

    fn announce(&mut self) {
        self.diagnostics.announce(&mut self.analysis, &mut self.client);
        self.analysis.notices.take().into_iter().for_each(|(kind, text)| self.client.tell(kind, &text));
    }

    /// `None` if the reply will be sent later.
    pub fn request(&mut self, Request { id, method, params }: Request) -> Option<Reply> {
        if method == "workspace/diagnostic" {
            self.waiting.push((id, field(&params, "previousResultIds").unwrap_or_default()));
            return None;
        }
        self.look_at_disk_if_due();
        self.analysis.check_open(&|| false);
        self.announce();
        Some(self.answer(&method, params))
    }

    fn answer(&mut self, method: &str, mut params: Value) -> Reply {
        let failed = |error: Error| refusal(ErrorCode::RequestFailed, error.message);
        match method {
            "textDocument/diagnostic" => {
                let real_path = self.analysis.real_path_of(&document(&params)?);
                self.analysis.check_file(real_path.as_deref());
                self.announce();
                Ok(self.diagnostics.document_report(real_path.as_deref(), params["previousResultId"].as_str()))
            }
            "textDocument/hover" => {
                let (uri, position) = (document(&params)?, field(&params, "position")?);
                Ok(json!(hover::hover(&self.analysis, self.abilities, &uri, position)))
            }
            "textDocument/codeAction" => {
                let (uri, range) = (document(&params)?, field(&params, "range")?);
                let context: CodeActionContext = field(&params, "context")?;
                if context.can_wait_for_all_files() {
                    self.check_all();
                }
                Ok(json!(self.actions().offer(&uri, range, &context).map_err(failed)?))
            }
            "codeAction/resolve" => {
                if let Some(bulk) = field(&params, "data")? {
                    self.check_all();
                    params["edit"] = json!(self.actions().bulk_edit(&bulk).map_err(failed)?);
                }
                Ok(params)
            }
            "shutdown" => {
                self.cancel_waiting(|_| true);
                Ok(Value::Null)
            }
            _ => Err(refusal(ErrorCode::MethodNotFound, format_args!("pslint has no method `{method}`"))),
        }
    }

    fn check_all(&mut self) {
        self.analysis.check_all(&|| false);
        self.announce();
    }

    fn actions(&self) -> Actions<'_, 's> {
        Actions { analysis: &self.analysis, diagnostics: &self.diagnostics, abilities: self.abilities }
    }

    fn cancel_waiting(&mut self, is_chosen: impl Fn(&RequestId) -> bool) {
        for (id, _) in self.waiting.extract_if(.., |(id, _)| is_chosen(id)) {
            self.client.reply(id, Err(refusal(ErrorCode::RequestCanceled, "cancelled")));
        }
    }

    /// A notification has no reply, so a fault in one goes to the editor's log.
    pub fn notification(&mut self, Notification { method, params }: Notification) {
        if let Err(error) = self.take_note(&method, &params) {
            self.client.tell(Severity::Warning, &format!("`{method}` was ignored: {}", error.message));
        }
    }

    fn take_note(&mut self, method: &str, params: &Value) -> Result<(), ResponseError> {
        match method {
            "initialized" if self.abilities.watches_files => {
                let (method, options) =
                    ("workspace/didChangeWatchedFiles", json!({"watchers": [{"globPattern": WATCHED}]}));
                let registration = json!({"id": "files", "method": method, "registerOptions": options});
                self.client.request("client/registerCapability", json!({"registrations": [registration]}));
            }
            "textDocument/didOpen" => self.open(field(params, "textDocument")?),
            "textDocument/didChange" => {
                let (uri, version) = (document(params)?, field(&params["textDocument"], "version")?);
                let changes: Vec<ContentChange> = field(params, "contentChanges")?;
                let document = self.analysis.documents.remove(&uri);
                let mut document = document.ok_or_else(|| refusal(ErrorCode::InvalidParams, "it is not open"))?;
                document.apply(changes, self.abilities.encoding);
                self.analysis.put(Document { version, ..document });
            }
            "textDocument/didSave" => self.file_event(&document(params)?),
            "textDocument/didClose" => self.analysis.close(&document(params)?),
            "workspace/didChangeWatchedFiles" => {
                field::<Vec<Identifier>>(params, "changes")?.iter().for_each(|event| self.file_event(&event.uri));
            }
            "workspace/didChangeWorkspaceFolders" => {
                let paths = |list: Vec<Identifier>| list.iter().filter_map(|folder| path_of(&folder.uri)).collect();
                let added: Vec<PathBuf> = paths(field(&params["event"], "added")?);
                let removed: Vec<PathBuf> = paths(field(&params["event"], "removed")?);
                let kept = self.analysis.folders().iter().filter(|folder| !removed.contains(folder)).cloned();
                self.analysis.set_folders(kept.chain(added).collect());
            }
            CANCEL => self.cancel_waiting(|id| json!(id) == params["id"]),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let language = language_id.to_ascii_lowercase();
        let is_literate = ["literate haskell", "lhaskell", "haskell-literate"].contains(&language.as_str());
        let path = path_of(&uri).unwrap_or_else(|| {
            let extension = if is_literate { "lhs" } else { "hs" };
            self.analysis.working_folder().join(format!("{}.{extension}", uris::stand_in_name(&uri)))
        });
        // A script need have no extension.
        let is_haskell = input::is_source(&path) || (language == "haskell" && path.extension().is_none());
        let real_path = self.analysis.store.identify(&path);
        self.analysis.close(&uri);
        self.analysis.put(Document { uri, path, real_path, is_haskell, version, text });
        self.expect_changes_on_disk();
    }

    fn file_event(&mut self, uri: &Uri) {
        self.expect_changes_on_disk();
        let Some(path) = path_of(uri) else { return };
        // Builds make Haskell files too, in folders that are never walked.
        let is_walked = |folder: &PathBuf| {
            let is_skipped = |part: &Path| watch::is_hidden(part) || part.ends_with("dist-newstyle");
            path.strip_prefix(folder).is_ok_and(|inside| !inside.ancestors().any(is_skipped))
        };
        if self.analysis.is_watching(&path) || self.analysis.documents.get(uri).is_some_and(|open| open.is_haskell) {
            self.analysis.file_changed(&path);
        } else if input::is_readable_kind(&path) && self.analysis.folders().iter().any(is_walked) {
            // It may be the first Haskell file of its folder, which nothing has been watching.
            self.analysis.start_over();
        }
    }
}

fn field<T: DeserializeOwned>(params: &Value, name: &str) -> Result<T, ResponseError> {
    T::deserialize(&params[name]).map_err(|error| refusal(ErrorCode::InvalidParams, format_args!("`{name}`: {error}")))
}

fn document(params: &Value) -> Result<Uri, ResponseError> {
    field(params, "textDocument").map(|Identifier { uri }| uri)
}

/// With no `.` or `..` in it.
fn path_of(uri: &Uri) -> Option<PathBuf> {
    uris::path_of(uri).map(|path| paths::absolute(&path, &path))
}

/// Older clients give one folder, as a URI or as a path.
fn initial_folders(params: &Value) -> Vec<PathBuf> {
    let path = |uri: &Value| path_of(&Uri(uri.as_str()?.to_owned()));
    match params["workspaceFolders"].as_array().filter(|folders| !folders.is_empty()) {
        Some(folders) => folders.iter().filter_map(|folder| path(&folder["uri"])).collect(),
        None => {
            let root_path = || params["rootPath"].as_str().map(PathBuf::from).filter(|root| root.is_absolute());
            path(&params["rootUri"]).or_else(root_path).into_iter().collect()
        }
    }
}

fn capabilities(abilities: Abilities) -> Value {
    const INCREMENTAL: u8 = 2;
    let mut capabilities = json!({
        "positionEncoding": abilities.encoding.name(),
        "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
        "hoverProvider": true,
        "codeActionProvider": {"codeActionKinds": actions::KINDS, "resolveProvider": true},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });
    if abilities.pulls {
        capabilities["diagnosticProvider"] =
            json!({"identifier": "pslint", "interFileDependencies": true, "workspaceDiagnostics": true});
    }
    capabilities
}
