{-# LANGUAGE GADTs #-}
module MismatchElsewhere where

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

-- The mismatch on the right shows that some type here is not what it seems, so the second clause is not called dead.
size :: Tag Int -> Int
size IntTag = 'x' -- undecided
size BoolTag = 0
