{-# LANGUAGE DataKinds, GADTs #-}
-- The kinds that rule a constructor out may lie deep in its index.
module Nested where

import Data.Kind (Type)

data Boxed (a :: k)

data Code a where
  IntCode :: Code (Boxed Int)
  MaybeCode :: Code (Boxed Maybe)

describe :: Code (Boxed a) -> a -> String
describe IntCode n = show n

repeated :: Code a -> Int
repeated IntCode = 0
repeated IntCode = 1 -- expect: overlapping-patterns
repeated MaybeCode = 2

type Level :: k -> Type
data Level a where
  OfValues :: Level (a :: Type)
  OfTruths :: Level (a :: Bool)

level :: Level Int -> Int
level OfValues = 0

data Shape k where
  Plain :: Shape Type
  Arrow :: Shape (Type -> Type)

shapeOf :: Code (Boxed (a :: k)) -> Shape k
shapeOf _ = undefined

ofMaybe :: Int
ofMaybe = case shapeOf MaybeCode of Arrow -> 1

-- Among indices of one kind, the types decide.
type Tag :: k -> Type
data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

tag :: Tag (a :: Type) -> Int
tag IntTag = 0 -- expect: incomplete-patterns "BoolTag"
