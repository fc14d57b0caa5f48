{-# LANGUAGE PatternSynonyms #-}
module Shapes (Shape (.., Unit), Size (..), pattern Dot, pattern Sized, width) where

data Shape = Circle Int | Line

newtype Size = Size Int

pattern Unit, Dot, Secret :: Shape
pattern Unit = Circle 1
pattern Dot = Circle 0
pattern Secret = Circle 7 -- expect: unexported-synonym "Shape (.., Secret)"

pattern Sized :: Int -> Size
pattern Sized {width} = Size width

{-# COMPLETE Sized #-}
