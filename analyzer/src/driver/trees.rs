//! Parses each text once, however many components and configurations use its file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::resolve::module::{Contents, Tree};
use crate::source::Prepared;
use crate::syntax::extensions::Extensions;

#[derive(Default)]
pub struct Trees {
    /// The versions of each file that are in use.
    by_path: Mutex<FxHashMap<PathBuf, Vec<Contents>>>,
}

impl Trees {
    pub fn parse(&self, path: &Path, text: Prepared, extensions: Extensions) -> Contents {
        let text = Arc::new(text);
        let is_same = |known: &&Contents| {
            known.tree.borrow_dependent().interface.extensions == extensions && known.text.code() == text.code()
        };
        let known = self.lock().get(path).and_then(|versions| Some(versions.iter().find(is_same)?.tree.clone()));
        let tree = known.unwrap_or_else(|| {
            let tree = Arc::new(Tree::parse(text.code(), extensions));
            self.lock().entry(path.to_owned()).or_default().push(Contents { text: text.clone(), tree: tree.clone() });
            tree
        });
        Contents { text, tree }
    }

    /// Frees the trees that no module uses any more.
    pub fn sweep(&mut self) {
        self.lock().retain(|_, versions| {
            versions.retain(|version| Arc::strong_count(&version.tree) > 1);
            !versions.is_empty()
        });
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Vec<Contents>>> {
        self.by_path.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
