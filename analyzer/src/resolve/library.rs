//! The modules of libraries, as name resolution sees them. Each part is parsed once, when it is first needed.

use std::sync::{LazyLock, OnceLock};

use bumpalo_herd::Herd;
use rustc_hash::FxHashMap;

use super::definitions::{Definitions, Instance};
use super::export_table::{Export, Exports};
use super::module::Interface;
use super::{DefId, ModuleId, Namespace};
use crate::facts::Cause;
use crate::library::text::{self, ExportKind, InstanceLine};
use crate::library::{BOOT_PACKAGES, Index, LibraryModule, MAX_INDEXES, Package, boot_module};
use crate::symbol::{Symbol, sym};
use crate::syntax;
use crate::syntax::ast::Decl;

struct ParsedIndex {
    modules: Box<[ParsedModule]>,
    /// For each package, by the unqualified name of the class or family.
    instances: Box<[OnceLock<FxHashMap<&'static str, InstanceGroup>>]>,
}

#[derive(Default)]
struct ParsedModule {
    interface: OnceLock<Box<Interface<'static>>>,
    exports: OnceLock<Box<Exports>>,
}

struct InstanceGroup {
    lines: &'static str,
    parsed: OnceLock<Vec<LibraryInstance>>,
}

#[derive(Clone, Copy)]
pub struct LibraryInstance {
    pub home: ModuleId,
    pub instance: Instance<'static>,
}

fn parsed_index(index: Index) -> &'static ParsedIndex {
    static INDEXES: [OnceLock<ParsedIndex>; MAX_INDEXES] = [const { OnceLock::new() }; MAX_INDEXES];
    INDEXES[index.number()].get_or_init(|| ParsedIndex {
        modules: index.modules().map(|_| ParsedModule::default()).collect(),
        instances: index.packages().map(|_| OnceLock::new()).collect(),
    })
}

fn parsed(module: Option<LibraryModule>) -> &'static ParsedModule {
    static SYNTAX: ParsedModule = ParsedModule { interface: OnceLock::new(), exports: OnceLock::new() };
    module.map_or(&SYNTAX, |module| &parsed_index(module.index).modules[module.position()])
}

/// The module of this name among the libraries that ship with GHC.
pub fn find(name: &str) -> Option<ModuleId> {
    boot_module(name).map(ModuleId::of_library)
}

pub fn interface(module: ModuleId) -> &'static Interface<'static> {
    let module = module.as_library();
    parsed(module).interface.get_or_init(|| {
        let declarations = text::declarations(module.and_then(LibraryModule::text).unwrap_or_default());
        let name = module.map_or(sym::UNIT, |module| Symbol::new(module.name()));
        Box::new(Interface { name, extensions: text::extensions(), definitions: parse(declarations) })
    })
}

pub fn exports(module: ModuleId) -> &'static Exports {
    let module = module.as_library();
    parsed(module).exports.get_or_init(|| Box::new(module.map(read_exports).unwrap_or_default()))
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
            interface(module).definitions.get(space, name)?;
            Some(Export { def: DefId { module, space, name }, parent: None })
        };
        exports(module).named(space, name).first().copied().or_else(private)
    })
}

/// A package's instances of every class or family of this name.
pub fn instances_in(package: Package, name: Symbol) -> &'static [LibraryInstance] {
    let groups = parsed_index(package.index).instances[package.position()]
        .get_or_init(|| group_instances(package.instances().unwrap_or_default()));
    groups.get(name.as_str()).map_or(&[], |group| group.parsed.get_or_init(|| parse_instances(package, group.lines)))
}

/// The instances of every class or family of this name, in the libraries that ship with GHC.
pub fn instances_named<'a>(name: Symbol) -> impl Iterator<Item = (ModuleId, Instance<'a>)> {
    let packages = BOOT_PACKAGES.into_iter().filter_map(|package| Index::BUILT_IN.package(package));
    packages.flat_map(move |package| instances_in(package, name)).map(|found| (found.home, found.instance))
}

/// The COMPLETE pragmas that may have `member` in them.
pub fn pragmas_naming<'a>(member: DefId) -> impl Iterator<Item = (ModuleId, &'a Decl<'a>)> {
    let homes = Index::BUILT_IN
        .modules_with_set_member(member.name.as_str())
        .filter(move |_| !member.module.is_source())
        .map(ModuleId::of_library);
    homes.flat_map(|home| interface(home).definitions.pragmas.iter().map(move |&pragma| (home, pragma)))
}

/// Reads what nearly every check needs of the built-in libraries, and would otherwise keep all threads waiting for.
pub fn read_prelude() {
    let Some(prelude) = find(sym::PRELUDE.as_str()) else { return };
    for export in exports(prelude).all() {
        interface(export.def.module);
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
    let mut exports = Exports::default();
    let mut is_whole = module.text().is_some();
    for group in text::exports(module.text().unwrap_or_default()) {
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
    exports.open = (!is_whole).then_some(Cause::LibraryVersion);
    exports
}

fn group_instances(text: &'static str) -> FxHashMap<&'static str, InstanceGroup> {
    let mut groups = FxHashMap::default();
    let mut rest = text;
    while let Some((name, _)) = rest.split_once(' ') {
        let same_name = rest.split_inclusive('\n').take_while(|line| line.starts_with(&rest[..=name.len()]));
        let (lines, later) = rest.split_at(same_name.map(str::len).sum::<usize>().max(name.len() + 1));
        groups.insert(name, InstanceGroup { lines, parsed: OnceLock::new() });
        rest = later;
    }
    groups
}

fn parse_instances(package: Package, lines: &str) -> Vec<LibraryInstance> {
    let lines: Vec<InstanceLine<'_>> = lines.lines().filter_map(InstanceLine::read).collect();
    let mut instances = Vec::with_capacity(lines.len());
    for same_home in lines.chunk_by(|left, right| left.home == right.home) {
        let Some(home) = package.module(same_home[0].home).map(ModuleId::of_library) else { continue };
        let source: String = same_home.iter().flat_map(|line| [line.declaration, "\n"]).collect();
        let declared = parse(&source).instances;
        instances.extend(declared.into_iter().map(|(_, instance)| LibraryInstance { home, instance }));
    }
    instances
}

fn parse(declarations: &str) -> Definitions<'static> {
    static ARENAS: LazyLock<Herd> = LazyLock::new(Herd::new);
    let arena = ARENAS.get();
    Definitions::collect(syntax::parse(declarations, text::extensions(), &arena).module.decls, &arena)
}
