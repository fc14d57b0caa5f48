{-# LANGUAGE ViewPatterns #-}
module Sharing where

import Text.Read (readMaybe)

vowel :: Char -> Bool
vowel = (`elem` "aeiou")

onArgument :: Char -> Int
onArgument (vowel -> True) = 0
onArgument (vowel -> False) = 1

-- Each clause names a field anew, so GHC shares no view of it.
onField :: Maybe Char -> Int
onField (Just (vowel -> True)) = 0
onField (Just (vowel -> True)) = 1
onField _ = 2

underName :: Char -> Int
underName (vowel -> True) = 0 -- expect: incomplete-patterns
underName letter@(vowel -> False) = fromEnum letter

-- One spelling at two types is two values.
parsed :: String -> Int
parsed text
  | Just (n :: Int) <- readMaybe text = n
  | Just (b :: Bool) <- readMaybe text = fromEnum b
  | otherwise = 0

wrapped :: Bool -> Int
wrapped (Just -> Nothing) = 0 -- expect: overlapping-patterns
wrapped (Just -> Just _) = 1

data Order = Order {coupon :: Maybe Bool, count :: Int} | Cancelled

inSight :: Bool -> Int
inSight flag = case Order {count = 1, coupon = Just flag} of
  Order (Just _) _ -> 0
  Cancelled -> 1 -- expect: overlapping-patterns

-- A polymorphic argument or field gives another value at each type.
higherRank :: (forall a. Read a => String -> Maybe a) -> String -> Int
higherRank parse text = case parse text of
  Just number -> number
  Nothing -> case parse text of
    Just flag -> fromEnum (flag :: Bool)
    Nothing -> 0

newtype Fallback = Fallback (forall a. Read a => Maybe a)

polymorphicField :: Fallback -> Int
polymorphicField (Fallback value) = case value of
  Just number -> number
  Nothing -> case value of
    Just flag -> fromEnum (flag :: Bool)
    Nothing -> 0

atOneType :: (forall a. Read a => String -> Maybe a) -> String -> Int
atOneType parse text = case parse text of
  Just number -> number
  Nothing -> case parse text of
    Just number -> number -- expect: overlapping-patterns
    Nothing -> 0
