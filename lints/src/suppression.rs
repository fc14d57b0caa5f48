//! `-- pslint: ignore RULE, RULE` and `-- pslint: ignore-file RULE`.

use pslint_analyzer::facts::Declaration;
use pslint_analyzer::span::Span;

use crate::finding::Finding;
use crate::rules::Rule;
use crate::text::Text;

const MARK: &str = "pslint:";

pub(crate) struct Suppressions<'a>(pub Vec<Suppression<'a>>);

pub(crate) struct Suppression<'a> {
    pub comment: Span,
    pub names: Vec<Named<'a>>,
    /// A finding is silenced if it starts in one of these.
    pub scope: Vec<Span>,
    /// The line below a comment that follows code. It counts only for a rule with no finding in `scope`,
    /// so that a comment on one clause does not silence the next as well.
    pub line_below: Option<Span>,
}

pub(crate) struct Named<'a> {
    pub name: &'a str,
    pub span: Span,
    pub used: bool,
}

impl<'a> Suppressions<'a> {
    pub fn read(text: &Text<'a>, declarations: &[Declaration]) -> Suppressions<'a> {
        if memchr::memmem::find(text.slice(text.whole()).as_bytes(), MARK.as_bytes()).is_none() {
            return Suppressions(Vec::new());
        }
        let read = |&comment: &Span| Suppression::read(comment, text, declarations);
        Suppressions(text.comments.iter().filter_map(read).collect())
    }

    /// Removes and counts the silenced findings of one rule, which are sorted by position.
    pub fn silence(&mut self, rule: &Rule, findings: &mut Vec<Finding>) -> usize {
        let mut silenced: Vec<bool> = vec![false; findings.len()];
        let mut cover = |scope: &Span| {
            let first = findings.partition_point(|finding| finding.primary.span.start < scope.start);
            let within = findings[first..].partition_point(|finding| finding.primary.span.start <= scope.end);
            silenced[first..first + within].fill(true);
            within > 0
        };
        for suppression in &mut self.0 {
            for named in suppression.names.iter_mut().filter(|named| named.name == rule.name) {
                for scope in &suppression.scope {
                    named.used |= cover(scope);
                }
                named.used = named.used || suppression.line_below.as_ref().is_some_and(&mut cover);
            }
        }
        let mut verdicts = silenced.iter();
        findings.retain(|_| verdicts.next() == Some(&false));
        silenced.len() - findings.len()
    }
}

impl<'a> Suppression<'a> {
    fn read(comment: Span, text: &Text<'a>, declarations: &[Declaration]) -> Option<Suppression<'a>> {
        let written = text.slice(comment);
        let directive = written.trim_start_matches(['{', '-']).trim_start().strip_prefix(MARK)?.trim_start();
        let (whole_file, list) = match directive.strip_prefix("ignore-file") {
            Some(list) => (true, list),
            None => (false, directive.strip_prefix("ignore")?),
        };
        if list.starts_with(char::is_alphanumeric) {
            return None;
        }
        let names = read_names(list, comment.end - list.len() as u32);
        let own_lines = text.line(comment.start).to(text.line(comment.end));
        let (scope, line_below) = if whole_file {
            (vec![text.whole()], None)
        } else if text.margin(comment.start).is_none() {
            (vec![own_lines], text.next_line(comment.end))
        } else {
            let mut scope = vec![own_lines];
            if let Some(code) = text.next_code(comment.end) {
                scope.push(own_lines.to(text.line(code)));
                scope.extend(declared_at(code, declarations));
            }
            (scope, None)
        };
        Some(Suppression { comment, names, scope, line_below })
    }
}

/// The names in a list that starts at `start`. Whatever follows `--` is a reason, for people.
fn read_names(list: &str, start: u32) -> Vec<Named<'_>> {
    let list = list.strip_suffix("-}").unwrap_or(list);
    let list = list.split("--").next().unwrap_or(list);
    let is_separator = |character: char| character == ',' || character == '>' || character.is_whitespace();
    let mut names: Vec<Named<'_>> = Vec::new();
    let mut offset = start;
    for piece in list.split_inclusive(is_separator) {
        let name = piece.trim_end_matches(is_separator);
        if !name.is_empty() {
            names.push(Named { name, span: Span::new(offset, offset + name.len() as u32), used: false });
        }
        offset += piece.len() as u32;
    }
    names
}

/// The declarations that start at the offset, and those of the same names in the same block: a signature's definitions.
fn declared_at(offset: u32, declarations: &[Declaration]) -> Vec<Span> {
    let block_of = |inner: Span| {
        declarations.iter().position(|outer| outer.span.start < inner.start && outer.span.contains(inner))
    };
    let mut spans: Vec<Span> = Vec::new();
    for first in declarations.iter().filter(|declaration| declaration.span.start == offset) {
        spans.push(first.span);
        let block = block_of(first.span);
        let is_namesake =
            |other: &&Declaration| first.name.is_some() && other.name == first.name && block_of(other.span) == block;
        spans.extend(declarations.iter().filter(is_namesake).map(|other| other.span));
    }
    spans
}
