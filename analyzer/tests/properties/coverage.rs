//! The warnings that GHC also gives, for which synonyms are abstract and COMPLETE pragmas are true.

use pslint_analyzer::facts::{Incomplete, MatchKind, ModuleFacts, Witness};

use crate::generate::Generator;
use crate::harness::{self, Case, PRAGMAS, Tally, line_of};
use crate::matches::{Branch, Clause, Match, Trace};
use crate::pattern::{Evaluator, Pattern};
use crate::witness;
use crate::world::{Field, Head, HeadId, Meaning, TypeId, Value, World};

/// A type gets no more synonyms once they would give it more values than this.
const MAX_VALUES: usize = 100;

#[test]
fn verdicts_and_witnesses_agree_with_enumeration() {
    harness::check::<Program>(&[
        ("total match", 100),
        ("incomplete match", 100),
        ("nested match", 50),
        ("live branch", 500),
        ("redundant branch", 100),
        ("inaccessible branch", 20),
        ("verdict that rests on a pragma", 5),
        ("witness with a synonym", 10),
        ("witness that no clause overlaps", 50),
    ]);
}

struct Program {
    name: String,
    text: String,
    world: World,
    functions: Vec<Match>,
}

impl Case for Program {
    fn generate(seed: u64) -> Program {
        let (name, mut generator) = (format!("M{seed}"), Generator::new(seed));
        if generator.one_in(3) {
            generator.add_numbers();
        }
        let mut synonyms = String::new();
        for _ in 0..generator.random.usize(1..=4) {
            let known = generator.world.types.len();
            let ty = generator.add_type();
            if ty == known && generator.world.types[ty].values.len() > 1 && generator.one_in(2) {
                add_synonyms(&mut generator, ty, &mut synonyms);
            }
        }
        let types = generator.world.write_types();
        let mut text = format!("{PRAGMAS}module {name} where\nimport Data.Void\n{types}{synonyms}");
        text += "opaque :: a -> b\nopaque = undefined\n";
        let functions = (0..5).map(|_| generator.function(&mut text)).collect();
        Program { name, text, world: generator.world, functions }
    }

    fn modules(&self) -> Vec<(String, &str)> {
        vec![(self.name.clone(), &self.text)]
    }

    fn judge(&self, facts: &ModuleFacts, tally: &mut Tally) {
        let trace = Trace::of(&self.world, &self.functions);
        let entered = trace.entered(&self.functions);
        let several = entered.iter().filter(|matching| matching.clauses.len() > 1).count();
        tally.require(facts.found.decided_matches >= several, 1, "a match was not counted");
        for (at, matching) in entered.into_iter().enumerate() {
            let is_nested = at >= self.functions.len();
            if is_nested {
                tally.saw("nested match");
            }
            let unmatched = trace.unmatched(matching.line);
            tally.saw(if unmatched.is_empty() { "total match" } else { "incomplete match" });
            match facts.found.incomplete.iter().find(|it| line_of(facts, it.span) == matching.line) {
                Some(_) if unmatched.is_empty() => tally.require(false, matching.line, "a total match is reported"),
                Some(reported) => self.judge_witnesses(matching, reported, unmatched, is_nested, tally),
                None => {
                    tally.require_of_silence(unmatched.is_empty(), matching.line, "an incomplete match is not reported")
                }
            }
            for clause in &matching.clauses {
                judge_branches(clause, &trace, facts, tally);
            }
        }
    }
}

fn add_synonyms(generator: &mut Generator, ty: TypeId, text: &mut String) {
    let mut synonyms: Vec<HeadId> = Vec::new();
    for at in 0..generator.random.usize(1..=3) {
        let arity = generator.random.usize(..=2);
        let room = MAX_VALUES / generator.world.types[ty].values.len();
        let types = generator.types_within(arity, room).into_iter().filter(|&field| field != ty);
        let fields: Vec<Field> = types.map(|ty| Field { ty, is_strict: false }).collect();
        let is_record = !fields.is_empty() && generator.one_in(3);
        let head = Head { name: format!("P{ty}s{at}"), ty, fields, is_record, meaning: Meaning::Abstract };
        let labels: Vec<String> = (0..head.fields.len()).map(|field| head.label(field)).collect();
        let parameters = if is_record { format!("{{{}}}", labels.join(", ")) } else { labels.join(" ") };
        let result = [&["True".to_owned()], &labels[..]].concat().join(", ");
        *text += &format!("pattern {} {parameters} <- (opaque -> ({result}))\n", head.name);
        let synonym = generator.world.add_head(head);
        *text += &generator.world.write_signature(synonym);
        generator.world.let_match_anything(synonym);
        synonyms.push(synonym);
    }
    for at in 0..generator.random.usize(..=2) {
        let count = generator.random.usize(1..=synonyms.len());
        let mut members = generator.random.choose_multiple(synonyms.iter().copied(), count);
        // GHC tries each set alone, and forgets it once a value has matched a constructor outside it. It is exact when
        // one set at most holds constructors, and the others are hidden.
        if at == 0 && generator.one_in(2) {
            for constructor in generator.world.types[ty].constructors.clone() {
                if generator.one_in(2) { &mut members } else { &mut generator.hidden }.push(constructor);
            }
        }
        *text += &generator.world.write_pragma(&members);
        generator.world.believe_complete(&members);
    }
}

