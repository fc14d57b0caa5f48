//! Tests that go from the text of a file to its code, and back.

mod cpp;
mod encoding;
mod generators;
mod header;
mod limits;
mod literate;
mod mapping;
mod mutation;

use std::path::{Path, PathBuf};

use super::{Build, Prepared, Preprocessing, SourceError, SourceFile, prepare};
use crate::files::Memory;
use crate::span::Span;
use crate::version::GhcVersion;

/// Prepares the first file, in a project that knows `base` 4.18.2 and has `/include` as its include folder.
fn try_prepare(files: &[(&str, &str)], ghc_options: &str) -> Result<Prepared, SourceError> {
    let ghc_options: Vec<String> = ghc_options.split_whitespace().map(str::to_owned).collect();
    let options = Preprocessing {
        extensions: &["Haskell2010".to_owned()],
        ghc_options: &ghc_options,
        defines: &["FROM_PACKAGE(x)=[x]".to_owned()],
        include_folders: &[PathBuf::from("/include")],
        ghc_version: GhcVersion { major: 9, minor: 6, patch: 6 },
        other_ghc_versions: &[],
        build: Build::Unknown,
        package_version: &|name| (name == "base").then(|| vec![4, 18, 2, 1]),
    };
    let (path, text) = files[0];
    prepare(Path::new(path), SourceFile::new(text.to_owned()), &options, &Memory::new(files.iter().copied()))
}

fn plain(text: &str) -> Prepared {
    try_prepare(&[("/src/M.hs", text)], "").unwrap()
}

fn with_cpp(text: &str) -> Prepared {
    try_prepare(&[("/src/M.hs", text)], "-cpp").unwrap()
}

/// The span of the first `needle` in the code.
fn find(prepared: &Prepared, needle: &str) -> Span {
    let start = prepared.code().find(needle).unwrap_or_else(|| panic!("no {needle:?} in {:?}", prepared.code()));
    Span::new(start as u32, (start + needle.len()) as u32)
}

/// The text of the file that `needle` in the code came from.
fn origin<'p>(prepared: &'p Prepared, needle: &str) -> &'p str {
    &prepared.file.text[prepared.to_file(find(prepared, needle)).range()]
}

fn problems(prepared: &Prepared) -> Vec<(&str, &str)> {
    prepared.problems.iter().map(|(span, message)| (&prepared.file.text[span.range()], &**message)).collect()
}
