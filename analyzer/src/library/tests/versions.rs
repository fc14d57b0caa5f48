//! The tables about other versions agree with the built-in facts.

use crate::library::changes::CHANGES;
use crate::library::trust::SNAPSHOTS;
use crate::library::{Changes, Index, text};
use crate::syntax;

#[test]
fn every_change_parses_and_names_what_its_module_declares() {
    assert!((1..=Changes::CAPACITY).contains(&CHANGES.len()));
    let arenas = bumpalo_herd::Herd::new();
    for change in CHANGES.iter() {
        let (module, declarations) = (change.module.name(), text::declarations(change.text));
        let parsed = syntax::parse(declarations, text::extensions(), &arenas.get());
        assert!(parsed.errors.is_empty() && parsed.module.decls.len() == declarations.lines().count(), "{module}");
        let old = change.module.text().unwrap();
        for name in change.unknown_names() {
            let declares = |line: &str| !line.starts_with("--") && line.split(' ').nth(1) == Some(name);
            assert!(old.lines().any(declares), "{module} has no {name}");
        }
    }
}

#[test]
fn the_table_of_snapshots_is_about_the_built_in_versions() {
    assert!(SNAPSHOTS.contains_key("aeson"));
    for (name, row) in SNAPSHOTS.iter() {
        assert_eq!(Index::BUILT_IN.package(name).map(|package| package.version()), Some(&row.version[..]), "{name}");
    }
}
