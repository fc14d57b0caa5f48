{-# LANGUAGE GADTs #-}
-- GHC rules constructors out by `Coercible`, which takes roles that pslint does not follow.
module Coercions where

import Data.Coerce (Coercible)
import Data.Type.Coercion (Coercion (Coercion))

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

bySignature :: Coercible a Int => Tag a -> Int
bySignature IntTag = 1 -- undecided

byPattern :: Coercion a Int -> Tag a -> Int
byPattern Coercion IntTag = 1 -- undecided

impossible :: Coercion Bool Int -> a
impossible proof = case proof of {} -- undecided

unrelated :: Coercible b Int => b -> Tag a -> Int
unrelated _ IntTag = 1 -- expect: incomplete-patterns "BoolTag"
