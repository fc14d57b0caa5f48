{-# LANGUAGE ConstraintKinds, GADTs, TypeFamilies, UndecidableInstances #-}
-- GHC rejects the aliases. Each expansion of one, or of the family, leaves one more part to look at.
module EndlessParts where

import Vendor.Unused ()

type family Grown a where
  Grown a = Either (Grown a) Bool

type Tree = Either Forest Bool

type Forest = [Tree]

type Plain a = (Plain a, Eq a)

data Tag a where
  GrownTag :: Tag (Grown Int)
  TreeTag :: Tag Tree
  ListTag :: Plain a => Tag [a]

byFamily :: Tag (Grown Int) -> Int
byFamily GrownTag = 0 -- undecided

byAliases :: Tag Tree -> Int
byAliases TreeTag = 0 -- undecided

byConstraint :: Plain a => Tag [a] -> Int
byConstraint ListTag = 0 -- undecided
