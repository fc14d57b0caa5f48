//! Makes an index of installed packages, by asking the compiler that built them.
//!
//! `pslint index` calls this for a project's dependencies, and `cargo xtask libraries` for the built-in facts.
//!
//! 1. `ghc-pkg dump` says which packages are installed, and where their interface files lie (`installed`).
//! 2. `ghc --show-iface` prints each module's interface, which is nearly Haskell (`interface`). It is written after
//!    Template Haskell and all preprocessors have run, so it shows what they made.
//! 3. Each declaration is rewritten as plain Haskell (`declarations`, `notation`), and kept only if pslint's own parser
//!    accepts it (`summary`). What is left out is unknown to a check, and never wrong.
//! 4. Once all modules are read, their export lists are resolved (`exports`).
//!
//! GHC's API is not used, because it changes with every release.

mod compiler;
mod declarations;
mod error;
mod exports;
mod installed;
mod interface;
mod notation;
mod summary;
#[cfg(test)]
mod tests;
mod trees;
mod wired_in;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use compiler::Compiler;
pub use error::IndexError;
use installed::InstalledUnit;
pub use installed::Wanted;
use interface::Interface;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use summary::{Declared, ModuleSummary};

use crate::files::MAX_FILE_SIZE;
use crate::library::file::{self, FileError, IndexFile, ModuleText, PackageText, Reexport};
use crate::library::text::{ExportKind, InstanceLine, ORPHANS};
use crate::library::{UNSTABLE_PACKAGES, is_boot_package};
use crate::resolve::library::{in_boot_libraries, namespace};
use crate::symbol::Symbol;

/// If more than one declaration in this many is left out, the compiler's notation is not the one that is expected.
const TOLERATED_ONE_IN: usize = 20;
/// So many may be left out of any index, however small.
const ALWAYS_TOLERATED: usize = 10;

/// The packages that are to be read, before any module is.
pub struct Plan {
    compiler: Compiler,
    packages: Vec<Planned>,
    /// The optional packages that are not installed.
    pub passed_over: Vec<String>,
    /// The wanted packages that are installed only at a version that is not allowed, each with that version.
    pub out_of_bounds: Vec<String>,
}

struct Planned {
    /// Still without modules and instances.
    text: PackageText,
    /// Empty if only the version is recorded.
    units: Vec<InstalledUnit>,
}

/// What an index keeps of an installed package.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    Facts,
    /// The built-in facts stand in for it.
    Version,
    Nothing,
}

impl Keep {
    /// A project's index leaves to the built-in facts those libraries of GHC whose changes are recorded. Checks know
    /// some of their entities, such as `Bool` and `Text`, by the built-in module that defines them.
    pub fn for_project(package: &str) -> Keep {
        if is_boot_package(package) && !UNSTABLE_PACKAGES.contains(&package) { Keep::Version } else { Keep::Facts }
    }
}

pub struct Indexed {
    pub bytes: Vec<u8>,
    /// The declarations that were not understood, each after the name of its module.
    pub left_out: Vec<String>,
}

struct ReadModule {
    package: usize,
    exposed: bool,
    summary: ModuleSummary,
}

