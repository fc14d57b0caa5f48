//! Interned names.
//!
//! A symbol's number depends on which thread met it first, so `Symbol` has no order: sort by text. Each distinct name is
//! kept once, for the life of the process, and nothing else here grows.

use std::cell::RefCell;
use std::fmt;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A name's position among all names, above two bits that say how it starts. Its text is seldom in the processor's cache.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32);

const BRACKETED: u32 = 1;
const CAPITALISED: u32 = 2;
const FLAG_BITS: u32 = 2;

/// The table of all names is split, so that threads seldom wait for each other.
const SHARDS: usize = 32;
/// How many names each thread remembers. They fit in the processor's cache.
const RECENT_NAMES: usize = 1 << 13;

/// A name is short if it leaves one of these bytes for its length.
const WINDOW: usize = 16;

/// All of a short name, so that comparing it follows no pointer, or the hash of a long one.
type Key = (u64, u64);

#[derive(Default)]
struct Shard {
    short: FxHashMap<Key, Symbol>,
    long: FxHashMap<&'static str, Symbol>,
}

static TEXTS: boxcar::Vec<&'static str> = boxcar::Vec::new();
static TABLE: LazyLock<[Mutex<Shard>; SHARDS]> = LazyLock::new(|| {
    let table = std::array::from_fn(|_| Mutex::default());
    for (index, text) in KNOWN_TEXTS.iter().enumerate() {
        shard_of(&table, key_of(text)).insert(text, Symbol::known(index));
    }
    table
});

thread_local! {
    /// Each name has one place here, which it takes from whatever was there.
    static RECENT: RefCell<Vec<Option<(Key, Symbol)>>> = RefCell::new(vec![None; RECENT_NAMES]);
}

impl Shard {
    fn get(&self, key: Key, text: &str) -> Option<Symbol> {
        if is_short(key) { self.short.get(&key) } else { self.long.get(text) }.copied()
    }

    fn insert(&mut self, text: &'static str, symbol: Symbol) {
        match short_key(text.as_bytes()) {
            Some(key) => self.short.insert(key, symbol),
            None => self.long.insert(text, symbol),
        };
    }
}

fn shard_of(table: &[Mutex<Shard>; SHARDS], key: Key) -> MutexGuard<'_, Shard> {
    // The maps use the lowest and the highest bits of the same hash.
    let shard = (FxBuildHasher.hash_one(key) >> 32) as usize % SHARDS;
    table[shard].lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline]
fn key_of(text: &str) -> Key {
    short_key(text.as_bytes()).unwrap_or_else(|| (FxBuildHasher.hash_one(text), u64::MAX))
}

fn is_short((_, high): Key) -> bool {
    high != u64::MAX
}

fn short_key(bytes: &[u8]) -> Option<Key> {
    let mut window = [0; WINDOW];
    window.get_mut(..bytes.len()).filter(|_| bytes.len() < WINDOW)?.copy_from_slice(bytes);
    Some(window_key(window, bytes.len()))
}

/// The bytes and the length of a short name, with which the window starts.
#[inline]
fn window_key(window: [u8; WINDOW], length: usize) -> Key {
    let name = u128::from_le_bytes(window) & ((1 << (8 * length)) - 1);
    (name as u64, (name >> 64) as u64 | (length as u64) << 56)
}

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        Symbol::with_key(key_of(text), text)
    }

    /// The symbol for a part of a longer text. Reading past its end is quicker than stopping there.
    pub fn within(text: &str, part: Range<usize>) -> Symbol {
        match text.as_bytes()[part.start..].first_chunk() {
            Some(&window) if part.len() < WINDOW => Symbol::with_key(window_key(window, part.len()), &text[part]),
            _ => Symbol::new(&text[part]),
        }
    }

    #[inline(always)]
    fn with_key(key: Key, text: &str) -> Symbol {
        RECENT.with_borrow_mut(|recent| {
            let place = &mut recent[FxBuildHasher.hash_one(key) as usize % RECENT_NAMES];
            match *place {
                Some((other, symbol)) if other == key && (is_short(key) || symbol.as_str() == text) => symbol,
                _ => place.insert((key, Symbol::intern_shared(key, text))).1,
            }
        })
    }

    #[inline(never)]
    fn intern_shared(key: Key, text: &str) -> Symbol {
        let mut shared = shard_of(&TABLE, key);
        if let Some(symbol) = shared.get(key, text) {
            return symbol;
        }
        let stored: &'static str = Box::leak(text.into());
        let symbol = Symbol::at(KNOWN_TEXTS.len() + TEXTS.push(stored), text.chars().next().unwrap_or_default());
        shared.insert(stored, symbol);
        symbol
    }

    const fn known(index: usize) -> Symbol {
        Symbol::at(index, KNOWN_TEXTS[index].as_bytes()[0] as char)
    }

    const fn at(index: usize, initial: char) -> Symbol {
        let flags = match initial {
            '(' => BRACKETED,
            _ if initial == ':' || initial.is_uppercase() => CAPITALISED,
            _ => 0,
        };
        Symbol(NonZeroU32::new((index as u32 + 1) << FLAG_BITS | flags).expect("there are fewer than 2^30 names"))
    }

    pub fn index(self) -> usize {
        (self.0.get() >> FLAG_BITS) as usize - 1
    }

    /// Whether it names a tuple or a sum, as `(,)` and `(#|#)` do.
    pub fn is_bracketed(self) -> bool {
        self.0.get() & BRACKETED != 0
    }

    /// Whether an unqualified name is that of a constructor, type or class.
    pub fn is_capitalised(self) -> bool {
        self.0.get() & CAPITALISED != 0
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

            $(pub const $name: Symbol = Symbol::known(Position::$name as usize);)*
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
    ELEMENTS = "Elements",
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
                assert_eq!(Symbol::within(&format!("({changed}){plain}"), 1..length + 1), Symbol::new(&changed));
            }
        }
    }
}
