//! Strips the pattern signatures, lets pslint write them again, and asks GHC.

use std::{fmt, io};

use pslint_lints::finding::Finding;
use pslint_lints::fix;

use super::Batch;
use super::ghc::{self, Ghc, Message};
use super::pslint::{self, Checked};

const UNSIGNED: &str = "missing-pattern-synonym-signatures";

#[derive(Default)]
pub struct FixTally {
    modules: usize,
    /// Modules that GHC accepts once stripped. The other figures are of these.
    accepted: usize,
    /// Synonyms with no signature, by GHC's count before and after the fixes.
    unsigned_before: usize,
    unsigned_after: usize,
    fixes: usize,
    broken: usize,
    remarks: Vec<String>,
}

pub fn check(ghc: &Ghc, batch: &Batch) -> io::Result<FixTally> {
    let mut tally = FixTally { modules: batch.targets.len(), ..FixTally::default() };
    let mut batch = batch.clone();
    for checked in pslint::check(&batch)? {
        batch.files.insert(checked.path.clone(), without_signatures(&checked));
    }
    let before = ghc.judge(&batch)?;
    batch.targets.clear();
    for (path, messages) in before {
        if ghc::first_error(&messages).is_none() {
            batch.targets.push(path);
            tally.accepted += 1;
            tally.unsigned_before += unsigned(&messages);
        }
    }
    for checked in pslint::check(&batch)? {
        let (fixed, count) = fix::apply(&checked.facts.source.text, &checked.linted.findings);
        batch.files.insert(checked.path.clone(), fixed);
        tally.fixes += count;
        let is_unfixed = |finding: &&Finding| finding.rule == UNSIGNED && finding.fix.is_none();
        for finding in checked.linted.findings.iter().filter(is_unfixed) {
            let reason = finding.help.last().map_or("", String::as_str);
            tally.remarks.push(format!("{}: {}: {reason}", checked.path.display(), finding.message));
        }
    }
    let after = ghc.judge(&batch)?;
    for path in &batch.targets {
        let fault = match after.get(path) {
            None => Some("1: not compiled once fixed".to_owned()),
            Some(messages) => {
                tally.unsigned_after += unsigned(messages);
                ghc::first_error(messages)
                    .map(|error| format!("{}: rejected once fixed: {}", error.line, error.summary()))
            }
        };
        if let Some(fault) = fault {
            tally.broken += 1;
            tally.remarks.push(format!("{}:{fault}", path.display()));
        }
    }
    Ok(tally)
}

fn unsigned(messages: &[Message]) -> usize {
    messages.iter().filter(|message| message.rule() == Some(UNSIGNED)).count()
}

fn without_signatures(checked: &Checked) -> String {
    let mut text = checked.facts.source.text.clone();
    for declaration in checked.facts.declarations.iter().rev() {
        if checked.facts.source.text.get(declaration.span.range()).is_some_and(is_pattern_signature) {
            text.replace_range(declaration.span.range(), "");
        }
    }
    text
}

/// `pattern`, then names between commas, then `::`.
fn is_pattern_signature(declaration: &str) -> bool {
    let is_name = |name: &str| name.split_whitespace().count() == 1;
    let names = declaration.strip_prefix("pattern ").and_then(|rest| rest.split_once("::"));
    names.is_some_and(|(names, _)| names.split(',').all(is_name))
}

impl FixTally {
    pub fn merge(mut self, mut other: FixTally) -> FixTally {
        self.modules += other.modules;
        self.accepted += other.accepted;
        self.unsigned_before += other.unsigned_before;
        self.unsigned_after += other.unsigned_after;
        self.fixes += other.fixes;
        self.broken += other.broken;
        self.remarks.append(&mut other.remarks);
        self
    }

    pub fn meets_the_bar(&self) -> bool {
        self.accepted > 0 && self.broken == 0
    }
}

impl fmt::Display for FixTally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
        writeln!(out, "\nmodules: {}, of which GHC accepts {} once stripped", self.modules, self.accepted)?;
        writeln!(out, "fixes applied, pragmas included: {}", self.fixes)?;
        writeln!(out, "synonyms with no signature: {} before, {} after", self.unsigned_before, self.unsigned_after)?;
        writeln!(out, "modules that GHC rejects once fixed: {}", self.broken)
    }
}
