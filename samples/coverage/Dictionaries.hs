{-# LANGUAGE DataKinds, GADTs, TypeFamilies, UndecidableInstances #-}
-- A constructor whose constraint is a parameter provides whatever that parameter is.
module Dictionaries where

import Data.Kind (Constraint)
import Data.Type.Equality (type (==))
import GHC.TypeLits (type (<=))

data Dict c = c => Dict

data Holds c a = c a => Holds | Open

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

falseEquality :: Dict (Int ~ Bool) -> a
falseEquality evidence = case evidence of {}

falseInequality :: Dict (1 <= 0) -> a
falseInequality evidence = case evidence of {}

trueInequality :: Dict (1 <= 2) -> a
trueInequality evidence = case evidence of {} -- expect: incomplete-patterns "Dict"

refinedByDictionary :: Dict (a ~ Int) -> Tag a -> Int
refinedByDictionary Dict IntTag = 1

plainClass :: Dict (Show a) -> Tag a -> Int
plainClass Dict IntTag = 1 -- expect: incomplete-patterns "BoolTag"

applied :: Holds ((~) Int) Bool -> Int
applied Open = 1

-- The `_` leaves nothing unknown about the kind of this family.
type family Excluding xs x :: Constraint where
  Excluding '[] _ = ()
  Excluding (x : xs) y = ((x == y) ~ False, Excluding xs y)

excluded :: Excluding '[Bool] a => Tag a -> Int
excluded IntTag = 1

notExcluded :: Excluding '[Char] a => Tag a -> Int
notExcluded IntTag = 1 -- expect: incomplete-patterns "BoolTag"
