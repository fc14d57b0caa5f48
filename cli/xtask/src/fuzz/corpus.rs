//! The files that are mutated.

use std::path::{Path, PathBuf};
use std::{fs, io};

use pslint_analyzer::files::{Memory, normalize};

use super::targets::Stage;

/// Larger files cost time and reach nothing new.
const MAX_SEED_BYTES: u64 = 32 * 1024;
const EXTENSIONS: [&str; 7] = ["hs", "lhs", "hs-boot", "h", "cabal", "iface", "parts"];

#[derive(Clone)]
pub struct Input {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

pub struct Corpus {
    /// Never empty.
    pub seeds: Vec<Input>,
    /// What the seeds may import or include.
    pub files: Memory,
}

impl Corpus {
    /// Reads `samples/`, the fixtures of the index, and the folders.
    pub fn read(stage: Stage, folders: &[PathBuf]) -> io::Result<Corpus> {
        let mut inputs = Vec::new();
        for folder in
            ["samples", "cli/tests/fixtures/index"].map(|folder| crate::checkout().join(folder)).iter().chain(folders)
        {
            collect(&normalize(&std::path::absolute(folder)?), &mut inputs)
                .map_err(|error| io::Error::other(format!("cannot read {}: {error}", folder.display())))?;
        }
        inputs.sort_by(|left, right| left.path.cmp(&right.path));
        let files = Memory::new(inputs.iter().map(|input| (&input.path, &input.bytes)));
        inputs.retain(|input| stage.is_seeded_by(input));
        if inputs.is_empty() {
            return Err(io::Error::other("no file suits this stage"));
        }
        Ok(Corpus { seeds: inputs, files })
    }
}

impl Input {
    pub fn extension(&self) -> &str {
        self.path.extension().and_then(std::ffi::OsStr::to_str).unwrap_or("")
    }
}

fn collect(folder: &Path, inputs: &mut Vec<Input>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (metadata, mut input) = (entry.metadata()?, Input { path: entry.path(), bytes: Vec::new() });
        if metadata.is_dir() {
            collect(&input.path, inputs)?;
        } else if metadata.is_file() && metadata.len() <= MAX_SEED_BYTES && EXTENSIONS.contains(&input.extension()) {
            input.bytes = fs::read(&input.path)?;
            inputs.push(input);
        }
    }
    Ok(())
}
