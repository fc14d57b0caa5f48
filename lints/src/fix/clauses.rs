//! Writes new clauses into a match, in the match's own layout.

use pslint_analyzer::facts::{Clauses, ImportChange, NewImport, OpenBlock};
use pslint_analyzer::span::Span;

use super::NoFix;
use super::place::{self, insertion};
use crate::finding::Edit;
use crate::text::Text;

/// As in Haskell's layout rule.
const TAB_WIDTH: usize = 8;
/// How much deeper than its `case` a first alternative is indented.
const INDENTATION: &str = "  ";
/// Arrows further right than this are not lined up with.
const MAX_ARROW_COLUMN: usize = 120;
/// The words after which the next token's column starts a block. `if` does so before a bar.
const LAYOUT_WORDS: [&str; 9] = ["case", "cases", "do", "if", "let", "mdo", "of", "rec", "where"];

/// Whole clauses after the last one, each of which may have several lines.
pub(crate) fn after_last(text: &Text<'_>, existing: &Clauses, new: &[String]) -> Edit {
    let last = existing.last;
    let line_end = text.line_end(last.end);
    let Some(separator) = existing.separator else {
        let margin = margin_at(text, last.start);
        let gap =
            if follows_blank_line(text, existing) { format!("{line_end}{}", margin.trim_end()) } else { String::new() };
        let lines: String = new.iter().map(|clause| format!("{gap}{line_end}{margin}{clause}")).collect();
        return after_code(text, last.end, width(&margin), lines);
    };
    let leads_line = text.margin(separator.start).is_some() && text.line(separator.start).end >= last.start;
    let open = existing.open_block.map(|block| block.indentation);
    let before_each = if leads_line && open.is_none_or(|block| width(lead(text, separator.start)) < block) {
        format!("{line_end}{}; ", margin_at(text, separator.start))
    } else if let Some(block) = open {
        // On the same line, the semicolon would continue the block that the last clause leaves open.
        let columns = width(lead(text, last.start)).min(block.saturating_sub(1));
        format!("{line_end}{}; ", margin_of_width(text, last.start, columns))
    } else if text.margin(last.start).is_some() {
        format!(";{line_end}{}", margin_at(text, last.start))
    } else {
        "; ".to_owned()
    };
    let clauses: String = new.iter().map(|clause| format!("{before_each}{clause}")).collect();
    if before_each.starts_with(line_end) {
        after_code(text, last.end, width(lead(text, last.start)), clauses)
    } else {
        before_rest_of_line(text, Span::new(last.end, last.end), clauses)
    }
}

/// One more guard, below the last one. Its bar must not stand inside a block that the last one leaves open.
pub(crate) fn after_guard(text: &Text<'_>, last: Span, open: Option<OpenBlock>, guard: &str) -> Result<Edit, NoFix> {
    let bar = width(lead(text, last.start));
    let columns = match open.filter(|block| block.indentation <= bar) {
        Some(block) if block.takes_guards => return Err(NoFix::OpenGuards),
        // In line with any other block, a bar ends that block.
        Some(block) => block.indentation,
        None => bar,
    };
    let line = format!("{}{}{guard}", text.line_end(last.end), margin_of_width(text, last.start, columns));
    Ok(after_code(text, last.end, columns, line))
}

/// The first alternatives of a match that ends with its keyword.
pub(crate) fn after_keyword(text: &Text<'_>, whole: Span, new: &[String]) -> Edit {
    let line = text.line(whole.start);
    let first_code = line.end - text.without_track(text.slice(line)).trim_start().len() as u32;
    // The new block must lie deeper than any that starts on the line of the `case`.
    let anchor = if opens_block(text.before(whole.start)) { whole.start } else { first_code };
    let margin = margin_at(text, anchor) + INDENTATION;
    let continues = text.next_code(whole.end).is_some_and(|next| width(lead(text, next)) >= width(&margin));
    if continues || text.next_code(whole.end).is_some_and(|next| text.margin(next).is_none()) {
        // What follows, such as a `where`, must not become a part of the last alternative.
        return before_rest_of_line(text, Span::new(whole.end, whole.end), format!(" {{ {} }}", new.join("; ")));
    }
    let line_end = text.line_end(whole.end);
    let lines: String = new.iter().map(|clause| format!("{line_end}{margin}{clause}")).collect();
    after_code(text, whole.end, width(&margin), lines)
}

/// The first alternatives of a match that has empty braces.
pub(crate) fn between_braces(text: &Text<'_>, inside: Span, new: &[String]) -> Edit {
    let is_blank = text.slice(inside).trim_matches(' ').is_empty();
    let replaced = if is_blank { inside } else { Span::new(inside.start, inside.start) };
    before_rest_of_line(text, replaced, format!(" {} ", new.join("; ")))
}

