//! Resolves record patterns, constructions and updates, with their puns and wildcards.

use smallvec::SmallVec;

use super::BodyResolver;
use crate::facts::UseError;
use crate::resolve::definitions::{Definition, head_names};
use crate::resolve::hir::{Constructed, Expr, ExprKind, FieldKey, Pattern, PatternKind, Update};
use crate::resolve::scope::{Scope, alias};
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::syntax::ast::{self, Direction, Name, Record};
use crate::syntax::extensions::Extension;

type Keys = SmallVec<[FieldKey; 8]>;

impl<'t> BodyResolver<'_, 't> {
    /// Finds the place of each written field. Returns `None` if one does not belong to the constructor.
    fn field_keys<T>(&mut self, constructor: DefId, labels: &[Symbol], record: &Record<'t, T>) -> Option<Keys> {
        let mut keys = Keys::new();
        for (label, _) in record.fields {
            let position = labels.iter().position(|&other| other == label.symbol);
            let key = position.map_or(FieldKey::Label(label.symbol), |at| FieldKey::Position(at as u32));
            let error = match position {
                None if constructor.is_resolved() => UseError::UnknownField(label.symbol.to_string()),
                _ if keys.contains(&key) => UseError::RepeatedField(label.symbol.to_string()),
                _ => {
                    keys.push(key);
                    continue;
                }
            };
            let field = self.names.resolve_name(self.module, Namespace::Field, label);
            if self.names.synonym(constructor).is_some()
                || field.is_resolved() && self.synonym_of_field(field).is_some()
            {
                self.reject_use(label.span, constructor, error);
            }
            return None;
        }
        Some(keys)
    }

    /// The fields that `..` stands for: those not written, and in scope.
    fn wildcard_fields(&self, constructor: DefId, labels: &[Symbol], written: &[FieldKey]) -> Vec<(FieldKey, Symbol)> {
        let in_scope = |label: Symbol| {
            let field = constructor.sibling(Namespace::Field, label);
            constructor.module == self.module
                || Scope::of(self.names.program, self.module).is_none_or(|scope| {
                    let mut aliases = scope.module.imports.iter().map(|edge| Some(alias(&edge.import)));
                    let means_it = |qualifier: Option<Symbol>| {
                        scope.candidates(qualifier, Namespace::Field, label).contains(&field)
                    };
                    self.names.resolve(self.module, None, Namespace::Field, label) == field
                        || means_it(None)
                        || aliases.any(means_it)
                })
        };
        let numbered = (0..).map(FieldKey::Position).zip(labels.iter().copied());
        numbered.filter(|&(key, label)| !written.contains(&key) && in_scope(label)).collect()
    }

    pub(super) fn record_pattern(&mut self, name: &Name, record: &'t Record<'t, ast::Pattern<'t>>) -> PatternKind<'t> {
        let constructor = self.matched(name);
        let needs_labels = record.wildcard || !record.fields.is_empty();
        let labels = if needs_labels { self.names.labels(constructor) } else { SmallVec::new() };
        if record.wildcard && !constructor.is_resolved() {
            self.bind_unknown_names();
        }
        let values = self.each(record.fields, |this, (label, value)| match value {
            Some(value) => this.pattern(value),
            None => Pattern { span: label.span, kind: PatternKind::Variable(this.bind_in_pattern(label.symbol)) },
        });
        let Some(keys) = self.field_keys(constructor, &labels, record) else { return PatternKind::Unknown(values) };
        let mut fields: SmallVec<[(FieldKey, Pattern<'t>); 4]> =
            keys.iter().copied().zip(values.iter().copied()).collect();
        if record.wildcard {
            for (key, label) in self.wildcard_fields(constructor, &labels, &keys) {
                fields
                    .push((key, Pattern { span: name.span, kind: PatternKind::Variable(self.bind_in_pattern(label)) }));
            }
        }
        let fields = self.names.arena.alloc_slice_copy(&fields);
        PatternKind::Constructor(self.alloc(Constructed { constructor, type_arguments: &[], fields }))
    }

    fn field_values(&mut self, record: &'t Record<'t, ast::Expr<'t>>) -> &'t [Expr<'t>] {
        self.each(record.fields, |this, (label, value)| match value {
            Some(value) => this.expr(value),
            None => Expr { span: label.span, kind: this.variable(label.span, None, label.symbol) },
        })
    }

    pub(super) fn construction(&mut self, name: &Name, record: &'t Record<'t, ast::Expr<'t>>) -> ExprKind<'t> {
        let constructor = self.built(name.span, name.qualifier, name.symbol);
        let (labels, values) = (self.names.labels(constructor), self.field_values(record));
        let Some(keys) = self.field_keys(constructor, &labels, record) else { return ExprKind::Opaque(values) };
        let mut fields: SmallVec<[(FieldKey, Expr<'t>); 4]> =
            keys.iter().copied().zip(values.iter().copied()).collect();
        if record.wildcard {
            for (key, label) in self.wildcard_fields(constructor, &labels, &keys) {
                let is_local = self.locals.get(label).is_some();
                let kind = if is_local { self.variable(name.span, None, label) } else { ExprKind::Opaque(&[]) };
                fields.push((key, Expr { span: name.span, kind }));
            }
        }
        let fields = self.names.arena.alloc_slice_copy(&fields);
        ExprKind::Record(self.alloc(Constructed { constructor, type_arguments: &[], fields }))
    }

    /// `annotation` is the type in `record {field = value} :: T`.
    pub(super) fn update(
        &mut self,
        span: Span,
        record: &'t ast::Expr<'t>,
        fields: &'t Record<'t, ast::Expr<'t>>,
        annotation: Option<&'t ast::Type<'t>>,
    ) -> ExprKind<'t> {
        let (record, values) = (self.expr(record), self.field_values(fields));
        let labels: SmallVec<[Name; 4]> = fields.fields.iter().map(|(label, _)| *label).collect();
        let mut owners = self.updated_owners(span, &labels);
        let mut is_ambiguous = self.is_ambiguous(&owners) || self.may_mean_unseen_record(&owners, &labels);
        if is_ambiguous {
            let annotation = annotation.or(if let ExprKind::Typed(_, ty) = record.kind { Some(ty) } else { None });
            let chosen = annotation.map(|ty| self.owners_of_type(&owners, ty));
            if let Some(chosen) = chosen.filter(|chosen| !chosen.is_empty()) {
                (owners, is_ambiguous) = (chosen, false);
            }
        }
        let found = &*self.names.arena.alloc_slice_copy(&owners);
        let (owners, candidates) = if is_ambiguous { (&[][..], found) } else { (found, &[][..]) };
        self.notes.has_match = true;
        let arena = self.names.arena;
        let fields = arena.alloc_slice_fill_with(labels.len(), |at| (labels[at].symbol, values[at]));
        let qualifier = labels.first().and_then(|label| label.qualifier);
        ExprKind::Update(self.alloc(Update { qualifier, record, owners, candidates, fields }))
    }

    /// Whether these constructors and synonyms belong to several types, so that only types can tell which is meant.
    fn is_ambiguous(&self, owners: &[DefId]) -> bool {
        let data = |owner: &DefId| self.names.data_of(*owner).map(std::ptr::from_ref);
        owners.len() > 1 && owners.iter().any(|other| data(other).is_none() || data(other) != data(&owners[0]))
    }

    /// # An unseen module may have a field of the same name
    ///
    /// ```haskell
    /// {-# LANGUAGE DuplicateRecordFields #-}
    /// import Vendor
    /// data Wait = Until { slot :: Int } | Forever
    /// later clock = (clock :: Clock) { slot = 0 }
    /// ```
    ///
    /// So before an update is said to fail on `Forever`, types must show that it is one of `Wait`.
    fn may_mean_unseen_record(&self, owners: &[DefId], labels: &[Name]) -> bool {
        let can_fail =
            |&owner: &DefId| self.names.data_of(owner).is_some_and(|data| data.constructors.len() > owners.len());
        let may_be_unseen = |label: &Name| {
            Scope::of(self.names.program, self.module)
                .is_some_and(|scope| scope.may_import_unseen(label.qualifier, Namespace::Field, label.symbol))
        };
        self.names.has(self.module, Extension::DuplicateRecordFields)
            && owners.first().is_some_and(can_fail)
            && labels.iter().all(may_be_unseen)
    }

    fn owners_of_type(&self, owners: &[DefId], ty: &ast::Type<'_>) -> SmallVec<[DefId; 2]> {
        let [(qualifier, name)] = head_names(ty)[..] else { return SmallVec::new() };
        let wanted = self.names.definition(self.names.resolve(self.module, qualifier, Namespace::Type, name));
        let Some(&Definition::Data(wanted)) = wanted else { return SmallVec::new() };
        let is_wanted = |owner: &DefId| self.names.data_of(*owner).is_some_and(|data| std::ptr::eq(data, wanted));
        owners.iter().copied().filter(is_wanted).collect()
    }

    /// The constructors and synonyms in scope that have all these fields.
    fn updated_owners(&mut self, span: Span, labels: &[Name]) -> SmallVec<[DefId; 2]> {
        let Some(scope) = Scope::of(self.names.program, self.module) else { return SmallVec::new() };
        let owners_of = |label: &Name| -> SmallVec<[DefId; 2]> {
            let fields = scope.candidates(label.qualifier, Namespace::Field, label.symbol);
            fields.into_iter().flat_map(|field| self.names.owners(field)).collect()
        };
        let each_owners: SmallVec<[SmallVec<[DefId; 2]>; 2]> = labels.iter().map(owners_of).collect();
        let mut owners = each_owners.first().cloned().unwrap_or_default();
        owners.retain(|owner| each_owners.iter().all(|others| others.contains(owner)));
        let Some(&first) = owners.first() else {
            self.reject_mixed_fields(span, labels, &each_owners);
            return owners;
        };
        if let Some(synonym) = self.names.synonym(first).filter(|_| owners.len() == 1) {
            (self.notes.uses_synonym, self.notes.matches_synonym) = (true, true);
            if matches!(synonym.direction, Direction::OneWay) {
                self.reject_use(span, first, UseError::OneWayUpdated);
            }
            let is_repeat = |at: &usize| labels[..*at].iter().any(|other| other.symbol == labels[*at].symbol);
            if let Some(label) = (0..labels.len()).find(is_repeat).map(|at| labels[at]) {
                self.reject_use(label.span, first, UseError::RepeatedField(label.symbol.to_string()));
            }
        }
        owners
    }

    fn reject_mixed_fields(&mut self, span: Span, labels: &[Name], each_owners: &[SmallVec<[DefId; 2]>]) {
        if self.extensions.has(Extension::DuplicateRecordFields) && !self.names.program.knows_all_imports(self.module) {
            return;
        }
        let labelled = || labels.iter().zip(each_owners);
        let of_synonym = labelled().find_map(|(label, owners)| match owners[..] {
            [owner] => self.names.synonym(owner).map(|_| (label.symbol, owner)),
            _ => None,
        });
        let Some((field, synonym)) = of_synonym else { return };
        if let Some((other, _)) = labelled().find(|(_, owners)| !owners.is_empty() && !owners.contains(&synonym)) {
            let field = synonym.sibling(Namespace::Field, field);
            self.reject_use(span, field, UseError::MixedFields(other.symbol.to_string()));
        }
    }
}
