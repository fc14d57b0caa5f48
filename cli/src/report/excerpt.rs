//! The few lines that a diagnostic shows, clipped and made harmless.
//!
//! Given a whole file, miette would scan it from the top for each label, count columns in bytes, pass escape codes
//! through, and panic on a very long line. So it is given only this.

use std::ops::Range;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use pslint_analyzer::source::SourceFile;
use pslint_analyzer::span::Span;

use super::card::Mark;
use super::shown;
use crate::text;

/// Of a longer line, only the part around the label is shown.
const MAX_LINE_BYTES: u32 = 200;
/// How much of a long line is shown before the label.
const LEAD_BYTES: u32 = 40;
/// Up to this many lines between two labels are shown, so that the labels share a frame.
const MAX_GAP_LINES: u32 = 3;
const CUT: &str = "...";

#[derive(Debug, Default)]
pub struct Excerpt {
    text: String,
    frames: Vec<Frame>,
    /// In the order of their offsets.
    pub labels: Vec<LabeledSpan>,
    /// For each label, its line and column in the file, from 0.
    positions: Vec<(usize, usize)>,
}

/// Consecutive lines of one file.
#[derive(Debug)]
struct Frame {
    name: String,
    range: Range<usize>,
    lines: Range<usize>,
}

/// A mark cut to its first line.
#[derive(Clone, Copy)]
struct Placed<'a> {
    mark: Mark<'a>,
    line: u32,
    span: Span,
    is_primary: bool,
}

