//! The rules that look inside synonyms, for which a COMPLETE pragma may be false.

use pslint_analyzer::facts::{ModuleFacts, Unreachable, UnsoundSet};

use crate::generate::{Generator, Scope};
use crate::harness::{self, Case, Line, PRAGMAS, Tally, line_of, next_line};
use crate::matches::{Match, Trace};
use crate::pattern::{Evaluator, Pattern, Stop, Variable};
use crate::witness;
use crate::world::{Field, Head, HeadId, Meaning, TypeId, VOID, Value, View, World};

/// Keeps synonyms well within the budget for unfolding, so that every question about them must be answered.
const MAX_SYNONYM_SIZE: usize = 40;

#[test]
fn unfolded_synonyms_agree_with_evaluation() {
    harness::check::<Program>(&[
        ("true pragma", 30),
        ("false pragma", 30),
        ("escaping value", 30),
        ("set completed by additions", 10),
        ("match that crashes", 1),
        ("missing pragma", 20),
        ("wanted pragma", 2),
        ("shadowed branch", 50),
        ("live branch with a synonym", 50),
    ]);
}

/// The base module holds the types, the views and some synonyms; the top one has more synonyms, and uses them all.
struct Program {
    seed: u64,
    base: String,
    top: String,
    world: World,
    has_numbers: bool,
    /// Unfolding does not ask whether a pattern always diverges, so with an empty type it may overlook a dead branch.
    has_void: bool,
    pragmas: Vec<(Line, Vec<HeadId>)>,
    functions: Vec<Match>,
}

impl Case for Program {
    fn generate(seed: u64) -> Program {
        let mut generator = Generator::new(seed);
        let has_numbers = generator.one_in(4);
        let has_void = generator.one_in(3);
        generator.uses_void = has_void;
        if has_numbers {
            generator.add_numbers();
        }
        for _ in 0..generator.random.usize(1..=3) {
            generator.add_type();
        }
        let types = generator.world.write_types();
        let mut base = format!("{PRAGMAS}module Base{seed} where\nimport Data.Void\n{types}");
        for _ in 0..generator.random.usize(..=3) {
            add_view(&mut generator, &mut base);
        }
        for _ in 0..generator.random.usize(..=3) {
            add_synonym(&mut generator, &mut base);
        }
        let mut definitions = String::new();
        let own: Vec<HeadId> = (0..4).map(|_| add_synonym(&mut generator, &mut definitions)).collect();
        let exports = exports_without_constructors(&generator.world, &own);
        let mut top = format!("{PRAGMAS}module Top{seed} ({exports}) where\nimport Data.Void\nimport Base{seed}\n");
        top += &definitions;
        let mut pragmas = Vec::new();
        for &synonym in &own[..generator.random.usize(..=3)] {
            let members = set_around(&mut generator, synonym);
            pragmas.push((next_line(&top), members.clone()));
            top += &generator.world.write_pragma(&members);
        }
        // A view is unfolded only inside a synonym.
        let views = std::mem::take(&mut generator.world.views);
        let functions = (0..4).map(|_| generator.function(&mut top)).collect();
        generator.world.views = views;
        Program { seed, base, top, world: generator.world, has_numbers, has_void, pragmas, functions }
    }

    fn modules(&self) -> Vec<(String, &str)> {
        vec![(format!("Base{}", self.seed), &self.base), (format!("Top{}", self.seed), &self.top)]
    }

    fn judge(&self, facts: &ModuleFacts, tally: &mut Tally) {
        let trace = Trace::of(&self.world, &self.functions);
        for (line, members) in &self.pragmas {
            let is_true = self.escaping(members).is_empty();
            tally.saw(if is_true { "true pragma" } else { "false pragma" });
            match facts.found.unsound_sets.iter().find(|set| line_of(facts, set.pragma) == *line) {
                Some(_) if is_true => tally.require(false, *line, "a true pragma is reported"),
                Some(reported) => self.judge_unsound_set(reported, members, facts, &trace, tally),
                None => tally.require(self.is_let_pass(members), *line, "a false pragma is not reported"),
            }
        }
        for set in &facts.found.missing_sets {
            tally.saw("missing pragma");
            tally.require(self.is_complete(&set.members), line_of(facts, set.span), "a missing pragma is false");
        }
        for incomplete in &facts.found.incomplete {
            let Some(wanted) = &incomplete.wanted_pragma else { continue };
            let line = line_of(facts, incomplete.span);
            tally.saw("wanted pragma");
            tally.require(self.is_complete(&wanted.members), line, "a wanted pragma is false");
            tally.require(trace.unmatched(line).is_empty(), line, "a match that wants a pragma can fail");
        }
        self.judge_shadowing(facts, &trace, tally);
    }
}

