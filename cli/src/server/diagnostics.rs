//! Findings as the protocol's diagnostics, whether the client has them pushed or pulls them.

use std::fs;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use pslint_analyzer::facts::Remote;
use pslint_lints::finding::{Finding, Level};
use pslint_lints::rules::RULES;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::analysis::{Analysis, Checked};
use super::client::{Abilities, Client};
use super::positions::Lines;
use super::protocol::{
    CodeDescription, Diagnostic, Location, PreviousResultId, Range, RelatedInformation, Severity, Uri,
};
use super::uris;
use crate::paths;
use crate::session::Done;

const SOURCE: &str = "pslint";

pub struct Diagnostics {
    abilities: Abilities,
    /// The rules' pages, for diagnostics to link to. They are written out so that they match this build, with no network.
    pages: Option<TempDir>,
    /// What the client has, by real path. Files without findings are left out.
    shown: FxHashMap<PathBuf, (Uri, Vec<Diagnostic>)>,
}

impl Diagnostics {
    pub fn new(abilities: Abilities) -> Diagnostics {
        let write_pages = |folder: &TempDir| {
            RULES.iter().all(|rule| fs::write(page_path(folder.path(), rule.name), rule.page()).is_ok())
        };
        let pages = tempfile::Builder::new().prefix("pslint-rules-").tempdir().ok().filter(write_pages);
        Diagnostics { abilities, pages, shown: FxHashMap::default() }
    }

    /// Pushes the findings that are new, or tells a client that pulls to do so again.
    pub fn announce(&mut self, analysis: &mut Analysis<'_>, client: &mut Client) {
        let mut needs_refresh = false;
        for real_path in analysis.take_news() {
            let (uri, diagnostics) = (analysis.uri_of(&real_path), self.of_file(analysis, &real_path));
            let (old_uri, old) = self.shown.remove(&real_path).unwrap_or_else(|| (uri.clone(), Vec::new()));
            let version = analysis.documents.of_file(&real_path).map(|document| document.version);
            let publish = |uri: &Uri, version: Option<i32>, diagnostics: &[Diagnostic]| {
                let mut params = json!({"uri": uri, "diagnostics": diagnostics});
                if let Some(version) = version {
                    params["version"] = json!(version);
                }
                client.notify("textDocument/publishDiagnostics", params);
            };
            if self.abilities.pulls {
                needs_refresh |= old != diagnostics;
            } else if old_uri != uri {
                publish(&old_uri, None, &[]);
                if version.is_some() || !diagnostics.is_empty() {
                    publish(&uri, version, &diagnostics);
                }
            } else if version.is_some() || old != diagnostics {
                publish(&uri, version, &diagnostics);
            }
            if !diagnostics.is_empty() {
                self.shown.insert(real_path, (uri, diagnostics));
            }
        }
        if needs_refresh && self.abilities.refreshes {
            client.request("workspace/diagnostic/refresh", Value::Null);
        }
    }

    /// The answer to `textDocument/diagnostic`, from what was last announced.
    pub fn document_report(&self, real_path: Option<&Path>, previous_id: Option<&str>) -> Value {
        let shown = real_path.and_then(|path| self.shown.get(path));
        let items = json!(shown.map_or(&[][..], |(_, diagnostics)| diagnostics));
        let id = format!("{:016x}", FxBuildHasher.hash_one(items.to_string()));
        if previous_id == Some(&id) {
            json!({"kind": "unchanged", "resultId": id})
        } else {
            json!({"kind": "full", "resultId": id, "items": items})
        }
    }

