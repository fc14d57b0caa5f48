{-# LANGUAGE LambdaCase, MultiWayIf, PatternSynonyms, UnicodeSyntax #-}
-- Each form of match.
module Forms where

data Light = Red | Amber | Green
data Day = Mon | Tue | Wed | Thu | Fri | Sat | Sun | Holiday String
newtype Coin = Coin (Maybe Int)

workday :: Day -> Bool
workday Mon = True -- expect: incomplete-patterns

(<+>) :: Maybe a -> [b] -> Int
Nothing <+> [] = 0 -- expect: incomplete-patterns "`Just _ <+> _`"

within :: Light -> Light -> Bool -> Bool
(Red `within` _) _ = True -- expect: incomplete-patterns
(Amber `within` _) _ = True

(<?>) :: Bool -> Bool -> Bool
(<?>) True other = other -- expect: incomplete-patterns

instance Show Light where
  show Red = "red" -- expect: incomplete-patterns
  showList _ = id

local :: Light -> Int
local light = outer light + let inner Red = 1 in inner light -- expect: incomplete-patterns
  where
    outer Green = 2 -- expect: incomplete-patterns

alternatives :: Either Light () -> Int
alternatives value = case value of -- expect: incomplete-patterns
  Left Red -> 0

lambdaCase :: Light -> Int
lambdaCase = \case -- expect: incomplete-patterns
  Red → 0

lambdaCases :: Maybe a -> Bool -> Int
lambdaCases = \cases -- expect: incomplete-patterns
  Nothing True -> 0

literals :: Int -> Bool -> Int
literals 0 True = 1 -- expect: incomplete-patterns
literals (-1) False = 2

guardedClause :: Maybe Int -> Int
guardedClause Nothing = 0 -- expect: incomplete-patterns
guardedClause (Just n) | n > 0 = n

guards :: Int -> Int
guards n -- expect: incomplete-patterns
  | n > 0 = (step)
  where step = 1

guardedValue :: Int
guardedValue | guards 1 > 0 = 1 -- expect: incomplete-patterns

multiWay :: Int -> Int
multiWay n = if | n > 0 -> 1 -- expect: incomplete-patterns
                | n < 0 -> 2

pattern Gold :: Int -> Coin
pattern Gold n = Coin (Just n)

pattern Blank :: Coin
pattern Blank = Coin Nothing

{-# COMPLETE Gold, Blank #-}

worth :: Coin -> Int
worth Blank = 0 -- expect: incomplete-patterns
