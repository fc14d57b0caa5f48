//! Interned names.
//!
//! A symbol's number depends on which thread met it first, so `Symbol` has no order: sort by text. Each distinct name
//! is kept once, for the life of the process, and nothing else here grows.

use std::fmt;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A name's number, above two bits that say how it starts. Its text is seldom in the processor's cache.
///
/// The known names have the first numbers, the slots of the table the next, and the spilt names the rest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32);

const BRACKETED: u32 = 1;
const CAPITALISED: u32 = 2;
const UNDERSCORED: u32 = 3;
const FLAG_BITS: u32 = 2;

/// A name is short if it leaves one of these bytes for its length.
const WINDOW: usize = 24;

const SLOT_BITS: u32 = 17;
const SLOTS: usize = 1 << SLOT_BITS;
/// A name spills if so many slots in a row are taken.
const MAX_PROBES: usize = 8;
/// The map of spilt names is split, so that threads seldom wait for each other.
const SHARDS: usize = 32;

/// A short name, padded with zeros and ending in its length.
#[derive(Clone, Copy)]
struct Key([u64; WINDOW / 8]);

/// It holds its name, so that finding one follows no pointer.
struct Slot {
    name: [u8; WINDOW],
    symbol: Symbol,
}

/// The short names. A slot is filled once, so reading takes no lock.
struct Table(Box<[OnceLock<Slot>]>);

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let table = Table((0..SLOTS).map(|_| OnceLock::new()).collect());
    for (index, text) in KNOWN_TEXTS.iter().enumerate() {
        Key::of(text).and_then(|key| table.find(key, |_| Symbol::known(index))).expect("known names are short and few");
    }
    table
});

/// The names that are long, or found no slot.
static SPILT: LazyLock<[Mutex<FxHashMap<&str, Symbol>>; SHARDS]> = LazyLock::new(Default::default);
static SPILT_TEXTS: boxcar::Vec<&str> = boxcar::Vec::new();

impl Key {
    fn of(text: &str) -> Option<Key> {
        let mut window = [0; WINDOW];
        window.get_mut(..text.len()).filter(|_| text.len() < WINDOW)?.copy_from_slice(text.as_bytes());
        Some(Key::at_start_of(&window, text.len()))
    }

    #[inline]
    fn at_start_of(window: &[u8; WINDOW], length: usize) -> Key {
        static ONES_THEN_ZEROS: [[u8; WINDOW]; 2] = [[u8::MAX; WINDOW], [0; WINDOW]];
        let mask = ONES_THEN_ZEROS.as_flattened()[WINDOW - length..].first_chunk().expect("the name is short");
        let ([first, second, third], mask) = (words(window), words(mask));
        Key([first & mask[0], second & mask[1], third & mask[2] | (length as u64) << 56])
    }

    #[inline]
    fn is_in(self, slot: &Slot) -> bool {
        let (own, other) = (self.0, words(&slot.name));
        (own[0] ^ other[0]) | (own[1] ^ other[1]) | (own[2] ^ other[2]) == 0
    }

    #[inline]
    fn home(self) -> usize {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let [first, second, third] = self.0;
        let mixed = first.wrapping_mul(ODD).rotate_left(29) ^ second.wrapping_mul(ODD).rotate_left(43) ^ third;
        (mixed.wrapping_mul(ODD) >> (u64::BITS - SLOT_BITS)) as usize
    }
}

#[inline]
fn words(bytes: &[u8; WINDOW]) -> [u64; WINDOW / 8] {
    let (chunks, _) = bytes.as_chunks();
    [u64::from_le_bytes(chunks[0]), u64::from_le_bytes(chunks[1]), u64::from_le_bytes(chunks[2])]
}

