{-# LANGUAGE LambdaCase, MultiWayIf, PatternSynonyms, ViewPatterns #-}
-- One shadowed clause for each form of view, and beside it a clause that is not.
module Views () where

import Control.Monad (guard)
import Data.Coerce (coerce)
import Data.Function ((&))

data Shape = Dot | Line Int | Box Int Int deriving Eq
data Figure = Figure { weight :: Int, outline :: Shape }
newtype Framed = Framed { inside :: Figure }
data Layered = Flat Shape | Layer Layered
newtype Sketch = Sketch Shape

byGuards, byIf, byLet, byWhere, byAlias, byMultiIf :: Figure -> Shape
byGuards (Figure n shape)
  | n > 0 = shape
  | otherwise = Dot
byIf figure = if weight figure > 0 then outline figure else Dot
byLet figure = let Figure _ shape = figure in shape
byWhere figure = pick figure where pick = \case Figure _ shape -> shape
byAlias = outline
byMultiIf figure = if | weight figure == 0 -> Dot | otherwise -> figure & outline

pick2 :: Bool -> Figure -> Shape
pick2 True = outline
pick2 False = const Dot

lengthOf :: Figure -> Maybe Int
lengthOf figure = do
  guard (weight figure > 0)
  Line n <- Just (outline figure)
  pure n

pattern AnyLine, Guarded, Chosen, Let, Where, Alias, Partial, Multi, Monadic, Equal, Light :: Figure
pattern AnyLine <- Figure _ (Line _)
pattern Guarded <- (byGuards -> Line _)
pattern Chosen <- (byIf -> Line _)
pattern Let <- (byLet -> Line _)
pattern Where <- (byWhere -> Line _)
pattern Alias <- (byAlias -> Line _)
pattern Partial <- (pick2 True -> Line _)
pattern Multi <- (byMultiIf -> Line _)
pattern Monadic <- (lengthOf -> Just _)
pattern Equal <- ((== Line 3) . outline -> True)
pattern Light <- (byGuards -> Dot)

lines' :: Figure -> Int
lines' AnyLine = 0
lines' Guarded = 1 -- expect: shadowed-by-synonym "`Figure 1 (Line _)`"
lines' Chosen = 2 -- expect: shadowed-by-synonym
lines' Let = 3 -- expect: shadowed-by-synonym
lines' Where = 4 -- expect: shadowed-by-synonym
lines' Alias = 5 -- expect: shadowed-by-synonym
lines' Partial = 6 -- expect: shadowed-by-synonym
lines' Multi = 7 -- expect: shadowed-by-synonym
lines' Monadic = 8 -- expect: shadowed-by-synonym
lines' Equal = 9 -- expect: shadowed-by-synonym "`Figure _ (Line 3)`"
lines' Light = 10
lines' _ = 11

narrowFirst :: Figure -> Int
narrowFirst Equal = 0
narrowFirst Guarded = 1
narrowFirst Multi = 2
narrowFirst AnyLine = 3
narrowFirst _ = 4

pattern FramedBox, FramedSquare :: Framed
pattern FramedBox <- (outline . inside -> Box _ _)
pattern FramedSquare <- ((\framed -> outline $ inside framed) -> Box 1 1)

framed :: Framed -> Int
framed FramedBox = 0
framed FramedSquare = 1 -- expect: shadowed-by-synonym
framed _ = 2

pattern SketchedDot, SketchedLine :: Sketch
pattern SketchedDot <- (coerce -> Dot)
pattern SketchedLine <- (coerce -> Line _)

sketched :: Sketch -> Int
sketched SketchedDot = 0
sketched (Sketch Dot) = 1 -- expect: shadowed-by-synonym
sketched SketchedLine = 2
sketched _ = 3

bottom :: Layered -> Shape
bottom (Flat shape) = shape
bottom (Layer rest) = bottom rest

pattern OverLine, OverUnit :: Layered
pattern OverLine <- (bottom -> Line _)
pattern OverUnit <- (bottom -> Line 1)

layered, deep :: Layered -> Int
layered OverLine = 0
layered OverUnit = 1 -- expect: shadowed-by-synonym
layered _ = 2
-- Only a value deeper than recursion is followed reaches the last synonym.
deep (Flat _) = 0
deep (Layer (Flat _)) = 1
deep (Layer (Layer (Flat _))) = 2
deep (Layer (Layer (Layer (Flat _)))) = 3
deep OverLine = 4
deep _ = 5

pattern Positive, Large, Negative :: Int
pattern Positive <- ((> 0) -> True)
pattern Large <- ((>= 100) -> True)
pattern Negative <- ((< 0) -> True)

size :: Int -> Int
size Positive = 0
size Large = 1 -- expect: shadowed-by-synonym "`100`"
size Negative = 2
size _ = 3
