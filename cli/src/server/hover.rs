//! What is shown for the synonym or the wildcard under the cursor.

use pslint_analyzer::driver::{Outcome, Questions};
use pslint_analyzer::facts::{GhcOptions, SynonymInfo, Wildcard, Witness};

use super::analysis::Analysis;
use super::client::Abilities;
use super::positions::Lines;
use super::protocol::{Hover, MarkupContent, Position, Uri};

enum Paragraph {
    Words(String),
    Code(String),
}

pub fn hover(analysis: &Analysis<'_>, abilities: Abilities, uri: &Uri, position: Position) -> Option<Hover> {
    let document = analysis.documents.get(uri)?;
    let (target, lines) = (analysis.target(&document.real_path)?, Lines::new(&document.text, abilities.encoding));
    let offset = lines.offset(position);
    let (span, paragraphs) = match analysis.store.synonym_at(target, offset) {
        Some(synonym) => (synonym.span, of_synonym(synonym)),
        None => wildcard_at(analysis, target, offset).map(|wildcard| (wildcard.span, of_wildcard(&wildcard)))?,
    };
    let contents = render(&paragraphs, abilities.shows_markdown);
    Some(Hover { contents, range: lines.range(span) })
}

/// To list the cases of every wildcard takes time, so the checks that run on each edit do not.
fn wildcard_at(analysis: &Analysis<'_>, target: usize, offset: u32) -> Option<Wildcard> {
    let ask = |_: &GhcOptions| Questions { wildcards: true, ..Questions::default() };
    let Outcome::Checked(facts) = analysis.store.check(target, &ask) else { return None };
    facts.found.wildcards.into_iter().find(|wildcard| wildcard.span.range().contains(&(offset as usize)))
}

fn of_wildcard(wildcard: &Wildcard) -> Vec<Paragraph> {
    let line = |case: &Witness| {
        let exclusion =
            |(name, literals): &(String, Vec<String>)| format!("  -- {name} is not {}", literals.join(", "));
        case.patterns.join(" ") + &case.exclusions.iter().map(exclusion).collect::<String>()
    };
    let words = if wildcard.more_cases { "It stands for these cases, and maybe others:" } else { "It stands for:" };
    let cases: Vec<String> = wildcard.cases.iter().map(line).collect();
    vec![Paragraph::Words(words.to_owned()), Paragraph::Code(cases.join("\n"))]
}

fn of_synonym(synonym: SynonymInfo) -> Vec<Paragraph> {
    let signature = synonym.pattern_type.map(|ty| format!("pattern {} :: {ty}", synonym.name));
    let declaration: Vec<String> = signature.into_iter().chain(synonym.definition).collect();
    let mut paragraphs = Vec::new();
    if !declaration.is_empty() {
        paragraphs.push(Paragraph::Code(declaration.join("\n")));
    }
    paragraphs.push(Paragraph::Words(match synonym.complete_sets.len() {
        0 => "It is in no COMPLETE set that is visible here.".to_owned(),
        1 => "It is in this COMPLETE set:".to_owned(),
        _ => "It is in these COMPLETE sets:".to_owned(),
    }));
    let sets = synonym.complete_sets.iter().map(|members| format!("{{-# COMPLETE {} #-}}", members.join(", ")));
    paragraphs.extend(sets.reduce(|above, set| format!("{above}\n{set}")).map(Paragraph::Code));
    paragraphs
}

/// The user's text is only ever in code blocks, behind a fence that it cannot close.
fn render(paragraphs: &[Paragraph], as_markdown: bool) -> MarkupContent {
    let render = |paragraph: &Paragraph| match paragraph {
        Paragraph::Code(code) if as_markdown => {
            let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            format!("{fence}haskell\n{code}\n{fence}")
        }
        Paragraph::Code(text) | Paragraph::Words(text) => text.clone(),
    };
    let kind = if as_markdown { "markdown" } else { "plaintext" };
    MarkupContent { kind, value: paragraphs.iter().map(render).collect::<Vec<String>>().join("\n\n") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_cannot_leave_its_block() {
        let shown = render(&[Paragraph::Code("\"\n```\n[link](x)\"".to_owned())], true).value;
        assert!(shown.starts_with("````haskell\n") && shown.ends_with("\n````"), "{shown}");
    }
}
