//! Feeds mutated files to one stage of pslint, and saves those that make it panic, hang or point outside the text.
//!
//! ```sh
//! cargo xtask --optimised fuzz pipeline --seconds 600 [FOLDER]...
//! ```
//!
//! `cargo test --workspace` runs a few seeded rounds of each stage.

mod corpus;
mod index;
mod mutate;
mod targets;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use clap::Args;
use fastrand::Rng;

use self::corpus::{Corpus, Input};
use self::targets::Stage;

/// One input that takes longer than this counts as a hang.
const PATIENCE: Duration = Duration::from_secs(10);

/// Where the last panic was. The analyzer catches its own, and says nothing of those in imported modules.
static PANIC_SITE: Mutex<Option<String>> = Mutex::new(None);

#[derive(Args)]
pub struct Arguments {
    stage: Stage,
    /// Folders of files to mutate, besides `samples/`
    folders: Vec<PathBuf>,
    /// How long to run
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// The same seed and folders give the same inputs
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Where to save the inputs that fail
    #[arg(long, default_value = "target/fuzz-failures")]
    output: PathBuf,
}

/// Whether it found no fault.
pub fn run(arguments: &Arguments) -> io::Result<bool> {
    let (stage, seed) = (arguments.stage, arguments.seed);
    let corpus = Corpus::read(stage, &arguments.folders)?;
    let name = format!("{stage:?}-{seed}").to_lowercase();
    // Each input is written before it is tried, so that it outlives a hang, a stack overflow or a lack of memory.
    let running = arguments.output.join(format!("{name}-running"));
    fs::create_dir_all(&arguments.output)?;
    let record = File::create(&running)?;
    panic::set_hook(Box::new(|panic| {
        *PANIC_SITE.lock().expect("no holder of the lock panics") = panic.location().map(ToString::to_string);
    }));
    let heartbeat = start_watchdog(running.clone());
    let try_input = |input: &Input| {
        (&record).rewind()?;
        (&record).write_all(&input.bytes)?;
        record.set_len(input.bytes.len() as u64)?;
        heartbeat.send(input.path.clone()).map_err(io::Error::other)?;
        io::Result::Ok(fault_of(stage, input, &corpus))
    };

    let (start, mut random) = (Instant::now(), Rng::with_seed(seed));
    let (mut faults, mut rounds, mut accepted) = (BTreeSet::new(), 0_u64, 0_u64);
    while start.elapsed().as_secs() < arguments.seconds {
        let input = mutate::mutant(&corpus, &mut random);
        rounds += 1;
        match try_input(&input)? {
            Ok(is_accepted) => accepted += u64::from(is_accepted),
            Err(fault) if faults.insert(fault.clone()) => {
                let fails = |smaller: &Input| matches!(try_input(smaller), Ok(Err(other)) if other == fault);
                let input = mutate::shrink(input, fails);
                let saved = arguments.output.join(format!("{name}-{rounds}"));
                let saved = saved.with_extension(input.extension());
                fs::write(&saved, &input.bytes)?;
                println!("{}: {fault} (from {})", saved.display(), input.path.display());
            }
            Err(_) => {}
        }
    }
    fs::remove_file(running)?;
    let (files, found) = (corpus.seeds.len(), faults.len());
    println!("{name}: {rounds} inputs from {files} files, {accepted} of them well-formed; {found} faults");
    Ok(found == 0)
}

fn fault_of(stage: Stage, input: &Input, corpus: &Corpus) -> Result<bool, String> {
    let result = panic::catch_unwind(|| stage.run(input, &corpus.files));
    match PANIC_SITE.lock().expect("no holder of the lock panics").take() {
        Some(site) => Err(format!("a panic at {site}")),
        None => result.unwrap_or(Err("a panic")).map_err(str::to_owned),
    }
}

/// Ends the process unless it is told of a new input often enough.
fn start_watchdog(running: PathBuf) -> Sender<PathBuf> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut origin = PathBuf::new();
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(path) => origin = path,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => break,
            }
        }
        println!("{}: no answer in {PATIENCE:?} (from {})", running.display(), origin.display());
        process::exit(1);
    });
    sender
}
