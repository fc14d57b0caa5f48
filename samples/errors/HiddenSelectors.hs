{-# LANGUAGE NoFieldSelectors, PatternSynonyms #-}
module HiddenSelectors where

pattern Point :: Int -> Int -> (Int, Int)
pattern Point {across, down} = (across, down)

selected :: Int
selected = across (1, 2) -- error: invalid-synonym-use "NoFieldSelectors"

matched :: (Int, Int) -> Int
matched Point {down = n} = n -- expect: incomplete-patterns
