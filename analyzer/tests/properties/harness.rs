//! Runs the analyzer on generated programs, and keeps count of what came of them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use pslint_analyzer::driver::{self, Outcome, Questions, Target};
use pslint_analyzer::facts::{GhcOptions, ModuleFacts};
use pslint_analyzer::files::Memory;
use pslint_analyzer::project::Settings;
use pslint_analyzer::span::Span;

/// From 1.
pub type Line = u32;

const DEFAULT_CASES: u64 = 200;
/// Programs in one run share the cost of reading the built-in modules.
const CASES_PER_RUN: usize = 200;
/// Where GHC's verdict is known to differ from evaluation, the match is undecided. That must stay rare.
const PROGRAMS_PER_UNDECIDED: usize = 50;

pub const PRAGMAS: &str = "{-# LANGUAGE OrPatterns, PatternSynonyms, ViewPatterns #-}\n";

pub fn next_line(text: &str) -> Line {
    text.matches('\n').count() as Line + 1
}

pub fn line_of(facts: &ModuleFacts, span: Span) -> Line {
    facts.source.position(span.start).0
}

pub trait Case {
    fn generate(seed: u64) -> Self;
    /// Names and texts. The last module is the one that is checked.
    fn modules(&self) -> Vec<(String, &str)>;
    fn judge(&self, facts: &ModuleFacts, tally: &mut Tally);
}

#[derive(Default)]
pub struct Tally {
    outcomes: BTreeMap<&'static str, u64>,
    faults: Vec<(Line, &'static str)>,
    /// Every match of the program being judged is decided.
    is_decided: bool,
}

impl Tally {
    pub fn saw(&mut self, outcome: &'static str) {
        *self.outcomes.entry(outcome).or_default() += 1;
    }

    /// Silence is a fault, unless the program counts as undecided.
    pub fn require_of_silence(&mut self, holds: bool, line: Line, fault: &'static str) {
        self.require(holds || !self.is_decided, line, fault);
    }

    pub fn require(&mut self, holds: bool, line: Line, fault: &'static str) {
        self.faults.extend((!holds).then_some((line, fault)));
    }
}

pub fn seeds() -> Range<u64> {
    let setting = |name: &str| Some(std::env::var(name).ok()?.parse::<u64>().expect("the setting is a number"));
    let first = setting("PSLINT_PROPERTY_SEED").unwrap_or(0);
    first..first + setting("PSLINT_PROPERTY_CASES").unwrap_or(DEFAULT_CASES)
}

/// Fails with one program for each kind of fault, or if an outcome is rarer than so many times in 100 programs.
pub fn check<C: Case>(least_rates: &[(&str, u64)]) {
    let seeds: Vec<u64> = seeds().collect();
    let (mut tally, mut undecided) = (Tally::default(), Vec::<&u64>::new());
    let mut examples: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for seeds in seeds.chunks(CASES_PER_RUN) {
        let cases: Vec<C> = seeds.iter().copied().map(C::generate).collect();
        for ((seed, case), outcome) in seeds.iter().zip(&cases).zip(analyze(&cases)) {
            let program: String = case.modules().into_iter().map(|(_, text)| text).collect();
            let Outcome::Checked(facts) = outcome else { panic!("seed {seed}: {outcome:?}\n{program}") };
            require_accepted(&facts, &mut tally);
            tally.is_decided = facts.found.undecided.is_empty();
            undecided.extend((!tally.is_decided).then_some(seed));
            case.judge(&facts, &mut tally);
            for (line, fault) in tally.faults.drain(..) {
                let quoted = &facts.source.text[facts.source.line_span(line - 1).range()];
                examples.entry(fault).or_default().push(format!("seed {seed}, line {line}: {quoted}\n{program}"));
            }
        }
    }
    for (fault, examples) in &examples {
        let shortest = examples.iter().min_by_key(|example| example.len()).expect("a fault has an example");
        println!("=== {fault} ({} times), as in {shortest}", examples.len());
    }
    println!("{:#?}", tally.outcomes);
    assert!(examples.is_empty(), "{:#?}", examples.keys());
    assert!(undecided.len() <= seeds.len() / PROGRAMS_PER_UNDECIDED, "undecided matches in seeds {undecided:?}");
    for &(outcome, rate) in least_rates {
        let count = tally.outcomes.get(outcome).copied().unwrap_or(0);
        assert!(count >= seeds.len() as u64 / 100 * rate, "too few cases of: {outcome}");
    }
}

fn analyze<C: Case>(cases: &[C]) -> Vec<Outcome> {
    let path = |name: &str| PathBuf::from(format!("/{name}.hs"));
    let files = Memory::new(cases.iter().flat_map(C::modules).map(|(name, text)| (path(&name), text)));
    let target = |case: &C| Some(Target { path: path(&case.modules().pop()?.0), contents: None });
    let questions = |_: usize, _: &GhcOptions| Questions::default();
    let targets = cases.iter().filter_map(target).collect();
    let run = driver::check(&files, &Settings::default(), targets, &questions, &|_, outcome| outcome);
    run.expect("there are no dependencies to read").results
}

fn require_accepted(facts: &ModuleFacts, tally: &mut Tally) {
    for error in &facts.syntax_errors {
        tally.require(false, line_of(facts, error.span), "a false syntax error");
    }
    for rejection in &facts.found.rejections {
        tally.require(false, line_of(facts, rejection.span), "a false error");
    }
}
