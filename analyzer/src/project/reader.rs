//! Reads folders, archives and text files, and collects what was wrong with them.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::archive::{self, has_archive_name};
use super::memo::Memo;
use super::problem::Problem;
use crate::files::{FileSystem, Memory, normalize};
use crate::source;

/// The size in bytes of the largest package or project file.
pub(super) const MAX_PROJECT_FILE_SIZE: usize = 2 * 1024 * 1024;

/// The most problems that are kept from one reading of a file.
pub(super) const MAX_PROBLEMS: usize = 10;

const BUILD_FOLDERS: [&str; 4] = ["dist", "dist-newstyle", "node_modules", "_build"];

pub(super) struct Reader<'f> {
    files: &'f dyn FileSystem,
    archives: Memo<PathBuf, Result<Memory, String>>,
    listings: Memo<OsString, Vec<String>>,
    real_files: Memo<OsString, Option<PathBuf>>,
    current_folder: Option<PathBuf>,
    warnings: Mutex<BTreeSet<(PathBuf, Option<u32>, String)>>,
}

impl<'f> Reader<'f> {
    pub fn new(files: &'f dyn FileSystem) -> Reader<'f> {
        Reader {
            files,
            archives: Memo::default(),
            listings: Memo::default(),
            real_files: Memo::default(),
            current_folder: files.canonical(Path::new(".")).ok(),
            warnings: Mutex::default(),
        }
    }

    pub fn warn(&self, file: &Path, problems: impl IntoIterator<Item = Problem>) {
        for Problem { line, message, .. } in problems.into_iter().take(MAX_PROBLEMS) {
            self.warnings.lock().unwrap_or_else(PoisonError::into_inner).insert((file.to_owned(), line, message));
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let word = |(file, line, message): &(PathBuf, Option<u32>, String)| match line {
            Some(line) => format!("{}:{line}: {message}", file.display()),
            None => format!("{}: {message}", file.display()),
        };
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).iter().map(word).collect()
    }

    /// The sorted names in a folder; none if it cannot be listed.
    pub fn names(&self, folder: &Path) -> &[String] {
        self.listings.get(folder.as_os_str(), || {
            let name = |path: &PathBuf| Some(path.file_name()?.to_str()?.to_owned());
            let mut names: Vec<String> = self.list(folder).unwrap_or_default().iter().filter_map(name).collect();
            names.sort_unstable();
            names
        })
    }

    /// The folders in a folder that may hold sources: neither hidden ones nor those that builds write.
    pub fn subfolders(&self, folder: &Path) -> Vec<PathBuf> {
        // Asking about every file would be slow. A folder's name has no suffix, unless it is a version, as in `a-1.0`.
        let has_suffix =
            |name: &str| name.rsplit_once('.').is_some_and(|(_, last)| last.starts_with(char::is_alphabetic));
        let is_wanted =
            |name: &&String| !name.starts_with('.') && !has_suffix(name) && !BUILD_FOLDERS.contains(&name.as_str());
        let names = self.names(folder);
        names.iter().filter(is_wanted).map(|name| folder.join(name)).filter(|path| self.is_folder(path)).collect()
    }

    pub fn current_folder(&self) -> Option<&Path> {
        self.current_folder.as_deref()
    }

    pub fn holds(&self, folder: &Path, name: &str) -> bool {
        self.names(folder).binary_search_by(|entry| entry.as_str().cmp(name)).is_ok()
    }

    /// The canonical form of a path that need not exist. No archive is unpacked for it.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.files.canonical(path).unwrap_or_else(|_| normalize(path))
    }

    pub fn is_in_archive(&self, path: &Path) -> bool {
        self.split(path).is_some()
    }

    /// As `text`, but a file that cannot be read gets no warning.
    pub fn text_if_readable(&self, file: &Path) -> Option<String> {
        let bytes = self.read(file).ok().filter(|bytes| bytes.len() <= MAX_PROJECT_FILE_SIZE)?;
        Some(source::decode(bytes).ok()?.text)
    }

    pub fn text(&self, file: &Path) -> Option<String> {
        self.decode(file, self.read(file))
    }

    pub fn decode(&self, file: &Path, bytes: io::Result<Vec<u8>>) -> Option<String> {
        let reason = match bytes {
            Ok(bytes) if bytes.len() > MAX_PROJECT_FILE_SIZE => {
                format!("the file is larger than the limit of {} MiB", MAX_PROJECT_FILE_SIZE >> 20)
            }
            Ok(bytes) => match source::decode(bytes) {
                Ok(decoded) => return Some(decoded.text),
                Err(error) => error.to_string(),
            },
            Err(error) => error.to_string(),
        };
        self.warn(file, [Problem::new(None, reason)]);
        None
    }

    pub fn is_archive(&self, path: &Path) -> bool {
        has_archive_name(path) && self.files.is_file(path)
    }

    /// The archive that a path leads into, and the path within it.
    fn split<'p>(&self, path: &'p Path) -> Option<(&'p Path, &'p Path)> {
        if !archive::may_be_in_path(path) {
            return None;
        }
        let archive = path.ancestors().skip(1).find(|ancestor| self.is_archive(ancestor))?;
        Some((archive, path.strip_prefix(archive).ok()?))
    }

    fn unpacked(&self, path: &Path) -> io::Result<&Memory> {
        let unpack = || {
            let unpacked = self.files.read(path).and_then(|packed| archive::unpack(&packed));
            let unpacked = unpacked.map_err(unreadable_archive);
            unpacked.inspect_err(|reason| self.warn(path, [Problem::new(None, reason)]))
        };
        self.archives.get(path, unpack).as_ref().map_err(|reason| io::Error::other(reason.as_str()))
    }
}

pub(super) fn unreadable_archive(error: io::Error) -> String {
    format!("the archive cannot be unpacked: {error}")
}

impl FileSystem for Reader<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.split(path) {
            Some((archive, inner)) => self.unpacked(archive)?.read(inner),
            None => self.files.read(path),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        match self.split(path) {
            Some((archive, inner)) => self.unpacked(archive).is_ok_and(|files| files.is_file(inner)),
            None => self.files.is_file(path),
        }
    }

    fn is_folder(&self, path: &Path) -> bool {
        match self.split(path) {
            Some((archive, inner)) => self.unpacked(archive).is_ok_and(|files| files.is_folder(inner)),
            None => self.files.is_folder(path),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let whole = || self.is_archive(folder).then_some((folder, Path::new("")));
        let Some((archive, inner)) = self.split(folder).or_else(whole) else { return self.files.list(folder) };
        Ok(self.unpacked(archive)?.list(inner)?.iter().map(|entry| archive.join(entry)).collect())
    }

    fn canonical_file(&self, path: &Path) -> Option<PathBuf> {
        let ask = || match self.split(path) {
            Some(_) => self.canonical(path).ok().filter(|_| self.is_file(path)),
            None => self.files.canonical_file(path),
        };
        self.real_files.get(path.as_os_str(), ask).clone()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        let Some((archive, inner)) = self.split(path) else { return self.files.canonical(path) };
        let rooted = self.unpacked(archive)?.canonical(inner)?;
        Ok(self.files.canonical(archive)?.join(rooted.strip_prefix("/").unwrap_or(&rooted)))
    }
}
