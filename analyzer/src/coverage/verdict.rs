//! The questions asked about one lowered match.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::Kind;
use super::guards::{Arm, Choice, Force, Guard, Test, Var, for_each_guard};
use super::model::Stance;
use super::search::{Goal, Solver, Want};
use super::witness::{MAX_SHOWN, Reader, Value};
use super::{Answer, Dead, Missing, Verdict};
use crate::facts::{Cause, MatchKind, UnreachableReason};
use crate::resolve::DefId;
use crate::span::Span;

/// Explanations are a courtesy: they get few steps, and look at few models and clauses.
const EXPLANATION_STEPS: u64 = 20_000;
const MAX_MODELS_READ: usize = 60;
const MAX_CLAUSES_TRIED: usize = 64;
const MAX_CLAUSES_NAMED: usize = 8;

pub struct LoweredMatch<'t> {
    pub kind: MatchKind,
    pub span: Span,
    pub columns: Vec<Var>,
    /// One arm a clause: its patterns, then the choice among its branches.
    pub choice: &'t Choice<'t>,
    pub clauses: Vec<LoweredClause<'t>>,
    pub guard_count: u32,
}

pub struct LoweredClause<'t> {
    pub span: Span,
    pub patterns: &'t [Guard<'t>],
    pub choice: &'t Choice<'t>,
    pub branches: &'t [LoweredBranch],
}

#[derive(Clone, Copy)]
pub struct LoweredBranch {
    pub span: Span,
    /// How many of its guards come before a `considerAccessible`.
    pub restart: Option<usize>,
    /// Its right-hand side is a call of `error`, so its author knows that it is dead.
    pub crashes: bool,
}

/// What the enclosing matches say: guards that passed, and earlier clauses that failed.
#[derive(Default)]
pub struct Surroundings<'t> {
    pub passed: Vec<Goal<'t>>,
    pub failed: Vec<Goal<'t>>,
    /// The patterns of earlier statements. They excuse a missing case, but make no branch dead.
    pub bound: Vec<Goal<'t>>,
}

impl<'t> Surroundings<'t> {
    /// The goals of a question, between what passed and what failed around it.
    pub fn goals(&self, first: &[Goal<'t>], last: &[Goal<'t>]) -> Vec<Goal<'t>> {
        [&self.passed, first, last, &self.failed].concat()
    }
}

#[derive(Clone, Copy, Default)]
pub struct Extras<'x> {
    pub bangs: bool,
    /// Branches of which to ask whether the match needs them.
    pub suspected: &'x [Span],
}

struct Judge<'j, 'e, 't> {
    solver: &'j mut Solver<'e, 't>,
    lowered: &'j LoweredMatch<'t>,
    around: &'j Surroundings<'t>,
    verdict: Verdict<'t>,
}

pub fn judge<'t>(
    solver: &mut Solver<'_, 't>,
    lowered: &LoweredMatch<'t>,
    around: &Surroundings<'t>,
    extras: Extras<'_>,
) -> Verdict<'t> {
    solver.allow(lowered.guard_count);
    let verdict = Verdict::open(lowered.kind.clone(), lowered.span);
    let mut judge = Judge { solver, lowered, around, verdict };
    let open = judge.follow_one_model();
    let restarts = judge.first_restart();
    judge.solver.model.spells_out = true;
    judge.find_missing(restarts);
    judge.solver.model.spells_out = false;
    if lowered.kind != MatchKind::RecordUpdate {
        for (clause, branch) in open.into_iter().filter(|&place| restarts.is_none_or(|first| place <= first)) {
            judge.decide_branch(clause, branch);
        }
    }
    // GHC calls no bang redundant in a clause that is, so a doubt about a clause extends to its bangs.
    if extras.bangs && judge.verdict.doubt.is_none() && !judge.meets_wrapped_constructor() {
        judge.find_redundant_bangs();
    }
    judge.find_demanded(extras.suspected);
    judge.verdict
}

