{-# LANGUAGE PatternSynonyms, TypeFamilies #-}
module Bundles
  ( Metre (.., Declared) -- error: invalid-bundle "`Second`"
  , Gram (.., Inferred) -- error: invalid-bundle "`Second`"
  , Mole (.., ticks) -- error: invalid-bundle "`ticks`"
  , Duration (Instant) -- error: invalid-bundle "type synonym"
  , Unit (Instant) -- error: invalid-bundle "class"
  , Base (Instant) -- error: invalid-bundle "type family"
  , Second (.., ThroughAlias)
  , Scale (Linear)
  ) where

newtype Metre = Metre Int
newtype Gram = Gram Int
newtype Mole = Mole Int
newtype Second = Second Int
type Duration = Second
class Unit a
type family Base a
data family Scale a
data instance Scale Int = Factor Int

pattern Declared, Instant :: Second
pattern Declared = Second 1
pattern Instant = Second 0

pattern Inferred = Second 2 -- expect: missing-pattern-synonym-signatures

pattern Ticks :: Int -> Second
pattern Ticks {ticks} = Second ticks

pattern ThroughAlias :: Duration
pattern ThroughAlias = Second 3

pattern Linear :: Scale Int
pattern Linear = Factor 1
