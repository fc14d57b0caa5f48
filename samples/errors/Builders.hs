{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module Builders where

pattern WrongResult :: a -> Maybe a
pattern WrongResult x <- Just x where
  WrongResult x = [x] -- error: builder-type-mismatch "must have the type `a -> Maybe a`"

pattern SecondEquation :: Int -> Maybe Int
pattern SecondEquation n <- Just n where
  SecondEquation 0 = Nothing
  SecondEquation _ = Just "many" -- error: builder-type-mismatch

pattern InGuard :: a -> Maybe a
pattern InGuard x <- Just x where
  InGuard x
    | x == x = Just x -- error: builder-type-mismatch "needs `Eq a`"
    | otherwise = Nothing

pattern InHelper :: Char -> [Char]
pattern InHelper c <- [c] where
  InHelper c = padded -- error: builder-type-mismatch
    where
      padded :: Maybe Char
      padded = Just c

pattern Unsigned x y <- (x, y) where -- expect: missing-pattern-synonym-signatures
  Unsigned x y = (y, x) -- error: builder-type-mismatch

pattern PointFree :: a -> Maybe a
pattern PointFree x <- Just x where
  PointFree = Just

pattern CallsBack :: Int -> [Int]
pattern CallsBack n <- (length -> n) where
  CallsBack n = countdown n

countdown :: Int -> [Int]
countdown 0 = []
countdown n = n : CallsBack (n - 1)
