//! Makes batches of `samples/`.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use pslint_lints::finding::Finding;

use super::Batch;
use super::pslint::{self, Checked};

/// A batch for each folder, since module names repeat between folders.
pub fn folders() -> io::Result<Vec<Batch>> {
    let checkout = crate::checkout();
    let mut files: BTreeMap<PathBuf, String> = BTreeMap::new();
    let mut pending = vec![PathBuf::from("samples")];
    while let Some(path) = pending.pop() {
        let on_disk = checkout.join(&path);
        if on_disk.is_file() {
            files.insert(path, fs::read_to_string(on_disk)?);
        } else if !path.ends_with("dist-newstyle") && !is_for_another_compiler(&path) {
            for entry in fs::read_dir(on_disk)? {
                pending.push(path.join(entry?.file_name()));
            }
        }
    }
    let mut targets: BTreeMap<Option<&Path>, Vec<PathBuf>> = BTreeMap::new();
    for path in files.keys() {
        if matches!(path.extension().and_then(OsStr::to_str), Some("hs" | "lhs")) {
            targets.entry(path.parent()).or_default().push(path.clone());
        }
    }
    let batch = |targets: Vec<PathBuf>| Batch {
        files: files.clone(),
        extensions: package_extensions(&files, &targets[0]),
        targets,
    };
    Ok(targets.into_values().map(batch).collect())
}

/// A folder such as `ghc-9.10` is a project that names its compiler, so pslint gives that compiler's verdicts there.
fn is_for_another_compiler(folder: &Path) -> bool {
    folder.file_name().and_then(OsStr::to_str).is_some_and(|name| name.starts_with("ghc-"))
}

/// The `default-extensions` of a `.cabal` file above `target`. The samples write them on one line.
fn package_extensions(files: &BTreeMap<PathBuf, String>, target: &Path) -> Vec<String> {
    let is_package = |(path, _): &(&PathBuf, &String)| {
        path.extension() == Some(OsStr::new("cabal")) && path.parent().is_some_and(|root| target.starts_with(root))
    };
    let lines = files.iter().filter(is_package).flat_map(|(_, text)| text.lines());
    let lists = lines.filter_map(|line| line.trim().strip_prefix("default-extensions:"));
    lists.flat_map(|list| list.split(',')).map(|name| name.trim().to_owned()).collect()
}

/// GHC stops at the first kind of error. So a file in which pslint rejects several paragraphs becomes several
/// modules, each with one of those paragraphs and with blank lines for the others.
pub fn with_one_fault_each(folders: &[Batch]) -> io::Result<Vec<Batch>> {
    let mut batches: Vec<Batch> = Vec::new();
    for folder in folders {
        let mut rounds: Vec<Batch> = Vec::new();
        for checked in pslint::check(folder)? {
            for (round, text) in variants(&checked).into_iter().enumerate() {
                if round == rounds.len() {
                    rounds.push(Batch { targets: Vec::new(), ..folder.clone() });
                }
                rounds[round].files.insert(checked.path.clone(), text);
                rounds[round].targets.push(checked.path.clone());
            }
        }
        batches.append(&mut rounds);
    }
    Ok(batches)
}

fn variants(checked: &Checked) -> Vec<String> {
    let text = &checked.facts.source.text;
    let paragraph_of = |error: &Finding| text[..error.primary.span.range().start].matches("\n\n").count();
    let mut faulty: Vec<usize> = checked.errors().map(paragraph_of).collect();
    faulty.dedup();
    if faulty.is_empty() {
        return vec![text.clone()];
    }
    let keeping = |&kept: &usize| {
        let paragraph = |(index, paragraph): (usize, &str)| {
            let is_removed = index != kept && faulty.contains(&index);
            paragraph.chars().filter(|&character| !is_removed || character == '\n').collect::<String>()
        };
        text.split_inclusive("\n\n").enumerate().map(paragraph).collect()
    };
    faulty.iter().map(keeping).collect()
}
