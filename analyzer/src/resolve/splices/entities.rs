//! The records that the package persistent makes of its entity definitions.
//!
//! ```haskell
//! share [mkPersist sqlSettings] [persistLowerCase|
//! User json
//!   name Text
//!   UniqueName name
//!   deriving Show
//! |]
//! -- data User = User {userName :: ...}
//! ```

use super::trees::Trees;
use crate::syntax::ast::Decl;

/// `quote` is the whole quasi-quote, with its brackets. The types of the fields are left unknown.
pub fn declare<'a>(trees: Trees<'_, 'a>, quote: &str) -> Vec<Decl<'a>> {
    let Some((_, body)) = quote.strip_suffix("|]").and_then(|quote| quote.split_once('|')) else { return Vec::new() };
    let without_comments = body.lines().map(|line| line.split("--").next().unwrap_or_default());
    let lines: Vec<&str> =
        without_comments.filter(|line| !matches!(line.trim().chars().next(), None | Some('#'))).collect();
    let margin = lines.first().map_or(0, |line| indentation(line));
    lines.chunk_by(|_, next| indentation(next) > margin).filter_map(|entity| record(trees, entity)).collect()
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// `None` for an entity in a form that is not understood, such as the sum `+Vehicle`.
fn record<'a>(trees: Trees<'_, 'a>, entity: &[&str]) -> Option<Decl<'a>> {
    let (heading, lines) = entity.split_first()?;
    let name = heading.split_whitespace().next().filter(|name| name.starts_with(|c: char| c.is_ascii_uppercase()))?;
    let margin = lines.first().map_or(0, |line| indentation(line));
    let mut fields = Vec::new();
    // Lines that are indented further belong to a block of extra settings.
    for line in lines.iter().filter(|line| indentation(line) <= margin) {
        let mut words = line.split_whitespace();
        let field = words.next()?.trim_start_matches(['!', '~']);
        let is_field = field.starts_with(|c: char| c.is_ascii_lowercase()) && field != "deriving";
        if is_field && !words.any(|word| matches!(word, "MigrationOnly" | "SafeToRemove")) {
            let (prefix, suffix) = (name[..1].to_lowercase(), field[..1].to_uppercase());
            let label = trees.name(&format!("{prefix}{}{suffix}{}", &name[1..], &field[1..]));
            fields.push(trees.field(Some(label), trees.unknown()));
        }
    }
    Some(trees.data(trees.name(name), &[], trees.list([trees.constructor(name, fields)])))
}
