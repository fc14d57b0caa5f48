//! A short cut for plain matches, which test only constructors and literals that no type can rule out.
//!
//! ```haskell
//! f (Just True) = 1
//! f (Just _)    = 2
//! f Nothing     = 3
//! ```
//!
//! Most matches are like this one, and have no fault. To split the argument into `Just` and `Nothing`, and then the field
//! into `True` and the rest, shows that each case reaches a branch and that each branch is reached. The short cut proves
//! nothing else. At anything that it does not expect, it gives up and leaves the match to the solver.

use super::Surroundings;
use crate::coverage::catalogue::{Alternative, Kind};
use crate::coverage::guards::{Arm, Guard, LoweredMatch, Test};
use crate::coverage::solve::{Goal, Want};
use crate::coverage::variables::{Var, Variables};

/// Splitting can take exponential time where the solver would not, so it gets few steps.
const BASE_STEPS: usize = 200;
const STEPS_PER_GUARD: usize = 12;
/// How many variables one case may speak of. It also bounds the recursion.
const MAX_KNOWN: usize = 32;

/// One branch: the guards of its clause's patterns, and its own.
#[derive(Clone, Copy)]
struct Row<'t> {
    guards: [&'t [Guard<'t>]; 2],
    /// It is a branch of the match itself, and no case has reached it yet.
    is_awaited: bool,
}

/// What a row does in the current case.
enum Outcome<'t> {
    Passes,
    Fails,
    HangsOn(&'t Test<'t>),
}

/// The memory of the short cut, which the next match reuses.
#[derive(Default)]
pub struct Splitter<'t> {
    rows: Vec<Row<'t>>,
    /// The current case. A variable with no alternative is none of those that the rows test for.
    known: Vec<(Var, Option<&'t Alternative<'t>>)>,
    /// The rows that are left at each level of splitting, one list after the other.
    left: Vec<usize>,
    /// The same for the rows that test the variable being split, each after the number of its alternative.
    keyed: Vec<(u32, usize, &'t Alternative<'t>)>,
    steps: usize,
}

impl<'t> Splitter<'t> {
    /// Whether the match is plain, no value falls through it, and each of its branches is reached.
    pub fn is_faultless(
        &mut self,
        variables: &Variables<'_, 't>,
        lowered: &LoweredMatch<'t>,
        surroundings: &Surroundings<'t>,
    ) -> bool {
        self.rows.clear();
        self.known.clear();
        self.left.clear();
        self.keyed.clear();
        self.steps = BASE_STEPS + STEPS_PER_GUARD * lowered.guard_count as usize;
        let mut branches = lowered.clauses.iter().flat_map(|clause| clause.branches);
        if branches.any(|branch| branch.accessible_from.is_some()) || self.enter(variables, surroundings).is_none() {
            return false;
        }
        lowered.choice.arms.iter().for_each(|arm| self.add_rows(arm, true));
        self.left.extend(0..self.rows.len());
        self.cover(variables, 0).is_some() && self.rows.iter().all(|row| !row.is_awaited)
    }

    /// Starts from the case that the enclosing matches have chosen. Their earlier arms take their values first.
    fn enter(&mut self, variables: &Variables<'_, 't>, surroundings: &Surroundings<'t>) -> Option<()> {
        if surroundings.is_cut || !surroundings.excuses.is_empty() {
            return None;
        }
        for goal in &surroundings.passed {
            let (Goal::Granted(guards) | Goal::Run(guards, Want::Pass)) = *goal else { return None };
            loop {
                match self.run(variables, [guards, &[]])? {
                    Outcome::Passes => break,
                    Outcome::Fails => return None,
                    Outcome::HangsOn(test) => self.suppose(test.var, Some(test.alternative))?,
                }
            }
        }
        for goal in &surroundings.failed {
            let Goal::Skip(choice, mut at, end) = *goal else { return None };
            loop {
                at = choice.next_candidate(at, |var| self.alternative_of(var).flatten());
                let Some(arm) = choice.arms[..end].get(at) else { break };
                self.spend(1)?;
                self.add_rows(arm, false);
                at += 1;
            }
        }
        Some(())
    }

    fn add_rows(&mut self, arm: &Arm<'t>, is_awaited: bool) {
        match arm.guards {
            [patterns @ .., Guard::Any(branches)] => {
                self.rows.extend(branches.arms.iter().map(|arm| Row { guards: [patterns, arm.guards], is_awaited }));
            }
            guards => self.rows.push(Row { guards: [guards, &[]], is_awaited }),
        }
    }

    /// Shows that each value of the current case passes one of the rows in `left[start..]`.
    fn cover(&mut self, variables: &Variables<'_, 't>, mut start: usize) -> Option<()> {
        loop {
            let row = *self.left.get(start)?;
            match self.run(variables, self.rows[row].guards)? {
                Outcome::Passes => {
                    self.rows[row].is_awaited = false;
                    return Some(());
                }
                Outcome::Fails => start += 1,
                Outcome::HangsOn(test) => return self.split(variables, start, test),
            }
        }
    }

