//! Has GHC judge the errors that another error hid from it.

use std::io;

use pslint_lints::finding::Finding;

use super::Batch;
use super::ghc::{Ghc, Message};
use super::pslint::Checked;

/// GHC stops after the first stage that finds an error, and the generator sometimes makes one by accident. So if pslint
/// rejects a declaration and GHC only others, GHC is asked again without those. Returns the errors that it then gives.
pub fn errors(ghc: &Ghc, batch: &Batch, checked: &Checked, messages: &[Message]) -> io::Result<Vec<Message>> {
    let errors = messages.iter().filter(|message| message.is_error);
    let rejected: Vec<u32> = errors.map(|error| checked.declaration_at(error.line)).collect();
    let is_confirmed = |error: &Finding| rejected.contains(&checked.declaration_at(checked.line_of(error)));
    if rejected.is_empty() || checked.errors().all(is_confirmed) {
        return Ok(Vec::new());
    }
    let keep = |(line, text)| if rejected.contains(&checked.declaration_at(line)) { "\n" } else { text };
    let text: String = (1..).zip(checked.facts.source.text.split_inclusive('\n')).map(keep).collect();
    let mut batch = Batch { targets: vec![checked.path.clone()], ..batch.clone() };
    batch.files.insert(checked.path.clone(), text);
    let mut found = ghc.judge(&batch)?.remove(&checked.path).unwrap_or_default();
    // A name that went with its declaration confirms nothing.
    found.retain(|message| message.is_error && !message.text.to_lowercase().contains("not in scope"));
    Ok(found)
}
