{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
-- An unseen constraint or constructor may be an equality, and so rule out what is left unmatched.
module UnseenConditions where

import Data.Kind (Type)
import Data.Void (Void)
import Vendor (CanDelegate, Index (First), NotBool)

data Version = Old | New

data Stake (version :: Version) = Own | CanDelegate version => Delegated | Frozen

atOneVersion :: Stake 'Old -> Int
atOneVersion Own = 1 -- undecided
atOneVersion Frozen = 0

atEveryVersion :: Stake version -> Int
atEveryVersion Own = 1 -- expect: incomplete-patterns "Delegated"
atEveryVersion Frozen = 0

unconditional :: Stake 'Old -> Int
unconditional Own = 1 -- expect: incomplete-patterns "Frozen"
unconditional Delegated = 0

allWritten :: Stake 'New -> Int
allWritten Own = 1
allWritten Delegated = 2
allWritten Frozen = 0

type family KeyOf wallet :: Type

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

onFamily :: NotBool (KeyOf wallet) => wallet -> Tag (KeyOf wallet) -> Int
onFamily _ IntTag = 1 -- undecided

variable :: Index '[Void] x -> x -> a
variable First x = -- undecided
  case x of {} -- undecided

stuck :: Index '[Void] x -> KeyOf x -> a
stuck First key = -- undecided
  case key of {} -- undecided

function :: Index '[Void] x -> (x -> Int) -> a
function First f = -- undecided
  case f of {} -- expect: incomplete-patterns
