{-# LANGUAGE DataKinds, GADTs #-}
-- `<=` reduces to a type error where it does not hold, which rules the constructor out.
module Inequalities where

import Data.Proxy (Proxy (..))
import GHC.TypeLits

data AtMost a b where
  AtMost :: a <= b => AtMost a b

literals :: AtMost 2 1 -> r
literals proof = case proof of {}

compared :: forall a b. (KnownNat a, KnownNat b) => AtMost a b -> Int
compared proof = case cmpNat (Proxy @a) (Proxy @b) of
  GTI -> case proof of {}
  LTI -> case proof of {} -- expect: incomplete-patterns "AtMost"
  EQI -> 0

data Width n where
  Byte :: Width 8
  Word :: Width 16

-- An inequality that does not reduce leaves no doubt about the constructors.
wide :: 1 <= n => Width n -> Int
wide Byte = 1 -- expect: incomplete-patterns "Word"

-- Whether these contradict each other is a question of arithmetic.
contradictory :: (1 + n <= 1, 1 <= n) => AtMost (1 + n - 1) (1 - n) -> Proxy n -> r
contradictory proof _ = case proof of {} -- undecided
