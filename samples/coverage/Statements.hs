{-# LANGUAGE GADTs #-}
{-# OPTIONS_GHC -Wredundant-bang-patterns #-}
-- Before 9.10, GHC does not remember the pattern of a statement.
module Statements where

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

providedByStatement :: Tag a -> Maybe (Tag a) -> Maybe Int
providedByStatement tag action = do
  IntTag <- action
  pure $ case tag of -- undecided
    IntTag -> 0
    _ -> 1

data Box = Box !Int

fieldOfStatement :: IO Box -> IO Int
fieldOfStatement action = do
  Box n <- action
  pure $ case n of !_ -> 0

fieldAndWhole :: IO (Maybe Bool) -> IO Int
fieldAndWhole action = do
  whole@(Just flag) <- action
  pure $ case flag of
    True -> case whole of -- undecided
      Just False -> 0
      _ -> 1
    False -> 2
