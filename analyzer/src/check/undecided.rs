//! What a reader needs to know to have a module's undecided matches decided.

use rustc_hash::FxHashMap;

use crate::facts::{Cause, Undecided};
use crate::library::is_boot_package;
use crate::resolve::module::SourceModule;
use crate::syntax::ast::{Decl, DeclKind};
use crate::version::GhcVersion;

/// Names the package that each undecided match is waiting for, where that can be told.
pub(super) fn name_packages(module: &SourceModule<'_>, undecided: &mut [Undecided]) {
    let mut guesses: FxHashMap<String, Option<&str>> = FxHashMap::default();
    let mut guess = |name: &str| *guesses.entry(name.to_owned()).or_insert_with(|| module.unit.likeliest_package(name));
    for open in undecided {
        let package = match open.cause {
            Cause::LibraryVersion(package) => Some(package),
            ref cause => cause.unfound_modules().find_map(&mut guess),
        };
        open.package = package.map(str::to_owned);
    }
}

/// The version of GHC that the module was checked for, if nothing names one and another could give other verdicts.
pub(super) fn assumed_compiler(module: &SourceModule<'_>, undecided: &[Undecided]) -> Option<GhcVersion> {
    let is_of_boot_library =
        |open: &Undecided| matches!(open.cause, Cause::LibraryVersion(name) if is_boot_package(name));
    let bears_on_matches = |decl: &&Decl<'_>| {
        use DeclKind::{Class, Complete, Data, Function, Instance, PatternBinding, Synonym};
        matches!(
            decl.kind,
            Function(_) | PatternBinding(..) | Data(_) | Synonym(_) | Complete(..) | Instance(..) | Class(_)
        )
    };
    let mut declarations = module.parsed.module.decls.iter().filter(bears_on_matches);
    let matters = module.unit.ghc_is_assumed
        && (undecided.iter().any(is_of_boot_library)
            || declarations.any(|decl| module.text.hangs_on_compiler(decl.span)));
    matters.then_some(module.unit.ghc_version)
}
