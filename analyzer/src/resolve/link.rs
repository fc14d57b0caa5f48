//! Brings the tables of `Modules` up to date after summaries have changed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Definition, Definitions};
use super::modules::{Derived, Index, Modules};
use super::program::{Program, pragma_members};
use super::{DefId, ModuleId, Namespace, exports, split_qualified};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Decl, Name, TypeKind};
use crate::with_stack;

/// A view of linked modules, for one check of `viewer`.
pub fn program(modules: &Modules, viewer: ModuleId) -> Program<'_> {
    for_exports(modules).seen_from(viewer)
}

fn for_exports(modules: &Modules) -> Program<'_> {
    Program::new(modules, exports::of_source)
}

/// `changed` holds the modules that are new or gone, or have a new summary. Returns those that this may affect.
pub fn link(modules: &mut Modules, changed: &[ModuleId], configured_sets: &[Vec<String>]) -> FxHashSet<ModuleId> {
    let mut affected = with_dependents(modules, changed);
    for &module in &affected {
        if let Some(derived) = modules.derived_mut(module) {
            *derived = Derived::default();
        }
    }
    let by_path = sorted_by_path(modules);
    let index = index(modules, &by_path);
    let boots_changed = index.boots != modules.index.boots;
    modules.index = index;
    link_cycles(modules, &by_path, &mut affected);

    let resolve = |set: &Vec<String>| set.iter().map(|member| find_qualified(modules, &by_path, member)).collect();
    let sets: Vec<Vec<DefId>> = configured_sets.iter().filter_map(resolve).collect();
    let sets_changed =
        sets != modules.configured_sets || sets.iter().flatten().any(|member| affected.contains(&member.module));
    modules.configured_sets = sets;
    // A check can consult both of these without importing the modules that they name.
    if boots_changed || sets_changed {
        affected.extend(by_path);
    }
    affected
}

/// The modules, and all that import them, directly or not. A boot file depends on its implementation too.
fn with_dependents(modules: &Modules, changed: &[ModuleId]) -> FxHashSet<ModuleId> {
    let mut found: FxHashSet<ModuleId> = changed.iter().copied().collect();
    let mut dependents: FxHashMap<ModuleId, Vec<ModuleId>> = FxHashMap::default();
    for (id, module) in modules.iter().filter(|(id, _)| !found.contains(id)) {
        for dependency in module.imported_sources().chain(module.implementation) {
            dependents.entry(dependency).or_default().push(id);
        }
    }
    let mut pending = changed.to_vec();
    while let Some(module) = pending.pop() {
        pending.extend(dependents.remove(&module).into_iter().flatten().filter(|&id| found.insert(id)));
    }
    found
}

/// Ids depend on the order of loading, so whatever has an order takes this one.
fn sorted_by_path(modules: &Modules) -> Vec<ModuleId> {
    let mut sorted: Vec<_> = modules.iter().map(|(id, module)| (module.path.as_os_str(), id)).collect();
    sorted.sort_unstable_by_key(|&(path, _)| path);
    sorted.into_iter().map(|(_, id)| id).collect()
}

fn index(modules: &Modules, by_path: &[ModuleId]) -> Index {
    let mut index = Index::default();
    for (id, module) in by_path.iter().filter_map(|&id| Some((id, modules.get(id)?))) {
        let imports_unread = module.imports_unread_module();
        index.opaque.extend((imports_unread || module.is_partial()).then_some((id, imports_unread)));
        index.has_library_index |= module.unit.selection().index.is_some();
        index.synonyms.extend(module.interface.definitions.synonyms.iter().map(|(_, synonym)| synonym.name.symbol));
        if module.is_boot {
            index.boots.extend(module.implementation.map(|implementation| (implementation, id)));
            continue;
        }
        let definitions = &module.interface.definitions;
        for (position, &(name, _)) in definitions.instances.iter().enumerate() {
            index.instances.entry(name).or_default().push((id, position));
        }
        for (position, pragma) in definitions.pragmas.iter().enumerate() {
            if may_provide_constraints(definitions, pragma) {
                index.refining_pragmas.push((id, position));
            }
            for member in pragma_members(pragma) {
                index.pragmas.entry(member.symbol).or_default().push((id, position));
            }
        }
    }
    index
}

fn may_provide_constraints(definitions: &Definitions<'_>, pragma: &Decl<'_>) -> bool {
    let provides = |member: &Name| match definitions.synonym_signatures.get(&member.symbol) {
        Some((_, ty)) => has_two_contexts(ty),
        None => matches!(definitions.get(Namespace::Value, member.symbol), Some(Definition::Synonym(..))),
    };
    pragma_members(pragma).iter().any(provides)
}

fn has_two_contexts(signature: &ast::Type<'_>) -> bool {
    let layers = std::iter::successors(Some(signature), |ty| match ty.kind {
        TypeKind::Forall(_, inner) | TypeKind::Qualified(_, inner) => Some(inner),
        _ => None,
    });
    layers.filter(|ty| matches!(ty.kind, TypeKind::Qualified(..))).count() > 1
}

/// Exports on an import cycle would wait for each other if they were worked out on demand, so they are done here.
fn link_cycles(modules: &mut Modules, by_path: &[ModuleId], affected: &mut FxHashSet<ModuleId>) {
    let mut search = CycleSearch { modules, reaches_cycle: FxHashMap::default(), found: Vec::new() };
    by_path.iter().for_each(|&module| _ = search.visit(module));
    let found = search.found;
    if !found.iter().any(|module| affected.contains(module)) {
        return;
    }
    for (module, exports) in exports::of_cycles(&for_exports(modules), &found) {
        if let Some(derived) = modules.derived_mut(module) {
            *derived = Derived::default();
            (derived.reaches_cycle, derived.exports) = (true, exports.into());
        }
    }
    affected.extend(found);
}

struct CycleSearch<'m> {
    modules: &'m Modules,
    /// True also while a module is being visited, since to meet it again is to close a cycle.
    reaches_cycle: FxHashMap<ModuleId, bool>,
    /// The modules that reach a cycle, imports before importers as far as cycles allow.
    found: Vec<ModuleId>,
}

impl CycleSearch<'_> {
    fn visit(&mut self, id: ModuleId) -> bool {
        if let Some(&known) = self.reaches_cycle.get(&id) {
            return known;
        }
        self.reaches_cycle.insert(id, true);
        let mut reaches_cycle = false;
        for import in self.modules.get(id).into_iter().flat_map(|module| module.imported_sources()) {
            reaches_cycle |= with_stack(|| self.visit(import));
        }
        self.reaches_cycle.insert(id, reaches_cycle);
        self.found.extend(reaches_cycle.then_some(id));
        reaches_cycle
    }
}

/// Finds a member of a configured set, written `Module.Name`.
fn find_qualified(modules: &Modules, by_path: &[ModuleId], text: &str) -> Option<DefId> {
    let (qualifier, name) = split_qualified(Symbol::new(&text.replace(['(', ')'], "")));
    let qualifier = qualifier?;
    let is_named =
        |&id: &ModuleId| modules.get(id).is_some_and(|module| !module.is_boot && module.interface.name == qualifier);
    let in_library = || {
        let mut units = by_path.iter().filter_map(|&id| Some(&modules.get(id)?.unit));
        units.find_map(|unit| unit.library_module(qualifier.as_str())).map(ModuleId::of_library)
    };
    let module = by_path.iter().copied().find(is_named).or_else(in_library)?;
    Some(for_exports(modules).exports(module).named(Namespace::Value, name).first()?.def)
}
