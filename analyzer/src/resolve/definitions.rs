//! What one module defines, read off its tree without looking at any other module.

use bumpalo_herd::Member;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Namespace, splices};
use crate::symbol::Symbol;
use crate::syntax::ast::{
    self, DataHead, DataKeyword, Decl, DeclKind, Fixity, ItemKeyword, Name, PatternKind, SynonymForm, TypeKind,
};
use crate::with_stack;

#[derive(Clone, Debug)]
pub enum Definition<'a> {
    Variable {
        signature: Option<&'a ast::Type<'a>>,
        function: Option<&'a Decl<'a>>,
    },
    Method(&'a ast::Class<'a>, &'a ast::Type<'a>),
    Constructor(&'a ast::Data<'a>, &'a ast::Constructor<'a>),
    Synonym(&'a Decl<'a>, &'a ast::Synonym<'a>),
    /// With the constructors and synonyms that have it.
    Field(SmallVec<[Symbol; 2]>),
    Data(&'a ast::Data<'a>),
    /// A constructor of `type data`.
    TypeConstant(&'a ast::Data<'a>, &'a ast::Constructor<'a>),
    Alias(&'a ast::Head<'a>, &'a ast::Type<'a>),
    Family(&'a ast::Family<'a>),
    Class(&'a ast::Class<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Instance<'a> {
    Class(&'a ast::Type<'a>),
    Derived(&'a ast::Data<'a>, &'a ast::Deriving<'a>),
    Equation(&'a ast::Equation<'a>),
    /// A class's default for its family, which instances inherit unseen.
    Default,
    Data(&'a ast::Data<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub space: Namespace,
    pub name: Symbol,
    /// The qualifier and name of its type or class, as written.
    pub parent: Option<(Option<Symbol>, Symbol)>,
}

#[derive(Debug, Default)]
pub struct Definitions<'a> {
    table: FxHashMap<(Namespace, Symbol), Definition<'a>>,
    fixities: FxHashMap<(Namespace, Symbol), Fixity>,
    pub entries: Vec<Entry>,
    pub kind_signatures: FxHashMap<Symbol, &'a ast::Type<'a>>,
    /// The first signature of each synonym.
    pub synonym_signatures: FxHashMap<Symbol, (&'a Decl<'a>, &'a ast::Type<'a>)>,
    /// By the unqualified name of the class or family.
    pub instances: Vec<(Symbol, Instance<'a>)>,
    pub pragmas: Vec<&'a Decl<'a>>,
    pub synonyms: Vec<(&'a Decl<'a>, &'a ast::Synonym<'a>)>,
    /// A splice may declare more functions, types, classes and instances.
    pub has_splice: bool,
    /// The splices that may also declare constructors, synonyms and COMPLETE pragmas.
    pub unknown_splices: Vec<&'a Decl<'a>>,
    /// The names that declarations which did not parse start with.
    pub broken: Vec<Option<Symbol>>,
}

impl<'a> Definitions<'a> {
    /// What known splices declare is written to the arena.
    pub fn collect(decls: &'a [Decl<'a>], arena: &Member<'a>) -> Definitions<'a> {
        let mut definitions = Definitions::default();
        definitions.table.reserve(decls.len());
        for decl in decls {
            definitions.declare(decl);
            if let DeclKind::Splice(splice) = decl.kind {
                let expansion = splices::expand(splice, decls, arena);
                definitions.unknown_splices.extend(expansion.is_partial.then_some(decl));
                arena.alloc_slice_copy(&expansion.declarations).iter().for_each(|made| definitions.declare(made));
            }
        }
        definitions
    }

    pub fn get(&self, space: Namespace, name: Symbol) -> Option<&Definition<'a>> {
        self.table.get(&(space, name))
    }

    pub fn fixity(&self, space: Namespace, name: Symbol) -> Option<Fixity> {
        let space = if space == Namespace::Field { Namespace::Value } else { space };
        self.fixities.get(&(space, name)).copied()
    }

    /// Whether the module may define more constructors, synonyms or COMPLETE pragmas than are listed here.
    pub fn may_hide_constructors(&self) -> bool {
        !self.unknown_splices.is_empty() || !self.broken.is_empty()
    }

    fn declare(&mut self, decl: &'a Decl<'a>) {
        match decl.kind {
            DeclKind::Function(function) => self.variable(function.name.symbol, None, Some(decl)),
            DeclKind::PatternBinding(pattern, _) => {
                let complete = bound_variables(pattern, &mut |name| self.variable(name, None, None));
                self.has_splice |= !complete;
            }
            DeclKind::Signature(names, ty) => {
                names.iter().for_each(|name| self.variable(name.symbol, Some(ty), None));
            }
            DeclKind::Foreign(name, ty) => self.variable(name.symbol, Some(ty), None),
            DeclKind::Fixity(fixity, keyword, names) => self.declare_fixity(fixity, keyword, names),
            DeclKind::Data(data) => self.data(data),
            DeclKind::Alias(head, ty) => self.add(Namespace::Type, head.name.symbol, None, Definition::Alias(head, ty)),
            DeclKind::Family(family) => {
                self.add(Namespace::Type, family.head.name.symbol, None, Definition::Family(family));
            }
            DeclKind::FamilyEquation(equation) => self.instance(&equation.left, Instance::Equation(equation)),
            DeclKind::KindSignature(name, kind) => drop(self.kind_signatures.insert(name.symbol, kind)),
            DeclKind::Class(class) => self.class(class),
            DeclKind::Instance(head, members) => {
                self.instance(head, Instance::Class(head));
                let associated =
                    |member: &&Decl<'_>| matches!(member.kind, DeclKind::Data(_) | DeclKind::FamilyEquation(_));
                members.iter().filter(associated).for_each(|member| self.declare(member));
            }
            DeclKind::Synonym(synonym) => self.synonym(decl, synonym),
            DeclKind::SynonymSignature(names, ty) => {
                for name in names {
                    self.synonym_signatures.entry(name.symbol).or_insert((decl, ty));
                }
            }
            DeclKind::Complete(..) => self.pragmas.push(decl),
            DeclKind::Splice(_) => self.has_splice = true,
            DeclKind::Broken(name) => self.broken.push(name.map(|name| name.symbol)),
            DeclKind::ImplicitBinding(_) | DeclKind::DefaultSignature(..) | DeclKind::Inline(..) | DeclKind::Other => {}
        }
    }

    /// The first definition of a name stands.
    fn add(
        &mut self,
        space: Namespace,
        name: Symbol,
        parent: Option<(Option<Symbol>, Symbol)>,
        definition: Definition<'a>,
    ) {
        self.entries.push(Entry { space, name, parent });
        self.table.entry((space, name)).or_insert(definition);
    }

    fn variable(&mut self, name: Symbol, new_signature: Option<&'a ast::Type<'a>>, new_function: Option<&'a Decl<'a>>) {
        if let Some(Definition::Variable { signature, function }) = self.table.get_mut(&(Namespace::Value, name)) {
            *signature = signature.or(new_signature);
            *function = function.or(new_function);
        } else {
            let definition = Definition::Variable { signature: new_signature, function: new_function };
            self.add(Namespace::Value, name, None, definition);
        }
    }

    fn field(&mut self, name: Symbol, parent: Option<(Option<Symbol>, Symbol)>, owner: Symbol) {
        if let Some(Definition::Field(owners)) = self.table.get_mut(&(Namespace::Field, name)) {
            owners.push(owner);
        }
        self.add(Namespace::Field, name, parent, Definition::Field(smallvec![owner]));
    }

    fn declare_fixity(&mut self, fixity: Fixity, keyword: ItemKeyword, names: &[Name]) {
        for name in names {
            if keyword != ItemKeyword::Type {
                self.fixities.insert((Namespace::Value, name.symbol), fixity);
            }
            if keyword != ItemKeyword::Data {
                self.fixities.insert((Namespace::Type, name.symbol), fixity);
            }
        }
    }

    fn data(&mut self, data: &'a ast::Data<'a>) {
        let parent = match data.head {
            DataHead::Declaration(head) => {
                self.add(Namespace::Type, head.name.symbol, None, Definition::Data(data));
                Some((None, head.name.symbol))
            }
            DataHead::Instance(applied) => {
                self.instance(applied, Instance::Data(data));
                head_names(applied).first().copied()
            }
        };
        for constructor in data.constructors {
            let name = constructor.name.symbol;
            if data.keyword == DataKeyword::TypeData {
                self.add(Namespace::Type, name, parent, Definition::TypeConstant(data, constructor));
                continue;
            }
            self.add(Namespace::Value, name, parent, Definition::Constructor(data, constructor));
            for label in constructor.fields.iter().filter_map(|field| field.name) {
                self.field(label.symbol, parent, name);
            }
        }
        for deriving in data.deriving {
            self.instance(&deriving.class, Instance::Derived(data, deriving));
        }
    }

    fn class(&mut self, class: &'a ast::Class<'a>) {
        let parent = Some((None, class.head.name.symbol));
        self.add(Namespace::Type, class.head.name.symbol, None, Definition::Class(class));
        for member in class.members {
            match member.kind {
                DeclKind::Signature(names, ty) => {
                    for name in names {
                        self.add(Namespace::Value, name.symbol, parent, Definition::Method(class, ty));
                    }
                }
                DeclKind::Family(family) => {
                    self.add(Namespace::Type, family.head.name.symbol, parent, Definition::Family(family));
                }
                DeclKind::FamilyEquation(equation) => self.instance(&equation.left, Instance::Default),
                DeclKind::Alias(head, _) => self.instances.push((head.name.symbol, Instance::Default)),
                DeclKind::Fixity(..) | DeclKind::Broken(_) => self.declare(member),
                _ => {}
            }
        }
    }

    fn synonym(&mut self, decl: &'a Decl<'a>, synonym: &'a ast::Synonym<'a>) {
        self.synonyms.push((decl, synonym));
        self.add(Namespace::Value, synonym.name.symbol, None, Definition::Synonym(decl, synonym));
        if synonym.form == SynonymForm::Record {
            for field in synonym.parameters {
                self.field(field.symbol, None, synonym.name.symbol);
            }
        }
    }

    fn instance(&mut self, head: &ast::Type<'_>, instance: Instance<'a>) {
        for (_, name) in head_names(head) {
            self.instances.push((name, instance));
        }
    }
}

/// The names that may head an application: in an operator chain, fixities will decide among several.
pub fn head_names(mut ty: &ast::Type<'_>) -> SmallVec<[(Option<Symbol>, Symbol); 1]> {
    loop {
        ty = match ty.kind {
            TypeKind::Forall(_, inner)
            | TypeKind::Qualified(_, inner)
            | TypeKind::Parens(inner)
            | TypeKind::Kinded(inner, _)
            | TypeKind::Apply([inner, ..]) => inner,
            TypeKind::Constructor(qualifier, name) => return smallvec![(qualifier, name)],
            TypeKind::Operators(items) => return items.iter().skip(1).step_by(2).flat_map(head_names).collect(),
            _ => return SmallVec::new(),
        };
    }
}

/// Visits the variables that a pattern names. Returns false if a splice or record wildcard may bind more.
pub fn bound_variables(pattern: &ast::Pattern<'_>, visit: &mut dyn FnMut(Symbol)) -> bool {
    let mut inner: SmallVec<[&ast::Pattern<'_>; 4]> = SmallVec::new();
    let mut complete = true;
    match pattern.kind {
        PatternKind::Variable(name) | PatternKind::NPlusK(&Name { symbol: name, .. }, _) => visit(name),
        PatternKind::As(name, rest) => {
            visit(name.symbol);
            inner.push(rest);
        }
        PatternKind::Constructor(_, items) | PatternKind::Tuple(_, items) | PatternKind::List(items) => {
            inner.extend(items);
        }
        PatternKind::Record(_, record) => {
            complete = !record.wildcard;
            for (label, value) in record.fields {
                match value {
                    Some(value) => inner.push(value),
                    None if !label.symbol.is_capitalised() => visit(label.symbol),
                    None => {}
                }
            }
        }
        PatternKind::Operators(first, rest) => {
            inner.push(first);
            inner.extend(rest.iter().map(|(_, operand)| operand));
        }
        PatternKind::Sum(_, _, rest)
        | PatternKind::Parens(rest)
        | PatternKind::Bang(rest)
        | PatternKind::Lazy(rest)
        | PatternKind::View(_, rest)
        | PatternKind::Typed(rest, _) => inner.push(rest),
        PatternKind::Splice => complete = false,
        PatternKind::Wildcard
        | PatternKind::Literal(_)
        | PatternKind::Or(_)
        | PatternKind::TypeArgument(_)
        | PatternKind::Type(_) => {}
    }
    for pattern in inner {
        complete &= with_stack(|| bound_variables(pattern, visit));
    }
    complete
}
