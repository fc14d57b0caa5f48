//! Sets pslint's findings against GHC's, and counts.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::{fmt, io};

use pslint_analyzer::facts::{Incomplete, MatchKind, Undecided};
use pslint_lints::describe_cause;

use super::ghc::{self, BANGS, Ghc, Message, RECORD_UPDATES, SHARED_RULES};
use super::pslint::{self, Checked};
use super::{Batch, hidden};

/// Of GHC's findings.
const MIN_PERCENT_FOUND: usize = 99;

const UNDECIDED_MARK: &str = "-- undecided";

/// The row of the table that holds all errors.
const ERRORS: &str = "errors";

#[derive(Clone, Copy, Default)]
struct Counts {
    found: usize,
    missed: usize,
    /// Reported by pslint alone.
    invented: usize,
}

impl Counts {
    fn plus(self, other: Counts) -> Counts {
        Counts {
            found: self.found + other.found,
            missed: self.missed + other.missed,
            invented: self.invented + other.invented,
        }
    }
}

#[derive(Default)]
pub struct Tally {
    modules: usize,
    rejected: usize,
    skipped: usize,
    decided: usize,
    undecided: usize,
    /// Findings of `incomplete-record-updates`, if this GHC has none to compare them with.
    unchecked_updates: usize,
    /// GHC's warnings on bangs that `Strict` implies. Nobody wrote those, or can delete them.
    unwritten_bangs: usize,
    /// GHC's findings in matches that a sample holds to be undecided.
    meant_undecided: usize,
    rules: BTreeMap<&'static str, Counts>,
    remarks: Vec<String>,
}

/// A finding of either tool.
struct Entry {
    rule: &'static str,
    line: u32,
    /// The lines that the other tool's finding may be placed on. Those of an error are its declaration's first.
    places: RangeInclusive<u32>,
    text: String,
}

pub fn check(ghc: &Ghc, batch: &Batch) -> io::Result<Tally> {
    let mut verdicts = ghc.judge(batch)?;
    let mut tally = Tally::default();
    for checked in pslint::check(batch)? {
        match verdicts.remove(&checked.path) {
            None => tally.skip(&checked, "this GHC cannot judge it"),
            Some(_) if checked.linted.suppressed > 0 => tally.skip(&checked, "GHC does not read ignore comments"),
            Some(mut messages) => {
                messages.extend(hidden::errors(ghc, batch, &checked, &messages)?);
                tally.add_module(ghc, &checked, &messages);
            }
        }
    }
    Ok(tally)
}

/// Recent versions of GHC point at a lazy pattern, as pslint does; 9.6 points at the whole match around it.
fn may_be_of_lazy_pattern(checked: &Checked, message: &Message) -> bool {
    let is_lazy_within = |incomplete: &Incomplete| {
        incomplete.kind == MatchKind::LazyPattern
            && (message.line..=message.last_line).contains(&checked.line_at(incomplete.span.start))
    };
    message.text.contains("In a pattern binding") && checked.facts.found.incomplete.iter().any(is_lazy_within)
}

/// GHC points at the pattern under the bang.
fn is_of_unwritten_bang(checked: &Checked, message: &Message) -> bool {
    let follows_bang = || {
        let line = checked.facts.source.text.lines().nth(message.line.checked_sub(1)? as usize)?;
        Some(line.chars().nth(message.column.checked_sub(2)? as usize)? == '!')
    };
    message.rule() == Some(BANGS) && follows_bang() != Some(true)
}

/// Whether a line lies in a match that is undecided and that its sample marks so. Generated modules have no marks.
fn is_meant_undecided(checked: &Checked, line: u32) -> bool {
    let holds_line = |open: &Undecided| {
        let (first, last) = (checked.line_at(open.span.start), checked.line_at(open.span.end));
        let first_line = checked.facts.source.text.lines().nth(first as usize - 1);
        (first..=last).contains(&line) && first_line.is_some_and(|text| text.contains(UNDECIDED_MARK))
    };
    checked.facts.found.undecided.iter().any(holds_line)
}

impl Tally {
    fn remark(&mut self, checked: &Checked, line: u32, remark: &str) {
        self.remarks.push(format!("{}:{line}: {remark}", checked.path.display()));
    }

    fn skip(&mut self, checked: &Checked, reason: &str) {
        self.skipped += 1;
        self.remark(checked, 1, &format!("skipped: {reason}"));
    }

    fn add_module(&mut self, ghc: &Ghc, checked: &Checked, messages: &[Message]) {
        self.modules += 1;
        self.add_errors(checked, messages);
        // GHC checks no match in a module that it rejects.
        if ghc::first_error(messages).is_some() {
            self.rejected += 1;
            return;
        }
        self.add_warnings(ghc, checked, messages);
        self.decided += checked.facts.found.decided_matches;
        self.undecided += checked.linted.undecided.len();
        for open in &checked.linted.undecided {
            let remark = format!("undecided: {}", describe_cause(&open.cause));
            self.remark(checked, checked.line_at(open.span.start), &remark);
        }
    }

    fn add_errors(&mut self, checked: &Checked, messages: &[Message]) {
        let by_declaration = |errors: Vec<(u32, String)>| {
            let mut entries: BTreeMap<u32, Entry> = BTreeMap::new();
            for (line, text) in errors {
                let place = checked.declaration_at(line);
                entries.entry(place).or_insert(Entry { rule: ERRORS, line, places: place..=place, text });
            }
            entries.into_values().collect()
        };
        let theirs = messages.iter().filter(|message| message.is_error);
        let theirs = theirs.map(|message| (message.line, message.summary()));
        let ours = checked.errors().map(|error| (checked.line_of(error), error.message.clone()));
        self.pair(checked, by_declaration(theirs.collect()), by_declaration(ours.collect()));
    }

