//! The one way in which the analyzer reads the outside world.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

/// The size in bytes of the largest file that is read. It bounds packed archives too.
pub const MAX_FILE_SIZE: u64 = 64 * 1024 * 1024;

pub trait FileSystem: Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    fn is_folder(&self, path: &Path) -> bool;
    /// The entries of a folder, sorted.
    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>>;
    /// The absolute path with links resolved, which identifies a file.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;
    /// The same, if the path leads to a file.
    fn canonical_file(&self, path: &Path) -> Option<PathBuf> {
        self.is_file(path).then(|| self.canonical(path).ok())?
    }
    /// What the path itself is, if that is known and is no link.
    fn unlinked(&self, _path: &Path) -> Option<Unlinked> {
        None
    }
}

/// What a path names that is not a symbolic link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unlinked {
    File,
    Folder,
}

/// The real file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Asked before opening, because opening a named pipe blocks.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a regular file"));
        }
        check_size(metadata.len())?;
        let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
        // The file may grow while it is read.
        fs::File::open(path)?.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
        check_size(bytes.len() as u64)?;
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            entries.push(entry?.path());
        }
        entries.sort_unstable_by(|left, right| left.as_os_str().cmp(right.as_os_str()));
        Ok(entries)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        let real = fs::canonicalize(path)?;
        Ok(real.to_str().filter(|_| cfg!(windows)).and_then(without_verbatim_prefix).map_or(real, PathBuf::from))
    }

    fn unlinked(&self, path: &Path) -> Option<Unlinked> {
        let metadata = fs::symlink_metadata(path).ok()?;
        metadata.is_file().then_some(Unlinked::File).or(metadata.is_dir().then_some(Unlinked::Folder))
    }
}

/// Windows resolves `C:\src` to `\\?\C:\src`, which no path that a user or an editor gives starts with.
fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.as_bytes().get(1) == Some(&b':')).then(|| rest.to_owned()),
    }
}

/// Finds the canonical paths of many files. To resolve a path is to ask the system about each of its parts, so this
/// resolves each folder once.
#[derive(Debug, Default)]
pub struct RealPaths {
    folders: RwLock<FxHashMap<OsString, PathBuf>>,
}

impl RealPaths {
    pub fn resolve(&self, files: &dyn FileSystem, path: &Path) -> io::Result<PathBuf> {
        match files.unlinked(path) {
            Some(Unlinked::File) => self.through_parent(files, path),
            Some(Unlinked::Folder) => self.of_folder(files, path),
            None => files.canonical(path),
        }
    }

    /// `None` unless the path is that of a file, and not of a link to one.
    pub fn of_unlinked_file(&self, files: &dyn FileSystem, path: &Path) -> Option<PathBuf> {
        (files.unlinked(path)? == Unlinked::File).then(|| self.through_parent(files, path).ok())?
    }

    /// Takes a path that is no link itself.
    fn through_parent(&self, files: &dyn FileSystem, path: &Path) -> io::Result<PathBuf> {
        match path.parent().zip(path.file_name()).filter(|_| path.is_absolute()) {
            Some((folder, name)) => Ok(self.of_folder(files, folder)?.join(name)),
            None => files.canonical(path),
        }
    }

    fn of_folder(&self, files: &dyn FileSystem, folder: &Path) -> io::Result<PathBuf> {
        if let Some(real) = self.folders.read().unwrap_or_else(PoisonError::into_inner).get(folder.as_os_str()) {
            return Ok(real.clone());
        }
        // A trailing `/` or `/.` would hide a link. Where case does not matter, only the system knows the true name.
        let is_unlinked = cfg!(target_os = "linux") && files.unlinked(folder.components().as_path()).is_some();
        let real = if is_unlinked { self.through_parent(files, folder)? } else { files.canonical(folder)? };
        self.folders.write().unwrap_or_else(PoisonError::into_inner).insert(folder.into(), real.clone());
        Ok(real)
    }

