//! What one run over a declaration finds.

use rustc_hash::FxHashMap;

use super::{Bind, Wildcard};
use crate::coverage::judge::{Selection, Verdict};
use crate::coverage::lower::Shortcuts;
use crate::facts::Cause;

#[derive(Default)]
pub struct Results<'t> {
    pub verdicts: Vec<Verdict<'t>>,
    pub selections: Vec<Selection>,
    pub binds: Vec<Bind<'t>>,
    pub wildcards: Vec<Wildcard<'t>>,
    pub shortcuts: Shortcuts,
    /// Some value of an unknown type was taken for inhabited.
    pub assumed_inhabited: bool,
}

impl<'t> Results<'t> {
    /// Keeps what a run that supposed the opposite about GHC has found too. The rest is undecided.
    pub fn keep_agreement(&mut self, other: Results<'t>) {
        let cause = if self.shortcuts.lacked_types { Cause::UnknownType } else { Cause::Compiler };
        self.selections.retain(|selection| other.selections.iter().any(|other| other.span == selection.span));
        self.binds.retain(|bind| other.binds.iter().any(|other| other.verdict.span == bind.verdict.span));
        self.wildcards.retain(|wildcard| {
            other
                .wildcards
                .iter()
                .any(|other| other.pattern.span == wildcard.pattern.span && other.cases == wildcard.cases)
        });
        let mut others: FxHashMap<_, _> =
            other.verdicts.into_iter().map(|verdict| ((verdict.span, verdict.kind.clone()), verdict)).collect();
        for verdict in &mut self.verdicts {
            match others.remove(&(verdict.span, verdict.kind.clone())) {
                Some(other) => keep_agreement(verdict, other, &cause),
                None => verdict.withhold(cause.clone()),
            }
        }
    }
}

fn keep_agreement<'t>(verdict: &mut Verdict<'t>, other: Verdict<'t>, cause: &Cause) {
    let dead_count = verdict.dead.len();
    verdict.dead.retain(|dead| other.dead.binary_search_by_key(&dead.span, |dead| dead.span).is_ok());
    let agrees = verdict.dead.len() == dead_count
        && other.dead.len() == dead_count
        && verdict.missing.is_some() == other.missing.is_some();
    verdict.redundant_bangs.retain(|span| agrees && other.redundant_bangs.contains(span));
    verdict.missing = verdict.missing.take().filter(|_| other.missing.is_some());
    verdict.is_total &= other.is_total;
    verdict.doubt = verdict.doubt.take().or(other.doubt).or_else(|| (!agrees).then(|| cause.clone()));
    verdict.liveness_doubt = verdict.liveness_doubt.take().or(other.liveness_doubt);
}
