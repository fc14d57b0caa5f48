//! The evaluator, on views of every form, class methods and builders.

mod carriers;
mod program;

use pslint_analyzer::facts::ModuleFacts;

use self::carriers::{Carrier, Value};
use self::program::{Builder, Field, Function, Program, Synonym, arguments};
use crate::harness::{self, Case, Line, Tally, line_of};

#[test]
fn pragmas_and_builders_through_views_agree_with_evaluation() {
    harness::check::<Definitions>(&[
        ("true pragma", 15),
        ("false pragma", 30),
        ("finding at an instance", 15),
        ("faithful builder", 100),
        ("broken builder", 30),
        ("looping builder", 30),
    ]);
}

#[test]
fn matches_through_views_agree_with_evaluation() {
    harness::check::<Uses>(&[("shadowed clause", 30), ("live clause", 300), ("crash site", 30), ("safe match", 15)]);
}

/// The module with the synonyms is checked.
struct Definitions(Program);
/// The module that matches on them is checked.
struct Uses(Program);

impl Program {
    fn escapes_at(&self, members: &[usize], carrier: &Carrier) -> bool {
        let is_matched =
            |value: &Value| members.iter().any(|&at| self.take_apart(&self.synonyms[at], carrier, value).is_some());
        !Program::values(carrier).iter().all(is_matched)
    }

    /// A finding must be there just if the set is false, and must name an instance at which it is.
    fn judge_escape(&self, members: &[usize], instances: Option<&[String]>, line: Line, tally: &mut Tally) -> bool {
        let is_false = self.carriers.iter().any(|carrier| self.escapes_at(members, carrier));
        tally.require(instances.is_some() || !is_false, line, "a false pragma goes unreported");
        if let Some(instances) = instances {
            let is_real = self.carrier_at(instances).is_some_and(|carrier| self.escapes_at(members, carrier));
            tally.require(is_real, line, "nothing escapes at the instance that is named");
            instances.first().inspect(|_| tally.saw("finding at an instance"));
        }
        is_false
    }

    fn judge_builder(&self, synonym: &Synonym, facts: &ModuleFacts, tally: &mut Tally) {
        let Some((line, builder)) = &synonym.builder else { return };
        let loops = facts.found.looping_builders.iter().any(|found| line_of(facts, found.equation) == *line);
        tally.require(loops == matches!(builder, Builder::Loops), *line, "the verdict on looping is wrong");
        let Builder::Builds(form) = builder else { return tally.saw("looping builder") };
        let all = arguments(synonym.arity);
        let trip =
            |carrier: &Carrier, given: &[Value]| self.take_apart(synonym, carrier, &(carrier.close)(form.build(given)));
        let is_faithful = |carrier: &Carrier| all.iter().all(|given| trip(carrier, given).as_ref() == Some(given));
        // `twist` has branches, so what it returns may be normalised on purpose.
        let is_plainly_broken = |carrier: &&Carrier| {
            let is_swapped = |given: &Vec<Value>| trip(carrier, given) == Some(given.iter().rev().cloned().collect());
            all.iter().all(|given| trip(carrier, given).is_none())
                || synonym.arity == 2 && !synonym.is_twisted && all.iter().all(is_swapped)
        };
        match facts.found.broken_builders.iter().find(|found| line_of(facts, found.equation) == *line) {
            Some(found) => {
                tally.saw("broken builder");
                let is_real = self.carrier_at(&found.instances).is_some_and(|carrier| !is_faithful(carrier));
                tally.require(is_real, *line, "a faithful builder is reported");
            }
            None if self.carriers.iter().all(|carrier| is_faithful(carrier)) => tally.saw("faithful builder"),
            None => {
                tally.require(!self.carriers.iter().any(is_plainly_broken), *line, "a broken builder goes unreported")
            }
        }
    }

    fn judge_clauses(&self, function: &Function, facts: &ModuleFacts, tally: &mut Tally) {
        let cases = || {
            self.carriers.iter().flat_map(|&carrier| Program::values(carrier).into_iter().map(move |it| (carrier, it)))
        };
        for (at, (line, used)) in function.clauses.iter().enumerate() {
            let chosen =
                |carrier, value: &Value| function.clauses.iter().position(|(_, it)| self.matches(it, carrier, value));
            let is_live = cases().any(|(carrier, value)| chosen(carrier, &value) == Some(at));
            let is_shadowed = facts.found.shadowed.iter().any(|dead| line_of(facts, dead.span) == *line);
            let is_redundant = facts.found.unreachable.iter().any(|dead| line_of(facts, dead.span) == *line);
            let can_match = cases().any(|(carrier, value)| self.matches(used, carrier, &value));
            tally.require(!(is_live && is_shadowed), *line, "a live clause is called shadowed");
            tally.require(
                is_live || is_shadowed || is_redundant || !can_match,
                *line,
                "a shadowed clause goes unreported",
            );
            if is_live || is_shadowed {
                tally.saw(if is_live { "live clause" } else { "shadowed clause" });
            }
        }
    }
}

impl Case for Definitions {
    fn generate(seed: u64) -> Definitions {
        Definitions(Program::generate(seed))
    }

    fn modules(&self) -> Vec<(String, &str)> {
        vec![(format!("Views{}", self.0.seed), &self.0.views)]
    }

    fn judge(&self, facts: &ModuleFacts, tally: &mut Tally) {
        for (line, members) in &self.0.pragmas {
            let found = facts.found.unsound_sets.iter().find(|set| line_of(facts, set.pragma) == *line);
            let is_false = self.0.judge_escape(members, found.map(|set| &set.escape.instances[..]), *line, tally);
            tally.saw(if is_false { "false pragma" } else { "true pragma" });
        }
        self.0.synonyms.iter().for_each(|synonym| self.0.judge_builder(synonym, facts, tally));
    }
}

impl Case for Uses {
    fn generate(seed: u64) -> Uses {
        Uses(Program::generate(seed))
    }

    fn modules(&self) -> Vec<(String, &str)> {
        vec![(format!("Views{}", self.0.seed), &self.0.views), (format!("Uses{}", self.0.seed), &self.0.uses)]
    }

    fn judge(&self, facts: &ModuleFacts, tally: &mut Tally) {
        for function in &self.0.functions {
            self.0.judge_clauses(function, facts, tally);
            let line = function.clauses[0].0;
            let found = facts.found.crash_sites.iter().find(|site| line_of(facts, site.span) == line);
            if function.has_catch_all {
                tally.require(found.is_none(), line, "a match with a catch-all is said to crash");
                continue;
            }
            assert!(function.clauses.iter().flat_map(|(_, (_, fields))| fields).all(|field| *field == Field::Any));
            let members: Vec<usize> = function.clauses.iter().map(|(_, (synonym, _))| *synonym).collect();
            let crashes = self.0.judge_escape(&members, found.map(|site| &site.escape.instances[..]), line, tally);
            tally.saw(if crashes { "crash site" } else { "safe match" });
        }
    }
}
