//! Compares pslint with the `ghc` on the PATH, on `samples/` and on seeded generated modules.
//!
//! ```text
//! cargo xtask compare generated --count 2000
//! cargo xtask compare samples --fixes
//! ```
//!
//! Warnings are compared by file, first line and rule, and errors by declaration. Where GHC 9.6 gives no exact
//! place, which is for lazy patterns and explicit builders, any line of its span will do. What GHC finds in a
//! match that a sample marks `-- undecided` is counted apart, since the sample asserts that pslint gives no verdict.
//!
//! The exit status is 1 if there is a false alarm or a false error, if under 99% of GHC's findings are found, or if GHC
//! rejects a fix; it is 2 if the comparison could not be made.

mod cases;
mod fixes;
mod generate;
mod ghc;
mod hidden;
mod pslint;
mod samples;
mod tally;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{Args, ValueEnum};
use rayon::prelude::*;

use self::cases::CaseTally;
use self::fixes::FixTally;
use self::ghc::Ghc;
use self::tally::Tally;

/// Starting GHC costs as much as checking several modules.
const SEEDS_PER_BATCH: usize = 50;

#[derive(Args)]
pub struct Arguments {
    /// The modules to compare on.
    input: Input,
    /// Strip the pattern signatures, apply pslint's fixes, and have GHC check the result.
    #[arg(long)]
    fixes: bool,
    /// Have pslint write the missing cases, and GHC check the result.
    #[arg(long, conflicts_with = "fixes")]
    missing_cases: bool,
    /// The seed of the first generated module. `M17.hs` comes from seed 17, whatever the count.
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// How many seeds to use. Some seeds give a second module, which imports the first.
    #[arg(long, default_value_t = 200)]
    count: u32,
    /// Write the modules here, as they were last given to GHC, and each one's messages beside it.
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Input {
    Samples,
    Generated,
}

/// What one run of GHC is given.
#[derive(Clone, Default)]
pub struct Batch {
    /// Texts by relative path.
    files: BTreeMap<PathBuf, String>,
    /// The files to judge. The others are there to be imported or included.
    targets: Vec<PathBuf>,
    /// Those of the targets' package, which GHC cannot read from its `.cabal` file.
    extensions: Vec<String>,
}

impl Batch {
    fn write_to(&self, folder: &Path) -> io::Result<()> {
        self.files.iter().try_for_each(|(path, text)| {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, text)
        })
    }
}

/// Whether pslint meets the bar.
pub fn run(arguments: &Arguments) -> io::Result<bool> {
    let ghc = Ghc::find(arguments.keep.clone())?;
    println!("GHC {}", ghc.version);
    let batches = match arguments.input {
        Input::Samples if arguments.fixes || arguments.missing_cases => samples::folders()?,
        Input::Samples => samples::with_one_fault_each(&samples::folders()?)?,
        Input::Generated => generated(arguments.seed, arguments.count),
    };
    if arguments.missing_cases {
        let check = |batch: &Batch| cases::check(&ghc, batch);
        let tallies: Vec<CaseTally> = batches.par_iter().map(check).collect::<io::Result<_>>()?;
        let total = tallies.into_iter().fold(CaseTally::default(), CaseTally::merge);
        print!("{total}");
        Ok(total.meets_the_bar())
    } else if arguments.fixes {
        let check = |batch: &Batch| fixes::check(&ghc, batch);
        let tallies: Vec<FixTally> = batches.par_iter().map(check).collect::<io::Result<_>>()?;
        let total = tallies.into_iter().fold(FixTally::default(), FixTally::merge);
        print!("{total}");
        Ok(total.meets_the_bar())
    } else {
        let check = |batch: &Batch| tally::check(&ghc, batch);
        let tallies: Vec<Tally> = batches.par_iter().map(check).collect::<io::Result<_>>()?;
        let total = tallies.into_iter().fold(Tally::default(), Tally::merge);
        print!("{total}");
        Ok(total.meets_the_bar())
    }
}

fn generated(first: u32, count: u32) -> Vec<Batch> {
    let seeds: Vec<u64> = (u64::from(first)..u64::from(first) + u64::from(count)).collect();
    let batch = |seeds: &[u64]| {
        let files: BTreeMap<PathBuf, String> = seeds.iter().copied().flat_map(generate::modules).collect();
        Batch { targets: files.keys().cloned().collect(), files, extensions: Vec::new() }
    };
    seeds.chunks(SEEDS_PER_BATCH).map(batch).collect()
}
