{-# LANGUAGE NoImplicitPrelude #-}
-- The constructors of base are assumed to come through a Prelude that is not at hand.
module Assumed where

import Vendor.Json (Value (..))
import Vendor.Prelude

one :: Maybe Int -> Int
one (Just n) = n -- expect: incomplete-patterns "Nothing"

two :: Either Text Int -> Int
two (Left _) = 0
two (Right n)
  | n > 0 = 1
  | otherwise = 2

three :: Bool -> Int
three True = 1
three False = 0
three _ = 2 -- expect: overlapping-patterns

sign n = case compare n 0 of -- expect: incomplete-patterns "EQ"
  LT -> -1
  GT -> 1

second (_ :| x : _) = x -- expect: incomplete-patterns ":| []"
