//! The texts that are open in the editor.

use std::path::{Path, PathBuf};

use super::positions::{Edits, Encoding};
use super::protocol::{ContentChange, Uri};

pub struct Document {
    pub uri: Uri,
    /// As the editor spells it. A document that has no file gets a stand-in.
    pub path: PathBuf,
    /// With links resolved, which is how the store knows a file.
    pub real_path: PathBuf,
    /// Editors can also send package files, which count but have no findings.
    pub is_haskell: bool,
    pub version: i32,
    pub text: String,
}

impl Document {
    pub fn apply(&mut self, changes: Vec<ContentChange>, encoding: Encoding) {
        let mut edits = Edits::new(&mut self.text, encoding);
        changes.iter().for_each(|change| edits.replace(change.range, &change.text));
    }
}

/// The one that was edited last comes last. If a file is open under two names, that one counts.
#[derive(Default)]
pub struct Documents(Vec<Document>);

impl Documents {
    pub fn add(&mut self, document: Document) {
        self.0.push(document);
    }

    pub fn remove(&mut self, uri: &Uri) -> Option<Document> {
        Some(self.0.remove(self.0.iter().position(|document| document.uri == *uri)?))
    }

    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.0.iter().find(|document| document.uri == *uri)
    }

    pub fn of_file(&self, real_path: &Path) -> Option<&Document> {
        self.0.iter().rfind(|document| document.real_path == real_path)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Document> {
        self.0.iter()
    }
}
