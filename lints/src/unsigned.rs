//! What the two rules about missing signatures share.

use pslint_analyzer::facts::{Obstacle, Unsigned};

use crate::finding::{Finding, Fix};
use crate::fix::{NoFix, place};
use crate::rules::Rule;
use crate::text::Text;
use crate::wording::with_code;

/// `kind` is what the message calls the synonym.
pub(crate) fn finding(rule: &Rule, text: &Text<'_>, unsigned: &Unsigned, kind: &str) -> Finding {
    let first_line = text.first_line(unsigned.declaration);
    let span = if first_line.contains(unsigned.name_span) { unsigned.name_span } else { first_line };
    let message = format!("{kind} `{}` has no signature", unsigned.name);
    let Some(ty) = &unsigned.signature else {
        let obstacle = unsigned.obstacle.clone().unwrap_or(Obstacle::UnknownType);
        return Finding::new(rule, span, message, "no signature").with_fix(Err(NoFix::Blocked(obstacle)));
    };
    let signature = format!("pattern {} :: {ty}", unsigned.name);
    Finding::new(rule, span, format!("{message}; its type is `{ty}`"), "no signature")
        .with_help(with_code("add the inferred signature", &[&signature]))
        .with_fix(fix(text, unsigned, &signature))
}

fn fix(text: &Text<'_>, unsigned: &Unsigned, signature: &str) -> Result<Fix, NoFix> {
    NoFix::check(unsigned.obstacle.as_ref())?;
    let edit = place::above(text, unsigned.declaration, signature)?;
    Ok(Fix { title: format!("Add the signature of `{}`", unsigned.name), edits: vec![edit] })
}
