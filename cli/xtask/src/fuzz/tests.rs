//! A few seeded rounds of each stage.

use std::path::PathBuf;

use fastrand::Rng;

use super::corpus::{Corpus, Input};
use super::mutate;
use super::targets::Stage;

fn survives(stage: Stage, rounds: usize) {
    let (corpus, mut random) = (Corpus::read(stage, &[]).unwrap(), Rng::with_seed(0));
    let mut accepted = 0;
    for _ in 0..rounds {
        let input = mutate::mutant(&corpus, &mut random);
        match stage.run(&input, &corpus.files) {
            Ok(is_accepted) => accepted += usize::from(is_accepted),
            Err(fault) => panic!("{fault} in {}:\n{}", input.path.display(), String::from_utf8_lossy(&input.bytes)),
        }
    }
    assert!(rounds / 10 < accepted && accepted < rounds, "{accepted} of {rounds} mutants are well-formed");
}

#[test]
fn the_parser_survives_mutants() {
    survives(Stage::Haskell, 1000);
}

#[test]
fn cpp_survives_mutants() {
    survives(Stage::Cpp, 500);
}

#[test]
fn literate_files_survive_mutants() {
    survives(Stage::Literate, 500);
}

#[test]
fn the_cabal_reader_survives_mutants() {
    survives(Stage::Cabal, 1000);
}

#[test]
fn the_pipeline_survives_mutants() {
    survives(Stage::Pipeline, 100);
}

#[test]
fn the_edits_survive_mutants() {
    survives(Stage::Edits, 100);
}

#[test]
fn the_evaluator_survives_mutants() {
    survives(Stage::Evaluator, 30);
}

#[test]
fn the_reader_of_indexes_survives_mutants() {
    survives(Stage::Index, 200);
}

#[test]
fn the_reader_of_interfaces_survives_mutants() {
    survives(Stage::Interface, 200);
}

#[test]
fn shrinking_keeps_only_what_fails() {
    let input = Input { path: PathBuf::from("A.hs"), bytes: b"a = 1\nb = (c, d)\ne = 2\n".to_vec() };
    let fails = |input: &Input| input.bytes.contains(&b'c') && input.bytes.contains(&b'2');
    assert_eq!(mutate::shrink(input, fails).bytes, b"c2");
}
