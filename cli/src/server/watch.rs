//! The disk, with a note of each file and folder that was looked at, so that changes to them can be found.
//!
//! Many editors report no changes on disk, and none reports those outside its folders. So the server looks for itself.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use pslint_analyzer::files::{Disk, FileSystem, Unlinked};
use rustc_hash::FxHashMap;

use crate::input;

/// File times move in steps. A file that was written this recently can be written again and keep its time.
const CLOCK_STEP: Duration = Duration::from_millis(20);

pub struct WatchedDisk {
    files: Mutex<FxHashMap<PathBuf, Stamp>>,
    /// With the entries that may matter.
    folders: Mutex<FxHashMap<PathBuf, (Stamp, Vec<PathBuf>)>>,
    /// When the notes were last cleared.
    start: Mutex<SystemTime>,
}

#[derive(Default)]
pub struct Changes {
    pub written: Vec<PathBuf>,
    pub files_came_or_went: bool,
}

#[derive(Clone, Copy)]
struct Stamp {
    /// `None` if nothing is there.
    time_and_size: Option<(SystemTime, u64)>,
    /// It was written so lately that what was read of it may be older than the stamp.
    is_too_recent: bool,
}

impl Stamp {
    /// Of something that is read at `read_at` or later.
    fn of(path: &Path, read_at: SystemTime) -> Stamp {
        let time_and_size = fs::metadata(path).and_then(|found| Ok((found.modified()?, found.len()))).ok();
        // A time in the future comes from another machine's clock, and would stay recent for long.
        let is_recent = |time: SystemTime| time > read_at - CLOCK_STEP && time <= SystemTime::now();
        Stamp { time_and_size, is_too_recent: time_and_size.is_some_and(|(time, _)| is_recent(time)) }
    }

    /// Takes the stamp again, and returns whether the path may have changed.
    fn renew(&mut self, path: &Path) -> bool {
        let old = std::mem::replace(self, Stamp::of(path, SystemTime::now()));
        old.is_too_recent || old.time_and_size != self.time_and_size
    }
}

impl WatchedDisk {
    pub fn new() -> WatchedDisk {
        WatchedDisk { files: Mutex::default(), folders: Mutex::default(), start: Mutex::new(SystemTime::now()) }
    }

    /// For a file that was read in another way, at some time since the last `forget`.
    pub fn watch_file(&self, path: &Path) {
        let start = *lock(&self.start);
        self.note_file(path, start);
    }

    /// As `watch_file`. If the folder has changed since then, all that it holds will count as new.
    pub fn watch_folder(&self, folder: &Path) {
        if !lock(&self.folders).contains_key(folder) {
            let stamp = Stamp::of(folder, *lock(&self.start));
            let entries = if stamp.is_too_recent { Vec::new() } else { Disk.list(folder).unwrap_or_default() };
            lock(&self.folders).insert(folder.to_owned(), (stamp, noteworthy(&entries)));
        }
    }

    fn note_file(&self, path: &Path, read_at: SystemTime) {
        if !self.is_watching(path) {
            let stamp = Stamp::of(path, read_at);
            lock(&self.files).insert(path.to_owned(), stamp);
        }
    }

    pub fn is_watching(&self, file: &Path) -> bool {
        lock(&self.files).contains_key(file)
    }

    pub fn forget(&self) {
        lock(&self.files).clear();
        lock(&self.folders).clear();
        *lock(&self.start) = SystemTime::now();
    }

    /// What has changed since the last call. Subfolders count only within `roots`.
    pub fn changes(&self, roots: &[PathBuf]) -> Changes {
        let mut changes = Changes::default();
        for (path, stamp) in lock(&self.files).iter_mut() {
            let existed = stamp.time_and_size.is_some();
            changes.written.extend(stamp.renew(path).then(|| path.clone()));
            changes.files_came_or_went |= existed != stamp.time_and_size.is_some();
        }
        for (folder, (stamp, entries)) in lock(&self.folders).iter_mut() {
            if stamp.renew(folder) {
                let old = std::mem::replace(entries, noteworthy(&Disk.list(folder).unwrap_or_default()));
                let mut differing =
                    old.iter().chain(&*entries).filter(|path| holds(&old, path) != holds(entries, path));
                let is_inside = roots.iter().any(|root| folder.starts_with(root));
                changes.files_came_or_went |= differing.any(|path| is_inside || input::is_readable_kind(path));
            }
        }
        changes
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
        self.note_file(path, SystemTime::now());
        Disk.read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.note_file(path, SystemTime::now());
        Disk.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        Disk.is_folder(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let (stamp, entries) = (Stamp::of(folder, SystemTime::now()), Disk.list(folder));
        let noted = noteworthy(entries.as_deref().unwrap_or_default());
        lock(&self.folders).entry(folder.to_owned()).or_insert((stamp, noted));
        entries
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Disk.canonical(path)
    }

    fn unlinked(&self, path: &Path) -> Option<Unlinked> {
        Disk.unlinked(path)
    }
}
