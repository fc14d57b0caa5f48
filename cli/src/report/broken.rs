//! Advice for a run in which many files do not parse. They are most likely test data or templates.

use std::collections::BTreeMap;
use std::path::Path;

use pslint_lints::rules;

use super::{Report, shown};

/// With fewer broken files than this, they are more likely to be work in progress.
const MANY_FILES: usize = 5;

pub fn advice(report: &Report) -> Option<String> {
    let rule = rules::find("syntax-error")?.name;
    let files = report.files.iter();
    let broken = files.filter(|file| file.findings.iter().any(|finding| finding.rule == rule));
    let names: Vec<&Path> = broken.map(|file| file.name.as_path()).collect();
    if names.len() < MANY_FILES {
        return None;
    }
    let folder = main_folder(&names).map_or("PATTERN".to_owned(), |folder| quoted(&shown(folder)));
    Some(format!(
        "{} files have syntax errors. If they are not meant to compile, leave them out with --exclude {folder}",
        names.len()
    ))
}

/// The deepest folder that holds more than half of the files.
fn main_folder<'n>(names: &[&'n Path]) -> Option<&'n Path> {
    let mut counts: BTreeMap<&Path, usize> = BTreeMap::new();
    for folder in names.iter().flat_map(|name| name.ancestors().skip(1)).filter(|folder| folder.file_name().is_some()) {
        *counts.entry(folder).or_default() += 1;
    }
    counts.into_iter().filter(|(_, count)| count * 2 > names.len()).map(|(folder, _)| folder).next_back()
}

/// As a shell takes it.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./\\".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
