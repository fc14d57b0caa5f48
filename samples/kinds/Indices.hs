{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
-- Kinds rule constructors out.
module Indices where

import Data.Kind (Type)
import Data.Proxy (Proxy (..))
import Data.Type.Equality ((:~~:) (..))

data Side = L | R

data Step :: Side -> Type where
  GoL :: Step 'L
  GoR :: Step 'R

type Seen :: forall s. Step s -> Type
data Seen x where
  SeenL :: Seen 'GoL
  SeenR :: Seen 'GoR

leftOnly :: Seen (x :: Step 'L) -> Int
leftOnly SeenL = 1

eitherSide :: Seen x -> Int
eitherSide SeenL = 1 -- expect: incomplete-patterns "SeenR"

type Shape :: k -> Type
data Shape a where
  Plain :: Shape (a :: Type)
  Container :: Shape (f :: Type -> Type)
  NoFlags :: Shape ('[] :: [Bool])
  NoTypes :: Shape ('[] :: [Type])

ofMaybe :: Shape Maybe -> Int
ofMaybe Container = 1

ofFlags :: Shape (flags :: [Bool]) -> Int
ofFlags NoFlags = 1

ofLists :: Shape (items :: [k]) -> Int
ofLists NoFlags = 1 -- expect: incomplete-patterns "NoTypes"

sameKind :: Shape (a :: k) -> Shape (b :: k) -> Int
sameKind Plain Plain = 1
sameKind Container Container = 2
sameKind NoFlags NoFlags = 3
sameKind NoTypes NoTypes = 4

heterogeneous :: a :~~: Maybe -> Shape a -> Int
heterogeneous HRefl Container = 1

apart :: (a :: Bool) :~~: (b :: Ordering) -> r
apart equal = case equal of {}

-- The kinds of these two are inferred together.
data Tree f a = Node (Proxy a) (Forest f a) | Leaf !(Shape a)
newtype Forest f a = Forest (f (Tree f a))

atSide :: Tree [] 'L -> Int
atSide (Node _ _) = 1

-- The given equality has `a` on both sides.
type family Unwrap (a :: Maybe k) :: k where
  Unwrap ('Just x) = x

data Optional a where
  Absent :: Optional 'Nothing
  Present :: Optional ('Just x)

present :: a ~ 'Just (Unwrap a) => Optional a -> Int
present Present = 1
