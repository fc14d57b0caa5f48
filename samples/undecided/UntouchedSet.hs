{-# LANGUAGE GADTs, PatternSynonyms #-}
-- The pragma says that there is no `Maybe (Tag Bool)`, and GHC believes it whenever it looks.
module UntouchedSet () where

data Tag a where
  IntTag :: Tag Int

pattern AnInt :: () => a ~ Int => Maybe (Tag a)
pattern AnInt <- Just IntTag
{-# COMPLETE AnInt #-} -- expect: unsound-complete

untouched :: Maybe (Tag Bool) -> Bool -> Int
untouched Nothing True = 0
untouched Nothing False = 0
untouched m _ = case m of Nothing -> 1 -- undecided
