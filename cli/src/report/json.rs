//! The JSON format. Its fields are a public interface: add to them, and change none.

use std::borrow::Cow;

use pslint_analyzer::facts::{Cause, Remote, Undecided};
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use pslint_lints::describe_cause;
use pslint_lints::finding::{Edit, Finding, Fix, Label, Level};
use serde::Serialize;

use super::{FileReport, Report, SkippedFile, level_name};
use crate::error::Error;
use crate::{paths, text};

pub const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'r> {
    version: u32,
    findings: Vec<JsonFinding<'r>>,
    undecided: Vec<JsonUndecided<'r>>,
    skipped: Vec<JsonSkipped<'r>>,
    failures: Vec<&'r str>,
    summary: Summary,
}

#[derive(Serialize)]
struct JsonFinding<'r> {
    rule: &'r str,
    level: &'r str,
    message: &'r str,
    #[serde(flatten)]
    primary: JsonLabel<'r>,
    related: Vec<JsonLabel<'r>>,
    help: &'r [String],
    fix: Option<JsonFix<'r>>,
    unsafe_fix: Option<JsonFix<'r>>,
}

#[derive(Serialize)]
struct JsonLabel<'r> {
    file: Cow<'r, str>,
    #[serde(flatten)]
    range: Range,
    label: &'r str,
}

#[derive(Serialize)]
struct JsonFix<'r> {
    title: &'r str,
    edits: Vec<JsonEdit<'r>>,
}

#[derive(Serialize)]
struct JsonEdit<'r> {
    #[serde(flatten)]
    range: Range,
    replacement: &'r str,
}

#[derive(Serialize)]
struct JsonUndecided<'r> {
    file: Cow<'r, str>,
    #[serde(flatten)]
    range: Range,
    cause: &'static str,
    message: String,
    package: Option<&'r str>,
    cannot_crash: bool,
}

#[derive(Serialize)]
struct JsonSkipped<'r> {
    file: Cow<'r, str>,
    reason: &'r str,
}

#[derive(Serialize)]
struct Summary {
    files: usize,
    errors: usize,
    warnings: usize,
    notes: usize,
    fixable: usize,
    unsafe_fixable: usize,
    fixed: usize,
    suppressed: usize,
    baselined: usize,
    decided_matches: usize,
    undecided_matches: usize,
    undecided_that_cannot_crash: usize,
}

/// The end is one past the last character.
#[derive(Debug, Serialize)]
pub struct Range {
    pub start: Position,
    end: Position,
}

/// Both count from 1, the column in characters.
#[derive(Debug, Serialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Range {
    pub fn of(source: &SourceFile, span: Span) -> Range {
        Range::between(source.position(span.start), source.position(span.end))
    }

    fn between(start: (u32, u32), end: (u32, u32)) -> Range {
        let position = |(line, column): (u32, u32)| Position { line, column };
        Range { start: position(start), end: position(end) }
    }
}

/// Indented, with a last line end.
pub fn to_text(value: &impl Serialize) -> Result<String, Error> {
    match serde_json::to_string_pretty(value) {
        Ok(document) => Ok(text::json(&document).into_owned() + "\n"),
        Err(cause) => Err(Error::new(format!("cannot write JSON: {cause}"))),
    }
}

pub fn render<'r>(report: &'r Report) -> Result<String, Error> {
    let skipped = |file: &'r SkippedFile| JsonSkipped { file: paths::portable(&file.name), reason: &file.reason };
    let undecided = |(file, open): (&'r FileReport, &'r Undecided)| JsonUndecided {
        file: paths::portable(&file.name),
        range: Range::of(&file.source, open.span),
        cause: cause_name(&open.cause),
        message: describe_cause(&open.cause),
        package: open.package.as_deref(),
        cannot_crash: open.cannot_crash,
    };
    to_text(&Document {
        version: VERSION,
        findings: report.findings().map(|(file, one)| finding(report, file, one)).collect(),
        undecided: report.undecided().map(undecided).collect(),
        skipped: report.notices.skipped.iter().map(skipped).collect(),
        failures: report.notices.failures.iter().map(|failure| failure.message.as_str()).collect(),
        summary: Summary {
            files: report.files.len(),
            errors: report.count(Level::Error),
            warnings: report.count(Level::Warning),
            notes: report.count(Level::Note),
            fixable: report.fixable(),
            unsafe_fixable: report.unsafe_fixable(),
            fixed: report.fixed,
            suppressed: report.total(|file| file.suppressed),
            baselined: report.total(|file| file.baselined),
            decided_matches: report.total(|file| file.decided),
            undecided_matches: report.total(|file| file.undecided.len()),
            undecided_that_cannot_crash: report.undecided_that_cannot_crash(),
        },
    })
}

fn finding<'r>(report: &Report, file: &'r FileReport, finding: &'r Finding) -> JsonFinding<'r> {
    let here = |label: &'r Label| JsonLabel {
        file: paths::portable(&file.name),
        range: Range::of(&file.source, label.span),
        label: &label.text,
    };
    let elsewhere = |(remote, label): &'r (Remote, String)| JsonLabel {
        file: paths::portable(report.name_of(remote)),
        range: Range::between(remote.start, remote.end),
        label,
    };
    let edit = |edit: &'r Edit| JsonEdit { range: Range::of(&file.source, edit.span), replacement: &edit.replacement };
    let fix = |fix: &'r Fix| JsonFix { title: &fix.title, edits: fix.edits.iter().map(edit).collect() };
    JsonFinding {
        rule: finding.rule,
        level: level_name(finding.level),
        message: &finding.message,
        primary: here(&finding.primary),
        related: finding.related.iter().map(here).chain(finding.elsewhere.iter().map(elsewhere)).collect(),
        help: &finding.help,
        fix: finding.fix.as_ref().map(fix),
        unsafe_fix: finding.unsafe_fix.as_ref().map(fix),
    }
}

fn cause_name(cause: &Cause) -> &'static str {
    match cause {
        Cause::ModuleNotFound(_) => "module-not-found",
        Cause::ModuleSkipped(_) | Cause::ModuleWithoutFile(_) => "module-skipped",
        Cause::UnknownName(_) => "unknown-name",
        Cause::Splice => "splice",
        Cause::UnknownType => "unknown-type",
        Cause::LibraryVersion(_) => "library-version",
        Cause::BrokenCode => "broken-code",
        Cause::Preprocessor => "preprocessor",
        Cause::Plugin(_) => "plugin",
        Cause::Compiler => "compiler",
        Cause::Budget => "budget",
    }
}
