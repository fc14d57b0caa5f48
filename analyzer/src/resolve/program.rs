//! All the modules of a run, and the import graph between them.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::definitions::{Definition, Definitions, Instance};
use super::exports::{self, Exports, NameFilter};
use super::names::split_qualified;
use super::scope::Scope;
use super::{DefId, ModuleId, Namespace, library};
use crate::project::Unit;
use crate::source::Prepared;
use crate::symbol::Symbol;
use crate::syntax::Parsed;
use crate::syntax::ast::{self, Decl, DeclKind, Name, TypeKind};
use crate::syntax::extensions::Extensions;
use crate::with_stack;

/// The declarations of a module, built in or not.
pub struct Interface<'a> {
    pub name: Symbol,
    pub extensions: Extensions,
    pub definitions: Definitions<'a>,
}

pub struct SourceModule<'a> {
    pub interface: Interface<'a>,
    pub path: PathBuf,
    pub unit: Arc<Unit>,
    pub text: Prepared,
    pub parsed: Parsed<'a>,
    pub imports: Vec<Edge<'a>>,
    pub is_boot: bool,
    /// Something unseen may build it, with other extensions.
    pub is_stray: bool,
    /// For a boot file, the module whose entities it declares.
    pub implementation: Option<ModuleId>,
}

impl SourceModule<'_> {
    /// Whether names may be in scope, or be defined, that no declaration at hand shows.
    pub fn is_partial(&self) -> bool {
        self.interface.definitions.is_partial()
            || self.parsed.module.broken_header
            || !self.text.missing_includes.is_empty()
    }
}

#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub import: ast::Import<'a>,
    pub target: Imported,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Imported {
    Module(ModuleId),
    NotFound,
    Skipped,
}

/// The source modules that a module imports, directly or not, and itself.
pub struct Reach {
    members: Vec<u64>,
    /// None of them is missing, or may declare more than it shows.
    pub all_known: bool,
}

#[derive(Default)]
struct Derived {
    /// The module lies on an import cycle, or imports one that does.
    tangled: bool,
    exports: OnceLock<Exports>,
    reach: OnceLock<Reach>,
    import_filters: OnceLock<Vec<(NameFilter, usize)>>,
}

pub struct Program<'a> {
    modules: Vec<SourceModule<'a>>,
    derived: Vec<Derived>,
    instances: FxHashMap<Symbol, Vec<(ModuleId, Instance<'a>)>>,
    /// COMPLETE pragmas, under the unqualified name of each member.
    pragmas: FxHashMap<Symbol, Vec<(ModuleId, &'a Decl<'a>)>>,
    /// The pragmas with a synonym that may provide constraints.
    pub refining_pragmas: Vec<(ModuleId, &'a Decl<'a>)>,
    /// Each module's boot file.
    boots: FxHashMap<ModuleId, ModuleId>,
    /// The sets that the configuration declares.
    pub configured_sets: Vec<Vec<DefId>>,
}

impl<'a> Program<'a> {
    pub fn new(modules: Vec<SourceModule<'a>>, configured_sets: &[Vec<String>]) -> Program<'a> {
        let derived = modules.iter().map(|_| Derived::default()).collect();
        let mut program = Program {
            modules,
            derived,
            instances: FxHashMap::default(),
            pragmas: FxHashMap::default(),
            refining_pragmas: Vec::new(),
            boots: FxHashMap::default(),
            configured_sets: Vec::new(),
        };
        program.index();
        let tangled = program.mark_tangled();
        for (module, table) in exports::of_cycles(&program, &tangled) {
            program.derived(module).map(|derived| derived.exports.get_or_init(|| table));
        }
        let resolve_set = |members: &Vec<String>| members.iter().map(|member| program.find_qualified(member)).collect();
        program.configured_sets = configured_sets.iter().filter_map(resolve_set).collect();
        program
    }

    fn index(&mut self) {
        let boot =
            |(index, module): (usize, &SourceModule<'_>)| Some((module.implementation?, ModuleId::of_source(index)));
        self.boots = self.modules.iter().enumerate().filter_map(boot).collect();
        for (index, module) in self.modules.iter().enumerate().filter(|(_, module)| !module.is_boot) {
            let id = ModuleId::of_source(index);
            for &(name, instance) in &module.interface.definitions.instances {
                self.instances.entry(name).or_default().push((id, instance));
            }
            for &pragma in &module.interface.definitions.pragmas {
                let definitions = &module.interface.definitions;
                let provides = |member: &Name| match definitions.synonym_signatures.get(&member.symbol) {
                    Some((_, ty)) => has_two_contexts(ty),
                    None => matches!(definitions.get(Namespace::Value, member.symbol), Some(Definition::Synonym(..))),
                };
                self.refining_pragmas.extend(pragma_members(pragma).iter().any(provides).then_some((id, pragma)));
                for member in pragma_members(pragma) {
                    self.pragmas.entry(member.symbol).or_default().push((id, pragma));
                }
            }
        }
    }

    /// Returns the tangled modules, imports before importers as far as cycles allow.
    fn mark_tangled(&mut self) -> Vec<ModuleId> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Pending,
            Open,
            Done,
        }
        fn visit(program: &mut Program<'_>, index: usize, visits: &mut [Visit], order: &mut Vec<ModuleId>) -> bool {
            if visits[index] != Visit::Pending {
                return visits[index] == Visit::Open || program.derived[index].tangled;
            }
            visits[index] = Visit::Open;
            for import in program.imported_sources(index).collect::<Vec<usize>>() {
                program.derived[index].tangled |= with_stack(|| visit(program, import, visits, order));
            }
            visits[index] = Visit::Done;
            if program.derived[index].tangled {
                order.push(ModuleId::of_source(index));
            }
            program.derived[index].tangled
        }
        let (mut visits, mut order) = (vec![Visit::Pending; self.modules.len()], Vec::new());
        for index in 0..self.modules.len() {
            visit(self, index, &mut visits, &mut order);
        }
        order
    }

