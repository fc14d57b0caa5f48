//! A small cache in front of a table that is asked about the same few entities again and again.

use std::cell::Cell;

use super::DefId;

const PLACES: usize = 256;

type Place<V> = Cell<Option<(DefId, V)>>;

/// Each entity has one place here, which it takes from whatever was there.
pub struct Recent<V> {
    places: Box<[Place<V>; PLACES]>,
}

impl<V: Copy> Default for Recent<V> {
    fn default() -> Recent<V> {
        Recent { places: Box::new(std::array::from_fn(|_| Cell::new(None))) }
    }
}

impl<V: Copy> Recent<V> {
    #[inline]
    pub fn get(&self, def: DefId) -> Option<V> {
        self.place(def).get().filter(|&(other, _)| other == def).map(|(_, value)| value)
    }

    pub fn set(&self, def: DefId, value: V) {
        self.place(def).set(Some((def, value)));
    }

    #[inline]
    fn place(&self, def: DefId) -> &Place<V> {
        &self.places[(def.name.index() + def.space as usize) % PLACES]
    }
}
