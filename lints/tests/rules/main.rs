//! Tests of the rules through Haskell source.

mod fixes;
mod manual;
mod marks;
mod messages;
mod missing_cases;
mod reference;
mod samples;
mod support;
