//! The messages that have arrived and wait their turn. A thread of its own reads them, so that work can be dropped as
//! soon as there is a newer one.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use lsp_server::{Message, RequestId};
use serde_json::json;

use super::transport::{self, Incoming};

pub const CANCEL: &str = "$/cancelRequest";

#[derive(Default)]
pub struct Inbox {
    /// `None` stands for the end of the input.
    queue: Mutex<VecDeque<Option<Incoming>>>,
    arrival: Condvar,
}

pub enum Next {
    Message(Incoming),
    Nothing,
    End,
}

impl Inbox {
    pub fn from_standard_input() -> io::Result<Arc<Inbox>> {
        let inbox = Arc::new(Inbox::default());
        let filled = inbox.clone();
        thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            let messages = std::iter::from_fn(|| transport::read(&mut input));
            for message in messages.map(Some).chain([None]) {
                filled.queue().push_back(message);
                filled.arrival.notify_one();
            }
        })?;
        Ok(inbox)
    }

    pub fn is_empty(&self) -> bool {
        self.queue().is_empty()
    }

    pub fn next(&self, patience: Duration) -> Next {
        let waited = self.arrival.wait_timeout_while(self.queue(), patience, |queue| queue.is_empty());
        match waited.unwrap_or_else(PoisonError::into_inner).0.pop_front() {
            Some(Some(incoming)) => Next::Message(incoming),
            Some(None) => Next::End,
            None => Next::Nothing,
        }
    }

    /// Whether a message that still waits cancels this request.
    pub fn cancels(&self, id: &RequestId) -> bool {
        self.queue().iter().flatten().flatten().any(|message| {
            matches!(message, Message::Notification(later) if later.method == CANCEL && later.params["id"] == json!(id))
        })
    }

    fn queue(&self) -> MutexGuard<'_, VecDeque<Option<Incoming>>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
