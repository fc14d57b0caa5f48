//! Times the release binary, with the default rules and on all cores.
//!
//! ```sh
//! cargo bench --bench speed                  # everything that needs no input
//! cargo bench --bench speed -- folder DIR --peer 'ruff check --no-cache --select F,E9' --peer-folder PYTHON_DIR \
//!     --peer-extension py --peer-status 1
//! cargo bench --bench speed -- editor DIR
//! cargo bench --bench speed -- project --lines 20000 --peer 'ghc -fno-code {files}'
//! ```

mod editing;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/server/editor.rs"]
mod editor;
mod generated;
mod hard;
mod measure;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{fs, io};

use clap::{Args, Parser, Subcommand};
use ignore::DirEntry;

use crate::hard::{HARD_MATCHES, HardMatch};
use crate::measure::{Job, compare, sources};

const HASKELL: [&str; 3] = ["hs", "lhs", "hs-boot"];
const SCALING_LINES: [usize; 2] = [100_000, 1_000_000];
const FINDINGS: usize = 5_000;

/// Times pslint. With no command, it runs `small`, `scaling`, `findings` and `hard`
#[derive(Parser)]
struct Benchmark {
    #[command(subcommand)]
    scenario: Option<Scenario>,
    /// How many timed runs to take the median of
    #[arg(long, global = true, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Time this build of pslint instead
    #[arg(long, global = true, default_value = env!("CARGO_BIN_EXE_pslint"), hide_default_value = true)]
    binary: PathBuf,
    /// Cargo passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Scenario {
    /// Any folder, or one file with its imports
    Folder {
        path: PathBuf,
        #[command(flatten)]
        peer: Peer,
    },
    /// The server's answers to edits in a folder, and its memory after 10,000 of them
    Editor { folder: PathBuf },
    /// A generated cabal package
    Project {
        #[arg(long, default_value_t = 100_000)]
        lines: usize,
        /// Write the package into this new folder, and leave it there
        #[arg(long, value_name = "DIR")]
        keep: Option<PathBuf>,
        #[command(flatten)]
        peer: Peer,
    },
    /// An empty module, and one file of a generated package with its imports
    Small,
    /// Generated packages of 100,000 and 1,000,000 lines
    Scaling,
    /// 5,000 findings in one file, in the default format
    Findings,
    /// Each hard match at two sizes, with its verdicts checked
    Hard {
        /// Only those whose names hold this text
        #[arg(default_value = "")]
        filter: String,
    },
}

#[derive(Args)]
struct Peer {
    /// A command to time in the same run, in its folder; the word `{files}` stands for the source files there
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// The peer's folder [default: pslint's]
    #[arg(long, value_name = "DIR", requires = "peer")]
    peer_folder: Option<PathBuf>,
    /// The extension of the peer's source files [default: Haskell's]
    #[arg(long, value_name = "EXTENSION", requires = "peer")]
    peer_extension: Option<String>,
    /// The highest exit status with which the peer has done its work
    #[arg(long, value_name = "N", default_value_t = 0)]
    peer_status: i32,
}

