//! Lets pslint write the missing cases, and asks GHC whether they are all there and none is redundant.

use std::{fmt, io};

use pslint_lints::fix;

use super::Batch;
use super::ghc::{self, Ghc, Message};
use super::pslint;

const INCOMPLETE: &str = "incomplete-patterns";
const OVERLAPPING: &str = "overlapping-patterns";
/// Nested matches that end at one place take a round each.
const MAX_ROUNDS: usize = 32;

#[derive(Default)]
pub struct CaseTally {
    /// Modules that GHC accepts. The other figures are of these.
    modules: usize,
    completed: usize,
    /// GHC's warnings of missing cases, before and after.
    before: usize,
    after: usize,
    faults: Vec<String>,
}

pub fn check(ghc: &Ghc, batch: &Batch) -> io::Result<CaseTally> {
    let mut before = ghc.judge(batch)?;
    before.retain(|_, messages| ghc::first_error(messages).is_none());
    let mut batch = Batch { targets: before.keys().cloned().collect(), ..batch.clone() };
    let mut completed: Vec<usize> = Vec::new();
    for round in 0..MAX_ROUNDS {
        let mut fixes = 0;
        for checked in pslint::check(&batch)? {
            if round == 0 {
                completed.push(checked.linted.findings.iter().filter(|finding| finding.unsafe_fix.is_some()).count());
            }
            let (text, count) = fix::apply_unsafe(&checked.facts.source.text, &checked.linted.findings);
            batch.files.insert(checked.path, text);
            fixes += count;
        }
        if fixes == 0 {
            break;
        }
    }

    let after = ghc.judge(&batch)?;
    let mut tally = CaseTally::default();
    for ((path, before), completed) in before.iter().zip(completed) {
        let mut fault = |fault: String| tally.faults.push(format!("{}: {fault}", path.display()));
        let Some(after) = after.get(path) else {
            fault("not compiled once completed".to_owned());
            continue;
        };
        let (old, new) = (count(before, INCOMPLETE), count(after, INCOMPLETE));
        if let Some(error) = ghc::first_error(after) {
            fault(format!("rejected at line {}: {}", error.line, error.summary()));
        } else if new + completed > old {
            fault(format!("{completed} of {old} incomplete matches were completed, and {new} are left"));
        } else if count(after, OVERLAPPING) > count(before, OVERLAPPING) {
            fault("a new case is redundant".to_owned());
        }
        tally.modules += 1;
        tally.completed += completed;
        tally.before += old;
        tally.after += new;
    }
    Ok(tally)
}

fn count(messages: &[Message], rule: &str) -> usize {
    messages.iter().filter(|message| message.rule() == Some(rule)).count()
}

impl CaseTally {
    pub fn merge(mut self, mut other: CaseTally) -> CaseTally {
        self.modules += other.modules;
        self.completed += other.completed;
        self.before += other.before;
        self.after += other.after;
        self.faults.append(&mut other.faults);
        self
    }

    pub fn meets_the_bar(&self) -> bool {
        self.completed > 0 && self.faults.is_empty()
    }
}

impl fmt::Display for CaseTally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.faults.iter().try_for_each(|fault| writeln!(out, "{fault}"))?;
        writeln!(out, "\nmatches completed: {} in {} modules", self.completed, self.modules)?;
        writeln!(out, "GHC's warnings of missing cases: {} before, {} after", self.before, self.after)?;
        writeln!(out, "modules with a fault: {}", self.faults.len())
    }
}
