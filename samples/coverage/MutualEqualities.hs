{-# LANGUAGE GADTs, TypeFamilies #-}
-- Each variable is a family of itself and of the other.
module MutualEqualities where

type family Transpose context table

data Name
data Value

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

data Query a where
  Query ::
    ( names ~ Transpose Name names, values ~ Transpose Value values
    , values ~ Transpose Value names, names ~ Transpose Name values
    ) => names -> values -> Tag a -> Query a

run :: Query a -> Int
run (Query _ _ IntTag) = 0 -- expect: incomplete-patterns "BoolTag"
