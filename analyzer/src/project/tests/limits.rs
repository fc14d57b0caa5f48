//! Project files and archives that are broken or built to explode.

use std::path::Path;

use super::{Fixture, archive, fixture, gzip, header, package};
use crate::files::FileSystem;
use crate::project::archive::{MAX_ENTRIES, MAX_UNPACKED_SIZE, unpack};
use crate::project::cabal::build_info::MAX_EXPANDED_SIZE;
use crate::project::cabal::scanner::{MAX_LIST_LENGTH, MAX_NESTING};
use crate::project::cabal_problems;
use crate::project::given::MAX_SEARCH_DEPTH;
use crate::project::reader::{MAX_PROBLEMS, MAX_PROJECT_FILE_SIZE};
use crate::project::yaml::MAX_YAML_BRACKETS;

fn assert_warns(files: &Fixture, expected: &str) {
    let warnings = files.warnings("/p/A.hs");
    assert!(warnings.iter().any(|warning| warning.contains(expected)), "{expected}: {warnings:?}");
}

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn nesting_is_limited() {
    assert_warns(&package(&format!("library {{{}", "if true {".repeat(10_000))), "nested more than");
    assert_warns(&package(&format!("library\n  if {}", "(".repeat(10_000))), "the condition");
    assert_warns(&package(&format!("library\n  build-depends: q {}", "(".repeat(10_000))), "the dependency");
    let chain = numbered(MAX_NESTING + 2, |n| format!("common c{n}\n  import: c{}\n", n + 1));
    assert_warns(&package(&format!("{chain}library\n  import: c0")), "imports are nested");
}

#[test]
fn a_common_stanza_is_taken_in_once() {
    let doubling = numbered(50, |n| format!("common c{n}\n  import: c{0}, c{0}\n", n + 1));
    let files = package(&format!("{doubling}common c50\n  import: c0\n  extensions: A\nlibrary\n  import: c0"));
    assert_eq!(files.extensions("/p/A.hs"), "Haskell98 A");
}

#[test]
fn sizes_are_limited() {
    assert_warns(&package(&" ".repeat(MAX_PROJECT_FILE_SIZE)), "larger than the limit");
    let large = format!("common c\n  x-note: {}\n", "x".repeat(MAX_EXPANDED_SIZE / 100));
    assert_warns(&package(&(large + &"executable e\n  import: c\n".repeat(101))), "expand past the limit");
    assert_warns(&package(&"executable e\n".repeat(MAX_LIST_LENGTH + 1)), "components past the limit");
    assert_warns(
        &package(&format!("library\n  build-depends: {}", "q,".repeat(MAX_LIST_LENGTH + 1))),
        "dependencies past",
    );
    assert_eq!(package(&"?\n".repeat(1000)).warnings("/p/A.hs").len(), MAX_PROBLEMS);
}

#[test]
fn yaml_cannot_explode() {
    let hpack = |text: &str| fixture(&[("p/package.yaml", text)]);
    let aliases = numbered(30, |n| format!("a{}: &a{0} [*a{n}, *a{n}]\n", n + 1));
    assert_warns(&hpack(&format!("a0: &a0 {}\n{aliases}", "x".repeat(10_000))), "expands past the limit");
    assert_warns(&hpack(&"[".repeat(MAX_YAML_BRACKETS + 1)), "brackets");
    assert_warns(&hpack(&"- ".repeat(10_000)), "recursion limit");
    assert_warns(&hpack("a: !include package.yaml\nb: !include package.yaml"), "includes pass the limit");
    assert_warns(&hpack("defaults: [{local: package.yaml}, {local: package.yaml}]"), "`defaults` pass the limit");
    assert_warns(&hpack(&format!("{}{}", "{when: ".repeat(100), "}".repeat(100))), "nested more than");
}

#[test]
fn globs_cannot_explode() {
    for location in ["{a,b}".repeat(40), "*/../".repeat(40)] {
        let files = package("").sources("q/A.hs").with("cabal.project", format!("packages: ./{location}"));
        assert_warns(&files, "expand past the limit");
    }
}

#[test]
fn packages_are_sought_to_a_limited_depth() {
    let find = |depth: usize| {
        let folder = format!("deps{}", "/d".repeat(depth));
        fixture(&[(&format!("{folder}/q.cabal"), "name: q\nlibrary\n  exposed-modules: Q")])
            .set(|settings| settings.dependencies = vec!["/deps".into()])
            .find("/A.hs", "Q")
    };
    assert_eq!(find(MAX_SEARCH_DEPTH), "WithoutFile");
    assert_eq!(find(MAX_SEARCH_DEPTH + 1), "NotFound");
}

#[test]
fn archives_are_limited() {
    let refusal = |packed: &[u8]| unpack(packed).unwrap_err().to_string();
    assert!(refusal(&gzip(header("a", MAX_UNPACKED_SIZE).as_bytes())).contains("256 MiB"));
    let hundred_entries = gzip(&header("a", 0).as_bytes().repeat(100));
    assert!(refusal(&hundred_entries.repeat(MAX_ENTRIES / 100 + 1)).contains("entries"));
}

#[test]
fn no_path_leads_out_of_an_archive() {
    let files = fixture(&[("secret", "outside")]).with("a.tgz", archive(&[("../secret", "inside"), ("/root", "too")]));
    let workspace = files.workspace();
    assert_eq!(workspace.read(Path::new("/secret")).unwrap(), b"outside");
    assert_eq!(workspace.list(Path::new("/a.tgz")).unwrap(), ["/a.tgz/root", "/a.tgz/secret"].map(Path::new));
}

#[test]
fn any_sequence_of_tokens_is_survived() {
    let tokens: Vec<&str> = "\n|\n  |\n    | |\t|{|}|(|)|:|,|\"|\\|--|!|&&|>=|^>=|==|*|@|é|\u{a0}|1.0|4294967295|a|as|\
        library|common a|flag a|import:|if|elif|else|impl(ghc|flag(a)|build-depends:|mixins:|hiding|reexported-modules:|main-is:"
        .split('|')
        .collect();
    let mut state: u64 = 1;
    let mut token = |_: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        tokens[(state >> 33) as usize % tokens.len()]
    };
    for _ in 0..3000 {
        let text: String = (0..40).map(&mut token).collect();
        assert!(
            cabal_problems(&format!("library\n  {text}")).contains(&"the package has no name".to_owned()),
            "{text}"
        );
    }
}
