//! The expectations written in a sample; `samples/README.md` has their syntax.

use pslint_lints::describe_cause;
use pslint_lints::finding::{Finding, Level};

use crate::support::Checked;

pub struct Mark<'a> {
    line: u32,
    is_error: bool,
    pub rule: &'a str,
    fragments: Vec<&'a str>,
}

impl Mark<'_> {
    fn fits(&self, finding: &Finding, line: u32) -> bool {
        self.line == line && self.rule == finding.rule && self.is_error == (finding.level == Level::Error)
    }
}

pub fn read(text: &str) -> Vec<Mark<'_>> {
    let mut marks: Vec<Mark<'_>> = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        for comment in content.split("-- ").skip(1) {
            let Some((kind @ ("expect" | "error"), rest)) = comment.split_once(": ") else { continue };
            let rule = rest.split(' ').next().unwrap_or_default();
            marks.push(Mark {
                line,
                is_error: kind == "error",
                rule,
                fragments: rest.split('"').skip(1).step_by(2).collect(),
            });
        }
    }
    marks
}

/// Each way in which a file's findings and undecided matches differ from its marks.
pub fn disagreements(checked: &Checked) -> Vec<String> {
    let mut marks = read(&checked.facts.source.text);
    let mut faults: Vec<String> = Vec::new();
    for finding in &checked.linted.findings {
        let line = checked.line_at(finding.primary.span.start);
        if let Some(index) = marks.iter().position(|mark| mark.fits(finding, line)) {
            let words = words(finding);
            for fragment in marks.remove(index).fragments.iter().filter(|&&fragment| !words.contains(fragment)) {
                faults.push(checked.remark(line, &format!("{fragment:?} is not in {words:?}")));
            }
        } else {
            faults.push(checked.remark(line, &format!("unexpected {}: {}", finding.rule, finding.message)));
        }
    }
    faults.extend(marks.iter().map(|mark| checked.remark(mark.line, &format!("missed {}", mark.rule))));
    faults.extend(undecided_disagreements(checked));
    faults
}

fn undecided_disagreements(checked: &Checked) -> Vec<String> {
    let mut faults: Vec<String> = Vec::new();
    for (line, content) in (1..).zip(checked.facts.source.text.lines()) {
        let open = checked.linted.undecided.iter().find(|open| checked.line_at(open.span.start) == line);
        match (open, content.ends_with("-- undecided")) {
            (Some(open), false) => {
                faults.push(checked.remark(line, &format!("undecided: {}", describe_cause(&open.cause))));
            }
            (None, true) => faults.push(checked.remark(line, "should be undecided")),
            _ => {}
        }
    }
    faults
}

/// All that a finding says.
fn words(finding: &Finding) -> String {
    let labels = [&finding.primary].into_iter().chain(&finding.related).map(|label| &label.text);
    let parts: Vec<&str> =
        [&finding.message].into_iter().chain(labels).chain(&finding.help).map(String::as_str).collect();
    parts.join(" | ")
}
