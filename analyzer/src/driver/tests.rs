//! Which checks an edit outdates.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Outcome, Questions, Store};
use crate::facts::{Found, Place};
use crate::files::Memory;
use crate::project::Settings;

const VIEWS: &str = "{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module Views where
data Colour = Red | Green
pattern Warm :: Colour
pattern Warm <- (same -> Red)
same :: Colour -> Colour
same c = c
size :: Colour -> Int
size _ = 1
{-# COMPLETE Warm, Green #-}
";

const FILES: [(&str, &str); 6] = [
    ("Views.hs", VIEWS),
    ("Unfolds.hs", "module Unfolds where\nimport Views\nf :: Colour -> Int\nf Warm = 1\nf Red = 2\nf Green = 3\n"),
    ("Matches.hs", "module Matches where\nimport Views\ng :: Colour -> Int\ng Red = size Red\ng Green = 2\n"),
    ("Far.hs", "module Far where\nimport Matches\n"),
    ("Apart.hs", "module Apart where\nh () = ()\n"),
    ("Cites.hs", "module Cites where\nimport Views\nk :: Colour -> Int\nk Warm = 1\n"),
];

fn store(files: &Memory) -> Store<'_> {
    let (mut store, settings) = (Store::new(files), Arc::new(Settings::default()));
    store.set_targets(FILES.map(|(name, _)| (PathBuf::from(name), settings.clone())));
    assert_eq!(recheck(&mut store).len(), FILES.len());
    store
}

fn found(store: &Store<'_>, name: &str) -> Found {
    let target = FILES.iter().position(|&(other, _)| other == name).unwrap();
    match store.check(target, &|_| Questions::default()) {
        Outcome::Checked(facts) => facts.found,
        other => panic!("{name}: {other:?}"),
    }
}

/// Checks the targets that are not current, and returns their names.
fn recheck(store: &mut Store<'_>) -> Vec<&'static str> {
    store.update();
    let outdated: Vec<usize> = (0..FILES.len()).filter(|&target| !store.is_current(target)).collect();
    outdated.iter().for_each(|&target| _ = store.check(target, &|_| Questions::default()));
    outdated.into_iter().map(|target| FILES[target].0).collect()
}

fn edit_views(store: &mut Store<'_>, old: &str, new: &str) -> Vec<&'static str> {
    assert!(VIEWS.contains(old));
    store.set_text(Path::new("Views.hs"), Some(VIEWS.replace(old, new).into_bytes()));
    recheck(store)
}

#[test]
fn the_same_text_outdates_nothing() {
    let files = Memory::new(FILES);
    assert_eq!(edit_views(&mut store(&files), "Red", "Red"), [""; 0]);
}

#[test]
fn a_body_that_nobody_reads_outdates_only_its_module_and_those_that_cite_its_lines() {
    let files = Memory::new(FILES);
    let mut store = store(&files);
    let outdated = edit_views(&mut store, "size _ = 1", "size _ =\n  2");
    assert!(outdated.contains(&"Views.hs") && outdated.contains(&"Cites.hs"), "{outdated:?}");
    assert!(!outdated.iter().any(|name| ["Matches.hs", "Far.hs", "Apart.hs"].contains(name)), "{outdated:?}");
    let pragmas = &found(&store, "Cites.hs").incomplete[0].pragmas;
    assert!(matches!(&pragmas[..], [Place::Remote(remote)] if remote.start.0 == 11), "{pragmas:?}");
}

#[test]
fn a_body_outdates_the_modules_that_unfold_it() {
    let files = Memory::new(FILES);
    let mut store = store(&files);
    assert_eq!(found(&store, "Unfolds.hs").shadowed.len(), 1);
    let outdated = edit_views(&mut store, "same c = c", "same c = undefined");
    assert!(outdated.contains(&"Unfolds.hs") && !outdated.contains(&"Matches.hs"), "{outdated:?}");
    assert_eq!(found(&store, "Unfolds.hs").shadowed.len(), 0);
}

#[test]
fn a_body_that_does_not_parse_leaves_the_summary_as_it_was() {
    let files = Memory::new(FILES);
    let outdated = edit_views(&mut store(&files), "size _ = 1", "size _ = (case");
    assert!(outdated.contains(&"Views.hs") && !outdated.contains(&"Matches.hs"), "{outdated:?}");
}

#[test]
fn a_body_that_was_skipped_is_parsed_for_its_reader_and_when_its_module_becomes_a_target() {
    let (files, settings) = (Memory::new(FILES), Arc::new(Settings::default()));
    let (mut store, mut targets) = (Store::new(&files), Vec::new());
    let mut add = |name: &str| {
        targets.push((PathBuf::from(name), settings.clone()));
        store.set_targets(targets.clone());
        store.update();
        match store.check(targets.len() - 1, &|_| Questions::default()) {
            Outcome::Checked(facts) => facts.found,
            other => panic!("{name}: {other:?}"),
        }
    };
    assert_eq!(add("Unfolds.hs").shadowed.len(), 1);
    assert_eq!(add("Views.hs").decided_matches, found(&self::store(&files), "Views.hs").decided_matches);
}

#[test]
fn a_new_constructor_outdates_all_importers() {
    let files = Memory::new(FILES);
    let mut store = store(&files);
    let outdated = edit_views(&mut store, "Red | Green", "Red | Green | Blue");
    assert_eq!(outdated, ["Views.hs", "Unfolds.hs", "Matches.hs", "Far.hs", "Cites.hs"]);
    assert_eq!(found(&store, "Matches.hs").incomplete.len(), 1);

    store.set_text(Path::new("Views.hs"), None);
    assert_eq!(recheck(&mut store), outdated);
    assert_eq!(found(&store, "Matches.hs").incomplete.len(), 0);
}

#[test]
fn a_module_that_stops_being_readable_outdates_its_importers_and_can_come_back() {
    let files = Memory::new(FILES);
    let mut store = store(&files);
    assert!(
        edit_views(&mut store, "module Views", "{-# LANGUAGE CPP #-}\n#error no\nmodule Views").contains(&"Far.hs")
    );
    assert_eq!(found(&store, "Matches.hs").undecided.len(), 1);
    assert!(edit_views(&mut store, "Red", "Red").contains(&"Far.hs"));
    assert_eq!(found(&store, "Matches.hs").undecided.len(), 0);
}

#[test]
fn an_unsaved_file_can_be_imported() {
    let files = Memory::new(FILES);
    let mut store = store(&files);
    store.set_text(Path::new("Apart.hs"), Some(b"module Apart where\nimport New\nh A = ()\n".to_vec()));
    assert_eq!(recheck(&mut store), ["Apart.hs"]);
    assert_eq!(found(&store, "Apart.hs").undecided.len(), 1);
    store.set_text(Path::new("New.hs"), Some(b"module New where\ndata T = A | B\n".to_vec()));
    assert!(recheck(&mut store).contains(&"Apart.hs"));
    assert_eq!(found(&store, "Apart.hs").incomplete.len(), 1);
}
