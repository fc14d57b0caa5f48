{-# LANGUAGE ImplicitParams #-}
-- One expression may be two values, on either side of a `let ?x`.
module Rebound where

current :: (?limit :: Maybe Int) => Maybe Int
current = ?limit

parameter :: (?limit :: Maybe Int) => Maybe Int -> Int
parameter fallback = case ?limit of
  Just n -> n
  Nothing -> let ?limit = fallback in case ?limit of -- undecided
    Just n -> n
    Nothing -> 0

inGuard :: (?limit :: Maybe Int) => Maybe Int -> Int
inGuard fallback -- undecided
  | Just n <- current = n
  | let ?limit = fallback, Just n <- current = n
  | otherwise = 0
