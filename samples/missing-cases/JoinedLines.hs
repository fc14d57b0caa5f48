{-# LANGUAGE CPP #-}
-- CPP joins a line that ends in a backslash with the next, whose indentation so does not place a new case.
module JoinedLines where

greeting :: Bool -> String
greeting formal -- expect: incomplete-patterns
  | formal = "Good \
morning"

total :: Bool -> Int
total taxed -- expect: incomplete-patterns
  | taxed = 100 + \
20

padded :: Bool -> Int
padded wide -- expect: incomplete-patterns
  | wide = succ
\
    1
