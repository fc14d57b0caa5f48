{-# LANGUAGE TemplateHaskell #-}
module BaseFunctor where

import Vendor.Foldable.TH (makeBaseFunctor)

data Tree a = Leaf | Node {left :: Tree a, labels :: [a]} | Tree a :+ Tree a

makeBaseFunctor ''Tree

size :: TreeF a Int -> Int
size LeafF = 0
size NodeF {leftF = n} = n + 1
size (a :+$ b) = a + b

depth :: TreeF a Int -> Int
depth LeafF = 0 -- expect: incomplete-patterns "NodeF _ _"
depth (a :+$ b) = max a b
