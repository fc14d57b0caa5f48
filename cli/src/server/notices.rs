//! What the server has to say besides findings. It says each thing once, for as long as it stays true.

use rustc_hash::FxHashSet;

use super::protocol::Severity;
use crate::error::Error;

#[derive(Default)]
pub struct Notices {
    unsent: Vec<(Severity, String)>,
    /// What has come up since the project was last read, and what came up in the reading before that.
    current: FxHashSet<String>,
    previous: FxHashSet<String>,
}

impl Notices {
    pub fn add(&mut self, kind: Severity, text: String) {
        if self.current.insert(text.clone()) && !self.previous.contains(&text) {
            self.unsent.push((kind, text));
        }
    }

    /// The value, or else a notice of the error.
    pub fn unless_failed<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.add(Severity::Error, error.in_one_line())).ok()
    }

    /// The project is about to be read again.
    pub fn start_over(&mut self) {
        self.previous = std::mem::take(&mut self.current);
    }

    pub fn take(&mut self) -> Vec<(Severity, String)> {
        std::mem::take(&mut self.unsent)
    }
}