impl Excerpt {
    /// The first mark is the primary one, and its frame comes first.
    pub fn new(marks: &[Mark<'_>]) -> Excerpt {
        let mut placed: Vec<Placed<'_>> =
            marks.iter().enumerate().map(|(index, mark)| place(*mark, index == 0)).collect();
        placed.sort_by_key(|one| (one.mark.name.to_owned(), one.span));
        let mut frames: Vec<&[Placed<'_>]> = placed.chunk_by(share_frame).collect();
        frames.sort_by_key(|frame| !frame.iter().any(|one| one.is_primary));
        let mut excerpt = Excerpt::default();
        frames.into_iter().for_each(|frame| excerpt.add_frame(frame));
        excerpt
    }

    fn add_frame(&mut self, marks: &[Placed<'_>]) {
        let (Some(first), Some(last)) = (marks.first(), marks.last()) else { return };
        let (source, start) = (first.mark.source, self.text.len());
        for line in first.line..=last.line {
            let whole = source.line_span(line);
            let window = if is_long(whole) { window(source, whole, first.span.start) } else { whole };
            self.text.push_str(if window.start > whole.start { CUT } else { "" });
            let mut copied = window.start;
            for placed in marks.iter().filter(|placed| placed.line == line) {
                let label_start = self.copy(source, copied..placed.span.start);
                copied = placed.span.end.min(window.end);
                let label_end = self.copy(source, placed.span.start..copied);
                self.add_label(placed, label_start..label_end);
            }
            self.copy(source, copied..window.end);
            self.text.push_str(if window.end < whole.end { CUT } else { "" });
            self.text.push('\n');
        }
        let lines = first.line as usize..last.line as usize + 1;
        self.frames.push(Frame { name: shown(first.mark.name), range: start..self.text.len(), lines });
    }

    /// Returns the offset that it reached.
    fn copy(&mut self, source: &SourceFile, range: Range<u32>) -> usize {
        self.text.push_str(&text::code(&source.text[range.start as usize..range.end as usize]));
        self.text.len()
    }

    fn add_label(&mut self, placed: &Placed<'_>, range: Range<usize>) {
        let text = (!placed.mark.text.is_empty()).then(|| text::line(placed.mark.text).into_owned());
        let label = if placed.is_primary { LabeledSpan::new_primary_with_span } else { LabeledSpan::new_with_span };
        self.labels.push(label(text, range));
        let (line, column) = placed.mark.source.position(placed.span.start);
        self.positions.push((line as usize - 1, column as usize - 1));
    }
}

fn place(mark: Mark<'_>, is_primary: bool) -> Placed<'_> {
    let line = mark.source.line_of(mark.span.start);
    let whole = mark.source.line_span(line);
    let start = boundary(mark.source, mark.span.start.min(whole.end));
    let end = boundary(mark.source, mark.span.end.clamp(start, whole.end));
    Placed { mark, line, span: Span::new(start, end), is_primary }
}

/// Labels that overlap do not share a frame, because miette would draw them side by side.
fn share_frame(earlier: &Placed<'_>, later: &Placed<'_>) -> bool {
    earlier.mark.name == later.mark.name
        && later.span.start >= earlier.span.end.max(earlier.span.start + 1)
        && later.line - earlier.line <= MAX_GAP_LINES + 1
        && !(earlier.line..=later.line).any(|line| is_long(earlier.mark.source.line_span(line)))
}

fn is_long(line: Span) -> bool {
    line.end - line.start > MAX_LINE_BYTES
}

fn window(source: &SourceFile, line: Span, label_start: u32) -> Span {
    let start = boundary(source, label_start.saturating_sub(LEAD_BYTES).max(line.start));
    Span::new(start, boundary(source, (start + MAX_LINE_BYTES).min(line.end)))
}

/// The start of the character that holds `offset`.
fn boundary(source: &SourceFile, offset: u32) -> u32 {
    (0..=offset).rev().find(|at| source.text.is_char_boundary(*at as usize)).unwrap_or(0)
}

impl SourceCode for Excerpt {
    /// With context, the answer is the span's whole frame; miette asks with none for the position in a frame's heading.
    /// A span that crosses frames is refused, which keeps miette from joining them.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds = |frame: &&Frame| frame.range.start <= span.offset() && span.offset() + span.len() < frame.range.end;
        let frame = self.frames.iter().find(holds).ok_or(MietteError::OutOfBounds)?;
        let label = self.labels.iter().position(|label| label.inner() == span);
        let (line, column) = match label {
            Some(label) if lines_before == 0 => self.positions[label],
            _ => (frame.lines.start, 0),
        };
        let (name, bytes) = (frame.name.clone(), self.text[frame.range.clone()].as_bytes());
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            bytes,
            frame.range.clone().into(),
            line,
            column,
            frame.lines.len(),
        )))
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use pslint_lints::finding::Level;

    use super::*;
    use crate::report::card::Card;
    use crate::terminal::Look;

    fn draw(text: &str, spans: &[(u32, u32)]) -> String {
        let source = SourceFile::new(text.to_owned());
        let mark = |&(start, end): &(u32, u32)| Mark {
            name: Path::new("A.hs"),
            source: &source,
            span: Span::new(start, end),
            text: "here",
        };
        let marks = spans.iter().map(mark).collect();
        let card = Card { level: Level::Warning, rule: None, message: "m", marks, footnotes: Vec::new() };
        card.render(Look { color: false, unicode: false })
    }

    #[test]
    fn a_long_line_is_clipped_around_its_label() {
        let drawn = draw(&format!("{}bad{}", "é".repeat(70_000), "y".repeat(70_000)), &[(140_000, 200_000)]);
        assert!(drawn.contains("[A.hs:1:70001]"), "{drawn}");
        assert!(drawn.contains(&format!("| ...{}bad{}...\n", "é".repeat(20), "y".repeat(157))), "{drawn}");
    }

    #[test]
    fn near_labels_share_a_frame_and_the_primary_frame_leads() {
        let text = "a\nb\nc\nd\ne\nf\n";
        let headings = |drawn: String| -> Vec<String> {
            drawn.lines().filter_map(|line| Some(line.split_once("[A.hs:")?.1.to_owned())).collect()
        };
        assert_eq!(headings(draw(text, &[(8, 9), (0, 1)])), ["5:1]"]);
        assert_eq!(headings(draw(text, &[(10, 11), (0, 1)])), ["6:1]", "1:1]"]);
        assert_eq!(headings(draw("abc", &[(0, 3), (1, 2)])), ["1:1]", "1:2]"]);
    }

    #[test]
    fn every_pair_of_spans_gets_its_labels_and_no_control_character() {
        let text = "é\x1b\r\n\n\tx";
        let spans: Vec<(u32, u32)> = (0..10).flat_map(|start| [(start, start), (start, start + 3)]).collect();
        for (first, second) in spans.iter().flat_map(|first| spans.iter().zip(std::iter::repeat(first))) {
            let drawn = draw(text, &[*first, *second]);
            assert_eq!(drawn.matches("here").count(), 2, "{first:?} {second:?}\n{drawn}");
            assert!(!drawn.contains(['\x1b', '\r', '\t']), "{drawn}");
        }
    }
}
