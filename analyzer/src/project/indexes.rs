//! Finds the `pslint.index` that holds for a package.

use std::path::{Path, PathBuf};

use super::memo::Memo;
use super::problem::Problem;
use super::reader::Reader;
use crate::files::FileSystem;
use crate::library::file::show_version;
use crate::library::{INDEX_FILE_NAME, Index, Package};
use crate::version::is_tied_to_compiler;

const REMEDY: &str = "run `pslint index` again";

/// A warning names this many packages that do not fit.
const MAX_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Indexes {
    /// `None` for a file that cannot be used.
    by_path: Memo<PathBuf, Option<Index>>,
}

pub(super) struct FoundIndex {
    pub index: Index,
    path: PathBuf,
}

impl Indexes {
    /// The index in a folder or above it, up to the top of its repository. A damaged one gives a warning.
    pub fn nearest(&self, reader: &Reader<'_>, start: &Path) -> Option<FoundIndex> {
        let is_last = |folder: &&Path| reader.holds(folder, INDEX_FILE_NAME) || reader.holds(folder, ".git");
        let folder = start.ancestors().find(is_last).filter(|folder| reader.holds(folder, INDEX_FILE_NAME))?;
        let path = folder.join(INDEX_FILE_NAME);
        let index = self
            .by_path
            .get(&path, || {
                let bytes = reader.read(&path).map_err(|error| format!("it cannot be read: {error}"));
                let index = bytes.and_then(|bytes| Index::load(bytes).map_err(|error| error.to_string()));
                let warn = |cause: &String| {
                    reader.warn(&path, [Problem::new(None, format!("not used, because {cause}; {REMEDY}"))])
                };
                index.inspect_err(warn).ok()
            })
            .as_ref()
            .copied()?;
        Some(FoundIndex { index, path })
    }
}

impl FoundIndex {
    pub fn warn_of_misfits(&self, reader: &Reader<'_>, user: &str, misfits: &[Package]) {
        let describe = |package: &Package| format!("{} {}", package.name(), show_version(package.version()));
        let message = match misfits.iter().find(|package| is_tied_to_compiler(package.name())) {
            _ if misfits.is_empty() => return,
            Some(tied) => format!("not used for {user}, which does not allow its {}; {REMEDY}", describe(tied)),
            None => {
                let named = misfits.iter().take(MAX_NAMED).map(describe).collect::<Vec<_>>().join(", ");
                let others = if misfits.len() > MAX_NAMED { " and others" } else { "" };
                format!("{user} does not allow its {named}{others}, so those facts are not used; {REMEDY}")
            }
        };
        reader.warn(&self.path, [Problem::new(None, message)]);
    }
}
