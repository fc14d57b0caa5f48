//! The files in `samples/` against their marks.

use std::collections::BTreeSet;

use pslint_lints::rules::RULES;

use crate::marks::{self};
use crate::support::{Checked, Files, assert_no_faults, check_by_default, samples, with_crlf};

fn is_demo(checked: &Checked) -> bool {
    checked.path.starts_with("/samples/demo")
}

fn disagreements(files: &Files) -> Vec<String> {
    let checked = check_by_default(files);
    checked.iter().filter(|file| !is_demo(file)).flat_map(marks::disagreements).collect()
}

#[test]
fn findings_equal_the_marks() {
    assert_no_faults(&disagreements(&samples()));
}

#[test]
fn line_ends_make_no_difference() {
    assert_eq!(disagreements(&with_crlf(&samples())), disagreements(&samples()));
}

#[test]
fn every_rule_has_a_sample() {
    let samples = samples();
    let marks = samples.iter().filter(|(path, _)| !path.ends_with("README.md"));
    let marked: BTreeSet<&str> = marks.flat_map(|(_, text)| marks::read(text)).map(|mark| mark.rule).collect();
    assert_eq!(marked, RULES.iter().map(|rule| rule.name).collect());
}

#[test]
fn labels_lie_on_one_line_of_the_file_and_findings_are_sorted() {
    let mut faults: Vec<String> = Vec::new();
    for checked in check_by_default(&samples()) {
        assert!(checked.linted.findings.is_sorted_by_key(|finding| finding.primary.span.start));
        for finding in &checked.linted.findings {
            for label in finding.related.iter().chain([&finding.primary]) {
                let text = checked.facts.source.text.get(label.span.range());
                let is_valid = text.is_some_and(|text| !text.is_empty() && !text.contains('\n'));
                if !is_valid || label.text.is_empty() {
                    let line = checked.line_at(finding.primary.span.start);
                    faults
                        .push(checked.remark(line, &format!("{} labels {text:?} with {:?}", finding.rule, label.text)));
                }
            }
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn the_demo_has_its_findings() {
    let mut found: Vec<(String, &str)> = Vec::new();
    for checked in check_by_default(&samples()).into_iter().filter(is_demo) {
        assert!(checked.linted.undecided.is_empty());
        found.extend(checked.rules().into_iter().map(|rule| (checked.facts.name.clone(), rule)));
    }
    let expected = [
        ("Billing.Invoice", "incomplete-patterns"),
        ("Billing.Invoice", "shadowed-by-synonym"),
        ("Billing.Money", "missing-pattern-synonym-signatures"),
        ("Billing.Payment", "unsound-complete"),
    ];
    assert_eq!(found, expected.map(|(module, rule)| (module.to_owned(), rule)));
}
