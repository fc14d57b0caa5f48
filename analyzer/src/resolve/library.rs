//! The modules of libraries, as name resolution sees them.

use std::sync::{LazyLock, OnceLock};

use bumpalo_herd::Herd;

use super::definitions::{Definitions, Instance};
use super::export_table::{Export, Exports};
use super::module::Interface;
use super::{DefId, ModuleId, Namespace};
use crate::builtin::{self, BuiltinId, ExportKind};
use crate::symbol::{Symbol, sym};
use crate::syntax;
use crate::syntax::ast::Decl;

/// A built-in module. Each half is parsed when first needed, once in the life of the process.
#[derive(Default)]
struct Parsed {
    interface: OnceLock<Box<Interface<'static>>>,
    exports: OnceLock<Box<Exports>>,
}

fn parsed(module: ModuleId) -> &'static Parsed {
    static MODULES: LazyLock<Vec<Parsed>> =
        LazyLock::new(|| std::iter::repeat_with(Parsed::default).take(builtin::count() + 1).collect());
    &MODULES[module.0 as usize]
}

pub fn find(name: &str) -> Option<ModuleId> {
    builtin::find(name).map(ModuleId::of_builtin)
}

pub fn interface(module: ModuleId) -> &'static Interface<'static> {
    parsed(module).interface.get_or_init(|| Box::new(parse(module.as_builtin())))
}

pub fn exports(module: ModuleId) -> &'static Exports {
    parsed(module).exports.get_or_init(|| Box::new(read_exports(module.as_builtin())))
}

/// The instances of every class or family of this name.
pub fn instances_named<'a>(name: Symbol) -> impl Iterator<Item = (ModuleId, Instance<'a>)> {
    let unit = builtin::find_instances(name.as_str()).map(ModuleId::of_builtin);
    unit.into_iter()
        .flat_map(|unit| interface(unit).definitions.instances.iter().map(move |&(_, instance)| (unit, instance)))
}

/// The COMPLETE pragmas that may have `member` in them.
pub fn pragmas_naming<'a>(member: DefId) -> impl Iterator<Item = (ModuleId, &'a Decl<'a>)> {
    let homes = builtin::find_pragmas(member.name.as_str())
        .filter(move |_| !member.module.is_source())
        .map(ModuleId::of_builtin);
    homes.flat_map(|home| interface(home).definitions.pragmas.iter().map(move |&pragma| (home, pragma)))
}

/// Reads what nearly every check needs of the built-in libraries, and would otherwise keep all threads waiting for.
pub fn read_prelude() {
    let Some(prelude) = find(sym::PRELUDE.as_str()) else { return };
    for export in exports(prelude).all() {
        interface(export.def.module);
    }
}

fn read_exports(id: Option<BuiltinId>) -> Exports {
    let def = |home: BuiltinId, space: Namespace, name: &str| DefId {
        module: ModuleId::of_builtin(home),
        space,
        name: Symbol::new(name),
    };
    let mut exports = Exports::default();
    for export in id.into_iter().flat_map(BuiltinId::exports) {
        let space = match export.kind {
            ExportKind::Type => Namespace::Type,
            ExportKind::Value => Namespace::Value,
            ExportKind::Field => Namespace::Field,
        };
        let parent = export.parent.map(|(home, name)| def(home, Namespace::Type, name));
        exports.add(Export { def: def(export.home, space, export.name), parent });
    }
    exports
}

fn parse(id: Option<BuiltinId>) -> Interface<'static> {
    static ARENAS: LazyLock<Herd> = LazyLock::new(Herd::new);
    let extensions = builtin::extensions();
    let parsed = syntax::parse(id.map_or("", BuiltinId::source), extensions, &ARENAS.get());
    let name = id.map_or(sym::UNIT, |id| Symbol::new(id.name()));
    Interface { name, extensions, definitions: Definitions::collect(parsed.module.decls) }
}
