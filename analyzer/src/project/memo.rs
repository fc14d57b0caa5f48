//! A table that many threads fill, each value once.

use std::borrow::Borrow;
use std::hash::Hash;
use std::sync::{OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

/// A path is quicker to look up as an `OsString`, whose hash does not take it apart.
pub(super) struct Memo<K, V> {
    positions: RwLock<FxHashMap<K, usize>>,
    cells: boxcar::Vec<OnceLock<V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Memo<K, V> {
        Memo { positions: RwLock::default(), cells: boxcar::Vec::new() }
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    /// `compute` may ask for other keys, but never for its own.
    pub fn get<Q>(&self, key: &Q, compute: impl FnOnce() -> V) -> &V
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
    {
        let known = self.positions.read().unwrap_or_else(PoisonError::into_inner).get(key).copied();
        let position = known.unwrap_or_else(|| {
            let mut positions = self.positions.write().unwrap_or_else(PoisonError::into_inner);
            *positions.entry(key.to_owned()).or_insert_with(|| self.cells.push(OnceLock::new()))
        });
        self.cells[position].get_or_init(compute)
    }
}
