//! `do` binds whose pattern can fail, in a monad where that throws.

use super::Checker;
use crate::coverage::walk::Bind;
use crate::coverage::witness::write_row;
use crate::facts::RefutableBind;
use crate::resolve::definitions::Definition;
use crate::resolve::{DefId, Namespace, known};
use crate::syntax::ast::{DataKeyword, Deriving};
use crate::types::givens::Givens;
use crate::types::{Ty, Type};

/// A stack of transformers and newtypes that is deeper than this counts as unknown.
const MAX_MONAD_DEPTH: usize = 32;

impl<'t> Checker<'_, 't> {
    pub(super) fn record_bind(&mut self, Bind { verdict, monad }: Bind<'t>) {
        let engine = self.engine;
        engine.reset_budget();
        let Some((missing, base)) = verdict.missing.zip(monad.and_then(|monad| self.throwing_base(monad))) else {
            return;
        };
        self.found.refutable_binds.push(RefutableBind {
            span: engine.span(verdict.span),
            missing: missing.rows.iter().map(|row| write_row(engine, row, false)).collect(),
            more_missing: missing.more,
            base_monad: base.name.to_string(),
        });
    }

    /// The monad at the bottom of the stack, if `fail` is passed down to it and it throws.
    fn throwing_base(&self, mut monad: Ty<'t>) -> Option<DefId> {
        let engine = self.engine;
        for _ in 0..MAX_MONAD_DEPTH {
            let (def, arguments) = engine.head(monad, &Givens::NONE)?;
            if engine.is_any(def, &known::THROWING_MONADS) {
                return Some(def);
            }
            // The inner monad is the last argument of each of these transformers.
            monad = if known::lifts_fail(def) { arguments.last()? } else { self.monad_under_newtype(def, arguments)? };
        }
        None
    }

    /// The `M` of `newtype App a = App (M a) deriving (MonadFail)`.
    fn monad_under_newtype(&self, def: DefId, arguments: &[Ty<'t>]) -> Option<Ty<'t>> {
        let engine = self.engine;
        let Definition::Data(data) = engine.definition(def)? else { return None };
        let derives_fail = |deriving: &'t Deriving<'t>| {
            let class = engine.head(engine.convert(def.module, &deriving.class), &Givens::NONE);
            !deriving.indirect && class.is_some_and(|(class, _)| engine.is(class, &known::MONAD_FAIL))
        };
        if data.keyword != DataKeyword::Newtype || !data.deriving.iter().any(derives_fail) {
            return None;
        }
        let constructor = engine.pattern_type(def.sibling(Namespace::Value, data.constructors.first()?.name.symbol))?;
        let (_, parameters) = engine.head(constructor.result, &Givens::NONE)?;
        let given = |(parameter, &argument): (&Ty<'t>, &Ty<'t>)| match **parameter {
            Type::Bound(name) => Some((name, argument)),
            _ => None,
        };
        let substitution: Vec<_> = parameters.iter().zip(arguments).filter_map(given).collect();
        let field = engine.substitute(constructor.arguments.first()?, &substitution);
        Some(engine.unapply(engine.normal(field, &Givens::NONE))?.0)
    }
}
