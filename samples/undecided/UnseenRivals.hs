{-# LANGUAGE DuplicateRecordFields, GADTs, TypeFamilies #-}
{-# OPTIONS_GHC -Wincomplete-record-updates #-}
-- What is at hand seems to settle each of these, but the unseen module may hold something that changes the answer.
module UnseenRivals where

import Vendor

-- `Vendor` may have a record with a `slot` of its own.
data Wait = Until {slot :: Int} | Forever

rewind :: Clock -> Clock
rewind clock = clock {slot = 0} -- undecided

hurry :: Wait -> Wait
hurry wait = wait {slot = 0} -- expect: incomplete-record-updates

waitFor :: Int -> Wait
waitFor = Until

fromCall = (waitFor 1) {slot = 0} -- expect: incomplete-record-updates

fromResult :: Wait
fromResult = vendorDefault {slot = 0} -- expect: incomplete-record-updates

-- `Signed Bool` may be empty.
data Value a where
  IntValue :: Int -> Value Int
  BoolValue :: Bool -> Value Bool

data Operation a where
  Negate :: !(Signed a) -> Operation a

apply :: Operation a -> Value a -> Int
apply (Negate _) (IntValue n) = negate n -- undecided

applyLater :: Operation a -> Value a -> Int
applyLater (Negate _) value = case value of IntValue n -> negate n -- undecided

unindexed :: Operation a -> Maybe Int -> Int
unindexed (Negate _) (Just n) = negate n -- expect: incomplete-patterns

-- No `Batch a` is an `Int`, and a `Witness a` may have a constructor for each case of `a`.
type family Batch a where
  Batch Int = [Int]
  Batch [a] = [Batch a]

data Term a where
  Number :: Int -> Term Int
  Build :: !(Witness a) -> Term (Batch a)

number :: Term Int -> Int
number (Number n) = n -- undecided

-- `Is` and `Parsed` may be synonyms that test for a type.
sizeOf :: Representation a -> Int
sizeOf (Is @Int) = 8 -- undecided
sizeOf (Is @Char) = 4
sizeOf _ = 0

kindOf :: String -> String
kindOf (Parsed (_ :: Int)) = "number" -- undecided
kindOf (Parsed (_ :: Bool)) = "truth"
kindOf _ = "text"

data Variable = Variable String
data Call = Call String Int
newtype Label = Label String

nameOf :: Syntax -> String
nameOf (Project (Variable name)) = name -- undecided
nameOf (Project (Call name _)) = name
nameOf (Project (Label name)) = name
nameOf _ = ""

repeated :: Representation a -> Int
repeated (Is @Int) = 8 -- undecided
repeated (Is @Int) = 4 -- expect: overlapping-patterns
repeated _ = 0

-- The instance `Query Block` may have no constructor.
data family Query block
data SomeQuery block = SomeQuery !(Query block)

noQuery :: SomeQuery Block -> a
noQuery query = case query of {} -- undecided