    fn add_warnings(&mut self, ghc: &Ghc, checked: &Checked, messages: &[Message]) {
        let mut ours: Vec<Entry> = Vec::new();
        for finding in &checked.linted.findings {
            if finding.rule == RECORD_UPDATES && !ghc.warns_of_record_updates {
                self.unchecked_updates += 1;
            } else if SHARED_RULES.contains(&finding.rule) {
                let line = checked.line_of(finding);
                ours.push(Entry { rule: finding.rule, line, places: line..=line, text: finding.message.clone() });
            }
        }
        let entry = |message: &Message| {
            let rule = message.rule()?;
            let is_exact = message.line > 0 && !may_be_of_lazy_pattern(checked, message);
            let last = if is_exact { message.line } else { message.last_line };
            Some(Entry { rule, line: message.line, places: message.line..=last, text: message.summary() })
        };
        let (unwritten, messages): (Vec<&Message>, Vec<&Message>) =
            messages.iter().partition(|message| is_of_unwritten_bang(checked, message));
        self.unwritten_bangs += unwritten.len();
        self.pair(checked, messages.into_iter().filter_map(entry).collect(), ours);
    }

    fn pair(&mut self, checked: &Checked, mut theirs: Vec<Entry>, mut ours: Vec<Entry>) {
        // The narrow ones choose first, so that a wide one takes only what is left.
        theirs.sort_by_key(|entry| (entry.places.end() - entry.places.start(), entry.line));
        for entry in theirs {
            let counts = self.rules.entry(entry.rule).or_default();
            let is_same = |own: &Entry| own.rule == entry.rule && entry.places.contains(own.places.start());
            if let Some(index) = ours.iter().position(is_same) {
                ours.remove(index);
                counts.found += 1;
            } else if is_meant_undecided(checked, entry.line) {
                self.meant_undecided += 1;
                self.remark(checked, entry.line, &format!("left undecided {}: {}", entry.rule, entry.text));
            } else {
                counts.missed += 1;
                self.remark(checked, entry.line, &format!("missed {}: {}", entry.rule, entry.text));
            }
        }
        for entry in ours {
            self.rules.entry(entry.rule).or_default().invented += 1;
            self.remark(checked, entry.line, &format!("false {}: {}", entry.rule, entry.text));
        }
    }

    pub fn merge(mut self, mut other: Tally) -> Tally {
        self.modules += other.modules;
        self.rejected += other.rejected;
        self.skipped += other.skipped;
        self.decided += other.decided;
        self.undecided += other.undecided;
        self.unchecked_updates += other.unchecked_updates;
        self.unwritten_bangs += other.unwritten_bangs;
        self.meant_undecided += other.meant_undecided;
        self.remarks.append(&mut other.remarks);
        for (rule, counts) in other.rules {
            self.rules.insert(rule, self.counts(rule).plus(counts));
        }
        self
    }

    fn counts(&self, rule: &str) -> Counts {
        self.rules.get(rule).copied().unwrap_or_default()
    }

    fn rows() -> impl Iterator<Item = &'static str> {
        SHARED_RULES.into_iter().chain([ERRORS])
    }

    fn total(&self) -> Counts {
        Tally::rows().map(|rule| self.counts(rule)).fold(Counts::default(), Counts::plus)
    }

    pub fn meets_the_bar(&self) -> bool {
        let Counts { found, missed, invented } = self.total();
        self.modules > 0 && invented == 0 && found * 100 >= (found + missed) * MIN_PERCENT_FOUND
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
        writeln!(out, "\n{:36}{:>8}{:>8}{:>8}{:>8}", "", "GHC", "found", "missed", "false")?;
        let total = self.total();
        let rows = Tally::rows().map(|rule| (rule, self.counts(rule)));
        for (name, counts) in rows.chain([("total", total)]) {
            let Counts { found, missed, invented } = counts;
            writeln!(out, "{name:36}{:8}{found:8}{missed:8}{invented:8}", found + missed)?;
        }
        writeln!(
            out,
            "\nmodules: {} ({} rejected by GHC); {} more skipped",
            self.modules, self.rejected, self.skipped
        )?;
        let false_errors = self.counts(ERRORS).invented;
        writeln!(out, "false alarms: {}\nfalse errors: {false_errors}", total.invented - false_errors)?;
        writeln!(out, "undecided: {} of {} matches", self.undecided, self.decided + self.undecided)?;
        if self.unchecked_updates > 0 {
            writeln!(out, "not compared: {} of {RECORD_UPDATES}, which this GHC never gives", self.unchecked_updates)?;
        }
        if self.unwritten_bangs > 0 {
            writeln!(out, "not compared: {} of GHC's {BANGS}, where no bang is written", self.unwritten_bangs)?;
        }
        if self.meant_undecided > 0 {
            let count = self.meant_undecided;
            writeln!(out, "counted apart: {count} of GHC's findings, in matches marked `{UNDECIDED_MARK}`")?;
        }
        match total.found + total.missed {
            0 => writeln!(out, "share found: GHC has no findings"),
            all => writeln!(out, "share found: {:.2}%", 100.0 * total.found as f64 / all as f64),
        }
    }
}
