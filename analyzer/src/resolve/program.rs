//! All the modules, as one check sees them. It notes which function bodies the check reads.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::definitions::{Definition, Instance};
use super::export_table::{Exports, ImportFilters};
use super::module::{Interface, SourceModule};
use super::modules::{Listed, Modules};
use super::{DefId, ModuleId, library};
use crate::library::{Changes, Index, LibraryModule, Selection, Trust, may_be_synonym_or_member};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{Decl, DeclKind, Name};
use crate::with_stack;

/// Works out a module's exports. That takes its scope, which is built on this file, so `link` hands the step in.
pub(super) type Exporter = fn(&Program<'_>, ModuleId) -> Exports;

/// Something that a check took from a module, and that the module's summary may not cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Read {
    Code(Span),
    /// A line and column, which any edit may shift.
    Position,
}

pub struct Program<'a> {
    modules: &'a Modules,
    exporter: Exporter,
    /// The module being checked, and the versions of libraries that it builds with. `None` while linking.
    viewer: Option<(ModuleId, &'a Selection)>,
    used_unpinned_facts: Cell<bool>,
    reads: RefCell<FxHashSet<(ModuleId, Read)>>,
    /// The sets that the configuration declares.
    pub configured_sets: &'a [Vec<DefId>],
}

impl<'a> Program<'a> {
    pub(super) fn new(modules: &'a Modules, exporter: Exporter) -> Program<'a> {
        Program {
            modules,
            exporter,
            viewer: None,
            used_unpinned_facts: Cell::new(false),
            reads: RefCell::default(),
            configured_sets: &modules.configured_sets,
        }
    }

    /// Shows each library at the version that `module` builds with.
    pub(super) fn seen_from(self, module: ModuleId) -> Program<'a> {
        Program { viewer: self.source(module).map(|source| (module, source.unit.selection())), ..self }
    }

    /// What the declarations of a module may prove in this check.
    pub fn trust(&self, module: ModuleId) -> Trust {
        let library = self.viewer.zip(module.as_library());
        library.map_or(Trust::Exact, |((_, selection), module)| selection.trust(module.package()))
    }

    /// Whether the facts name a library's entity, but do not say what it is in the version that the project uses.
    pub fn is_of_other_version(&self, def: DefId) -> bool {
        // Only these can export a name that they do not declare. Asking the others would parse them for nothing.
        let may_have_gaps =
            |home: LibraryModule| home.index != Index::BUILT_IN || self.changes().to_module(home) != Changes::NONE;
        self.trust(def.module) == Trust::Other
            || def.module.as_library().is_some_and(may_have_gaps) && self.definition(def).is_none()
    }

    /// Whether this check has so far looked at a declaration that another version of its library may have otherwise.
    pub fn used_unpinned_facts(&self) -> bool {
        self.used_unpinned_facts.get()
    }

    fn changes(&self) -> Changes {
        self.viewer.map_or(Changes::NONE, |(_, selection)| selection.changes)
    }

    /// Whoever looks inside a function of another module calls this, so that an edit there repeats the check.
    pub fn note_read(&self, module: ModuleId, code: Span) {
        self.reads.borrow_mut().insert((module, Read::Code(code)));
    }

    /// Whoever reports a line of another module calls this.
    pub fn note_position(&self, module: ModuleId) {
        self.reads.borrow_mut().insert((module, Read::Position));
    }

    pub fn into_reads(self) -> FxHashSet<(ModuleId, Read)> {
        self.reads.into_inner()
    }

    pub fn source(&self, module: ModuleId) -> Option<&'a SourceModule<'a>> {
        self.modules.get(module)
    }

    pub fn interface(&self, module: ModuleId) -> &'a Interface<'a> {
        match self.source(module) {
            Some(source) => source.interface,
            None => library::interface(module, self.changes()),
        }
    }

    /// `None` for every entity of a library that the project has at another version, so that all its uses are unknown.
    pub fn definition(&self, def: DefId) -> Option<&'a Definition<'a>> {
        match self.trust(def.module) {
            Trust::Other => return None,
            Trust::Allowed => self.used_unpinned_facts.set(true),
            Trust::Recorded | Trust::Exact => {}
        }
        self.declaration(def)
    }

    /// As `definition`, however far the facts of a library can be trusted.
    pub(super) fn declaration(&self, def: DefId) -> Option<&'a Definition<'a>> {
        match self.source(def.module) {
            Some(source) => source.interface.definitions.get(def.space, def.name),
            None => library::definition(def, self.changes()),
        }
    }

