{-# LANGUAGE ExplicitNamespaces, GADTs, PatternSynonyms, PolyKinds, ViewPatterns #-}
-- A type argument of a synonym passes over the kinds that are inferred.
module TypeArguments () where

import Data.Type.Equality (type (~~))
import Type.Reflection

pattern Is :: forall a b. Typeable a => a ~~ b => TypeRep b
pattern Is <- (eqTypeRep (typeRep @a) -> Just HRefl)

width :: forall r. Typeable r => r -> Int
width _ = case typeRep @r of -- undecided
  Is @Double -> 8
  Is @Float -> 4
  _ -> 0
