//! What marks cannot say: where labels lie, and that advice can be pasted in.

use pslint_lints::finding::Finding;

use crate::support::{Checked, check_text};

fn only_finding(checked: &Checked) -> &Finding {
    assert_eq!(checked.linted.findings.len(), 1, "{:?}", checked.linted);
    &checked.linted.findings[0]
}

#[test]
fn pasting_the_missing_cases_completes_the_match() {
    let matches = [
        ("f :: Maybe Bool -> [a] -> Int\nf (Just True) [] = 0\n", ""),
        ("(<+>) :: Maybe a -> Bool -> Int\nNothing <+> True = 0\n", ""),
        ("f :: Int -> Int\nf 0 = 0\n", ""),
        ("f :: Maybe Int -> Int\nf (Just n) | n > 0 = n\n", ""),
        ("f :: Int -> Int\nf n\n  | n > 0 = n\n", "  "),
        ("f :: Either Bool [a] -> Int\nf x = case x of\n  Left True -> 0\n  Right [] -> 1\n", "  "),
        ("{-# LANGUAGE LambdaCase #-}\nf :: Maybe a -> Bool -> Int\nf = \\cases\n  Nothing True -> 0\n", "  "),
    ];
    for (source, indentation) in matches {
        let mut pasted = source.to_owned();
        for line in only_finding(&check_text(source)).help[0].lines().skip(1) {
            pasted.push_str(&format!("{indentation}{}\n", line.trim_start()));
        }
        let linted = check_text(&pasted).linted;
        assert!(linted.findings.is_empty() && linted.undecided.is_empty(), "{pasted}{linted:?}");
    }
}

#[test]
fn the_primary_label_is_the_head_of_the_match() {
    let heads = [
        ("first (Just x) =\n  x\n", "first"),
        ("Just x <+> _ = -- why\n  x\n", "Just x <+> _ ="),
        ("f x = case x of -- why\n  Just y -> y\n", "case x of"),
        ("f x = case x of Just y -> y\n", "case x of"),
        ("f x = y where Just y = x\n", "Just y"),
    ];
    for (source, head) in heads {
        assert_eq!(&source[only_finding(&check_text(source)).primary.span.range()], head);
    }
}

#[test]
fn a_clause_is_labelled_with_its_closing_parenthesis() {
    let source = "f _ = 0\nf (Just _) = 1\n";
    assert_eq!(&source[only_finding(&check_text(source)).primary.span.range()], "f (Just _)");
}

#[test]
fn labels_past_the_limit_are_counted() {
    let checked =
        check_text("data T = A | B | C | D | E | F\nf A = 1\nf B = 1\nf C = 1\nf D = 1\nf E = 1\nf F = 1\nf _ = 1\n");
    let related = &only_finding(&checked).related;
    let lines: Vec<u32> = related.iter().map(|label| checked.line_at(label.span.start)).collect();
    assert_eq!(lines, [2, 3, 4, 5]);
    assert!(related[3].text.ends_with("(and 2 others)"), "{related:?}");
}

#[test]
fn suppressed_findings_are_counted() {
    let linted = check_text("-- pslint: ignore-file incomplete-patterns\nf True = 1\ng False = 0\n").linted;
    assert_eq!((linted.findings.len(), linted.suppressed), (0, 2));
}

#[test]
fn undecided_matches_go_uncounted_when_no_rule_asks() {
    let source = "import Absent\nf A = 1\n";
    assert_eq!(check_text(source).linted.undecided.len(), 1);
    assert!(check_text(&format!("{{-# OPTIONS_GHC -w #-}}\n{source}")).linted.undecided.is_empty());
}

#[test]
fn a_flood_of_mistyped_rule_names_is_reported_whole_but_not_all_get_a_suggestion() {
    let checked = check_text(&format!("-- pslint: ignore {}\nf = 0\n", "loping-builder ".repeat(300)));
    let suggests = |finding: &&Finding| finding.message.contains("did you mean `looping-builder`");
    assert_eq!(checked.linted.findings.len(), 300);
    assert_eq!(checked.linted.findings.iter().filter(suggests).count(), 50);
}
