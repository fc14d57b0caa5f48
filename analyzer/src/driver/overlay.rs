//! The files as a store sees them: those underneath, with unsaved texts laid over them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{FileSystem, RealPaths};
use crate::source::is_literate;

pub struct Overlay<'f> {
    pub saved: &'f dyn FileSystem,
    /// By canonical path.
    unsaved: RwLock<FxHashMap<PathBuf, Vec<u8>>>,
    /// The files that were read other than as modules, such as package files and headers.
    consulted: Mutex<FxHashSet<PathBuf>>,
    real_paths: RealPaths,
}

impl<'f> Overlay<'f> {
    pub fn new(saved: &'f dyn FileSystem) -> Overlay<'f> {
        Overlay { saved, unsaved: RwLock::default(), consulted: Mutex::default(), real_paths: RealPaths::default() }
    }

    /// The canonical path of a file, which need not exist.
    pub fn identify(&self, path: &Path) -> PathBuf {
        let in_folder = || {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            Some(self.identify(Some(folder).filter(|&folder| folder != path)?).join(path.file_name()?))
        };
        // Only its name makes a file literate, so a link such as `README.lhs` to `README.md` stands for itself.
        let real = self.real_paths.resolve(self.saved, path).ok();
        let real = real.filter(|real| is_literate(real) || !is_literate(path));
        real.or_else(in_folder).unwrap_or_else(|| path.to_owned())
    }

    /// Returns whether the file had an unsaved text before.
    pub fn set_text(&self, canonical: &Path, text: Option<Vec<u8>>) -> bool {
        let mut unsaved = self.unsaved.write().unwrap_or_else(PoisonError::into_inner);
        match text {
            Some(text) => unsaved.insert(canonical.to_owned(), text).is_some(),
            None => unsaved.remove(canonical).is_some(),
        }
    }

    /// As `read`, but the file does not count as consulted.
    pub fn read_module(&self, canonical: &Path) -> io::Result<Vec<u8>> {
        let unsaved = self.unsaved().get(canonical).cloned();
        unsaved.map_or_else(|| self.saved.read(canonical), Ok)
    }

    pub fn was_consulted(&self, canonical: &Path) -> bool {
        self.consulted().contains(canonical)
    }

    /// Forgets all but the unsaved texts.
    pub fn forget(&self) {
        self.consulted().clear();
        self.real_paths.forget();
    }

    fn unsaved(&self) -> RwLockReadGuard<'_, FxHashMap<PathBuf, Vec<u8>>> {
        self.unsaved.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn consulted(&self) -> MutexGuard<'_, FxHashSet<PathBuf>> {
        self.consulted.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSystem for Overlay<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let canonical = self.identify(path);
        let unsaved = self.unsaved().get(&canonical).cloned();
        self.consulted().insert(canonical);
        unsaved.map_or_else(|| self.saved.read(path), Ok)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.saved.is_file(path) || self.unsaved().contains_key(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.saved.is_folder(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let mut entries = self.saved.list(folder)?;
        for path in self.unsaved().keys().filter(|path| path.parent() == Some(folder)) {
            if let Err(position) = entries.binary_search_by(|entry| entry.as_os_str().cmp(path.as_os_str())) {
                entries.insert(position, path.clone());
            }
        }
        Ok(entries)
    }

    fn canonical_file(&self, path: &Path) -> Option<PathBuf> {
        let unlinked = self.real_paths.of_unlinked_file(self.saved, path);
        unlinked.or_else(|| self.is_file(path).then(|| self.identify(path)))
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        let real = self.real_paths.resolve(self.saved, path);
        real.or_else(|error| self.unsaved().contains_key(path).then(|| path.to_owned()).ok_or(error))
    }
}
