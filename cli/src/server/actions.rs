//! Code actions: the fixes of the findings under the cursor, and those that fix many findings at once.

use std::path::Path;

use pslint_analyzer::driver::Questions;
use pslint_analyzer::facts::{GhcOptions, ModuleFacts};
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use pslint_lints::finding::{Edit, Finding, Fix};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::analysis::{Analysis, Checked, File};
use super::client::Abilities;
use super::diagnostics::Diagnostics;
use super::positions::Lines;
use super::protocol::{
    CodeAction, CodeActionContext, Range, TextDocumentEdit, TextEdit, Uri, VersionedIdentifier, WorkspaceEdit,
};
use crate::diff;
use crate::error::Error;
use crate::fixing::{self, Change};
use crate::input::Input;
use crate::linting::Lint;
use crate::report::{FileReport, Notices};
use crate::session::Job;

const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll.pslint";
const ADD_ALL_CASES: &str = "source.addMissingCases.pslint";
pub const KINDS: [&str; 3] = [QUICK_FIX, FIX_ALL, ADD_ALL_CASES];

/// An action whose edit takes further checks to work out. It travels to the client and back as the action's data.
#[derive(Serialize, Deserialize)]
pub enum Bulk {
    /// What `--fix` would do to this document.
    FixAll(Uri),
    /// What `--unsafe-fixes` would add to that, in all files.
    AddAllCases,
}

pub struct Actions<'a, 's> {
    pub analysis: &'a Analysis<'s>,
    pub diagnostics: &'a Diagnostics,
    pub abilities: Abilities,
}

impl CodeActionContext {
    /// Kinds form a tree: `source` includes `source.fixAll.pslint`.
    fn wants(&self, kind: &str) -> bool {
        let includes = |general: &String| {
            let rest = kind.strip_prefix(general.as_str());
            rest.is_some_and(|rest| general.is_empty() || rest.is_empty() || rest.starts_with('.'))
        };
        self.only.as_ref().is_none_or(|only| only.iter().any(includes))
    }

    /// Editors ask by themselves whenever the cursor moves, and then nothing slow may be done.
    fn can_wait_for(&self, kind: &str) -> bool {
        self.wants(kind) && (self.only.is_some() || self.trigger_kind != Some(CodeActionContext::AUTOMATIC))
    }

    pub fn can_wait_for_all_files(&self) -> bool {
        self.can_wait_for(ADD_ALL_CASES)
    }
}

impl Actions<'_, '_> {
    pub fn offer(&self, uri: &Uri, range: Range, context: &CodeActionContext) -> Result<Vec<CodeAction>, Error> {
        let mut actions = Vec::new();
        if let Some(file) = self.file(uri).filter(|_| context.wants(QUICK_FIX)) {
            actions.extend(file.checked().into_iter().flat_map(|checked| self.for_findings(file, checked, range)));
        }
        for (bulk, title, kind) in [
            (Bulk::FixAll(uri.clone()), "Apply all safe fixes in this file", FIX_ALL),
            (Bulk::AddAllCases, "Complete every match in the project", ADD_ALL_CASES),
        ] {
            if !context.wants(kind) || self.files_for(&bulk).is_empty() {
                continue;
            }
            let action = CodeAction { title: title.to_owned(), kind, ..CodeAction::default() };
            if self.abilities.resolves_edits {
                actions.push(CodeAction { data: Some(json!(bulk)), ..action });
            } else if context.can_wait_for(kind) {
                actions.push(CodeAction { edit: Some(self.bulk_edit(&bulk)?), ..action });
            }
        }
        Ok(actions)
    }

    fn file(&self, uri: &Uri) -> Option<&File> {
        self.analysis.file(&self.analysis.real_path_of(uri)?)
    }

    /// The fixes of the findings on the lines of the range, and then the comments that would silence them.
    fn for_findings(&self, file: &File, Checked { report, ignores }: &Checked, range: Range) -> Vec<CodeAction> {
        let (mut fixes, mut comments) = (Vec::new(), Vec::new());
        let findings = report.findings.iter().zip(ignores);
        for ((finding, ignore), shown) in findings.zip(self.diagnostics.shown(&file.real_path)) {
            if shown.range.end.line < range.start.line || range.end.line < shown.range.start.line {
                continue;
            }
            let quick_fix = |fix: &Fix, is_preferred| CodeAction {
                title: fix.title.clone(),
                kind: QUICK_FIX,
                diagnostics: vec![shown.clone()],
                is_preferred,
                edit: Some(self.workspace_edit([self.document_edit(&file.real_path, &report.source.text, &fix.edits)])),
                data: None,
            };
            fixes.extend(finding.fix.iter().map(|fix| quick_fix(fix, true)));
            fixes.extend(finding.unsafe_fix.iter().map(|fix| quick_fix(fix, finding.fix.is_none())));
            comments.extend(ignore.iter().map(|fix| quick_fix(fix, false)));
        }
        fixes.extend(comments);
        fixes
    }

