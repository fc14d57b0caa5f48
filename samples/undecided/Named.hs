{-# LANGUAGE PatternSynonyms #-}
-- A class with no instance at hand, for `UnseenInstance`.
module Named where

class Named a

pattern Name :: Named a => a -> Maybe a
pattern Name name = Just name
