{-# LANGUAGE GADTs, OverloadedLists #-}
module Pragmas where

afterPragma :: Bool -> Int
afterPragma flag = case flag of { {-# HOT #-} True -> 1 } -- expect: incomplete-patterns

beforeCode :: Bool -> Int
beforeCode flag -- expect: incomplete-patterns
  | flag =
    {-# HOT #-} 1

-- The pragma's column is that of the block.
inLayout :: Bool -> Int
inLayout flag = case flag of -- expect: incomplete-patterns
  {-# HOT #-} True -> 1

-- So it is if the pragma ends on a later line.
overTwoLines :: Bool -> Int
overTwoLines flag = case flag of -- expect: incomplete-patterns
  {-# HOT
    #-} True -> 1

-- Here `[]` would go through `toList`, so a catch-all takes its place.
overloaded :: list ~ [Int] => list -> Int
overloaded (first : _) = first -- expect: incomplete-patterns
