{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
module EndlessArgument where

import Data.Kind (Type)

data Mode = Bare | Full

type family Plain t :: Type

type family At t (mode :: Mode) :: Type where
  At t Bare = Plain t
  At t Full = t

data Switch (mode :: Mode) where
  IsBare :: Switch Bare
  IsFull :: Switch Full

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

-- Once the mode is `Bare`, the given says that `Plain t` is `Plain (Plain t)`.
size :: (Plain t ~ Plain (At t mode)) => t -> Switch mode -> Tag (Plain t) -> Int
size _ IsBare IntTag = 1 -- undecided
size _ IsBare BoolTag = 2
size _ IsFull _ = 3