/// The first few values for `columns` in the models of some goals.
pub fn examples<'t>(solver: &mut Solver<'_, 't>, goals: &[Goal<'t>], columns: &[Var], steps: u64) -> Missing<'t> {
    let mut missing = Missing::default();
    let mut models = 0;
    solver.enumerate(goals, steps.saturating_add(EXPLANATION_STEPS), |model| {
        let mut reader = Reader { model, pragmas: Vec::new() };
        for row in reader.rows(columns.iter().copied().map(Some), 0) {
            if !missing.rows.iter().any(|earlier| subsumes(earlier, &row)) {
                missing.rows.push(row);
            }
        }
        for set in reader.pragmas {
            missing.pragmas.extend(missing.pragmas.iter().all(|other| other.number != set.number).then_some(set));
        }
        models += 1;
        missing.rows.len() > MAX_SHOWN || models == MAX_MODELS_READ
    });
    missing.more = missing.rows.len() > MAX_SHOWN;
    missing.rows.truncate(MAX_SHOWN);
    if missing.rows.is_empty() {
        missing.rows.push(vec![Value::Any; columns.len()]);
    }
    missing
}

fn subsumes(general: &[Value<'_>], specific: &[Value<'_>]) -> bool {
    general.iter().zip(specific).all(|pair| match pair {
        (Value::Any, _) => true,
        (Value::Built(one, these), Value::Built(other, those)) => one == other && subsumes(these, those),
        (Value::Constant(one), Value::Constant(other)) => one == other,
        (Value::Except(these), Value::Except(those)) => these == those,
        _ => false,
    })
}

impl<'t> Judge<'_, '_, 't> {
    fn ask(&mut self, first: &[Goal<'t>], last: &[Goal<'t>]) -> Answer {
        let goals = self.around.goals(first, last);
        self.solver.exists(&goals)
    }

    fn note_doubt(&mut self, cause: Cause) {
        if self.verdict.doubt.is_none() || cause == Cause::UnknownType {
            self.verdict.doubt = Some(cause);
        }
    }

    /// Walks one model down the match, failing each branch in turn. Most branches are shown reachable on the way,
    /// in linear time; returns the others.
    fn follow_one_model(&mut self) -> Vec<(usize, usize)> {
        let lowered = self.lowered;
        self.solver.restart(Stance::Sceptical);
        let mut alive = self.solver.extend(&self.around.passed) && self.solver.extend(&self.around.failed);
        let mut open = Vec::new();
        for (at, (clause, whole)) in lowered.clauses.iter().zip(lowered.choice.arms).enumerate() {
            let mark = self.solver.model.mark();
            let mut inside = alive && self.solver.extend(&[Goal::Run(clause.patterns, Want::Pass)]);
            for (number, arm) in clause.choice.arms.iter().enumerate() {
                if !(inside && self.solver.allows(&[Goal::Run(arm.guards, Want::Pass)])) {
                    open.push((at, number));
                }
                inside = inside
                    && number + 1 < clause.choice.arms.len()
                    && self.solver.extend(&[Goal::Run(arm.guards, Want::Fail)]);
            }
            self.solver.model.undo(mark);
            alive =
                alive && at + 1 < lowered.clauses.len() && self.solver.extend(&[Goal::Run(whole.guards, Want::Fail)]);
        }
        open
    }

    /// After `considerAccessible`, GHC forgets all that it knew. Finds the first branch where values then fall through.
    fn first_restart(&mut self) -> Option<(usize, usize)> {
        let lowered = self.lowered;
        let places = lowered
            .clauses
            .iter()
            .enumerate()
            .flat_map(|(at, clause)| (0..clause.branches.len()).map(move |number| (at, number)));
        places.into_iter().find(|&(at, number)| {
            let clause = &lowered.clauses[at];
            clause.branches[number].restart.is_some_and(|skipped| {
                self.solver.exists(&[Goal::Run(&clause.choice.arms[number].guards[skipped..], Want::Fail)])
                    != Answer::No
            })
        })
    }