    fn imported_sources(&self, index: usize) -> impl Iterator<Item = usize> {
        self.modules[index].imports.iter().filter_map(|edge| match edge.target {
            Imported::Module(module) => module.source_index(),
            _ => None,
        })
    }

    fn find_qualified(&self, text: &str) -> Option<DefId> {
        let (module, name) = split_qualified(Symbol::new(&text.replace(['(', ')'], "")));
        let module = module?.as_str();
        let is_named = |source: &SourceModule<'_>| !source.is_boot && source.interface.name.as_str() == module;
        let source = self.modules.iter().position(is_named).map(ModuleId::of_source);
        let module = source.or_else(|| library::find(module))?;
        Some(self.exports(module).named(Namespace::Value, name).first()?.def)
    }

    fn derived(&self, module: ModuleId) -> Option<&Derived> {
        self.derived.get(module.source_index()?)
    }

    pub fn drop_in_parallel(self) {
        self.modules.into_par_iter().zip(self.derived).for_each(drop);
    }

    pub fn source(&self, module: ModuleId) -> Option<&SourceModule<'a>> {
        self.modules.get(module.source_index()?)
    }

    pub fn interface(&self, module: ModuleId) -> &Interface<'a> {
        match self.source(module) {
            Some(source) => &source.interface,
            None => library::interface(module),
        }
    }

    pub fn definition(&self, def: DefId) -> Option<&Definition<'a>> {
        self.interface(def.module).definitions.get(def.space, def.name)
    }

    pub fn exports(&self, module: ModuleId) -> &Exports {
        match self.derived(module) {
            Some(derived) => derived.exports.get_or_init(|| with_stack(|| exports::of_source(self, module))),
            None => library::exports(module),
        }
    }

    pub fn import_filters(&self, scope: Scope<'_>) -> &[(NameFilter, usize)] {
        self.derived(scope.id).map_or(&[], |derived| derived.import_filters.get_or_init(|| scope.filters()))
    }

    /// The instances of every class or family of this name, visible or not.
    pub fn instances_named(&self, name: Symbol) -> impl Iterator<Item = (ModuleId, Instance<'a>)> {
        let in_libraries = library::instances_named(name);
        self.instances.get(&name).into_iter().flatten().copied().chain(in_libraries)
    }

    /// The pragmas that may have `member` in them, visible or not.
    pub fn pragmas_naming(&self, member: DefId) -> impl Iterator<Item = (ModuleId, &'a Decl<'a>)> {
        let in_libraries = library::pragmas_naming(member);
        self.pragmas.get(&member.name).into_iter().flatten().copied().chain(in_libraries)
    }

    /// The file that tells `user` about `home`: its boot file, if that is all that `user` imports of it.
    pub fn as_seen_from(&self, user: ModuleId, home: ModuleId) -> ModuleId {
        self.boots.get(&home).copied().filter(|_| !self.sees(user, home)).unwrap_or(home)
    }

    /// Whether the instances and pragmas of `other` hold in `module`.
    pub fn sees(&self, module: ModuleId, other: ModuleId) -> bool {
        let (Some(from), Some(to)) = (module.source_index(), other.source_index()) else {
            return !other.is_source();
        };
        from == to || self.reach(from).members[to / 64] >> (to % 64) & 1 == 1
    }

    /// Whether every instance that holds in `module` is at hand.
    pub fn knows_all_imports(&self, module: ModuleId) -> bool {
        module.source_index().is_none_or(|index| self.reach(index).all_known)
    }

    fn reach(&self, start: usize) -> &Reach {
        self.derived[start].reach.get_or_init(|| {
            let mut reach = Reach { members: vec![0; self.modules.len().div_ceil(64)], all_known: true };
            let mut pending = vec![start];
            while let Some(index) = pending.pop() {
                if reach.members[index / 64] >> (index % 64) & 1 == 1 {
                    continue;
                }
                if index != start && !self.derived[index].tangled {
                    let imported = with_stack(|| self.reach(index));
                    reach.all_known &= imported.all_known;
                    reach.members.iter_mut().zip(&imported.members).for_each(|(word, more)| *word |= more);
                    continue;
                }
                let module = &self.modules[index];
                reach.members[index / 64] |= 1 << (index % 64);
                reach.all_known &= !module.is_partial()
                    && module.imports.iter().all(|edge| matches!(edge.target, Imported::Module(_)));
                pending.extend(self.imported_sources(index));
            }
            reach
        })
    }
}

fn has_two_contexts(signature: &ast::Type<'_>) -> bool {
    let layers = std::iter::successors(Some(signature), |ty| match ty.kind {
        TypeKind::Forall(_, inner) | TypeKind::Qualified(_, inner) => Some(inner),
        _ => None,
    });
    layers.filter(|ty| matches!(ty.kind, TypeKind::Qualified(..))).count() > 1
}

pub fn pragma_members<'a>(pragma: &Decl<'a>) -> &'a [Name] {
    match pragma.kind {
        DeclKind::Complete(members, _) => members,
        _ => &[],
    }
}