    /// The files in which an action has something to do.
    fn files_for(&self, bulk: &Bulk) -> Vec<&File> {
        let has = |file: &File, is_fixable: fn(&Finding) -> bool| {
            file.checked().is_some_and(|checked| checked.report.findings.iter().any(is_fixable))
        };
        match bulk {
            Bulk::FixAll(uri) => self.file(uri).filter(|file| has(file, |one| one.fix.is_some())).into_iter().collect(),
            Bulk::AddAllCases => {
                self.analysis.files().iter().filter(|file| has(file, |one| one.unsafe_fix.is_some())).collect()
            }
        }
    }

    /// Runs the rounds of `--fix`, so that a fix that would break its file is left out here too.
    pub fn bulk_edit(&self, bulk: &Bulk) -> Result<WorkspaceEdit, Error> {
        let (files, adds_cases) = (self.files_for(bulk), matches!(bulk, Bulk::AddAllCases));
        let mut session = self.analysis.scratch_session(files.iter().map(|file| file.input.clone()).collect());
        let (job, mut notices) = (Fixing { lint: &self.analysis.lint, adds_cases }, Notices::default());
        let mut reports = session.run(&job, &mut notices)?;
        let changes = fixing::fix_in_memory(&mut session, &job, &mut reports, adds_cases, &mut notices)?;
        let edit = |Change { input, before, text, .. }: &Change| {
            self.document_edit(&files[*input].real_path, &before.source.text, &difference(&before.source, text))
        };
        Ok(self.workspace_edit(changes.iter().map(edit)))
    }

    /// `text` is what was checked.
    fn document_edit(&self, real_path: &Path, text: &str, edits: &[Edit]) -> TextDocumentEdit {
        let open = self.analysis.documents.of_file(real_path);
        let lines = Lines::new(open.map_or(text, |open| &open.text), self.abilities.encoding);
        let convert = |edit: &Edit| TextEdit { range: lines.range(edit.span), new_text: edit.replacement.clone() };
        let (uri, version) = (self.analysis.uri_of(real_path), open.map(|open| open.version));
        TextDocumentEdit {
            text_document: VersionedIdentifier { uri, version },
            edits: edits.iter().map(convert).collect(),
        }
    }

    fn workspace_edit(&self, documents: impl IntoIterator<Item = TextDocumentEdit>) -> WorkspaceEdit {
        if self.abilities.checks_versions {
            WorkspaceEdit::DocumentChanges(documents.into_iter().collect())
        } else {
            WorkspaceEdit::Changes(documents.into_iter().map(|edit| (edit.text_document.uri, edit.edits)).collect())
        }
    }
}

/// Lints as the command line does. An action that adds cases does nothing else, so it drops the safe fixes.
struct Fixing<'l> {
    lint: &'l Lint<'l>,
    adds_cases: bool,
}

impl Job for Fixing<'_> {
    type Answer = FileReport;

    fn questions(&self, input: &Input, options: &GhcOptions) -> Questions {
        self.lint.questions(input, options)
    }

    fn answer(&self, input: &Input, facts: ModuleFacts) -> FileReport {
        let mut report = self.lint.answer(input, facts);
        if self.adds_cases {
            report.findings.iter_mut().for_each(|finding| finding.fix = None);
        }
        report
    }
}

/// Replaces only the lines that differ, so that the editor keeps its cursor and marks.
fn difference(source: &SourceFile, new: &str) -> Vec<Edit> {
    let [old, new] = [source.text.as_str(), new].map(|text| text.split_inclusive('\n').collect::<Vec<&str>>());
    let start_of = |line: usize| source.line_span(line as u32).start;
    let edit = |replaced: diff::Replaced| Edit {
        span: Span::new(start_of(replaced.old.start), start_of(replaced.old.end)),
        replacement: new[replaced.new].concat(),
    };
    diff::replaced_lines(&old, &new).into_iter().map(edit).collect()
}
