{-# LANGUAGE DataKinds, GADTs, TypeFamilies, UnliftedDatatypes, UnliftedNewtypes #-}
-- A field of an unlifted kind has no bottom, so it is as good as strict.
module Levity where

import Data.Kind (Type)
import GHC.Exts (Levity (..), RuntimeRep (..), TYPE, UnliftedType)

type Hollow :: UnliftedType
data Hollow

newtype Wrapped = Wrapped Hollow

data Holder (a :: UnliftedType) = Holds a | Wraps Wrapped | Bare

bare :: Holder Hollow -> Int
bare Bare = 0

type Switch :: forall l. Type -> TYPE ('BoxedRep l)
data family Switch a
data instance Switch @'Unlifted a = On | Off

unlifted :: Switch @'Unlifted a -> Int
unlifted On = 1 -- expect: incomplete-patterns "Off"
