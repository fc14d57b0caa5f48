//! Runs the `pslint` binary as a user does.

/// Compares with a file in the top-level `snapshots/`.
macro_rules! snapshot {
    ($name:expr, $value:expr) => {
        insta::with_settings!(
            { snapshot_path => concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots"), prepend_module_to_snapshot => false, omit_expression => true },
            { insta::assert_snapshot!($name, $value.to_string()) }
        )
    };
}

mod baseline;
mod benchmark_inputs;
mod commands;
mod compatibility;
mod configuration;
mod discovery;
mod first_run;
mod fixes;
mod formats;
#[cfg(unix)]
mod hostile_text;
#[cfg(unix)]
mod index;
mod libraries;
mod missing_cases;
mod project;
mod rules;
mod server;
mod statuses;
mod summary;