    /// Covers each case of the variable that `first` tests.
    fn split(&mut self, variables: &Variables<'_, 't>, start: usize, first: &Test<'t>) -> Option<()> {
        let (var, end, first_keyed) = (first.var, self.left.len(), self.keyed.len());
        self.spend(end - start)?;
        for at in start..end {
            let row = self.left[at];
            match self.rows[row].test_of(var) {
                Some(test) if are_rivals(test.alternative, first.alternative) => {
                    self.keyed.push((test.alternative.number, row, test.alternative));
                }
                Some(_) => return None,
                None => self.left.push(row),
            }
        }
        self.keyed[first_keyed..].sort_unstable_by_key(|&(number, row, _)| (number, row));
        let (indifferent, mut at, mut named) = (end..self.left.len(), first_keyed, 0);
        while let Some(&(number, _, alternative)) = self.keyed.get(at) {
            self.spend(indifferent.len())?;
            let mut others = indifferent.clone().peekable();
            while let Some(&(_, row, _)) = self.keyed.get(at).filter(|entry| entry.0 == number) {
                while let Some(other) = others.next_if(|&other| self.left[other] < row) {
                    self.left.push(self.left[other]);
                }
                self.left.push(row);
                at += 1;
            }
            others.for_each(|other| self.left.push(self.left[other]));
            self.cover_case(variables, indifferent.end, var, Some(alternative))?;
            named += 1;
        }
        if first.alternative.sets.first().is_none_or(|set| named < set.members.len()) {
            self.cover_case(variables, indifferent.start, var, None)?;
        }
        self.left.truncate(end);
        self.keyed.truncate(first_keyed);
        Some(())
    }

    /// Uses up the rows in `left[start..]`.
    fn cover_case(
        &mut self,
        variables: &Variables<'_, 't>,
        start: usize,
        var: Var,
        alternative: Option<&'t Alternative<'t>>,
    ) -> Option<()> {
        self.suppose(var, alternative)?;
        self.cover(variables, start)?;
        self.known.pop();
        self.left.truncate(start);
        Some(())
    }

    fn run(&mut self, variables: &Variables<'_, 't>, guards: [&'t [Guard<'t>]; 2]) -> Option<Outcome<'t>> {
        for part in guards {
            for guard in part {
                self.spend(1)?;
                let Guard::Test(test) = guard else { return None };
                is_plain(variables, test).then_some(())?;
                match self.alternative_of(test.var) {
                    _ if !test.alternative.can_fail() => {}
                    None => return Some(Outcome::HangsOn(test)),
                    Some(Some(known)) if known.number == test.alternative.number => {}
                    Some(Some(known)) => return are_rivals(known, test.alternative).then_some(Outcome::Fails),
                    Some(None) => return Some(Outcome::Fails),
                }
            }
        }
        Some(Outcome::Passes)
    }

    fn alternative_of(&self, var: Var) -> Option<Option<&'t Alternative<'t>>> {
        self.known.iter().find(|&&(other, _)| other == var).map(|&(_, alternative)| alternative)
    }

    fn suppose(&mut self, var: Var, alternative: Option<&'t Alternative<'t>>) -> Option<()> {
        (self.known.len() < MAX_KNOWN).then(|| self.known.push((var, alternative)))
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps = self.steps.checked_sub(steps)?;
        Some(())
    }
}

impl<'t> Row<'t> {
    fn test_of(&self, var: Var) -> Option<&'t Test<'t>> {
        let in_part = |part: &'t [Guard<'t>]| {
            part.iter().find_map(|guard| match guard {
                Guard::Test(test) if test.var == var => Some(test),
                _ => None,
            })
        };
        in_part(self.guards[0]).or_else(|| in_part(self.guards[1]))
    }
}

/// Whether they are constructors of one type, or both literals.
///
/// Two overloaded literals may be one value. But such a value passes more rows than either would, so it falls through
/// only if they do.
fn are_rivals(one: &Alternative<'_>, other: &Alternative<'_>) -> bool {
    one.exclusion_group() == other.exclusion_group()
        && matches!(one.kind, Kind::Literal(..)) == matches!(other.kind, Kind::Literal(..))
}

/// Whether a test can go either way, whatever the types are, and leaves nothing in doubt.
fn is_plain<'t>(variables: &Variables<'_, 't>, test: &Test<'t>) -> bool {
    let (info, alternative) = (&variables[test.var], test.alternative);
    let is_free = match info.built {
        Some((built, _)) => built.number == alternative.number && !alternative.can_fail(),
        None => !info.meets_unknown,
    };
    is_free
        && test.existentials.is_empty()
        && !variables[info.root].may_repeat
        && variables.catalogue.is_plain(alternative)
}