impl Program {
    fn escaping(&self, members: &[HeadId]) -> Vec<&Value> {
        let any_member = Pattern::Or(members.iter().copied().map(Pattern::of).collect());
        let mut evaluator = Evaluator::new(&self.world);
        let values = self.world.types[self.world.heads[members[0]].ty].values.iter();
        values.filter(|value: &&Value| evaluator.run(&any_member, value) == Err(Stop::Fails)).collect()
    }

    /// Gaps among numbers may be closed by an invariant, and a value with bottom in it is no evidence.
    fn is_let_pass(&self, members: &[HeadId]) -> bool {
        self.has_numbers || !self.escaping(members).into_iter().any(Value::is_total)
    }

    /// A synonym that matches nothing stands in for what another version has, so its clauses are let pass.
    fn has_placeholder(&self) -> bool {
        let mut evaluator = Evaluator::new(&self.world);
        let mut synonyms =
            self.world.heads.iter().enumerate().filter(|it| matches!(it.1.meaning, Meaning::Synonym { .. }));
        synonyms.any(|(id, head)| {
            self.world.types[head.ty].values.iter().all(|it| evaluator.run(&Pattern::of(id), it).is_err())
        })
    }

    /// False too if the names are not all of one type.
    fn is_complete(&self, names: &[String]) -> bool {
        let members_at = |ty: TypeId| names.iter().map(|name: &String| self.world.head_named(name, ty)).collect();
        let members: Option<Vec<HeadId>> = (0..self.world.types.len()).find_map(members_at);
        members.is_some_and(|members: Vec<HeadId>| self.escaping(&members).is_empty())
    }

    fn judge_unsound_set(
        &self,
        reported: &UnsoundSet,
        members: &[HeadId],
        facts: &ModuleFacts,
        trace: &Trace,
        tally: &mut Tally,
    ) {
        let (world, line) = (&self.world, line_of(facts, reported.pragma));
        let (ty, mut evaluator) = (world.heads[members[0]].ty, Evaluator::new(world));
        let any_member = Pattern::Or(members.iter().copied().map(Pattern::of).collect());
        for text in &reported.escape.values {
            let Some(shown) = witness::read(world, text, ty, &[], false) else {
                return tally.require(false, line, "an escaping value cannot be read");
            };
            tally.saw("escaping value");
            let is_real = self.escaping(members).into_iter().any(|value| evaluator.run(&shown, value).is_ok());
            tally.require(is_real, line, "the value shown does not escape");
            let is_matched =
                |value: &Value| evaluator.run(&shown, value).is_ok() && evaluator.run(&any_member, value).is_ok();
            tally.require(!world.types[ty].values.iter().any(is_matched), line, "the value shown can match a member");
        }
        if reported.unnamed.is_empty() && !(reported.synonyms.is_empty() && reported.constructors.is_empty()) {
            tally.saw("set completed by additions");
            let additions = reported.synonyms.iter().chain(&reported.constructors);
            let all: Vec<HeadId> =
                members.iter().copied().chain(additions.filter_map(|name| world.head_named(name, ty))).collect();
            let is_done = self.is_let_pass(&all);
            tally.require(is_done, line, "the additions do not complete the set");
        }
        for &span in &reported.crashing {
            let line = line_of(facts, span);
            let is_entered = trace.entered(&self.functions).iter().any(|matching| matching.line == line);
            if is_entered && !self.has_void {
                tally.saw("match that crashes");
                tally.require(!trace.unmatched(line).is_empty(), line, "a match that is said to crash cannot");
            }
        }
    }

    fn judge_shadowing(&self, facts: &ModuleFacts, trace: &Trace, tally: &mut Tally) {
        let found = &facts.found;
        // The evaluator ignores enclosing matches, and lets a boolean guard go either way.
        let is_exact = !self.has_numbers && !self.has_void && !self.has_placeholder();
        let unguarded = self.functions.iter().flat_map(Match::branches).filter(|it| it.guards.is_empty());
        let outermost: Vec<Line> = unguarded.map(|branch| branch.line).collect();
        for clause in trace.entered(&self.functions).into_iter().flat_map(|matching| &matching.clauses) {
            let has_synonym = clause.patterns.iter().any(|pattern| pattern.has_synonym(&self.world));
            for branch in &clause.branches {
                let (line, is_live) = (branch.line, trace.reached.contains(&branch.line));
                if found.shadowed.iter().any(|dead| line_of(facts, dead.span) == line) {
                    tally.saw("shadowed branch");
                    tally.require(!is_live, line, "a live branch is called shadowed");
                } else if has_synonym && is_live {
                    tally.saw("live branch with a synonym");
                } else if has_synonym && outermost.contains(&line) && is_exact {
                    let is_here = |dead: &Unreachable| line_of(facts, dead.span) == line;
                    tally.require_of_silence(
                        found.unreachable.iter().any(is_here),
                        line,
                        "a shadowed branch is not reported",
                    );
                }
            }
        }
    }
}

