{-# LANGUAGE PatternSynonyms #-}
module ExportForeign (Tree (.., Line)) where -- error: invalid-bundle "neither a part"

import Shapes

data Tree = Leaf | Fork Tree Tree

pattern Bare :: Tree
pattern Bare = Leaf

leaf :: Tree
leaf = Bare
