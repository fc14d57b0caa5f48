//! `docs/rules.md` is made from the rules' doc comments. `UPDATE_DOCS=1 cargo test -p pslint-lints` rewrites it.

use std::{env, fs, io};

use pslint_lints::rules::RULES;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md");

const INTRODUCTION: &str = "\
<!-- Made from the doc comments in lints/src/rules by `UPDATE_DOCS=1 cargo test -p pslint-lints`. -->

# Rules

An `error` means that GHC rejects the code. A `note` does not fail a run. A rule that has the name of a GHC warning
reports what GHC would, on the same line, and also obeys `ghc-options` and `OPTIONS_GHC`. GHC has nothing like the other
warnings. Most of them look inside pattern synonyms, which GHC never does.

`-W<rule>` turns a rule on and `-Wno-<rule>` turns it off. `pslint explain RULE` prints its page. To silence one
finding, use an [ignore comment](#unused-suppression).

| Rule | Level | Default | In GHC | Fix | Summary |
|---|---|---|---|---|---|
";

fn reference() -> String {
    let yes_if = |holds: bool| if holds { "yes" } else { "" };
    let mut text = INTRODUCTION.to_owned();
    for rule in RULES {
        let (name, level, summary) = (rule.name, rule.level_name(), rule.summary);
        let default = if rule.default_on { "on" } else { "off" };
        let in_ghc = yes_if(rule.ghc_group.is_some());
        let fix = if rule.has_unsafe_fix { "unsafe" } else { yes_if(rule.fixable) };
        text.push_str(&format!("| [`{name}`](#{name}) | {level} | {default} | {in_ghc} | {fix} | {summary} |\n"));
    }
    for rule in RULES {
        // Each heading goes one level down.
        text.push_str(&format!("\n#{}", rule.page().replace("\n## ", "\n### ")));
    }
    text
}

#[test]
fn the_reference_matches_the_doc_comments() -> io::Result<()> {
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PATH, reference())?;
    }
    assert!(fs::read_to_string(PATH)? == reference(), "docs/rules.md is stale; run this test with UPDATE_DOCS=1");
    Ok(())
}

#[test]
fn every_page_says_what_and_why_and_has_two_examples() {
    for rule in RULES {
        let page = rule.page();
        let headings: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("## ")).collect();
        assert_eq!(headings, ["What it does", "Why", "Bad", "Good"], "{}", rule.name);
        assert!(rule.summary.ends_with('.'), "the summary of {} must be one whole line", rule.name);
    }
}
