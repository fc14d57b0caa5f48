//! `--fix` and `--diff`.

use std::fs;

use crate::project::{INCOMPLETE, Project, UNSIGNED};

type Encode = fn(&str) -> Vec<u8>;

fn signed() -> String {
    UNSIGNED.replace("pattern Yes =", "pattern Yes :: Bool\npattern Yes =")
}

#[test]
fn fix_writes_once_and_reports_what_remains() {
    let project = Project::new(&[("A.hs", UNSIGNED), ("B.hs", INCOMPLETE)]);
    project.run("").ends(1, "1 finding can be fixed with --fix.");
    snapshot!("fix", project.run("--fix --format short"));
    assert_eq!(project.read("A.hs"), signed());
    project.run("--diff").ends(0, "Would fix 0 findings");
    project.run("--fix A.hs").ends(0, "no findings");
    assert_eq!(project.read("A.hs"), signed());
}

#[test]
fn diff_changes_nothing() {
    let project = Project::new(&[("src/A.hs", UNSIGNED), ("B.hs", INCOMPLETE)]);
    snapshot!("diff", project.run("--diff"));
    project.run("--diff --exit-zero").ends(0, "Would fix 1 finding in 1 file.");
    assert_eq!(project.read("src/A.hs"), UNSIGNED);
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let encodings: [Encode; 6] = [
        |text: &str| text.replace('\n', "\r\n").into_bytes(),
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| text.trim_end().as_bytes().to_vec(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let project = Project::new(&[]);
        project.write("A.hs", encode(UNSIGNED));
        assert!(project.run("--diff").stdout.contains("\n+pattern Yes :: Bool"));
        project.run("--fix").ends(0, "1 finding fixed.");
        assert_eq!(fs::read(project.path("A.hs")).unwrap(), encode(&signed()));
    }
}

#[test]
fn a_diff_has_the_bytes_of_the_file() {
    let project = Project::new(&[]);
    project.write("A.hs", b"{-# LANGUAGE PatternSynonyms #-}\r\n-- Caf\xe9\r\npattern Yes = True\r\n");
    let patch = project.command("--diff").output().unwrap().stdout;
    assert!(patch.ends_with(b" -- Caf\xe9\r\n+pattern Yes :: Bool\r\n pattern Yes = True\r\n"));
}

#[test]
fn bird_tracks_are_kept() {
    let project = Project::new(&[("A.lhs", "> {-# LANGUAGE PatternSynonyms #-}\n\nProse.\n\n> pattern Yes = True\n")]);
    project.run("--fix").ends(0, "1 finding fixed.");
    assert!(project.read("A.lhs").ends_with("Prose.\n\n> pattern Yes :: Bool\n> pattern Yes = True\n"));
}

#[test]
fn a_new_pragma_mends_the_matches_of_other_modules() {
    let age = "{-# LANGUAGE PatternSynonyms #-}\nmodule Age (Age, pattern Years) where\n\
               newtype Age = Age Int\npattern Years n = Age n\n";
    let project = Project::new(&[("Age.hs", age), ("Use.hs", "module Use where\nimport Age\nf (Years n) = n\n")]);
    assert_eq!(project.findings("Use.hs"), ["Use.hs:3 incomplete-patterns"]);
    assert_eq!(project.run("--fix").stderr, "Checked 1 match in 2 files: no findings.\n2 findings fixed.\n");
    assert!(project.read("Age.hs").contains("{-# COMPLETE Years #-}"));
}

#[test]
fn fixed_standard_input_goes_to_standard_output() {
    let project = Project::new(&[("A.hs", UNSIGNED)]);
    assert_eq!(project.pipe(UNSIGNED, "--fix --stdin-filename A.hs -").stdout, signed());
    assert_eq!(project.pipe(UNSIGNED, "--fix --stdin-filename A.hs --exclude A.hs").stdout, UNSIGNED);
    assert_eq!(project.read("A.hs"), UNSIGNED);
    let unfixable = project.pipe(INCOMPLETE, "--fix -");
    unfixable.ends(1, "[incomplete-patterns]");
    assert_eq!(unfixable.stdout, INCOMPLETE);
}

#[test]
fn what_is_not_reported_is_not_fixed() {
    let project = Project::new(&[("A.hs", UNSIGNED)]);
    project.run("--write-baseline old.json").ends(0, "Recorded 1 finding");
    project.run("--fix --baseline old.json").ends(0, "no findings");
    project.run("--fix -w").ends(0, "no findings");
    assert_eq!(project.read("A.hs"), UNSIGNED);
}

#[test]
fn a_file_that_cannot_be_written_is_named_and_keeps_its_findings() {
    let project = Project::new(&[("A.hs", UNSIGNED), ("b/A.hs", UNSIGNED)]);
    let mut permissions = fs::metadata(project.path("A.hs")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("A.hs"), permissions).unwrap();
    let run = project.run("--fix --format short");
    run.ends(2, "cannot write A.hs: the file is read-only");
    assert!(run.stdout.starts_with("A.hs:5:"), "{run}");
    assert_eq!((project.read("A.hs"), project.read("b/A.hs")), (UNSIGNED.to_owned(), signed()));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_whole() {
    let long = format!("{UNSIGNED}{}", "-- padding\n".repeat(1000));
    let project = Project::new(&[("A.hs", &long)]);
    // With the signal ignored, a write past the size limit fails as it does on a full disk.
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" --fix", env!("CARGO_BIN_EXE_pslint")]);
    crate::project::Run::of(limited.current_dir(project.path(""))).ends(2, "cannot write A.hs");
    assert_eq!(project.read("A.hs"), long);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
}

#[test]
fn wildcards_on_closed_types_are_spelt_out_one_after_another() {
    let same = "data T = A | B | C\nsame A A = True\nsame _ _ = False\n";
    let project = Project::new(&[("A.hs", same)]);
    project.run("").ends(0, "no findings");
    project.write("pslint.toml", "closed-types = ['Main.T']");
    project.run("--fix").ends(0, "2 findings fixed.");
    let cases = ["B _", "C _", "A B", "A C"].map(|case| format!("same {case} = False\n")).concat();
    assert_eq!(project.read("A.hs"), same.replace("same _ _ = False\n", &cases));

    project.write("A.hs", "{-# LANGUAGE OrPatterns #-}\ndata T = A | B | C\nf A = A\nf other = other\n");
    project.run("--fix --ghc-version 9.12").ends(0, "1 finding fixed.");
    assert!(project.read("A.hs").ends_with("f other@(B; C) = other\n"));

    project.write("pslint.toml", "closed-types = ['Maybe a']");
    project.run("").ends(2, "`Maybe a` is not the name of a type");
}
