//! The default format: each finding with its source, labels and advice.

use std::path::Path;

use pslint_analyzer::facts::Remote;
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use pslint_lints::finding::{Finding, Label};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::card::{Card, Mark};
use super::{FileReport, Report};
use crate::paths;
use crate::terminal::Look;

/// The other files that findings point into; `None` for one that cannot be read, such as a member of an archive.
type OtherFiles<'r> = FxHashMap<&'r Path, Option<SourceFile>>;

pub fn render(report: &Report, look: Look) -> String {
    let findings: Vec<(&FileReport, &Finding)> = report.findings().collect();
    let mut others = OtherFiles::default();
    for (remote, _) in findings.iter().flat_map(|(_, finding)| &finding.elsewhere) {
        others.entry(&remote.path).or_insert_with(|| paths::read_text(&remote.path, &remote.path).ok());
    }
    let draw = |(file, finding): (&FileReport, &Finding)| card(report, file, finding, &others).render(look) + "\n";
    findings.into_par_iter().map(draw).collect()
}

fn card<'r>(report: &Report, file: &'r FileReport, finding: &'r Finding, others: &'r OtherFiles<'r>) -> Card<'r> {
    let mark = |label: &'r Label| Mark { name: &file.name, source: &file.source, span: label.span, text: &label.text };
    let mut marks: Vec<Mark<'r>> = [&finding.primary].into_iter().chain(&finding.related).map(mark).collect();
    let mut footnotes = Vec::new();
    for (remote, text) in &finding.elsewhere {
        match others.get(remote.path.as_path()) {
            Some(Some(source)) => {
                marks.push(Mark { name: report.name_of(remote), source, span: span(source, remote), text })
            }
            _ => footnotes.push(("note", report.describe(remote, text))),
        }
    }
    footnotes.extend(finding.help.iter().map(|help| ("help", help.clone())));
    if let Some(fix) = &finding.fix {
        footnotes.push((" fix", format!("{} (with --fix)", fix.title)));
    }
    if let Some(fix) = &finding.unsafe_fix {
        footnotes.push((" fix", format!("{} (with --fix --unsafe-fixes)", fix.title)));
    }
    Card { level: finding.level, rule: Some(finding.rule), message: &finding.message, marks, footnotes }
}

fn span(source: &SourceFile, remote: &Remote) -> Span {
    let offset = |(line, column): (u32, u32)| {
        let line = source.line_span(line.saturating_sub(1));
        let before = source.text[line.range()].chars().take(column.saturating_sub(1) as usize);
        line.start + before.map(char::len_utf8).sum::<usize>() as u32
    };
    Span::new(offset(remote.start), offset(remote.end))
}
