//! Workflow commands, which GitHub Actions shows as annotations.

use std::path::Path;

use pslint_lints::finding::{Finding, Label, Level};

use super::{FileReport, Report, in_repository, position};
use crate::{paths, text};

pub fn render(report: &Report) -> String {
    let root = report.repository_root();
    let mut commands = String::new();
    for file in report.files.iter().filter(|file| !file.findings.is_empty()) {
        let path = in_repository(&root, &file.path);
        commands.extend(file.findings.iter().map(|finding| annotation(report, file, &path, finding)));
    }
    commands
}

fn annotation(report: &Report, file: &FileReport, path: &Path, finding: &Finding) -> String {
    let command = match finding.level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Note => "notice",
    };
    let (line, column) = file.source.position(finding.primary.span.start);
    let (end_line, end_column) = file.source.position(finding.primary.span.end);
    // The runner drops the columns of an annotation that has several lines.
    let columns = if line == end_line { format!(",col={column},endColumn={end_column}") } else { String::new() };

    // The job's log shows only the message, so it repeats the place.
    let labelled = |label: &Label, what: &str| format!("{}: {what}", position(path, &file.source, label.span.start));
    let mut lines = vec![labelled(&finding.primary, &finding.message)];
    lines.extend(finding.related.iter().map(|label| labelled(label, &label.text)));
    for (remote, what) in &finding.elsewhere {
        lines.push(report.describe(remote, what));
    }
    lines.extend(finding.help.iter().map(|help| format!("help: {help}")));

    let (path, title) = (property(&paths::portable(path)), property(&format!("pslint ({})", finding.rule)));
    let message = data(&text::lines(&lines.join("\n")));
    format!("::{command} file={path},line={line},endLine={end_line}{columns},title={title}::{message}\n")
}

fn data(text: &str) -> String {
    text::line(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
