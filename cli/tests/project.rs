//! A project in a temporary folder, and a run of pslint in it.

use std::fmt;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// One decided match and no finding.
pub const CLEAN: &str = "f :: Bool -> Int\nf True = 1\nf False = 0\n";
/// One `incomplete-patterns`, at 2:1.
pub const INCOMPLETE: &str = "f :: Bool -> Int\nf True = 1\n";
/// One fixable finding.
pub const UNSIGNED: &str = "{-# LANGUAGE PatternSynonyms #-}\nmodule A where\n\n-- | Café.\npattern Yes = True\n";

pub struct Project {
    folder: TempDir,
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project { folder: tempfile::tempdir().unwrap() };
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` holds the arguments, separated by spaces. Nothing of the developer's environment gets through.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pslint"));
        command.args(line.split_whitespace()).current_dir(self.path("")).env_clear().stdin(Stdio::null());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    pub fn run_in(&self, folder: &str, line: &str) -> Run {
        Run::of(self.command(line).current_dir(self.path(folder)))
    }

    pub fn pipe(&self, input: &str, line: &str) -> Run {
        let mut command = self.command(line);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Run::from(child.wait_with_output().unwrap())
    }

    /// Each finding as "file:line rule", from a run that did its job.
    pub fn findings(&self, line: &str) -> Vec<String> {
        self.run(&format!("--format json {line}")).findings()
    }

    /// The file of each finding.
    pub fn reported(&self, line: &str) -> Vec<String> {
        self.findings(line).iter().map(|finding| finding.rsplit_once(':').unwrap().0.to_owned()).collect()
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        Run::from(command.output().unwrap())
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("not JSON:\n{self}"))
    }

    pub fn findings(&self) -> Vec<String> {
        assert!(self.status < 2, "{self}");
        let describe = |one: &Value| {
            format!("{}:{} {}", one["file"].as_str().unwrap(), one["start"]["line"], one["rule"].as_str().unwrap())
        };
        self.json()["findings"].as_array().unwrap().iter().map(describe).collect()
    }

    /// Asserts the exit status, and that standard error holds `words`.
    #[track_caller]
    pub fn ends(&self, status: i32, words: &str) {
        assert!(self.status == status && self.stderr.contains(words), "expected {status} and {words:?}:\n{self}");
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { status: output.status.code().unwrap(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "exit status {}\n----- stdout\n{}----- stderr\n{}", self.status, self.stdout, self.stderr)
    }
}
