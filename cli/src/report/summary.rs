//! What a run says on standard error: what it did, and what it could not do.

use std::collections::BTreeMap;

use pslint_lints::describe_cause;
use pslint_lints::finding::Level;

use super::{Notices, Report, UndecidedGroup, level_name, position, shown};
use crate::terminal::Look;
use crate::text::{self, count};

/// Without `--show-undecided`, the rarer causes are only counted.
const MAX_CAUSES: usize = 5;
/// Without `--show-undecided`, this many files are named for each reason to skip one.
const MAX_SKIPPED_NAMES: usize = 10;

/// `in_full` lists each undecided match, each cause and each skipped file.
pub fn render(report: &Report, exceeded_limits: &[String], in_full: bool, look: Look) -> String {
    let mut lines = Vec::new();
    if in_full {
        for (file, open) in report.undecided() {
            let place = position(&file.name, &file.source, open.span.start);
            lines.push(format!("{place}: undecided: {}", text::line(&describe_cause(&open.cause))));
        }
    }
    lines.push(totals(report, look));
    lines.extend(other_counts(report));
    lines.extend(super::broken::advice(report));
    lines.extend(undecided(&report.undecided_by_cause(), in_full));
    lines.extend(exceeded_limits.iter().map(|line| look.level(Level::Error, line)));
    lines.join("\n") + "\n" + &notices(&report.notices, in_full, look)
}

fn totals(report: &Report, look: Look) -> String {
    if report.files.is_empty() {
        return "No Haskell files were checked.".to_owned();
    }
    let tally = |level: Level| {
        let number = report.count(level);
        (number > 0).then(|| look.level(level, count(number, level_name(level))))
    };
    let tallies: Vec<String> = [Level::Error, Level::Warning, Level::Note].into_iter().filter_map(tally).collect();
    let found = if tallies.is_empty() { look.bold("no findings") } else { tallies.join(", ") };
    let matches = report.total(|file| file.decided + file.undecided.len());
    format!("Checked {} in {}: {found}.", count(matches, "match"), count(report.files.len(), "file"))
}

fn other_counts(report: &Report) -> impl Iterator<Item = String> {
    [
        (report.fixed, "fixed"),
        (report.fixable(), "can be fixed with --fix"),
        (report.unsafe_fixable(), "can be given the missing cases with --fix --unsafe-fixes"),
        (report.total(|file| file.suppressed), "suppressed by comments"),
        (report.total(|file| file.baselined), "left out by the baseline"),
        (report.total(|file| file.stale), "of the baseline not found any more; --write-baseline renews it"),
    ]
    .into_iter()
    .filter(|(number, _)| *number > 0)
    .map(|(number, what)| format!("{} {what}.", count(number, "finding")))
}

fn undecided(groups: &[UndecidedGroup<'_>], in_full: bool) -> Vec<String> {
    let (named, rest) =
        groups.split_at(if in_full || groups.len() <= MAX_CAUSES + 1 { groups.len() } else { MAX_CAUSES });
    let describe = |(cause, matches): &UndecidedGroup<'_>| {
        format!("{} undecided: {}", count(matches.len(), "match"), text::line(&describe_cause(cause)))
    };
    let mut lines: Vec<String> = named.iter().map(describe).collect();
    if !rest.is_empty() {
        let matches = rest.iter().map(|(_, matches)| matches.len()).sum();
        lines.push(format!("{} undecided for {}", count(matches, "match"), count(rest.len(), "other cause")));
    }
    if !in_full && !groups.is_empty() {
        lines.push("Pass --show-undecided to list the undecided matches.".to_owned());
    }
    lines
}

/// Failures come last, where they are seen.
pub fn notices(notices: &Notices, in_full: bool, look: Look) -> String {
    let mut said = String::new();
    let mut by_reason: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for file in &notices.skipped {
        by_reason.entry(&file.reason).or_default().push(shown(&file.name));
    }
    for (reason, mut names) in by_reason {
        let (reason, files) = (text::line(reason), names.len());
        if !in_full && files > MAX_SKIPPED_NAMES {
            names.truncate(MAX_SKIPPED_NAMES);
            names.push(format!("and {} more (see --show-undecided)", files - MAX_SKIPPED_NAMES));
        }
        said.push_str(&match names.as_slice() {
            [name] => format!("Skipped {name}: {reason}\n"),
            _ => format!("Skipped {files} files, each because {reason}:\n  {}\n", names.join(", ")),
        });
    }
    if notices.excluded > 0 {
        said.push_str(&format!("{} excluded.\n", count(notices.excluded, "named path")));
    }
    for warning in &notices.warnings {
        said.push_str(&format!("{} {}\n", look.level(Level::Warning, "warning:"), text::line(warning)));
    }
    for failure in &notices.failures {
        said.push_str(&failure.render(look));
    }
    said
}
