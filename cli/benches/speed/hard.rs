//! Matches that are hard for a coverage checker, at any size, and what must be found in them.

use serde_json::Value;

pub struct HardMatch {
    pub name: &'static str,
    /// The size at which it is timed.
    pub size: usize,
    /// Writes the declarations. A line that must get a finding ends in a comment that names the rule.
    declarations: fn(usize) -> String,
}

pub const HARD_MATCHES: [HardMatch; 13] = [
    HardMatch { name: "enumeration", size: 5_000, declarations: enumeration },
    HardMatch { name: "diagonal", size: 5_000, declarations: diagonal },
    HardMatch { name: "string literals", size: 5_000, declarations: string_literals },
    HardMatch { name: "synonyms in one set", size: 5_000, declarations: synonyms },
    HardMatch { name: "pattern guards", size: 3_000, declarations: pattern_guards },
    HardMatch { name: "strict fields", size: 200, declarations: strict_fields },
    HardMatch { name: "operator chain", size: 50_000, declarations: operator_chain },
    HardMatch { name: "list pattern", size: 50_000, declarations: list_pattern },
    HardMatch { name: "false pragmas", size: 500, declarations: false_pragmas },
    HardMatch { name: "series I", size: 200, declarations: series_i },
    HardMatch { name: "series S", size: 200, declarations: series_s },
    HardMatch { name: "series T", size: 200, declarations: series_t },
    HardMatch { name: "series V", size: 30, declarations: series_v },
];

const INCOMPLETE: &str = " -- incomplete-patterns";
const REDUNDANT: &str = " -- overlapping-patterns";

impl HardMatch {
    pub fn module(&self, size: usize) -> String {
        format!("{{-# LANGUAGE PatternSynonyms #-}}\nmodule Hard where\n{}", (self.declarations)(size))
    }
}

/// Requires of pslint's JSON report that every match is decided, and that the findings are those that the module marks.
pub fn verify(module: &str, report: &Value) -> Result<(), String> {
    let mark = |(at, line): (usize, &str)| Some(format!("{} {}", at + 1, line.split_once(" -- ")?.1));
    let expected: Vec<String> = module.lines().enumerate().filter_map(mark).collect();
    let describe = |finding: &Value| format!("{} {}", finding["start"]["line"], finding["rule"].as_str().unwrap_or(""));
    let found: Vec<String> = report["findings"].as_array().into_iter().flatten().map(describe).collect();
    if report["summary"]["undecided_matches"] != 0 || report["summary"]["decided_matches"] == 0 {
        return Err(format!("not decided: {} {}", report["undecided"], report["failures"]));
    }
    if found != expected {
        return Err(format!("expected {expected:?}, found {:?}", &found[..found.len().min(10)]));
    }
    Ok(())
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<String>>().join(separator)
}

/// A function `f`. `mark` ends its first clause.
fn function(signature: &str, mark: &str, count: usize, patterns: impl Fn(usize) -> String) -> String {
    let clause = |at: usize| format!("f {} = {at}{}\n", patterns(at), if at == 0 { mark } else { "" });
    format!("f :: {signature} -> Int\n{}", joined(count, "", clause))
}

fn constructors(size: usize) -> String {
    format!("data T\n  = {}\n", joined(size, "\n  | ", |at| format!("C{at}")))
}

fn enumeration(size: usize) -> String {
    let clauses = function("T", "", size, |at| format!("C{at}"));
    format!("{}{clauses}f _ = 0{REDUNDANT}\n", constructors(size))
}

fn diagonal(size: usize) -> String {
    let clauses = function("T -> T", INCOMPLETE, size, |at| format!("C{at} C{at}"));
    format!("{}{clauses}f C1 C1 = 0{REDUNDANT}\n", constructors(size))
}

fn string_literals(size: usize) -> String {
    let literal = |at: usize| format!("\"application/vnd.example.document-{at}\"");
    format!("{}f {} = 0{REDUNDANT}\n", function("String", INCOMPLETE, size, literal), literal(size / 2))
}

