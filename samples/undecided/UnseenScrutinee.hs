{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
-- A constructor that refines an unseen type may refine any variable that the type mentions.
module UnseenScrutinee where

import Data.Type.Equality ((:~:) (Refl))
import Vendor (Decoder, Parsed, Repr, Wrapped, sameAsInt)

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

throughAlias :: Repr a -> Tag a -> Int
throughAlias repr tag = case repr of
  IntTag -> case tag of IntTag -> 1 -- undecided
  BoolTag -> 0

throughIndex :: Tag (Wrapped a) -> Tag a -> Int
throughIndex wrapped tag = case wrapped of
  IntTag -> case tag of IntTag -> 1 -- undecided
  BoolTag -> 0

throughFunction :: Tag a -> Int
throughFunction tag = case sameAsInt tag of
  Just Refl -> case tag of IntTag -> 1 -- undecided
  Nothing -> 0

plainConstructor :: Repr a -> Tag a -> Int
plainConstructor repr tag = case repr of
  Just _ -> case tag of IntTag -> 1 -- expect: incomplete-patterns "BoolTag"
  Nothing -> 0

-- A type with one constructor is empty all the same if its strict field is, and a family may well be.
type family Extension pass

data Located a = Located !a Int

data Expr pass = Number Int | Extended !(Located (Extension pass))

number :: Expr Parsed -> Int
number (Number n) = n -- undecided

-- `Decoder` may be an alias for a function that is polymorphic in its result.
twoResults :: Decoder -> String -> Int
twoResults decode text = case decode text of
  Just n -> n
  Nothing -> case decode text of -- undecided
    Just flag -> fromEnum (flag :: Bool)
    Nothing -> 0