impl Plan {
    /// Finds the wanted packages and all that they depend on. `keep` is asked about each by name.
    pub fn new(compiler: Compiler, wanted: &[Wanted], keep: &dyn Fn(&str) -> Keep) -> Result<Plan, IndexError> {
        let (installed, exposed) = compiler.installed()?;
        let (chosen, passed_over) = installed::choose(&installed, &exposed, wanted)?;
        let names: FxHashMap<&str, &str> =
            installed.iter().map(|unit| (unit.id.as_str(), unit.name.as_str())).collect();
        let name_of = |id: &String| names.get(id.as_str()).map(|&name| name.to_owned());
        let out_of_bounds = wanted.iter().filter_map(|Wanted { name, allowed, .. }| {
            let version = &chosen.get(name.as_str())?[0].version;
            (!allowed.contains(version)).then(|| format!("{name} {}", file::show_version(version)))
        });
        let out_of_bounds = out_of_bounds.collect();
        let mut packages = Vec::new();
        for (name, mut units) in chosen.into_iter().filter(|&(name, _)| keep(name) != Keep::Nothing) {
            units.sort_by_key(|unit| (!unit.is_main_library, &unit.id));
            let (version, licence) = (units[0].version.clone(), units[0].licence.clone());
            let dependencies = units.iter().flat_map(|unit| &unit.dependencies).filter_map(name_of).collect();
            units.retain(|_| keep(name) == Keep::Facts);
            let reexports = units.iter().flat_map(|unit| &unit.reexports).filter_map(|(name, id, module)| {
                Some(Reexport { name: name.clone(), package: name_of(id)?, module: module.clone() })
            });
            let reexports = reexports.collect();
            let text = PackageText {
                name: name.to_owned(),
                version,
                licence,
                dependencies,
                reexports,
                ..PackageText::default()
            };
            packages.push(Planned { text, units: units.into_iter().cloned().collect() });
        }
        Ok(Plan { compiler, packages, passed_over, out_of_bounds })
    }

    /// The name, version and licence of each package whose facts are kept.
    pub fn packages(&self) -> impl Iterator<Item = &PackageText> {
        self.packages.iter().filter(|package| !package.units.is_empty()).map(|package| &package.text)
    }

    pub fn module_count(&self) -> usize {
        self.modules().len()
    }

    /// The package's position, the module's name, whether it is exposed, and its unit.
    fn modules(&self) -> BTreeMap<(usize, &str), (bool, &InstalledUnit)> {
        let mut modules = BTreeMap::new();
        for (position, package) in self.packages.iter().enumerate() {
            for unit in &package.units {
                for (name, exposed) in
                    unit.modules.iter().filter(|(name, exposed)| is_worth_reading(unit, name, *exposed))
                {
                    modules.entry((position, name.as_str())).or_insert((*exposed, unit));
                }
            }
        }
        modules
    }

    /// Reads every module, in parallel, and counts each in `done`.
    pub fn run(&self, done: &AtomicUsize) -> Result<Indexed, IndexError> {
        let read = |((package, name), (exposed, unit)): ((usize, &str), (bool, &InstalledUnit))| {
            let summary = self.read_module(unit, name)?;
            done.fetch_add(1, Ordering::Relaxed);
            Ok(ReadModule { package, exposed, summary })
        };
        let modules: Vec<ReadModule> = self.modules().into_par_iter().map(read).collect::<Result<_, IndexError>>()?;
        let summaries = || modules.iter().map(|module| &module.summary);
        let left_out: Vec<String> =
            summaries().flat_map(|it| it.left_out.iter().map(|entry| format!("{}: {entry}", it.name))).collect();
        let understood: usize = summaries().map(|it| it.declarations.len() + it.instances.len()).sum();
        if left_out.len() > ALWAYS_TOLERATED.max(understood / TOLERATED_ONE_IN) {
            return Err(IndexError::not_understood("ghc --show-iface".to_owned(), &left_out[0]));
        }
        let bytes = file::write(self.compiler.version, &self.assemble(&modules));
        if bytes.len() as u64 > MAX_FILE_SIZE {
            return Err(IndexError::Unreadable(FileError::TooLarge("bytes", MAX_FILE_SIZE as usize)));
        }
        IndexFile::read(bytes.clone()).map_err(IndexError::Unreadable)?;
        Ok(Indexed { bytes, left_out })
    }

    fn read_module(&self, unit: &InstalledUnit, name: &str) -> Result<ModuleSummary, IndexError> {
        let has_wired_in = matches!(unit.name.as_str(), "base" | "ghc-prim" | "ghc-bignum");
        let mut summary = if has_wired_in && name == wired_in::PRIMITIVES {
            ModuleSummary::new(name, &Interface::default())
        } else {
            let (text, command) = self.compiler.interface(unit, name)?;
            let interface = Interface::read(&text, name).ok_or_else(|| IndexError::not_understood(command, &text))?;
            ModuleSummary::new(name, &interface)
        };
        if has_wired_in && unit.modules.contains(&(name.to_owned(), true)) {
            wired_in::complete(&self.compiler, &mut summary)?;
        }
        Ok(summary)
    }