    fn find_missing(&mut self, restart: Option<(usize, usize)>) {
        let lowered = self.lowered;
        let end = lowered.clauses.len();
        let mut goals = match restart {
            Some((at, number)) => {
                let clause = &lowered.clauses[at];
                let skipped = clause.branches[number].restart.unwrap_or(0);
                let own = Goal::Run(&clause.choice.arms[number].guards[skipped..], Want::Fail);
                vec![
                    own,
                    Goal::Skip(clause.choice, number + 1, clause.branches.len()),
                    Goal::Skip(lowered.choice, at + 1, end),
                ]
            }
            None if end == 0 => {
                let forced = lowered.columns.iter().map(|&column| Guard::Force(column, Force::EmptyCase));
                self.around.goals(&[Goal::Run(self.solver.model.catalogue.engine.list(forced), Want::Pass)], &[])
            }
            // A last clause that cannot fail needs no search.
            None if lowered.choice.arms.last().is_some_and(|arm| !arm.guards.iter().any(Guard::can_fail)) => {
                self.verdict.is_total = true;
                return;
            }
            None => self
                .around
                .goals(&[], &[Goal::Skip(lowered.choice.shortest_first(self.solver.model.catalogue), 0, end)]),
        };
        if restart.is_none() {
            goals.splice(..0, self.around.bound.iter().copied());
        }
        let before = self.solver.steps;
        match self.solver.exists(&goals) {
            Answer::No => {
                self.verdict.is_total = true;
                if self.around.passed.is_empty() && self.around.bound.is_empty() {
                    self.verdict.trusted = std::mem::take(&mut self.solver.model.exhausted_pragmas);
                }
            }
            Answer::Unsure(cause) => self.note_doubt(cause),
            // GHC confuses such a value with the constructor inside it, and finds nothing missing.
            Answer::Yes if self.meets_wrapped_constructor() => {
                self.note_doubt(Cause::UnknownType);
            }
            // Of an unfolded match, nobody reads the examples.
            Answer::Yes if !self.solver.model.trusts_pragmas => self.verdict.missing = Some(Missing::default()),
            Answer::Yes => {
                let steps = (before - self.solver.steps) * 4;
                let can_fall = |clause: &LoweredClause<'t>| {
                    clause.choice.arms.iter().all(|arm| arm.guards.iter().any(Guard::can_fail))
                };
                let guarded = lowered.clauses.iter().any(can_fall);
                self.verdict.missing =
                    Some(Missing { guarded, ..examples(self.solver, &goals, &lowered.columns, steps) });
                self.verdict.groups = synonym_groups(lowered.choice);
            }
        }
    }

    fn meets_wrapped_constructor(&self) -> bool {
        let vars = &self.solver.model.vars;
        let mut found = self.lowered.columns.iter().any(|&column| vars.wraps_constructor(column));
        for arm in self.lowered.choice.arms {
            for_each_guard(arm.guards, &mut |guard| found |= vars.is_unwrapped_by(guard));
        }
        found
    }

    fn earlier(&self, at: usize, number: usize) -> [Goal<'t>; 2] {
        [Goal::Skip(self.lowered.clauses[at].choice, 0, number), Goal::Skip(self.lowered.choice, 0, at)]
    }

    fn own(&self, at: usize, number: usize, want: Want) -> [Goal<'t>; 2] {
        let clause = &self.lowered.clauses[at];
        [Goal::Run(clause.patterns, Want::Pass), Goal::Run(clause.choice.arms[number].guards, want)]
    }

    fn decide_branch(&mut self, at: usize, number: usize) {
        let clause = &self.lowered.clauses[at];
        if clause.branches[number].restart.is_some() {
            return;
        }
        match self.ask(&self.own(at, number, Want::Pass), &self.earlier(at, number)) {
            Answer::Yes => return,
            Answer::Unsure(cause) => return self.note_doubt(cause),
            Answer::No => {}
        }
        let pragmas = std::mem::take(&mut self.solver.model.exhausted_pragmas);
        let steps = std::mem::replace(&mut self.solver.steps, EXPLANATION_STEPS);
        let inaccessible = self.guards_diverge(at, number);
        self.solver.steps = EXPLANATION_STEPS;
        let reason = self.explain(at, number);
        self.verdict.dead.push(Dead { span: clause.branches[number].span, inaccessible, reason, pragmas });
        // If the patterns force and all branches are dead, one branch must stay to keep them.
        let dead =
            self.verdict.dead.len().checked_sub(clause.branches.len()).filter(|_| number + 1 == clause.branches.len());
        if let Some(first) = dead.filter(|&first| self.verdict.dead[first].span == clause.branches[0].span)
            && !self.verdict.dead[first..].iter().any(|dead| dead.inaccessible)
        {
            self.solver.steps = EXPLANATION_STEPS;
            self.verdict.dead[first].inaccessible = self.patterns_diverge(at);
        }
        self.solver.steps = steps;
    }

    fn patterns_diverge(&mut self, at: usize) -> bool {
        let own = Goal::Run(self.lowered.clauses[at].patterns, Want::Diverge);
        self.has_example(&[own], &[Goal::Skip(self.lowered.choice, 0, at)])
    }

    fn guards_diverge(&mut self, at: usize, number: usize) -> bool {
        self.has_example(&self.own(at, number, Want::Diverge), &self.earlier(at, number))
    }

    /// Whether a value that meets the goals can be spelt out in full.
    fn has_example(&mut self, first: &[Goal<'t>], last: &[Goal<'t>]) -> bool {
        self.solver.model.spells_out = true;
        let answer = self.ask(first, last);
        self.solver.model.spells_out = false;
        answer == Answer::Yes
    }

    fn explain(&mut self, at: usize, number: usize) -> UnreachableReason {
        let (lowered, own) = (self.lowered, self.own(at, number, Want::Pass));
        if self.solver.exists(&own) == Answer::No {
            return UnreachableReason::Impossible;
        }
        if !self.around.passed.is_empty()
            && self.solver.exists(&[own, self.earlier(at, number)].concat()) == Answer::Yes
        {
            return UnreachableReason::Enclosing;
        }
        let clause = &lowered.clauses[at];
        let branches = clause.choice.arms[..number].iter().zip(clause.branches).map(|(arm, branch)| (arm, branch.span));
        let key = lowered.choice.arms[at].key();
        let relation = |arm: &Arm<'t>| match (key, arm.key()) {
            (Some(one), Some(other)) if one.var == other.var && one.alternative.number == other.alternative.number => {
                Some(true)
            }
            (Some(one), Some(other))
                if one.var == other.var
                    && one.alternative.family().is_some_and(|family| other.alternative.family() == Some(family)) =>
            {
                None
            }
            _ => Some(false),
        };
        let clauses = |same_key: bool| {
            let earlier = lowered.choice.arms[..at].iter().zip(&lowered.clauses);
            earlier.filter(move |(arm, _)| relation(arm) == Some(same_key)).map(|(arm, clause)| (arm, clause.span))
        };
        let candidates = || branches.clone().rev().chain(clauses(true)).chain(clauses(false)).take(MAX_CLAUSES_TRIED);
        let mut answer = |arm: &Arm<'t>, want: Want| self.solver.exists(&[own[0], own[1], Goal::Run(arm.guards, want)]);
        if let Some((_, span)) = candidates().find(|(arm, _)| answer(arm, Want::Fail) == Answer::No) {
            return UnreachableReason::Covered(vec![span]);
        }
        let overlapping = candidates().filter(|(arm, _)| answer(arm, Want::Pass) != Answer::No);
        let mut spans: Vec<Span> = overlapping.map(|(_, span)| span).take(MAX_CLAUSES_NAMED).collect();
        if spans.is_empty() {
            // A COMPLETE set can end a match although none of its members overlaps this clause.
            spans.extend(lowered.clauses[..at].iter().map(|clause| clause.span).take(MAX_CLAUSES_NAMED));
        }
        spans.sort();
        if spans.is_empty() { UnreachableReason::Enclosing } else { UnreachableReason::Covered(spans) }
    }

    fn find_redundant_bangs(&mut self) {
        for (at, clause) in self.lowered.clauses.iter().enumerate() {
            let is_redundant = |verdict: &Verdict<'t>, branch: &LoweredBranch| {
                verdict.dead.iter().any(|dead| dead.span == branch.span && !dead.inaccessible)
            };
            if clause.branches.iter().all(|branch| is_redundant(&self.verdict, branch)) {
                continue;
            }
            self.judge_bangs(&[], clause.patterns, &self.earlier(at, 0));
            for (number, arm) in clause.choice.arms.iter().enumerate() {
                let is_dead = self.verdict.dead.iter().any(|dead| dead.span == clause.branches[number].span);
                if !is_dead || self.guards_diverge(at, number) {
                    self.judge_bangs(clause.patterns, arm.guards, &self.earlier(at, number));
                }
            }
        }
    }

    fn judge_bangs(&mut self, before: &'t [Guard<'t>], guards: &'t [Guard<'t>], earlier: &[Goal<'t>]) {
        for (at, guard) in guards.iter().enumerate() {
            if let Guard::Force(var, Force::Bang(Some(span))) = *guard
                && self.ask(
                    &[Goal::Run(before, Want::Pass), Goal::Run(&guards[..at], Want::Pass), Goal::Bottom(var)],
                    earlier,
                ) == Answer::No
            {
                self.verdict.redundant_bangs.push(span);
            }
        }
    }

    fn find_demanded(&mut self, suspected: &[Span]) {
        let lowered = self.lowered;
        for (at, clause) in lowered.clauses.iter().enumerate().filter(|_| !suspected.is_empty()) {
            for (number, branch) in
                clause.branches.iter().enumerate().filter(|(_, branch)| suspected.binary_search(&branch.span).is_ok())
            {
                let (mut has_synonym, mut can_fail) = (false, false);
                for guards in [clause.patterns, clause.choice.arms[number].guards] {
                    for_each_guard(guards, &mut |guard| {
                        has_synonym |=
                            matches!(guard, Guard::Test(test) if matches!(test.alternative.kind, Kind::Synonym(..)));
                        can_fail |= guard.can_fail();
                    });
                }
                let later = [
                    Goal::Skip(clause.choice, number + 1, clause.branches.len()),
                    Goal::Skip(lowered.choice, at + 1, lowered.clauses.len()),
                ];
                let others = [self.earlier(at, number), later].concat();
                if (!has_synonym || branch.crashes)
                    && (!can_fail
                        || self.verdict.missing.is_none()
                            && self.ask(&self.own(at, number, Want::Pass), &others) != Answer::No)
                {
                    self.verdict.demanded.push(branch.span);
                }
            }
        }
    }
}

fn synonym_groups<'t>(choice: &'t Choice<'t>) -> Vec<Vec<DefId>> {
    let mut groups: Vec<(bool, Vec<DefId>)> = Vec::new();
    let (mut by_var, mut seen) = (FxHashMap::default(), FxHashSet::default());
    for arm in choice.arms {
        for_each_guard(arm.guards, &mut |guard| {
            if let Guard::Test(Test { var, alternative, .. }) = guard
                && seen.insert((*var, alternative.number))
            {
                let at = *by_var.entry(*var).or_insert(groups.len());
                groups.resize(groups.len().max(at + 1), (false, Vec::new()));
                groups[at].0 |= matches!(alternative.kind, Kind::Synonym(..));
                groups[at].1.extend(alternative.def());
            }
        });
    }
    groups.into_iter().filter_map(|(has_synonym, members)| has_synonym.then_some(members)).collect()
}
