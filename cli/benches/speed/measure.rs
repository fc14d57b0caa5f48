//! Times commands, and prints the figures.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io};

use ignore::{DirEntry, Walk};
use wait4::Wait4;

pub struct Job {
    pub label: String,
    pub command: Command,
    /// How many lines it checks.
    pub lines: usize,
    /// A higher exit status means that the command did not do its work.
    pub worst_status: i32,
}

pub struct Figures {
    pub seconds: f64,
    pub lines_per_second: f64,
    pub peak_mebibytes: f64,
}

pub fn print_heading() {
    println!("{:<44} {:>9} {:>10} {:>10} {:>9}", "", "lines", "median ms", "lines/s", "peak MiB");
}

/// Runs the jobs in turn, so that a busy machine slows them alike. One more run comes first, and warms the file cache.
pub fn compare(jobs: &mut [Job], runs: usize) -> io::Result<Vec<Figures>> {
    let mut samples: Vec<Vec<(Duration, u64)>> = vec![Vec::new(); jobs.len()];
    for _ in 0..=runs {
        for (job, samples) in jobs.iter_mut().zip(&mut samples) {
            samples.push(job.run()?);
        }
    }
    let report = |(job, samples): (&Job, &mut Vec<(Duration, u64)>)| {
        let timed = &mut samples[1..];
        timed.sort();
        let seconds = timed[runs / 2].0.as_secs_f64();
        let peak_bytes = timed.iter().map(|&(_, bytes)| bytes).max().unwrap_or(0);
        let (lines_per_second, peak_mebibytes) = (job.lines as f64 / seconds, peak_bytes as f64 / f64::from(1 << 20));
        let (label, lines, milliseconds) = (&job.label, job.lines, seconds * 1000.0);
        println!("{label:<44} {lines:>9} {milliseconds:>10.1} {lines_per_second:>10.0} {peak_mebibytes:>9.1}");
        Figures { seconds, lines_per_second, peak_mebibytes }
    };
    Ok(jobs.iter().zip(&mut samples).map(report).collect())
}

impl Job {
    /// The wall time, and the peak resident memory in bytes.
    fn run(&mut self) -> io::Result<(Duration, u64)> {
        let failure = |cause: String| io::Error::other(format!("{}: {cause}", self.label));
        let command = self.command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let ended = command.spawn().map_err(|error| failure(error.to_string()))?.wait4()?;
        let elapsed = start.elapsed();
        match ended.status.code() {
            Some(status) if status <= self.worst_status => Ok((elapsed, ended.rusage.maxrss)),
            _ => Err(failure(ended.status.to_string())),
        }
    }
}

/// The files under `path` with one of these extensions, leaving out what git ignores, and their lines in all.
pub fn sources(path: &Path, extensions: &[&str]) -> io::Result<(Vec<DirEntry>, usize)> {
    let (mut files, mut lines) = (Vec::new(), 0);
    for entry in Walk::new(path) {
        let entry = entry.map_err(io::Error::other)?;
        let extension = entry.path().extension().unwrap_or_default();
        if entry.path().is_file() && extensions.iter().any(|&wanted| extension == wanted) {
            lines += fs::read(entry.path())?.iter().filter(|&&byte| byte == b'\n').count();
            files.push(entry);
        }
    }
    Ok((files, lines))
}
