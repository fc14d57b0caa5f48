//! Fixes, applied to the samples.

use std::path::PathBuf;

use pslint_lints::finding::Level;
use pslint_lints::{fix, rules};

use crate::support::{Checked, Files, OPT_IN, assert_no_faults, check_by_default, samples, with_crlf};

fn fixed(files: &Files) -> Files {
    let mut fixed = files.clone();
    for checked in check_by_default(files) {
        fixed.insert(checked.path, fix::apply(&checked.facts.source.text, &checked.linted.findings).0);
    }
    fixed
}

fn assert_fixed_as_expected(files: &Files) {
    let mut faults: Vec<String> = Vec::new();
    for (path, text) in
        fixed(files).iter().filter(|(path, _)| path.starts_with("/samples/fixes") || path.starts_with(OPT_IN))
    {
        let twin = PathBuf::from(format!("{}.fixed", path.display()));
        if text != files.get(&twin).unwrap_or(&files[path]) {
            faults.push(format!("{} became:\n{text}", path.display()));
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn fixes_write_the_expected_text() {
    assert_fixed_as_expected(&samples());
}

#[test]
fn fixes_keep_crlf() {
    assert_fixed_as_expected(&with_crlf(&samples()));
}

#[test]
fn fixes_need_no_last_line_end() {
    let trim = |(path, text): (PathBuf, String)| (path, text.trim_end().to_owned());
    assert_fixed_as_expected(&samples().into_iter().map(trim).collect());
}

#[test]
fn fixes_add_no_error_and_leave_nothing_to_fix() {
    let errors = |file: &Checked| file.linted.findings.iter().filter(|finding| finding.level == Level::Error).count();
    let samples = samples();
    let mut faults: Vec<String> = Vec::new();
    for (before, after) in check_by_default(&samples).iter().zip(check_by_default(&fixed(&samples))) {
        let has_new_errors = errors(&after) > errors(before);
        for finding in &after.linted.findings {
            if finding.fix.is_some() || has_new_errors && finding.level == Level::Error {
                let line = after.line_at(finding.primary.span.start);
                faults.push(after.remark(line, &format!("once fixed: {}", finding.message)));
            }
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn a_finding_of_a_fixable_rule_has_a_fix_or_says_why_not() {
    for checked in check_by_default(&samples()) {
        for finding in &checked.linted.findings {
            let says_why_not = finding.help.iter().any(|help| help.starts_with("there is no automatic fix"));
            let rule = rules::find(finding.rule).expect("the rule is in the table");
            let fixes = (finding.fix.is_some(), finding.unsafe_fix.is_some());
            let expected = (rule.fixable, rule.has_unsafe_fix);
            assert_eq!(fixes, if says_why_not { (false, false) } else { expected }, "{finding:?}");
            assert!(!says_why_not || rule.fixable || rule.has_unsafe_fix, "{finding:?}");
        }
    }
}
