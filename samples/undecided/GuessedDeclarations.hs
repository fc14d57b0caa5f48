{-# LANGUAGE CPP, PatternSynonyms #-}
-- The header is missing, so each condition is a guess. The doubt goes wherever a declaration is used.
module GuessedDeclarations () where

#include "absent.h"

data Output = Terminal | File
#ifndef HEADLESS
  | Window
#endif

withoutWindow, withoutFile, whole :: Output -> Int
withoutWindow Terminal = 0 -- undecided
withoutWindow File = 1
withoutFile Terminal = 0 -- expect: incomplete-patterns "no clause for `File`"
whole Terminal = 0
whole File = 1
whole Window = 2

data Input = Keys
#ifdef HAVE_MOUSE
  | Mouse
#endif

catchAll :: Input -> Int
catchAll Keys = 0 -- undecided
catchAll _ = 1

data Level = Low | High
#ifdef DEBUG
  deriving Show
#endif

onlyDerived :: Level -> Int
onlyDerived Low = 0 -- expect: incomplete-patterns "`High`"

pattern On, Off :: Bool
pattern On <- True
pattern Off <- False

#ifdef HAVE_PRAGMAS
{-# COMPLETE On, Off #-}
#endif

switched :: Bool -> Int
switched On = 0 -- undecided
switched Off = 1

nested :: Maybe Int -> Int
#ifdef CHECKED
nested Nothing = 0
#endif
nested m = 1 + n + 1
  where
    n = 1 + (case m of Just k -> k) + 1 -- undecided
