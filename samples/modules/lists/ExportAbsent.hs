{-# LANGUAGE PatternSynonyms #-}
module ExportAbsent (Tree (.., Twig)) where -- error: invalid-bundle "not in scope"

import Shapes

data Tree = Leaf | Fork Tree Tree

pattern Bare :: Tree
pattern Bare = Leaf

leaf :: Tree
leaf = Bare
