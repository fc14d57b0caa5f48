{-# LANGUAGE CPP, PatternSynonyms #-}
module UnexportedUnderCpp (Level (..)) where

newtype Level = Level Int

pattern High :: Level
pattern High = Level 9

#if 0
highest = High
#endif