impl Table {
    /// A new name gets the symbol that `create` makes for its slot. `None` if there is no room for it.
    fn find(&self, key: Key, create: impl Fn(usize) -> Symbol) -> Option<Symbol> {
        (key.home()..SLOTS).take(MAX_PROBES).find_map(|at| {
            let slot = self.0[at].get_or_init(|| {
                let mut name = [0; WINDOW];
                name.copy_from_slice(key.0.map(u64::to_le_bytes).as_flattened());
                Slot { name, symbol: create(at) }
            });
            key.is_in(slot).then_some(slot.symbol)
        })
    }
}

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        Key::of(text).map_or_else(|| Symbol::spilt(text), |key| Symbol::short(key, text))
    }

    /// The symbol for a part of a longer text. Reading past its end is quicker than stopping there.
    pub fn within(text: &str, part: Range<usize>) -> Symbol {
        let Some(window) = text.as_bytes()[part.start..].first_chunk().filter(|_| part.len() < WINDOW) else {
            return Symbol::new(&text[part]);
        };
        let key = Key::at_start_of(window, part.len());
        match TABLE.0[key.home()].get() {
            Some(slot) if key.is_in(slot) => slot.symbol,
            _ => Symbol::short(key, &text[part]),
        }
    }

    #[inline(never)]
    fn short(key: Key, text: &str) -> Symbol {
        let create = |slot: usize| Symbol::at(KNOWN_TEXTS.len() + slot, text.chars().next().unwrap_or_default());
        TABLE.find(key, create).unwrap_or_else(|| Symbol::spilt(text))
    }

    fn spilt(text: &str) -> Symbol {
        // The maps use the lowest and the highest bits of the same hash.
        let shard = (FxBuildHasher.hash_one(text) >> 32) as usize % SHARDS;
        let mut shard = SPILT[shard].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = shard.get(text) {
            return symbol;
        }
        let stored: &'static str = Box::leak(text.into());
        let number = KNOWN_TEXTS.len() + SLOTS + SPILT_TEXTS.push(stored);
        *shard.entry(stored).or_insert(Symbol::at(number, text.chars().next().unwrap_or_default()))
    }

    const fn known(index: usize) -> Symbol {
        Symbol::at(index, KNOWN_TEXTS[index].as_bytes()[0] as char)
    }

    const fn at(index: usize, initial: char) -> Symbol {
        let flags = match initial {
            '(' => BRACKETED,
            '_' => UNDERSCORED,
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
        self.flags() == BRACKETED
    }

    /// Whether an unqualified name is that of a constructor, type or class.
    pub fn is_capitalised(self) -> bool {
        self.flags() == CAPITALISED
    }

    pub fn is_underscored(self) -> bool {
        self.flags() == UNDERSCORED
    }

    fn flags(self) -> u32 {
        self.0.get() % (1 << FLAG_BITS)
    }

    /// Quicker than `as_str`, which checks the encoding.
    pub fn as_bytes(self) -> &'static [u8] {
        let Some(at) = self.index().checked_sub(KNOWN_TEXTS.len()) else { return KNOWN_TEXTS[self.index()].as_bytes() };
        match TABLE.0.get(at).and_then(OnceLock::get) {
            Some(Slot { name, .. }) => &name[..name[WINDOW - 1].into()],
            None => SPILT_TEXTS[at - SLOTS].as_bytes(),
        }
    }

    pub fn as_str(self) -> &'static str {
        let checked = || str::from_utf8(self.as_bytes()).expect("a name is made from a `str`");
        KNOWN_TEXTS.get(self.index()).copied().unwrap_or_else(checked)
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
        for length in 1..30 {
            let plain = "a".repeat(length);
            assert_eq!(Symbol::new(&plain).as_str(), plain);
            for at in 0..length {
                let changed = format!("{}b{}", &plain[..at], &plain[at + 1..]);
                assert_eq!(Symbol::new(&changed).as_str(), changed);
                assert_eq!(Symbol::within(&format!("({changed}){plain}"), 1..length + 1), Symbol::new(&changed));
            }
        }
    }

    #[test]
    fn names_that_find_no_slot_keep_their_texts() {
        let names: Vec<String> = (0..2 * super::SLOTS).map(|number| format!("name{number}")).collect();
        let symbols: Vec<Symbol> = names.iter().map(|name| Symbol::new(name)).collect();
        for (name, symbol) in names.iter().zip(symbols) {
            assert_eq!((symbol.as_str(), Symbol::new(name)), (name.as_str(), symbol));
        }
    }
}
