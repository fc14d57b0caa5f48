//! SARIF 2.1.0, within what GitHub code scanning accepts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use pslint_analyzer::facts::Undecided;
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;
use pslint_lints::finding::{Edit, Finding, Fix, Label, Level};
use pslint_lints::rules::{RULES, Rule};
use rustc_hash::FxHashMap;
use serde_sarif::sarif::{
    self, ArtifactChange, ArtifactContent, ArtifactLocation, Invocation, Location, Message, MultiformatMessageString,
    Notification, PhysicalLocation, PropertyBag, Region, Replacement, ReportingConfiguration, ReportingDescriptor,
    ResultLevel, Run, Sarif, ToolComponent,
};

use super::line_hash::LineHashes;
use super::{FileReport, Report, in_repository, json, level_name, undecided};
use crate::baseline::Identity;
use crate::error::Error;
use crate::text;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
/// GitHub rejects a run with more results.
const MAX_RESULTS: usize = 25_000;
/// Of the results that it accepts, GitHub shows only this many, the most severe first.
const MAX_SHOWN_BY_GITHUB: usize = 5_000;
/// A notification locates this many of the matches that it counts.
const MAX_NOTIFIED_PLACES: usize = 20;
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// Also returns a warning, if results were left out or GitHub will not show them.
pub fn render(report: &Report) -> Result<(String, Option<String>), Error> {
    let counts = [Level::Note, Level::Warning, Level::Error].map(|level| report.count(level));
    let total: usize = counts.iter().sum();
    let warning = (total > MAX_SHOWN_BY_GITHUB).then(|| {
        let held = if total > MAX_RESULTS { format!("the {MAX_RESULTS} most severe of") } else { "all".to_owned() };
        format!("the SARIF holds {held} {total} findings, and GitHub shows only the {MAX_SHOWN_BY_GITHUB} most severe")
    });
    let mut writer = Writer { root: report.repository_root(), uris: FxHashMap::default(), quota: quota(counts) };
    let results: Vec<sarif::Result> = report.files.iter().flat_map(|file| writer.results(file)).collect();
    let invocation = Invocation::builder()
        .execution_successful(report.notices.failures.is_empty())
        .tool_execution_notifications(writer.notifications(report, warning.as_ref()))
        .build();
    let driver = ToolComponent::builder()
        .name("pslint")
        .version(env!("CARGO_PKG_VERSION"))
        .semantic_version(env!("CARGO_PKG_VERSION"))
        .rules(RULES.iter().map(descriptor).collect::<Vec<ReportingDescriptor>>())
        .build();
    let run = Run::builder()
        .tool(driver)
        .column_kind(sarif::ResultColumnKind::Utf16CodeUnits.to_string())
        .invocations(vec![invocation])
        .results(results)
        .build();
    let log = Sarif::builder().schema(SCHEMA).version(sarif::Version::V2_1_0.to_string()).runs(vec![run]).build();
    Ok((json::to_text(&log)?, warning))
}

/// How many results of each level fit, the most severe first. Both arrays are indexed by level.
fn quota(mut counts: [usize; 3]) -> [usize; 3] {
    let mut left = MAX_RESULTS;
    for count in counts.iter_mut().rev() {
        *count = left.min(*count);
        left -= *count;
    }
    counts
}

fn descriptor(rule: &Rule) -> ReportingDescriptor {
    let plain = |text: &str| MultiformatMessageString::builder().text(text).build();
    let page = rule.page();
    let severity = if rule.level == Level::Note { "recommendation" } else { level_name(rule.level) };
    let tag = if rule.level == Level::Note { "maintainability" } else { "correctness" };
    let properties = [("precision".to_owned(), "very-high".into()), ("problem.severity".to_owned(), severity.into())];
    ReportingDescriptor::builder()
        .id(rule.name)
        .name(rule.name)
        .short_description(plain(rule.summary))
        .full_description(plain(&full_description(rule, &page)))
        .help(MultiformatMessageString::builder().text(&page).markdown(&page).build())
        .default_configuration(
            ReportingConfiguration::builder().enabled(rule.default_on).level(level_name(rule.level)).build(),
        )
        .properties(PropertyBag::builder().tags(vec![tag.to_owned()]).additional_properties(properties).build())
        .build()
}

