//! A path or source text stays text in every format, whatever it holds.

use crate::project::{Project, Run};

const NAME: &str = "::error::a\x1b[31m %0A,{0}[x](1)\r\n::stop-commands::\u{9b}\u{202e}.hs";
const SOURCE: &str = "\
{-# LANGUAGE PatternSynonyms #-}
f :: String -> Int
f \"%0A::error::{0}[x](1)\" = 1 -- \x1b]0;title\x07\x1b[2J \u{9b}2J \u{202e}
pattern Yes = True
";

fn run(line: &str) -> Run {
    let project = Project::new(&[(NAME, SOURCE), ("\x1b[2J\n.y", ""), ("\x1b[2J\n.hs", "\0\0\0\0")]);
    project.run(line)
}

#[test]
fn no_format_passes_a_control_character_or_a_workflow_command_through() {
    let formats = ["pretty", "short", "json", "sarif", "github"].map(|format| format!("--format {format}"));
    for line in formats.iter().map(String::as_str).chain(["synonyms", "synonyms --format json"]) {
        let said = run(line).to_string();
        assert!(!said.contains(|character: char| character.is_control() && character != '\n'), "{line}:\n{said}");
        assert!(!said.contains('\u{202e}'), "{line}:\n{said}");
        let is_ours = |command: &&str| line.ends_with("github") && command.starts_with("::warning file=");
        let mut commands = said.lines().filter(|said| said.trim_start().starts_with("::"));
        assert!(commands.all(|command| is_ours(&command)), "{line}:\n{said}");
    }
}

#[test]
fn each_line_format_has_a_snapshot() {
    for format in ["pretty", "short", "github"] {
        snapshot!(format!("hostile-{format}"), run(&format!("--format {format}")));
    }
}

#[test]
fn json_and_sarif_keep_the_path_exact() {
    assert_eq!(run("--format json").json()["findings"][0]["file"], NAME);
    let log = run("--format sarif").json();
    let result = &log["runs"][0]["results"][0];
    let uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap();
    assert!(uri.starts_with("%3A%3Aerror%3A%3Aa%1B%5B31m%20%250A"), "{uri}");
    assert_eq!(percent_encoding::percent_decode_str(uri).decode_utf8().unwrap(), NAME);
    assert!(result["message"]["text"].as_str().unwrap().contains(r"{{0}}\[x\](1)"), "{result:#}");
}

#[test]
fn a_diff_quotes_the_path_and_in_colour_spells_out_the_source() {
    assert!(run("--diff").stdout.starts_with("--- \"a/::error::a\\033[31m %0A,{0}[x](1)\\015\\012::stop"));
    assert!(run("--diff --color always").stdout.contains(r"\u{1b}]0;title\u{7}"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_unicode_is_checked() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let project = Project::new(&[]);
    project.write(OsStr::from_bytes(b"caf\xe9.hs"), crate::project::INCOMPLETE);
    assert_eq!(project.reported(""), ["caf\u{fffd}.hs"]);
    assert!(project.run("--format sarif").stdout.contains("\"caf%E9.hs\""));
}
