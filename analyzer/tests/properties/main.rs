//! Holds the analyzer against brute force, on generated Haskell modules.
//!
//! Types are finite, so every value can be listed and every match run on it. Nothing here shares code with the solver.
//! `PSLINT_PROPERTY_CASES` sets how many programs each test generates, and `PSLINT_PROPERTY_SEED` the first one's seed.

mod coverage;
mod generate;
mod harness;
mod hiding;
mod matches;
mod pattern;
mod unfolding;
mod views;
mod witness;
mod world;
