//! Knowing less never adds a finding: a program with a module, a header or its instances hidden has no finding that
//! the whole program lacks.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;

use fastrand::Rng;
use pslint_analyzer::driver::{self, Outcome, Questions, Target};
use pslint_analyzer::facts::{GhcOptions, ModuleFacts};
use pslint_analyzer::files::Memory;
use pslint_analyzer::project::Settings;

use crate::harness::{Line, line_of, seeds};

const HEADER: &str = "{-# LANGUAGE CPP, DataKinds, GADTs, PatternSynonyms, TypeFamilies #-}\n";
const FLAGS: [&str; 2] = ["FIRST", "SECOND"];
const HIDEABLE: [&str; 5] = ["Base.hs", "Instances.hs", "Synonyms.hs", "Tree.hs", "config.h"];

#[test]
fn hiding_adds_no_finding_without_the_assumptions() {
    check(false);
}

/// In these programs the empty type has a name that says so.
#[test]
fn hiding_adds_no_finding_where_the_assumptions_hold() {
    check(true);
}

fn check(assume: bool) {
    let seeds: Vec<u64> = seeds().collect();
    let (mut kept, mut lost) = (0, 0);
    for &seed in &seeds {
        let files = Generator { random: Rng::with_seed(seed), defined: Vec::new(), tree: Vec::new() }.files(assume);
        let results = analyze(&files, assume);
        let whole = findings(&results[0]);
        let program = || files.iter().map(|(name, text)| format!("-- {name}\n{text}")).collect::<String>();
        assert!(whole.iter().all(|&(_, kind)| kind != "error"), "seed {seed}: {whole:?}\n{}", program());
        for (hidden, facts) in HIDEABLE.iter().zip(&results[1..]) {
            let partial = findings(facts);
            let is_excused = |line: Line| assume && has_dead_clause_beside(line, &whole, &facts.source.text);
            let added: Vec<_> = partial.difference(&whole).filter(|&&(line, _)| !is_excused(line)).collect();
            assert!(added.is_empty(), "seed {seed}: hiding {hidden} adds {added:?} to Use.hs\n{}", program());
            (kept, lost) = (kept + partial.len(), lost + whole.difference(&partial).count());
        }
    }
    assert!(kept > seeds.len() && lost > seeds.len(), "the programs test little: {kept} kept, {lost} lost");
}

/// Whether the function at this line breaks the assumption that the clauses which are written are live.
fn has_dead_clause_beside(line: Line, findings: &BTreeSet<(Line, &str)>, text: &str) -> bool {
    let function = |line: Line| text.lines().take(line as usize).filter(|text| text.contains(" :: ")).count();
    findings.iter().any(|&(other, kind)| kind == "unreachable" && function(other) == function(line))
}

/// Checks `Use.hs` in the whole program, and then with each file hidden in turn.
fn analyze(files: &[(&str, String)], assume: bool) -> Vec<ModuleFacts> {
    let variants = || ["nothing"].iter().chain(&HIDEABLE);
    let path = |hidden: &str, name: &str| PathBuf::from(format!("/without-{hidden}/{name}"));
    let visible = variants().flat_map(|hidden| {
        files
            .iter()
            .filter(move |(name, _)| name != hidden)
            .map(move |(name, text)| (path(hidden, name), text.as_str()))
    });
    let targets = variants().map(|hidden| Target { path: path(hidden, "Use.hs"), contents: None }).collect();
    let settings = Settings { assume_nothing: !assume, ..Settings::default() };
    let questions = |_: usize, _: &GhcOptions| Questions::default();
    let run = driver::check(&Memory::new(visible), &settings, targets, &questions, &|_, outcome| match outcome {
        Outcome::Checked(facts) => *facts,
        other => panic!("not checked: {other:?}"),
    });
    run.expect("there are no dependencies to read").results
}

fn findings(facts: &ModuleFacts) -> BTreeSet<(Line, &'static str)> {
    let found = &facts.found;
    let incomplete = found.incomplete.iter().map(|it| (it.span, "incomplete"));
    let unreachable = found.unreachable.iter().map(|it| (it.span, "unreachable"));
    let errors = found.rejections.iter().map(|it| it.span).chain(facts.syntax_errors.iter().map(|it| it.span));
    let all = incomplete.chain(unreachable).chain(errors.map(|span| (span, "error")));
    all.map(|(span, kind)| (line_of(facts, span), kind)).collect()
}

struct Generator {
    random: Rng,
    /// The macros that the header defines.
    defined: Vec<&'static str>,
    /// A pattern for each constructor of `Tree` that the whole program has.
    tree: Vec<String>,
}

