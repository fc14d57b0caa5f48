//! Has GHC run the values that pslint's own rules show, on seeded generated programs.
//!
//! ```text
//! cargo xtask witnesses --count 100
//! ```
//!
//! Each finding becomes a Haskell expression that is true if the program behaves as the finding says. The programs are
//! those of the evaluator's property test, in which every value of a type can be listed.

#[allow(dead_code)]
#[path = "../../../analyzer/tests/properties/views/carriers.rs"]
mod carriers;
#[allow(dead_code)]
#[path = "../../../analyzer/tests/properties/views/program.rs"]
mod program;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use clap::Args;
use pslint_analyzer::driver::{self, Outcome, Questions, Target};
use pslint_analyzer::facts::{BrokenBuilder, Escape, ModuleFacts, Shadowed};
use pslint_analyzer::files::Memory;
use pslint_analyzer::project::Settings;
use pslint_analyzer::span::Span;

use self::carriers::{Carrier, Value};
use self::program::{HEADER, Program};

/// What the claims are written with. `loops` waits a twentieth of a second.
const SUPPORT: &str = "module Support where
import Control.Exception
import System.IO.Unsafe (unsafePerformIO)
import System.Timeout (timeout)
crashes, loops :: a -> Bool
crashes x = unsafePerformIO (handle (\\(PatternMatchFail _) -> pure True) (False <$ evaluate x))
loops x = unsafePerformIO (handle (\\NonTermination -> pure True) (null <$> timeout 50000 (evaluate x)))
allOfSome :: [Bool] -> Bool
allOfSome results = not (null results) && and results
";

#[derive(Args)]
pub struct Arguments {
    /// The seed of the first program
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many programs to generate
    #[arg(long, default_value_t = 100)]
    count: u64,
    /// Write the modules here, and leave them
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

/// What one finding says, as a Haskell expression of type `Bool`.
struct Claim {
    kind: &'static str,
    place: String,
    code: String,
}

/// Whether GHC confirms every claim.
pub fn run(arguments: &Arguments) -> io::Result<bool> {
    let scratch = tempfile::tempdir()?;
    let folder = arguments.keep.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder)?;
    fs::write(folder.join("Support.hs"), SUPPORT)?;
    let (mut claims, mut imports, mut lists) = (Vec::new(), String::new(), Vec::new());
    for seed in arguments.seed..arguments.seed + arguments.count {
        let program = Program::generate(seed);
        let found = claims_about(&program)?;
        fs::write(folder.join(format!("Views{seed}.hs")), &program.views)?;
        fs::write(folder.join(format!("Uses{seed}.hs")), &program.uses)?;
        fs::write(folder.join(format!("Claims{seed}.hs")), claims_module(&program, &found))?;
        imports += &format!("import qualified Claims{seed}\n");
        lists.push(format!("Claims{seed}.claims"));
        claims.extend(found);
    }
    fs::write(folder.join("Main.hs"), format!("{imports}main = mapM_ print (concat [{}])\n", lists.join(", ")))?;
    let output = Command::new("ghc").args(["-w", "-e", "main", "Main.hs"]).current_dir(folder).output()?;
    let results: Vec<bool> = String::from_utf8_lossy(&output.stdout).lines().map(|line| line == "True").collect();
    if results.len() != claims.len() {
        return Err(io::Error::other(format!(
            "GHC did not run every claim:\n{}",
            String::from_utf8_lossy(&output.stderr)
        )));
    }
    let mut tally: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for (claim, &holds) in claims.iter().zip(&results) {
        let (confirmed, all) = tally.entry(claim.kind).or_default();
        (*confirmed, *all) = (*confirmed + usize::from(holds), *all + 1);
        if !holds {
            println!("{}: GHC refutes this {}: {}", claim.place, claim.kind, claim.code);
        }
    }
    tally.iter().for_each(|(kind, (confirmed, all))| println!("{kind}: {confirmed} of {all} confirmed"));
    Ok(results.iter().all(|&holds| holds))
}

fn write(Value(name, fields): &Value) -> String {
    let head = if *name == ":" { "(:)" } else { name };
    format!("({head}{})", fields.iter().map(|field| format!(" {}", write(field))).collect::<String>())
}

fn claims_module(program: &Program, claims: &[Claim]) -> String {
    let seed = program.seed;
    let mut text =
        format!("{HEADER}module Claims{seed} where\nimport Support\nimport Uses{seed}\nimport Views{seed}\n");
    for carrier in &program.carriers {
        let values: Vec<String> = Program::values(carrier).iter().map(write).collect();
        text += &format!("every{0} :: [{0}]\nevery{0} = [{1}]\n", carrier.name, values.join(", "));
    }
    let codes: Vec<&str> = claims.iter().map(|claim| claim.code.as_str()).collect();
    text + &format!("claims :: [Bool]\nclaims =\n  [ {}\n  ]\n", codes.join("\n  , "))
}

