//! The parts of the Language Server Protocol's data that the server uses, under the protocol's names.
//!
//! The crates that define all of it take longer to compile than the rest of the command line. Unknown fields are ignored.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Kept as the client spelt it, since that is how the client will know it again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Uri(pub String);

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

/// Names a document or a folder.
#[derive(Deserialize)]
pub struct Identifier {
    pub uri: Uri,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocumentItem {
    pub uri: Uri,
    pub language_id: String,
    pub version: i32,
    pub text: String,
}

/// Without a range, it replaces the whole text.
#[derive(Deserialize)]
pub struct ContentChange {
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct PreviousResultId {
    pub uri: Uri,
    pub value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeActionContext {
    pub only: Option<Vec<String>>,
    pub trigger_kind: Option<u8>,
}

impl CodeActionContext {
    /// The editor asked by itself, and not because the user did.
    pub const AUTOMATIC: u8 = 2;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error = 1,
    Warning = 2,
    Information = 3,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub range: Range,
    pub severity: u8,
    pub source: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code_description: Option<CodeDescription>,
    pub message: String,
    pub related_information: Vec<RelatedInformation>,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct CodeDescription {
    pub href: Uri,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct RelatedInformation {
    pub location: Location,
    pub message: String,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeAction {
    pub title: String,
    pub kind: &'static str,
    pub diagnostics: Vec<Diagnostic>,
    pub is_preferred: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edit: Option<WorkspaceEdit>,
    /// Comes back with `codeAction/resolve`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Value>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum WorkspaceEdit {
    Changes(BTreeMap<Uri, Vec<TextEdit>>),
    DocumentChanges(Vec<TextDocumentEdit>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocumentEdit {
    pub text_document: VersionedIdentifier,
    pub edits: Vec<TextEdit>,
}

/// A file that is not open has no version.
#[derive(Serialize)]
pub struct VersionedIdentifier {
    pub uri: Uri,
    pub version: Option<i32>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

#[derive(Serialize)]
pub struct Hover {
    pub contents: MarkupContent,
    pub range: Range,
}

#[derive(Serialize)]
pub struct MarkupContent {
    pub kind: &'static str,
    pub value: String,
}
