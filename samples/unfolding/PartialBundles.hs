{-# LANGUAGE PatternSynonyms #-}
module PartialBundles
  ( Lamp (Lit) -- expect: partial-bundle "`Dark`"
  , Size (Size, width) -- expect: partial-bundle "`height`"
  , Gate (Raised)
  , pattern Lowered
  , Tap (.., Running)
  , Opaque (Opaque)
  , Entry (Entry, key)
  ) where

newtype Lamp = Lamp Bool

pattern Lit, Dark :: Lamp
pattern Lit = Lamp True
pattern Dark = Lamp False

{-# COMPLETE Lit, Dark #-}

newtype Size = RawSize (Int, Int)

pattern Size :: Int -> Int -> Size
pattern Size {width, height} = RawSize (width, height)

{-# COMPLETE Size #-}

-- The other member is exported by itself.
newtype Gate = Gate Bool

pattern Raised, Lowered :: Gate
pattern Raised = Gate True
pattern Lowered = Gate False

{-# COMPLETE Raised, Lowered #-}

-- The real constructors are a whole set.
data Tap = Open | Closed

pattern Running, Dry :: Tap
pattern Running = Open
pattern Dry = Closed -- expect: unexported-synonym

{-# COMPLETE Running, Dry #-}

-- Every field is hidden.
newtype Opaque = RawOpaque (Int, Int)

pattern Opaque :: Int -> Int -> Opaque
pattern Opaque {secret, salt} = RawOpaque (secret, salt)

{-# COMPLETE Opaque #-}

-- The hidden field starts with an underscore.
newtype Entry = RawEntry (Int, Int)

pattern Entry :: Int -> Int -> Entry
pattern Entry {key, _hash} = RawEntry (key, _hash)

{-# COMPLETE Entry #-}
