//! Between the analyzer's byte offsets and the protocol's lines and columns.

use pslint_analyzer::span::Span;

use super::protocol::{Position, Range};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The unit in which columns are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|encoding| encoding.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// A text as the editor has it. Unlike for GHC, a lone carriage return ends a line, and a byte-order mark is a part of
/// the text. A place past the end of a line or of the text is taken to mean that end.
pub struct Lines<'t> {
    text: &'t str,
    starts: Vec<usize>,
    encoding: Encoding,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, encoding: Encoding) -> Lines<'t> {
        Lines { text, starts: std::iter::once(0).chain(starts_after(text, 0)).collect(), encoding }
    }

    /// The index into the text. A position inside a character means its start.
    pub fn index(&self, position: Position) -> usize {
        index(self.text, &self.starts, position, self.encoding)
    }

    /// The offset in the decoded file, which has no byte-order mark.
    pub fn offset(&self, position: Position) -> u32 {
        self.index(position).saturating_sub(self.mark_length()) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let index = (offset as usize + self.mark_length()).min(self.text.len());
        let line = self.starts.partition_point(|&start| start <= index) - 1;
        let before =
            self.text[self.starts[line]..].char_indices().take_while(|&(at, _)| self.starts[line] + at < index);
        let character: usize = before.map(|(_, character)| self.encoding.width(character)).sum();
        Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    /// From a line and a column as reports give them: both from 1, and the column in characters.
    pub fn reported_position(&self, (line, column): (u32, u32)) -> Position {
        let decoded = &self.text[self.mark_length()..];
        let start: usize = decoded.split_inclusive('\n').take(line.saturating_sub(1) as usize).map(str::len).sum();
        let width: usize = decoded[start..].chars().take(column.saturating_sub(1) as usize).map(char::len_utf8).sum();
        self.position((start + width) as u32)
    }

    fn mark_length(&self) -> usize {
        if self.text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 }
    }
}

/// Makes a series of edits to a text, and looks for line ends only where it must. One message can hold thousands.
pub struct Edits<'t> {
    text: &'t mut String,
    /// Of the first lines only.
    starts: Vec<usize>,
    encoding: Encoding,
}

impl<'t> Edits<'t> {
    pub fn new(text: &'t mut String, encoding: Encoding) -> Edits<'t> {
        Edits { text, starts: vec![0], encoding }
    }

    /// Without a range, the whole text is replaced.
    pub fn replace(&mut self, range: Option<Range>, new: &str) {
        let (start, end) = range.map_or((0, self.text.len()), |range| (self.index(range.start), self.index(range.end)));
        let (start, end) = (start.min(end), start.max(end));
        self.text.replace_range(start..end, new);
        // A line that began right at the edit may not any more: a line feed can have joined a carriage return.
        self.starts.truncate(self.starts.partition_point(|&known| known < start).max(1));
    }

    fn index(&mut self, position: Position) -> usize {
        let missing = (position.line as usize).saturating_sub(self.starts.len() - 1);
        self.starts.extend(starts_after(self.text, self.starts[self.starts.len() - 1]).take(missing));
        index(self.text, &self.starts, position, self.encoding)
    }
}

/// Where the lines start that follow the one at `start`.
fn starts_after(text: &str, start: usize) -> impl Iterator<Item = usize> {
    let rest = &text.as_bytes()[start..];
    let ends = memchr::memchr2_iter(b'\n', b'\r', rest).filter(|&at| !rest[at..].starts_with(b"\r\n"));
    ends.map(move |at| start + at + 1)
}

fn index(text: &str, starts: &[usize], position: Position, encoding: Encoding) -> usize {
    let Some(&start) = starts.get(position.line as usize) else { return text.len() };
    let mut column = 0;
    let is_reached = |character: char| {
        column += encoding.width(character);
        column > position.character as usize || matches!(character, '\n' | '\r')
    };
    text[start..].find(is_reached).map_or(text.len(), |distance| start + distance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_counts_its_own_units() {
        let text = "a\r\né😀x\ry\n";
        let offset = text.find('x').unwrap() as u32;
        for (encoding, character) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)] {
            let (lines, position) = (Lines::new(text, encoding), Position { line: 1, character });
            assert_eq!((lines.position(offset), lines.offset(position)), (position, offset));
            assert_eq!(lines.reported_position((2, 3)), position);
            assert_eq!(lines.position(offset + 2), Position { line: 2, character: 0 });
        }
    }

    #[test]
    fn a_position_outside_the_text_or_inside_a_character_moves_back() {
        let lines = Lines::new("😀\r\nb", Encoding::Utf16);
        let index = |line, character| lines.index(Position { line, character });
        assert_eq!([index(0, 1), index(0, 9), index(1, 9), index(9, 0)], [0, 4, 7, 7]);
        assert_eq!(lines.position(99), Position { line: 1, character: 1 });
    }

    #[test]
    fn each_edit_sees_the_lines_that_those_before_it_left() {
        let mut text = "a\rb\nc\nd".to_owned();
        let mut edits = Edits::new(&mut text, Encoding::Utf16);
        for (line, new) in [(3, "3"), (1, "\n"), (1, "1"), (0, "\n"), (4, "4"), (9, "9")] {
            let start = Position { line, character: 0 };
            edits.replace(Some(Range { start, end: start }), new);
        }
        assert_eq!(text, "\na\r\n1b\nc\n43d9");
    }

    #[test]
    fn offsets_leave_out_a_byte_order_mark() {
        let (lines, position) = (Lines::new("\u{feff}ab", Encoding::Utf16), Position { line: 0, character: 2 });
        assert_eq!((lines.position(1), lines.offset(position)), (position, 1));
    }
}
