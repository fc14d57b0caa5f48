//! The source modules that are loaded, and the tables that are worked out from them.
//!
//! The tables hold ids and positions, never references. So a module whose summary is unchanged can be swapped for its
//! new version, and the tables stay true.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::export_table::{Exports, ImportFilters};
use super::library::{LibraryReach, has_all_instances};
use super::module::{Imported, OwnedModule, SourceModule};
use super::{DefId, ModuleId};
use crate::symbol::Symbol;
use crate::with_stack;

/// An instance or a pragma: its module, and its position in that module's list of them.
pub(super) type Listed = (ModuleId, usize);

#[derive(Default)]
pub struct Modules {
    /// By `ModuleId::source_index`. A file that gave no module leaves its slot empty.
    slots: Vec<Slot>,
    pub(super) index: Index,
    /// The COMPLETE sets that the configuration declares.
    pub(super) configured_sets: Vec<Vec<DefId>>,
}

#[derive(Default)]
struct Slot {
    module: Option<OwnedModule>,
    derived: Derived,
}

/// What depends on the summaries of a module and of its imports. Each part is worked out when first asked for.
#[derive(Default)]
pub(super) struct Derived {
    /// The module lies on an import cycle, or imports one that does.
    pub reaches_cycle: bool,
    pub exports: OnceLock<Exports>,
    pub import_filters: OnceLock<ImportFilters>,
    reach: OnceLock<Reach>,
    library_reach: OnceLock<LibraryReach>,
}

/// Finds declarations across all modules. Each list is in the order of the modules' paths.
#[derive(Default)]
pub(super) struct Index {
    /// By the unqualified name of the class or family.
    pub instances: FxHashMap<Symbol, Vec<Listed>>,
    /// COMPLETE pragmas, under the unqualified name of each member.
    pub pragmas: FxHashMap<Symbol, Vec<Listed>>,
    /// The pragmas with a synonym that may provide constraints.
    pub refining_pragmas: Vec<Listed>,
    /// The modules that may declare more than they show, and whether each imports an unread module that may be the
    /// project's own.
    pub opaque: Vec<(ModuleId, bool)>,
    /// The names of all synonyms.
    pub synonyms: FxHashSet<Symbol>,
    /// Some module has facts of libraries that are not built in.
    pub has_library_index: bool,
    /// Each module's boot file.
    pub boots: FxHashMap<ModuleId, ModuleId>,
}

/// The source modules that a module imports, directly or not, and itself.
pub(super) struct Reach {
    /// One bit for each source index.
    members: Vec<u64>,
    /// None of them is missing, or may declare more than it shows.
    pub all_known: bool,
}

impl Reach {
    pub fn contains(&self, index: usize) -> bool {
        self.members.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }
}

impl Modules {
    pub fn get(&self, module: ModuleId) -> Option<&SourceModule<'_>> {
        Some(self.slots.get(module.source_index()?)?.module.as_ref()?.borrow_dependent())
    }

    pub fn get_mut(&mut self, module: ModuleId) -> Option<&mut OwnedModule> {
        self.slots.get_mut(module.source_index()?)?.module.as_mut()
    }

    /// Returns the old version. If the summaries differ, `link` must follow.
    pub fn replace(&mut self, module: ModuleId, new: Option<OwnedModule>) -> Option<OwnedModule> {
        let index = module.source_index()?;
        if index >= self.slots.len() {
            self.slots.resize_with(index + 1, Slot::default);
        }
        if new.is_none() {
            self.slots[index].derived = Derived::default();
        }
        std::mem::replace(&mut self.slots[index].module, new)
    }

    /// In the order of their ids, which depends on threads.
    pub(super) fn iter(&self) -> impl Iterator<Item = (ModuleId, &SourceModule<'_>)> {
        (0..self.slots.len()).map(ModuleId::of_source).filter_map(|id| Some((id, self.get(id)?)))
    }

    pub(super) fn derived(&self, module: ModuleId) -> Option<&Derived> {
        Some(&self.slots.get(module.source_index()?)?.derived)
    }

    pub(super) fn derived_mut(&mut self, module: ModuleId) -> Option<&mut Derived> {
        Some(&mut self.slots.get_mut(module.source_index()?)?.derived)
    }

    pub(super) fn library_reach(&self, module: ModuleId) -> Option<&LibraryReach> {
        let start = module.source_index()?;
        Some(self.slots[start].derived.library_reach.get_or_init(|| {
            let (mut libraries, mut sources) = (Vec::new(), Vec::new());
            let (mut pending, mut seen) = (vec![module], FxHashSet::from_iter([module]));
            while let Some(id) = pending.pop() {
                for edge in self.get(id).into_iter().flat_map(|source| &source.imports) {
                    let Imported::Module(target) = edge.target else { continue };
                    match self.derived(target) {
                        _ if !seen.insert(target) => {}
                        // Asking a module on a cycle could lead back here.
                        Some(derived) if derived.reaches_cycle => pending.push(target),
                        Some(_) => sources.extend(target.source_index()),
                        None => libraries.extend(target.as_library()),
                    }
                }
            }
            let of_source = |index: usize| with_stack(|| self.library_reach(ModuleId::of_source(index)));
            let inherited: Vec<&LibraryReach> = self.outermost(&sources).into_iter().filter_map(of_source).collect();
            LibraryReach::new(&libraries, &inherited, self.reach(start).all_known)
        }))
    }

    /// Leaves out the modules that another one of them imports. They are few, and bring along all that the rest do.
    fn outermost(&self, sources: &[usize]) -> Vec<usize> {
        let mut kept: Vec<usize> = Vec::new();
        for &source in sources {
            if !kept.iter().any(|&other| self.reach(other).contains(source)) {
                kept.retain(|&other| !self.reach(source).contains(other));
                kept.push(source);
            }
        }
        kept
    }

    pub(super) fn reach(&self, start: usize) -> &Reach {
        self.slots[start].derived.reach.get_or_init(|| {
            let mut reach = Reach { members: vec![0; self.slots.len().div_ceil(64)], all_known: true };
            let mut pending = vec![start];
            while let Some(index) = pending.pop() {
                if reach.contains(index) {
                    continue;
                }
                if index != start && !self.slots[index].derived.reaches_cycle {
                    let imported = with_stack(|| self.reach(index));
                    reach.all_known &= imported.all_known;
                    reach.members.iter_mut().zip(&imported.members).for_each(|(word, more)| *word |= more);
                    continue;
                }
                let Some(module) = self.get(ModuleId::of_source(index)) else { continue };
                reach.members[index / 64] |= 1 << (index % 64);
                reach.all_known &= !module.is_partial()
                    && module.imports.iter().all(|edge| match edge.target {
                        Imported::Module(target) => target
                            .as_library()
                            .is_none_or(|library| has_all_instances(library, module.unit.selection())),
                        _ => false,
                    });
                pending.extend(module.imported_sources().filter_map(ModuleId::source_index));
            }
            reach
        })
    }
}
