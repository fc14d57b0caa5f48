//! Runs the analyzer and the rules on files held in memory.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use pslint_analyzer::driver::{self, Outcome, Target};
use pslint_analyzer::facts::{GhcOptions, ModuleFacts};
use pslint_analyzer::files::Memory;
use pslint_analyzer::project::Settings;
use pslint_lints::selection::Selection;
use pslint_lints::{Linted, lint};

/// These stand in for the `pslint.toml` of that folder, which only the command line reads.
pub const OPT_IN: &str = "/samples/opt-in";
const CLOSED_TYPES: [&str; 3] = ["Signal", "Data.Ord.Ordering", "Elsewhere.Bool"];

/// Texts by absolute path.
pub type Files = BTreeMap<PathBuf, String>;

pub struct Checked {
    pub path: PathBuf,
    pub facts: Box<ModuleFacts>,
    pub linted: Linted,
}

impl Checked {
    /// From 1.
    pub fn line_at(&self, offset: u32) -> u32 {
        self.facts.source.position(offset).0
    }

    pub fn rules(&self) -> Vec<&'static str> {
        self.linted.findings.iter().map(|finding| finding.rule).collect()
    }

    /// A line of a failure report.
    pub fn remark(&self, line: u32, remark: &str) -> String {
        format!("{}:{line}: {remark}", self.path.strip_prefix("/").unwrap_or(&self.path).display())
    }
}

/// All of `samples/`, as if it lay at `/samples`, where no package around the checkout can bear on it.
pub fn samples() -> Files {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut files = Files::new();
    let mut pending = vec![PathBuf::from("samples")];
    while let Some(path) = pending.pop() {
        let on_disk = checkout.join(&path);
        if on_disk.is_file() {
            files.insert(Path::new("/").join(path), fs::read_to_string(on_disk).expect("a sample is UTF-8"));
        } else if !path.ends_with("dist-newstyle") {
            for entry in fs::read_dir(on_disk).expect("the folder is readable") {
                pending.push(path.join(entry.expect("the entry is readable").file_name()));
            }
        }
    }
    files
}

pub fn with_crlf(files: &Files) -> Files {
    files.iter().map(|(path, text)| (path.clone(), text.replace('\n', "\r\n"))).collect()
}

/// Checks each Haskell file. `base` comes between the package's options and the file's, as the command line does.
pub fn check(files: &Files, base: &(dyn Fn(&mut Selection) + Sync)) -> Vec<Checked> {
    let is_haskell =
        |path: &&PathBuf| matches!(path.extension().and_then(OsStr::to_str), Some("hs" | "lhs" | "hs-boot"));
    let paths: Vec<&PathBuf> = files.keys().filter(is_haskell).collect();
    let select = |index: usize, options: &GhcOptions| {
        let mut selection = Selection::default();
        selection.apply_ghc_options(&options.package, options.version);
        if paths[index].starts_with(OPT_IN) {
            selection.apply_flag("-Wrefutable-do-bind").expect("the rule exists");
        }
        base(&mut selection);
        selection.apply_ghc_options(&options.file, options.version);
        selection
    };
    let questions = |index: usize, options: &GhcOptions| select(index, options).questions();
    let report = |index: usize, outcome: Outcome| match outcome {
        Outcome::Checked(facts) => {
            let linted = lint(&facts, paths[index], select(index, &facts.ghc_options));
            Ok(Checked { path: paths[index].clone(), facts, linted })
        }
        other => Err(format!("{} was not checked: {other:?}", paths[index].display())),
    };
    let targets = paths.iter().map(|&path| Target { path: path.clone(), contents: None }).collect();
    let settings = Settings { closed_types: CLOSED_TYPES.map(str::to_owned).into(), ..Settings::default() };
    let run = driver::check(&Memory::new(files.clone()), &settings, targets, &questions, &report)
        .expect("the project is valid");
    assert_eq!(run.warnings, [""; 0]);
    run.results.into_iter().collect::<Result<Vec<Checked>, String>>().expect("every file is checked")
}

pub fn check_by_default(files: &Files) -> Vec<Checked> {
    check(files, &|_| {})
}

pub fn one_file(text: &str) -> Files {
    Files::from([(PathBuf::from("/Example.hs"), text.to_owned())])
}

pub fn check_text(text: &str) -> Checked {
    check_by_default(&one_file(text)).remove(0)
}

#[track_caller]
pub fn assert_no_faults(faults: &[String]) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
