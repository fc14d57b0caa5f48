//! The examples in the manual pages.

use pslint_lints::rules::{RULES, Rule};

use crate::support::{Checked, assert_no_faults, check, one_file};

fn check_example(rule: &Rule, heading: &str) -> Checked {
    let page = rule.page();
    let (_, rest) = page.split_once(&format!("## {heading}\n\n```haskell\n")).expect("the page has the example");
    let (example, _) = rest.split_once("```").expect("the example ends");
    check(&one_file(example), &|selection| selection.set(rule, true)).remove(0)
}

#[test]
fn a_bad_example_fires_its_rule_and_no_other() {
    let fault = |rule: &Rule| {
        let fired = check_example(rule, "Bad").rules();
        (fired != [rule.name]).then(|| format!("the bad example of {} fires {fired:?}", rule.name))
    };
    assert_no_faults(&RULES.iter().filter_map(fault).collect::<Vec<String>>());
}

#[test]
fn a_good_example_is_decided_and_clean() {
    let fault = |rule: &Rule| {
        let checked = check_example(rule, "Good");
        let (fired, undecided) = (checked.rules(), &checked.linted.undecided);
        let is_clean = fired.is_empty() && undecided.is_empty();
        (!is_clean).then(|| format!("the good example of {} fires {fired:?} and leaves {undecided:?}", rule.name))
    };
    assert_no_faults(&RULES.iter().filter_map(fault).collect::<Vec<String>>());
}
