{-# LANGUAGE ConstraintKinds, GADTs #-}
-- GHC rejects both aliases. Each expansion leaves one more part to look at.
module EndlessParts where

import Vendor.Unused ()

type Tree = Either Tree Bool

type Plain a = (Plain a, Eq a)

data Tag a where
  TreeTag :: Tag Tree
  ListTag :: Plain a => Tag [a]
  BoolTag :: Tag Bool

byEquality :: Tag Tree -> Int
byEquality TreeTag = 0 -- undecided

byConstraint :: Plain a => Tag [a] -> Int
byConstraint ListTag = 0 -- undecided
