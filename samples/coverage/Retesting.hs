{-# LANGUAGE GADTs, PatternSynonyms, TypeFamilies #-}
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
