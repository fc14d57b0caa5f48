{-# LANGUAGE PatternSynonyms #-}
module Unexported (Level (.. {- all -}), Range (Whole, ..)) where

newtype Level = Level Int

data Range = Range Int Int

pattern High, Low :: Level
pattern High = Level 9 -- expect: unexported-synonym
pattern Low = Level 0 -- expect: unexported-synonym

pattern Whole :: Range
pattern Whole = Range 0 9

pattern UpTo :: Int -> Range
pattern UpTo {limit} = Range 0 limit -- expect: unexported-synonym
