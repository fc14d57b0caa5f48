//! Chooses the rules for each file, runs them, and applies the baseline.

use std::path::{Path, PathBuf};

use pslint_analyzer::driver::Questions;
use pslint_analyzer::facts::{GhcOptions, ModuleFacts};
use pslint_lints::selection::Selection;
use rustc_hash::FxHashMap;

use crate::baseline::Baseline;
use crate::error::Error;
use crate::input::{Input, names};
use crate::paths;
use crate::report::FileReport;
use crate::session::Job;

/// Runs the rules on each file.
pub struct Lint<'o> {
    flags: &'o [String],
    /// What `--baseline` named, which takes the place of each configuration's.
    chosen_baseline: Option<PathBuf>,
    baselines: FxHashMap<PathBuf, Baseline>,
}

impl<'o> Lint<'o> {
    /// `flags` are the `-W` flags of the command line. No baseline applies.
    pub fn new(flags: &'o [String]) -> Lint<'o> {
        Lint { flags, chosen_baseline: None, baselines: FxHashMap::default() }
    }

    /// Reads the baselines of the inputs. `chosen` is what `--baseline` named, as seen from `folder`.
    pub fn with_baselines(self, chosen: Option<&Path>, inputs: &[Input], folder: &Path) -> Result<Lint<'o>, Error> {
        let lint = Lint { chosen_baseline: chosen.map(|name| paths::absolute(folder, name)), ..self };
        let mut baselines = FxHashMap::default();
        let used = inputs.iter().filter_map(|input| lint.baseline_path(input));
        for path in used.chain(lint.chosen_baseline.as_deref()) {
            if !baselines.contains_key(path) {
                baselines.insert(path.to_owned(), Baseline::read(path, paths::name_from(folder, path))?);
            }
        }
        Ok(Lint { baselines, ..lint })
    }

    fn baseline_path<'a>(&'a self, input: &'a Input) -> Option<&'a Path> {
        self.chosen_baseline.as_deref().or(input.config.baseline.as_deref())
    }

    /// Later settings win.
    fn selection(&self, input: &Input, options: &GhcOptions) -> Selection {
        let mut selection = Selection::default();
        selection.apply_ghc_options(&options.package, options.version);
        input.config.select(&mut selection, Some(&input.path));
        // A bad flag ended the run before any file was read.
        let _ = names::apply_flags(&mut selection, self.flags);
        selection.apply_ghc_options(&options.file, options.version);
        selection
    }
}

impl Job for Lint<'_> {
    type Answer = FileReport;

    fn questions(&self, input: &Input, options: &GhcOptions) -> Questions {
        self.selection(input, options).questions()
    }

    fn answer(&self, input: &Input, facts: ModuleFacts) -> FileReport {
        let selection = self.selection(input, &facts.ghc_options);
        let mut report = FileReport::new(input, facts, selection);
        if let Some(baseline) = self.baseline_path(input).and_then(|path| self.baselines.get(path)) {
            baseline.silence(&mut report);
        }
        report
    }
}
