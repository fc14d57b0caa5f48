//! One module for each command.

pub mod check;
pub mod completions;
pub mod index;
pub mod rules;
pub mod synonyms;