fn claims_about(program: &Program) -> io::Result<Vec<Claim>> {
    let modules = [("Views", &program.views), ("Uses", &program.uses)];
    let path = |name: &str| Path::new("/").join(format!("{name}{}.hs", program.seed));
    let files = Memory::new(modules.map(|(name, text)| (path(name), text)));
    let targets = modules.iter().map(|(name, _)| Target { path: path(name), contents: None }).collect();
    let run = driver::check(&files, &Settings::default(), targets, &|_, _| Questions::default(), &|_, outcome| outcome);
    let mut claims = Vec::new();
    for outcome in run.map_err(|error| io::Error::other(error.to_string()))?.results {
        let Outcome::Checked(facts) = outcome else { return Err(io::Error::other(format!("{outcome:?}"))) };
        add_claims(program, &facts, &mut claims);
    }
    Ok(claims)
}

fn add_claims(program: &Program, facts: &ModuleFacts, claims: &mut Vec<Claim>) {
    let line = |span: Span| facts.source.position(span.start).0;
    // A finding that names no instance, or no known one, cannot be put to GHC and so counts as refuted.
    let mut add = |kind, span, code: Option<String>| {
        claims.push(Claim {
            kind,
            place: format!("{}.hs:{}", facts.name, line(span)),
            code: code.unwrap_or("False".to_owned()),
        });
    };
    for set in &facts.found.unsound_sets {
        let members = program.pragmas.iter().filter(|(at, _)| *at == line(set.pragma)).flat_map(|(_, members)| members);
        let arms: String = members.map(|&at| format!("{}{{}} -> False; ", program.synonyms[at].name)).collect();
        add(
            "false pragma",
            set.pragma,
            for_each_value(program, &set.escape, &format!("case v of {{ {arms}_ -> True }}")),
        );
    }
    for site in &facts.found.crash_sites {
        let function = program.functions.iter().find(|function| function.clauses[0].0 == line(site.span));
        let code = function.and_then(|it| for_each_value(program, &site.escape, &format!("crashes ({} v)", it.name)));
        add("crash site", site.span, code);
    }
    for dead in &facts.found.shadowed {
        add("shadowed clause", dead.span, never_chosen(program, dead, line(dead.span)));
    }
    for builder in &facts.found.broken_builders {
        add("broken builder", builder.equation, program.carrier_at(&builder.instances).map(|it| breaks(builder, it)));
    }
    for builder in &facts.found.looping_builders {
        let arity = program.synonyms.iter().find(|synonym| synonym.name == builder.name).map(|synonym| synonym.arity);
        let call = |arity| format!("loops ({}{} :: {})", builder.name, " True".repeat(arity), program.carriers[0].name);
        add("looping builder", builder.equation, arity.map(call));
    }
}

/// Each value shown stands for some values of its type, and `test` holds of every such `v`.
fn for_each_value(program: &Program, escape: &Escape, test: &str) -> Option<String> {
    let name = program.carrier_at(&escape.instances)?.name;
    let claim = |value: &String| format!("allOfSome [{test} | v@({value}) <- every{name}]");
    Some(escape.values.iter().map(claim).collect::<Vec<String>>().join(" && "))
}

/// No value reaches the clause at any instance, though the example matches its pattern at one.
fn never_chosen(program: &Program, dead: &Shadowed, line: u32) -> Option<String> {
    let (function, at) =
        program.functions.iter().find_map(|it| Some((it, it.clauses.iter().position(|(other, _)| *other == line)?)))?;
    let (name, pattern) = (&function.name, program.write_use(&function.clauses[at].1));
    let is_dead =
        |carrier: &&Carrier| format!("and [crashes ({name} v) || {name} v /= {at} | v <- every{}]", carrier.name);
    let mut parts: Vec<String> = program.carriers.iter().map(is_dead).collect();
    if let Some(example) = &dead.example {
        let carrier = program.carrier_at(&dead.instances)?.name;
        parts.push(format!(
            "allOfSome [case v of {{ {pattern} -> True; _ -> False }} | v@({example}) <- every{carrier}]"
        ));
    }
    Some(parts.join(" && "))
}

/// The arguments in a finding are `a`, `b`, `_` or constructors of `Bool`.
fn breaks(builder: &BrokenBuilder, carrier: &Carrier) -> String {
    let result = match &builder.trip.matched {
        Some(matched) => {
            let returned = matched.split(' ').skip(1).enumerate();
            let variables: String = returned.clone().map(|(at, _)| format!(" r{at}")).collect();
            let tests: Vec<String> =
                returned.filter(|&(_, it)| it != "_").map(|(at, it)| format!("r{at} == {it}")).collect();
            format!("{}{variables} -> and [{}]; _ -> False", builder.name, tests.join(", "))
        }
        None => format!("{}{{}} -> False; _ -> True", builder.name),
    };
    let call = builder.trip.call.replace('_', "True");
    format!("and [case ({call} :: {}) of {{ {result} }} | a <- [False, True], b <- [False, True]]", carrier.name)
}
