{-# LANGUAGE PatternSynonyms #-}
module ExportNoKeyword (Bare) where -- error: invalid-bundle "without `pattern`"

import Shapes

data Tree = Leaf | Fork Tree Tree

pattern Bare :: Tree
pattern Bare = Leaf

leaf :: Tree
leaf = Bare