    /// For when links may have changed.
    pub fn forget(&self) {
        self.folders.write().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

fn check_size(size: u64) -> io::Result<()> {
    if size > MAX_FILE_SIZE {
        let message = format!("the file is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(())
}

/// Files held in memory. Relative paths are rooted at `/`, and a folder exists if a file lies under it.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Memory {
    pub fn new<P: AsRef<Path>, T: AsRef<[u8]>>(files: impl IntoIterator<Item = (P, T)>) -> Memory {
        let mut memory = Memory::default();
        for (path, contents) in files {
            memory.insert(path.as_ref(), contents.as_ref().to_vec());
        }
        memory
    }

    pub fn insert(&mut self, path: &Path, contents: Vec<u8>) {
        self.files.insert(rooted(path), contents);
    }

    fn files_under<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a Path> {
        self.files
            .range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded))
            .map_while(move |(path, _)| path.strip_prefix(folder).ok())
    }
}

impl FileSystem for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.get(&rooted(path)).cloned().ok_or_else(not_found)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.files.contains_key(&rooted(path))
    }

    fn is_folder(&self, path: &Path) -> bool {
        let folder = rooted(path);
        folder.parent().is_none() || self.files_under(&folder).next().is_some()
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        if !self.is_folder(folder) {
            return Err(not_found());
        }
        let root = rooted(folder);
        let mut names: Vec<Component<'_>> =
            self.files_under(&root).filter_map(|path| path.components().next()).collect();
        names.dedup();
        Ok(names.into_iter().map(|name| folder.join(name)).collect())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        if self.is_file(path) || self.is_folder(path) { Ok(rooted(path)) } else { Err(not_found()) }
    }
}

fn not_found() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "no such file or folder")
}

fn rooted(path: &Path) -> PathBuf {
    normalize(&Path::new("/").join(path))
}

/// Removes `.` and `..` from an absolute path without following links.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                normal.pop();
            }
            other => normal.push(other),
        }
    }
    normal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_has_the_folders_of_its_files() {
        let memory = Memory::new([("a/b/C.hs", "c"), ("/a/b/D.hs", "d"), ("a/b.hs", "b"), ("ab/E.hs", "e")]);
        assert_eq!(memory.read(Path::new("/a/x/../b/./C.hs")).unwrap(), b"c");
        assert_eq!(memory.list(Path::new("/a")).unwrap(), [Path::new("/a/b"), Path::new("/a/b.hs")]);
        assert_eq!(memory.canonical(Path::new("a/b")).unwrap(), Path::new("/a/b"));
        assert!(memory.is_folder(Path::new(".")));
        assert!(!memory.is_folder(Path::new("a/b.hs")));
        assert!(memory.canonical(Path::new("a/c")).is_err());
    }

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        assert_eq!(without_verbatim_prefix(r"\\?\C:\src\A.hs").as_deref(), Some(r"C:\src\A.hs"));
        assert_eq!(without_verbatim_prefix(r"\\?\UNC\server\share\A.hs").as_deref(), Some(r"\\server\share\A.hs"));
        assert_eq!(without_verbatim_prefix(r"\\?\Volume{1}\A.hs"), None);
        assert_eq!(without_verbatim_prefix(r"C:\src"), None);
    }

    #[test]
    #[cfg(unix)]
    fn real_paths_agree_with_the_system() {
        let top = std::env::temp_dir().join(format!("pslint-real-paths-{}", std::process::id()));
        fs::create_dir_all(top.join("real/inner")).unwrap();
        fs::write(top.join("real/inner/A.hs"), "").unwrap();
        std::os::unix::fs::symlink("real/inner", top.join("link")).unwrap();
        let real_paths = RealPaths::default();
        let answers =
            ["link/", "link/.", "link", "link/A.hs", "link/..", "link/../inner/A.hs", "link/B.hs", "real/./inner"]
                .map(|path| (real_paths.resolve(&Disk, &top.join(path)).ok(), Disk.canonical(&top.join(path)).ok()));
        fs::remove_dir_all(&top).unwrap();
        answers.iter().for_each(|(own, system)| assert_eq!(own, system));
    }

    #[test]
    fn disk_refuses_folders_and_oversized_files() {
        let folder = std::env::temp_dir();
        assert_eq!(Disk.read(&folder).unwrap_err().kind(), io::ErrorKind::InvalidInput);

        let path = folder.join(format!("pslint-oversized-{}.hs", std::process::id()));
        fs::File::create(&path).unwrap().set_len(MAX_FILE_SIZE + 1).unwrap();
        let result = Disk.read(&path);
        fs::remove_file(&path).unwrap();
        assert_eq!(result.unwrap_err().kind(), io::ErrorKind::FileTooLarge);
    }
}
