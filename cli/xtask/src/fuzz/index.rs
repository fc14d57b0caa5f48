//! Fuzzing of the reader of indexes.
//!
//! Random bytes would only ever fail the checksum. So a seed is the text of an index in parts, which are packed after
//! they have been mutated: a module, its instances, a catalogue, and a source file that imports the module.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use pslint_analyzer::files::Memory;
use pslint_analyzer::library::file::{self, IndexFile, ModuleText, PackageText};
use pslint_analyzer::version::GhcVersion;

use super::corpus::Input;
use super::targets::{Verdict, check};

/// A process keeps each index that a check has used, and only so many. So only one input in this many is used in a check.
const CHECKED_ONE_IN: u64 = 64;

const PACKAGE_FILE: &str = "name: user\nlibrary\n  exposed-modules: User\n  build-depends: base, vendor\n";

pub fn read_and_use(input: &Input) -> Verdict {
    let text = String::from_utf8_lossy(&input.bytes);
    let mut parts = text.split("\n====\n").map(|part| format!("{part}\n"));
    let [module, instances, catalogue, source] = std::array::from_fn(|_| parts.next().unwrap_or_default());

    let unpack_all = |bytes: Vec<u8>| IndexFile::read(bytes).map(|file| file.texts().all(|(.., text)| text.is_some()));
    let _ = unpack_all(input.bytes.clone());
    let is_accepted = unpack_all(file::seal(&catalogue, &input.bytes)).is_ok();

    let modules = vec![ModuleText { name: "Vendor".to_owned(), exposed: true, text: module }];
    let package =
        PackageText { name: "vendor".to_owned(), version: vec![1], modules, instances, ..PackageText::default() };
    let bytes = file::write(GhcVersion::DEFAULT, &[package]);
    if unpack_all(bytes.clone()) != Ok(true) {
        return Err("an index that was just written cannot be read");
    }
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    if hasher.finish().is_multiple_of(CHECKED_ONE_IN) {
        let files =
            [("/user/user.cabal", PACKAGE_FILE.as_bytes()), ("/user/pslint.index", &bytes), ("/user/User.hs", b"")];
        check(Path::new("/user/User.hs"), source.into_bytes(), &Memory::new(files))?;
    }
    Ok(is_accepted)
}