/// The summary, and the first paragraph of the page's "Why".
fn full_description(rule: &Rule, page: &str) -> String {
    let why = page.split("\n\n").skip_while(|paragraph| *paragraph != "## Why").nth(1).unwrap_or_default();
    format!("{} {}", rule.summary, why.replace('\n', " ")).trim_end().to_owned()
}

struct Writer<'r> {
    root: PathBuf,
    uris: FxHashMap<&'r Path, String>,
    quota: [usize; 3],
}

impl<'r> Writer<'r> {
    fn results(&mut self, file: &'r FileReport) -> Vec<sarif::Result> {
        let mut results = Vec::new();
        if file.findings.is_empty() {
            return results;
        }
        let hashes = LineHashes::new(&file.source);
        let mut occurrences: FxHashMap<&Identity, u32> = FxHashMap::default();
        for (finding, identity) in file.findings.iter().zip(&file.identities) {
            let Some(left) = self.quota[finding.level as usize].checked_sub(1) else { continue };
            self.quota[finding.level as usize] = left;
            let occurrence = occurrences.entry(identity).or_default();
            *occurrence += 1;
            let fingerprints = [
                ("primaryLocationLineHash".to_owned(), hashes.of(file.source.line_of(finding.primary.span.start))),
                ("pslintIdentity/v1".to_owned(), format!("{}:{occurrence}", identity.digest())),
            ];
            let partial_fingerprints = Some(BTreeMap::from(fingerprints));
            results.push(sarif::Result { partial_fingerprints, ..self.result(file, finding) });
        }
        results
    }

    fn result(&mut self, file: &'r FileReport, finding: &'r Finding) -> sarif::Result {
        let region = |label: &Label| region(&file.source, label.span);
        let here = finding.related.iter().map(|label| (file.path.as_path(), region(label), &label.text));
        let elsewhere = finding
            .elsewhere
            .iter()
            .map(|(remote, what)| (remote.path.as_path(), region_between(remote.start, remote.end), what));
        // Where space is short, GitHub shows only the first sentence.
        let mut lines = vec![plain(&format!("{}.", finding.message))];
        let mut related = Vec::new();
        for (id, (path, region, what)) in (1..).zip(here.chain(elsewhere)) {
            // GitHub shows a related location only where the message links to it.
            lines.push(format!("[{}]({id})", link_text(what)));
            related.push(Location { id: Some(id), message: Some(message(what)), ..self.location(path, Some(region)) });
        }
        lines.extend(finding.help.iter().map(|help| plain(&format!("help: {help}"))));

        let mut result = sarif::Result::builder()
            .rule_id(finding.rule)
            .level(match finding.level {
                Level::Error => ResultLevel::Error,
                Level::Warning => ResultLevel::Warning,
                Level::Note => ResultLevel::Note,
            })
            .message(&lines.join("\n"))
            .locations(vec![self.location(&file.path, Some(region(&finding.primary)))])
            .build();
        result.rule_index = RULES.iter().position(|rule| rule.name == finding.rule).map(|row| row as i64);
        result.related_locations = (!related.is_empty()).then_some(related);
        result.fixes = finding.fix.as_ref().map(|fix| vec![self.fix(file, fix)]);
        result
    }

    fn fix(&mut self, file: &'r FileReport, fix: &Fix) -> sarif::Fix {
        let replacement = |edit: &Edit| {
            let inserted = ArtifactContent::builder().text(&edit.replacement).build();
            Replacement::builder().deleted_region(region(&file.source, edit.span)).inserted_content(inserted).build()
        };
        let change = ArtifactChange::builder()
            .artifact_location(self.artifact(&file.path))
            .replacements(fix.edits.iter().map(replacement).collect::<Vec<Replacement>>())
            .build();
        sarif::Fix::builder().description(message(&fix.title)).artifact_changes(vec![change]).build()
    }

