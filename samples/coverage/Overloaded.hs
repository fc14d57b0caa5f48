{-# LANGUAGE GADTs, OverloadedLists, OverloadedStrings, ViewPatterns #-}
module Overloaded where

import Data.Set (Set)
import Data.String (IsString)
import Data.Text (Text)

answer :: Text -> Bool
answer "yes" = True
answer "no" = False
answer "yes" = False -- expect: overlapping-patterns
answer _ = False

stillString :: String -> Bool
stillString "" = True
stillString (_ : _) = False

stillList :: [a] -> Bool
stillList [] = True
stillList (_ : _) = False

members :: Set Int -> Int
members [] = 0 -- expect: incomplete-patterns
members [n] = n

-- A string stays overloaded at a type of numbers.
stringAtInt :: IsString Int => Int
stringAtInt = case "a" :: Int of
  "b" -> 0
  _ -> 1

-- The inner `[]` has the type `Item [[a]]`, and so stays a view.
nested :: [[a]] -> Int
nested [[]] = 0 -- undecided
nested ([] : []) = 1
nested _ = 2

sectioned :: [Int] -> Int
sectioned [n] | ((> 0) -> False) <- n, n > 0 = 0 -- undecided
sectioned _ = 1

listByEquality :: l ~ [a] => l -> Bool
listByEquality [] = True -- undecided
listByEquality (_ : _) = False
