//! Interned names.
//!
//! A symbol's number depends on which thread met it first, so `Symbol` has no order: sort by text.

use std::cell::RefCell;
use std::fmt;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32);

type Table = FxHashMap<&'static str, Symbol>;

static TEXTS: boxcar::Vec<&'static str> = boxcar::Vec::new();
static SHARED: LazyLock<Mutex<Table>> = LazyLock::new(|| {
    let numbered = KNOWN_TEXTS.iter().enumerate();
    Mutex::new(numbered.map(|(index, text)| (*text, Symbol::at(index))).collect())
});

/// Spares all but the first sight of a name the shared lock.
#[derive(Default)]
struct Seen {
    /// Most names fit in the key, so finding one follows no pointer.
    short: FxHashMap<(u64, u64), Symbol>,
    long: Table,
}

thread_local! {
    static SEEN: RefCell<Seen> = RefCell::default();
}

/// The length and bytes of a name of at most 15 bytes. The loads overlap, and so cover any such length.
fn short_key(bytes: &[u8]) -> Option<(u64, u64)> {
    let length = bytes.len() as u64;
    let (low, high) = match (bytes.first_chunk(), bytes.last_chunk(), bytes.first_chunk(), bytes.last_chunk()) {
        _ if length > 15 => return None,
        (Some(&first), Some(&last), ..) => (u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8),
        (.., Some(&first), Some(&last)) => (u32::from_le_bytes(first).into(), u32::from_le_bytes(last).into()),
        _ => (bytes.iter().fold(0, |packed, &byte| packed << 8 | u64::from(byte)), 0),
    };
    Some((low, high | length << 56))
}

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        SEEN.with_borrow_mut(|seen| match short_key(text.as_bytes()) {
            Some(key) => *seen.short.entry(key).or_insert_with(|| Symbol::intern_shared(text)),
            None => seen.long.get(text).copied().unwrap_or_else(|| {
                let symbol = Symbol::intern_shared(text);
                seen.long.insert(symbol.as_str(), symbol);
                symbol
            }),
        })
    }

    #[cold]
    fn intern_shared(text: &str) -> Symbol {
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = shared.get(text) {
            return symbol;
        }
        let stored: &'static str = Box::leak(text.into());
        let symbol = Symbol::at(KNOWN_TEXTS.len() + TEXTS.push(stored));
        shared.insert(stored, symbol);
        symbol
    }

    const fn at(index: usize) -> Symbol {
        Symbol(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    pub fn as_str(self) -> &'static str {
        match KNOWN_TEXTS.get(self.index()) {
            Some(text) => text,
            None => TEXTS[self.index() - KNOWN_TEXTS.len()],
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

macro_rules! known_symbols {
    ($($name:ident = $text:literal,)*) => {
        const KNOWN_TEXTS: &[&str] = &[$($text),*];

        /// Symbols that are interned at compile time.
        pub mod sym {
            use super::Symbol;

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Position { $($name),* }

            $(pub const $name: Symbol = Symbol::at(Position::$name as usize);)*
        }
    };
}

known_symbols! {
    NIL = "[]",
    CONS = ":",
    UNIT = "()",
    ARROW = "->",
    EQUAL = "~",
    HETERO_EQUAL = "~~",
    DOUBLE_COLON = "::",
    AT = "@",
    MINUS = "-",
    DOLLAR = "$",
    STAR = "*",
    UNDERSCORE = "_",
    MAIN = "Main",
    PRELUDE = "Prelude",
    TRUE = "True",
    FALSE = "False",
    OTHERWISE = "otherwise",
    CONSIDER_ACCESSIBLE = "considerAccessible",
}

#[cfg(test)]
mod tests {
    use super::Symbol;

    #[test]
    fn names_that_differ_in_any_one_byte_are_different_symbols() {
        for length in 1..20 {
            let plain = "a".repeat(length);
            assert_eq!(Symbol::new(&plain).as_str(), plain);
            for at in 0..length {
                let changed = format!("{}b{}", &plain[..at], &plain[at + 1..]);
                assert_eq!(Symbol::new(&changed).as_str(), changed);
            }
        }
    }
}
