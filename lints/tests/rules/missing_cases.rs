//! The unsafe fix that writes the missing cases, applied to the samples.

use std::path::PathBuf;

use pslint_lints::finding::{Finding, Level};
use pslint_lints::fix;

use crate::support::{Checked, Files, assert_no_faults, check_by_default, samples, with_crlf};

/// Nested matches that end at one place take a round each.
const MAX_ROUNDS: usize = 8;

fn completed(files: &Files) -> Files {
    let mut files = files.clone();
    for _ in 0..MAX_ROUNDS {
        let mut fixes = 0;
        for checked in check_by_default(&files) {
            let (text, count) = fix::apply_unsafe(&checked.facts.source.text, &checked.linted.findings);
            files.insert(checked.path, text);
            fixes += count;
        }
        if fixes == 0 {
            return files;
        }
    }
    panic!("there is still something to fix after {MAX_ROUNDS} rounds");
}

fn with_twins() -> Files {
    samples().into_iter().filter(|(path, _)| path.starts_with("/samples/missing-cases")).collect()
}

fn assert_completed_as_expected(files: &Files) {
    let mut faults: Vec<String> = Vec::new();
    for (path, text) in &completed(files) {
        let twin = PathBuf::from(format!("{}.fixed", path.display()));
        if text != files.get(&twin).unwrap_or(&files[path]) {
            faults.push(format!("{} became:\n{text}", path.display()));
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn the_cases_are_written_as_expected() {
    assert_completed_as_expected(&with_twins());
}

#[test]
fn the_cases_keep_crlf() {
    assert_completed_as_expected(&with_crlf(&with_twins()));
}

#[test]
fn the_cases_need_no_last_line_end() {
    let trim = |(path, text): (PathBuf, String)| (path, text.trim_end().to_owned());
    assert_completed_as_expected(&with_twins().into_iter().map(trim).collect());
}

#[test]
fn in_every_sample_the_cases_complete_their_match_and_add_no_error_or_redundant_clause() {
    let count = |checked: &Checked, rule: &str| checked.rules().into_iter().filter(|&name| name == rule).count();
    let errors = |checked: &Checked| checked.linted.findings.iter().filter(|it| it.level == Level::Error).count();
    let mut files = samples();
    let before = check_by_default(&files);
    let mut completed: Vec<usize> = Vec::new();
    for checked in &before {
        let (text, count) = fix::apply_unsafe(&checked.facts.source.text, &checked.linted.findings);
        files.insert(checked.path.clone(), text);
        completed.push(count);
    }
    let mut faults: Vec<String> = Vec::new();
    for ((before, after), completed) in before.iter().zip(check_by_default(&files)).zip(completed) {
        // A new guard can make another match incomplete, which knew the value that the guards give.
        let is_old = |finding: &&Finding| {
            finding.rule == "incomplete-patterns"
                && before.linted.findings.iter().any(|old| old.message == finding.message)
        };
        if errors(&after) > errors(before)
            || count(&after, "overlapping-patterns") > count(before, "overlapping-patterns")
            || after.linted.findings.iter().filter(is_old).count() + completed > count(before, "incomplete-patterns")
        {
            faults.push(after.remark(1, &format!("once completed:\n{}", after.facts.source.text)));
        }
    }
    assert_no_faults(&faults);
}
