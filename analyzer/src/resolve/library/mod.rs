//! The modules of libraries, as name resolution sees them. Each part is parsed once, when it is first needed.

mod instances;
mod parsed;
mod revised;

pub use instances::{LibraryReach, has_all_instances};

use super::definitions::Definition;
use super::export_table::{Export, Exports};
use super::module::Interface;
use super::{DefId, ModuleId, Namespace};
use crate::facts::Cause;
use crate::library::text::{self, ExportKind};
use crate::library::{Changes, Index, LibraryModule, Package, boot_module};
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::Decl;

/// The module of this name among the libraries that ship with GHC.
fn find(name: &str) -> Option<ModuleId> {
    boot_module(name).map(ModuleId::of_library)
}

/// `changes` are those that apply to the versions in use.
pub fn interface(module: ModuleId, changes: Changes) -> &'static Interface<'static> {
    match module.as_library().map(|module| (module, changes.to_module(module))) {
        Some((module, changes)) if changes != Changes::NONE => revised::interface(module, changes),
        _ => unrevised_interface(module.as_library()),
    }
}

/// The interface of a module leaves out its functions, which are most of its text. Each is parsed when it is asked for.
pub fn definition(def: DefId, changes: Changes) -> Option<&'static Definition<'static>> {
    let function = || {
        let module = def.module.as_library().filter(|&module| changes.to_module(module) == Changes::NONE)?;
        parsed::function(module, def.name)
    };
    let may_be_function = def.space == Namespace::Value && !def.name.is_capitalised();
    may_be_function
        .then(function)
        .flatten()
        .or_else(|| interface(def.module, changes).definitions.get(def.space, def.name))
}

pub fn exports(module: ModuleId, changes: Changes) -> &'static Exports {
    let module = module.as_library();
    let revised = module.filter(|_| changes != Changes::NONE).and_then(|module| revised::exports(module, changes));
    revised.unwrap_or_else(|| unrevised_exports(module))
}

fn unrevised_interface(module: Option<LibraryModule>) -> &'static Interface<'static> {
    parsed::of(module).interface.get_or_init(|| {
        let lines = text::lines(text::declarations(module.and_then(LibraryModule::text).unwrap_or_default()));
        let decls = parsed::parse(&lines.filter(|line| text::signed_function(line).is_none()).collect::<String>());
        let name = module.map_or(sym::UNIT, |module| Symbol::new(module.name()));
        Interface { name, extensions: text::extensions(), definitions: parsed::collect(decls) }
    })
}

fn unrevised_exports(module: Option<LibraryModule>) -> &'static Exports {
    parsed::of(module).exports.get_or_init(|| module.map(read_exports).unwrap_or_default())
}

/// What the declarations of `user` mean by `home.name`. They qualify each foreign name by the module that defines it.
pub fn entity(user: LibraryModule, home: &str, space: Namespace, name: Symbol) -> Option<DefId> {
    match home_in_index(user.package(), home) {
        Some(module) => Some(DefId { module: ModuleId::of_library(module), space, name }),
        None => Some(in_boot_libraries(home, space, name)?.def),
    }
}

/// A project's index leaves out most libraries that ship with GHC, so there a name may belong to one of those, even
/// though some package in the index has a private module of the same name.
fn home_in_index(user: Package, home: &str) -> Option<LibraryModule> {
    user.home(home).filter(|module| {
        user.index == Index::BUILT_IN
            || module.package() == user
            || boot_module(home).is_none_or(|built_in| built_in.package().name() == module.package().name())
    })
}

/// The built-in counterpart of an entity that the libraries of another GHC define in `home`.
///
/// Definitions move between releases, but their old modules go on exporting them. `Maybe` is defined in `GHC.Maybe`
/// in GHC 9.6, and in `GHC.Internal.Maybe` from 9.10.
pub fn in_boot_libraries(home: &str, space: Namespace, name: Symbol) -> Option<Export> {
    const WIDE_EXPORTERS: [&str; 3] = ["GHC.Base", "GHC.Exts", "GHC.TypeLits"];
    let moved = home.strip_prefix("GHC.Internal.").map(|rest| [format!("GHC.{rest}"), rest.to_owned()]);
    let homes = [home].into_iter().chain(moved.iter().flatten().map(String::as_str));
    let is_in_base = moved.is_some() || home.starts_with("GHC.") && find(home).is_some();
    homes.chain(WIDE_EXPORTERS.into_iter().filter(|_| is_in_base)).filter_map(find).find_map(|module| {
        let private = || {
            let def = DefId { module, space, name };
            definition(def, Changes::NONE).map(|_| Export { def, parent: None })
        };
        exports(module, Changes::NONE).named(space, name).first().copied().or_else(private)
    })
}

/// The COMPLETE pragmas in the built-in facts and in `index` that may have a member of this name, visible or not.
pub fn pragmas_naming(
    member: Symbol,
    index: Option<Index>,
    changes: Changes,
) -> impl Iterator<Item = (LibraryModule, &'static Decl<'static>)> {
    let indexes = [Index::BUILT_IN].into_iter().chain(index);
    let mut homes: Vec<LibraryModule> =
        indexes.flat_map(|index| index.modules_with_set_member(member.as_str())).collect();
    homes.extend(
        changes.iter().filter(|change| change.set_members.contains(&member.as_str())).map(|change| change.module),
    );
    homes.sort_unstable();
    homes.dedup();
    homes.into_iter().flat_map(move |home| {
        interface(ModuleId::of_library(home), changes).definitions.pragmas.iter().map(move |&pragma| (home, pragma))
    })
}

/// Reads what nearly every check needs of the built-in libraries, and would otherwise keep all threads waiting for.
pub fn read_prelude() {
    let Some(prelude) = find(sym::PRELUDE.as_str()) else { return };
    for export in exports(prelude, Changes::NONE).all() {
        interface(export.def.module, Changes::NONE);
    }
}

pub fn namespace(kind: ExportKind) -> Namespace {
    match kind {
        ExportKind::Type => Namespace::Type,
        ExportKind::Value => Namespace::Value,
        ExportKind::Field => Namespace::Field,
    }
}

fn read_exports(module: LibraryModule) -> Exports {
    let groups: Vec<_> = text::exports(module.text().unwrap_or_default()).collect();
    let mut exports = Exports::with_capacity(groups.iter().map(|group| group.count()).sum());
    let mut is_whole = module.text().is_some();
    for group in groups {
        let (space, home) = (namespace(group.kind), home_in_index(module.package(), group.home));
        let parent = group.parent.and_then(|(home, name)| entity(module, home, Namespace::Type, Symbol::new(name)));
        for name in group.names().map(Symbol::new) {
            let in_index = home.map(|home| DefId { module: ModuleId::of_library(home), space, name });
            // The built-in facts are closed, and looking further from there could lead back to this module.
            let elsewhere = || (module.index != Index::BUILT_IN).then(|| in_boot_libraries(group.home, space, name))?;
            match in_index.or_else(|| Some(elsewhere()?.def)) {
                Some(def) => exports.add(Export { def, parent }),
                None => is_whole = false,
            }
        }
    }
    exports.open = (!is_whole).then_some(Cause::LibraryVersion(module.package().name()));
    exports
}