/// The edits for these imports, in the order of the text. Those that go to one place become one edit.
pub(crate) fn imports(text: &Text<'_>, imports: &[NewImport]) -> Result<Vec<Edit>, NoFix> {
    let mut edits: Vec<Edit> = Vec::new();
    for import in imports {
        let edit = match &import.change {
            ImportChange::Items { last, items } => place::after_item(text, *last, items),
            ImportChange::Children { parent, children } => insertion(parent.end, format!(" ({})", children.join(", "))),
            ImportChange::Declaration { last, text: line } => place::directly_below(text, *last, line)?,
        };
        match edits.iter_mut().find(|other| other.span == edit.span) {
            // A type's list of constructors must come directly after the type.
            Some(other) if matches!(import.change, ImportChange::Children { .. }) => {
                other.replacement.insert_str(0, &edit.replacement);
            }
            Some(other) => other.replacement.push_str(&edit.replacement),
            None => edits.push(edit),
        }
    }
    edits.sort_by_key(|edit| edit.span);
    Ok(edits)
}

/// The column at which the clauses line up their arrows, counted from their start; 0 if they do not.
pub(crate) fn arrow_column(text: &Text<'_>, existing: &Clauses) -> usize {
    let columns = |&left: &Span| {
        let arrow = text.next_code(left.end).filter(|&arrow| arrow <= text.line(left.start).end)?;
        let length = |end: u32| text.slice(Span::new(left.start, end)).chars().count();
        Some((length(arrow), length(arrow) > length(left.end) + 1))
    };
    let arrows: Vec<(usize, bool)> = existing.left_sides.iter().filter_map(columns).collect();
    let is_aligned =
        arrows.iter().any(|&(_, is_padded)| is_padded) && arrows.iter().all(|arrow| arrow.0 == arrows[0].0);
    if is_aligned && arrows[0].0 <= MAX_ARROW_COLUMN { arrows[0].0 } else { 0 }
}

/// Whether the text may start a block whose extent hangs on columns. Words in strings and comments count too.
fn opens_block(code: &str) -> bool {
    let mut words = code.split(|character: char| !character.is_alphanumeric() && !matches!(character, '_' | '\''));
    words.any(|word| LAYOUT_WORDS.contains(&word) && (word != "if" || code.contains('|')))
}

/// Whether the code on one line starts a block and has its first token, so that moving it would move the block.
pub(crate) fn fixes_column(line: &str) -> bool {
    let code = line.trim_end();
    // `case` starts a block only after a backslash.
    let code = code.rsplit_once(char::is_whitespace).map_or("", |(start, _)| start);
    opens_block(&code.replace("\\case", "of ").replace("case ", ""))
}

/// New lines after the code that ends at `end`, and after its comments if nothing else follows on their line.
fn after_code(text: &Text<'_>, end: u32, indentation: usize, lines: String) -> Edit {
    let after_comments = place::end_of_comments(text, end, indentation);
    if text.rest(after_comments).trim().is_empty() {
        insertion(text.line(after_comments).end, lines)
    } else {
        before_rest_of_line(text, Span::new(end, end), lines)
    }
}

/// # The rest of the line
///
/// New text moves what follows it on its line. If a block starts there, its later lines would no longer line up:
///
/// ```haskell
/// main = (case mode of Fast -> setUp) >> do start
///                                           stop
/// ```
///
/// So the rest then goes on a line of its own, at its old column.
fn before_rest_of_line(text: &Text<'_>, replaced: Span, mut replacement: String) -> Edit {
    if fixes_column(text.rest(replaced.end)) {
        replacement.push_str(text.line_end(replaced.end));
        replacement.push_str(&margin_at(text, replaced.end));
    }
    Edit { span: replaced, replacement }
}

/// Whether the match sets its clauses apart with blank lines.
fn follows_blank_line(text: &Text<'_>, existing: &Clauses) -> bool {
    let line_start = text.line(existing.last.start).start;
    existing.left_sides.len() > 1
        && text.margin(existing.last.start).is_some()
        && text.without_track(text.slice(text.line(line_start.saturating_sub(1)))).trim().is_empty()
}

/// What stands before the offset on its line, as layout counts it. Code takes the column of a pragma just before it.
fn lead<'t>(text: &Text<'t>, mut offset: u32) -> &'t str {
    while let Some(pragma) = text.pragma_before(offset) {
        offset = pragma.start;
    }
    text.before(offset)
}

/// What a line must start with for its code to have the column of the offset. Tabs and a bird track are kept.
fn margin_at(text: &Text<'_>, offset: u32) -> String {
    let before = lead(text, offset);
    let code = text.without_track(before);
    let blanks = code.chars().map(|character| if character == '\t' { '\t' } else { ' ' });
    before[..before.len() - code.len()].chars().chain(blanks).collect()
}

/// The margin at the offset, cut down to a number of columns.
fn margin_of_width(text: &Text<'_>, offset: u32, columns: usize) -> String {
    let mut margin = margin_at(text, offset);
    while width(&margin) > columns {
        margin.pop();
    }
    let missing = columns - width(&margin);
    margin + &" ".repeat(missing)
}

fn width(line: &str) -> usize {
    line.chars().fold(0, |columns, character| match character {
        '\t' => (columns / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => columns + 1,
    })
}
