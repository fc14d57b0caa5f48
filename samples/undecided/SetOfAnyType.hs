{-# LANGUAGE GADTs, PatternSynonyms, ViewPatterns #-}
-- The pragma says that all values are of type `Int`, and GHC believes it.
module SetOfAnyType () where

data Tag a where
  IntTag :: Tag Int

tagOf :: a -> Tag a
tagOf = tagOf

pattern AnInt :: () => a ~ Int => a
pattern AnInt <- (tagOf -> IntTag)
{-# COMPLETE AnInt #-}

anyType :: Bool -> Int
anyType True = 0 -- undecided
