//! Name resolution for the check of one module: remembered lookups, and the way back from entities to text.

use std::cell::{Cell, RefCell};

use bumpalo::Bump;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::definitions::Definition;
use super::module::{Edge, Imported};
use super::program::Program;
use super::recent::Recent;
use super::scope::{Scope, alias};
use super::{Bracket, DefId, ModuleId, Namespace, split_qualified};
use crate::facts::{Cause, Place, Remote, UseError};
use crate::library::Trust;
use crate::span::Span;
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{self, Associativity, Fixity, SynonymForm};
use crate::syntax::extensions::Extension;

pub const DEFAULT_FIXITY: Fixity = Fixity { associativity: Associativity::Left, precedence: 9 };

/// A name with the module in which it is written, and its qualifier.
type Query = (DefId, Option<Symbol>);

pub struct Names<'t> {
    pub program: &'t Program<'t>,
    pub arena: &'t Bump,
    /// The module being checked.
    pub here: Scope<'t>,
    resolved: RefCell<FxHashMap<Query, DefId>>,
    tuples: RefCell<FxHashMap<(Namespace, bool, usize), DefId>>,
    definitions: Recent<Option<&'t Definition<'t>>>,
    next_number: Cell<u32>,
}

impl<'t> Names<'t> {
    pub fn new(here: Scope<'t>, arena: &'t Bump) -> Names<'t> {
        // About one distinct name comes with every 60 bytes of source.
        let expected = (here.module.text.code().len() / 60).min(1 << 14);
        let resolved = RefCell::new(FxHashMap::with_capacity_and_hasher(expected, FxBuildHasher));
        let tuples = RefCell::default();
        Names {
            program: here.program,
            arena,
            here,
            resolved,
            tuples,
            definitions: Recent::default(),
            next_number: Cell::new(0),
        }
    }

    /// A number that nothing else in this check has; later ones are larger.
    pub fn fresh_number(&self) -> u32 {
        self.next_number.replace(self.next_number.get() + 1)
    }

    pub fn has(&self, module: ModuleId, extension: Extension) -> bool {
        self.program.interface(module).extensions.has(extension)
    }

    pub fn tuple(&self, space: Namespace, boxed: bool, arity: usize) -> DefId {
        *self.tuples.borrow_mut().entry((space, boxed, arity)).or_insert_with(|| DefId::tuple(space, boxed, arity))
    }

    /// Resolves a name written in `module`. A variable may turn out to be a field's selector.
    pub fn resolve(&self, module: ModuleId, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> DefId {
        let query = (DefId { module, space, name }, qualifier);
        let known = self.resolved.borrow().get(&query).copied();
        known.unwrap_or_else(|| {
            let def = self.resolve_anew(module, qualifier, space, name);
            self.resolved.borrow_mut().insert(query, def);
            def
        })
    }

    #[inline(never)]
    fn resolve_anew(&self, module: ModuleId, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> DefId {
        let selector = || {
            let field = self.lookup(module, qualifier, Namespace::Field, name).filter(|_| space == Namespace::Value);
            field.filter(|&field| self.has_selector(field))
        };
        let assumed = || Scope::of(self.program, module).filter(|_| qualifier.is_none())?.assumed(space, name);
        let found = self.lookup(module, qualifier, space, name).or_else(selector).or_else(assumed);
        // It keeps its home, which tells why it is unknown.
        let unknown = found
            .filter(|&def| self.program.is_of_other_version(def))
            .map(|def| DefId { space: Namespace::Unresolved, ..def });
        unknown.or(found).unwrap_or_else(|| {
            let name = qualifier.map_or(name, |qualifier| Symbol::new(&format!("{qualifier}.{name}")));
            DefId { module, space: Namespace::Unresolved, name }
        })
    }

    pub fn resolve_name(&self, module: ModuleId, space: Namespace, name: &ast::Name) -> DefId {
        self.resolve(module, name.qualifier, space, name.symbol)
    }

    pub fn has_selector(&self, field: DefId) -> bool {
        !field.module.is_source() || self.has(field.module, Extension::FieldSelectors)
    }

    fn lookup(&self, module: ModuleId, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> Option<DefId> {
        match name {
            sym::EQUAL | sym::HETERO_EQUAL if space == Namespace::Type => return Some(DefId::EQUAL),
            sym::CONS if space == Namespace::Value => return Some(DefId::CONS),
            sym::NIL | sym::ARROW => return Some(DefId::syntax(space, name)),
            _ if name.is_bracketed() => return Some(DefId::syntax(space, name)),
            _ => {}
        }
        if let Some(scope) = Scope::of(self.program, module) {
            return scope.lookup(qualifier, space, name);
        }
        match qualifier {
            Some(home) => super::library::entity(module.as_library()?, home.as_str(), space, name),
            None => Some(DefId { module, space, name }).filter(|&def| self.program.declaration(def).is_some()),
        }
    }

    /// What the declaration of an entity may prove.
    pub fn trust(&self, def: DefId) -> Trust {
        self.program.trust(def.module)
    }

    pub fn definition(&self, def: DefId) -> Option<&'t Definition<'t>> {
        self.definitions.get(def).unwrap_or_else(|| {
            let definition = self.program.definition(def);
            self.definitions.set(def, definition);
            definition
        })
    }

    /// `None` for an unknown operator.
    pub fn fixity(&self, user: ModuleId, def: DefId) -> Option<Fixity> {
        match def {
            DefId::CONS => Some(Fixity { associativity: Associativity::Right, precedence: 5 }),
            DefId::EQUAL => Some(Fixity { associativity: Associativity::None, precedence: 4 }),
            _ if !def.is_resolved() => None,
            _ => Some(
                self.program
                    .interface(self.program.as_seen_from(user, def.module))
                    .definitions
                    .fixity(def.space, def.name)
                    .unwrap_or(DEFAULT_FIXITY),
            ),
        }
    }

    pub fn synonym(&self, def: DefId) -> Option<&'t ast::Synonym<'t>> {
        match self.definition(def)? {
            Definition::Synonym(_, synonym) => Some(synonym),
            _ => None,
        }
    }

    pub fn is_type_or_data_family(&self, def: DefId) -> bool {
        matches!(self.definition(def), Some(Definition::Family(_)))
    }

    /// The number of arguments of a constructor or synonym.
    pub fn arity(&self, def: DefId) -> Option<usize> {
        match (def, def.bracket()) {
            (DefId::NIL, _) => Some(0),
            (DefId::CONS, _) => Some(2),
            (_, Some(Bracket::Tuple { arity, .. })) => Some(arity),
            (_, Some(Bracket::Sum { .. })) => Some(1),
            _ => match self.definition(def)? {
                Definition::Constructor(_, constructor) => Some(constructor.fields.len()),
                Definition::Synonym(_, synonym) => Some(synonym.parameters.len()),
                _ => None,
            },
        }
    }

    /// The field names of a constructor or synonym, by position.
    pub fn labels(&self, def: DefId) -> SmallVec<[Symbol; 8]> {
        match self.definition(def) {
            Some(Definition::Constructor(_, constructor)) => {
                constructor.fields.iter().filter_map(|field| Some(field.name?.symbol)).collect()
            }
            Some(Definition::Synonym(_, synonym)) if synonym.form == SynonymForm::Record => {
                synonym.parameters.iter().map(|name| name.symbol).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// The constructors and synonyms that have a field.
    pub fn owners(&self, field: DefId) -> SmallVec<[DefId; 2]> {
        match self.definition(field) {
            Some(Definition::Field(owners)) => {
                owners.iter().map(|&name| field.sibling(Namespace::Value, name)).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// The data declaration of a constructor.
    pub fn data_of(&self, constructor: DefId) -> Option<&'t ast::Data<'t>> {
        match self.definition(constructor)? {
            Definition::Constructor(data, _) => Some(data),
            _ => None,
        }
    }

    /// How the module being checked can write an entity, if it can.
    pub fn spell(&self, def: DefId) -> Option<String> {
        if def.module == ModuleId::SYNTAX || !def.is_resolved() {
            return (def.module == ModuleId::SYNTAX || def.module == self.here.id).then(|| def.name.to_string());
        }
        let means_it = |qualifier: Option<Symbol>| self.here.candidates(qualifier, def.space, def.name)[..] == [def];
        if means_it(None) || self.here.assumed(def.space, def.name) == Some(def) {
            return Some(def.name.to_string());
        }
        let aliases = self.here.module.imports.iter().map(|edge| alias(&edge.import));
        let qualifier = aliases.chain([self.here.module.interface.name]).find(|&name| means_it(Some(name)))?;
        Some(format!("{qualifier}.{}", def.name))
    }

    pub fn show(&self, def: DefId) -> String {
        self.spell(def).unwrap_or_else(|| def.name.to_string())
    }

    /// Why a name has no definition at hand.
    pub fn cause_of_unknown(&self, def: DefId) -> Cause {
        if let Some(home) = def.module.as_library() {
            return Cause::LibraryVersion(home.package().name());
        }
        let (qualifier, name) = split_qualified(def.name);
        let scope = Scope::of(self.program, def.module);
        let cause = scope.and_then(|scope| scope.cause_of_unknown(qualifier, Namespace::Value, name));
        cause.unwrap_or_else(|| Cause::UnknownName(def.name.to_string()))
    }

    /// If a name is not in scope here, and is a synonym of an imported module, why it did not come with the import.
    pub fn unimported_synonym(&self, qualifier: Option<Symbol>, name: Symbol) -> Option<UseError> {
        self.program.may_be_synonym(name).then_some(())?;
        let error = self.here.edges(qualifier).find_map(|edge| {
            let is_exported = self.synonym_of_import(edge, name)?;
            let module = edge.import.module.symbol.to_string();
            Some(if is_exported { UseError::NotImported(module) } else { UseError::NotExported(module) })
        });
        error.filter(|_| self.here.lacks(qualifier, Namespace::Value, name))
    }

    /// Whether an imported module exports a synonym of this name. `None` if it neither exports nor defines one.
    pub fn synonym_of_import(&self, edge: &Edge<'_>, name: Symbol) -> Option<bool> {
        let Imported::Module(module) = edge.target else { return None };
        match self.here.exports_of(edge)?.named(Namespace::Value, name) {
            [] if module.is_source() => self.synonym(DefId { module, space: Namespace::Value, name }).map(|_| false),
            exported => exported.iter().find_map(|export| self.synonym(export.def)).map(|_| true),
        }
    }

    /// Maps a span of the module being checked to its file.
    pub fn span(&self, span: Span) -> Span {
        self.here.module.text.to_file(span)
    }

    pub fn place(&self, module: ModuleId, span: Span) -> Place {
        match self.program.source(module) {
            _ if module == self.here.id => Place::Here(self.span(span)),
            Some(source) => {
                self.program.note_position(module);
                let (span, file) = (source.text.to_file(span), &source.text.file);
                let (start, end) = (file.position(span.start), file.position(span.end));
                Place::Remote(Remote { path: source.path.clone(), start, end })
            }
            None => Place::Library(self.program.interface(module).name.to_string()),
        }
    }

    /// Notes that the check depends on this code, should it be part of a function in another module.
    pub fn note_read(&self, module: ModuleId, code: Span) {
        if module != self.here.id {
            self.program.note_read(module, code);
        }
    }

    /// The preprocessed text of a span.
    pub fn text(&self, module: ModuleId, span: Span) -> &'t str {
        self.note_read(module, span);
        let code = self.program.source(module).map(|source| source.text.code());
        code.and_then(|code| code.get(span.range())).unwrap_or_default()
    }
}

/// # A chain with an unknown operator
///
/// ```haskell
/// f (x Vendor.:> y : ys) = ...
/// ```
///
/// Without the fixity of `:>`, either operator may be the outer one. So the whole chain counts as one unknown
/// constructor, whose name lists the operators.
pub fn unknown_chain<'o>(unknown: DefId, operators: impl Iterator<Item = &'o str>) -> DefId {
    let parts: Vec<&str> = [unknown.name.as_str()].into_iter().chain(operators).collect();
    DefId { name: Symbol::new(&parts.join(" ")), ..unknown }
}

/// The operators of an [`unknown_chain`], without their qualifiers.
pub fn chain_operators(unknown: DefId) -> Option<impl Iterator<Item = &'static str>> {
    unknown.name.as_str().split_once(' ').map(|(_, operators)| operators.split(' '))
}

/// An unknown constructor's name without its qualifier. A chain has none, since any of its operators may be the root.
pub fn stem(unknown: DefId) -> Option<Symbol> {
    (!unknown.name.as_str().contains(' ')).then(|| split_qualified(unknown.name).1)
}
