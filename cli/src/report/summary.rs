//! What a run says on standard error: what it did, and what it could not do.

use std::collections::BTreeMap;

use pslint_lints::describe_cause;
use pslint_lints::finding::Level;

use super::{Notices, Report, level_name, position, shown, undecided};
use crate::terminal::Look;
use crate::text::{self, count};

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
    lines.extend(undecided::lines(report, in_full));
    lines.extend(undecided::assumed_compiler(report));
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
    let found = if tallies.is_empty() { no_findings(report, look) } else { tallies.join(", ") };
    let matches = report.total(|file| file.decided + file.undecided.len());
    format!("Checked {} in {}: {found}.", count(matches, "match"), count(report.files.len(), "file"))
}

/// "No findings" never stands alone if something went unchecked.
fn no_findings(report: &Report, look: Look) -> String {
    let mut unchecked = Vec::new();
    if report.undecided().next().is_some() {
        unchecked.push(format!("{} could not be decided", undecided::share(report)));
    }
    if !report.notices.skipped.is_empty() {
        let verb = if report.notices.skipped.len() == 1 { "was" } else { "were" };
        unchecked.push(format!("{} {verb} skipped", count(report.notices.skipped.len(), "file")));
    }
    if !report.notices.failures.is_empty() {
        unchecked.push("not everything could be checked".to_owned());
    }
    let but = if unchecked.is_empty() { "" } else { ", but " };
    look.bold(format_args!("no findings{but}{}", unchecked.join(" and ")))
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
