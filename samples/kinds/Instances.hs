{-# LANGUAGE DataKinds, GADTs, PatternSynonyms, TypeFamilies #-}
-- Kinds choose among the instances of families.
module Instances where

import Data.Kind (Constraint, Type)
import Data.Type.Equality (type (~~))
import Data.Void (Void)

class Sorted k where
  type Rep :: k -> Type
  type Weight (a :: k) :: Type
  type Weight a = Void
  type Allowed (a :: k) :: Constraint
  type Allowed a = ()

data Some a = Some
data None a

class Small (a :: Bool)

instance Sorted Ordering where
  type Rep = Some
  type Weight a = Int

instance Sorted Bool where
  type Rep = None
  type Allowed a = Small a

-- The kind of `a` is inferred, and is polymorphic.
data Box a = Box !(Rep a) | Heavy !(Weight a) | Empty

atBool :: Box (a :: Bool) -> Int
atBool Empty = 0

atOrdering :: Box 'LT -> Int
atOrdering Empty = 0 -- expect: incomplete-patterns "Box _" "Heavy _"

atAnyKind :: Box a -> Int
atAnyKind Empty = 0 -- expect: incomplete-patterns "Box _"

data Tag a = Allowed a => MkTag

pattern Tag :: forall {k} (a :: k). () => Allowed a => Tag a
pattern Tag = MkTag

byDefault :: Tag (a :: Ordering)
byDefault = Tag

unmet :: Tag 'True
unmet = Tag -- error: invalid-synonym-use "Small"

type Payload :: forall k. k -> Type
type family Payload a where
  Payload @Bool _ = Void
  Payload (f :: Type -> Type) = Void
  Payload _ = Int

ofFlag :: Payload (a :: Bool) -> r
ofFlag x = case x of {}

ofFunctor :: Payload Maybe -> r
ofFunctor x = case x of {}

ofType :: Payload Int -> r
ofType x = case x of {} -- expect: incomplete-patterns

data family Sing :: k -> Type

data instance Sing (a :: Bool) where
  No :: Sing 'False
  Yes :: Sing 'True

data instance Sing :: Ordering -> Type

flag :: Sing (a :: Bool) -> Bool
flag Yes = True -- expect: incomplete-patterns "No"

order :: Sing (a :: Ordering) -> r
order x = case x of {}

data Proof b where
  Proof :: a ~~ b => !(Sing a) -> Proof b
  Trivial :: Proof b

-- GHC does not see which instance `Sing a` is, and so does not call this clause redundant.
proof :: Proof 'LT -> Int
proof (Proof _) = 0 -- undecided
proof Trivial = 1
