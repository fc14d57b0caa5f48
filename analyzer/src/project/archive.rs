//! Source archives, unpacked in memory. Nothing is written, and links in an archive are ignored.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::files::{Memory, normalize};

/// The most bytes that an archive may unpack to.
pub(super) const MAX_UNPACKED_SIZE: u64 = 256 * 1024 * 1024;

pub(super) const MAX_ENTRIES: usize = 100_000;

/// Entries with longer paths are ignored.
const MAX_PATH_LENGTH: usize = 1024;

pub(super) fn has_archive_name(path: &Path) -> bool {
    let name = path.as_os_str().as_encoded_bytes();
    name.ends_with(b".tar.gz") || name.ends_with(b".tgz")
}

/// False for most paths that lead through no archive, at a glance.
pub(super) fn may_be_in_path(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().windows(2).any(|pair| pair == b"gz")
}

pub(super) fn unpack(packed: &[u8]) -> io::Result<Memory> {
    let mut files = Memory::default();
    for_each_file(packed, |path, contents| {
        files.insert(path, read_all(contents)?);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(files)
}

/// The `.cabal` file in the archive's top folder. Unpacking stops there.
pub(super) fn cabal_file(packed: &[u8]) -> io::Result<Option<(PathBuf, Vec<u8>)>> {
    let mut found = None;
    for_each_file(packed, |path, contents| {
        if path.components().count() > 2 || path.extension() != Some("cabal".as_ref()) {
            return Ok(ControlFlow::Continue(()));
        }
        found = Some((path.to_owned(), read_all(contents)?));
        Ok(ControlFlow::Break(()))
    })?;
    Ok(found)
}

fn read_all(contents: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    contents.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Paths are relative and never lead out of the archive.
fn for_each_file(
    packed: &[u8],
    mut visit: impl FnMut(&Path, &mut dyn Read) -> io::Result<ControlFlow<()>>,
) -> io::Result<()> {
    let too_large = || io::Error::other(format!("it unpacks past the limit of {} MiB", MAX_UNPACKED_SIZE >> 20));
    // The entries' sizes are checked below; this bounds what the headers themselves can claim.
    let mut archive = tar::Archive::new(MultiGzDecoder::new(packed).take(MAX_UNPACKED_SIZE));
    for (count, entry) in archive.entries()?.enumerate() {
        let mut entry = entry?;
        if count == MAX_ENTRIES {
            return Err(io::Error::other(format!("it holds more than the limit of {MAX_ENTRIES} entries")));
        }
        if entry.raw_file_position().saturating_add(entry.size()) > MAX_UNPACKED_SIZE {
            return Err(too_large());
        }
        if entry.header().entry_type().is_file() && entry.path_bytes().len() <= MAX_PATH_LENGTH {
            // On Windows, a drive letter would lead out as a leading slash does.
            let rooted = normalize(&Path::new("/").join(entry.path()?));
            let inside: PathBuf = rooted.components().filter(|part| matches!(part, Component::Normal(_))).collect();
            if visit(&inside, &mut entry)?.is_break() {
                return Ok(());
            }
        }
    }
    if archive.into_inner().limit() == 0 { Err(too_large()) } else { Ok(()) }
}
