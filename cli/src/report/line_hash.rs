//! GitHub's `primaryLocationLineHash`. Its upload action warns of each result whose value differs from its own.

use pslint_analyzer::source::SourceFile;
use rustc_hash::FxHashMap;

/// How many UTF-16 units, from the start of a line, make its hash.
const WINDOW: usize = 100;
const BASE: u64 = 37;
const END_OF_FILE: u16 = 0xFFFF;
const LINE_FEED: u16 = b'\n' as u16;

/// For each line, its hash and which occurrence of that hash it is.
pub struct LineHashes(Vec<(u64, u32)>);

impl LineHashes {
    pub fn new(source: &SourceFile) -> LineHashes {
        // The action reads every file as UTF-8, and keeps a byte-order mark.
        let bytes = source.encode(&source.text).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n").replace([' ', '\t'], "");
        let mut units: Vec<u16> = text.encode_utf16().chain([END_OF_FILE]).collect();
        let length = units.len();
        units.resize(length + WINDOW, 0);

        let mut occurrences: FxHashMap<u64, u32> = FxHashMap::default();
        let hash_line = |start: usize| {
            let fold = |hash: u64, unit: &u16| hash.wrapping_mul(BASE).wrapping_add(u64::from(*unit));
            let hash = units[start..start + WINDOW].iter().fold(0, fold);
            let occurrence = occurrences.entry(hash).or_default();
            *occurrence += 1;
            (hash, *occurrence)
        };
        LineHashes((0..length).filter(|at| *at == 0 || units[at - 1] == LINE_FEED).map(hash_line).collect())
    }

    /// `line` counts from 0.
    pub fn of(&self, line: u32) -> String {
        let (hash, occurrence) = self.0.get(line as usize).copied().unwrap_or((0, 1));
        format!("{hash:x}:{occurrence}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hash(text: &str, line: u32) -> String {
        LineHashes::new(&SourceFile::new(text.to_owned())).of(line)
    }

    #[test]
    fn it_agrees_with_the_upload_action() {
        assert_eq!(hash("", 0), "c129715d7a2bc9a3:1");
        assert_eq!(hash(" a\nb\n  \t\tc\n d", 0), "271789c17abda88f:1");
    }

    #[test]
    fn spaces_and_line_ends_do_not_count() {
        assert_eq!(hash("f x = 1\r\n\tg = 2\r\n", 1), hash("fx=1\ng=2\n", 1));
    }

    #[test]
    fn equal_lines_are_numbered() {
        let text = "line\n".repeat(50);
        assert_eq!(hash(&text, 0).replace(":1", ":3"), hash(&text, 2));
    }
}
