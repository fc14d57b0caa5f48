//! The judge: puts questions about one lowered match to the solver, and makes a verdict of the answers.
//!
//! It knows guard trees and goals, and nothing of Haskell's syntax or of how the solver searches.

mod bangs;
mod branches;
mod completion;
mod leftovers;
mod missing;
mod plain;
mod verdict;

use self::bangs::has_written_bang;
pub use self::leftovers::leftovers;
pub use self::missing::unmatched_constructors;
pub use self::plain::Splitter;
pub use self::verdict::{Completion, Dead, Missing, Selection, Verdict};
use super::ghc;
use super::guards::LoweredMatch;
use super::solve::{Answer, Budget, Demand, Goal, Question, Reply, Solver, Want};
use crate::facts::{Cause, MatchKind, UnreachableReason};
use crate::span::Span;

/// What the enclosing matches say: guards that passed, and earlier clauses that failed.
#[derive(Default)]
pub struct Surroundings<'t> {
    pub passed: Vec<Goal<'t>>,
    pub failed: Vec<Goal<'t>>,
    /// What holds for certain, but this version of GHC may not know. It excuses a missing case, and makes no branch dead.
    pub excuses: Vec<Goal<'t>>,
    /// A limit left out some of the enclosing matches.
    pub is_cut: bool,
}

impl<'t> Surroundings<'t> {
    /// The goals of a question, between what passed and what failed around it.
    fn around(&self, first: &[Goal<'t>], last: &[Goal<'t>]) -> Vec<Goal<'t>> {
        [&self.passed, first, last, &self.failed].concat()
    }
}

/// What the caller asks for, beyond the usual verdict.
#[derive(Clone, Copy, Default)]
pub struct Extras<'x> {
    pub bangs: bool,
    /// Branches of which to ask whether the match needs them.
    pub suspected: &'x [Span],
    /// The verdict will be kept only if it is quiet, so the first finding or doubt about types ends the work.
    pub is_screening: bool,
}

/// A branch of a match. Places are ordered as in the source.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    clause: usize,
    branch: usize,
}

struct Judge<'j, 'e, 't> {
    solver: &'j mut Solver<'t>,
    /// What all questions have in common.
    basis: Question<'j, 'e, 't>,
    budget: Budget,
    lowered: &'j LoweredMatch<'t>,
    surroundings: &'j Surroundings<'t>,
    is_screening: bool,
    verdict: Verdict<'t>,
}

/// Each question is `basis` with goals of its own.
pub fn judge<'j, 't>(
    solver: &'j mut Solver<'t>,
    basis: Question<'j, '_, 't>,
    lowered: &'j LoweredMatch<'t>,
    surroundings: &'j Surroundings<'t>,
    extras: Extras<'_>,
) -> Verdict<'t> {
    let budget = Budget::for_match(basis.variables.catalogue.engine, lowered.guard_count);
    let verdict = Verdict::open(lowered.kind.clone(), lowered.span);
    let mut judge = Judge { solver, basis, budget, lowered, surroundings, is_screening: extras.is_screening, verdict };
    let restart = judge.first_restart();
    judge.find_missing(restart);
    if lowered.kind != MatchKind::RecordUpdate && !judge.has_seen_enough() {
        for place in judge.follow_one_model() {
            if restart.is_some_and(|restart| place > restart) || judge.has_seen_enough() {
                break;
            }
            judge.decide_branch(place);
        }
    }
    if judge.has_seen_enough() {
        judge.verdict.wants_types = true;
        return judge.verdict;
    }
    if extras.bangs && judge.verdict.liveness_doubt.is_some() && has_written_bang(lowered) {
        judge.verdict.doubt = judge.verdict.doubt.take().or(judge.verdict.liveness_doubt.clone());
    }
    if extras.bangs && judge.verdict.doubt.is_none() && !ghc::confuses_newtype_in(basis.variables, lowered) {
        judge.find_redundant_bangs();
    }
    judge.find_demanded(extras.suspected);
    judge.doubt_dead_surroundings();
    // A lazy pattern that misses no value does no harm, even if there is none to match.
    if lowered.kind == MatchKind::LazyPattern && judge.verdict.missing.is_none() {
        judge.verdict.dead.clear();
    }
    judge.verdict
}

/// Whether some value may get through these surroundings.
pub fn may_be_reached<'t>(
    solver: &mut Solver<'t>,
    basis: Question<'_, '_, 't>,
    surroundings: &Surroundings<'t>,
) -> bool {
    let mut budget = Budget::for_match(basis.variables.catalogue.engine, 0);
    solver.ask(Question { goals: &surroundings.around(&[], &[]), ..basis }, &mut budget).answer != Answer::No
}