fn exports_without_constructors(world: &World, synonyms: &[HeadId]) -> String {
    let types = world.types.iter().filter(|ty| !ty.is_from_library).map(|ty| ty.name.clone());
    let synonyms = synonyms.iter().map(|&synonym| format!("pattern {}", world.heads[synonym].name));
    types.chain(synonyms).collect::<Vec<String>>().join(", ")
}

fn set_around(generator: &mut Generator, synonym: HeadId) -> Vec<HeadId> {
    let heads = &generator.world.heads;
    let is_nameable = |head: &Head| head.name.starts_with(char::is_alphabetic) && head.ty == heads[synonym].ty;
    let others = (0..heads.len()).filter(|&head| head != synonym && is_nameable(&heads[head]));
    std::iter::once(synonym).chain(others.filter(|_| generator.random.usize(..3) == 0)).collect()
}

fn add_synonym(generator: &mut Generator, text: &mut String) -> HeadId {
    let ty = generator.type_within(usize::MAX);
    let ty = if ty == VOID { generator.world.types.len() - 1 } else { ty };
    let (pattern, mut scope) = loop {
        let mut scope = Scope::new();
        let pattern = generator.pattern(ty, 3, Some(&mut scope));
        if pattern.unfolded_size(&generator.world) <= MAX_SYNONYM_SIZE {
            break (pattern, scope);
        }
    };
    generator.random.shuffle(&mut scope);
    scope.truncate(2);
    let parameters: Vec<Variable> = scope.iter().map(|&(variable, _)| variable).collect();
    let head = Head {
        name: format!("P{}", generator.world.heads.len()),
        ty,
        fields: scope.iter().map(|&(_, ty)| Field { ty, is_strict: false }).collect(),
        is_record: !scope.is_empty() && generator.one_in(3),
        meaning: Meaning::Abstract,
    };
    let labels: Vec<String> = (0..parameters.len()).map(|field| head.label(field)).collect();
    let label = |variable: Variable| Some(head.label(parameters.iter().position(|&it| it == variable)?));
    let left = if head.is_record { format!("{{{}}}", labels.join(", ")) } else { labels.join(" ") };
    *text += &format!("pattern {} {left} <- {}\n", head.name, pattern.write_naming(&generator.world, &label));
    let synonym = generator.world.add_head(Head { meaning: Meaning::Synonym { parameters, pattern }, ..head });
    *text += &generator.world.write_signature(synonym);
    synonym
}

fn add_view(generator: &mut Generator, text: &mut String) {
    let (from, to) = (generator.type_within(usize::MAX), generator.type_within(usize::MAX));
    if !generator.world.types[to].values.iter().any(Value::is_total) {
        return;
    }
    let name = format!("view{}", generator.world.views.len());
    *text += &format!("{name} :: {} -> {}\n", generator.world.types[from].name, generator.world.types[to].name);
    // A clause with a view in it would do more than test constructors.
    let views = std::mem::take(&mut generator.world.views);
    let mut clauses = Vec::new();
    for remaining in (0..generator.random.usize(2..=4)).rev() {
        let mut scope = Scope::new();
        let pattern = if remaining == 0 { Pattern::Wildcard } else { generator.test(from, 2, Some(&mut scope)) };
        let totals = generator.world.types[to].values.iter().filter(|value| value.is_total());
        let value = generator.random.choice(totals.cloned().collect::<Vec<Value>>()).expect("there is a total value");
        let result = expression(generator, &value, &scope);
        *text += &format!("{name} {} = {}\n", pattern.write(&generator.world), result.write(&generator.world));
        clauses.push((pattern, result));
    }
    generator.world.views = views;
    generator.world.views.push(View { from, to, clauses });
}

/// A total value, with variables in place of some of its parts.
fn expression(generator: &mut Generator, value: &Value, scope: &Scope) -> Pattern {
    let (constructor, fields) = &value.shapes()[0];
    let ty = generator.world.heads[*constructor].ty;
    match scope.iter().find(|bound| bound.1 == ty) {
        Some(&(variable, _)) if !generator.one_in(4) => Pattern::variable(variable),
        _ => {
            let fields = fields.iter().map(|field| expression(generator, field, scope));
            Pattern::Apply(*constructor, fields.enumerate().collect())
        }
    }
}
