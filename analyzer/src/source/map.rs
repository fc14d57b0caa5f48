//! Where each piece of preprocessed code came from.

use crate::span::Span;

/// A run of code, which lasts until the next one starts.
#[derive(Clone, Copy, Debug)]
struct Segment {
    code_start: u32,
    file: Span,
    /// The code is a copy of `file`. Otherwise all of it stands for all of `file`.
    is_copy: bool,
}

/// An empty map says that the code and the file have the same offsets.
#[derive(Clone, Debug, Default)]
pub(super) struct SourceMap {
    segments: Vec<Segment>,
    /// The code that `-include` options put before the file's own.
    pub preamble_length: u32,
    /// Macro uses and `#include` lines.
    pub replaced: Regions,
    /// The lines of `#if`, `#else` and their kin.
    pub conditional_lines: Regions,
    /// From each `#if` to its `#endif`.
    pub conditionals: Regions,
    /// Text whose code rests on a guess.
    pub guessed: Regions,
    /// The conditionals that would go another way if the assumed version of GHC were another.
    pub by_compiler: Regions,
}

impl SourceMap {
    pub fn record_copy(&mut self, code_start: usize, file: Span) {
        match self.segments.last_mut() {
            Some(last) if last.is_copy && last.file.end == file.start => last.file.end = file.end,
            _ => self.segments.push(Segment { code_start: code_start as u32, file, is_copy: true }),
        }
    }

    pub fn record_replacement(&mut self, code_start: usize, file: Span) {
        self.segments.push(Segment { code_start: code_start as u32, file, is_copy: false });
        self.replaced.add(file);
    }

    pub fn to_file(&self, code: Span) -> Span {
        let first = self.origin_of(code.start);
        if code.end > code.start {
            Span::new(first.start, self.origin_of(code.end - 1).end)
        } else {
            Span::new(first.start, first.start)
        }
    }

    /// The text that gave rise to one byte of code.
    fn origin_of(&self, offset: u32) -> Span {
        let following = self.segments.partition_point(|segment| segment.code_start <= offset);
        match self.segments[..following].last() {
            None => Span::new(offset, offset.saturating_add(1)),
            Some(segment) if segment.is_copy => {
                let start = segment.file.start.saturating_add(offset - segment.code_start).min(segment.file.end);
                Span::new(start, segment.file.end.min(start + 1))
            }
            Some(segment) => segment.file,
        }
    }
}

/// Disjoint spans in order.
#[derive(Clone, Debug, Default)]
pub(super) struct Regions(Vec<Span>);

impl Regions {
    /// Spans must be added in the order of their ends. One that overlaps earlier ones absorbs them.
    pub fn add(&mut self, mut span: Span) {
        while let Some(last) = self.0.pop_if(|last| last.end > span.start) {
            span = span.to(last);
        }
        self.0.push(span);
    }

    pub fn spans(&self) -> &[Span] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// An empty span overlaps a region only strictly inside it.
    pub fn overlaps(&self, span: Span) -> bool {
        let first = self.0.partition_point(|region| region.end <= span.start);
        self.0.get(first).is_some_and(|region| region.start < span.end)
    }
}
