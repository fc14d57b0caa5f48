//! `pslint index`: asks GHC about a project's installed dependencies, and writes their facts to a file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::Parser;
use pslint_analyzer::files::Disk;
use pslint_analyzer::indexer::{Compiler, IndexError, Keep, Plan, Wanted};
use pslint_analyzer::library::INDEX_FILE_NAME;
use pslint_analyzer::project::{GhcVersion, Settings, Workspace};

use crate::arguments::{Arguments, IndexOptions};
use crate::error::Error;
use crate::input::{self, discovery};
use crate::text::{self, count};
use crate::{Status, atomic, paths, progress, session, terminal};

/// What the packages in a folder need.
#[derive(Default)]
struct Needs {
    /// The folder of each package.
    folders: BTreeSet<PathBuf>,
    /// The packages whose sources are at hand.
    own: BTreeSet<String>,
    wanted: BTreeMap<String, Wanted>,
}

pub fn run(options: &IndexOptions) -> Result<Status, Error> {
    if let Some(path) = &options.output
        && path.file_name() != Some(INDEX_FILE_NAME.as_ref())
        && (input::is_readable_kind(path) || input::is_readable_kind(&paths::real(path)))
    {
        return Err(Error::about(path, "an index is never written over a source or project file"));
    }
    let compiler = Compiler::find(&options.with_compiler).map_err(explain)?;
    let (version, working_folder) = (compiler.version, paths::working_folder()?);
    let (folder, needs) = Needs::around(&working_folder, version)?;
    let output = options.output.clone().unwrap_or_else(|| match folder == paths::real(&working_folder) {
        true => INDEX_FILE_NAME.into(),
        false => folder.join(INDEX_FILE_NAME),
    });

    let wanted: Vec<Wanted> = needs.wanted.into_values().collect();
    let keep = |name: &str| if needs.own.contains(name) { Keep::Nothing } else { Keep::for_project(name) };
    let plan = Plan::new(compiler, &wanted, &keep).map_err(explain)?;
    let (packages, modules) = (count(plan.packages().count(), "package"), plan.module_count());
    terminal::tell(&format!("Reading {} of {packages} with GHC {version}\n", count(modules, "module")));
    let indexed = progress::show_reading(modules, |done| plan.run(done)).map_err(explain)?;
    atomic::write(&output, &indexed.bytes).map_err(|cause| Error::cannot("write", &output, &cause))?;

    let warn = |message: String| terminal::tell(&format!("warning: {}\n", text::line(&message)));
    if !plan.passed_over.is_empty() {
        warn(format!(
            "left out, as they are not installed and only tests or benchmarks need them: {}",
            plan.passed_over.join(", ")
        ));
    }
    if !plan.out_of_bounds.is_empty() {
        warn(format!(
            "installed, but outside the project's bounds, so checks will not use them: {}",
            plan.out_of_bounds.join(", ")
        ));
    }
    if let Some((first, _)) = indexed.left_out.first().and_then(|entry| entry.split_once(':')) {
        let declarations = count(indexed.left_out.len(), "declaration");
        warn(format!("{declarations} could not be understood and will be unknown, the first in {first}"));
    }
    terminal::tell(&format!("Wrote the facts of {packages} to {}\n", text::line(&output.to_string_lossy())));
    Ok(Status::Clean)
}

impl Needs {
    /// The needs of the packages in a folder. Inside a package, it is the package's folder that counts, since checks
    /// look for the index from there.
    fn around(working_folder: &Path, ghc: GhcVersion) -> Result<(PathBuf, Needs), Error> {
        let (here, needs) = (paths::real(working_folder), Needs::in_folder(working_folder, ghc)?);
        if needs.folders.is_empty() {
            let help = "run it in the folder of a package or project, which says what the dependencies are";
            return Err(
                Error::new("no .cabal file or package.yaml lists the Haskell files here").with_help(help.to_owned())
            );
        }
        match needs.folders.iter().find(|folder| here.starts_with(folder) && **folder != here) {
            Some(package) => Ok((package.clone(), Needs::in_folder(package, ghc)?)),
            None => Ok((here, needs)),
        }
    }

    /// It goes by the files that a check would read, so a component that is excluded needs nothing.
    fn in_folder(folder: &Path, ghc: GhcVersion) -> Result<Needs, Error> {
        let options = Arguments::parse_from(["pslint"]).check.input;
        let command_line = Settings { ghc_version: Some(ghc), ..session::settings(folder, &options)? };
        let inputs = discovery::discover(folder, &options, &[])?.inputs;
        let mut targets = session::targets(&inputs, &command_line);
        targets.sort_by_key(|(_, settings)| std::sync::Arc::as_ptr(settings));
        let mut needs = Needs::default();
        for same_settings in targets.chunk_by(|(_, left), (_, right)| left == right) {
            let workspace =
                Workspace::new(&Disk, &same_settings[0].1).map_err(|cause| Error::new(cause.to_string()))?;
            let mut seen = BTreeSet::new();
            for path in same_settings.iter().map(|(path, _)| paths::real(path)) {
                let unit = workspace.unit_of(&path);
                let Some((name, folder)) = unit.package_name().filter(|_| !unit.is_loose() && unit.builds(&path))
                else {
                    continue;
                };
                if !seen.insert(unit.id) {
                    continue;
                }
                needs.own.insert(name.to_owned());
                needs.folders.insert(folder.to_owned());
                for requirement in unit.requirements() {
                    let (name, allowed) = (requirement.package.clone(), requirement.allowed.clone());
                    if unit.has_sources_of(&name) {
                        needs.own.insert(name);
                        continue;
                    }
                    let first = Wanted { name: name.clone(), allowed: allowed.clone(), is_optional: true };
                    let wanted = needs.wanted.entry(name).or_insert(first);
                    wanted.allowed = wanted.allowed.intersect(&allowed);
                    wanted.is_optional &= unit.is_test();
                }
            }
        }
        needs.wanted.retain(|name, _| !needs.own.contains(name));
        Ok(needs)
    }
}

fn explain(error: IndexError) -> Error {
    let help = match error {
        IndexError::CannotRun { .. } | IndexError::NoPackageTool(_) | IndexError::TooOld(_) => {
            Some("put the project's GHC on the PATH, as `stack exec -- pslint index` does, or pass --with-compiler")
        }
        IndexError::NotInstalled(_) | IndexError::TwoVersions { .. } => {
            Some("build the dependencies, and then run `cabal exec -- pslint index` or `stack exec -- pslint index`")
        }
        IndexError::NotUnderstood { .. } => Some("pslint reads the output of GHC 9.0 to 9.14"),
        IndexError::Failed { .. } | IndexError::TooMuchOutput { .. } | IndexError::Unreadable(_) => None,
    };
    Error::new(error.to_string()).with_help(help.map(str::to_owned))
}
