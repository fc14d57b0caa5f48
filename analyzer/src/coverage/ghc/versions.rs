//! What GHC's checker learnt from one release to the next.

use super::Sees;
use crate::coverage::guards::Guard;
use crate::resolve::hir::{Pattern, PatternKind};
use crate::types::engine::Engine;

fn is_at_least(engine: &Engine<'_>, major: u32, minor: u32) -> bool {
    let version = engine.here.module.unit.ghc_version;
    (version.major, version.minor) >= (major, minor)
}

/// # A statement's pattern is remembered from 9.10 on
///
/// ```haskell
/// statement action = do
///   m@(Just _) <- action
///   pure $ case m of
///     Just n -> n
///     Nothing -> 0    -- redundant, but needed before 9.10
/// ```
///
/// For earlier versions the pattern makes no clause dead. It still excuses a missing case, which cannot happen.
///
/// GHC 9.10 and later. Sample: `newer/ghc-9.10/Statements.hs`, `statement`.
pub fn remembers_statements(engine: &Engine<'_>) -> bool {
    is_at_least(engine, 9, 10)
}

/// # What a statement's pattern provides is not assumed before 9.10
///
/// ```haskell
/// providedByStatement tag action = do
///   IntTag <- action
///   pure $ case tag of
///     IntTag -> 0
///     _ -> 1    -- redundant, but needed before 9.10
/// ```
///
/// The type checker may or may not have written the equality into the types by then.
///
/// GHC before 9.10. Sample: `coverage/Statements.hs`, `providedByStatement`.
pub fn sees_givens_past_statement(engine: &Engine<'_>, passed: &[Guard<'_>]) -> Sees {
    let refines = |guard: &Guard<'_>| matches!(guard, Guard::Test(test) if test.alternative.refines);
    Sees::surely_if(!passed.iter().any(refines) || remembers_statements(engine))
}

/// # A statement's variables are not known as its fields before 9.10
///
/// ```haskell
/// fieldOfStatement action = do
///   Box n <- action    -- the field is strict
///   pure $ case n of !_ -> 0    -- a redundant bang, but not before 9.10
/// ```
///
/// Nor does a test of the field tell GHC anything of the whole. That takes an as-pattern, which is also how the
/// statement excuses a missing case, so there both ways are tried.
///
/// GHC before 9.10. Sample: `coverage/Statements.hs`, `fieldOfStatement`.
pub fn sees_fields_of_statement<'t>(engine: &Engine<'t>, pattern: &'t Pattern<'t>) -> Sees {
    let mut names_whole = false;
    pattern.walk(&mut |part| names_whole |= matches!(part.kind, PatternKind::As(..)));
    match (remembers_statements(engine), names_whole) {
        (true, _) => Sees::Yes,
        (false, true) => Sees::Perhaps,
        (false, false) => Sees::No,
    }
}

/// # A match inside a guard knows the guards of its branch from 9.10 on
///
/// ```haskell
/// insideLaterGuard e
///   | Right _ <- e, let n = case e of Right k -> k = n    -- incomplete before 9.10
/// ```
///
/// Which of the guards it knows differs between releases, so they excuse a missing case and make no clause dead.
///
/// GHC 9.10 and later. Sample: `newer/ghc-9.10/Statements.hs`, `insideLaterGuard`.
pub fn remembers_guards_in_guards(engine: &Engine<'_>) -> bool {
    is_at_least(engine, 9, 10)
}

/// # The bangs that `Strict` adds are seen from 9.6 on
///
/// ```haskell
/// {-# LANGUAGE Strict #-}
/// arguments :: Void -> Int
/// arguments _ = 0    -- inaccessible
/// ```
///
/// Before, they are there when the program runs but not when GHC checks it. What depends on them is undecided.
///
/// GHC 9.6 and later. Sample: `coverage/StrictModule.hs`, `arguments`.
pub fn sees_implicit_bangs(engine: &Engine<'_>) -> Sees {
    Sees::surely_if(is_at_least(engine, 9, 6))
}
