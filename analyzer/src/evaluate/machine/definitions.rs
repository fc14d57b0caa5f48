//! What each top-level name means to the evaluator, worked out once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::heap::Env;
use super::instances::Instance;
use super::primitives::Primitive;
use crate::evaluate::models::{self, Model};
use crate::resolve::body::BodyResolver;
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{self, Binding, Match, address};
use crate::resolve::{Bracket, DefId, ModuleId, Namespace};
use crate::span::Span;
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{self, DataKeyword, Decl, DeclKind, Direction, Strictness};
use crate::syntax::extensions::Extension;
use crate::types::infer::synonym::implied_builder;
use crate::types::{Ty, Type};

/// Types with more arrows than this are cut there, which only makes a call take its arguments in two rounds.
const MAX_ARITY: usize = 32;

#[derive(Clone, Copy)]
pub enum Meaning<'t> {
    Function(&'t Match<'t>),
    Constructor(&'t Family<'t>),
    /// With its builder, if it has one.
    Synonym(hir::Synonym<'t>, Option<&'t Match<'t>>),
    /// The constructor of a container's model.
    Elements,
    Selector,
    Method,
    Primitive(Primitive),
    Opaque {
        is_total: bool,
    },
}

/// The constructors of one type.
pub struct Family<'t> {
    pub members: &'t [DefId],
    pub is_newtype: bool,
}

/// How a model holds one of a library's abstract types.
#[derive(Clone, Copy)]
pub struct Container<'t> {
    /// The type of the list of its elements.
    pub list: Ty<'t>,
    /// The function that makes one from that list.
    pub from_list: Option<DefId>,
    /// Not every list gives a container with those elements in that order.
    pub is_sorted: bool,
}

