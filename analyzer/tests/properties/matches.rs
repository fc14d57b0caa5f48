//! Random functions, and what running them on every value shows.

use std::collections::{BTreeMap, BTreeSet};

use crate::generate::{Generator, Scope};
use crate::harness::{Line, next_line};
use crate::pattern::{Evaluator, Pattern, Stop, Variable};
use crate::world::{BOOL, TRUE, TypeId, Value, World};

/// No function is run on more rows of arguments than this.
const MAX_ROWS: usize = 400;
const PATTERN_DEPTH: usize = 3;

/// A function's clauses, or a `case` on a variable.
pub struct Match {
    pub line: Line,
    pub columns: Vec<TypeId>,
    pub clauses: Vec<Clause>,
}

pub struct Clause {
    pub line: Line,
    pub patterns: Vec<Pattern>,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    pub line: Line,
    pub guards: Vec<Guard>,
    pub case: Option<(Variable, Match)>,
}

pub enum Guard {
    Otherwise,
    Boolean(Variable),
    Pattern(Pattern, Variable),
    Let(Variable, Variable),
}

impl Generator {
    /// Appends a function to `text`.
    pub fn function(&mut self, text: &mut String) -> Match {
        let arity = self.random.usize(1..=3);
        let columns = self.types_within(arity, MAX_ROWS);
        let name = format!("f{}", next_line(text));
        let types: Vec<&str> = columns.iter().map(|&ty| self.world.types[ty].name.as_str()).collect();
        *text += &format!("{name} :: {} -> ()\n", types.join(" -> "));
        let (line, guard_odds) = (next_line(text), if self.one_in(2) { 2 } else { usize::MAX });
        let clause = |_: usize| self.clause(text, &format!("{name} "), "=", &columns, Scope::new(), guard_odds);
        let clauses = (0..1 + line as usize % 6).map(clause).collect();
        Match { line, columns, clauses }
    }

    fn clause(
        &mut self,
        text: &mut String,
        start: &str,
        separator: &str,
        columns: &[TypeId],
        mut scope: Scope,
        guard_odds: usize,
    ) -> Clause {
        let line = next_line(text);
        let mut patterns = Vec::new();
        *text += start;
        for &ty in columns {
            let depth = if columns.len() > 1 && self.one_in(3) { 0 } else { PATTERN_DEPTH };
            let pattern = self.pattern(ty, depth, Some(&mut scope));
            *text += &format!("{} ", pattern.write(&self.world));
            patterns.push(pattern);
        }
        if !self.one_in(guard_odds) {
            return Clause { line, patterns, branches: vec![self.branch(text, separator, Vec::new(), scope)] };
        }
        *text += "\n";
        let mut branches = Vec::new();
        for _ in 0..self.random.usize(1..=3) {
            let mut scope = scope.clone();
            let guards: Vec<Guard> = (0..self.random.usize(1..=2)).map(|_| self.guard(&mut scope)).collect();
            let written: Vec<String> = guards.iter().map(|guard| guard.write(&self.world)).collect();
            *text += &format!("{}| {} ", " ".repeat(start.len() + 2), written.join(", "));
            branches.push(self.branch(text, separator, guards, scope));
        }
        Clause { line, patterns, branches }
    }

    fn guard(&mut self, scope: &mut Scope) -> Guard {
        let Some(&(variable, ty)) = self.random.choice(&*scope) else { return Guard::Otherwise };
        match self.random.usize(..10) {
            0 => Guard::Otherwise,
            1 => {
                let alias = self.fresh_variable();
                scope.push((alias, ty));
                Guard::Let(alias, variable)
            }
            2..=6 if ty == BOOL => Guard::Boolean(variable),
            _ => Guard::Pattern(self.pattern(ty, PATTERN_DEPTH, Some(scope)), variable),
        }
    }

