{-# OPTIONS_GHC -fplugin=Effectful.Plugin #-}
-- This plugin is known to leave patterns alone.
module SolverPlugin where

partial :: Bool -> Int
partial True = 1 -- expect: incomplete-patterns
