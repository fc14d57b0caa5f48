//! Runs the coverage checker over one declaration, as cheaply as its matches allow.
//!
//! Most matches need only their constructors' declarations. The checker first runs with no types, and says where it
//! missed them; only then is the declaration inferred.

use super::Checker;
use super::unfolded::Unfolded;
use crate::coverage::catalogue::{Set, SetOrigin};
use crate::coverage::walk::{Options, Results, Root};
use crate::coverage::witness::write_row;
use crate::coverage::{Dead, Missing, Verdict};
use crate::facts::{
    Cause, Incomplete, MatchKind, PartialSelector, Place, Reason, Undecided, Unreachable, UnreachableReason, UseError,
    WantedPragma,
};
use crate::resolve::definitions::Definition;
use crate::resolve::hir::Binding;
use crate::resolve::{DefId, Namespace, prefix_form};
use crate::span::Span;
use crate::symbol::Symbol;
use crate::types::infer::{self, Extent, Failure, Owner, Typing};

const ABSTRACT: Options = Options { strings_as_lists: false, suppose_seen: true };

impl<'t> Checker<'_, 't> {
    /// Returns false, and records nothing, if types could change or improve any answer.
    pub(super) fn settle_without_types(&mut self, root: Root<'t>, owner: Owner<'t>, name: Option<Symbol>) -> bool {
        let Some(results) = self.walker.screen(root, ABSTRACT) else { return false };
        let is_settled =
            !(results.assumed_inhabited && (self.walker.bangs || self.may_mention_empty_type(owner, name)));
        if is_settled {
            self.record(results, &Unfolded::default());
        }
        is_settled
    }

    fn may_mention_empty_type(&self, owner: Owner<'t>, name: Option<Symbol>) -> bool {
        let engine = self.engine;
        let written = match (owner, name.and_then(|name| engine.definition(engine.here.own(Namespace::Value, name)))) {
            (Owner::Instance(head, _), _) => head,
            (_, Some(&(Definition::Variable { signature: Some(written), .. } | Definition::Method(_, written)))) => {
                written
            }
            _ => return true,
        };
        engine.reset_budget();
        !self.catalogue.names_no_empty_type(engine.here.id, written)
            && self.catalogue.may_mention_empty_type(engine.convert(engine.here.id, written))
    }

    /// # Only silence may rest on a part of the code
    ///
    /// ```haskell
    /// size :: Tag Int -> Int
    /// size BoolTag = length True
    /// ```
    ///
    /// The match needs only the signature. But the mismatch on the right shows that some type here is not what it
    /// seems, so nothing may be reported. Hence skipped code is inferred after all if anything is found.
    pub(super) fn infer_and_settle(
        &mut self,
        owner: Owner<'t>,
        binding: &'t Binding<'t>,
        span: Span,
        matches_synonym: bool,
    ) {
        let (engine, root) = (self.engine, Root::Binding(binding));
        let infer = |extent: Extent| {
            engine.refuel(span.end - span.start);
            infer::declaration(engine, owner, binding, extent)
        };
        let mut inferred = infer(if self.walker.selectors { Extent::Whole } else { Extent::MatchesAndSynonyms });
        if inferred.has_skipped {
            let judged = inferred.typing.map(|typing| self.judge_with_types(root, typing, matches_synonym));
            let judged = match judged {
                Some((results, unfolded)) if self.is_silent(&results, &unfolded) => {
                    return self.record(results, &unfolded);
                }
                judged => judged,
            };
            inferred = infer(Extent::Whole);
            if let Some((results, unfolded)) = judged.filter(|_| inferred.typing.is_some()) {
                return self.record(results, &unfolded);
            }
        }
        let rejections = self.found.rejections.len();
        inferred.failure.into_iter().for_each(|failure| self.reject_misuse(failure));
        if self.found.rejections.len() == rejections {
            self.settle_with_types(root, inferred.typing, matches_synonym);
        }
    }

    fn reject_misuse(&mut self, failure: Failure) {
        if let Some(def) = failure.misused().filter(|_| !self.module.text.is_guessed(failure.site.span)) {
            self.reject(failure.site.span, def.name, Reason::Use(UseError::Type(failure.error)));
        }
    }

    pub(super) fn settle_with_types(&mut self, root: Root<'t>, typing: Option<Typing<'t>>, matches_synonym: bool) {
        let (results, unfolded) = self.judge_with_types(root, typing.unwrap_or_default(), matches_synonym);
        self.record(results, &unfolded);
    }

    fn judge_with_types(
        &mut self,
        root: Root<'t>,
        typing: Typing<'t>,
        matches_synonym: bool,
    ) -> (Results<'t>, Unfolded<'t>) {
        let unfolded = if matches_synonym { self.unfold(root, &typing) } else { Unfolded::default() };
        self.walker.use_types(typing);
        self.walker.suspect(unfolded.dead_branches());
        let (mut results, options) = self.run_with_strings(root, ABSTRACT);
        if results.shortcuts.supposed {
            let (other, _) = self.run_with_strings(root, Options { suppose_seen: false, ..options });
            results.keep_agreement(other);
        }
        self.walker.suspect(Vec::new());
        (results, unfolded)
    }

    /// Whether nothing could be reported of any match, and none hints at a type error in the code that was skipped.
    fn is_silent(&mut self, results: &Results<'t>, unfolded: &Unfolded<'t>) -> bool {
        let is_settled = |verdict: &Verdict<'t>| {
            !verdict.has_findings()
                && self.doubt_of(verdict) != Some(Cause::BrokenCode)
                && verdict.trusted.iter().all(|set| self.refutation(set).is_none())
        };
        results.binds.is_empty()
            && results.wildcards.is_empty()
            && unfolded.dead_branches().is_empty()
            && results.verdicts.iter().all(is_settled)
    }

    /// Runs again with strings as lists, if the first run shows that it matters.
    fn run_with_strings(&mut self, root: Root<'t>, options: Options) -> (Results<'t>, Options) {
        let results = self.walker.run(root, options);
        if !results.shortcuts.strings_met_lists {
            return (results, options);
        }
        let options = Options { strings_as_lists: true, ..options };
        (self.walker.run(root, options), options)
    }

    fn record(&mut self, results: Results<'t>, unfolded: &Unfolded<'t>) {
        let engine = self.engine;
        for selection in results.selections {
            let constructors = selection.lacking.iter().map(|&def| prefix_form(&engine.show(def))).collect();
            let field = selection.field.name.to_string();
            self.found.partial_selectors.push(PartialSelector {
                span: engine.span(selection.span),
                field,
                constructors,
            });
        }
        results.wildcards.into_iter().for_each(|wildcard| self.record_wildcard(wildcard));
        for bind in results.binds {
            if self.may_fail_once_unfolded(bind.verdict.span, unfolded) {
                self.record_bind(bind);
            }
        }
        for mut verdict in results.verdicts {
            let doubt = self.doubt_of(&verdict);
            let wanted_pragma = self.record_unfolded(&mut verdict, unfolded);
            if let Some(missing) = verdict.missing.take() {
                self.record_missing(&verdict, missing, wanted_pragma);
            }
            for Dead { span, inaccessible, reason, pragmas } in verdict.dead {
                let reason = match reason {
                    UnreachableReason::Covered(spans) => UnreachableReason::Covered(self.spans(&spans)),
                    other => other,
                };
                let (kind, span, pragmas) = (verdict.kind.clone(), engine.span(span), self.places(&pragmas));
                self.found.unreachable.push(Unreachable { kind, span, inaccessible, reason, pragmas });
            }
            self.found.redundant_bangs.extend(verdict.redundant_bangs.into_iter().map(|span| engine.span(span)));
            match doubt {
                Some(cause) => {
                    let (span, cannot_crash) = (engine.span(verdict.span), verdict.is_total);
                    self.found.undecided.push(Undecided { span, cause, cannot_crash, package: None });
                }
                None => self.found.decided_matches += usize::from(!verdict.is_uncounted),
            }
        }
    }

    /// Why a match counts as undecided, if it does.
    fn doubt_of(&self, verdict: &Verdict<'t>) -> Option<Cause> {
        // Where a name is unknown, that is the likeliest reason why a type is.
        let root_cause = |cause: &Cause| match (cause, self.unseen_name) {
            (Cause::UnknownType, Some(name)) => self.engine.cause_of_unknown(name),
            _ => cause.clone(),
        };
        // It is assumed that unseen types leave room for the clauses that are written.
        let is_assumed_away = |cause: &Cause| cause.is_unseen() && self.module.unit.makes_assumptions;
        let about_liveness = || verdict.liveness_doubt.as_ref().map(root_cause).filter(|cause| !is_assumed_away(cause));
        verdict.doubt.as_ref().map(root_cause).or_else(about_liveness)
    }

    fn record_missing(&mut self, verdict: &Verdict<'t>, missing: Missing<'t>, wanted_pragma: Option<WantedPragma>) {
        let engine = self.engine;
        let as_arguments = matches!(verdict.kind, MatchKind::Function(_) | MatchKind::Lambda | MatchKind::LambdaCases);
        self.found.incomplete.push(Incomplete {
            kind: verdict.kind.clone(),
            span: engine.span(verdict.span),
            missing: missing.rows.iter().map(|row| write_row(engine, row, as_arguments)).collect(),
            more_missing: missing.more,
            guarded: missing.guarded,
            pragmas: self.places(&missing.pragmas),
            wanted_pragma,
            is_infix: verdict.body.is_some_and(|body| self.is_infix(body)),
            completion: (verdict.body.filter(|body| body.kind != MatchKind::Lambda))
                .map(|body| self.completion(body, &missing.completion.rows, missing.completion.is_total)),
        });
    }

    fn spans(&self, spans: &[Span]) -> Vec<Span> {
        spans.iter().map(|&span| self.engine.span(span)).collect()
    }

    /// Constructors and synonyms as a pragma in this module would spell them.
    pub(super) fn written(&self, members: &[DefId]) -> Vec<String> {
        members.iter().map(|&member| prefix_form(&self.engine.show(member))).collect()
    }

    fn places(&self, sets: &[&'t Set<'t>]) -> Vec<Place> {
        sets.iter().map(|set| self.place_of(set)).collect()
    }

    pub(super) fn place_of(&self, set: &Set<'t>) -> Place {
        match set.origin {
            SetOrigin::Pragma(module, pragma) => self.engine.place(module, pragma.span),
            _ => Place::Library("pslint.toml".to_owned()),
        }
    }
}
