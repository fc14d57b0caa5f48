//! GitLab's Code Quality report, which a merge request shows beside its diff.

use pslint_lints::finding::Level;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Report, in_repository, json};
use crate::baseline::{self, Identity};
use crate::error::Error;
use crate::paths;

#[derive(Serialize)]
struct Issue<'r> {
    description: &'r str,
    check_name: &'r str,
    /// GitLab takes issues with the same fingerprint for the same one, within a report and between two commits.
    fingerprint: String,
    severity: &'static str,
    location: Location,
}

#[derive(Serialize)]
struct Location {
    path: String,
    lines: Lines,
}

#[derive(Serialize)]
struct Lines {
    begin: u32,
    end: u32,
}

pub fn render(report: &Report) -> Result<String, Error> {
    let root = report.repository_root();
    let mut issues = Vec::new();
    for file in report.files.iter().filter(|file| !file.findings.is_empty()) {
        let path = paths::portable(&in_repository(&root, &file.path)).into_owned();
        let mut occurrences: FxHashMap<&Identity, u32> = FxHashMap::default();
        for (finding, identity) in file.findings.iter().zip(&file.identities) {
            let occurrence = occurrences.entry(identity).or_default();
            *occurrence += 1;
            let line = |offset: u32| file.source.position(offset).0;
            let lines = Lines { begin: line(finding.primary.span.start), end: line(finding.primary.span.end) };
            issues.push(Issue {
                description: &finding.message,
                check_name: finding.rule,
                fingerprint: baseline::digest(&format!("{path} {} {occurrence}", identity.digest())),
                severity: match finding.level {
                    Level::Error => "critical",
                    Level::Warning => "major",
                    Level::Note => "info",
                },
                location: Location { path: path.clone(), lines },
            });
        }
    }
    json::to_text(&issues)
}
