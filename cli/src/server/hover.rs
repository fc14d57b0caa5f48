//! What is shown for the synonym or the wildcard under the cursor.

use pslint_analyzer::facts::SynonymInfo;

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
    let synonym = analysis.store.synonym_at(target, lines.offset(position))?;
    let (span, paragraphs) = (synonym.span, of_synonym(synonym));
    let contents = render(&paragraphs, abilities.shows_markdown);
    Some(Hover { contents, range: lines.range(span) })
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
