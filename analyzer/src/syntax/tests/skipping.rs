//! To skip the bodies of functions changes nothing else, in valid code and in broken code.

use std::fs;
use std::path::{Path, PathBuf};

use bumpalo_herd::Herd;

use crate::syntax::ast::{Completeness, Decl, DeclKind};
use crate::syntax::extensions::Extensions;
use crate::syntax::{Bodies, parse_with};

fn haskell_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let expand = |path: PathBuf| if path.is_dir() { haskell_files(&path) } else { vec![path] };
    paths.into_iter().flat_map(expand).filter(|path| path.extension().is_some_and(|suffix| suffix == "hs")).collect()
}

/// Each declaration without its clauses. Also counts the functions that were skipped.
fn outline(decls: &[Decl<'_>], skipped: &mut usize) -> Vec<String> {
    let describe = |decl: &Decl<'_>| match decl.kind {
        DeclKind::Function(function) => {
            *skipped += usize::from(function.completeness == Completeness::Skipped);
            format!("{:?} {:?}", decl.span, function.name)
        }
        DeclKind::Class(_) | DeclKind::Instance(..) => {
            format!("{:?} {:?}", decl.span, outline(decl.members(), skipped))
        }
        _ => format!("{decl:?}"),
    };
    decls.iter().map(describe).collect()
}

#[test]
fn the_declarations_of_the_samples_and_of_their_mutants_are_the_same() {
    const PIECES: [&str; 14] =
        ["(", ")", "{", "}", ";", "\n", "\n ", " = ", " where ", " data ", "\"", " | ", "`", "{-#"];
    let flags = "GHC2024 PatternSynonyms ViewPatterns TypeFamilies TemplateHaskell MagicHash MultiWayIf UnicodeSyntax";
    let (extensions, mut random, mut skipped) =
        (Extensions::from_flags(flags.split(' ')), fastrand::Rng::with_seed(1), 0);
    for path in haskell_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples")) {
        let Ok(original) = fs::read_to_string(&path) else { continue };
        for round in 0..6 {
            let (mut text, at) = (original.clone(), random.usize(..=original.len()));
            if round > 0 && text.is_char_boundary(at) {
                text.insert_str(at, random.choice(PIECES).unwrap());
            }
            let arena = Herd::new();
            let [whole, quick] = [Bodies::Parsed, Bodies::Skipped]
                .map(|bodies| outline(parse_with(&text, extensions, bodies, &arena.get()).module.decls, &mut skipped));
            assert_eq!(whole, quick, "in\n{text}");
        }
    }
    assert!(skipped > 1_000, "only {skipped} functions were skipped");
}