    pub fn exports(&self, module: ModuleId) -> &'a Exports {
        // All checks share the result, so it must not depend on which of them asked first.
        let work_out = || with_stack(|| (self.exporter)(&Program::new(self.modules, self.exporter), module));
        match self.modules.derived(module) {
            Some(derived) => derived.exports.get_or_init(work_out),
            None => library::exports(module, self.changes()),
        }
    }

    /// Remembers what `compute` says each unqualified import of a module may supply.
    pub(super) fn import_filters(
        &self,
        module: ModuleId,
        compute: impl FnOnce() -> ImportFilters,
    ) -> Option<&'a ImportFilters> {
        Some(self.modules.derived(module)?.import_filters.get_or_init(compute))
    }

    /// The instances of a class or family, and perhaps of others of its name: those of sources, visible or not, and
    /// those of libraries that hold in the module being checked.
    pub fn instances_of(&self, class: DefId) -> impl Iterator<Item = (ModuleId, Instance<'a>)> {
        let listed = self.modules.index.instances.get(&class.name).into_iter().flatten();
        let in_sources = listed.map(|&(module, at)| (module, self.interface(module).definitions.instances[at].1));
        let modules = self.modules;
        let reach = self.viewer.and_then(|(viewer, selection)| Some((modules.library_reach(viewer)?, selection)));
        in_sources.chain(reach.into_iter().flat_map(move |(reach, selection)| reach.instances(class, selection)))
    }

    /// The pragmas that may have `member` in them, visible or not.
    pub fn pragmas_naming(&self, member: DefId) -> impl Iterator<Item = (ModuleId, &'a Decl<'a>)> {
        let listed = self.modules.index.pragmas.get(&member.name).into_iter().flatten();
        let viewer = self.viewer.filter(|_| !member.module.is_source() && self.may_be_special_in_library(member.name));
        let in_libraries = viewer.into_iter().flat_map(move |(viewer, selection)| {
            library::pragmas_naming(member.name, selection.index, selection.changes).filter(move |(home, _)| {
                selection.trust(home.package()) > Trust::Other
                    && self.modules.library_reach(viewer).is_some_and(|reach| reach.has_package(home.package()))
            })
        });
        let in_libraries = in_libraries.map(|(home, pragma)| (ModuleId::of_library(home), pragma));
        listed.filter_map(|at| pragma(self.modules, at)).chain(in_libraries)
    }

    /// False if no module at all has a synonym of this name.
    pub fn may_be_synonym(&self, name: Symbol) -> bool {
        self.modules.index.synonyms.contains(&name) || self.may_be_special_in_library(name)
    }

    fn may_be_special_in_library(&self, name: Symbol) -> bool {
        self.modules.index.has_library_index || may_be_synonym_or_member(name)
    }

    /// The pragmas with a synonym that may provide constraints, visible or not.
    pub fn refining_pragmas(&self) -> impl Iterator<Item = (ModuleId, &'a Decl<'a>)> {
        self.modules.index.refining_pragmas.iter().filter_map(|at| pragma(self.modules, at))
    }

    /// The file that tells `user` about `home`: its boot file, if that is all that `user` imports of it.
    pub fn as_seen_from(&self, user: ModuleId, home: ModuleId) -> ModuleId {
        self.modules.index.boots.get(&home).copied().filter(|_| !self.sees(user, home)).unwrap_or(home)
    }

    /// Whether the instances and pragmas of `other` hold in `module`.
    pub fn sees(&self, module: ModuleId, other: ModuleId) -> bool {
        let (Some(from), Some(to)) = (module.source_index(), other.source_index()) else {
            return !other.is_source();
        };
        from == to || self.modules.reach(from).contains(to)
    }

    /// The modules within reach of `module` that may declare more than they show, and whether each imports an unread
    /// module that may be the project's own.
    pub fn opaque_modules(&self, module: ModuleId) -> impl Iterator<Item = (ModuleId, bool)> {
        self.modules.index.opaque.iter().copied().filter(move |&(other, _)| self.sees(module, other))
    }

    /// Whether every instance that holds in `module` is at hand.
    pub fn knows_all_imports(&self, module: ModuleId) -> bool {
        module.source_index().is_none_or(|index| self.modules.reach(index).all_known)
    }
}

fn pragma<'a>(modules: &'a Modules, &(module, position): &Listed) -> Option<(ModuleId, &'a Decl<'a>)> {
    Some((module, modules.get(module)?.interface.definitions.pragmas[position]))
}

pub fn pragma_members<'a>(pragma: &Decl<'a>) -> &'a [Name] {
    match pragma.kind {
        DeclKind::Complete(members, _) => members,
        _ => &[],
    }
}
