{-# LANGUAGE DataKinds, GADTs, PatternSynonyms, TypeFamilies, ViewPatterns #-}
module Kinds where

import Data.Kind (Type)
import Data.Proxy (Proxy (..))
import Type.Reflection

pattern Flag :: Proxy (a :: Bool)
pattern Flag = Proxy

misused :: Proxy Int
misused = Flag -- error: invalid-synonym-use

pattern TooGeneral :: Proxy (a :: k)
pattern TooGeneral <- Flag -- error: matcher-type-mismatch "Proxy @Bool" "Proxy @k"

pattern IllKinded :: Proxy (Maybe 'True) -- error: invalid-pattern-signature "kind `Bool`"
pattern IllKinded = Proxy

data Tagged b a where
  Tagged :: b -> Tagged b Int

pattern Yes <- Tagged True -- error: matcher-type-mismatch "cannot be inferred" "`Bool`"

pattern Signed :: () => a ~ Int => Tagged Bool a
pattern Signed <- Tagged True

data Some = forall k (f :: k -> Type). Some (forall a. Proxy a -> f a)

pattern Applied x <- Some (($ Proxy) -> x) -- error: matcher-type-mismatch "cannot be inferred"

type Sing :: k -> Type
type family Sing :: k -> Type where
  Sing = (TypeRep :: Bool -> Type)

flagged :: TypeRep (a :: k) -> (Bool :~~: k, Sing a)
flagged = undefined

pattern Rep :: forall k (a :: k). () => Bool ~ k => Sing a -> TypeRep a
pattern Rep rep <- (flagged -> (HRefl, rep))

pattern Viewed x <- Rep (id -> x) -- error: matcher-type-mismatch "cannot be inferred"
