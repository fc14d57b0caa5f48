use pslint_analyzer::facts::RefutableBind;

use crate::finding::Finding;
use crate::lint::Context;
use crate::missing_cases::listed_cases;

declare_rule! {
    /// The pattern of a `do` bind can fail, in a monad where that throws an exception.
    ///
    /// ## What it does
    ///
    /// Reports a statement such as `Just x <- action` in `IO` or `ST`. It also sees through the standard transformers that
    /// pass `fail` down to such a monad (`ReaderT`, `StateT`, `WriterT`, `RWST`, `ExceptT`, `ContT`, `IdentityT`, `AccumT`
    /// and `SelectT`), and through a newtype that derives `MonadFail` from one.
    ///
    /// It is silent in `Maybe`, `MaybeT`, lists and parsers, where a failed pattern is a result like any other, and in any
    /// monad that it does not know. It is also silent on a synonym that a COMPLETE pragma or its own definition makes total.
    ///
    /// ## Why
    ///
    /// The pattern calls `fail` when it does not match, and in these monads the program then stops with a message that
    /// tells its user nothing. GHC does not warn of it, even with `-Weverything`. Tests and scripts often do this on
    /// purpose, so the rule is off by default.
    ///
    /// ## Bad
    ///
    /// ```haskell
    /// import System.Environment (getArgs)
    ///
    /// main :: IO ()
    /// main = do
    ///   [name] <- getArgs
    ///   putStrLn name
    /// ```
    ///
    /// ## Good
    ///
    /// ```haskell
    /// import System.Environment (getArgs)
    ///
    /// main :: IO ()
    /// main = do
    ///   arguments <- getArgs
    ///   case arguments of
    ///     [name] -> putStrLn name
    ///     _ -> putStrLn "usage: greet NAME"
    /// ```
    "refutable-do-bind" { level: Warning, default_on: false, fixable: false, ghc_group: None }
}

fn check(context: &Context<'_>) -> Vec<Finding> {
    let finding = |bind: &RefutableBind| {
        let is_described = bind.missing.iter().flat_map(|witness| &witness.patterns).any(|pattern| pattern != "_");
        let cases =
            if is_described { listed_cases(&bind.missing, bind.more_missing, "or") } else { "some values".to_owned() };
        let message = format!("a `do` bind fails on {cases}, and in `{}` that throws", bind.base_monad);
        Finding::new(&RULE, bind.span, message, "this pattern can fail")
            .with_help("bind a variable, and handle each case in a `case`")
    };
    context.found.refutable_binds.iter().map(finding).collect()
}
