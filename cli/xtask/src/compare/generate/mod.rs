//! Seeded Haskell modules. Generation follows types, so a module is valid unless it is given one deliberate fault.
//!
//! The generator predicts no verdict: GHC is the judge, also of whether a fault is one.

mod data;
mod expressions;
mod faults;
mod functions;
mod kinds;
mod patterns;
mod synonyms;
mod types;

use std::fmt::Display;
use std::path::PathBuf;

use fastrand::Rng;

use self::data::{Equation, TypeConstructor};
use self::types::{Constructor, Type};

const PERCENT_FAULTY: u32 = 20;
const PERCENT_WITH_KINDS: u32 = 50;

const EXTENSIONS: &str = "DataKinds, GADTs, LambdaCase, MultiWayIf, PatternSynonyms, RecordWildCards, TypeFamilies, \
                          UndecidableInstances, ViewPatterns";

/// With the percentage of modules that have each.
const OCCASIONAL_EXTENSIONS: [(&str, u32); 4] =
    [("OverloadedStrings", 25), ("OverloadedLists", 4), ("StrictData", 6), ("Strict", 4)];

const IMPORTS: &str = "import Data.Function ((&))
import Data.Kind (Type)
import Data.List.NonEmpty (NonEmpty (..))
import Data.String (IsString)
import Data.Void (Void)
import Data.Word (Word8)
";

struct Generator {
    random: Rng,
    names_made: u32,
    extensions: Vec<&'static str>,
    types: Vec<TypeConstructor>,
    equations: Vec<Equation>,
    constructors: Vec<Constructor>,
    /// Lists of names that a match may try to exhaust. Most have a COMPLETE pragma.
    sets: Vec<Vec<String>>,
    /// Top-level functions of one argument: name, argument and result.
    views: Vec<(String, Type, Type)>,
    declarations: Vec<String>,
    exports: Vec<String>,
}

/// One module, or one of definitions and one that matches on them.
pub fn modules(seed: u64) -> Vec<(PathBuf, String)> {
    let mut generator = Generator::new(seed);
    generator.declare_types();
    generator.declare_views();
    generator.declare_synonyms();
    let name = format!("M{seed}");
    let is_faulty = generator.chance(PERCENT_FAULTY);
    let has_kinds = generator.chance(PERCENT_WITH_KINDS);
    let is_faulty_in_kinds = is_faulty && has_kinds && generator.chance(40);
    if has_kinds {
        generator.extensions.push(kinds::EXTENSIONS);
        generator.declare_kinded(is_faulty_in_kinds);
    }
    if is_faulty && !is_faulty_in_kinds {
        generator.declare_fault();
    }
    let has_client = !is_faulty && generator.chance(15);
    let mut modules: Vec<(PathBuf, String)> = Vec::new();
    if has_client {
        modules.push(generator.finish(&name, ""));
    }
    for _ in 0..generator.random.usize(3..=6) {
        generator.declare_function();
    }
    modules.push(if has_client {
        generator.finish(&format!("{name}Client"), &format!("import {name}\n"))
    } else {
        generator.finish(&name, "")
    });
    modules
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let mut random = Rng::with_seed(seed);
        let draw = |(name, percent): (&'static str, u32)| (random.u32(..100) < percent).then_some(name);
        Generator {
            extensions: OCCASIONAL_EXTENSIONS.into_iter().filter_map(draw).collect(),
            random,
            names_made: 0,
            types: Vec::new(),
            equations: Vec::new(),
            constructors: data::library_constructors(),
            sets: Vec::new(),
            views: Vec::new(),
            declarations: Vec::new(),
            exports: Vec::new(),
        }
    }

    /// Takes the declarations and exports made so far.
    fn finish(&mut self, name: &str, import: &str) -> (PathBuf, String) {
        let extensions = join([EXTENSIONS].iter().chain(&self.extensions), ", ");
        let exports: String = self.exports.drain(..).map(|item| format!("\n  , {item}")).collect();
        let body = join(self.declarations.drain(..), "\n\n");
        let header = format!("{{-# LANGUAGE {extensions} #-}}\nmodule {name}\n  ( module {name}{exports}\n  ) where");
        (format!("{name}.hs").into(), format!("{header}\n\n{IMPORTS}{}{import}\n{body}\n", kinds::IMPORTS))
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        self.random.choice(options).cloned()
    }

    fn one_of<T: Clone, const N: usize>(&mut self, options: [T; N]) -> T {
        options[self.random.usize(..N)].clone()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names_made += 1;
        format!("{prefix}{}", self.names_made)
    }

    fn fresh_operator(&mut self) -> String {
        let symbol = |digit: char| digit.to_digit(10).and_then(|digit| "+*<>%&^/?=".chars().nth(digit as usize));
        format!(":{}", self.fresh("").chars().filter_map(symbol).collect::<String>())
    }
}

fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(separator)
}

/// Moves all lines but the first to the right.
fn hang(text: &str) -> String {
    text.replace('\n', "\n  ")
}

/// A layout block, each item on a new line, so that a line number tells clauses apart.
fn block(items: &[String]) -> String {
    items.iter().map(|item| format!("\n  {}", hang(item))).collect()
}
