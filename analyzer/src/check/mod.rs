//! Asks every question about one module, and writes the answers down as facts.

mod binds;
mod builders;
mod bundles;
mod definitions;
mod edits;
mod false_sets;
mod hover;
mod lists;
mod matches;
mod missing_sets;
mod placement;
mod pragmas;
mod questions;
mod signatures;
mod synonyms;
mod undecided;
mod unexported;
mod unfolded;

use std::cell::Cell;
use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use self::false_sets::Refutation;
pub use self::hover::synonym_at;
pub use self::questions::Questions;
use self::unfolded::Trusting;
use crate::coverage::catalogue::Catalogue;
use crate::coverage::walk::{Root, Walker};
use crate::evaluate::Evaluator;
use crate::facts::{Declaration, DefinitionError, Found, ModuleFacts, Reason, Rejection, SignatureError, UseError};
use crate::resolve::body::{BodyResolver, Notes};
use crate::resolve::hir::{self, Binding, ExprKind};
use crate::resolve::module::SourceModule;
use crate::resolve::names::Names;
use crate::resolve::scope::Scope;
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, DataHead, Decl, DeclKind};
use crate::syntax::error::{SyntaxError, SyntaxErrorKind};
use crate::types::engine::Engine;
use crate::types::infer::Owner;

struct Checker<'e, 't> {
    engine: &'e Engine<'t>,
    catalogue: &'e Catalogue<'e, 't>,
    module: &'t SourceModule<'t>,
    walker: Walker<'e, 't>,
    found: Found,
    syntax_errors: Vec<SyntaxError>,
    evaluator: Evaluator<'e, 't>,
    trusting: Vec<Trusting<'t>>,
    /// Why a pragma is false, if it is, by the number of its set.
    refutations: FxHashMap<u32, Option<Rc<Refutation<'t>>>>,
    /// Matches that are total only once unfolded, with the set that they lack.
    wanting: Vec<(Vec<DefId>, Span)>,
    /// The first name in the declaration being checked that is not at hand.
    unseen_name: Option<DefId>,
}

thread_local! {
    /// Each check reuses the pages that the one before it touched.
    static ARENA: Cell<Bump> = Cell::default();
}

pub fn module(scope: Scope<'_>, questions: Questions) -> ModuleFacts {
    let mut arena = ARENA.take();
    let facts = module_in(&arena, scope, questions);
    arena.reset();
    ARENA.set(arena);
    facts
}

fn module_in(arena: &Bump, scope: Scope<'_>, questions: Questions) -> ModuleFacts {
    let module = scope.module;
    let engine = Engine::new(Names::new(scope, arena));
    let catalogue = Catalogue::new(&engine);
    let mut walker = Walker::new(&catalogue);
    (walker.bangs, walker.selectors) = (questions.bangs, questions.record_selectors);
    walker.binds = questions.binds;
    if questions.wildcards {
        walker.wildcards = Some(Box::new(|_| true));
    } else if questions.closed_types && !module.unit.closed_types.is_empty() {
        walker.wildcards = Some(Box::new(|constructor| edits::closed_type_of(&engine, constructor).is_some()));
    }
    let mut checker = Checker {
        engine: &engine,
        catalogue: &catalogue,
        module,
        walker,
        found: Found::default(),
        syntax_errors: written_errors(module),
        evaluator: Evaluator::new(&engine),
        trusting: Vec::new(),
        refutations: FxHashMap::default(),
        wanting: Vec::new(),
        unseen_name: None,
    };
    checker.run(questions);
    undecided::name_packages(module, &mut checker.found.undecided);
    let to_file = |span: Span| module.text.to_file(span);
    ModuleFacts {
        name: module.interface.name.to_string(),
        source: module.text.file.clone(),
        ghc_options: module.ghc_options(),
        comments: module
            .parsed
            .comments
            .iter()
            .copied()
            .filter(|&span| module.text.is_verbatim(span))
            .map(to_file)
            .collect(),
        declarations: with_members(module.parsed.module.decls)
            .flat_map(|decl| declarations(decl, to_file(decl.span)))
            .collect(),
        inactive: module.text.inactive.clone(),
        assumed_ghc: undecided::assumed_compiler(module, &checker.found.undecided),
        syntax_errors: checker.syntax_errors,
        found: checker.found,
    }
}

fn written_errors(module: &SourceModule<'_>) -> Vec<SyntaxError> {
    let problems = module
        .text
        .problems
        .iter()
        .map(|(span, text)| SyntaxError { span: *span, kind: SyntaxErrorKind::Preprocessing(text.to_string()) });
    // A branch that CPP chose on a guess may be meant for another compiler.
    let errors = module.parsed.errors.iter().filter(|error| !module.text.is_guessed(error.span));
    problems
        .chain(errors.map(|error| SyntaxError { span: module.text.to_file(error.span), kind: error.kind.clone() }))
        .collect()
}

fn with_members<'a>(decls: &'a [Decl<'a>]) -> impl Iterator<Item = &'a Decl<'a>> {
    decls.iter().flat_map(|decl| std::iter::once(decl).chain(decl.members()))
}

