{-# LANGUAGE PatternSynonyms #-}
module Loops () where

data Number = Positive Int | Negative Int | Next Number

pattern Direct, Branches, Tick, Tock, BaseCase, Productive :: Int -> Number

pattern Direct n <- Positive n where
  Direct n = Direct (abs n) -- expect: looping-builder

pattern Branches n <- Positive n where
  Branches n -- expect: looping-builder
    | n < 0 = Branches 0
    | otherwise = Branches n

pattern Tick n <- Positive n where
  Tick n = Tock (n + 1) -- expect: looping-builder "through `Tock`"

pattern Tock n <- Negative n where
  Tock n = Tick (n - 1) -- expect: looping-builder "through `Tick`"

pattern BaseCase n <- Positive n where
  BaseCase 0 = Positive 0
  BaseCase n = BaseCase (n `div` 2)

pattern Productive n <- Next (Positive n) where
  Productive n = Next (Productive (n + 1)) -- expect: builder-breaks-matcher "does not match"