fn synonyms(size: usize) -> String {
    let definitions = joined(size, "", |at| format!("pattern P{at} :: T\npattern P{at} = C{at}\n"));
    let members = joined(size, "\n  , ", |at| format!("P{at}"));
    let clauses = function("T", "", size, |at| format!("P{at}"));
    format!("{}{definitions}{{-# COMPLETE {members} #-}}\n{clauses}f P1 = 0{REDUNDANT}\n", constructors(size))
}

/// `f` chains its guards in one branch, and `g` from branch to branch.
fn pattern_guards(size: usize) -> String {
    let chain = joined(size, "\n  , ", |at| format!("Just x{} <- step x{at}", at + 1));
    let branch = |at: usize| format!("  | Just y <- lookup {at} table = y");
    format!(
        "step :: Int -> Maybe Int\nstep = Just\n\
         f :: Int -> Int\nf x0{INCOMPLETE}\n  | {chain} = x{size}\n\
         g :: [(Int, Int)] -> Int\ng table{INCOMPLETE}\n{}\n{}{REDUNDANT}\n",
        joined(size, "\n", branch),
        branch(size / 2),
    )
}

fn strict_fields(size: usize) -> String {
    let fields = joined(size, "\n  , ", |at| format!("field{at} :: !Bool"));
    let clauses = function("R", "", size, |at| format!("R{{field{at} = True}}"));
    let rest = joined(size, " ", |_| "False".to_owned());
    format!("data R = R\n  {{ {fields}\n  }}\n{clauses}f (R {rest}) = 0\nf _ = 0{REDUNDANT}\n")
}

/// The missing case makes the checker infer the chain's type too.
fn operator_chain(size: usize) -> String {
    let terms = joined(size, "\n  ", |at| format!("{} x", ["+", "*", "-"][at % 3]));
    let items = joined(size, "\n  ", |_| "x :".to_owned());
    format!("f :: Maybe Int -> (Int, [Int])\nf (Just x) = (x{INCOMPLETE}\n  {terms},\n  {items} [])\n")
}

fn list_pattern(size: usize) -> String {
    format!("f :: [Int] -> Int\nf [{INCOMPLETE}\n  {}] = 1\n", joined(size, ",\n  ", |_| "1".to_owned()))
}

/// Each pragma could be completed from all the other synonyms.
fn false_pragmas(size: usize) -> String {
    let synonym = |at: usize| {
        let pragma = format!("{{-# COMPLETE P{at} #-}} -- unsound-complete");
        format!("pattern P{at} :: T\npattern P{at} = {}\n{pragma}\n", ["A", "B", "C"][at % 3])
    };
    format!("data T = A | B | C\n{}f :: T -> Int\nf P0 = 0\n", joined(size, "", synonym))
}

/// One of the series of matrices in Maranget's "Warnings for pattern matching".
fn matrix(rows: usize, columns: usize, mark: &str, cell: impl Fn(usize, usize) -> &'static str) -> String {
    let signature = joined(columns, " -> ", |_| "T".to_owned());
    let row = |row: usize| joined(columns, " ", |column| cell(row, column).to_owned());
    format!("data T = A | B\n{}", function(&signature, mark, rows, row))
}

fn series_i(size: usize) -> String {
    matrix(size, size, INCOMPLETE, |row, column| if row == column { "A" } else { "_" })
}

/// `A A` in each pair of columns, then `A B` in all of them.
fn series_s(size: usize) -> String {
    matrix(size + 1, 2 * size, INCOMPLETE, |row, column| match row {
        _ if row == size => ["A", "B"][column % 2],
        _ if row == column / 2 => "A",
        _ => "_",
    })
}

/// All `A` and all `B`, in ever fewer of the last columns.
fn series_t(size: usize) -> String {
    matrix(2 * size, size, "", |row, column| if column < row / 2 { "_" } else { ["A", "B"][row % 2] })
}

/// Blocks of ever fewer columns. Each has one row of `A`, and under it a diagonal of `B`.
fn series_v(size: usize) -> String {
    let places_in = |block: usize| (0..size - block).map(move |offset| (block, offset));
    let places: Vec<(usize, usize)> = (0..size).flat_map(places_in).collect();
    matrix(size + 1, places.len(), INCOMPLETE, |row, column| match places[column] {
        (block, _) if row == block => "A",
        (block, offset) if row == block + 1 + offset => "B",
        _ => "_",
    })
}
