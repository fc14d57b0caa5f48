{-# LANGUAGE PatternSynonyms #-}
module Unexported (Level (..), Opaque, isLow) where

newtype Level = Level Int

newtype Opaque = Opaque Int

-- A mention of High in a comment, a signature or a pragma is no use.
pattern High, Low, Ruled :: Level
pattern High = Level 9 -- expect: unexported-synonym
pattern Low = Level 0
pattern Ruled = Level 5
{-# INLINE High #-}

pattern Inner :: Opaque
pattern Inner = Opaque 0

isLow :: Level -> Bool
isLow Low = True
isLow _ = False

{-# RULES "ruled" isLow Ruled = False #-}