    fn notifications(&mut self, report: &'r Report, warning: Option<&String>) -> Vec<Notification> {
        let mut all = Vec::new();
        let mut notify = |level: Level, text: &str, locations: Option<Vec<Location>>| {
            let notification = Notification::builder().level(level_name(level)).message(message(text)).build();
            all.push(Notification { locations, ..notification });
        };
        for failure in &report.notices.failures {
            notify(Level::Error, &failure.message, None);
        }
        for warning in report.notices.warnings.iter().chain(warning) {
            notify(Level::Warning, warning, None);
        }
        for file in &report.notices.skipped {
            let text = format!("Skipped {}: {}", file.name.display(), file.reason);
            notify(Level::Note, &text, Some(vec![self.location(&file.path, None)]));
        }
        for group in undecided::groups(report) {
            let locate = |&(file, open): &(&'r FileReport, &Undecided)| {
                self.location(&file.path, Some(region(&file.source, open.span)))
            };
            let mut locations: Vec<Location> = group.matches.iter().take(MAX_NOTIFIED_PLACES).map(locate).collect();
            // The matches of one macro share a place, and the schema forbids repeats.
            locations.dedup();
            notify(Level::Note, &group.describe(), Some(locations));
        }
        all
    }

    fn location(&mut self, path: &'r Path, region: Option<Region>) -> Location {
        let place = PhysicalLocation::builder().artifact_location(self.artifact(path)).build();
        Location::builder().physical_location(PhysicalLocation { region, ..place }).build()
    }

    fn artifact(&mut self, path: &'r Path) -> ArtifactLocation {
        let uri = self.uris.entry(path).or_insert_with(|| uri(&in_repository(&self.root, path)));
        ArtifactLocation::builder().uri(uri.as_str()).build()
    }
}

fn uri(path: &Path) -> String {
    let encoded = percent_encode(path.as_os_str().as_encoded_bytes(), ENCODED).to_string();
    let encoded = if cfg!(windows) { encoded.replace("%5C", "/").replacen("%3A", ":", 1) } else { encoded };
    if path.is_absolute() { format!("file:///{}", encoded.trim_start_matches('/')) } else { encoded }
}

fn region(source: &SourceFile, span: Span) -> Region {
    let position = |offset: u32| (source.line_of(offset) + 1, source.utf16_column(offset));
    region_between(position(span.start), position(span.end))
}

fn region_between(start: (u32, u32), end: (u32, u32)) -> Region {
    Region::builder().start_line(start.0).start_column(start.1).end_line(end.0).end_column(end.1).build()
}

fn message(text: &str) -> Message {
    Message::from(&plain(text))
}

/// Braces would be placeholders, and `[a](b)` a link. Other brackets, as in `[]`, mean nothing and stay readable.
fn plain(text: &str) -> String {
    if text.contains("](") { link_text(text) } else { text::lines(text).replace('{', "{{").replace('}', "}}") }
}

fn link_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text::lines(text).chars() {
        match character {
            '{' | '}' => escaped.push(character),
            '[' | ']' | '\\' => escaped.push('\\'),
            _ => {}
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_severe_results_fit() {
        assert_eq!(quota([1, 2, 3]), [1, 2, 3]);
        assert_eq!(quota([5, MAX_RESULTS, 10]), [0, MAX_RESULTS - 10, 10]);
    }

    #[test]
    fn text_is_never_a_placeholder_or_a_link() {
        assert_eq!(plain("R {} [] {0}"), "R {{}} [] {{0}}");
        assert_eq!(plain(r"f [x](1) \{"), r"f \[x\](1) \\{{");
    }

    #[test]
    fn uris_are_percent_encoded() {
        assert_eq!(uri(Path::new("a b/c:é%#.hs")), "a%20b/c%3A%C3%A9%25%23.hs");
        assert_eq!(uri(Path::new("/x/A.hs")), "file:///x/A.hs");
    }
}
