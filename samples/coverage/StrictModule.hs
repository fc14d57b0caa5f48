{-# LANGUAGE Strict #-}
module StrictModule where

import Data.Void (Void)

data Step a = Done | Next a | Later ~a

fields :: Step Void -> Int
fields Done = 0
fields (Later ~_) = 1

lazyField :: Step Void -> Int
lazyField Done = 0 -- expect: incomplete-patterns "`Later _`"

arguments :: Void -> Int
arguments _ = 0 -- expect: overlapping-patterns "inaccessible"

doublyLazy :: ((), (Bool, Int)) -> Int
doublyLazy (_, ~(~(True, n))) = n

lazyBinding :: Maybe Int -> Int
lazyBinding found = let ~(Just n) = found in n

twoTildes :: Maybe Int -> Int
twoTildes found = let ~(~(Just n)) = found in n -- expect: incomplete-uni-patterns
