//! A counter on the terminal, for a run that is long enough to make someone wonder.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self};
use std::time::Duration;

use crate::terminal::{self, Stream};

const FIRST_SHOWN: Duration = Duration::from_secs(1);
const REDRAWN: Duration = Duration::from_millis(100);

/// How often a line is added to a log, which cannot be redrawn.
const LOGGED: Duration = Duration::from_secs(10);

/// Runs `work`, which counts the files that it has finished.
pub fn show_during<R>(total: usize, work: impl FnOnce(&AtomicUsize) -> R) -> R {
    if !Stream::Error.is_terminal() {
        return work(&AtomicUsize::new(0));
    }
    let line = |done: usize| format!("Checking: {done} of {total} files done");
    watch(work, |finished, done| draw(finished, FIRST_SHOWN, done, line, terminal::tell))
}

/// Runs `work`, which counts the modules that it has read. That can take minutes, so a log gets a line now and then.
pub fn show_reading<R>(total: usize, work: impl FnOnce(&AtomicUsize) -> R) -> R {
    let line = |done: usize| format!("Reading: {done} of {total} modules done");
    watch(work, |finished, done| {
        if Stream::Error.is_terminal() {
            return draw(finished, FIRST_SHOWN, done, line, terminal::tell);
        }
        while finished.recv_timeout(LOGGED) == Err(RecvTimeoutError::Timeout) {
            terminal::tell(&(line(done.load(Ordering::Relaxed)) + "\n"));
        }
    })
}

fn watch<R>(work: impl FnOnce(&AtomicUsize) -> R, show: impl FnOnce(&Receiver<()>, &AtomicUsize) + Send) -> R {
    let done = &AtomicUsize::new(0);
    thread::scope(|scope| {
        // Dropping the sender ends the drawing, on a panic too.
        let (_running, finished) = mpsc::channel();
        scope.spawn(move || show(&finished, done));
        work(done)
    })
}

fn draw(
    finished: &Receiver<()>,
    mut wait: Duration,
    done: &AtomicUsize,
    describe: impl Fn(usize) -> String,
    mut write: impl FnMut(&str),
) {
    let mut width = 0;
    while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let line = format!("\r{}", describe(done.load(Ordering::Relaxed)));
        write(&line);
        (width, wait) = (line.len() - 1, REDRAWN);
    }
    if width > 0 {
        write(&format!("\r{:width$}\r", ""));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_draws_a_line_and_wipes_it() {
        let (running, finished) = mpsc::channel();
        let (mut running, mut screen) = (Some(running), String::new());
        draw(
            &finished,
            Duration::ZERO,
            &AtomicUsize::new(3),
            |done| format!("Checking: {done} of 7 files done"),
            |text| {
                screen.push_str(text);
                running.take();
            },
        );
        assert_eq!(screen, format!("\rChecking: 3 of 7 files done\r{:27}\r", ""));
    }

    #[test]
    fn a_short_run_draws_nothing() {
        let (_, finished) = mpsc::channel();
        draw(&finished, FIRST_SHOWN, &AtomicUsize::new(0), |done| done.to_string(), |text| panic!("drew {text:?}"));
    }
}
