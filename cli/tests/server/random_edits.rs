//! After any series of edits, the server's findings are those of a cold run on the same texts.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};

use super::editor::position;
use super::{Editor, editor_with, seeds};
use crate::project::Project;

const STEPS: usize = 25;

/// Each file is a list of lines, and `||` separates the forms that a line can take.
const FILES: [(&str, &str); 9] = [
    (
        "src/Types.hs",
        "{-# LANGUAGE CPP, GADTs, TypeFamilies #-}
module Types where||module Types (Colour (..), Tag (..), F, Void) where||module Types (Colour (Red), F) where
||import Use||import {-# SOURCE #-} Views
#include \"extra.h\"||||||#error unfinished
data Colour = Red | Green||data Colour = Red | Green | Blue||data Colour = Red | Green | Never !Void||data Colour = Red |
data Void||data Void = Void
type family F a
type instance F Int = Void||type instance F Int = Bool||
data Tag a where { A :: Tag Int; B :: Tag Bool }||data Tag a where { A :: Tag Int; B :: Tag a }
#ifdef EXTRA
extra Red = ()
#endif",
    ),
    (
        "src/Views.hs",
        "{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module Views (module Views, module Types) where||module Views where
import Types||import Types hiding (Green)
||-- a comment that moves all below it
same :: Colour -> Colour||
same c = c||same c = other c||same _ = Red||same c = (c||same Red = Green
other c = c||other _ = Green||other c = same c
class Flag a where { flag :: a -> Bool }
instance Flag Colour where { flag Red = True; flag _ = False }||instance Flag Colour where { flag _ = True }||
unsigned = Red||unsigned = True||unsigned = A
pattern Warm :: Colour||
pattern Warm <- (same -> Red)||pattern Warm <- (same -> Green)||pattern Warm = Red||pattern Warm <- (flag -> True)
{-# COMPLETE Warm, Green #-}||{-# COMPLETE Warm #-}||",
    ),
    ("src/Views.hs-boot", "module Views where\n||data Early = One | Two"),
    (
        "src/Use.hs",
        "module Use where
import Views||import Views\nimport Types||import Missing
f :: Colour -> Int||
f Warm = 1||
f Red = 2||
f Green = 3||f _ = 3
g :: Tag Int -> ()
g A = ()
h = case unsigned of { Red -> () }||h = case unsigned of {}
k :: F Int -> ()
k x = case x of {}||k !_ = ()",
    ),
    ("test/Far.hs", "import Use\nimport Views||\nmain = case Red of { Warm -> f Red; Green -> 0 }||main = (\\Red -> ()) Red"),
    ("src/extra.h", "#define EXTRA||||#define Green Green | Grey"),
    (
        "p.cabal",
        "name: p
library
  hs-source-dirs: src
  include-dirs: src
  default-language: GHC2021||  default-language: Haskell98
  exposed-modules: Types Views Use||  exposed-modules: Types Use
  build-depends: base
||  cpp-options: -DEXTRA||  ghc-options: -Wno-overlapping-patterns",
    ),
    ("pslint.toml", "||complete = [[\"Views.Warm\", \"Types.Green\"]]||exclude = [\"src/Views.hs\"]"),
    ("test/pslint.toml", "source-dirs = [\"../src\"]||source-dirs = [\"../src\"]\ndefines = [\"EXTRA\"]"),
];

/// One file: on disk, and in the editor.
struct File {
    name: &'static str,
    forms: Vec<Vec<&'static str>>,
    lines: Vec<&'static str>,
    saved: Option<String>,
    open: Option<String>,
}

impl File {
    fn new((name, template): (&'static str, &'static str)) -> File {
        let forms: Vec<Vec<&str>> = template.lines().map(|line| line.split("||").collect()).collect();
        File { name, lines: forms.iter().map(|forms| forms[0]).collect(), forms, saved: None, open: None }
    }

    fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }

    fn vary(&mut self, random: &mut Rng) -> String {
        let line = random
            .choice((0..self.forms.len()).filter(|&line| self.forms[line].len() > 1).collect::<Vec<_>>())
            .unwrap();
        self.lines[line] = *random.choice(&self.forms[line]).unwrap();
        self.text()
    }

    fn step(&mut self, editor: &mut Editor, project: &Project, random: &mut Rng) {
        match (self.open.take(), random.u8(..12)) {
            (Some(_), 0) => editor.close(self.name),
            (Some(text), 1) => {
                self.save(Some(text.clone()), project);
                editor.notify("textDocument/didSave", json!({"textDocument": editor.document(self.name)}));
                self.open = Some(text);
            }
            (Some(old), choice) => {
                let mut new = self.vary(random);
                if choice == 2 {
                    new.insert(random.usize(..new.len()), random.choice(['(', '\n', ' ', '😀', 'x']).unwrap());
                }
                editor.change(self.name, difference(&old, &new));
                self.open = Some(new);
            }
            (None, 0..8) if self.name.contains(".hs") => {
                editor.open(self.name, &self.text());
                self.open = Some(self.text());
            }
            (None, choice) => {
                let text = (choice != 8).then(|| self.vary(random));
                self.save(text, project);
                editor.report_change(self.name);
            }
        }
    }

    fn save(&mut self, text: Option<String>, project: &Project) {
        write(project, self.name, text.as_ref());
        self.saved = text;
    }
}

fn write(project: &Project, name: &str, text: Option<&String>) {
    match text {
        Some(text) => project.write(name, text),
        None => _ = fs::remove_file(project.path(name)),
    }
}

/// The one change that turns `old` into `new`.
fn difference(old: &str, new: &str) -> Value {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(left, right)| left == right).map(|(same, _)| same.len_utf8()).sum()
    };
    let start = shared(&mut old.chars().zip(new.chars()));
    let end = shared(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    let range = json!({"start": position(old, start), "end": position(old, old.len() - end)});
    json!({"range": range, "text": new[start..new.len() - end]})
}

/// By file: the rule, message and start of each finding, with the lines of its places in other files.
type Findings = BTreeMap<String, Vec<Value>>;

fn of_server(editor: &mut Editor) -> Findings {
    editor.settle();
    let root = editor.uri("") + "/";
    let describe = |uri: &str, one: &Value| {
        let places = one["relatedInformation"].as_array().unwrap().iter().map(|related| &related["location"]);
        let from_1 = |number: &Value| number.as_u64().unwrap() + 1;
        let elsewhere =
            places.filter(|place| place["uri"] != uri).map(|place| from_1(&place["range"]["start"]["line"]));
        json!([one["code"], one["message"], from_1(&one["range"]["start"]["line"]), elsewhere.collect::<Vec<u64>>()])
    };
    let of_file = |(uri, all): (&String, &Vec<Value>)| {
        (uri.trim_start_matches(&root).to_owned(), all.iter().map(|one| describe(uri, one)).collect())
    };
    editor.pushed.iter().map(of_file).collect()
}

fn of_cold_run(copy: &Project, files: &[File]) -> Findings {
    files.iter().for_each(|file| write(copy, file.name, file.open.as_ref().or(file.saved.as_ref())));
    let mut findings = Findings::new();
    for one in copy.run("-Wall --format json").json()["findings"].as_array().unwrap() {
        let elsewhere = one["related"].as_array().unwrap().iter().filter(|place| place["file"] != one["file"]);
        let elsewhere: Vec<&Value> = elsewhere.map(|place| &place["start"]["line"]).collect();
        let described = json!([one["rule"], one["message"], one["start"]["line"], elsewhere]);
        findings.entry(one["file"].as_str().unwrap().to_owned()).or_default().push(described);
    }
    findings
}

/// Returns how often the findings changed.
fn try_series(seed: u64) -> usize {
    let (mut random, project, copy) = (Rng::with_seed(seed), Project::new(&[]), Project::new(&[]));
    let mut files = FILES.map(File::new);
    files.iter_mut().for_each(|file| file.save(Some(file.text()), &project));
    let mut editor = editor_with(&project, "server -Wall", json!({}));
    let (mut last, mut changes) = (Findings::new(), 0);
    for step in 0..STEPS {
        for _ in 0..random.usize(1..4) {
            let chosen = random.choice([0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3, 3, 4, 5, 6, 7, 8]).unwrap();
            files[chosen].step(&mut editor, &project, &mut random);
        }
        let found = of_server(&mut editor);
        assert_eq!(found, of_cold_run(&copy, &files), "PSLINT_PROPERTY_SEED={seed}, step {step}");
        changes += usize::from(std::mem::replace(&mut last, found) != last);
    }
    changes
}

#[test]
fn findings_after_edits_equal_those_of_a_cold_run() {
    let changes: usize = seeds(4).map(try_series).sum();
    assert!(changes * 5 >= STEPS * seeds(4).count(), "only {changes} steps changed the findings");
}