#[derive(Default)]
pub struct Definitions<'t> {
    meanings: FxHashMap<DefId, (Meaning<'t>, usize)>,
    /// By the address of the declaration.
    families: FxHashMap<usize, &'t Family<'t>>,
    bodies: FxHashMap<(usize, ModuleId), Option<&'t Match<'t>>>,
    /// By the class, and for a library's class the module in which they were looked for.
    pub instances: FxHashMap<(DefId, Option<ModuleId>), Rc<[Instance<'t>]>>,
}

impl<'t> Evaluator<'_, 't> {
    /// What a name means in some code. Only a model's names are left to resolve.
    pub(super) fn entity(&self, def: DefId, env: &Env<'t>) -> DefId {
        match def.name {
            _ if def.is_resolved() || !env.is_model() => def,
            sym::ELEMENTS => self.elements(),
            _ => models::resolve(self.engine, def),
        }
    }

    /// The constructor under which a model keeps the list of a container's elements.
    pub(in crate::evaluate) fn elements(&self) -> DefId {
        DefId::syntax(Namespace::Unresolved, sym::ELEMENTS)
    }

    pub(in crate::evaluate) fn meaning(&mut self, def: DefId) -> Meaning<'t> {
        self.meaning_and_arity(def).0
    }

    /// The arity is the number of arguments with which a call starts.
    pub(super) fn meaning_and_arity(&mut self, def: DefId) -> (Meaning<'t>, usize) {
        if let Some(&known) = self.definitions.meanings.get(&def) {
            return known;
        }
        let meaning = self.find_meaning(def).unwrap_or(Meaning::Opaque { is_total: false });
        let arity = match meaning {
            Meaning::Function(body) | Meaning::Synonym(_, Some(body)) => body.arity,
            Meaning::Constructor(_) => self.engine.arity(def).unwrap_or(0),
            Meaning::Elements | Meaning::Selector => 1,
            Meaning::Primitive(primitive) => primitive.arity(),
            // A model's helper has no type.
            Meaning::Opaque { is_total: true } => self.declared_arity(def).max(1),
            Meaning::Synonym(_, None) | Meaning::Method | Meaning::Opaque { .. } => self.declared_arity(def),
        };
        self.definitions.meanings.insert(def, (meaning, arity));
        (meaning, arity)
    }

    pub(in crate::evaluate) fn declared_arity(&self, def: DefId) -> usize {
        let mut ty = self.engine.value_type(def);
        while let Type::Forall(forall) = ty {
            ty = forall.body;
        }
        self.engine.split_arrows(ty, MAX_ARITY).0.len()
    }

    fn find_meaning(&mut self, def: DefId) -> Option<Meaning<'t>> {
        let engine = self.engine;
        if def == self.elements() {
            return Some(Meaning::Elements);
        }
        if !def.is_resolved() {
            return Primitive::named(def.name).filter(|_| !def.module.is_source()).map(Meaning::Primitive);
        }
        if def.module == ModuleId::SYNTAX {
            return Some(Meaning::Constructor(self.syntax_family(def)));
        }
        let modelled = Model::of(def.module).and_then(|model| model.value(def.name));
        let declared = engine.definition(def);
        match (modelled, declared) {
            (_, Some(Definition::Method(..))) => Some(Meaning::Method),
            (Some(Definition::Variable { function: None, .. }), _) => Some(Meaning::Opaque { is_total: true }),
            (Some(Definition::Variable { function: Some(decl), .. }), _) => {
                self.body(def.module, decl).map(Meaning::Function)
            }
            (Some(Definition::Synonym(_, written)), _) => {
                self.synonym_meaning(written, BodyResolver::new(engine, def.module).synonym(written))
            }
            (_, Some(Definition::Variable { function: Some(decl), .. })) if !self.is_guessed(def.module, decl.span) => {
                engine.function_body(def).map(Meaning::Function)
            }
            (_, Some(Definition::Synonym(decl, written))) if !self.is_guessed(def.module, decl.span) => {
                self.synonym_meaning(written, engine.synonym_body(def)?)
            }
            (_, Some(Definition::Constructor(data, _))) => self.family(def.module, data).map(Meaning::Constructor),
            (_, Some(Definition::Field(_))) => Some(Meaning::Selector),
            _ => None,
        }
    }

    fn synonym_meaning(&self, written: &ast::Synonym<'t>, synonym: hir::Synonym<'t>) -> Option<Meaning<'t>> {
        let builder = match written.direction {
            Direction::Implicit => implied_builder(self.engine, &synonym),
            _ => synonym.builder,
        };
        (!synonym.parameters.contains(&None)).then_some(Meaning::Synonym(synonym, builder))
    }

    /// Whether CPP chose some of this text by a condition whose value is unknown.
    pub(in crate::evaluate) fn is_guessed(&self, module: ModuleId, span: Span) -> bool {
        self.engine.program.source(module).is_some_and(|source| source.text.is_guessed(span))
    }

    /// The code of a method or a model.
    pub(super) fn body(&mut self, module: ModuleId, decl: &'t Decl<'t>) -> Option<&'t Match<'t>> {
        let (engine, is_guessed) = (self.engine, self.is_guessed(module, decl.span));
        let lower = || match BodyResolver::new(engine, module).top_level(decl, &[])? {
            Binding::Function { body, .. } if !is_guessed => Some(body),
            _ => None,
        };
        *self.definitions.bodies.entry((address(decl), module)).or_insert_with(lower)
    }

    /// `None` if the type may have other constructors than these.
    pub(super) fn family(&mut self, module: ModuleId, data: &'t ast::Data<'t>) -> Option<&'t Family<'t>> {
        let engine = self.engine;
        if let Some(&known) = self.definitions.families.get(&address(data)) {
            return Some(known);
        }
        let whole = data.constructors.iter().map(|constructor| constructor.span).reduce(Span::to).unwrap_or_default();
        // A condition that left out the last constructor starts just after the others.
        if self.is_guessed(module, Span::new(whole.start.saturating_sub(1), whole.end + 2)) {
            return None;
        }
        let member = |it: &ast::Constructor<'t>| DefId { module, space: Namespace::Value, name: it.name.symbol };
        let members = engine.list(data.constructors.iter().map(member));
        let family = engine.alloc(Family { members, is_newtype: data.keyword == DataKeyword::Newtype });
        self.definitions.families.insert(address(data), family);
        Some(family)
    }

    /// The constructors of a list, tuple or sum, given one of them or the type.
    pub(super) fn syntax_family(&self, def: DefId) -> &'t Family<'t> {
        let members = match def.bracket() {
            Some(Bracket::Tuple { .. }) => self.engine.list([def.sibling(Namespace::Value, def.name)]),
            Some(Bracket::Sum { arity, .. }) => {
                self.engine.list((0..arity).map(|at| DefId::sum_constructor(at, arity)))
            }
            None => &[DefId::NIL, DefId::CONS],
        };
        self.engine.alloc(Family { members, is_newtype: false })
    }

    pub(in crate::evaluate) fn constructors_beside(&mut self, constructor: DefId) -> &'t [DefId] {
        match self.meaning(constructor) {
            Meaning::Constructor(family) => family.members,
            _ => &[],
        }
    }

    /// The constructors of a type, if it is a data type whose declaration shows them.
    pub(super) fn family_of_type(&mut self, ty: Ty<'t>) -> Option<&'t Family<'t>> {
        let (def, _) = self.head(ty).filter(|&(def, _)| def.is_resolved() && def != DefId::ARROW)?;
        match self.engine.definition(def) {
            _ if def.module == ModuleId::SYNTAX => Some(self.syntax_family(def)),
            _ if self.container(ty).is_some() || self.number(ty).is_some() => None,
            // A library's primitive and abstract types, and a boot file's, are declared without constructors.
            Some(Definition::Data(data)) if data.constructors.is_empty() && self.may_hide_constructors(def, data) => {
                None
            }
            Some(Definition::Data(data)) => self.family(def.module, data),
            _ => None,
        }
    }

    fn may_hide_constructors(&self, def: DefId, data: &ast::Data<'t>) -> bool {
        self.engine.program.source(def.module).map_or(data.kind.is_some(), |source| source.is_boot)
    }

    pub(in crate::evaluate) fn container(&self, ty: Ty<'t>) -> Option<Container<'t>> {
        let (def, arguments) = self.head(ty).filter(|(def, _)| def.is_resolved())?;
        let data = Model::of(def.module)?.container(def.name)?;
        let field = data.constructors.first()?.fields.first()?;
        let parameters = self.engine.data_head(def.module, data).names();
        let variables: Vec<(Symbol, Ty<'t>)> = parameters.zip(arguments.iter().copied()).collect();
        Some(Container {
            list: self.engine.substitute(self.engine.convert(def.module, &field.ty), &variables),
            from_list: field.name.map(|name| def.sibling(Namespace::Value, name.symbol)),
            is_sorted: field.strictness == Strictness::Strict,
        })
    }

    pub(in crate::evaluate) fn is_strict_field(&self, constructor: DefId, at: usize) -> bool {
        let Some(Definition::Constructor(data, written)) = self.engine.definition(constructor) else { return false };
        let is_default =
            || constructor.module.is_source() && self.engine.has(constructor.module, Extension::StrictData);
        data.keyword == DataKeyword::Newtype
            || written.fields.get(at).is_some_and(|field| match field.strictness {
                Strictness::Unmarked => is_default(),
                mark => mark == Strictness::Strict,
            })
    }
}

/// The definition of a method among the members of a class or an instance.
pub fn member_named<'t>(members: &'t [Decl<'t>], name: Symbol) -> Option<&'t Decl<'t>> {
    members.iter().find(|member| matches!(member.kind, DeclKind::Function(function) if function.name.symbol == name))
}