/// A dead branch is inaccessible if its guards can diverge, or if it must stay to keep patterns that can.
fn judge_branches(clause: &Clause, trace: &Trace, facts: &ModuleFacts, tally: &mut Tally) {
    let is_idle =
        |branch: &Branch| !trace.reached.contains(&branch.line) && !trace.guards_diverged.contains(&branch.line);
    let keeps_patterns = trace.patterns_diverged.contains(&clause.line) && clause.branches.iter().all(is_idle);
    for (at, branch) in clause.branches.iter().enumerate() {
        let (line, is_live) = (branch.line, trace.reached.contains(&branch.line));
        let is_inaccessible = !is_idle(branch) || at == 0 && keeps_patterns;
        tally.saw(match (is_live, is_inaccessible) {
            (true, _) => "live branch",
            (false, true) => "inaccessible branch",
            (false, false) => "redundant branch",
        });
        match facts.found.unreachable.iter().find(|dead| line_of(facts, dead.span) == line) {
            None => tally.require_of_silence(is_live, line, "a dead branch is not reported"),
            Some(_) if is_live => tally.require(false, line, "a live branch is reported"),
            Some(dead) => {
                tally.require(
                    dead.inaccessible || !is_inaccessible,
                    line,
                    "an inaccessible branch is called redundant",
                );
                tally.require(!dead.inaccessible || is_inaccessible, line, "a redundant branch is called inaccessible");
                if !dead.pragmas.is_empty() {
                    tally.saw("verdict that rests on a pragma");
                }
            }
        }
    }
}

impl Program {
    fn judge_witnesses(
        &self,
        matching: &Match,
        reported: &Incomplete,
        unmatched: &[Vec<Value>],
        is_nested: bool,
        tally: &mut Tally,
    ) {
        let (world, line) = (&self.world, matching.line);
        let as_arguments = matches!(reported.kind, MatchKind::Function(_));
        let read = |printed: &Witness| {
            let read_column =
                |(text, &ty): (&String, &TypeId)| witness::read(world, text, ty, &printed.exclusions, as_arguments);
            let row: Vec<Pattern> = printed.patterns.iter().zip(&matching.columns).filter_map(read_column).collect();
            (row.len() == matching.columns.len()).then_some(row)
        };
        let Some(witnesses) = reported.missing.iter().map(read).collect::<Option<Vec<Vec<Pattern>>>>() else {
            return tally.require(false, line, "a witness cannot be pasted in");
        };
        let mut evaluator = Evaluator::new(world);
        let mut fits = |patterns: &[Pattern], row: &[Value]| evaluator.run_row(patterns, row).is_ok();
        let has_synonym = |patterns: &[Pattern]| patterns.iter().any(|pattern| pattern.has_synonym(world));
        // A pattern cannot say that a guard or a synonym fails, so only without those is a witness exact.
        let is_plain = |clause: &Clause| clause.branches[0].guards.is_empty() && !has_synonym(&clause.patterns);
        let is_exact = !is_nested && matching.clauses.iter().all(is_plain);
        for patterns in &witnesses {
            let is_real = unmatched.iter().any(|row| fits(patterns, row));
            tally.require(is_real, line, "a witness stands for no unmatched value");
            if has_synonym(patterns) {
                tally.saw("witness with a synonym");
            } else if is_exact {
                tally.saw("witness that no clause overlaps");
                let overlaps = world.rows(matching.columns.iter().copied()).iter().any(|row| {
                    fits(patterns, row) && matching.clauses.iter().any(|clause| fits(&clause.patterns, row))
                });
                tally.require(!overlaps, line, "a witness stands for a matched value");
            }
        }
        let is_shown = |row: &Vec<Value>| witnesses.iter().any(|patterns| fits(patterns, row));
        let is_whole = reported.more_missing || unmatched.iter().all(is_shown);
        tally.require(is_whole, line, "the witnesses leave out a value, and do not say so");
    }
}
