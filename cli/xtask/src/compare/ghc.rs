//! Runs GHC and reads its messages.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, io};

use super::Batch;

pub const RECORD_UPDATES: &str = "incomplete-record-updates";
pub const BANGS: &str = "redundant-bang-patterns";

/// The warnings that both tools give under one name.
pub const SHARED_RULES: [&str; 6] = [
    "incomplete-patterns",
    "incomplete-uni-patterns",
    RECORD_UPDATES,
    "overlapping-patterns",
    "missing-pattern-synonym-signatures",
    BANGS,
];

/// With the default of 30 models GHC approximates, where pslint is exact. A few generated matches need over 5,000.
const OPTIONS: [&str; 6] = [
    "-fno-code",
    "-ferror-spans",
    "-fkeep-going",
    "-fmax-pmcheck-models=100000",
    "-fno-diagnostics-show-caret",
    "-fdiagnostics-color=never",
];

/// Errors that say nothing of the module: this GHC is too old for it, or lacks its imports or headers.
const NO_VERDICT: [&str; 3] = ["Unsupported extension", "Could not find module", "No such file or directory"];

pub struct Ghc {
    pub version: String,
    /// GHC 9.6 accepts the flag and never gives the warning.
    pub warns_of_record_updates: bool,
    keep: Option<PathBuf>,
}

pub struct Message {
    pub line: u32,
    pub column: u32,
    pub last_line: u32,
    pub is_error: bool,
    /// With its heading.
    pub text: String,
}

impl Message {
    pub fn rule(&self) -> Option<&'static str> {
        let heading = self.text.lines().next()?;
        SHARED_RULES.into_iter().find(|rule| heading.contains(&format!("[-W{rule}]")))
    }

    pub fn summary(&self) -> String {
        let words: Vec<&str> = self.text.lines().take(3).flat_map(str::split_whitespace).collect();
        words.get(1..).unwrap_or_default().join(" ")
    }
}

/// The messages on each target that GHC could judge.
pub type Verdicts = BTreeMap<PathBuf, Vec<Message>>;

pub fn first_error(messages: &[Message]) -> Option<&Message> {
    messages.iter().find(|message| message.is_error)
}

impl Ghc {
    pub fn find(keep: Option<PathBuf>) -> io::Result<Ghc> {
        let output = start(Command::new("ghc").arg("--numeric-version"))?;
        let version = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        let mut ghc = Ghc { version, warns_of_record_updates: false, keep: None };
        let path = PathBuf::from("Probe.hs");
        let text = "module Probe where\ndata T = A { x :: Int } | B\nf t = t { x = 1 }\n".to_owned();
        let verdicts = ghc.judge(&Batch {
            files: [(path.clone(), text)].into(),
            targets: vec![path.clone()],
            ..Batch::default()
        })?;
        let messages = verdicts.get(&path).ok_or_else(|| io::Error::other("`ghc` fails on a trivial module"))?;
        ghc.warns_of_record_updates = messages.iter().any(|message| message.rule() == Some(RECORD_UPDATES));
        Ok(Ghc { keep, ..ghc })
    }

    pub fn judge(&self, batch: &Batch) -> io::Result<Verdicts> {
        let folder = tempfile::tempdir()?;
        batch.write_to(folder.path())?;
        let mut verdicts = Verdicts::new();
        let mut pending = batch.targets.clone();
        // A fault in one header stops GHC before it compiles anything, so the rest go again while that gains ground.
        while !pending.is_empty() {
            let before = pending.len();
            verdicts.append(&mut compile(folder.path(), &pending, &batch.extensions)?);
            pending.retain(|path| !verdicts.contains_key(path));
            if pending.len() == before {
                break;
            }
        }
        if let Some(keep) = &self.keep {
            batch.write_to(keep)?;
            for (path, messages) in &verdicts {
                let text: String = messages.iter().map(|message| message.text.as_str()).collect();
                fs::write(keep.join(path).with_extension("stderr"), text)?;
            }
        }
        let is_no_verdict = |message: &Message| NO_VERDICT.iter().any(|words| message.text.contains(words));
        verdicts.retain(|_, messages| !messages.iter().any(is_no_verdict));
        Ok(verdicts)
    }
}