impl Generator {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn files(mut self, assume: bool) -> Vec<(&'static str, String)> {
        self.defined = FLAGS.into_iter().filter(|_| self.random.bool()).collect();
        let empty = if assume { "Impossible" } else { "Hole" };
        let base = format!(
            "data Colour = Red | Green | Blue\ndata {empty}\ndata Parsed\ndata Checked\ntype family Slot phase\n\
             data Tag a where {{ Early :: Tag Parsed; Late :: Tag Checked }}\n\
             type IsParsed phase = phase ~ Parsed\ndata Strict a = None | Some !a\n"
        );
        let instances =
            ["Parsed", "Checked"].map(|phase| format!("type instance Slot {phase} = {}\n", self.pick(&[empty, "()"])));
        let synonyms = "pattern Yes :: Bool\npattern Yes <- True\npattern Warm :: Colour\npattern Warm <- Red\n"
            .to_owned()
            + &self.conditional("{-# COMPLETE Yes, False #-}\n").0
            + &self.conditional("{-# COMPLETE Warm, Green, Blue #-}\n").0;
        let aliased = if assume { "Colour" } else { self.pick(&[empty, "Colour"]) };
        let (tree, functions) = (self.tree(empty, aliased), self.functions(empty));
        let module = |name: &str, imports: &[&str], body: &str| {
            let imports: String = imports.iter().map(|import| format!("import {import}\n")).collect();
            format!("{HEADER}module {name} where\n#include \"config.h\"\n{imports}{body}")
        };
        vec![
            ("config.h", self.defined.iter().map(|flag| format!("#define {flag} 1\n")).collect()),
            ("Base.hs", module("Base", &[], &base)),
            ("Instances.hs", module("Instances", &["Base"], &instances.concat())),
            ("Synonyms.hs", module("Synonyms", &["Base"], &synonyms)),
            ("Tree.hs", module("Tree", &["Base"], &tree)),
            ("Use.hs", module("Use", &["Base", "Instances ()", "Synonyms", "Tree"], &functions)),
        ]
    }

    /// Some text, perhaps under a condition, and whether the whole program has it.
    fn conditional(&mut self, text: &str) -> (String, bool) {
        if self.random.usize(..4) > 0 {
            return (text.to_owned(), true);
        }
        let (flag, directive) = (self.pick(&FLAGS), self.pick(&["ifdef", "ifndef"]));
        (format!("#{directive} {flag}\n{text}#endif\n"), self.defined.contains(&flag) == (directive == "ifdef"))
    }

    fn tree(&mut self, empty: &str, aliased: &str) -> String {
        let mut text = format!("newtype Wrapped phase = Wrapped (Slot phase)\ntype Alias = {aliased}\n");
        text += "data Tree phase = Leaf\n";
        self.tree.push("Leaf".to_owned());
        for at in 0..self.random.usize(1..=3) {
            let strict = format!("(Strict {empty})");
            let field = self
                .pick(&["Colour", empty, "Alias", "(Slot phase)", "(Tag phase)", "(Wrapped phase)", &strict])
                .to_owned();
            let bang = self.pick(&["!", "!", ""]);
            let (written, is_present) = self.conditional(&format!("  | Node{at} {bang}{field}\n"));
            text += &written;
            self.tree.extend(is_present.then(|| format!("Node{at} _")));
        }
        text
    }

    fn functions(&mut self, empty: &str) -> String {
        let mut text = String::new();
        for at in 0..8 {
            let phase = self.pick(&["Parsed", "Checked", "phase"]);
            let context = if phase == "phase" && self.random.usize(..3) == 0 { "IsParsed phase => " } else { "" };
            let columns: Vec<_> = (0..self.random.usize(1..=2)).map(|_| self.column(phase, empty)).collect();
            let types: String = columns.iter().map(|(ty, _)| format!("{ty} -> ")).collect();
            _ = writeln!(text, "f{at} :: {context}{types}Int");
            for clause in 0..self.random.usize(1..=4) {
                let mut pattern = |choices: &[String]| match self.random.usize(..5) {
                    0 => "_".to_owned(),
                    _ => choices[self.random.usize(..choices.len())].clone(),
                };
                let patterns: Vec<String> =
                    columns.iter().map(|(_, choices)| format!("({})", pattern(choices))).collect();
                let nested = format!("\n  case x of {} -> 0", pattern(&columns[0].1));
                let body = if self.random.usize(..4) == 0 { &nested } else { " 0" };
                let written = format!("f{at} x@{} ={body}\n", patterns.join(" "));
                text += &if clause == 0 { written } else { self.conditional(&written).0 };
            }
        }
        text
    }

    /// A type, and patterns for it.
    fn column(&mut self, phase: &str, empty: &str) -> (String, Vec<String>) {
        let owned = |patterns: &[&str]| patterns.iter().map(|&pattern| pattern.to_owned()).collect();
        match self.random.usize(..7) {
            0 => ("Colour".to_owned(), owned(&["Red", "Green", "Blue", "Warm"])),
            1 => ("Bool".to_owned(), owned(&["True", "False", "Yes"])),
            2 => (format!("Tag {phase}"), owned(&["Early", "Late"])),
            3 => (format!("Strict {}", self.pick(&[empty, "Alias", "Colour"])), owned(&["None", "Some _"])),
            4 => (format!("Maybe (Slot {phase})"), owned(&["Nothing", "Just !_"])),
            _ => (format!("Tree {phase}"), self.tree.clone()),
        }
    }
}
