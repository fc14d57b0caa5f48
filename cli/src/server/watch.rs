//! The disk, with a note of each file and folder that was looked at, so that changes to them can be found.
//!
//! Many editors report no changes on disk, and none reports those outside its folders. So the server looks for itself.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use pslint_analyzer::files::{Disk, FileSystem};
use rustc_hash::FxHashMap;

use crate::input;

/// File times move in steps. A file that was written this recently can be written again and keep its time.
const CLOCK_STEP: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct WatchedDisk {
    files: Mutex<FxHashMap<PathBuf, Stamp>>,
    /// With the entries that may matter.
    folders: Mutex<FxHashMap<PathBuf, (Stamp, Vec<PathBuf>)>>,
}

#[derive(Clone, Copy)]
struct Stamp {
    /// `None` if nothing is there.
    time_and_size: Option<(SystemTime, u64)>,
    is_too_recent: bool,
}

impl Stamp {
    fn of(path: &Path) -> Stamp {
        let time_and_size = fs::metadata(path).and_then(|found| Ok((found.modified()?, found.len()))).ok();
        let is_too_recent = time_and_size.is_some_and(|(time, _)| time.elapsed().is_ok_and(|age| age < CLOCK_STEP));
        Stamp { time_and_size, is_too_recent }
    }

    /// Takes the stamp again, and returns whether the path may have changed.
    fn renew(&mut self, path: &Path) -> bool {
        let old = std::mem::replace(self, Stamp::of(path));
        old.is_too_recent || old.time_and_size != self.time_and_size
    }
}

impl WatchedDisk {
    pub fn watch_file(&self, path: &Path) {
        if !self.is_watching(path) {
            let stamp = Stamp::of(path);
            lock(&self.files).insert(path.to_owned(), stamp);
        }
    }

    pub fn watch_folder(&self, folder: &Path) {
        if !lock(&self.folders).contains_key(folder) {
            let _ = self.list(folder);
        }
    }

    pub fn is_watching(&self, file: &Path) -> bool {
        lock(&self.files).contains_key(file)
    }

    pub fn forget(&self) {
        lock(&self.files).clear();
        lock(&self.folders).clear();
    }

    /// The files that were written, created or deleted since the last call. Subfolders count only within `roots`.
    pub fn changes(&self, roots: &[PathBuf]) -> Vec<PathBuf> {
        let mut changed = Vec::new();
        for (path, stamp) in lock(&self.files).iter_mut() {
            changed.extend(stamp.renew(path).then(|| path.clone()));
        }
        for (folder, (stamp, entries)) in lock(&self.folders).iter_mut() {
            if stamp.renew(folder) {
                let old = std::mem::replace(entries, noteworthy(&Disk.list(folder).unwrap_or_default()));
                let differing = old.iter().chain(&*entries).filter(|path| holds(&old, path) != holds(entries, path));
                let is_inside = roots.iter().any(|root| folder.starts_with(root));
                changed.extend(differing.filter(|path| is_inside || input::is_readable_kind(path)).cloned());
            }
        }
        changed
    }
}

fn holds(sorted: &[PathBuf], path: &Path) -> bool {
    sorted.binary_search_by(|entry| entry.as_os_str().cmp(path.as_os_str())).is_ok()
}

/// Source and project files, and what looks like a folder. Editors and builds keep making other files.
fn noteworthy(entries: &[PathBuf]) -> Vec<PathBuf> {
    let is_folder = |path: &Path| path.extension().is_none() && path.is_dir();
    let matters = |path: &&PathBuf| !is_hidden(path) && (input::is_readable_kind(path) || is_folder(path));
    entries.iter().filter(matters).cloned().collect()
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn lock<T>(table: &Mutex<T>) -> MutexGuard<'_, T> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}

impl FileSystem for WatchedDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.watch_file(path);
        Disk.read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.watch_file(path);
        Disk.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        Disk.is_folder(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let (stamp, entries) = (Stamp::of(folder), Disk.list(folder));
        let noted = noteworthy(entries.as_deref().unwrap_or_default());
        lock(&self.folders).entry(folder.to_owned()).or_insert((stamp, noted));
        entries
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Disk.canonical(path)
    }

    fn is_unlinked_file(&self, path: &Path) -> bool {
        Disk.is_unlinked_file(path)
    }
}