    fn branch(&mut self, text: &mut String, separator: &str, guards: Vec<Guard>, scope: Scope) -> Branch {
        let line = next_line(text);
        let Some(&(variable, ty)) = self.random.choice(&scope).filter(|_| separator == "=" && self.one_in(5)) else {
            *text += &format!("{separator} ()\n");
            return Branch { line, guards, case: None };
        };
        let count = self.random.usize(..=3);
        *text += &format!("=\n        case x{variable} of{}\n", if count == 0 { " {}" } else { "" });
        let clause = |_: usize| self.clause(text, "          ", "->", &[ty], scope.clone(), 4);
        let case = Match { line: line + 1, columns: vec![ty], clauses: (0..count).map(clause).collect() };
        Branch { line, guards, case: Some((variable, case)) }
    }
}

impl Guard {
    fn write(&self, world: &World) -> String {
        match self {
            Guard::Otherwise => "otherwise".to_owned(),
            Guard::Boolean(variable) => format!("x{variable}"),
            Guard::Pattern(pattern, variable) => format!("{} <- x{variable}", pattern.write(world)),
            Guard::Let(alias, variable) => format!("let {{ x{alias} = x{variable} }}"),
        }
    }

    fn run(&self, evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        let (pattern, variable) = match self {
            Guard::Otherwise => return Ok(()),
            Guard::Boolean(variable) => (&Pattern::of(TRUE), variable),
            Guard::Pattern(pattern, variable) => (pattern, variable),
            Guard::Let(alias, variable) => (&Pattern::variable(*alias), variable),
        };
        let value = evaluator.variables[*variable].clone();
        evaluator.run(pattern, &value)
    }
}

impl Match {
    pub fn branches(&self) -> impl Iterator<Item = &Branch> {
        self.clauses.iter().flat_map(|clause| &clause.branches)
    }
}

/// What happened, by line, when functions were run on every row of arguments.
#[derive(Default)]
pub struct Trace {
    pub reached: BTreeSet<Line>,
    pub patterns_diverged: BTreeSet<Line>,
    pub guards_diverged: BTreeSet<Line>,
    /// The rows that fell off the end of each match that was entered.
    unmatched: BTreeMap<Line, Vec<Vec<Value>>>,
}

impl Trace {
    pub fn of(world: &World, functions: &[Match]) -> Trace {
        let (mut trace, mut evaluator) = (Trace::default(), Evaluator::new(world));
        for function in functions {
            for row in world.rows(function.columns.iter().copied()) {
                trace.run(&mut evaluator, function, row);
            }
        }
        trace
    }

    pub fn unmatched(&self, line: Line) -> &[Vec<Value>] {
        self.unmatched.get(&line).map_or(&[], Vec::as_slice)
    }

    /// The functions, and each `case` in them that some value enters.
    pub fn entered<'m>(&self, functions: &'m [Match]) -> Vec<&'m Match> {
        let live = functions.iter().flat_map(Match::branches).filter(|it| self.reached.contains(&it.line));
        functions.iter().chain(live.filter_map(|branch| Some(&branch.case.as_ref()?.1))).collect()
    }

    fn run(&mut self, evaluator: &mut Evaluator<'_>, matching: &Match, row: Vec<Value>) {
        // An empty `case` forces its scrutinee.
        if matching.clauses.is_empty() && row[0].is_bottom() {
            return;
        }
        for clause in &matching.clauses {
            match evaluator.run_row(&clause.patterns, &row) {
                Ok(()) => {}
                Err(Stop::Fails) => continue,
                Err(Stop::Diverges) => {
                    self.patterns_diverged.insert(clause.line);
                    return;
                }
            }
            for branch in &clause.branches {
                match branch.guards.iter().try_for_each(|guard| guard.run(evaluator)) {
                    Ok(()) => return self.enter(evaluator, branch),
                    Err(Stop::Fails) => {}
                    Err(Stop::Diverges) => {
                        self.guards_diverged.insert(branch.line);
                        return;
                    }
                }
            }
        }
        self.unmatched.entry(matching.line).or_default().push(row);
    }

    fn enter(&mut self, evaluator: &mut Evaluator<'_>, branch: &Branch) {
        self.reached.insert(branch.line);
        if let Some((variable, case)) = &branch.case {
            let scrutinee = evaluator.variables[*variable].clone();
            self.run(evaluator, case, vec![scrutinee]);
        }
    }
}