    fn assemble(&self, modules: &[ReadModule]) -> Vec<PackageText> {
        let mut by_name: FxHashMap<&str, Vec<&ReadModule>> = FxHashMap::default();
        modules.iter().for_each(|module| by_name.entry(&module.summary.name).or_default().push(module));
        let assemble = |(position, package): (usize, &Planned)| {
            let own = || modules.iter().filter(move |module| module.package == position);
            // If several packages have a module of some name, the one that declares the name is meant.
            let lookup = |home: &str, name: &str| {
                let mut homes = by_name.get(home).cloned().unwrap_or_default();
                homes.sort_by_key(|module| (module.package != position, !module.exposed));
                let declared = homes.iter().find_map(|module| module.summary.declared.get(name).cloned());
                declared.unwrap_or_else(|| {
                    if homes.is_empty() { declared_in_boot_libraries(home, name) } else { Vec::new() }
                })
            };
            let keeps_hidden_exports = is_boot_package(&package.text.name);
            let texts = own().map(|ReadModule { exposed, summary, .. }| {
                let mut text = String::new();
                if *exposed || keeps_hidden_exports {
                    text = format!("{ORPHANS}{}\n{}", summary.orphans.join(" "), exports::lines(summary, &lookup));
                }
                text.extend(summary.lines().into_iter().flat_map(|line| [line, "\n"]));
                ModuleText { name: summary.name.clone(), exposed: *exposed, text }
            });
            let mut instances: Vec<InstanceLine<'_>> =
                own().flat_map(|module| instance_lines(&module.summary)).collect();
            instances.sort();
            let instances = instances.into_iter().map(InstanceLine::write).collect();
            PackageText { modules: texts.collect(), instances, ..package.text.clone() }
        };
        self.packages.par_iter().enumerate().map(assemble).collect()
    }
}

fn is_worth_reading(unit: &InstalledUnit, module: &str, is_exposed: bool) -> bool {
    // From GHC 9.10, most of base is defined in ghc-internal. Later, the types of the unstable packages moved there too.
    const BEYOND_BASE: [&str; 5] = ["TH.", "Heap.", "LanguageExtensions", "ForeignSrcLang", "Lexeme"];
    match module.strip_prefix("GHC.Internal.") {
        Some(rest) if unit.name == "ghc-internal" => BEYOND_BASE.iter().any(|start| rest.starts_with(start)),
        // Cabal writes these, and they hold only the paths of the machine that built the package.
        _ => {
            unit.name != "ghc-internal"
                && (is_exposed || !module.starts_with("Paths_") && !module.starts_with("PackageInfo_"))
        }
    }
}

/// Whether all of the output of `ghc --show-iface` for a module is understood. This is for the fuzzer.
pub fn understands(module: &str, output: &str) -> bool {
    Interface::read(output, module).map(|interface| ModuleSummary::new(module, &interface)).is_some_and(|summary| {
        let lookup = |_: &str, name: &str| summary.declared.get(name).cloned().unwrap_or_default();
        !exports::lines(&summary, &lookup).is_empty() && summary.left_out.is_empty()
    })
}

fn instance_lines(summary: &ModuleSummary) -> impl Iterator<Item = InstanceLine<'_>> {
    summary.instances.iter().map(|instance| InstanceLine {
        name: &instance.name,
        home: &summary.name,
        is_orphan: instance.is_orphan,
        declaration: &instance.declaration,
    })
}

fn declared_in_boot_libraries(home: &str, name: &str) -> Vec<Declared> {
    let declared = |kind: ExportKind| {
        let export = in_boot_libraries(home, namespace(kind), Symbol::new(name))?;
        Some(Declared { kind, parent: export.parent.map(|parent| parent.name.as_str()) })
    };
    [ExportKind::Type, ExportKind::Value, ExportKind::Field].into_iter().filter_map(declared).collect()
}