fn start(command: &mut Command) -> io::Result<Output> {
    command.output().map_err(|error| io::Error::other(format!("cannot run `ghc` from the PATH: {error}")))
}

fn compile(folder: &Path, targets: &[PathBuf], extensions: &[String]) -> io::Result<Verdicts> {
    let roots: BTreeSet<&Path> = targets.iter().flat_map(|path| path.ancestors().skip(1)).collect();
    let roots = roots.into_iter().filter(|root| !root.as_os_str().is_empty());
    let output = start(
        Command::new("ghc")
            .current_dir(folder)
            .args(OPTIONS)
            .args(SHARED_RULES.map(|rule| format!("-W{rule}")))
            .args(roots.map(|root| format!("-i{}", root.display())))
            .args(extensions.iter().map(|extension| format!("-X{extension}")))
            .args(targets),
    )?;
    let progress = String::from_utf8_lossy(&output.stdout);
    let compiled: BTreeMap<&str, &Path> = progress.lines().filter_map(compiled_module).collect();
    let complaints = String::from_utf8_lossy(&output.stderr);
    // GHC does not say which module made it panic.
    if complaints.contains("panic!") {
        if targets.len() == 1 {
            return Ok(Verdicts::new());
        }
        let (first, second) = targets.split_at(targets.len() / 2);
        return Ok(compile(folder, first, extensions)?
            .into_iter()
            .chain(compile(folder, second, extensions)?)
            .collect());
    }
    let mut verdicts = messages(&complaints, &compiled);
    let compiled: Vec<&Path> = compiled.into_values().collect();
    for &path in &compiled {
        verdicts.entry(path.to_owned()).or_default();
    }
    verdicts.retain(|path, messages| {
        targets.contains(path) && (compiled.contains(&path.as_path()) || first_error(messages).is_some())
    });
    Ok(verdicts)
}

/// From `[1 of 2] Compiling A ( A.hs, nothing )`.
fn compiled_module(line: &str) -> Option<(&str, &Path)> {
    let (name, rest) = line.split_once("Compiling ")?.1.split_once("( ")?;
    Some((name.trim(), Path::new(rest.split_once(',')?.0)))
}

fn messages(output: &str, modules: &BTreeMap<&str, &Path>) -> Verdicts {
    let mut verdicts = Verdicts::new();
    let mut current: Option<&mut Message> = None;
    for line in output.lines() {
        if let Some((path, message)) = heading(line, modules) {
            let messages = verdicts.entry(path).or_default();
            messages.push(message);
            current = messages.last_mut();
        }
        if let Some(message) = &mut current {
            message.text.extend([line, "\n"]);
        }
    }
    verdicts
}

/// From `A.hs:8:1-5: warning: …` or `A.hs:(8,1)-(9,5): error: …`. Of an explicit builder GHC 9.6 says only `A:1:1`,
/// which is taken to span the module.
fn heading(line: &str, modules: &BTreeMap<&str, &Path>) -> Option<(PathBuf, Message)> {
    let (place, rest) = line.split_once(": ")?;
    let (file, span) = place.split_once(':')?;
    let numbers = span.split(|character: char| !character.is_ascii_digit());
    let numbers: Vec<u32> = numbers.filter_map(|number| number.parse().ok()).collect();
    let (path, line, last_line) = match (modules.get(file), &numbers[..]) {
        (Some(&path), _) => (path, 0, u32::MAX),
        (None, &[line, _, last_line, _]) => (Path::new(file), line, last_line),
        (None, _) => (Path::new(file), *numbers.first()?, numbers[0]),
    };
    let is_error = rest.starts_with("error");
    let message =
        Message { line, column: numbers.get(1).copied().unwrap_or(1), last_line, is_error, text: String::new() };
    (is_error || rest.starts_with("warning")).then(|| (path.to_owned(), message))
}
