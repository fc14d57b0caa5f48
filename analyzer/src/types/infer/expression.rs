//! The types of expressions.

use smallvec::SmallVec;

use super::{Blame, Inference, Site};
use crate::resolve::definitions::Definition;
use crate::resolve::hir::{
    BlockKind, Constructed, Expr, ExprKind, FieldKey, Statement, StatementKind, Update, address,
};
use crate::resolve::known;
use crate::resolve::{DefId, Namespace};
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Literal};
use crate::syntax::extensions::Extension;
use crate::types::{Substitution, Ty, Type, Visibility};

impl<'t> Inference<'_, 't> {
    pub(super) fn infer(&mut self, expr: &'t Expr<'t>) -> Ty<'t> {
        let ty = self.fresh();
        self.check(expr, ty);
        ty
    }

    pub(super) fn check(&mut self, expr: &'t Expr<'t>, expected: Ty<'t>) {
        self.scoped(|this| {
            let is_leaf = matches!(expr.kind, ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Literal(_));
            let is_plain = is_leaf && matches!(expected.solved(), Type::Unknown);
            let expected = if is_plain { expected } else { this.skolemise(expected, false) };
            if !matches!(expr.kind, ExprKind::Lambda(_)) {
                this.env.type_arguments = &[];
            }
            this.check_monomorphic(expr, expected);
        });
    }

    fn check_monomorphic(&mut self, expr: &'t Expr<'t>, expected: Ty<'t>) {
        let (engine, site) = (self.engine, self.site(expr.span));
        match expr.kind {
            ExprKind::Literal(literal) => {
                self.literal(literal, expected, site);
                self.typing.nodes.insert(address(expr), expected);
            }
            ExprKind::Negate(operand) if !self.has(Extension::RebindableSyntax) => {
                self.want_class(known::NUM.def(), expected, site);
                self.check(operand, expected);
            }
            ExprKind::RightSection(operator, operand) => {
                let (ty, operator_site) = self.head_type(operator);
                let ty = self.instantiate(ty, operator_site);
                self.typing.nodes.insert(address(operator), ty);
                let (left, rest) = self.split_function(ty, site, false);
                let rest = self.instantiate(rest, operator_site);
                let (right, result) = self.split_function(rest, site, false);
                self.unify(expected, engine.function(&[left], result), site);
                self.check(operand, right);
            }
            ExprKind::TupleSection(constructor, items) => {
                let ty = self.instantiate(engine.value_type(constructor), site);
                let (components, tuple) = engine.split_arrows(ty, items.len());
                let gaps =
                    engine.list(items.iter().zip(components).filter(|(item, _)| item.is_none()).map(|(_, &ty)| ty));
                self.unify(expected, engine.function(gaps, tuple), site);
                for (item, &ty) in items.iter().zip(components) {
                    item.iter().for_each(|item| self.check(item, ty));
                }
            }
            ExprKind::Constructor(DefId::NIL) if self.has(Extension::OverloadedLists) => {
                _ = self.list_item(expected, site)
            }
            ExprKind::List(items) | ExprKind::Range(items) => {
                let item_type = self.list_item(expected, site);
                if matches!(expr.kind, ExprKind::Range(_)) {
                    self.want_class(known::ENUM.def(), item_type, site);
                }
                items.iter().for_each(|item| self.check(item, item_type));
            }
            ExprKind::Lambda(body) => self.check_function(body, expected),
            ExprKind::Case(scrutinee, body) => {
                let column = self.infer(scrutinee);
                self.check_match(body, engine.list([column]), &[], expected);
            }
            ExprKind::If([condition, yes, no]) => {
                self.check(condition, engine.con(known::BOOL.def(), &[]));
                self.check(yes, expected);
                self.check(no, expected);
            }
            ExprKind::Let(bindings, body) => {
                self.bindings(bindings);
                self.check(body, expected);
            }
            ExprKind::Block(kind, statements) => self.block(kind, statements, expected, site),
            ExprKind::Record(record) => {
                self.construction(record, expected, self.use_site(expr.span, record.constructor))
            }
            ExprKind::Update(update) if !update.owners.is_empty() => {
                self.update(update, expected, self.use_site(expr.span, update.owners[0]));
            }
            ExprKind::Update(update) if !update.candidates.is_empty() => self.ambiguous_update(update, expected),
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Apply(..)
            | ExprKind::Typed(..)
            | ExprKind::GetField(..) => self.application(expr, expected),
            ExprKind::Negate(_)
            | ExprKind::Update(_)
            | ExprKind::Projection(_)
            | ExprKind::Opaque(_)
            | ExprKind::TypeArgument(_) => {
                self.lost_constraints = true;
                self.make_unknown(expected);
                expr.for_each_child(&mut |part| self.check(part, engine.unknown));
            }
        }
    }

    pub(super) fn literal(&mut self, literal: Literal<'t>, expected: Ty<'t>, site: Site) {
        let is_overloaded_string = self.has(Extension::OverloadedStrings);
        let class = match literal {
            Literal::Char(_, false) => return self.unify(expected, self.engine.con(known::CHAR.def(), &[]), site),
            Literal::Char(_, true) => {
                return self.unify(expected, self.engine.con(known::PRIMITIVE_CHAR.def(), &[]), site);
            }
            Literal::String(_, true) => return self.unify(expected, self.engine.con(known::ADDRESS.def(), &[]), site),
            // No package file lists this module, and whatever builds it may turn on `OverloadedStrings`.
            Literal::String(..) if !is_overloaded_string && self.is_stray() => return self.give_up(expected),
            Literal::String(..) if !is_overloaded_string => {
                return self.unify(expected, self.engine.con(known::STRING.def(), &[]), site);
            }
            Literal::Integer(_, true) | Literal::Fraction(_, true) => {
                return self.primitive_number(literal, expected, site);
            }
            _ if self.has(Extension::RebindableSyntax) => return self.give_up(expected),
            Literal::Integer(..) => known::NUM.def(),
            Literal::Fraction(..) => known::FRACTIONAL.def(),
            Literal::String(..) => {
                // `instance a ~ Char => IsString [a]`, unless a given comes first.
                let is_string_given =
                    |given: &Ty<'t>| matches!(**given, Type::Con(class, _) if class == known::IS_STRING.def());
                if let Type::Con(DefId::LIST, &[item]) = *self.normal(expected)
                    && (self.env.givens.equalities == 0 || !self.env.givens.classes.iter().any(is_string_given))
                {
                    return self.unify(self.engine.con(known::CHAR.def(), &[]), item, site);
                }
                known::IS_STRING.def()
            }
        };
        self.want_class(class, expected, site);
    }

    /// The tree does not keep the suffix, so the type is read off the text.
    fn primitive_number(&mut self, literal: Literal<'t>, expected: Ty<'t>, site: Site) {
        let text = self.engine.text(self.module, site.span);
        let name = match (literal, text.find('#').map(|at| &text[at..])) {
            (Literal::Integer(..), Some("#")) => "Int#".to_owned(),
            (Literal::Integer(..), Some("##")) => "Word#".to_owned(),
            (Literal::Integer(..), Some(sized)) => format!("{}#", &sized[1..]),
            (_, Some("#")) => "Float#".to_owned(),
            (_, Some("##")) => "Double#".to_owned(),
            _ => return self.give_up(expected),
        };
        self.unify(expected, self.engine.con(known::primitive_number_type(&name), &[]), site);
    }

    /// The item type of a list expression or pattern.
    pub(super) fn list_item(&mut self, list: Ty<'t>, site: Site) -> Ty<'t> {
        let is_overloaded = self.has(Extension::OverloadedLists);
        match *self.normal(list) {
            Type::Con(DefId::LIST, &[item]) if !is_overloaded || !self.has(Extension::RebindableSyntax) => item,
            Type::Meta(_) if is_overloaded && !self.has(Extension::RebindableSyntax) => {
                // The type may be settled later; it just must not be taken for unconstrained.
                self.want(self.engine.apply(self.engine.unknown, &[list]), site);
                self.engine.unknown
            }
            _ if is_overloaded => {
                self.give_up(list);
                self.engine.unknown
            }
            _ => {
                let item = self.fresh();
                self.unify(list, self.engine.con(DefId::LIST, &[item]), site);
                item
            }
        }
    }

    /// The type of an application's head, before instantiation.
    fn head_type(&mut self, head: &'t Expr<'t>) -> (Ty<'t>, Site) {
        let ty = match head.kind {
            ExprKind::Local(local) => self.local_type(local),
            ExprKind::Global(def) | ExprKind::Constructor(def) => {
                let own = self.recursion.filter(|&(own, _)| own == def).map(|(_, ty)| ty);
                let ty = own.unwrap_or_else(|| self.engine.value_type(def));
                return (ty, self.use_site(head.span, def));
            }
            ExprKind::Typed(inner, written) => {
                let ty = self.inner_signature(written);
                self.scoped(|this| {
                    let body = this.skolemise(ty, true);
                    this.check(inner, body);
                });
                ty
            }
            ExprKind::GetField(record, label) => self.field_type(record, label),
            _ => self.infer(head),
        };
        (ty, self.site(head.span))
    }

    fn field_type(&mut self, record: &'t Expr<'t>, label: Symbol) -> Ty<'t> {
        let (record_type, site) = (self.infer(record), self.site(record.span));
        let field = self.engine.head(record_type, self.env.givens).and_then(|(def, _)| {
            let Definition::Data(data) = self.engine.definition(def)? else { return None };
            let has_label = |constructor: &&ast::Constructor<'_>| {
                constructor.fields.iter().any(|field| field.name.is_some_and(|name| name.symbol == label))
            };
            let owner = def.sibling(Namespace::Value, data.constructors.iter().find(has_label)?.name.symbol);
            Some((owner, self.engine.labels(owner).iter().position(|&other| other == label)?))
        });
        let Some((owner, position)) = field else {
            self.want(self.engine.apply(self.engine.unknown, &[record_type]), site);
            return self.engine.unknown;
        };
        let (fields, result) = self.instantiate_record(owner, None);
        self.unify(result, record_type, site);
        fields.get(position).copied().unwrap_or(self.engine.unknown)
    }

    pub(super) fn instantiate(&mut self, ty: Ty<'t>, site: Site) -> Ty<'t> {
        self.instantiate_with(ty, &mut std::iter::empty(), Some(site))
    }

    /// Replaces the outer quantified variables, first by the given arguments. With no site, contexts are dropped.
    fn instantiate_with(
        &mut self,
        mut ty: Ty<'t>,
        arguments: &mut dyn Iterator<Item = Ty<'t>>,
        site: Option<Site>,
    ) -> Ty<'t> {
        loop {
            let forall = match *self.normal(ty) {
                Type::Forall(forall) => forall,
                Type::Unknown => {
                    self.lost_constraints = true;
                    return ty;
                }
                _ => return ty,
            };
            let mut variables = Substitution::new();
            self.instantiate_binders(forall.binders, &mut variables);
            let specified =
                forall.binders.iter().zip(&variables).filter(|(binder, _)| binder.visibility == Visibility::Specified);
            for ((_, (_, variable)), given) in specified.zip(&mut *arguments) {
                if let Type::Meta(meta) = variable.solved() {
                    meta.solution.set(Some(given));
                    site.inspect(|&site| self.unify_kinds(meta.kind.get(), given, site));
                }
            }
            for &constraint in forall.context {
                site.inspect(|&site| self.want(self.engine.substitute(constraint, &variables), site));
            }
            ty = self.engine.substitute(forall.body, &variables);
        }
    }

    fn type_argument(&mut self, written: &'t ast::Type<'t>) -> Ty<'t> {
        if matches!(written.kind, ast::TypeKind::Wildcard) {
            return self.fresh_of_kind(self.engine.unknown);
        }
        // A variable that is not in scope is bound by a type abstraction.
        if !self.unscoped_variables(written).is_empty() {
            return self.engine.unknown;
        }
        match self.open_type(written) {
            Type::Forall(_) => self.engine.unknown,
            ty => ty,
        }
    }

    fn application(&mut self, expr: &'t Expr<'t>, expected: Ty<'t>) {
        let (head, mut arguments) = expr.spine();
        let (mut ty, head_site) = self.head_type(head);
        let site = match head_site.blame {
            Blame::Use(_) => Site { span: expr.span, ..head_site },
            _ => self.site(expr.span),
        };
        let mut values: SmallVec<[(&'t Expr<'t>, Ty<'t>); 4]> = SmallVec::new();
        loop {
            let mut types: SmallVec<[Ty<'t>; 2]> = SmallVec::new();
            while let [Expr { kind: ExprKind::TypeArgument(written), .. }, rest @ ..] = arguments {
                types.push(self.type_argument(written));
                arguments = rest;
            }
            let (mut unused, wanted) = (types.iter().copied(), self.wanted.len());
            ty = self.instantiate_with(ty, &mut unused, Some(site));
            if unused.next().is_some() {
                // Some variable is missing from the type, so all the arguments may be misplaced.
                self.abandon_from(wanted);
                self.give_up(ty);
                ty = self.engine.unknown;
            }
            if values.is_empty() {
                // Type arguments are part of the occurrence, even those that its type does not show.
                self.typing.nodes.insert(address(head), self.engine.function(&types, ty));
            }
            let Some((argument, rest)) = arguments.split_first() else { break };
            let (parameter, result) = self.split_function(ty, site, false);
            values.push((argument, parameter));
            (ty, arguments) = (result, rest);
        }
        self.unify(expected, ty, site);
        for (argument, parameter) in values {
            self.as_argument(head_site, argument.span, |this| this.check(argument, parameter));
        }
    }

    fn instantiate_record(&mut self, constructor: DefId, site: Option<Site>) -> (&'t [Ty<'t>], Ty<'t>) {
        let ty = self.instantiate_with(self.engine.value_type(constructor), &mut std::iter::empty(), site);
        self.engine.split_arrows(ty, self.engine.arity(constructor).unwrap_or(0))
    }

    fn construction(&mut self, record: &'t Constructed<'t, Expr<'t>>, expected: Ty<'t>, site: Site) {
        let (fields, result) = self.instantiate_record(record.constructor, Some(site));
        self.unify(expected, result, site);
        for (key, value) in record.fields {
            let ty = field_at(fields, *key).unwrap_or(self.engine.unknown);
            self.as_argument(site, value.span, |this| this.check(value, ty));
        }
    }

    /// An update matches the record and builds it again, so the type may change where only updated fields show it.
    fn update(&mut self, update: &'t Update<'t>, expected: Ty<'t>, site: Site) {
        let mut updated: SmallVec<[Ty<'t>; 4]> = SmallVec::new();
        let record = self.fresh();
        for (number, &owner) in update.owners.iter().enumerate() {
            let (old_fields, old) = self.instantiate_record(owner, None);
            let is_synonym = self.engine.synonym(owner).is_some();
            let provides = self.engine.pattern_type(owner).is_none_or(|pattern| !pattern.provided.is_empty());
            let (new_fields, new) = self.instantiate_record(owner, (is_synonym && !provides).then_some(site));
            if provides && update.owners.len() > 1 {
                self.make_unknown(record);
                self.make_unknown(expected);
                break;
            }
            self.unify(record, old, site);
            self.unify(expected, new, site);
            let labels = self.engine.labels(owner);
            for ((label, &before), &after) in labels.iter().zip(old_fields).zip(new_fields) {
                if update.fields.iter().all(|(other, _)| other != label) {
                    self.unify(after, before, site);
                }
            }
            if number == 0 {
                let type_of = |label: &Symbol| new_fields.get(labels.iter().position(|other| other == label)?).copied();
                updated.extend(update.fields.iter().map(|(label, _)| type_of(label).unwrap_or(self.engine.unknown)));
            }
        }
        self.typing.nodes.insert(address(update), record);
        self.as_argument(site, update.record.span, |this| this.check(&update.record, record));
        for (at, (_, value)) in update.fields.iter().enumerate() {
            let ty = updated.get(at).copied().unwrap_or(self.engine.unknown);
            self.as_argument(site, value.span, |this| this.check(value, ty));
        }
    }

    /// Finds only the type of the record, which tells the coverage checker which of the candidates are meant.
    fn ambiguous_update(&mut self, update: &'t Update<'t>, expected: Ty<'t>) {
        let record = self.infer(&update.record);
        // An update may change the arguments of a type, so the result speaks for the record only if it has none.
        let ty = match (self.normal(record), self.normal(expected)) {
            (Type::Meta(_) | Type::Unknown, plain @ Type::Con(_, [])) => plain,
            _ => record,
        };
        self.typing.nodes.insert(address(update), ty);
        self.lost_constraints = true;
        self.make_unknown(record);
        self.make_unknown(expected);
        update.fields.iter().for_each(|(_, value)| self.check(value, self.engine.unknown));
    }

    fn block(&mut self, kind: BlockKind, statements: &'t [Statement<'t>], expected: Ty<'t>, site: Site) {
        let engine = self.engine;
        let (monad, result) = match (kind, statements) {
            (BlockKind::Do, [Statement { kind: StatementKind::Expr(only), .. }]) => return self.check(only, expected),
            // Without a bind there need not even be a monad.
            (BlockKind::Do, [earlier @ .., _])
                if earlier.iter().all(|statement| matches!(statement.kind, StatementKind::Let(_))) =>
            {
                (engine.unknown, expected)
            }
            (BlockKind::Do, _) => {
                let (monad, item) = (self.fresh_of_kind(engine.unknown), self.fresh());
                self.unify(expected, engine.apply(monad, &[item]), site);
                if self.has(Extension::ApplicativeDo) {
                    self.lost_constraints = true;
                } else {
                    self.want_class(known::MONAD.def(), monad, site);
                }
                (monad, expected)
            }
            (BlockKind::Comprehension, _) => {
                let item = self.fresh();
                self.unify(expected, engine.con(DefId::LIST, &[item]), site);
                (engine.con(DefId::LIST, &[]), item)
            }
            (BlockKind::Untyped, _) => {
                self.give_up(expected);
                (engine.unknown, engine.unknown)
            }
        };
        for (at, statement) in statements.iter().enumerate() {
            match statement.kind {
                StatementKind::Expr(value) if at + 1 == statements.len() => self.check_if_relevant(value, result),
                StatementKind::Expr(_) if kind == BlockKind::Comprehension => self.guard(statement),
                StatementKind::Let(bindings) => self.bindings(bindings),
                StatementKind::Expr(action) if self.skips(action, monad) => {}
                StatementKind::Expr(action) | StatementKind::Bind(_, action) => {
                    let item = self.fresh();
                    let is_unknown = matches!(self.normal(monad), Type::Unknown);
                    self.check(action, if is_unknown { engine.unknown } else { engine.apply(monad.solved(), &[item]) });
                    if let StatementKind::Bind(pattern, _) = statement.kind {
                        self.typing.nodes.insert(address(statement), monad);
                        self.pattern(pattern, if is_unknown { engine.unknown } else { item });
                    }
                }
            }
        }
    }
}

pub(super) fn field_at<'t>(fields: &[Ty<'t>], key: FieldKey) -> Option<Ty<'t>> {
    match key {
        FieldKey::Position(at) => fields.get(at as usize).copied(),
        FieldKey::Label(_) => None,
    }
}
