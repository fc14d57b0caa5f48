//! Bytes to text, and back to the same bytes.

use memchr::{memchr, memchr_iter};

use super::{SourceError, SourceFile};

/// The largest generated modules in use are a few MiB.
pub const MAX_FILE_BYTES: usize = crate::files::MAX_FILE_SIZE as usize;

/// A byte that is not UTF-8 is held in the text as the private-use character `STRAY_BASE + byte`.
const STRAY_BASE: u32 = 0x10_FF00;
/// How much of a file is searched for signs of UTF-16.
const SAMPLE_BYTES: usize = 4096;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    /// GHC accepts bytes that are not UTF-8 inside comments.
    Utf8WithStrayBytes,
    Utf16Little,
    Utf16Big,
    Latin1,
}

/// Decodes a file in whatever encoding it was saved. Line ends are kept, and a byte-order mark is dropped.
pub fn decode(mut bytes: Vec<u8>) -> Result<SourceFile, SourceError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(SourceError::FileTooLarge);
    }
    let (encoding, mark_length) = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=0x7F, 0, 0, 0, 1..=0x7F, 0, 0, 0, ..] => {
            return Err(SourceError::Utf32);
        }
        [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
        [0xFF, 0xFE, ..] => (Encoding::Utf16Little, 2),
        [0xFE, 0xFF, ..] => (Encoding::Utf16Big, 2),
        unmarked => (guess_from_zeros(unmarked)?, 0),
    };
    bytes.drain(..mark_length);
    let has_mark = mark_length > 0;
    let (text, encoding) = match encoding {
        Encoding::Utf16Little => (decode_utf16(&bytes, u16::from_le_bytes)?, encoding),
        Encoding::Utf16Big => (decode_utf16(&bytes, u16::from_be_bytes)?, encoding),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, Encoding::Utf8),
            Err(error) => decode_invalid_utf8(error.as_bytes(), has_mark),
        },
    };
    if memchr(b'\n', text.as_bytes()).is_none() && text.trim().contains('\r') {
        return Err(SourceError::CarriageReturnLines);
    }
    Ok(SourceFile::with_encoding(text, encoding, has_mark))
}

/// Code is largely ASCII, so in UTF-16 many of its units have a zero byte, always on the same side.
fn guess_from_zeros(bytes: &[u8]) -> Result<Encoding, SourceError> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mut zeros = [0usize; 2];
    for at in memchr_iter(0, sample) {
        zeros[at % 2] += 1;
    }
    let [even, odd] = zeros;
    let stands_out = |side: usize, other: usize| side * 10 > sample.len() && side > other * 8;
    if stands_out(odd, even) {
        Ok(Encoding::Utf16Little)
    } else if stands_out(even, odd) {
        Ok(Encoding::Utf16Big)
    } else if even + odd == 0 || ((even + odd) * 20 < sample.len() && str::from_utf8(bytes).is_ok()) {
        Ok(Encoding::Utf8)
    } else {
        Err(SourceError::Binary)
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, SourceError> {
    let (pairs, []) = bytes.as_chunks::<2>() else { return Err(SourceError::BrokenUtf16) };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().or(Err(SourceError::BrokenUtf16))
}

/// Latin-1 text hardly ever holds a valid multi-byte sequence, so one such sequence decides for UTF-8.
fn decode_invalid_utf8(bytes: &[u8], has_mark: bool) -> (String, Encoding) {
    if !has_mark && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
        return (bytes.iter().copied().map(char::from).collect(), Encoding::Latin1);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if stray_byte(character).is_some() {
                // The file's own use of a stand-in must not come back as a single byte.
                text.extend(character.encode_utf8(&mut [0; 4]).bytes().filter_map(stand_in));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().copied().filter_map(stand_in));
    }
    (text, Encoding::Utf8WithStrayBytes)
}

fn stand_in(byte: u8) -> Option<char> {
    char::from_u32(STRAY_BASE + u32::from(byte))
}

fn stray_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(STRAY_BASE)?).ok()
}

pub(super) fn encode(text: &str, encoding: Encoding, has_mark: bool) -> Result<Vec<u8>, SourceError> {
    let text = [if has_mark { BYTE_ORDER_MARK } else { "" }, text].concat();
    match encoding {
        Encoding::Utf8 => Ok(text.into_bytes()),
        Encoding::Utf16Little => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        Encoding::Utf16Big => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        Encoding::Latin1 => text.chars().map(|c| u8::try_from(c).or(Err(SourceError::Unencodable(c)))).collect(),
        Encoding::Utf8WithStrayBytes => {
            let mut bytes = Vec::with_capacity(text.len());
            for character in text.chars() {
                match stray_byte(character) {
                    Some(byte) => bytes.push(byte),
                    None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
                }
            }
            Ok(bytes)
        }
    }
}
