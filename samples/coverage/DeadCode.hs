{-# LANGUAGE GADTs, LambdaCase, PatternSynonyms, ViewPatterns #-}
{-# OPTIONS_GHC -Wredundant-bang-patterns #-}
module DeadCode where

import Data.Function ((&))

-- In dead code GHC forgets what it knew.
forgets :: Bool -> Int
forgets flag = case Just flag of
  Just _ -> 0
  other -> case other of -- expect: overlapping-patterns
    Nothing -> 0
    Just _ -> 1

-- And it never looks at the `where` of a clause that it drops.
drops :: Bool -> Int
drops _ = 0
drops flag = partial flag -- expect: overlapping-patterns
  where
    partial True = 1

-- A string of one character is matched as a list, so the two "a" meet though "" stands between them.
shortStrings :: String -> Int
shortStrings "a" = 0
shortStrings "" = 1
shortStrings "a" = n where Just n = Nothing -- expect: overlapping-patterns
shortStrings _ = 2

-- Guards that end in `otherwise` can fail, for all that the match compiler sees.
keeps :: Bool -> Int
keeps flag | flag = 0 | otherwise = 1
keeps flag = partial flag -- expect: overlapping-patterns
  where
    partial True = 1 -- expect: incomplete-patterns

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

data Same a b where
  Same :: Same a a

jointlyDead :: Same a Int -> Tag a -> Bool -> Int
jointlyDead !_ IntTag _ = 0
jointlyDead _ _ flag@True = case flag of -- undecided
  True -> 1
  False -> 2

-- GHC reports this clause instead of its bang.
bangInJointlyDead :: Same a Int -> Tag a -> Int
bangInJointlyDead !_ IntTag = 0 -- undecided
bangInJointlyDead !_ _ = 1

data Entry = Entry {isOpen :: Bool, code :: Char}

-- Fields are matched in the order in which they are written, so the two 'a' meet.
fieldOrder :: Entry -> Int
fieldOrder Entry {code = 'a', isOpen = _} = 0
fieldOrder Entry {code = 'b', isOpen = True} = 1
fieldOrder Entry {code = 'a', isOpen = True} = n where Just n = Nothing -- expect: overlapping-patterns
fieldOrder _ = 2

data Holder a = Holder !(Tag a) | NoHolder

-- The only constructor of the first argument leaves the field without a value.
bangBesideField :: Same a Char -> Holder a -> Int
bangBesideField !_ NoHolder = 0 -- undecided
bangBesideField !_ (Holder _) = 1

pattern AnInt :: Tag Int
pattern AnInt <- (const (null (show ())) -> True)

contradicted :: Tag a -> Tag a -> Int
contradicted IntTag tag
  | BoolTag <- tag = -- expect: overlapping-patterns
      id tag & \case { AnInt -> 0; IntTag -> 1 } -- undecided
contradicted _ _ = 1
