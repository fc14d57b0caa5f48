//! The format of an index, and what becomes of a damaged one.

use crate::library::file::{
    FileError, IndexFile, MAX_BLOCK_SIZE, MAX_CATALOGUE_WORDS, MAX_PACKAGES, MAX_UNPACKED_SIZE, ModuleText,
    PackageText, seal, write,
};
use crate::library::{Index, LibraryModule};
use crate::version::GhcVersion;

fn package(name: &str, dependencies: &[&str], modules: &[(&str, bool)]) -> PackageText {
    let module = |&(module, exposed): &(&str, bool)| ModuleText {
        name: module.to_owned(),
        exposed,
        text: format!("-- export type {module} - - T\ndata T = Of_{name}\n"),
    };
    PackageText {
        name: name.to_owned(),
        version: vec![1, 2],
        dependencies: dependencies.iter().map(|&name| name.to_owned()).collect(),
        modules: modules.iter().map(module).collect(),
        ..PackageText::default()
    }
}

fn packages() -> Vec<PackageText> {
    vec![
        package("top", &["middle"], &[("Top", true)]),
        package("middle", &["bottom"], &[("Util", false), ("Middle", true)]),
        package("bottom", &[], &[("Util", true)]),
        package("apart", &[], &[("Util", true)]),
    ]
}

fn bytes() -> Vec<u8> {
    write(GhcVersion::DEFAULT, &packages())
}

#[test]
fn the_order_of_the_input_does_not_matter() {
    let mut reversed = packages();
    reversed.reverse();
    reversed.iter_mut().for_each(|package| package.modules.reverse());
    assert_eq!(write(GhcVersion::DEFAULT, &reversed), bytes());
}

#[test]
fn a_module_name_means_the_nearest_module_that_a_package_can_see() {
    let index = Index::load(bytes()).unwrap();
    assert_eq!(Index::load(bytes()), Ok(index));
    let home = |user: &str| index.package(user).unwrap().home("Util").unwrap();
    assert_eq!(["top", "middle", "apart"].map(|user| home(user).package().name()), ["bottom", "middle", "apart"]);
    assert_eq!(home("top").text(), Some("-- export type Util - - T\ndata T = Of_bottom\n"));
    assert_eq!(LibraryModule::from_number(home("top").number()), home("top"));
}

#[test]
fn any_cut_or_changed_byte_is_noticed() {
    let bytes = bytes();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 0x10;
        assert!(IndexFile::read(changed).is_err() && IndexFile::read(bytes[..at].to_vec()).is_err(), "at {at}");
    }
}

#[test]
fn each_refusal_names_its_cause() {
    let cause = |bytes: &[u8]| IndexFile::read(bytes.to_vec()).err().unwrap().to_string();
    assert!(cause(b"module M where").contains("not an index"));
    assert!(cause(b"pslint index 2\nanything").contains("format 2"));
    assert!(cause(b"pslint index 1\r\n").contains("line ends"));
    assert!(cause(&bytes()[..100]).contains("checksum"));
    assert!(cause(&seal("compiler 9.6.6\nexposed M 0 0 0\n", &[])).contains("cannot be read"));
}

#[test]
fn limits_are_checked_before_any_module_is_unpacked() {
    let with_packages = |count: usize, size: usize| {
        let lines: String = (0..count).map(|number| format!("package p{number:05} 1 0 {size}\n")).collect();
        IndexFile::read(seal(&format!("compiler 9.6.6\n{lines}"), &[])).err()
    };
    assert_eq!(with_packages(MAX_PACKAGES, 0), None);
    assert_eq!(with_packages(MAX_PACKAGES + 1, 0), Some(FileError::TooLarge("packages", MAX_PACKAGES)));
    let wordy = seal(&format!("compiler 9.6.6\npackage p 1 0 0\ndepends{}\n", " a".repeat(MAX_CATALOGUE_WORDS)), &[]);
    assert_eq!(IndexFile::read(wordy).err(), Some(FileError::TooLarge("words in its catalogue", MAX_CATALOGUE_WORDS)));
    assert!(with_packages(1, MAX_BLOCK_SIZE + 1).is_some());
    assert_eq!(with_packages(17, MAX_BLOCK_SIZE), Some(FileError::TooLarge("bytes once unpacked", MAX_UNPACKED_SIZE)));
}
