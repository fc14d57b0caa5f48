//! The classes that Haskell sorts characters into.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::Lexer;

/// Those up to `Inner` may stand in an identifier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Lower,
    Upper,
    /// Digits, primes and marks, which cannot start an identifier.
    Inner,
    Symbol,
    Space,
    Other,
}

const ASCII: [Class; 128] = {
    let mut table = [Class::Other; 128];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = match byte {
            b'a'..=b'z' | b'_' => Class::Lower,
            b'A'..=b'Z' => Class::Upper,
            b'0'..=b'9' | b'\'' => Class::Inner,
            b'!' | b'#'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' | b'\\' | b'^' | b'|' | b'~' => {
                Class::Symbol
            }
            b' ' | b'\t'..=b'\r' => Class::Space,
            _ => Class::Other,
        };
        byte += 1;
    }
    table
};

/// How many of these bytes, from the first, are ASCII characters of an identifier. All are tested at once, since a loop
/// would end at a place that the processor cannot foresee.
#[inline]
fn identifier_bytes(bytes: [u8; 8]) -> usize {
    const EACH: u64 = u64::MAX / 0xFF;
    const HIGH_BITS: u64 = EACH * 0x80;
    let word = u64::from_le_bytes(bytes);
    let ascii = word & !HIGH_BITS;
    // Adding carries into a byte's high bit just when the byte is past the bound.
    let within = |word: u64, first: u8, last: u8| {
        (word + EACH * u64::from(0x80 - first)) & !(word + EACH * u64::from(0x7F - last))
    };
    let letters = within(ascii | (EACH * u64::from(b'a' - b'A')), b'a', b'z');
    let inside = letters | within(ascii, b'0', b'9') | within(ascii, b'_', b'_') | within(ascii, b'\'', b'\'');
    ((!inside | word) & HIGH_BITS).trailing_zeros() as usize / 8
}

fn unicode_class(character: char) -> Class {
    use GeneralCategory::*;
    match get_general_category(character) {
        UppercaseLetter | TitlecaseLetter => Class::Upper,
        LowercaseLetter | OtherLetter => Class::Lower,
        ModifierLetter | NonspacingMark | DecimalNumber | LetterNumber | OtherNumber => Class::Inner,
        ConnectorPunctuation | DashPunctuation | OtherPunctuation => Class::Symbol,
        MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol => Class::Symbol,
        SpaceSeparator => Class::Space,
        _ => Class::Other,
    }
}

impl Lexer<'_> {
    /// The class and length of the character at `offset`; `Other` past the end.
    #[inline]
    pub(super) fn class(&self, offset: usize) -> (Class, usize) {
        match ASCII.get(usize::from(self.byte(offset))) {
            Some(&class) => (class, 1),
            None => self.wide_class(offset),
        }
    }

    #[cold]
    fn wide_class(&self, offset: usize) -> (Class, usize) {
        self.char_at(offset).map_or((Class::Other, 1), |character| (unicode_class(character), character.len_utf8()))
    }

    pub(super) fn char_at(&self, offset: usize) -> Option<char> {
        self.text.get(offset..)?.chars().next()
    }

    #[inline]
    pub(super) fn end_of_identifier(&self, mut offset: usize) -> usize {
        loop {
            if let Some(&bytes) = self.bytes.get(offset..).and_then(<[u8]>::first_chunk) {
                let count = identifier_bytes(bytes);
                offset += count;
                if count == bytes.len() {
                    continue;
                }
                if self.byte(offset).is_ascii() {
                    return offset;
                }
            }
            match self.class(offset) {
                (Class::Lower | Class::Upper | Class::Inner, width) => offset += width,
                _ => return offset,
            }
        }
    }

    #[inline]
    pub(super) fn end_of_symbols(&self, mut offset: usize) -> usize {
        while let (Class::Symbol, width) = self.class(offset) {
            offset += width;
        }
        offset
    }

    /// Whether a name, literal or bracket ends right before `offset`.
    pub(super) fn follows_operand(&self, offset: usize) -> bool {
        let before = &self.text[..offset];
        match before.chars().next_back() {
            Some('}') => !before.ends_with("-}"),
            Some(')' | ']' | '"' | '⟧' | '⦈') => true,
            Some(character) => self.class(offset - character.len_utf8()).0 <= Class::Inner,
            None => false,
        }
    }

    /// Whether a name, literal or bracket starts at `offset`.
    pub(super) fn precedes_operand(&self, offset: usize) -> bool {
        match self.char_at(offset) {
            Some('{') => self.byte(offset + 1) != b'-',
            Some('(' | '[' | '"' | '⟦' | '⦇') => true,
            _ => self.class(offset).0 <= Class::Inner,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{ASCII, Class, identifier_bytes};

    #[test]
    fn the_test_of_eight_bytes_agrees_with_the_table() {
        for byte in 0..=u8::MAX {
            let is_inside = ASCII.get(usize::from(byte)).is_some_and(|&class| class <= Class::Inner);
            for at in 0..8 {
                let mut bytes = *b"aZ09_'zA";
                bytes[at] = byte;
                assert_eq!(identifier_bytes(bytes), if is_inside { 8 } else { at }, "{byte} at {at}");
            }
        }
    }
}