/// Whether GHC may find that no value gets through these surroundings; see `ghc::SEES_UNPROVED_BRANCH`.
pub fn may_be_found_dead<'t>(
    solver: &mut Solver<'t>,
    basis: Question<'_, '_, 't>,
    surroundings: &Surroundings<'t>,
) -> bool {
    basis.variables.catalogue.engine.reset_budget();
    lacks_proof(solver, Question { goals: &surroundings.around(&[], &[]), ..basis })
}

/// Whether all that a question needs is at hand, and still no value can be proved to meet its goals.
fn lacks_proof<'t>(solver: &mut Solver<'t>, question: Question<'_, '_, 't>) -> bool {
    let mut budget = Budget::FOR_PROOF;
    let reply = solver.ask(Question { demand: Demand::Proof, ..question }, &mut budget);
    matches!(reply.answer, Answer::No | Answer::Unsure(Cause::Compiler))
        || ghc::may_empty_any_type(question.variables.catalogue)
}

impl<'t> Judge<'_, '_, 't> {
    fn ask(&mut self, demand: Demand, goals: &[Goal<'t>]) -> Reply<'t> {
        self.solver.ask(Question { goals, demand, ..self.basis }, &mut self.budget)
    }

    /// Whether any value meets the goals, whatever the surroundings say.
    fn exists(&mut self, goals: &[Goal<'t>]) -> Answer {
        self.ask(Demand::Model, goals).answer
    }

    /// Whether any value that reaches the match meets the goals.
    fn exists_here(&mut self, first: &[Goal<'t>], last: &[Goal<'t>]) -> Answer {
        self.exists(&self.surroundings.around(first, last))
    }

    /// Whether GHC may look further than is usual for it, and find that no value meets the goals.
    fn may_be_ruled_out(&mut self, goals: &[Goal<'t>]) -> bool {
        lacks_proof(self.solver, Question { goals, ..self.basis })
    }

    /// Does work that can change no verdict, on a budget of its own.
    fn explaining<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let left = std::mem::replace(&mut self.budget, Budget::FOR_EXPLANATION);
        let result = work(self);
        self.budget = left;
        result
    }

    fn has_seen_enough(&self) -> bool {
        self.is_screening && !self.verdict.is_quiet()
    }

    fn note_doubt(&mut self, cause: Cause) {
        self.verdict.wants_types |= matches!(cause, Cause::UnknownType | Cause::Compiler);
        if self.verdict.doubt.is_none() || cause == Cause::UnknownType {
            self.verdict.doubt = Some(cause);
        }
    }

    /// The goals that every branch before this one fails.
    fn earlier(&self, Place { clause, branch }: Place) -> [Goal<'t>; 2] {
        [Goal::Skip(self.lowered.clauses[clause].choice, 0, branch), Goal::Skip(self.lowered.choice, 0, clause)]
    }

    /// The goals that every branch after this one fails.
    fn later(&self, Place { clause, branch }: Place) -> [Goal<'t>; 2] {
        let (lowered, own) = (self.lowered, &self.lowered.clauses[clause]);
        [
            Goal::Skip(own.choice, branch + 1, own.branches.len()),
            Goal::Skip(lowered.choice, clause + 1, lowered.clauses.len()),
        ]
    }

    /// The goals that a branch's patterns match, and that its guards do what is wanted.
    fn own(&self, Place { clause, branch }: Place, want: Want) -> [Goal<'t>; 2] {
        let clause = &self.lowered.clauses[clause];
        [Goal::Run(clause.patterns, Want::Pass), Goal::Run(clause.choice.arms[branch].guards, want)]
    }

    /// If the match itself may lie in dead code, its surroundings rule nothing out; see `ghc::starts_afresh`.
    fn doubt_dead_surroundings(&mut self) {
        if self.verdict.dead.is_empty() || self.surroundings.passed.is_empty() && self.surroundings.failed.is_empty() {
            return;
        }
        let is_by_surroundings = |dead: &Dead<'t>| matches!(dead.reason, UnreachableReason::Enclosing);
        let in_question =
            |goal: Goal<'t>| if let Goal::Granted(guards) = goal { Goal::Run(guards, Want::Pass) } else { goal };
        let goals: Vec<Goal<'t>> = self.surroundings.around(&[], &[]).into_iter().map(in_question).collect();
        match self.exists(&goals) {
            Answer::No => self.verdict.withhold(Cause::Compiler),
            Answer::Unsure(cause) if self.verdict.dead.iter().any(is_by_surroundings) => {
                self.verdict.dead.retain(|dead| !is_by_surroundings(dead));
                self.verdict.redundant_bangs.clear();
                self.verdict.doubt = Some(cause);
            }
            _ => {}
        }
    }
}

fn places(lowered: &LoweredMatch<'_>) -> impl Iterator<Item = Place> {
    let counts = lowered.clauses.iter().map(|clause| clause.branches.len());
    counts.enumerate().flat_map(|(clause, count)| (0..count).map(move |branch| Place { clause, branch }))
}
