//! Why a model is impossible, in terms of the choices that led to it.

use smallvec::SmallVec;

use crate::coverage::model::Level;

/// The choices that together make a model impossible, in rising order.
#[derive(Default)]
pub struct Conflict {
    pub levels: SmallVec<[Level; 4]>,
    /// Every choice may be to blame.
    pub blames_all: bool,
}

impl Conflict {
    pub fn of(levels: impl IntoIterator<Item = Level>) -> Conflict {
        let mut levels: SmallVec<[Level; 4]> = levels.into_iter().filter(|&level| level > 0).collect();
        levels.sort_unstable();
        levels.dedup();
        Conflict { levels, blames_all: false }
    }

    pub fn of_all() -> Conflict {
        Conflict { blames_all: true, ..Conflict::default() }
    }

    pub fn add(&mut self, level: Level) {
        if let (Err(at), 1..) = (self.levels.binary_search(&level), level) {
            self.levels.insert(at, level);
        }
    }
}

pub type Outcome = Result<(), Conflict>;