    /// The answer to `workspace/diagnostic`: the files that have findings, and those that had some.
    pub fn workspace_report(&self, analysis: &Analysis<'_>, previous: &[PreviousResultId]) -> Value {
        let mut files: FxHashMap<PathBuf, (&Uri, Option<&str>)> =
            self.shown.iter().map(|(path, (uri, _))| (path.clone(), (uri, None))).collect();
        for PreviousResultId { uri, value } in previous {
            files.extend(analysis.real_path_of(uri).map(|path| (path, (uri, Some(value.as_str())))));
        }
        let mut files: Vec<_> = files.into_iter().collect();
        files.sort_by(|(left, _), (right, _)| left.cmp(right));
        let report = |(path, (uri, previous_id)): (PathBuf, _)| {
            let mut report = self.document_report(Some(&path), previous_id);
            report["uri"] = json!(uri);
            report["version"] = json!(analysis.documents.of_file(&path).map(|document| document.version));
            report
        };
        json!({"items": files.into_iter().map(report).collect::<Vec<Value>>()})
    }

    /// One for each finding of the file, in their order.
    pub fn shown(&self, real_path: &Path) -> &[Diagnostic] {
        self.shown.get(real_path).map_or(&[], |(_, diagnostics)| diagnostics)
    }

    fn of_file(&self, analysis: &Analysis<'_>, real_path: &Path) -> Vec<Diagnostic> {
        match analysis.file(real_path).and_then(|file| file.result.as_ref()) {
            Some(Done::Answered(Checked { report, .. })) if !report.findings.is_empty() => {
                let text = analysis.documents.of_file(real_path).map_or(&report.source.text, |open| &open.text);
                let (uri, lines) = (analysis.uri_of(real_path), Lines::new(text, self.abilities.encoding));
                report.findings.iter().map(|finding| self.of_finding(analysis, &uri, &lines, finding)).collect()
            }
            Some(Done::Failed(cause)) => {
                vec![diagnostic(Range::default(), Level::Error, format!("this file could not be checked: {cause}"))]
            }
            _ => Vec::new(),
        }
    }

    /// The message is the command line's. Its labels and advice become related information.
    fn of_finding(&self, analysis: &Analysis<'_>, uri: &Uri, lines: &Lines<'_>, finding: &Finding) -> Diagnostic {
        let here = |span| Location { uri: uri.clone(), range: lines.range(span) };
        let labels =
            finding.related.iter().chain([&finding.primary]).map(|label| (here(label.span), label.text.clone()));
        let elsewhere = finding.elsewhere.iter().map(|(remote, text)| (self.locate(analysis, remote), text.clone()));
        let help = finding.help.iter().map(|help| (here(finding.primary.span), format!("help: {help}")));
        let related = labels.chain(elsewhere).chain(help).filter(|(_, message)| !message.is_empty());
        let page = self.pages.as_ref().map(|pages| uris::uri_of(&page_path(pages.path(), finding.rule)));
        Diagnostic {
            code: Some(finding.rule),
            code_description: page.map(|href| CodeDescription { href }),
            related_information: related.map(|(location, message)| RelatedInformation { location, message }).collect(),
            ..diagnostic(lines.range(finding.primary.span), finding.level, finding.message.clone())
        }
    }

    fn locate(&self, analysis: &Analysis<'_>, remote: &Remote) -> Location {
        let saved;
        let text = match analysis.documents.of_file(&remote.path) {
            Some(open) => &open.text,
            None => {
                saved = paths::read_text(&remote.path, &remote.path).map(|file| file.text).unwrap_or_default();
                &saved
            }
        };
        let lines = Lines::new(text, self.abilities.encoding);
        let range = Range { start: lines.reported_position(remote.start), end: lines.reported_position(remote.end) };
        Location { uri: analysis.uri_of(&remote.path), range }
    }
}

fn page_path(folder: &Path, rule: &str) -> PathBuf {
    folder.join(format!("{rule}.md"))
}

fn diagnostic(range: Range, level: Level, message: String) -> Diagnostic {
    let severity = match level {
        Level::Error => Severity::Error,
        Level::Warning => Severity::Warning,
        Level::Note => Severity::Information,
    };
    Diagnostic {
        range,
        severity: severity as u8,
        source: SOURCE,
        code: None,
        code_description: None,
        message,
        related_information: Vec::new(),
    }
}
