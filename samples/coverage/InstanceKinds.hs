{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
-- A `forall` in the kind of a data instance binds variables of the instance.
module InstanceKinds where

import Data.Kind (Type)
import Data.Proxy (Proxy)

data family Tag :: forall k. k -> Type

data instance Tag :: forall a. [a] -> Type where
  NoItems :: Tag '[]
  Items :: Tag (x : xs)

data instance Tag :: forall a. Maybe a -> Type where
  Absent :: Tag Nothing
  Present :: Tag (Just x)

data instance Tag :: forall (b :: Bool). Proxy b -> Type where
  OfBool :: forall (b :: Bool) (p :: Proxy b). Tag p

data instance Tag :: forall (o :: Ordering). Proxy o -> Type where
  OfOrdering :: forall (o :: Ordering) (p :: Proxy o). Tag p

ofMaybe :: forall (m :: Maybe Bool). Tag m -> ()
ofMaybe tag = case tag of {} -- expect: incomplete-patterns "`Absent` or `Present`"

ofProxy :: forall (p :: Proxy LT). Tag p -> ()
ofProxy tag = case tag of {} -- expect: incomplete-patterns "`OfOrdering`"
