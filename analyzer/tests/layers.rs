//! The analyzer's folders import each other without a cycle, and so do the files of some of them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

type Imports = BTreeMap<String, BTreeSet<String>>;

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The code of a file, or of all the files under a folder, without comments and tests.
fn code_of(path: &Path) -> String {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return String::new();
    }
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| code_of(&entry.unwrap().path())).collect();
    }
    let is_rust = path.extension().is_some_and(|extension| extension == "rs");
    let text = if is_rust { fs::read_to_string(path).unwrap() } else { String::new() };
    let before_tests = text.lines().take_while(|line| *line != "mod tests {");
    before_tests.flat_map(|line| [line.split("//").next().unwrap_or_default(), "\n"]).collect()
}

/// The first name of each path that follows `prefix`: `a` for `crate::a::b`, and `a` and `c` for `crate::{a::b, c}`.
fn names_after(code: &str, prefix: &str) -> Vec<String> {
    let first_name =
        |path: &str| path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect::<String>();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        names.push(first_name(rest));
        let mut depth = 0;
        for (at, character) in rest.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (..=0, _) => break,
                (1, '{' | ',') => names.push(first_name(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names
}

/// For each file or folder in `folder`, the others that it names after one of the prefixes.
fn imports(folder: &Path, prefixes: &[&str]) -> Imports {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut parts: BTreeMap<String, String> = BTreeMap::new();
    for path in paths {
        *parts.entry(path.file_stem().unwrap().to_string_lossy().into_owned()).or_default() += &code_of(&path);
    }
    let imported_by = |name: &String, code: &str| {
        let named = prefixes.iter().flat_map(|prefix| names_after(code, prefix));
        named.filter(|other| other != name && parts.contains_key(other)).collect()
    };
    parts.iter().map(|(name, code)| (name.clone(), imported_by(name, code))).collect()
}

/// What is left once all that imports nothing, or that nothing imports, has been peeled off: the cycles.
fn cycles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|name, used| !used.is_empty() && before.values().any(|others| others.contains(name)));
        imports.values_mut().for_each(|used| used.retain(|other| before.contains_key(other)));
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn the_folders_have_no_import_cycle() {
    let imports = imports(&source_folder(), &["crate::"]);
    assert!(imports["check"].contains("coverage"));
    assert_eq!(cycles(imports), Imports::new());
}

#[test]
fn the_parts_of_a_folder_have_no_import_cycle() {
    for folder in ["resolve", "driver", "coverage", "evaluate"] {
        let imports = imports(&source_folder().join(folder), &["super::", &format!("crate::{folder}::")]);
        assert!(imports.values().any(|used| !used.is_empty()));
        assert_eq!(cycles(imports), Imports::new(), "in {folder}");
    }
}

#[test]
fn a_cycle_is_found() {
    let imports = |pairs: &[(&str, &str)]| -> Imports {
        let names = |code| names_after(code, "crate::").into_iter().filter(|name| !name.is_empty()).collect();
        pairs.iter().map(|&(name, code)| (name.to_owned(), names(code))).collect()
    };
    let found =
        cycles(imports(&[("a", "crate::{c::{x, y}, b::z};"), ("b", "crate::a::f()"), ("c", ""), ("d", "crate::a")]));
    assert_eq!(found, imports(&[("a", "crate::b"), ("b", "crate::a")]));
}
