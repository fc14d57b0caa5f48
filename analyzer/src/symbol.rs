//! Interned names.
//!
//! A symbol's number depends on which thread met it first, so `Symbol` has no order: sort by text. Each distinct name is
//! kept once, for the life of the process, and nothing else here grows.

use std::cell::RefCell;
use std::fmt;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32);

/// The table of all names is split, so that threads seldom wait for each other.
const SHARDS: usize = 32;
/// How many names each thread remembers. They fit in the processor's cache.
const RECENT_NAMES: usize = 1 << 13;

type Shard = Mutex<FxHashMap<&'static str, Symbol>>;

/// All of a short name, so that comparing it follows no pointer, or the hash of a long one.
type Key = (u64, u64);

static TEXTS: boxcar::Vec<&'static str> = boxcar::Vec::new();
static TABLE: LazyLock<[Shard; SHARDS]> = LazyLock::new(|| {
    let table = std::array::from_fn(|_| Shard::default());
    for (index, text) in KNOWN_TEXTS.iter().enumerate() {
        shard_of(&table, text).insert(text, Symbol::at(index));
    }
    table
});

thread_local! {
    /// Each name has one place here, which it takes from whatever was there.
    static RECENT: RefCell<Vec<Option<(Key, Symbol)>>> = RefCell::new(vec![None; RECENT_NAMES]);
}

fn shard_of<'t>(table: &'t [Shard; SHARDS], text: &str) -> MutexGuard<'t, FxHashMap<&'static str, Symbol>> {
    // The maps use the lowest and the highest bits of the same hash.
    let shard = (FxBuildHasher.hash_one(text) >> 32) as usize % SHARDS;
    table[shard].lock().unwrap_or_else(PoisonError::into_inner)
}

/// The length and bytes of a name of at most 15 bytes. The loads overlap, and so cover any such length.
fn short_key(bytes: &[u8]) -> Option<Key> {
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
        let short = short_key(text.as_bytes());
        let key = short.unwrap_or_else(|| (FxBuildHasher.hash_one(text), u64::MAX));
        RECENT.with_borrow_mut(|recent| {
            let place = &mut recent[FxBuildHasher.hash_one(key) as usize % RECENT_NAMES];
            match *place {
                Some((other, symbol)) if other == key && (short.is_some() || symbol.as_str() == text) => symbol,
                _ => place.insert((key, Symbol::intern_shared(text))).1,
            }
        })
    }

    #[inline(never)]
    fn intern_shared(text: &str) -> Symbol {
        let mut shared = shard_of(&TABLE, text);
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
