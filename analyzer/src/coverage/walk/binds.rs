//! The patterns of `do` binds. GHC does not check these, as `fail` is called where they do not match.

use super::Walker;
use super::path::Path;
use crate::coverage::judge::Verdict;
use crate::facts::MatchKind;
use crate::resolve::hir::{Pattern, Statement};
use crate::types::Ty;

/// A bind whose pattern can surely fail.
pub struct Bind<'t> {
    /// The verdict on the pattern, as if it stood alone behind a tilde.
    pub verdict: Verdict<'t>,
    /// `None` without types.
    pub monad: Option<Ty<'t>>,
}

impl<'t> Walker<'_, 't> {
    pub(super) fn judge_bind(&mut self, statement: &'t Statement<'t>, pattern: &'t Pattern<'t>, path: Path<'t>) {
        let (matches, column) = (self.results.verdicts.len(), self.lowerer.column(None));
        self.single(MatchKind::LazyPattern, pattern.span, None, pattern, column, path);
        // It is no match of GHC's, so it is neither counted nor reported as one.
        if let Some(verdict) = self.results.verdicts.drain(matches..).find(|verdict| verdict.missing.is_some()) {
            self.results.binds.push(Bind { verdict, monad: self.lowerer.type_of_node(statement) });
        }
    }
}
