{-# LANGUAGE ImplicitParams, PatternSynonyms, ViewPatterns #-}
module ImplicitParameters where

pattern Scaled :: (?factor :: Int) => Int -> Int
pattern Scaled n <- ((* ?factor) -> n) where
  Scaled _ = True -- error: builder-type-mismatch "`(?factor :: Int) => Int -> Int`"
