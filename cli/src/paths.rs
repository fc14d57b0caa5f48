//! Absolute paths for the work, and relative ones for people and stored files.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use pslint_analyzer::files::{Disk, FileSystem};
use pslint_analyzer::source::{self, SourceFile};

use crate::error::Error;

/// It is canonical. Windows gives it as it was typed, in any case and perhaps with short names such as `RUNNER~1`.
pub fn working_folder() -> Result<PathBuf, Error> {
    let folder =
        std::env::current_dir().map_err(|cause| Error::cannot("find", Path::new("the current folder"), &cause))?;
    Ok(real(&folder))
}

/// The path with its file name as the folder holds it, where the system ignores case and finds `Main.hs` as `main.hs`.
pub fn with_true_name(path: PathBuf) -> PathBuf {
    let is_same_name = |real: &PathBuf| {
        real.file_name().zip(path.file_name()).is_some_and(|(real, typed)| real.eq_ignore_ascii_case(typed))
    };
    let real = Some(real(&path)).filter(|real| !path.is_symlink() && is_same_name(real));
    real.and_then(|real| Some(path.with_file_name(real.file_name()?))).unwrap_or(path)
}

/// `path` as seen from the absolute `folder`, with no `.` or `..`. A link is followed only where `..` steps out of it.
pub fn absolute(folder: &Path, path: &Path) -> PathBuf {
    let mut whole = PathBuf::new();
    for component in folder.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                if whole.is_symlink() {
                    whole = real(&whole);
                }
                whole.pop();
            }
            other => whole.push(other),
        }
    }
    whole
}

/// The path with its links resolved, or as it is if it does not exist.
pub fn real(path: &Path) -> PathBuf {
    Disk.canonical(path).unwrap_or_else(|_| path.to_owned())
}

/// The way from `folder` to `path`, both absolute.
pub fn relative(folder: &Path, path: &Path) -> PathBuf {
    let found = folder.ancestors().enumerate().find_map(|(steps, common)| {
        let rest = path.strip_prefix(common).ok()?;
        Some(std::iter::repeat_n(Component::ParentDir, steps).chain(rest.components()).collect())
    });
    found.unwrap_or_else(|| path.to_owned())
}

/// How to name a path that the user did not write: from `folder` if it lies there, else in full.
pub fn name_from<'p>(folder: &Path, path: &'p Path) -> &'p Path {
    path.strip_prefix(folder).unwrap_or(path)
}

/// The top of the git checkout that holds `path`. In a worktree or submodule, `.git` is a file.
pub fn git_root(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(".git").exists())
}

/// The path with forward slashes on every platform.
pub fn portable(path: &Path) -> Cow<'_, str> {
    let text = path.to_string_lossy();
    if cfg!(windows) { Cow::Owned(text.replace('\\', "/")) } else { text }
}

/// Reads a text file in any encoding that a Haskell file may have.
pub fn read_text(path: &Path, name: &Path) -> Result<SourceFile, Error> {
    let bytes = Disk.read(path).map_err(|cause| Error::cannot("read", name, &cause))?;
    source::decode(bytes).map_err(|cause| Error::about(name, cause))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absolute_and_relative_undo_each_other() {
        let folder = Path::new("/no/such");
        for path in ["A.hs", "src/A.hs", "../other/A.hs", "../../A.hs"].map(Path::new) {
            assert_eq!(relative(folder, &absolute(folder, path)), path);
        }
        assert_eq!(absolute(folder, Path::new("./a/../b/.")), Path::new("/no/such/b"));
    }
}
