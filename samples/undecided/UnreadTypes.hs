{-# LANGUAGE Haskell2010, DataKinds, FlexibleInstances, GADTs, PatternSynonyms, TemplateHaskell, TypeFamilies, TypeOperators #-}
-- A splice, or a chain of operators without known fixities, is an unknown type and not a wildcard.
module UnreadTypes where

import Vendor.Context

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

type family Chained a where
  Chained (Start ::> a ::> b) = Int
  Chained a = Bool

chained :: Tag (Chained Char) -> ()
chained BoolTag = () -- undecided

type family Spliced a where
  Spliced $(vendorType) = Int
  Spliced a = Bool

spliced :: Tag (Spliced Char) -> ()
spliced BoolTag = () -- undecided

type Contexts a = [Start ::> a ::> a]

type family Aliased a where
  Aliased (Contexts a) = Int
  Aliased a = Bool

aliased :: Tag (Aliased [Char]) -> ()
aliased BoolTag = () -- undecided

-- What is known around the chain still counts.
apart :: Tag (Aliased Char) -> ()
apart BoolTag = ()

type family Open a
type instance Open (Start ::> a ::> b) = Int
type instance Open Char = Bool

open :: Tag (Open Char) -> ()
open BoolTag = ()

-- The chain and the splice may give `sort` any kind, so it does not default to `Type`.
data Sort = Small | Large
data Named (sort :: Sort) = Named
type Fields sort = Start ::> sort ::> Int
type Made sort = $(vendorType)

pattern Fields :: () => context ~ Fields sort => Named sort -> Layout context
pattern Fields named <- Layout named

pattern Made :: () => context ~ Made sort => Named sort -> Layout context
pattern Made named <- Layout named
