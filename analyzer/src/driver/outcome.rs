//! What can become of a file.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::facts::{ModuleFacts, Skipped};

/// What became of one target.
#[derive(Debug)]
pub enum Outcome {
    Checked(Box<ModuleFacts>),
    /// Not plain Haskell, or not built on this platform; no fault.
    Skipped(Skipped),
    /// Unreadable, past a limit, or a defect in pslint. The text names the cause.
    Failed(String),
}

/// Why a file gave no module, or is not checked.
#[derive(Clone)]
pub enum Refusal {
    Skipped(Skipped),
    Failed(String),
}

impl From<Refusal> for Outcome {
    fn from(refusal: Refusal) -> Outcome {
        match refusal {
            Refusal::Skipped(reason) => Outcome::Skipped(reason),
            Refusal::Failed(message) => Outcome::Failed(message),
        }
    }
}

/// Keeps a defect that one file brings out from ending the run.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Refusal::Failed(format!("internal error, which is a defect in pslint: {}", message.unwrap_or("a panic"))))
    })
}