fn main() -> ExitCode {
    let benchmark = Benchmark::parse();
    // `cargo test --all-targets` runs this too, on a debug build.
    if !benchmark.bench {
        return ExitCode::SUCCESS;
    }
    measure::print_heading();
    let all = [Scenario::Small, Scenario::Scaling, Scenario::Findings, Scenario::Hard { filter: String::new() }];
    let scenarios = benchmark.scenario.as_ref().map_or(&all[..], std::slice::from_ref);
    if let Err(error) = scenarios.iter().try_for_each(|scenario| benchmark.run(scenario)) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

impl Benchmark {
    fn run(&self, scenario: &Scenario) -> io::Result<()> {
        let scratch = tempfile::Builder::new().prefix("pslint-speed").tempdir()?;
        let scratch = scratch.path();
        match scenario {
            Scenario::Folder { path, peer } => self.beside(peer, self.job("pslint", path)?, path),
            Scenario::Project { lines, keep, peer } => {
                keep.iter().try_for_each(fs::create_dir)?;
                let folder = keep.as_deref().unwrap_or(scratch);
                generated::write(folder, *lines)?;
                self.beside(peer, self.clean_job("pslint", folder)?, folder)
            }
            Scenario::Editor { folder } => {
                let cold = compare(&mut [self.job("a cold run", folder)?], self.runs.into())?;
                editing::run(&self.binary, folder, cold[0].seconds)
            }
            Scenario::Small => self.small(scratch),
            Scenario::Scaling => self.scaling(scratch),
            Scenario::Findings => self.findings(scratch),
            Scenario::Hard { filter } => {
                let chosen = HARD_MATCHES.iter().filter(|hard| hard.name.contains(filter));
                let errors = chosen.filter_map(|hard| self.hard(hard, scratch).err());
                let errors: Vec<String> = errors.map(|error| error.to_string()).collect();
                if errors.is_empty() { Ok(()) } else { Err(io::Error::other(errors.join("\n"))) }
            }
        }
    }

    fn command(&self, path: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg(path);
        command
    }

    fn job(&self, label: &str, path: &Path) -> io::Result<Job> {
        let (_, lines) = sources(path, &HASKELL)?;
        Ok(Job { label: label.to_owned(), command: self.command(path), lines, worst_status: 1 })
    }

    /// A job that must find nothing.
    fn clean_job(&self, label: &str, path: &Path) -> io::Result<Job> {
        Ok(Job { worst_status: 0, ..self.job(label, path)? })
    }

    fn report(&self, path: &Path) -> io::Result<serde_json::Value> {
        Ok(serde_json::from_slice(&self.command(path).args(["--format", "json"]).output()?.stdout)?)
    }

    fn beside(&self, peer: &Peer, own: Job, folder: &Path) -> io::Result<()> {
        let mut jobs: Vec<Job> = [own].into_iter().chain(peer.job(folder)?).collect();
        if let [own, peer] = &compare(&mut jobs, self.runs.into())?[..] {
            println!(
                "  pslint checks {:.2} times as many lines a second",
                own.lines_per_second / peer.lines_per_second
            );
        }
        Ok(())
    }

    fn small(&self, scratch: &Path) -> io::Result<()> {
        let (empty, top) = (scratch.join("Empty.hs"), generated::write(&scratch.join("package"), SCALING_LINES[0])?);
        fs::write(&empty, "module Empty where\n")?;
        let mut jobs =
            [self.clean_job("an empty module", &empty)?, self.clean_job("one file, with its imports", &top)?];
        compare(&mut jobs, self.runs.into()).map(drop)
    }

    fn scaling(&self, scratch: &Path) -> io::Result<()> {
        let mut jobs = Vec::new();
        for lines in SCALING_LINES {
            let folder = scratch.join(lines.to_string());
            generated::write(&folder, lines)?;
            jobs.push(self.clean_job("a generated package", &folder)?);
        }
        self.growth(&mut jobs, SCALING_LINES)
    }

    fn findings(&self, scratch: &Path) -> io::Result<()> {
        let path = scratch.join("Findings.hs");
        let function = |at: usize| format!("f{at} :: Maybe Int -> Int\nf{at} (Just x) = x\n\n");
        fs::write(&path, format!("module Findings where\n{}", (0..FINDINGS).map(function).collect::<String>()))?;
        compare(&mut [self.job(&format!("{FINDINGS} findings"), &path)?], self.runs.into())?;
        let warnings = &self.report(&path)?["summary"]["warnings"];
        if warnings == FINDINGS { Ok(()) } else { Err(io::Error::other(format!("there were {warnings} findings"))) }
    }

    fn hard(&self, hard: &HardMatch, scratch: &Path) -> io::Result<()> {
        let (mut jobs, mut bytes) = (Vec::new(), [0; 2]);
        for (size, bytes) in [hard.size, 2 * hard.size].into_iter().zip(&mut bytes) {
            let (label, module) = (format!("{}, {size}", hard.name), hard.module(size));
            let path = scratch.join(format!("Hard{size}.hs"));
            fs::write(&path, &module)?;
            hard::verify(&module, &self.report(&path)?)
                .map_err(|fault| io::Error::other(format!("{label}: {fault}")))?;
            *bytes = module.len();
            jobs.push(self.job(&label, &path)?);
        }
        self.growth(&mut jobs, bytes)
    }

    /// Times a small job and a large one, whose inputs have these sizes.
    fn growth(&self, jobs: &mut [Job], [small, large]: [usize; 2]) -> io::Result<()> {
        let figures = compare(jobs, self.runs.into())?;
        println!(
            "  {:.1} times the input takes {:.1} times the time and {:.1} times the memory",
            large as f64 / small as f64,
            figures[1].seconds / figures[0].seconds,
            figures[1].peak_mebibytes / figures[0].peak_mebibytes,
        );
        Ok(())
    }
}

impl Peer {
    fn job(&self, own_folder: &Path) -> io::Result<Option<Job>> {
        let mut words = self.peer.as_deref().unwrap_or("").split_whitespace();
        let Some(program) = words.next() else { return Ok(None) };
        let folder = std::path::absolute(self.peer_folder.as_deref().unwrap_or(own_folder))?;
        let extensions = self.peer_extension.as_deref().map_or(HASKELL.to_vec(), |extension| vec![extension]);
        let (files, lines) = sources(&folder, &extensions)?;
        let mut command = Command::new(program);
        command.current_dir(folder);
        for word in words {
            if word == "{files}" {
                command.args(files.iter().map(DirEntry::path))
            } else {
                command.arg(word)
            };
        }
        Ok(Some(Job { label: program.to_owned(), command, lines, worst_status: self.peer_status }))
    }
}
