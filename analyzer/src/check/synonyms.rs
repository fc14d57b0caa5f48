//! The types of the module's synonyms: matchers, builders, and missing signatures.

use super::Checker;
use crate::coverage::walk::Root;
use crate::facts::{Obstacle, Reason, SwappedSignature, SynonymDescription, SynonymDirection, Unsigned};
use crate::resolve::body::BodyResolver;
use crate::resolve::{DefId, Namespace, hir, prefix_form};
use crate::span::Span;
use crate::syntax::ast::{self, Decl, Direction};
use crate::types::PatternType;
use crate::types::infer::Failure;
use crate::types::infer::synonym::{check_builder, check_matcher, implied_builder, infer_pattern_type};
use crate::types::print::Printer;
use crate::types::signatures::WrittenSignature;

/// A synonym of the module being checked.
#[derive(Clone, Copy)]
pub(super) struct Own<'t> {
    pub def: DefId,
    pub decl: &'t Decl<'t>,
    pub written: &'t ast::Synonym<'t>,
    pub body: hir::Synonym<'t>,
}

impl<'t> Checker<'_, 't> {
    pub(super) fn check_synonyms(&mut self, describe: bool) {
        let (engine, synonyms) = (self.engine, &self.module.interface.definitions.synonyms);
        if synonyms.is_empty() {
            return;
        }
        self.check_later_constructors();
        let recursive = self.check_recursion();
        for &(decl, written) in synonyms {
            let rejections = self.found.rejections.len();
            let mut resolver = BodyResolver::new(engine, engine.here.id);
            let own = Own {
                def: engine.here.own(Namespace::Value, written.name.symbol),
                decl,
                written,
                body: resolver.synonym(written),
            };
            let matches_synonym = resolver.notes.matches_synonym;
            self.take_notes(resolver.notes);
            self.check_form(decl, written, &own.body);
            if self.found.rejections.len() == rejections && !recursive.contains(&own.def) {
                self.check_types(own, matches_synonym);
            }
            if describe {
                self.found.synonyms.push(self.describe(own));
            }
        }
    }

    fn check_types(&mut self, own: Own<'t>, matches_synonym: bool) {
        let engine = self.engine;
        let size = own.decl.span.end - own.decl.span.start;
        engine.refuel(size);
        let signature = engine.synonym_signature(own.def);
        let signature_span =
            self.module.interface.definitions.synonym_signatures.get(&own.def.name).map(|(decl, _)| decl.span);
        let is_scoped = signature.is_some_and(|written| written.universals.is_some());
        let (ty, matcher) = match signature {
            Some(written) => match self.declared_type(own, written) {
                Ok(Some(ty)) => (Some(ty), check_matcher(engine, &own.body, &ty, is_scoped)),
                Ok(None) => (None, infer_pattern_type(engine, engine.here.id, &own.body).inferred),
                Err(()) => return,
            },
            None => {
                let inferred = infer_pattern_type(engine, engine.here.id, &own.body);
                (inferred.ty, inferred.inferred)
            }
        };
        if let Some(Failure { site, error }) = matcher.failure {
            let swapped = signature.and_then(|written| self.swapped_signature(own, written));
            let reason = Reason::Matcher { error, signature: signature_span.map(|span| engine.span(span)), swapped };
            return self.reject_unless_guessed(site.span, own, reason);
        }
        if signature.is_none() && engine.pattern_type(own.def).is_some() {
            self.note_unsigned(own, ty);
        }
        self.settle_with_types(Root::Matcher(own.body.pattern), matcher.typing, matches_synonym);
        let builder = match own.written.direction {
            Direction::Implicit if signature.is_some() => implied_builder(engine, &own.body),
            _ => own.body.builder,
        };
        let Some(builder) = builder else { return };
        engine.refuel(size);
        let mut typing = None;
        if let Some(ty) = ty {
            let checked = check_builder(engine, builder, &ty, is_scoped);
            if let Some(Failure { site, error }) = checked.failure {
                let origin = engine.span(signature_span.unwrap_or(own.body.pattern.span));
                return self.reject_unless_guessed(
                    site.span,
                    own,
                    Reason::Builder { error, builder_type: self.show_builder_type(&ty), origin },
                );
            }
            typing = checked.typing;
        }
        if own.body.builder.is_some() {
            self.check_builder(own, builder);
            self.settle_with_types(Root::Builder(builder), typing, matches_synonym);
        }
    }

    fn reject_unless_guessed(&mut self, span: Span, own: Own<'t>, reason: Reason) {
        if !self.module.text.is_guessed(own.decl.span) {
            self.reject(span, own.def.name, reason);
        }
    }

    /// `None` if the signature is too unknown to use; an error if it was rejected.
    fn declared_type(&mut self, own: Own<'t>, written: WrittenSignature<'t>) -> Result<Option<PatternType<'t>>, ()> {
        let arity = own.written.parameters.len();
        let (span, error) = match (
            self.signature_fault(written, arity),
            self.engine.declared_pattern_type(own.def.module, written, arity),
        ) {
            (Some(fault), _) => fault,
            (None, Ok(ty)) => return Ok(Some(ty)),
            (None, Err(None)) => return Ok(None),
            // GHC points at the definition, whose parameters decide where the result begins.
            (None, Err(Some(error))) => (Span::new(own.decl.span.start, own.written.name.span.end), error),
        };
        self.reject(span, own.def.name, Reason::Signature(error));
        Err(())
    }

    /// The signature with its contexts exchanged, if that is what was meant.
    fn swapped_signature(&self, own: Own<'t>, written: WrittenSignature<'t>) -> Option<SwappedSignature> {
        let engine = self.engine;
        let swapped = WrittenSignature { required: written.provided, provided: written.required, ..written };
        engine.refuel(own.decl.span.end - own.decl.span.start);
        let ty = engine.declared_pattern_type(own.def.module, swapped, own.written.parameters.len()).ok()?;
        // `() => Show a => a -> Maybe Int` checks too, but only by hiding `Int`, so the fault is then the type.
        let provides =
            || infer_pattern_type(engine, own.def.module, &own.body).ty.is_none_or(|ty| !ty.provided.is_empty());
        let is_meant = (swapped.provided.is_empty() || provides())
            && check_matcher(engine, &own.body, &ty, written.universals.is_some()).failure.is_none();
        is_meant.then(|| SwappedSignature {
            ty: self.signature_text(swapped),
            has_two_contexts: !written.provided.is_empty(),
        })
    }

    fn printer(&self, ty: &PatternType<'t>) -> Printer<'_, 't> {
        self.engine.reset_budget();
        Printer::new(self.engine, &[self.engine.builder_type(ty)])
    }

    fn show_builder_type(&self, ty: &PatternType<'t>) -> String {
        let required = self.engine.list(ty.required.iter().chain(ty.provided).copied());
        self.printer(ty).pattern_type(&PatternType { required, provided: &[], ..*ty })
    }

    /// The text of an inferred type, if it is wholly known, and why it could not be written into the module.
    fn show_inferred(&self, inferred: &PatternType<'t>) -> (Option<String>, Option<Obstacle>) {
        let mut printer = self.printer(inferred);
        match self.engine.as_signature(inferred).map(|ty| printer.pattern_type(&ty)) {
            Ok(_) if printer.met_unknown => (None, Some(Obstacle::UnknownType)),
            Ok(text) => (Some(text), printer.obstacle),
            Err(obstacle) => (None, Some(obstacle)),
        }
    }

    fn note_unsigned(&mut self, own: Own<'t>, ty: Option<PatternType<'t>>) {
        let (signature, obstacle) = ty.map_or((None, Some(Obstacle::UnknownType)), |ty| self.show_inferred(&ty));
        let may_be_hidden = self.inactive_text_has(own.def.name.as_str()).then_some(Obstacle::Preprocessor);
        self.found.unsigned.push(Unsigned {
            name: prefix_form(own.def.name.as_str()),
            name_span: self.engine.span(own.written.name.span),
            declaration: self.engine.span(own.decl.span),
            exported: self.engine.program.exports(own.def.module).contains(own.def),
            signature,
            obstacle: obstacle.or_else(|| self.obstacle_beside(own.decl.span)).or(may_be_hidden),
        });
    }

    fn describe(&self, own: Own<'t>) -> SynonymDescription {
        let engine = self.engine;
        let has_signature = engine.synonym_signature(own.def).is_some();
        let ty = engine.pattern_type(own.def).filter(|ty| has_signature || self.show_inferred(ty).0.is_some());
        let direction = match own.written.direction {
            Direction::OneWay => SynonymDirection::OneWay,
            Direction::Implicit => SynonymDirection::Implicit,
            Direction::Explicit(_) => SynonymDirection::Explicit,
        };
        let exports = engine.program.exports(own.def.module).named(Namespace::Value, own.def.name);
        SynonymDescription {
            name: prefix_form(own.def.name.as_str()),
            span: engine.span(own.written.name.span),
            direction,
            form: own.written.form,
            fields: engine.labels(own.def).iter().map(ToString::to_string).collect(),
            has_signature,
            pattern_type: ty.map(|ty| self.printer(ty).pattern_type(ty)),
            builder_type: ty.filter(|_| direction != SynonymDirection::OneWay).map(|ty| self.show_builder_type(ty)),
            bundles: exports.iter().filter_map(|export| Some(export.parent?.name.to_string())).collect(),
            complete_sets: self.catalogue.pragma_sets(own.def).iter().map(|set| self.written(set.members)).collect(),
        }
    }
}
