{-# LANGUAGE GADTs, PatternSynonyms, TypeFamilies, ViewPatterns #-}
{-# OPTIONS_GHC -Wredundant-bang-patterns #-}
-- When a COMPLETE pragma is consulted again.
module Retesting where

pattern Absent :: Maybe a
pattern Absent <- Nothing
{-# COMPLETE Just, Absent #-}

afterConstructor :: Maybe a -> Int
afterConstructor m@Nothing
  | Absent <- m = 0
  | otherwise = 1 -- expect: overlapping-patterns
afterConstructor _ = 2

newtype Metres = Metres Double

pattern Length :: Double -> Metres
pattern Length d = Metres d
{-# COMPLETE Length #-}

afterNewtype :: Metres -> Int
afterNewtype m@(Metres _) = case m of -- undecided
  Length _ -> 0
  _ -> 1

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

pattern Counted :: Num a => a ~ Int => Tag a
pattern Counted <- IntTag
{-# COMPLETE Counted #-}

data Tagged a = Tagged !(Tag a) | Untagged

-- There is no `Num Bool`, so the pragma says nothing of `Tag Bool`.
unmet :: Tagged Bool -> Int
unmet (Tagged _) = 0
unmet Untagged = 1

type family Stuck a

pattern Whole :: Stuck Int
pattern Whole <- _
{-# COMPLETE Whole :: Stuck #-}

ofFamily :: Stuck Int -> Int
ofFamily Whole = 0

data family Slot a
data instance Slot Bool = Taken Int | Spare

pattern AnySlot :: Slot Bool
pattern AnySlot <- _
{-# COMPLETE AnySlot :: Slot #-}

-- GHC may take `Taken` for dead, and then knows nothing of `content`.
afterAnySlot :: Slot Bool -> Int
afterAnySlot !AnySlot = 0 -- undecided
afterAnySlot (Taken n) = case content of -- undecided
  Nothing -> 1
  _ -> 2
  where
    content = Just n

data Labelled a b where
  Count :: b -> Labelled Int b
  Flag :: b -> Labelled Bool b

-- A caller can supply `Show b`, whichever constructor it passes.
pattern Shown :: Show b => a ~ Int => b -> Labelled a b
pattern Shown b <- Count b
{-# COMPLETE Shown #-} -- expect: unsound-complete "Flag"

-- The value is built in sight, so it is no `Just`, and the set has nothing else left.
builtInSight :: Int
builtInSight = case Nothing :: Maybe Int of Absent -> 0

pattern No :: Bool
pattern No <- False
{-# COMPLETE True, No #-}

-- `True` has no fields, so GHC does not ask whether the value can still be that.
withoutFields :: Bool -> Int
withoutFields flag@False
  | No <- flag = 0
  | otherwise = 1 -- expect: shadowed-by-synonym
withoutFields _ = 2

pattern Width :: Double -> Metres
pattern Width d <- Metres d@1

forcedWrapper :: Metres -> Int
forcedWrapper m@(Metres _) -- undecided
  | Width _ <- m = 0
  | !_ <- m = 1

data family Cell a
data instance Cell Int = Blank | Filled Bool

pattern AnyCell :: Cell a
pattern AnyCell <- _
{-# COMPLETE AnyCell :: Cell #-}

-- A constructor casts the value to the instance's own type.
ofInstance :: Cell Int -> Int
ofInstance (Filled True) = 0 -- undecided
ofInstance AnyCell = 1
ofInstance (Filled _) = 2

pattern AnyChar :: Char
pattern AnyChar <- _
{-# COMPLETE AnyChar :: Char #-}

type family Letter a where Letter a = Char

annotated :: Int
annotated | AnyChar <- ('a' :: Letter ()) = 0 | otherwise = 1 -- undecided

data Mark a where
  IntMark :: Mark Int
  Plain :: Mark a
  Bare :: Mark a

pattern OnlyInt :: () => a ~ Int => Mark a
pattern OnlyInt <- IntMark

pattern Tagless :: Mark a
pattern Tagless <- (isTagless -> True)
{-# COMPLETE OnlyInt, Tagless #-}

isTagless :: Mark a -> Bool
isTagless _ = null (show ()) || True

matchedBefore :: Mark a -> Tag a -> Int
matchedBefore Tagless _ = 0 -- undecided
matchedBefore Plain BoolTag = 1
matchedBefore _ _ = 2

-- The field is forced only after `Length` has failed.
forcedTooLate :: Metres -> Int
forcedTooLate (Metres _) | null (show ()) = 0 -- undecided
forcedTooLate (Length _) = 1
forcedTooLate (Metres 1) = 2
