//! Finding the file that an `#include` names.

use std::path::{Path, PathBuf};

use crate::files::FileSystem;
use crate::source::decode;
use crate::source::flags::CppFlag;

/// What one `#include` costs on top of its text, for the search.
pub(super) const INCLUDE_COST: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct HeaderName<'t> {
    pub name: &'t str,
    /// Written in quotes, so that the search starts beside the including file.
    pub is_local: bool,
}

impl HeaderName<'_> {
    pub fn parse(operand: &str) -> Option<HeaderName<'_>> {
        let (opener, rest) = operand.trim_ascii_start().split_at_checked(1)?;
        let closer = match opener {
            "\"" => '"',
            "<" => '>',
            _ => return None,
        };
        Some(HeaderName { name: rest.split_once(closer)?.0, is_local: closer == '"' })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Search<'p> {
    pub files: &'p dyn FileSystem,
    /// The file that is being prepared.
    pub module: &'p Path,
    pub folders: &'p [PathBuf],
    pub flags: &'p [CppFlag<'p>],
}

impl Search<'_> {
    /// The path and text of the header. One that is not a readable text file counts as missing.
    pub fn find(&self, header: HeaderName<'_>, includer: &Path) -> Option<(PathBuf, String)> {
        let beside = |file: &Path| file.parent().filter(|_| header.is_local).map(Path::to_path_buf);
        let flagged = self.flags.iter().filter_map(|flag| match flag {
            CppFlag::IncludeFolder(folder) => self.locate(folder),
            _ => None,
        });
        let path = (beside(includer).into_iter().chain(self.folders.iter().cloned()).chain(flagged))
            .chain(beside(self.module))
            .map(|folder| folder.join(header.name))
            .find(|path| self.files.is_file(path))?;
        self.read(path)
    }

    /// The file of an `-include` option.
    pub fn find_forced(&self, name: &str) -> Option<(PathBuf, String)> {
        self.find(HeaderName { name, is_local: true }, self.module).or_else(|| self.read(self.locate(name)?))
    }

    /// A path in an option starts where GHC is run, which is nearly always a folder above the module.
    fn locate(&self, relative: &str) -> Option<PathBuf> {
        (self.module.ancestors().skip(1))
            .map(|folder| folder.join(relative))
            .find(|path| self.files.is_folder(path) || self.files.is_file(path))
    }

    fn read(&self, path: PathBuf) -> Option<(PathBuf, String)> {
        let file = decode(self.files.read(&path).ok()?).ok()?;
        Some((path, file.text))
    }
}