/// One for each name of a signature.
fn declarations(decl: &Decl<'_>, span: Span) -> impl Iterator<Item = Declaration> {
    let others = match decl.kind {
        DeclKind::Signature([_, others @ ..], _) | DeclKind::SynonymSignature([_, others @ ..], _) => others,
        _ => &[],
    };
    let names = std::iter::once(declared_name(decl)).chain(others.iter().map(|name| Some(name.symbol)));
    names.map(move |name| Declaration { span, name })
}

fn declared_name(decl: &Decl<'_>) -> Option<Symbol> {
    let name = match decl.kind {
        DeclKind::Function(function) => function.name,
        DeclKind::Synonym(synonym) => synonym.name,
        DeclKind::Signature(names, _) | DeclKind::DefaultSignature(names, _) | DeclKind::SynonymSignature(names, _) => {
            *names.first()?
        }
        DeclKind::Foreign(name, _) | DeclKind::KindSignature(name, _) | DeclKind::Inline(name) => name,
        DeclKind::Data(ast::Data { head: DataHead::Declaration(head), .. })
        | DeclKind::Alias(head, _)
        | DeclKind::Family(ast::Family { head, .. })
        | DeclKind::Class(ast::Class { head, .. }) => head.name,
        DeclKind::Broken(name) => name?,
        _ => return None,
    };
    Some(name.symbol)
}

impl<'t> Checker<'_, 't> {
    fn run(&mut self, questions: Questions) {
        let decls = self.module.parsed.module.decls;
        for decl in decls {
            let (owner, misplaced) = match decl.kind {
                DeclKind::Class(class) => (Owner::Class(class), DefinitionError::InClass),
                DeclKind::Instance(head, members) => (Owner::Instance(head, members), DefinitionError::InInstance),
                _ => {
                    self.binding(Owner::Module, decl);
                    continue;
                }
            };
            for member in decl.members() {
                match (member.kind, declared_name(member)) {
                    (DeclKind::Synonym(_) | DeclKind::SynonymSignature(..), Some(name)) => {
                        self.reject(member.span, name, Reason::Definition(misplaced.clone()));
                    }
                    _ => self.binding(owner, member),
                }
            }
        }
        self.unseen_name = None;
        self.check_signature_declarations();
        self.check_promotions();
        self.check_synonyms(questions.describe_synonyms);
        if !self.module.is_boot {
            self.check_pragmas();
            self.find_missing_sets();
            self.check_lists();
            self.find_crash_sites();
            self.check_bundles();
            self.find_unexported_synonyms();
        }
    }

    fn binding(&mut self, owner: Owner<'t>, decl: &'t Decl<'t>) {
        let engine = self.engine;
        let mut resolver = BodyResolver::new(engine, engine.here.id);
        let Some(binding) = resolver.top_level(decl, &self.module.interface.definitions.broken) else { return };
        let binding = engine.alloc(binding);
        let rejections = self.found.rejections.len();
        self.unseen_name = resolver.notes.unknown;
        let Notes { uses_synonym, matches_synonym, has_match, .. } = resolver.notes;
        self.take_notes(resolver.notes);
        if uses_synonym {
            self.check_selectors(binding);
        } else if !(has_match || self.walker.selectors)
            || self.settle_without_types(Root::Binding(binding), owner, declared_name(decl))
        {
            return;
        }
        // GHC checks no match in code that it rejects.
        if self.found.rejections.len() == rejections {
            self.infer_and_settle(owner, binding, decl.span, matches_synonym);
        }
    }

    /// A synonym's field whose type is existential has no selector.
    fn check_selectors(&mut self, binding: &'t Binding<'t>) {
        let engine = self.engine;
        let is_existential = |field: DefId| {
            let [owner] = engine.owners(field)[..] else { return None };
            let ty = engine.synonym(owner).and_then(|_| engine.pattern_type(owner))?;
            Some(engine.is_existential(
                ty,
                ty.arguments.get(engine.labels(owner).iter().position(|&label| label == field.name)?)?,
            ))
        };
        hir::exprs_in_bindings(std::slice::from_ref(binding), &mut |root| {
            root.walk(&mut |expr| {
                if let ExprKind::Global(field @ DefId { space: Namespace::Field, .. }) = expr.kind
                    && is_existential(field) == Some(true)
                {
                    self.reject(expr.span, field.name, Reason::Use(UseError::ExistentialField));
                }
            })
        });
    }

    fn take_notes(&mut self, notes: Notes) {
        self.found.rejections.extend(notes.rejections);
        self.syntax_errors.extend(notes.syntax_errors);
    }

    fn reject(&mut self, span: Span, subject: Symbol, reason: Reason) {
        let is_about_types = matches!(
            reason,
            Reason::Matcher { .. }
                | Reason::Builder { .. }
                | Reason::Use(UseError::Type(_))
                | Reason::Signature(SignatureError::Kind { .. })
                | Reason::Bundle(_)
                | Reason::Complete(_)
        );
        // The version that the project builds with may have other types, or other synonyms, than the facts.
        if is_about_types && self.engine.program.used_unpinned_facts() {
            return;
        }
        self.found.rejections.push(Rejection { span: self.engine.span(span), subject: subject.to_string(), reason });
    }
}
