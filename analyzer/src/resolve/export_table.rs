//! The names that a module exports, ready to be looked up.

use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{DefId, Namespace, is_constructor};
use crate::facts::Cause;
use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    pub def: DefId,
    pub parent: Option<DefId>,
}

#[derive(Debug, Default)]
pub struct Exports {
    all: Vec<Export>,
    /// The position of the first export of each name.
    by_name: FxHashMap<(Namespace, Symbol), u32>,
    /// The few names that stand for several entities, or have several parents.
    repeated: FxHashMap<u32, Vec<Export>>,
    /// By the parent's name. Made on first use, so nothing may be added after that.
    children: OnceLock<FxHashMap<Symbol, Vec<Export>>>,
    pub filter: NameFilter,
    /// Why there may be more, under any name.
    pub open: Option<Cause>,
    /// The names that are exported though their declarations are not at hand, each with the reason.
    pub(super) unseen: FxHashMap<Symbol, Cause>,
    /// A known splice may have made more functions, types and classes, but no more constructors.
    pub(super) has_generated: bool,
    /// One bit for each group of base's names that the imports behind these exports hide. See `assumed.rs`.
    pub(super) ruled_out: u16,
}

/// A small Bloom filter: it may say yes to any name, and never says no to one that was added.
#[derive(Clone, Copy, Debug, Default)]
pub struct NameFilter([u64; FILTER_WORDS]);

const FILTER_WORDS: usize = 16;

impl NameFilter {
    fn place(name: Symbol) -> (usize, u64) {
        let hash = (name.index() as u32).wrapping_mul(0x9E37_79B9);
        ((hash >> 28) as usize, 1 << (hash >> 22 & 63) | 1 << (hash >> 16 & 63))
    }

    pub fn add(&mut self, name: Symbol) {
        let (word, bits) = NameFilter::place(name);
        self.0[word] |= bits;
    }
}

/// A filter for each of some imports of a module.
#[derive(Default)]
pub struct ImportFilters {
    positions: Vec<usize>,
    /// The first word of every filter, then the second, and so on. A name thus needs one short stretch of memory.
    words: Vec<u64>,
}

impl ImportFilters {
    /// Takes each filter with the position of its import.
    pub fn new(filters: &[(NameFilter, usize)]) -> ImportFilters {
        let mut words = Vec::with_capacity(FILTER_WORDS * filters.len());
        (0..FILTER_WORDS).for_each(|word| words.extend(filters.iter().map(|(filter, _)| filter.0[word])));
        ImportFilters { positions: filters.iter().map(|&(_, position)| position).collect(), words }
    }

    /// The positions of the imports that may supply a name.
    pub fn candidates(&self, name: Symbol) -> impl Iterator<Item = usize> {
        let (word, bits) = NameFilter::place(name);
        let words = self.words[word * self.positions.len()..].iter().zip(&self.positions);
        words.filter(move |&(word, _)| word & bits == bits).map(|(_, &position)| position)
    }
}

impl Exports {
    pub(super) fn with_capacity(names: usize) -> Exports {
        let by_name = FxHashMap::with_capacity_and_hasher(names, FxBuildHasher);
        Exports { all: Vec::with_capacity(names), by_name, ..Exports::default() }
    }

    pub fn named(&self, space: Namespace, name: Symbol) -> &[Export] {
        let Some(first) = self.by_name.get(&(space, name)) else { return &[] };
        self.repeated.get(first).map_or_else(|| std::slice::from_ref(&self.all[*first as usize]), Vec::as_slice)
    }

    pub fn all(&self) -> &[Export] {
        &self.all
    }

    /// What is bundled with any type of this name.
    pub(super) fn children(&self, parent: Symbol) -> &[Export] {
        let index = || {
            let mut children: FxHashMap<Symbol, Vec<Export>> = FxHashMap::default();
            for &export in &self.all {
                if let Some(parent) = export.parent {
                    children.entry(parent.name).or_default().push(export);
                }
            }
            children
        };
        self.children.get_or_init(index).get(&parent).map_or(&[], Vec::as_slice)
    }

    pub fn contains(&self, def: DefId) -> bool {
        self.named(def.space, def.name).iter().any(|export| export.def == def)
    }

    /// Why something of this name may be exported that the table does not show.
    pub fn doubt_about(&self, space: Namespace, name: Symbol) -> Option<&Cause> {
        let generated = (self.has_generated && !is_constructor(space, name)).then_some(&Cause::Splice);
        self.unseen.get(&name).or(self.open.as_ref()).or(generated)
    }

    pub(super) fn add(&mut self, export: Export) {
        match self.by_name.entry((export.def.space, export.def.name)) {
            Entry::Vacant(place) => _ = place.insert(self.all.len() as u32),
            Entry::Occupied(place) => {
                let first = self.all[*place.get() as usize];
                if first == export {
                    return;
                }
                let same_name = self.repeated.entry(*place.get()).or_insert_with(|| vec![first]);
                if same_name.contains(&export) {
                    return;
                }
                same_name.push(export);
            }
        }
        self.filter.add(export.def.name);
        self.all.push(export);
    }
}
