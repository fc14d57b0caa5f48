//! The entities of base that the coverage checker refers to.

use std::sync::LazyLock;

use crate::resolve::{DefId, known};

pub struct Standard {
    pub true_value: DefId,
    pub exact_numbers: [DefId; 5],
}

pub static STANDARD: LazyLock<Standard> = LazyLock::new(|| Standard {
    true_value: known::TRUE.def(),
    exact_numbers: known::EXACT_NUMBERS.map(known::Known::def),
});
