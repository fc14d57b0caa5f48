//! Parses each text once, however many components and configurations use its file.

use std::ffi::OsString;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use bumpalo_herd::Herd;
use rustc_hash::FxHashMap;

use crate::resolve::module::{Contents, Tree};
use crate::source::Prepared;
use crate::syntax::Bodies;
use crate::syntax::extensions::Extensions;

pub struct Trees {
    /// The versions of each file that are in use.
    by_path: Mutex<FxHashMap<OsString, Vec<Version>>>,
    /// The trees that are read first share this arena, which wastes less memory than one each. Later trees come from
    /// edits, and have their own, so that the next edit frees them.
    first_arena: Option<Arc<Herd>>,
}

impl Default for Trees {
    fn default() -> Trees {
        Trees { by_path: Mutex::default(), first_arena: Some(Arc::default()) }
    }
}

struct Version {
    text: Arc<Prepared>,
    tree: Arc<Tree>,
}

impl Trees {
    pub fn parse(&self, path: &Path, text: Prepared, extensions: Extensions, bodies: Bodies) -> Contents {
        let text = Arc::new(text);
        let serves = |known: &&Version| {
            let syntax = known.tree.borrow_dependent();
            (syntax.bodies == Bodies::Parsed || bodies == Bodies::Skipped)
                && syntax.interface.extensions == extensions
                && known.text.code() == text.code()
        };
        let known =
            self.lock().get(path.as_os_str()).and_then(|versions| Some(versions.iter().find(serves)?.tree.clone()));
        let tree = known.unwrap_or_else(|| {
            let tree =
                Arc::new(Tree::parse(text.code(), extensions, bodies, self.first_arena.clone().unwrap_or_default()));
            self.lock().entry(path.into()).or_default().push(Version { text: text.clone(), tree: tree.clone() });
            tree
        });
        Contents { text, tree, with_bodies: OnceLock::new() }
    }

    /// Frees the trees that no module uses any more.
    pub fn sweep(&mut self) {
        self.first_arena = None;
        self.lock().retain(|_, versions| {
            versions.retain(|version| Arc::strong_count(&version.tree) > 1);
            !versions.is_empty()
        });
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<OsString, Vec<Version>>> {
        self.by_path.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
