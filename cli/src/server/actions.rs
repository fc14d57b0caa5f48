//! Code actions: the fixes of the findings under the cursor, and those that fix many findings at once.

use std::path::{Path, PathBuf};

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionTriggerKind, DocumentChange, Edit as DocumentEdit,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier, TextEdit, Uri, WorkspaceEdit,
};
use pslint_analyzer::span::Span;
use pslint_lints::finding::{Edit, Fix};
use serde::{Deserialize, Serialize};
use serde_json::json;
use similar::{Algorithm, DiffTag};

use super::analysis::{Analysis, Checked, File};
use super::client::Abilities;
use super::diagnostics::Diagnostics;
use super::positions::Lines;
use crate::error::Error;
use crate::fixing;
use crate::report::Notices;

pub const QUICK_FIX: &str = "quickfix";
pub const FIX_ALL: &str = "source.fixAll.pslint";

/// An action whose edit takes further checks to work out. It travels to the client and back as the action's data.
#[derive(Serialize, Deserialize)]
pub enum Bulk {
    /// What `--fix` would do to this document.
    FixAll(Uri),
}

pub struct Actions<'a, 's> {
    pub analysis: &'a Analysis<'s>,
    pub diagnostics: &'a Diagnostics,
    pub abilities: Abilities,
}

impl Actions<'_, '_> {
    pub fn offer(&self, params: &CodeActionParams) -> Result<Vec<CodeAction>, Error> {
        let (uri, context) = (&params.text_document.uri, &params.context);
        let file = self.analysis.real_path_of(uri).and_then(|path| self.analysis.file(&path));
        let Some((file, checked)) = file.and_then(|file| Some((file, file.checked()?))) else { return Ok(Vec::new()) };
        let is_wanted =
            |kind: &str| context.only.as_ref().is_none_or(|only| only.iter().any(|one| includes(one, kind)));
        let mut actions = Vec::new();
        if is_wanted(QUICK_FIX) {
            actions.extend(self.for_findings(file, checked, params));
        }
        // Editors ask by themselves whenever the cursor moves, and then nothing slow may be done.
        let may_work = context.only.is_some() || context.trigger_kind != Some(CodeActionTriggerKind::Automatic);
        let mut add = |bulk: Bulk, title: &str, kind| {
            if is_wanted(kind) && self.abilities.resolves_edits {
                actions.push(CodeAction { data: Some(json!(bulk)), ..action(title, kind) });
            } else if is_wanted(kind) && may_work {
                actions.push(CodeAction { edit: Some(self.bulk_edit(&bulk)?), ..action(title, kind) });
            }
            Ok::<(), Error>(())
        };
        if checked.report.findings.iter().any(|finding| finding.fix.is_some()) {
            add(Bulk::FixAll(uri.clone()), "Apply all safe fixes in this file", FIX_ALL)?;
        }
        Ok(actions)
    }

    /// The fixes of the findings on the lines of the range, and then the comments that would silence them.
    fn for_findings(&self, file: &File, checked: &Checked, params: &CodeActionParams) -> Vec<CodeAction> {
        let Checked { report, ignores } = checked;
        let lines = params.range.start.line..=params.range.end.line;
        let (mut fixes, mut comments) = (Vec::new(), Vec::new());
        for ((finding, ignore), shown) in
            report.findings.iter().zip(ignores).zip(self.diagnostics.shown(&file.real_path))
        {
            if shown.range.end.line < *lines.start() || *lines.end() < shown.range.start.line {
                continue;
            }
            let quick_fix = |fix: &Fix, is_preferred| CodeAction {
                diagnostics: Some(vec![shown.clone()]),
                is_preferred: Some(is_preferred),
                edit: Some(self.workspace_edit([(
                    file.real_path.as_path(),
                    report.source.text.as_str(),
                    &fix.edits[..],
                )])),
                ..action(&fix.title, QUICK_FIX)
            };
            fixes.extend(finding.fix.iter().map(|fix| quick_fix(fix, true)));
            comments.extend(ignore.iter().map(|fix| quick_fix(fix, false)));
        }
        fixes.extend(comments);
        fixes
    }

    /// Runs the rounds of `--fix`, so that a fix that would break its file is left out here too.
    pub fn bulk_edit(&self, bulk: &Bulk) -> Result<WorkspaceEdit, Error> {
        let Bulk::FixAll(uri) = bulk;
        let files: Vec<&File> =
            self.analysis.real_path_of(uri).and_then(|path| self.analysis.file(&path)).into_iter().collect();
        let mut session = self.analysis.scratch_session(files.iter().map(|file| file.input.clone()).collect());
        let (job, mut notices) = (&self.analysis.lint, Notices::default());
        let mut reports = session.run(job, &mut notices)?;
        let changes = fixing::fix_in_memory(&mut session, job, &mut reports, false, &mut notices)?;
        let edits: Vec<(&PathBuf, &str, Vec<Edit>)> = (changes.iter())
            .map(|change| (&files[change.input].real_path, change.before.source.text.as_str(), change.text.as_str()))
            .map(|(path, old, new)| (path, old, difference(old, new)))
            .collect();
        Ok(self.workspace_edit(edits.iter().map(|(path, old, edits)| (path.as_path(), *old, &edits[..]))))
    }

    /// Takes the real path, the checked text and the edits of each file.
    fn workspace_edit<'e>(&self, files: impl IntoIterator<Item = (&'e Path, &'e str, &'e [Edit])>) -> WorkspaceEdit {
        let convert = |(path, text, edits): (&Path, &str, &[Edit])| {
            let open = self.analysis.documents.of_file(path);
            let lines = Lines::new(open.map_or(text, |open| &open.text), self.abilities.encoding);
            let convert = |edit: &Edit| TextEdit { range: lines.range(edit.span), new_text: edit.replacement.clone() };
            (self.analysis.uri_of(path), open.map(|open| open.version), edits.iter().map(convert).collect::<Vec<_>>())
        };
        let files = files.into_iter().map(convert);
        if !self.abilities.checks_versions {
            let changes = files.map(|(uri, _, edits)| (uri, edits)).collect();
            return WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() };
        }
        let versioned = files.map(|(uri, version, edits)| {
            let text_document_identifier = TextDocumentIdentifier { uri };
            DocumentChange::TextDocumentEdit(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier { version, text_document_identifier },
                edits: edits.into_iter().map(DocumentEdit::TextEdit).collect(),
            })
        });
        WorkspaceEdit { document_changes: Some(versioned.collect()), ..WorkspaceEdit::default() }
    }
}

fn action(title: &str, kind: &'static str) -> CodeAction {
    CodeAction { title: title.to_owned(), kind: Some(CodeActionKind::new(kind)), ..CodeAction::default() }
}

/// Kinds form a tree: `source` includes `source.fixAll.pslint`.
fn includes(general: &CodeActionKind, kind: &str) -> bool {
    let general = general.as_str();
    kind.strip_prefix(general).is_some_and(|rest| general.is_empty() || rest.is_empty() || rest.starts_with('.'))
}

/// Replaces only the lines that differ, so that the editor keeps its cursor and marks.
fn difference(old: &str, new: &str) -> Vec<Edit> {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<&str>>());
    let (mut edits, mut start) = (Vec::new(), 0);
    for operation in similar::capture_diff_slices(Algorithm::Myers, &old, &new) {
        let end = start + old[operation.old_range()].iter().map(|line| line.len() as u32).sum::<u32>();
        if operation.tag() != DiffTag::Equal {
            edits.push(Edit { span: Span::new(start, end), replacement: new[operation.new_range()].concat() });
        }
        start = end;
    }
    edits
}
