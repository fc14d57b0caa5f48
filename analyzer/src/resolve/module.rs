//! One source module, with the memory that it owns.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use bumpalo_herd::Herd;
use self_cell::self_cell;

use super::ModuleId;
use super::definitions::Definitions;
use crate::facts::GhcOptions;
use crate::project::Unit;
use crate::source::Prepared;
use crate::span::Span;
use crate::symbol::{Symbol, sym};
use crate::syntax::extensions::Extensions;
use crate::syntax::{self, Bodies, Parsed, ast};

/// The declarations of a module, built in or not.
pub struct Interface<'a> {
    pub name: Symbol,
    pub extensions: Extensions,
    pub definitions: Definitions<'a>,
}

pub struct SourceModule<'a> {
    pub interface: &'a Interface<'a>,
    pub path: PathBuf,
    pub unit: Arc<Unit>,
    pub text: &'a Prepared,
    pub parsed: &'a Parsed<'a>,
    /// If the bodies of its functions were skipped, a tree that has them, made when the first is needed.
    pub with_bodies: &'a OnceLock<Tree>,
    pub imports: Vec<Edge<'a>>,
    pub is_boot: bool,
    /// Something unseen may build it, with other extensions.
    pub is_stray: bool,
    /// For a boot file, the module whose entities it declares.
    pub implementation: Option<ModuleId>,
}

impl<'a> SourceModule<'a> {
    /// The function or method with this span, with all the clauses that parse.
    pub fn parse_function(&self, span: Span) -> Option<&'a ast::Function<'a>> {
        let parse = || Tree::parse(self.text.code(), self.interface.extensions, Bodies::Parsed, Arc::default());
        let mut decls = self.with_bodies.get_or_init(parse).borrow_dependent().parsed.module.decls;
        loop {
            let decl = decls.get(decls.partition_point(|decl| decl.span.end <= span.start))?;
            match decl.kind {
                ast::DeclKind::Function(function) => return (decl.span == span).then_some(function),
                _ => decls = decl.members(),
            }
        }
    }

    /// Whether names may be in scope, or be defined, that no declaration at hand shows.
    pub fn is_partial(&self) -> bool {
        self.interface.definitions.has_splice || self.may_hide_constructors()
    }

    /// The same, for constructors, synonyms and COMPLETE pragmas alone, which most splices are known not to make.
    pub fn may_hide_constructors(&self) -> bool {
        self.interface.definitions.may_hide_constructors() || self.parsed.module.broken_header || self.text.is_partial()
    }

    /// Whether it imports a module that was not read, and that may be the project's own.
    pub fn imports_unread_module(&self) -> bool {
        self.imports.iter().any(|edge| match edge.target {
            Imported::Module(_) => false,
            Imported::NotFound => self.unit.is_loose(),
            Imported::Skipped | Imported::WithoutFile => true,
        })
    }

    /// Whether CPP chose any of its code on a guess.
    pub fn has_guesses(&self) -> bool {
        self.text.is_guessed(Span::new(0, self.text.code().len() as u32))
    }

    pub fn ghc_options(&self) -> GhcOptions {
        let (package, file) = (self.unit.ghc_options.clone(), self.text.file_options.clone());
        GhcOptions { version: self.unit.ghc_version, package, file }
    }

    /// The source modules that it imports directly.
    pub fn imported_sources(&self) -> impl Iterator<Item = ModuleId> {
        self.imports.iter().filter_map(|edge| match edge.target {
            Imported::Module(module) if module.is_source() => Some(module),
            _ => None,
        })
    }
}

/// An import, and where it leads.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub import: ast::Import<'a>,
    pub target: Imported,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Imported {
    Module(ModuleId),
    NotFound,
    /// A package lists it, but has no file for it.
    WithoutFile,
    Skipped,
}

/// All that follows from a module's code and extensions alone.
pub struct Syntax<'a> {
    pub bodies: Bodies,
    pub parsed: Parsed<'a>,
    pub interface: Interface<'a>,
}

self_cell!(
    /// A syntax tree, and the arena that it keeps alive.
    pub struct Tree {
        owner: Arc<Herd>,
        #[covariant]
        dependent: Syntax,
    }
);

impl Tree {
    pub fn parse(code: &str, extensions: Extensions, bodies: Bodies, arena: Arc<Herd>) -> Tree {
        Tree::new(arena, |arena| {
            let arena = arena.get();
            let parsed = syntax::parse_with(code, extensions, bodies, &arena);
            let name = parsed.module.name.map_or(sym::MAIN, |name| name.symbol);
            let definitions = Definitions::collect(parsed.module.decls, &arena);
            Syntax { bodies, parsed, interface: Interface { name, extensions, definitions } }
        })
    }
}

/// What a `SourceModule` points into. Modules with the same code share a tree.
pub struct Contents {
    pub text: Arc<Prepared>,
    pub tree: Arc<Tree>,
    pub with_bodies: OnceLock<Tree>,
}

self_cell!(
    pub struct OwnedModule {
        owner: Contents,
        #[covariant]
        dependent: SourceModule,
    }
);
