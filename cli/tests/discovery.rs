//! Which files the path arguments stand for.

use crate::project::{CLEAN, INCOMPLETE, Project};

fn with_findings_in(names: &[&str]) -> Project {
    Project::new(&names.iter().map(|name| (*name, INCOMPLETE)).collect::<Vec<(&str, &str)>>())
}

#[test]
fn a_walk_leaves_out_ignored_hidden_and_build_folders() {
    let project = with_findings_in(&[
        "src/A.hs",
        "src/B.gen.hs",
        "out/A.hs",
        "dist-newstyle/A.hs",
        "x/.stack-work/A.hs",
        "A.txt",
    ]);
    project.write(".gitignore", "/out\n*.gen.hs\n[bad\n");
    assert_eq!(project.reported(""), ["src/A.hs"]);
    assert_eq!(project.reported("src"), ["src/A.hs"]);
    assert_eq!(project.reported("src/B.gen.hs out"), ["out/A.hs", "src/B.gen.hs"]);
}

#[test]
fn a_gitignore_above_the_checkout_does_not_count() {
    let project = with_findings_in(&["repo/A.hs", "repo/.git/HEAD"]);
    project.write(".gitignore", "*\n");
    assert_eq!(project.reported("repo"), ["repo/A.hs"]);
}

#[test]
fn globs_are_expanded_and_each_file_counts_once() {
    let project = with_findings_in(&["A.hs", "src/B.hs", "src/deep/C.hs", "app/D.hs", "[x].hs", "мой код/Ж.hs"]);
    assert_eq!(project.reported("src/**/*.hs ./src src/B.hs"), ["src/B.hs", "src/deep/C.hs"]);
    assert_eq!(project.reported("{src,app}/*.hs"), ["app/D.hs", "src/B.hs"]);
    assert_eq!(project.reported("?.hs [x].hs"), ["A.hs", "[x].hs"]);
    assert_eq!(project.reported("мой*"), ["мой код/Ж.hs"]);
    assert_eq!(project.run_in("app", "--format json ../src/*.hs").findings(), ["../src/B.hs:2 incomplete-patterns"]);
}

#[test]
fn excludes_hold_for_named_files() {
    let project = with_findings_in(&["A.hs", "vendor/x/B.hs", "src/CSpec.hs"]);
    project.write("pslint.toml", "exclude = ['vendor']");
    project.write("vendor/x/pslint.toml", "");
    assert_eq!(project.reported("--exclude *Spec.hs"), ["A.hs"]);
    project.run("vendor/x/B.hs src/CSpec.hs --exclude src").ends(0, "2 named paths excluded.");
    project.run_in("vendor/x", "").ends(1, "1 warning");
}

#[test]
fn a_project_file_stands_for_its_folder() {
    let project = with_findings_in(&["a/src/A.hs", "b/B.hs", "C.hs"]);
    project.write("a/a.cabal", "name: a\nversion: 1\nlibrary\n  hs-source-dirs: src\n  exposed-modules: A\n");
    project.write("b/pslint.toml", "");
    project.write("pslint.toml", "");
    assert_eq!(project.reported("a/a.cabal b/pslint.toml"), ["a/src/A.hs", "b/B.hs"]);
    assert_eq!(project.reported("pslint.toml").len(), 3);
}

#[test]
fn a_dependency_is_read_and_never_reported_on() {
    let library = format!("module Light where\ndata Light = Red | Green\n{INCOMPLETE}");
    let project = Project::new(&[("deps/light/Light.hs", &library), ("A.hs", "import Light\ng Red = ()\n")]);
    assert_eq!(project.findings("--dep deps/light"), ["A.hs:2 incomplete-patterns"]);
}

#[test]
fn standard_input_stands_in_for_a_file() {
    let project = Project::new(&[("src/A.hs", CLEAN), ("src/Light.hs", "module Light where\ndata L = Red | Green\n")]);
    assert_eq!(project.pipe(INCOMPLETE, "--format json -").findings(), ["<stdin>:2 incomplete-patterns"]);
    let unsaved = "module A where\nimport Light\ng Red = ()\n";
    let run = project.pipe(unsaved, "--format json --stdin-filename src/A.hs - src");
    assert_eq!(run.findings(), ["src/A.hs:3 incomplete-patterns"]);
    project.pipe(unsaved, "--stdin-filename src/New.hs --exclude src").ends(0, "1 named path excluded.");
}

#[test]
fn standard_input_has_the_size_limit_of_a_file() {
    let too_long = " ".repeat(pslint_analyzer::files::MAX_FILE_SIZE as usize + 1);
    Project::new(&[]).pipe(&too_long, "-").ends(2, "standard input is larger than the limit of 64 MiB");
}

#[test]
fn an_empty_folder_is_no_fault() {
    Project::new(&[]).run("").ends(0, "No Haskell files were checked.");
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_their_loops_are_not() {
    let project = with_findings_in(&["top/src/A.hs", "common/B.hs", "Elsewhere.hs"]);
    for (link, target) in [
        ("top/src/again", "."),
        ("top/src/up", "../.."),
        ("top/Alias.hs", "src/A.hs"),
        ("top/common", "../common"),
        ("common/back", "../top"),
        ("common/round", "../common"),
        ("top/self", "self"),
    ] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    assert_eq!(project.reported("top"), ["top/common/B.hs", "top/src/A.hs"]);
    assert_eq!(project.reported("top/**/*.hs"), ["top/common/B.hs", "top/src/A.hs"]);
    assert_eq!(project.reported("top/common/../Elsewhere.hs"), ["top/common/../Elsewhere.hs"]);
    std::os::unix::fs::symlink("Loop.hs", project.path("top/Loop.hs")).unwrap();
    project.run("top").ends(2, "top/Loop.hs");
}

#[test]
fn a_file_of_no_component_is_skipped_if_it_needs_an_extension() {
    let package = "name: p\nversion: 1\nlibrary\n  hs-source-dirs: src\n  exposed-modules: A\n";
    let needs_extension = "module A where\nf :: Bool -> Int\nf = \\case { True -> 0; _ -> 1 }\n";
    let project = Project::new(&[("p.cabal", package), ("src/A.hs", needs_extension), ("notes/A.hs", needs_extension)]);
    project.run("notes").ends(0, "no component of its project lists it, and it needs LambdaCase");
    project.run("notes -XLambdaCase").ends(0, "Checked 1 match");
    project.run("src").ends(1, "1 error");
    project.write("src/Template.hs", "#ifdef POSIX\nmodule Posix where\n#endif\n");
    project.run("src/Template.hs").ends(0, "it needs CPP");
}

#[test]
fn another_build_system_may_turn_on_extensions() {
    let overloaded = "{-# LANGUAGE PatternSynonyms #-}\nimport Data.Text\npattern Yes :: Text\npattern Yes = \"yes\"\n";
    let project = Project::new(&[("A.hs", overloaded)]);
    project.run("").ends(1, "1 error");
    project.write("BUILD.bazel", "");
    project.run("").ends(0, "no findings");
}
